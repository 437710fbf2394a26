"""A timed plan in words: its requirement, rule, risks and budget."""

from typing import Any

from reportgen.evaluation.claims import Claims, prescribed_requirement
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.risks import demonstrated_confidence, low_confidence_text, waiver_notes
from reportgen.evaluation.timed.designs import BoundaryDesign, TimedDesign
from reportgen.evaluation.timed.keys import PositionsSpec
from reportgen.formats import count, risk

GLOSSARY = {
    "Producer's risk, α": "The chance that the test rejects good product.",
    "Consumer's risk, β": "The chance that the test accepts bad product.",
    "OC curve": "The operating characteristic: the chance of acceptance, against the product's true quality.",
    "Discrimination ratio": "How far apart good and bad product are. The nearer to 1, the longer the test.",
    "No-test": "A row of the log that says nothing about the item, for a recorded reason. It is not counted.",
    "Confidence limits": "Limits computed so that they hold the true value in at least the stated share of tests.",
}
POSITIONS_GLOSSARY = {
    **GLOSSARY,
    "Position": "A place on the test rig. It holds one unit at a time.",
}
_NAMES = {
    "fixed": "fixed-duration plan",
    "zero_failure": "zero-failure plan",
    "sequential": "sequential plan",
    "wald": "tuned Wald plan",
    "given": "given plan",
    "standard": "standard plan",
}


def confidence(design: TimedDesign) -> str:
    return demonstrated_confidence(design.spec, design.risk_limits[1])


def timed_terms(
    design: TimedDesign, claims: Claims, name: str, rule: str, most: float, unit: str, budget: str
) -> Terms:
    requirement = f"Demonstrate, with {confidence(design)} confidence, {claims.accepted}{claims.assuming}."
    if "bad" in design.unstated:
        requirement = prescribed_requirement(claims, f"{confidence(design)} confidence")
    if claims.good and "good" not in design.unstated:
        requirement += f" Product with {claims.good} should pass."
    risks = f"The consumer's risk, of accepting {claims.bad}, is {risk(design.beta)}."
    if claims.good and design.alpha is not None:
        risks += f" The producer's risk, of rejecting {claims.good}, is {risk(design.alpha)}."
    else:
        risks += " No limit is set on the producer's risk."
    risks += low_confidence_text(design.spec)
    return Terms(
        name, requirement, rule, risks, most, unit, budget, waiver_notes(design.spec, design.alpha, design.beta)
    )


def boundary_terms(design: BoundaryDesign, claims: Claims, plan: Any) -> Terms:
    """`plan` is the spec's."""
    test, boundary = design.spec, design.boundary
    budget = test.given(boundary.max_time) + time_words(test)
    if test.shares_time:
        stops = "stops" if test.replaces else "stops or failures"
        budget += f" ({test.about(boundary.max_time / test.positions, 'up')} on the clock, without {stops})"
    if boundary.max_failures and test.replaces:
        budget += f"; {count(boundary.max_failures, 'replacement')}"
    if (good := design.expected[0]) and not boundary.is_fixed:
        budget += f". Good product takes {test.about(good, digits=3)} on average"
    name = "nominal Wald plan" if getattr(plan, "thresholds", None) == "nominal" else _NAMES[plan.type]
    if plan.type == "fixed" and plan.duration is None and plan.accept is not None:
        name = f"{plan.accept:,}-failure plan"
    return timed_terms(design, claims, name, _rule(design), boundary.max_time, test.unit, budget)


def _rule(design: BoundaryDesign) -> str:
    boundary, accept = design.boundary, design.boundary.max_failures
    longest = design.spec.given(boundary.max_time) + time_words(design.spec)
    if not boundary.is_fixed:
        return (
            f"Run until the decision table decides, for at most {longest}. With no failure, accept at "
            f"{design.spec.given(boundary.accept_at[0])}. Failure {accept + 1:,} always rejects."
        )
    if accept == 0:
        return f"Run for {longest}. Accept if nothing fails. Reject at the first failure."
    return f"Run for {longest}. Accept with {count(accept, 'failure')} or fewer. Reject at failure {accept + 1:,}."


def time_words(test: PositionsSpec) -> str:
    """What follows a test time, to say how it is measured."""
    if test.positions == 1:
        return ""
    return f"{', summed over' if test.SUMMED else ' on each of'} {count(test.positions, 'position')}"


def time_label(test: PositionsSpec) -> str:
    return f"Test time{time_words(test)} ({test.unit})"
