"""An analysis of repair times with its log."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import Statement, View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.lifetimes import figures
from reportgen.evaluation.lifetimes import fits as fitting
from reportgen.evaluation.lifetimes.figures import Figure, figure_table, heading, time_text
from reportgen.evaluation.lifetimes.fits import FEW_FAILURES, MAX_STEPS, attempt, longest_time, round_times
from reportgen.evaluation.tables import log_tables
from reportgen.exhibits import Chart, Table
from reportgen.formats import count, listing, number, percent, probability, stated, with_unit
from reportgen.kinds.maintainability import charts
from reportgen.kinds.maintainability.repairs import read_repairs
from reportgen.kinds.maintainability.spec import MaintainabilitySpec
from reportgen.logs import Log
from reportgen.problems import Problem
from reportgen.stats import life
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import Goodness, LifeData, LifeFit, NoFitError

_TIMES = {"mttr": "MTTR", "median": "Median", "p90": "90th percentile", "p95": "95th percentile"}
_REASONS = {
    "no_failures": "no repair was finished",
    "no_spread": "the finished repairs all took one time and none took longer, so nothing is known of their spread",
    "too_few_failures": "there are too few finished repairs",
}


def evaluate(spec: MaintainabilitySpec, log: Log | None, _: Mapping[str, Finding]) -> Finding:
    assert log is not None
    data = read_repairs(spec, log)
    return RepairFinding(spec, data.merged(), data.units, log)


def _of_repairs(error: NoFitError) -> NoFitError:
    return NoFitError(error.code, _REASONS.get(error.code, error.reason))


@dataclass(frozen=True)
class RepairFinding(Finding):
    spec: MaintainabilitySpec
    data: LifeData
    repairs: int
    log: Log

    @cached_property
    def _attempt(self) -> LifeFit | NoFitError:
        fit = attempt(lambda: life.fit_repair_times(self.data, confidence=self.spec.confidence))
        return _of_repairs(fit) if isinstance(fit, NoFitError) else fit

    @property
    def _fit(self) -> LifeFit | None:
        return self._attempt if isinstance(self._attempt, LifeFit) else None

    @cached_property
    def _goodness(self) -> Goodness | NoFitError:
        fit = self._attempt
        found = attempt(lambda: life.goodness_of_fit(fit)) if isinstance(fit, LifeFit) else fit
        return _of_repairs(found) if isinstance(found, NoFitError) else found

    @cached_property
    def _steps(self) -> life.StepEstimate:
        return life.kaplan_meier(self.data, self.spec.confidence, MAX_STEPS)

    @cached_property
    def _at(self) -> Sequence[float]:
        return sorted(set(self.spec.times)) or round_times(self.data)

    @cached_property
    def _times(self) -> dict[str, Estimate]:
        fit = self._fit
        return dict(zip(_TIMES, (fit.mean(), *map(fit.life, (0.5, 0.9, 0.95))), strict=True)) if fit else {}

    @cached_property
    def _observed(self) -> dict[float, Estimate]:
        """M(t) from the counts alone. An unfinished repair that may have ended by then counts against each limit."""
        bounds, level, found = life.ReliabilityBounds(self.data, None), self.spec.confidence, {}
        for time in self._at:
            value, both = 1 - float(self._steps.reliability(time)), (1 + level) / 2
            limits = 1 - bounds.upper(time, both), 1 - bounds.lower(time, both), 1 - bounds.upper(time, level)
            found[time] = Estimate(value, *limits, level)
        return found

    @property
    def _sample_mean(self) -> float | None:
        return None if self.data.suspended.any() else float(self.data.low @ self.data.count / self.data.units)

    @cached_property
    def statement(self) -> Statement:
        unit, unfinished = self.spec.unit, self.repairs - self.data.failures
        reason = f"The log has {count(self.repairs, 'repair')}" + (f", {unfinished:,} unfinished" if unfinished else "")
        reason += f"; the longest time is {time_text(longest_time(self.data), unit)}."
        if not self._fit:
            return Statement(None, reason)
        median, p90, p95 = (Figure("", self._times[name]).text(unit) for name in ("median", "p90", "p95"))
        mttr = Figure("", self._times["mttr"]).spelled_out(unit)
        estimate = (
            f"Under the lognormal model, with two-sided {stated(self.spec.confidence)} limits: half of all repairs are "
            f"finished within {median}, 90% within {p90} and 95% within {p95}."
        )
        return Statement(None, f"{reason} The mean time to repair (MTTR) is {mttr}.", estimate=estimate)

    @cached_property
    def warnings(self) -> Sequence[Problem]:
        return tuple(self._cautions())

    def _cautions(self) -> Iterator[Problem]:
        spec, longest = self.spec, longest_time(self.data)
        if not self._fit:
            yield Problem("model_not_fitted", f"no lognormal fit exists: {self._attempt}.", spec.at())
            return
        if p_value := fitting.fits_poorly(self._goodness):
            message = (
                f"the lognormal model fits the repair times poorly (Anderson–Darling p = {figures.p_text(p_value)}): "
                "its figures are in doubt."
            )
            yield Problem("poor_fit", message, spec.at(), "Coarsely rounded times can cause this too.")
        if late := [time_text(time, spec.unit) for time in self._at if time > longest]:
            message = f"M(t) at {listing(late, most=4)} is an extrapolation beyond the longest repair."
            yield Problem("extrapolation", message, spec.at("at"))
        if self.data.suspended.any() and self.data.failures < FEW_FAILURES:
            message = f"with only {count(self.data.failures, 'finished repair')}, the intervals tend to be too narrow."
            yield Problem("few_failures", message, spec.at())

    def to_json(self) -> list[Json]:
        fit, fits = self._fit, []
        if fit:
            fits.append(
                {
                    "model": fit.model,
                    "log_likelihood": fit.log_likelihood,
                    "parameters": fitting.parameters_json(fit.parameters),
                    "goodness": fitting.goodness_json(self._goodness),
                }
            )
        error = self._attempt
        found = {
            "id": self.spec.id,
            "kind": self.spec.kind,
            "unit": self.spec.unit,
            "repairs": self.repairs,
            "unfinished": self.repairs - self.data.failures,
            "sample_mean": self._sample_mean,
            "fits": fits,
            "not_fitted": [fitting.not_fitted_json("lognormal", error)] if isinstance(error, NoFitError) else [],
            **{name: asdict(self._times[name]) if fit else None for name in _TIMES},
            "maintainability": [{"time": time, **asdict(fit.unreliability(time))} for time in self._at] if fit else [],
            "observed": [{"time": time, **asdict(each)} for time, each in self._observed.items()],
        }
        return [found]

    def tables(self) -> Sequence[Table]:
        fit, unit, longest = self._fit, self.spec.unit, longest_time(self.data)
        counted = [Figure(f"M({time_text(time, unit)})", each, percent) for time, each in self._observed.items()]
        observed = figure_table("Maintainability from the counts alone", counted, "binomial (Clopper–Pearson)")
        if not fit:
            return [observed]
        found = [
            Figure(heading(_TIMES[name], unit), each, beyond=each.value is None or each.value > longest)
            for name, each in self._times.items()
        ]
        found += [Figure(f"M({time_text(t, unit)})", fit.unreliability(t), probability, t > longest) for t in self._at]
        found.append(Figure("μ, the mean of ln t", fit.parameters["mu"], number))
        found.append(Figure("σ, the deviation of ln t", fit.parameters["sigma"]))
        method = "by the likelihood ratio" if self.data.suspended.any() else "from the t and chi-square pivots"
        return [figure_table("Repair times under the lognormal model", found, method), observed]

    def lead_chart(self) -> Chart | None:
        return self._chart

    @cached_property
    def _chart(self) -> Chart | None:
        return charts.maintainability_chart(self._fit, self._steps, self.spec.unit) if self._fit else None

    def view(self) -> View:
        fit, unit, mean, tests = self._fit, self.spec.unit, self._sample_mean, None
        if fit:
            row = ("Lognormal", *figures.goodness_cells(self._goodness))
            note = figures.goodness_note([self._goodness], self.data.units)
            tests = Table("Tests of fit", ("Model", "Anderson–Darling", "Kolmogorov–Smirnov"), [row], "lrr", note=note)
        unfinished = self.repairs - self.data.failures
        return {
            "facts": [
                ("Data", f"{count(self.data.failures, 'finished repair')}; {unfinished or 'none'} unfinished"),
                ("Arithmetic mean", with_unit(number(mean), unit) if mean else None),
                ("No fit", None if fit else f"{str(self._attempt).capitalize()}."),
            ],
            "tables": self.tables(),
            "chart": self._chart,
            "plot": fit and charts.probability_plot(fit, self._steps, unit),
            "tests": tests,
            "censored": bool(self.data.suspended.any()),
            "log": log_tables(self.log),
        }
