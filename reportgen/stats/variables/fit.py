"""What readings can say against their being normal, and how finely they were recorded."""

import math
from decimal import Decimal

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import fdtrc, ndtr, ndtri

from reportgen.stats.variables.acceptance import Floats

# Royston's polynomials (algorithm AS R94), lowest power first. Importing scipy.stats would double the time of `status`.
_ENDS = (
    (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
    (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
)
_FEW = (0.5440, -0.39978, 0.025054, -6.714e-4), (1.3822, -0.77857, 0.062767, -0.0020322)
_MANY = (-1.5861, -0.31082, -0.083751, 0.0038915), (-0.4803, -0.082676, 0.0030302, 0.0)
_TIES_TELL = 8


def normal_scores(trials: int) -> Floats:
    """Where so many ordered normal readings are expected to lie (Blom's positions)."""
    return np.asarray(ndtri((np.arange(1, trials + 1) - 0.375) / (trials + 0.25)))


def shapiro_wilk(readings: ArrayLike) -> float | None:
    """The p-value of the Shapiro–Wilk test; None for fewer than 3 readings, or if all are alike."""
    ordered = np.sort(np.asarray(readings, dtype=float))
    n = len(ordered)
    if n < 3 or ordered[0] == ordered[-1]:
        return None
    scores, ends = normal_scores(n), 0 if n == 3 else 1 if n < 6 else 2
    weights = scores / math.sqrt(scores @ scores)
    for place in range(ends):
        weights[-1 - place] += polyval(n**-0.5, _ENDS[place])
        weights[place] = -weights[-1 - place]
    middle = weights[ends : n - ends]
    middle *= math.sqrt((1 - 2 * (weights[:ends] @ weights[:ends])) / (middle @ middle))
    centred = (ordered - ordered.mean()) / (ordered[-1] - ordered[0])
    w = min(1 - 1e-15, float(weights @ centred) ** 2 / float(centred @ centred))
    if n == 3:
        return max(0.0, 6 / math.pi * (math.asin(math.sqrt(w)) - math.pi / 3))
    y, at, (centre, spread) = math.log(1 - w), math.log(n), _MANY
    if n < 12:
        y, at, (centre, spread) = -math.log(max(1e-300, 0.459 * n - 2.273 - y)), n, _FEW
    return float(ndtr((polyval(at, centre) - y) / math.exp(polyval(at, spread))))


def batches_alike(readings: Floats, batches: ArrayLike) -> float | None:
    """The p-value of a one-way analysis of variance; None where there is nothing to compare."""
    _, which, sizes = np.unique(np.asarray(batches), return_inverse=True, return_counts=True)
    means, between, within = np.bincount(which, readings) / sizes, len(sizes) - 1, len(readings) - len(sizes)
    if between < 1 or within < 1 or readings.min() == readings.max():
        return None
    explained, left = float(sizes @ (means - readings.mean()) ** 2), float(((readings - means[which]) ** 2).sum())
    return float(fdtrc(between, within, explained / between / (left / within))) if left else 0.0


def reading_step(readings: ArrayLike) -> float:
    """The last decimal place in use; or, where most readings are repeats, the least gap between two that differ."""
    values = np.asarray(readings, dtype=float)
    distinct = np.unique(values)
    places = [int(Decimal(f"{each:.13g}").normalize().as_tuple().exponent) for each in distinct.tolist() if each]
    step = 10.0 ** min(places, default=0)
    if len(values) >= _TIES_TELL and 1 < len(distinct) <= len(values) / 2:
        return max(step, float(f"{np.diff(distinct).min():.6g}"))
    return step
