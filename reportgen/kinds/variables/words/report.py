"""What a test by variables found, in plain words."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.evaluation.claims import demonstrated, not_demonstrated
from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.kind import Statement
from reportgen.evaluation.sampling import words as scheme_words
from reportgen.formats import count, listing, percent, stated, with_unit
from reportgen.kinds.variables.finding import VariablesFinding
from reportgen.kinds.variables.finding.decision import Decision
from reportgen.kinds.variables.finding.sample import Sample
from reportgen.kinds.variables.words import figures, plan

_MOST_NAMED = 4


def statement(finding: VariablesFinding) -> Statement:
    series, only = finding.series, finding.decisions[0]
    if finding.decisions[1:]:
        found = _of_lots(finding)
    else:
        found = Statement(only.verdict, _reason(only), _shown([only]), _estimate(only), _outlook(only))
        if series and (lot := series.lots[0]).size:
            source = f"The lot has {count(lot.size, 'unit')}, so its plan is {scheme_words.rule_text(lot.rule)}"
            source += (
                f": {scheme_words.source_of(series.scheme, lot.rule)}. {scheme_words.severity_reason(series, lot.name)}"
            )
            found = replace(found, reason=f"{source.strip()} {found.reason}")
    return replace(found, outlook=f"{found.outlook} {scheme_words.next_lot(series)}".strip()) if series else found


def _reason(decision: Decision) -> str:
    design, source = decision.design, f" from lot {decision.lot}" if decision.lot else ""
    if not decision.trials:
        return f"No unit{source} has been tested yet."
    text = f"Of the {count(design.trials, 'unit')} needed{source}, {decision.trials:,} "
    text += f"{'has' if decision.trials == 1 else 'have'} been tested."
    if decision.full:
        text = f"{count(decision.trials, 'unit')}{source} {'was' if decision.trials == 1 else 'were'} tested."
    if design.count or decision.misfires:
        failed = count(decision.misfires, "unit") if decision.misfires else "No unit"
        text += f" {failed} {plan.counted(design, 'failed')}; the plan allows {design.accept or 'none'}."
    samples = [each for each in decision.samples if each.index is not None]
    if not samples or (decision.count_rejects and not decision.full):
        return text
    if len(samples) > _MOST_NAMED:
        short = [each for each in samples if not each.passes]
        text += f" Of {len(samples)} measured criteria, {len(samples) - len(short)} reach what the plan asks for."
        samples = short[:_MOST_NAMED]
    return " ".join([text, *(_measured(each, decision.full, len(decision.samples) == 1) for each in samples)])


def _measured(sample: Sample, final: bool, alone: bool) -> str:
    criterion, name = sample.measure.criterion, figures.index_name(sample.measure)
    verb = ("reaches" if sample.passes else "is below") if final else "must in the end reach"
    ending = f"{verb} the required {figures.needed(sample.measure)}."
    if not alone:
        return f"The {name} of {criterion.name} is {figures.found(sample)}{'' if final else ' so far'}, which {ending}"
    unit = None if criterion.logarithmic else criterion.unit
    mean, sd = (with_unit(figures.reading(each, sample.spread), unit) for each in (sample.mean, sample.spread))
    spread = f"the known σ is {plan.sigma(sample.measure)}" if criterion.sigma else f"the standard deviation {sd}"
    return (
        f"The mean of {'the logarithms of ' * criterion.logarithmic}{criterion.name} is {mean} and {spread}. Against "
        f"{plan.limits(sample.measure)} the {name} is "
        f"{figures.found(sample)}{'' if final else ' so far'}, which {ending}"
    )


def _shown(alike: Sequence[Decision], whose: str = "") -> str:
    """What these decisions, which have one verdict, demonstrate. Where their plans differ, the least of them."""
    if against := [each for each in alike if each.contradicted]:
        sound = [each for each in alike if not each.contradicted]
        others = _shown(sound, " for each other accepted lot, taken alone,") if sound else ""
        return f"{_contradicted(against, bool(whose))} {others}".strip()
    weakest = min(alike, key=lambda each: (each.design.p1, -each.design.beta))
    design, claims = weakest.design, plan.claims(weakest.design)
    if weakest.count_rejects or not design.states_p1:
        claims = replace(claims, rejected=None)
    text = demonstrated(weakest.verdict, claims, plan.assurance(design), design.alpha, whose)
    if weakest.verdict != "accept":
        return text
    test = design.spec
    if test.groups:
        text += f" It does not demonstrate that for any one {'lot' if test.lots_are_groups else 'group'}."
    if not (test.p0 and design.states_p1):
        return text
    reached = all((each.estimate_at(1 - test.beta).lower_one_sided or 0) >= test.p0 for each in alike)
    return text + not_demonstrated(stated(test.p0), reached)


def _contradicted(decisions: Sequence[Decision], named: bool) -> str:
    first = decisions[0]
    lots = f" for {listing((f'lot {each.lot}' for each in decisions), most=_MOST_NAMED)}" if named else ""
    why = "the readings refute the known σ on which it rests"
    if any(each.count_refutes for each in decisions):
        why = "too many units failed for the assumed distribution to hold"
    claim = plan.claims(first.design).accepted
    return f"The rule is met{lots}, but {why}. So the test does not demonstrate {claim}{lots}."


def _estimate(decision: Decision) -> str:
    if not decision.trials:
        return ""
    test, estimate = decision.design.spec, decision.estimate
    confidence, text = stated(test.confidence), ""
    if estimate.value is not None and not decision.count_rules_out(estimate.lower_one_sided or 0):
        value, _, _, bound = figures.shares(estimate)
        text = f"The estimated conforming share is {value}, with a one-sided {confidence} lower bound of {bound}. "
    elif estimate.value is not None:
        text = "The failures rule out the share that the mean and the spread suggest. "
    text += (
        "The count alone, which needs no distribution, "
        f"shows at least {by_count(decision)} with {confidence} confidence "
        f"({decision.trials - decision.failures:,} of {decision.trials:,} conformed)."
    )
    if decision.contradicted or decision.count_rules_out(estimate.lower_one_sided or 0):
        return text
    if decision.verdict == "continue":
        return f"{text} These are provisional while the test is undecided."
    above = (estimate.lower_one_sided or 0) >= decision.design.p1 - 1e-12
    if decision.verdict == "accept" and not above and test.confidence > 1 - decision.design.beta:
        text += " The first bound falls short of p₁ because it is at a higher confidence than the acceptance carries."
    elif decision.verdict == "reject" and above:
        text += " The first bound is above p₁, but the agreed rule asks for more than that, and the rule decides."
    return text


def by_count(decision: Decision) -> str:
    return percent(decision.by_count.lower_one_sided or 0, "down") if decision.trials else figures.NONE


def _outlook(decision: Decision) -> str:
    if decision.withheld:
        return "Find the cause of the failures. Only an agreed waiver can make this an acceptance."
    if decision.verdict != "continue" or decision.full:
        return ""
    groups, left = decision.design.spec.groups, sum(decision.lacking)
    text = f"{count(left, 'more unit')} must be tested"
    if groups:
        text += ": " + listing(f"{n:,} in {each.name}" for each, n in zip(groups, decision.lacking, strict=True) if n)
    if lots := decision.awaited_lots:
        text += f". The lots are taken in turn, and next {'are' if lots[1:] else 'is'} {listing(lots)}"
    return f"{text}."


def _of_lots(finding: VariablesFinding) -> Statement:
    decisions = finding.decisions
    outcomes: dict[Verdict, str] = {"accept": "accepted", "reject": "rejected", "continue": "undecided"}
    lots = {verdict: [each for each in decisions if each.verdict == verdict] for verdict in outcomes}
    tally = listing(f"{len(own):,} {outcomes[verdict]}" for verdict, own in lots.items() if own)
    named = " ".join(
        f"{outcomes[verdict].capitalize()}: {listing(each.lot or '' for each in own)}."
        for verdict, own in lots.items()
        if own
    )
    reason = (
        f"{count(len(decisions), 'lot')} were judged one by one: {tally}. {named} The rule: {plan.rule(finding.design)}"
    )
    shown = [_shown(lots["accept"], " for each accepted lot, taken alone,")] if lots["accept"] else []
    if lots["reject"] or lots["continue"]:
        shown.append(
            "Nothing is demonstrated for any other lot." if shown else "The requirement is demonstrated for no lot."
        )
    estimate = ""
    if tested := lots["accept"] or [each for each in decisions if each.trials]:
        least = min(tested, key=lambda each: each.by_count.lower_one_sided or 0)
        estimate = (
            f"The count alone, which needs no distribution, shows at least {by_count(least)} for each "
            f"{'accepted' if lots['accept'] else 'tested'} lot, "
            f"with {stated(finding.design.spec.confidence)} confidence."
        )
    running = [each for each in lots["continue"] if (each.withheld or not each.full) and not each.held]
    ahead = [f"Lot {each.lot}: {_outlook(each)}" for each in running[:_MOST_NAMED]]
    return Statement(finding.verdict, reason, " ".join(shown), estimate, " ".join(ahead))
