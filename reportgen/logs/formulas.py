"""Spreadsheet formulas that follow a log as it is filled in. They stand on a hidden sheet, a row for each of the log's.

They reach the log only through whole columns, so they outlast rows that are inserted, deleted, sorted or moved. No text
is ever pasted into a formula: it stands in a cell, and the formula refers to that.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reportgen.logs.log import BlankLog

LOG_SHEET, WORKING_SHEET = "Log", "Working"
MOST_ROWS = 5000
DECIDED = {"accept": 1, "reject": 2}
"""How formulas hold a verdict; 0 is none yet."""


def letter(index: int) -> str:
    """Of a column, counted from 1."""
    return (letter((index - 1) // 26) if index > 26 else "") + chr(65 + (index - 1) % 26)


def any_of(conditions: Iterable[object]) -> str:
    return f"({'+'.join(f'({each})' for each in conditions) or 0}>0)"


def total(terms: Iterable[object]) -> str:
    return f"({'+'.join(map(str, terms)) or 0})"


@dataclass(frozen=True)
class Worked:
    """A column of the hidden sheet. As text it is its cell in the row at hand, which is written as row 2."""

    letter: str
    last: int

    def __str__(self) -> str:
        return f"${self.letter}2"

    @property
    def previous(self) -> str:
        return f"${self.letter}1"

    @property
    def above(self) -> str:
        return f"${self.letter}$1:${self.letter}1"

    @property
    def so_far(self) -> str:
        return f"${self.letter}$1:${self.letter}2"

    @property
    def below(self) -> str:
        return f"${self.letter}3:${self.letter}${self.last + 1}"

    @property
    def all(self) -> str:
        """From row 1, which is empty, so that a place in it is a row of the log."""
        return f"${self.letter}$1:${self.letter}${self.last}"


class Formulas:
    """The hidden sheet. Its first column holds single values, and each other column one formula for every row."""

    def __init__(self, blank: BlankLog, rows: int) -> None:
        self.last = min(rows, MOST_ROWS) + 1
        self.values: list[tuple[str | float, bool]] = []
        """Each with whether it is a formula."""
        self.columns: list[str] = []
        self.names = [column.name for column in blank.columns]
        self._texts: dict[str, Worked] = {}
        self._constants: dict[tuple[str | float, ...], str] = {}
        self.reason = self.constant("")
        """Why the formulas cannot decide; empty if they can."""
        prefilled = {name for row in blank.rows[:1] for name in row}
        entered = [name for name in self.names if name not in prefilled]
        self.filled = self.flag(any_of(f"NOT(ISBLANK({self.cell(name)}))" for name in entered))
        self._doubt_layout(entered)

    def _whole(self, name: str) -> str:
        own = letter(self.names.index(name) + 1)
        return f"{LOG_SHEET}!${own}:${own}"

    def cell(self, name: str) -> str:
        """The log's cell in this column, in the row at hand."""
        return f"INDEX({self._whole(name)},ROW())"

    def text(self, name: str) -> Worked:
        """That cell as text, without spare spaces."""
        if name not in self._texts:
            self._texts[name] = self.column(f'IFERROR(TRIM(SUBSTITUTE({self.cell(name)}&"","\u00a0"," ")),"#")')
        return self._texts[name]

    def column(self, formula: str) -> Worked:
        self.columns.append(formula)
        return Worked(letter(len(self.columns) + 1), self.last)

    @property
    def next(self) -> Worked:
        """The column that is added next, for a formula that draws on its own rows above."""
        return Worked(letter(len(self.columns) + 2), self.last)

    def flag(self, condition: str) -> Worked:
        return self.column(f"IF({condition},1,0)")

    def value(self, formula: str) -> str:
        self.values.append((formula, True))
        return f"$A${len(self.values) + 1}"

    def constant(self, value: str | float) -> str:
        return self.constants([value]).partition(":")[0]

    def constants(self, values: Iterable[str | float]) -> str:
        listed = tuple(values)
        if listed not in self._constants:
            self.values += [(value, False) for value in listed]
            self._constants[listed] = f"$A${len(self.values) - len(listed) + 2}:$A${len(self.values) + 1}"
        return self._constants[listed]

    def meaning(self, text: object, meanings: dict[str, int], exact: bool = False) -> str:
        """The number, above 0, that the text stands for; 0 for any other. MATCH would take * and ? for wildcards."""
        known = meanings if exact else {" ".join(word.lower().split()): n for word, n in meanings.items()}
        if not known:
            return "0"
        typed = text if exact else f"LOWER({text})"
        return f"SUMPRODUCT(EXACT({self.constants(known)},{typed})*{self.constants(known.values())})"

    def place(self, text: object, words: Sequence[str], exact: bool = False) -> str:
        """Which of the words the text is, from 1; 0 for none."""
        return self.meaning(text, {word: n for n, word in enumerate(words, 1)}, exact)

    def key(self, text: str) -> str:
        """Text that MATCH can look for, whatever it holds."""
        return f'"k"&SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(CLEAN({text}),"~","¬"),"*","¤"),"?","¿")'

    def doubt(self, condition: str, reason: str) -> None:
        """Decide nothing where this holds, or cannot be computed."""
        self._give_up(f"IFERROR({condition},TRUE)", self.constant(reason))

    def doubt_row(self, condition: str, reason: str, unfilled_too: bool = False) -> None:
        """The same for any filled row. The reason follows "Row 12"."""
        found = f"IFERROR(IF({condition},1,0),1)"
        rows = self.column(found if unfilled_too else f"IF({self.filled},{found},0)")
        self._give_up(f"SUM({rows.all})>0", f'"Row "&MATCH(1,{rows.all},0)&" "&{self.constant(reason)}')

    def _give_up(self, condition: str, reason: str) -> None:
        self.reason = self.value(f'IF({self.reason}<>"",{self.reason},IF({condition},{reason},""))')

    def doubt_unread(self, read: Iterable[str]) -> None:
        """The formulas follow these columns, so any other must be empty."""
        for name in [name for name in self.names if name not in set(read)]:
            self.doubt(f"COUNTA({self._whole(name)})>1", f"The guide does not follow the column {name}.")

    def _doubt_layout(self, entered: Sequence[str]) -> None:
        headings = (f"NOT(EXACT(INDEX({self._whole(name)},1),{self.constant(name)}))" for name in self.names)
        self.doubt(any_of(headings), "The log's headings have been changed or moved.")
        known = total(f"COUNTA({self._whole(name)})" for name in self.names)
        self.doubt(f"COUNTA({LOG_SHEET}!$1:$1048576)>{known}", "The log has entries outside its columns.")
        self.doubt("_xlfn.SHEETS()>4", "A sheet has been added, which may hold more of the log.")
        beyond = (
            f"COUNTA({whole})>COUNTA(INDEX({whole},1):INDEX({whole},{self.last}))"
            for whole in map(self._whole, entered)
        )
        self.doubt(any_of(beyond), f"The guide follows the log only as far as row {self.last:,}.")
        self.doubt_row(any_of(f"ISERROR({self.cell(name)})" for name in self.names), "holds an error.")
        self.doubt_row(f"SUBTOTAL(103,{','.join(map(self.cell, entered[:200]))})=0", "is hidden.")
