"""Maximum-likelihood fits of the exponential, Weibull and lognormal distributions, with likelihood-ratio intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy import special

from reportgen.stats.estimate import Estimate
from reportgen.stats.life.data import LifeData
from reportgen.stats.life.distributions import LifeDistribution
from reportgen.stats.life.families import EXTREME_VALUE, NORMAL, Family, Floats
from reportgen.stats.life.fitted import FittedModel, NoFitError, check_confidence, finite_estimate, not_converged
from reportgen.stats.life.likelihood import Likelihood, maximise
from reportgen.stats.life.region import region_edge
from reportgen.stats.life.slices import Ridge, peak, sliced_edge

Model = Literal["weibull", "lognormal", "exponential"]
FAMILIES: dict[str, Family] = {"weibull": EXTREME_VALUE, "lognormal": NORMAL, "exponential": EXTREME_VALUE}


@dataclass(frozen=True)
class LifeFit(FittedModel):
    """A fit from `fit_life`. The intervals are worked out when first asked for."""

    model: Model
    data: LifeData
    fixed_shape: float | None
    confidence: float
    log_likelihood: float
    centre: float
    a: float
    b: float
    information: Floats
    """Minus the Hessian in (a, b), which the likelihood module defines."""

    @cached_property
    def likelihood(self) -> Likelihood:
        return Likelihood.of(FAMILIES[self.model], self.data.merged(), self.centre).condensed(self.b)

    @property
    def distribution(self) -> LifeDistribution:
        return LifeDistribution(FAMILIES[self.model], math.log(self.centre) + self.a / self.b, 1 / self.b)

    @property
    def free_parameters(self) -> int:
        return 2 if self.fixed_shape is None else 1

    @property
    def values(self) -> dict[str, float]:
        """The estimates alone: scale and shape, mu and sigma, or mean."""
        return {name: float(measure(self.distribution)) for name, measure in _PARAMETERS[self.model].items()}

    @property
    def covariance(self) -> Floats:
        """Of `values`, in their order, from the observed information."""
        a, b = self.a, self.b
        inverse = np.diag([1 / self.information[0, 0], 0]) if self.fixed_shape else np.linalg.inv(self.information)
        by_mu = np.array([1 / b, -a / b**2])
        if self.model == "lognormal":
            slopes = np.array([by_mu, [0, -1 / b**2]])
        else:
            slopes = np.array([np.exp(self.distribution.mu) * by_mu, [0, 1]])[: len(self.values)]
        return np.asarray(slopes @ inverse @ slopes.T)

    @property
    def parameters(self) -> dict[str, Estimate]:
        return {name: self.estimate(measure) for name, measure in _PARAMETERS[self.model].items()}

    @cached_property
    def _edges(self) -> list[LifeDistribution]:
        depths = special.ndtri([(1 + self.confidence) / 2, self.confidence]) ** 2 / 2
        return [self.likelihood.distribution(*self.edge(depth)) for depth in depths]

    def edge(self, depth: float) -> tuple[Floats, Floats]:
        """Points (a, b) at which the log-likelihood is this far below its maximum."""
        top = np.array([self.a, self.b])
        if self.fixed_shape or not self.data.truncated or depth < 1e-12:
            return region_edge(self.likelihood, top, self.information, depth, bool(self.fixed_shape))
        return sliced_edge(self.ridge, self.top, self.b, depth)

    @cached_property
    def top(self) -> float:
        """The maximum of `likelihood`."""
        return float(self.likelihood.value(np.array([self.a]), np.array([self.b]))[0])

    @cached_property
    def ridge(self) -> Ridge:
        return Ridge.around(self.likelihood, self.b, math.sqrt(np.linalg.inv(self.information)[1, 1]))

    def estimate(self, measure: Callable[[LifeDistribution], float | Floats]) -> Estimate:
        """Any function of the distribution, with its likelihood-ratio limits: its extremes on a likelihood region."""
        with np.errstate(over="ignore"):
            both, one = (np.asarray(measure(edge)) for edge in self._edges)
            value = float(measure(self.distribution))
        one_sided = one.min() if self.confidence >= 0.5 else one.max()
        # The density can peak between two points of the edge.
        return finite_estimate(value, min(both.min(), value), max(both.max(), value), one_sided, self.confidence)

    def reliability(self, time: float) -> Estimate:
        return self.estimate(lambda life: life.reliability(time))

    def unreliability(self, time: float) -> Estimate:
        return self.estimate(lambda life: life.unreliability(time))

    def cumulative_hazard(self, time: float) -> Estimate:
        return self.estimate(lambda life: life.cumulative_hazard(time))

    def hazard(self, time: float) -> Estimate:
        return self.estimate(lambda life: life.hazard(time))

    def density(self, time: float) -> Estimate:
        return self.estimate(lambda life: life.density(time))

    def life(self, failed: float) -> Estimate:
        return self.estimate(lambda life: life.life(failed))

    def mean(self) -> Estimate:
        return self.estimate(LifeDistribution.mean)


_PARAMETERS: dict[str, dict[str, Callable[[LifeDistribution], float | Floats]]] = {
    "weibull": {"scale": lambda life: np.exp(life.mu), "shape": lambda life: 1 / life.sigma},
    "lognormal": {"mu": lambda life: life.mu, "sigma": lambda life: life.sigma},
    "exponential": {"mean": lambda life: np.exp(life.mu)},
}


def known_shape(model: str, shape: float | None) -> float | None:
    """The Weibull shape that a model does not estimate, if any."""
    if model not in FAMILIES:
        raise ValueError(f"the model must be one of {', '.join(FAMILIES)}")
    if shape is not None and (model != "weibull" or not 0 < shape < math.inf):
        raise ValueError("only the Weibull model takes a shape, which must be above zero")
    return 1.0 if model == "exponential" else shape


def fit_life(
    data: LifeData, model: Model = "weibull", *, shape: float | None = None, confidence: float = 0.9
) -> LifeFit:
    """Fit a model by maximum likelihood; `shape` fixes the Weibull's. Raises NoFitError where there is no maximum.

    Failures at 1, 2, 3, 4 and 5, with 100 units suspended at 6, give shape 1.215545 and scale 71.8322.
    """
    check_confidence(confidence)
    shape, rows = known_shape(model, shape), data.informative()
    centre = _centre_if_fit_exists(rows, free_shape=shape is None)
    if model != "lognormal" and not rows.inspected.any() and not rows.truncated:
        a, b, value, information = _fit_right_censored_weibull(rows, centre, shape)
    else:
        a, b, value, information = _fit_by_newton(Likelihood.of(FAMILIES[model], rows, centre), rows, shape)
    if not abs(math.log(centre) + a / b) < 700:
        raise NoFitError("out_of_range", "the data are so thin that the fitted life is beyond the range of numbers")
    return LifeFit(model, data, shape, confidence, value, centre, a, b, information)


def _centre_if_fit_exists(data: LifeData, *, free_shape: bool) -> float:
    """A concave log-likelihood has a maximum unless it keeps rising in some direction. These are all the ways."""
    latest_survival, earliest_failure = (
        data.low.max(initial=0, where=data.low > data.entries),
        data.high.min(initial=math.inf),
    )
    if earliest_failure == math.inf:
        raise NoFitError("no_failures", "no unit has failed, so the likelihood has no maximum")
    if latest_survival == 0:
        raise NoFitError("no_survivors", "every unit had failed when first seen, so the likelihood has no maximum")
    if free_shape and latest_survival <= earliest_failure:
        raise NoFitError(
            "no_spread",
            "the only failure time is also the longest time, so the data say nothing about the spread of lives"
            if data.exact.any()
            else "all the failures could have come at one moment, so the data say nothing about the spread of lives",
        )
    if free_shape and not data.truncated and data.low.min() == 0 and np.all(data.suspended | (data.low == 0)):
        failed, ages = ~data.suspended, np.log(data.times / latest_survival)
        older = np.average(ages, weights=data.count * failed) - np.average(ages, weights=data.count * ~failed)
        if older <= 1e-12 * np.ptp(ages):
            raise NoFitError("no_ageing", "the share of units found failed does not rise with their age")
    return math.sqrt(latest_survival) * math.sqrt(earliest_failure)


def _fit_by_newton(likelihood: Likelihood, data: LifeData, shape: float | None) -> tuple[float, float, float, Floats]:
    survived = data.where(data.low > 0)
    b = shape or 1 / float(np.abs(np.log(np.append(survived.low, data.times) / likelihood.centre)).max())
    exposure = special.logsumexp(b * np.log(survived.low / likelihood.centre), b=survived.count)
    start = exposure - math.log(data.failures) if likelihood.family is EXTREME_VALUE else 0.0
    if data.truncated:
        start, b = (Ridge.of(likelihood, np.array([b])).a[0], b) if shape else peak(likelihood.condensed(10 * b), b)
    top_a, top_b, converged = maximise(likelihood, np.array([start]), np.array([b]), fixed_b=shape is not None)
    top = likelihood.expansion(top_a, top_b)
    information = -np.array([[top.aa[0], top.ab[0]], [top.ab[0], top.bb[0]]])
    if not (converged[0] and information[0, 0] > 0 and (shape or np.linalg.det(information) > 0)):
        raise not_converged()
    if shape and information[0, 0] < 0.01:
        raise NoFitError("flat_likelihood", "the inspections are so far apart that many scales suit the data equally")
    return float(top_a[0]), float(top_b[0]), float(top.value[0]) + likelihood.offset, information


def _fit_right_censored_weibull(
    data: LifeData, centre: float, shape: float | None
) -> tuple[float, float, float, Floats]:
    """Given the shape, the scale has a closed form; that leaves one equation, and one exponential a row each step."""
    y = np.log(data.low / centre)
    failed = data.count * data.exact
    failures, longest = float(failed.sum()), float(y.max())
    y -= longest
    mean_failure = float(failed @ y) / failures
    once = data.count * y
    twice, power = once * y, np.empty_like(y)
    # The weighted mean of y is never above 0, so the root is never below this.
    low, high = 0.0 if shape else -1 / mean_failure, math.inf
    b = shape or max(low, 1 / math.sqrt(twice.sum() / data.count.sum() - (once.sum() / data.count.sum()) ** 2 + 1e-300))
    for _ in range(200):
        np.exp(np.multiply(y, b, out=power), out=power)
        total = float(power @ data.count)
        mean = float(power @ once) / total
        variance = float(power @ twice) / total - mean * mean
        score = 1 / b + mean_failure - mean
        step = score / (1 / b**2 + variance)
        if shape or abs(step) < 1e-11 * b:
            break
        low, high = (b, high) if score > 0 else (low, b)
        b = b + step if low < b + step < high else math.sqrt(low * high)
    else:
        raise not_converged()
    a = math.log(total / failures)
    value = failures * (math.log(b / centre) + (b - 1) * mean_failure - longest - a - 1)
    mean += longest
    information = failures * np.array([[1, -mean], [-mean, 1 / b**2 + variance + mean * mean]])
    return a + b * longest, b, value, information
