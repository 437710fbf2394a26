"""The mixed-exponential surrogate for a Weibull life, whose renewal function has a closed form."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import softmax

from reportgen.stats.timed.boundary import Floats
from reportgen.stats.timed.renewal import WeibullLife

_CELLS = 600
_WEIGHT_SLACK = 1e-3


@dataclass(frozen=True)
class MixedExponential:
    """The density Σ ωᵢ·λᵢ·exp(−λᵢt), with `weights` ω and `rates` λ."""

    weights: tuple[float, ...]
    rates: tuple[float, ...]

    def __post_init__(self) -> None:
        if not self.weights or len(self.weights) != len(self.rates):
            raise ValueError("each term needs a weight and a rate")
        if not all(0 < value < math.inf for value in self.weights + self.rates):
            raise ValueError("weights and rates must be above 0")
        if abs(sum(self.weights) - 1) > _WEIGHT_SLACK:
            raise ValueError(f"the weights must add up to 1, not {sum(self.weights):.6g}")
        if len(set(self.rates)) < len(self.rates):
            raise ValueError("the rates must differ from one another")

    @cached_property
    def poles(self) -> tuple[float, ...]:
        """Of the renewal density's Laplace transform f/(1 − f): 0, then the others in falling order."""
        # They are the eigenvalues of the chain that restarts at each failure, here in its symmetric form.
        rates = np.array(self.rates)
        flow = np.sqrt(self._weights * rates)
        return (0.0, *np.linalg.eigvalsh(np.outer(flow, flow) - np.diag(rates))[-2::-1].tolist())

    @cached_property
    def residues(self) -> tuple[float, ...]:
        rates = np.array(self.rates)
        with np.errstate(divide="ignore"):
            return tuple(1 / float((self._weights * rates / (pole + rates) ** 2).sum()) for pole in self.poles)

    @property
    def transform(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The numerator L and the denominator M of f/(1 − f), as coefficients from the highest power of s down."""
        rates = np.array(self.rates)
        others = (np.atleast_1d(np.poly(-np.delete(rates, index))) for index in range(rates.size))
        numerator = (self._weights * rates) @ np.array(list(others))
        return tuple(numerator.tolist()), tuple((np.poly(self.poles) + 0.0).tolist())

    @property
    def renewal_terms(self) -> tuple[float, ...]:
        """Ha, Hb, Hc and so on, in H(t) = Ha·t + Hb·(1 − exp(s₁t)) + Hc·(1 − exp(s₂t))."""
        return (self.residues[0], *(-r / s for s, r in zip(self.poles[1:], self.residues[1:], strict=True)))

    def density(self, time: ArrayLike) -> Floats:
        return np.asarray(np.exp(-np.multiply.outer(time, self.rates)) @ (self._weights * self.rates))

    @property
    def _weights(self) -> Floats:
        return np.asarray(np.divide(self.weights, sum(self.weights)))

    def renewals(self, time: ArrayLike) -> Floats:
        """H(t) = r0·t + Σ (rᵢ/sᵢ)·(exp(sᵢt) − 1)."""
        times = np.asarray(time, dtype=float)
        terms = zip(self.poles[1:], self.residues[1:], strict=True)
        return np.asarray(self.residues[0] * times + sum(r / s * np.expm1(s * times) for s, r in terms))

    def overlap(self, life: WeibullLife) -> float:
        """The area that its density shares with the Weibull's: 1 where they are the same."""
        return _overlap(self._weights, np.array(self.rates), _cell_edges(life))


def _cell_edges(life: WeibullLife) -> Floats:
    """Times that cut the life into equally likely cells."""
    return life.scale * (-np.log1p(-np.arange(_CELLS) / _CELLS)) ** (1 / life.shape)


def _overlap(weights: Floats, rates: Floats, edges: Floats) -> float:
    surviving = np.append(np.exp(-np.outer(edges, rates)) @ weights, 0)
    return float(np.minimum(surviving[:-1] - surviving[1:], 1 / _CELLS).sum())


def fit_mixed_exponential(life: WeibullLife) -> MixedExponential:
    """The three terms that overlap the Weibull density most. A shape of 1 needs only one."""
    if life.shape > 1:
        raise ValueError("a mixture of exponentials has a falling hazard, so it cannot stand for a shape above 1")
    weights, rates = _fit(life.shape)
    return MixedExponential(weights, tuple(float(f"{rate / life.scale:.6g}") for rate in rates))


@lru_cache(maxsize=32)
def _fit(shape: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
    from scipy.optimize import minimize

    if shape == 1:
        return (1.0,), (1.0,)
    edges = _cell_edges(WeibullLife(1, shape))

    def terms(point: Floats) -> tuple[Floats, Floats]:
        # Bounded, so that no weight rounds to 0 and no two rates to the same.
        gaps = np.append(point[2], np.clip(point[3:], 0.05, 40))
        return softmax(np.append(0, np.clip(point[:2], -8, 3))), np.exp(np.cumsum(gaps))

    def search(start: Floats) -> tuple[float, Floats]:
        options = {"initial_simplex": np.vstack([start, start + 0.5 * np.eye(5)]), "xatol": 1e-3, "fatol": 1e-7}
        best = minimize(lambda x: -_overlap(*terms(x), edges), start, method="Nelder-Mead", options=options)
        return best.fun, best.x

    lean, gap = 5 * max(shape - 0.5, 0), 1.1 / shape
    starts = (np.array([-lean, -0.7 - 2 * lean, 1 - 1 / shape, wide * gap, wide * gap]) for wide in (0.6, 1.2))
    weights, rates = terms(search(min(map(search, starts), key=lambda found: found[0])[1])[1])
    rounded = [round(weight, 6) for weight in weights[:0:-1].tolist()]
    return (*rounded, round(1 - sum(rounded), 6)), tuple(rates[::-1].tolist())
