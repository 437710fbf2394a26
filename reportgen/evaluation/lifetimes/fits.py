"""Fits to lives or to repair times: trying them, judging them and storing them."""

from collections.abc import Callable
from dataclasses import asdict
from decimal import ROUND_FLOOR, Context, Decimal
from typing import TypeVar

import numpy as np

from reportgen.evaluation.contract import Json
from reportgen.stats.life import Goodness, LifeData, NoFitError, StepEstimate

T = TypeVar("T")
FEW_FAILURES = 10
"""With fewer, likelihood-ratio intervals cover the truth noticeably less often than they claim."""
MAX_STEPS = 2000
POOR_FIT = 0.05


def attempt(work: Callable[[], T]) -> T | NoFitError:
    try:
        return work()
    except NoFitError as error:
        return error


def longest_time(data: LifeData) -> float:
    return float(data.informative().times.max())


def round_times(data: LifeData) -> tuple[float, ...]:
    """An early, a middling and a late failure time, cut to the fewest digits that tell them apart."""
    failed = data.where(~data.suspended).informative()
    picked = {longest_time(data)}
    if failed.count.size:
        picked = set(np.quantile(failed.high, [0.1, 0.5, 0.9], weights=failed.count, method="inverted_cdf").tolist())
    for digits in range(2, 16):
        cut = {float(Context(digits, ROUND_FLOOR).plus(Decimal(repr(time)))) for time in picked}
        if len(cut) == len(picked):
            break
    return tuple(sorted(cut))


def fits_poorly(goodness: Goodness | NoFitError) -> float | None:
    """The Anderson–Darling p-value, if it is small. Heeding both tests would raise the rate of false alarms."""
    if isinstance(goodness, Goodness) and goodness.anderson_darling.p_value < POOR_FIT:
        return goodness.anderson_darling.p_value
    return None


def goodness_json(goodness: Goodness | NoFitError) -> Json | None:
    return asdict(goodness) if isinstance(goodness, Goodness) else None


def not_fitted_json(model: str, error: NoFitError) -> Json:
    return {"model": model, "code": error.code, "reason": error.reason}


def steps_json(steps: StepEstimate | NoFitError) -> list[Json]:
    if isinstance(steps, NoFitError):
        return []
    names = ("time_from", "time", "value", "lower", "upper")
    columns = (steps.start, steps.time, steps.value, steps.lower, steps.upper)
    rows = zip(*(each.tolist() for each in columns), strict=True)
    return [dict(zip(names, row, strict=True), method="log_log_normal_approximation") for row in rows]
