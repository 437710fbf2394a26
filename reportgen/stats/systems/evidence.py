"""A part's reliability as a test or an analysis knows it: an estimate with limits at any time and confidence."""

import math
from collections import deque
from collections.abc import Callable
from functools import cache, cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reportgen.stats.estimate import Estimate
from reportgen.stats.life.distributions import FixedReliability, Life, TabulatedLife, as_times
from reportgen.stats.life.families import Floats
from reportgen.stats.timed.rate_estimate import mtbf_estimate
from reportgen.stats.trials.intervals import clopper_pearson

Limit = Literal["value", "lower", "upper", "lower_one_sided"]
MAX_HAZARD = 600.0
_LEAST_HAZARD = 1e-12
_MATTERS = (1e-8, 40.0)
_MAX_DECADES, _MAX_POINTS = 15, 120
_NARROWEST = 1.0001


class Evidence(Life):
    """Parts that are given the same Evidence are separate units that share one unknown reliability.

    `estimate` takes a time and a confidence. `typical_time` is any time of interest, or None if time plays no part.
    As a life it is the point estimate.
    """

    def __init__(self, estimate: Callable[[float, float], Estimate], typical_time: float | None = None) -> None:
        self._estimate, self.typical_time = cache(estimate), typical_time
        self._value = self.curve("value", 0.9)

    @classmethod
    def of_trials(cls, trials: int, failures: int) -> "Evidence":
        """From a fixed number of trials."""
        return cls(lambda _, confidence: clopper_pearson(trials, failures, confidence))

    @classmethod
    def of_failures(cls, time: float, failures: int, *, ended_on_failure: bool = False) -> "Evidence":
        """From the failures in a total time, at a constant rate."""

        def estimate(at: float, confidence: float) -> Estimate:
            mtbf = mtbf_estimate(time, failures, confidence, ended_on_failure=ended_on_failure)
            means = (mtbf.value, mtbf.lower, mtbf.upper, mtbf.lower_one_sided)
            value, lower, upper, one_sided = (math.exp(-at / mean) if mean else 1.0 for mean in means)
            return Estimate(value, lower, upper, one_sided, confidence)

        if not time > 0:
            raise ValueError("the total time must be above zero")
        return cls(estimate, time)

    def estimate(self, time: float, confidence: float) -> Estimate:
        if self.typical_time is None:
            return self._estimate(0.0, confidence)
        return self._estimate(time, confidence) if time else Estimate(1.0, 1.0, 1.0, 1.0, confidence)

    def hazard_at(self, time: float, limit: Limit, confidence: float) -> float:
        """−ln of one limit. A lower limit that is missing is 0; an upper limit is 1, as is a value without failures."""
        reliability = getattr(self.estimate(time, confidence), limit)
        if reliability is None:
            return MAX_HAZARD if limit.startswith("lower") else 0.0
        return min(MAX_HAZARD, 0.0 - math.log(reliability)) if reliability > 0 else MAX_HAZARD

    def curve(self, limit: Limit, confidence: float) -> Life:
        return _Curve(lambda time: self.hazard_at(time, limit, confidence), self.typical_time)

    def cumulative_hazard(self, time: ArrayLike) -> Floats:
        return self._value.cumulative_hazard(time)


class _Curve(Life):
    """Limits can be costly, so many times at once are read from a table of them."""

    def __init__(self, hazard: Callable[[float], float], typical_time: float | None) -> None:
        self._hazard, self._typical_time = hazard, typical_time

    def cumulative_hazard(self, time: ArrayLike) -> Floats:
        times = as_times(time)
        if times.size == 1 or self._typical_time is None:
            hazard = np.full(times.shape, self._hazard(float(times.max(initial=0))))
        else:
            hazard = self._table.cumulative_hazard(times)
        return np.where(hazard >= MAX_HAZARD * (1 - 1e-9), np.inf, hazard)

    @cached_property
    def _table(self) -> Life:
        assert self._typical_time is not None
        found: dict[float, float] = {}

        def look(time: float) -> float:
            found[time] = max(_LEAST_HAZARD, self._hazard(time))
            return found[time]

        for power in range(_MAX_DECADES):
            if look(self._typical_time * 10.0**power) > _MATTERS[1]:
                break
        for power in range(1, _MAX_DECADES):
            if look(self._typical_time / 10.0**power) < _MATTERS[0]:
                break
        if max(found.values()) == _LEAST_HAZARD:
            return FixedReliability(1.0)
        cells = deque(pairwise(sorted(found)))
        while cells and len(found) < _MAX_POINTS:
            start, end = cells.popleft()
            # Limits that assume no model go in steps, which no halving makes smooth.
            if end > _NARROWEST * start and found[end] > _MATTERS[0] and found[start] < _MATTERS[1]:
                middle, guess = math.sqrt(start * end), math.sqrt(found[start] * found[end])
                hazard = look(middle)
                if abs(math.log(guess / hazard)) > 0.02 or abs(math.exp(-guess) - math.exp(-hazard)) > 2e-4:
                    cells += [(start, middle), (middle, end)]
        times = np.array(sorted(found))
        return TabulatedLife(times, np.maximum.accumulate([found[time] for time in times.tolist()]))
