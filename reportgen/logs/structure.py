"""From a sheet to its tables, each with only the rows that count."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise

from reportgen.logs import limits
from reportgen.logs.asides import note_remarks
from reportgen.logs.banners import lot_named_in, lots_from_banners, set_lots, sizes_from_banners
from reportgen.logs.cell_notes import add_cell_notes
from reportgen.logs.doubts import line_names, log_answer, named_lines
from reportgen.logs.fill_down import fill_dittos, fill_lots, fill_merged
from reportgen.logs.heading_row import Header, as_header, is_figure
from reportgen.logs.headings import candidates
from reportgen.logs.layout import asked_columns, read_table
from reportgen.logs.left_out import leave_out_strays
from reportgen.logs.other_layouts import side_by_side
from reportgen.logs.shapes import Profile, could_be, counts_up, skeleton
from reportgen.logs.table import Request, Row, Sheet, Table, quoted
from reportgen.logs.titles import check_above
from reportgen.logs.totals import READ_AS_DATA, unlabelled_totals
from reportgen.problems import Problems

_MOST_TABLES = 50
_ROWS_AT_THE_FOOT = 30
_MOST_ROWS_TRIED_AS_HEADINGS = 500


def read_tables(sheet: Sheet, header: Header, request: Request, problems: Problems, named: bool = False) -> list[Table]:
    """`named`: the log has other sheets of this workbook, so settings name this one before its lines."""
    prefix = sheet.place.sheet or "" if named else ""
    if request.several:
        prefix = str(replace(sheet.place, file=sheet.place.file.replace("\\", "/").rpartition("/")[2], line=None))
    if request.first_release or not header.complete:
        table = read_table(sheet, header, request, problems, prefix)
        if header.complete:
            _refuse_misfits(table, request, problems)
            check_above(table.above, table, asked_columns(table, request), request, problems)
        return [table]
    views, tables = side_by_side(sheet, header, request), list[Table]()
    for number, (view, its) in enumerate(views, 1):
        tables += _stacked(view, its, request, problems, f"{prefix} table {number}".strip() if views[1:] else prefix)
    lots = [lots_of(table, request) for table in tables]
    if len(lots[0]) == 1 and not any(lots[1:]) and "lot" not in candidates(header.cells, {}, request):
        for table in tables[1:]:
            set_lots(table, [*lots[0]] * len(table.lines), "as in the first table", request)
    return tables


def lots_of(table: Table, request: Request) -> set[str]:
    found = candidates(table.headings, table.units, request)
    return set(table.cells[found["lot"][0]]) - {""} if "lot" in found else set()


def numbers_on(first: Table, second: Table) -> bool:
    """Whether the second table's row numbers go on from the first's."""
    for at, cells in enumerate(first.cells):
        if not (cells and second.lines and at < len(second.cells)):
            continue
        heading = first.headings[at]
        later = second.cells[second.headings.index(heading) if heading in second.headings else at]
        if counts_up(cells[-20:]) and counts_up([cells[-1], later[0]]):
            return True
    return False


def _stacked(sheet: Sheet, main: Header, request: Request, problems: Problems, prefix: str) -> list[Table]:
    """The tables that stand one under another. Whether any but the main one belongs to the log is a doubt."""
    read: list[tuple[Table, Header, Problems]] = []
    header: Header | None = _earlier_header(sheet, main, request) or main
    view = sheet
    while header:
        own = Problems()
        table = read_table(view, header, request, own, prefix)
        later = _cut_at_next_header(table, request) if len(read) < _MOST_TABLES else None
        _tidy(table, view, request, own)
        if not read:
            check_above(table.above, table, asked_columns(table, request), request, own)
        read.append((table, header, own))
        header = main if later and later.line in (main.line, *(line for line, _ in main.rows)) else later
        view = replace(
            sheet, rows=partial(_rows_after, sheet, table.lines[-1] if table.lines else table.place.line or 0)
        )
    chief = next((table for table, its, _ in read if its is main), read[0][0])
    if not chief.lines and len(read) == 2 and read[1][1].line == main.line + 1:
        # The headings stand twice, as in two languages.
        chief, read = read[1][0], read[1:]
    tables: list[Table] = []
    for table, _, own in read:
        if table is chief or _belongs(table, chief, tables[-1] if tables else None, request):
            tables.append(table)
            with problems.gathering():
                own.raise_if_any()
        else:
            chief.left_out |= dict.fromkeys(table.lines, "the row is in another table")
            for both, lines in table.settled.items():
                chief.settled.setdefault(both, []).extend(lines)
    return tables


def _rows_after(sheet: Sheet, line: int) -> Iterator[Row]:
    return (row for row in sheet.rows() if row[0] > line)


def _heads_a_table(row: Row, below: Sequence[str], request: Request) -> Header | None:
    if any(map(is_figure, row[1])):
        return None
    header = as_header(*row, request)
    if not (header.complete and header.matched) or header.is_form:
        return None
    found = candidates(row[1], {}, request)
    cells = [(column, below[at]) for column in request.columns for at in found.get(column.name, ()) if at < len(below)]
    holds = any(could_be(column, cell) or (column.choices and 0 < len(cell) < 8) for column, cell in cells)
    return header if holds else None


def _earlier_header(sheet: Sheet, main: Header, request: Request) -> Header | None:
    if request.settings.header_row:
        return None
    top = main.rows[0][0] if main.rows else main.line
    above = [row for row in islice(sheet.rows(), limits.ROWS_SEARCHED_FOR_HEADINGS) if row[0] < top] if top > 1 else []
    return next(
        filter(None, (_heads_a_table(row, below[1], request) for row, below in pairwise(above))),
        None,
    )


def _cut_at_next_header(table: Table, request: Request) -> Header | None:
    profile = Profile(table, asked_columns(table, request), request.settings)
    worded = (
        row
        for row in profile.odd_rows()
        if row + 1 < len(table.lines)
        and not any(could_be(column, table.cells[at][row]) for at, column in profile.evidence.items())
    )
    for row in islice(worded, _MOST_ROWS_TRIED_AS_HEADINGS):
        line = table.lines[row]
        cells = table.whole_rows.get(line) or table.row(row)
        below = table.whole_rows.get(table.lines[row + 1]) or table.row(row + 1)
        while cells and not cells[-1]:
            cells.pop()
        if header := _heads_a_table((line, cells), below, request):
            table.drop(range(row, len(table.lines)))
            table.misfits = {at: problem for at, problem in table.misfits.items() if at < line}
            kept = {both: [at for at in lines if at < line] for both, lines in table.settled.items()}
            table.settled = {both: lines for both, lines in kept.items() if lines}
            return header
    return None


def _belongs(table: Table, chief: Table, before: Table | None, request: Request) -> bool:
    line = table.place.line or 1
    if not table.lines:
        return False
    counted = named_lines(request.settings.count_lines, table.prefix, limits.MAX_ROWS)
    other_lot = lots_of(table, request) and lots_of(table, request).isdisjoint(
        lots_of(chief, request) or lots_of(table, request)
    )
    if line in counted or other_lot or (before and numbers_on(before, table)) or numbers_on(table, chief):
        return True
    counting = log_answer("its rows count", count_lines=line_names(table.prefix, [line]))
    leaving = log_answer(
        "the other table is no part of the log",
        skip_lines=line_names(table.prefix, range(line + 1, table.lines[-1] + 1)),
    )
    message = "another table with the log's columns begins here. Do its rows count?"
    request.notes.doubt("second_table", message, table.place, leaving, [replace(counting, refusal_matters=True)])
    return False


def _tidy(table: Table, sheet: Sheet, request: Request, problems: Problems) -> None:
    _prefer_readings_to_limits(table, request)
    asked = asked_columns(table, request)
    fill_dittos(table, [at for at in range(len(table.cells)) if at not in asked or asked[at].name != "note"])
    profile = Profile(table, asked, request.settings)
    foot = [(table.lines[row], table.row(row)) for row in range(len(table.lines))[-_ROWS_AT_THE_FOOT:]]
    remarks = leave_out_strays(profile, sheet.marks, request)
    if not table.delimiter:
        fill_merged(profile)
    _refuse_misfits(table, request, problems)
    lot = next((at for at, column in asked.items() if column.name == "lot"), None)
    if lot is not None:
        fill_lots(table, lot)
    elif any(column.name == "lot" for column in request.columns):
        lots_from_banners(table, remarks, request)
    if "lot_size" in {column.name for column in request.columns} - {column.name for column in asked.values()}:
        sizes_from_banners(table, remarks, request)
    for at in (at for at, column in asked.items() if column.fills_down and at != lot):
        fill_lots(table, at, "group")
    _doubt_parts(profile, remarks, request)
    note_remarks(table, remarks, foot)
    add_cell_notes(table, sheet, asked)


def _prefer_readings_to_limits(table: Table, request: Request) -> None:
    """Under one heading may stand the limit, the same on every row, beside the reading."""
    for positions in candidates(table.headings, table.units, request).values():
        varied = [at for at in positions if len(set(table.cells[at]) - {""}) > 1] if positions[1:] else []
        if len(varied) == 1 and len(table.lines) > 3 and table.has_two_row_headings:
            for at in positions:
                if at not in varied and all(map(is_figure, filter(None, table.cells[at]))):
                    table.headings[at] = f"Beside {table.headings[at]}"
                    table.facts.append((f"Column {at + 1}", "the same on every row, so taken for a limit"))


def _refuse_misfits(table: Table, request: Request, problems: Problems) -> None:
    counted = named_lines(request.settings.count_lines, table.prefix, limits.MAX_ROWS)
    misfits = {
        line: problem
        for line, problem in table.misfits.items()
        if line not in table.left_out and not (line in counted and problem.code == "totals_row")
    }
    problems.extend(misfits.values())
    table.drop([bisect_left(table.lines, line) for line in misfits])
    for total in unlabelled_totals(table, asked_columns(table, request)):
        if request.settings.totals == "none":
            table.settle("totals", READ_AS_DATA, table.lines[-1])
        elif table.lines[-1] not in counted:
            problems.extend([total])


def _doubt_parts(profile: Profile, remarks: Sequence[Row], request: Request) -> None:
    """A title and the headings again, with rows that are not numbered on, may be set-up shots or a repeat."""
    table = profile.table
    counted = named_lines(request.settings.count_lines, table.prefix, limits.MAX_ROWS)
    starts = [bisect_left(table.lines, line) for line in table.repeated_headings[:_MOST_TABLES]]
    pages = {skeleton(next(filter(None, cells))) for _, cells in table.above}
    for line, start, end in zip(table.repeated_headings, starts, [*starts[1:], len(table.lines)], strict=False):
        titles = [
            cells for at, cells in remarks if 0 < start < end and max(table.lines[start - 1], line - 3) < at < line
        ]
        if not titles or line in counted or lot_named_in(titles[-1]):
            continue
        title = next(filter(None, titles[-1]))
        if skeleton(title) in pages or any(
            counts_up(table.cells[at][start - 1 : start + 1]) for at in profile.numbering
        ):
            continue
        taken = log_answer(f"the rows under {quoted(title)} count", count_lines=line_names(table.prefix, [line]))
        others = [
            log_answer(
                f"the rows {where} {quoted(title)} are no part of the log", skip_lines=line_names(table.prefix, lines)
            )
            for where, lines in (("under", table.lines[start:end]), ("above", table.lines[:start]))
        ]
        message = f"a second table begins under {quoted(title)}. Do the rows of both count?"
        request.notes.doubt("second_table", message, replace(table.place, line=line), taken, others)
