"""The keys of a Weibull renewal test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.timed.keys import (
    POSITIONS_OPTION,
    UNIT_OPTION,
    FixedDurationPlan,
    GivenTimedPlan,
    PositionsSpec,
    TimedSequentialPlan,
    TimedWaldPlan,
    out_of_range,
)
from reportgen.formats import exact, stated
from reportgen.problems import Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Many, Positive, Probability
from reportgen.stats.timed.renewal import HIGHEST_SHAPE, LOWEST_SHAPE, WeibullLife
from reportgen.stats.timed.renewal_requirement import LOWEST_RISK, RenewalRequirement
from reportgen.stats.timed.surrogate import MixedExponential

REQUIREMENT = (
    RequirementKey("h0.scale", unit="unit"),
    RequirementKey("h0.shape"),
    RequirementKey("h1.scale", "higher", unit="unit"),
    RequirementKey("h1.shape"),
)
OPTIONS = (
    DesignOption("h0", "SCALE,SHAPE", "Weibull renewals: the life that should pass.", selects=True),
    DesignOption("h1", "SCALE,SHAPE", "Weibull renewals: the life that should fail.", selects=True),
    POSITIONS_OPTION,
    UNIT_OPTION,
)
HYPOTHESES = {"h0": "h₀", "h1": "h₁"}
_MAX_TERMS = 10


class Hypothesis(Model):
    """Weibull lives: the share that outlasts a time t is exp(−(t/scale)^shape)."""

    scale: Positive = key("The age by which 63.2% of units have failed, in the test's unit.")
    shape: Positive = key("Below 1 for early failures, 1 for a constant rate, above 1 for wear-out.")

    @property
    def life(self) -> WeibullLife:
        return WeibullLife(self.scale, self.shape)

    def validate_keys(self) -> Iterator[Problem]:
        yield from out_of_range(self, "scale")
        if not LOWEST_SHAPE <= self.shape <= HIGHEST_SHAPE:
            message = f"shape ({exact(self.shape)}) must lie between {LOWEST_SHAPE:g} and {HIGHEST_SHAPE:g}."
            yield Problem("invalid_value", message, self.at("shape"), "Are scale and shape swapped?")


class MixtureTerms(Model):
    """The terms of a density Σ ω·λ·exp(−λt)."""

    weights: Many[Positive] = key("The weights ω, which add up to 1.")
    rates: Many[Positive] = key("The rates λ, in failures per unit of the test's time.")

    @property
    def mixture(self) -> MixedExponential:
        return MixedExponential(self.weights, self.rates)

    def validate_keys(self) -> Iterator[Problem]:
        try:
            if len(self.mixture.rates) > _MAX_TERMS or not 1e-30 < min(self.rates) <= max(self.rates) < 1e30:
                raise ValueError(f"a mixture has at most {_MAX_TERMS} terms, with rates between 1e-30 and 1e30")
        except ValueError as error:
            yield Problem(
                "mixture", f"{error}.", self.at(), "Correct the terms, or leave them out to have them fitted."
            )


class ExactRenewal(Model):
    """The renewal functions of the Weibull lives themselves."""

    type: Literal["exact"] = key("How the renewal functions are found.")


class MixedExponentialRenewal(Model):
    """The published approximation: a mixture of exponentials stands for each life in drawing the grid."""

    type: Literal["mixed_exponential"] = key("How the renewal functions are found.")
    h0: MixtureTerms | None = key("The terms that stand for h0; by default three are fitted.", None)
    h1: MixtureTerms | None = key("The terms that stand for h1; by default three are fitted.", None)


if TYPE_CHECKING:
    RenewalPlanSpec = FixedDurationPlan | TimedSequentialPlan | TimedWaldPlan | GivenTimedPlan
    Renewal = ExactRenewal | MixedExponentialRenewal
else:
    RenewalPlanSpec = by_type(FixedDurationPlan, TimedSequentialPlan, TimedWaldPlan, GivenTimedPlan)
    Renewal = by_type(ExactRenewal, MixedExponentialRenewal)


class WeibullRenewalSpec(PositionsSpec):
    """A test between two Weibull lives, for parts that fail early or wear out."""

    SUMMED = False

    kind: Literal["weibull_renewal"] = key("The kind of test.", "weibull_renewal")
    h0: Hypothesis = key("The lives that should pass, such as {scale: 3, shape: 0.9}.")
    h1: Hypothesis = key("The lives that should fail, such as {scale: 1, shape: 0.5}.")
    alpha: Probability = key("The producer's risk: the most chance of rejecting good product, such as 0.10.")
    plan: RenewalPlanSpec = key("The type of plan.", FixedDurationPlan.model_construct(type="fixed"))
    renewal: Renewal = key(
        "The renewal functions that draw the grid: exact, or the published mixed_exponential approximation.",
        ExactRenewal.model_construct(type="exact"),
    )

    @property
    def GIVES_RELIABILITY(self) -> Literal["over_time"] | None:  # type: ignore[override]
        """Counts give the scale only for a known shape, and two shapes leave it open."""
        return "over_time" if self.h0.shape == self.h1.shape else None

    @property
    def hypotheses(self) -> dict[str, Hypothesis]:
        return {"h0": self.h0, "h1": self.h1}

    @property
    def renewal_requirement(self) -> RenewalRequirement:
        return RenewalRequirement(self.h0.life, self.h1.life, self.alpha, self.beta, self.positions)

    def lives(self, hypothesis: Hypothesis) -> str:
        return f"scale {self.given(hypothesis.scale)} and shape {exact(hypothesis.shape)}"

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        for name in ("alpha", "beta"):
            if getattr(self, name) < LOWEST_RISK:
                message = f"{name} is below {stated(LOWEST_RISK)}, which simulation cannot confirm."
                yield Problem("invalid_value", message, self.at(name), f"Use {LOWEST_RISK} or more.")
        for name, hypothesis in self.hypotheses.items():
            if isinstance(self.renewal, MixedExponentialRenewal) and hypothesis.shape > 1:
                message = f"a mixture of exponentials has a falling hazard, so it cannot stand for the shape of {name}."
                hint = "Use 'renewal: exact', which takes shapes above 1."
                yield Problem("mixture", message, self.at("renewal"), hint)
