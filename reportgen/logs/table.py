"""What every format is turned into before its cells are understood."""

from array import array
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

from reportgen.logs import limits
from reportgen.logs.doubts import Aside, Notes
from reportgen.logs.log import Column, StandMark
from reportgen.logs.marks import CellNotes, Marks
from reportgen.logs.settings import LogSettings
from reportgen.problems import InputError, Place, Problem


class Number(str):
    """A cell that the file itself stores as a number: its decimal mark is a point, whatever the country."""

    __slots__ = ()


class Faulty(str):
    """A cell that cannot be trusted. It is an error only in a column that is asked for."""

    code: str
    fault: str
    hint: str

    @classmethod
    def of(cls, text: str, code: str, fault: str, hint: str) -> "Faulty":
        cell = cls(text)
        cell.code, cell.fault, cell.hint = code, fault, hint
        return cell


Row = tuple[int, list[str]]
"""A line number and the trimmed cells, of which at least one is filled."""


@dataclass(frozen=True)
class Request:
    """What is asked of a log."""

    columns: Sequence[Column]
    settings: LogSettings
    headings: Mapping[str, str]
    first_release: bool = False
    notes: Notes = field(default_factory=Notes)
    several: bool = False
    """Whether the log has several files."""

    def lacking(self, found: Collection[str]) -> list[Column]:
        """The required columns that are neither among those found nor made needless by one."""
        return [
            column
            for column in self.columns
            if column.required and column.name not in found and not any(name in found for name in column.unless)
        ]


@dataclass(frozen=True)
class Sheet:
    """Rows in which the headings have yet to be found. Each call of `rows` starts again from the top."""

    place: Place
    rows: Callable[[], Iterator[Row]]
    facts: tuple[tuple[str, str], ...]
    delimiter: str | None = None
    """None for a workbook, where a cell cannot slip into the wrong column."""
    hidden: bool = False
    joined: set[int] = field(default_factory=set)
    """Filled as the rows are read: the lines where quotation marks make one row of what looks like several."""
    marks: Marks = field(default_factory=dict)
    colours: CellNotes = field(default_factory=dict)
    comments: CellNotes = field(default_factory=dict)
    """These three are filled as the rows are read."""


@dataclass
class Table:
    """One file's rows, column by column, while they are being gathered."""

    place: Place
    """Where the headings are."""
    headings: list[str] = field(default_factory=list)
    units: dict[int, str] = field(default_factory=dict)
    """By column, where the file states them apart from the headings."""
    cells: list[list[str]] = field(default_factory=list)
    lines: "array[int]" = field(default_factory=lambda: array("L"))
    facts: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    delimiter: str | None = None
    keyed: bool = False
    """Each row names its own values (JSON, XML), so a file may lack a column that the others have."""
    settled: dict[tuple[str, str], list[int]] = field(default_factory=dict)
    """Each setting and what it did that could change a verdict, with the lines."""
    marks: dict[int, StandMark] = field(default_factory=dict)
    attempt_of: list[int] = field(default_factory=list)
    """The last rows may be a test stand's other attempts: for each, the row of its run."""
    prefix: str = ""
    """What settings write before its line numbers."""
    left_out: dict[int, str] = field(default_factory=dict)
    """The lines that do not count, each with the reason."""
    above: Sequence[Row] = ()
    """The rows above the headings."""
    misfits: dict[int, Problem] = field(default_factory=dict)
    """The lines that are refused, unless they turn out to be no rows of the log."""
    whole_rows: dict[int, list[str]] = field(default_factory=dict)
    """By line, the first few rows that have more cells than there are headings."""
    asides: list[Aside] = field(default_factory=list)
    has_two_row_headings: bool = False
    repeated_headings: list[int] = field(default_factory=list)
    sample: list[list[str]] = field(default_factory=list)
    """Its first rows, where it lacks a column and so is not read."""

    @property
    def rows(self) -> int:
        return len(self.lines) - len(self.attempt_of)

    def settle(self, name: str, effect: str, line: int | None) -> None:
        self.settled.setdefault((name, effect), []).append(line or 1)

    def settle_cells(self, name: str, effect: str, cells: Sequence[str], affected: Collection[str]) -> None:
        for line, cell in zip(self.lines, cells, strict=True):
            if cell in affected:
                self.settle(name, effect, line)

    def drop(self, rows: Collection[int]) -> None:
        if not rows:
            return
        if min(rows) + len(rows) == len(self.lines):
            del self.lines[min(rows) :]
            for cells in self.cells:
                del cells[min(rows) :]
            return
        kept = [True] * len(self.lines)
        for row in rows:
            kept[row] = False
        self.lines = array("L", compress(self.lines, kept))
        self.cells = [list(compress(cells, kept)) for cells in self.cells]

    def row(self, row: int) -> list[str]:
        return [cells[row] for cells in self.cells]

    def add_column(self, heading: str, cells: list[str]) -> None:
        self.headings.append(heading)
        self.cells.append(cells)

    def name_of(self, index: int) -> str:
        """A column as `columns` and `ignore` name it."""
        heading = self.headings[index]
        return str(heading) if heading and self.headings.count(heading) == 1 else f"column {index + 1}"

    def place_of(self, row: int) -> Place:
        return Place(self.place.file, self.lines[row], self.place.sheet)


class KeyedRows:
    """Builds a table from rows that name their own values."""

    def __init__(self, file: str, facts: Sequence[tuple[str, str]]) -> None:
        self.table = Table(Place(file), facts=list(facts), keyed=True)
        self._columns: dict[str, list[str]] = {}

    def add(self, line: int, values: Mapping[str, str]) -> None:
        table = self.table
        if values.keys() != self._columns.keys():
            for key in values:
                if key not in self._columns:
                    limits.check_size(len(table.lines), len(self._columns) + 1, Place(table.place.file, line))
                    self._columns[key] = [""] * len(table.lines)
                    table.headings.append(key)
                    table.cells.append(self._columns[key])
        for key, cells in self._columns.items():
            cells.append(values.get(key, ""))
        table.lines.append(line)
        if len(table.lines) % 1000 == 0:
            limits.check_size(len(table.lines), len(self._columns), table.place)


def cell_of(value: Any) -> str:
    """A JSON value as a cell. A list, such as a waveform, is only named."""
    if isinstance(value, str):
        return value if type(value) is Number else value.strip()
    if isinstance(value, bool):
        return "true" if value else "false"
    return f"({len(value):,} values)" if value else ""


def flat(values: Mapping[str, Any], place: Place, depth: int = 0) -> dict[str, str]:
    """A JSON object as cells, with {"a": {"b": 1}} under the heading a.b."""
    if depth > limits.MAX_NESTING:
        raise limits.too_deep(place)
    cells = {name: cell_of(value) for name, value in values.items() if type(value) is not dict}
    if len(cells) < len(values):
        for name in [name for name in values if name not in cells]:
            for inner, cell in flat(values[name], place, depth + 1).items():
                if cells.setdefault(heading := f"{name[:300]}.{inner}", cell) != cell:
                    raise InputError(
                        Problem("duplicate_column", f"{quoted(heading)} is given twice.", place, "Keep one.")
                    )
            limits.check_size(1, len(cells), place)
    return cells


def some(texts: Iterable[str], most: int = 12) -> str:
    listed = list(texts)
    return ", ".join(listed[:most]) + (", …" if len(listed) > most else "")


def quoted(text: str, most: int = 60) -> str:
    """A user's text as a message shows it: on one line, and not too long."""
    shown = text[:most].replace("\n", " ")
    return f"'{shown}…'" if len(text) > most else f"'{shown}'"
