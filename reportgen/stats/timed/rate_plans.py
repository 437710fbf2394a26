"""Fixed-duration, zero-failure and Wald plans for a constant failure rate. Time is summed over the positions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv

from reportgen.stats.timed.boundary import Floats, TimedBoundary, check_risks, round_down, round_up
from reportgen.stats.timed.poisson import PoissonPaths, rate_curve
from reportgen.stats.timed.tuning import CAP_OVER_FIXED, Thresholds, solve_thresholds, spread, wald_thresholds

MAX_FAILURES = 20_000
MAX_SEQUENTIAL_FAILURES = 800


@dataclass(frozen=True)
class RateRequirement:
    """Accept an MTBF of `m0` except with probability `alpha`; reject one of `m1` except with probability `beta`."""

    m0: float
    m1: float
    alpha: float
    beta: float

    def __post_init__(self) -> None:
        if not 0 < self.m1 < self.m0 < math.inf:
            raise ValueError("m1 must be above 0 and below m0")
        check_risks(self.alpha, self.beta)

    def risks(self, boundary: TimedBoundary) -> Floats:
        """The true alpha and beta."""
        paths = PoissonPaths(boundary)
        # The sum of the rejections is slower, and needed only where the subtraction would lose the digits.
        alpha = 1 - paths.accept(self.m0) if self.alpha > 1e-6 else paths.curve(self.m0).reject[0]
        return np.array([alpha, paths.accept(self.m1)])

    def is_met_by(self, boundary: TimedBoundary) -> bool:
        return bool(np.all(self.risks(boundary) <= (self.alpha, self.beta)))

    def mean_expected_time(self, boundary: TimedBoundary) -> float:
        return float(rate_curve(boundary, [self.m0, self.m1]).expected_time.mean())


def shortest_duration(m1: float, beta: float, accept: int = 0) -> float:
    """The least time in which `accept` failures or fewer demonstrate `m1`; with none, m1·ln(1/beta)."""
    if not (0 < m1 < math.inf and 0 < beta < 1 and accept >= 0):
        raise ValueError("m1 must be above 0, beta between 0 and 1, and the accept number 0 or more")
    return round_up(m1 * gammainccinv(accept + 1, beta))


def largest_accept_number(m1: float, beta: float, duration: float) -> int | None:
    """The most failures in `duration` that still meet `beta`; None if even none does."""
    counts = np.arange(min(MAX_FAILURES, math.ceil(2 * duration / m1) + 20) + 1)
    meeting = np.count_nonzero(gammaincc(counts + 1, duration / m1) <= beta)
    return int(meeting) - 1 if meeting else None


def shortest_rate_plan(requirement: RateRequirement) -> TimedBoundary:
    """The shortest fixed-duration plan that meets both risks: 9.2747·m1, accept 5, for m0 = 3·m1 and risks of 0.1."""
    for accept in range(MAX_FAILURES + 1):
        duration = shortest_duration(requirement.m1, requirement.beta, accept)
        if gammainc(accept + 1, duration / requirement.m0) <= requirement.alpha:
            return TimedBoundary.fixed(duration, accept)
    raise ValueError(f"m0 and m1 are so close that a test would need more than {MAX_FAILURES:,} failures")


def rate_cap(requirement: RateRequirement, max_time: float | None, *, must_suffice: bool = True) -> float:
    """The longest that a sequential plan may run: by default 1.5 times the shortest fixed plan."""
    fixed = shortest_rate_plan(requirement)
    if fixed.max_failures > MAX_SEQUENTIAL_FAILURES:
        raise ValueError(
            f"m0 and m1 are so close that a test needs about {fixed.max_failures:,} failures, "
            f"and sequential plans are designed up to {MAX_SEQUENTIAL_FAILURES}"
        )
    if max_time is None:
        return round_down(CAP_OVER_FIXED * fixed.max_time)
    if must_suffice and max_time < fixed.max_time:
        raise ValueError(f"max_time must be at least {fixed.max_time:.7g}, the duration of the shortest fixed plan")
    if not 0 < max_time <= 10 * fixed.max_time:
        raise ValueError(f"max_time must be above 0 and at most ten times the fixed plan's {fixed.max_time:.7g}")
    return round_down(max_time)


def _slopes(requirement: RateRequirement) -> tuple[float, float]:
    """What a failure adds to the log likelihood ratio, and what a unit of time takes from it."""
    return math.log(requirement.m0 / requirement.m1), 1 / requirement.m1 - 1 / requirement.m0


def _lines(requirement: RateRequirement, cap: float, most: int, thresholds: Thresholds) -> TimedBoundary:
    jump, drift = _slopes(requirement)
    level = np.arange(most + 1) * jump
    accept = np.clip((level + thresholds[1]) / drift, 1e-9 * cap, cap)
    return TimedBoundary.from_curves(accept, (level - thresholds[0]) / drift)


def nominal_wald_rate_plan(requirement: RateRequirement, max_time: float | None = None) -> TimedBoundary:
    """Wald's own thresholds, cut at the mid-line. Its true risks may exceed the stated ones."""
    cap = rate_cap(requirement, max_time, must_suffice=False)
    reject, accept = thresholds = wald_thresholds(requirement.alpha, requirement.beta)
    jump, drift = _slopes(requirement)
    most = max(0, math.floor((drift * cap + (reject - accept) / 2) / jump))
    return _lines(requirement, cap, most, thresholds).rounded()


def tuned(
    requirement: RateRequirement, family: Callable[[Thresholds], TimedBoundary], guess: Thresholds
) -> tuple[TimedBoundary, Thresholds] | None:
    """The member of a family that just meets both risks once its times are rounded."""
    allowed = np.array([requirement.alpha, requirement.beta])
    for margin in (3e-4, 2e-3, 1e-2):
        found = solve_thresholds(lambda pair: requirement.risks(family(pair)), allowed * (1 - margin), guess)
        if found is None:
            return None
        boundary, guess = family(found).rounded(), found
        if requirement.is_met_by(boundary):
            return boundary, found
    return None


def wald_rate_plan(requirement: RateRequirement, max_time: float | None = None) -> TimedBoundary:
    """Wald's parallel lines, truncated, and moved until the true risks just hold."""
    cap = rate_cap(requirement, max_time)
    highest = largest_accept_number(requirement.m1, requirement.beta, cap) or 0
    too_strict = np.count_nonzero(gammainc(np.arange(highest) + 1, cap / requirement.m0) > requirement.alpha)
    guess = wald_thresholds(requirement.alpha, requirement.beta)
    plans = []
    for most in spread(int(too_strict), highest):
        if found := tuned(requirement, partial(_lines, requirement, cap, most), guess):
            plans.append(found[0])
    return min([shortest_rate_plan(requirement), *plans], key=requirement.mean_expected_time)
