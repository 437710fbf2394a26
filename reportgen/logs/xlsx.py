"""Excel's xlsx.

The sheets are parsed here because no library tells, in one pass and in bounded memory, an empty cell from an error, a
merged cell or a formula whose value was never saved.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from zipfile import ZipFile

from reportgen.logs import limits
from reportgen.logs.cells import SUM_OF_COLUMN, UNSAVED, Merge, error_cell, mark_merged, number_cell
from reportgen.logs.marks import WHOLE_ROW, CellNotes, Formula, Mark, Marks, column_index, formula_marks, read_formula
from reportgen.logs.table import Faulty, Row, Sheet
from reportgen.logs.xlsx_notes import coloured_styles, comments_of
from reportgen.logs.xlsx_parts import Elements, Package, number_formats, relations_of
from reportgen.logs.xml import Handler
from reportgen.problems import Place

_WIDEST_COLOURED = 64
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})[\"']")
_COLUMN_SUM = re.compile(r"(?:SUM\(|AVERAGE\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)")


@dataclass(frozen=True)
class _Book:
    archive: Package
    strings: list[str]
    formats: list[str]
    struck: set[str]
    colours: dict[str, str]
    first_release: bool
    from_1904: bool
    uncalculated: bool
    """A program that cannot calculate saves 0 for every formula, and asks Excel to calculate on opening."""


def xlsx_sheets(zipped: ZipFile, file: str, first_release: bool) -> list[Sheet]:
    archive, place = Package(zipped), Place(file)
    main = next(path for kind, path in relations_of(archive, "", place).values() if kind == "officeDocument")
    relations = relations_of(archive, main, place)
    parts = dict(relations.values())
    workbook = Elements.of(archive, main, place)
    strings = _Strings(place)
    if "sharedStrings" in parts:
        strings.read(archive.open(parts["sharedStrings"]))
    styles = Elements.of(archive, parts["styles"], place) if "styles" in parts else Elements(place)
    book = _Book(
        archive,
        strings.strings,
        number_formats(styles),
        styles.struck_styles(),
        coloured_styles(styles),
        first_release,
        from_1904=any(found.get("date1904") in ("1", "true") for found in workbook.named("workbookPr")),
        uncalculated=any(found.get("fullCalcOnLoad") in ("1", "true") for found in workbook.named("calcPr")),
    )
    sheets = []
    for entry in workbook.named("sheet"):
        kind, path = relations[next(value for name, value in entry.items() if name.endswith(":id"))]
        if kind == "worksheet":
            where = Place(file, sheet=entry["name"])
            hidden = entry.get("state", "visible") != "visible"
            marks: Marks = {}
            colours: CellNotes = {}
            rows = partial(_rows, book, path, where, marks, colours)
            comments = {} if first_release else comments_of(archive, path, where)
            facts = (("Format", "xlsx workbook"),)
            sheets.append(Sheet(where, rows, facts, None, hidden, marks=marks, colours=colours, comments=comments))
    return sheets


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


class _Cells(_Text):
    def __init__(self, book: _Book, place: Place, marks: Marks, colours: CellNotes) -> None:
        super().__init__(place)
        self.rows: list[Row] = []
        self._book = book
        self._line = 0
        self._column = -1
        self._cells: list[str] = []
        self._cell: dict[str, str] = {}
        self._formula: str | None = None
        self._inline = False
        self._marks, self._colours = marks, colours
        self._formulas: dict[int, Formula] = {}
        self._shared: dict[str, Formula] = {}
        self._shared_as: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._cell, self._formula, self._inline = attributes, None, False
            reference = attributes.get("r")
            column = column_index(reference.rstrip("0123456789")) if reference else self._column + 1
            if column <= self._column:
                raise ValueError("cells out of order")
            self._column = column
        elif tag in ("v", "t"):
            self.listening = tag == "t" or not self._inline
        elif tag == "f":
            self.listening, self._shared_as = True, attributes.get("si")
        elif tag == "is" and not self._book.first_release:
            # Some programs store a cell both as a value and as an inline string.
            self.pieces.clear()
            self._inline = True
        elif tag == "row":
            line = int(attributes.get("r", self._line + 1))
            if line <= self._line:
                raise ValueError("rows out of order")
            self._line, self._column, self._cells = line, -1, []
            self.pieces.clear()
            limits.check_size(line, 1, self.place)
            if attributes.get("hidden") in ("1", "true"):
                self._marks.setdefault(line, {})[WHOLE_ROW] = Mark.HIDDEN
        elif tag == "filterColumn":
            for marks in self._marks.values():
                if WHOLE_ROW in marks:
                    marks[WHOLE_ROW] = Mark.FILTERED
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
                if self._book.struck and self._cell.get("s") in self._book.struck:
                    self._marks.setdefault(self._line, {})[self._column] = Mark.STRUCK
            if self._book.colours and (colour := self._book.colours.get(self._cell.get("s", "0"))):
                self._note_colour(colour)
        elif tag == "f":
            self._formula = self.take()
            self._note_formula(self._formula)
        elif tag == "row":
            if self._cells:
                self.rows.append((self._line, self._cells))
            if self._formulas and (found := formula_marks(self._formulas, self._cells)):
                self._marks[self._line] = found | self._marks.get(self._line, {})
            self._formulas.clear()
        elif tag == "rPh":
            self.phonetic = False

    def _note_colour(self, colour: str) -> None:
        """An empty cell shows only its fill."""
        shown = self._column < len(self._cells) or " fill " in colour
        if shown and self._column < _WIDEST_COLOURED:
            self._colours.setdefault(self._line, {})[self._column] = colour

    def _note_formula(self, text: str) -> None:
        """A formula that was filled down is stored with its first cell alone."""
        formula = read_formula(text, self._line) if text else self._shared.get(self._shared_as or "")
        if formula:
            self._formulas[self._column] = formula
            if self._shared_as:
                self._shared[self._shared_as] = formula

    def _value(self) -> str:
        book, kind, text = self._book, self._cell.get("t", "n"), self.take()
        if self._formula is not None:
            if (not text and kind != "str") or (book.uncalculated and text in ("", "0")):
                return UNSAVED
            if (total := _COLUMN_SUM.fullmatch(self._formula)) and column_index(total[1]) == self._column:
                return Faulty.of(text, *SUM_OF_COLUMN)
        if kind == "e":
            return error_cell(text)
        if not text or self._inline:
            return text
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
                        yield Merge(int(first), int(last), column_index(letters.decode()))
            tail = block[-60:]


def _rows(book: _Book, path: str, place: Place, marks: Marks, colours: CellNotes) -> Iterator[Row]:
    def stored() -> Iterator[Row]:
        cells = _Cells(book, place, marks, colours)
        with book.archive.open(path) as file:
            for _ in cells.feed(file):
                yield from cells.rows
                cells.rows.clear()

    return mark_merged(stored(), _merges(book, path, place))
