"""A constant-failure-rate test as the rest of the program sees it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.risks import require_risks
from reportgen.evaluation.timed.boundaries import agreed_boundary
from reportgen.evaluation.timed.boundary_design import GLOSSARY as SHARED_GLOSSARY
from reportgen.evaluation.timed.design import weak_qualifications
from reportgen.evaluation.timed.events import read_run
from reportgen.exhibits import Chart
from reportgen.kinds.failure_rate import plan_view
from reportgen.kinds.failure_rate.finding import FailureRateFinding
from reportgen.kinds.failure_rate.planned import Planned, choose
from reportgen.kinds.failure_rate.spec import FailureRateSpec
from reportgen.logs import Log
from reportgen.logs.units import same_unit
from reportgen.problems import Problem
from reportgen.spec.parts import Item

GLOSSARY = {
    **SHARED_GLOSSARY,
    "MTBF": "Mean time between failures on one position: one over the failure rate. It is not a service life. "
    "For units that are not repaired, the same figure is their mean time to failure (MTTF).",
    "m₀, m₁": "The MTBF that should pass, and the lower one that should fail.",
}


@dataclass(frozen=True)
class FailureRateDesign(Planned):
    def more_json(self) -> Json:
        test = self.spec
        expected = dict(zip(("m0", "m1"), self.expected, strict=True))
        return {"unit": test.unit, "positions": test.positions, "expected_time": expected}

    def evaluate(self, log: Log) -> Finding:
        return FailureRateFinding(self, read_run(self.spec, log, self.summed))

    def view(self) -> View:
        return plan_view.view(self)

    def lead_chart(self) -> Chart:
        if self.boundary.is_fixed:
            return plan_view.curves(self, 52 if self.notes() else 66)[0]
        return super().lead_chart()


def design(test: FailureRateSpec, agreed: Json | None, progress: Progress | None) -> FailureRateDesign:
    boundary = choose(test, progress) if agreed is None else agreed_boundary(test, test.plan, agreed)
    planned = FailureRateDesign(test, boundary)
    require_risks(test, planned.alpha, planned.beta, "'reportgen design' lists plans that do.")
    return planned


def review(designs: Sequence[FailureRateDesign], _: Item) -> Iterator[Problem]:
    def passes(one: FailureRateDesign, other: FailureRateDesign) -> float | None:
        return one.paths.accept(other.spec.m1) if same_unit(one.spec.unit, other.spec.unit) else None

    return weak_qualifications(designs, passes)
