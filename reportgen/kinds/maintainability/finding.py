"""An analysis of repair times with its log."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.evaluation.lifetimes import fits
from reportgen.kinds.maintainability.design import MODEL, PERCENTILES, Judgement, judge, repair_times
from reportgen.kinds.maintainability.log import read_repairs
from reportgen.kinds.maintainability.spec import MaintainabilitySpec
from reportgen.logs import Log
from reportgen.stats import life
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import Goodness, LifeData, LifeFit, NoFitError

_REASONS = {
    "no_failures": "no repair was finished",
    "no_spread": "the finished repairs all took one time and none took longer, so nothing is known of their spread",
    "too_few_failures": "there are too few finished repairs",
}


def find(spec: MaintainabilitySpec, log: Log | None, _: Mapping[str, Finding]) -> "RepairFinding":
    assert log is not None
    data = read_repairs(spec, log)
    return RepairFinding(spec, data.merged(), data.units, log)


def _of_repairs(error: NoFitError) -> NoFitError:
    return NoFitError(error.code, _REASONS.get(error.code, error.reason))


@dataclass(frozen=True, eq=False)
class RepairFinding(Finding):
    spec: MaintainabilitySpec
    data: LifeData
    repairs: int
    log: Log

    @property
    def verdict(self) -> Verdict | None:
        if not self.judgements:
            return None
        return "accept" if all(each.met for each in self.judgements) else "reject"

    @cached_property
    def judgements(self) -> list[Judgement]:
        return judge(self.spec.require, self.data, self.fit, self.spec.confidence) if self.spec.require else []

    @property
    def unfinished(self) -> int:
        return self.repairs - self.data.failures

    @property
    def longest(self) -> float:
        return fits.longest_time(self.data)

    @cached_property
    def attempt(self) -> LifeFit | NoFitError:
        fit = fits.attempt(lambda: life.fit_repair_times(self.data, confidence=self.spec.confidence))
        return _of_repairs(fit) if isinstance(fit, NoFitError) else fit

    @property
    def fit(self) -> LifeFit | None:
        return self.attempt if isinstance(self.attempt, LifeFit) else None

    @cached_property
    def goodness(self) -> Goodness | NoFitError:
        fit = self.attempt
        found = fits.attempt(lambda: life.goodness_of_fit(fit)) if isinstance(fit, LifeFit) else fit
        return _of_repairs(found) if isinstance(found, NoFitError) else found

    @cached_property
    def steps(self) -> life.StepEstimate:
        return life.kaplan_meier(self.data, self.spec.confidence, fits.MAX_STEPS)

    @cached_property
    def times(self) -> Sequence[float]:
        return sorted(set(self.spec.times)) or fits.round_times(self.data)

    @cached_property
    def repair_times(self) -> dict[str, Estimate]:
        return repair_times(self.fit) if self.fit else {}

    @cached_property
    def observed(self) -> dict[float, Estimate]:
        """M(t) from the counts alone. An unfinished repair that may have ended by then counts against each limit."""
        bounds, level, found = life.ReliabilityBounds(self.data, None), self.spec.confidence, {}
        for time in self.times:
            value, both = 1 - float(self.steps.reliability(time)), (1 + level) / 2
            limits = 1 - bounds.upper(time, both), 1 - bounds.lower(time, both), 1 - bounds.upper(time, level)
            found[time] = Estimate(value, *limits, level)
        return found

    @property
    def sample_mean(self) -> float | None:
        return None if self.data.suspended.any() else float(self.data.low @ self.data.count / self.data.units)

    def to_json(self) -> list[Json]:
        fit, error = self.fit, self.attempt

        def interval(estimate: Estimate) -> Json:
            return {**asdict(estimate), "method": "likelihood_ratio" if self.data.suspended.any() else "pivots"}

        fitted = fit and {
            "model": fit.model,
            "log_likelihood": fit.log_likelihood,
            "parameters": {name: interval(each) for name, each in fit.parameters.items()},
            "goodness": fits.goodness_json(self.goodness),
        }
        judged = [
            {
                "of": "percentile" if each.percentile else "mttr",
                "percentile": each.percentile,
                "limit": each.limit,
                "upper_one_sided": each.bound if each.bound < math.inf else None,
                "confidence": self.spec.confidence,
                "method": each.method,
                "contradicted": each.contradicted,
                "met": each.met,
            }
            for each in self.judgements
        ]
        found = {
            "id": self.spec.id,
            "kind": self.spec.kind,
            "unit": self.spec.unit,
            "verdict": self.verdict,
            "require": judged or None,
            "repairs": self.repairs,
            "unfinished": self.unfinished,
            "sample_mean": self.sample_mean,
            "fits": [fitted] if fitted else [],
            "not_fitted": [fits.not_fitted_json(MODEL, error)] if isinstance(error, NoFitError) else [],
            **{name: interval(self.repair_times[name]) if fit else None for name in ("mttr", *PERCENTILES)},
            "maintainability": [{"time": t, **interval(fit.unreliability(t))} for t in self.times] if fit else [],
            "observed": [{"time": t, **asdict(each), "method": "binomial"} for t, each in self.observed.items()],
        }
        return [found]
