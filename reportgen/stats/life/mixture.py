"""A mixture of two Weibull populations, such as a weak batch among sound units.

Its likelihood has many peaks, and rises without limit as one population shrinks onto a single failure. So the search
starts from several splits of the data, and only a proper peak at which both populations have some failures counts.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from reportgen.stats.life.composite import CompositeFit, Mixture
from reportgen.stats.life.data import LifeData
from reportgen.stats.life.distributions import LifeDistribution
from reportgen.stats.life.families import EXTREME_VALUE, Floats
from reportgen.stats.life.fit import fit_life
from reportgen.stats.life.fitted import NoFitError, check_confidence
from reportgen.stats.life.likelihood import Likelihood

LEAST_FAILURES = 10
_LEAST_EACH = 3
# A population this much steeper than the other is a chance cluster of failures.
_MAX_SHAPE_RATIO = 20


@dataclass(frozen=True)
class _Surface:
    """The log-likelihood in (logit of the first share, mu₁, ln shape₁, mu₂, ln shape₂), with y in units of `sigma`."""

    rows: Likelihood
    sigma: float

    def _population(self, mu: float, log_shape: float) -> Floats:
        """Each row's log probability, and its slopes in mu and ln shape. The failures come first."""
        rows, shape = self.rows, math.exp(log_shape)

        def standard(y: Floats) -> Floats:
            return np.asarray(shape * (y / self.sigma - mu))

        def pull(z: Floats, value: Floats) -> Floats:
            share = np.exp(np.minimum(EXTREME_VALUE.log_density(z) - value, 100.0))
            return np.array([-shape * share, z * share])

        z = standard(rows.exact.y)
        slope = EXTREME_VALUE.slopes(z)[0]
        exact = [EXTREME_VALUE.log_density(z) + log_shape - math.log(self.sigma), -shape * slope, 1 + z * slope]
        z = standard(rows.left.y)
        left = [value := EXTREME_VALUE.log_failure(z), *pull(z, value)]
        low, z = standard(np.asarray(rows.interval_start)), standard(rows.interval.y)
        between = [value := EXTREME_VALUE.log_between(low, z), *(pull(z, value) - pull(low, value))]
        z = standard(rows.right.y)
        return np.hstack([exact, left, between, [value := EXTREME_VALUE.log_survival(z), -shape * value, z * value]])

    @property
    def count(self) -> Floats:
        rows = self.rows
        return np.concatenate([rows.exact.count, rows.left.count, rows.interval.count, rows.right.count])

    def at(self, point: Floats) -> tuple[float, Floats, Floats]:
        """The value, the slopes, and the failures that belong to each population."""
        both = np.array([self._population(*point[1:3]), self._population(*point[3:5])])
        joint = both[:, 0] + special.log_expit([[point[0]], [-point[0]]])
        total, count = np.logaddexp(*joint), self.count
        members = np.exp(joint - total) * count
        by_share = members[0].sum() - special.expit(point[0]) * count.sum()
        slopes = np.append(by_share, np.vecdot(both[:, 1:], members[:, None]))
        return float(total @ count), slopes, members[:, : len(count) - len(self.rows.right.y)].sum(axis=1)

    def information(self, point: Floats) -> Floats:
        bends = np.array([self.at(point - step)[1] - self.at(point + step)[1] for step in 1e-5 * np.eye(5)]) / 2e-5
        return np.asarray((bends + bends.T) / 2)

    def climb(self, start: Floats) -> Floats | None:
        """The proper peak above `start`, if there is one."""
        from scipy.optimize import minimize

        failures = self.count.sum() - self.rows.right.count.sum()

        def loss(point: Floats) -> tuple[float, Floats]:
            value, slopes, _ = self.at(point)
            return -value / failures, -slopes / failures

        box = [(-25, 25), (-40, 40), (-4, 6), (-40, 40), (-4, 6)]
        options = {"ftol": 1e-13, "gtol": 1e-7, "maxiter": 300}
        point = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=box, options=options).x
        # Newton's steps settle the last digits, so that they do not depend on the path taken.
        for _ in range(12):
            information, (_, slopes, members) = self.information(point), self.at(point)
            if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] < 1e-4:
                return None
            step = np.linalg.solve(information, slopes)
            if np.abs(step).max() > 1:
                return None
            point = point + step
            if np.abs(step).max() < 1e-8:
                proper = members.min() >= _LEAST_EACH and abs(point[2] - point[4]) < math.log(_MAX_SHAPE_RATIO)
                return np.asarray(point) if proper else None
        return None


