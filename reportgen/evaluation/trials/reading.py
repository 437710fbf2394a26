"""From the rows of a log to trials: which passed, which are no-tests, and which lot each belongs to.

Whatever a person has to decide is refused here, with its line. No row is dropped or guessed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.classes import by_class
from reportgen.evaluation.conditions import check_conditions
from reportgen.evaluation.criteria import Criterion, Judged, ask_about_outcomes
from reportgen.evaluation.groups import NO_GROUP, read_groups
from reportgen.evaluation.lots import serials_in_two_lots, split_lots
from reportgen.evaluation.no_tests import void_reasons
from reportgen.evaluation.order import skipped_numbers
from reportgen.evaluation.rows import Flags, Rows, check_repeats, folded
from reportgen.evaluation.stand import failed_by_the_stand, unagreed_no_tests, with_worst_attempts
from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.evaluation.trials.suspects import declared_failures, doubt_successes, unread_failures
from reportgen.logs import Log
from reportgen.problems import Problem, Problems

Counts = NDArray[np.int64]


@dataclass(frozen=True)
class Tally:
    """For a log whose rows may each stand for several trials."""

    trials: Counts
    failures: Counts | None = None
    """Where the rows give them, in place of readings for the criteria."""


@dataclass(frozen=True)
class Trials:
    """Arrays have an entry for each row of the log."""

    log: Log
    criteria: Sequence[Criterion]
    judged: NDArray[np.int8]
    """A `Judged` for each criterion and row."""
    weights: Counts
    """The trials that each row stands for."""
    failures: Counts
    """How many of those failed, in whatever way."""
    void: Flags
    reasons: Mapping[int, str]
    lots: Mapping[str | None, Rows]
    """The filled rows that are judged together, in the order run."""
    group: NDArray[np.intp]
    """Each row's place among the test's groups."""
    warnings: tuple[Problem, ...]
    tallied: bool = False
    """Whether the rows give their failures as counts."""

    @cached_property
    def failed(self) -> Flags:
        return np.asarray((self.failures > 0) | (self.judged == Judged.FAIL).any(axis=0))

    @cached_property
    def has_counts(self) -> bool:
        return bool((self.weights != 1).any())

    @cached_property
    def defects(self) -> Mapping[str | None, Counts]:
        """The failures of each class of defect; under None, those of the criteria that have no class.

        A reading that a failed unit lacks is no success. Nor is a failure that no criterion explains.
        """
        if not any(each.defect_class for each in self.criteria):
            return {None: self.failures}
        found = by_class(self.criteria, np.isin(self.judged, (Judged.FAIL, Judged.EMPTY)))
        unexplained = self.failed & ~(self.judged == Judged.FAIL).any(axis=0)
        for name in [None] if None in found else found:
            found[name] |= unexplained
        return {name: self.failures * flags for name, flags in found.items()}

    def counting(self, lot: str | None) -> Rows:
        """A lot's rows without its no-tests."""
        return self.lots[lot][~self.void[self.lots[lot]]]

    def with_no_tests_counted(self) -> "Trials":
        """Each by its readings, and as a failure where they do not show a success."""
        judged = self.judged.copy()
        judged[self.void & ~np.isin(judged, (Judged.PASS, Judged.NOT_APPLIED))] = Judged.FAIL
        failures = np.where(self.void & (judged == Judged.FAIL).any(axis=0), self.weights, self.failures)
        return replace(self, judged=judged, failures=failures, void=np.zeros_like(self.void), reasons={})


def read_trials(test: TrialsSpec, log: Log, tally: Tally | None = None) -> Trials:
    problems, criteria = Problems(), test.all_criteria
    log = with_worst_attempts(criteria, log)
    warnings = unagreed_no_tests(test, log)
    filled, reasons = filled_rows(test, log), void_reasons(test, log, problems)
    void = np.zeros(len(log), dtype=bool)
    void[list(reasons)] = True
    group = read_groups(test.groups, test.group_column, log, filled & ~void, problems)
    judged = _judge(test, log, group, tally)
    for criterion, marks in zip(criteria, judged, strict=True):
        for row in np.flatnonzero(marks == Judged.NO_TEST).tolist():
            reasons.setdefault(row, log.text[criterion.column][row])
    void[list(reasons)] = True
    failed = np.asarray((judged == Judged.FAIL).any(axis=0))
    failed |= failed_by_the_stand(log, ~void & ~failed, problems, warnings)
    failed |= declared_failures(log) & ~void
    weights = tally.trials if tally else np.ones(len(log), dtype=np.int64)
    failures = weights * failed if tally is None or tally.failures is None else tally.failures
    for row in np.flatnonzero(failed & ~void & (failures == 0) & (weights > 0)).tolist():
        message = "this row breaks a criterion, but its counts show no failure."
        problems.add("bad_count", message, log.places[row], "Correct the one or the other.")
    failed |= failures > 0
    doubt_successes(log, criteria, filled, filled & ~void & ~failed, int(failures.sum()), problems)

    lots = split_lots(test, log, np.flatnonzero(filled), problems, warnings)
    _check_gaps(test, log, filled, problems)
    _check_readings(test, log, judged, filled & ~void, failed, problems)
    for n, part in enumerate(test.parts, NO_GROUP):
        if part.conditions:
            counting = np.flatnonzero(filled & ~void & ((group == n) | (n == NO_GROUP))).tolist()
            check_conditions(part, log, counting, problems, lambda row: bool(failed[row]))
    _check_identity(test, log, lots, group, void, problems, warnings)
    problems.raise_if_any()
    warnings += unread_failures(log, filled & ~void & ~failed)
    reasons = dict(sorted(reasons.items()))
    tallied = bool(tally and tally.failures is not None)
    return Trials(log, criteria, judged, weights, failures, void, reasons, lots, group, tuple(warnings), tallied)


