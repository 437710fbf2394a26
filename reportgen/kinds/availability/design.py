"""An availability test with its plan, and its exact risks."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.evaluation.contract import Design, Json, Progress
from reportgen.evaluation.risks import demonstrated_levels, require_risks
from reportgen.evaluation.timed.boundaries import designing, reading_agreed
from reportgen.evaluation.timed.keys import LEVEL_DIGITS
from reportgen.kinds.availability.spec import AvailabilitySpec, FixedCyclesPlan
from reportgen.problems import InputError, Problem
from reportgen.spec.model import build
from reportgen.spec.values import complement
from reportgen.stats.timed.availability import AvailabilityPlan, availability_plan_for, smallest_availability_plan
from reportgen.stats.timed.boundary import round_down, round_up

_SIGMAS = (0.5, 1.0, 1.5, 2.0)


@dataclass(frozen=True)
class AvailabilityDesign(Design):
    spec: AvailabilitySpec = field()
    """With the levels that follow from a prescribed plan filled in."""
    rule: AvailabilityPlan
    unstated: tuple[str, ...] = ()

    @property
    def a1(self) -> float:
        assert self.spec.a1 is not None
        return self.spec.a1

    def risks_if(self, sigma: float | None) -> tuple[float | None, float]:
        """With exponential down times, or with lognormal ones of this σ."""
        rule = replace(self.rule, sigma=sigma)
        return self.spec.a0 and float(rule.reject(self.spec.a0)), float(rule.accept(self.a1))

    @cached_property
    def risk_limits(self) -> tuple[float | None, float]:
        return self.risks_if(self.rule.sigma)

    @property
    def alpha(self) -> float | None:
        return self.risk_limits[0]

    @property
    def beta(self) -> float:
        return self.risk_limits[1]

    @cached_property
    def skewed_risks(self) -> dict[float | None, tuple[float | None, float]]:
        """By σ, after None for exponential down times."""
        return {sigma: self.risks_if(sigma) for sigma in (None, *sorted({*_SIGMAS, self.rule.sigma or 1.0}))}

    @property
    def discrimination_ratio(self) -> float | None:
        """Of down time to up time."""
        return self.spec.a0 and (1 / self.a1 - 1) / (1 / self.spec.a0 - 1)

    @cached_property
    def demonstrates(self) -> dict[str, float]:
        return demonstrated_levels(self.spec, "a0", "a1", self.rule.availability_accepted)

    @property
    def expected(self) -> tuple[float, float]:
        return self.rule.cycles, self.rule.cycles

    def plan_json(self) -> Json:
        return {"type": "fixed", "cycles": self.rule.cycles, "max_ratio": self.rule.max_ratio}

    def more_json(self) -> Json:
        skewed = [
            {"lognormal": sigma, "alpha": alpha, "beta": beta} for sigma, (alpha, beta) in self.skewed_risks.items()
        ]
        more = {"unit": self.spec.unit, "discrimination_ratio": self.discrimination_ratio, "risks_by_repairs": skewed}
        return more | ({"demonstrates": self.demonstrates} if self.spec.prescribed else {})


def design(test: AvailabilitySpec, agreed: Json | None, _: Progress | None) -> AvailabilityDesign:
    planned = AvailabilityDesign(test, _choose(test) if agreed is None else _agreed(test, agreed))
    if test.a1 is None:
        planned = _with_demonstrated_levels(planned)
    require_risks(test, planned.alpha, planned.beta, "'plan: fixed' gives the fewest cycles that do.")
    return planned


def _with_demonstrated_levels(planned: AvailabilityDesign) -> AvailabilityDesign:
    """The time down is rounded, since that is where an availability has its digits."""
    test, levels = planned.spec, planned.demonstrates
    a0 = test.a0 or complement(round_down(1 - levels["a0"], LEVEL_DIGITS - 1))
    a1 = complement(round_up(1 - levels["a1"], LEVEL_DIGITS - 1))
    if not 0 < a1 < 1 or a0 >= 1:
        message = f"the plan of '{test.id}' decides at an availability too near 0 or 100% to state."
        raise InputError(Problem("plan", message, test.plan.at("max_ratio"), "max_ratio is down time ÷ up time."))
    filled = test.model_copy(update={"a0": a0, "a1": a1})
    return AvailabilityDesign(filled, planned.rule, ("bad",) if test.a0 else ("good", "bad"))


def _choose(test: AvailabilitySpec) -> AvailabilityPlan:
    plan = test.plan
    with designing(test, "Move a0 and a1 further apart, or allow larger risks."):
        if plan.cycles and plan.max_ratio:
            return AvailabilityPlan(plan.cycles, plan.max_ratio, test.sigma)
        assert test.a1 is not None
        if plan.cycles:
            return availability_plan_for(plan.cycles, test.a1, test.beta, test.sigma)
        assert test.a0 is not None and test.alpha is not None
        return smallest_availability_plan(test.a0, test.a1, test.alpha, test.beta, test.sigma)


def _agreed(test: AvailabilitySpec, agreed: Json) -> AvailabilityPlan:
    with reading_agreed(test, "fixed", agreed):
        plan = build(FixedCyclesPlan, {name: agreed.get(name) for name in FixedCyclesPlan.model_fields})
        if plan.cycles is None or plan.max_ratio is None:
            raise ValueError("it needs cycles and max_ratio.")
        if test.plan.cycles not in (None, plan.cycles) or test.plan.max_ratio not in (None, plan.max_ratio):
            raise ValueError("it is not the plan that the spec prescribes.")
        return AvailabilityPlan(plan.cycles, plan.max_ratio, test.sigma)
