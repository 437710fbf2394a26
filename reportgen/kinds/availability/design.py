"""An availability test as the rest of the program sees it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reportgen.evaluation.conditions import condition_columns
from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison, View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.no_tests import void_column
from reportgen.evaluation.risks import require_risks
from reportgen.evaluation.timed.boundaries import designing, reading_agreed
from reportgen.evaluation.timed.compare import compare_plans, require_options
from reportgen.evaluation.timed.design import GLOSSARY as RISK_GLOSSARY
from reportgen.evaluation.timed.design import weak_qualifications
from reportgen.exhibits import Chart, Table
from reportgen.formats import percent
from reportgen.kinds.availability.cycles import read_cycles
from reportgen.kinds.availability.finding import AvailabilityFinding
from reportgen.kinds.availability.planned import Planned
from reportgen.kinds.availability.spec import AvailabilitySpec, FixedCyclesPlan
from reportgen.logs import BlankLog, Column, Log
from reportgen.problems import Problem
from reportgen.spec.model import build
from reportgen.spec.parts import Item
from reportgen.stats.timed.availability import AvailabilityPlan, availability_plan_for, smallest_availability_plan

GLOSSARY = {
    **RISK_GLOSSARY,
    "Availability": "The share of time for which the item is up, in the long run: up time ÷ (up time + down time).",
    "A₀, A₁": "The availability that should pass the test, and the lower one that should fail it.",
    "Cycle": "One time up, which ends in a failure, and the time down that follows until the item is restored.",
}
_MAX_SHEET_ROWS = 60


@dataclass(frozen=True)
class AvailabilityDesign(Planned):
    def plan_json(self) -> Json:
        return {"type": "fixed", "cycles": self.rule.cycles, "max_ratio": self.rule.max_ratio}

    def more_json(self) -> Json:
        return {"unit": self.spec.unit}

    def columns(self) -> Sequence[Column]:
        test = self.spec
        return [
            Column("cycle"),
            Column("up", "moment", True, test.unit),
            Column("down", "moment", True, test.unit),
            *condition_columns(test),
            Column("operator"),
            void_column(test),
            Column("note"),
        ]

    def blank_log(self) -> BlankLog:
        return BlankLog(tuple(self.columns()), [{"cycle": str(n)} for n in range(1, self.rule.cycles + 1)])

    def evaluate(self, log: Log) -> Finding:
        return AvailabilityFinding(self, read_cycles(self.spec, log))

    def view(self) -> View:
        return {
            "claims": self.claims,
            "confidence": self.confidence,
            "smallest": self.spec.plan.cycles is None,
            "least_observed": percent(1 / (1 + self.rule.max_ratio), "up", 4),
            "risks": self.risk_table(),
            "oc_chart": self.oc_chart(),
            "oc_table": self.oc_table(),
            "sheet": self._sheet(),
        }

    def lead_chart(self) -> Chart:
        return self.oc_chart(52 if self.notes() else 66)

    def _sheet(self) -> Table:
        unit = self.spec.unit
        headings = [
            "Cycle",
            f"Up ({unit})",
            f"Down ({unit})",
            *self.sheet_readings(),
            "Fault, or reason for a no-test",
            "Initials",
        ]
        labels = [*map(str, range(1, min(self.rule.cycles, _MAX_SHEET_ROWS) + 1)), "", "", "Total"]
        note = "Use the spare rows for no-tests. Copy this sheet as needed, or use the blank log."
        rows = [[label, *[""] * len(headings[1:])] for label in labels]
        return Table("Record of cycles", headings, rows, note=note, style="sheet")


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


def review(designs: Sequence[AvailabilityDesign], _: Item) -> Iterator[Problem]:
    return weak_qualifications(designs, lambda one, other: float(one.rule.accept(other.spec.a1)))


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    require_options(options, ("a0", "a1", "alpha", "beta"), "--a0 0.99 --a1 0.97 --alpha 0.1 --beta 0.1")
    return compare_plans(AvailabilitySpec, design, options, ["fixed"], progress)
