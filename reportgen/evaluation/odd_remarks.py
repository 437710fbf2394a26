"""Remarks and labels that say that their row is not to be counted."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from reportgen.logs import Log, SpareColumn, log_answer
from reportgen.logs.remark_words import says_no_trial
from reportgen.logs.totals import names_a_summary

_MOST_REMARKS = 2000
_MOST_KINDS = 4
_TRIALS = frozenset({"test", "trial", "sample", "prüfung", "versuch", "prüfling", "essai", "prova", "ensayo", "próba"})
_OF_KINDS = re.compile(
    r"(\w+ )?(type?|tipo|kind|purpose|(\w*(prüf|versuchs|schuss))?art|zweck|nature|rodzaj|種別)( d.+)?", re.I
)


def doubt_remarks(log: Log, spare: Sequence[SpareColumn]) -> None:
    """A remark such as "set-up shot" or "invalid", on a few rows that have no reason in `void`."""
    _doubt_rows(log, log.words("note"), _telling(set(log.text.get("note", ()))))
    for column in spare:
        if telling := _telling(column.values):
            _doubt_rows(log, column.cells, telling)
        else:
            for word in _rare_kinds(column):
                _doubt_rows(log, column.cells, {word})


def _telling(values: Collection[str]) -> set[str]:
    return set(filter(says_no_trial, values)) if len(values) <= _MOST_REMARKS else set()


def _rare_kinds(column: SpareColumn) -> list[str]:
    """Where a column gives the kind of each row and most are of one, the rest may be no trials, whatever their word."""
    if not 1 < len(column.values) <= _MOST_KINDS or "" in column.cells:
        return []
    (word, usual), *rare = Counter(column.cells).most_common()
    of_kinds = _OF_KINDS.fullmatch(column.heading) or word.casefold() in _TRIALS
    return [word for word, _ in rare] if of_kinds and usual >= 0.7 * len(column.cells) else []


def doubt_totals(log: Log) -> None:
    """A row of sums may have its label in a column of remarks, and otherwise look like the rest."""
    if log.settings.totals == "none":
        return
    remarks = [(log.text[name], set(log.text[name])) for name in ("note", "cause", "job", "mode") if name in log.text]
    for cells, values in (*remarks, *((each.cells, each.values) for each in log.spare)):
        if len(values) <= _MOST_REMARKS:
            labels = {cell for cell in values if cell[4:] and len(cell.split()) < 3 and names_a_summary(cell)}
            _doubt_rows(log, cells, labels, most=len(log) // 2)


def _doubt_rows(log: Log, cells: Sequence[str], telling: Collection[str], most: int | None = None) -> None:
    rows = [row for row, cell in enumerate(cells) if cell in telling] if telling else []
    settled = log.rows_named(log.settings.count_lines) if rows else []
    rows = [row for row in rows if not log.words("void")[row] and row not in settled]
    if rows and len(rows) <= (len(log) - 1 if most is None else most):
        they = f"these {len(rows):,} rows" if rows[1:] else "this row"
        taken = log_answer(f"{they} count{'' if rows[1:] else 's'}", count_lines=log.line_names(rows))
        other = replace(
            log.leaving_out(rows, f"{they} {'are' if rows[1:] else 'is'} no part of the test"), unlikely=True
        )
        message = f"'{cells[rows[0]][:60]}' may say that its row is not to be counted. Is it?"
        log.doubt("remark_on_row", message, log.places[rows[0]], taken, [other])
