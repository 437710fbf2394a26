"""Finding the table in a sheet: the headings, a row of units, and rows that are no part of it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

from reportgen.logs import limits
from reportgen.logs.doubts import named_lines
from reportgen.logs.headings import NUMERIC, candidates, split_brackets, unit_of
from reportgen.logs.log import Column
from reportgen.logs.settings import setting
from reportgen.logs.table import Request, Row, Sheet, Table, quoted, some
from reportgen.logs.titles import LIKE_A_NUMBER, check_above
from reportgen.logs.totals import READ_AS_DATA, RowLabels, unlabelled_totals
from reportgen.logs.units import quantity, same_unit
from reportgen.problems import InputError, Place, Problems

_CHUNK = 2000
_DASH = re.compile("[-–—]*")
_NAMING = ("trial", "serial", "cycle", "date", "position")
_NO_UNIT = re.compile(r"[-–—#/]*|no\.?|nr\.?|n/a|id|text|units?:?|einheit|\w+ ?/ ?\w+|[dmyhsjt]{2,4}[-./:].*", re.I)


@dataclass(frozen=True)
class Header:
    """The row of a sheet that fits the request best."""

    line: int
    cells: list[str]
    required: int
    """How many of the required columns it has."""
    matched: int
    complete: bool


def find_header(sheet: Sheet, request: Request) -> Header | None:
    """None if the sheet is empty, or has nothing on the line that the settings name."""
    line = request.settings.header_row
    rows: Iterator[Row] = sheet.rows()
    if line:
        rows = (row for row in rows if row[0] >= line)
    top: list[Row] = []
    try:
        top.extend(islice(rows, 2 if line else limits.ROWS_SEARCHED_FOR_HEADINGS))
    except InputError:
        # The fault comes up again if this sheet is the one that is read.
        if not top:
            raise
    if not top or (line and top[0][0] != line):
        return None
    required = {column.name for column in request.columns if column.required}
    headers = []
    for (number, cells), (_, below) in zip(top[:1] if line else top, [*top[1:], (0, [])], strict=False):
        limits.check_size(1, len(cells), replace(sheet.place, line=number))
        words = [cell if not cell[:1].isdigit() or _is_named(cell, request) else "" for cell in cells]
        units = {index: unit for index, cell in enumerate(below) if (unit := _unit_in(cell)) and quantity(unit)}
        found = candidates(words, units, request) if any(words) else {}
        if sheet.delimiter and len(cells) == 1 and not line and len(below) > 1 and cells[0].startswith("#"):
            found = {}
        # A column that is chosen by its position is found in any row, so it says nothing of this one.
        named = [name for name in found if not re.fullmatch(r"column \d+", request.headings.get(name, ""), re.I)]
        headers.append(Header(number, cells, len(required & set(found)), len(named), not request.lacking(found)))
        if len(found) == len(request.columns):
            break
    best = max(headers, key=lambda header: (header.required, header.matched))
    return best if best.matched else max(headers[:20], key=lambda header: sum(map(bool, header.cells)))


def _is_named(cell: str, request: Request) -> bool:
    """Nearly every cell that begins with a digit is data, and passing those over keeps the search quick."""
    return any(name[:1].isdigit() for name in chain(request.headings.values(), (c.name for c in request.columns)))


def read_table(sheet: Sheet, header: Header, request: Request, problems: Problems) -> Table:
    """The rows under the headings. Rows that do not fit them are reported."""
    table = Table(replace(sheet.place, line=header.line), list(header.cells), delimiter=sheet.delimiter)
    table.facts += [*sheet.facts, ("Headings", f"line {header.line}")]
    table.cells = [[] for _ in header.cells]
    if request.several:
        table.prefix = sheet.place.file.replace("\\", "/").rpartition("/")[2] + f"#{sheet.place.sheet}" * bool(
            sheet.place.sheet
        )
    rows = sheet.rows()
    above = []
    for row in rows:
        if row[0] >= header.line:
            break
        above.append(row)
    if not header.complete:
        return table
    first = list(islice(rows, 1))
    units_row = first.pop()[1] if first and _read_units(table, first[0], request, problems) else None
    found = candidates(table.headings, table.units, request)
    asked = {found[column.name][0]: column for column in request.columns if column.name in found}
    labels = RowLabels(table, asked, request.settings, problems)
    kept = _without_repeats(chain(first, rows), table, header.cells, units_row)
    if skipped := named_lines(request.settings.skip_lines, table.prefix, limits.MAX_ROWS):
        kept = _without_skipped(kept, table, skipped)
    kept = filter(labels.admit, kept)
    if sheet.delimiter:
        kept = _fitting(kept, table, asked, request, problems)
    _gather(table, kept)
    check_above(above, table, asked, request, problems)
    for total in unlabelled_totals(table, asked):
        if request.settings.totals == "refuse":
            problems.extend([total])
        else:
            table.settle("totals", READ_AS_DATA, table.lines[-1])
    for line in sorted(sheet.joined):
        table.settle("quoting", "reads lines that look like rows as one cell", line)
    if sheet.delimiter and request.settings.quoting == "none":
        for line, *cells in zip(table.lines, *table.cells, strict=True):
            if any(cell.startswith('"') for cell in cells):
                table.settle("quoting", "reads the quotation mark that opens a cell as text", line)
    return table


def _unit_in(cell: str) -> str:
    rest, bracket = split_brackets(cell)
    return bracket if bracket is not None and not rest else cell[:40]


def _read_units(table: Table, row: Row, request: Request, problems: Problems) -> bool:
    """Take the row under the headings for their units, if nothing in it could belong to a trial."""
    line, cells = row
    units = {index: _unit_in(cell) for index, cell in enumerate(cells[: len(table.headings)])}
    found = candidates(table.headings, units, request)
    asked = {found[column.name][0]: column for column in request.columns if column.name in found}
    stated = {}
    is_units = True
    for index, unit in units.items():
        column = asked.get(index)
        declared = unit_of(column) if column else None
        bracketed = unit != cells[index]
        if column and cells[index].casefold() in map(str.casefold, column.choices):
            is_units = False
        elif column and column.type not in NUMERIC:
            is_units &= bracketed or bool(_NO_UNIT.fullmatch(unit))
        elif quantity(unit) or (declared and same_unit(unit, declared)):
            stated[index] = unit
        elif LIKE_A_NUMBER.match(unit):
            is_units = False
        elif column and not _NO_UNIT.fullmatch(unit):
            stated[index] = unit
            is_units &= bracketed
    dashes = is_units and all(_DASH.fullmatch(unit) for unit in units.values())
    # Dashes alone could be a misfire's readings, but even a misfire has a number or a date.
    unnamed = any(column.name in _NAMING and units.get(index) for index, column in asked.items())
    certain, choice = is_units and bool(stated or (dashes and unnamed)), request.settings.units_row
    if choice is False or not (choice or certain or dashes):
        return False
    if choice and not certain:
        table.settle("units_row", "leaves out a row that may be data, as a row of units", line)
    elif not certain:
        message = "this row has only dashes, so it may be a row of units, or one without readings."
        hint = f"If it is the units, {setting('units_row: true')}; otherwise fill it in."
        problems.add("ambiguous_units_row", message, replace(table.place, line=line), hint)
    table.units = stated
    table.facts.append(("Units", f"line {line}"))
    return True


def _without_repeats(rows: Iterable[Row], table: Table, headings: list[str], units: list[str] | None) -> Iterator[Row]:
    """Files that were joined, or printed in pages, repeat their headings."""
    repeats: list[int] = []
    for row in rows:
        if row[1] == headings:
            repeats.append(row[0])
        elif not (repeats and row[1] == units and row[0] == repeats[-1] + 1):
            yield row
    if repeats:
        table.facts.append(("Headings repeated", f"line {some(map(str, repeats))}"))


def _without_skipped(rows: Iterable[Row], table: Table, skipped: set[int]) -> Iterator[Row]:
    for row in rows:
        if row[0] in skipped:
            table.settle("skip_lines", "leaves out rows", row[0])
        else:
            yield row


def _fitting(
    rows: Iterable[Row], table: Table, asked: dict[int, Column], request: Request, problems: Problems
) -> Iterator[Row]:
    """In a text file, a cell too many or too few may have moved the others into the wrong columns."""
    width = len(table.headings)
    named = max(index for index, heading in enumerate(table.headings) if heading) + 1
    may_split = table.delimiter == ","
    readings = [index for index, column in asked.items() if may_split and column.type in ("number", "moment")]
    for row in rows:
        line, cells = row
        if len(cells) == named or (len(cells) == width and not any(cells[named:])):
            yield row
            continue
        place = Place(table.place.file, line)
        counts = f"this row has {len(cells)} cell{'s' * (len(cells) > 1)}, but there are {named} headings"
        split = [f"{cells[at]},{cells[at + 1]}" for at in readings if at + 1 < len(cells)]
        split = [pair for pair in split if re.fullmatch(r"[-+]?\d+,\d+", pair)]
        if len(cells) < named and request.settings.short_rows != "pad":
            hint = (
                f"Add the missing separators. If only the last cells are left off, {setting('short_rows: pad')}; "
                "a remark can be left out with `skip_rows: [ITS FIRST WORD]`."
            )
            problems.add("short_row", f"{counts}: {quoted(str(table.delimiter).join(cells))}.", place, hint)
        elif len(cells) > named and split and request.settings.decimal != "point":
            hint = f"Write it with a point, or in quotation marks. If these are two cells, {setting('decimal: point')}."
            problems.add(
                "long_row", f"{counts}: {quoted(split[0])} may be one number, split at its comma.", place, hint
            )
        elif any(cells[width:]):
            hint = "Put text that holds the separator in quotation marks, or give the extra column a heading."
            problems.add("long_row", f"{counts}.", place, hint)
        else:
            if len(cells) < named:
                table.settle("short_rows", "takes the cells that a row lacks to be its last, and empty", line)
            elif split:
                table.settle("decimal", "reads what may be a number split at its comma as two cells", line)
            yield line, cells[:width]


def _gather(table: Table, rows: Iterator[Row]) -> None:
    characters = 0
    while chunk := list(islice(rows, _CHUNK)):
        before = len(table.lines)
        table.lines.extend(line for line, _ in chunk)
        width = max(len(table.cells), *(len(cells) for _, cells in chunk))
        limits.check_size(len(table.lines), width, table.place_of(-1))
        if not table.delimiter:
            characters += sum(sum(map(len, cells)) for _, cells in chunk)
            limits.check_characters(characters, table.place_of(-1))
        while len(table.cells) < width:
            table.headings.append("")
            table.cells.append([""] * before)
        columns = zip_longest(*(cells for _, cells in chunk), fillvalue="")
        for cells, new in zip_longest(table.cells, columns, fillvalue=[""] * len(chunk)):
            # Sharing equal strings saves most of the memory, but would confuse a workbook's number with its text.
            shared: dict[str, str] = {}
            cells.extend(map(shared.setdefault, new, new) if table.delimiter else new)
