"""An availability test with its plan, and its exact risks."""

from dataclasses import dataclass, field

from reportgen.evaluation.contract import Design, Json, Progress
from reportgen.evaluation.risks import require_risks
from reportgen.evaluation.timed.boundaries import designing, reading_agreed
from reportgen.kinds.availability.spec import AvailabilitySpec, FixedCyclesPlan
from reportgen.spec.model import build
from reportgen.stats.timed.availability import AvailabilityPlan, availability_plan_for, smallest_availability_plan


@dataclass(frozen=True)
class AvailabilityDesign(Design):
    spec: AvailabilitySpec = field()
    rule: AvailabilityPlan

    @property
    def alpha(self) -> float:
        return float(self.rule.reject(self.spec.a0))

    @property
    def beta(self) -> float:
        return float(self.rule.accept(self.spec.a1))

    @property
    def expected(self) -> tuple[float, float]:
        return self.rule.cycles, self.rule.cycles

    @property
    def risk_limits(self) -> tuple[float, float]:
        return self.alpha, self.beta

    def plan_json(self) -> Json:
        return {"type": "fixed", "cycles": self.rule.cycles, "max_ratio": self.rule.max_ratio}

    def more_json(self) -> Json:
        return {"unit": self.spec.unit}


def design(test: AvailabilitySpec, agreed: Json | None, _: Progress | None) -> AvailabilityDesign:
    planned = AvailabilityDesign(test, _choose(test) if agreed is None else _agreed(test, agreed))
    require_risks(test, planned.alpha, planned.beta, "'plan: fixed' gives the fewest cycles that do.")
    return planned


def _choose(test: AvailabilitySpec) -> AvailabilityPlan:
    plan = test.plan
    with designing(test, "Move a0 and a1 further apart, or allow larger risks."):
        if plan.cycles is None:
            return smallest_availability_plan(test.a0, test.a1, test.alpha, test.beta)
        if plan.max_ratio is None:
            return availability_plan_for(plan.cycles, test.a1, test.beta)
        return AvailabilityPlan(plan.cycles, plan.max_ratio)


def _agreed(test: AvailabilitySpec, agreed: Json) -> AvailabilityPlan:
    with reading_agreed(test, "fixed", agreed):
        plan = build(FixedCyclesPlan, {name: agreed.get(name) for name in FixedCyclesPlan.model_fields})
        if plan.cycles is None or plan.max_ratio is None:
            raise ValueError("it needs cycles and max_ratio.")
        if test.plan.cycles not in (None, plan.cycles) or test.plan.max_ratio not in (None, plan.max_ratio):
            raise ValueError("it is not the plan that the spec prescribes.")
        return AvailabilityPlan(plan.cycles, plan.max_ratio)
