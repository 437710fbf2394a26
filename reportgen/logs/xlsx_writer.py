"""The blank log as a workbook."""

import io
import re
import zipfile
from collections.abc import Sequence

from reportgen.logs.log import Column

LISTS_SHEET = "Lists"

_LAST_ROW = 1_048_576
_FORMATS = {"text": "@", "date": "yyyy-mm-dd"}
_FIXED_TIME = (2000, 1, 1, 0, 0, 0)


def write_workbook(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> bytes:
    """`rows` begins with the headings."""
    from openpyxl import Workbook
    from openpyxl.cell import Cell, WriteOnlyCell
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook(write_only=True)
    book.properties.creator = "reportgen"
    sheet = book.create_sheet("Log")
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"

    def text_cell(text: str) -> Cell:
        # XML cannot hold control characters, so the format has an escape for them.
        cell = WriteOnlyCell(
            sheet, re.sub("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)", _escape, text)
        )
        cell.data_type = "s"  # Or a leading '=' would make it a formula.
        cell.number_format = "@"
        return cell

    choices: list[str] = []
    for index, column in enumerate(columns, 1):
        letter = get_column_letter(index)
        longest = max(len(word) for word in (column.name, *column.choices))
        sheet.column_dimensions[letter].width = 40 if column.name == "note" else min(max(longest + 4, 14), 50)
        sheet.column_dimensions[letter].number_format = _FORMATS.get(column.type, "General")
        if column.choices:
            # On a sheet of their own, choices may hold commas and be of any length.
            cells = f"{LISTS_SHEET}!$A${len(choices) + 1}:$A${len(choices) + len(column.choices)}"
            choices += column.choices
            # What really happened must be recordable, so another word only draws a warning.
            rule = DataValidation("list", cells, allow_blank=True, showErrorMessage=True, errorStyle="warning")
            rule.error = "The spec does not list this word."
            rule.add(f"{letter}2:{letter}{_LAST_ROW}")
            sheet.data_validations.append(rule)

    headings = [text_cell(heading) for heading in rows[0]]
    for cell in headings:
        cell.font, cell.fill = Font(name="Calibri", size=11, bold=True), PatternFill("solid", fgColor="FFE7EBF0")
    sheet.append(headings)
    for row in rows[1:]:
        sheet.append([int(t) if re.fullmatch("[1-9][0-9]{0,8}", t) else text_cell(t) if t else None for t in row])
    if choices:
        lists = book.create_sheet(LISTS_SHEET)
        lists.sheet_state = "hidden"
        for word in choices:
            lists.append([text_cell(word)])
    file = io.BytesIO()
    book.save(file)
    return _without_clock(file)


def _escape(match: re.Match[str]) -> str:
    return f"_x{ord(match[0]):04X}_"


def _without_clock(file: io.BytesIO) -> bytes:
    fixed = io.BytesIO()
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(fixed, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if name == "docProps/core.xml":
                data = re.sub(rb"\d{4}-\d\d-\d\dT[\d:.]+Z", b"2000-01-01T00:00:00Z", data)
            entry = zipfile.ZipInfo(name, _FIXED_TIME)
            entry.create_system = 0
            new.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return fixed.getvalue()


def holds_only_cells(data: bytes) -> bool:
    """False of a workbook to which somebody may have added comments, pictures or macros."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
    except zipfile.BadZipFile:
        return False
    return "xl/workbook.xml" in names and not any(re.search("comments|media|drawing|embed|vba", n, re.I) for n in names)
