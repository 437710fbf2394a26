"""Numbers as people type them: either decimal mark, grouped thousands, a unit behind."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from reportgen.logs.doubts import log_answer
from reportgen.logs.headings import unit_of
from reportgen.logs.log import Column
from reportgen.logs.settings import DECIMAL_MARKS, LogSettings, setting
from reportgen.logs.table import Number, Table, quoted
from reportgen.logs.units import factor, quantity, same_unit
from reportgen.problems import Problem

_DIGITS = 15
_FEWEST_ALIKE = 5
_ASCII = str.maketrans("−–＋－．，０１２３４５６７８９\xa0\u202f\u2009’", "--+-.,0123456789   '", "\u200b\u200e\u200f")
_READING = re.compile(r"([-+]?)((?:[0-9]|[.,](?=[0-9]))(?:[0-9.,]|[ '](?=[0-9]))*)([eE][-+]?[0-9]{1,4})? *(.*)", re.S)
_WRITTEN_WITH = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([, '])[0-9]{3}(\2[0-9]{3})*)(\.[0-9]*)?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([. '])[0-9]{3}(\2[0-9]{3})*)(,[0-9]+)?"),
}
_PLAIN = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,20})?")
_THREE_DECIMALS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_BOUND = re.compile(r"[<>≤≥]=? *([0-9.,].{0,60})|([0-9.,].{0,60}?) *\+")
_MARK_ANSWERS = [log_answer(f"the decimal mark is a {name}", decimal=name) for name in DECIMAL_MARKS]
_DASHES = ("-", "--", "---", "–", "—")
_MARK_NAMES = {mark: name for name, mark in DECIMAL_MARKS.items()}


class Reading(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma; None where it could not be that."""

    point: float | None
    comma: float | None
    unit: str = ""
    groups: bool = False
    """It shows beyond doubt that a point or a comma groups thousands, as 1,234.5 does."""


def significant(value: float) -> float:
    """Rounded to the digits that a spreadsheet shows, so that its arithmetic cannot cross a limit unseen."""
    return float(f"{value:.{_DIGITS}g}")


def parse(text: str) -> Reading | None:
    match = _READING.fullmatch(text.translate(_ASCII)) if len(text) < 400 else None
    if not match:
        return None
    sign, body, exponent, unit = match.groups("")
    values: list[float | None] = []
    for mark, other in (".,", ",."):
        if not _WRITTEN_WITH[mark].fullmatch(body) or (exponent and other in body):
            values.append(None)
            continue
        value = significant(float(sign + re.sub(f"[{other} ']", "", body).replace(",", ".") + exponent))
        values.append(value if math.isfinite(value) else None)
    if values == [None, None]:
        return None
    return Reading(values[0], values[1], unit, body.count(".") + body.count(",") > 1)


def without_bounds(cells: Sequence[str], settings: LogSettings) -> tuple[list[str], dict[int, str]]:
    """The cells with >5000, 5000+ and <200 as bare numbers, and for those rows ">" or "<"."""
    settled = {word.casefold() for word in (*settings.read_as, *settings.no_reading)}
    marked = {cell for cell in cells if cell and (cell[0] in "<>≤≥" or cell[-1] == "+")}
    found = {cell: match for cell in marked if cell.casefold() not in settled and (match := _BOUND.fullmatch(cell))}
    if not found:
        return list(cells), {}
    sides = {row: "<" if cell[0] in "<≤" else ">" for row, cell in enumerate(cells) if cell in found}
    return [found[cell][1] or found[cell][2] if cell in found else cell for cell in cells], sides


def is_number(text: str, column: Column) -> bool:
    reading = parse(text)
    return reading is not None and (not reading.unit or _has_unit(reading, column) or bool(quantity(reading.unit)))


def _has_unit(reading: Reading, column: Column) -> bool:
    unit = unit_of(column)
    return unit is not None and same_unit(reading.unit, unit)


