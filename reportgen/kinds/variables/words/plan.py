"""A plan by variables in plain words."""

from reportgen.evaluation.claims import Claims, prescribed_requirement
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.risks import demonstrated_confidence, excesses, low_confidence_text, waiver_notes
from reportgen.evaluation.sampling import words as scheme_words
from reportgen.evaluation.sampling.spec import SharePlan
from reportgen.formats import count, exact, listing, percent, risk, stated, with_unit
from reportgen.kinds.variables.design import Measure, VariablesDesign, VariablesScheme
from reportgen.kinds.variables.words import figures
from reportgen.stats.trials.intervals import clopper_pearson

_MOST_IN_A_RULE = 4


def assurance(design: VariablesDesign) -> str:
    return f"{demonstrated_confidence(design.spec, design.beta)} confidence"


def subject(design: VariablesDesign) -> str:
    test = design.spec
    if test.groups:
        return f" over this mix of {'lots' if test.lots_are_groups else 'groups'}"
    return " over the pooled lots" if test.lots[1:] and not test.by_lot else ""


def claims(design: VariablesDesign) -> Claims:
    p0, p1 = design.spec.p0 and stated(design.spec.p0), stated(design.p1)
    return Claims(
        f"a conforming share of {p0} (p₀)" if p0 else None,
        f"a conforming share of {p1} (p₁)",
        f"a conforming share above {p1}{subject(design)}",
        # Among several criteria, one may reject although the units as a whole reach p0.
        f"the conforming share is below {p0}" if p0 and len(design.parts) == 1 and not design.spec.groups else None,
        design.assumptions,
    )


def terms(design: VariablesDesign) -> Terms:
    test = design.spec
    budget = f"{_sample(design)}, and one more for each no-test"
    name = scheme_words.scheme_name(design.scheme) if isinstance(design, VariablesScheme) else "fixed plan"
    if isinstance(test.plan, SharePlan) and not test.lot_size:
        budget = scheme_words.share_text(test.plan)
    notes = (*waiver_notes(test, design.alpha, design.beta), reliance(design))
    if design.states_p1 and not test.waiver and (missed := excesses(test, design.alpha, design.beta)):
        notes += (f"The standard's plan misses its nominal risks: {listing(missed)}.",)
    return Terms(name, _requirement(design), rule(design), _risks(design), design.trials, "trials", budget, notes)


def _sample(design: VariablesDesign) -> str:
    return count(design.trials, "unit") + (" from each lot" if design.spec.by_lot else "")


def which_lots(design: VariablesDesign) -> str:
    """To follow a claim or a risk, where other lots get other plans."""
    if not isinstance(design, VariablesScheme):
        return ""
    if size := design.scheme.lot_size:
        lenient = ", under the most lenient inspection" if design.rules[1:] else ""
        return f" That is for a lot of {size:,}{lenient}; a lot of another size may get another plan."
    return " That is for the most lenient of the plans that a lot can get." if design.rules[1:] else ""


def _requirement(design: VariablesDesign) -> str:
    test, own = design.spec, claims(design)
    if not design.states_p1:
        return prescribed_requirement(own, assurance(design)) + which_lots(design)
    text = (
        f"Show, with {assurance(design)}, that the conforming share{subject(design)} is above {stated(design.p1)} "
        f"(p₁){own.assuming}."
    )
    return text + (
        f" Product with a conforming share of {stated(test.p0)} (p₀) or more should pass." if test.p0 else ""
    )


def condition(measure: Measure, k: str | None = None) -> str:
    """What its readings must show, as a clause."""
    criterion, k = measure.criterion, k or figures.needed(measure)
    low, high = (
        each is not None and with_unit(exact(each), criterion.unit) for each in (criterion.low, criterion.high)
    )
    logs = ", in logarithms," if criterion.logarithmic else ""
    if measure.cpk or (low and high and not criterion.sigma):
        known = f" with σ = {sigma(measure)}" if criterion.sigma else ""
        index = f"the {figures.index_name(measure)} of {criterion.name}"
        return f"{index} against {limits(measure)}{known}{logs} is at least {k}"
    where = f"inside both {low} and {high}" if low and high else f"above {low}" if low else f"below {high}"
    spread = f"times the known σ of {sigma(measure)}" if criterion.sigma else "standard deviations"
    return f"the mean of {criterion.name}{logs} is at least {k} {spread} {where}"


def limits(measure: Measure) -> str:
    criterion = measure.criterion
    ends = [exact(each) for each in (criterion.low, criterion.high) if each is not None]
    side = "limits" if ends[1:] else "upper limit" if criterion.low is None else "lower limit"
    return f"its {side} of {with_unit(' and '.join(ends), criterion.unit)}"


