"""The binary workbooks of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from reportgen.logs import limits
from reportgen.logs.cell_notes import LONGEST_COMMENT, colour_of
from reportgen.logs.cells import Merge, error_cell, mark_merged, number_cell
from reportgen.logs.marks import WHOLE_ROW, CellNotes, Mark, Marks
from reportgen.logs.table import Row, Sheet
from reportgen.problems import Place


def xls_sheets(data: bytes, file: str) -> list[Sheet]:
    import xlrd

    # Left alone, xlrd writes its remarks to standard output.
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    limits.check_sheets(book.nsheets, Place(file))
    facts, sheets = (("Format", "xls workbook"),), []
    for index in range(book.nsheets):
        sheet = _loaded(book, index)
        hidden = bool(sheet.visibility)
        marks: Marks = {}
        colours: CellNotes = {}
        comments: CellNotes = {}
        for (row, column), note in sheet.cell_note_map.items():
            comments.setdefault(row + 1, {})[column] = " ".join(note.text[:LONGEST_COMMENT].split())
        rows, place = partial(_rows, book, index, marks, colours), Place(file, sheet=sheet.name)
        sheets.append(Sheet(place, rows, facts, None, hidden, marks=marks, colours=colours, comments=comments))
    return sheets


def _loaded(book: Any, index: int) -> Any:
    """One sheet at a time: a single cell at the foot of each can take megabytes."""
    for other in range(book.nsheets):
        if other != index:
            book.unload_sheet(other)
    return book.sheet_by_index(index)


def _coloured_styles(book: Any) -> dict[int, str]:
    def colour(index: int, is_fill: bool) -> str:
        return colour_of(bytes(rgb), is_fill) if (rgb := book.colour_map.get(index)) else ""

    fonts = {number: colour(font.colour_index, False) for number, font in enumerate(book.font_list)}
    both = (
        (colour(style.background.pattern_colour_index, True) if style.background.fill_pattern else "")
        + fonts.get(style.font_index, "")
        for style in book.xf_list
    )
    return {number: each for number, each in enumerate(both) if each}


def _rows(book: Any, number: int, marks: Marks, colours: CellNotes) -> Iterator[Row]:
    import xlrd

    sheet = _loaded(book, number)

    fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}
    struck = {number for number, style in enumerate(book.xf_list) if style.font_index in fonts}

    coloured = _coloured_styles(book)

    def text(cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            code = (style and style.format_str) or ("yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "")
            return number_cell(cell.value, code, bool(book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, ""))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        return str(cell.value).strip()

    def stored() -> Iterator[Row]:
        for index in range(sheet.nrows):
            cells = [text(cell) for cell in sheet.row(index)]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                found = {
                    at: Mark.STRUCK
                    for at, cell in enumerate(sheet.row(index))
                    if struck and cell.xf_index in struck and cell.value != ""
                }
                if index in sheet.rowinfo_map and sheet.rowinfo_map[index].hidden:
                    found[WHOLE_ROW] = Mark.HIDDEN
                if found:
                    marks[index + 1] = found
                for at, cell in enumerate(sheet.row(index) if coloured else ()):
                    if (colour := coloured.get(cell.xf_index)) and (cell.value != "" or " fill " in colour):
                        colours.setdefault(index + 1, {})[at] = colour
                yield index + 1, cells

    return mark_merged(stored(), (Merge(top + 1, bottom, left) for top, bottom, left, _ in sheet.merged_cells))
