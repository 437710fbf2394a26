"""Anderson–Darling and Kolmogorov–Smirnov tests, with p-values that allow for estimated parameters and censoring.

No table covers those, so each p-value comes from a parametric bootstrap: samples are drawn from the fitted model,
censored as the data were, and fitted and measured again.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from reportgen.stats.life.data import LifeData
from reportgen.stats.life.families import Floats
from reportgen.stats.life.fit import LifeFit, fit_life
from reportgen.stats.life.fitted import NoFitError
from reportgen.stats.life.inspections import Inspections
from reportgen.stats.life.late_samples import LateSamples
from reportgen.stats.life.samples import Samples

LEAST_FAILURES = 3
_MAX_ROWS = 2000
# NumPy promises that this generator's draws will never change, so a report can be recomputed years later.
_SEED = 61703
_Method = Literal["bootstrap", "imputation"]


@dataclass(frozen=True)
class Distance:
    """How far the data lie from the model, and the chance of lying as far if the model is right."""

    statistic: float
    p_value: float


@dataclass(frozen=True)
class Goodness:
    """How far the data lie from a fitted model, by two measures, each with its simulated p-value."""

    anderson_darling: Distance
    kolmogorov_smirnov: Distance
    method: _Method
    """`imputation` is for inspections whose schedule the data do not show. Its p-values are too high, if anything."""
    samples: int
    units: int
    """The units tested: a random sample of them where there are thousands of rows."""


def goodness_of_fit(fit: LifeFit, samples: int | None = None) -> Goodness:
    """Test a fit against its own data; the same data always give the same answer. NoFitError if they are too few."""
    generator, data = np.random.RandomState(_SEED), fit.data.merged()
    if data.failures < LEAST_FAILURES:
        raise NoFitError("too_few_failures", f"a test of fit needs at least {LEAST_FAILURES} failures")
    if data.truncated:
        return _with_late_entry(fit, data, samples, generator)
    schedule = Inspections.of(data) if len(data.low) <= _MAX_ROWS else None
    if schedule is None and (thin := data.thinned(_MAX_ROWS, generator)) is not data:
        data, schedule = thin, Inspections.of(thin)
        fit = fit_life(data, fit.model, shape=fit.fixed_shape if fit.model == "weibull" else None)
    rows = len(data.low) if schedule else data.failures + data.suspended.sum()
    samples = samples or (999 if rows <= 200 else 199)
    if schedule:
        if len(schedule.times) <= fit.free_parameters:
            raise NoFitError("too_few_inspections", "a test of fit needs more inspection times than parameters")
        seen, drawn = schedule.distances(fit), schedule.simulated(fit, samples, generator).distances(fit)
    elif data.inspected.any():
        completed = Samples.imputed(fit, data, 99, generator)
        seen, drawn = (
            completed.distances(fit),
            Samples.drawn(fit, _at_midpoints(data), samples, generator).distances(fit),
        )
    else:
        seen = Samples.imputed(fit, data, 1, generator).distances(fit)
        drawn = Samples.drawn(fit, data, samples, generator).distances(fit)
    method: _Method = "imputation" if data.inspected.any() and not schedule else "bootstrap"
    return _compared(seen, drawn, samples, method, data.units)


def _with_late_entry(fit: LifeFit, data: LifeData, samples: int | None, generator: np.random.RandomState) -> Goodness:
    if data.inspected.any():
        raise NoFitError("not_tested", "the tests of fit do not cover inspections of units that entered late")
    if data.units > _MAX_ROWS:
        kept = generator.binomial(data.count.astype(np.int64), _MAX_ROWS / data.units)
        data = replace(data, count=np.asarray(kept, dtype=float)).informative()
    units, samples = LateSamples.of(data), samples or (999 if data.units <= 200 else 199)
    seen, drawn = units.distances(fit), units.drawn(fit, samples, generator).distances(fit)
    return _compared(seen, drawn, samples, "bootstrap", data.units)


def _compared(seen: Floats, drawn: Floats, samples: int, method: _Method, units: int) -> Goodness:
    if not seen.size or drawn.shape[1] < samples / 4:
        raise NoFitError("too_few_failures", "too few samples like these data can be fitted to test the fit")
    return Goodness(_distance(seen[0], drawn[0]), _distance(seen[1], drawn[1]), method, drawn.shape[1], units)


def _at_midpoints(data: LifeData) -> LifeData:
    """Only to tell how long units were watched, which needs no more than the order of events."""
    middle = (data.low + data.times) / 2
    return replace(data, low=middle, high=np.where(data.suspended, np.inf, middle)).merged()


def _distance(seen: Floats, drawn: Floats) -> Distance:
    as_far = (drawn >= seen[:, None] * (1 - 1e-7)).sum(axis=1).mean()
    return Distance(float(seen.mean()), float((1 + as_far) / (1 + len(drawn))))
