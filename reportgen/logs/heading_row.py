"""Finding the headings in a sheet: on one row or on two, below any titles and any block of labelled values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

from reportgen.logs import limits
from reportgen.logs.cells import MERGED
from reportgen.logs.headings import candidates, split_brackets
from reportgen.logs.shapes import DATE, DURATION, could_be, has_digit, skeleton, value_of
from reportgen.logs.table import Request, Row, Sheet
from reportgen.logs.units import quantity
from reportgen.problems import InputError


@dataclass(frozen=True)
class Header:
    """The row of a sheet that fits the request best."""

    line: int
    """The lower, if the headings take two rows; 0 if there are none."""
    cells: list[str]
    required: int
    """How many of the required columns it has."""
    matched: int
    complete: bool
    is_form: bool = False
    """It has labels with their values, as "Result: | Fail" has."""
    rows: Sequence[Row] = ()
    """Where the headings take two rows: those."""


def find_header(sheet: Sheet, request: Request) -> Header | None:
    """None if the sheet is empty, or has nothing on the line that the settings name."""
    line = request.settings.header_row
    rows: Iterator[Row] = sheet.rows()
    if line:
        rows = (row for row in rows if row[0] >= line)
    top: list[Row] = []
    try:
        top.extend(islice(rows, 3 if line else limits.ROWS_SEARCHED_FOR_HEADINGS))
    except InputError:
        # The fault comes up again if this sheet is the one that is read.
        if not top:
            raise
    if not top or (line and top[0][0] != line):
        return None
    headers = []
    above: list[str] = []
    for (number, cells), (_, below) in zip(top[:1] if line else top, [*top[1:], (0, [])], strict=False):
        limits.check_size(1, len(cells), replace(sheet.place, line=number))
        is_comment = sheet.delimiter and len(cells) == 1 and not line and len(below) > 1 and cells[0].startswith("#")
        is_data = not (request.first_release or line) and (_are_alike(cells, above) or _are_alike(cells, below))
        headers.append(as_header(number, cells, request, below, bool(is_comment) or is_data, above))
        above = cells
        if headers[-1].matched == len(request.columns) and not headers[-1].is_form:
            break
    best = max(headers, key=lambda header: (header.required, not header.is_form or not header.matched, header.matched))
    if not best.matched:
        best = max(headers[:20], key=lambda header: sum(map(bool, header.cells)))
    if request.first_release:
        return best
    if not best.matched or best.is_form:
        best = _over_figures(headers, top) or best
    at = next(at for at, row in enumerate(top) if row[0] == best.line)
    pairs = (_two_rows(top[first : first + 3], best, request) for first in (at, at - 1) if first >= 0)
    return max(filter(None, pairs), key=lambda header: (header.required, header.matched), default=best)


def as_header(
    line: int,
    cells: list[str],
    request: Request,
    below: Sequence[str] = (),
    is_other: bool = False,
    above: Sequence[str] = (),
) -> Header:
    words = [cell if not cell[:1].isdigit() or _is_named(cell, request) else "" for cell in cells]
    units = {index: unit for index, cell in enumerate(below) if (unit := unit_in(cell)) and quantity(unit)}
    found = candidates(words, units, request) if any(words) and not is_other else {}
    if not request.first_release:
        found = _without_outcomes(found, cells, (above, below), request)
    # A column that is chosen by its position is found in any row, so it says nothing of this one.
    named = [name for name in found if not re.fullmatch(r"column \d+", request.headings.get(name, ""), re.I)]
    lacking = request.lacking(found)
    required = sum(column.required for column in request.columns) - len(lacking)
    is_form = not request.first_release and any(_labels_a_value(cells, found[name][0], name, request) for name in named)
    return Header(line, cells, required, len(named), not lacking, is_form)


def _are_alike(cells: Sequence[str], other: Sequence[str]) -> bool:
    """Two rows of data: the same cells are filled, and those that have figures have them in the same form."""
    coded = [skeleton(one) == skeleton(two) for one, two in zip(cells, other, strict=False) if has_digit(one)]
    return bool(coded) and all(coded) and cells != other and sum(map(bool, cells)) <= sum(map(bool, other)) + 1


def _without_outcomes(
    found: dict[str, list[int]], cells: Sequence[str], neighbours: Sequence[Sequence[str]], request: Request
) -> dict[str, list[int]]:
    """An outcome such as Pass may head a column of ticks.

    But not beside figures, all alone, three times over, above or below another outcome, or as a table's last row.
    """
    outcomes = {word.casefold() for column in request.columns if column.required for word in column.choices}
    outcomes |= {"pass", "ok", "fail", "nok"}
    is_last = any(neighbours[0]) and not any(neighbours[1])
    instead = {name for column in request.columns for name in column.unless} - set(request.headings)
    has_figures = any(map(is_figure, cells))

    def is_outcome(name: str) -> bool:
        alone = len(found) == 1 and cells[found[name][0]].casefold() in outcomes
        beside = {cell.casefold() for row in neighbours for at in found[name] for cell in row[at : at + 1]}
        among = not beside.isdisjoint({*outcomes, cells[found[name][0]].casefold()})
        return name in instead and (
            has_figures or alone or among or (is_last and len(neighbours[0]) == len(cells)) or len(found[name]) > 2
        )

    return {name: positions for name, positions in found.items() if not is_outcome(name)}


def _labels_a_value(cells: Sequence[str], at: int, name: str, request: Request) -> bool:
    after = next(filter(None, cells[at + 1 :]), "")
    if is_figure(after) or after.casefold() in _choices(name, request):
        return not candidates([after], {}, request) or cells[at].endswith(":") or sum(map(bool, cells)) == 2
    labels, filled = sum(cell.endswith(":") for cell in cells), sum(map(bool, cells))
    is_value = bool(after) and not after.endswith(":") and not candidates([after], {}, request)
    return cells[at].endswith(":") and is_value and 2 * labels >= filled


def _choices(name: str, request: Request) -> list[str]:
    return [word.casefold() for column in request.columns if column.name == name for word in column.choices]


def is_figure(cell: str) -> bool:
    return has_digit(cell) and bool(value_of(cell) is not None or DATE.fullmatch(cell) or DURATION.fullmatch(cell))


def _over_figures(headers: Sequence[Header], top: Sequence[Row]) -> Header | None:
    """Where no heading is known: the widest row of words that has rows with figures under it."""
    over = [
        header
        for at, header in enumerate(headers[:40])
        if not any(is_figure(cell) or cell.endswith(":") for cell in header.cells)
        and any(map(str.isalpha, "".join(header.cells)))
        and len(below := [cells for _, cells in top[at + 1 : at + 4] if any(map(has_digit, cells))]) >= 2
        and sum(map(bool, header.cells)) >= min(sum(map(bool, cells)) for cells in below)
        and not any(cell.endswith(":") for cell in below[0])
    ]
    widest = max(headers[:40], key=lambda header: sum(map(bool, header.cells)))
    return (
        max(over, key=lambda header: sum(map(bool, header.cells)), default=None)
        if over and (widest.line >= over[0].line or any(cell.endswith(":") or is_figure(cell) for cell in widest.cells))
        else None
    )


def _is_named(cell: str, request: Request) -> bool:
    """Nearly every cell that begins with a digit is data, and passing those over keeps the search quick."""
    return any(name[:1].isdigit() for name in chain(request.headings.values(), (c.name for c in request.columns)))


def unit_in(cell: str) -> str:
    rest, bracket = split_brackets(cell)
    return bracket if bracket is not None and not rest else cell[:40]


def _two_rows(rows: Sequence[Row], single: Header, request: Request) -> Header | None:
    """The headings that the first two rows make together, if they are more than the single row's."""
    if len(rows) < 2 or rows[1][0] != rows[0][0] + 1:
        return None
    upper, lower = (["" if cell is MERGED else cell for cell in cells] for _, cells in rows[:2])
    below = rows[2][1] if rows[2:] else []
    if any(is_figure(cell) or cell.endswith(":") for cell in (*upper, *lower)) or sum(map(bool, upper)) < 2:
        return None
    columns = list(zip_longest(upper, lower, below, fillvalue=""))[: max(len(upper), len(lower))]
    headings, group = [], ""
    for at, (top, bottom, _) in enumerate(columns):
        group = top or (group if bottom and columns[at - 1][1] else "")
        headings.append(_joined(group, bottom, request))
    both = replace(as_header(rows[1][0], headings, request, below), rows=rows[:2])
    steps_down = any(top and not bottom and (cell or MERGED in rows[1][1]) for top, bottom, cell in columns)
    spans = any(bottom and not top for top, bottom, _ in columns)
    own = candidates(upper, {}, request)
    outcomes = [
        column
        for column in request.columns
        if column.name in own and own[column.name][0] < len(lower) and could_be(column, lower[own[column.name][0]])
    ]
    if outcomes and sum(could_be(outcomes[0], cell) for cell in lower) < 2:
        return None
    if rows[0][0] == single.line and all(not cell or quantity(unit_in(cell)) for cell in lower):
        return None
    gains = (both.required, both.matched) > (single.required, single.matched)
    is_lower_part = rows[0][0] == single.line and both.required >= single.required
    return (
        both
        if ((gains and not any(map(has_digit, lower))) or (gains and steps_down))
        or (steps_down and spans and (is_lower_part or both.matched >= single.matched))
        else None
    )


def _joined(group: str, own: str, request: Request) -> str:
    """Of "Readings" over "Delay", "Delay" over "ms" and "Delay" over "Actual", the part that names a column."""
    if not (group and own):
        return group or own
    if quantity(unit_in(own)):
        return f"{group} ({unit_in(own)})"
    for heading in (f"{group} {own}", own):
        if candidates([heading], {}, request):
            return heading
    found = candidates([group], {}, request)
    if any(column.name in found and could_be(column, own) for column in request.columns):
        return own
    return group if found else f"{group} {own}"
