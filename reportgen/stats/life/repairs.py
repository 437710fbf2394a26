"""Lognormal repair times. When every repair was timed to its end, the limits come from the normal sample's pivots."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from scipy import special

from reportgen.stats.estimate import Estimate
from reportgen.stats.life.data import LifeData
from reportgen.stats.life.families import NORMAL, Floats
from reportgen.stats.life.fit import LifeFit, fit_life
from reportgen.stats.life.fitted import finite_estimate

_MAX_UNFINISHED_TIMES = 200


@dataclass(frozen=True)
class CompleteLognormalFit(LifeFit):
    """Limits on mu, sigma, percentiles and probabilities are exact (t, chi-square and non-central t).

    Those on the mean come from the same two pivots, and are very nearly exact.
    """

    @property
    def _levels(self) -> Floats:
        return np.array([(1 - self.confidence) / 2, (1 + self.confidence) / 2, 1 - self.confidence])

    def _sigma_at(self, levels: Floats) -> Floats:
        units = self.data.units
        return np.asarray(np.sqrt(units / special.chdtri(units - 1, levels)) / self.b)

    @cached_property
    def _sigmas(self) -> tuple[Floats, Floats]:
        """Nodes and weights for averaging over the pivot of sigma."""
        scores = np.linspace(-6.5, 6.5, 261 if self.data.units > 5 else 2081)
        weights = np.exp(NORMAL.log_density(scores))
        return self._sigma_at(special.ndtr(scores)), weights / weights.sum()

    def _quantiles(self, middles: Floats, errors: Floats, levels: Floats) -> Floats:
        """Of a quantity that, for each sigma, is normal with this middle and standard error."""
        each = middles + errors * special.ndtri(levels)[:, None]
        # Halving on this scale copes with the enormous range that two or three repairs leave.
        centre, unit = middles[len(middles) // 2], errors[len(errors) // 2]
        low, high = np.arcsinh((np.array([each.min(axis=1), each.max(axis=1)]) - centre) / unit)
        for _ in range(48):
            found = centre + unit * np.sinh(half := (low + high) / 2)
            below = special.ndtr((found[:, None] - middles) / errors) @ self._sigmas[1] < levels
            low, high = np.where(below, half, low), np.where(below, high, half)
        return np.asarray(found)

    def _located(self, offset: Callable[[Floats], Floats], back: Callable[[Floats], Floats] = np.exp) -> Estimate:
        """For mu + offset(sigma)."""
        mu, sigmas = self.distribution.mu, self._sigmas[0]
        limits = self._quantiles(mu + offset(sigmas), sigmas / math.sqrt(self.data.units), self._levels)
        with np.errstate(over="ignore"):
            value, lower, upper, one_sided = back(np.append(mu + offset(np.array(1 / self.b)), limits))
        return finite_estimate(value, lower, upper, one_sided, self.confidence)

    @property
    def parameters(self) -> dict[str, Estimate]:
        lower, upper, one_sided = self._sigma_at(self._levels)
        sigma = finite_estimate(1 / self.b, lower, upper, one_sided, self.confidence)
        return {"mu": self._located(np.zeros_like, np.asarray), "sigma": sigma}

    def life(self, failed: float) -> Estimate:
        self.distribution.life(failed)
        return self._located(lambda sigma: special.ndtri(failed) * sigma)

    def mean(self) -> Estimate:
        return self._located(NORMAL.log_mean)

    def _probability(self, time: float, sign: int) -> Estimate:
        z, sigmas = sign * float(self.distribution.standardised(time)), self._sigmas[0]
        if math.isinf(z):
            return super().unreliability(time) if sign > 0 else super().reliability(time)
        limits = self._quantiles(z / self.b / sigmas, np.full_like(sigmas, self.data.units**-0.5), self._levels)
        value, lower, upper, one_sided = special.ndtr([z, *limits])
        return finite_estimate(value, lower, upper, one_sided, self.confidence)

    def unreliability(self, time: float) -> Estimate:
        return self._probability(time, 1)

    def reliability(self, time: float) -> Estimate:
        return self._probability(time, -1)


def upper_bound(fit: LifeFit, offset: Callable[[Floats], Floats], confidence: float) -> float:
    """The one-sided upper bound on exp(mu + offset(sigma)); infinite where it is beyond a float.

    With unfinished repairs, likelihood-ratio limits are too hopeful. The likelihood is integrated instead, with the
    weight dmu·dsigma/sigma that gives the pivots' limits when every repair is finished.
    """
    if isinstance(fit, CompleteLognormalFit):
        sigmas = fit._sigmas[0]
        middles, errors = fit.distribution.mu + offset(sigmas), sigmas / math.sqrt(fit.data.units)
        found = float(fit._quantiles(middles, errors, np.array([confidence]))[0])
    else:
        mus, sigmas, weights = _weighted_parameters(fit)
        values = (mus + offset(sigmas)).ravel()
        order = np.argsort(values)
        found = float(values[order][np.searchsorted(np.cumsum(weights.ravel()[order]), confidence * weights.sum())])
    return math.exp(found) if found < 700 else math.inf


def _weighted_parameters(fit: LifeFit) -> tuple[Floats, Floats, Floats]:
    data = fit.data.informative()
    done, going = data.where(data.exact), data.where(data.suspended)
    finished, logs = float(done.count.sum()), np.log(done.low)
    mean = float(logs @ done.count) / finished
    squares = float((logs - mean) ** 2 @ done.count)
    reach = 8 / math.sqrt(finished)
    sigmas = np.exp(np.linspace(-reach / 1.5, max(reach, 12 / finished), 151))[:, None] / fit.b
    mus = fit.distribution.mu + sigmas * np.linspace(-reach, 1.5 * reach, 151)
    # A step in mu is in proportion to sigma, which takes one from the power.
    log_weights = (1 - finished) * np.log(sigmas) - (squares + finished * (mus - mean) ** 2) / (2 * sigmas**2)
    times, counts = np.log(going.low), going.count
    if len(times) > _MAX_UNFINISHED_TIMES:  # Rounded up, which is cautious.
        counts, edges = np.histogram(times, _MAX_UNFINISHED_TIMES, weights=counts)
        times = edges[1:]
    for time, count in zip(times, counts, strict=True):
        log_weights += count * special.log_ndtr((mus - time) / sigmas)
    return mus, sigmas, np.exp(log_weights - log_weights.max())


def fit_repair_times(data: LifeData, *, confidence: float = 0.9) -> LifeFit:
    """A lognormal fit in which a repair's end is the 'failure': M(t) is `unreliability(t)`, the MTTR `mean()`."""
    fit = fit_life(data, "lognormal", confidence=confidence)
    if not data.informative().exact.all():
        return fit
    return CompleteLognormalFit(*(getattr(fit, field.name) for field in fields(fit)))
