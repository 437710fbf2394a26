"""A test whose plan is a boundary on (time, failures): its rule, decision table, chart and record sheet."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from reportgen.evaluation.conditions import condition_columns
from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.no_tests import void_column
from reportgen.evaluation.timed.boundaries import boundary_json
from reportgen.evaluation.timed.decision import decision_chart, decision_table, side_by_side
from reportgen.evaluation.timed.design import GLOSSARY as RISK_GLOSSARY
from reportgen.evaluation.timed.design import TimedDesign
from reportgen.evaluation.timed.events import EVENTS
from reportgen.evaluation.timed.spec import EVERY_POSITION, PositionsSpec
from reportgen.exhibits import Chart, Layer, Table
from reportgen.formats import count
from reportgen.logs import Column
from reportgen.stats.timed.boundary import TimedBoundary

GLOSSARY = {
    **RISK_GLOSSARY,
    "Position": "A place on the test rig. It holds one unit at a time, and a unit that fails is replaced at once.",
}
_NAMES = {
    "fixed": "fixed-duration plan",
    "zero_failure": "zero-failure plan",
    "sequential": "sequential plan",
    "wald": "tuned Wald plan",
    "given": "given plan",
}
_MAX_TERMINAL_ROWS = 60


def plan_name(plan: Any) -> str:
    return "nominal Wald plan" if getattr(plan, "thresholds", None) == "nominal" else _NAMES[plan.type]


@dataclass(frozen=True)
class BoundaryDesign(TimedDesign):
    spec: PositionsSpec = field()
    boundary: TimedBoundary

    summed: ClassVar[bool]
    """Whether the plan's time is summed over the positions, or is the time that each has run."""

    @property
    @abstractmethod
    def plan(self) -> Any:
        """The spec's `plan`."""

    @property
    def shares_time(self) -> bool:
        """Whether test time runs faster than the clock."""
        return self.summed and self.spec.positions > 1

    @property
    def time_words(self) -> str:
        """What follows a test time, to say how it is measured."""
        if self.spec.positions == 1:
            return ""
        positions = count(self.spec.positions, "position")
        return f", summed over {positions}" if self.summed else f" on each of {positions}"

    @property
    def length_label(self) -> str:
        return f"Test time{self.time_words} ({self.spec.unit})"

    @property
    def brief_rule(self) -> str:
        return f"accepts up to {count(self.boundary.max_failures, 'failure')}".replace("up to 0 failures", "no failure")

    @cached_property
    def terms(self) -> Terms:
        test, most = self.spec, self.boundary.max_time
        budget = test.given(most) + self.time_words
        if self.shares_time:
            budget += f" ({test.about(most / test.positions, 'up')} on the clock, without stops)"
        if self.boundary.max_failures:
            budget += f"; {count(self.boundary.max_failures, 'replacement')}"
        if (good := self.expected[0]) and not self.boundary.is_fixed:
            budget += f". Good product takes {test.about(good, digits=3)} on average"
        return self.worded(plan_name(self.plan), self._rule(), most, test.unit, budget)

    def _rule(self) -> str:
        boundary, accept = self.boundary, self.boundary.max_failures
        longest = self.spec.given(boundary.max_time) + self.time_words
        if not boundary.is_fixed:
            return (
                f"Run until the decision table decides, for at most {longest}. With no failure, accept at "
                f"{self.spec.given(boundary.accept_at[0])}. Failure {accept + 1:,} always rejects."
            )
        if accept == 0:
            return f"Run for {longest}. Accept if nothing fails. Reject at the first failure."
        return f"Run for {longest}. Accept with {count(accept, 'failure')} or fewer. Reject at failure {accept + 1:,}."

    def plan_json(self) -> Json:
        return {"type": self.plan.type, **boundary_json(self.boundary)}

    def lead_chart(self) -> Chart:
        return self.decision_chart(
            "The decision regions. Between them, the test goes on", height_mm=52 if self.notes() else 62
        )

    def columns(self) -> Sequence[Column]:
        test = self.spec
        names = test.position_names
        return [
            Column("time", "moment", True, test.unit),
            Column("event", required=True, choices=EVENTS),
            Column("position", choices=(*names, EVERY_POSITION) if names else ()),
            Column("serial"),
            *condition_columns(test),
            Column("operator"),
            void_column(test),
            Column("note"),
        ]

    def tables(self) -> Sequence[Table]:
        short = not self.boundary.is_fixed and self.boundary.max_failures < _MAX_TERMINAL_ROWS
        return [decision_table(self.spec, self.boundary, self.time_words)] if short else []

    def decision_chart(
        self, caption: str, until: float | None = None, more: Sequence[Layer] = (), height_mm: float = 68
    ) -> Chart:
        return decision_chart(self.spec, self.boundary, self.length_label, caption, until, more, height_mm)

    def shared_view(self, typical_time: float) -> dict[str, Any]:
        """`typical_time` is how long the test is expected to take."""
        fixed, early = self.boundary.is_fixed, float(f"{2 * typical_time:.2g}")
        enlarge = not fixed and early < self.boundary.max_time / 3
        return {
            "fixed": fixed,
            "claims": self.claims,
            "confidence": self.confidence,
            "risks": self.risk_table(),
            "decision_table": None
            if fixed
            else side_by_side(decision_table(self.spec, self.boundary, self.time_words)),
            "decision_chart": self.lead_chart(),
            "positions": count(self.spec.positions, "position"),
            "early_chart": self.decision_chart("The start of the same regions, enlarged", early) if enlarge else None,
            "sheet": self._sheet(),
        }

    def _sheet(self) -> Table:
        test = self.spec
        headings = [
            f"Clock ({test.unit}), or date and time",
            "Event",
            *(["Position"] if test.positions > 1 else []),
            "Serial number",
            *self.sheet_readings(),
            f"Test time ({test.unit})",
            "Failures so far",
            "Initials",
        ]
        note = "Events are failure, stop, start and end. Copy this sheet as needed, or use the blank log."
        return Table("Record of events", headings, [[""] * len(headings)] * 28, note=note, style="sheet")
