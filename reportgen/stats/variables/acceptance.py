"""The chance that normal readings pass a rule. Distances are in true standard deviations, from the true mean."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import special
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from reportgen.stats.variables.roots import reaching

Floats = NDArray[np.float64]
Limits = Literal["one", "both", "each"]
"""One limit; two, whose estimated tails are added; or two, each held to k by itself, as Cpk does."""

FARTHEST = 7.9
"""A share any nearer to 1 than this normal quantile cannot be told from 1 in a float."""
_WIDEST = 37.0
_REACH = 8.5
_NEGLIGIBLE = 1e-17


def quality_index(to_lower: float | None, to_upper: float | None) -> float:
    """From the mean's distance inside each limit, in standard deviations: the z of the share estimated inside both."""
    distances = [each for each in (to_lower, to_upper) if each is not None]
    if len(distances) == 1 or not -30 < min(distances) < 1e4:
        return min(distances)
    near, far = sorted(distances)
    if near < 0:
        return float(ndtri(max(ndtr(near) - ndtr(-far), 1e-300)))
    return min(near, -float(ndtri_exp(min(-1e-300, np.logaddexp(log_ndtr(-near), log_ndtr(-far))))))


@dataclass(frozen=True)
class VariablesRule:
    """Accept if the quality index of `trials` readings is at least `k`.

    With σ `known` the index is the distance to the nearer limit, and two limits are `width` σ apart.
    """

    trials: int
    k: float
    limits: Limits = "one"
    known: bool = False
    width: float = math.inf

    def __post_init__(self) -> None:
        if self.trials < (1 if self.known else 2):
            raise ValueError("it takes two readings to estimate a standard deviation")
        if math.isnan(self.k) or not self.width > 0 or (self.limits == "each" and not self.known and self.k <= 0):
            raise ValueError("k must be a number, and above 0 for a Cpk; the limits must lie apart")

    def index(self, to_lower: float | None, to_upper: float | None) -> float:
        """What is held against k."""
        if self.limits == "both" and not self.known:
            return quality_index(to_lower, to_upper)
        return min(each for each in (to_lower, to_upper) if each is not None)

    @property
    def best_z(self) -> float:
        """The z of the highest conforming share there can be, which a known σ limits."""
        return min(FARTHEST, quality_index(self.width / 2, self.width / 2)) if self.known else FARTHEST

    def accepts_at_most(self, share: float) -> float:
        """The chance of accepting this conforming share, however the rest splits between the limits: for β."""
        return self.chance(float(ndtri(share)), 1)

    def accepts_at_least(self, share: float) -> float:
        """The same at its lowest: for α."""
        return self.chance(float(ndtri(share)), -1)

    def share_accepted(self, chance: float, worst: int = 1) -> float:
        """The conforming share that is accepted with this chance: at most, or with `worst` −1 at least."""
        guess = self.k + float(ndtri(chance)) * math.sqrt((1 + (0 if self.known else self.k**2 / 2)) / self.trials)
        return float(ndtr(reaching(lambda z: self.chance(z, worst), chance, guess, -FARTHEST, self.best_z)))

    def margin(self, chance: float) -> float | None:
        """How many true standard deviations the mean needs inside each limit to pass so often; None if it cannot."""
        z = reaching(lambda z: self.chance(z, -1), chance, self.k, -FARTHEST, _WIDEST)
        if z == _WIDEST or self.limits == "one":
            return None if z == _WIDEST else z
        return nearer_limit(z, self.width) if self.known else -float(ndtri_exp(log_ndtr(-z) - math.log(2)))

    def chance(self, z: float, worst: int) -> float:
        """For the conforming share Φ(z), at the split that makes it highest (`worst` 1) or lowest (−1)."""
        z = min(max(z, -FARTHEST), _WIDEST)
        if self.known:
            near = nearer_limit(z, self.width)
            root, far = math.sqrt(self.trials), self.width - near
            return max(0.0, float(ndtr(root * (near - self.k)) - ndtr(root * (self.k - far))))
        alone = _one_limit(self.trials, self.k, z)
        if self.limits == "one":
            return alone
        # The far limit, from as near as the near one to where it no longer matters; then closer about the worst.
        centred = -float(ndtri_exp(log_ndtr(-z) - math.log(2)))
        far_limits = centred + np.linspace(0, 1, 17) ** 2 * (3 + 4 * centred / math.sqrt(self.trials))
        for _ in range(3):
            chances = worst * self.at_split(z, far_limits)
            at = int(chances.argmax())
            far_limits = np.linspace(far_limits[max(at - 1, 0)], far_limits[min(at + 1, len(chances) - 1)], 9)
        return min(1.0, max(0.0, worst * max(float(chances[at]), worst * alone)))

    def at_split(self, z: float, far_limits: Floats) -> Floats:
        """With σ unknown, for each distance to the far limit; the near one takes the rest of the nonconforming share.

        A sample is accepted if its mean is at least q·s inside both limits. Where it is just so, it is t·s inside the
        other. Both s and q follow from t in closed form, so the integral over s is taken over t.
        """
        n, k, far = self.trials, self.k, far_limits[:, None]
        near = _other_distance(z, far)
        width, (least, most) = near + far, _bulk(n)
        centred = k if self.limits == "each" else -float(ndtri_exp(log_ndtr(-k) - math.log(2)))
        if centred < 1e-9:
            return np.ones(len(far_limits))
        # u = width/(t + centred) is close to s, so equal steps in it follow the density.
        end = np.minimum(most, width / (2 * centred))
        end = np.minimum(end, (near + _REACH / math.sqrt(n)) / k) if k > 0 else end
        start = width / (width / least + centred - k)
        span, (nodes, weights) = np.maximum(end - start, 0), _quadrature()
        u = start + span * nodes
        t = np.maximum(width / u - centred, centred)
        q = np.full_like(t, k) if self.limits == "each" else _other_distance(k, t)
        turning = 1 if self.limits == "each" else -np.expm1(np.minimum((q - t) * (q + t) / 2, 0))
        s = width / (t + q)
        inside = ndtr(math.sqrt(n) * (near - q * s)) - ndtr(math.sqrt(n) * (q * s - far))
        return np.asarray((span * weights * _density(n, s) * (s / u) ** 2 * turning * inside).sum(axis=1))


