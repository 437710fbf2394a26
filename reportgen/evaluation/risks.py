"""The stated risks against the true ones: refusal, waiver, and the words for both."""

import math
from collections.abc import Callable, Iterator, Sequence

from reportgen.evaluation.contract import Design
from reportgen.formats import listing, percent, probability, risk, sentence, stated
from reportgen.problems import InputError, Problem
from reportgen.spec.entries import TestSpec

HIGHEST_USUAL_BETA = 0.2
USUAL_ALPHA = 0.05
# A risk that equals its allowance can come out a rounding error above it.
_NOISE = 1 + 1e-12


def excesses(test: TestSpec, alpha: float | None, beta: float) -> list[str]:
    """Each true risk that is above the stated one, in words."""
    risks = (("producer's", "alpha", alpha, test.alpha), ("consumer's", "beta", beta, test.stated_beta))
    return [
        f"the true {whose} risk is {risk(true)}, above the stated {name} of {stated(allowed)}"
        for whose, name, true, allowed in risks
        if true is not None and allowed is not None and true > allowed * _NOISE
    ]


def require_risks(test: TestSpec, alpha: float | None, beta: float, hint: str = "") -> None:
    """Refuse a plan whose true risks exceed the stated ones, unless the test has a waiver."""
    if (found := excesses(test, alpha, beta)) and not test.waiver:
        message = f"the plan of '{test.id}' does not meet its risks: {listing(found)}."
        remedy = f"{hint} Change the plan, or give the agreed reason in 'waiver'.".strip()
        raise InputError(Problem("risks_exceeded", message, test.at("plan"), remedy))


def waiver_notes(test: TestSpec, alpha: float | None, beta: float) -> tuple[str, ...]:
    """What the first page says about the waiver, if there is one."""
    if not test.waiver:
        return ()
    found = listing(excesses(test, alpha, beta)) or "the plan meets its stated risks"
    return (f"Waiver: {found}. Agreed reason: {sentence(test.waiver)}",)


def demonstrated_confidence(test: TestSpec, beta: float) -> str:
    """The confidence that an acceptance carries: the stated one, or the true one under a waiver or with none stated."""
    own = beta > test.beta * _NOISE or (test.stated_beta is None and beta < 0.9 * test.beta)
    return probability(1 - beta, "down") if own else stated(1 - test.beta)


def demonstrated_levels(test: TestSpec, good: str, bad: str, accepted_at: Callable[[float], float]) -> dict[str, float]:
    """What a prescribed plan demonstrates, under the names of its kind's two levels, such as p0 and p1.

    `accepted_at` gives the level that the plan accepts with a given probability.
    """
    alpha = test.alpha or USUAL_ALPHA
    return {good: accepted_at(1 - alpha), "alpha": alpha, bad: accepted_at(test.beta), "beta": test.beta}


def low_confidence_text(test: TestSpec) -> str:
    """To follow the sentences on the risks. A confidence that the user chose is explained, and not warned of."""
    if not (test.states_confidence and test.beta > HIGHEST_USUAL_BETA):
        return ""
    return (
        f" The agreed confidence of {stated(test.confidence)} means that product which only just misses the "
        f"requirement may pass up to {stated(test.beta)} of the time."
    )


def joint_alpha(alphas: Sequence[float]) -> dict[str, float]:
    """The chance that at least one of several tests rejects good product: if they are independent, and at most."""
    return {"independent": 1 - math.prod(1 - alpha for alpha in alphas), "at_most": min(1.0, sum(alphas))}


def joint_risk_text(alphas: Sequence[float], tests: int) -> str:
    """`alphas` are the true producer's risks of those among so many tests that have one."""
    if len(alphas) < 2:
        return ""
    joint = joint_alpha(alphas)
    which = f"all {tests} tests" if len(alphas) == tests else f"the {len(alphas)} tests that have a producer's risk"
    return (
        f"One rejection rejects the whole. Product that is just good enough for {which.replace('all 2', 'both')} is "
        f"rejected by at least one of them with probability {risk(joint['independent'])} if they are independent, and "
        f"{percent(joint['at_most'], 'up')} at most (the joint producer's risk)."
    )


def retest_risk(beta: float) -> str:
    """The consumer's risk where unchanged product may be tested a second time."""
    return risk(beta * (2 - beta))


def risk_warnings(test: TestSpec) -> Iterator[Problem]:
    if test.beta > HIGHEST_USUAL_BETA and not test.states_confidence:
        message = f"beta of '{test.id}' is {stated(test.beta)}: product that should fail may pass that often."
        hint = f"Use {HIGHEST_USUAL_BETA} or less; 0.10 is usual."
        yield Problem("high_beta", message, test.at("beta"), hint)


def unstated_risk_warnings(design: Design) -> Iterator[Problem]:
    """A level that is stated with no risk is claimed at whatever confidence the plan has. A standard chose its own."""
    test = design.spec
    if test.stated_beta is None and design.beta > HIGHEST_USUAL_BETA and design.plan_json().get("type") != "standard":
        message = (
            f"the plan of '{test.id}' demonstrates its requirement with only {probability(1 - design.beta, 'down')} "
            "confidence."
        )
        hint = "If that is agreed, give it as confidence. With no level, the documents say what the plan does show."
        yield Problem("high_beta", message, test.at("plan"), hint)
