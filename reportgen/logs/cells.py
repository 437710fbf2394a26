"""A workbook's stored values as text that shows what the sheet shows, without losing a digit."""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from reportgen.logs.table import Faulty, Number, Row

UNSAVED = Faulty.of(
    "=…",
    "formula_without_value",
    "is a formula whose value was not saved.",
    "Open the workbook in Excel or LibreOffice, recalculate it and save it.",
)
SUM_OF_COLUMN = ("totals_row", "sums up the rows above it.", "If it is a reading, type its value.")
MERGED = Faulty.of(
    "↑", "merged_cell", "is merged with the one above it.", "Unmerge the cells, and give each row its own value."
)
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]', re.I)


class Merge(NamedTuple):
    """Cells merged downwards: lines from 1, the column from 0."""

    first_line: int
    last_line: int
    column: int


class _Format(NamedTuple):
    kind: str
    digits: int = 0
    decimals: int = 0
    unit: str = ""


def error_cell(text: str) -> Faulty:
    text = text[:20] or "#ERROR"
    return Faulty.of(text, "error_cell", f"holds the error {text}.", "Mend its formula, or type the value.")


@lru_cache(maxsize=1024)
def _format(code: str) -> _Format:
    code = code[:255]
    bare = _LITERAL.sub("", code).split(";")[0].lower().replace("general", "")
    if re.search("[dy]", bare) or bare.strip() in ("mmm", "mmmm"):
        return _Format("date")
    if re.search("[hs]", bare):
        return _Format("time")
    if "%" in bare:
        return _Format("percent")
    zeros = re.fullmatch(r"(0+)(?:\.(0+))?", bare.strip())
    unit = re.search(r'(?:[0#]|General)\\? ?"([^"]*)"$', code)
    digits, decimals = map(len, zeros.groups("")) if zeros else (0, 0)
    return _Format("number", digits, decimals, unit[1].strip() if unit else "")


def number_cell(value: float, code: str = "", from_1904: bool = False) -> str:
    """A stored number, given the code of its number format."""
    if not math.isfinite(value):
        return error_cell("#NUM!")
    kind, digits, decimals, unit = _format(code)
    if kind == "percent":
        return Number(f"{value * 100:.15g}%")
    if kind != "number":
        return _date_cell(value, kind, from_1904)
    text = f"{value:.15g}"
    if digits:
        # Zeros that the format adds belong to a lot such as 007; digits that it hides belong to the reading.
        padded = f"{value:0{digits + decimals + bool(decimals)}.{decimals}f}"
        text = padded if len(padded) < 17 and float(padded) == float(text) else text
    return Number(f"{text} {unit}" if unit else text)


def _date_cell(days: float, kind: str, from_1904: bool) -> str:
    try:
        span = timedelta(milliseconds=round(days * 86_400_000))
        if kind == "time" and days < 10_000:
            minutes, seconds = divmod(round(span.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        return date_text((datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)) + span)
    except OverflowError:
        return error_cell("#####")


def date_text(moment: datetime) -> str:
    return moment.isoformat(" ", "milliseconds" if moment.microsecond else "seconds").removesuffix(" 00:00:00")


def mark_merged(rows: Iterable[Row], merges: Iterable[Merge]) -> Iterator[Row]:
    """A value merged over several rows is stored in the first alone; the others must not pass for empty."""
    waiting = sorted(merges, reverse=True)
    open_until: dict[int, int] = {}
    for line, cells in rows:
        for column, last in list(open_until.items()):
            if last < line:
                del open_until[column]
            else:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cells[column] or MERGED
        while waiting and waiting[-1].first_line <= line:
            first, last, column = waiting.pop()
            if first == line and column < len(cells) and cells[column]:
                open_until[column] = last
        yield line, cells
