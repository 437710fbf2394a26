"""Times written with a colon: durations such as 310:30, and times of day that stand beside their dates."""

import re
from collections.abc import Mapping
from itertools import islice, pairwise

from reportgen.logs.doubts import log_answer
from reportgen.logs.headings import unit_of
from reportgen.logs.log import Column
from reportgen.logs.shapes import DATE, DURATION
from reportgen.logs.table import Number, Request, Table, quoted
from reportgen.logs.units import same_unit
from reportgen.problems import Problems

_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?( ?[ap]\.?m\.?)?", re.I)


def read_colons(table: Table, found: Mapping[Column, int], request: Request, problems: Problems) -> None:
    """Rewrite such cells as numbers in their column's unit, or as dates with a time."""
    for column, at in found.items():
        if column.type == "moment" and _join(table, at, request):
            continue
        if column.type in ("number", "moment") and ":" in "".join(table.cells[at]):
            _read_durations(table, at, column, request, problems)


def _all(pattern: re.Pattern[str], cells: list[str]) -> bool:
    return any(cells) and all(map(pattern.fullmatch, filter(None, cells)))


def _are_days(cells: list[str]) -> bool:
    return _all(DATE, cells) and not any(":" in cell for cell in cells)


def _join(table: Table, at: int, request: Request) -> bool:
    if request.settings.durations in ("h:mm", "m:ss"):
        return False
    own, others = table.cells[at], sorted(range(len(table.cells)), key=lambda other: abs(other - at))[1:]
    if _all(_TIME_OF_DAY, own):
        time, day = at, next((other for other in others if _are_days(table.cells[other])), None)
    elif at + 1 < len(table.cells) and _all(_TIME_OF_DAY, table.cells[at + 1]) and _are_days(own):
        time, day = at + 1, at
    else:
        return False
    if day is None or not table.cells[day][0]:
        return False
    times, names = (
        table.cells[time],
        f"{quoted(table.headings[time])} is the time of day on {quoted(table.headings[day])}",
    )
    clock = [[int(part) for part in re.findall(r"\d+", cell)] for cell in times if cell]
    if not request.settings.durations and (day == at or all(one <= other for one, other in pairwise(clock))):
        taken = log_answer(names, durations="time_of_day")
        other = log_answer(f"{quoted(table.headings[time])} is a duration", durations="h:mm")
        # Beside a column of dates that is read already, the other reading only leaves the hours open.
        if day != at:
            request.notes.doubt(
                "ambiguous_time",
                f"is {quoted(table.headings[time])} a time of day, or a running time?",
                table.place,
                taken,
                [other],
            )
    joined, last = [], ""
    for date, hour in zip(table.cells[day], times, strict=True):
        last = date or last
        joined.append(f"{last} {hour}" if hour else date)
    table.cells[at] = joined
    table.facts.append(("Times", names))
    return True


def _read_durations(table: Table, at: int, column: Column, request: Request, problems: Problems) -> None:
    cells, unit = table.cells[at], unit_of(column) or ("h" if column.name == "time" else "")
    seconds = next((size for name, size in _SECONDS.items() if same_unit(unit, name)), None)
    found = {cell: match for cell in dict.fromkeys(cells) if (match := DURATION.fullmatch(cell))}
    # A workbook's times come rounded to the second.
    if not found or seconds is None or (seconds == 1 and not table.delimiter):
        return
    said = f"{table.headings[at]} {table.units.get(at, '')}".lower()
    stated = "h:mm" if "h:m" in said else "m:ss" if re.search(r"m(in)?:s", said) else None
    form = request.settings.durations or stated or ("h:mm" if seconds >= 3600 else None)
    short = [cell for cell, match in found.items() if not match[3]]
    for cell in islice(short, 0 if form else 1):
        answers = [
            log_answer("it is hours and minutes", durations="h:mm"),
            log_answer("it is minutes and seconds", durations="m:ss"),
        ]
        message = f"{quoted(cell)} in {column.name} may be hours and minutes, or minutes and seconds."
        problems.add("not_a_number", message, table.place_of(cells.index(cell)), answers=answers)
    numbers = {}
    for cell, match in found.items():
        total = int(match[1]) * 3600 + int(match[2]) * 60 + float((match[3] or "0").replace(",", "."))
        numbers[cell] = Number(f"{total / (60 if form == 'm:ss' and not match[3] else 1) / seconds:.15g}")
    table.cells[at] = [numbers.get(cell, cell) for cell in cells]
    first = next(iter(found))
    table.facts.append((f"Durations in {column.name}", f"{quoted(first)} is {float(numbers[first]):.6g} {unit}"))
