"""Times in a log, which are numbers in the test's unit or date and time stamps."""

from datetime import timedelta

from reportgen.evaluation.timed.keys import SECONDS, TimedSpec
from reportgen.logs import Log
from reportgen.problems import InputError, Problem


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
