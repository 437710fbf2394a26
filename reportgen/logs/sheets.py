"""Which sheets of a workbook hold the log."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from reportgen.logs.asides import note_other_sheets
from reportgen.logs.banners import lot_named_in, set_lots
from reportgen.logs.doubts import log_answer
from reportgen.logs.heading_row import Header, find_header, is_figure
from reportgen.logs.layout import asked_columns
from reportgen.logs.log import Source
from reportgen.logs.other_layouts import turned, without_headings
from reportgen.logs.shapes import DATE, could_be, skeleton
from reportgen.logs.structure import lots_of, numbers_on, read_tables
from reportgen.logs.table import Request, Sheet, Table, quoted, some
from reportgen.logs.two_states import with_states
from reportgen.logs.workbook import open_workbook
from reportgen.problems import InputError, Place, Problem, Problems, suggest

_Found = tuple[Sheet, Header]
_MOST_SHEETS_OFFERED = 8


def fit(found: tuple[Sheet, Header]) -> tuple[int, int, int]:
    header = found[1]
    return header.required, header.matched, len(header.cells)


def with_headers(sheets: Sequence[Sheet], request: Request) -> list[tuple[Sheet, Header]]:
    found, faults = [], []
    for sheet in sheets:
        try:
            if header := find_header(sheet, request):
                found.append(_as_laid_out(sheet, header, request))
        except InputError as error:
            # A wrong delimiter may well trip over a quotation mark, but a sheet that cannot be read may be the log.
            if not sheet.delimiter:
                raise
            faults.append(error)
    if faults and not any(header.complete for _, header in found):
        raise faults[0]
    if not found and (line := request.settings.header_row):
        message = f"header_row is {line}, but that line is empty."
        raise InputError(Problem("empty_log", message, sheets[0].place, "Give the line of the headings."))
    if not found:
        hint = "Is it the right file? A log begins with a row of headings."
        raise InputError(Problem("empty_log", "the log is empty.", sheets[0].place, hint))
    return found


def _as_laid_out(sheet: Sheet, header: Header, request: Request) -> _Found:
    if not request.first_release and (restated := with_states(sheet, request)):
        return restated
    if request.first_release or request.settings.header_row:
        return sheet, header
    if header.matched and not all(map(is_figure, filter(None, header.cells))):
        return turned(sheet, header, request) or (sheet, header)
    return without_headings(sheet, request) or (sheet, header)


def read_workbook(source: Source, request: Request, problems: Problems) -> list[Table]:
    sheets = open_workbook(source, request.first_release)
    names = [source.sheet] if source.sheet is not None else request.settings.sheets
    named = list({id(sheet): sheet for sheet in (_named(source, name, sheets) for name in names)}.values())
    found = with_headers(named or sheets, request)
    headed = [both for both in found if both[1].complete and both[1].matched]
    # A cover sheet's "Result | Pass" is no table.
    headed = [both for both in headed if not both[1].is_form] or headed
    fitting = [both for both in headed if both[1].line] or headed
    filled = [both for both in fitting if len(fitting) == 1 or _has_rows(*both)]
    main = max(filled or fitting or found, key=lambda both: (*fit(both)[:2], not both[0].hidden))
    if named:
        tables = _read([_under(main, each) if not each[1].matched else each for each in found], request, problems)
        if source.sheet is None and len(sheets) > len(named):
            tables[0].settle("sheets", f"reads only {some(map(quoted, names))}", tables[0].place.line)
    elif filled[1:]:
        tables = _read_all(source, filled, request, problems)
    else:
        tables = _read([main], request, problems)
        if main[1].complete:
            tables = _with_other_pages(source, main, tables, found, request, problems)
    read = {table.place.sheet for table in tables}
    if not (named or request.first_release):
        seen = read | {
            each.place.sheet for each in request.notes.doubts if each.place and each.code == "sheet_not_read"
        }
        note_other_sheets(tables[0], (other for other in sheets if other.place.sheet not in seen))
    if others := [quoted(_name(other)) for other in sheets if other.place.sheet not in read and not other.hidden]:
        tables[0].facts.append(("Other sheets", some(others)))
    return tables


def _name(sheet: Sheet) -> str:
    return sheet.place.sheet or ""


def _under(main: _Found, page: _Found) -> _Found:
    """A further page, read under the headings of the first."""
    return page if page is main else (page[0], replace(main[1], line=0, rows=()))


def _read(found: Sequence[_Found], request: Request, problems: Problems) -> list[Table]:
    tables: list[Table] = []
    asks_for_lots = any(column.name == "lot" for column in request.columns) and not request.first_release
    for sheet, header in found:
        # Lines are named by their sheet only after the first, so that adding a sheet does not rename them.
        for table in read_tables(sheet, header, request, problems, named=bool(tables)):
            if not header.line and tables:
                table.units = tables[0].units
            lot = lot_named_in([_name(sheet)]) or (_name(sheet) if request.settings.sections == "lots" else None)
            if (
                asks_for_lots
                and lot
                and header.complete
                and not any(c.name == "lot" for c in asked_columns(table, request).values())
            ):
                set_lots(table, [lot] * len(table.lines), f"{quoted(lot)}, from the name of the sheet", request)
            tables.append(table)
    return tables


def _read_all(source: Source, filled: Sequence[_Found], request: Request, problems: Problems) -> list[Table]:
    """Several sheets have one meaning if each is a lot of its own, or if their rows are numbered through."""
    names = [_name(sheet) for sheet, _ in filled]
    if not request.first_release and not any(sheet.hidden for sheet, _ in filled):
        own = Problems()
        tables = _read(filled, request, own)
        lots = [
            set().union(*(lots_of(table, request) for table in tables if table.place.sheet == name)) for name in names
        ]
        apart = all(lots) and len(set().union(*lots)) == sum(map(len, lots))
        if apart or all(numbers_on(*both) for both in pairwise(tables)):
            with problems.gathering():
                own.raise_if_any()
            if not any(lots):
                _doubt_lots(source, names, request)
            return tables
    answers = [log_answer("all are the log, in this order", sheets=names)]
    if any(column.name == "lot" for column in request.columns):
        answers.append(log_answer("each is a lot", sheets=names, sections="lots"))
    answers += [log_answer(f"only {quoted(name)} is the log", sheets=[name]) for name in names[:_MOST_SHEETS_OFFERED]]
    shown = some(quoted(_name(sheet)) + " (hidden)" * sheet.hidden for sheet, _ in filled)
    message, hint = f"several sheets have the log's columns: {shown}.", f"Or name each as '{source.name}#{names[0]}'."
    raise InputError(Problem("several_sheets", message, Place(source.name), hint, answers))


def _doubt_lots(source: Source, names: Sequence[str], request: Request) -> None:
    """Sheets that are named by codes, and not as pages or days are, may each be a lot."""
    coded = all(re.search(r"\d{3}", name) and not DATE.search(name) for name in names)
    if coded and not request.settings.sections and any(column.name == "lot" for column in request.columns):
        taken, other = (
            log_answer("they are pages of one log", sections="together"),
            log_answer("each is a lot", sections="lots"),
        )
        message = f"is each of the sheets {some(map(quoted, names), 4)} a lot?"
        request.notes.doubt("sections", message, Place(source.name), taken, [other])


def _with_other_pages(
    source: Source, main: _Found, tables: list[Table], found: Sequence[_Found], request: Request, problems: Problems
) -> list[Table]:
    """A sheet with rows like the log's, or with nearly its headings, must not vanish."""
    read, doubted = [main], []
    for page in (page for page in found if page is not main):
        other, near = page
        if not near.complete and near.matched >= max(2, main[1].matched - 1):
            message = f"the sheet {quoted(_name(other))} has most of the log's columns, but is not read."
            hint = f"If it is no part of the log, name the one that is: '{source.name}#{_name(main[0])}'."
            tables[0].warnings.append(Problem("sheet_not_read", message, other.place, hint))
        if request.first_release or not _has_rows_like(other, tables[0], request):
            continue
        more = read_tables(*_under(main, page), request, own := Problems(), named=True)
        if not near.matched and not own and not other.hidden and numbers_on(tables[-1], more[0]):
            if len(lots := lots_of(tables[-1], request)) == 1 and not lots_of(more[0], request):
                set_lots(more[0], [*lots] * len(more[0].lines), "as on the sheet before", request)
            read, tables = [*read, page], [*tables, *more]
        else:
            doubted.append(page)
    names = [_name(sheet) for sheet, _ in read]
    if doubted:
        every = [_name(page[0]) for page in found if any(page is each for each in (*read, *doubted))]
        shown = some(quoted(_name(sheet)) for sheet, _ in doubted)
        taken = log_answer(f"{shown} is no part of the log", sheets=names)
        other_reading = replace(log_answer("it is part of the log", sheets=every), refusal_matters=True)
        message = f"the sheet {shown} has rows like the log's. Do they count?"
        request.notes.doubt("sheet_not_read", message, doubted[0][0].place, taken, [other_reading])
    return tables


