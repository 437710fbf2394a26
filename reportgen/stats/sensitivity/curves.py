"""The two response curves, in standard units, and the two scales on which a level is measured."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
ResponseModel = Literal["probit", "logit"]
LevelScale = Literal["linear", "log"]
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


@dataclass(frozen=True)
class Curve:
    """A symmetric distribution F of thresholds."""

    chance: Callable[[Any], Any]
    quantile: Callable[[Any], Any]
    terms: Callable[[Floats], tuple[Floats, Floats, Floats]]
    """ln F, its slope, and minus its curvature."""
    weight: Callable[[Floats], Floats]
    """The information in one shot: f² / (F (1 − F))."""


def _probit_terms(t: Floats) -> tuple[Floats, Floats, Floats]:
    # Beyond 30 the slope is below 1e-196, and numbers that underflow are slow.
    t = np.clip(t, -1e4, 30.0)
    log_chance = special.log_ndtr(t)
    slope = np.exp(-0.5 * t * t - _LOG_ROOT_TWO_PI - log_chance)
    return log_chance, slope, slope * (slope + t)


def _probit_weight(u: Floats) -> Floats:
    u = np.minimum(np.abs(u), 25.0)
    tail = special.ndtr(-u)
    return np.asarray(np.exp(-u * u - 2 * _LOG_ROOT_TWO_PI) / (tail * (1 - tail)))


def _logit_terms(t: Floats) -> tuple[Floats, Floats, Floats]:
    odds = np.exp(-np.minimum(np.abs(t), 300.0))
    greater = 1 / (1 + odds)
    return np.minimum(t, 0) - np.log1p(odds), np.where(t > 0, odds * greater, greater), odds * greater * greater


def _logit_weight(u: Floats) -> Floats:
    odds = np.exp(-np.minimum(np.abs(u), 300.0))
    return np.asarray(odds / (1 + odds) ** 2)


_CURVES = {
    "probit": Curve(special.ndtr, special.ndtri, _probit_terms, _probit_weight),
    "logit": Curve(special.expit, special.logit, _logit_terms, _logit_weight),
}


def curve_of(model: str) -> Curve:
    if model not in _CURVES:
        raise ValueError(f"model must be 'probit' or 'logit', not {model!r}")
    return _CURVES[model]


@cache
def tabulated(model: str) -> Curve:
    """The curve from a table: good to 1e-6 and several times as quick, for choosing levels and for simulation."""
    exact, density, reach = curve_of(model), 256, 20
    nodes = np.arange(-reach * density, reach * density + 1) / density
    logs, slopes, bends = exact.terms(nodes)
    weights = exact.weight(nodes)
    weight_slope = np.gradient(weights, nodes)
    # Far above the mean ln F is 0, and far to either side a shot tells nothing.
    logs[-1] = slopes[-1] = bends[-1] = weight_slope[0] = weight_slope[-1] = 0
    # About each node ln F is a parabola, and the weight a line.
    linear, constant = slopes + bends * nodes, logs - (slopes + bends * nodes / 2) * nodes
    weight_constant = weights - weight_slope * nodes

    def node_of(t: Floats) -> NDArray[np.intp]:
        place = t * density
        place += reach * density + 0.5
        return place.clip(0, len(nodes) - 1, out=place).astype(np.intp)

    def terms(t: Floats) -> tuple[Floats, Floats, Floats]:
        node = node_of(t)
        bend = bends.take(node)
        fall = bend * t
        slope = linear.take(node)
        slope -= fall
        fall *= 0.5
        fall += slope
        fall *= t
        fall += constant.take(node)
        return fall, slope, bend

    def weight(u: Floats) -> Floats:
        node = node_of(u)
        return np.asarray(weight_slope.take(node) * u + weight_constant.take(node))

    return replace(exact, terms=terms, weight=weight)


def to_axis(levels: ArrayLike, scale: str) -> Floats:
    """Levels as the curve takes them: as they are, or their natural logarithms."""
    given = np.asarray(levels, dtype=float)
    if scale not in ("linear", "log"):
        raise ValueError(f"scale must be 'linear' or 'log', not {scale!r}")
    if scale == "log" and (given <= 0).any():
        raise ValueError("on the log scale every level must be above 0")
    return np.log(given) if scale == "log" else given


def from_axis(x: ArrayLike, scale: str) -> Floats:
    with np.errstate(over="ignore"):
        return np.exp(x) if scale == "log" else np.asarray(x, dtype=float)


def one_run(levels: ArrayLike, fired: ArrayLike, scale: str) -> tuple[Floats, Flags]:
    """A test's shots, checked, as the single column of a batch of runs."""
    given, outcomes = np.asarray(levels, dtype=float), np.asarray(fired)
    if given.ndim != 1 or given.shape != outcomes.shape:
        raise ValueError("levels and fired must be lists of the same length")
    if not np.isfinite(given).all() or not np.isin(outcomes, (0, 1)).all():
        raise ValueError("each level must be a finite number, and each outcome true or false")
    return to_axis(given, scale)[:, None], outcomes.astype(bool)[:, None]


def check_share(name: str, value: ArrayLike) -> None:
    shares = np.asarray(value, dtype=float)
    if not ((shares > 0) & (shares < 1)).all():
        raise ValueError(f"{name} must be between 0 and 1, not {shares}")
