"""Reliability without a model: Kaplan–Meier, or Turnbull where some failures were found at inspections."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from reportgen.stats.life.data import LifeData
from reportgen.stats.life.families import Floats
from reportgen.stats.life.fitted import NoFitError, check_confidence


@dataclass(frozen=True)
class StepEstimate:
    """R(t) falls from `before` to `value` somewhere between `start` and `time`; the two are equal for exact failures.

    `lower` and `upper` are two-sided limits at each step taken alone, set on the scale of ln(−ln R).
    """

    method: Literal["kaplan_meier", "turnbull"]
    start: Floats
    time: Floats
    before: Floats
    value: Floats
    lower: Floats
    upper: Floats
    steps: int
    """How many steps there are, which is more than are given if they were thinned out."""
    confidence: float

    def reliability(self, time: ArrayLike) -> Floats:
        """After the last step that is complete by this time."""
        return np.asarray(np.append(1.0, self.value)[np.searchsorted(self.time, time, side="right")])


def product_limit(data: LifeData) -> tuple[Floats, Floats, Floats]:
    """Of merged rows: the failure times, the failures at each, and the units at risk just before it."""
    # Merged rows put a failure before a suspension at the same time, which is the usual reading of a tie.
    at_risk = np.cumsum(data.count[::-1])[::-1]
    times, failures, at_risk = data.low[data.exact], data.count[data.exact], at_risk[data.exact]
    if not data.truncated or not times.size:
        return times, failures, at_risk
    times, first = np.unique(times, return_index=True)
    order = np.argsort(data.entries)
    still_to_enter = np.append(np.cumsum(data.count[order][::-1])[::-1], 0)[np.searchsorted(data.entries[order], times)]
    return times, np.add.reduceat(failures, first), at_risk[first] - still_to_enter


def kaplan_meier(data: LifeData, confidence: float = 0.9, most_steps: int | None = None) -> StepEstimate:
    """The nonparametric maximum-likelihood estimate of R(t), with at most `most_steps` of its steps, evenly picked.

    Failures at 1 and 3, with suspensions at 2 and 4, give R = 0.75 from 1 and 0.375 from 3. Where no unit was watched
    from new, it is the reliability of those that reached the earliest entry age.
    """
    check_confidence(confidence)
    data = data.merged()
    method: Literal["kaplan_meier", "turnbull"]
    if data.inspected.any() and data.truncated:
        raise NoFitError("late_inspections", "it is not worked out for inspections of units that entered late")
    if data.inspected.any():
        from reportgen.stats.life.turnbull import Turnbull

        method, found = "turnbull", Turnbull.of(data)
        start, time, value, units = found.start, found.end, found.reliability, float(data.units)
        kept = _picked(len(time), most_steps)
        variance = found.variances(kept)
        if len(time) > 1 and value[-1] == 0:
            units = found.units_at_last_step
    else:
        method, (time, failures, at_risk) = "kaplan_meier", product_limit(data)
        # With late entry, every unit at risk can fail while others are still to come. The estimate ends there.
        time, failures, at_risk = (
            each[: 1 + np.append(failures == at_risk, True).argmax()] for each in (time, failures, at_risk)
        )
        start, value, kept = time, np.cumprod(1 - failures / at_risk, dtype=float), _picked(len(time), most_steps)
        variance = (value**2 * np.cumsum(failures / at_risk / np.maximum(at_risk - failures, 1)))[kept]
        units = float(at_risk[-1] / np.append(1.0, value)[-2]) if len(time) else 0.0
    lower, upper = _limits(value[kept], variance, units, confidence)
    before = np.append(1.0, value)[kept]
    return StepEstimate(method, start[kept], time[kept], before, value[kept], lower, upper, len(time), confidence)


def _picked(steps: int, most: int | None) -> NDArray[np.intp]:
    return np.linspace(0, steps - 1, min(steps, most or steps)).round().astype(np.intp)


def _limits(value: Floats, variance: Floats, units: float, confidence: float) -> tuple[Floats, Floats]:
    """`units` is the size of a complete sample that would say as much about the last step."""
    inner = np.where(value > 0, value, 0.5)
    spread = special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / (inner * -np.log(inner))
    factor = np.exp(np.minimum(spread, 300.0))
    lower, upper = np.where(value > 0, inner**factor, 0.0), inner ** (1 / factor)
    if value.size and value[-1] == 0:
        # Where the estimate reaches 0 its variance does too, though the true reliability need not: a binomial limit.
        upper[-1] = -np.expm1(np.log((1 - confidence) / 2) / units)
    return lower, upper
