"""A downtime log with its measures."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from reportgen.evaluation.contract import Finding, Json
from reportgen.kinds.downtime.design import AVAILABILITIES, TREND_LEVEL
from reportgen.kinds.downtime.log import Periods, read_periods
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.logs import Log
from reportgen.stats.downtime import DowntimeMeasures, downtime_measures
from reportgen.stats.timed.rate_estimate import Trend, laplace_trend


@dataclass(frozen=True)
class DowntimeFinding(Finding):
    spec: DowntimeSpec
    periods: Periods
    measures: DowntimeMeasures

    @property
    def verdict(self) -> None:
        return None

    @property
    def trend(self) -> Trend | None:
        """In the failures, if it is significant."""
        trend = laplace_trend(self.measures.failure_times, self.measures.totals["up"])
        return trend if trend and trend.p_value < TREND_LEVEL else None

    def to_json(self) -> list[Json]:
        found = self.measures
        availability = {name: asdict(getattr(found, name)) for name in AVAILABILITIES}
        return [
            {
                "id": self.spec.id,
                "kind": self.spec.kind,
                "unit": self.spec.unit,
                "time": found.totals,
                "failures": found.failures,
                "outages": found.outages,
                **{name: asdict(getattr(found, name)) for name in ("mtbf", "mttr", "mean_down_time")},
                "availability": availability,
                "causes": [{"cause": name, "time": time} for name, time in self.periods.by_cause()],
            }
        ]


def find(spec: DowntimeSpec, log: Log | None, _: Mapping[str, Finding]) -> DowntimeFinding:
    assert log is not None
    periods = read_periods(spec, log)
    measures = downtime_measures(periods.durations, periods.states, spec.confidence, periods.jobs)
    return DowntimeFinding(spec, periods, measures)
