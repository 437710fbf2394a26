"""The availability of an item that is up at time zero and fails at a constant rate: at a moment, and over a period."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from reportgen.stats.timed.boundary import Floats

MAX_FAILURES_IN_PERIOD = 1000
_DAMPING = 20.0


def point_availability(mttf: float, mttr: float, time: float) -> float:
    """A(t), the chance of being up at this time, with exponential repairs. It falls from 1 to MTTF ÷ (MTTF + MTTR)."""
    if not (0 < mttf < math.inf and 0 < mttr < math.inf and time >= 0):
        raise ValueError("the MTTF and the MTTR must be above zero, and the time not negative")
    return 1 + mttr / (mttf + mttr) * math.expm1(-time / mttf - time / mttr)


def period_availability(mttf: float, mttr: float, period: float, chance: float, sigma: float | None = None) -> float:
    """The share of a period spent up that the item falls short of with this chance.

    Repairs are exponential, or lognormal with `sigma`. The item is down for no more than d just when the repairs that
    arise in (period − d) of running add up to no more than d, and that sum is compound Poisson.
    """
    if not (min(mttf, mttr, period, 1 if sigma is None else sigma) > 0 and 0 < chance < 1):
        raise ValueError("the times and sigma must be above zero, and the chance between 0 and 1")
    if period > MAX_FAILURES_IN_PERIOD * (mttf + mttr):
        raise ValueError(f"the period may hold {MAX_FAILURES_IN_PERIOD} failures at most")
    cells = 2 ** math.ceil(math.log2(512 + 8 * period / (mttf + mttr)))
    # Damping keeps the sums that pass the end of the grid from wrapping round to its start.
    damping = np.exp(-_DAMPING * np.arange(cells + 1) / (4 * cells))

    def excess(log_share: float) -> float:
        down = period * math.exp(log_share)
        step = down / mttr / (cells + 0.5)
        # Each cell's probability is shared between its ends so that the mean is kept.
        beyond = np.diff(_mean_up_to(step * np.arange(cells + 2), sigma)) / step
        transform = np.fft.rfft(-np.diff(beyond, prepend=1) * damping, 4 * cells)
        sums = np.fft.irfft(np.exp((period - down) / mttf * (transform - 1)))[: cells + 1] / damping
        return float(sums.sum()) - (1 - chance)

    least = math.log(1e-6 * min(1, mttr / period))
    if excess(least) >= 0:
        return 1.0
    return -math.expm1(brentq(excess, least, 0, xtol=1e-6))


def _mean_up_to(limits: Floats, sigma: float | None) -> Floats:
    """The mean of the lesser of each limit and a repair time whose own mean is 1."""
    if sigma is None:
        return np.asarray(-np.expm1(-limits))
    with np.errstate(divide="ignore"):
        scores = np.log(limits) / sigma + sigma / 2
    return np.asarray(ndtr(scores - sigma) + limits * ndtr(-scores))
