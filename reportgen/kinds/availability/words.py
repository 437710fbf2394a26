"""What is said of an availability test."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.evaluation.claims import Claims, rejects_good_product, weak_qualifications
from reportgen.evaluation.kind import Statement, Terms, TestWords
from reportgen.evaluation.no_tests import no_test_notes, no_tests_matter
from reportgen.evaluation.rows import pointer_to, uncounted_failures
from reportgen.evaluation.timed.keys import trimmed
from reportgen.evaluation.timed.statements import estimate_sentence, p_text, shown, with_assumptions
from reportgen.evaluation.timed.terms import GLOSSARY as RISK_GLOSSARY
from reportgen.evaluation.timed.terms import timed_terms
from reportgen.formats import count, exact, percent, risk, stated
from reportgen.kinds.availability.design import AvailabilityDesign
from reportgen.kinds.availability.finding import SCATTER_LEVEL, AvailabilityFinding
from reportgen.kinds.availability.log import has_stamps
from reportgen.problems import Problem
from reportgen.spec.parts import Item
from reportgen.stats.timed.repairs import FEWEST_FOR_SCATTER, HIGHEST_SIGMA, LOWEST_SIGMA, Scatter

GLOSSARY = {
    **RISK_GLOSSARY,
    "Availability": "The share of time for which the item is up, in the long run: up time ÷ (up time + down time).",
    "A₀, A₁": "The availability that should pass the test, and the lower one that should fail it.",
    "Cycle": "One time up, which ends in a failure, and the time down that follows until the item is restored.",
}
_USUAL_SIGMA = 1.5


def claims(design: AvailabilityDesign) -> Claims:
    good, bad = stated(design.spec.a0) if design.spec.a0 else None, stated(design.a1)
    return Claims(
        good and f"an availability of {good} (A₀)",
        f"an availability of {bad} (A₁)",
        f"an availability above {bad}",
        good and f"the availability is below {good}",
        design.spec.assumptions,
    )


def method_words(design: AvailabilityDesign) -> str:
    return "exact limits for lognormal repair times" if design.spec.repairs else "exact F limits"


def terms(design: AvailabilityDesign) -> Terms:
    cycles = count(design.rule.cycles, "cycle")
    rule = (
        f"Run for {cycles} of failure and repair. Accept if total down time ÷ total up time is at most "
        f"{exact(design.rule.max_ratio)}. Otherwise reject."
    )
    budget = f"{cycles}; the time that they take depends on the item's MTBF"
    found = timed_terms(design, claims(design), "fixed-cycle plan", rule, design.rule.cycles, "cycles", budget)
    if design.spec.repairs:
        return found
    skewed = risk(design.skewed_risks[_USUAL_SIGMA][1])
    warning = f" With lognormal repair times of σ\u00a0=\u00a0{_USUAL_SIGMA} the consumer's risk would be {skewed}."
    return replace(found, risks=found.risks + warning)


def review(designs: Sequence[AvailabilityDesign], _: Item) -> Iterator[Problem]:
    return weak_qualifications(designs, claims, lambda one, other: float(one.rule.accept(other.a1)), "a1")


def statement(finding: AvailabilityFinding) -> Statement:
    design, rule, undecided = finding.design, finding.design.rule, finding.verdict == "continue"
    up, down = finding.totals
    found, estimate, outlook = "No cycle is complete yet.", "", ""
    if finding.counted:
        times = [design.spec.about(time, digits=7) for time in finding.totals]
        found = f"In {count(len(finding.counted), 'cycle')} the item was up for {times[0]} and down for {times[1]}"
        found += f", a ratio of {_ratio(finding)}." if up else "."
    if up and down:
        estimate = estimate_sentence("Availability", finding.estimate, percent, method_words(design))
        estimate += " These are provisional, since the test is undecided." if undecided else ""
    if undecided:
        left = count(rule.cycles - len(finding.counted), "more cycle")
        outlook = f"{left} will decide; until then, a long time up or down can turn it either way."
    needs = f"allows a ratio of down to up time of at most {exact(rule.max_ratio)} over {count(rule.cycles, 'cycle')}"
    purpose = "The" if "bad" in design.unstated else f"To demonstrate {claims(design).accepted}, the"
    reason = f"{found} {purpose} plan {needs}."
    reaches = (finding.estimate.lower_one_sided or 0) >= (design.spec.a0 or 0)
    proved = shown(design, claims(design), finding.verdict, reaches)
    return Statement(finding.verdict, reason, proved, with_assumptions(estimate, claims(design), proved), outlook)


def _ratio(finding: AvailabilityFinding) -> str:
    """With enough digits to show on which side of the limit it lies."""
    (up, down), limit = finding.totals, finding.design.rule.max_ratio
    return trimmed(down / up, "up" if down / up > limit else "down", 4 if abs(down / up / limit - 1) > 0.01 else 9)


def warnings(finding: AvailabilityFinding) -> Iterator[Problem]:
    log, reasons = finding.cycles.log, finding.cycles.reasons
    if reasons and (other := finding.verdict_with_no_tests) != finding.verdict:
        yield from no_tests_matter([(log.places[min(reasons)], None, other)])
    yield from finding.cycles.warnings
    yield from uncounted_failures(log, finding.uncounted, "cycle")
    if instant := finding.never_down:
        message = f"{count(len(instant), 'cycle has', 'cycles have')} no time down, which favours acceptance."
        hint = "A cycle ends in a failure and its repair. Record the time down, however short."
        yield Problem("no_time_down", message, log.places[instant[0]], hint)
    if finding.scatter and finding.repairs_contradict:
        design, seen = finding.design, finding.scatter.sigma
        message = (
            f"the log contradicts the assumption of {design.spec.assumptions[1]}: "
            f"its down times scatter more ({_scatter_test(finding.scatter)})."
        )
        sigma = round(min(max(seen, LOWEST_SIGMA), HIGHEST_SIGMA), 1)
        if (beta := design.risks_if(sigma)[1]) > design.beta:
            message += f" If they are lognormal with σ\u00a0=\u00a0{sigma:g}, the consumer's risk is {risk(beta)}."
        hint = "The verdict stands under the plan. 'repairs: {lognormal: σ}' designs a test for such down times."
        yield Problem(
            "repairs_not_as_assumed", message, log.places[max(finding.valid, key=lambda each: each.down).row], hint
        )


def _scatter_test(scatter: Scatter) -> str:
    name = "Greenwood's test" if scatter.method == "greenwood" else "chi-square test of their logarithms"
    return f"{name}, {p_text(scatter.p_value)}"


def repairs_text(finding: AvailabilityFinding) -> str:
    scatter, assumed = finding.scatter, finding.design.spec.assumptions[1]
    if scatter is None:
        return f"A check needs {FEWEST_FOR_SCATTER} down times. With fewer, the assumption of {assumed} is untested."
    text = f"The logarithms of the down times have a standard deviation of {trimmed(scatter.sigma, digits=3)}. "
    text += f"At the {stated(SCATTER_LEVEL)} level they"
    if finding.repairs_contradict:
        return f"{text} scatter more than {assumed} would ({_scatter_test(scatter)})."
    return (
        f"{text} are not found to scatter more than {assumed} would ({_scatter_test(scatter)}). "
        "That does not prove the assumption: a rare, very long repair is easily missed."
    )


def notes(finding: AvailabilityFinding) -> Sequence[str]:
    cycles, notes = finding.cycles, no_test_notes(finding.cycles.reasons)
    # In a log of stamps, a last row with only `up` merely closes the cycle before it.
    if (row := cycles.unfinished) is not None and (cycles.log.words("down")[row] or not has_stamps(cycles.log)):
        notes.append(f"The cycle on {pointer_to(cycles.log, row)} of the log is unfinished, and is not counted.")
    return notes


def means_text(finding: AvailabilityFinding) -> str:
    if not finding.counted:
        return ""
    up, down = (finding.design.spec.about(total / len(finding.counted)) for total in finding.totals)
    return f"The mean time up was {up}, and the mean time down {down}."


WORDS = TestWords(
    terms=terms,
    plan_warnings=lambda design: rejects_good_product(design, claims(design)),
    review=review,
    statement=statement,
    warnings=warnings,
    notes=notes,
    glossary=GLOSSARY,
)
