"""A part of a system as the spec gives it: one figure, or the test or analysis that will supply it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator

from reportgen.formats import exact, listing, stated, with_unit
from reportgen.problems import Problem
from reportgen.spec.model import Model, key
from reportgen.spec.values import Invalid, Number, Positive, Proportion, Text
from reportgen.stats.life.distributions import FixedReliability, Life, as_times, exponential, lognormal, weibull
from reportgen.stats.life.families import Floats

_FIGURES = ("reliability", "failure_probability", "failure_rate", "mttf", "weibull", "lognormal", "source")


def within(least: float, most: float) -> AfterValidator:
    """The ranges are far beyond any real part, and keep the MTTF inside what its integration covers."""

    def check(value: float) -> float:
        if value and not least <= value <= most:
            hint = "Correct it, or choose another unit."
            raise Invalid(f"{{key}} ({value:g}) must lie between {least:g} and {most:g}.", hint)
        return value

    return AfterValidator(check)


Time = Annotated[Positive, within(1e-15, 1e15)]


class WeibullLife(Model):
    """R(t) = exp(−(t / scale)^shape)."""

    scale: Time = key("The time by which 63.2% have failed.")
    shape: Annotated[Positive, within(0.1, 1000)] = key("Below 1 for early failures, above 1 for wear-out.")


class LognormalLife(Model):
    """The natural logarithm of the life is normal."""

    mu: Annotated[Number, within(-35, 35)] = key("The mean of the natural logarithm of the life.")
    sigma: Annotated[Positive, within(0.001, 6)] = key("Its standard deviation.")


@dataclass(frozen=True)
class _FixedChance(Life):
    """Held as the chance of failure, since a small one loses its digits when it is taken from 1."""

    failure: float

    def cumulative_hazard(self, time: ArrayLike) -> Floats:
        return np.full_like(as_times(time), -math.log1p(-self.failure) if self.failure < 1 else math.inf)


class SystemPart(Model):
    """A part, or a basic event of a fault tree. It has exactly one figure."""

    EDITORIAL = frozenset({"title"})

    title: Text | None = key("What the part is, or in a fault tree how it fails.", None)
    reliability: Proportion | None = key("The chance that it works, whatever the time.", None)
    failure_probability: Proportion | None = key("The chance that it fails, whatever the time.", None)
    failure_rate: Time | None = key("Its constant rate of failures for each unit of time, such as 1e-5.", None)
    mttf: Time | None = key("Its mean time to failure, at a constant rate.", None)
    weibull: WeibullLife | None = key("Its Weibull life: {scale: 5000, shape: 1.5}.", None)
    lognormal: LognormalLife | None = key("Its lognormal life: {mu: 8.5, sigma: 0.6}.", None)
    source: Text | None = key("The id of the test or analysis whose data give its reliability.", None, "from")

    def validate_keys(self) -> Iterator[Problem]:
        keys = {name.replace("source", "from"): getattr(self, name) for name in _FIGURES}
        if len(given := [name for name, value in keys.items() if value is not None]) != 1:
            message = f"this part has {listing(given) or 'no figure'}."
            yield Problem("part_figure", message, self.at(), f"Give it exactly one of {listing(keys, 'or')}.")

    @property
    def life(self) -> Life | None:
        """None where it comes from data."""
        if self.reliability is not None:
            return FixedReliability(self.reliability)
        if self.failure_probability is not None:
            return _FixedChance(self.failure_probability)
        if self.weibull:
            return weibull(self.weibull.scale, self.weibull.shape)
        if self.lognormal:
            return lognormal(self.lognormal.mu, self.lognormal.sigma)
        mean = 1 / self.failure_rate if self.failure_rate else self.mttf
        return exponential(mean) if mean else None

    @property
    def ages(self) -> bool:
        """Whether its given figure depends on the time."""
        return any((self.failure_rate, self.mttf, self.weibull, self.lognormal))

    def figure(self, unit: str) -> str:
        if self.reliability is not None:
            return f"Reliability {stated(self.reliability)}"
        if self.failure_probability is not None:
            return f"Failure probability {exact(self.failure_probability)}"
        if self.failure_rate:
            return f"Failure rate {exact(self.failure_rate)} per {unit}"
        if self.mttf:
            return f"MTTF {with_unit(exact(self.mttf), unit)}, at a constant rate"
        if self.weibull:
            return f"Weibull, scale {with_unit(exact(self.weibull.scale), unit)}, shape {exact(self.weibull.shape)}"
        if self.lognormal:
            return f"Lognormal, μ {exact(self.lognormal.mu)}, σ {exact(self.lognormal.sigma)} (time in {unit})"
        return f"From the data of '{self.source}'"
