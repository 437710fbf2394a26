"""The fixed-cycle availability test. With exponential up and down times, their ratio is a scaled F variable.

Wherever `sigma` is given, the down times are lognormal instead, and it is the standard deviation of their logarithm.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtr, fdtri

from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.boundary import DURATION_DIGITS, Floats, check_risks, round_down, tail_of
from reportgen.stats.timed.repairs import lognormal_ratio_cdf, lognormal_ratio_quantile

MAX_CYCLES = 100_000
MAX_LOGNORMAL_CYCLES = 4096


@dataclass(frozen=True)
class AvailabilityPlan:
    """Run `cycles` cycles, and accept if total down time ÷ total up time is at most `max_ratio`."""

    cycles: int
    max_ratio: float
    sigma: float | None = None

    def __post_init__(self) -> None:
        if self.cycles < 1 or not 0 < self.max_ratio < math.inf:
            raise ValueError("a plan needs at least one cycle, and a ratio above 0")

    def accept(self, availability: ArrayLike) -> Floats:
        """The OC curve."""
        limits = self.max_ratio * _odds(availability)
        if self.sigma is not None:
            return np.asarray(np.vectorize(lognormal_ratio_cdf)(self.cycles, limits, self.sigma))
        return np.asarray(fdtr(2 * self.cycles, 2 * self.cycles, limits))

    def reject(self, availability: ArrayLike) -> Floats:
        if self.sigma is not None:
            return np.asarray(1 - self.accept(availability))
        return np.asarray(fdtr(2 * self.cycles, 2 * self.cycles, 1 / (self.max_ratio * _odds(availability))))

    def availability_accepted(self, probability: float) -> float:
        """The availability that is accepted with this probability."""
        return 1 / (1 + self.max_ratio / _quantile(self.cycles, probability, self.sigma))


def _odds(availability: ArrayLike) -> Floats:
    values = np.asarray(availability, dtype=float)
    if not np.all((values > 0) & (values < 1)):
        raise ValueError("an availability must lie between 0 and 1")
    return np.asarray(values / (1 - values))


def _quantile(cycles: int, probability: float, sigma: float | None) -> float:
    if sigma is not None:
        return lognormal_ratio_quantile(cycles, probability, sigma)
    return float(fdtri(2 * cycles, 2 * cycles, probability))


def availability_plan_for(cycles: int, a1: float, beta: float, sigma: float | None = None) -> AvailabilityPlan:
    """The most lenient plan of so many cycles that meets `beta`."""
    ratio = _quantile(cycles, beta, sigma) / float(_odds(a1))
    margin = 1e-12 if sigma is None else 1e-9
    return AvailabilityPlan(cycles, round_down(ratio * (1 - margin), DURATION_DIGITS), sigma)


def smallest_availability_plan(
    a0: float, a1: float, alpha: float, beta: float, sigma: float | None = None
) -> AvailabilityPlan:
    """The fewest cycles that meet both risks: 11, with a ratio of 0.0177339, for 0.99, 0.97 and risks of 0.1."""
    if not 0 < a1 < a0 < 1:
        raise ValueError("a1 must be below a0, and both between 0 and 1")
    check_risks(alpha, beta)

    def suffices(cycles: int) -> bool:
        return bool(availability_plan_for(cycles, a1, beta, sigma).reject(a0) <= alpha)

    most, enough = MAX_CYCLES if sigma is None else MAX_LOGNORMAL_CYCLES, 1
    while not suffices(enough):
        if enough == most:
            raise ValueError(f"a0 and a1 are so close that a test would need more than {most:,} cycles")
        enough = min(2 * enough, most)
    return availability_plan_for(bisect_left(range(enough), True, lo=enough // 2 + 1, key=suffices), a1, beta, sigma)


def availability_estimate(
    up: float, down: float, cycles: int, confidence: float = 0.9, sigma: float | None = None
) -> Estimate:
    """Exact limits from the total up and down time of whole cycles."""
    tail = tail_of(confidence)
    if cycles < 0 or not (0 <= up < math.inf and 0 <= down < math.inf):
        raise ValueError("cycles and times cannot be negative")
    if cycles == 0 or not (up and down):
        # No cycle takes no time up, or none down: such a total is a rounded one, and gives no limits.
        return Estimate(up / (up + down) if cycles and up + down else None, 0.0, 1.0, 0.0, confidence)

    def limit(probability: float) -> float:
        return up / (up + down / _quantile(cycles, probability, sigma))

    return Estimate(up / (up + down), limit(tail), limit(1 - tail), limit(1 - confidence), confidence)
