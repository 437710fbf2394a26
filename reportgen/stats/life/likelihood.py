"""The log-likelihood of censored lives, and its maximum.

With y the centred log time, write z = b·y − a. In (a, b) the log-likelihood is concave for both families and every
kind of censoring, so Newton's method finds the one maximum from any start, and every likelihood region is convex.
Late entry spoils that: see the module slices.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from reportgen.stats.life.data import Flags, LifeData
from reportgen.stats.life.distributions import LifeDistribution
from reportgen.stats.life.families import Family, Floats

_CELLS_AT_ONCE = 200_000
_FEW_ROWS = 1000


@dataclass(frozen=True)
class Rows:
    """Centred log times and their counts. With two dimensions, each line of `count` is a data set of its own."""

    y: Floats
    count: Floats

    def condensed(self, width: float) -> "Rows":
        """Many rows pooled at their mean within cells of this width, which is exact but for terms in its square."""
        if len(self.y) <= _FEW_ROWS:
            return self
        cell = np.unique(2 * np.floor(self.y / width) + (self.count < 0), return_inverse=True)[1]
        count = np.bincount(cell, self.count)
        return Rows(np.asarray(np.bincount(cell, self.count * self.y) / count, float), np.asarray(count, float))


NO_ROWS = Rows(np.empty(0), np.empty(0))


class Expansion(NamedTuple):
    """A log-likelihood with its first and second derivatives."""

    value: Floats
    a: Floats
    b: Floats
    aa: Floats
    ab: Floats
    bb: Floats


@dataclass(frozen=True)
class Likelihood:
    """Of y, not of the times: `offset` turns one into the other. `a` and `b` are arrays of equal shape."""

    family: Family
    centre: float
    exact: Rows
    right: Rows
    left: Rows = NO_ROWS
    interval: Rows = NO_ROWS
    interval_start: Floats | None = None

    @classmethod
    def of(cls, family: Family, data: LifeData, centre: float) -> Self:
        """`centre` is a time near the failures. Dividing by it first keeps the digits of times that are close."""
        data = data.informative()
        left = data.low == 0
        interval = data.inspected & ~left

        def rows(times: Floats, keep: Flags) -> Rows:
            return Rows(np.log(times[keep] / centre), data.count[keep])

        right = rows(data.low, data.suspended)
        if data.truncated:
            # A late unit's probability is divided by that of reaching its entry age: a suspension that counts −1.
            late = rows(data.entries, data.entries > 0)
            right = Rows(np.append(right.y, late.y), np.append(right.count, -late.count))
        ends = rows(data.low, data.exact), right, rows(data.high, left)
        return cls(family, centre, *ends, rows(data.high, interval), rows(data.low, interval).y)

    def condensed(self, b: float) -> Self:
        """For intervals, which need the likelihood at thousands of points. Each term is off by a millionth at most."""
        return replace(self, exact=self.exact.condensed(0.004 / b), right=self.right.condensed(0.004 / b))

    @property
    def offset(self) -> float:
        return -float(self.exact.count @ (self.exact.y + np.log(self.centre)))

    def distribution(self, a: float | Floats, b: float | Floats) -> LifeDistribution:
        return LifeDistribution(self.family, np.log(self.centre) + a / b, 1 / b)

    def value(self, a: Floats, b: Floats) -> Floats:
        return np.concatenate([self._value(*part) for part in self._batches(a, b)]).reshape(a.shape)

    def expansion(self, a: Floats, b: Floats) -> Expansion:
        terms = np.concatenate([self._expansion(*part) for part in self._batches(a, b)], axis=1)
        return Expansion(*terms.reshape(6, *a.shape))

    def _batches(self, a: Floats, b: Floats) -> list[tuple[Floats, Floats]]:
        a, b = a.reshape(-1, 1), b.reshape(-1, 1)
        if self.right.count.ndim > 1:
            return [(a, b)]
        size = 1 + _CELLS_AT_ONCE // sum(rows.y.size for rows in (self.exact, self.right, self.left, self.interval))
        return [(a[start : start + size], b[start : start + size]) for start in range(0, len(a), size)]

    def _value(self, a: Floats, b: Floats) -> Floats:
        family, total = self.family, np.zeros(len(a))
        for rows, term in (
            (self.exact, family.log_density),
            (self.right, family.log_survival),
            (self.left, family.log_failure),
        ):
            if rows.y.size:
                total += np.vecdot(term(b * rows.y - a), rows.count)
        if self.exact.y.size:
            total += self.exact.count.sum(axis=-1) * np.log(b[:, 0])
        if self.interval_start is not None and self.interval_start.size:
            between = family.log_between(b * self.interval_start - a, b * self.interval.y - a)
            total += np.vecdot(between, self.interval.count)
        return total

    def _expansion(self, a: Floats, b: Floats) -> Floats:
        family, terms = self.family, np.zeros((6, len(a)))

        def add(rows: Rows, value: Floats, first: Floats, second: Floats) -> None:
            once = rows.count * rows.y
            weights = rows.count, -rows.count, once, rows.count, -once, once * rows.y
            for total, term, weight in zip(terms, (value, first, first, second, second, second), weights, strict=True):
                total += np.vecdot(term, weight)

        if self.exact.y.size:
            z = b * self.exact.y - a
            add(self.exact, family.log_density(z), *family.slopes(z))
            failures, slope = self.exact.count.sum(axis=-1), b[:, 0]
            terms[[0, 2, 5]] += failures * np.array([np.log(slope), 1 / slope, -1 / slope**2])
        if self.right.y.size:
            z = b * self.right.y - a
            hazard, rise = family.hazards(z)
            add(self.right, family.log_survival(z), -hazard, -rise)
        if self.left.y.size:
            z = b * self.left.y - a
            value = family.log_failure(z)
            ratio = np.exp(family.log_density(z) - value)
            add(self.left, value, ratio, ratio * (family.slopes(z)[0] - ratio))
        if self.interval_start is not None and self.interval_start.size:
            terms += self._interval_expansion(a, b, self.interval_start)
        return terms

    def _interval_expansion(self, a: Floats, b: Floats, start: Floats) -> Floats:
        family, end, count = self.family, self.interval.y, self.interval.count
        low, high = b * start - a, b * end - a
        value = family.log_between(low, high)
        lose, gain = (np.exp(np.minimum(family.log_density(z) - value, 100.0)) for z in (low, high))
        by_a, by_b = lose - gain, gain * end - lose * start
        lose, gain = lose * family.slopes(low)[0], gain * family.slopes(high)[0]
        second = (
            gain - lose - by_a * by_a,
            lose * start - gain * end - by_a * by_b,
            gain * end**2 - lose * start**2 - by_b * by_b,
        )
        return np.array([np.vecdot(term, count) for term in (value, by_a, by_b, *second)])


def maximise(
    likelihood: Likelihood, a: Floats, b: Floats, *, fixed_b: bool = False
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Damped Newton steps from (a, b), for many data sets at once. The flags say which have converged."""
    here, done = likelihood.expansion(a, b), np.zeros(a.shape, dtype=bool)
    stuck = done.copy()
    for _ in range(300):
        with np.errstate(all="ignore"):
            if fixed_b:
                step_a, step_b = -here.a / here.aa, np.zeros_like(b)
            else:
                step_b = (here.ab * here.a - here.aa * here.b) / (here.aa * here.bb - here.ab**2)
                step_a = -(here.a + here.ab * step_b) / here.aa
            gain = here.a * step_a + here.b * step_b
        stuck |= ~(np.abs(gain) < np.inf) | (gain < -1e-6)
        step_a, step_b = (np.where(done | stuck, 0.0, step) for step in (step_a, step_b))
        length = 0.9 * b / np.maximum(-step_b, 0.9 * b)
        last = np.abs(gain) < 1e-12
        if np.all(done | stuck | last):
            return a + length * step_a, b + length * step_b, ~stuck
        floor = here.value - 1e-11 * (1 + np.abs(here.value))
        for _ in range(200):
            here = likelihood.expansion(a + length * step_a, b + length * step_b)
            worse = ~(here.value >= floor) & ~stuck
            if not worse.any():
                break
            length = np.where(worse, length / 3, length)
        a, b = a + length * step_a, b + length * step_b
        done, stuck = done | last, stuck | worse
    return a, b, done & ~stuck
