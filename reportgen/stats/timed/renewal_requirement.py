"""What a renewal test must tell apart, and the simulated true risks of a plan for it."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from reportgen.stats.timed.boundary import TimedBoundary, check_risks
from reportgen.stats.timed.renewal import WeibullLife
from reportgen.stats.timed.simulation import Simulated, critical_scales, simulate_plan

LOWEST_RISK = 0.001
MAX_RENEWAL_FAILURES = 300
MAX_SIMULATED_FAILURES = 1500
# Each failure of a simulated test is sorted in among those that are due on the other positions.
_MAX_WORK = 400_000

# Recorded risks are recomputed from these draws, so the seeds and the number of runs must never change.
_CONFIRMATION_SEEDS = (10,), (11,)
_LEVEL_SEED = (12,)

# Unequal shapes always cross somewhere. It does not matter while so few units have failed.
_NEGLIGIBLE_RENEWALS = 0.05


class IndistinguishableError(ValueError):
    """Counting failures cannot tell the two hypotheses apart."""


@dataclass(frozen=True)
class RenewalRequirement:
    """Accept lives `h0` except with probability `alpha`; reject lives `h1` except with probability `beta`."""

    h0: WeibullLife
    h1: WeibullLife
    alpha: float
    beta: float
    positions: int = 1

    def __post_init__(self) -> None:
        check_risks(self.alpha, self.beta)
        if min(self.alpha, self.beta) < LOWEST_RISK:
            raise ValueError(f"simulation cannot confirm a risk below {LOWEST_RISK}")
        if self.positions < 1:
            raise ValueError("a test needs at least one position")

    def crossing(self) -> float | None:
        """The time from which h1 no longer fails more often than h0; None if that never comes.

        Raises IndistinguishableError where h1 does not start as the worse of the two.
        """
        if self.h0 == self.h1:
            raise IndistinguishableError("h0 and h1 are the same")
        lives = self.h0, self.h1
        start = min(life.scale * _NEGLIGIBLE_RENEWALS ** (1 / life.shape) for life in lives)
        times = np.geomspace(start, 1e5 * max(life.mean for life in lives), 4000)
        # Wear-out leaves both functions flat between whole counts; a tie there is no crossing.
        lead = self.h1.renewals(times) / np.maximum(self.h0.renewals(times), 1e-300) - 1
        worse, better = lead > 1e-6, lead < -1e-6
        if not worse.any():
            raise IndistinguishableError("h1 never gives more failures than h0")
        if better[: worse.argmax()].any():
            raise IndistinguishableError(
                f"the renewal functions cross at about {times[worse.argmax()]:.3g}: "
                "until then h1 gives fewer failures than h0, and afterwards more"
            )
        return float(times[better.argmax()]) if better.any() else None


@dataclass(frozen=True)
class RenewalRisks:
    """A plan's true risks and expected times, by simulation."""

    alpha: Simulated
    beta: Simulated
    expected_time: tuple[float, float]
    """Under h0 and under h1."""


def confirmation_runs(allowed: float, failures: int) -> int:
    """Enough runs for the limit to lie within a tenth of the risk, and more where they are cheap."""
    return 10_000 * math.ceil(max(min(60, 1200 / failures), 0.2 / allowed, 10))


def require_simulable(failures: int, positions: int) -> None:
    if failures > MAX_SIMULATED_FAILURES or failures * min(failures, positions) > _MAX_WORK:
        raise ValueError(f"a plan that allows {failures:,} failures is too large to simulate")


def renewal_risks(requirement: RenewalRequirement, boundary: TimedBoundary) -> RenewalRisks:
    """The true risks, from draws that calibration never sees. The same plan always gives the same figures."""
    require_simulable(boundary.max_failures, requirement.positions)
    good, poor = (confirmation_runs(risk, boundary.max_failures + 1) for risk in (requirement.alpha, requirement.beta))
    return simulated_risks(requirement, boundary, (good, poor))


def simulated_risks(requirement: RenewalRequirement, boundary: TimedBoundary, runs: tuple[int, int]) -> RenewalRisks:
    (good, time0), (poor, time1) = (
        simulate_plan(boundary, life, requirement.positions, count, seed)
        for life, count, seed in zip((requirement.h0, requirement.h1), runs, _CONFIRMATION_SEEDS, strict=True)
    )
    return RenewalRisks(Simulated(good.runs - good.count, good.runs), poor, (time0, time1))


def largest_renewal_accept_number(requirement: RenewalRequirement, duration: float) -> int:
    """The most failures in `duration` for which the upper limit of the consumer's risk meets beta; else 0."""
    expected = math.ceil(requirement.positions * float(requirement.h1.renewals(duration)))
    require_simulable(expected, requirement.positions)

    def too_lenient(accept: int) -> bool:
        plan, runs = TimedBoundary.fixed(duration, accept), confirmation_runs(requirement.beta, accept + 1)
        accepted, _ = simulate_plan(plan, requirement.h1, requirement.positions, runs, _CONFIRMATION_SEEDS[1])
        return accepted.upper > requirement.beta

    return max(0, bisect_left(range(expected + 2), True, key=too_lenient) - 1)


def scale_accepted(boundary: TimedBoundary, shape: float, positions: int, probability: float) -> float:
    """The scale that a plan accepts with this probability, moved away from the middle by the simulation's error.

    So fresh draws all but surely confirm that a low probability is not exceeded there, or that a high one is reached.
    """
    require_simulable(boundary.max_failures, positions)
    tail = min(probability, 1 - probability)
    runs = confirmation_runs(tail, boundary.max_failures + 1)
    margin = 7.5 * math.sqrt(tail * (1 - tail) / runs)
    critical = critical_scales(boundary, shape, positions, runs, _LEVEL_SEED)
    return float(np.quantile(critical, probability + (margin if probability > 0.5 else -margin)))
