"""Sheets that are laid out otherwise than with one row of headings over one table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise, zip_longest

from reportgen.logs import limits
from reportgen.logs.heading_row import Header, as_header, is_figure
from reportgen.logs.headings import candidates, key
from reportgen.logs.marks import WHOLE_ROW, CellNotes, Mark, Marks
from reportgen.logs.shapes import could_be, counts_up, skeleton, value_of
from reportgen.logs.table import Request, Row, Sheet

_MOST_ROWS_ACROSS = 200


def turned(sheet: Sheet, header: Header, request: Request) -> tuple[Sheet, Header] | None:
    """The sheet with its columns as rows, if its headings run down the side and its units across the page."""
    found = candidates([cell if header.cells.count(cell) < 3 else "" for cell in header.cells], {}, request)
    outcomes = {name for column in request.columns for name in column.unless}
    found = {name: at for name, at in found.items() if name not in outcomes} or found
    positions = {at for each in found.values() for at in each}
    if len(positions) != 1 or any(header.cells[: min(positions)]):
        return None
    side, values = min(positions), [cell for cell in header.cells[min(positions) + 1 :] if cell]
    own = [column for column in request.columns if column.name in found]
    repeats = len(set(map(skeleton, values))) <= len(values) / 2 and len(values) > 3
    if len(values) < 2 or not (
        repeats or sum(is_figure(cell) or could_be(own[0], cell) for cell in values) > len(values) / 2
    ):
        return None
    rows = list(islice(sheet.rows(), _MOST_ROWS_ACROSS + 1))
    labelled = [
        (line, cells[side:]) for line, cells in rows if len(cells) > side and cells[side] and any(cells[side + 1 :])
    ]
    labels = list({key(cells[0]): cells[0] for _, cells in labelled}.values())
    across = as_header(1, labels, request)
    down = (
        header.complete
        and len(rows) > 1
        and sum(could_be(own[0], cells[0]) for _, cells in labelled) > len(labelled) / 3
    )
    if len(rows) > _MOST_ROWS_ACROSS or down or across.required < header.required:
        return None
    turned_rows: list[Row] = [(1, labels)]
    marks: Marks = {}
    colours: CellNotes = {}
    comments: CellNotes = {}
    for band in _bands(labelled):
        start = turned_rows[-1][0]
        by_label = [band.get(key(label), (0, [""])) for label in labels]
        for number, cells in enumerate(zip_longest(*(cells[1:] for _, cells in by_label), fillvalue=""), 1):
            if any(cells):
                turned_rows.append((start + number, list(cells)))
            for at, (line, _) in enumerate(by_label):
                if sheet.marks.get(line, {}).get(side + number) is Mark.STRUCK:
                    marks.setdefault(start + number, {})[at] = Mark.STRUCK
                for old, new in ((sheet.colours, colours), (sheet.comments, comments)):
                    if note := old.get(line, {}).get(side + number):
                        new.setdefault(start + number, {})[at] = note
    facts = (*sheet.facts, ("Layout", "units across the page; a line here is a column, with the labels as line 1"))
    view = replace(sheet, rows=_copies(turned_rows), facts=facts, marks=marks, colours=colours, comments=comments)
    return view, replace(across, is_form=False)


def _bands(rows: Sequence[Row]) -> list[dict[str, Row]]:
    """When the page is full, the labels start again below."""
    bands: list[dict[str, Row]] = [{}]
    for row in rows:
        if key(row[1][0]) in bands[-1]:
            bands.append({})
        bands[-1][key(row[1][0])] = row
    return bands


def _copies(rows: Sequence[Row]) -> Callable[[], Iterator[Row]]:
    return lambda: ((line, list(cells)) for line, cells in rows)


def without_headings(sheet: Sheet, request: Request) -> tuple[Sheet, Header] | None:
    """A sheet whose first row is as much data as the next. A single list is the one column that is required."""
    top = list(islice(sheet.rows(), 20))
    required = [column for column in request.columns if column.required]
    first = top[0][1]
    if len(top) == 1 and len(first) > 2 and all(value_of(cell) is not None for cell in filter(None, first)):
        top = [(number, [cell]) for number, cell in enumerate(first, 1) if cell]
        facts = (*sheet.facts, ("Layout", "one row of values; a line here is a column"))
        sheet, first = replace(sheet, rows=_copies(top), facts=facts), top[0][1]

    def kinds(cells: Sequence[str]) -> set[int]:
        return {at for at, cell in enumerate(cells) if is_figure(cell) or any(could_be(c, cell) for c in required)}

    if not kinds(first) or (top[1:] and kinds(first) != kinds(top[1][1])) or any(cell.endswith(":") for cell in first):
        return None
    if any(len(cells) > len(first) and not kinds(cells) for _, cells in top):
        return None
    headings = [""] * max(len(cells) for _, cells in top)
    filled = {at for _, cells in top for at, cell in enumerate(cells) if cell}
    if len(filled) == len(required) == 1 and could_be(required[0], first[min(filled)]):
        headings[min(filled)] = request.headings.get(required[0].name, required[0].name)
    return sheet, as_header(0, headings, request)


def side_by_side(sheet: Sheet, header: Header, request: Request) -> list[tuple[Sheet, Header]]:
    """A sheet for each table, where the same headings stand several times across the page."""
    filled = [(at, key(cell)) for at, cell in enumerate(header.cells) if cell]
    names = [name for _, name in filled]
    width = len(set(names))
    chosen = any(name.casefold().startswith("column ") for name in request.headings.values())
    if chosen or width < 2 or len(names) == width:
        return [(sheet, header)]
    repeats = names == names[:width] * (len(names) // width)
    starts = [at for at, _ in filled[::width]] if repeats else _numbered_blocks(sheet, header, request)
    if not starts:
        return [(sheet, header)]
    views = []
    for start, end in zip(starts, [*starts[1:], limits.MAX_COLUMNS], strict=True):
        marks: Marks = {}
        facts = (*sheet.facts, ("Layout", f"one of {len(starts)} tables side by side, from column {start + 1}"))
        view = replace(sheet, facts=facts, marks=marks, colours={}, comments={})
        view = replace(view, rows=partial(_slices, sheet, start, end, view))
        upper = [(line, cells[start:end]) for line, cells in header.rows]
        views.append((view, replace(header, cells=header.cells[start:end], rows=upper)))
    return views


def _numbered_blocks(sheet: Sheet, header: Header, request: Request) -> list[int]:
    """Where blocks whose headings differ begin, if each has the log's columns and numbers on from the one before."""
    rows = [cells for line, cells in islice(sheet.rows(), _MOST_ROWS_ACROSS) if line > header.line]
    starts, last = list[int](), 0
    for at in range(len(header.cells)):
        numbers = [cells[at] for cells in rows if at < len(cells) and cells[at].isdecimal() and len(cells[at]) < 10]
        if counts_up(numbers) and (not starts or int(numbers[0]) == last + 1):
            starts, last = [*starts, at], int(numbers[-1])
    blocks = (header.cells[start:end] for start, end in pairwise([*starts, len(header.cells)]))
    whole = all(as_header(header.line, cells, request).complete for cells in blocks)
    return starts if starts[1:] and whole and not any(header.cells[: starts[0]]) else []


def _slices(sheet: Sheet, start: int, end: int, view: Sheet) -> Iterator[Row]:
    for line, cells in sheet.rows():
        if any(cells[start:end]):
            yield line, cells[start:end]
    for line, its in sheet.marks.items():
        view.marks[line] = {
            max(at - start, WHOLE_ROW): mark for at, mark in its.items() if start <= at < end or at == WHOLE_ROW
        }
    for old, new in ((sheet.colours, view.colours), (sheet.comments, view.comments)):
        for line, own in old.items():
            new[line] = {at - start: note for at, note in own.items() if start <= at < end}
