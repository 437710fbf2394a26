"""Test conditions: their columns, and the rows that were run outside them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from reportgen.evaluation.rows import folded
from reportgen.formats import exact, listing, with_unit
from reportgen.logs import Column, Log
from reportgen.problems import Problems
from reportgen.spec.entries import Condition, Limits


class HasConditions(Protocol):
    """A test, or one of its groups."""

    @property
    def conditions(self) -> Sequence[Condition]: ...


def limits_text(limits: Limits, low: float | None = None, high: float | None = None) -> str:
    """Limits in words; `low` and `high` stand in for the given ones where a guard band draws them in."""
    low, high = limits.min if low is None else low, limits.max if high is None else high
    if low is not None and high is not None:
        words = f"exactly {exact(low)}" if low == high else f"{exact(low)} to {exact(high)}"
    elif low is not None:
        words = f"at least {exact(low)}"
    else:
        words = "" if high is None else f"at most {exact(high)}"
    return with_unit(words, limits.unit)


def condition_text(condition: Condition) -> str:
    """What it allows, in words."""
    return listing((f"“{word}”" for word in condition.one_of), "or", 40) or limits_text(condition)


def condition_columns(test: HasConditions) -> list[Column]:
    return [
        Column(each.column, "number" if each.measured else "text", True, each.unit, each.one_of)
        for each in test.conditions
        if each.column
    ]


def check_conditions(
    test: HasConditions,
    log: Log,
    rows: Sequence[int],
    problems: Problems,
    may_be_empty: Callable[[int], bool] | None = None,
    remedy: str = "give the reason for a no-test in the column 'void'",
) -> None:
    """Refuse any of `rows` that was run outside the conditions: a person must void it, on the record."""
    for condition in test.conditions:
        for row, reading in not_within(condition, log, rows):
            if reading:
                message = f"{condition.column} is {reading}, outside the conditions ({condition_text(condition)})."
                problems.add("outside_conditions", message, log.places[row], f"Correct the reading, or {remedy}.")
            elif not (may_be_empty and may_be_empty(row)):
                hint = "Enter it, or give the reason for a no-test in the column 'void'."
                problems.add("empty_reading", f"the condition {condition.column} is empty.", log.places[row], hint)


def not_within(condition: Condition, log: Log, rows: Sequence[int]) -> Iterator[tuple[int, str]]:
    """Each row that does not show that it met the condition, with its reading as it is printed."""
    if condition.column and condition.one_of:
        cells, allowed = log.text[condition.column], set(map(folded, condition.one_of))
        others = {cell for cell in set(cells) if folded(cell) not in allowed}
        yield from ((row, cells[row] and f"'{cells[row][:60]}'") for row in rows if cells[row] in others)
    elif condition.column:
        readings = log.numbers[condition.column]
        low = float("-inf") if condition.min is None else condition.min
        high = float("inf") if condition.max is None else condition.max
        for row in rows:
            if (reading := readings[row]) is None or not low <= reading <= high:
                yield row, "" if reading is None else exact(reading)
