"""Lognormal down times in an availability test: what they do to its ratio, and whether a log's fit the assumption."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import chdtrc, gammaln, ndtr

from reportgen.stats.timed.boundary import Floats

LOWEST_SIGMA, HIGHEST_SIGMA = 0.1, 3.0
FEWEST_FOR_SCATTER = 4
_NARROW_FROM = 100
_MOST_SIMULATED, _DRAWS, _SEED = 1000, 2_000_000, 92


def lognormal_ratio_cdf(cycles: int, limit: float, sigma: float) -> float:
    """P(total down ≤ limit × total up), for exponential up times and lognormal down times that both have mean 1.

    The total up time is the time of event number `cycles` in a Poisson process. So the inequality holds when fewer
    events than that fall within the down times ÷ limit: a sum of independent counts, which is convolved.
    """
    total, power, size = np.ones(1), _poisson_lognormal(cycles, 1 / limit, sigma), 1 << int(2 * cycles).bit_length()

    def convolved(one: Floats, other: Floats) -> Floats:
        return np.fft.irfft(np.fft.rfft(one, size) * np.fft.rfft(other, size), size)[:cycles]

    for bit in reversed(f"{cycles:b}"):
        total = convolved(total, power) if bit == "1" else total
        power = convolved(power, power)
    return float(np.clip(total.sum(), 0, 1))


def _poisson_lognormal(size: int, mean: float, sigma: float) -> Floats:
    """The chances of the counts from 0, where the Poisson mean is lognormal. By the trapezoid rule in its logarithm."""
    centre = math.log(mean) - sigma**2 / 2

    def integral(counts: Floats, logs: Floats) -> Floats:
        poisson = counts * logs - np.exp(logs) - gammaln(counts + 1)
        density = np.exp(poisson - ((logs - centre) / sigma) ** 2 / 2) / (sigma * math.sqrt(2 * math.pi))
        return np.asarray(density.sum(axis=1) * (logs[:, 1] - logs[:, 0]))

    low, high = np.split(np.arange(size, dtype=float)[:, None], [_NARROW_FROM])
    # For a high count the Poisson factor is the narrower of the two, so the grid follows it.
    around_median = centre + np.arange(-9 * sigma, 9 * sigma, 0.05)[None, :]
    around_count = np.log(high) + np.linspace(-9, 9, 41) / np.sqrt(high)
    return np.concatenate([integral(low, around_median), integral(high, around_count)])


@lru_cache(maxsize=256)
def lognormal_ratio_quantile(cycles: int, probability: float, sigma: float) -> float:
    from scipy.optimize import brentq

    found = brentq(lambda x: lognormal_ratio_cdf(cycles, math.exp(x), sigma) - probability, -45, 45, xtol=1e-11)
    return math.exp(found)


@dataclass(frozen=True)
class Scatter:
    """A one-sided test that down times scatter no more than is assumed."""

    method: str
    p_value: float
    sigma: float
    """The standard deviation of their logarithms."""


def repair_scatter(times: Sequence[float], sigma: float | None = None) -> Scatter | None:
    """Against exponential times, or lognormal ones of `sigma`. None where too few are above 0 to say."""
    values = np.array([time for time in times if time > 0], dtype=float)
    if values.size < FEWEST_FOR_SCATTER:
        return None
    seen, freedom = float(np.log(values).std(ddof=1)), values.size - 1
    if sigma is not None:
        return Scatter("chi_square_of_logs", float(chdtrc(freedom, freedom * (seen / sigma) ** 2)), seen)
    statistic = float(_greenwood(values))
    if values.size > _MOST_SIMULATED:
        return Scatter("greenwood", float(ndtr((2 - values.size * statistic) * math.sqrt(values.size) / 2)), seen)
    simulated = _exponential_greenwoods(values.size)
    return Scatter("greenwood", (1 + int((simulated >= statistic).sum())) / (1 + simulated.size), seen)


def _greenwood(times: Floats) -> Floats:
    """The sum of the squared shares of the total: high where a few times make up most of it."""
    return np.asarray((times**2).sum(axis=-1) / times.sum(axis=-1) ** 2)


@lru_cache(maxsize=4)
def _exponential_greenwoods(size: int) -> Floats:
    runs = min(20_000, _DRAWS // size)
    return _greenwood(-np.log1p(-np.random.default_rng(_SEED).random((runs, size))))
