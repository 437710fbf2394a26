"""The two sums that settings may ask for: columns that are added together, and readings in another unit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from reportgen.logs.headings import NUMERIC, key, split_brackets, unit_of
from reportgen.logs.log import Column
from reportgen.logs.numbers import read_numbers, significant
from reportgen.logs.settings import LogSettings
from reportgen.logs.table import Number, Request, Table, quoted
from reportgen.logs.units import factor, quantity, same_unit, split_suffix
from reportgen.problems import Problem

Numbers = list[float | None]


def in_the_log_s_unit(column: Column, settings: LogSettings) -> Column:
    """A column that is to be converted is first read, and checked, in the unit that the log has."""
    unit = settings.convert.get(column.name)
    return replace(column, unit=unit, converts_to=unit_of(column) or "") if unit and column.type in NUMERIC else column


def calculate(
    table: Table, found: Mapping[Column, int], numbers: dict[str, Numbers], request: Request, faults: list[Problem]
) -> None:
    """Rewrite the numbers, and the cells that show them."""
    for column, at in found.items():
        parts = request.settings.add.get(column.name, ())
        if not parts and column.converts_to is None:
            continue
        if column.type == "text":
            values = read_numbers(table, {replace(column, type="number"): at}, request.settings, faults)[column.name]
        elif column.name in numbers:
            values = numbers[column.name]
        else:
            faults.append(_fault(table, f"{column.name} holds dates, which cannot be added or converted."))
            continue
        for heading in parts:
            values = _added(table, column, at, values, heading, request.settings, faults)
        if column.converts_to is not None:
            values = _converted(table, column, values, faults)
        if column.name in numbers:
            numbers[column.name] = values
        table.cells[at] = [_cell(old, value) for old, value in zip(table.cells[at], values, strict=True)]


def _cell(old: str, value: float | None) -> str:
    if value is None:
        return old
    return Number(f"{old[0] if old.startswith(tuple('<>≤≥')) else ''}{value:.15g}{'+' * old.endswith('+')}")


def _fault(table: Table, message: str) -> Problem:
    return Problem("invalid_value", message, table.place, "Correct the log's settings 'add' and 'convert'.")


def unit_in_heading(heading: str) -> str | None:
    base, bracket = split_brackets(heading)
    return bracket if bracket and quantity(bracket) else split_suffix(base)[1]


def _added(
    table: Table, column: Column, own: int, values: Numbers, heading: str, settings: LogSettings, faults: list[Problem]
) -> Numbers:
    at = next((at for at in range(len(table.headings)) if key(table.name_of(at)) == key(heading) and at != own), None)
    if at is None:
        faults.append(_fault(table, f"the log has no other column {quoted(heading)} to add to {column.name}."))
        return values
    wanted = unit_of(column) or ""
    unit = table.units.get(at) or unit_in_heading(table.headings[at]) or wanted
    ratio = factor(unit, wanted) if wanted and not same_unit(unit, wanted) else Fraction(1)
    if ratio is None:
        faults.append(_fault(table, f"{quoted(heading)} is in {quoted(unit)}, and cannot be added to {column.name}."))
        return values
    more = read_numbers(table, {Column(heading, "number", unit=unit or None): at}, settings, faults)[heading]
    table.settle("add", f"adds {quoted(heading)} to {column.name}", table.place.line)
    pairs = zip(values, _times(more, ratio), strict=True)
    return [None if value is None else significant(value + (part or 0)) for value, part in pairs]


def _converted(table: Table, column: Column, values: Numbers, faults: list[Problem]) -> Numbers:
    old, new = column.unit or "", column.converts_to or ""
    if (ratio := factor(old, new)) is None:
        target = quoted(new) if new else "a unit that the spec does not state"
        faults.append(_fault(table, f"{column.name} cannot be converted from {quoted(old)} to {target}."))
        return values
    table.settle("convert", f"converts {column.name} from {old} to {new}", table.place.line)
    return _times(values, ratio)


def _times(values: Sequence[float | None], ratio: Fraction) -> Numbers:
    return [value and significant(value * ratio.numerator / ratio.denominator) for value in values]
