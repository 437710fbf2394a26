"""The likelihood of many runs at once. Each array of shots has a row for each shot and a column for each run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.stats.sensitivity.curves import Curve, Flags, Floats

_MOST_STEPS = 200
_TINY = 1e-300


def mixed_zone(x: Floats, fired: Flags) -> tuple[Floats, Floats]:
    """The lowest fire and the highest non-fire of each run; infinite where it has none."""
    return np.where(fired, x, np.inf).min(0, initial=np.inf), np.where(fired, -np.inf, x).max(0, initial=-np.inf)


def rises(x: Floats, fired: Flags) -> Flags:
    """Whether the fires' mean level is above the non-fires', by more than a rounding error."""
    centred = x - x.mean(0)
    return np.asarray((centred * fired).sum(0) > 1e-9 * np.abs(centred).sum(0))


def has_fit(x: Floats, fired: Flags) -> Flags:
    lowest_fire, highest_non_fire = mixed_zone(x, fired)
    return (lowest_fire < highest_non_fire) & rises(x, fired)


def _sums(weights: Floats, u: Floats) -> tuple[Floats, Floats, Floats]:
    moment = weights * u
    return weights.sum(0), moment.sum(0), np.einsum("ij,ij->j", moment, u)


def information(curve: Curve, x: Floats, mu: Floats, sigma: Floats) -> tuple[Floats, Floats, Floats]:
    """Σw, Σwu and Σwu²: the expected information, in units of σ."""
    u = (x - mu) / sigma
    return _sums(curve.weight(u), u)


def maximise(
    curve: Curve, x: Floats, fired: Flags, mu: Floats, sigma: Floats, tolerance: float
) -> tuple[Floats, Floats]:
    """The μ and σ of greatest likelihood, by Newton's method from the given ones. Every run must have a fit.

    A run ends with the step that promises to gain less than `tolerance`, whatever the other runs do.
    """
    u, sign = (x - mu) / sigma, fired * 2.0 - 1
    found = np.empty((2, len(mu)))
    left = np.arange(len(mu))
    # The intercept and slope on u at the best point so far, and the step from there that is being tried.
    line, step = np.stack([np.zeros(len(mu)), np.ones(len(mu))]), np.zeros((2, len(mu)))
    best = np.full(len(mu), -np.inf)
    for _ in range(_MOST_STEPS):
        tried = line + step
        t = tried[1] * u
        t += tried[0]
        t *= sign
        logs, slopes, weights = curve.terms(t)
        slopes *= sign
        height, g0, g1 = logs.sum(0), slopes.sum(0), np.einsum("ij,ij->j", slopes, u)
        h0, h1, h2 = _sums(weights, u)
        # The ridge keeps the step uphill where all the weight lies at one level.
        h0, h2 = h0 * (1 + 1e-10) + 1e-12, h2 * (1 + 1e-10) + 1e-12
        newton = np.stack([h2 * g0 - h1 * g1, h0 * g1 - h1 * g0]) / (h0 * h2 - h1 * h1)
        better = height >= best - 1e-7
        line, best = np.where(better, tried, line), np.where(better, height, best)
        step = np.where(better, newton, step / 2)
        done = better & (g0 * step[0] + g1 * step[1] < tolerance)
        found[:, left] = line + step * done
        if done.all():
            break
        if done.any():
            keep = np.flatnonzero(~done)
            left, best = left[keep], best[keep]
            u, sign, line, step = (each.take(keep, 1) for each in (u, sign, line, step))
    slope = np.maximum(found[1], 1e-12)
    return mu - sigma * found[0] / slope, sigma / slope


@dataclass(frozen=True)
class Fits:
    """Runs that each have a fit, with it. `z` is always a level's place on the standard curve: F⁻¹(p)."""

    curve: Curve
    x: Floats
    fired: Flags
    mu: Floats
    sigma: Floats
    tolerance: float = 1e-14
    """The gain in log likelihood below which a search ends."""

    @classmethod
    def of(cls, curve: Curve, x: Floats, fired: Flags, tolerance: float = 1e-14) -> "Fits":
        lowest_fire, highest_non_fire = mixed_zone(x, fired)
        middle = (lowest_fire + highest_non_fire) / 2
        return cls(curve, x, fired, *maximise(curve, x, fired, middle, x.std(0) / 2, tolerance), tolerance)

    @cached_property
    def sign(self) -> Floats:
        return self.fired * 2.0 - 1

    @cached_property
    def height(self) -> Floats:
        return np.asarray(self.curve.terms(self.sign * (self.x - self.mu) / self.sigma)[0].sum(0))

    def signed_root(self, z: float | Floats, level: float | Floats) -> Floats:
        """√(2 × the drop in log likelihood) when the level at z is held; negative below its estimate."""
        distance = (level - self.mu) / self.sigma
        # The search starts from the curve that has the same median, where one that rises does.
        same_median = np.divide(z, distance, out=np.ones_like(distance), where=z * distance > 0)
        held = self._held(z + np.zeros_like(distance), (self.x - level) / self.sigma, np.minimum(same_median, 4))
        return np.asarray(np.sign(distance - z) * np.sqrt(2 * np.maximum(self.height - held, 0)))

    def _held(self, z: Floats, u: Floats, slope: Floats) -> Floats:
        """The greatest log likelihood of F(z + slope·u) over slope ≥ 0, by Newton's method inside a bracket."""
        u, start = u * self.sign, z * self.sign
        found, left = np.empty(len(z)), np.arange(len(z))
        low, high = np.zeros(len(z)), np.full(len(z), np.inf)
        for _ in range(_MOST_STEPS):
            logs, slopes, weights = self.curve.terms(start + slope * u)
            rise = np.einsum("ij,ij->j", slopes, u)
            step = rise / (np.einsum("ij,ij,ij->j", weights, u, u) + _TINY)
            step = np.clip(step, -slope, 4 * slope + 1)
            found[left] = logs.sum(0) + rise * step / 2
            keep = np.flatnonzero(rise * step > self.tolerance)
            if not len(keep):
                break
            low, high = np.where(rise > 0, slope, low), np.where(rise > 0, high, slope)
            slope = slope + step
            slope = np.where((slope >= high) | ((slope <= low) & (low > 0)), (low + high) / 2, slope)
            left, low, high, slope = left[keep], low[keep], high[keep], slope[keep]
            u, start = u.take(keep, 1), start.take(keep, 1)
        return found

    def bound(self, z: float | Floats, root: float, halvings: int = 32) -> Floats:
        """The level at z whose signed root is `root`: an upper bound if that is positive, else a lower."""
        side, estimate = np.sign(root), self.mu + self.sigma * z
        # Far out, the held curve is flat, at any chance on one side of F(z).
        share, fires = self.curve.chance(z), self.fired.sum(0)
        flat = (np.minimum if side > 0 else np.maximum)(fires / len(self.x), share)
        far = fires * np.log(flat) + (len(self.x) - fires) * np.log1p(-flat)
        # The distance from the estimate is σ·exp(t).
        low, high = np.full(len(self.mu), -12.0), np.full(len(self.mu), 16.0)
        for _ in range(halvings):
            middle = (low + high) / 2
            inside = side * self.signed_root(z, estimate + side * self.sigma * np.exp(middle)) < abs(root)
            low, high = np.where(inside, middle, low), np.where(inside, high, middle)
        finite = (2 * (self.height - far) > root * root) & (high < 16)
        return np.asarray(estimate + side * np.where(finite, self.sigma * np.exp(high), np.inf))

    def standard_error(self, z: float) -> Floats:
        """Of the level at z, from the expected information."""
        i0, i1, i2 = information(self.curve, self.x, self.mu, self.sigma)
        return np.asarray(self.sigma * np.sqrt((i2 - 2 * z * i1 + z * z * i0) / np.maximum(i0 * i2 - i1 * i1, _TINY)))
