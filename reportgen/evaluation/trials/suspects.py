"""Trials that break no criterion, although something else in the log says that they failed."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.evaluation.criteria import Criterion
from reportgen.evaluation.marked_rows import offer_failures
from reportgen.evaluation.outcomes import FAILURES, PASSES, USUAL_FAILURES
from reportgen.evaluation.rows import Flags, folded
from reportgen.evaluation.trials.telling_columns import (
    FEWEST_TO_COMPARE,
    NO_FINDING,
    exceptions,
    findings,
    other_readings,
)
from reportgen.evaluation.unseen_failures import doubt_asides, doubt_each_failure
from reportgen.formats import count
from reportgen.logs import Log
from reportgen.logs.remark_words import speaks_of_failure
from reportgen.problems import Problem, Problems

_MOST_REMARKS = 2000
_OVERFLOW = re.compile(r"9{3,}(\.[09]*)?")


def declared_failures(log: Log) -> Flags:
    """The rows that the setting `failure_lines` names."""
    failed = np.zeros(len(log), dtype=bool)
    failed[list(log.rows_named(log.settings.failure_lines))] = True
    return failed


def doubt_successes(
    log: Log, criteria: Sequence[Criterion], filled: Flags, passed: Flags, failures: int, problems: Problems
) -> None:
    """A test stand's own judgement has its own rule."""
    if log.first_release or log.stand:
        return
    accounted = set(np.flatnonzero(filled & ~passed).tolist()) if log.asides else set()
    signs = doubt_asides(log, accounted, failures, problems)
    for criterion in criteria:
        if criterion.measured and criterion.column in log.numbers:
            signs.update(_no_readings(log, criterion, passed))
            signs.update(sign for each in log.spare for sign in other_readings(log, each, criterion))
    for column in log.spare:
        signs.update(exceptions(log, column))
        signs.update(findings(log, column))
    if "*" in "".join(serials := log.words("serial")) and not all(cell.endswith("*") for cell in serials):
        signs.update((row, f"'{cell[:60]}' has a footnote") for row, cell in enumerate(serials) if cell.endswith("*"))
    for name in _remarks(log):
        if not _holds_outcomes(log, name) and (telling := _failing_words(log, name)):
            cells = enumerate(log.text[name])
            signs.update((row, f"'{cell[:60]}' may speak of a failure") for row, cell in cells if cell in telling)
    settled = log.rows_named(log.settings.no_failure_lines)
    open_rows = (row for row in signs if passed[row] and row not in settled)
    doubt_each_failure(log, {row: f"{signs[row]}, but no criterion shows a failure" for row in open_rows})
    offer_failures(log, lambda row: not passed[row])


def _no_readings(log: Log, criterion: Criterion, passed: Flags) -> Iterator[tuple[int, str]]:
    """An instrument that caught nothing writes 0, -1 or 9999, which a limit on one side lets pass."""
    if criterion.min is not None and criterion.max is not None:
        return
    readings = criterion.readings(log)
    if criterion.min is None:
        odd, others = passed & (readings <= 0), readings[passed & (readings > 0)]
        if odd.any() and len(set(others[:200])) > 2:
            odd &= others.min() - readings > 1.5 * np.ptp(others)
        else:
            return
    else:
        cells, large = log.text[criterion.column], np.flatnonzero(passed & (readings >= 999))
        codes = {cell for cell in {cells[row] for row in large.tolist()} if _OVERFLOW.fullmatch(cell.replace(",", "."))}
        odd = passed & (readings > 1e30)
        odd[[row for row in large.tolist() if cells[row] in codes] if codes else []] = True
        others = readings[passed & ~odd & np.isfinite(readings)]
        odd &= readings > 10 * others.max(initial=0)
    # Last rows of zeros may be unused, and are asked about as such.
    if odd.any() and len(others) >= max(FEWEST_TO_COMPARE, odd.sum()) and not _asked_already(log, odd):
        for row in np.flatnonzero(odd).tolist():
            yield row, f"{criterion.column} is {log.text[criterion.column][row][:30]}, which may stand for no reading"


def _asked_already(log: Log, rows: Flags) -> bool:
    first = int(rows.argmax())
    doubted = any(each.code == "odd_row" and each.place == log.places[first] for each in log.notes.doubts)
    return doubted or first in log.rows_named(log.settings.count_lines)


def _remarks(log: Log) -> list[str]:
    return [*(each.name for each in log.spare), *(["note"] if "note" in log.text and not log.first_release else [])]


def _holds_outcomes(log: Log, name: str) -> bool:
    """It is a check of its own, which the plan could have made a criterion."""
    cells = log.text[name]
    words = {folded(cell) for cell in set(cells[:200])} - NO_FINDING
    return name != "note" and bool(words) and words <= PASSES | FAILURES and (bool(words & PASSES) or all(cells))


def _failing_words(log: Log, name: str) -> set[str]:
    distinct = set(log.text[name])
    if len(distinct) > _MOST_REMARKS:
        return {cell for cell in distinct if 1 < len(cell) < 9 and cell.casefold() in USUAL_FAILURES}
    words = {cell: folded(cell) for cell in distinct if 0 < len(cell) < 16}
    # A short word such as F means a failure only among other outcomes.
    outcomes = PASSES & set(words.values()) and not log.first_release
    outcomes = outcomes and sum(word not in PASSES | FAILURES | NO_FINDING for word in words.values()) < 2
    failing = {cell for cell, word in words.items() if word in (FAILURES if outcomes else USUAL_FAILURES)}
    return failing if log.first_release else failing | set(filter(speaks_of_failure, distinct))


def unread_failures(log: Log, succeeded: Flags) -> Iterator[Problem]:
    """For the first page, whether or not they would decide."""
    for name in () if log.stand else _remarks(log):
        cells, failing = log.text[name], _failing_words(log, name)
        if failing and (rows := [row for row in np.flatnonzero(succeeded).tolist() if cells[row] in failing]):
            message = (
                f"the column '{name}' says '{cells[rows[0]][:60]}' for {count(len(rows), 'trial')} that met every "
                "criterion; it is not one of the criteria."
            )
            hint = f"If it should be, add {{column: {name}}} to them."
            yield Problem("unread_failures", message, log.places[rows[0]], hint)
