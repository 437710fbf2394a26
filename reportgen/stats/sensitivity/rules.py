"""Rules that choose each shot's level. The same code leads a real test and its simulation."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reportgen.stats.sensitivity.curves import (
    Flags,
    Floats,
    LevelScale,
    ResponseModel,
    curve_of,
    from_axis,
    one_run,
    to_axis,
)

Chooser = Callable[[Floats, Flags], Floats]
"""From the shots so far, a column for each run, the next level of each. It is asked once before every shot."""
# The share of the guessed σ by which a level may be off, besides its rounding, and still follow the rule.
_SLACK = 0.02


@dataclass(frozen=True, kw_only=True)
class SensitivityRule(ABC):
    """What every rule has: the curve that is assumed, and the rig's resolution and range, in the level's unit."""

    model: ResponseModel = "probit"
    scale: LevelScale = "linear"
    resolution: float | None = None
    min_level: float = -math.inf
    max_level: float = math.inf

    def __post_init__(self) -> None:
        curve_of(self.model)
        if self.resolution is not None and not 0 < self.resolution < math.inf:
            raise ValueError(f"resolution must be above 0, not {self.resolution}")
        centre, reach, sigma = self.guess
        if not (math.isfinite(centre) and 0 <= reach < math.inf and 0 < sigma < math.inf):
            raise ValueError("the levels must be finite and in rising order, and sigma or step above 0")
        if not self.min_level <= float(from_axis(centre, self.scale)) <= self.max_level:
            raise ValueError("the first level must lie between min_level and max_level")

    @property
    @abstractmethod
    def guess(self) -> tuple[float, float, float]:
        """On the curve's axis: the guessed mean, how far from it the mean is allowed to be, and the guessed σ."""

    @abstractmethod
    def chooser(self, runs: int) -> Chooser:
        """A fresh start of the rule, on the curve's axis and before any rounding."""

    def on_rig(self, x: Floats) -> Floats:
        """The nearest levels that the rig can give. A level midway between two goes up."""
        levels = self._in_range(x)
        if not self.resolution:
            return levels
        lowest = np.ceil(self.min_level / self.resolution - 1e-7)
        highest = np.floor(self.max_level / self.resolution + 1e-7)
        notches = np.floor(levels / self.resolution + 0.5 + 1e-7)
        return np.asarray(
            np.clip(notches, max(lowest, 1) if self.scale == "log" else lowest, highest) * self.resolution
        )

    def _in_range(self, x: Floats) -> Floats:
        # A search that doubles its stride must not overflow.
        reach = 200.0 if self.scale == "log" else 1e100
        return np.clip(from_axis(np.clip(x, -reach, reach), self.scale), self.min_level, self.max_level)

    def _replay(self, levels: ArrayLike, fired: ArrayLike) -> Floats:
        x, outcomes = one_run(levels, fired, self.scale)
        choose = self.chooser(1)
        return np.concatenate([choose(x[:shot], outcomes[:shot]) for shot in range(len(x) + 1)])

    def follow(self, levels: ArrayLike, fired: ArrayLike) -> tuple[list[float], list[int]]:
        """The level that the rule asks for before each shot and after the last; and which shots, from 0, depart.

        Each level follows from those really fired. One within half the resolution and σ/50 of it is no departure.
        Where no resolution is given, a level may be rounded to a decimal place that is at most σ/10.
        """
        wanted, given = self._replay(levels, fired), np.asarray(levels, dtype=float)
        asked = self.on_rig(wanted)
        sigma = self.guess[2] * (given if self.scale == "log" else np.ones(len(given)))
        slack, place = _SLACK * sigma, 10.0 ** np.floor(np.log10(sigma) - 1 + 1e-9)
        notch = self.resolution or np.where(np.abs(given / place - np.round(given / place)) < 1e-6, place, 0)
        near = np.abs(given - self._in_range(wanted[:-1])) <= notch / 2 + slack
        near |= np.abs(given - asked[:-1]) <= slack
        return [float(f"{level:.12g}") for level in asked], np.flatnonzero(~near).tolist()

    def next_level(self, levels: ArrayLike = (), fired: ArrayLike = ()) -> float:
        """The level of the next shot, on the rig's resolution."""
        return self.follow(levels, fired)[0][-1]

    def run(self, thresholds: ArrayLike) -> tuple[Floats, Flags]:
        """The levels and outcomes of simulated tests. A unit fires at or above its threshold.

        `thresholds` has a row for each shot and a column for each run. On the log scale, they are logarithms.
        """
        limits = np.asarray(thresholds, dtype=float)
        if limits.ndim != 2 or np.isnan(limits).any():
            raise ValueError("thresholds must be numbers, with a row for each shot and a column for each run")
        levels, x, fired = np.empty(limits.shape), np.empty(limits.shape), np.empty(limits.shape, bool)
        choose = self.chooser(limits.shape[1])
        for shot in range(len(limits)):
            levels[shot] = self.on_rig(choose(x[:shot], fired[:shot]))
            x[shot] = to_axis(levels[shot], self.scale)
            fired[shot] = x[shot] >= limits[shot]
        return levels, fired


