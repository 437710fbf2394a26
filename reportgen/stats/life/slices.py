"""The likelihood of units that came under observation late, taken one value of b at a time.

Late entry leaves the log-likelihood concave in a, but not in (a, b): as b falls to 0 it can level off along a curved
ridge. So its maximum, its regions and its integrals are all found by following that ridge.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from reportgen.stats.life.families import Floats
from reportgen.stats.life.fitted import NoFitError
from reportgen.stats.life.likelihood import Likelihood, maximise

_FLATTEST = 1e-3
"""The ridge is followed down to this share of the estimate of b."""
_NEGLIGIBLE = 16.0


@dataclass(frozen=True)
class Ridge:
    """For each of some rising values of b: the best a, the log-likelihood there, and the standard error of a."""

    likelihood: Likelihood
    a: Floats
    b: Floats
    value: Floats
    width: Floats

    @classmethod
    def of(cls, likelihood: Likelihood, b: Floats, start: Floats | None = None) -> Self:
        with np.errstate(all="ignore"):
            a, _, _ = maximise(likelihood, _first_guess(likelihood, b) if start is None else start, b, fixed_b=True)
            top = likelihood.expansion(a, b)
        value = np.where(np.isfinite(top.value), top.value, -np.inf)
        return cls(likelihood, a, b, value, 1 / np.sqrt(np.fmax(-top.aa, 1e-12)))

    @classmethod
    def around(cls, likelihood: Likelihood, b: float, error: float) -> Self:
        """From far below b to far above it, most closely near b, whose standard error is `error`."""
        step = min(error / b, 0.5)
        low, high = np.arcsinh(np.array([math.log(_FLATTEST), min(12 * step, 3.5)]) / step)
        return cls.of(likelihood, b * np.exp(step * np.sinh(np.linspace(low, high, 61))))

    def at(self, b: Floats) -> Self:
        return self.of(self.likelihood, b, np.interp(b, self.b, self.a))


def _first_guess(likelihood: Likelihood, b: Floats) -> Floats:
    """Where the failures equal those expected, as the Weibull has it if every failure came at the end of its row."""
    parts = likelihood.exact, likelihood.left, likelihood.interval, likelihood.right
    y, count = np.concatenate([rows.y for rows in parts]), np.concatenate([rows.count for rows in parts])
    failures = sum(rows.count.sum() for rows in parts[:3])
    exposure = np.maximum(np.exp(np.outer(b, y - y.max())) @ count, 1e-300)
    return np.asarray(b * y.max() - likelihood.family.at_cumulative_hazard(np.minimum(failures / exposure, 1e6)))


def peak(likelihood: Likelihood, b: float) -> tuple[float, float]:
    """Near enough to the maximum for Newton's method. `b` is a guess that may be out by a factor of hundreds."""
    ridge = Ridge.of(likelihood, b * np.exp(np.linspace(-5, 7, 25)))
    if ridge.value[0] > ridge.value.max() - 1e-6:
        reason = "the failure rate falls too steeply with age to be traced back to new units, which were not watched"
        raise NoFitError("no_early_life", reason)
    for _ in range(2):
        best = int(np.clip(ridge.value.argmax(), 1, len(ridge.b) - 2))
        ridge = ridge.at(np.geomspace(ridge.b[best - 1], ridge.b[best + 1], 17))
    best = int(ridge.value.argmax())
    return float(ridge.a[best]), float(ridge.b[best])


def sliced_edge(ridge: Ridge, top: float, b: float, depth: float) -> tuple[Floats, Floats]:
    """Points (a, b) at which the log-likelihood is `depth` below `top`, its maximum, which it has at `b`."""
    level = top - depth

    def end(outward: Floats, values: Floats) -> float:
        inner = b
        for _ in range(2):
            if values.min() >= level:
                return float(outward[-1])
            first = int(np.argmax(values < level))
            inner = outward[first - 1] if first else inner
            outward = np.geomspace(inner, outward[first], 33)
            values = ridge.at(outward).value
        return float(np.interp(-level, np.maximum.accumulate(-values), outward))

    below = ridge.b < b
    low, high = np.log([end(ridge.b[below][::-1], ridge.value[below][::-1]), end(ridge.b[~below], ridge.value[~below])])
    inside = ridge.at(np.exp((low + high) / 2 - (high - low) / 2 * np.cos(np.linspace(0, math.pi, 97))))
    drop = np.tile(np.maximum(inside.value - level, 1e-9), 2)
    middle, slopes = np.tile(inside.a, 2), np.tile(inside.b, 2)
    reach = np.append(-inside.width, inside.width) * np.sqrt(2 * drop)
    for _ in range(40):
        here = ridge.likelihood.expansion(middle + reach, slopes)
        fallen = np.maximum(np.tile(inside.value, 2) - here.value, 1e-300)
        if np.abs(fallen - drop).max() < 1e-6:
            break
        # Newton's step on the logarithms of both the fall and the reach, which is exact for a parabola.
        power = np.maximum(-here.a * reach / fallen, 1.0)
        reach = reach * np.exp(np.clip(np.log(drop / fallen) / power, -1, 1))
    return middle + reach, slopes


@dataclass(frozen=True)
class Posterior:
    """The likelihood with the conditional method's weight, as a distribution of a for each b."""

    a: Floats
    b: Floats
    above: Floats
    """The share of the whole that is in this slice, at this a or a higher one."""

    @classmethod
    def of(cls, ridge: Ridge, blur: float) -> Self:
        """The weight db / b² would swamp a likelihood that levels off towards b = 0, so it is db / (b + blur)²."""
        weighted = ridge.value + np.log(ridge.width * ridge.b / (ridge.b + blur) ** 2)
        kept = np.flatnonzero(weighted > weighted.max() - _NEGLIGIBLE)
        places = np.linspace(max(kept[0] - 1, 0), min(kept[-1] + 1, len(ridge.b) - 1), 121)
        ridge = ridge.at(np.exp(np.interp(places, np.arange(len(ridge.b)), np.log(ridge.b))))
        nodes = np.linspace(3, -3, 61)
        a = ridge.a[:, None] + ridge.width[:, None] * np.sinh(nodes)
        values = ridge.likelihood.value(a, np.broadcast_to(ridge.b[:, None], a.shape))
        weights = ridge.width * np.gradient(ridge.b) / (ridge.b + blur) ** 2
        density = special.softmax(values + np.log(np.outer(weights, np.cosh(nodes))))
        return cls(a, ridge.b, np.cumsum(density, axis=1) - density / 2)

    def curve(self, y: float) -> tuple[Floats, Floats]:
        """Rising confidences, and the upper bound on z = b·y − a at each."""
        each = self.b[:, None] * y - self.a
        z = np.sort(each, axis=None)[::6]
        return np.sum([np.interp(z, *line) for line in zip(each, self.above, strict=True)], axis=0), z
