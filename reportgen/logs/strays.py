"""Rows that are unlike their neighbours: remarks, limits, summaries, signatures and rows that were never used.

Each is told by its structure. One that is left out is listed; one that might count, or might not, is a doubt.
"""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import replace
from enum import Enum

from reportgen.logs import limits
from reportgen.logs.cells import MERGED
from reportgen.logs.doubts import line_names, log_answer, named_lines
from reportgen.logs.headings import NUMERIC
from reportgen.logs.marks import WHOLE_ROW, Mark, Marks
from reportgen.logs.shapes import Profile, is_blank, value_of
from reportgen.logs.table import Request, Row, quoted, some
from reportgen.logs.totals import is_statistic, names_a_summary
from reportgen.problems import Problem

_MOST_ASKED_SINGLY = 4


class Stray(Enum):
    """Each value says what is odd about the row."""

    REMARK = "is a remark, with no reading"
    SUMMARY = "sums up other rows"
    UNUSED = "is not filled in"
    CONTINUED = "is merged with the row above"
    LABELLED = "has a label where the others have a number"
    UNREADABLE = "has a label where the others have a number, and an unusual result"
    WAITING = "names a unit, but has no result"
    STRUCK = "is struck through"
    COMPUTED = "has only formulas of empty cells for its result"
    NAMELESS = "lacks the number, serial or date that the others have"
    WORDED = "has a word where the others have a number"
    INCOMPLETE = "has a formula that draws on an empty cell"
    HIDDEN = "is hidden"


_CERTAIN = (Stray.REMARK, Stray.SUMMARY, Stray.UNUSED, Stray.CONTINUED)
_UNLIKELY_TO_COUNT = (Stray.LABELLED, Stray.UNREADABLE, Stray.WAITING)
_LEFT_OUT = (*_CERTAIN, *_UNLIKELY_TO_COUNT, Stray.STRUCK, Stray.COMPUTED)
_CODES = {Stray.WAITING: "empty_reading", Stray.STRUCK: "struck_through", Stray.HIDDEN: "hidden_row"}


def leave_out_strays(profile: Profile, marks: Marks, request: Request) -> list[Row]:
    """Drop the rows that do not count, and raise the doubts. Gives the remarks, which may be banners."""
    table = profile.table
    if not profile.evidence:
        return []
    strays = _Sorter(profile, marks, request).strays()
    remarks = [(table.lines[row], table.row(row)) for row, stray in strays.items() if stray is Stray.REMARK]
    for stray in Stray:
        rows = [row for row, its in strays.items() if its is stray]
        if rows and stray not in _CERTAIN:
            for group in [rows] if len(rows) > _MOST_ASKED_SINGLY else [[row] for row in rows]:
                _doubt(profile, group, stray, request)
    dropped = [row for row, stray in strays.items() if stray in _LEFT_OUT]
    for row in dropped:
        name = "the row" if strays[row] is Stray.UNUSED else _name(profile, row)
        table.left_out[table.lines[row]] = f"{name} {strays[row].value}"
    if struck := [table.lines[row] for row in dropped if strays[row] is Stray.STRUCK]:
        message = f"what is struck through in the log is not counted (line {some(map(str, struck), 5)})."
        hint = "A trial that was run belongs in the log, as a no-test with its reason if it was one."
        table.warnings.append(Problem("struck_through", message, replace(table.place, line=struck[0]), hint))
    if filtered := [line for line, its in marks.items() if its.get(WHOLE_ROW) is Mark.FILTERED]:
        table.facts.append(("Hidden by a filter, and read", f"line {some(map(str, line_names('', filtered)))}"))
    table.drop(dropped)
    return remarks


def _name(profile: Profile, row: int) -> str:
    first = next((cell for cell in profile.table.row(row) if cell and cell is not MERGED), "")
    return f"the row {quoted(first, 40)}" if first else "the row"


