"""An availability test with its log."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.kinds.availability.design import AvailabilityDesign
from reportgen.kinds.availability.log import Cycle, Cycles, read_cycles
from reportgen.logs import Log
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.availability import availability_estimate
from reportgen.stats.timed.repairs import Scatter, repair_scatter

SCATTER_LEVEL = 0.05


def _totals(cycles: Sequence[Cycle]) -> tuple[Fraction, Fraction]:
    return sum((each.up for each in cycles), Fraction()), sum((each.down for each in cycles), Fraction())


@dataclass(frozen=True)
class AvailabilityFinding(Finding):
    design: AvailabilityDesign
    cycles: Cycles

    @cached_property
    def valid(self) -> list[Cycle]:
        return [each for each in self.cycles.whole if each.row not in self.cycles.reasons]

    @cached_property
    def counted(self) -> list[Cycle]:
        return self.valid[: self.design.rule.cycles]

    @cached_property
    def totals(self) -> tuple[float, float]:
        up, down = _totals(self.counted)
        return float(up), float(down)

    def _judge(self, cycles: Sequence[Cycle]) -> Verdict:
        rule = self.design.rule
        if len(cycles) < rule.cycles:
            return "continue"
        up, down = _totals(cycles[: rule.cycles])
        return "accept" if down <= Fraction(repr(rule.max_ratio)) * up else "reject"

    @cached_property
    def verdict(self) -> Verdict:
        return self._judge(self.counted)

    @cached_property
    def estimate(self) -> Estimate:
        return availability_estimate(
            *self.totals, len(self.counted), self.design.spec.confidence, self.design.rule.sigma
        )

    @property
    def verdict_with_no_tests(self) -> Verdict:
        return self._judge(self.cycles.whole)

    @property
    def uncounted(self) -> list[int]:
        """The rows of the cycles after the planned ones."""
        return [each.row for each in self.valid[len(self.counted) :]]

    @property
    def never_down(self) -> list[int]:
        return [each.row for each in self.counted if not each.down]

    @cached_property
    def scatter(self) -> Scatter | None:
        """Over the whole log: cycles after the planned ones are evidence about the repairs too."""
        return repair_scatter([float(each.down) for each in self.valid], self.design.rule.sigma)

    @property
    def repairs_contradict(self) -> bool:
        return self.scatter is not None and self.scatter.p_value < SCATTER_LEVEL

    def to_json(self) -> list[Json]:
        test, (up, down) = self.design.spec, self.totals
        how = {
            "of": "availability",
            "method": "lognormal_convolution" if test.repairs else "f",
            "provisional": self.verdict == "continue",
        }
        entry = {
            "id": test.id,
            "lot": None,
            "verdict": self.verdict,
            "time": float(sum(_totals(self.counted))),
            "failures": len(self.counted),
            "cycles": len(self.counted),
            "up": up,
            "down": down,
            "ratio": down / up if up else None,
            "unit": test.unit,
            "estimate": {**asdict(self.estimate), **how},
            "repair_scatter": self.scatter and asdict(self.scatter),
            "no_tests": len(self.cycles.reasons),
            "not_counted": len(self.uncounted),
        }
        return [entry]


def find(design: AvailabilityDesign, log: Log) -> AvailabilityFinding:
    return AvailabilityFinding(design, read_cycles(design.spec, log))
