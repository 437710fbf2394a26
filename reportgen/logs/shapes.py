"""What the rows of a table usually look like, so that one which is unlike them can be told."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, count, pairwise
from operator import not_

from reportgen.logs.headings import NUMERIC
from reportgen.logs.log import Column
from reportgen.logs.numbers import parse
from reportgen.logs.settings import LogSettings
from reportgen.logs.table import Table
from reportgen.logs.units import quantity

DATE = re.compile(
    r"(\w{2,9}\.?,? )?(\d{1,4}([-/.])\d\d?\3\d{1,4}|\d\d?\.?[- ][^\W\d]{3,9}\.?([- ]\d{2,4})?"
    r"|[^\W\d]{3,9}\.? \d\d?, \d{4})"
    r"([ T,]+\d\d?:\d\d.{0,16})?"
)
DURATION = re.compile(r"(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")

_SAMPLE = 1000
_DIGITS = re.compile(r"\d+")
_LETTERS = re.compile(r"[^\W\d_]+")
_PHRASE = re.compile(r"[^\W\d_]{3,}.*[ :=]|[ :=].*[^\W\d_]{3,}|^[^\W\d_]+ ?[:=]")
_PLACEHOLDER = re.compile(r"[-–—?/.\s]*|n/?a", re.I)
_TALLIES = ("inspected", "passed", "defective")
_NEVER_EVIDENCE = ("trial", "serial", "lot", "date", "operator", "note", "void", "position", "mode", "lot_size")


def has_digit(cell: str) -> bool:
    return _DIGITS.search(cell) is not None


def skeleton(cell: str) -> str:
    """A101 and A7 are both A0."""
    return _DIGITS.sub("0", cell[:100])


def outline(cell: str) -> str:
    """A101 and BX7 are both a0."""
    return _LETTERS.sub("a", skeleton(cell)).rstrip(".")


def is_blank(cell: str) -> bool:
    return not cell or _PLACEHOLDER.fullmatch(cell) is not None


def value_of(cell: str) -> float | None:
    """Roughly, whatever the decimal mark: good for telling what a cell is, not for judging it."""
    reading = parse(cell.lstrip("<>≤≥~≈= ").rstrip("+ "))
    if reading is None or (reading.unit and not quantity(reading.unit)):
        return None
    return min((value for value in reading[:2] if isinstance(value, float)), key=abs)


def could_be(column: Column, cell: str) -> bool:
    """Whether the cell is of the column's type, or one of its words."""
    if column.type not in NUMERIC:
        return cell.casefold() in map(str.casefold, column.choices)
    dated = column.type == "moment" and DATE.fullmatch(cell)
    return bool(dated or DURATION.fullmatch(cell)) or value_of(cell) is not None


def counts_up(cells: Sequence[str]) -> bool:
    numbers = [int(cell.rstrip(".")) for cell in cells if cell.rstrip(".").isdecimal() and len(cell) < 16]
    steps = sum(after - before == 1 for before, after in pairwise(numbers))
    return steps > 0 and steps >= 0.6 * (len(numbers) - 1) and len(numbers) >= 0.4 * len(cells)


