"""Dates and times in their usual spellings. The order of day and month is never guessed."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache
from itertools import islice

from reportgen.logs.doubts import log_answer
from reportgen.logs.log import Column
from reportgen.logs.settings import LogSettings, setting
from reportgen.logs.table import Faulty, Table, quoted
from reportgen.problems import Answer, Problem

# English, German, French, Spanish, Italian and Dutch, without accents. Any start that fits one month names it.
_MONTHS = (
    "january januar janner janvier enero gennaio januari",
    "february februar fevrier febrero febbraio februari",
    "march marz maerz mrz mars marzo maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio mei",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august aout agosto augustus",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember decembre diciembre dicembre",
)
_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d)?)?|(19|20)\d{6}(T\d{6}Z?)?", re.A)
_TIME = re.compile(
    r"(?:[ ,t_]|\bat )+(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?= ?[ap]\.?m)) ?(?:([ap])\.?m\.?)?"
    r" ?(z|utc|gmt)? ?(?:([-+])(\d\d?):?(\d\d)?)?(?= \d{4}$|$)"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_FIGURES = re.compile(r"(\d{1,4}) ?([-/. 年]) ?(\d\d?) ?[-/. 月] ?(\d{1,4})[.日]?")
_ANY = ""
_MAX_FAULTS = 1000
_DAY_NUMBERS = log_answer("they are dates, as Excel numbers the days", date_format="excel")
# Excel's numbers for 2000 and 2060.
_FIRST_DAY, _LAST_DAY = 36_526, 58_440
_LONGEST_TEST_DAYS = 1500


def read_dates(
    table: Table, columns: Mapping[Column, int], settings: LogSettings, faults: list[Problem]
) -> dict[str, list[datetime | None]]:
    """The values of one file's columns of dates, with any offsets. What cannot be read is added to `faults`."""
    nothing = {"", *(word.casefold() for word in settings.no_reading)}
    known: dict[str, datetime | None] = {}
    open_to: dict[str, dict[str, datetime]] = {}
    for index in columns.values():
        for text in dict.fromkeys(table.cells[index]):
            readings = {} if text.casefold() in nothing else meanings(text, settings)
            if _ANY in readings or text.casefold() in nothing:
                known[text] = readings.get(_ANY)
            else:
                open_to[text] = readings
    if all(column.type == "date" for column in columns) and not any(known.values()):
        yearless = [text for text, readings in open_to.items() if not readings and _lacks_year(text)]
        if yearless and len(yearless) == len(open_to):
            known, open_to = known | dict.fromkeys(yearless), {}
            message = "the log's dates have no year, so they are shown but not checked."
            table.warnings.append(Problem("dates_without_year", message, table.place, "Write them as 2026-03-02."))
    orders = _possible_orders(open_to, settings)
    for text, readings in open_to.items():
        if len(values := {readings[order] for order in orders if order in readings}) == 1:
            known[text] = values.pop()
    if len(orders) == 1 and any(open_to.values()):
        table.facts.append(("Dates", _ORDERS[orders[0]]))
    if settings.date_format and columns:
        table.facts.append(("Date format", settings.date_format))
    for column, index in columns.items():
        if column.type == "moment":
            _settle(table, column, table.cells[index], known, settings)
        rows = (row for row, cell in enumerate(table.cells[index]) if cell not in known and type(cell) is not Faulty)
        told = False
        for row, _ in zip(rows, range(_MAX_FAULTS), strict=False):
            cell = table.cells[index][row]
            code, fault, hint, answers = _fault(cell, open_to[cell], orders, settings)
            # One setting settles them all, so one message is enough.
            if not (told and code == "ambiguous_date"):
                faults.append(
                    Problem(code, f"{quoted(cell)} in {column.name} {fault}", table.place_of(row), hint, answers)
                )
            told |= code == "ambiguous_date"
    return {column.name: list(map(known.get, table.cells[index])) for column, index in columns.items()}


def _lacks_year(text: str) -> bool:
    mark = next((mark for mark in "/.-" if mark in text), " ")
    return bool(meanings(f"{text.rstrip('.')}{mark}2024", LogSettings()))


def _settle(
    table: Table, column: Column, cells: Sequence[str], known: Mapping[str, datetime | None], settings: LogSettings
) -> None:
    """The time between moments decides a verdict, so what the settings make of them is noted."""
    if not (settings.date_format or settings.date_order or settings.no_reading):
        return
    texts = [text for text in dict.fromkeys(cells) if text and text in known]
    for text in [text for text in texts if known[text] is None]:
        table.settle_cells("no_reading", f"reads {quoted(text)} in {column.name} as empty", cells, {text})
    bare = LogSettings()
    settled = {text: day for text in texts if (day := known[text]) and set(meanings(text, bare).values()) != {day}}
    for text, day in islice(settled.items(), 1):
        effect = f"reads {quoted(text)} in {column.name} as {day.day} {day:%B %Y}"
        table.settle_cells("date_format" if settings.date_format else "date_order", effect, cells, settled)


