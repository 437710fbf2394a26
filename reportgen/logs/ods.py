"""OpenDocument spreadsheets, parsed here so that repeated rows and cells are counted before they are expanded."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from zipfile import ZipFile

from reportgen.logs import limits
from reportgen.logs.cell_notes import LONGEST_COMMENT, colour_of
from reportgen.logs.cells import SUM_OF_COLUMN, UNSAVED, Merge, date_text, error_cell, mark_merged, number_cell
from reportgen.logs.marks import WHOLE_ROW, CellNotes, Formula, Mark, Marks, formula_marks, read_formula
from reportgen.logs.table import Faulty, Number, Row, Sheet
from reportgen.logs.units import quantity
from reportgen.logs.xml import Handler
from reportgen.problems import Place

_WIDEST_COLOURED = 64
_COLUMN_SUM = re.compile(r"\w*:?=(?:SUM|AVERAGE)\(\[\.\$?([A-Z]+)\$?(\d+):\.\$?\1\$?(\d+)\]\)")


def ods_sheets(archive: ZipFile, file: str) -> list[Sheet]:
    content = _Content(Place(file))
    content.read(archive.open("content.xml"))
    return [
        Sheet(
            Place(file, sheet=name),
            partial(_rows, rows, merges),
            (("Format", "ods workbook"),),
            None,
            hidden,
            marks=marks,
            colours=colours,
            comments=comments,
        )
        for name, hidden, rows, merges, marks, colours, comments in content.sheets
    ]


def _rows(rows: list[Row], merges: list[Merge]) -> Iterator[Row]:
    return mark_merged(((line, list(cells)) for line, cells in rows), merges)


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


class _Content(Handler):
    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.sheets: list[tuple[str, bool, list[Row], list[Merge], Marks, CellNotes, CellNotes]] = []
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._struck_styles: set[str] = set()
        self._coloured_styles: dict[str, str] = {}
        self._column_styles: list[str] = []
        self._row_style = ""
        self._colours: dict[int, str] = {}
        self._comments: dict[int, str] = {}
        self._in_comment = self._in_remark = False
        self._formulas: dict[int, Formula] = {}
        self._marks: dict[int, Mark] = {}
        self._line = self._repeats = self._column = self._size = 0
        self._cells: list[str] = []
        self._cell: dict[str, str] | None = None
        self._paragraphs: list[list[str]] = []
        self._listening = False
        self._asides = 0
        """How deep inside comments and drawings, whose text is not the cell's."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("text-properties", "table-cell-properties", "table-column"):
            self._note_style(tag, attributes)
        if self._asides or tag in ("annotation", "frame", "custom-shape", "shapes"):
            self._in_comment = (self._in_comment and bool(self._asides)) or tag == "annotation"
            self._in_remark |= self._in_comment and tag == "p"
            self._asides += 1
        elif tag in ("table-cell", "covered-table-cell"):
            self._cell, self._paragraphs = attributes, []
        elif tag == "p" and self._cell is not None:
            self._paragraphs.append([])
            self._listening = True
        elif tag in ("s", "tab", "line-break"):
            self.text({"s": " " * min(_count(attributes, "text:c"), 100), "tab": "\t", "line-break": "\n"}[tag])
        elif tag == "table-row":
            self._cells, self._column, self._repeats = [], 0, _count(attributes, "table:number-rows-repeated")
            self._colours, self._comments = {}, {}
            self._row_style = attributes.get("table:default-cell-style-name", "")
            unseen = {"collapse": Mark.HIDDEN, "filter": Mark.FILTERED}.get(attributes.get("table:visibility", ""))
            self._formulas, self._marks = {}, {WHOLE_ROW: unseen} if unseen else {}
        elif tag == "text-properties" and attributes.get("style:text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self.sheets.append((attributes.get("table:name", ""), hidden, [], [], {}, {}, {}))
            self._column_styles = []
            self._line = 1
        elif tag == "style":
            self._style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def _note_style(self, tag: str, attributes: dict[str, str]) -> None:
        is_fill = tag == "table-cell-properties"
        if tag == "table-column":
            repeats = min(_count(attributes, "table:number-columns-repeated"), _WIDEST_COLOURED)
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * repeats
            del self._column_styles[_WIDEST_COLOURED:]
        elif rgb := re.fullmatch("#([0-9a-fA-F]{6})", attributes.get(f"fo:{'background-' * is_fill}color", "")):
            colours = self._coloured_styles
            colours[self._style] = colours.get(self._style, "") + colour_of(bytes.fromhex(rgb[1]), is_fill)

    def _note_colour(self, cell: dict[str, str], repeats: int, filled: bool) -> None:
        """A cell without a style has that of its row, or else of its column. An empty one shows only its fill."""
        for at in range(self._column, min(self._column + repeats, _WIDEST_COLOURED)):
            style = cell.get("table:style-name") or self._row_style or "".join(self._column_styles[at : at + 1])
            if (colour := self._coloured_styles.get(style)) and (filled or " fill " in colour):
                self._colours[at] = colour

    def text(self, data: str) -> None:
        if self._in_remark:
            self._comments[self._column] = f"{self._comments.get(self._column, '')} {data}".strip()[:LONGEST_COMMENT]
        elif self._listening and not self._asides:
            self._paragraphs[-1].append(data)

    def end(self, tag: str) -> None:
        if self._asides:
            self._asides -= 1
            self._in_remark &= tag != "p"
        elif tag == "p":
            self._listening = False
        elif tag in ("table-cell", "covered-table-cell") and self._cell is not None:
            repeats = _count(self._cell, "table:number-columns-repeated")
            if cell := self._value(self._cell):
                limits.check_size(1, self._column + repeats, Place(self.place.file, self._line, self.sheets[-1][0]))
                self._cells += [""] * (self._column - len(self._cells)) + [cell] * repeats
                if self._cell.get("table:style-name") in self._struck_styles:
                    self._marks |= dict.fromkeys(range(self._column, self._column + repeats), Mark.STRUCK)
                if formula := self._cell.get("table:formula"):
                    as_in_excel = re.sub(r"\[\.|(?<=:)\.|\]", "", re.sub(r"\[[^.\]]+\.[^\]]*\]", "!", formula[:2000]))
                    self._formulas[self._column] = read_formula(as_in_excel, self._line)
                if (span := _count(self._cell, "table:number-rows-spanned")) > 1:
                    self.sheets[-1][3].append(Merge(self._line, self._line + span - 1, self._column))
            if self._coloured_styles:
                self._note_colour(self._cell, repeats, bool(cell))
            self._column += repeats
            self._cell, self._listening = None, False
        elif tag == "table-row":
            if self._cells:
                self._size += self._repeats * len(self._cells)
                limits.check_size(self._line + self._repeats - 1, 1, self.place)
                if self._size > limits.MAX_CELLS:
                    raise limits.too_large(f"the workbook has over {limits.MAX_CELLS:,} cells", self.place)
                self.sheets[-1][2].extend((self._line + offset, self._cells) for offset in range(self._repeats))
                if marks := formula_marks(self._formulas, self._cells) | self._marks:
                    self.sheets[-1][4].update(dict.fromkeys(range(self._line, self._line + self._repeats), marks))
                for notes, own in zip(self.sheets[-1][5:], (self._colours, self._comments), strict=True):
                    notes.update(dict.fromkeys(range(self._line, self._line + self._repeats) if own else (), own))
            self._line += self._repeats

    def _value(self, cell: dict[str, str]) -> str:
        shown = "\n".join(map("".join, self._paragraphs)).strip()
        kind, formula = cell.get("office:value-type"), cell.get("table:formula")
        if cell.get("calcext:value-type") == "error" or (formula and re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", shown)):
            return error_cell(shown)
        if formula and kind is None and not self._paragraphs:
            return UNSAVED
        if formula and (total := _COLUMN_SUM.fullmatch(formula)) and int(total[2]) < int(total[3]) < self._line:
            return (
                Faulty.of(shown or "=…", *SUM_OF_COLUMN) if self._is_own_column(total[1]) else self._stored(cell, shown)
            )
        return self._stored(cell, shown)

    def _is_own_column(self, letters: str) -> bool:
        return len(letters) == 1 and ord(letters) - ord("A") == self._column

    @staticmethod
    def _stored(cell: dict[str, str], shown: str) -> str:
        kind = cell.get("office:value-type")
        if kind == "percentage":
            return number_cell(float(cell["office:value"]), "0%")
        if kind in ("float", "currency"):
            number = number_cell(float(cell["office:value"]))
            digits, _, unit = shown[:100].partition(" ")
            if not isinstance(number, Number):
                return number
            if re.fullmatch(r"[0-9]+(\.[0-9]+)?", digits) and float(digits) == float(number):
                number = digits
            return Number(f"{number} {unit}" if quantity(unit) else number)
        if kind == "date":
            return date_text(datetime.fromisoformat(cell["office:date-value"]))
        if kind == "boolean":
            return cell["office:boolean-value"].upper()
        return shown or cell.get("office:string-value", cell.get("office:time-value", "")).strip()
