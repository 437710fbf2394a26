"""Where a log holds far more failures than the model fitted to it expects."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from reportgen.stats.life.families import Floats
from reportgen.stats.life.fit import LifeFit

NEAR = 2.0
"""A failure that may have come within so many times an age bears on the reliability at that age."""
_PLAINLY = 0.005
"""The chance below which the first count refutes the model. The k-th must be k times as unlikely."""


@dataclass(frozen=True)
class Excess:
    """The rising times by which too many had failed, and the age from which the failures found at each may date."""

    times: Floats
    since: Floats

    @classmethod
    def of(cls, fit: LifeFit, share: float = 1.0) -> Self:
        """`share` divides the chance of a false alarm among several fits.

        The failures by a time are held against a Poisson count, whose mean is the hazard that all units met while
        watched. A unit counts as watched until its failure was found, which can only favour the model.
        """
        data = fit.data.informative()
        failed = data.where(~data.suspended)
        times, look = np.unique(failed.high, return_inverse=True)
        since = times.copy()
        np.minimum.at(since, look, failed.low)
        ages, leaving = np.append(data.times, data.entries), np.append(data.count, -data.count)
        order = np.argsort(ages, kind="stable")
        ages, leaving = ages[order], leaving[order]
        passed, hazard = np.searchsorted(ages, times), fit.distribution.cumulative_hazard
        with np.errstate(all="ignore"):
            met = np.append(0, np.cumsum(leaving * hazard(ages)))[passed]
            expected = met - np.append(0, np.cumsum(leaving))[passed] * hazard(times)
        chance = special.gammainc(np.cumsum(np.bincount(look, failed.count)), np.maximum(expected, 0))
        plain = chance < _PLAINLY * share / np.arange(1, len(times) + 1)
        return cls(times[plain], since[plain])

    def first_bearing_on(self, time: float) -> float | None:
        """The earliest of `times` whose failures may have come before this time, or near it."""
        bearing = self.times[self.since <= NEAR * time]
        return float(bearing[0]) if bearing.size else None
