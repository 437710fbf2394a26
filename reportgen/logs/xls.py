"""The binary workbooks of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from reportgen.logs import limits
from reportgen.logs.cells import Merge, error_cell, mark_merged, number_cell
from reportgen.logs.marks import WHOLE_ROW, Mark, Marks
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
        rows = partial(_rows, book, index, marks)
        sheets.append(Sheet(Place(file, sheet=sheet.name), rows, facts, None, hidden, marks=marks))
    return sheets


def _loaded(book: Any, index: int) -> Any:
    """One sheet at a time: a single cell at the foot of each can take megabytes."""
    for other in range(book.nsheets):
        if other != index:
            book.unload_sheet(other)
    return book.sheet_by_index(index)


def _rows(book: Any, number: int, marks: Marks) -> Iterator[Row]:
    import xlrd

    sheet = _loaded(book, number)

    fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}
    struck = {number for number, style in enumerate(book.xf_list) if style.font_index in fonts}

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
                yield index + 1, cells

    return mark_merged(stored(), (Merge(top + 1, bottom, left) for top, bottom, left, _ in sheet.merged_cells))
