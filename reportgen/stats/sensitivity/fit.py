"""The response curve that fits a test's shots, and bounds on its levels."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reportgen.stats.sensitivity.curves import (
    Floats,
    LevelScale,
    ResponseModel,
    check_share,
    curve_of,
    from_axis,
    one_run,
    to_axis,
)
from reportgen.stats.sensitivity.likelihood import Fits, mixed_zone, rises


class NoCurveError(ValueError):
    """The shots have no fit. `reason` is "no_fires", "all_fires", "no_overlap" or "not_rising"."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(message)
        self.reason = reason


@dataclass(frozen=True)
class SensitivityFit:
    """The chance of a fire is F((x − mu)/sigma), where x is the level or, on the log scale, its natural logarithm.

    Under logit, `sigma` is the logistic scale and not a standard deviation.
    """

    mu: float
    sigma: float
    model: ResponseModel
    scale: LevelScale
    log_likelihood: float
    _fits: Fits = field(repr=False, compare=False)

    def chance(self, levels: ArrayLike) -> Floats:
        """The chance of a fire at each level."""
        return np.asarray(self._fits.curve.chance((to_axis(levels, self.scale) - self.mu) / self.sigma))

    def level(self, p: float) -> float:
        """The level at which a share p fires."""
        return float(from_axis(self.mu + self.sigma * self._place(p), self.scale))

    def bound(self, p: float, critical_value: float) -> float:
        """The likelihood-ratio bound on the p level: the upper if `critical_value` is positive, else the lower.

        It is infinite (or 0, on the log scale) where the shots set none. The textbook takes the normal quantile of the
        confidence for the critical value, which covers less than it says: see `calibrate_sensitivity`.
        """
        return float(self.bounds([p], critical_value)[0])

    def bounds(self, shares: ArrayLike, critical_value: float) -> Floats:
        """`bound` at each of several shares."""
        if not math.isfinite(critical_value):
            raise ValueError(f"the critical value must be a finite number, not {critical_value}")
        z, one = self._place(shares), self._fits
        if critical_value == 0:
            return from_axis(self.mu + self.sigma * z, self.scale)
        same = np.zeros(len(z), dtype=int)
        many = Fits(one.curve, one.x[:, same], one.fired[:, same], one.mu[same], one.sigma[same])
        return from_axis(many.bound(z, critical_value), self.scale)

    def fisher_bound(self, p: float, confidence: float) -> float:
        """The textbook one-sided bound from the expected information: the upper if p ≥ ½, else the lower."""
        check_share("confidence", confidence)
        z = float(self._place(p))
        reach = special.ndtri(confidence) * self._fits.standard_error(z)[0]
        return float(from_axis(self.mu + self.sigma * z + (reach if p >= 0.5 else -reach), self.scale))

    def _place(self, p: ArrayLike) -> Floats:
        check_share("p", p)
        return np.asarray(self._fits.curve.quantile(p))


def fit_sensitivity(
    levels: ArrayLike, fired: ArrayLike, model: ResponseModel = "probit", scale: LevelScale = "linear"
) -> SensitivityFit:
    """The curve of greatest likelihood. Raises NoCurveError where its σ would be 0 or infinite.

    A fit needs a fire below a non-fire, and the fires' mean level above the non-fires'.
    """
    curve, (x, outcomes) = curve_of(model), one_run(levels, fired, scale)
    lowest_fire, highest_non_fire = mixed_zone(x, outcomes)
    if not outcomes.any():
        raise NoCurveError("no_fires", "no shot fired")
    if outcomes.all():
        raise NoCurveError("all_fires", "every shot fired")
    if lowest_fire[0] >= highest_non_fire[0]:
        raise NoCurveError("no_overlap", "no fire lies below a non-fire, so sigma would be 0")
    if not rises(x, outcomes)[0]:
        raise NoCurveError("not_rising", "fires are not at higher levels on average, so sigma would be infinite")
    fits = Fits.of(curve, x, outcomes)
    return SensitivityFit(float(fits.mu[0]), float(fits.sigma[0]), model, scale, float(fits.height[0]), fits)