@lru_cache(maxsize=256)
def nearer_limit(z: float, width: float) -> float:
    """The distance from the mean to the nearer of two limits so far apart, at a conforming share of Φ(z)."""
    low, high = z, min(width / 2, abs(z) + 9)
    if width == math.inf or high <= low:
        return min(z, width / 2)
    for _ in range(56):
        middle = (low + high) / 2
        low, high = (middle, high) if quality_index(middle, width - middle) < z else (low, middle)
    return high


def _other_distance(z: float, distance: Floats) -> Floats:
    """The distance to one limit, such that with this distance to the other the conforming share is Φ(z)."""
    if z < 0:
        return np.asarray(ndtri(ndtr(z) + ndtr(-distance)))
    outside = log_ndtr(-z)
    return np.asarray(-ndtri_exp(outside + np.log1p(-np.minimum(0.5, np.exp(log_ndtr(-distance) - outside)))))


def _one_limit(n: int, k: float, z: float) -> float:
    """The noncentral t probability, by direct integration, since SciPy's gives NaN far in its tails."""
    if k <= 0:
        return float(ndtr(math.sqrt(n) * z)) if k == 0 else 1 - _one_limit(n, -k, -z)
    (least, most), (nodes, weights), reach = _bulk(n), _quadrature(), _REACH / math.sqrt(n)
    start, end = (min(max(each / k, least), most) for each in (z - reach, z + reach))
    s = start + (end - start) * nodes
    between = (end - start) * float(weights @ (_density(n, s) * ndtr(math.sqrt(n) * (z - k * s))))
    return min(1.0, float(special.chdtr(n - 1, (n - 1) * start**2)) + between)


@cache
def _quadrature() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(72)
    return (nodes + 1) / 2, weights / 2


@lru_cache(maxsize=256)
def _bulk(n: int) -> tuple[float, float]:
    """The range that holds the standard deviation of n readings all but always."""
    half = (n - 1) / 2
    ends = special.gammaincinv(half, _NEGLIGIBLE), special.gammainccinv(half, _NEGLIGIBLE)
    return math.sqrt(ends[0] / half), math.sqrt(ends[1] / half)


def _density(n: int, s: Floats) -> Floats:
    half = (n - 1) / 2
    return np.asarray(2 * np.exp(half * math.log(half) - math.lgamma(half) + (n - 2) * np.log(s) - half * s**2))
