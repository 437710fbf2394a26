"""A downtime log with its measures, and the verdict on its period."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.evaluation.order import check_dates
from reportgen.kinds.downtime.design import COUNTED, ROUNDING, TREND_LEVEL, Observed
from reportgen.kinds.downtime.log import Periods, read_periods
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.logs import Log
from reportgen.problems import Problem, Problems
from reportgen.stats.downtime import DowntimeMeasures, downtime_measures, period_availability, point_availability
from reportgen.stats.downtime.over_time import MAX_FAILURES_IN_PERIOD
from reportgen.stats.timed.rate_estimate import Trend, laplace_trend

CHANCES = (0.5, 0.1, 0.01)
_SKEWED_SIGMAS = (1.0, 2.0)
_MOST_FAILURES_SHOWN = 100


@dataclass(frozen=True)
class RepairTail:
    sigma: float | None
    """None for exponential repairs."""
    as_logged: bool
    availabilities: tuple[float, ...]
    """What a period falls short of, with each of `CHANCES`."""


@dataclass(frozen=True)
class DowntimeFinding(Finding):
    spec: DowntimeSpec
    periods: Periods
    order_warnings: Sequence[Problem] = ()

    def _measures(self, *, lognormal: bool) -> DowntimeMeasures:
        rows = self.periods
        return downtime_measures(rows.durations, rows.states, self.spec.confidence, rows.jobs, lognormal=lognormal)

    @cached_property
    def measures(self) -> DowntimeMeasures:
        return self._measures(lognormal=not self.periods.log.first_release)

    @cached_property
    def if_exponential(self) -> DowntimeMeasures:
        return self._measures(lognormal=False)

    @property
    def allows_for_lognormal(self) -> bool:
        """Repairs that all took one time, as a single one does, show no spread to go by."""
        return self.measures.repair_sigma is not None and not self.periods.log.first_release

    @cached_property
    def observed(self) -> Observed | None:
        """Where a longer log does not show when its downtime fell, all of that is taken to fall within the period."""
        if not (required := self.spec.require):
            return None
        if self.periods.shows_order or not self.beyond_period:
            return Observed(required, self.periods.totals_between(0, required.period))
        totals = self.periods.totals_between(0, self.periods.total)
        return Observed(required, {**totals, "up": max(0.0, totals["up"] - self.beyond_period)})

    @property
    def beyond_period(self) -> float:
        """The time logged after the end of the requirement's period."""
        extra = self.periods.total - self.spec.require.period if self.spec.require else 0.0
        return extra if extra > ROUNDING * self.periods.total else 0.0

    @property
    def after_period(self) -> Observed | None:
        """What follows the period, taken as one more period or, if it is longer, as a whole."""
        if not (self.spec.require and self.beyond_period and self.periods.shows_order):
            return None
        required = self.spec.require
        longer = required.model_copy(update={"period": max(required.period, self.beyond_period)})
        return Observed(longer, self.periods.totals_between(required.period, self.periods.total))

    @property
    def verdict(self) -> Verdict | None:
        return self.observed.verdict if self.observed else None

    @property
    def unaccounted(self) -> float:
        """How far the dates and the durations disagree, where an acceptance could not spare so much downtime."""
        if not (self.observed and self.verdict == "accept"):
            return 0.0
        time = self.periods.unaccounted(self.spec.unit)
        return time if abs(time) > self.observed.allowed - self.observed.down else 0.0

    @property
    def trend(self) -> Trend | None:
        """In the failures, if it is significant."""
        trend = laplace_trend(self.measures.failure_times, self.measures.totals["up"])
        return trend if trend and trend.p_value < TREND_LEVEL else None

    @property
    def _means(self) -> tuple[float, float] | None:
        mttf, mttr = self.measures.mtbf.value, self.measures.mttr.value
        return (mttf, mttr) if mttf and mttr else None

    @property
    def point_availabilities(self) -> dict[float, float]:
        if not (means := self._means):
            return {}
        settling = 1 / (1 / means[0] + 1 / means[1])
        times = sorted(set(self.spec.times)) or [float(f"{settling * each:.1g}") for each in (0.3, 1, 3, 10)]
        return {time: point_availability(*means, time) for time in times}

    @property
    def tail_period(self) -> float:
        """The requirement's period; or else the time logged, cut short where a long tail would average out."""
        cycle = sum(self._means or (self.periods.total,))
        usual = min(self.periods.total, float(f"{_MOST_FAILURES_SHOWN * cycle:.1g}"))
        return self.spec.require.period if self.spec.require else usual

    @cached_property
    def repair_tails(self) -> list[RepairTail]:
        """The inherent availability of one period, under repairs of the same mean and ever longer tails."""
        means, period, logged = self._means, self.tail_period, self.measures.repair_sigma
        if not means or period > MAX_FAILURES_IN_PERIOD * sum(means):
            return []
        sigmas = (None, *sorted({*_SKEWED_SIGMAS, *([logged] if logged else [])}))
        return [
            RepairTail(
                sigma,
                sigma is not None and sigma == logged,
                tuple(period_availability(*means, period, chance, sigma) for chance in CHANCES),
            )
            for sigma in sigmas
        ]

    def to_json(self) -> list[Json]:
        found, observed, wider = self.measures, self.observed, "_or_lognormal" * (not self.periods.log.first_release)

        def intervals(method: str, *names: str, of: DowntimeMeasures = found) -> Json:
            return {name: {**asdict(getattr(of, name)), "method": method} for name in names}

        judged = observed and {
            **observed.required.model_dump(),
            "observed": observed.availability,
            "logged": observed.logged,
            "downtime": observed.down,
            "allowed_downtime": observed.allowed,
            "beyond_period": self.beyond_period,
        }
        tails = [
            {
                "period": self.tail_period,
                "repairs": "lognormal" if each.sigma else "exponential",
                "sigma": each.sigma,
                "as_logged": each.as_logged,
                "quantiles": [{"chance": p, "value": x} for p, x in zip(CHANCES, each.availabilities, strict=True)],
            }
            for each in self.repair_tails
        ]
        return [
            {
                "id": self.spec.id,
                "kind": self.spec.kind,
                "unit": self.spec.unit,
                "verdict": self.verdict,
                "require": judged,
                "time": found.totals,
                "failures": found.failures,
                "outages": found.outages,
                "maintenance_actions": found.maintenance_actions,
                **intervals("chi_square", "mtbf", "mtbm"),
                **intervals("joint_limits", "mtbf_with_repair"),
                **intervals(f"chi_square{wider}", "mttr", "mean_down_time", "mdt"),
                "availability": intervals(f"f_or_gamma{wider}", *COUNTED),
                "availability_if_exponential": intervals("f_or_gamma", *COUNTED, of=self.if_exponential),
                "point_availability": [{"time": t, "value": value} for t, value in self.point_availabilities.items()],
                "period_availability": tails,
                "causes": [{"cause": name, "time": time} for name, time in self.periods.by_cause()],
            }
        ]


def find(spec: DowntimeSpec, log: Log | None, _: Mapping[str, Finding]) -> DowntimeFinding:
    assert log is not None
    periods, problems = read_periods(spec, log), Problems()

    def outcome(rows: Sequence[int]) -> tuple[Verdict | None, object]:
        found = DowntimeFinding(spec, periods.reordered(rows))
        return found.verdict, found.observed

    of_order = check_dates(log, range(len(log)), outcome, problems, what="periods")
    problems.raise_if_any()
    return DowntimeFinding(spec, periods, of_order)
