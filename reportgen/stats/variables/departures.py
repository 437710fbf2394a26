"""The true risks of a rule when the readings are not normal, by seeded simulation."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.random import RandomState
from scipy import special
from scipy.special import ndtr

from reportgen.stats.variables.acceptance import Floats, VariablesRule
from reportgen.stats.variables.roots import reaching

_MOST_RUNS, _FEWEST_RUNS, _DRAWS = 20_000, 500, 1_200_000
_STRAY = 0.02


@dataclass(frozen=True)
class Shape:
    """A distribution with its standard deviation. The limit, or the first of two, lies above."""

    draw: Callable[[RandomState, tuple[int, int]], Floats]
    below: Callable[[float], float]
    sd: float

    def quantile(self, share: float) -> float:
        return reaching(self.below, share, 0, -1e6, 1e6)


def _gamma(skew: float) -> Shape:
    shape, side = 4 / skew**2, math.copysign(1, skew)
    tail = special.gammainc if skew > 0 else special.gammaincc
    return Shape(
        lambda random, size: side * (random.standard_gamma(shape, size) - shape),
        lambda x: float(tail(shape, max(0, shape + side * x))),
        math.sqrt(shape),
    )


def _strays(shift: float, scale: float) -> Shape:
    def draw(random: RandomState, size: tuple[int, int]) -> Floats:
        usual = random.standard_normal(size)
        return np.where(random.random_sample(size) < _STRAY, shift + scale * usual, usual)

    variance = 1 + _STRAY * (scale**2 - 1) + _STRAY * (1 - _STRAY) * shift**2
    return Shape(draw, lambda x: float((1 - _STRAY) * ndtr(x) + _STRAY * ndtr((x - shift) / scale)), variance**0.5)


SHAPES: Mapping[str, Shape] = {
    "t5": Shape(lambda random, size: random.standard_t(5, size), lambda x: float(special.stdtr(5, x)), (5 / 3) ** 0.5),
    "skew_half": _gamma(0.5),
    "skew_one": _gamma(1),
    "skew_away": _gamma(-0.5),
    "wide_strays": _strays(0, 3),
    "shifted_strays": _strays(4, 1),
}


def simulated_runs(trials: int) -> int:
    return min(_MOST_RUNS, max(_FEWEST_RUNS, _DRAWS // trials // 100 * 100))


def acceptance_by_shape(rule: VariablesRule, shape: str, share: float) -> tuple[float, float]:
    """The least and the most chance of acceptance, with the limits at the shape's true quantiles.

    With two limits, over several splits between them. A known σ is taken to be the shape's true one.
    """
    own, (means, sds) = SHAPES[shape], _samples(shape, rule.trials)
    spread, chances = own.sd if rule.known else sds, []
    for lower, upper in _limits(rule, own, share):
        to_lower, to_upper = (means - lower) / spread, (upper - means) / spread
        if rule.limits == "both" and not rule.known:
            passes = ndtr(-to_lower) + ndtr(-to_upper) <= ndtr(-rule.k)
        else:
            passes = True
        chances.append(float(np.mean(passes & (np.minimum(to_lower, to_upper) >= rule.k))))
    return min(chances), max(chances)


def _limits(rule: VariablesRule, shape: Shape, share: float) -> Sequence[tuple[float, float]]:
    if rule.limits == "one":
        return [(-math.inf, shape.quantile(share))]
    if not rule.known:
        splits = [(1 - share) * below for below in (0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98)]
        ends = [(-math.inf, shape.quantile(share)), (shape.quantile(1 - share), math.inf)]
        return [*ends, *((shape.quantile(below), shape.quantile(below + share)) for below in splits)]
    width = rule.width * shape.sd

    def inside(lower: float) -> float:
        return shape.below(lower + width) - shape.below(lower)

    # The limits are a set width apart, so the product can only be off centre one way or the other.
    best = max(np.linspace(-width, 0, 101).tolist(), key=inside)
    lowers = reaching(inside, share, best, -1e6, best), -reaching(lambda x: inside(-x), share, -best, -1e6, -best)
    return [(lower, lower + width) for lower in lowers]


@lru_cache(maxsize=24)
def _samples(shape: str, trials: int) -> tuple[Floats, Floats]:
    """RandomState's streams are frozen, so a document can be checked under any release of NumPy."""
    readings = SHAPES[shape].draw(RandomState(trials), (simulated_runs(trials), trials))
    return readings.mean(axis=1), readings.std(axis=1, ddof=int(trials > 1))
