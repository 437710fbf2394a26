"""Long tables as blocks of fixed-width text, which the PDF library lays out ten times as fast as cells."""

import textwrap
import unicodedata
from itertools import zip_longest

from reportgen.exhibits import Table
from reportgen.formats import printable

MAX_CELL_ROWS = 300
_LINE = 112
_BLOCK_LINES = 35
_GUTTER = "  │  "
_RIGHT_TO_LEFT = frozenset({"R", "AL", "AN", "RLE", "RLI", "FSI"})


def is_long(table: Table) -> bool:
    return len(table.rows) > MAX_CELL_ROWS and table.style != "sheet"


def _padded(text: str, width: int, side: str) -> str:
    padding = " " * (width - len(text))
    if not text.isascii() and not _RIGHT_TO_LEFT.isdisjoint(map(unicodedata.bidirectional, text)):
        # Otherwise the numbers after it join its run, and stand reversed under the wrong headings.
        # Embeddings and isolates that the cell leaves open are closed first.
        text += "\u2069" * sum(map(text.count, "\u2066\u2067\u2068")) + "\u202c" * sum(map(text.count, "\u202a\u202b"))
        text += "\u200e"
    return padding + text if side == "r" else text + padding


def text_blocks(table: Table) -> list[tuple[str, str]]:
    """Each block's headings and rows. A narrow table is folded into several columns, read down and then across."""
    cells = [[" ".join(printable(cell).split()) for cell in row] for row in (table.headings, *table.rows)]
    widths = [max(1, *map(len, column)) for column in zip(*cells, strict=True)]
    while sum(widths) + 2 * (len(widths) - 1) > _LINE and max(widths) > 4:
        widths[widths.index(max(widths))] = max(widths) - max(1, (max(widths) - _LINE) // 2)
    align = table.align.ljust(len(widths), "l")

    def lines(row: list[str]) -> list[str]:
        pieces = [[cell] if len(cell) <= width else textwrap.wrap(cell, width) for cell, width in zip(row, widths)]  # noqa: B905
        return [
            "  ".join(_padded(*each) for each in zip(line, widths, align, strict=False))
            for line in zip_longest(*pieces, fillvalue="")
        ]

    head, body = lines(cells[0]), [line for row in cells[1:] for line in lines(row)]
    across = max(1, (_LINE + len(_GUTTER)) // (len(head[0]) + len(_GUTTER)))
    columns = [body[start : start + _BLOCK_LINES] for start in range(0, len(body), _BLOCK_LINES)]

    def side_by_side(parts: list[list[str]]) -> str:
        return "\n".join(_GUTTER.join(filter(None, line)).rstrip() for line in zip_longest(*parts, fillvalue=""))

    groups = [columns[start : start + across] for start in range(0, len(columns), across)]
    return [(side_by_side([head] * len(group)), side_by_side(group)) for group in groups]
