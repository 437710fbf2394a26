"""A renewal test with its log."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.evaluation.timed.judged import Judged, no_estimate, survival
from reportgen.kinds.weibull_renewal.design import RenewalDesign
from reportgen.kinds.weibull_renewal.log import read
from reportgen.logs import Log
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.simulation import scale_estimate


@dataclass(frozen=True)
class RenewalFinding(Finding):
    design: RenewalDesign
    judged: Judged
    _scales: dict[tuple[float, float], Estimate] = field(default_factory=dict, compare=False)

    @property
    def verdict(self) -> Verdict:
        return self.judged.stop.verdict

    @property
    def ended_on_time(self) -> bool:
        """Whether the limits are those of a count in a set time."""
        return self.verdict == "continue" or self.judged.counted != self.judged.stop

    def scale(self, shape: float | None = None, confidence: float | None = None) -> Estimate:
        """By default at the shape of h1, which an acceptance speaks of. Kept, since a system asks often."""
        test, judged = self.design.spec, self.judged
        key = shape, confidence = shape or test.bad.shape, confidence or test.confidence
        if not judged.counted.time:
            return no_estimate(confidence)
        if key not in self._scales:
            stop = replace(judged.counted, verdict="continue") if self.ended_on_time else judged.stop
            self._scales[key] = scale_estimate(self.design.boundary, stop, shape, test.positions, confidence)
        return self._scales[key]

    @property
    def bound_reaches_good(self) -> bool:
        good, bad = self.design.spec.hypotheses.values()
        return good.shape == bad.shape and (self.scale().lower_one_sided or 0) >= good.scale

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        test = self.design.spec
        if at is None or not self.judged.counted.time or not test.GIVES_RELIABILITY:
            return None
        return survival(self.scale(confidence=confidence), at, test.bad.shape)

    def extrapolates(self, at: float) -> bool:
        return at > max(self.judged.run.ages)

    def reliability_assumptions(self) -> Sequence[str]:
        return self.design.spec.assumptions

    @property
    def no_tests(self) -> int:
        return len(self.judged.run.reasons)

    def with_no_tests_counted(self) -> Finding | None:
        return RenewalFinding(self.design, self.judged.with_no_tests_counted()) if self.no_tests else None

    def to_json(self) -> list[Json]:
        method = "simulated_fixed_time" if self.ended_on_time else "simulated_stagewise"
        return [
            self.judged.to_json(self.scale(), {"of": "scale", "shape": self.design.spec.bad.shape, "method": method})
        ]


def find(design: RenewalDesign, log: Log) -> RenewalFinding:
    return RenewalFinding(design, read(design, log))
