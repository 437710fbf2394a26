"""Where a page may turn within a table. What is kept together must be low, or it leaves a page nearly empty."""

from collections.abc import Sequence
from itertools import accumulate

from reportgen.exhibits import Table

_LINE = 70
"""About how many of a row's characters fit on a line, since its cells do not fill their columns."""
_SHORT_ROWS, _SHORT_LINES = 14, 22
_FIRST_ROWS, _LAST_ROWS, _KEPT_LINES = 3, 5, 10


def _lines(row: Sequence[str]) -> int:
    return 1 + sum(map(len, row)) // _LINE


def is_short(table: Table) -> bool:
    """Whether it stays on one page."""
    return len(table.rows) <= _SHORT_ROWS and sum(map(_lines, table.rows)) <= _SHORT_LINES


def kept_rows(table: Table) -> set[int]:
    """The rows that stay with the one above, so that neither end of the table stands alone."""
    first, last = (
        sum(lines <= _KEPT_LINES for lines in accumulate(map(_lines, rows)))
        for rows in (table.rows[:_FIRST_ROWS], table.rows[-_LAST_ROWS:][::-1])
    )
    return {*range(1, first), *range(len(table.rows) - last + 1, len(table.rows))}
