"""Remarks that say that their row is not to be counted."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.logs import Log, SpareColumn, log_answer
from reportgen.logs.remark_words import says_no_trial

_MOST_REMARKS = 2000


def doubt_remarks(log: Log, spare: Sequence[SpareColumn]) -> None:
    """A remark such as "set-up shot" or "invalid", on a few rows that have no reason in `void`."""
    columns = [(log.words("note"), set(log.text.get("note", ()))), *((each.cells, each.values) for each in spare)]
    for cells, values in columns:
        if len(values) > _MOST_REMARKS:
            continue
        telling = set(filter(says_no_trial, values))
        rows = [row for row, cell in enumerate(cells) if cell in telling] if telling else []
        settled = log.rows_named(log.settings.count_lines) if rows else []
        rows = [row for row in rows if not log.words("void")[row] and row not in settled]
        if rows and len(rows) < len(log):
            they = f"these {len(rows):,} rows" if rows[1:] else "this row"
            taken = log_answer(f"{they} count{'' if rows[1:] else 's'}", count_lines=log.line_names(rows))
            other = replace(
                log.leaving_out(rows, f"{they} {'are' if rows[1:] else 'is'} no part of the test"), unlikely=True
            )
            message = f"'{cells[rows[0]][:60]}' may say that its row is not to be counted. Is it?"
            log.doubt("remark_on_row", message, log.places[rows[0]], taken, [other])