@dataclass(frozen=True)
class Bruceton(SensitivityRule):
    """Up and down a ladder: a step down after a fire, and up after a non-fire. The step is the guess of σ.

    On the log scale the step is one of natural logarithms. At either end of the rig's range, the rung is repeated.
    """

    start: float
    step: float

    @property
    def guess(self) -> tuple[float, float, float]:
        return float(to_axis(self.start, self.scale)), 0.0, self.step

    def rung_of(self, x: Floats) -> Floats:
        """The nearest rung to each place on the curve's axis, counted from the start."""
        return np.asarray(np.floor((x - self.guess[0]) / self.step + 0.5 + 1e-7))

    @property
    def ends(self) -> tuple[float, float]:
        """The lowest and the highest rung within the rig's range; infinite where it has no end."""
        open_below = self.scale == "log" and self.min_level <= 0
        lowest = -math.inf if open_below else float(to_axis(self.min_level, self.scale))
        highest, first = float(to_axis(self.max_level, self.scale)), self.guess[0]
        return np.ceil((lowest - first) / self.step - 1e-7), np.floor((highest - first) / self.step + 1e-7)

    def chooser(self, runs: int) -> Chooser:
        first, ends = self.guess[0], self.ends

        def choose(x: Floats, fired: Flags) -> Floats:
            if not len(x):
                return np.full(runs, first)
            return np.asarray(first + self.step * np.clip(self.rung_of(x[-1]) + np.where(fired[-1], -1, 1), *ends))

        return choose


@dataclass(frozen=True)
class Langlie(SensitivityRule):
    """Start midway between two limits, which stand for the guessed mean ± 4σ.

    Then average the last level with that of the latest shot from which fires and non-fires balance; or if there is
    none, with the lower limit after a fire and the upper after a non-fire.
    """

    lower: float
    upper: float

    @property
    def guess(self) -> tuple[float, float, float]:
        low, high = to_axis([self.lower, self.upper], self.scale).tolist()
        return (low + high) / 2, (high - low) / 2, (high - low) / 8

    def chooser(self, runs: int) -> Chooser:
        centre, reach, _ = self.guess

        def choose(x: Floats, fired: Flags) -> Floats:
            if not len(x):
                return np.full(runs, centre)
            balanced = np.cumsum(np.where(fired[::-1], 1, -1), 0) == 0
            earlier = x[len(x) - 1 - balanced.argmax(0), np.arange(runs)]
            limit = np.where(fired[-1], centre - reach, centre + reach)
            return np.asarray((x[-1] + np.where(balanced.any(0), earlier, limit)) / 2)

        return choose
