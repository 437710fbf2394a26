"""What a constant-rate plan for the same mean lives really does when the lives are Weibull."""

from dataclasses import dataclass
from typing import Literal

from reportgen.stats.timed.boundary import TimedBoundary
from reportgen.stats.timed.rate_optimal import optimal_rate_plan
from reportgen.stats.timed.rate_plans import RateRequirement, shortest_rate_plan
from reportgen.stats.timed.renewal_requirement import (
    MAX_RENEWAL_FAILURES,
    RenewalRequirement,
    RenewalRisks,
    simulated_risks,
)

_RUNS = 40_000


@dataclass(frozen=True)
class Misapplied:
    """A plan for a constant rate, with the risks that it claims and those that it has for Weibull lives."""

    type: Literal["fixed", "sequential"]
    boundary: TimedBoundary
    """On the test's clock."""
    claimed: tuple[float, float]
    """Its alpha and beta if the rate were constant."""
    real: RenewalRisks


def misapplied_rate_plans(requirement: RenewalRequirement) -> list[Misapplied]:
    """The shortest fixed plan and the optimal sequential one; none where mean lives alone give no practical plan."""
    try:
        rate = RateRequirement(requirement.h0.mean, requirement.h1.mean, requirement.alpha, requirement.beta)
        fixed = shortest_rate_plan(rate)
    except ValueError:
        return []
    if fixed.max_failures > MAX_RENEWAL_FAILURES:
        return []

    def applied(type: Literal["fixed", "sequential"], summed: TimedBoundary) -> Misapplied:
        boundary, (alpha, beta) = summed.scaled(1 / requirement.positions), rate.risks(summed).tolist()
        return Misapplied(type, boundary, (alpha, beta), simulated_risks(requirement, boundary, (_RUNS, _RUNS)))

    return [applied("fixed", fixed), applied("sequential", optimal_rate_plan(rate).boundary)]
