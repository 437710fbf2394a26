"""From the rows of a log to trials: which passed, which are no-tests, and which lot each belongs to.

Whatever a person has to decide is refused here, with its line. No row is dropped or guessed.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.conditions import check_conditions
from reportgen.evaluation.criteria import USUAL_FAILURES, Judged
from reportgen.evaluation.no_tests import void_reasons
from reportgen.evaluation.rows import folded, pointer_to
from reportgen.formats import count, listing
from reportgen.kinds.success_ratio.planned import Planned
from reportgen.kinds.success_ratio.stand import failed_by_the_stand, unagreed_no_tests, with_worst_attempts
from reportgen.logs import Log
from reportgen.problems import Problem, Problems, closest, suggest

Rows = NDArray[np.intp]
Flags = NDArray[np.bool_]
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


def read_trials(planned: Planned, log: Log) -> Trials:
    test, problems = planned.spec, Problems()
    log = with_worst_attempts(test, log)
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

    lots = _lots(planned, log, filled, problems, warnings)
    _check_gaps(planned, log, filled, problems)
    _check_readings(planned, log, judged, filled & ~void, failed, problems)
    check_conditions(test, log, np.flatnonzero(filled & ~void).tolist(), problems, lambda row: bool(failed[row]))
    weights = _weights(planned, log, filled, void, lots, problems)
    _check_repeats(log, lots, void, problems, warnings)
    _check_numbering(planned, log, lots, void, problems, warnings)
    problems.raise_if_any()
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


def _lots(
    planned: Planned, log: Log, filled: Flags, problems: Problems, warnings: list[Problem]
) -> dict[str | None, Rows]:
    test, names, rows = planned.spec, log.words("lot"), np.flatnonzero(filled)
    found: dict[str, list[int]] = {}
    for row in rows.tolist():
        found.setdefault(names[row], []).append(row)
    unnamed = found.pop("", [])
    if found or len(test.lots) > 1:
        for row in unnamed:
            problems.add("empty_lot", "the lot is not given.", log.places[row], "Enter it on every row, in 'lot'.")
    spellings: dict[str, str] = {}
    for name, (first, *_) in found.items():
        # A spreadsheet drops leading zeros, and a slip would split a lot's failures off into a lot of their own.
        other = spellings.setdefault(folded(name).lstrip("0"), name)
        if test.lots and name not in test.lots:
            message = f"the lot '{name}' is not among the test's lots."
            problems.add("unknown_lot", message, log.places[first], suggest(name, test.lots))
        elif not test.lots and other != name:
            message = f"the lot '{name}' is spelled '{other}' further up."
            problems.add("lot_spelling", message, log.places[first], "Spell it one way; if they differ, name 'lots'.")
    if planned.by_lot:
        if unnamed or not (found or test.lots):
            return {test.lots[0] if test.lots else None: rows}
        return {name: np.array(found.get(name, []), dtype=np.intp) for name in dict.fromkeys([*found, *test.lots])}
    if len(found) > 1 and not test.lots:
        message = f"this qualification test mixes the lots {listing(found)}."
        hint = f"If they are meant to be pooled, name them in the test: lots: [{', '.join(list(found)[:12])}]."
        problems.add("mixed_lots", message, log.places[list(found.values())[1][0]], hint)
    if found and (absent := [name for name in test.lots if name not in found]):
        message = (
            f"the log has no trial from {'lots' if absent[1:] else 'lot'} {listing(absent)}, which the plan names."
        )
        warnings.append(Problem("lot_untested", message, test.at("lots"), "Test them, or record the deviation."))
    return {None: rows}


def _check_gaps(planned: Planned, log: Log, filled: Flags, problems: Problems) -> None:
    """Unfilled rows may only follow the last filled one: of their lot, where lots are judged apart."""
    if filled.all():
        return
    names = log.words("lot") if planned.by_lot else [""] * len(log)
    rows = np.flatnonzero(filled).tolist()
    last = {names[row]: row for row in rows} | {"": rows[-1] if rows else -1}
    for row in np.flatnonzero(~filled).tolist():
        if row < last.get(names[row], -1):
            hint = "Fill it in, or give the reason for a no-test in the column 'void'."
            problems.add("gap", "this row is not filled in, but later ones are.", log.places[row], hint)


def _check_readings(
    planned: Planned, log: Log, judged: NDArray[np.int8], counting: Flags, failed: Flags, problems: Problems
) -> None:
    for criterion, marks in zip(planned.spec.criteria, judged, strict=True):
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


def _weights(
    planned: Planned, log: Log, filled: Flags, void: Flags, lots: Mapping[str | None, Rows], problems: Problems
) -> NDArray[np.int64]:
    weights = np.ones(len(log), dtype=np.int64)
    if not planned.reads_counts or "count" not in log.numbers:
        return weights
    for row in np.flatnonzero(filled).tolist():
        given = log.numbers["count"][row]
        if given is None or not 0 <= given <= 10**9:
            hint = "Give the number of trials that the row stands for."
            problems.add("bad_count", "count is empty, negative or absurdly large.", log.places[row], hint)
        else:
            weights[row] = given
    most = planned.boundary.max_trials
    for rows in lots.values():
        groups = rows[weights[rows] != 1]
        if len(groups) and not planned.boundary.is_fixed:
            message, hint = "this plan depends on the order of the trials, which counts lose.", "Give a row for each."
            problems.add("grouped_order", message, log.places[groups[0]], hint)
        elif len(groups) and (total := int(weights[rows[~void[rows]]].sum())) > most:
            message = f"the counts add up to {total:,} trials, and do not say which were the plan's first {most:,}."
            problems.add(
                "grouped_order", message, log.places[groups[0]], "Give a row for each trial, in the order run."
            )
    return weights


def _check_repeats(
    log: Log, lots: Mapping[str | None, Rows], void: Flags, problems: Problems, warnings: list[Problem]
) -> None:
    """A no-test may be run again under its number, and on the same unit; a trial may not."""
    counting = [rows[~void[rows]].tolist() for rows in lots.values()]
    for column in ("trial", "serial"):
        if column not in log.text:
            continue
        cells = log.text[column]
        for rows in counting:
            for row, first in _repeats(cells, rows):
                message = f"the {column} number '{cells[row]}' is used twice; first on {pointer_to(log, first)}."
                hint = "Correct it. Each trial needs a unit of its own, and a repeat never replaces a failure."
                problems.add(f"duplicate_{column}", message, log.places[row], hint)
    serials = log.words("serial")
    if len(lots) > 1 and (again := _repeats(serials, sorted(row for rows in counting for row in rows))):
        message = f"the same serial number appears in more than one lot: {listing(serials[row] for row, _ in again)}."
        warnings.append(
            Problem("serial_in_two_lots", message, log.places[again[0][0]], "Check that they are two units.")
        )


def _repeats(cells: Sequence[str], rows: Sequence[int]) -> list[tuple[int, int]]:
    """Each row whose cell came before, with the row where it first did."""
    firsts: dict[str, int] = {}
    pairs = ((row, firsts.setdefault(cells[row].casefold(), row)) for row in rows if cells[row])
    return [(row, first) for row, first in pairs if row != first]


def _check_numbering(
    planned: Planned,
    log: Log,
    lots: Mapping[str | None, Rows],
    void: Flags,
    problems: Problems,
    warnings: list[Problem],
) -> None:
    """Trial numbers give away a log that has been sorted, or has lost a row."""
    cells = log.words("trial")
    runs = [[row for row in rows.tolist() if cells[row].isdecimal() and len(cells[row]) < 16] for rows in lots.values()]
    numbers = [[int(cells[row]) for row in run] for run in runs]
    for rows, run, numbered in zip(lots.values(), runs, numbers, strict=True):
        order_matters = not planned.boundary.is_fixed or (~void[rows]).sum() > planned.boundary.max_trials
        kept = (
            [(row, number) for row, number in zip(run, numbered, strict=True) if not void[row]] if order_matters else []
        )
        for (_, before), (row, number) in pairwise(kept):
            if number < before:
                hint = "The verdict depends on the order: put the rows in the order run, and number them so."
                problems.add("trial_order", f"trial {number} comes after trial {before}.", log.places[row], hint)
                break
    sets = [set(numbered) for numbered in numbers]
    together = set().union(*sets)
    # The numbers either run through the whole log, or start again with each lot.
    series = [together] if len(together) == sum(map(len, sets)) else sets
    skipped = [
        str(low + 1) if high == low + 2 else f"{low + 1} to {high - 1}"
        for used in series
        for low, high in pairwise(sorted(used))
        if high > low + 1
    ]
    if skipped:
        message = f"the log's trial numbers skip {listing(skipped, most=6)}."
        hint = "Every trial that was run must be in the log, as a no-test if it was one."
        warnings.append(Problem("trials_skipped", message, log.places[0], hint))
