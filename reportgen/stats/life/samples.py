"""Many samples of exact and suspended lives at once, and the distance of each from the model fitted to it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.stats.life.data import LifeData
from reportgen.stats.life.families import Floats
from reportgen.stats.life.fit import FAMILIES, LifeFit
from reportgen.stats.life.likelihood import Likelihood, Rows, maximise


@dataclass(frozen=True)
class Samples:
    """Each line is a sample, in the fit's centred log time."""

    failures: Floats
    """Rising, and filled up with infinity."""
    stops: Floats
    """The rising times at which units may be suspended, which all samples share."""
    suspended: Floats

    @classmethod
    def drawn(cls, fit: LifeFit, data: LifeData, samples: int, generator: np.random.RandomState) -> Self:
        """New lives for the units of merged, right-censored data.

        A suspended unit is watched for as long as it was. One that failed is given a later stop, drawn from the
        Kaplan–Meier estimate of the stops.
        """
        family, stops = FAMILIES[fit.model], np.log(data.low[data.suspended] / fit.centre)
        at_risk = np.cumsum(data.count[::-1])[::-1][data.suspended]
        stopped, failed_before = data.count[data.suspended], np.cumsum(data.count * data.exact)[data.suspended]
        watched = np.empty((samples, len(stops) + 1), dtype=np.int64)
        given = np.zeros(samples, dtype=np.int64)
        for stop, (count, risk, failed) in enumerate(zip(stopped, at_risk, failed_before, strict=True)):
            more = generator.binomial(int(failed) - given, count / risk)
            watched[:, stop], given = int(count) + more, given + more
        watched[:, -1] = data.failures - given
        chance = np.append(-np.expm1(family.log_survival(fit.b * stops - fit.a)), 1.0)
        failing = generator.binomial(watched, chance)
        totals = failing.sum(axis=1)
        shares = np.repeat(np.tile(chance, samples), failing.ravel()) * generator.uniform(1e-16, 1, totals.sum())
        failures = np.full((samples, max(totals.max(), 1)), np.inf)
        failures[np.arange(failures.shape[1]) < totals[:, None]] = (family.quantile(shares) + fit.a) / fit.b
        return cls(np.sort(failures), stops, (watched - failing)[:, :-1].astype(float))

    @classmethod
    def imputed(cls, fit: LifeFit, data: LifeData, samples: int, generator: np.random.RandomState) -> Self:
        """Merged data, with a time drawn for each failure that was found at an inspection.

        Each sample uses parameters of its own, drawn around the estimates, or it would fit the model too well.
        """
        failed = data.where(~data.suspended)
        with np.errstate(divide="ignore"):
            low, high = (
                np.repeat(np.log(end / fit.centre), failed.count.astype(int)) for end in (failed.low, failed.high)
            )
        failures = np.tile(high, (samples, 1))
        if data.inspected.any():
            family, free, unknown = FAMILIES[fit.model], fit.free_parameters, low < high
            shifts = np.zeros((2, samples))
            root = np.linalg.cholesky(fit.information[:free, :free])
            shifts[:free] = np.linalg.solve(root.T, generator.standard_normal((free, samples)))
            a, b = fit.a + shifts[0][:, None], np.maximum(fit.b + shifts[1][:, None], fit.b / 10)
            begun, ended = (-family.log_survival(b * end[unknown] - a) for end in (low, high))
            hazard = begun - np.log1p(generator.uniform(1e-16, 1, begun.shape) * np.expm1(begun - ended))
            failures[:, unknown] = np.clip((family.at_cumulative_hazard(hazard) + a) / b, low[unknown], high[unknown])
        stops = np.log(data.low[data.suspended] / fit.centre)
        return cls(np.sort(failures), stops, np.tile(data.count[data.suspended], (samples, 1)))

    def distances(self, fit: LifeFit) -> Floats:
        """A² and D, on two lines, for each sample that can be tested. The search for each fit starts from `fit`."""
        enough = np.isfinite(self.failures).sum(axis=1) >= 3
        failures, suspended, family = self.failures[enough], self.suspended[enough], FAMILIES[fit.model]
        if not enough.any():
            return np.empty((2, 0))
        real = np.isfinite(failures)
        y = np.where(real, failures, failures[:, :1])
        likelihood = Likelihood(family, fit.centre, Rows(y, real * 1.0), Rows(self.stops, suspended))
        start = np.full(len(y), fit.a), np.full(len(y), fit.b)
        a, b, converged = maximise(likelihood, *start, fixed_b=fit.fixed_shape is not None)

        later = np.column_stack([np.cumsum(suspended[:, ::-1], axis=1)[:, ::-1], np.zeros(len(y))])
        at_risk = np.take_along_axis(later, np.searchsorted(self.stops, y), axis=1)
        at_risk += np.cumsum(real[:, ::-1], axis=1)[:, ::-1]
        surviving = np.cumprod(1 - real / np.maximum(at_risk, 1), axis=1)
        # The comparison ends where the data do: at the longest time, unless no unit is left by then.
        end = np.maximum(y.max(axis=1), np.where(suspended > 0, self.stops, -np.inf).max(axis=1, initial=-np.inf))
        z = b[:, None] * np.column_stack([np.where(real, y, end[:, None]), end]) - a[:, None]
        units = real.sum(axis=1) + suspended.sum(axis=1)
        return distances_from_model(family.log_failure(z), family.log_survival(z), surviving, units)[:, converged]


def distances_from_model(log_failed: Floats, log_surviving: Floats, surviving: Floats, units: Floats) -> Floats:
    """The model at each failure and at the end, against the Kaplan–Meier estimate after each failure.

    A² = n ∫ (estimate − F)² / (F·(1 − F)) dF, which has a closed form on each level stretch of the estimate.
    """
    failed, estimate = np.exp(log_failed), 1 - surviving
    area = (estimate**2 * np.diff(log_failed) - surviving**2 * np.diff(log_surviving)).sum(axis=1)
    area -= log_surviving[:, 0] + failed[:, -1]
    area -= np.where(surviving[:, -1] == 0, log_failed[:, -1] + 1 - failed[:, -1], 0)
    gaps = np.column_stack([failed[:, 0], estimate - failed[:, :-1], estimate - failed[:, 1:]])
    return np.array([units * area, np.abs(gaps).max(axis=1)])
