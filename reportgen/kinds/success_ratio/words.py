"""A success-ratio plan in plain words."""

from reportgen.evaluation.kind import Terms
from reportgen.evaluation.risks import demonstrated_confidence, waiver_notes
from reportgen.formats import count, exact, listing, percent, probability, risk, stated, with_unit
from reportgen.kinds.success_ratio import prior_words
from reportgen.kinds.success_ratio.plan_types import WaldPlan
from reportgen.kinds.success_ratio.planned import Planned
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.stats.trials.fixed import smallest_fixed_plan, zero_failure_plan
from reportgen.stats.trials.outlook import outlook
from reportgen.stats.trials.requirement import PlanTooLarge
from reportgen.stats.trials.staged import stages_of

GLOSSARY = {
    "Trial": "One unit, tested once. It succeeds if it meets every criterion.",
    "Success ratio, p": "The probability that a trial succeeds.",
    "p₀, p₁": "The success ratio that should pass the test, and the lower one that should fail it.",
    "Producer's risk, α": "The chance that the test rejects good product.",
    "Consumer's risk, β": "The chance that the test accepts bad product.",
    "OC curve": "The operating characteristic: the chance of acceptance, against the product's true quality.",
    "No-test": "A row of the log that says nothing about the item, for a recorded reason. It is not counted.",
    "Confidence limits": "Limits computed so that they hold the true value in at least the stated share of tests.",
}
_NAMES = {
    "fixed": "fixed plan",
    "zero_failure": "zero-failure plan",
    "sequential": "sequential plan",
    "bayesian": "Bayesian plan",
    "given": "given decision table",
}


def name(planned: Planned) -> str:
    plan = planned.spec.plan
    if isinstance(plan, WaldPlan):
        return f"Wald plan, {plan.thresholds if plan.needs_both_risks else 'given'} lines"
    if planned.staged:
        return f"staged plan, {count(len(stages_of(planned.boundary)), 'stage')}"
    return _NAMES[plan.type]


def life(test: SuccessRatioSpec, which: str) -> str:
    """The `required` or the `tested` life, with its unit."""
    return with_unit(exact(getattr(test.life, which)), test.life.unit) if test.life else ""


def scope(test: SuccessRatioSpec) -> str:
    """What the success ratio is of, where it is not simply of a trial."""
    if test.life:
        return f" at a life of {life(test, 'required')}"
    return f" in a lot of {test.lot_size:,}" if test.lot_size else ""


def assurance(planned: Planned) -> str:
    """How sure an acceptance is."""
    level = demonstrated_confidence(planned.spec, planned.binding_risks.beta)
    return f"a posterior probability of at least {level}" if planned.prior else f"{level} confidence"


def average(trials: float) -> str:
    return f"{trials:,.1f}"


def terms(planned: Planned) -> Terms:
    test, most = planned.spec, planned.boundary.max_trials
    requirement = (
        f"Show, with {assurance(planned)}, that the success ratio{scope(test)} is above {stated(test.p1)} (p₁)."
    )
    if test.p0 is not None:
        requirement += f" Product with a success ratio of {stated(test.p0)} (p₀) or more should pass."
    budget = count(most, "unit") + (" from each lot" if planned.by_lot else "")
    budget += "" if most == test.lot_size else ", and one more for each no-test"
    if planned.stops_early:
        points = zip(planned.expected, ("p₀", "p₁"), strict=True)
        budget += "; on average " + listing(f"{average(trials)} at {p}" for trials, p in points if trials)
    if planned.prior:
        risks, notes = prior_words.risks(planned), prior_words.notes(planned)
    else:
        risks, notes = _risks(planned), waiver_notes(test, planned.risks.alpha, planned.risks.beta)
    if test.life and test.life.tested != test.life.required:
        shape = exact(test.life.shape)
        notes += (
            f"Units are tested to a life of {life(test, 'tested')} and judged at {life(test, 'required')}. The risks "
            f"and limits rest on an assumed Weibull shape of {shape}, which this test does not check.",
        )
    return Terms(name(planned), requirement, rule(planned), risks, most, "trials", budget, notes)


