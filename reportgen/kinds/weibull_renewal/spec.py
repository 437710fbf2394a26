"""The keys of a Weibull renewal test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.risks import USUAL_ALPHA
from reportgen.evaluation.timed.keys import (
    ACCEPT_OPTION,
    CONFIDENCE_OPTION,
    POSITIONS_OPTION,
    UNIT_OPTION,
    FixedDurationPlan,
    GivenTimedPlan,
    PositionsSpec,
    TimedSequentialPlan,
    TimedWaldPlan,
    missing_keys,
    out_of_range,
    prescribes_boundary,
)
from reportgen.formats import exact, stated
from reportgen.problems import Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Many, Positive
from reportgen.stats.timed.renewal import HIGHEST_SHAPE, LOWEST_SHAPE, WeibullLife
from reportgen.stats.timed.renewal_requirement import LOWEST_RISK, RenewalRequirement
from reportgen.stats.timed.surrogate import MixedExponential

REQUIREMENT = (
    RequirementKey("h0.scale", unit="unit"),
    RequirementKey("h0.shape"),
    RequirementKey("h1.scale", "higher", unit="unit", applies=lambda test: test.h1.scale is not None),
    RequirementKey("h1.shape"),
)
OPTIONS = (
    DesignOption("h0", "SCALE,SHAPE", "Weibull renewals: the life that should pass.", selects=True),
    DesignOption("h1", "SCALE,SHAPE", "Weibull renewals: the life that should fail.", selects=True),
    CONFIDENCE_OPTION,
    ACCEPT_OPTION,
    POSITIONS_OPTION,
    UNIT_OPTION,
)
HYPOTHESES = {"h0": "h₀", "h1": "h₁"}
_MAX_TERMS = 10


class Hypothesis(Model):
    """Weibull lives: the share that outlasts a time t is exp(−(t/scale)^shape)."""

    scale: Positive | None = key(
        "The age by which 63.2% of units have failed, in the test's unit. A prescribed plan may go without.", None
    )
    shape: Positive = key("Below 1 for early failures, 1 for a constant rate, above 1 for wear-out.")

    @property
    def life(self) -> WeibullLife:
        assert self.scale is not None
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
    h0: Hypothesis | None = key("The lives that should pass, such as {scale: 3, shape: 0.9}.", None)
    h1: Hypothesis = key("The lives that should fail, such as {scale: 1, shape: 0.5}.")
    plan: RenewalPlanSpec = key("The type of plan.", FixedDurationPlan.model_construct(type="fixed"))
    renewal: Renewal = key(
        "The renewal functions that draw the grid: exact, or the published mixed_exponential approximation.",
        ExactRenewal.model_construct(type="exact"),
    )

    @property
    def GIVES_RELIABILITY(self) -> Literal["over_time"] | None:  # type: ignore[override]
        """Counts give the scale only for a known shape, and two shapes leave it open."""
        return "over_time" if (self.h0 or self.h1).shape == self.h1.shape else None

    @property
    def prescribed(self) -> bool:
        return prescribes_boundary(self.plan)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return (f"Weibull lives of shape {exact(self.h1.shape)}",)

    @property
    def good(self) -> WeibullLife:
        """Like `bad`, for the spec of a design, which has both scales."""
        assert self.h0 is not None
        return self.h0.life

    @property
    def bad(self) -> WeibullLife:
        return self.h1.life

    @property
    def hypotheses(self) -> dict[str, WeibullLife]:
        return {"h0": self.good, "h1": self.bad}

    @property
    def renewal_requirement(self) -> RenewalRequirement:
        return RenewalRequirement(self.good, self.bad, self.alpha or USUAL_ALPHA, self.beta, self.positions)

    def lives(self, hypothesis: WeibullLife) -> str:
        return f"scale {self.given(hypothesis.scale)} and shape {exact(hypothesis.shape)}"

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        plan, hint = self.plan, "Give h0 and h1, each with scale and shape, and alpha and beta; or the whole plan."
        given = isinstance(plan, FixedDurationPlan) and (plan.duration is not None or plan.accept is not None)
        if not (given or self.prescribed) and (plan.type != "fixed" or self.h0 or self.alpha):
            yield from missing_keys(self, hint, "h0", "alpha")
        for each in (self.h0, self.h1):
            if each and each.scale is None and not self.prescribed:
                yield Problem("missing_key", "'scale' is missing.", each.at(), hint)
        for name in ("alpha", "beta"):
            if (getattr(self, name) or 1) < LOWEST_RISK:
                message = f"{name} is below {stated(LOWEST_RISK)}, which simulation cannot confirm."
                yield Problem("invalid_value", message, self.at(name), f"Use {LOWEST_RISK} or more.")
        for name, hypothesis in (("h0", self.h0), ("h1", self.h1)):
            if isinstance(self.renewal, MixedExponentialRenewal) and hypothesis and hypothesis.shape > 1:
                message = f"a mixture of exponentials has a falling hazard, so it cannot stand for the shape of {name}."
                hint = "Use 'renewal: exact', which takes shapes above 1."
                yield Problem("mixture", message, self.at("renewal"), hint)
