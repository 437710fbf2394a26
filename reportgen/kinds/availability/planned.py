"""An availability test with its plan: its exact risks, its words and its OC curve."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from reportgen.evaluation.kind import Terms
from reportgen.evaluation.timed.charts import Measure, oc_chart, oc_table, round_values
from reportgen.evaluation.timed.design import Claims, TimedDesign
from reportgen.exhibits import Axis, Chart, Table
from reportgen.formats import count, exact, stated
from reportgen.kinds.availability.spec import AvailabilitySpec
from reportgen.stats.timed.availability import AvailabilityPlan


@dataclass(frozen=True)
class Planned(TimedDesign):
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
    def length_label(self) -> str:
        return "Cycles"

    @property
    def brief_rule(self) -> str:
        return f"accepts down ÷ up to {exact(self.rule.max_ratio)}"

    @property
    def claims(self) -> Claims:
        good, bad = stated(self.spec.a0), stated(self.spec.a1)
        return Claims(
            f"an availability of {good} (A₀)",
            f"an availability of {bad} (A₁)",
            f"an availability above {bad}",
            f"an availability below {good}",
        )

    @cached_property
    def terms(self) -> Terms:
        cycles = count(self.rule.cycles, "cycle")
        rule = (
            f"Run for {cycles} of failure and repair. Accept if total down time ÷ total up time is at most "
            f"{exact(self.rule.max_ratio)}. Otherwise reject."
        )
        budget = f"{cycles}; the time that they take depends on the item's MTBF"
        return self.worded("fixed-cycle plan", rule, self.rule.cycles, "cycles", budget)

    @property
    def measure(self) -> Measure:
        return Measure("availability", "A", self.spec.a0, self.spec.a1, stated)

    def _availabilities(self, steps: int) -> list[float]:
        """Round ones, from nearly sure rejection to nearly sure acceptance, and the required ones."""
        required = self.measure.points()
        ends = [*(self.rule.availability_accepted(chance) for chance in (0.005, 0.995)), *required]
        shortfalls = round_values(max(1 - max(ends), 1e-12), max(1 - min(ends), 2e-12), steps)
        return sorted({*(round(1 - each, 13) for each in shortfalls if each < 1), *required})

    def oc_chart(self, height_mm: float = 62) -> Chart:
        values = self._availabilities(120)
        axis = Axis("True availability", (values[0], min(1, values[-1] + 0.02 * np.ptp(values))), format="percent")
        return oc_chart(self.measure, axis, values, self.rule.accept(values), self.rule.reject(values), height_mm)

    def oc_table(self) -> Table:
        values = self._availabilities(12)
        return oc_table(self.measure, values, self.rule.accept(values), self.rule.reject(values), {})
