"""Censored lives: each row says that `count` units failed after `low` and by `high`."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reportgen.stats.life.families import Floats

Flags = NDArray[np.bool_]
STATES = ("failed", "suspended", "left", "interval")


@dataclass(frozen=True)
class LifeData:
    """A failure has low = high; a suspension has high = ∞; a left-censored failure has low = 0.

    `entry` is the age at which each came under observation (left truncation), or None if all were watched from new.
    """

    low: Floats
    high: Floats
    count: Floats
    entry: Floats | None = None

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        state: ArrayLike | None = None,
        count: ArrayLike | None = None,
        time_from: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Self:
        """Rows as a log has them.

        `state` holds `failed`, `suspended`, `left` or `interval`, or else True for failed and False for suspended.
        `time_from` is read only where the state is `interval`.
        """
        times = np.asarray(time, dtype=float)
        if times.ndim != 1 or not times.size:
            raise ValueError("time must be a list with at least one entry")
        if not (times.min() >= 0 and times.max() < math.inf):
            raise ValueError("times must be finite and not negative")
        counts = np.ones(len(times)) if count is None else _counts(_column(count, times, "count"))
        states = _column(True if state is None else state, times, "state")
        if states.dtype == bool:
            low, high = times, np.where(states, times, math.inf)
        else:
            low, high = _ends(times, states, time_from)
        if high.min() == 0:
            raise ValueError("a failure cannot be at time 0; give the time by which it was found, with the state left")
        entries = _column(0.0 if entry is None else entry, times, "entry").astype(float)
        if not np.all((entries >= 0) & (entries <= times) & (entries < high)):
            raise ValueError("an entry age cannot be negative or after its time, and must be before a failure")
        return cls(np.maximum(low, entries), high, counts, entries if entries.any() else None)

    @property
    def entries(self) -> Floats:
        return np.zeros_like(self.low) if self.entry is None else self.entry

    @property
    def truncated(self) -> bool:
        """Whether any unit came under observation late."""
        return self.entry is not None and bool(self.entry.any())

    @property
    def exact(self) -> Flags:
        return np.equal(self.low, self.high)

    @property
    def suspended(self) -> Flags:
        return np.isinf(self.high)

    @property
    def inspected(self) -> Flags:
        """Failures whose time is known only to lie in an interval, or before an inspection."""
        return ~self.exact & ~self.suspended

    @property
    def units(self) -> int:
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        return int(self.count @ ~self.suspended)

    @property
    def times(self) -> Floats:
        """The latest time that each row names."""
        return np.where(self.suspended, self.low, self.high)

    def where(self, keep: Flags) -> Self:
        entry = None if self.entry is None else self.entry[keep]
        return type(self)(self.low[keep], self.high[keep], self.count[keep], entry)

    def failing_only(self, rows: Flags) -> Self:
        """Merged, with the failures of all other rows suspended when they were last seen working."""
        return replace(self, high=np.where(rows, self.high, math.inf)).merged()

    def with_row(self, low: float, high: float, count: float, entry: float) -> Self:
        entries = None if self.entry is None else np.append(self.entry, entry)
        return type(self)(np.append(self.low, low), np.append(self.high, high), np.append(self.count, count), entries)

    def informative(self) -> Self:
        """Without the rows that leave every likelihood as it is: counts of 0, and suspensions on entry."""
        if self.count.min(initial=1) > 0 and self.low.min(initial=1) > 0 and self.entry is None:
            return self
        return self.where((self.count > 0) & ((self.low > self.entries) | ~self.suspended))

    def merged(self) -> Self:
        """The informative rows, sorted and with equal ones counted together, so that their order cannot matter."""
        data = self.informative()
        keys = [data.entries, data.high, data.low][data.entry is None :]
        order = np.lexsort(keys)
        unlike = np.any([key[order][1:] != key[order][:-1] for key in keys], axis=0)
        first = np.flatnonzero(np.append(True, unlike)[: len(order)])
        once = order[first]
        entry = data.entries[once] if data.truncated else None
        return type(self)(data.low[once], data.high[once], np.add.reduceat(data.count[order], first), entry)

    def thinned(self, most_rows: int, generator: np.random.RandomState) -> Self:
        """A random sample of the units that has about this many failures and distinct suspension times at most."""
        suspensions = self.count[self.suspended]
        share = 1.0
        while share * self.failures + np.minimum(share * suspensions, 1).sum() > most_rows:
            share *= 0.9
        if share == 1:
            return self
        kept = generator.binomial(self.count.astype(np.int64), share)
        return replace(self, count=np.asarray(kept, dtype=float)).informative()


def _column(values: ArrayLike, times: Floats, name: str) -> NDArray[np.generic]:
    column = np.asarray(values)
    if column.shape not in ((), times.shape):
        raise ValueError(f"{name} must have one entry for each time")
    return np.broadcast_to(column, times.shape)


def _counts(column: NDArray[np.generic]) -> Floats:
    counts = column.astype(float)
    if not np.all((counts >= 0) & (counts <= 1e15) & (counts == np.floor(counts))) or not counts.any():
        raise ValueError("counts must be whole numbers, not negative, and not all zero")
    return counts


def _ends(times: Floats, states: NDArray[np.generic], time_from: ArrayLike | None) -> tuple[Floats, Floats]:
    words = states.astype(str)
    if not np.isin(words, STATES).all():
        raise ValueError(f"each state must be one of {', '.join(STATES)}; or give True for failed, False for suspended")
    low, interval = np.where(words == "left", 0.0, times), words == "interval"
    if interval.any():
        starts = _column(math.nan if time_from is None else time_from, times, "time_from")[interval].astype(float)
        if not np.all((starts >= 0) & (starts < times[interval])):
            raise ValueError("an interval needs a time_from that is not negative and is below its time")
        low[interval] = starts
    return low, np.where(words == "suspended", math.inf, times)
