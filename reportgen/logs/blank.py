"""Logs for the laboratory to fill in."""

import csv
import io
import re
from collections.abc import Collection

from reportgen.logs.delimited import delimited_sheets
from reportgen.logs.encoding import detect
from reportgen.logs.guide import guide_of
from reportgen.logs.headings import key
from reportgen.logs.log import BlankLog, Source
from reportgen.logs.settings import LogSettings
from reportgen.logs.table import Sheet
from reportgen.logs.workbook import is_workbook, open_workbook
from reportgen.logs.xlsx_writer import LISTS_SHEET, holds_only_cells, write_workbook
from reportgen.problems import InputError

_FORMULA = re.compile(r"[=+\-@](?![\d.]+$)")


def _rows(blank: BlankLog) -> list[list[str]]:
    names = [column.name for column in blank.columns]
    return [names, *([row.get(name, "") for name in names] for row in blank.rows)]


def blank_csv(blank: BlankLog) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs if there is anything beyond ASCII."""
    file = io.StringIO()
    # After a space a spreadsheet takes '=' for text; it hardly shows, and the reader trims it.
    csv.writer(file).writerows([f" {cell}" if _FORMULA.match(cell) else cell for cell in row] for row in _rows(blank))
    text = file.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def blank_workbook(blank: BlankLog) -> bytes:
    """An xlsx workbook with drop-down lists, and a guide on its second sheet. The same log gives the same bytes."""
    return write_workbook(blank.columns, _rows(blank), guide_of(blank))


def is_unfilled(source: Source, prefilled: Collection[str]) -> bool:
    """Whether the file certainly holds nothing but a row of headings and the prefilled columns under it."""
    try:
        if is_workbook(source):
            sheets = [s for s in open_workbook(source) if not (s.hidden and s.place.sheet == LISTS_SHEET)]
            return len(sheets) == 1 and holds_only_cells(source.data) and _is_bare(sheets[0], prefilled)
        decoded = detect(source)
        sheets = delimited_sheets(source.name, decoded.text, decoded.encoding, LogSettings())
        return _is_bare(max(sheets, key=lambda sheet: len(next(sheet.rows(), (0, []))[1])), prefilled)
    except InputError:
        return False


def _is_bare(sheet: Sheet, prefilled: Collection[str]) -> bool:
    rows = sheet.rows()
    _, headings = next(rows, (0, []))
    keys = [key(heading) for heading in headings]
    allowed = {keys.index(key(name)) for name in prefilled if key(name) in keys}
    # A lone row might be data, or somebody's note.
    if headings and (len(allowed) < len(set(prefilled)) or any(re.fullmatch(r"[-+\d.,:/ ]+", h) for h in headings)):
        return False
    return all(index in allowed for _, cells in rows for index, cell in enumerate(cells) if cell)
