"""Telling the rows that are unlike their neighbours: remarks, limits, summaries, signatures and unused rows."""

from bisect import bisect_left
from collections.abc import Mapping
from enum import Enum
from itertools import pairwise, takewhile

from reportgen.logs import limits
from reportgen.logs.cells import MERGED
from reportgen.logs.doubts import named_lines
from reportgen.logs.headings import NUMERIC
from reportgen.logs.marks import WHOLE_ROW, Mark, Marks
from reportgen.logs.remark_words import is_sign_off, speaks_of_failure
from reportgen.logs.row import RowInTable
from reportgen.logs.shapes import DATE, Profile, is_blank, outline, value_of
from reportgen.logs.table import Request
from reportgen.logs.totals import is_statistic, names_a_summary

_MOST_UNDER = 200


class Stray(Enum):
    """Each value says what is odd about the row."""

    REMARK = "is a remark, with no reading"
    SUMMARY = "is a limit or a summary"
    UNUSED = "is not filled in"
    CONTINUED = "is merged with the row above"
    LABELLED = "has a label where the others have a number"
    UNREADABLE = "has a label where the others have a number, and an unusual result"
    WAITING = "names a unit, but has no result"
    STRUCK = "is struck through"
    COMPUTED = "has only formulas of empty cells for its result"
    NAMELESS = "lacks the number, serial or date that the others have"
    WORDED = "has a word where the others have a number"
    UNLIKE = "has a number or a serial of another form than the others"
    APART = "stands apart from the others, and nothing shows that it is one of them"
    ZEROED = "has only zeros, as a row that is not used may have"
    INCOMPLETE = "has a formula that draws on an empty cell"
    HIDDEN = "is hidden"