def _doubt(profile: Profile, rows: list[int], stray: Stray, request: Request) -> None:
    table = profile.table
    lines = line_names(table.prefix, (table.lines[row] for row in rows))
    they = f"these {len(rows):,} rows" if rows[1:] else _name(profile, rows[0])
    counting = log_answer(f"{they} count{'' if rows[1:] else 's'}", count_lines=lines)
    leaving = log_answer(f"{they} {'are' if rows[1:] else 'is'} no part of the log", skip_lines=lines)
    taken, other = (leaving, counting) if stray in _LEFT_OUT else (counting, leaving)
    other = replace(
        other,
        unlikely=stray in (*_UNLIKELY_TO_COUNT, Stray.HIDDEN),
        refusal_matters=stray in (Stray.UNREADABLE, Stray.WAITING, Stray.STRUCK),
    )
    more = f", as do {len(rows) - 1:,} more. Do they count?" if rows[1:] else ". Does it count?"
    message = f"{_name(profile, rows[0])} {stray.value}{more}"
    request.notes.doubt(_CODES.get(stray, "odd_row"), message, table.place_of(rows[0]), taken, [other])


class _Sorter:
    def __init__(self, profile: Profile, marks: Marks, request: Request) -> None:
        self.profile, self.table, self.marks, self.settings = profile, profile.table, marks, request.settings
        self.counted = named_lines(request.settings.count_lines, self.table.prefix, limits.MAX_ROWS)
        self.named = {column.name: at for at, column in profile.asked.items()}
        self.filled = [at for at in profile.identity if profile.is_always_filled(at)]
        self.ordinary = [row for row in profile.data if not self._label(self.table.row(row))]

    def strays(self) -> dict[int, Stray]:
        lines = self.table.lines
        marked = (bisect_left(lines, line) for line in (*self.marks, *self.table.misfits))
        rows = sorted({*self.profile.odd_rows(), *(row for row in marked if row < len(lines))})
        found = {row: stray for row in rows if lines[row] not in self.counted and (stray := self._sort(row))}
        # A label among statistics is one more of them.
        for row in (*found, *reversed(found)):
            beside = (
                found.get(near)
                for near in (row - 1, row + 1)
                if 0 <= near < len(lines) and abs(lines[near] - lines[row]) == 1
            )
            if found[row] is Stray.LABELLED and Stray.SUMMARY in beside and self._only_figures(row):
                found[row] = Stray.SUMMARY
        return dict(sorted((found | self._unused_at_the_end(found)).items()))

    def _only_figures(self, row: int) -> bool:
        """And none that is like the readings, as a last trial under their mean would be."""
        for at in self.profile.readings(row):
            usual = [value for each in self.ordinary if (value := value_of(self.table.cells[at][each]))]
            value = value_of(self.table.cells[at][row])
            if self.profile.evidence[at].type not in NUMERIC or not usual or abs(value or 0) > min(map(abs, usual)) / 2:
                return False
        return True

    def _cell(self, cells: list[str], name: str) -> str:
        return cells[self.named[name]] if name in self.named else ""

    def _label(self, cells: list[str]) -> str:
        """A word in a column of numbers, serials or dates, or in a first column of figures."""
        profile = self.profile
        hosts = (at for at in profile.usual if at in profile.identity or at == 0)
        return next(
            (
                cells[at]
                for at in hosts
                if not is_blank(cells[at]) and cells[at] is not MERGED and not profile.fits(at, cells[at])
            ),
            "",
        )

    def _sort(self, row: int) -> Stray | None:
        profile, cells = self.profile, self.table.row(row)
        marks = self.marks.get(self.table.lines[row], {})
        own = [at for at in profile.identity if cells[at] and cells[at] is not MERGED and profile.fits(at, cells[at])]
        evidence = [at for at in profile.evidence if cells[at]]
        if evidence and all(cells[at] is MERGED for at in evidence) and set(own) <= set(profile.dates):
            return Stray.CONTINUED if any(cells[at] is MERGED for at in profile.identity) else None
        if self._cell(cells, "void") and own:
            return None
        if not any(marks.get(at) is Mark.SUMMARY for at in evidence) and not profile.readings(row):
            return self._by_formulas(row, marks, own) or self._without_readings(row, cells, own)
        stray = self._by_formulas(row, marks, own) or self._with_readings(row, cells, own, marks)
        if stray in _CERTAIN:
            return stray
        if any(marks.get(at) is Mark.STRUCK for at in (*evidence, *own)):
            return Stray.STRUCK
        return stray or (Stray.HIDDEN if marks.get(WHOLE_ROW) is Mark.HIDDEN else None)

    def _by_formulas(self, row: int, marks: Mapping[int, Mark], own: list[int]) -> Stray | None:
        if not marks:
            return None
        profile, cells = self.profile, self.table.cells
        evidence = [at for at in profile.evidence if cells[at][row]]
        idle = [at for at in evidence if marks.get(at) is Mark.IDLE]
        if idle and idle == evidence and set(own) <= set(profile.numbering) and profile.identity != profile.numbering:
            self._empty(row, [at for at, mark in marks.items() if mark is Mark.IDLE])
        elif any(
            profile.evidence[at].type in NUMERIC
            and not profile.evidence[at].choices
            and profile.evidence[at].type != "integer"
            for at in idle
        ):
            # Nothing minus nothing is no reading. Its kind says what follows from that.
            self._empty(row, [at for at, mark in marks.items() if mark is Mark.IDLE])
        elif idle and idle == evidence:
            return Stray.COMPUTED
        elif any(marks.get(at) in (Mark.IDLE, Mark.INCOMPLETE) for at in evidence):
            return Stray.INCOMPLETE
        return None

    def _empty(self, row: int, columns: list[int]) -> None:
        for at in columns:
            if at < len(self.table.cells):
                self.table.cells[at][row] = ""

    def _without_readings(self, row: int, cells: list[str], own: list[int]) -> Stray | None:
        profile, label = self.profile, self._label(cells)
        if not any(cells) or self._cell(cells, "void") or (self._cell(cells, "event") and profile.identity and own):
            return None
        first = next(at for at, cell in enumerate(cells) if cell)
        numbered = {*profile.numbering, *profile.serials}
        if numbered.intersection(own) and not (label and first in profile.numbering and first not in own):
            return None
        results = [at for at in profile.evidence if not is_blank(cells[at])]
        alone = (
            first == 0
            and not any(cells[1:])
            and any(sum(map(bool, self.table.row(each))) > 1 for each in profile.data[:5])
        )
        worded = value_of(cells[first]) is None and first not in own and self.named.get("lot") != first
        signed = cells[first].endswith(":") or (alone and ": " in cells[0])
        heads = first == 0 and worded and self._is_new(0, cells[0]) and (alone or self._stands_apart(row))
        if not (
            label
            or signed
            or heads
            or (numbered and not results and (worded or own) and any(cells[first + bool(own) :]))
        ):
            return None
        if not results or signed or self._stands_apart(row) or names_a_summary(cells[first]):
            return Stray.REMARK
        return Stray.UNREADABLE if label or " " in cells[first] else None

    def _is_new(self, at: int, cell: str) -> bool:
        return all(self.table.cells[at][row] != cell for row in self.profile.data)

    def _stands_apart(self, row: int) -> bool:
        """It is above the first ordinary row, or below the last and beyond an empty line."""
        if not self.ordinary:
            return False
        lines, last = self.table.lines, self.ordinary[-1]
        return (row < self.ordinary[0] and bool(self.profile.identity)) or (
            row > last and lines[row] - lines[last] > row - last
        )

    def _with_readings(self, row: int, cells: list[str], own: list[int], marks: Mapping[int, Mark]) -> Stray | None:
        profile, label = self.profile, self._label(cells)
        lacking = [at for at in self.filled if at not in own]
        if self._cell(cells, "event") and not names_a_summary(label):
            return None
        if own and not label and not lacking:
            return None
        first = next(cell for cell in cells if cell)
        if not own and self.settings.totals != "none" and not (self._cell(cells, "state") and not label):
            odd = bool(label or lacking or self._stands_apart(row) or first.endswith(":"))
            readings = profile.readings(row)
            if any(marks.get(at) is Mark.SUMMARY for at in profile.evidence) and (
                odd or len(self.marks) < len(self.ordinary)
            ):
                return Stray.SUMMARY
            if odd and any(names_a_summary(cell) for at, cell in enumerate(cells) if at not in readings):
                return Stray.SUMMARY
            others = [
                each
                for each in self.ordinary
                if each != row and any(self.table.cells[at][each] for at in self.filled or [0])
            ]
            if (
                (label or lacking)
                and row > (others or [row])[-1]
                and all(
                    is_statistic(cells[at], [self.table.cells[at][each] for each in others], bool(label))
                    for at in readings
                )
            ):
                return Stray.SUMMARY
        if self.settings.totals == "none" and names_a_summary(first):
            return None
        if label and not own and profile.identity:
            return Stray.UNREADABLE if self._is_unusual(row, cells) else Stray.LABELLED
        if (
            label
            and not set(own).intersection(profile.numbering)
            and (profile.numbering or not set(own).intersection(profile.serials))
        ):
            return Stray.WORDED
        if self._cell(cells, "state"):
            return None
        names = [at for at in self.filled if at not in profile.numbering] or self.filled
        if (
            names
            and not any(cells[at] and not is_blank(cells[at]) for at in names)
            and not set(own) - set(profile.numbering)
        ):
            return Stray.NAMELESS
        apart = not profile.identity and row > 2 and (first.endswith(":") or self._is_last_apart(row, cells))
        return Stray.WORDED if apart else None

    def _is_unusual(self, row: int, cells: list[str]) -> bool:
        """Whether its result could be a failure that cannot be read as it stands."""
        if self.ordinary and row < self.ordinary[0]:
            return False
        return any(
            cells[at][0] in "<>≤≥"
            if column.type in NUMERIC
            else not self.profile.is_commonest(at, cells[at]) and value_of(cells[at]) is None
            for at, column in self.profile.evidence.items()
            if self.profile.holds(at, cells[at])
        )

    def _is_last_apart(self, row: int, cells: list[str]) -> bool:
        """A last row, whose first cell is a word that no other row has, in a column of words that repeat."""
        column = self.table.cells[0]
        if row != len(column) - 1 or 0 in self.profile.evidence or not cells[0] or column.count(cells[0]) > 1:
            return False
        lacks = any(not cell and each.count("") == 1 for cell, each in zip(cells, self.table.cells, strict=True))
        return lacks or self.table.lines[row] - self.table.lines[row - 1] > 1

    def _unused_at_the_end(self, found: Mapping[int, Stray]) -> dict[int, Stray]:
        """Rows that were numbered beforehand. Those with only `trial` and `lot` are left to their kind."""
        profile, unused = self.profile, {}
        prefilled = {self.named.get("trial"), self.named.get("lot")}
        for row in reversed(range(len(self.table.lines))):
            if row in found:
                continue
            filled = {at for at, cell in enumerate(self.table.row(row)) if cell}
            counting = {at for at in filled if self._goes_on_counting(at, row)}
            if self.table.lines[row] in self.counted or not filled - prefilled <= counting | set(profile.serials):
                break
            if filled - prefilled or not filled or self.table.lines[row] in self.marks:
                unused[row] = Stray.UNUSED if filled - prefilled <= counting else Stray.WAITING
        return unused

    def _goes_on_counting(self, at: int, row: int) -> bool:
        """A column of row numbers, even if too few rows are filled in to show it."""
        cell = self.table.cells[at][row].rstrip(".")
        is_row_number = at not in self.profile.asked and cell.isdecimal() and len(cell) < 8 and int(cell) <= row + 1
        return is_row_number and (at == 0 or at in self.profile.numbering)