class _Survey:
    """What one column's typed cells show about the decimal mark."""

    def __init__(self, cells: Sequence[str], column: Column, settled: Collection[str]) -> None:
        self.shown: dict[str, str] = {}
        """For each mark, a cell that can only be read with it."""
        self.open: set[str] = set()
        """The marks in cells such as 1,234, which either mark can read."""
        self.groups = False
        self.whole_numbers = False
        self.readings: dict[str, Reading | None] = {}
        """The cells that are more than digits around a point. Leaving those out keeps a long log quick."""
        for text in dict.fromkeys(cell for cell in cells if type(cell) is str):
            if not text or (settled and text.casefold() in settled):
                continue
            if plain := _PLAIN.fullmatch(text):
                if not plain[1]:
                    self.whole_numbers = True
                elif len(plain[1]) == 4 and _THREE_DECIMALS.fullmatch(text):
                    self.open.add(".")
                elif "." not in self.shown:
                    self.shown["."] = text
                continue
            reading = self.readings[text] = parse(text)
            if reading is None or (reading.unit and not _has_unit(reading, column)):
                continue
            self.groups |= reading.groups
            if reading.point is None or reading.comma is None:
                self.shown.setdefault("," if reading.point is None else ".", text)
            elif reading.point == reading.comma:
                self.whole_numbers = True
            else:
                self.open.add("," if abs(reading.point) > abs(reading.comma) else ".")


@dataclass(frozen=True)
class _Style:
    mark: str | None
    grouping: bool = False
    """Whether the other mark is known to group thousands."""


def read_numbers(
    table: Table, columns: Mapping[Column, int], settings: LogSettings, faults: list[Problem]
) -> dict[str, list[float | None]]:
    """The values of one file's columns of numbers. What cannot be read is added to `faults`."""
    settled: dict[str, float | None] = {word.casefold(): None for word in settings.no_reading}
    settled |= {word.casefold(): value for word, value in settings.read_as.items()}
    words = {column: dict.fromkeys(column.no_reading) | settled for column in columns}
    surveys = {column: _Survey(table.cells[index], column, words[column]) for column, index in columns.items()}
    numbers, marks = {}, set()
    for column, survey in surveys.items():
        style = _style(table, column, survey, list(surveys.values()), settings, len(table.lines))
        if style.mark and (survey.shown or survey.open):
            marks.add(_MARK_NAMES[style.mark])
        reader = _CellReader(column, survey, style, words[column])
        cells = table.cells[columns[column]]
        numbers[column.name] = list(reader.values(table, cells, faults))
        for text, value in (both for both in reader.replaced.items() if both[0].casefold() in settled):
            name, meaning = ("no_reading", "empty") if value is None else ("read_as", f"{value:.15g}")
            table.settle_cells(name, f"reads {quoted(text)} in {column.name} as {meaning}", cells, {text})
        if settings.decimal and survey.open and (style.mark not in survey.shown or survey.open != {style.mark}):
            _settle_mark(table, column, cells, style)
    if marks:
        table.facts.append(("Decimal mark", " and ".join(sorted(marks))))
    return numbers


def _settle_mark(table: Table, column: Column, cells: Sequence[str], style: _Style) -> None:
    """Only the setting tells 1,234 from 1.234 in this column."""
    readings = {cell: parse(cell) for cell in dict.fromkeys(cell for cell in cells if type(cell) is str)}
    both = {
        cell: each for cell, each in readings.items() if each and each.point and each.comma not in (None, each.point)
    }
    for cell, reading in islice(both.items(), 1):
        value = reading.point if style.mark == "." else reading.comma
        table.settle_cells("decimal", f"reads {quoted(cell)} in {column.name} as {value:.15g}", cells, both)


def _style(
    table: Table, column: Column, survey: _Survey, surveys: Sequence[_Survey], settings: LogSettings, rows: int
) -> _Style:
    if settings.decimal:
        return _Style(DECIMAL_MARKS[settings.decimal], grouping=True)
    if survey.shown:
        return _Style(next(iter(survey.shown)), survey.groups)
    elsewhere = {mark for other in surveys for mark in other.shown}
    if len(elsewhere) == 1:
        return _Style(elsewhere.pop(), any(other.groups for other in surveys))
    if not elsewhere and (table.keyed or table.delimiter == "," or (table.delimiter == "|" and survey.open == {"."})):
        return _Style(".")
    # Three decimals throughout is how instruments write. Semicolons are used where the comma is the decimal mark.
    if not elsewhere and not survey.whole_numbers and rows >= _FEWEST_ALIKE and column.type != "integer":
        if table.delimiter == ";" and survey.open == {","}:
            return _Style(",")
        if table.delimiter == "\t" and survey.open == {"."}:
            message = f"every {column.name} has three digits after a point, which is taken for the decimal mark."
            hint = f"To confirm it, {setting('decimal: point')}; if it groups thousands, set `decimal: comma`."
            table.warnings.append(Problem("decimal_assumed", message, table.place, hint))
            return _Style(".")
    return _Style(None)


class _UnreadableError(Exception):
    """Its arguments are a problem's code, what is wrong with the cell, the hint, and any answers."""


