"""Lawless's conditional method: the likelihood, integrated with the weight dmu·dsigma/sigma."""

import math

import numpy as np
from scipy import special

from reportgen.stats.life.families import Floats
from reportgen.stats.life.fit import LifeFit

# With this many failures Laplace's approximation of the inner integral moves a bound by under 0.1% of its margin.
_MANY_FAILURES = 300


def conditional_curve(fit: LifeFit, time: float) -> tuple[Floats, Floats]:
    """Rising confidences, and the upper bound on z = b·y − a at each."""
    y = math.log(time / fit.centre)
    slopes = np.array([-1.0, y])
    variance = 1 / fit.information[0, 0] if fit.fixed_shape else slopes @ np.linalg.solve(fit.information, slopes)
    many = fit.data.failures >= _MANY_FAILURES
    middle, spread = fit.b * y - fit.a, math.sqrt(variance)

    def log_density(knots: Floats) -> Floats:
        z = middle + spread * np.sinh(knots)
        if fit.fixed_shape:
            return fit.likelihood.value(fit.b * y - z, np.full_like(z, fit.b))
        ridge = fit.b + np.linalg.solve(fit.information, slopes)[1] / variance * (z - middle)
        return _integrate_over_b(fit, y, z, np.maximum(ridge, fit.b / 10), laplace=many)

    # Steps in sinh follow the peak closely and still reach far along the exponential tails.
    knots = np.linspace(-3, 3, 19) if many else np.linspace(-5, 5, 101)
    fine, values = np.linspace(knots[0], knots[-1], 4001), log_density(knots)
    mass = _mass(knots, values, fine)
    # With few failures the density ends in a cliff, which long before the first failure lies among wide steps.
    while not many and len(knots) < 1000 and np.abs(mass - _mass(knots[::2], values[::2], fine)).max() > 5e-4:
        knots = np.linspace(knots[0], knots[-1], 2 * len(knots) - 1)
        values = np.insert(values, range(1, len(values)), log_density(knots[1::2]))
        mass = _mass(knots, values, fine)
    return mass, middle + spread * np.sinh(fine)


def _mass(knots: Floats, log_density: Floats, fine: Floats) -> Floats:
    density = np.exp(_cubic(knots, np.maximum(log_density - log_density.max(), -60.0), fine)) * np.cosh(fine)
    mass = np.append(0, np.cumsum(density[1:] + density[:-1]))
    return np.asarray(mass / mass[-1])


def _cubic(knots: Floats, values: Floats, wanted: Floats) -> Floats:
    """Through the four nearest of evenly spaced knots."""
    position = (wanted - knots[0]) / (knots[1] - knots[0])
    cell = np.clip(position.astype(int), 1, len(knots) - 3)
    u = position - cell
    outer = ((u + 1) * values[cell + 2] - (u - 2) * values[cell - 1]) * u * (u - 1) / 6
    return np.asarray(outer + ((u - 1) * values[cell] - u * values[cell + 1]) * (u + 1) * (u - 2) / 2)


def _integrate_over_b(fit: LifeFit, y: float, z: Floats, b: Floats, *, laplace: bool) -> Floats:
    """ln ∫ likelihood × weight db along each line a = b·y − z, starting the search for each peak at `b`."""
    likelihood = fit.likelihood
    # The weight is db / b². Failures known only as 'before an inspection' cannot hold its pole at 0, so with fewer
    # than two others it is flattened. The 1 is for integrating over ln b.
    power = 1 - min(2.0, likelihood.exact.count.sum() + likelihood.interval.count.sum())
    u, low, high = np.log(b), np.full_like(z, -np.inf), np.full_like(z, np.inf)
    stride, width, moving = np.full_like(z, 2.0), np.ones_like(z), np.arange(len(z))
    heights = np.full_like(z, -np.inf)
    for _ in range(60):
        now, b = u[moving], np.exp(u[moving])
        here = likelihood.expansion(b * y - z[moving], b)
        slope = b * (here.a * y + here.b) + power
        bend = np.maximum(power - b * b * (here.aa * y * y + 2 * here.ab * y + here.bb), 1e-9)
        width[moving] = np.minimum(1 / np.sqrt(bend), 1.0)
        low[moving], high[moving] = np.where(slope > 0, now, low[moving]), np.where(slope > 0, high[moving], now)
        step = np.clip(slope / bend, -1, 1)
        settled = np.abs(step) < 1e-4 * width[moving]
        # Newton's steps crawl down the wall exp(−exp(x)); once they stop shrinking, stride out or halve the bracket.
        quick = (np.abs(step) < stride[moving] / 2) & (low[moving] < now + step) & (now + step < high[moving])
        blind = np.clip((low[moving] + high[moving]) / 2, now - 1, now + 1)
        u[moving], stride[moving] = np.where(settled | quick, now + step, blind), np.abs(step)
        heights[moving[settled]] = (here.value + power * now)[settled]
        # Beyond a peak that is negligible, the others are lower still.
        nil, highest = np.isfinite(heights) & (heights < heights.max() - 80), z[heights.argmax()]
        least, most = z[nil & (z < highest)].max(initial=-np.inf), z[nil & (z > highest)].min(initial=np.inf)
        moving = moving[~settled & (z[moving] > least) & (z[moving] < most)]
        if not moving.size:
            break
    nodes = np.zeros(1) if laplace else np.linspace(-3.5, 3.5, 43)
    log_b = u[:, None] + width[:, None] * np.sinh(nodes)
    terms = likelihood.value(np.exp(log_b) * y - z[:, None], np.exp(log_b)) + power * log_b
    return np.asarray(special.logsumexp(terms, b=np.cosh(nodes), axis=1) + np.log(width))
