"""What is said of an availability test."""

from collections.abc import Iterator, Sequence

from reportgen.evaluation.claims import Claims, rejects_good_product, weak_qualifications
from reportgen.evaluation.kind import Statement, Terms, TestWords
from reportgen.evaluation.no_tests import no_test_notes, no_tests_matter
from reportgen.evaluation.rows import pointer_to, uncounted_failures
from reportgen.evaluation.timed.keys import trimmed
from reportgen.evaluation.timed.statements import estimate_sentence, shown
from reportgen.evaluation.timed.terms import GLOSSARY as RISK_GLOSSARY
from reportgen.evaluation.timed.terms import timed_terms
from reportgen.formats import count, exact, percent, stated
from reportgen.kinds.availability.design import AvailabilityDesign
from reportgen.kinds.availability.finding import AvailabilityFinding
from reportgen.problems import Problem
from reportgen.spec.parts import Item

GLOSSARY = {
    **RISK_GLOSSARY,
    "Availability": "The share of time for which the item is up, in the long run: up time ÷ (up time + down time).",
    "A₀, A₁": "The availability that should pass the test, and the lower one that should fail it.",
    "Cycle": "One time up, which ends in a failure, and the time down that follows until the item is restored.",
}
METHOD = "exact F limits"


def claims(design: AvailabilityDesign) -> Claims:
    good, bad = stated(design.spec.a0), stated(design.spec.a1)
    return Claims(
        f"an availability of {good} (A₀)",
        f"an availability of {bad} (A₁)",
        f"an availability above {bad}",
        f"the availability is below {good}",
    )


def terms(design: AvailabilityDesign) -> Terms:
    cycles = count(design.rule.cycles, "cycle")
    rule = (
        f"Run for {cycles} of failure and repair. Accept if total down time ÷ total up time is at most "
        f"{exact(design.rule.max_ratio)}. Otherwise reject."
    )
    budget = f"{cycles}; the time that they take depends on the item's MTBF"
    return timed_terms(design, claims(design), "fixed-cycle plan", rule, design.rule.cycles, "cycles", budget)


def review(designs: Sequence[AvailabilityDesign], _: Item) -> Iterator[Problem]:
    return weak_qualifications(designs, claims, lambda one, other: float(one.rule.accept(other.spec.a1)), "a1")


def statement(finding: AvailabilityFinding) -> Statement:
    design, rule, undecided = finding.design, finding.design.rule, finding.verdict == "continue"
    up, down = finding.totals
    found, estimate, outlook = "No cycle is complete yet.", "", ""
    if finding.counted:
        times = [design.spec.about(time, digits=7) for time in finding.totals]
        found = f"In {count(len(finding.counted), 'cycle')} the item was up for {times[0]} and down for {times[1]}"
        found += f", a ratio of {_ratio(finding)}." if up else "."
    if up and down:
        estimate = estimate_sentence("Availability", finding.estimate, percent, METHOD)
        estimate += " These are provisional, since the test is undecided." if undecided else ""
    if undecided:
        left = count(rule.cycles - len(finding.counted), "more cycle")
        outlook = f"{left} will decide; until then, a long time up or down can turn it either way."
    needs = f"allows a ratio of down to up time of at most {exact(rule.max_ratio)} over {count(rule.cycles, 'cycle')}"
    reason = f"{found} To demonstrate {claims(design).accepted}, the plan {needs}."
    reaches = (finding.estimate.lower_one_sided or 0) >= design.spec.a0
    return Statement(
        finding.verdict, reason, shown(design, claims(design), finding.verdict, reaches), estimate, outlook
    )


def _ratio(finding: AvailabilityFinding) -> str:
    """With enough digits to show on which side of the limit it lies."""
    (up, down), limit = finding.totals, finding.design.rule.max_ratio
    return trimmed(down / up, "up" if down / up > limit else "down", 4 if abs(down / up / limit - 1) > 0.01 else 9)


def warnings(finding: AvailabilityFinding) -> Iterator[Problem]:
    log, reasons = finding.cycles.log, finding.cycles.reasons
    if reasons and (other := finding.verdict_with_no_tests) != finding.verdict:
        yield from no_tests_matter([(log.places[min(reasons)], None, other)])
    yield from uncounted_failures(log, finding.uncounted, "cycle")
    if instant := finding.never_down:
        message = f"{count(len(instant), 'cycle has', 'cycles have')} no time down, which favours acceptance."
        hint = "A cycle ends in a failure and its repair. Record the time down, however short."
        yield Problem("no_time_down", message, log.places[instant[0]], hint)


def notes(finding: AvailabilityFinding) -> Sequence[str]:
    cycles, notes = finding.cycles, no_test_notes(finding.cycles.reasons)
    # In a log of stamps, a last row with only `up` merely closes the cycle before it.
    if (row := cycles.unfinished) is not None and (cycles.log.words("down")[row] or not cycles.log.dates):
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
