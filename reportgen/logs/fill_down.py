"""What is written once and holds for the rows below: ditto marks, merged cells, and lots."""

from collections.abc import Sequence
from itertools import pairwise

from reportgen.logs.cells import MERGED
from reportgen.logs.headings import NUMERIC
from reportgen.logs.shapes import Profile
from reportgen.logs.table import Table, quoted

_DITTOS = frozenset(
    {'"', "''", "〃", "″", "„", "“", "”", '-"-', '- " -', "-//-", "↓", "同上", "do."}
    | {case(word) for word in ("ditto", "dito", "dto.", "idem") for case in (str.lower, str.capitalize)}
)


def fill_dittos(table: Table, columns: Sequence[int]) -> None:
    for at in columns:
        cells = table.cells[at]
        if _DITTOS.isdisjoint(cells):
            continue
        for row in range(1, len(cells)):
            if cells[row] in _DITTOS and cells[row - 1]:
                cells[row] = cells[row - 1]
        table.facts.append((f"Ditto marks in {quoted(table.headings[at])}", "as in the row above"))


def fill_merged(profile: Profile) -> None:
    """One figure for several rows may be each one's or their sum, so that stays refused."""
    table = profile.table
    for at, cells in enumerate(table.cells):
        column = profile.evidence.get(at)
        if MERGED not in cells or (column and (column.type in NUMERIC or not profile.identity)):
            continue
        for row in range(1, len(cells)):
            if cells[row] is MERGED:
                cells[row] = cells[row - 1]
        table.facts.append((f"Merged cells in {quoted(table.headings[at])}", "hold for each of their rows"))


def fill_lots(table: Table, at: int, noun: str = "lot") -> None:
    """Where each lot, or each group, stands on its first row alone."""
    cells = table.cells[at]
    if "" not in cells or not cells[0] or any(one and one == other for one, other in pairwise(cells)):
        return
    # One group with empty cells under it, or a group on a single row, may as well be a cell that was forgotten.
    if noun == "group" and (len(set(cells)) < 3 or cells[-1] or any(all(both) for both in pairwise(cells))):
        return
    banners = [
        row for row, lot in enumerate(cells[:-1]) if lot and not cells[row + 1] and sum(map(bool, table.row(row))) == 1
    ]
    for row in range(1, len(cells)):
        cells[row] = cells[row] or cells[row - 1]
    table.left_out |= {table.lines[row]: f"the row names the {noun} of those below" for row in banners}
    table.drop(banners)
    table.facts.append((f"{noun.capitalize()}s", "each holds until the next is given"))
