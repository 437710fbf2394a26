"""Up times that only ever rise may be the readings of an hour meter."""

from collections.abc import Sequence
from itertools import pairwise

from reportgen.evaluation.timed.clock import tidy
from reportgen.formats import exact
from reportgen.logs import Log, log_answer
from reportgen.problems import InputError, Problem

_RISING_BY_CHANCE = 6


def up_lengths(log: Log, durations: list[float], rows: Sequence[int]) -> list[float]:
    """`rows` are those that hold an up time."""
    if log.settings.up_times != "meter":
        rising = len(rows) > _RISING_BY_CHANCE and all(durations[a] < durations[b] for a, b in pairwise(rows))
        if rising and not log.settings.up_times:
            message = "each up time is longer than the last. Are they the readings of an hour meter?"
            taken = log_answer("each is the length of its period", up_times="lengths")
            meter = log_answer("they are a meter's readings, from zero", up_times="meter")
            log.doubt("meter_readings", message, log.places[rows[0]], taken, [meter])
        return durations
    lengths = list(durations)
    for before, row in pairwise(rows):
        lengths[row] = tidy(durations[row] - durations[before])
        if lengths[row] < 0:
            message = f"the meter goes back, from {exact(durations[before])} to {exact(durations[row])}."
            raise InputError(Problem("invalid_value", message, log.places[row], "Correct the reading."))
    return lengths
