"""Probability plots: paper on which a family's distributions are straight lines."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Points
from reportgen.formats import stated
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import LifeFit, StepEstimate
from reportgen.stats.life.distributions import Life
from reportgen.stats.life.families import Family, Floats

_MAX_POINTS = 300
_MAIN_TICKS = (0.5, 0.1, 0.9, 0.01, 0.99, 0.001, 0.999, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8)
_TICKS = (*_MAIN_TICKS, 0.05, 0.2, 0.02, 0.7, 0.3, 0.95, 0.005, 0.002)
"""In the order in which they are given room."""


def curves(measure: Callable[[float], Estimate], times: Iterable[float]) -> Floats:
    """The estimates, the lower limits and the upper limits, on three lines. What is unbounded is NaN."""
    found = [measure(float(time)) for time in times]
    return np.array([(each.value, each.lower, each.upper) for each in found], dtype=float).T


def plotting_positions(steps: StepEstimate) -> tuple[Floats, Floats]:
    """A failure is plotted halfway up its step; failures found at an inspection, at the top of theirs."""
    failed = 1 - np.where(steps.start == steps.time, (steps.before + steps.value) / 2, steps.value)
    usable = np.flatnonzero((failed > 0) & (failed < 1))
    kept = usable[np.linspace(0, len(usable) - 1, min(len(usable), _MAX_POINTS)).round().astype(int)]
    return steps.time[kept], failed[kept]


class Paper:
    """Sized to hold the data, given as times and the shares that have ended by them."""

    def __init__(self, family: Family, times: Floats, shares: Floats) -> None:
        self.family, self.data = family, (times, family.quantile(shares))
        margin = np.exp(0.12 * (np.log(times.max() / times.min()) or 6.0))
        self.times = np.geomspace(times.min() / margin, times.max() * margin, 60)
        self.low, self.high = float(self.data[1].min() - 0.8), float(self.data[1].max() + 0.6)

    def heights(self, cumulative_hazard: Floats) -> Floats:
        return np.clip(self.family.at_cumulative_hazard(cumulative_hazard), self.low - 50, self.high + 50)

    def along(self, life: Life) -> tuple[Floats, Floats]:
        return self.times, self.heights(life.cumulative_hazard(self.times))

    def fitted(self, fit: LifeFit, name: str) -> list[Layer]:
        _, lower, upper = self.heights(-np.log1p(-np.minimum(curves(fit.unreliability, self.times), 1 - 1e-16)))
        band = Band(self.times, lower, upper, f"{stated(fit.confidence)} limits")
        return [Line(*self.along(fit.distribution), name), band]

    def chart(self, caption: str, x_label: str, y_label: str, layers: Sequence[Layer]) -> Chart:
        ticks: list[tuple[float, str]] = []
        for share, height in zip(_TICKS, self.family.quantile(np.array(_TICKS)).tolist(), strict=True):
            apart = all(abs(height - other) > (self.high - self.low) / 14 for other, _ in ticks)
            ticks += [(height, stated(share))] if apart and self.low <= height <= self.high else []
        x = Axis(x_label, (float(self.times[0]), float(self.times[-1])), "log")
        y = Axis(y_label, (self.low, self.high), ticks=sorted(ticks))
        alt = f"{caption}. The nearer the points lie to a line, the better it describes them."
        return Chart(caption, alt, x, y, [Points(*self.data, "Data", "neutral", size=4), *layers])


def step_path(steps: StepEstimate, end: float) -> tuple[Floats, Floats]:
    """Upright at a failure, and sloping across a stretch within which the data do not place the fall."""
    times, values = np.column_stack([steps.start, steps.time]), np.column_stack([steps.before, steps.value])
    return np.concatenate([[0], times.ravel(), [end]]), np.concatenate([[1], values.ravel(), steps.reliability([end])])