def _judge(test: TrialsSpec, log: Log, group: NDArray[np.intp], tally: Tally | None) -> NDArray[np.int8]:
    owners = [NO_GROUP] * len(test.criteria) + [n for n, each in enumerate(test.groups) for _ in each.criteria]
    judged = np.full((len(owners), len(log)), Judged.NOT_APPLIED, dtype=np.int8)
    for marks, criterion, owner in zip(judged, test.all_criteria, owners, strict=True):
        if criterion.column in log.text:
            np.copyto(marks, criterion.judge(log), where=(group == owner) | (owner == NO_GROUP))
    if tally and tally.failures is not None:
        judged[judged == Judged.EMPTY] = Judged.NOT_APPLIED
    return judged


def _check_identity(
    test: TrialsSpec,
    log: Log,
    lots: Mapping[str | None, Rows],
    group: NDArray[np.intp],
    void: Flags,
    problems: Problems,
    warnings: list[Problem],
) -> None:
    """A no-test may be run again under its number, and on the same unit; a trial may not."""
    own = "number" if test.serials_may_repeat else "unit"
    hint = f"Correct it. Each trial needs a {own} of its own, and a repeat never replaces a failure."
    # Each group may number its trials from the start.
    series = [rows[group[rows] == n] for rows in lots.values() for n in range(NO_GROUP, len(test.groups))]
    for rows in series:
        check_repeats(log, "trial", rows[~void[rows]].tolist(), problems, hint)
    if not test.serials_may_repeat and "serial" in log.text:
        # No unit comes from two lots, so each lot may number its own.
        counting = [rows[~void[rows]].tolist() for rows in (series if test.lots_are_groups else lots.values())]
        for counted in counting:
            check_repeats(log, "serial", counted, problems, hint)
        warnings += serials_in_two_lots(log, counting)
    warnings += skipped_numbers(log, "trial", (rows.tolist() for rows in series))


def filled_rows(test: TrialsSpec, log: Log) -> Flags:
    """The rows with more in them than a blank log has."""
    filled, prefilled = np.zeros(len(log), dtype=bool), ("trial", "lot", test.group_column if test.groups else "")
    for name, cells in log.text.items():
        if name not in prefilled and not (test.lot_plan and name == "lot_size") and not filled.all():
            filled |= np.fromiter(map(bool, cells), dtype=bool, count=len(log))
    return filled


def _check_gaps(test: TrialsSpec, log: Log, filled: Flags, problems: Problems) -> None:
    """Unfilled rows may only follow the last filled one: of their group, and of their lot if it is judged apart."""
    if filled.all():
        return
    names = log.words("lot") if test.by_lot else [""] * len(log)
    if test.groups:
        names = [f"{lot}\n{folded(name)}" for lot, name in zip(names, log.words(test.group_column), strict=True)]
    rows = np.flatnonzero(filled).tolist()
    last = {names[row]: row for row in rows} | {"": rows[-1] if rows else -1}
    for row in np.flatnonzero(~filled).tolist():
        if row < last.get(names[row], -1):
            hint = "Fill it in, or give the reason for a no-test in the column 'void'."
            problems.add("gap", "this row is not filled in, but later ones are.", log.places[row], hint)


def _check_readings(
    test: TrialsSpec, log: Log, judged: NDArray[np.int8], counting: Flags, failed: Flags, problems: Problems
) -> None:
    """A failed unit may lack other readings of that class; or of any, if that class allows none."""
    criteria = test.all_criteria
    broken = by_class(criteria, judged == Judged.FAIL)
    settled = failed & ~(judged == Judged.FAIL).any(axis=0)
    for name in test.classes_allowing_none or ():
        settled |= broken[name]
    for criterion, marks in zip(criteria, judged, strict=True):
        for row in np.flatnonzero(
            counting & ~settled & ~broken[criterion.defect_class] & (marks == Judged.EMPTY)
        ).tolist():
            hint = "Enter the reading, or give the reason for a no-test in the column 'void'."
            problems.add("empty_reading", f"{criterion.column} is empty.", log.places[row], hint)
        ask_about_outcomes(criterion, log, np.flatnonzero(counting & (marks == Judged.UNMAPPED)).tolist(), problems)
