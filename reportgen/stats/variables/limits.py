"""Confidence limits from normal readings: on the conforming share, and tolerance limits."""

import math
from dataclasses import replace

import numpy as np
from scipy import special
from scipy.special import ndtr, ndtri

from reportgen.stats.estimate import Estimate
from reportgen.stats.variables.acceptance import FARTHEST, VariablesRule, quality_index
from reportgen.stats.variables.roots import reaching

_MOST_INDEX = 1e6


def as_observed(trials: int, to_lower: float | None, to_upper: float | None, known: bool = False) -> VariablesRule:
    """The rule that these readings only just pass. The shares that it accepts with given chances are their limits."""
    rule = VariablesRule(trials, 0, known=known)
    if to_lower is not None and to_upper is not None:
        rule = replace(rule, limits="both", width=to_lower + to_upper if known else math.inf)
    return replace(rule, k=min(max(rule.index(to_lower, to_upper), -_MOST_INDEX), _MOST_INDEX))


def conforming_share(
    trials: int, to_lower: float | None, to_upper: float | None, confidence: float, known: bool = False
) -> Estimate:
    """From the mean's distance inside each limit, in standard deviations: 30 readings at 3.5 give 0.996262 at 95%.

    With two limits each confidence limit holds for the worst split between them.
    """
    if not 0 < confidence < 1:
        raise ValueError("the confidence must lie between 0 and 1")
    rule, tail = as_observed(trials, to_lower, to_upper, known), (1 - confidence) / 2
    value = float(ndtr(min(FARTHEST, quality_index(to_lower, to_upper))))
    lower, bound = rule.share_accepted(tail), rule.share_accepted(1 - confidence)
    upper = rule.share_accepted(1 - tail, -1)
    # A limit that has run into the end of the range is moved outwards, never inwards.
    lower, bound = (0.0 if each <= ndtr(-FARTHEST) else each for each in (lower, bound))
    return Estimate(value, lower, 1.0 if upper >= ndtr(FARTHEST) else upper, bound, confidence)


def tolerance_factor(trials: int, share: float, confidence: float, sides: int = 1, known: bool = False) -> float:
    """The k with which x̄ − k·s, or x̄ ∓ k·s, holds this share: 5.203300 and 5.640062 for 10 readings, 99.9% at 95%."""
    if not (0 < share < 1 and 0 < confidence < 1 and sides in (1, 2)):
        raise ValueError("the share and the confidence must lie between 0 and 1, and there are 1 or 2 sides")
    rule, z = VariablesRule(trials, 0, known=known), float(ndtri(share))
    if sides == 1:
        return -reaching(lambda x: replace(rule, k=-x).chance(z, 1), 1 - confidence, -z, -1e9, 1e9)
    if known:
        return math.sqrt(special.chndtrix(share, 1, ndtri((1 + confidence) / 2) ** 2 / trials))
    nodes, weights = np.polynomial.legendre.leggauss(64)
    offsets = 4.5 * (nodes + 1)
    weights = 9 * weights * np.exp(-(offsets**2) / 2) / math.sqrt(2 * math.pi)
    squares = (trials - 1) * special.chndtrix(share, 1, offsets**2 / trials)
    return reaching(lambda k: float(weights @ special.chdtrc(trials - 1, squares / k**2)), confidence, z, 1e-6, 1e9)
