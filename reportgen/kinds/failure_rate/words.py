"""What is said of a constant-failure-rate test."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.evaluation.acceleration.shown import acceleration_note
from reportgen.evaluation.claims import Claims, rejects_good_product, weak_qualifications
from reportgen.evaluation.kind import Statement, Terms, TestWords
from reportgen.evaluation.timed.keys import trimmed
from reportgen.evaluation.timed.statements import boundary_statement, estimate_sentence, p_text, run_notes, run_warnings
from reportgen.evaluation.timed.terms import POSITIONS_GLOSSARY, boundary_terms
from reportgen.formats import count, exact, number, percent, stated
from reportgen.kinds.failure_rate.design import FailureRateDesign
from reportgen.kinds.failure_rate.finding import TREND_LEVEL, FailureRateFinding
from reportgen.kinds.failure_rate.spec import HANDBOOK, StandardRatePlan
from reportgen.logs.units import same_unit
from reportgen.problems import Problem
from reportgen.spec.parts import Item
from reportgen.stats.timed.rate_estimate import FEWEST_FOR_TREND, Trend

GLOSSARY = {
    **POSITIONS_GLOSSARY,
    "MTBF": "Mean time between failures on one position: one over the failure rate. It is not a service life. "
    "For units that are not repaired, the same figure is their mean time to failure (MTTF).",
    "m₀, m₁": "The MTBF that should pass, and the lower one that should fail.",
    "FIT": "Failures in time: the failures in 10⁹ hours of running.",
}
_METHODS = {
    "chi_square_time": "chi-square limits, for a test that ended on time",
    "chi_square_failure": "chi-square limits, for a test that ended on a failure",
    "stagewise": "stage-wise limits, which allow for the sequential stop",
}


def claims(design: FailureRateDesign) -> Claims:
    test, assumptions = design.spec, design.spec.assumptions_with(design.boundary.max_failures)
    where = " in use" if test.acceleration else ""
    good, bad = test.given(test.m0) + where if test.m0 else None, test.given(design.m1) + where
    usual = Claims(
        good and f"an MTBF of {good} (m₀)",
        f"an MTBF of {bad} (m₁)",
        f"an MTBF above {bad}",
        good and f"the MTBF is below {good}",
        assumptions,
    )
    if test.fit:
        rate = f"{exact(test.fit)}\u00a0FIT{where}"
        return replace(usual, bad=f"a failure rate of {rate}", accepted=f"a failure rate below {rate}")
    return usual


def terms(design: FailureRateDesign) -> Terms:
    test = design.spec
    found = boundary_terms(design, claims(design), test.plan)
    if isinstance(test.plan, StandardRatePlan):
        nominal = f" The handbook's nominal risks are both {stated(test.plan.handbook.nominal_risk)}."
        name = f"{HANDBOOK} plan {test.plan.designation}"
        found = replace(found, name=name, rule=f"Follow {name}. {found.rule}", risks=found.risks + nominal)
    if test.acceleration:
        found = replace(found, notes=(*found.notes, acceleration_note(test.acceleration)))
    if not test.replacement:
        found = replace(found, rule=f"{found.rule} A unit that fails is not replaced, and adds no more time.")
    return found


def plan_warnings(design: FailureRateDesign) -> Iterator[Problem]:
    test, allowed = design.spec, design.boundary.max_failures
    yield from rejects_good_product(design, claims(design))
    if not test.replacement and allowed >= test.positions:
        message = (
            f"the plan of '{test.id}' allows {count(allowed, 'failure')}, but with no replacement its "
            f"{count(test.positions, 'unit')} may all fail before it decides."
        )
        yield Problem("may_run_out", message, test.at("positions"), f"Use at least {allowed + 1:,} positions.")
    ratio = design.discrimination_ratio or 0
    if isinstance(test.plan, StandardRatePlan) and not math.isclose(ratio, test.plan.handbook.ratio, rel_tol=0.01):
        message = (
            f"plan {test.plan.designation} is for an m0 of {exact(test.plan.handbook.ratio)} times m1, "
            f"but in '{test.id}' it is {trimmed(ratio, digits=3)} times."
        )
        yield Problem("other_ratio", message, test.at("m0"), "Check the plan's number, or leave m0 out.")


def length_text(design: FailureRateDesign) -> str:
    test, (good, bad) = design.spec, design.expected
    text = "On average the test decides after " + (f"{test.about(good)} at m₀, and " if good else "")
    text += f"{test.about(bad)} at m₁."
    if good and (fixed := design.fixed_duration()):
        text += f" The shortest fixed plan for the same risks runs for {test.given(fixed)}."
        mean = (good + bad) / 2
        if bound := design.lower_bound():
            gap = percent(max(mean / bound - 1, 1e-4), "up", 1)
            text += (
                f" The mean of the two expected times is {test.about(mean)}. No plan that meets both risks within the "
                f"same cap has less than about {test.about(bound, 'down')}, so this one is within {gap} of the best."
            )
    return text


def review(designs: Sequence[FailureRateDesign], _: Item) -> Iterator[Problem]:
    def passes(one: FailureRateDesign, other: FailureRateDesign) -> float | None:
        return float(one.curve(other.m1).accept[0]) if same_unit(one.spec.unit, other.spec.unit) else None

    return weak_qualifications(designs, claims, passes, "m1")


def method_words(finding: FailureRateFinding) -> str:
    return "chi-square limits" if finding.judged.provisional else _METHODS[finding.method]


def statement(finding: FailureRateFinding) -> Statement:
    name = "MTBF in use" if finding.design.spec.acceleration else "MTBF"
    estimate = estimate_sentence(name, finding.estimate(), finding.design.spec.about, method_words(finding))
    if finding.design.spec.fit and (most := finding.fit["upper_one_sided"]):
        estimate += f" That bound is a failure rate of at most {trimmed(most, 'up')}\u00a0FIT."
    design, test = finding.design, finding.design.spec
    short = (finding.estimate().lower_one_sided or 0) < design.m1 and test.confidence > 1 - design.beta
    if finding.verdict == "accept" and test.stated_beta is None and short:
        estimate += " The bound falls short of m₁ because it is at a higher confidence than the acceptance carries."
    found = boundary_statement(finding.judged, claims(design), estimate, finding.bound_reaches_good)
    if isinstance(test.plan, StandardRatePlan):
        return replace(found, reason=f"{found.reason} The plan is {test.plan.designation} of {HANDBOOK}.")
    return found


def warnings(finding: FailureRateFinding) -> Iterator[Problem]:
    judged, trend = finding.judged, finding.trend
    yield from run_warnings(judged)
    if trend and finding.rate_changes:
        message = (
            f"the log contradicts a constant failure rate: failures came {_direction(trend)} as the test went on "
            f"(Laplace trend test, {p_text(trend.p_value)}). The risks and the MTBF limits assume a constant rate."
        )
        cause = "wear-out" if trend.statistic > 0 else "early failures"
        hint = f"The verdict stands under the plan. Look for {cause}; 'kind: weibull_renewal' can test for that."
        yield Problem("rate_not_constant", message, judged.run.log.places[judged.failures[-1]], hint)


def trend_text(finding: FailureRateFinding) -> str:
    judged, trend = finding.judged, finding.trend
    if trend is None:
        return (
            f"A test for a trend needs {FEWEST_FOR_TREND} failures, besides any that ends the log. "
            "With fewer, the constant rate rests on what is known of the product."
        )
    text = (
        f"Laplace's trend test on the log's {count(len(judged.times), 'failure')} gives "
        f"U = {number(trend.statistic, digits=3)} (two-sided {p_text(trend.p_value)})."
    )
    if finding.rate_changes:
        return f"{text} At the {stated(TREND_LEVEL)} level, failures came {_direction(trend)} as time went on."
    return f"{text} It finds no trend at the {stated(TREND_LEVEL)} level, which does not prove that there is none."


def _direction(trend: Trend) -> str:
    return "faster" if trend.statistic > 0 else "more slowly"


WORDS = TestWords(
    terms=terms,
    plan_warnings=plan_warnings,
    review=review,
    statement=statement,
    warnings=warnings,
    notes=lambda finding: run_notes(finding.judged),
    glossary=GLOSSARY,
)
