"""The rows above the headings, which are titles unless they look like data."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.logs.doubts import log_answer
from reportgen.logs.headings import NUMERIC
from reportgen.logs.log import Column
from reportgen.logs.table import Request, Row, Table, quoted
from reportgen.problems import Problems

LIKE_A_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*([eE][-+]?\d+)?")
_FIRST_READING = re.compile(
    r"(\w*(meter|zähler|zaehler|compteur|mètre|anfangsstand)|(start|initial)\w* (reading|hours)|hours at start)"
    r"[^\d]{0,30}?[:= ] ?(?P<number>\d{1,3}([ .,']\d{3})+|\d{1,9}([.,]\d\d?)?)(?![\d/.:-])",
    re.I,
)


def _shape(cell: str) -> str:
    return "number" if LIKE_A_NUMBER.fullmatch(cell) else "code" if re.search(r"\d", cell) else "word"


def check_above(
    above: Sequence[Row], table: Table, asked: dict[int, Column], request: Request, problems: Problems
) -> None:
    if not request.first_release and any(column.name == "event" for column in asked.values()):
        _doubt_meter(above, table, request)
    if request.settings.header_row:
        # They may be a whole earlier table, which need not look like this one.
        for line, _ in above:
            table.settle("header_row", "leaves out the rows above the headings", line)
        return
    for line in _data_above(above, table, asked):
        message = f"this row looks like data, but stands above the headings on line {table.place.line}."
        answers = [log_answer("what is above the headings is no data", header_row=table.place.line)]
        hint = "If it is data, move the headings above it."
        problems.add("row_above_headings", message, replace(table.place, line=line), hint, answers)


def _doubt_meter(above: Sequence[Row], table: Table, request: Request) -> None:
    """The block above a log of events may give the meter's reading at the start."""
    for line, cells in above if request.settings.clock_start is None else ():
        if match := _FIRST_READING.search(" ".join(filter(None, cells))[:300]):
            reading = float(re.sub(r"[ .,'](?=\d{3}\b)", "", match["number"]).replace(",", "."))
            other = log_answer(f"it is a meter, which stood at {reading:g}", clock_start=reading)
            message = f"{quoted(match[0])} may be the first reading of the log's clock. Did the test begin at 0?"
            taken = log_answer("the clock began at 0", clock_start=0)
            request.notes.doubt("clock_start", message, replace(table.place, line=line), taken, [other] * bool(reading))


def _data_above(above: Sequence[Row], table: Table, asked: dict[int, Column]) -> Iterator[int]:
    """Sorting a sheet can move the headings down among the trials, which would then pass for titles."""
    if not above:
        return
    seen = [{cell.casefold() for cell in cells[:1000] if cell} for cells in table.cells]
    shapes = [set(map(_shape, cells)) for cells in seen]
    for line, cells in above:
        filled = {index: cell for index, cell in enumerate(cells) if cell}
        if next(iter(filled.values())).endswith(":"):
            continue
        if any(at >= len(shapes) or (shapes[at] and _shape(cell) not in shapes[at]) for at, cell in filled.items()):
            continue
        numbered = len(filled) > 1 and _shape(cells[0]) == "number"
        if any(
            _shape(filled[at]) == "number"
            if column.type in NUMERIC
            else numbered or filled[at].casefold() in seen[at].union(map(str.casefold, column.choices))
            for at, column in asked.items()
            if column.required and at in filled
        ):
            yield line