class Sorter:
    def __init__(self, profile: Profile, marks: Marks, request: Request) -> None:
        self.profile, self.table, self.marks, self.settings = profile, profile.table, marks, request.settings
        self.counted = named_lines(request.settings.count_lines, self.table.prefix, limits.MAX_ROWS)
        self.always_filled = [at for at in profile.identity if profile.is_always_filled(at)]
        self.ordinary = [
            row.index for row in map(self._row, profile.data) if not row.label and (row.names or not self.always_filled)
        ]
        self.outlines = {at: form for at in profile.serials or profile.numbering if (form := profile.usual_outline(at))}

    def _row(self, index: int) -> RowInTable:
        return RowInTable(self.profile, index, self.marks.get(self.table.lines[index], {}))

    def strays(self) -> dict[int, Stray]:
        """By row."""
        lines = self.table.lines
        marked = (bisect_left(lines, line) for line in (*self.marks, *self.table.misfits))
        rows = sorted({*self.profile.odd_rows(), *(row for row in marked if row < len(lines))})
        found = {row: stray for row in rows if lines[row] not in self.counted and (stray := self._sort(self._row(row)))}
        for row in (*found, *reversed(found)):
            beside = (found.get(row - 1), found.get(row + 1))
            if found[row] is Stray.LABELLED and Stray.SUMMARY in beside and self._is_on_another_scale(row):
                found[row] = Stray.SUMMARY
        found |= self._under_the_table(found)
        found |= self._unused_at_the_end(found)
        return dict(sorted((self._doubtful_at_the_end(found) | found).items()))

    def _under_the_table(self, found: Mapping[int, Stray]) -> dict[int, Stray]:
        """Once the summaries or the signatures have begun, an odd row is one more of them."""
        last = next((row for row in reversed(self.ordinary) if row not in found), len(self.table.lines))
        sorted_again, begun = {}, False
        for index in range(last + 1, min(len(self.table.lines), last + _MOST_UNDER)):
            row, stray = self._row(index), found.get(index)
            if self.table.lines[index] in self.counted or any(map(speaks_of_failure, row.cells[1:])):
                continue
            unread = not row.readings and (stray is Stray.UNREADABLE or (stray is None and not row.names))
            dated = bool(row.results) and all(DATE.fullmatch(row.cells[at]) for at in row.results)
            labelled = bool(row.results) and value_of(row.first) is None and not DATE.fullmatch(row.first)
            if unread and ((stray and (dated or is_sign_off(row.first))) or (begun and labelled)):
                sorted_again[index] = Stray.REMARK
            elif begun and stray is Stray.UNLIKE and not self._may_be_a_failure(row):
                sorted_again[index] = Stray.LABELLED
            begun |= sorted_again.get(index, stray) in (Stray.REMARK, Stray.SUMMARY, Stray.LABELLED)
        return sorted_again

    def _doubtful_at_the_end(self, found: Mapping[int, Stray]) -> dict[int, Stray]:
        """Where no serial or date vouches for them: last rows of zeros, or a few that are set off or labelled."""
        profile, lines = self.profile, self.table.lines
        if profile.serials or profile.dates or any(each.name in ("event", "state") for each in profile.asked.values()):
            return {}
        rows = [row for row in range(max(len(lines) - _MOST_UNDER, 0), len(lines)) if row not in found]
        zeros = list(takewhile(self._is_zeroed, reversed(rows)))
        others = rows[: len(rows) - len(zeros)]
        doubtful = {}
        if profile.numbering and len(others) >= 3 and not any(map(self._is_zeroed, others)):
            doubtful = dict.fromkeys(zeros, Stray.ZEROED)
        if not profile.identity and len(rows) > 4:
            gaps = [row for before, row in pairwise(rows) if lines[row] - lines[before] > row - before]
            apart = [row for row in rows if len(gaps) == 1 and row >= gaps[0] >= rows[-1] - 2]
            named = [row for row in rows[-4:] if any(map(names_a_summary, self.table.row(row)))]
            apart += [row for row in rows if named and row >= named[0] and self.settings.totals != "none"]
            doubtful = dict.fromkeys(apart, Stray.APART)
        return {row: stray for row, stray in doubtful.items() if lines[row] not in self.counted}

    def _is_zeroed(self, index: int) -> bool:
        evidence = [(column, self.table.cells[at][index]) for at, column in self.profile.evidence.items()]
        return all(column.type == "number" and value_of(cell) == 0 for column, cell in evidence)

    def _sort(self, row: RowInTable) -> Stray | None:
        profile = self.profile
        if row.results and all(row.cells[at] is MERGED for at in row.results) and set(row.names) <= set(profile.dates):
            return Stray.CONTINUED if any(row.cells[at] is MERGED for at in profile.identity) else None
        if row.word("void") and (row.names or not row.readings):
            return None
        if self._empty_idle_formulas(row):
            return None
        if not row.readings and not row.has(Mark.SUMMARY):
            return self._without_readings(row)
        if self._is_summary(row):
            return Stray.SUMMARY
        if any(row.marks.get(at) is Mark.STRUCK for at in (*row.results, *row.names)):
            return Stray.STRUCK
        if all(row.marks.get(at) is Mark.IDLE for at in row.results):
            return Stray.COMPUTED
        if row.has(Mark.IDLE) or row.has(Mark.INCOMPLETE):
            return Stray.INCOMPLETE
        return self._with_readings(row) or (Stray.HIDDEN if row.marks.get(WHOLE_ROW) is Mark.HIDDEN else None)

    def _empty_idle_formulas(self, row: RowInTable) -> bool:
        """Nothing minus nothing is no reading, and neither is any formula in a row that was never used."""
        profile = self.profile
        idle = [at for at in row.results if row.marks.get(at) is Mark.IDLE]
        unused = idle == row.results and set(row.names) <= set(profile.numbering) < set(profile.identity)
        if not (idle and (unused or any(profile.evidence[at].type in ("number", "moment") for at in idle))):
            return False
        for at, cells in enumerate(self.table.cells):
            if row.marks.get(at) is Mark.IDLE:
                cells[row.index] = ""
        return True

    def _without_readings(self, row: RowInTable) -> Stray | None:
        """A unit that has no result is its kind's to refuse. Any other such row is a remark."""
        profile, cells = self.profile, row.cells
        numbered = {*profile.numbering, *profile.serials}
        if not row.first or (row.word("event") and row.names):
            return None
        if numbered.intersection(row.names) and not any(
            cells[at] == row.label for at in profile.numbering if row.label
        ):
            return None
        results = [at for at in row.results if not is_blank(cells[at])]
        is_text = value_of(row.first) is None and not DATE.fullmatch(row.first) and row.first != row.word("lot")
        alone = not any(cells[1:]) and any(any(self.table.row(each)[1:]) for each in profile.data[:5])
        signed = row.first.endswith(":") or (alone and ": " in row.first)
        is_title = is_text and cells[0] and (alone or self._stands_apart(row)) and self._is_new(row)
        if not (row.label or signed or is_title or (numbered and not results and (is_text or row.names))):
            return None
        if not results or signed or self._stands_apart(row) or names_a_summary(row.first):
            return Stray.REMARK
        return Stray.UNREADABLE if row.label or " " in row.first else None

    def _is_new(self, row: RowInTable) -> bool:
        return all(self.table.cells[0][each] != row.cells[0] for each in self.profile.data if each != row.index)

    def _stands_apart(self, row: RowInTable) -> bool:
        """It is above the first ordinary row, or below the last and beyond an empty line."""
        if not self.ordinary:
            return False
        lines, last = self.table.lines, self.ordinary[-1]
        if row.index < self.ordinary[0]:
            return bool(self.profile.identity)
        return row.index > last and lines[row.index] - lines[last] > row.index - last

    def _is_summary(self, row: RowInTable) -> bool:
        """By its formula, by its label, or because its figures are statistics of those above."""
        if row.names or self.settings.totals == "none" or self._may_be_a_failure(row):
            return False
        if (row.word("event") or row.word("state")) and not names_a_summary(row.label):
            return False
        if self._stands_apart(row) and row.readings and all(row.cells[at][0] in "≤≥" for at in row.readings):
            return True
        odd = bool(row.label or self.always_filled or self._stands_apart(row) or row.first.endswith(":"))
        if row.has(Mark.SUMMARY) and (odd or len(self.marks) < len(self.ordinary)):
            return True
        named = any(names_a_summary(cell) for at, cell in enumerate(row.cells) if at not in row.readings)
        if named and odd:
            return True
        others = [each for each in self.ordinary if each != row.index]
        if not (row.readings and others and (named or row.label or self.always_filled) and row.index > others[-1]):
            return False
        columns = ((row.cells[at], [self.table.cells[at][each] for each in others]) for at in row.readings)
        return all(is_statistic(cell, above, labelled=bool(row.label)) for cell, above in columns)

    def _is_on_another_scale(self, index: int) -> bool:
        """Its figures are far smaller than any reading, as a deviation or an index beside the mean is."""
        for at in self.profile.readings(index):
            usual = [abs(value) for each in self.ordinary if (value := value_of(self.table.cells[at][each]))]
            value = value_of(self.table.cells[at][index])
            if value is None or not usual or abs(value) > min(usual) / 2:
                return False
        return True

    def _with_readings(self, row: RowInTable) -> Stray | None:
        profile, names = self.profile, set(row.names)
        if row.word("event") or (self.settings.totals == "none" and names_a_summary(row.first)):
            return None
        if row.label and profile.identity and not names:
            return Stray.UNREADABLE if self._may_be_a_failure(row) else Stray.LABELLED
        if row.label and names.isdisjoint(profile.numbering or profile.serials):
            return Stray.WORDED
        if row.word("state"):
            return None
        if self._is_unlike(row):
            return Stray.UNLIKE
        wanted = [at for at in self.always_filled if at not in profile.numbering] or self.always_filled
        if wanted and all(is_blank(row.cells[at]) for at in wanted) and names <= set(profile.numbering):
            return Stray.NAMELESS
        if not profile.identity and row.index > 2 and (row.first.endswith(":") or self._is_a_last_word(row)):
            return Stray.WORDED
        return None

    def _is_unlike(self, row: RowInTable) -> bool:
        """Such as C1 among trial numbers, or A110-R among serials. 4a after a no-test is that trial, run again."""
        cells = {
            at: row.cells[at] for at in self.outlines if not is_blank(row.cells[at]) and row.cells[at] is not MERGED
        }
        if not cells or any(outline(cell) == self.outlines[at] for at, cell in cells.items()):
            return False
        return not (row.index and self._row(row.index - 1).word("void"))

    def _may_be_a_failure(self, row: RowInTable) -> bool:
        """Below the first row: a bound, or an outcome other than the commonest."""
        if self.ordinary and row.index < self.ordinary[0]:
            return False
        return any(
            row.cells[at][0] in "<>≤≥"
            if self.profile.evidence[at].type in NUMERIC
            else not self.profile.is_commonest(at, row.cells[at]) and value_of(row.cells[at]) is None
            for at in row.readings
        )

    def _is_a_last_word(self, row: RowInTable) -> bool:
        """A last row that begins with a word of its own, and is set off or lacks a cell that all others have."""
        table = self.table
        if row.index != len(table.lines) - 1 or 0 in self.profile.evidence or not row.cells[0] or not self._is_new(row):
            return False
        if row.cells[0] == row.word("lot"):
            return False
        lacks = any(not cell and column.count("") == 1 for cell, column in zip(row.cells, table.cells, strict=True))
        return lacks or table.lines[-1] - table.lines[-2] > 1

    def _unused_at_the_end(self, found: Mapping[int, Stray]) -> dict[int, Stray]:
        """Rows that were numbered beforehand. Those with only `trial` and `lot` are left to their kind."""
        profile, unused = self.profile, {}
        prefilled = {at for at, column in profile.asked.items() if column.name in ("trial", "lot", "group")}
        for index in (index for index in reversed(range(len(self.table.lines))) if index not in found):
            line, cells = self.table.lines[index], self.table.row(index)
            filled = {at for at, cell in enumerate(cells) if cell} - prefilled
            rest = {at for at in filled if not self._is_row_number(at, index)}
            if line in self.counted or not rest <= {*profile.serials, *profile.numbering}:
                break
            if filled or not any(cells) or line in self.marks:
                unused[index] = Stray.WAITING if rest else Stray.UNUSED
        return unused

    def _is_row_number(self, at: int, index: int) -> bool:
        """Even if too few rows are filled in to show that the column numbers them."""
        cell = self.table.cells[at][index].rstrip(".")
        is_small = cell.isdecimal() and len(cell) < 8 and int(cell) <= index + 1
        return is_small and at not in self.profile.asked and (at == 0 or at in self.profile.numbering)
