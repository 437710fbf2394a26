"""The bounds that a verdict rests on: the model's own, held against the failure modes and against the counts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reportgen.stats.life.bounds import ReliabilityBounds
from reportgen.stats.life.data import LifeData
from reportgen.stats.life.excess import Excess
from reportgen.stats.life.families import Floats
from reportgen.stats.life.fit import Model, known_shape
from reportgen.stats.life.modes import MAX_MODES
from reportgen.stats.life.nonparametric import product_limit

Ground = Literal["model", "modes", "counts"]


@dataclass(frozen=True)
class VerdictBounds:
    """`modes` names the mode of each row of `data`. `confidence` is that at which the counts can overrule the model."""

    data: LifeData
    model: Model = "weibull"
    shape: float | None = None
    modes: Sequence[str] | None = None
    confidence: float = 0.9
    corrected: bool = True
    """False gives the model's own bounds, as release 0.1.0 did."""

    @cached_property
    def pooled(self) -> ReliabilityBounds:
        """With all failures as one mode."""
        return ReliabilityBounds(self.data.merged(), self.model, self.shape, self.corrected)

    @cached_property
    def counts(self) -> ReliabilityBounds:
        return ReliabilityBounds(self.pooled.data, None)

    @cached_property
    def by_mode(self) -> list[ReliabilityBounds]:
        """Modes that share a known shape add up to a Weibull life, so they need not be told apart."""
        if (
            self.modes is None
            or not self.corrected
            or known_shape(self.model, self.shape)
            or self.pooled.method == "binomial"
        ):
            return []
        names, failed = np.asarray(self.modes, dtype=object), ~self.data.suspended & (self.data.count > 0)
        tally: Counter[str] = Counter()
        for name, count in zip(names[failed], self.data.count[failed], strict=True):
            tally[name] += int(count)
        # A single failure says nothing of its mode's shape, so the modes that were seen once are taken together.
        common = sorted((name for name in tally if tally[name] > 1), key=lambda name: (-tally[name], name))
        groups = [failed & (names == name) for name in common[:MAX_MODES]]
        rest = failed & ~np.any([np.zeros_like(failed), *groups], axis=0)
        groups += [rest] if rest.any() else []
        return [ReliabilityBounds(self.data.failing_only(each), self.model) for each in groups] if groups[1:] else []

    @cached_property
    def _excesses(self) -> list[Excess]:
        """Of the models that the bound rests on. Modes that are taken apart need not fit as one."""
        models = self.by_mode or [self.pooled]
        return [Excess.of(each.fit, 1 / len(models)) for each in models if each.fit and each.method != "binomial"]

    def refuted_at(self, time: float) -> float | None:
        """The first time, before this one or near it, by which far more units had failed than the model allows."""
        found = [each.first_bearing_on(time) for each in self._excesses] if self.corrected else []
        return min((each for each in found if each is not None), default=None)

    def ground(self, time: float) -> Ground:
        """What decides the lower bound at this time."""
        if self.pooled.method == "binomial" or not self.corrected:
            return "model"
        level = np.array([self.confidence])
        pooled = self.pooled.hazard_limits(time, level)[1][0]
        most = max(pooled, self._of_modes(time, level)[1][0]) if self.by_mode else pooled
        if most < self.least_counted_hazard(time):
            return "counts"
        if self.refuted_at(time) and most < self.counts.hazard_limits(time, level)[1][0]:
            return "counts"
        return "modes" if most > pooled else "model"

    def hazard_limits(self, time: float, confidences: ArrayLike) -> tuple[Floats, Floats]:
        """The one-sided lower and upper bounds on the cumulative hazard, at each confidence."""
        least, most = self.pooled.hazard_limits(time, confidences)
        if self.by_mode:
            fewest, highest = self._of_modes(time, np.asarray(confidences, dtype=float))
            least, most = np.minimum(least, fewest), np.maximum(most, highest)
        overruled = self.ground(time) == "counts"
        if overruled or self.refuted_at(time):
            fewest, highest = self.counts.hazard_limits(time, confidences)
            least, most = fewest if overruled else least, np.maximum(most, highest)
        return least, most

    def lower(self, time: float) -> float:
        return float(np.exp(-self.hazard_limits(time, [self.confidence])[1][0]))

    def upper(self, time: float) -> float:
        least = self.hazard_limits(time, [self.confidence])[0][0]
        return float(np.exp(-max(least, self.least_counted_hazard(time) if self.corrected else 0)))

    def estimate_by_mode(self, time: float) -> float | None:
        """The product of the modes' reliabilities; None unless each has a fit."""
        fits = [each.fit for each in self.by_mode if each.fit]
        whole = fits and len(fits) == len(self.by_mode)
        return float(np.prod([fit.distribution.reliability(time) for fit in fits])) if whole else None

    def _of_modes(self, time: float, levels: Floats) -> tuple[Floats, Floats]:
        """The modes' hazards add, and their margins add in squares. The counts hold whatever the modes."""
        limits = np.array([each.hazard_limits(time, np.append(levels, 0.5)) for each in self.by_mode])
        limits = np.minimum(limits, 1e100)
        middle = limits[..., -1:]
        margins = np.sqrt(((limits[..., :-1] - middle) ** 2).sum(axis=0)) * np.sign(levels - 0.5)
        least, most = np.maximum(middle.sum(axis=0) + margins * [[-1], [1]], 0)
        return least, np.minimum(most, self.counts.hazard_limits(time, levels)[1])

    def least_counted_hazard(self, time: float) -> float:
        """The lower bound on the cumulative hazard that the failures by this time give, under no model."""
        data, least = self.pooled.data, float(self.counts.hazard_limits(time, [self.confidence])[0][0])
        if data.inspected.any() or not least:
            return least
        # Each failure multiplies R by a beta variable; a beta with the product's mean and variance stands in for it.
        # Where no unit leaves or enters on the way, this is the Clopper–Pearson limit.
        times, failures, at_risk = product_limit(data)
        failures, places = failures[times <= time], at_risk[times <= time] + 1
        mean = float(np.prod(1 - failures / places))
        spread = float(np.expm1(np.log1p(failures / (places - failures) / (places + 1)).sum()))
        size = (1 - mean) / (mean * spread) - 1 if mean > 1e-100 else 0.0
        if size <= 0:
            return least
        return max(
            least, -float(np.log(max(special.betaincinv(mean * size, (1 - mean) * size, self.confidence), 1e-300)))
        )