def sigma(measure: Measure) -> str:
    criterion = measure.criterion
    return with_unit(exact(criterion.sigma or 0), None if criterion.logarithmic else criterion.unit)


def counted(design: VariablesDesign, verb: str) -> str:
    """The failures that are counted, with "fail" in the given form."""
    names = listing(dict.fromkeys(each.name for each in design.spec.counted_criteria), "or", 4)
    return (f"{verb} a pass/fail criterion ({names}) or " if names else "") + f"{verb} without giving a reading"


def rule(design: VariablesDesign) -> str:
    test, scheme = design.spec, design if isinstance(design, VariablesScheme) else None
    conditions = listing(condition(each, "k" if scheme else None) for each in design.measures)
    if len(design.measures) > _MOST_IN_A_RULE:
        index = figures.index_name(design.measures[0])
        conditions = f"each of the {len(design.measures)} measured criteria has the {index} that the plan asks for"
    quotas = listing(f"{each.trials:,} {'from lot ' * test.lots_are_groups}{each.name}" for each in test.groups)
    start = _scheme_start(scheme) if scheme else f"Test {_sample(design)}{': ' * bool(quotas)}{quotas}"
    if scheme and any(each.stages[-1].accept for each in scheme.rules):
        too_many = f"if more units than the accept number {counted(design, 'fail')}"
    elif design.accept:
        too_many = f"if {design.accept + 1:,} or more units {counted(design, 'fail')}"
    else:
        too_many = f"as soon as a unit {counted(design, 'fails')}"
    pooled = f" Take the units from lots {listing(test.lots)} in turn." if test.lots[1:] and not test.by_lot else ""
    return f"{start}. Accept if {conditions}. Reject if not, or {too_many}.{pooled}"


def _scheme_start(design: VariablesScheme) -> str:
    scheme, plan = design.scheme, design.spec.plan
    if isinstance(plan, SharePlan):
        return f"Test {scheme_words.share_text(plan)}, with k = {exact(plan.k or 0)}"
    text = "Take the sample and k from the table, by the size of the lot"
    text += " and the severity of inspection" if scheme.switching else ""
    if scheme.lot_size and (own := scheme.find(scheme.lot_size, scheme.start)):
        text += f": for a lot of {scheme.lot_size:,}, {scheme_words.rule_text(own)}" + " at first" * scheme.switching
    return text


def _risks(design: VariablesDesign) -> str:
    test, scheme = design.spec, isinstance(design, VariablesScheme)
    several = len(design.parts) > 1
    most = "at most " if several or scheme or design.measures[0].rule.limits != "one" else ""
    text = (
        f"A conforming share of {stated(design.p1)} is accepted with probability {most}{risk(design.beta)} (the "
        "consumer's risk)."
    )
    if test.p0 and design.alpha is not None:
        text += (
            f" One of {stated(test.p0)} is rejected with probability {most}{risk(design.alpha)} (the producer's risk)"
        )
        text += ", if each criterion has an equal part of its failures" if several else ""
        text += f"; if one has them all, {risk(design.lopsided_alpha or 0)}." if several and not scheme else "."
    if isinstance(design, VariablesScheme):
        text += which_lots(design) * design.states_p1
    elif several and not test.p0:
        text += " No limit is set on the producer's risk; the plan gives what each criterion needs to pass."
    elif test.alpha is None and not several:
        text += " No limit is set on the producer's risk." * design.states_p1
        own = design.measures[0].rule
        if margin := figures.margin(own):
            where = "the limit" if own.limits == "one" else "both limits"
            text += f" To pass 19 times in 20, the product needs a true mean {margin} inside {where}."
    units = design.weakest.trials if isinstance(design, VariablesScheme) else design.trials
    alone = clopper_pearson(units, 0, 1 - test.beta).lower_one_sided or 0
    text += f" By count alone, {count(units, 'unit')} without a failure would show {percent(alone, 'down')}"
    return f"{text} with {stated(1 - test.beta)} confidence.{low_confidence_text(test)}"


def reliance(design: VariablesDesign) -> str:
    """For the first page of both documents."""
    criteria = [each.criterion for each in design.measures]
    shapes = " or ".join(dict.fromkeys(each.distribution for each in criteria))
    text = (
        f"The risks and limits rest on a {shapes} distribution of the readings, far into its tails. No sample "
        "can prove that, and skew or a heavy tail can multiply the consumer's risk."
    )
    text += " So can a σ above the one stated." if any(each.sigma for each in criteria) else ""
    return text + ("" if design.count else " Readings show nothing about how often a unit misfires.")
