"""The foot of a table: summaries and signatures, rows that were never used, and totals that do not say so."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise, takewhile

from reportgen.logs.odd_rows import Sorter, Stray
from reportgen.logs.remark_words import is_sign_off, speaks_of_failure
from reportgen.logs.shapes import DATE, could_be, value_of
from reportgen.logs.totals import is_statistic, names_a_summary

_MOST_UNDER = 200


def with_last_rows(sorter: Sorter, found: Mapping[int, Stray]) -> dict[int, Stray]:
    """The odd rows that were found, and those that are odd only for standing last. By row, in order."""
    strays = {**found, **_under_the_table(sorter, found)}
    if sorter.profile.evidence:
        strays |= _unused_at_the_end(sorter, strays)
        strays = _doubtful_at_the_end(sorter, strays) | strays
        strays |= _undated_at_the_end(sorter, strays)
    return dict(sorted((_total_at_the_end(sorter, strays) | strays).items()))


def _total_at_the_end(sorter: Sorter, found: Mapping[int, Stray]) -> dict[int, Stray]:
    """A last row whose every figure is the sum of those above it, whatever its label."""
    profile, table = sorter.profile, sorter.table
    if len(table.lines) > 10 * _MOST_UNDER or sorter.settings.totals == "none":
        return {}
    rows = [row for row in range(len(table.lines)) if row not in found]
    if len(rows) < 3 or table.lines[rows[-1]] in sorter.counted:
        return {}
    last = sorter.row(rows.pop())
    if last.names or sorter.begins_alike(last) or any(map(last.word, ("event", "state", "stage"))):
        return {}
    columns = [at for at in profile.asked if at not in profile.identity and value_of(last.cells[at]) is not None]
    rows = [row for row in rows if any(value_of(table.cells[at][row]) for at in columns)]
    sums = [math.fsum(value_of(table.cells[at][row]) or 0 for row in rows) for at in columns]
    if (
        not any(sums)
        or (len(rows) < 2 and not names_a_summary(last.first))
        or not all(math.isclose(value_of(last.cells[at]) or 0, total) for at, total in zip(columns, sums, strict=True))
    ):
        return {}
    if names_a_summary(last.first):
        return {last.index: Stray.SUMMARY}
    # Two round figures often add up to a third.
    return {last.index: Stray.SUM} if columns[1:] or len(rows) > 3 else {}


def _under_the_table(sorter: Sorter, found: Mapping[int, Stray]) -> dict[int, Stray]:
    """Once the summaries or the signatures have begun, an odd row is one more of them."""
    last = next((row for row in reversed(sorter.ordinary) if row not in found), len(sorter.table.lines))
    sorted_again, begun = {}, False
    for index in range(last + 1, min(len(sorter.table.lines), last + _MOST_UNDER)):
        row, stray = sorter.row(index), found.get(index)
        if sorter.table.lines[index] in sorter.counted or any(map(speaks_of_failure, row.cells[1:])):
            continue
        known = any(could_be(sorter.profile.evidence[at], row.cells[at]) for at in row.readings)
        unread = not (known if is_sign_off(row.first) else row.readings) and (
            stray is Stray.UNREADABLE or (stray is None and not row.names)
        )
        dated = bool(row.results) and all(DATE.fullmatch(row.cells[at]) for at in row.results)
        labelled = bool(row.results) and value_of(row.first) is None and not DATE.fullmatch(row.first)
        if unread and ((stray and (dated or is_sign_off(row.first))) or (begun and labelled)):
            sorted_again[index] = Stray.REMARK
        elif begun and stray is Stray.UNLIKE and not sorter.may_be_a_failure(row):
            sorted_again[index] = Stray.LABELLED
        begun |= sorted_again.get(index, stray) in (Stray.REMARK, Stray.SUMMARY, Stray.LABELLED)
    return sorted_again


def _doubtful_at_the_end(sorter: Sorter, found: Mapping[int, Stray]) -> dict[int, Stray]:
    """Where no serial or date vouches for them: last rows of zeros, or a few that are set off or labelled."""
    profile, lines = sorter.profile, sorter.table.lines
    if profile.serials or profile.dates or any(each.name in ("event", "state") for each in profile.asked.values()):
        return {}
    rows = [row for row in range(max(len(lines) - _MOST_UNDER, 0), len(lines)) if row not in found]
    is_zeroed = partial(_is_zeroed, sorter)
    zeros = list(takewhile(is_zeroed, reversed(rows)))
    others = rows[: len(rows) - len(zeros)]
    doubtful = {}
    if profile.numbering and len(others) >= 3 and not any(map(is_zeroed, others)):
        doubtful = dict.fromkeys(zeros, Stray.ZEROED)
    if not profile.identity and len(rows) > 4:
        gaps = [row for before, row in pairwise(rows) if lines[row] - lines[before] > row - before]
        apart = [row for row in rows if len(gaps) == 1 and row >= gaps[0] >= rows[-1] - 2]
        named = [row for row in rows[-4:] if any(map(names_a_summary, sorter.table.row(row)))]
        apart += [row for row in rows if named and row >= named[0] and sorter.settings.totals != "none"]
        apart += rows[-1:] if _is_a_labelled_statistic(sorter, rows) else []
        doubtful = dict.fromkeys(apart, Stray.APART)
    return {row: stray for row, stray in doubtful.items() if lines[row] not in sorter.counted}


def _is_a_labelled_statistic(sorter: Sorter, rows: Sequence[int]) -> bool:
    """The last row alone has a word in some column, and its figures are the mean or the like of the others'."""
    *others, last = rows
    columns, readings = sorter.table.cells, sorter.profile.readings(last)
    labelled = any(cells[last] and not any(cells[row] for row in others) for cells in columns)
    figures = ((columns[at][last], [columns[at][row] for row in others]) for at in readings)
    return labelled and bool(readings) and all(is_statistic(cell, above, labelled=True) for cell, above in figures)


