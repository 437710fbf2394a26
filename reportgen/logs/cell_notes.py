"""Comments on cells, and colours that set a few rows apart. Each becomes a column, to be shown and doubted."""

import colorsys
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import lru_cache

from reportgen.logs.log import Column
from reportgen.logs.shapes import value_of
from reportgen.logs.table import Sheet, Table

COMMENT, COLOUR = "Cell comment", "Cell colour"
LONGEST_COMMENT = 1000
_HUES = ((20, "red"), (42, "orange"), (70, "yellow"), (170, "green"), (260, "blue"), (335, "purple"), (360, "red"))
_STRIPES = (1, 2, 3, 4, 5, 10)


@lru_cache(maxsize=1024)
def colour_of(rgb: bytes, is_fill: bool) -> str:
    """A name, and then the figures that tell it from its like. Empty for a white fill and for black type."""
    if min(rgb) >= 0xFA if is_fill else max(rgb) <= 0x44:
        return ""
    hue = colorsys.rgb_to_hsv(*rgb)[0] * 360
    name = "grey" if max(rgb) - min(rgb) < 12 else next(name for below, name in _HUES if hue <= below)
    return f"{name} {rgb.hex()} {'fill' if is_fill else 'type'} "


def add_cell_notes(table: Table, sheet: Sheet, asked: Mapping[int, Column]) -> None:
    marks = _colour_marks(table, sheet, asked) if sheet.colours else []
    comments = [" ".join(sheet.comments.get(line, {}).values()) for line in table.lines] if sheet.comments else []
    for heading, cells in ((COMMENT, comments), (COLOUR, marks)):
        if any(cells):
            table.add_column(heading, cells)


def _colour_marks(table: Table, sheet: Sheet, asked: Mapping[int, Column]) -> list[str]:
    """How each row differs from what the stripes, or the values that the colours follow, would give."""
    rows = [sheet.colours.get(line, {}) for line in table.lines]
    marks = [""] * len(rows)
    columns = {tuple(own.get(at, "") for own in rows): at for at in sorted({at for own in rows for at in own})}
    for looks, at in columns.items():
        if len(set(looks)) == 1 or (at in asked and _marks_the_extremes(looks, table.cells[at])):
            continue
        odd = _unlike(looks, [0] * len(rows))
        for classes in _patterns(table, asked):
            odd = min(odd, _unlike(looks, classes), key=len)
            if not odd:
                break
        for row in odd:
            name = looks[row].partition(" ")[0]
            marks[row] = marks[row] or (f"marked in {name}" if name else "not coloured like the others")
    return marks


def _patterns(table: Table, asked: Mapping[int, Column]) -> Iterator[Sequence[Hashable]]:
    """Ways to divide the rows: by stripes, by an outcome, by both, or by a column whose every entry recurs."""
    size = len(table.lines)
    results = [table.cells[at] for at, column in asked.items() if column.choices or column.name == "void"]
    outcomes = list(zip(*results, strict=True)) or [()] * size
    yield outcomes
    for width in (width for width in _STRIPES if size >= 4 * width):
        stripes = [[row // width % 2 for row in range(size)]]
        stripes += [[line % 2 for line in table.lines]] if width == 1 else [[row % width for row in range(size)]]
        yield from stripes
        yield from (list(zip(each, outcomes, strict=True)) for each in stripes if results)
    for cells in table.cells:
        if "" not in cells and min(Counter(cells).values()) > 1:
            yield cells


def _unlike(looks: Sequence[str], classes: Sequence[Hashable]) -> list[int]:
    """The rows without the commonest look of their class. Of two that are as common, the plainer is the usual one."""
    tally, overall = Counter(zip(classes, looks, strict=True)), Counter(looks)
    usual = dict(sorted(tally, key=lambda both: (tally[both], not both[1], overall[both[1]])))
    return [row for row, (its, look) in enumerate(zip(classes, looks, strict=True)) if look != usual[its]]


def _marks_the_extremes(looks: Sequence[str], cells: Sequence[str]) -> bool:
    """Several readings, all above or all below the rest, which their own limit judges."""
    usual = Counter(looks).most_common(1)[0][0]
    values = [(look == usual, value) for look, cell in zip(looks, cells, strict=True) if (value := value_of(cell))]
    plain, marked = ([value for its, value in values if its is side] for side in (True, False))
    if len(values) < len(looks) or len(set(marked)) < 2 or len(plain) < 4:
        return False
    return min(marked) > max(plain) or max(marked) < min(plain)
