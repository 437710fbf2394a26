"""A constant-failure-rate test with its boundary, and the exact figures that follow from the two."""

from dataclasses import dataclass, field
from functools import cached_property

from reportgen.evaluation.contract import Progress
from reportgen.evaluation.timed.boundaries import designing, fixed_boundary, given_boundary
from reportgen.evaluation.timed.boundary_design import BoundaryDesign
from reportgen.evaluation.timed.charts import Measure
from reportgen.evaluation.timed.design import Claims
from reportgen.evaluation.timed.spec import FixedDurationPlan, GivenTimedPlan, TimedSequentialPlan
from reportgen.kinds.failure_rate.spec import FailureRateSpec, RatePlan, TimedZeroFailurePlan
from reportgen.stats.timed.boundary import TimedBoundary
from reportgen.stats.timed.poisson import PoissonPaths, RateCurve
from reportgen.stats.timed.rate_optimal import optimal_rate_plan
from reportgen.stats.timed.rate_plans import (
    largest_accept_number,
    nominal_wald_rate_plan,
    shortest_duration,
    shortest_rate_plan,
    wald_rate_plan,
)


def choose(test: FailureRateSpec, progress: Progress | None) -> TimedBoundary:
    plan = test.plan
    with designing(test, "Move m0 and m1 further apart, or allow larger risks."):
        if isinstance(plan, GivenTimedPlan):
            return given_boundary(plan)
        if isinstance(plan, TimedZeroFailurePlan):
            return TimedBoundary.fixed(shortest_duration(test.m1, test.beta), 0)
        if isinstance(plan, FixedDurationPlan):
            if plan.duration is None:
                return shortest_rate_plan(test.needs)
            accept = largest_accept_number(test.m1, test.beta, plan.duration) if plan.accept is None else plan.accept
            return fixed_boundary(plan, plan.duration, accept or 0)
        if isinstance(plan, TimedSequentialPlan):
            return optimal_rate_plan(test.needs, plan.max_time, progress).boundary
        return (wald_rate_plan if plan.thresholds == "tuned" else nominal_wald_rate_plan)(test.needs, plan.max_time)


@dataclass(frozen=True)
class Planned(BoundaryDesign):
    spec: FailureRateSpec = field()

    summed = True

    @property
    def plan(self) -> RatePlan:
        return self.spec.plan

    @cached_property
    def paths(self) -> PoissonPaths:
        return PoissonPaths(self.boundary)

    @cached_property
    def _at_both(self) -> RateCurve:
        return self.paths.curve([self.spec.m0 or self.spec.m1, self.spec.m1])

    @property
    def alpha(self) -> float | None:
        return self.spec.m0 and float(self._at_both.reject[0])

    @property
    def beta(self) -> float:
        return float(self._at_both.accept[1])

    @property
    def expected(self) -> tuple[float | None, float]:
        good, bad = self._at_both.expected_time.tolist()
        return self.spec.m0 and good, bad

    @property
    def claims(self) -> Claims:
        good, bad = (self.spec.m0 and self.spec.given(self.spec.m0)) or None, self.spec.given(self.spec.m1)
        return Claims(
            good and f"an MTBF of {good} (m₀)",
            f"an MTBF of {bad} (m₁)",
            f"an MTBF above {bad}",
            good and f"an MTBF below {good}",
        )

    @property
    def measure(self) -> Measure:
        return Measure("MTBF", "m", self.spec.m0, self.spec.m1, self.spec.given)

    def lower_bound(self) -> float | None:
        """For a sequential plan: what no plan within its cap can beat, as the mean of both expected times."""
        if isinstance(self.plan, TimedSequentialPlan):
            return optimal_rate_plan(self.spec.needs, self.plan.max_time).bound
        return None
