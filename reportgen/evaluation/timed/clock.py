"""Times in a log, which are numbers in the test's unit or date and time stamps."""

from datetime import timedelta

from reportgen.evaluation.timed.keys import TimedSpec
from reportgen.logs import Log
from reportgen.logs.units import same_unit
from reportgen.problems import InputError, Problem

_SECONDS = {"ms": 0.001, "s": 1, "min": 60, "h": 3600, "kh": 3_600_000, "d": 86_400, "wk": 604_800}


def unit_length(test: TimedSpec, log: Log) -> timedelta:
    """How long the test's unit is, for a log of stamps."""
    for unit, seconds in _SECONDS.items():
        if same_unit(unit, test.unit):
            return timedelta(seconds=seconds)
    message = f"the log has dates, but the test's unit '{test.unit}' is not a fixed length of time."
    hint = f"Give the times as numbers in that unit. Dates need one of the units {', '.join(_SECONDS)}."
    raise InputError(Problem("stamps_need_time_unit", message, log.places[0], hint))


def tidy(time: float) -> float:
    """A sum of times without the noise in its last bits, which could leave it just short of a boundary."""
    return float(f"{time:.13g}")
