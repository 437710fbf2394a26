"""A constant-failure-rate test with its log: the MTBF, and whether the rate was constant."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import View
from reportgen.evaluation.timed.charts import interval_chart
from reportgen.evaluation.timed.finding import BoundaryFinding
from reportgen.evaluation.timed.listings import estimate_cells, estimate_sentence, estimates_table, survival
from reportgen.evaluation.timed.statements import elapsed
from reportgen.exhibits import Axis, Chart, Layer, Line, Rule, Table
from reportgen.formats import count, number, stated
from reportgen.kinds.failure_rate.planned import Planned
from reportgen.problems import Problem
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.rate_estimate import (
    FEWEST_FOR_TREND,
    Trend,
    laplace_trend,
    mtbf_estimate,
    stagewise_mtbf_estimate,
)

TREND_LEVEL = 0.05
_METHODS = {
    "chi_square_time": "chi-square limits, for a test that ended on time",
    "chi_square_failure": "chi-square limits, for a test that ended on a failure",
    "stagewise": "stage-wise limits, which allow for the sequential stop",
}


@dataclass(frozen=True)
class FailureRateFinding(BoundaryFinding):
    design: Planned = field()

    @property
    def method(self) -> str:
        if self.stop.verdict != "continue" and not self.design.boundary.is_fixed:
            return "stagewise"
        return "chi_square_failure" if self.ended_on_failure else "chi_square_time"

    @property
    def _method_words(self) -> str:
        return "chi-square limits" if self.provisional else _METHODS[self.method]

    def estimate_at(self, confidence: float) -> Estimate:
        counted = self.counted
        if self.method == "stagewise":
            return stagewise_mtbf_estimate(self.design.boundary, counted, confidence)
        return mtbf_estimate(counted.time, counted.failures, confidence, ended_on_failure=self.ended_on_failure)

    def estimate_text(self) -> str:
        return estimate_sentence("MTBF", self.estimate(), self.design.spec.about, self._method_words)

    def more_json(self) -> Json:
        return {"estimate": {"of": "mtbf", "method": self.method}, "trend": self.trend and asdict(self.trend)}

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        return None if at is None or not self.counted.time else survival(self.estimate(confidence), at)

    @cached_property
    def trend(self) -> Trend | None:
        """Over the whole log: what came after the decision is evidence about the rate too."""
        until = self.run.until
        return laplace_trend(self.times, until, ended_on_failure=self.times[-1:] == [until])

    def doubts(self) -> Iterator[Problem]:
        if self.trend and self.trend.p_value < TREND_LEVEL:
            message = (
                f"the log contradicts a constant failure rate: failures came {_direction(self.trend)} as the test "
                f"went on (Laplace trend test, {_p(self.trend)}). The risks and the MTBF limits assume a constant rate."
            )
            cause = "wear-out" if self.trend.statistic > 0 else "early failures"
            hint = f"The verdict stands under the plan. Look for {cause}; 'kind: weibull_renewal' can test for that."
            yield Problem("rate_not_constant", message, self.run.log.places[self.failures[-1]], hint)

    def view(self) -> View:
        measure, label = self.design.measure, f"MTBF ({self.design.spec.unit})"
        return {
            **self.shared_view(),
            "estimates": self._estimates_table() if self.counted.time else None,
            "interval": interval_chart(measure, self.estimate(), label),
            "method": self.method,
            "trend": self._trend_text(),
            "trend_chart": self._trend_chart() if self.times and self.run.until else None,
        }

    def _estimates_table(self) -> Table:
        test, counted = self.design.spec, self.counted
        basis = f"{count(counted.failures, 'failure')} in {elapsed(self, counted.time)}"
        note = f"These are {self._method_words}{', and provisional' if self.provisional else ''}."
        rows = [(basis, *estimate_cells(self.estimate(), test.about))]
        return estimates_table("The MTBF", "From", rows, test.confidence, note)

    def _trend_text(self) -> str:
        if self.trend is None:
            return (
                f"A test for a trend needs {FEWEST_FOR_TREND} failures, besides any that ends the log. "
                "With fewer, the constant rate rests on what is known of the product."
            )
        text = (
            f"Laplace's trend test on the log's {count(len(self.times), 'failure')} gives "
            f"U = {number(self.trend.statistic, digits=3)} (two-sided {_p(self.trend)})."
        )
        if self.trend.p_value < TREND_LEVEL:
            return f"{text} At the {stated(TREND_LEVEL)} level, failures came {_direction(self.trend)} as time went on."
        return f"{text} It finds no trend at the {stated(TREND_LEVEL)} level, which does not prove that there is none."

    def _trend_chart(self) -> Chart:
        until, failures = self.run.until, len(self.times)
        layers: list[Layer] = [
            Line([0, *self.times, until], [*range(failures + 1), failures], "The log", step=True),
            Line([0, until], [0, failures], "A constant rate", "second", "dashed", width=1.2),
        ]
        if self.counted.time < until:
            layers.append(Rule("x", self.counted.time, "Counted up to here", dash="dotted"))
        return Chart(
            "Failures against test time: wear-out bends the steps upwards, and early failures flatten them",
            "The running count of failures, beside the straight line that a constant rate would follow.",
            Axis(self.design.length_label, (0, 1.02 * until)),
            Axis("Failures", (0, 1.08 * failures), format="integer"),
            layers,
            56,
        )


def _direction(trend: Trend) -> str:
    return "faster" if trend.statistic > 0 else "more slowly"


def _p(trend: Trend) -> str:
    return "p < 0.0001" if trend.p_value < 1e-4 else f"p = {number(trend.p_value, digits=2)}"
