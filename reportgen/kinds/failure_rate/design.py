"""A constant-failure-rate test with its boundary, and the exact figures that follow from the two."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from reportgen.evaluation.contract import Design, Json, Progress
from reportgen.evaluation.risks import demonstrated_levels, require_risks
from reportgen.evaluation.timed.boundaries import (
    agreed_boundary,
    boundary_json,
    designing,
    fixed_boundary,
    given_boundary,
)
from reportgen.evaluation.timed.clock import tidy
from reportgen.evaluation.timed.designs import meets_risks
from reportgen.evaluation.timed.keys import (
    LEVEL_DIGITS,
    FixedDurationPlan,
    GivenTimedPlan,
    TimedSequentialPlan,
    TimedWaldPlan,
)
from reportgen.kinds.failure_rate.spec import HANDBOOK, FailureRateSpec, StandardRatePlan
from reportgen.stats.timed.boundary import TimedBoundary, round_down, round_up
from reportgen.stats.timed.handbook import HandbookPlan
from reportgen.stats.timed.poisson import PoissonPaths, RateCurve
from reportgen.stats.timed.rate_estimate import mtbf_accepted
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
    """With the levels that follow from `fit` or from a prescribed plan filled in."""
    boundary: TimedBoundary
    unstated: tuple[str, ...] = ()

    @property
    def m1(self) -> float:
        assert self.spec.m1 is not None
        return self.spec.m1

    @property
    def discrimination_ratio(self) -> float | None:
        return self.spec.m0 and self.spec.m0 / self.m1

    @cached_property
    def _paths(self) -> PoissonPaths:
        return PoissonPaths(self.boundary)

    def curve(self, mtbf: ArrayLike) -> RateCurve:
        """The MTBFs are in use, and the expected times on test."""
        in_use = np.atleast_1d(np.asarray(mtbf, dtype=float))
        return replace(self._paths.curve(in_use / self.spec.factor), mtbf=in_use)

    def mtbf_accepted(self, probability: float) -> float:
        return mtbf_accepted(self.boundary, probability) * self.spec.factor

    @cached_property
    def demonstrates(self) -> dict[str, float]:
        return demonstrated_levels(self.spec, "m0", "m1", self.mtbf_accepted)

    @cached_property
    def _at_both(self) -> RateCurve:
        return self.curve([self.spec.m0 or self.m1, self.m1])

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
        if (
            not self.boundary.is_fixed
            and self.alpha is not None
            and self.spec.alpha
            and not self.unstated
            and meets_risks(self)
        ):
            with suppress(ValueError):
                return shortest_rate_plan(self.spec.rate_requirement).max_time
        return None

    def held_to(self, spec: FailureRateSpec) -> "FailureRateDesign":
        return replace(self, spec=spec)

    def plan_json(self) -> Json:
        plan = self.spec.plan
        named = {"name": HANDBOOK, "number": plan.designation} if isinstance(plan, StandardRatePlan) else {}
        return {"type": plan.type, **named, **boundary_json(self.boundary)}

    def more_json(self) -> Json:
        test = self.spec
        more: Json = {
            "unit": test.unit,
            "positions": test.positions,
            "expected_time": dict(zip(("m0", "m1"), self.expected, strict=True)),
            "discrimination_ratio": self.discrimination_ratio,
        }
        if test.prescribed:
            more["demonstrates"] = self.demonstrates
        if isinstance(test.plan, StandardRatePlan):
            more["nominal_risks"] = dict.fromkeys(("alpha", "beta"), test.plan.handbook.nominal_risk)
        if test.acceleration:
            more["acceleration_factor"] = test.factor
        return more


def design(test: FailureRateSpec, agreed: Json | None, progress: Progress | None) -> FailureRateDesign:
    test, standard = test.model_copy(update={"m1": test.required_mtbf}), None
    if isinstance(test.plan, StandardRatePlan):
        test, standard = _under_handbook(test, test.plan.handbook)
    boundary = (
        (standard or choose(test, progress)) if agreed is None else agreed_boundary(test, test.plan, agreed, standard)
    )
    planned = FailureRateDesign(test, boundary)
    if test.m1 is None:
        planned = _with_demonstrated_levels(planned)
    require_risks(planned.spec, planned.alpha, planned.beta, "'reportgen design' lists plans that do.")
    return planned


def _under_handbook(test: FailureRateSpec, plan: HandbookPlan) -> tuple[FailureRateSpec, TimedBoundary]:
    """A risk that only repeats the handbook's nominal one is no demand of its own, so it needs no waiver."""
    assert test.m1 is not None
    m0 = test.m0 or tidy(plan.ratio * test.m1)
    nominal = {name: None for name in ("alpha", "stated_beta") if getattr(test, name) == plan.nominal_risk}
    return test.model_copy(update={"m0": m0, **nominal}), plan.boundary(test.m1 / test.factor)


def _with_demonstrated_levels(planned: FailureRateDesign) -> FailureRateDesign:
    test, levels = planned.spec, planned.demonstrates
    filled = {"m0": test.m0 or round_up(levels["m0"], LEVEL_DIGITS), "m1": round_down(levels["m1"], LEVEL_DIGITS)}
    return FailureRateDesign(test.model_copy(update=filled), planned.boundary, ("bad",) if test.m0 else ("good", "bad"))


def choose(test: FailureRateSpec, progress: Progress | None) -> TimedBoundary:
    plan = test.plan
    with designing(test, "Move m0 and m1 further apart, or allow larger risks."):
        if isinstance(plan, GivenTimedPlan):
            return given_boundary(plan)
        if isinstance(plan, TimedSequentialPlan):
            return optimal_rate_plan(test.rate_requirement, plan.max_time, progress).boundary
        if isinstance(plan, TimedWaldPlan):
            planner = wald_rate_plan if plan.thresholds == "tuned" else nominal_wald_rate_plan
            return planner(test.rate_requirement, plan.max_time)
        return _fixed(test, plan if isinstance(plan, FixedDurationPlan) else FixedDurationPlan(type="fixed", accept=0))


def _fixed(test: FailureRateSpec, plan: FixedDurationPlan) -> TimedBoundary:
    on_test, accept = (test.m1 or 0) / test.factor, plan.accept
    if plan.duration is None and accept is None and test.m0:
        return shortest_rate_plan(test.rate_requirement)
    if plan.duration is not None and accept is None:
        accept = largest_accept_number(on_test, test.beta, plan.duration)
    return fixed_boundary(plan, plan.duration or shortest_duration(on_test, test.beta, accept or 0), accept or 0)
