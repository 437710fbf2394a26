"""A constant-failure-rate test with its boundary, and the exact figures that follow from the two."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from reportgen.evaluation.contract import Design, Json, Progress
from reportgen.evaluation.risks import require_risks
from reportgen.evaluation.timed.boundaries import (
    agreed_boundary,
    boundary_json,
    designing,
    fixed_boundary,
    given_boundary,
)
from reportgen.evaluation.timed.designs import meets_risks
from reportgen.evaluation.timed.keys import FixedDurationPlan, GivenTimedPlan, TimedSequentialPlan
from reportgen.kinds.failure_rate.spec import FailureRateSpec, TimedZeroFailurePlan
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


@dataclass(frozen=True)
class FailureRateDesign(Design):
    spec: FailureRateSpec = field()
    boundary: TimedBoundary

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
    def risk_limits(self) -> tuple[float | None, float]:
        return self.alpha, self.beta

    def lower_bound(self) -> float | None:
        """For a sequential plan: what no plan within its cap can beat, as the mean of both expected times."""
        if isinstance(self.spec.plan, TimedSequentialPlan):
            return optimal_rate_plan(self.spec.rate_requirement, self.spec.plan.max_time).bound
        return None

    def fixed_duration(self) -> float | None:
        """Of the fixed plan that a plan which stops early can fairly be compared with."""
        if not self.boundary.is_fixed and self.alpha is not None and self.spec.alpha and meets_risks(self):
            with suppress(ValueError):
                return shortest_rate_plan(self.spec.rate_requirement).max_time
        return None

    def plan_json(self) -> Json:
        return {"type": self.spec.plan.type, **boundary_json(self.boundary)}

    def more_json(self) -> Json:
        test = self.spec
        expected = dict(zip(("m0", "m1"), self.expected, strict=True))
        return {"unit": test.unit, "positions": test.positions, "expected_time": expected}


def design(test: FailureRateSpec, agreed: Json | None, progress: Progress | None) -> FailureRateDesign:
    boundary = choose(test, progress) if agreed is None else agreed_boundary(test, test.plan, agreed)
    planned = FailureRateDesign(test, boundary)
    require_risks(test, planned.alpha, planned.beta, "'reportgen design' lists plans that do.")
    return planned


def choose(test: FailureRateSpec, progress: Progress | None) -> TimedBoundary:
    plan = test.plan
    with designing(test, "Move m0 and m1 further apart, or allow larger risks."):
        if isinstance(plan, GivenTimedPlan):
            return given_boundary(plan)
        if isinstance(plan, TimedZeroFailurePlan):
            return TimedBoundary.fixed(shortest_duration(test.m1, test.beta), 0)
        if isinstance(plan, FixedDurationPlan):
            if plan.duration is None:
                return shortest_rate_plan(test.rate_requirement)
            accept = largest_accept_number(test.m1, test.beta, plan.duration) if plan.accept is None else plan.accept
            return fixed_boundary(plan, plan.duration, accept or 0)
        if isinstance(plan, TimedSequentialPlan):
            return optimal_rate_plan(test.rate_requirement, plan.max_time, progress).boundary
        return (wald_rate_plan if plan.thresholds == "tuned" else nominal_wald_rate_plan)(
            test.rate_requirement, plan.max_time
        )
