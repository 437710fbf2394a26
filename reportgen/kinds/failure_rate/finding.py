"""A constant-failure-rate test with its log: the MTBF, and whether the rate was constant."""

from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass, field
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.evaluation.timed.judged import Judged, no_estimate, survival
from reportgen.kinds.failure_rate.design import FailureRateDesign
from reportgen.kinds.failure_rate.log import read
from reportgen.logs import Log
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.rate_estimate import Trend, laplace_trend, mtbf_estimate, stagewise_mtbf_estimate

TREND_LEVEL = 0.05


@dataclass(frozen=True)
class FailureRateFinding(Finding):
    design: FailureRateDesign
    judged: Judged
    _estimates: dict[float, Estimate] = field(default_factory=dict, compare=False)

    @property
    def verdict(self) -> Verdict:
        return self.judged.stop.verdict

    @property
    def method(self) -> str:
        if self.verdict != "continue" and not self.design.boundary.is_fixed:
            return "stagewise"
        return "chi_square_failure" if self.judged.ended_on_failure else "chi_square_time"

    def estimate(self, confidence: float | None = None) -> Estimate:
        """Of the MTBF in use. It is kept, since a system asks for the same limits at many times."""
        confidence = confidence or self.design.spec.confidence
        if confidence not in self._estimates:
            on_test, factor = astuple(self._on_test(confidence))[:4], self.design.spec.factor
            value, lower, upper, bound = (mtbf and mtbf * factor for mtbf in on_test)
            self._estimates[confidence] = Estimate(value, lower, upper, bound, confidence)
        return self._estimates[confidence]

    def _on_test(self, confidence: float) -> Estimate:
        counted = self.judged.counted
        if not counted.time:
            return no_estimate(confidence)
        if self.method == "stagewise":
            return stagewise_mtbf_estimate(self.design.boundary, counted, confidence)
        return mtbf_estimate(counted.time, counted.failures, confidence, ended_on_failure=self.judged.ended_on_failure)

    @property
    def fit(self) -> dict[str, float | None]:
        """The estimate in failures per 1e9 hours; None for a limit that is unbounded."""
        mtbf, fit_of = self.estimate(), self.design.spec.fit_of
        return {
            "value": fit_of(mtbf.value) if mtbf.value else None,
            "lower": fit_of(mtbf.upper) if mtbf.upper else 0.0,
            "upper": fit_of(mtbf.lower) if mtbf.lower else None,
            "upper_one_sided": fit_of(mtbf.lower_one_sided) if mtbf.lower_one_sided else None,
        }

    @property
    def bound_reaches_good(self) -> bool:
        return (self.estimate().lower_one_sided or 0) >= (self.design.spec.m0 or 0)

    @cached_property
    def trend(self) -> Trend | None:
        """Over the whole log: what came after the decision is evidence about the rate too."""
        times, until = self.judged.times, self.judged.run.until
        return laplace_trend(times, until, ended_on_failure=times[-1:] == [until])

    @property
    def rate_changes(self) -> bool:
        return self.trend is not None and self.trend.p_value < TREND_LEVEL

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        return None if at is None or not self.judged.counted.time else survival(self.estimate(confidence), at)

    def extrapolates(self, at: float) -> bool:
        return at > max(self.judged.run.ages) * self.design.spec.factor

    def reliability_assumptions(self) -> Sequence[str]:
        return self.design.spec.assumptions_with(self.judged.counted.failures)

    @property
    def no_tests(self) -> int:
        return len(self.judged.run.reasons)

    def with_no_tests_counted(self) -> Finding | None:
        return FailureRateFinding(self.design, self.judged.with_no_tests_counted()) if self.no_tests else None

    def to_json(self) -> list[Json]:
        how = {"of": "mtbf", "method": self.method}
        more: Json = {"trend": self.trend and {**asdict(self.trend), "method": "laplace"}}
        if self.design.spec.fit:
            more["fit"] = {**self.fit, "confidence": self.design.spec.confidence, "method": self.method}
        return [self.judged.to_json(self.estimate(), how, **more)]


def find(design: FailureRateDesign, log: Log) -> FailureRateFinding:
    return FailureRateFinding(design, read(design, log))
