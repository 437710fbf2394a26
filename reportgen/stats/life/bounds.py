"""Bounds on reliability that a verdict can rest on, however few the failures.

Likelihood-ratio limits are too hopeful with few failures. These come from Lawless's conditional method instead: the
likelihood is integrated with the weight dmu·dsigma/sigma, which gives exact confidence limits for complete samples and
for tests that end on a failure. A test that ends on time might have had a failure a moment later, so the lower bound
is also worked out with the longest-lived survivor counted as failed, and the lower of the two stands. With a known
shape that is the chi-square bound with 2r + 2 degrees of freedom.

Failures found at inspections are counts, and may say little of the shape; the weight then has more say than the data.
So the lower bound is there held against the likelihood-ratio limit too, with half a failure more, which corrects for
the counts being whole numbers. With late entry it is held against that limit as it stands.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reportgen.stats.life.conditional import conditional_curve
from reportgen.stats.life.data import LifeData
from reportgen.stats.life.distributions import LifeDistribution
from reportgen.stats.life.families import EXTREME_VALUE, Floats
from reportgen.stats.life.fit import FAMILIES, LifeFit, Model, fit_life, known_shape
from reportgen.stats.life.fitted import NoFitError, check_confidence
from reportgen.stats.life.slices import Posterior

Method = Literal["conditional", "chi_square", "binomial"]
_SHAPE_UNBOUNDED = 2.0
"""With late entry, a shape near 0 is ruled out only if its log-likelihood is this far below the peak."""


@dataclass(frozen=True)
class ReliabilityBounds:
    """Confidence bounds on R(t) under one model, or under none.

    Where the data cannot bound the model's shape, the bounds are the binomial ones, which need no model.
    """

    data: LifeData
    model: Model | None = "weibull"
    shape: float | None = None
    corrected: bool = True
    """False leaves out the allowance for inspections, as release 0.1.0 did."""
    _curves: dict[float, list[tuple[Floats, Floats]]] = field(default_factory=dict, init=False, repr=False)
    _edges: dict[float, list[LifeDistribution]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def _shape(self) -> float | None:
        return known_shape(self.model, self.shape) if self.model else None

    def _fit(self, data: LifeData | None) -> LifeFit | None:
        try:
            return fit_life(data, self.model, shape=self.shape) if data and self.model else None
        except NoFitError:
            return None

    @cached_property
    def _fits(self) -> tuple[LifeFit | None, LifeFit | None]:
        """To the data as they are, and with one more failure."""
        return self._fit(self.data), self._fit(_with_one_more_failure(self.data.merged()))

    @property
    def fit(self) -> LifeFit | None:
        """To the data as they are."""
        return self._fits[0]

    @cached_property
    def _posteriors(self) -> list[tuple[LifeFit, Posterior]]:
        return [(fit, Posterior.of(fit.ridge, _blurred_below(fit.data))) for fit in self._fits if fit]

    @property
    def checks_likelihood_ratio(self) -> bool:
        """Whether the bounds are held against the likelihood-ratio limits, as the data may say little of the shape."""
        rows = self.data.informative()
        vague = rows.truncated or bool(rows.inspected.any())
        return self.corrected and vague and self.method == "conditional" and not self._shape

    @cached_property
    def _corrected_fits(self) -> list[LifeFit | None]:
        """With half a failure more, found at the inspection of the first failure or else at the last."""
        data = self.data.merged()
        rows = {int(data.high.argmin()), int(data.times.argmax())} if data.inspected.any() else set()
        return [self._fit(data.with_row(data.entries[i], data.times[i], 0.5, data.entries[i])) for i in sorted(rows)]

    def _likelihood_ratio(self, time: float, level: float) -> tuple[float, float]:
        """The one-sided lower and upper bounds on the cumulative hazard, over the data and their corrections."""
        fits = [fit for fit in (*self._corrected_fits, self._fits[0]) if fit]
        score = float(special.ndtri(level))
        if level not in self._edges:
            self._edges[level] = [fit.likelihood.distribution(*fit.edge(score**2 / 2)) for fit in fits]
        hazards = np.array([np.sort(edge.cumulative_hazard(time))[[0, -1]] for edge in self._edges[level]])
        least, most = hazards.T if score > 0 else hazards.T[::-1]
        if len(fits) <= len(self._corrected_fits):
            # Half a failure is enough to leave the model without a fit.
            most = np.append(most, self._binomial(time, np.array([level]))[1])
        return float(least.min()), float(most.max())

    @cached_property
    def method(self) -> Method:
        rows = self.data.informative()
        if self._shape and rows.count.size and not rows.inspected.any():
            return "chi_square"
        fit = self._fits[0]
        if fit and rows.truncated and not self._shape and fit.ridge.value[0] > fit.top - _SHAPE_UNBOUNDED:
            return "binomial"
        return "conditional" if fit and (self._shape or self.data.failures > 1) else "binomial"

    def lower(self, time: float, confidence: float = 0.9) -> float:
        """The one-sided lower bound on R(time)."""
        return math.exp(-self.hazard_limits(time, [confidence])[1][0])

    def upper(self, time: float, confidence: float = 0.9) -> float:
        """The one-sided upper bound on R(time)."""
        return math.exp(-self.hazard_limits(time, [confidence])[0][0])

    def hazard_limits(self, time: float, confidences: ArrayLike) -> tuple[Floats, Floats]:
        """The one-sided lower and upper bounds on the cumulative hazard, at each confidence."""
        levels = np.asarray(confidences, dtype=float)
        for extreme in (levels.min(), levels.max()):
            check_confidence(extreme)
        if not 0 < time < math.inf:
            raise ValueError("the time must be above zero")
        if self.method == "chi_square":
            return self._chi_square(time, levels)
        if self.method == "binomial":
            return self._binomial(time, levels)
        if time not in self._curves and self.data.truncated and not self._shape:
            self._curves[time] = [each.curve(math.log(time / fit.centre)) for fit, each in self._posteriors]
        elif time not in self._curves:
            self._curves[time] = [conditional_curve(fit, time) for fit in self._fits if fit]
        z = np.array([np.interp([1 - levels, levels], *curve) for curve in self._curves[time]])
        family = FAMILIES[str(self.model)]
        least, most = -family.log_survival(z[0, 0]), -family.log_survival(z[:, 1].max(axis=0))
        if self.checks_likelihood_ratio:
            others = np.array([self._likelihood_ratio(time, level) for level in levels.tolist()]).T
            return np.minimum(least, others[0]), np.maximum(most, others[1])
        return least, most

    def least(self, confidence: float = 0.9) -> LifeDistribution:
        """With a known shape: the distribution whose every measure is that measure's one-sided bound."""
        if not self._shape or self.method == "binomial":
            raise ValueError("this needs a known shape, and a unit that is known to have survived for some time")
        time = float(self.data.informative().low.max())
        hazard = self.hazard_limits(time, [confidence])[1][0]
        return LifeDistribution(EXTREME_VALUE, math.log(time) - math.log(hazard) / self._shape, 1 / self._shape)

    def known_at(self, time: float) -> tuple[int, int]:
        """How many units are known to have survived this time from new, and how many may have failed by then."""
        data = self.data
        survived = (data.low > time) | ((data.low == time) & ~data.exact)
        return int(data.count @ (survived & (data.entries == 0))), int(data.count @ (~survived & ~data.suspended))

    def _binomial(self, time: float, levels: Floats) -> tuple[Floats, Floats]:
        """Clopper–Pearson, with every doubt about a unit settled against the bound in question."""
        survived, perhaps_failed = self.known_at(time)
        failed = int(self.data.count @ (self.data.high <= time))
        watched = int(self.data.count @ (self.data.entries < time))
        most = special.betaincinv(perhaps_failed + 1, survived, levels) if survived else np.ones_like(levels)
        least = special.betaincinv(failed, watched - failed + 1, 1 - levels) if failed else 0 * levels
        with np.errstate(divide="ignore"):
            return -np.log1p(-least), -np.log1p(-most)

    def _chi_square(self, time: float, levels: Floats) -> tuple[Floats, Floats]:
        data = self.data.informative()
        shape = self._shape or 1.0
        exposure = special.logsumexp(
            shape * np.log(data.low / time), b=data.count * (1 - (data.entries / data.low) ** shape)
        )
        each = math.exp(min(-exposure, 300.0))
        least = special.gammaincinv(data.failures, 1 - levels) if data.failures else 0 * levels
        return least * each, special.gammaincinv(data.failures + data.suspended.any(), levels) * each


def _blurred_below(data: LifeData) -> float:
    """The b below which the typical failure was watched over too short a span of ages to tell one b from another."""
    failed = data.where(~data.suspended).informative()
    with np.errstate(divide="ignore"):
        spans = np.log(failed.high / failed.entries)
    return 1 / float(np.quantile(spans, 0.5, weights=failed.count, method="inverted_cdf"))


def _with_one_more_failure(data: LifeData) -> LifeData | None:
    if not data.suspended.any():
        return None
    last = int(np.argmax(data.low * data.suspended))
    more = data.with_row(data.low[last], data.low[last], 1.0, data.entries[last])
    more.count[last] -= 1
    return more
