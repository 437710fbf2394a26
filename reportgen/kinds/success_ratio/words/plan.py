"""A success-ratio plan in plain words."""

from reportgen.evaluation.acceleration.shown import acceleration_note
from reportgen.evaluation.claims import Claims, prescribed_requirement
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.risks import demonstrated_confidence, low_confidence_text, waiver_notes
from reportgen.evaluation.trials.levels import share_defective
from reportgen.formats import count, exact, listing, percent, risk, stated, with_unit
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.spec.plans import WaldPlan
from reportgen.kinds.success_ratio.words import parts, prior
from reportgen.spec.values import complement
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
    if not test.life:
        return ""
    return with_unit(exact(test.life.required if which == "required" else test.tested_life or 0), test.life.unit)


def units(design: SuccessRatioDesign, how_many: int) -> str:
    return count(how_many, "demand" if design.spec.demands else "unit")


def _sample(design: SuccessRatioDesign, how_many: int) -> str:
    return units(design, how_many) + (" from each lot" if design.spec.by_lot else "")


def scope(test: SuccessRatioSpec) -> str:
    """What the success ratio is of, where it is not simply of a trial."""
    if test.life:
        return f" at a life of {life(test, 'required')}"
    return f" in a lot of {test.lot_size:,}" if test.lot_size else ""


def assurance(design: SuccessRatioDesign) -> str:
    """How sure an acceptance is."""
    level = demonstrated_confidence(design.spec, design.binding_risks.beta)
    return f"a posterior probability of at least {level}" if design.prior else f"{level} confidence"


def classes_meant(test: SuccessRatioSpec) -> str:
    if test.leading_class:
        return f" as to {test.leading_class} defects"
    return f" as to {parts.unclassed(test)}" if test.classes else ""


def subject(test: SuccessRatioSpec) -> str:
    """Its `scope`, with the defects and the units that the success ratio is about."""
    text = scope(test) + classes_meant(test)
    if test.groups:
        return f"{text} over this mix of {'lots' if test.lots_are_groups else 'groups'}"
    return text + (" over the pooled lots" if test.lots[1:] and not test.by_lot else "")


def claims(design: SuccessRatioDesign) -> Claims:
    test = design.spec
    p0, p1 = stated(test.p0) if test.p0 else None, stated(design.p1)
    defective = (
        f" (fewer than {stated(complement(design.p1))} defective)" if test.written("p1") in ("lq", "ltpd") else ""
    )
    return Claims(
        p0 and f"a success ratio of {p0} (p₀)",
        f"a success ratio of {p1} (p₁)",
        f"a success ratio above {p1}{defective}{subject(test)}",
        # Groups that differ are rejected a little more often than a uniform product of the same average.
        f"the success ratio is below {p0}" if p0 and not test.groups else None,
        test.assumptions,
    )


def average(trials: float) -> str:
    return f"{trials:,.1f}"


def _requirement(design: SuccessRatioDesign) -> str:
    test = design.spec
    if not design.states_p1:
        return prescribed_requirement(claims(design), assurance(design))

    def level(name: str, value: float) -> str:
        written = test.written(name)
        defective = f"; {stated(complement(value))} defective, the {written.upper()}"
        return f"{stated(value)} ({'p₀' if name == 'p0' else 'p₁'}{defective * (written in ('aql', 'lq', 'ltpd'))})"

    text = f"Show, with {assurance(design)}, that the success ratio{subject(test)} is above {level('p1', design.p1)}"
    text += f"{claims(design).assuming}."
    return text + (f" Product with a success ratio of {level('p0', test.p0)} or more should pass." if test.p0 else "")


def terms(design: SuccessRatioDesign) -> Terms:
    test, most = design.spec, design.boundary.max_trials
    budget = _sample(design, most) + ("" if most == test.lot_size else ", and one more for each no-test")
    if design.stops_early:
        points = zip(design.expected, ("p₀", "p₁"), strict=True)
        budget += "; on average " + listing(f"{average(trials)} at {p}" for trials, p in points if trials)
    if design.prior:
        risks, notes = prior.risks(design), prior.notes(design)
    else:
        risks, notes = _risks(design), waiver_notes(test, design.alpha, design.beta)
    risks += low_confidence_text(test) + parts.class_risks(design)
    if test.life and design.model.exposure != 1:
        shape = exact(test.life.shape)
        notes += (
            f"Units are tested to a life of {life(test, 'tested')} and judged at {life(test, 'required')}. The risks "
            f"and limits rest on an assumed Weibull shape of {shape}, which this test does not check.",
        )
    if test.acceleration:
        notes += (acceleration_note(test.acceleration),)
    if design.states_p1 and any(share_defective(test)):
        notes += (f"The requirement is a success ratio of only {stated(design.p1)}; it is not a share defective.",)
    return Terms(name(design), _requirement(design), rule(design), risks, most, "trials", budget, notes)


def rule(design: SuccessRatioDesign) -> str:
    return _own_rule(design) + parts.rule(design)


def _own_rule(design: SuccessRatioDesign) -> str:
    boundary, test = design.boundary, design.spec
    sample = _sample(design, boundary.max_trials)
    each = f", each to a life of {life(test, 'tested')}" if test.life else ""
    if design.staged:
        return _staged_rule(design, sample, each)
    if not boundary.is_fixed:
        unbroken = outlook(boundary, 0, 0).successes or 0
        return (
            f"Test up to {sample} in turn{each}. Stop as soon as the failures so far accept or reject by the decision "
            f"table. If none fails, accept after {count(unbroken, 'trial')}."
        )
    accept, text = boundary.final_accept, f"{'Make' if test.demands else 'Test'} {sample}{each}{parts.quotas(test)}."
    if test.leading_class:
        return text
    if accept == 0:
        return f"{text} Accept if none fails. Reject as soon as one fails."
    return f"{text} Accept if {_at_most(accept)}. Reject as soon as {accept + 1:,} have failed."


def _at_most(failures: int) -> str:
    return {0: "none fails", 1: "no more than 1 fails"}.get(failures, f"{failures:,} or fewer fail")


def _at_least(failures: int) -> str:
    return "any fails" if failures == 1 else f"{failures:,} or more fail"


def _staged_rule(design: SuccessRatioDesign, sample: str, each: str) -> str:
    stages = stages_of(design.boundary)
    first, last = stages[0], stages[-1]
    if len(stages) > 2:
        return (
            f"Test up to {sample} in {len(stages)} stages{each}, beginning with {first.trials:,}. At the end of each "
            "stage, accept, reject or go on by the decision table."
        )
    ends = [] if first.accept is None else [f"accept if {_at_most(first.accept)}"]
    ends += [] if first.reject is None else [f"reject if {_at_least(first.reject)}"]
    start = _sample(design, first.trials)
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
        return f"a success ratio of {stated(test.p0)}" if test.p0 else None, f"a success ratio of {stated(design.p1)}"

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
    if test.alpha is None and design.states_p1:
        better = float(f"{1 - (1 - design.p1) / 10:.12g}")
        text += " No limit is set on the producer's risk. "
        if better != test.p0 and not test.lot_size and design.accepts(better) < 0.95:
            text += f"Even a success ratio of {stated(better)} is rejected with probability "
            text += f"{risk(1 - design.accepts(better))}. "
        text += f"To pass 19 times in 20, the product needs {percent(design.lowest_passing(0.95), 'up')}."
    return text
