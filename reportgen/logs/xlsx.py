"""Excel's xlsx.

The sheets are parsed here because no library tells, in one pass and in bounded memory, an empty cell from an error, a
merged cell or a formula whose value was never saved.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from zipfile import ZipFile

from reportgen.logs import limits
from reportgen.logs.cells import SUM_OF_COLUMN, UNSAVED, Merge, error_cell, mark_merged, number_cell
from reportgen.logs.table import Faulty, Row, Sheet
from reportgen.logs.xml import Handler
from reportgen.problems import Place

_BUILT_IN_FORMATS = {
    **{"1": "0", "2": "0.00", "9": "0%", "10": "0%"},
    **{str(number): "yyyy-mm-dd" for number in (14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, *range(50, 59))},
    **{str(number): "h:mm:ss" for number in (18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47)},
}
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})[\"']")
_COLUMN_SUM = re.compile(r"(?:SUM\(|AVERAGE\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)")
_MAX_ENTRIES = 200_000


@dataclass(frozen=True)
class _Book:
    archive: ZipFile
    strings: list[str]
    formats: list[str]
    from_1904: bool
    uncalculated: bool
    """A program that cannot calculate saves 0 for every formula, and asks Excel to calculate on opening."""


def xlsx_sheets(archive: ZipFile, file: str) -> list[Sheet]:
    place = Place(file)
    main = next(path for kind, path in _relations(archive, "", place).values() if kind == "officeDocument")
    relations = _relations(archive, main, place)
    parts = dict(relations.values())
    workbook = _Elements.of(archive, main, place)
    strings = _Strings(place)
    if "sharedStrings" in parts:
        strings.read(archive.open(parts["sharedStrings"]))
    book = _Book(
        archive,
        strings.strings,
        _formats(_Elements.of(archive, parts["styles"], place)) if "styles" in parts else [],
        from_1904=any(found.get("date1904") in ("1", "true") for found in workbook.named("workbookPr")),
        uncalculated=any(found.get("fullCalcOnLoad") in ("1", "true") for found in workbook.named("calcPr")),
    )
    sheets = []
    for entry in workbook.named("sheet"):
        kind, path = relations[next(value for name, value in entry.items() if name.endswith(":id"))]
        if kind == "worksheet":
            where = Place(file, sheet=entry["name"])
            hidden = entry.get("state", "visible") != "visible"
            sheets.append(Sheet(where, partial(_rows, book, path, where), (("Format", "xlsx workbook"),), None, hidden))
    return sheets


def _relations(archive: ZipFile, part: str, place: Place) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to."""
    folder, name = posixpath.split(part)
    listing = _Elements.of(archive, posixpath.join(folder, "_rels", f"{name}.rels"), place)
    return {
        entry["Id"]: (
            entry["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, entry["Target"])).lstrip("/"),
        )
        for entry in listing.named("Relationship")
    }


def _formats(styles: "_Elements") -> list[str]:
    codes = _BUILT_IN_FORMATS | {entry["numFmtId"]: entry["formatCode"] for entry in styles.named("numFmt", "numFmts")}
    return [codes.get(entry.get("numFmtId", ""), "") for entry in styles.named("xf", "cellXfs")]


class _Elements(Handler):
    """The attributes of the few elements that matter in a small part."""

    _WANTED = frozenset({"Relationship", "sheet", "workbookPr", "calcPr", "numFmt", "xf"})

    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self._found: list[tuple[str, str, dict[str, str]]] = []
        self._open = [""]

    @classmethod
    def of(cls, archive: ZipFile, path: str, place: Place) -> "_Elements":
        elements = cls(place)
        elements.read(archive.open(path))
        return elements

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in self._WANTED:
            self._found.append((tag, self._open[-1], attributes))
            if len(self._found) > _MAX_ENTRIES:
                raise limits.too_large(f"the workbook has over {_MAX_ENTRIES:,} styles or sheets", self.place)
        self._open.append(tag)

    def end(self, tag: str) -> None:
        self._open.pop()

    def named(self, tag: str, parent: str | None = None) -> list[dict[str, str]]:
        return [attributes for name, above, attributes in self._found if name == tag and parent in (None, above)]


class _Text(Handler):
    """Gathers the pieces of a string, without the phonetic guides that Japanese Excel adds to it."""

    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.pieces: list[str] = []
        self.listening = self.phonetic = False

    def text(self, data: str) -> None:
        if self.listening and not self.phonetic:
            self.pieces.append(data)

    def take(self) -> str:
        text = "".join(self.pieces)
        self.pieces.clear()
        if len(text) > limits.MAX_LINE_CHARACTERS:
            raise limits.too_large(f"a cell has over {limits.MAX_LINE_CHARACTERS:,} characters", self.place)
        if "_x" in text:
            text = re.sub("_x(?![dD][89a-fA-F])([0-9A-Fa-f]{4})_", lambda escape: chr(int(escape[1], 16)), text)
        return text.replace("\r\n", "\n").strip()


class _Strings(_Text):
    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.strings: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.listening = tag == "t"
        self.phonetic |= tag == "rPh"

    def end(self, tag: str) -> None:
        self.listening = False
        if tag == "si":
            self.strings.append(self.take())
        elif tag == "rPh":
            self.phonetic = False


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


class _Cells(_Text):
    def __init__(self, book: _Book, place: Place) -> None:
        super().__init__(place)
        self.rows: list[Row] = []
        self._book = book
        self._line = 0
        self._column = -1
        self._cells: list[str] = []
        self._cell: dict[str, str] = {}
        self._formula: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._cell, self._formula = attributes, None
            reference = attributes.get("r")
            column = _column_index(reference.rstrip("0123456789")) if reference else self._column + 1
            if column <= self._column:
                raise ValueError("cells out of order")
            self._column = column
        elif tag in ("v", "t", "f"):
            self.listening = True
        elif tag == "row":
            line = int(attributes.get("r", self._line + 1))
            if line <= self._line:
                raise ValueError("rows out of order")
            self._line, self._column, self._cells = line, -1, []
            self.pieces.clear()
            limits.check_size(line, 1, self.place)
        elif tag == "rPh":
            self.phonetic = True

    def end(self, tag: str) -> None:
        self.listening = False
        if tag == "c":
            if (self.pieces or self._formula is not None) and (cell := self._value()):
                if self._column != len(self._cells) or self._column >= limits.MAX_COLUMNS:
                    limits.check_size(1, self._column + 1, Place(self.place.file, self._line, self.place.sheet))
                    self._cells += [""] * (self._column - len(self._cells))
                self._cells.append(cell)
        elif tag == "f":
            self._formula = self.take()
        elif tag == "row" and self._cells:
            self.rows.append((self._line, self._cells))
        elif tag == "rPh":
            self.phonetic = False

    def _value(self) -> str:
        book, kind, text = self._book, self._cell.get("t", "n"), self.take()
        if self._formula is not None:
            if (not text and kind != "str") or (book.uncalculated and text in ("", "0")):
                return UNSAVED
            if (total := _COLUMN_SUM.fullmatch(self._formula)) and _column_index(total[1]) == self._column:
                return Faulty.of(text, *SUM_OF_COLUMN)
        if kind == "e":
            return error_cell(text)
        if not text:
            return ""
        if kind == "n":
            style = int(self._cell.get("s", 0))
            return number_cell(float(text), book.formats[style] if style < len(book.formats) else "", book.from_1904)
        if kind == "s":
            return book.strings[int(text)]
        return ("FALSE" if text in ("0", "false") else "TRUE") if kind == "b" else text


def _merges(book: _Book, path: str, place: Place) -> Iterator[Merge]:
    """They are listed after the rows, so a quick look through the bytes comes first. It also finds too many rows."""
    with book.archive.open(path) as file:
        tail, rows = b"", 0
        while block := file.read(limits.MEGABYTE):
            rows += block.count(b"</row>")
            limits.check_size(rows, 1, place)
            if b"mergeCell" in (block := tail + block):
                for letters, first, last in set(_MERGE.findall(block)):
                    if int(last) > int(first):
                        yield Merge(int(first), int(last), _column_index(letters.decode()))
            tail = block[-60:]


def _rows(book: _Book, path: str, place: Place) -> Iterator[Row]:
    def stored() -> Iterator[Row]:
        cells = _Cells(book, place)
        with book.archive.open(path) as file:
            for _ in cells.feed(file):
                yield from cells.rows
                cells.rows.clear()

    return mark_merged(stored(), _merges(book, path, place))
