"""From the rows of a log to trials: which passed, which are no-tests, and which lot each belongs to.

Whatever a person has to decide is refused here, with its line. No row is dropped or guessed.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.conditions import check_conditions
from reportgen.evaluation.criteria import USUAL_FAILURES, Judged
from reportgen.evaluation.lots import serials_in_two_lots, split_lots
from reportgen.evaluation.no_tests import void_reasons
from reportgen.evaluation.order import skipped_numbers
from reportgen.evaluation.rows import Flags, Rows, check_repeats
from reportgen.evaluation.stand import failed_by_the_stand, unagreed_no_tests, with_worst_attempts
from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.formats import count, listing
from reportgen.logs import Log
from reportgen.problems import Problem, Problems, closest

_PREFILLED = ("trial", "lot")


@dataclass(frozen=True)
class Trials:
    """Arrays have an entry for each row of the log."""

    log: Log
    judged: NDArray[np.int8]
    """A `Judged` for each criterion and row."""
    failed: Flags
    void: Flags
    reasons: Mapping[int, str]
    weights: NDArray[np.int64]
    """The trials that each row stands for: 1, unless the log groups them."""
    lots: Mapping[str | None, Rows]
    """The filled rows that are judged together, in the order run."""
    warnings: tuple[Problem, ...]

    @property
    def grouped(self) -> bool:
        return bool((self.weights != 1).any())

    def counting(self, lot: str | None) -> Rows:
        """A lot's rows without its no-tests."""
        return self.lots[lot][~self.void[self.lots[lot]]]


def read_trials(test: TrialsSpec, log: Log) -> Trials:
    problems = Problems()
    log = with_worst_attempts(test.criteria, log)
    warnings = unagreed_no_tests(test, log)
    judged = np.array([criterion.judge(log) for criterion in test.criteria], dtype=np.int8)
    failed = np.asarray((judged == Judged.FAIL).any(axis=0))
    filled = _filled(log)
    reasons = void_reasons(test, log, problems)
    for criterion, marks in zip(test.criteria, judged, strict=True):
        for row in np.flatnonzero(marks == Judged.NO_TEST).tolist():
            reasons.setdefault(row, log.text[criterion.column][row])
    void = np.zeros(len(log), dtype=bool)
    void[list(reasons)] = True
    failed |= failed_by_the_stand(log, ~void & ~failed, problems, warnings)

    lots = split_lots(test, log, np.flatnonzero(filled), problems, warnings)
    _check_gaps(test, log, filled, problems)
    _check_readings(test, log, judged, filled & ~void, failed, problems)
    check_conditions(test, log, np.flatnonzero(filled & ~void).tolist(), problems, lambda row: bool(failed[row]))
    weights = _weights(test, log, filled, problems)
    # A no-test may be run again under its number, and on the same unit; a trial may not.
    counting = [rows[~void[rows]].tolist() for rows in lots.values()]
    hint = "Correct it. Each trial needs a unit of its own, and a repeat never replaces a failure."
    for rows in counting:
        check_repeats(log, "trial", rows, problems, hint)
        check_repeats(log, "serial", rows, problems, hint)
    problems.raise_if_any()
    warnings += serials_in_two_lots(log, counting)
    warnings += skipped_numbers(log, "trial", (rows.tolist() for rows in lots.values()))
    warnings += _unread_failures(log, filled & ~void & ~failed)
    return Trials(log, judged, failed, void, dict(sorted(reasons.items())), weights, lots, tuple(warnings))


def _unread_failures(log: Log, succeeded: Flags) -> Iterator[Problem]:
    """A test stand's own judgement has its own rule."""
    for name in () if log.stand else log.unasked:
        cells = log.text[name]
        failing = {cell for cell in set(cells) if len(cell) < 12 and cell.casefold() in USUAL_FAILURES}
        if failing and (rows := [row for row in np.flatnonzero(succeeded).tolist() if cells[row] in failing]):
            message = (
                f"the column '{name}' says '{cells[rows[0]]}' for {count(len(rows), 'trial')} that met every "
                "criterion; it is not one of the criteria."
            )
            hint = f"If it should be, add {{column: {name}}} to them."
            yield Problem("unread_failures", message, log.places[rows[0]], hint)


def _filled(log: Log) -> Flags:
    filled = np.zeros(len(log), dtype=bool)
    for name, cells in log.text.items():
        if name not in _PREFILLED and not filled.all():
            filled |= np.fromiter(map(bool, cells), dtype=bool, count=len(log))
    return filled


def _check_gaps(test: TrialsSpec, log: Log, filled: Flags, problems: Problems) -> None:
    """Unfilled rows may only follow the last filled one: of their lot, where lots are judged apart."""
    if filled.all():
        return
    names = log.words("lot") if test.by_lot else [""] * len(log)
    rows = np.flatnonzero(filled).tolist()
    last = {names[row]: row for row in rows} | {"": rows[-1] if rows else -1}
    for row in np.flatnonzero(~filled).tolist():
        if row < last.get(names[row], -1):
            hint = "Fill it in, or give the reason for a no-test in the column 'void'."
            problems.add("gap", "this row is not filled in, but later ones are.", log.places[row], hint)


def _check_readings(
    test: TrialsSpec, log: Log, judged: NDArray[np.int8], counting: Flags, failed: Flags, problems: Problems
) -> None:
    for criterion, marks in zip(test.criteria, judged, strict=True):
        for row in np.flatnonzero(counting & ~failed & (marks == Judged.EMPTY)).tolist():
            hint = "Enter the reading, or give the reason for a no-test in the column 'void'."
            problems.add("empty_reading", f"{criterion.column} is empty.", log.places[row], hint)
        hints: dict[str, str] = {}
        for row in np.flatnonzero(counting & (marks == Judged.UNMAPPED)).tolist():
            word = log.text[criterion.column][row]
            if word not in hints:
                near = closest(word, criterion.outcomes) if len(hints) < Problems.MAX_OF_A_KIND else None
                hints[word] = (f"Did you mean '{near}'? " if near else "") + (
                    f"Correct it to {listing(criterion.outcomes, 'or')}, or map it under 'pass' or 'fail' in the spec."
                )
            message = f"the criteria do not map the outcome '{word}' in {criterion.column}."
            problems.add("unmapped_outcome", message, log.places[row], hints[word])


def _weights(test: TrialsSpec, log: Log, filled: Flags, problems: Problems) -> NDArray[np.int64]:
    weights = np.ones(len(log), dtype=np.int64)
    if not test.reads_counts or "count" not in log.numbers:
        return weights
    for row in np.flatnonzero(filled).tolist():
        given = log.numbers["count"][row]
        if given is None or not 0 <= given <= 10**9:
            hint = "Give the number of trials that the row stands for."
            problems.add("bad_count", "count is empty, negative or absurdly large.", log.places[row], hint)
        else:
            weights[row] = given
    return weights