def day_numbers(
    table: Table, column: Column, values: Sequence[float | None], settings: LogSettings
) -> Iterator[Problem]:
    """Dates that have lost their format would pass for some 46,000 hours of running, and accept nearly any test."""
    low, high = min(filter(None, values), default=0), max(filter(None, values), default=0)
    if 0 in values or not _FIRST_DAY < low < high < min(_LAST_DAY, low + _LONGEST_TEST_DAYS):
        return
    if column.name in settings.units:
        table.settle("units", f"takes {column.name} for a running time, though it looks like dates", table.lines[0])
        return
    message = f"every {column.name} is near {low:,.0f}, as dates are that have become Excel's day numbers."
    running = log_answer("they are running times", units={column.name: column.unit or "h"})
    yield Problem("ambiguous_time", message, table.place_of(0), answers=[_DAY_NUMBERS, running])


def _possible_orders(open_to: Mapping[str, Mapping[str, datetime]], settings: LogSettings) -> list[str]:
    if settings.date_order:
        return [settings.date_order]
    orders = list(_ORDERS)
    for readings in open_to.values():
        orders = [order for order in orders if order in readings] or orders
    # No country writes the month first with points.
    if "dmy" in orders and all(re.match(r"\d+\.", text) for text, readings in open_to.items() if readings):
        return ["dmy"]
    return orders


def _fault(
    cell: str, readings: Mapping[str, datetime], orders: Sequence[str], settings: LogSettings
) -> tuple[str, str, str, list[Answer]]:
    if fitting := [order for order in orders if order in readings]:
        days = " or ".join(f"{readings[order].day} {readings[order]:%B %Y} ({order})" for order in fitting)
        answers = [log_answer(f"dates are {_ORDERS[order]}", date_order=order) for order in fitting]
        return "ambiguous_date", f"could be {days}.", "", answers
    if readings:
        source = "the settings give" if settings.date_order else "the other dates have"
        hint = "Write every date in one order, best as 2026-03-02."
        return "mixed_date_orders", f"does not fit the order that {source} ({_ORDERS[orders[0]]}).", hint, []
    if re.fullmatch(r"\d{5}([.,]\d+)?", cell):
        return "not_a_date", "is a number, not a date.", "Otherwise write it as a date.", [_DAY_NUMBERS]
    example = setting('date_format: "%d%m%Y"')
    return (
        "not_a_date",
        "is not a date.",
        f"Write it as 2026-03-02 or 2026-03-02 14:30, or give its pattern: {example}.",
        [],
    )


def meanings(text: str, settings: LogSettings) -> dict[str, datetime]:
    """What a text means in each order of day, month and year that fits; under "" if the order does not matter."""
    if len(text) > 100:
        return {}
    if settings.date_format and (moment := _by_format(text, settings.date_format)):
        return {_ANY: moment}
    try:
        if _ISO.fullmatch(text):
            return {_ANY: datetime.fromisoformat(text)}
        text = unicodedata.normalize("NFKD", text.casefold())
        text = _WEEKDAY.sub("", " ".join(re.sub("[\u0300-\u036f\u200e\u200f]", "", text).split()))
        time = _TIME.search(text)
        days = _days(text[: time.start()] + text[time.end() :] if time else text)
        return {order: _at(day, time) if time else day for order, day in days}
    except (ValueError, OverflowError):
        return {}


def _by_format(text: str, pattern: str) -> datetime | None:
    try:
        if pattern == "excel":
            return datetime(1899, 12, 30) + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
        if pattern == "unix":
            return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=float(text))
        return datetime.strptime(text, pattern)
    except (ValueError, OverflowError, re.error):
        return None


def _at(day: datetime, time: re.Match[str]) -> datetime:
    hour, minute, second, fraction, half, utc, sign, hours, minutes = time.groups("")
    if half and int(hour) > 12:
        raise ValueError(hour)
    offset = timedelta(hours=int(hours or 0), minutes=int(minutes or 0))
    return day.replace(
        hour=int(hour) % 12 + 12 * (half == "p") if half else int(hour),
        minute=int(minute or 0),
        second=int(second or 0),
        microsecond=int(fraction[:6].ljust(6, "0")),
        tzinfo=timezone(-offset if sign == "-" else offset) if utc or sign else None,
    )


@lru_cache(maxsize=4096)
def _days(text: str) -> tuple[tuple[str, datetime], ...]:
    if figures := _FIGURES.fullmatch(text):
        first, _, second, third = figures.groups()
        options = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
        if len(first) == 4:
            options = {_ANY: options["ymd"]}
    else:
        words = re.findall(r"\d+|[^\W\d_]+|[^-/., ]", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b", " ", text))
        numbers = [word for word in words if word.isdecimal()]
        if len(words) != 3 or len(numbers) != 2:
            return ()
        (name,) = (word for word in words if not word.isdecimal())
        months = [number for number, names in enumerate(_MONTHS, 1) if len(name) > 2 and f" {name}" in f" {names}"]
        if len(months) != 1:
            return ()
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        options = {_ANY: (year, str(months[0]), day)}
    return tuple((order, date) for order, parts in options.items() if (date := _day(*parts)))


def _day(year: str, month: str, day: str) -> datetime | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return datetime(century + int(year), int(month), int(day))
    except ValueError:
        return None
