"""What is fixed before any data: the model, the repair times that are estimated, and how a requirement is judged."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr, ndtri

from reportgen.kinds.maintainability.spec import RepairRequirement
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import LifeData, LifeFit
from reportgen.stats.life.families import NORMAL
from reportgen.stats.life.repairs import upper_bound

MODEL = "lognormal"
PERCENTILES = {"median": 0.5, "p90": 0.9, "p95": 0.95}
_LAST_BITS = 1 + 1e-12


def repair_times(fit: LifeFit) -> dict[str, Estimate]:
    return {"mttr": fit.mean(), **{name: fit.life(share) for name, share in PERCENTILES.items()}}


@dataclass(frozen=True)
class Judgement:
    """Of the MTTR, or where `percentile` is given of that percentile."""

    percentile: float | None
    limit: float
    bound: float
    """One-sided and upper; infinite where the data give none."""
    method: str | None
    seen: float
    """The arithmetic mean of the times logged, or how many of them are known to be over the limit."""
    contradicted: bool
    """Whether the times as logged miss the requirement, whatever the model makes of them."""

    @property
    def met(self) -> bool:
        return self.bound <= self.limit and not self.contradicted


def judge(required: RepairRequirement, data: LifeData, fit: LifeFit | None, confidence: float) -> list[Judgement]:
    method, found = ("conditional" if data.suspended.any() else "pivots") if fit else None, []
    if limit := required.mttr:
        mean = float(data.low @ data.count / data.units)
        bound = upper_bound(fit, NORMAL.log_mean, confidence) if fit else math.inf
        found.append(Judgement(None, limit, bound, method, mean, mean > limit * _LAST_BITS))
    if (share := required.percentile) and (limit := required.within):
        late = int(data.count @ ((data.low > limit) | (data.suspended & (data.low == limit))))
        if fit:
            bound = upper_bound(fit, lambda sigma: ndtri(share) * sigma, confidence)
        else:
            bound, method = _order_statistic(data, share, confidence), "binomial"
        found.append(Judgement(share, limit, bound, method, late, late > (1 - share) * data.units * _LAST_BITS))
    return found


def _order_statistic(data: LifeData, share: float, confidence: float) -> float:
    """The bound on a percentile that needs no model. An unfinished repair is taken never to end."""
    order = np.argsort(data.high)
    finished = np.cumsum(data.count[order])
    enough = bdtr(finished - 1, data.units, share) >= confidence
    return float(data.high[order][enough].min(initial=math.inf))