def rule(planned: Planned) -> str:
    boundary, test = planned.boundary, planned.spec
    units = count(boundary.max_trials, "unit") + (" from each lot" if planned.by_lot else "")
    each = f", each to a life of {life(test, 'tested')}" if test.life else ""
    if planned.staged:
        return _staged_rule(planned, units, each)
    if not boundary.is_fixed:
        unbroken = outlook(boundary, 0, 0).successes or 0
        return (
            f"Test up to {units} in turn{each}. Stop as soon as the failures so far accept or reject by the decision "
            f"table. If none fails, accept after {count(unbroken, 'trial')}."
        )
    accept = boundary.final_accept
    if accept == 0:
        return f"Test {units}{each}. Accept if none fails. Reject as soon as one fails."
    return f"Test {units}{each}. Accept if {_at_most(accept)}. Reject as soon as {accept + 1:,} have failed."


def _at_most(failures: int) -> str:
    return {0: "none fails", 1: "no more than 1 fails"}.get(failures, f"{failures:,} or fewer fail")


def _at_least(failures: int) -> str:
    return "any fails" if failures == 1 else f"{failures:,} or more fail"


def _staged_rule(planned: Planned, units: str, each: str) -> str:
    stages = stages_of(planned.boundary)
    first, last = stages[0], stages[-1]
    if len(stages) > 2:
        return (
            f"Test up to {units} in {len(stages)} stages{each}, beginning with {first.trials:,}. At the end of each "
            "stage, accept, reject or go on by the decision table."
        )
    ends = [] if first.accept is None else [f"accept if {_at_most(first.accept)}"]
    ends += [] if first.reject is None else [f"reject if {_at_least(first.reject)}"]
    start = count(first.trials, "unit") + (" from each lot" if planned.by_lot else "")
    text = f"Test {start}{each}: {', and '.join(ends)}."
    if first is last:
        return text
    return (
        f"{text} Otherwise test {last.trials - first.trials:,} more: accept if, of all {last.trials:,}, "
        f"{_at_most(planned.boundary.final_accept)}, and reject if not."
    )


def risk_points(test: SuccessRatioSpec) -> tuple[str | None, str]:
    """The product at which each risk is computed. A finite lot has a whole number of defective units."""
    needs = test.needs
    if not test.lot_size:
        return f"a success ratio of {stated(test.p0)}" if test.p0 else None, f"a success ratio of {stated(test.p1)}"

    def lot(p: float) -> str:
        return f"a lot of {test.lot_size:,} with {count(needs.model.defectives(p), 'defective unit')}"

    return None if test.p0 is None else lot(needs.good), lot(needs.bad)


def producers_risk(planned: Planned) -> str:
    return "none" if planned.never_rejects(planned.spec.needs.good) else risk(planned.risks.alpha or 0)


def _risks(planned: Planned) -> str:
    test, risks = planned.spec, planned.risks
    text = f"A{risk_points(test)[1][1:]} is accepted with probability {risk(risks.beta)} (the consumer's risk)."
    if test.p0 is not None and risks.alpha is not None:
        good = f"with {planned.model.defectives(test.needs.good):,}" if test.lot_size else f"of {stated(test.p0)}"
        how = (
            "never rejected"
            if planned.never_rejects(test.needs.good)
            else f"rejected with probability {risk(risks.alpha)}"
        )
        text += f" One {good} is {how} (the producer's risk)."
    if test.alpha is None:
        better = float(f"{1 - (1 - test.p1) / 10:.12g}")
        text += " No limit is set on the producer's risk. "
        if better != test.p0 and not test.lot_size and planned.accepts(better) < 0.95:
            text += f"Even a success ratio of {stated(better)} is rejected with probability "
            text += f"{risk(1 - planned.accepts(better))}. "
        text += f"To pass 19 times in 20, the product needs {percent(planned.lowest_passing(0.95), 'up')}."
    return text


def shortfall(planned: Planned) -> str:
    """What a plan that misses its risks does demonstrate, and what would meet them."""
    test, trials = planned.spec, planned.boundary.max_trials
    text = ""
    if planned.risks.beta > test.beta:
        text = (
            f"Passing it with {'up to ' if planned.stops_early else ''}{count(trials, 'unit')} demonstrates only a "
            f"success ratio above {percent(planned.highest_failing(test.beta), 'down')} at {stated(1 - test.beta)} "
            f"confidence, or above {stated(test.p1)} at {probability(1 - planned.risks.beta, 'down')}. "
        )
    if isinstance(test.plan, WaldPlan) and test.alpha:
        return f"{text}'plan: wald' tunes the lines until the true risks hold."
    try:
        enough = smallest_fixed_plan(test.needs) if test.alpha else zero_failure_plan(test.p1, test.beta, planned.model)
    except PlanTooLarge:
        return text
    needed = f"{count(enough.max_trials, 'trial')}, accepting {count(enough.final_accept, 'failure')}"
    return f"{text}The stated risks need {needed}."
