"""Counts that only ever rise may be the totals so far, and then their sum counts each unit many times."""

import re
from collections.abc import Sequence

import numpy as np

from reportgen.evaluation.rows import Flags, Rows
from reportgen.evaluation.trials.reading import Counts, Tally
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.logs import Log, log_answer
from reportgen.problems import Problems

_SO_FAR = re.compile(r"\b[ck]um|accum|acumul|running|so far|to date|total|bisher|gesamt", re.I)


def without_running_totals(test: SuccessRatioSpec, log: Log, tally: Tally, filled: Flags, problems: Problems) -> Tally:
    rows = np.flatnonzero(filled & ~np.array(list(map(bool, log.words("void"))), dtype=bool))
    if log.first_release or log.settings.counts == "per_row" or len(rows) < 2:
        return tally
    outcomes = [log.words(each.column) for each in test.all_criteria if tally.failures is None and not each.measured]
    divisions = (_series(rows, by) for by in ([log.words("lot"), *outcomes], [log.words("lot")], outcomes, []))
    series = next((each for each in divisions if _rise(tally, each)), None)
    if log.settings.counts == "running_totals":
        if series is None:
            message = "the counts are set to be running totals, but they do not rise from row to row."
            problems.add("bad_count", message, log.places[rows[0]], "Correct them, or the setting `counts`.")
            return tally
        log.explain("Counts", "each is a running total, so a row stands for its rise")
        return Tally(_rises(tally.trials, series), None if tally.failures is None else _rises(tally.failures, series))
    if series and _look_like_totals(log, tally.trials[max(series, key=len)].tolist()):
        log.doubt(
            "running_totals",
            "the counts rise from row to row. Are they running totals?",
            log.places[rows[0]],
            log_answer("each row counts other units", counts="per_row"),
            [log_answer("each row includes those above it", counts="running_totals")],
        )
    return tally


def _series(rows: Rows, by: Sequence[Sequence[str]]) -> list[Rows]:
    series: dict[tuple[str, ...], list[int]] = {}
    for row in rows.tolist():
        series.setdefault(tuple(cells[row] for cells in by), []).append(row)
    return [np.array(each, dtype=np.intp) for each in series.values()]


def _rise(tally: Tally, series: Sequence[Rows]) -> bool:
    """A day without trials repeats the total."""
    rises = _rises(tally.trials, series)
    failed = np.zeros_like(rises) if tally.failures is None else _rises(tally.failures, series)
    grows = any(tally.trials[rows[-1]] > tally.trials[rows[0]] for rows in series)
    return grows and all(((failed[rows] >= 0) & (failed[rows] <= rises[rows])).all() for rows in series)


def _rises(counts: Counts, series: Sequence[Rows]) -> Counts:
    rises = counts.copy()
    for rows in series:
        rises[rows] = np.diff(counts[rows], prepend=0)
    return rises


def _look_like_totals(log: Log, counts: Sequence[int]) -> bool:
    """Of two unequal counts the second is as often the larger, so it takes a third, a doubling or a heading."""
    said = any(_SO_FAR.search(log.heading_of(name)) for name in ("count", "inspected", "passed", "defective"))
    return said or len(set(counts)) > 2 or (len(counts) == 2 and counts[1] == 2 * counts[0])
