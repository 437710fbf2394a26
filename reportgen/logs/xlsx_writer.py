"""The blank log as a workbook."""

import io
import re
import zipfile
from collections.abc import Sequence
from html import escape
from typing import Any

from reportgen.logs.formulas import LOG_SHEET, WORKING_SHEET, Formulas, letter
from reportgen.logs.guide import CAUTION, GUIDE_SHEET, STANDINGS, TITLE, UNDECIDED, Guide
from reportgen.logs.log import Column

LISTS_SHEET = "Lists"

_LAST_ROW = 1_048_576
_FORMATS = {"text": "@", "date": "yyyy-mm-dd"}
_FIXED_TIME = (2000, 1, 1, 0, 0, 0)
_COLOURS = dict(zip((*STANDINGS, UNDECIDED), ("FFE7EBF0", "FFC9E7CF", "FFF5C9C4", "FFFCE9B0"), strict=True))


def write_workbook(columns: Sequence[Column], rows: Sequence[Sequence[str]], guide: Guide) -> bytes:
    """`rows` begins with the headings."""
    from openpyxl import Workbook
    from openpyxl.styles import Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook(write_only=True)
    book.properties.creator = "reportgen"
    sheet = book.create_sheet(LOG_SHEET)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"

    choices: list[str] = []
    for index, column in enumerate(columns, 1):
        own = letter(index)
        longest = max(len(word) for word in (column.name, *column.choices))
        sheet.column_dimensions[own].width = 40 if column.name == "note" else min(max(longest + 4, 14), 50)
        sheet.column_dimensions[own].number_format = _FORMATS.get(column.type, "General")
        if column.choices:
            # On a sheet of their own, choices may hold commas and be of any length.
            cells = f"{LISTS_SHEET}!$A${len(choices) + 1}:$A${len(choices) + len(column.choices)}"
            choices += column.choices
            # What really happened must be recordable, so another word only draws a warning.
            rule = DataValidation("list", cells, allow_blank=True, showErrorMessage=True, errorStyle="warning")
            rule.error = "The spec does not list this word."
            rule.add(f"{own}2:{own}{_LAST_ROW}")
            sheet.data_validations.append(rule)

    headings = [_text_cell(sheet, heading) for heading in rows[0]]
    for cell in headings:
        cell.font, cell.fill = Font(name="Calibri", size=11, bold=True), PatternFill("solid", fgColor="FFE7EBF0")
    sheet.append(headings)
    for row in rows[1:]:
        sheet.append(
            [int(t) if re.fullmatch("[1-9][0-9]{0,8}", t) else _text_cell(sheet, t) if t else None for t in row]
        )
    _write_guide(book.create_sheet(GUIDE_SHEET), guide)
    lists, working = book.create_sheet(LISTS_SHEET), book.create_sheet(WORKING_SHEET)
    lists.sheet_state = working.sheet_state = "hidden"
    working.protection.sheet = True
    for word in choices:
        lists.append([_text_cell(lists, word)])
    file = io.BytesIO()
    book.save(file)
    return _finished(file, working.path.lstrip("/"), _working_cells(guide.formulas))


def _writable(text: str) -> str:
    """XML cannot hold control characters, so the format has an escape for them."""
    unwritable = "[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"
    return re.sub(unwritable, lambda match: f"_x{ord(match[0]):04X}_", text)


def _text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _writable(text))
    cell.data_type = "s"  # Or a leading '=' would make it a formula.
    cell.number_format = "@"
    return cell


def _write_guide(sheet: Any, guide: Guide) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.formatting.rule import Rule
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.styles.differential import DifferentialStyle

    lines = guide.lines()
    width = max(4, *(len(values) for _, values in lines)) + 1
    sheet.protection.sheet, sheet.protection.formatColumns, sheet.sheet_view.showGridLines = True, False, False
    sheet.page_setup.orientation = "landscape"
    sheet.column_dimensions["A"].width = min(60, max(24, *(len(label) + 2 for label, _ in lines)))
    for index in range(2, width + 1):
        sheet.column_dimensions[letter(index)].width = 18
    sheet.row_dimensions[2].height = 48
    sheet.merged_cells.add("A2:E2")
    for word, colour in _COLOURS.items():
        style = DifferentialStyle(fill=PatternFill("solid", bgColor=colour))
        rule = Rule("cellIs", operator="equal", formula=[f'"{word}"'], dxf=style)
        sheet.conditional_formatting.add(f"B3:{letter(width)}{len(lines) + 2}", rule)
    title, caution = _text_cell(sheet, TITLE), _text_cell(sheet, CAUTION)
    title.font, caution.alignment = Font("Calibri", 14, bold=True), Alignment(wrap_text=True, vertical="top")
    sheet.append([title])
    sheet.append([caution])
    for line, (label, values) in enumerate(lines):
        cells = [_text_cell(sheet, label), *(WriteOnlyCell(sheet, value) for value in values)]
        for cell in cells:
            cell.alignment, cell.font = Alignment("left"), Font("Calibri", 11 if line else 14, bold=not line)
        sheet.append(cells)


def _working_cells(formulas: Formulas) -> bytes:
    """The hidden sheet's XML. Each column's formula is written once and shared, which openpyxl cannot do."""

    def single(line: int, value: str | float, is_formula: bool) -> str:
        if not isinstance(value, str):
            return f'<c r="A{line}"><v>{value!r}</v></c>'
        if is_formula or not value:
            return f'<c r="A{line}"><f>{escape(value) or chr(34) * 2}</f></c>'
        return f'<c r="A{line}" t="inlineStr"><is><t xml:space="preserve">{escape(_writable(value))}</t></is></c>'

    letters = [letter(index + 2) for index in range(len(formulas.columns))]
    first = "".join(
        f'<c r="{own}2"><f t="shared" ref="{own}2:{own}{formulas.last}" si="{n}">{escape(formula)}</f></c>'
        for n, (own, formula) in enumerate(zip(letters, formulas.columns, strict=True))
    )
    others = "".join(f'<c r="{own}#"><f t="shared" si="{n}"/></c>' for n, own in enumerate(letters))
    singles, rows = [(TITLE, False), *formulas.values], []
    for line in range(1, max(formulas.last, len(singles)) + 1):
        cells = first if line == 2 else others.replace("#", str(line)) if 2 < line <= formulas.last else ""
        rows.append(f'<row r="{line}">{single(line, *singles[line - 1]) if line <= len(singles) else ""}{cells}</row>')
    return f"<sheetData>{''.join(rows)}</sheetData>".encode()


def _finished(file: io.BytesIO, working: str, cells: bytes) -> bytes:
    """With the hidden sheet's cells, and without the time of writing."""
    fixed = io.BytesIO()
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(fixed, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if name == "docProps/core.xml":
                data = re.sub(rb"\d{4}-\d\d-\d\dT[\d:.]+Z", b"2000-01-01T00:00:00Z", data)
            elif name == working:
                data = cells.join(re.split(rb"<sheetData\s*(?:/>|>\s*</sheetData>)", data))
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
