"""The tables that every test of units shows alike: its criteria and groups, its failures and no-tests, its log."""

from collections.abc import Callable, Sequence

import numpy as np

from reportgen.evaluation.conditions import condition_text, limits_text
from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.rows import Flags
from reportgen.evaluation.tables import log_tables, rows_table
from reportgen.evaluation.trials.reading import Trials
from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.exhibits import Mark, Table
from reportgen.formats import exact, with_unit
from reportgen.spec.entries import Condition, Limits


def otherwise(criterion: Criterion) -> str:
    """What becomes of a unit that does not pass it."""
    if criterion.guard_band:
        band = with_unit(exact(criterion.guard_band), criterion.unit)
        return f"Fails. The specified limits ({limits_text(criterion)}) are drawn in by a guard band of {band}."
    if criterion.measured:
        return "Fails."
    no_tests = f" No-test: {criterion.words_for(Judged.NO_TEST)}." if criterion.void else ""
    return f"Fails: {criterion.words_for(Judged.FAIL)}.{no_tests}"


def matrix_table(test: TrialsSpec, note: str) -> Table | None:
    def condition(each: Condition) -> str:
        return f"{each.text or each.column}: {condition_text(each)}" if each.column else each.text or ""

    if not test.groups:
        return None
    columns = {
        "Lot" if test.lots_are_groups else "Group": [each.name for each in test.groups],
        "Trials": [f"{each.trials:,}" for each in test.groups],
        "Its own conditions": ["; ".join(map(condition, each.conditions)) for each in test.groups],
        "Its own criteria": ["; ".join(f"{c.name}: {c.passing}" for c in each.criteria) for each in test.groups],
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    total = sum(each.trials for each in test.groups)
    rows = [*zip(*columns.values(), strict=True), ("All", f"{total:,}", "", "")[: len(columns)]]
    note = f"The log names each unit's group in the column “{test.group_column}”. {note}"
    return Table("Test matrix", list(columns), rows, "lrll", {len(rows) - 1: "key"}, note)


def failures_table(test: TrialsSpec, trials: Trials, counted: Flags) -> Table:
    rows = np.flatnonzero(trials.failed & ~trials.void & (trials.weights > 0)).tolist()

    def failed(row: int) -> list[Criterion]:
        return [each for each, mark in zip(trials.criteria, trials.judged[:, row], strict=True) if mark == Judged.FAIL]

    def broken(row: int) -> str:
        breaches = (
            each.breach(trials.log, row) + (f" ({each.defect_class})" if each.defect_class else "")
            for each in failed(row)
        )
        if trials.tallied:
            return "; ".join([f"{trials.failures[row]:,} of {trials.weights[row]:,} failed", *breaches])
        return "; ".join(breaches) or f"None; {'the test stand' if trials.log.stand else 'the laboratory'} failed it"

    columns: dict[str, Callable[[int], str]] = {"Result" if trials.tallied else "Criterion broken": broken}
    if len(trials.criteria) > 1:
        columns["Other readings"] = lambda row: _as_typed(test, trials, row, [each.column for each in failed(row)])
    if not counted[rows].all():
        columns["Counted"] = lambda row: "Yes" if counted[row] else "No"
    return rows_table("Failures", trials.log, rows, _naming(test, trials), columns)


def no_tests_table(test: TrialsSpec, trials: Trials) -> Table:
    columns = {"Reason": trials.reasons.__getitem__, "Readings": lambda row: _as_typed(test, trials, row) or "None"}
    return rows_table(
        "No-tests, which are not counted", trials.log, list(trials.reasons), _naming(test, trials), columns
    )


def _as_typed(test: TrialsSpec, trials: Trials, row: int, but: Sequence[str] = ()) -> str:
    def reading(limits: Limits, cell: str) -> str:
        # Only a bare number takes the unit: a cell may name another, from which it was converted.
        bare = limits.measured and _same_number(cell, trials.log.numbers[limits.column or ""][row])
        return f"{limits.name}: {with_unit(cell.replace('-', '−'), limits.unit) if bare else cell}"

    cells = ((each, trials.log.words(each.column or "")[row]) for each in test.logged if each.column not in but)
    return "; ".join(reading(each, cell) for each, cell in cells if cell)


def _same_number(cell: str, number: float | None) -> bool:
    try:
        return float(cell.replace(",", ".")) == number
    except ValueError:
        return False


def _naming(test: TrialsSpec, trials: Trials) -> Sequence[str]:
    """The columns that tell one trial from another."""
    several = len(set(trials.log.words("lot")) - {""}) > 1
    where = [*(["lot"] if several else []), *([test.group_column] if test.groups else [])]
    return ["trial", *where, "serial", "date", *(["count"] if trials.has_counts else [])]


def whole_log_tables(trials: Trials, counted: Flags, short: Flags | None = None) -> list[Table]:
    """`short` marks the units that stopped short of their tested life."""

    def status(row: int) -> tuple[str, Mark | None]:
        if trials.void[row]:
            return "no-test", "muted"
        if short is not None and short[row]:
            return "not counted: stopped short", "muted"
        word = "failure" if trials.failed[row] else "success"
        if trials.tallied and trials.weights[row] != 1:
            word = f"{trials.failures[row]:,} of {trials.weights[row]:,} failed"
        if not counted[row]:
            return f"not counted: {word}", "muted"
        return word, "failure" if trials.failed[row] else None

    return log_tables(trials.log, status, np.sort(np.concatenate(list(trials.lots.values()))).tolist())
