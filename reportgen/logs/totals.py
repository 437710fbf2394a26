"""Rows that sum up the others, which must never be counted as trials."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean, pstdev, stdev

from reportgen.logs.doubts import line_names, log_answer
from reportgen.logs.log import Column
from reportgen.logs.settings import LogSettings
from reportgen.logs.table import Row, Table, quoted
from reportgen.problems import Answer, Place, Problem

_TOTALS = re.compile(
    r"((grand |sub-? ?)?total[se]?|totaal|sum|summ[ae]|summary|somme|suma|gesamt|gesamtergebnis|razem"
    r"|итого|всего|合計|合计|平均|average|avg|mean|median|mittelwert|moyenne"
    r"|std\.? ?dev|stdev|standard deviation)(?![\w-])"
    r"|(min|max|minimum|maximum|count)\.?:?$",
    re.I,
)
_FREE_TEXT = ("operator", "note", "void", "mode")
READ_AS_DATA = "reads a row that looks like a summary as data"


class RowLabels:
    """Sorts out rows by the word that they begin with."""

    def __init__(self, table: Table, asked: Mapping[int, Column], settings: LogSettings) -> None:
        self._table, self._asked, self._settings = table, asked, settings
        labels = [re.escape(label) + r"(?![\w-])" * label[-1].isalnum() for label in settings.skip_rows]
        self._skip = re.compile("|".join(labels), re.I) if labels else None

    def admit(self, row: Row) -> bool:
        line, cells = row
        label = cells[0] or next(filter(None, cells))
        if self._skip and (skipped := self._skip.match(label)):
            self._table.settle("skip_rows", f"leaves out rows that begin with {quoted(skipped[0])}", line)
            return False
        match = None if label[0].isdigit() else _TOTALS.match(label)
        if not match:
            return True
        column = self._asked.get(cells.index(label))
        if column and label.casefold() in map(str.casefold, column.choices):
            return True
        if column and column.name in _FREE_TEXT and (column.name == "void" or not match[1]):
            return True
        if self._settings.totals == "none":
            self._table.settle("totals", READ_AS_DATA, line)
            return True
        message = f"the row {quoted(label)} looks like a summary of the others."
        place = Place(self._table.place.file, line, self._table.place.sheet)
        answers = _answers(skip_rows=[match[0].rstrip(":")])
        self._table.misfits[line] = Problem("totals_row", message, place, answers=answers)
        return True


def names_a_summary(cell: str) -> bool:
    return _TOTALS.match(cell) is not None


def is_statistic(cell: str, others: Sequence[str], labelled: bool) -> bool:
    """Whether a figure is the sum or the mean of the others, or under a label their count, range or deviation."""
    value, values = _plain(cell), [each for each in map(_plain, others) if each is not None]
    if value is None or len(values) < 3 or len(set(values)) < 2:
        return False
    if not labelled:
        return math.isclose(value, sum(values)) or (math.isclose(value, fmean(values)) and value not in values)
    rounding = 0.5001 * 10 ** -len(re.split("[.,]", cell + ".")[1])
    figures = (sum(values), fmean(values), len(values), max(values) - min(values), stdev(values), pstdev(values))
    return any(abs(value - figure) <= min(rounding, abs(figure) / 50) for figure in figures)


def _plain(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if re.fullmatch(r"-?[0-9]{1,15}([.,][0-9]{1,20})?", cell) else None


def _answers(**leaving_out: object) -> list[Answer]:
    return [
        log_answer("it is a summary", **leaving_out),
        log_answer("it is a row like the others", totals="none"),
    ]


def unlabelled_totals(table: Table, asked: Mapping[int, Column]) -> Iterator[Problem]:
    """A last row that lacks a cell which every other row has, and that holds the sum or the mean of a column."""
    if len(table.lines) < 3 or not any(not cells[-1] and cells.count("") == 1 for cells in table.cells):
        return
    # An end or a suspension lacks a position or a mode, and round times often add up. A summary has no state.
    if any(
        column.name in ("event", "state") and column.choices and table.cells[at][-1] for at, column in asked.items()
    ):
        return
    for index, column in asked.items():
        cells = table.cells[index]
        if column.type not in ("number", "integer", "moment") or not cells[-1]:
            continue
        try:
            *values, last = (float(cell.replace(",", ".")) for cell in cells if cell)
        except ValueError:
            continue
        if len(values) < 2:
            continue
        total = sum(values)
        # A reading often equals the mean by chance, so that counts only in a row without its first cell.
        is_mean = not table.cells[0][-1] and len(set(values)) > 1 and math.isclose(last, total / len(values))
        if is_mean or (last > max(values) and math.isclose(last, total)):
            yield Problem(
                "totals_row",
                f"the last row may be a summary: its {column.name} is the {'mean' if is_mean else 'sum'} of the rest.",
                table.place_of(-1),
                answers=_answers(skip_lines=line_names(table.prefix, table.lines[-1:])),
            )
            return
