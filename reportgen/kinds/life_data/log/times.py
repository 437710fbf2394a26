"""The ways in which a log gives each unit's time: plainly, by two meter readings, or as a start and an end."""

import re
from dataclasses import dataclass

from reportgen.evaluation.lifetimes import rows
from reportgen.formats import exact
from reportgen.logs import Log
from reportgen.problems import Answer, InputError, Problem, Problems

_OPEN = frozenset({"", "*", "-", "–", "∞", "inf"})
# Three decimals could be a group of thousands, which is for the reader of numbers to settle.
_PLAIN_NUMBER = re.compile(r"\d+(\.(\d\d?|\d{4,}))?")


@dataclass(frozen=True)
class Times:
    """None is for a time that is refused."""

    times: list[float | None]
    starts: list[float | None]
    states: list[str] | None = None
    """Where the times themselves show them."""


def read_times(log: Log, problems: Problems) -> Times:
    starts = list(log.numbers.get("time_from", [None] * len(log)))
    if "time" in log.numbers:
        ends = list(log.numbers["time"])
        if "meter_on" in log.headings:
            ends = _on_test(log, ends, problems)
    elif "meter_off" in log.numbers:
        ends = _on_test(log, list(log.numbers["meter_off"]), problems)
    else:
        starts, ends = _start_and_end(log)
    spans = any(start is not None and start != end for start, end in zip(starts, ends, strict=True))
    # A start left empty is "since new" in a table of intervals, but elsewhere it may go with an exact time.
    if "state" in log.text or log.first_release or not spans or (None in starts[1:] and None not in ends):
        return Times(rows.checked_times(log, ends, problems), starts)
    log.explain("States", "from the start and the end: no end is a survivor, and no start a failure since new")
    states = [_state_between(start, end) for start, end in zip(starts, ends, strict=True)]
    ends = [start if end is None else end for start, end in zip(starts, ends, strict=True)]
    return Times(rows.checked_times(log, ends, problems), starts, states)


def _state_between(start: float | None, end: float | None) -> str:
    if end is None:
        return "suspended"
    return "failed" if start == end else "interval" if start else "left"


def _on_test(log: Log, ends: list[float | None], problems: Problems) -> list[float | None]:
    if "meter_on" not in log.numbers:
        message = "the log gives the meter at the end of each unit's run, but has no column 'meter_on' for its start."
        answers = [
            each.read_as("meter_on", f"'{each.heading[:60]}' is the start") for each in log.spare if each.numbers
        ]
        answers.append(Answer({"columns": {"time": log.heading_of("meter_off")}}, "each meter began at 0"))
        raise InputError(Problem("missing_column", message, rows.whole_file(log), answers=tuple(answers)))
    log.explain("Time", f"the meter at the end, less '{log.heading_of('meter_on')[:60]}'")
    times: list[float | None] = []
    for row, (start, end) in enumerate(zip(log.numbers["meter_on"], ends, strict=True)):
        if start is None:
            problems.add("empty_time", "the meter reading at the start is empty.", log.places[row], "Enter it.")
        elif end is not None and end < start:
            message = f"the meter goes back, from {exact(start)} to {exact(end)}."
            problems.add("negative_time", message, log.places[row], "Correct it.")
        # Rounding removes what subtraction leaves in the last bits.
        times.append(end if end is None or start is None or end < start else float(f"{end - start:.12g}"))
    return times


def _start_and_end(log: Log) -> tuple[list[float | None], list[float | None]]:
    """Only an open start or end shows that they are the ends of intervals, and not entry ages or meter readings."""
    cells = [[cell.casefold() for cell in log.words(name)] for name in ("start", "end")]
    values = {*cells[0], *cells[1]}
    plain = all(_PLAIN_NUMBER.fullmatch(value) for value in values - _OPEN)
    if plain and "start" in log.text and "state" not in log.text and not _OPEN.isdisjoint(cells[1]):
        starts, ends = ([None if cell in _OPEN else float(cell) for cell in column] for column in cells)
        return starts, ends
    start, end = log.heading_of("start"), log.heading_of("end")
    meanings = {
        "time_from": "a failure came between the two ages",
        "entry": "each unit was watched from the one age to the other",
        "meter_on": "they are meter readings, and the time is their difference",
    }
    empty = {"log": {"no_reading": sorted(values & _OPEN - {""})}} if values & _OPEN - {""} else {}
    answers = [Answer({"columns": {"time": end, name: start}, **empty}, means) for name, means in meanings.items()]
    if "start" not in log.text:
        answers = [Answer({"columns": {"time": end}}, f"'{end[:60]}' is the time")]
    answers += [each.read_as("time", f"'{each.heading[:60]}' is the time") for each in log.spare[:10] if each.numbers]
    message = f"the log has no column 'time'. What does '{end[:60]}' hold?"
    raise InputError(Problem("missing_column", message, rows.whole_file(log), answers=tuple(answers)))
