"""Columns that mean something to other kinds, in the log of a kind that does not read them."""

from collections.abc import Sequence

from reportgen.evaluation.rows import folded
from reportgen.formats import listing
from reportgen.logs import Column, Log
from reportgen.problems import InputError, Problem

_COUNTS = frozenset({"count", "counts", "qty", "quantity"})
_LOTS = frozenset({"lot", "batch"})


def check_unread_columns(log: Log, columns: Sequence[Column], judges: bool) -> list[Problem]:
    """Refuse counts, which would be taken for one each; warn of lots, which are pooled."""
    warnings = []
    asked = {column.name for column in columns if not (column.new and log.first_release)}
    for name in (column.name for column in log.spare):
        cells = log.text[name]
        if folded(name) in _COUNTS and "count" not in asked:
            row = next((row for row, cell in enumerate(cells) if cell not in ("", "0", "1", "1.0")), None)
            if row is not None:
                message = f"{name} is {cells[row][:20]}, but in this log every row stands for one."
                hint = "Give a row for each; or if the column means something else, rename it."
                raise InputError(Problem("count_not_read", message, log.places[row], hint))
        pooled = judges and folded(name) in _LOTS and "lot" not in asked
        if pooled and (lots := list(filter(None, dict.fromkeys(cells))))[1:]:
            message = f"the lots {listing(lots, most=6)} are pooled: the verdict is not one for each of them."
            hint = "For a verdict on each, give each its own test and log."
            warnings.append(Problem("lots_pooled", message, log.places[cells.index(lots[1])], hint))
    return warnings
