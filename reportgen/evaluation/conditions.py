"""Test conditions: their columns, and the rows that were run outside them."""

from collections.abc import Callable, Sequence

from reportgen.formats import exact, with_unit
from reportgen.logs import Column, Log
from reportgen.problems import Problems
from reportgen.spec.entries import Limits, TestSpec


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


def condition_columns(test: TestSpec) -> list[Column]:
    return [Column(each.column, "number", True, each.unit) for each in test.conditions if each.column]


def check_conditions(
    test: TestSpec,
    log: Log,
    rows: Sequence[int],
    problems: Problems,
    may_be_empty: Callable[[int], bool] | None = None,
    remedy: str = "give the reason for a no-test in the column 'void'",
) -> None:
    """Refuse any of `rows` that was run outside the conditions: a person must void it, on the record."""
    for condition in test.conditions:
        if not condition.column:
            continue
        readings = log.numbers[condition.column]
        low = float("-inf") if condition.min is None else condition.min
        high = float("inf") if condition.max is None else condition.max
        for row in rows:
            reading = readings[row]
            if reading is None and not (may_be_empty and may_be_empty(row)):
                hint = "Enter it, or give the reason for a no-test in the column 'void'."
                problems.add("empty_reading", f"the condition {condition.column} is empty.", log.places[row], hint)
            elif reading is not None and not low <= reading <= high:
                message = f"{condition.column} is {exact(reading)}, outside the conditions ({limits_text(condition)})."
                problems.add("outside_conditions", message, log.places[row], f"Correct the reading, or {remedy}.")
