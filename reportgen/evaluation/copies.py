"""Rows that were pasted twice, in a log where one unit may rightly have many rows."""

from collections.abc import Collection

from reportgen.evaluation.rows import pointer_to
from reportgen.formats import count
from reportgen.logs import Log
from reportgen.logs.doubts import log_answer, named_lines

_FEWEST_TO_TELL = 3


def doubt_copied_rows(log: Log, measured: Collection[str]) -> None:
    """Rows that are alike in every cell, although some column besides the `measured` tells all the others apart."""
    labels = [cells for name, cells in log.text.items() if name not in measured]
    if not any(len(log) / 4 <= len(set(cells)) < len(log) for cells in labels):
        return
    firsts: dict[tuple[str, ...], int] = {}
    pairs = [(row, firsts.setdefault(cells, row)) for row, cells in enumerate(zip(*log.text.values(), strict=True))]
    last = max(place.line or 0 for place in log.places)
    agreed = {
        (each.name, each.sheet): named_lines(log.settings.count_lines, each.prefix, last) for each in log.readings
    }
    copies = {
        row: first
        for row, first in pairs
        if row != first and (place := log.places[row]).line not in agreed.get((place.file, place.sheet), ())
    }
    telling = [cells for cells in labels if len(set(cells)) == len(firsts) >= _FEWEST_TO_TELL]
    if copies and telling:
        row, first = next(iter(copies.items()))
        message = (
            f"{count(len(copies), 'row repeats', 'rows repeat')} an earlier one in every cell, "
            f"as this does {pointer_to(log, first)}. Was it logged twice?"
        )
        taken = log_answer("each row counts", count_lines=log.line_names(copies))
        log.doubt("repeated_row", message, log.places[row], taken, [log.leaving_out(copies, "they are copies")])
