"""Neyer's D-optimal rule (Technometrics 36, 1994, figure 2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reportgen.stats.sensitivity.curves import Curve, Flags, Floats, from_axis, tabulated, to_axis
from reportgen.stats.sensitivity.likelihood import information, maximise, rises
from reportgen.stats.sensitivity.rules import Chooser, SensitivityRule

Indices = NDArray[np.intp]
_GRID = np.linspace(0, 4, 17)
_SHRINK = 0.8
# Where the fitted σ is infinite, the next shot is this many ranges beyond the levels so far.
_OUTWARD = 1.3153


@dataclass(frozen=True)
class Neyer(SensitivityRule):
    """Search for a fire and a non-fire, close in on them, then put each shot where it adds most information.

    The mean is guessed to lie from `mean_min` to `mean_max`. On the log scale, `sigma` is of natural logarithms.
    Unlike the published rule, it never lets the guess of σ shrink below the resolution, where it would stick.
    """

    mean_min: float
    mean_max: float
    sigma: float

    @property
    def guess(self) -> tuple[float, float, float]:
        low, high = to_axis([self.mean_min, self.mean_max], self.scale).tolist()
        return (low + high) / 2, (high - low) / 2, self.sigma

    def chooser(self, runs: int) -> Chooser:
        return _Search(self, runs).choose


class _Search:
    """What the rule remembers of each run."""

    def __init__(self, rule: Neyer, runs: int) -> None:
        self.rule, self.curve = rule, tabulated(rule.model)
        self.guessed_sigma = np.full(runs, float(rule.sigma))
        self.lowest, self.lowest_fire = np.full((2, runs), np.inf)
        self.highest, self.highest_non_fire = np.full((2, runs), -np.inf)
        self.mu, self.sigma = np.full((2, runs), np.nan)

    def choose(self, x: Floats, fired: Flags) -> Floats:
        chosen = np.full(x.shape[1], self.rule.guess[0])
        if not len(x):
            return chosen
        self.lowest, self.highest = np.minimum(self.lowest, x[-1]), np.maximum(self.highest, x[-1])
        self.lowest_fire = np.minimum(self.lowest_fire, np.where(fired[-1], x[-1], np.inf))
        self.highest_non_fire = np.maximum(self.highest_non_fire, np.where(fired[-1], -np.inf, x[-1]))
        gap = self.lowest_fire - self.highest_non_fire
        for among, step in (
            (gap == np.inf, self._widen),
            ((gap >= 0) & (gap < np.inf), self._close),
            (gap < 0, self._fit),
        ):
            if len(runs := np.flatnonzero(among)):
                chosen[runs] = step(runs, x.take(runs, 1), fired.take(runs, 1))
        return chosen

    def _floor(self, at: Floats) -> Floats:
        """The resolution, on the curve's axis."""
        resolution = np.full(len(at), self.rule.resolution or 0.0)
        return np.log1p(resolution / from_axis(at, "log")) if self.rule.scale == "log" else resolution

    def _widen(self, runs: Indices, x: Floats, fired: Flags) -> Floats:
        """Every outcome so far is the same."""
        centre, reach, sigma = self.rule.guess
        low, high = self.lowest[runs], self.highest[runs]
        stride = np.maximum(np.maximum(2 * sigma, high - low), self._floor(x[-1]))
        down = np.minimum((centre - reach + low) / 2, low - stride)
        up = np.maximum((centre + reach + high) / 2, high + stride)
        return np.asarray(np.where(fired[-1], down, up))

    def _close(self, runs: Indices, x: Floats, fired: Flags) -> Floats:
        """There are fires and non-fires, but no overlap."""
        top, bottom = self.lowest_fire[runs], self.highest_non_fire[runs]
        middle = (top + bottom) / 2
        sigma = np.maximum(self.guessed_sigma[runs], self._floor(bottom))
        # 4.2 − 4.1 must not count as more than 0.1.
        wide = top - bottom > sigma * (1 + 1e-7)
        self.guessed_sigma[runs] = np.where(wide, sigma, sigma * _SHRINK)
        return np.where(wide, middle, most_informative(self.curve, x, middle, sigma))

    def _fit(self, runs: Indices, x: Floats, fired: Flags) -> Floats:
        low, high = self.lowest[runs], self.highest[runs]
        chosen: Floats = np.where(fired[-1], low - _OUTWARD * (high - low), high + _OUTWARD * (high - low))
        rising = rises(x, fired)
        if not rising.all():
            runs, x, fired, low, high = runs[rising], x[:, rising], fired[:, rising], low[rising], high[rising]
        top, bottom = self.highest_non_fire[runs], self.lowest_fire[runs]
        # Each fit starts from the one before it.
        first = np.isnan(self.mu[runs])
        mu = np.where(first, (top + bottom) / 2, self.mu[runs])
        sigma = np.where(first, np.maximum(top - bottom, self.guessed_sigma[runs]), self.sigma[runs])
        mu, sigma = maximise(self.curve, x, fired, mu, sigma, tolerance=1e-3)
        self.mu[runs], self.sigma[runs] = np.clip(mu, low, high), np.minimum(sigma, high - low)
        chosen[rising] = most_informative(self.curve, x, self.mu[runs], self.sigma[runs])
        return chosen


def most_informative(curve: Curve, x: Floats, mu: Floats, sigma: Floats) -> Floats:
    """The level within 4σ that adds most to the information's determinant. Of two equal peaks, the lower."""
    i0, i1, i2 = information(curve, x, mu, sigma)

    def gain(u: Floats) -> Floats:
        return curve.weight(u) * ((i0 * u - 2 * i1) * u + i2)

    # A row for the peak below the mean and one for that above: each from a grid, then from ever closer parabolas.
    u = np.stack([side[gain(side[:, None]).argmax(0)] for side in (-_GRID, _GRID)])
    for width in (0.125, 0.01):
        before, peak, after = gain(u + np.array([-width, 0, width])[:, None, None])
        bend = 2 * peak - before - after
        shift = np.divide(after - before, 2 * bend, out=np.zeros_like(bend), where=bend > 0)
        u = np.clip(u + width * np.clip(shift, -1, 1), -4, 4)
    below, above = gain(u)
    return np.asarray(mu + sigma * np.where(above > below * (1 + 1e-7), u[1], u[0]))
