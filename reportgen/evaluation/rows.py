"""The rows of a log, whatever its kind: how they are named, and the rule that none counts twice."""

import unicodedata
from collections.abc import Iterator, Sequence
from operator import eq

import numpy as np
from numpy.typing import NDArray

from reportgen.formats import count, listing
from reportgen.logs import Log
from reportgen.problems import Problem, Problems

Rows = NDArray[np.intp]
Flags = NDArray[np.bool_]

_REPEATED = {"trial": "duplicate_trial", "serial": "duplicate_serial", "cycle": "duplicate_cycle"}


def folded(text: str) -> str:
    """A word as it is compared: without regard to case, spacing or the width of its letters."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("−", "-").split())


def pointer_to(log: Log, row: int) -> str:
    """A row as a message names it: 'line 3', or 'rig1.csv:3' if the log has several files."""
    return line_of(log, row) if len(log.readings) > 1 else f"line {line_of(log, row)}"


def line_of(log: Log, row: int) -> str:
    """Where an auditor finds a row: its line, with the file's name if the log has several."""
    place = log.places[row]
    if len(log.readings) <= 1:
        return str(place.line or "")
    name = place.file.replace("\\", "/").rpartition("/")[2] + (f"#{place.sheet}" if place.sheet else "")
    return f"{name}:{place.line}" if place.line else name


def uncounted_failures(log: Log, rows: Sequence[int], what: str = "failure", total: int = 0) -> Iterator[Problem]:
    """`total` is their number, where a row may stand for several."""
    if rows:
        total = max(total, len(rows))
        lines = listing([line_of(log, row) for row in rows[:6]] + [""] * len(rows[6:]), most=6)
        verb, noun = "are" if total > 1 else "is", "lines" if rows[1:] else "line"
        message = f"{count(total, what)} came after the end of the test and {verb} not counted (log {noun} {lines})."
        yield Problem("uncounted_failure", message, log.places[rows[0]], "The verdict stands, but look into it.")


def repeats(cells: Sequence[str], rows: Sequence[int]) -> list[tuple[int, int]]:
    """Each of `rows` whose cell came before, with the row where it first did."""
    if len(set(map(str.casefold, map(cells.__getitem__, rows)))) == len(rows):
        return []
    firsts: dict[str, int] = {}
    pairs = ((row, firsts.setdefault(cells[row].casefold(), row)) for row in rows if cells[row])
    return [(row, first) for row, first in pairs if row != first]


def is_unbroken_run(cells: Sequence[str]) -> bool:
    """Whether each is the number after the one before, so that none repeats, goes back or is skipped."""
    if not (cells and cells[0].isdecimal() and len(cells[0]) < 10):
        return False
    return all(map(eq, cells, map(str, range(int(cells[0]), int(cells[0]) + len(cells)))))


def _all_differ(cells: Sequence[str]) -> bool:
    return min(cells) >= "1" and len(set(map(str.casefold, cells))) == len(cells)


def check_repeats(log: Log, column: str, rows: Sequence[int], problems: Problems, hint: str) -> None:
    """Refuse a serial or a running number that two of `rows` share, since one thing would count twice."""
    cells = log.text.get(column, ())
    if not cells or log.fact(column, is_unbroken_run) or log.fact(column, _all_differ):
        return
    if not log.first_release and cells and min(filter(None, cells), default="1") < "1":
        # A spreadsheet drops the leading zeros of a number that is typed again.
        cells = [cell.lstrip("0") or cell for cell in cells]
    for row, first in repeats(cells, rows) if cells else ():
        message = f"the {column} number '{log.text[column][row]}' is used twice; first on {pointer_to(log, first)}."
        problems.add(_REPEATED[column], message, log.places[row], hint)
