"""Limits on a mean duration and on an availability, that hold for exponential times and for lognormal ones.

A short log of lognormal times seldom holds the rare long ones that make up much of their mean, so limits for
exponential times are too narrow for it. Each limit is worked out under both, and the wider stands.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq
from scipy.special import chdtri, expit, fdtri, gammaincinv, ndtr, softmax

from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.boundary import Floats, tail_of

_SIGMA_SCORES, _COUNT_SCORES = np.linspace(-5, 5, 101), np.linspace(-5, 5, 21)
_WEIGHTS = softmax(-(_SIGMA_SCORES**2 + _COUNT_SCORES[:, None] ** 2) / 2)
_LARGEST_LOG = 500.0


def log_deviation(times: Floats) -> float | None:
    """The σ of a lognormal distribution for the times above zero; None unless two of them differ."""
    logs = np.log(times[times > 0])
    return float(logs.std(ddof=1)) if len(logs) > 1 and np.ptp(logs) > 1e-9 else None


def _log_of_total(times: Floats, level: float, *, random_count: bool) -> float:
    """A limit on the logarithm of the expected total of lognormal times, from the pivots of μ, σ and their count.

    An upper limit allows for the record having ended just before one more.
    """
    logs = np.log(times[times > 0])
    count = len(logs)
    sigmas = logs.std(ddof=1) * np.sqrt((count - 1) / chdtri(count - 1, ndtr(_SIGMA_SCORES)))
    counts = gammaincinv(count + (level >= 0.5), ndtr(_COUNT_SCORES[:, None])) / count if random_count else 1.0
    middles, errors = sigmas**2 / 2 + np.log(counts), sigmas / math.sqrt(count)

    def excess(scaled: float) -> float:
        """On this scale few steps cover the enormous range that two or three times leave."""
        return float((_WEIGHTS * ndtr((math.sinh(scaled) - middles) / errors)).sum()) - level

    reach = math.asinh(_LARGEST_LOG)
    if excess(-reach) >= 0 or excess(reach) <= 0:
        return math.copysign(math.inf, level - 0.5)
    return float(logs.mean() + math.log(count) + math.sinh(brentq(excess, -reach, reach, xtol=1e-11)))


def _shape(times: Floats) -> float:
    """The gamma shape of their sum: their number if they are exponential, and less if they scatter more."""
    scatter = float((times / times.mean()).var(ddof=1)) if len(times) > 1 else 1.0
    return len(times) / max(1.0, scatter)


def mean_duration(times: Floats, confidence: float, *, lognormal: bool) -> Estimate:
    if not times.any():
        return Estimate(0.0 if len(times) else None, None, None, None, confidence)
    mean, shape, tail = float(times.mean()), _shape(times), tail_of(confidence)

    def limits(level: float) -> list[float]:
        found = [mean * shape / float(gammaincinv(shape, 1 - level))]
        if lognormal and log_deviation(times):
            found.append(math.exp(_log_of_total(times, level, random_count=False)) / len(times))
        return found

    upper = max(limits(1 - tail))
    return Estimate(
        mean, min(limits(tail)), upper if upper < math.inf else None, min(limits(1 - confidence)), confidence
    )


def availability(
    up: float, stops: Floats, confidence: float, skewed: Sequence[Floats], ceiling: Estimate | None = None
) -> Estimate:
    """`skewed` are sorts of these stops that may each be lognormal, with the rest taken as they were seen.

    `ceiling` is an availability that counts less of the downtime, so these lower limits cannot be above its own.
    """
    if not stops.any():
        return Estimate(1.0, None, 1.0, None, confidence)
    down, count, shape, tail = math.fsum(stops), len(stops), _shape(stops), tail_of(confidence)
    # The record could have ended just before one more stop. The F limit allows for an average one, and Fay and
    # Feuer's gamma limit for one as long as the longest, which is the wider where a few long stops make the total.
    shares = np.append(stops, stops.max()) / down
    scale = float(shares @ shares / shares.sum())

    def if_lognormal(level: float) -> list[float]:
        found = []
        for times in filter(log_deviation, skewed):
            rest, total = down - math.fsum(times), _log_of_total(times, level, random_count=True)
            found.append(float(expit(math.log(up) - (np.logaddexp(total, math.log(rest)) if rest > 0 else total))))
        return found

    def lower(level: float, most: float | None) -> float | None:
        by_f = (count + 1) / count * float(fdtri(2 * count + 2, 2 * shape, level))
        by_gamma = scale * float(gammaincinv(shares.sum() / scale, level))
        return None if most is None else min(most, up / (up + down * max(by_f, by_gamma)), *if_lognormal(level))

    most, most_one_sided = (ceiling.lower, ceiling.lower_one_sided) if ceiling else (1.0, 1.0)
    upper = max([up / (up + down * float(fdtri(2 * count, 2 * shape, tail))), *if_lognormal(tail)])
    return Estimate(up / (up + down), lower(1 - tail, most), upper, lower(confidence, most_one_sided), confidence)