def _undated_at_the_end(sorter: Sorter, found: Mapping[int, Stray]) -> dict[int, Stray]:
    """Every row has its date until the last few, which may have been filled in beforehand."""
    lines = sorter.table.lines
    last = range(max(len(lines) - _MOST_UNDER, 0), len(lines))
    rows = [row for row in last if found.get(row) in (None, Stray.NAMELESS)]
    for cells in (sorter.table.cells[at] for at in sorter.profile.dates):
        dated = list(takewhile(cells.__getitem__, rows))
        rest = rows[len(dated) :]
        if len(dated) >= 3 and rest[1:] and not any(cells[row] for row in rest):
            filled = [row for row in rest if sorter.profile.readings(row) and not sorter.row(row).word("void")]
            return {row: Stray.UNDATED for row in filled if lines[row] not in sorter.counted}
    return {}


def _is_zeroed(sorter: Sorter, index: int) -> bool:
    evidence = [(column, sorter.table.cells[at][index]) for at, column in sorter.profile.evidence.items()]
    return all(column.type == "number" and value_of(cell) == 0 for column, cell in evidence)


def _unused_at_the_end(sorter: Sorter, found: Mapping[int, Stray]) -> dict[int, Stray]:
    """Rows that were numbered beforehand. Those with only `trial` and `lot` are left to their kind."""
    profile, unused = sorter.profile, {}
    prefilled = {at for at, column in profile.asked.items() if column.name in ("trial", "lot", "group")}
    for index in (index for index in reversed(range(len(sorter.table.lines))) if index not in found):
        line, cells = sorter.table.lines[index], sorter.table.row(index)
        filled = {at for at, cell in enumerate(cells) if cell} - prefilled
        rest = {at for at in filled if not _is_row_number(sorter, at, index)}
        if line in sorter.counted or not rest <= {*profile.serials, *profile.numbering}:
            break
        if filled or not any(cells) or line in sorter.marks:
            unused[index] = Stray.WAITING if rest else Stray.UNUSED
    return unused


def _is_row_number(sorter: Sorter, at: int, index: int) -> bool:
    """Even if too few rows are filled in to show that the column numbers them."""
    cell = sorter.table.cells[at][index].rstrip(".")
    is_small = cell.isdecimal() and len(cell) < 8 and int(cell) <= index + 1
    return is_small and at not in sorter.profile.asked and (at == 0 or at in sorter.profile.numbering)