class _CellReader:
    _MAX_REMEMBERED = 100_000
    _MAX_FAULTS = 1000

    def __init__(self, column: Column, survey: _Survey, style: _Style, settled: Mapping[str, float | None]) -> None:
        self._column, self._survey, self._style, self._settled = column, survey, style, settled
        self.replaced: dict[str, float | None] = {}

    def values(self, table: Table, cells: Sequence[str], faults: list[Problem]) -> Iterator[float | None]:
        known: dict[str, float | None] = {"": None}
        known |= {dash: None for dash in _DASHES if dash not in self._settled}
        most_faults = len(faults) + self._MAX_FAULTS
        for row, cell in enumerate(cells):
            typed = type(cell) is str
            if typed and cell in known:
                yield known[cell]
                continue
            try:
                value = self._value(cell) if typed or type(cell) is Number else None
            except _UnreadableError as error:
                code, fault, hint, *answers = error.args
                faults.append(
                    Problem(code, f"{quoted(cell)} in {self._column.name} {fault}", table.place_of(row), hint, answers)
                )
                if len(faults) >= most_faults:
                    return
                value = None
            else:
                if typed and len(known) < self._MAX_REMEMBERED:
                    known[cell] = value
            yield value

    def _value(self, cell: str) -> float | None:
        if self._settled and cell.casefold() in self._settled:
            value = self.replaced[cell] = self._settled[cell.casefold()]
        else:
            style = _Style(".") if type(cell) is Number else self._style
            if style.mark == "." and _PLAIN.fullmatch(cell):
                value = float(cell) if len(cell) <= _DIGITS else significant(float(cell))
            else:
                value = self._choose(self._reading(cell), style)
        if self._column.type == "integer" and value is not None and not (value.is_integer() and abs(value) < 1e15):
            raise _UnreadableError("not_an_integer", "is not a whole number of at most 15 digits.", "Correct it.")
        return value

    def _reading(self, cell: str) -> Reading:
        reading = self._survey.readings.get(cell) or parse(cell)
        if reading and (not reading.unit or _has_unit(reading, self._column)):
            return reading
        if reading and quantity(reading.unit):
            unit = unit_of(self._column)
            fault = f"is in {reading.unit}, but the spec " + (f"has it in {unit}." if unit else "declares no unit.")
            hint = f"Write it in {unit}." if unit else "Write the number alone, or declare `unit`."
            if unit and self._column.converts_to is None and factor(reading.unit, unit):
                means = f"the whole column is in {reading.unit}, and is converted"
                answer = log_answer(means, convert={self._column.name: reading.unit})
                raise _UnreadableError("unit_mismatch", fault, f"Otherwise write it in {unit}.", answer)
            raise _UnreadableError("unit_mismatch", fault, hint)
        empty = log_answer("there is no reading", no_reading=[str(cell)])
        if cell[0] in "<>≤≥~≈" and (bound := parse(cell.lstrip("<>≤≥~≈= "))):
            value = (
                bound.point
                if bound.comma is None or (bound.point is not None and self._style.mark != ",")
                else bound.comma
            )
            assert value is not None
            beyond = significant(value + (abs(value) or 1) * (1e-6 if cell[0] == ">" else -1e-6))
            values = [value, beyond] if cell[0] in "<>" and cell[1] != "=" else [value]
            answers = [log_answer(f"it is judged as {each:.15g}", read_as={str(cell): each}) for each in values]
            raise _UnreadableError("censored_reading", "is a bound, not a reading.", "", *answers, empty)
        if any(map(str.isdigit, cell)) or len(cell) > 40:
            raise _UnreadableError("not_a_number", "is not a number.", "Correct it.")
        raise _UnreadableError("not_a_number", "is not a number.", "Otherwise correct it.", empty)

    def _choose(self, reading: Reading, style: _Style) -> float | None:
        point, comma = reading.point, reading.comma
        if point == comma:
            return point
        chosen, other = (point, comma) if style.mark == "." else (comma, point)
        if point is not None and comma is not None:
            assert chosen is not None and other is not None
            if style.mark and (style.grouping or abs(chosen) < abs(other)):
                return chosen
            fault = f"is {point:.15g} if the decimal mark is a point, but {comma:.15g} if it is a comma."
            raise _UnreadableError("ambiguous_number", fault, "", *_MARK_ANSWERS)
        if chosen is None:
            mark = style.mark or ","
            source = f"{quoted(self._survey.shown[mark])} has" if mark in self._survey.shown else "the settings give"
            fault = f"does not fit the decimal {_MARK_NAMES[mark]} that {source}."
            raise _UnreadableError("mixed_decimal_marks", fault, "Use one decimal mark throughout the column.")
        return chosen
