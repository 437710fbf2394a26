"""The readings of one criterion from one lot, and all that follows from them."""

import math
from dataclasses import asdict, dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from reportgen.evaluation.contract import Json
from reportgen.evaluation.rows import Flags, Rows
from reportgen.kinds.variables.design import Measure
from reportgen.stats.estimate import Estimate
from reportgen.stats.variables import conforming_share, reading_step, shapiro_wilk, tolerance_factor
from reportgen.stats.variables.acceptance import Floats

DOUBT = 0.05
"""A p-value below this is flagged."""
REFUTED = 0.001
"""With a p-value below this, the readings are held to refute what the plan assumes."""
# Readings that put the index exactly on k can come out a rounding error below it.
_DIGITS = 11


@dataclass(frozen=True, eq=False)
class Sample:
    """`mean`, `sd` and `spread` are on the scale on which the readings are normal: for lognormal ones, of ln."""

    measure: Measure
    rows: Rows
    readings: Floats
    outside: Rows
    """The rows whose reading is beyond a limit."""
    content: float
    """The share that its tolerance limits hold."""
    confidence: float

    @cached_property
    def scaled(self) -> Floats:
        return np.log(self.readings) if self.measure.criterion.logarithmic else self.readings

    def part(self, kept: Flags) -> "Sample":
        rows = self.rows[kept]
        return replace(self, rows=rows, readings=self.readings[kept], outside=np.intersect1d(self.outside, rows))

    def unscaled(self, value: float) -> float:
        return math.exp(min(value, 700)) if self.measure.criterion.logarithmic else value

    @cached_property
    def mean(self) -> float | None:
        return math.fsum(self.scaled) / len(self.rows) if len(self.rows) else None

    @cached_property
    def sd(self) -> float | None:
        return _sd(self.scaled)

    @property
    def spread(self) -> float | None:
        """The standard deviation that judges; None while there is none."""
        return (self.measure.criterion.sigma or self.sd or None) if len(self.rows) else None

    @cached_property
    def distances(self) -> tuple[float | None, float | None] | None:
        """How many standard deviations the mean lies inside the lower and the upper limit."""
        if self.mean is None or not self.spread or not math.isfinite(self.spread):
            return None
        (low, high), mean, spread = self.measure.criterion.ends, self.mean, self.spread
        return None if low is None else (mean - low) / spread, None if high is None else (high - mean) / spread

    @cached_property
    def index(self) -> float | None:
        return self.distances and round(self.measure.rule.index(*self.distances), _DIGITS)

    @property
    def passes(self) -> bool | None:
        return None if self.index is None else self.index >= self.measure.rule.k

    @property
    def cpk(self) -> float | None:
        return self.distances and round(min(each for each in self.distances if each is not None) / 3, _DIGITS)

    @cached_property
    def estimate(self) -> Estimate:
        return self.estimate_at(self.confidence)

    def estimate_at(self, confidence: float) -> Estimate:
        """A σ that the readings refute still judges, as agreed, but no estimate rests on it."""
        if self.refutes_sigma:
            return self.on_own_spread.estimate_at(confidence)
        if not self.distances:
            return Estimate(None, None, None, None, confidence)
        return conforming_share(len(self.rows), *self.distances, confidence, self.measure.rule.known)

    @cached_property
    def tolerance_limits(self) -> tuple[float | None, float | None]:
        """On the sides that have a limit, in the readings' own unit."""
        if self.refutes_sigma:
            return self.on_own_spread.tolerance_limits
        if not self.distances or self.mean is None or self.spread is None:
            return None, None
        low, high = self.measure.criterion.ends
        sides = 1 if None in (low, high) else 2
        reach = self.spread * tolerance_factor(
            len(self.rows), self.content, self.confidence, sides, self.measure.rule.known
        )
        return (
            None if low is None else self.unscaled(self.mean - reach),
            None if high is None else self.unscaled(self.mean + reach),
        )

    @property
    def beyond_tolerance(self) -> int:
        low, high = self.tolerance_limits
        return sum(
            (low is not None and each < low) or (high is not None and each > high) for each in self.readings.tolist()
        )

    @cached_property
    def fit_p_value(self) -> float | None:
        return shapiro_wilk(self.scaled) if self.distances else None

    @property
    def fits_poorly(self) -> bool:
        return self.fit_p_value is not None and self.fit_p_value < DOUBT

    @property
    def skewness(self) -> float:
        return float((((self.scaled - self.scaled.mean()) / self.scaled.std()) ** 3).mean()) if self.sd else 0.0

    @property
    def _sigma_p_value(self) -> float:
        sigma, freedom = self.measure.criterion.sigma, len(self.rows) - 1
        return float(special.chdtrc(freedom, freedom * min(self.sd / sigma, 1e9) ** 2)) if sigma and self.sd else 1.0

    @property
    def wider_than_known(self) -> bool:
        return self._sigma_p_value < DOUBT

    @property
    def refutes_sigma(self) -> bool:
        return self._sigma_p_value < REFUTED

    @cached_property
    def on_own_spread(self) -> "Sample":
        """The same readings, if no σ is taken as known."""
        criterion = self.measure.criterion.model_copy(update={"sigma": None})
        rule = replace(self.measure.rule, known=False, width=math.inf)
        return replace(self, measure=replace(self.measure, criterion=criterion, rule=rule))

    @cached_property
    def step(self) -> float:
        return reading_step(self.readings)

    @cached_property
    def own_spread(self) -> float:
        """`spread` in the readings' own unit, to hold against their step."""
        scale = self.unscaled(self.mean or 0) if self.measure.criterion.logarithmic else 1
        return (self.spread or 0) * scale

    @property
    def coarse(self) -> bool:
        """A whole number among a few readings is no sign of it."""
        return len(self.rows) > 2 and 0 < self.own_spread < 4 * self.step

    def to_json(self) -> Json:
        criterion, (lower, upper) = self.measure.criterion, self.tolerance_limits
        return {
            "column": criterion.column,
            "distribution": criterion.distribution,
            "readings": len(self.rows),
            "outside": len(self.outside),
            "mean": math.fsum(self.readings) / len(self.rows) if len(self.rows) else None,
            "sd": _sd(self.readings),
            **({"log_mean": self.mean, "log_sd": self.sd} if criterion.logarithmic else {}),
            "quality_index": self.index,
            "k": self.measure.rule.k,
            "passes": self.passes,
            "cpk": self.cpk,
            "estimate": {**asdict(self.estimate), "method": "variables"},
            "tolerance_limits": {
                "lower": lower,
                "upper": upper,
                "share": self.content,
                "confidence": self.confidence,
                "method": "normal_tolerance_factor",
            },
            "shapiro_wilk_p": self.fit_p_value,
        }


def _sd(values: Floats) -> float | None:
    if len(values) < 2:
        return None
    return float(values.std(ddof=1)) if values.min() < values.max() else 0.0
