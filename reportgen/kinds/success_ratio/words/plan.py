"""A success-ratio plan in plain words."""

from reportgen.evaluation.claims import Claims
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.risks import demonstrated_confidence, waiver_notes
from reportgen.formats import count, exact, listing, percent, risk, stated, with_unit
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.spec.plans import WaldPlan
from reportgen.kinds.success_ratio.words import prior
from reportgen.stats.trials.outlook import outlook
from reportgen.stats.trials.staged import stages_of

_NAMES = {
    "fixed": "fixed plan",
    "zero_failure": "zero-failure plan",
    "sequential": "sequential plan",
    "bayesian": "Bayesian plan",
    "given": "given decision table",
}


def name(design: SuccessRatioDesign) -> str:
    plan = design.spec.plan
    if isinstance(plan, WaldPlan):
        return f"Wald plan, {plan.thresholds if plan.needs_both_risks else 'given'} lines"
    if design.staged:
        return f"staged plan, {count(len(stages_of(design.boundary)), 'stage')}"
    return _NAMES[plan.type]


def life(test: SuccessRatioSpec, which: str) -> str:
    """The `required` or the `tested` life, with its unit."""
    return with_unit(exact(getattr(test.life, which)), test.life.unit) if test.life else ""


def scope(test: SuccessRatioSpec) -> str:
    """What the success ratio is of, where it is not simply of a trial."""
    if test.life:
        return f" at a life of {life(test, 'required')}"
    return f" in a lot of {test.lot_size:,}" if test.lot_size else ""


def assurance(design: SuccessRatioDesign) -> str:
    """How sure an acceptance is."""
    level = demonstrated_confidence(design.spec, design.binding_risks.beta)
    return f"a posterior probability of at least {level}" if design.prior else f"{level} confidence"


def claims(design: SuccessRatioDesign) -> Claims:
    test = design.spec
    p0, p1 = stated(test.p0) if test.p0 else None, stated(test.p1)
    return Claims(
        p0 and f"a success ratio of {p0} (p₀)",
        f"a success ratio of {p1} (p₁)",
        f"a success ratio above {p1}{scope(test)}",
        p0 and f"the success ratio is below {p0}",
    )


def average(trials: float) -> str:
    return f"{trials:,.1f}"


def terms(design: SuccessRatioDesign) -> Terms:
    test, most = design.spec, design.boundary.max_trials
    requirement = (
        f"Show, with {assurance(design)}, that the success ratio{scope(test)} is above {stated(test.p1)} (p₁)."
    )
    if test.p0 is not None:
        requirement += f" Product with a success ratio of {stated(test.p0)} (p₀) or more should pass."
    budget = count(most, "unit") + (" from each lot" if design.spec.by_lot else "")
    budget += "" if most == test.lot_size else ", and one more for each no-test"
    if design.stops_early:
        points = zip(design.expected, ("p₀", "p₁"), strict=True)
        budget += "; on average " + listing(f"{average(trials)} at {p}" for trials, p in points if trials)
    if design.prior:
        risks, notes = prior.risks(design), prior.notes(design)
    else:
        risks, notes = _risks(design), waiver_notes(test, design.alpha, design.beta)
    if test.life and test.life.tested != test.life.required:
        shape = exact(test.life.shape)
        notes += (
            f"Units are tested to a life of {life(test, 'tested')} and judged at {life(test, 'required')}. The risks "
            f"and limits rest on an assumed Weibull shape of {shape}, which this test does not check.",
        )
    return Terms(name(design), requirement, rule(design), risks, most, "trials", budget, notes)


def rule(design: SuccessRatioDesign) -> str:
    boundary, test = design.boundary, design.spec
    units = count(boundary.max_trials, "unit") + (" from each lot" if design.spec.by_lot else "")
    each = f", each to a life of {life(test, 'tested')}" if test.life else ""
    if design.staged:
        return _staged_rule(design, units, each)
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


def _staged_rule(design: SuccessRatioDesign, units: str, each: str) -> str:
    stages = stages_of(design.boundary)
    first, last = stages[0], stages[-1]
    if len(stages) > 2:
        return (
            f"Test up to {units} in {len(stages)} stages{each}, beginning with {first.trials:,}. At the end of each "
            "stage, accept, reject or go on by the decision table."
        )
    ends = [] if first.accept is None else [f"accept if {_at_most(first.accept)}"]
    ends += [] if first.reject is None else [f"reject if {_at_least(first.reject)}"]
    start = count(first.trials, "unit") + (" from each lot" if design.spec.by_lot else "")
    text = f"Test {start}{each}: {', and '.join(ends)}."
    if first is last:
        return text
    return (
        f"{text} Otherwise test {last.trials - first.trials:,} more: accept if, of all {last.trials:,}, "
        f"{_at_most(design.boundary.final_accept)}, and reject if not."
    )


def risk_points(design: SuccessRatioDesign) -> tuple[str | None, str]:
    """The product at which each risk is computed. A finite lot has a whole number of defective units."""
    test, requirement = design.spec, design.requirement
    if not test.lot_size:
        return f"a success ratio of {stated(test.p0)}" if test.p0 else None, f"a success ratio of {stated(test.p1)}"

    def lot(p: float) -> str:
        return f"a lot of {test.lot_size:,} with {count(requirement.model.defectives(p), 'defective unit')}"

    return None if test.p0 is None else lot(requirement.good), lot(requirement.bad)


def producers_risk(design: SuccessRatioDesign) -> str:
    return "none" if design.never_rejects(design.requirement.good) else risk(design.alpha or 0)


def _risks(design: SuccessRatioDesign) -> str:
    test, risks = design.spec, design.risks
    text = f"A{risk_points(design)[1][1:]} is accepted with probability {risk(risks.beta)} (the consumer's risk)."
    if test.p0 is not None and risks.alpha is not None:
        good = (
            f"with {design.model.defectives(design.requirement.good):,}" if test.lot_size else f"of {stated(test.p0)}"
        )
        how = (
            "never rejected"
            if design.never_rejects(design.requirement.good)
            else f"rejected with probability {risk(risks.alpha)}"
        )
        text += f" One {good} is {how} (the producer's risk)."
    if test.alpha is None:
        better = float(f"{1 - (1 - test.p1) / 10:.12g}")
        text += " No limit is set on the producer's risk. "
        if better != test.p0 and not test.lot_size and design.accepts(better) < 0.95:
            text += f"Even a success ratio of {stated(better)} is rejected with probability "
            text += f"{risk(1 - design.accepts(better))}. "
        text += f"To pass 19 times in 20, the product needs {percent(design.lowest_passing(0.95), 'up')}."
    return text
