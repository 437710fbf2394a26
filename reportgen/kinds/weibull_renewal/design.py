"""A renewal test with its boundary and its simulated risks, from its spec or from its agreed plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reportgen.evaluation.contract import Design, Json, Progress
from reportgen.evaluation.risks import USUAL_ALPHA, excesses, require_risks
from reportgen.evaluation.timed.boundaries import (
    agreed_boundary,
    boundary_json,
    designing,
    fixed_boundary,
    given_boundary,
    reading_agreed,
)
from reportgen.evaluation.timed.keys import FixedDurationPlan, GivenTimedPlan, TimedSequentialPlan, TimedWaldPlan
from reportgen.formats import listing, risk, stated
from reportgen.kinds.weibull_renewal.spec import Hypothesis, MixedExponentialRenewal, MixtureTerms, WeibullRenewalSpec
from reportgen.problems import InputError, Problem
from reportgen.spec.model import build
from reportgen.stats.timed.boundary import TimedBoundary, round_down, round_up
from reportgen.stats.timed.renewal_plans import RenewalPlan, calibrated_renewal_plan, nominal_renewal_plan
from reportgen.stats.timed.renewal_requirement import (
    IndistinguishableError,
    RenewalRequirement,
    RenewalRisks,
    largest_renewal_accept_number,
    renewal_risks,
    scale_accepted,
)
from reportgen.stats.timed.simulation import LIMIT_CONFIDENCE
from reportgen.stats.timed.surrogate import MixedExponential, fit_mixed_exponential

Surrogates = Mapping[str, MixedExponential]
"""By the name of the hypothesis; empty where the renewal functions are exact."""

_APART = "h0 is the life that should pass, and must fail less often than h1 throughout the test."


@dataclass(frozen=True)
class RenewalDesign(Design):
    spec: WeibullRenewalSpec = field()
    """With the scales that follow from the plan filled in."""
    boundary: TimedBoundary
    risks: RenewalRisks
    surrogates: Surrogates
    unstated: tuple[str, ...] = ()

    @property
    def discrimination_ratio(self) -> float:
        """Of the mean lives, which for one shape is that of the scales."""
        return self.spec.good.mean / self.spec.bad.mean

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
        limits = zip(("alpha", "beta"), self.risk_limits, (self.spec.alpha, self.spec.stated_beta), strict=True)
        return listing(
            f"the simulated {name} has an upper limit of {risk(limit)}, above the stated {stated(allowed)}"
            for name, limit, allowed in limits
            if allowed is not None and limit > allowed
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
            name: {
                "runs": each.runs,
                "standard_error": each.standard_error,
                "upper": each.upper,
                "method": "clopper_pearson",
            }
            for name, each in risks.items()
        }
        surrogates = {
            name: {
                "poles": list(each.poles),
                "residues": list(each.residues),
                "numerator": list(each.transform[0]),
                "denominator": list(each.transform[1]),
                "renewal_terms": list(each.renewal_terms),
                "overlap": each.overlap(test.hypotheses[name]),
            }
            for name, each in self.surrogates.items()
        }
        return {
            "unit": test.unit,
            "positions": test.positions,
            "expected_time": dict(zip(test.hypotheses, self.expected, strict=True)),
            "discrimination_ratio": self.discrimination_ratio,
            **({"demonstrates": _demonstrates(test, self.boundary)} if test.prescribed else {}),
            "simulation": {**simulated, "confidence": LIMIT_CONFIDENCE},
            **({"surrogates": surrogates} if surrogates else {}),
        }


def design(test: WeibullRenewalSpec, agreed: Json | None, progress: Progress | None) -> RenewalDesign:
    boundary, unstated = None if agreed is None else agreed_boundary(test, test.plan, agreed), _unstated(test)
    with designing(test, "Use a shorter plan."):
        boundary = boundary or _without_search(test)
        if boundary and unstated:
            test = _with_demonstrated_scales(test, boundary)
    surrogates = _surrogates(test) if agreed is None else _agreed_surrogates(test, agreed)
    if agreed is not None and boundary:
        with reading_agreed(test, test.plan.type, agreed):
            plan = RenewalPlan(boundary, renewal_risks(test.renewal_requirement, boundary))
    else:
        plan = choose(test, boundary, surrogates, progress)
    planned = RenewalDesign(test, plan.boundary, plan.risks, surrogates, unstated)
    hint = "'plan: sequential' is calibrated so that it does."
    require_risks(test, planned.alpha, planned.beta, hint)
    if (why := planned.unconfirmed()) and not test.waiver:
        message = f"the plan of '{test.id}' cannot be shown to meet its risks: {why}."
        raise InputError(Problem("risks_exceeded", message, test.at("plan"), f"{hint} Or give a 'waiver'."))
    return planned


def _unstated(test: WeibullRenewalSpec) -> tuple[str, ...]:
    return tuple(level for level, each in (("good", test.h0), ("bad", test.h1)) if not (each and each.scale))


def _demonstrates(test: WeibullRenewalSpec, boundary: TimedBoundary) -> Json:
    def lives(hypothesis: Hypothesis, probability: float) -> Json:
        scale = scale_accepted(boundary, hypothesis.shape, test.positions, probability)
        return {"scale": (round_down if hypothesis is test.h1 else round_up)(scale, 3), "shape": hypothesis.shape}

    alpha, good = test.alpha or USUAL_ALPHA, test.h0 or test.h1.model_copy()
    return {"h0": lives(good, 1 - alpha), "alpha": alpha, "h1": lives(test.h1, test.beta), "beta": test.beta}


def _with_demonstrated_scales(test: WeibullRenewalSpec, boundary: TimedBoundary) -> WeibullRenewalSpec:
    levels, names = _demonstrates(test, boundary), {"good": "h0", "bad": "h1"}
    return test.model_copy(
        update={names[each]: Hypothesis.model_construct(**levels[names[each]]) for each in _unstated(test)}
    )


def _without_search(test: WeibullRenewalSpec) -> TimedBoundary | None:
    """The boundary, where the spec and h1 settle it."""
    plan = test.plan
    if isinstance(plan, GivenTimedPlan):
        return given_boundary(plan)
    if not isinstance(plan, FixedDurationPlan) or (plan.duration is None and plan.accept is None and test.h0):
        return None
    if plan.duration is None:
        # Stretching the test is shrinking the lives, so the plan of unit length gives every other.
        unit = fixed_boundary(plan, 1.0, plan.accept or 0)
        duration = round_up(test.bad.scale / scale_accepted(unit, test.bad.shape, test.positions, test.beta), 4)
        return fixed_boundary(plan, duration, plan.accept or 0)
    if plan.accept is not None:
        return fixed_boundary(plan, plan.duration, plan.accept)
    only_bad = RenewalRequirement(test.bad, test.bad, test.alpha or USUAL_ALPHA, test.beta, test.positions)
    return fixed_boundary(plan, plan.duration, largest_renewal_accept_number(only_bad, plan.duration))


def _surrogates(test: WeibullRenewalSpec) -> Surrogates:
    if not isinstance(test.renewal, MixedExponentialRenewal):
        return {}
    given = {name: getattr(test.renewal, name) for name in test.hypotheses}
    return {
        name: given[name].mixture if given[name] else fit_mixed_exponential(life)
        for name, life in test.hypotheses.items()
    }


def choose(
    test: WeibullRenewalSpec, boundary: TimedBoundary | None, surrogates: Surrogates, progress: Progress | None
) -> RenewalPlan:
    with designing(test, "Use a shorter plan."):
        try:
            return _prescribed(test, boundary) if boundary else _searched(test, surrogates, progress)
        except IndistinguishableError as error:
            swapped = "never" in str(error)
            remedy = "Are they swapped?" if swapped else "Move them further apart, or change the positions or risks."
            message = f"for '{test.id}', counts of failures cannot decide: {error}."
            raise InputError(Problem("indistinguishable", message, test.at("h1"), f"{_APART} {remedy}")) from error


def _searched(test: WeibullRenewalSpec, surrogates: Surrogates, progress: Progress | None) -> RenewalPlan:
    plan, requirement = test.plan, test.renewal_requirement
    if not isinstance(plan, TimedSequentialPlan | TimedWaldPlan):
        return calibrated_renewal_plan(requirement, "fixed", progress=progress)
    functions = (surrogates["h0"].renewals, surrogates["h1"].renewals) if surrogates else None
    if isinstance(plan, TimedWaldPlan) and plan.thresholds == "nominal":
        return nominal_renewal_plan(requirement, plan.max_time, functions)
    return calibrated_renewal_plan(requirement, plan.type, plan.max_time, functions, progress)


def _prescribed(test: WeibullRenewalSpec, boundary: TimedBoundary) -> RenewalPlan:
    crossing = test.renewal_requirement.crossing()
    if crossing is not None and crossing < boundary.max_time:
        raise IndistinguishableError(f"the renewal functions cross at about {crossing:.3g}, before the plan ends")
    return RenewalPlan(boundary, renewal_risks(test.renewal_requirement, boundary))


def _agreed_surrogates(test: WeibullRenewalSpec, agreed: Json) -> Surrogates:
    surrogates = {}
    with reading_agreed(test, test.plan.type, agreed):
        if isinstance(test.renewal, MixedExponentialRenewal):
            for name in test.hypotheses:
                if not isinstance(terms := agreed.get(f"{name}_surrogate"), dict):
                    raise ValueError(f"it lacks the terms that stand for {name}.")
                surrogates[name] = build(MixtureTerms, terms).mixture
                if (given := getattr(test.renewal, name)) and given.mixture != surrogates[name]:
                    raise ValueError(f"its terms for {name} are not those of the spec.")
    return surrogates
