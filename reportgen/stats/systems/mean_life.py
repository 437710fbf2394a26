"""The mean of any life: the area under its reliability."""

import math

import numpy as np
from numpy.polynomial.legendre import Legendre

from reportgen.stats.life.distributions import Life
from reportgen.stats.life.families import Floats

_DECADES: Floats = np.arange(-40, 61, dtype=np.float64) * math.log(10)
_TOLERANCE = 1e-9
_MAX_PANELS = 200
# Lobatto's rule takes in the ends of a panel, so a sudden drop cannot hide next to one.
_NODES = np.array([-1, *Legendre.basis(6).deriv().roots().real, 1])
_WEIGHTS = 1 / (42 * Legendre.basis(6)(_NODES) ** 2)


def mean_life(life: Life) -> float:
    """Adaptive quadrature in the logarithm of time. Infinite if the reliability does not die away."""

    def areas(starts: Floats, width: float) -> Floats:
        times = np.exp(starts[:, None] + width * (_NODES + 1) / 2)
        return np.asarray(life.reliability(times) * times @ _WEIGHTS * width)

    times = np.exp(_DECADES)
    reliabilities = life.reliability(times)
    heights = reliabilities * times
    if not heights.any():
        return 0.0
    matter = np.flatnonzero(heights > _TOLERANCE / 100 * heights.max())
    if matter[-1] == len(times) - 1:
        return math.inf
    # Until the reliability has begun to fall, the area is a rectangle.
    level = np.flatnonzero((reliabilities[0] - reliabilities) * times <= _TOLERANCE * heights.max())
    first = min(level[-1], matter[-1])
    starts, width = _DECADES[first : matter[-1] + 1], math.log(10)
    total, whole, spent = float(heights[first]), areas(starts, width), 0
    while len(starts) and spent < _MAX_PANELS:
        width, spent = width / 2, spent + len(starts)
        starts = np.concatenate([starts, starts + width])
        halves = areas(starts, width)
        rough = np.tile(abs(halves.reshape(2, -1).sum(axis=0) - whole) > _TOLERANCE * (total + halves.sum()), 2)
        total += float(halves[~rough].sum())
        starts, whole = starts[rough], halves[rough]
    return total + float(whole.sum())
