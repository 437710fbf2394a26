"""What is said of a renewal test."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from reportgen.evaluation.claims import Claims, rejects_good_product
from reportgen.evaluation.kind import Statement, Terms, TestWords
from reportgen.evaluation.risks import low_confidence_text
from reportgen.evaluation.timed.statements import (
    boundary_statement,
    elapsed,
    estimate_sentence,
    run_notes,
    run_warnings,
)
from reportgen.evaluation.timed.terms import POSITIONS_GLOSSARY, boundary_terms
from reportgen.formats import count, exact, listing, number, percent, risk
from reportgen.kinds.weibull_renewal.design import RenewalDesign
from reportgen.kinds.weibull_renewal.finding import RenewalFinding
from reportgen.problems import Problem

GLOSSARY = {
    **POSITIONS_GLOSSARY,
    "h₀, h₁": "The Weibull lives that should pass the test, and those that should fail it.",
    "Scale, shape": "A share exp(−(t/scale)^shape) of units outlasts the age t. By the scale, 63.2% have failed. "
    "A shape below 1 means early failures, 1 a constant rate, and above 1 wear-out.",
    "Hazard": "The rate at which units of a given age fail.",
    "Renewal function, H(t)": "The failures to be expected on one position by the time t, when each is replaced.",
}
# Fitted terms share more than this with any shape from 0.3 up; given ones that do not are probably mistyped.
_POOR_OVERLAP = 0.7
SCALE_DIGITS = 3
"""Simulated limits have no more."""


def claims(design: RenewalDesign) -> Claims:
    test = design.spec
    return Claims(
        f"Weibull lives of {test.lives(test.good)} (h₀)",
        f"Weibull lives of {test.lives(test.bad)} (h₁)",
        f"a Weibull scale above {test.given(test.bad.scale)} for a shape of {exact(test.bad.shape)}",
        f"the Weibull scale is below {test.given(test.good.scale)} for a shape of {exact(test.good.shape)}",
        ("that shape", "that each failed unit is replaced at once by a new one"),
    )


def terms(design: RenewalDesign) -> Terms:
    beta, alpha = (simulated_risk(each.value, each.upper) for each in (design.risks.beta, design.risks.alpha))
    risks = (
        f"The consumer's risk, of accepting {design.spec.lives(design.spec.bad)} (h₁), is {beta}. "
        f"The producer's risk, of rejecting h₀, is {alpha}. "
        f"Both are simulated, with upper limits of {listing(map(risk, design.risk_limits[::-1]))}."
    )
    risks += low_confidence_text(design.spec)
    usual, why = boundary_terms(design, claims(design), design.spec.plan), design.unconfirmed()
    notes = tuple(note.replace("the plan meets its stated risks", why, 1) if why else note for note in usual.notes)
    return replace(usual, risks=risks, notes=notes)


def simulated_risk(value: float, upper: float) -> str:
    """A risk that no run showed is known only by its limit."""
    return risk(value) if value else f"<\u00a0{risk(upper)}"


def plan_warnings(design: RenewalDesign) -> Iterator[Problem]:
    yield from rejects_good_product(design, claims(design))
    test = design.spec
    if test.bad.mean > test.good.mean * (1 + 1e-9):
        message = (
            f"in '{test.id}', h1 has the longer mean life ({test.about(test.bad.mean)} against "
            f"{test.about(test.good.mean)}): the renewal functions cross after the test has ended."
        )
        yield Problem("crossing_later", message, test.at("h1"), "Use this test only if early life is what matters.")
    if design.surrogates and test.plan.type in ("fixed", "given"):
        message = f"the {test.plan.type} plan of '{test.id}' does not depend on the renewal functions."
        yield Problem("surrogate_unused", message, test.at("renewal"), "Remove renewal, or use sequential or wald.")
    for name, each in design.surrogates.items():
        if (overlap := each.overlap(test.hypotheses[name])) < _POOR_OVERLAP:
            message = f"the mixture for {name} of '{test.id}' shares only {percent(overlap)} of its density."
            hint = "The printed risks are still true, but the test may be longer than with 'renewal: exact'."
            yield Problem("poor_surrogate", message, test.at("renewal"), hint)


def method_words(finding: RenewalFinding) -> str:
    return "simulated limits" if finding.ended_on_time else "simulated stage-wise limits"


def statement(finding: RenewalFinding) -> Statement:
    test = finding.design.spec
    method = f"{method_words(finding)} of the scale, if the shape is {exact(test.bad.shape)}"
    estimate = estimate_sentence("Scale", finding.scale(), partial(test.about, digits=SCALE_DIGITS), method)
    return boundary_statement(finding.judged, claims(finding.design), estimate, finding.bound_reaches_good)


def notes(finding: RenewalFinding) -> Iterator[str]:
    yield from run_notes(finding.judged)
    if finding.judged.run.interrupted:
        yield (
            "Positions were stopped. Each failure is placed at the running time of its own position, "
            "and the test has run as far as the position that is furthest behind."
        )
    if finding.judged.run.reasons:
        yield "The risks assume that a unit keeps its age through a no-test; a new one in its place does not."


def expected_text(finding: RenewalFinding) -> str:
    test, counted = finding.design.spec, finding.judged.counted
    good, bad = (
        number(test.positions * float(each.renewals(counted.time)), digits=3) for each in test.hypotheses.values()
    )
    return (
        f"In {elapsed(finding.judged, counted.time)} on {count(test.positions, 'position')}, "
        f"h₀ expects {good} failures and h₁ expects {bad}. The test had {counted.failures:,}."
    )


WORDS = TestWords(
    terms=terms,
    plan_warnings=plan_warnings,
    statement=statement,
    warnings=lambda finding: run_warnings(finding.judged),
    notes=notes,
    glossary=GLOSSARY,
)