def fit_weibull_mixture(data: LifeData, *, confidence: float = 0.9) -> CompositeFit:
    """The first population is the one with the smaller scale. Raises NoFitError where the data do not show two."""
    check_confidence(confidence)
    data = data.merged()
    if data.failures < LEAST_FAILURES:
        raise NoFitError("too_few_failures", f"its five parameters need at least {LEAST_FAILURES} failures")
    single = fit_life(data)
    origin, sigma = float(single.distribution.mu), 1 / single.b
    whole = _Surface(Likelihood.of(EXTREME_VALUE, data, math.exp(origin)), sigma)
    quick = _Surface(whole.rows.condensed(single.b / 5), sigma)
    with np.errstate(over="ignore", invalid="ignore"):
        peaks = [peak for start in _starts(data, origin, sigma) if (peak := quick.climb(start)) is not None]
        top = whole.climb(max(peaks, key=lambda peak: quick.at(peak)[0])) if peaks else None
    if top is None or (value := whole.at(top)[0] + whole.rows.offset) <= single.log_likelihood:
        raise NoFitError("one_population", "the data do not separate into two populations")
    if top[1] > top[3]:
        top = np.array([-top[0], *top[3:], *top[1:3]])

    def scale(mu: Floats) -> Floats:
        return np.exp(origin + sigma * mu)

    def shape(log_shape: Floats) -> Floats:
        return np.exp(log_shape) / sigma

    def build(point: Floats) -> Mixture:
        pairs = point[1:].reshape(2, 2)
        parts = tuple(LifeDistribution(EXTREME_VALUE, origin + sigma * mu, 1 / shape(slope)) for mu, slope in pairs)
        return Mixture(parts, (special.expit(point[0]), special.expit(-point[0])))

    backs = {"share_1": special.expit, "scale_1": scale, "shape_1": shape, "scale_2": scale, "shape_2": shape}
    named = {name: (place, back) for place, (name, back) in enumerate(backs.items())}
    covariance = np.asarray(np.linalg.inv(whole.information(top)), float)
    return CompositeFit("weibull_mixture", value, confidence, top, covariance, build, named)


def _starts(data: LifeData, origin: float, sigma: float) -> list[Floats]:
    """The earliest failures as one population and all other units as the second; then one inside the other."""
    failed = data.where(~data.suspended)
    order = np.argsort(failed.high, kind="stable")
    y, count = (np.log(failed.high[order]) - origin) / sigma, failed.count[order]
    before = np.cumsum(count) - count
    starts = []
    for part in (0.05, 0.15, 0.3, 0.5, 0.7, 0.85):
        early = np.clip(max(part * data.failures, _LEAST_EACH) - before, 0, count)
        point = [special.logit(early.sum() / data.units)]
        for weights in (early, count - early):
            mean = np.average(y, weights=weights)
            spread = max(math.sqrt(np.average((y - mean) ** 2, weights=weights)), 0.05)
            point += [mean + 0.45 * spread, math.log(1.28 / spread)]
        starts.append(np.array(point))
        if data.suspended.any():
            starts.append(np.array([*point[:3], max(point[3], 0.0), 0.3]))
    return [*starts, np.array([0, 0, 1, 0, -0.5]), np.array([-1, -0.5, -0.7, 0, 0.7])]
