"""The tests of fit for units that came under observation late.

Under the right model, the cumulative hazard that each unit met while it was watched is a standard exponential life,
cut short where the unit was suspended. The distances are measured on those.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.stats.life.data import Flags, LifeData
from reportgen.stats.life.families import Floats
from reportgen.stats.life.fit import FAMILIES, LifeFit
from reportgen.stats.life.likelihood import Likelihood, Rows, maximise
from reportgen.stats.life.samples import distances_from_model


@dataclass(frozen=True)
class LateSamples:
    """Each line is a sample, with a place for each unit."""

    entry: Floats
    time: Floats
    failed: Flags

    @classmethod
    def of(cls, data: LifeData) -> Self:
        rows = np.repeat(np.arange(len(data.low)), data.count.astype(int))
        return cls(data.entries[rows], data.low[rows][None], data.exact[rows][None])

    def drawn(self, fit: LifeFit, samples: int, generator: np.random.RandomState) -> Self:
        """A suspended unit is watched for as long as it was; a failed one, for a Kaplan–Meier draw of a longer time."""
        watched, failed, size = self.time[0] - self.entry, self.failed[0], (samples, len(self.entry))
        order = np.lexsort((~failed, watched))
        staying = np.cumprod(1 - ~failed[order] / np.arange(len(order), 0, -1))
        later = np.searchsorted(-staying, -staying[np.argsort(order)] * generator.uniform(size=size))
        stop = self.entry + np.where(failed, np.append(watched[order], np.inf)[later], watched)
        hazard = fit.distribution.cumulative_hazard(self.entry) + generator.standard_exponential(size)
        lives = fit.centre * np.exp((FAMILIES[fit.model].at_cumulative_hazard(hazard) + fit.a) / fit.b)
        return replace(self, time=np.minimum(lives, stop), failed=lives <= stop)

    def distances(self, fit: LifeFit) -> Floats:
        """A² and D, on two lines, for each sample that can be tested."""
        enough = self.failed.sum(axis=1) >= 3
        if not enough.any():
            return np.empty((2, 0))
        y, failed, family = np.log(self.time[enough] / fit.centre), self.failed[enough], FAMILIES[fit.model]
        late = self.entry > 0
        entered = np.tile(np.log(self.entry[late] / fit.centre), (len(y), 1))
        right = Rows(np.hstack([y, entered]), np.hstack([~failed, -np.ones_like(entered)]))
        likelihood = Likelihood(family, fit.centre, Rows(y, failed * 1.0), right)
        start = np.full(len(y), fit.a), np.full(len(y), fit.b)
        a, b, converged = maximise(likelihood, *start, fixed_b=fit.fixed_shape is not None)
        met = -family.log_survival(b[:, None] * y - a[:, None])
        met[:, late] += family.log_survival(b[:, None] * entered - a[:, None])
        order = np.argsort(met, axis=1)
        met, failed = np.take_along_axis(np.maximum(met, 1e-300), order, 1), np.take_along_axis(failed, order, 1)
        surviving = np.cumprod(1 - failed / np.arange(met.shape[1], 0, -1), axis=1)
        # The last few units say little, and would outweigh all others.
        compared = met.shape[1] - met.shape[1] // 20
        met, surviving = np.column_stack([met[:, :compared], met[:, compared - 1]]), surviving[:, :compared]
        units = np.full(len(y), float(y.shape[1]))
        return distances_from_model(np.log(-np.expm1(-met)), -met, surviving, units)[:, converged]
