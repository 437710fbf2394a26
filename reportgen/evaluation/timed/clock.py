"""Times in a log, which are numbers in the test's unit or date and time stamps."""

from datetime import datetime, timedelta

from reportgen.evaluation.timed.keys import SECONDS, TimedSpec
from reportgen.logs import Log
from reportgen.problems import Answer, InputError, Problem

_MIDNIGHT = datetime.min.time()
BARE_DATES = (
    Answer({"log": {"bare_dates": "same_time"}}, "every row was logged at the same time of day"),
    Answer({"log": {"bare_dates": "least"}}, "the times are unknown, so the least favourable are taken"),
)


def bare_dates(log: Log, column: str) -> set[int]:
    """The rows that give a date without a time of day. Midnight that is written out is a time."""
    typed = log.words(column)
    stamps = enumerate(log.dates.get(column, ()))
    return {row for row, stamp in stamps if stamp and stamp.time() == _MIDNIGHT and ":" not in typed[row]}


def unit_length(test: TimedSpec, log: Log) -> timedelta:
    """How long the test's unit is, for a log of stamps."""
    if seconds := test.unit_seconds:
        return timedelta(seconds=seconds)
    message = f"the log has dates, but the test's unit '{test.unit}' is not a fixed length of time."
    hint = f"Give the times as numbers in that unit. Dates need one of the units {', '.join(SECONDS)}."
    raise InputError(Problem("stamps_need_time_unit", message, log.places[0], hint))


def tidy(time: float) -> float:
    """A sum of times without the noise in its last bits, which could leave it just short of a boundary."""
    return float(f"{time:.13g}")
