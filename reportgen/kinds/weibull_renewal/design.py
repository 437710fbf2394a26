"""A renewal test with its boundary and its simulated risks, from its spec or from its agreed plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reportgen.evaluation.contract import Design, Json, Progress
from reportgen.evaluation.risks import excesses, require_risks
from reportgen.evaluation.timed.boundaries import (
    agreed_boundary,
    boundary_json,
    designing,
    fixed_boundary,
    given_boundary,
    reading_agreed,
)
from reportgen.evaluation.timed.keys import FixedDurationPlan, GivenTimedPlan, TimedWaldPlan
from reportgen.formats import listing, risk, stated
from reportgen.kinds.weibull_renewal.spec import MixedExponentialRenewal, MixtureTerms, WeibullRenewalSpec
from reportgen.problems import InputError, Problem
from reportgen.spec.model import build
from reportgen.stats.timed.boundary import TimedBoundary
from reportgen.stats.timed.renewal_plans import RenewalPlan, calibrated_renewal_plan, nominal_renewal_plan
from reportgen.stats.timed.renewal_requirement import (
    IndistinguishableError,
    RenewalRisks,
    largest_renewal_accept_number,
    renewal_risks,
)
from reportgen.stats.timed.simulation import LIMIT_CONFIDENCE
from reportgen.stats.timed.surrogate import MixedExponential, fit_mixed_exponential

Surrogates = Mapping[str, MixedExponential]
"""By the name of the hypothesis; empty where the renewal functions are exact."""

_APART = "h0 is the life that should pass, and must fail less often than h1 throughout the test."


@dataclass(frozen=True)
class RenewalDesign(Design):
    spec: WeibullRenewalSpec = field()
    boundary: TimedBoundary
    risks: RenewalRisks
    surrogates: Surrogates

    @property
    def alpha(self) -> float:
        return self.risks.alpha.value

    @property
    def beta(self) -> float:
        return self.risks.beta.value

    @property
    def risk_limits(self) -> tuple[float, float]:
        return self.risks.alpha.upper, self.risks.beta.upper

    @property
    def expected(self) -> tuple[float, float]:
        return self.risks.expected_time

    def unconfirmed(self) -> str:
        """Where only the simulation's error keeps a risk from meeting the stated one, that in words."""
        if excesses(self.spec, self.alpha, self.beta):
            return ""
        limits = zip(("alpha", "beta"), self.risk_limits, (self.spec.alpha, self.spec.beta), strict=True)
        return listing(
            f"the simulated {name} has an upper limit of {risk(limit)}, above the stated {stated(allowed)}"
            for name, limit, allowed in limits
            if limit > allowed
        )

    def plan_json(self) -> Json:
        """Surrogates belong to the plan, so that a lock keeps the fitted terms that drew its grid."""
        terms = {
            f"{name}_surrogate": {"weights": list(each.weights), "rates": list(each.rates)}
            for name, each in self.surrogates.items()
        }
        return {"type": self.spec.plan.type, **boundary_json(self.boundary), **terms}

    def more_json(self) -> Json:
        test, risks = self.spec, {"alpha": self.risks.alpha, "beta": self.risks.beta}
        simulated = {
            name: {"runs": each.runs, "standard_error": each.standard_error, "upper": each.upper}
            for name, each in risks.items()
        }
        surrogates = {
            name: {
                "poles": list(each.poles),
                "residues": list(each.residues),
                "overlap": each.overlap(test.hypotheses[name].life),
            }
            for name, each in self.surrogates.items()
        }
        return {
            "unit": test.unit,
            "positions": test.positions,
            "expected_time": dict(zip(test.hypotheses, self.expected, strict=True)),
            "simulation": {**simulated, "confidence": LIMIT_CONFIDENCE},
            **({"surrogates": surrogates} if surrogates else {}),
        }


def design(test: WeibullRenewalSpec, agreed: Json | None, progress: Progress | None) -> RenewalDesign:
    plan, surrogates = choose(test, progress) if agreed is None else _agreed(test, agreed)
    planned = RenewalDesign(test, plan.boundary, plan.risks, surrogates)
    hint = "'plan: sequential' is calibrated so that it does."
    require_risks(test, planned.alpha, planned.beta, hint)
    if (why := planned.unconfirmed()) and not test.waiver:
        message = f"the plan of '{test.id}' cannot be shown to meet its risks: {why}."
        raise InputError(Problem("risks_exceeded", message, test.at("plan"), f"{hint} Or give a 'waiver'."))
    return planned


def choose(test: WeibullRenewalSpec, progress: Progress | None) -> tuple[RenewalPlan, Surrogates]:
    surrogates = {}
    if isinstance(test.renewal, MixedExponentialRenewal):
        for name, hypothesis in test.hypotheses.items():
            terms = getattr(test.renewal, name)
            surrogates[name] = terms.mixture if terms else fit_mixed_exponential(hypothesis.life)
    with designing(test, "Use a shorter plan."):
        try:
            return _plan(test, surrogates, progress), surrogates
        except IndistinguishableError as error:
            swapped = "never" in str(error)
            remedy = "Are they swapped?" if swapped else "Move them further apart, or change the positions or risks."
            message = f"for '{test.id}', counts of failures cannot decide: {error}."
            raise InputError(Problem("indistinguishable", message, test.at("h1"), f"{_APART} {remedy}")) from error


def _plan(test: WeibullRenewalSpec, surrogates: Surrogates, progress: Progress | None) -> RenewalPlan:
    plan, requirement = test.plan, test.renewal_requirement
    if isinstance(plan, GivenTimedPlan):
        return _prescribed(test, given_boundary(plan))
    if isinstance(plan, FixedDurationPlan):
        if plan.duration is None:
            return calibrated_renewal_plan(requirement, "fixed", progress=progress)
        accept = largest_renewal_accept_number(requirement, plan.duration) if plan.accept is None else plan.accept
        return _prescribed(test, fixed_boundary(plan, plan.duration, accept))
    functions = (surrogates["h0"].renewals, surrogates["h1"].renewals) if surrogates else None
    if isinstance(plan, TimedWaldPlan) and plan.thresholds == "nominal":
        return nominal_renewal_plan(requirement, plan.max_time, functions)
    return calibrated_renewal_plan(requirement, plan.type, plan.max_time, functions, progress)


def _prescribed(test: WeibullRenewalSpec, boundary: TimedBoundary) -> RenewalPlan:
    crossing = test.renewal_requirement.crossing()
    if crossing is not None and crossing < boundary.max_time:
        raise IndistinguishableError(f"the renewal functions cross at about {crossing:.3g}, before the plan ends")
    return RenewalPlan(boundary, renewal_risks(test.renewal_requirement, boundary))


def _agreed(test: WeibullRenewalSpec, agreed: Json) -> tuple[RenewalPlan, Surrogates]:
    boundary, surrogates = agreed_boundary(test, test.plan, agreed), {}
    with reading_agreed(test, test.plan.type, agreed):
        if isinstance(test.renewal, MixedExponentialRenewal):
            for name in test.hypotheses:
                if not isinstance(terms := agreed.get(f"{name}_surrogate"), dict):
                    raise ValueError(f"it lacks the terms that stand for {name}.")
                surrogates[name] = build(MixtureTerms, terms).mixture
                if (given := getattr(test.renewal, name)) and given.mixture != surrogates[name]:
                    raise ValueError(f"its terms for {name} are not those of the spec.")
        return RenewalPlan(boundary, renewal_risks(test.renewal_requirement, boundary)), surrogates