class Profile:
    """Which columns hold the evidence, and which tell one row from another."""

    def __init__(self, table: Table, asked: Mapping[int, Column], settings: LogSettings) -> None:
        self.table, self.asked = table, asked
        self.evidence = {
            at: column
            for at, column in asked.items()
            if column.required or (column.name not in _NEVER_EVIDENCE and (column.choices or column.type in NUMERIC))
        } or {at: column for at, column in asked.items() if column.name in _TALLIES}
        rows = len(table.lines)
        ends = {*range(min(rows, _SAMPLE // 4)), *range(max(rows - _SAMPLE // 4, 0), rows)}
        sample = sorted({*ends, *range(0, rows, rows // (_SAMPLE // 2) + 1)}) if rows >= _SAMPLE else range(rows)
        self._words = {at: Counter(table.cells[at][row].casefold() for row in sample) for at in self.evidence}
        self._settled = {word.casefold() for word in (*settings.read_as, *settings.no_reading)}
        self._settled |= {word.casefold() for words in settings.words.values() for word in words}
        self.data = [row for row in sample if self.readings(row)]
        """A sample of the rows that hold evidence."""
        self.usual: dict[int, set[str]] = {}
        """The skeletons of each column that mostly holds figures or codes."""
        self.numbering: list[int] = []
        self.serials: list[int] = []
        self.dates: list[int] = []
        for at in range(len(table.cells)):
            if at not in self.evidence:
                self._survey(at, [table.cells[at][row] for row in self.data])
        self.identity = [*self.numbering, *self.serials, *self.dates]

    def usual_outline(self, at: int) -> str | None:
        """The form that nearly every cell of a column has, if there is one."""
        outlines = Counter(outline(cell) for row in self.data if (cell := self.table.cells[at][row]))
        commonest, times = max(outlines.items(), key=lambda both: both[1], default=("", 0))
        return commonest if times >= max(4, 0.75 * outlines.total()) and "0" in commonest else None

    def _survey(self, at: int, cells: Sequence[str]) -> None:
        name = self.asked[at].name if at in self.asked else ""
        coded = list(filter(has_digit, cells))
        if name in ("note", "void", "operator") or len(coded) < max(2, 0.4 * len(cells) * (name != "trial")):
            return
        shapes = Counter(map(skeleton, coded))
        self.usual[at] = {shape for shape, times in shapes.items() if times > 1}
        (commonest, times), distinct = shapes.most_common(1)[0], len(set(coded)) >= 0.9 * len(coded)
        is_code = times >= 0.6 * len(coded) and value_of(commonest) is None and not DURATION.fullmatch(coded[0])
        if name in ("trial", "cycle") or (not name and self._is_numbering(at, cells)):
            self.numbering.append(at)
        elif name == "date" or (not name and sum(map(bool, map(DATE.fullmatch, coded))) >= 0.8 * len(coded)):
            self.dates.append(at)
        elif name == "serial" or (
            not name and distinct and ((at == 0 and commonest == "0") or (is_code and commonest.count(" ") < 2))
        ):
            self.serials.append(at)

    def _is_numbering(self, at: int, cells: Sequence[str]) -> bool:
        return counts_up(cells if len(self.table.lines) < _SAMPLE else self.table.cells[at][:_SAMPLE])

    def holds(self, at: int, cell: str) -> bool:
        """Whether a cell of the evidence could be a reading or an outcome."""
        column = self.evidence[at]
        if not cell or cell.endswith(":"):
            return False
        if could_be(column, cell) or cell.casefold() in self._settled or cell.casefold() in column.no_reading:
            return True
        if column.type == "moment" or (column.name in _TALLIES and len(cell) > 3 and not DATE.fullmatch(cell)):
            return has_digit(cell) and cell[0].isdigit()
        return column.type not in NUMERIC and (len(cell) <= 3 or self._words[at][cell.casefold()] > 2)

    def readings(self, row: int) -> list[int]:
        """The columns in which the row holds evidence."""
        return [at for at in self.evidence if self.holds(at, self.table.cells[at][row])]

    def is_commonest(self, at: int, cell: str) -> bool:
        return self._words[at][cell.casefold()] >= max(times for word, times in self._words[at].items() if word)

    def fits(self, at: int, cell: str) -> bool:
        """Whether a cell is like the others of a column of figures or codes."""
        shape = skeleton(cell)
        if shape in self.usual[at] or (at in self.dates and DATE.fullmatch(cell)):
            return True
        if DATE.fullmatch(cell) or (
            at in self.numbering and (reading := parse(cell)) and " " in cell and quantity(reading.unit or "")
        ):
            return False
        begins_alike = any(len(usual) > 1 and shape.startswith(usual) for usual in self.usual[at])
        return has_digit(cell) and (begins_alike or not self.usual[at] or not _PHRASE.search(cell[:100]))

    def odd_rows(self) -> list[int]:
        """Every row that may be unlike the others. In a long log, a quick look at a few columns finds them."""
        table, odd = self.table, set[int]()
        if len(table.lines) < _SAMPLE:
            return list(range(len(table.lines)))
        for at in {0, *self.identity[:1]}:
            odd.update(self._unusual(at))
        for at in self.identity:
            if "" in table.cells[at] and self.is_always_filled(at):
                odd.update(compress(count(), map(not_, table.cells[at])))
        return sorted(odd)

    def _unusual(self, at: int) -> Iterator[int]:
        cells = self.table.cells[at]
        if "".join(cells).isdecimal() and "" not in cells:
            return iter(())
        shapes = Counter(skeleton(cells[row]) for row in self.data).most_common(20)
        usual = [re.escape(shape).replace("0", r"\d+") for shape, times in shapes if times > 2]
        pattern = re.compile("|".join([*usual, r"\S*\d\S*"]))
        return compress(count(), map(not_, map(pattern.fullmatch, cells)))

    def is_always_filled(self, at: int) -> bool:
        """But for a few rows, or for a run of them at either end."""
        filled = "".join("x" if self.table.cells[at][row] else " " for row in self.data)
        return filled.count("x") >= 3 and (filled.count("x") >= 0.8 * len(filled) or " " not in filled.strip())
