"""The widths of a log's columns, from the font's metrics. WeasyPrint would lay out each cell twice to find them."""

from functools import cache

from PIL import ImageFont

from reportgen.exhibits import Table
from reportgen.render.fonts import BOLD, TEXT, Face

MIN_ROWS = 20
_UNITS = 1000
# In ems of a log's 8 pt type, as style.css sets it: the text block of A4, a cell's padding, and the gap
# between a column of numbers and one of text.
_ROOM = 60.2
_PADDING = 1.0
_GAP = 0.8
_SLACK = 1.02


def column_widths(table: Table) -> list[float]:
    """Percentages under which every cell fits on one line; or none, and then the layout must find the widths."""
    if table.style != "log" or len(table.rows) < MIN_ROWS:
        return []
    rows = [table.headings, *table.rows]
    if not all(character <= "\u017f" or character == "−" for character in {*"".join(map("".join, rows))}):
        return []
    faces = [BOLD, *(TEXT if table.marks.get(index, "muted") == "muted" else BOLD for index in range(len(table.rows)))]
    align = f"l{table.align}".ljust(len(table.headings) + 1, "l")
    widths = [
        _PADDING + _GAP * (align[index : index + 2] == "rl") + _SLACK * max(map(_width, column, faces))
        for index, column in enumerate(zip(*rows, strict=True))
    ]
    return [round(100 * width / sum(widths), 3) for width in widths] if sum(widths) <= _ROOM else []


def _width(text: str, face: Face) -> float:
    return sum(_advance(face, character) for character in text)


@cache
def _advance(face: Face, character: str) -> float:
    return _font(face).getlength(character) / _UNITS


@cache
def _font(face: Face) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(face.path), _UNITS, layout_engine=ImageFont.Layout.BASIC)
