"""What becomes of an odd row: one that is left out is listed, and one that might count, or might not, is a doubt."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from reportgen.logs.cells import MERGED
from reportgen.logs.doubts import line_names, log_answer
from reportgen.logs.last_rows import with_last_rows
from reportgen.logs.marks import WHOLE_ROW, Mark, Marks
from reportgen.logs.odd_rows import Sorter, Stray
from reportgen.logs.remark_words import speaks_of_failure
from reportgen.logs.row import RowInTable
from reportgen.logs.shapes import Profile
from reportgen.logs.table import Request, Row, Table, quoted, some
from reportgen.problems import Problem

_MOST_ASKED_SINGLY = 4


_CERTAIN = (Stray.REMARK, Stray.SUMMARY, Stray.UNUSED, Stray.CONTINUED)
_UNLIKELY_TO_COUNT = (Stray.LABELLED, Stray.UNREADABLE, Stray.WAITING)
_LIKELY_TO_COUNT = (Stray.HIDDEN, Stray.UNLIKE, Stray.APART, Stray.ZEROED, Stray.SUM, Stray.UNDATED)
_LEFT_OUT = (*_CERTAIN, *_UNLIKELY_TO_COUNT, Stray.STRUCK, Stray.COMPUTED)
_CODES = {Stray.WAITING: "empty_reading", Stray.STRUCK: "struck_through", Stray.HIDDEN: "hidden_row"}


def leave_out_strays(profile: Profile, marks: Marks, request: Request) -> list[Row]:
    """Drop the rows that do not count, and raise the doubts. Gives the remarks, which may be banners."""
    table = profile.table
    sorter = Sorter(profile, marks, request)
    strays = with_last_rows(sorter, sorter.strays() if profile.evidence else {})
    remarks = [(table.lines[row], table.row(row)) for row, stray in strays.items() if stray is Stray.REMARK]
    for stray in Stray:
        rows = [row for row, its in strays.items() if its is stray]
        if rows and stray not in _CERTAIN:
            together = len(rows) > _MOST_ASKED_SINGLY or stray in (Stray.APART, Stray.ZEROED, Stray.UNDATED)
            for group in [rows] if together else [[row] for row in rows]:
                _doubt(profile, group, stray, request)
    dropped = [row for row, stray in strays.items() if stray in _LEFT_OUT]
    for row in dropped:
        name = "the row" if strays[row] is Stray.UNUSED else _name(profile, row)
        table.left_out[table.lines[row]] = f"{name} {strays[row].value}"
    if struck := [table.lines[row] for row in dropped if strays[row] is Stray.STRUCK]:
        message = f"what is struck through in the log is not counted (line {some(map(str, struck), 5)})."
        hint = "A trial that was run belongs in the log, as a no-test with its reason if it was one."
        table.warnings.append(Problem("struck_through", message, replace(table.place, line=struck[0]), hint))
    table.warnings += _failures_in_remarks(table, remarks, set(dropped))
    if filtered := [line for line, its in marks.items() if its.get(WHOLE_ROW) is Mark.FILTERED]:
        table.facts.append(("Hidden by a filter, and read", f"line {some(map(str, line_names('', filtered)))}"))
    table.drop(dropped)
    return remarks


def _failures_in_remarks(table: Table, remarks: Sequence[Row], dropped: Collection[int]) -> Iterator[Problem]:
    """Only among the rows that count: under them, such words are mostly a legend or a tally."""
    last = next((table.lines[row] for row in reversed(range(len(table.lines))) if row not in dropped), 0)
    for line, cells in remarks:
        text = " ".join(filter(None, cells))
        if (
            (line < last or (line == last + 1 and len(text.split()) > 2))
            and speaks_of_failure(text)
            and "=" not in text
        ):
            message = f"the remark {quoted(text)} on line {line} may speak of a failure, but is not counted."
            hint = "If a unit failed, give it a row like the others."
            yield Problem("failure_in_remark", message, replace(table.place, line=line), hint)


def _name(profile: Profile, row: int) -> str:
    first = next((cell for cell in profile.table.row(row) if cell and cell is not MERGED), "")
    return f"the row {quoted(first, 40)}" if first else "the row"


def _doubt(profile: Profile, rows: list[int], stray: Stray, request: Request) -> None:
    table = profile.table
    lines = line_names(table.prefix, (table.lines[row] for row in rows))
    they = f"these {len(rows):,} rows" if rows[1:] else _name(profile, rows[0])
    counting = log_answer(f"{they} count{'' if rows[1:] else 's'}", count_lines=lines)
    if not rows[1:] and RowInTable(profile, rows[0], {}).word("void"):
        # It may be a no-test, of which "counts" would be untrue.
        counting = replace(counting, means=f"{they} is part of the log")
    leaving = log_answer(f"{they} {'are' if rows[1:] else 'is'} no part of the log", skip_lines=lines)
    taken, other = (leaving, counting) if stray in _LEFT_OUT else (counting, leaving)
    other = replace(
        other,
        unlikely=stray in (*_UNLIKELY_TO_COUNT, *_LIKELY_TO_COUNT),
        refusal_matters=stray in (Stray.UNREADABLE, Stray.WAITING, Stray.STRUCK),
    )
    more = f", as do {len(rows) - 1:,} more. Do they count?" if rows[1:] else ". Does it count?"
    message = f"{_name(profile, rows[0])} {stray.value}{more}"
    request.notes.doubt(_CODES.get(stray, "odd_row"), message, table.place_of(rows[0]), taken, [other])
