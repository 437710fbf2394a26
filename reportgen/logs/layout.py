"""Finding the table in a sheet: the headings, a row of units, and rows that are no part of it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, zip_longest

from reportgen.logs import limits
from reportgen.logs.cells import MERGED
from reportgen.logs.doubts import log_answer, named_lines
from reportgen.logs.heading_row import Header, unit_in
from reportgen.logs.headings import NUMERIC, candidates, unit_of
from reportgen.logs.log import Column
from reportgen.logs.settings import setting
from reportgen.logs.shapes import could_be
from reportgen.logs.table import Request, Row, Sheet, Table, quoted, some
from reportgen.logs.titles import LIKE_A_NUMBER
from reportgen.logs.totals import RowLabels
from reportgen.logs.units import quantity, same_unit
from reportgen.problems import InputError, Place, Problem, Problems

_CHUNK = 2000
_SAMPLE = 200
_DASH = re.compile("[-–—]*")
_NAMING = ("trial", "serial", "cycle", "date", "position")
_NO_UNIT = re.compile(r"[-–—#/]*|no\.?|nr\.?|n/a|id|text|units?:?|einheit|\w+ ?/ ?\w+|[dmyhsjt]{2,4}[-./:].*", re.I)


def read_table(sheet: Sheet, header: Header, request: Request, problems: Problems, prefix: str = "") -> Table:
    """The rows under the headings. Those that do not fit them are noted in the table's `misfits`."""
    table = Table(replace(sheet.place, line=header.line), list(header.cells), delimiter=sheet.delimiter, prefix=prefix)
    lines = " and ".join(str(line) for line, _ in header.rows)
    table.facts += [
        *sheet.facts,
        ("Headings", f"lines {lines}" if lines else f"line {header.line}" if header.line else "none"),
    ]
    table.cells = [[] for _ in header.cells]
    rows, top = sheet.rows(), header.rows[0][0] if header.rows else header.line
    above, first = [], []
    for row in rows if header.line else ():
        if row[0] >= header.line:
            first = [row] * (row[0] > header.line)
            break
        above += [row] * (row[0] < top)
    table.above, table.has_two_row_headings = above, bool(header.rows)
    if not header.complete:
        with suppress(InputError):
            table.sample.extend(cells for _, cells in islice(chain(first, rows), _SAMPLE))
        return table
    first = first or list(islice(rows, 1))
    if first and not request.first_release and MERGED in first[0][1]:
        first = [(first[0][0], ["" if cell is MERGED else cell for cell in first[0][1]])] * any(
            cell and cell is not MERGED for cell in first[0][1]
        )
    units_row = first.pop()[1] if first and header.line and _read_units(table, first[0], request, problems) else None
    asked = asked_columns(table, request)
    repeated = [cells for _, cells in header.rows] or [header.cells] * bool(header.line)
    kept = _without_repeats(chain(first, rows), table, repeated, units_row)
    if skipped := named_lines(request.settings.skip_lines, table.prefix, limits.MAX_ROWS):
        kept = _without_skipped(kept, table, skipped)
    kept = filter(RowLabels(table, asked, request.settings).admit, kept)
    if sheet.delimiter:
        kept = _fitting(kept, table, asked, request)
    _gather(table, kept)
    for line in sorted(sheet.joined):
        table.settle("quoting", "reads lines that look like rows as one cell", line)
    if sheet.delimiter and request.settings.quoting == "none":
        for line, *cells in zip(table.lines, *table.cells, strict=True):
            if any(cell.startswith('"') for cell in cells):
                table.settle("quoting", "reads the quotation mark that opens a cell as text", line)
    return table


def asked_columns(table: Table, request: Request) -> dict[int, Column]:
    found = candidates(table.headings, table.units, request)
    return {found[column.name][0]: column for column in request.columns if column.name in found}


def _read_units(table: Table, row: Row, request: Request, problems: Problems) -> bool:
    """Take the row under the headings for their units, if nothing in it could belong to a trial."""
    line, cells = row
    units = {index: unit_in(cell) for index, cell in enumerate(cells[: len(table.headings)])}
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
        answers = [log_answer("it is the units", units_row=True), log_answer("it is a row of the log", units_row=False)]
        problems.add("ambiguous_units_row", message, replace(table.place, line=line), answers=answers)
    table.units = stated
    table.facts.append(("Units", f"line {line}"))
    return True


def _without_repeats(
    rows: Iterable[Row], table: Table, headings: list[list[str]], units: list[str] | None
) -> Iterator[Row]:
    """Files that were joined, or printed in pages, repeat their headings."""
    repeats = table.repeated_headings
    for row in rows:
        if row[1] in headings:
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


def _fitting(rows: Iterable[Row], table: Table, asked: dict[int, Column], request: Request) -> Iterator[Row]:
    """In a text file, a cell too many or too few may have moved the others into the wrong columns."""
    width = len(table.headings)
    named = max((index + 1 for index, heading in enumerate(table.headings) if heading), default=width)
    may_split = table.delimiter == ","
    readings = [index for index, column in asked.items() if may_split and column.type in ("number", "moment")]
    rows = iter(rows)
    first = list(islice(rows, _SAMPLE))
    usual = 0 if request.first_release or request.settings.short_rows == "pad" else _usual_length(first, table, asked)
    for row in chain(first, rows):
        line, cells = row
        if len(cells) == named or (len(cells) == width and not any(cells[named:])) or len(cells) == usual:
            yield row
            continue
        place = Place(table.place.file, line)
        counts = f"this row has {len(cells)} cell{'s' * (len(cells) > 1)}, but there are {named} headings"
        split = [f"{cells[at]},{cells[at + 1]}" for at in readings if at + 1 < len(cells)]
        split = [pair for pair in split if re.fullmatch(r"[-+]?\d+,\d+", pair)]
        if len(cells) < named and request.settings.short_rows != "pad":
            answers = [log_answer("the cells that a row lacks are its last, and empty", short_rows="pad")]
            message, hint = (
                f"{counts}: {quoted(str(table.delimiter).join(cells))}.",
                "Otherwise add the missing separators.",
            )
            table.misfits.setdefault(line, Problem("short_row", message, place, hint, answers))
        elif len(cells) > named and split and request.settings.decimal != "point":
            hint = f"Write it with a point, or in quotation marks. If these are two cells, {setting('decimal: point')}."
            message = f"{counts}: {quoted(split[0])} may be one number, split at its comma."
            table.misfits.setdefault(line, Problem("long_row", message, place, hint))
        elif any(cells[width:]):
            hint = "Put text that holds the separator in quotation marks, or give the extra column a heading."
            table.misfits.setdefault(line, Problem("long_row", f"{counts}.", place, hint))
        elif len(cells) < named:
            table.settle("short_rows", "takes the cells that a row lacks to be its last, and empty", line)
        elif split:
            table.settle("decimal", "reads what may be a number split at its comma as two cells", line)
        if len(cells) > width and len(table.whole_rows) < _CHUNK:
            table.whole_rows[line] = cells
        yield line, cells[:width]


def _usual_length(rows: Sequence[Row], table: Table, asked: dict[int, Column]) -> int:
    """The length of most rows, where they stop before a last column of remarks; otherwise 0."""
    length = len(table.headings) - 1
    short = [cells for _, cells in rows if len(cells) == length]
    needed = length in asked and asked[length].name != "note"
    if needed or len(short) < max(3, len(rows) / 2):
        return 0
    typed = (could_be(column, cells[at]) for cells in short for at, column in asked.items() if column.required)
    return length if all(typed) else 0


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
