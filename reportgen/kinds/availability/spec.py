"""The keys of an availability test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.timed.keys import (
    CONFIDENCE_OPTION,
    UNIT_OPTION,
    TimedSpec,
    missing_keys,
    out_of_order,
    out_of_range,
)
from reportgen.formats import exact
from reportgen.problems import Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Positive, PositiveCount, Probability
from reportgen.stats.timed.availability import MAX_CYCLES, MAX_LOGNORMAL_CYCLES
from reportgen.stats.timed.repairs import HIGHEST_SIGMA, LOWEST_SIGMA

REQUIREMENT = (
    RequirementKey("a0"),
    RequirementKey("a1", "higher", applies=lambda test: test.a1 is not None),
    RequirementKey("repairs", role="model", eases=True),
)
OPTIONS = (
    DesignOption("a0", "A", "Availability: the one that should pass.", selects=True),
    DesignOption("a1", "A", "Availability: the one that should fail.", selects=True),
    DesignOption("repairs", "SIGMA", "Availability: design for lognormal down times of this σ."),
    CONFIDENCE_OPTION,
    UNIT_OPTION,
)


class FixedCyclesPlan(Model):
    """A set number of cycles: the fewest that meet both risks, or those that a contract gives."""

    type: Literal["fixed"] = key("The type of plan.")
    cycles: PositiveCount | None = key("The number of cycles, if it is given.", None)
    max_ratio: Positive | None = key(
        "The highest total down time ÷ total up time that accepts; by default the highest that meets beta.", None
    )

    def validate_keys(self) -> Iterator[Problem]:
        yield from out_of_range(self, "max_ratio")
        if self.max_ratio is not None and self.cycles is None:
            hint = "Add cycles, or remove max_ratio."
            yield Problem("plan", "max_ratio is given without cycles.", self.at("max_ratio"), hint)
        if (self.cycles or 0) > MAX_CYCLES:
            yield Problem("plan", f"a plan may have {MAX_CYCLES:,} cycles at most.", self.at("cycles"), "Lower it.")


if TYPE_CHECKING:
    CyclesPlan = FixedCyclesPlan
else:
    CyclesPlan = by_type(FixedCyclesPlan)


class Repairs(Model):
    """How the down times are distributed, where they are not exponential."""

    lognormal: Positive = key("σ, the standard deviation of their natural logarithm, such as 1.5.")

    def validate_keys(self) -> Iterator[Problem]:
        if not LOWEST_SIGMA <= self.lognormal <= HIGHEST_SIGMA:
            message = f"lognormal ({exact(self.lognormal)}) must lie between {LOWEST_SIGMA:g} and {HIGHEST_SIGMA:g}."
            hint = "It is the standard deviation of the logarithm of the down times, and has no unit."
            yield Problem("invalid_value", message, self.at("lognormal"), hint)


class AvailabilitySpec(TimedSpec):
    """A test of the share of time for which a repairable item is up."""

    kind: Literal["availability"] = key("The kind of test.", "availability")
    a0: Probability | None = key("The availability that should pass, such as 0.99 or 99%.", None)
    a1: Probability | None = key("The availability that should fail, such as 0.97 or 97%.", None)
    repairs: Repairs | None = key("{lognormal: 1.5} for skewed down times; by default they are exponential.", None)
    plan: CyclesPlan = key("The type of plan.", FixedCyclesPlan.model_construct(type="fixed"))

    @property
    def prescribed(self) -> bool:
        return self.plan.max_ratio is not None

    @property
    def sigma(self) -> float | None:
        return self.repairs.lognormal if self.repairs else None

    @property
    def assumptions(self) -> tuple[str, ...]:
        repairs = (
            f"lognormal repair times with σ\u00a0=\u00a0{exact(self.sigma)}"
            if self.sigma
            else "exponential repair times"
        )
        return ("a constant failure rate", repairs)

    def log_headings(self) -> tuple[str, ...]:
        return ("cycle", "up", "down", "operator", "void", "note")

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        yield from out_of_range(self, "a1")
        yield from out_of_order(self, "a0", "a1", "availability")
        hint = "Give a0 and a1, the availabilities that should pass and fail, and alpha and beta; or the whole plan."
        if self.plan.cycles is None:
            yield from missing_keys(self, hint, "a0", "a1", "alpha")
        elif not self.prescribed:
            yield from missing_keys(self, hint, "a1")
        if self.plan.cycles and self.a1 and self.alpha and self.a0 is None:
            yield Problem("missing_key", "alpha is given without a0.", self.at("alpha"), "Add a0, or remove alpha.")
        if self.repairs and (self.plan.cycles or 0) > MAX_LOGNORMAL_CYCLES:
            message = f"with lognormal repairs, a plan may have {MAX_LOGNORMAL_CYCLES:,} cycles at most."
            yield Problem("plan", message, self.plan.at("cycles"), "Lower it.")
