"""The blank workbook's second sheet, which tells the technician where the test stands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reportgen.logs.formulas import WORKING_SHEET, Formulas, Worked
from reportgen.logs.log import BlankLog
from reportgen.logs.table import Sheet

GUIDE_SHEET = "Guide"
TITLE = "A guide to where the test stands"
CAUTION = (
    "This is a guide, not the verdict. Run reportgen status on this workbook before you end the test. "
    "The formulas cannot see what is struck through, or the settings in a record."
)
STANDINGS = ("Go on", "Accept", "Reject")
UNDECIDED = "Run status"

Line = tuple[str, Sequence[str]]
"""A label, and the single values to show beside it."""

_LONGEST_FORMULA = 8000
_MOST_COLUMNS = 2000
_USUAL_ROWS = 1000


@dataclass(frozen=True)
class Guide:
    formulas: Formulas
    verdict: str
    """The single value that holds it, as in `DECIDED`."""
    counts: Sequence[Line]

    def lines(self) -> list[tuple[str, list[str]]]:
        """Each label, with the formulas beside it on the visible sheet."""
        head = [("The test", [standing(self.formulas, self.verdict)]), ("Note", [self.formulas.reason]), ("", [])]
        return [
            (label, [f'=IFERROR({WORKING_SHEET}!{value},"?")' for value in values])
            for label, values in (*head, *self.counts)
        ]


def standing(formulas: Formulas, verdict: str) -> str:
    """A verdict in words, unless anything is in doubt. Every doubt must have been raised by now."""
    words, undecided = formulas.constants(STANDINGS), formulas.constant(UNDECIDED)
    return formulas.value(f'IFERROR(IF({formulas.reason}="",INDEX({words},{verdict}+1),{undecided}),{undecided})')


def guide_of(blank: BlankLog) -> Guide:
    """The kind's own, if it has one that a spreadsheet can hold; otherwise one that only counts the rows."""
    if blank.guide and _fits((guide := blank.guide(blank)).formulas):
        return guide
    formulas = Formulas(blank, max(_USUAL_ROWS, len(blank.rows)))
    return only_counting(formulas, {"Rows filled in": formulas.filled})


def only_counting(formulas: Formulas, flags: Mapping[str, Worked]) -> Guide:
    formulas.reason = formulas.constant(f"Formulas cannot judge this test. They count as far as row {formulas.last:,}.")
    counts = [(label, [formulas.value(f"SUM({flag.all})")]) for label, flag in flags.items()]
    return Guide(formulas, formulas.constant(0), counts)


def _fits(formulas: Formulas) -> bool:
    texts = (*formulas.columns, *(str(value) for value, is_formula in formulas.values if is_formula))
    return len(formulas.columns) <= _MOST_COLUMNS and max(map(len, texts)) <= _LONGEST_FORMULA


def is_guide(sheet: Sheet) -> bool:
    """Whether it is one of the guide's two sheets, which are no part of the log."""
    if sheet.place.sheet not in (GUIDE_SHEET, WORKING_SHEET):
        return False
    line, cells = next(sheet.rows(), (0, []))
    return line == 1 and list(filter(None, cells)) == [TITLE]
