"""A downtime log with its measures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import Statement, View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.rows import pointer_to
from reportgen.evaluation.tables import log_tables
from reportgen.exhibits import Chart, Table
from reportgen.formats import count, number, percent, probability, stated, with_unit
from reportgen.kinds.downtime import exhibits
from reportgen.kinds.downtime.periods import Periods, read_periods
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.logs import Log
from reportgen.problems import Problem
from reportgen.stats.downtime import DowntimeMeasures, downtime_measures
from reportgen.stats.timed.rate_estimate import laplace_trend

_TREND_LEVEL = 0.05


def evaluate(spec: DowntimeSpec, log: Log | None, _: Mapping[str, Finding]) -> Finding:
    assert log is not None
    periods = read_periods(spec, log)
    return DowntimeFinding(
        spec, periods, downtime_measures(periods.durations, periods.states, spec.confidence, periods.jobs)
    )


@dataclass(frozen=True)
class DowntimeFinding(Finding):
    spec: DowntimeSpec
    periods: Periods
    measures: DowntimeMeasures

    def _time(self, value: float) -> str:
        return with_unit(number(value), self.spec.unit)

    @cached_property
    def statement(self) -> Statement:
        found, confidence = self.measures, stated(self.spec.confidence)
        up, total = (
            with_unit(exhibits.logged(time), self.spec.unit)
            for time in (found.totals["up"], sum(found.totals.values()))
        )
        reason = (
            f"The item was up for {up} of {total}, "
            f"with {count(found.failures, 'failure')} in {count(found.outages, 'outage')}: "
            f"an operational availability of {percent(found.operational.value or 0)}."
        )
        mtbf = with_unit(number(found.mtbf.lower_one_sided or 0, "down"), self.spec.unit)
        if (bound := found.operational.lower_one_sided) is None:
            shown = f"With {confidence} confidence, the MTBF is at least {mtbf}. "
            shown += "No repair time was seen, so the availability has no lower limit."
        else:
            shown = f"Each with {confidence} confidence, the operational availability is at least "
            shown += f"{percent(bound, 'down')} and the MTBF at least {mtbf}."
        estimate = f"Achieved availability {percent(found.achieved.value or 0)}"
        estimate += f", inherent {percent(found.inherent.value or 0)}"
        if found.mtbf.value is not None and found.mttr.value is not None:
            estimate += f"; MTBF {self._time(found.mtbf.value)}, MTTR {self._time(found.mttr.value)}"
        return Statement(None, reason, shown, f"{estimate}.")

    @cached_property
    def warnings(self) -> Sequence[Problem]:
        # A log that is not in order says nothing about a trend.
        return (*self._repairs_in_one_outage(),) or (*self._trend(),)

    def _repairs_in_one_outage(self) -> Iterator[Problem]:
        periods, doubtful = self.periods, []
        before: str | None = None
        for row, (state, job) in enumerate(zip(periods.states, periods.jobs, strict=True)):
            if state == "up":
                before = None
            elif state == "corrective":
                if before is not None and not (before and job):
                    doubtful.append(row)
                before = job
        if doubtful:
            message = (
                f"{count(len(doubtful), 'corrective row follows', 'corrective rows follow')} another with no up time "
                f"between ({'first at ' if doubtful[1:] else ''}log {pointer_to(periods.log, doubtful[0])}); "
                "each counts as a failure of its own."
            )
            hint = "List the periods in order. Give the rows of one repair the same label in a column 'job'."
            yield Problem("repairs_in_one_outage", message, periods.log.places[doubtful[0]], hint)

    def _trend(self) -> Iterator[Problem]:
        trend = laplace_trend(self.measures.failure_times, self.measures.totals["up"])
        if trend and trend.p_value < _TREND_LEVEL:
            message = (
                f"failures come {'more' if trend.statistic > 0 else 'less'} often as the log goes on "
                f"(Laplace test, p-value {probability(trend.p_value, 'up', 2)}), "
                "so the MTBF and the availabilities are averages that may not hold in future."
            )
            yield Problem("failure_trend", message, self.spec.at(), "Analyse the earlier and later periods apart.")

    def to_json(self) -> list[Json]:
        found = self.measures
        availability = {name: asdict(getattr(found, name)) for name in ("inherent", "achieved", "operational")}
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
                "causes": [{"cause": name, "time": time} for name, time in exhibits.by_cause(self.periods)],
            }
        ]

    def tables(self) -> Sequence[Table]:
        return [exhibits.measures(self.spec, self.measures)]

    def lead_chart(self) -> Chart | None:
        return exhibits.downtime_chart(self.spec, self.periods, most=6)

    def view(self) -> View:
        spec, periods = self.spec, self.periods
        return {
            "measures": exhibits.measures(spec, self.measures),
            "history": exhibits.history(spec, periods),
            "states": exhibits.states(spec, periods, self.measures),
            "causes": exhibits.causes(spec, periods),
            "downtime_chart": exhibits.downtime_chart(spec, periods),
            "outages": exhibits.longest_outages(spec, periods),
            "log": log_tables(periods.log),
        }
