"""The fixed-cycle availability test. With exponential up and down times, their ratio is a scaled F variable."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtr, fdtri

from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.boundary import DURATION_DIGITS, Floats, check_risks, round_down, tail_of

MAX_CYCLES = 100_000


@dataclass(frozen=True)
class AvailabilityPlan:
    """Run `cycles` cycles, and accept if total down time ÷ total up time is at most `max_ratio`."""

    cycles: int
    max_ratio: float

    def __post_init__(self) -> None:
        if self.cycles < 1 or not 0 < self.max_ratio < math.inf:
            raise ValueError("a plan needs at least one cycle, and a ratio above 0")

    def accept(self, availability: ArrayLike) -> Floats:
        """The OC curve."""
        return np.asarray(fdtr(2 * self.cycles, 2 * self.cycles, self.max_ratio * _odds(availability)))

    def reject(self, availability: ArrayLike) -> Floats:
        return np.asarray(fdtr(2 * self.cycles, 2 * self.cycles, 1 / (self.max_ratio * _odds(availability))))

    def availability_accepted(self, probability: float) -> float:
        """The availability that is accepted with this probability."""
        return 1 / (1 + self.max_ratio / _quantile(self.cycles, probability))


def _odds(availability: ArrayLike) -> Floats:
    values = np.asarray(availability, dtype=float)
    if not np.all((values > 0) & (values < 1)):
        raise ValueError("an availability must lie between 0 and 1")
    return np.asarray(values / (1 - values))


def _quantile(cycles: int, probability: float) -> float:
    return float(fdtri(2 * cycles, 2 * cycles, probability))


def availability_plan_for(cycles: int, a1: float, beta: float) -> AvailabilityPlan:
    """The most lenient plan of so many cycles that meets `beta`."""
    ratio = _quantile(cycles, beta) / float(_odds(a1))
    return AvailabilityPlan(cycles, round_down(ratio * (1 - 1e-12), DURATION_DIGITS))


def smallest_availability_plan(a0: float, a1: float, alpha: float, beta: float) -> AvailabilityPlan:
    """The fewest cycles that meet both risks: 11, with a ratio of 0.0177339, for 0.99, 0.97 and risks of 0.1."""
    if not 0 < a1 < a0 < 1:
        raise ValueError("a1 must be below a0, and both between 0 and 1")
    check_risks(alpha, beta)

    def suffices(cycles: int) -> bool:
        return bool(availability_plan_for(cycles, a1, beta).reject(a0) <= alpha)

    if not suffices(MAX_CYCLES):
        raise ValueError(f"a0 and a1 are so close that a test would need more than {MAX_CYCLES:,} cycles")
    return availability_plan_for(bisect_left(range(MAX_CYCLES), True, lo=1, key=suffices), a1, beta)


def availability_estimate(up: float, down: float, cycles: int, confidence: float = 0.9) -> Estimate:
    """Exact limits from the total up and down time of whole cycles."""
    tail = tail_of(confidence)
    if cycles < 0 or not (0 <= up < math.inf and 0 <= down < math.inf):
        raise ValueError("cycles and times cannot be negative")
    if cycles == 0 or not (up and down):
        # No cycle takes no time up, or none down: such a total is a rounded one, and gives no limits.
        return Estimate(up / (up + down) if cycles and up + down else None, 0.0, 1.0, 0.0, confidence)

    def limit(probability: float) -> float:
        return up / (up + down / _quantile(cycles, probability))

    return Estimate(up / (up + down), limit(tail), limit(1 - tail), limit(1 - confidence), confidence)
