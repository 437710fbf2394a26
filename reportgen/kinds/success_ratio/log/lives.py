"""With `life`, the life that each unit reached. One that stopped short without failing is no success."""

import numpy as np

from reportgen.evaluation.rows import Flags
from reportgen.evaluation.trials.reading import Trials
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.logs import Column
from reportgen.problems import Problems

_HEADINGS = ("life reached", "lebensdauer", "durée de vie")
_UNITS = {
    "cycles": ("cycles", "cycles completed", "cycles run", "zyklen", "lastwechsel"),
    "h": ("hours", "hours run", "stunden", "heures"),
}


def life_is_a_criterion(test: SuccessRatioSpec) -> bool:
    """Whether a criterion or a condition already holds each unit to the tested life."""
    return any(each.min is not None and each.min == test.tested_life for each in (*test.criteria, *test.conditions))


def life_columns(test: SuccessRatioSpec) -> list[Column]:
    if not test.life or life_is_a_criterion(test) or not test.is_free("life"):
        return []
    unit = test.life.unit
    aliases = (*_HEADINGS, *next((names for name, names in _UNITS.items() if unit in (name, *names)), ()))
    return [Column("life", "number", unit=unit, aliases=tuple(filter(test.is_free, aliases)), bounds=True, new=True)]


def shows_lives(test: SuccessRatioSpec, trials: Trials) -> bool:
    return life_is_a_criterion(test) or ("life" in trials.log.numbers and test.is_free("life"))


def stopped_short(test: SuccessRatioSpec, trials: Trials) -> Flags:
    """The rows that met every criterion, but at less than the tested life."""
    log, tested, passed = trials.log, test.tested_life, np.zeros(len(trials.log), dtype=bool)
    if not tested or not life_columns(test):
        return passed
    for lot in trials.lots:
        passed[trials.counting(lot)] = True
    passed &= trials.failures < trials.weights
    if "life" not in log.numbers:
        for column in (each for each in log.spare if each.numbers):
            lives = np.array(column.numbers, dtype=float)[passed]
            # Serial numbers can be of the same size, but they rise by one.
            numbering = len(lives) > 1 and (np.diff(np.sort(lives)) == 1).all()
            if (lives < tested).any() and 0.2 * tested <= np.nanmax(lives) <= 5 * tested and not numbering:
                other = column.read_as("life", "it is the life reached", refusal_matters=True)
                message = f"is '{column.heading}' the life that each unit reached?"
                log.doubt("column_not_read", message, column.place, column.ignored(), [other])
        return np.zeros_like(passed)
    lives, problems = np.array(log.numbers["life"], dtype=float), Problems()
    lives[[row for row, side in log.bounds.get("life", {}).items() if side == "<"]] = 0
    for row in np.flatnonzero(passed & np.isnan(lives)).tolist():
        problems.add("empty_reading", "life is empty.", log.places[row], "Enter the life that this unit reached.")
    for row in np.flatnonzero(passed & (lives < tested) & trials.failed).tolist():
        message = "of these units some failed, and the others stopped short of the tested life."
        problems.add("bad_count", message, log.places[row], "Give each of the two a row of its own.")
    problems.raise_if_any()
    return passed & (lives < tested)
