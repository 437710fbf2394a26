"""From a renewal test's spec, or from its agreed plan, to a boundary with its simulated risks."""

from collections.abc import Mapping

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.timed.boundaries import (
    agreed_boundary,
    designing,
    fixed_boundary,
    given_boundary,
    reading_agreed,
)
from reportgen.evaluation.timed.spec import FixedDurationPlan, GivenTimedPlan, TimedWaldPlan
from reportgen.kinds.weibull_renewal.spec import MixedExponentialRenewal, MixtureTerms, WeibullRenewalSpec
from reportgen.problems import InputError, Problem
from reportgen.spec.model import build
from reportgen.stats.timed.boundary import TimedBoundary
from reportgen.stats.timed.renewal_plans import RenewalPlan, calibrated_renewal_plan, nominal_renewal_plan
from reportgen.stats.timed.renewal_requirement import (
    IndistinguishableError,
    largest_renewal_accept_number,
    renewal_risks,
)
from reportgen.stats.timed.surrogate import MixedExponential, fit_mixed_exponential

Surrogates = Mapping[str, MixedExponential]
"""By the name of the hypothesis; empty where the renewal functions are exact."""

_APART = "h0 is the life that should pass, and must fail less often than h1 throughout the test."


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
    plan, needs = test.plan, test.needs
    if isinstance(plan, GivenTimedPlan):
        return _prescribed(test, given_boundary(plan))
    if isinstance(plan, FixedDurationPlan):
        if plan.duration is None:
            return calibrated_renewal_plan(needs, "fixed", progress=progress)
        accept = largest_renewal_accept_number(needs, plan.duration) if plan.accept is None else plan.accept
        return _prescribed(test, fixed_boundary(plan, plan.duration, accept))
    functions = (surrogates["h0"].renewals, surrogates["h1"].renewals) if surrogates else None
    if isinstance(plan, TimedWaldPlan) and plan.thresholds == "nominal":
        return nominal_renewal_plan(needs, plan.max_time, functions)
    return calibrated_renewal_plan(needs, plan.type, plan.max_time, functions, progress)


def _prescribed(test: WeibullRenewalSpec, boundary: TimedBoundary) -> RenewalPlan:
    crossing = test.needs.crossing()
    if crossing is not None and crossing < boundary.max_time:
        raise IndistinguishableError(f"the renewal functions cross at about {crossing:.3g}, before the plan ends")
    return RenewalPlan(boundary, renewal_risks(test.needs, boundary))


def agreed_choice(test: WeibullRenewalSpec, agreed: Json) -> tuple[RenewalPlan, Surrogates]:
    boundary, surrogates = agreed_boundary(test, test.plan, agreed), {}
    with reading_agreed(test, test.plan.type, agreed):
        if isinstance(test.renewal, MixedExponentialRenewal):
            for name in test.hypotheses:
                if not isinstance(terms := agreed.get(f"{name}_surrogate"), dict):
                    raise ValueError(f"it lacks the terms that stand for {name}.")
                surrogates[name] = build(MixtureTerms, terms).mixture
                if (given := getattr(test.renewal, name)) and given.mixture != surrogates[name]:
                    raise ValueError(f"its terms for {name} are not those of the spec.")
        return RenewalPlan(boundary, renewal_risks(test.needs, boundary)), surrogates
