"""Dixon and Mood's pencil analysis of an up-and-down test, for comparison with other tools."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reportgen.stats.sensitivity.curves import Flags, Floats, LevelScale, check_share, from_axis, one_run, tabulated

_LEAST_VARIANCE = 0.3
_RUNGS = np.arange(-16.0, 17.0)[:, None]


@dataclass(frozen=True)
class DixonMood:
    """`mean` and `sd` are of the level, or of its logarithm. `count` is the number of shots with the rarer outcome.

    `g` and `h` are the factors of their standard errors, sd·g/√count and sd·h/√count.
    """

    mean: float
    sd: float
    count: int
    g: float
    h: float
    scale: LevelScale = "linear"

    def bound(self, p: float, confidence: float) -> float:
        """The textbook one-sided bound on the p level: the upper if p ≥ ½, else the lower."""
        check_share("p", p)
        check_share("confidence", confidence)
        spread = self.sd * reach(self.count, self.g, self.h, p, confidence)
        return float(from_axis(self.mean + (spread if p >= 0.5 else -spread), self.scale))


def reach(count: ArrayLike, g: ArrayLike, h: ArrayLike, p: float, confidence: float) -> Floats:
    """How far the bound is from the mean, in standard deviations."""
    z, counts = abs(special.ndtri(p)), np.asarray(count)
    t = special.stdtrit(np.maximum(np.arange(counts.max(initial=0) + 1) - 1, 1), confidence)[counts]
    return np.asarray(z + t * np.hypot(g, z * np.asarray(h)) / np.sqrt(counts))


def error_factors(step: Floats, offset: Floats) -> tuple[Floats, Floats]:
    """G and H over the walk's stationary law. The step, and one rung's offset from the mean, are in units of σ."""
    u, curve = offset + step * _RUNGS, tabulated("probit")
    # In the long run, as many shots step up from a rung as step down from the one above it.
    logs = np.cumsum(curve.terms(-u[:-1])[0] - curve.terms(u[1:])[0], 0)
    law = np.exp(logs - logs.max(0))
    weights = law / law.sum(0) * curve.weight(u[1:])
    return (2 * weights.sum(0)) ** -0.5, (2 * (weights * u[1:] ** 2).sum(0)) ** -0.5


def analyse(x: Floats, fired: Flags, step: float) -> tuple[Flags, Floats, Floats, ArrayLike, Floats, Floats]:
    """Which runs the method applies to, and for those: mean, sd, count, G and H."""
    by_fires = 2 * fired.sum(0) <= len(x)
    rarer = fired == by_fires
    count = rarer.sum(0)
    centre = (x * rarer).sum(0) / np.maximum(count, 1)
    variance = (((x - centre) / step) ** 2 * rarer).sum(0) / np.maximum(count, 1)
    applies = variance > _LEAST_VARIANCE + 1e-9
    mean = (centre + np.where(by_fires, -step, step) / 2)[applies]
    sd = 1.62 * step * (variance[applies] + 0.029)
    offset = (x[-1, applies] - mean + step / 2) % step - step / 2
    return applies, mean, sd, count[applies], *error_factors(step / sd, offset / sd)


def dixon_mood(levels: ArrayLike, fired: ArrayLike, step: float, scale: LevelScale = "linear") -> DixonMood:
    """The mean and standard deviation from the levels of the rarer outcome, or of the fires on a tie.

    Raises ValueError where those levels' variance is 0.3 steps² or less, for which the method has no formula.
    """
    x, outcomes = one_run(levels, fired, scale)
    if not 0 < step < np.inf or not len(x):
        raise ValueError("the analysis needs shots, and a step above 0")
    applies, *found = analyse(x, outcomes, step)
    if not applies[0]:
        raise ValueError("the levels of the rarer outcome vary too little for Dixon and Mood's formula")
    mean, sd, count, g, h = (np.asarray(each).item() for each in found)
    return DixonMood(mean, sd, count, g, h, scale)
