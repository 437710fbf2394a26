"""Telling the rows that are unlike their neighbours: remarks, limits, summaries, signatures and unused rows."""

from bisect import bisect_left
from enum import Enum

from reportgen.logs import limits
from reportgen.logs.cells import MERGED
from reportgen.logs.doubts import named_lines
from reportgen.logs.headings import NUMERIC
from reportgen.logs.marks import WHOLE_ROW, Mark, Marks
from reportgen.logs.row import RowInTable
from reportgen.logs.shapes import DATE, Profile, has_digit, is_blank, outline, value_of
from reportgen.logs.table import Request
from reportgen.logs.totals import is_statistic, names_a_summary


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
    UNDATED = "has no date, where every row before it has one"
    WORDED = "has a word where the others have a number"
    UNLIKE = "has a number or a serial of another form than the others"
    APART = "stands apart from the others, and nothing shows that it is one of them"
    ZEROED = "has only zeros, as a row that is not used may have"
    SUM = "holds the sums of the rows above"
    INCOMPLETE = "has a formula that draws on an empty cell"
    HIDDEN = "is hidden"


class Sorter:
    def __init__(self, profile: Profile, marks: Marks, request: Request) -> None:
        self.profile, self.table, self.marks, self.settings = profile, profile.table, marks, request.settings
        self.counted = named_lines(request.settings.count_lines, self.table.prefix, limits.MAX_ROWS)
        self.always_filled = [at for at in profile.identity if profile.is_always_filled(at)]
        self.ordinary = [
            row.index for row in map(self.row, profile.data) if not row.label and (row.names or not self.always_filled)
        ]
        self.outlines = {at: form for at in profile.serials or profile.numbering if (form := profile.usual_outline(at))}

    def row(self, index: int) -> RowInTable:
        return RowInTable(self.profile, index, self.marks.get(self.table.lines[index], {}))

    def strays(self) -> dict[int, Stray]:
        """By row."""
        lines = self.table.lines
        marked = (bisect_left(lines, line) for line in (*self.marks, *self.table.misfits))
        rows = sorted({*self.profile.odd_rows(), *(row for row in marked if row < len(lines))})
        found = {row: stray for row in rows if lines[row] not in self.counted and (stray := self._sort(self.row(row)))}
        for row in (*found, *reversed(found)):
            beside = (found.get(row - 1), found.get(row + 1))
            if found[row] is Stray.LABELLED and Stray.SUMMARY in beside and self._is_on_another_scale(row):
                found[row] = Stray.SUMMARY
        return found

    def _sort(self, row: RowInTable) -> Stray | None:
        profile = self.profile
        if row.results and all(row.cells[at] is MERGED for at in row.results) and set(row.names) <= set(profile.dates):
            return Stray.CONTINUED if any(row.cells[at] is MERGED for at in profile.identity) else None
        if self._is_under_the_headings(row):
            return Stray.REMARK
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

    def _is_under_the_headings(self, row: RowInTable) -> bool:
        """Above the rows that are numbered from 1: the columns' own numbers, or limits such as 3 ± 2 and "max. 5"."""
        numbering = [self.table.cells[at] for at in self.profile.numbering]
        if row.index > 2 or not any("1" in cells[row.index + 1 : 4] for cells in numbering):
            return False
        filled = [cell.strip("()[]") for cell in row.cells if cell]
        if len(filled) > 2 and filled == [str(number) for number in range(1, len(filled) + 1)]:
            return True
        return (
            not (row.names or row.readings)
            and bool(row.results)
            and all(has_digit(row.cells[at]) for at in row.results)
        )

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
        is_title = is_title and not self.begins_alike(row)
        if not (row.label or signed or is_title or (numbered and not results and (is_text or row.names))):
            return None
        if not results or signed or self._stands_apart(row) or names_a_summary(row.first):
            return Stray.REMARK
        return Stray.UNREADABLE if row.label or " " in row.first else None

    def begins_alike(self, row: RowInTable) -> bool:
        """Its serial, lot or stage stands first, and has the form and the length of others'."""
        column, others = self.profile.asked.get(0), (self.table.cells[0][at] for at in self.ordinary if at != row.index)
        form = outline(row.cells[0]), len(row.cells[0])
        return bool(column and 0 not in self.profile.evidence and row.cells[0]) and any(
            (outline(cell), len(cell)) == form for cell in others
        )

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
        if row.names or self.settings.totals == "none" or self.may_be_a_failure(row):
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
            return Stray.UNREADABLE if self.may_be_a_failure(row) else Stray.LABELLED
        if row.label and names.isdisjoint(profile.numbering or profile.serials):
            return Stray.WORDED
        if row.word("state"):
            return None
        if self._is_unlike(row):
            return Stray.UNLIKE
        wanted = [at for at in self.always_filled if at not in profile.numbering] or self.always_filled
        if wanted and all(is_blank(row.cells[at]) for at in wanted) and names <= set(profile.numbering):
            return Stray.NAMELESS
        if profile.numbering and all(is_blank(row.cells[at]) for at in (*profile.numbering, *profile.serials)):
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
        return not (row.index and self.row(row.index - 1).word("void"))

    def may_be_a_failure(self, row: RowInTable) -> bool:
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
