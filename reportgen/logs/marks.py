"""What a workbook shows about a cell besides its value: how it is computed, struck through or hidden."""

import re
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

WHOLE_ROW = -1

_REFERENCE = re.compile(r"(?<![\w!.$:])\$?([A-Z]{1,3})(\$?)(\d{1,7})(?::\$?([A-Z]{1,3})\$?(\d{1,7}))?(?![\w(!])")
_WIDEST_RANGE = 50


class Mark(Enum):
    STRUCK = auto()
    HIDDEN = auto()
    FILTERED = auto()
    IDLE = auto()
    """A formula of cells in its own row, all of which are empty."""
    INCOMPLETE = auto()
    """Arithmetic on cells in its own row, some of which are empty."""
    SUMMARY = auto()
    """A formula of a range of other rows."""


Marks = dict[int, dict[int, Mark]]
"""By line, and then by column or WHOLE_ROW."""
CellNotes = dict[int, dict[int, str]]
"""Colours or comments, by line and then by column."""


class Formula(NamedTuple):
    """What a formula draws on."""

    own_row: tuple[int, ...]
    other_rows: bool
    """Single cells of other rows or sheets, other than constants with a fixed address."""
    ranges: bool
    arithmetic: bool


@lru_cache(maxsize=1024)
def column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def read_formula(text: str, line: int) -> Formula:
    text = re.sub(r'"[^"]*"', "", text[:2000])
    own: list[int] = []
    other_rows, ranges = "!" in text, False
    for letters, fixed, first, last_letters, last in _REFERENCE.findall(text):
        if int(first) == int(last or first) == line:
            own += range(column_index(letters), column_index(last_letters or letters) + 1)[:_WIDEST_RANGE]
        elif last and last != first:
            ranges |= not int(first) <= line <= int(last)
            other_rows |= not fixed or int(last) == line
        else:
            other_rows |= not fixed
    return Formula(tuple(own), other_rows, ranges, not re.search(r"(?<!ROUND)(?<!ABS)(?<=[A-Z])\(", text))


def formula_marks(formulas: Mapping[int, Formula], cells: Sequence[str]) -> dict[int, Mark]:
    """The marks of one row's formulas. One that draws on an idle formula is idle too."""
    marks: dict[int, Mark] = {}
    for column in (*formulas, *formulas):
        formula = formulas[column]
        empty = [at >= len(cells) or not cells[at] or marks.get(at) is Mark.IDLE for at in formula.own_row]
        if formula.ranges and not empty:
            marks[column] = Mark.SUMMARY
        elif empty and all(empty) and not formula.other_rows:
            marks[column] = Mark.IDLE
        elif any(empty) and formula.arithmetic:
            marks[column] = Mark.INCOMPLETE
    return marks