def _has_rows_like(sheet: Sheet, table: Table, request: Request) -> bool:
    """In half of its first rows, the required columns hold what they do in the log, and so do most others."""
    required = {at: column for at, column in asked_columns(table, request).items() if column.required or column.choices}
    shapes = [{skeleton(cell) for cell in cells[:200]} - {""} for cells in table.cells]
    # A serial like the log's beside an outcome is a trial, in whatever columns they stand.
    codes = {shape for each in shapes if len(each) == 1 for shape in each if re.match(r"[^\W\d].*0", shape)}

    def is_like(cells: Sequence[str]) -> bool:
        alike = [
            at
            for at, cell in enumerate(cells[: len(shapes)])
            if skeleton(cell) in shapes[at] or (at in required and could_be(required[at], cell))
        ]
        if codes.intersection(map(skeleton, cells)) and any(
            could_be(column, cell) for column in required.values() if column.choices for cell in cells
        ):
            return True
        return bool(required.keys() & alike) and len(alike) >= 0.6 * sum(map(bool, shapes))

    rows = [is_like(cells) for _, cells in islice(sheet.rows(), 40)]
    return any(rows) and sum(rows) >= (len(rows) - 3) / 2


def _named(source: Source, wanted: str, sheets: Sequence[Sheet]) -> Sheet:
    names = {_name(sheet): sheet for sheet in sheets}
    alike = [sheet for name, sheet in names.items() if name.strip().casefold() == wanted.strip().casefold()]
    if not alike:
        message = f"the workbook has no sheet {quoted(wanted)}."
        raise InputError(Problem("unknown_sheet", message, Place(source.name), suggest(wanted, names)))
    return names.get(wanted, alike[0])


def _has_rows(sheet: Sheet, header: Header) -> bool:
    return any(islice((True for line, _ in sheet.rows() if line > header.line), 1))
