"""The keys of an availability test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.timed.keys import UNIT_OPTION, TimedSpec, out_of_order, out_of_range
from reportgen.problems import Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Positive, PositiveCount, Probability
from reportgen.stats.timed.availability import MAX_CYCLES

REQUIREMENT = (RequirementKey("a0"), RequirementKey("a1", "higher"))
OPTIONS = (
    DesignOption("a0", "A", "Availability: the one that should pass.", selects=True),
    DesignOption("a1", "A", "Availability: the one that should fail.", selects=True),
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


class AvailabilitySpec(TimedSpec):
    """A test of the share of time for which a repairable item is up."""

    kind: Literal["availability"] = key("The kind of test.", "availability")
    a0: Probability = key("The availability that should pass, such as 0.99 or 99%.")
    a1: Probability = key("The availability that should fail, such as 0.97 or 97%.")
    alpha: Probability = key("The producer's risk: the most chance of rejecting good product, such as 0.10.")
    plan: CyclesPlan = key("The type of plan.", FixedCyclesPlan.model_construct(type="fixed"))

    def log_headings(self) -> tuple[str, ...]:
        return ("cycle", "up", "down", "operator", "void", "note")

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        yield from out_of_range(self, "a1")
        yield from out_of_order(self, "a0", "a1", "availability")
