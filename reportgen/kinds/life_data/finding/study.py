"""The fits to one log of lives. Each is worked out when first asked for, so that `status` pays for little."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from reportgen.evaluation.lifetimes.fits import FEW_FAILURES, MAX_STEPS, attempt, longest_time, round_times
from reportgen.kinds.life_data.design import assumed_shape
from reportgen.kinds.life_data.log import Lives
from reportgen.kinds.life_data.spec import AnyModel, LifeDataSpec, SingleModel
from reportgen.stats import life
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import (
    FittedModel,
    Goodness,
    LifeData,
    LifeFit,
    NoFitError,
    ReliabilityBounds,
    StepEstimate,
    VerdictBounds,
)
from reportgen.stats.life.bounds import Method

Regime = Literal["early_failures", "wear_out", "undetermined"]
_CLEARLY_BETTER = 10
"""A difference in AIC that leaves the worse model next to no support."""
_FAR_BEYOND = 10
"""So many times the longest time, a fitted shape no longer says anything."""
_MISSING_FAILURES = 4.6
"""If a model expects this many failures after the last one, there is under 1 chance in 100 of none."""
_TRIAL_SHAPES = (0.5, 1.0, 2.0, 4.0)


@dataclass(frozen=True)
class Study:
    spec: LifeDataSpec
    lives: Lives
    first_release: bool = False
    """Whether to give the numbers of release 0.1.0, to check a report that it made."""
    _goodness: dict[str, Goodness | NoFitError] = field(default_factory=dict, init=False, repr=False)
    _bounds: dict[str, VerdictBounds] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def data(self) -> LifeData:
        """Sorted, so that no digit depends on the order of the log's rows."""
        return self.lives.data.merged()

    @property
    def units(self) -> int:
        return self.lives.data.units

    @cached_property
    def longest(self) -> float:
        return longest_time(self.data)

    @cached_property
    def earliest_entry(self) -> float:
        """Before this age no unit was watched."""
        return float(self.data.entries.min())

    @cached_property
    def times(self) -> tuple[float, ...]:
        asked = {*self.spec.times, *([self.spec.require.time] if self.spec.require else [])}
        return tuple(sorted(asked)) or round_times(self.data)

    @property
    def shares(self) -> list[float]:
        return sorted(set(self.spec.b_lives))

    def _fit(self, model: AnyModel) -> FittedModel | NoFitError:
        spec = self.spec
        if model == "weibull_mixture":
            return attempt(lambda: life.fit_weibull_mixture(self.data, confidence=spec.confidence))
        return attempt(lambda: life.fit_life(self.data, model, shape=spec.shape_of(model), confidence=spec.confidence))

    @cached_property
    def _attempts(self) -> dict[str, FittedModel | NoFitError]:
        return {model: self._fit(model) for model in self.spec.wanted_models}

    @property
    def fits(self) -> dict[str, FittedModel]:
        return {model: fit for model, fit in self._attempts.items() if isinstance(fit, FittedModel)}

    @property
    def not_fitted(self) -> dict[str, NoFitError]:
        return {model: fit for model, fit in self._attempts.items() if isinstance(fit, NoFitError)}

    @property
    def ranking(self) -> list[FittedModel]:
        """By AIC; rounding keeps the order of equals the same on every machine."""
        return sorted(self.fits.values(), key=lambda fit: round(fit.aic, 6))

    @property
    def shown(self) -> FittedModel | None:
        """The fit that is tabulated in full. A far better one displaces the default, but never an agreed one."""
        better = None if self.spec.judges or self.spec.model else self.far_better
        return better or self.fits.get(self.spec.basis) or next(iter(self.ranking), None)

    @property
    def far_better(self) -> FittedModel | None:
        """The best model, if the data leave the spec's own next to no support beside it."""
        own = self.fits.get(self.spec.basis)
        return self.ranking[0] if own and own.aic > self.ranking[0].aic + _CLEARLY_BETTER else None

    def goodness(self, fit: FittedModel) -> Goodness | NoFitError:
        if not isinstance(fit, LifeFit):
            return NoFitError("not_tested", "the tests of fit cover single distributions only")
        if fit.model not in self._goodness:
            self._goodness[fit.model] = attempt(lambda: life.goodness_of_fit(fit))
        return self._goodness[fit.model]

    @cached_property
    def steps(self) -> StepEstimate | NoFitError:
        return attempt(lambda: life.kaplan_meier(self.data, self.spec.confidence, MAX_STEPS))

    @cached_property
    def modes(self) -> life.ModeFits | None:
        if self.lives.modes is None or not self.data.failures:
            return None
        return life.fit_modes(self.lives.data, self.lives.modes, shape=self.spec.shape, confidence=self.spec.confidence)

    @cached_property
    def free_shape(self) -> Estimate | None:
        """The Weibull shape that the data alone give, whichever models the spec lists or shape it assumes."""
        fit = None if self.spec.shape else self._attempts.get("weibull")
        fit = fit or attempt(lambda: life.fit_life(self.data, confidence=self.spec.confidence))
        return None if isinstance(fit, NoFitError) else fit.parameters["shape"]

    def shape_unlike(self, assumed: float) -> Estimate | None:
        """The shape that the data give, if its interval leaves out the assumed one."""
        shape = self.free_shape
        return shape if shape and not (shape.lower or 0) <= assumed <= (shape.upper or math.inf) else None

    @cached_property
    def missing_failures(self) -> float | None:
        """Where the failures level off: how many the agreed model expects after the last that was seen."""
        fit, data = self.fits.get(self.spec.basis), self.data
        if fit is None or self.first_release:
            return None
        last = data.high[~data.suspended].max()
        later, hazard = data.where(data.suspended & (data.low > last)), fit.distribution.cumulative_hazard
        expected = float(later.count @ (hazard(later.low) - hazard(np.maximum(later.entries, last))))
        return expected if expected > _MISSING_FAILURES and data.failures >= 5 else None

    def withholds(self, fit: FittedModel, time: float | None) -> bool:
        """Whether a figure at this time is too far beyond the data to print. An agreed shape reaches any time."""
        if self.first_release:
            return False
        if time is None or self.missing_failures:
            return time is None or time > self.longest
        agreed = fit.model == self.spec.basis and assumed_shape(self.spec)
        return not agreed and time > _FAR_BEYOND * self.longest

    def bounds(self, model: SingleModel) -> VerdictBounds:
        if model not in self._bounds:
            spec, lives = self.spec, self.lives
            self._bounds[model] = VerdictBounds(
                lives.data, model, spec.shape_of(model), lives.modes, spec.confidence, not self.first_release
            )
        return self._bounds[model]

    def method(self, model: SingleModel, time: float) -> Method:
        bounds = self.bounds(model)
        return "binomial" if bounds.ground(time) == "counts" else bounds.pooled.method

    def before_entry(self, model: SingleModel, time: float) -> bool:
        """Whether over a tenth of the hazard is the model's own, for ages at which no unit was watched."""
        fit, first = self.fits.get(model), self.earliest_entry
        if not first or self.method(model, time) == "binomial":
            return False
        if not fit:
            return bool(first > time * 0.1 ** (1 / (self.bounds(model).shape or 1.0)))
        unseen, whole = fit.distribution.cumulative_hazard([first, time])
        return bool(unseen > whole / 10)

    def in_lower_tail(self, model: SingleModel, time: float) -> bool:
        """Whether this time is before the first failure, and the model claims more for it than the counts do."""
        if self.first_release or not self.data.failures or time >= self.data.high.min():
            return False
        bounds = self.bounds(model)
        return bounds.lower(time) > bounds.counts.lower(time, self.spec.confidence)

    def reliability(self, model: SingleModel, time: float, confidence: float) -> Estimate:
        """With the limits that hold however few the failures."""
        bounds, fit = self.bounds(model), self.fits.get(model)
        least, most = bounds.hazard_limits(time, [(1 + confidence) / 2, confidence])
        lower, upper, value = math.exp(-most[0]), math.exp(-least[0]), None
        if bounds.ground(time) == "modes":
            value = bounds.estimate_by_mode(time)
        elif fit and self.method(model, time) != "binomial":
            value = float(fit.distribution.reliability(time))
        if value is None and not isinstance(self.steps, NoFitError) and not self.earliest_entry:
            # Where the counts overrule the model, a failure that may have come by then counts, as in the bound.
            begun = self.steps.time[self.steps.start < time] if bounds.ground(time) == "counts" else ()
            value = float(self.steps.reliability(np.max(begun, initial=time)))
        return Estimate(value, lower, upper, math.exp(-most[1]), confidence)

    @cached_property
    def assumed_shapes(self) -> dict[float, life.LifeDistribution]:
        """Where the data say too little about the shape: for each assumed one, the one-sided lower bounds."""
        if self.spec.shape:
            shapes: tuple[float, ...] = (self.spec.shape,) if self.data.failures < FEW_FAILURES else ()
        else:
            shapes = _TRIAL_SHAPES if self.data.failures < 2 or not self.free_shape else ()
        bounds = {shape: ReliabilityBounds(self.data, "weibull", shape) for shape in shapes}
        return {shape: each.least(self.spec.confidence) for shape, each in bounds.items() if each.method != "binomial"}


def regime(shape: Estimate | None) -> Regime:
    """A regime is claimed only where the shape's interval excludes 1."""
    if shape and shape.lower is not None and shape.lower > 1:
        return "wear_out"
    return "early_failures" if shape and shape.upper is not None and shape.upper < 1 else "undetermined"


def shape_regimes(shape: Estimate | None) -> list[str]:
    """Those of the five regimes that the shape's interval leaves possible."""
    low, high = (shape.lower or 0, shape.upper or math.inf) if shape else (0, math.inf)
    possible = {
        "below_1": low < 1,
        "1": low <= 1 <= high,
        "between_1_and_2": low < 2 and high > 1,
        "2": low <= 2 <= high,
        "above_2": high > 2,
    }
    return [name for name, kept in possible.items() if kept]
