"""A test whose plan goes by the size of the lot, in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.evaluation.claims import demonstrated
from reportgen.evaluation.kind import Statement, Terms
from reportgen.evaluation.risks import waiver_notes
from reportgen.evaluation.sampling import words as shared
from reportgen.evaluation.sampling.design import HORIZON
from reportgen.evaluation.sampling.scheme import LotRule
from reportgen.evaluation.sampling.series import SeriesLot
from reportgen.evaluation.sampling.spec import SharePlan, StandardPlan
from reportgen.evaluation.tally import tally_sentences
from reportgen.formats import count, listing, risk, stated
from reportgen.kinds.success_ratio import words
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.scheme import LotsDesign
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.kinds.success_ratio.finding.scheme import LotDecision, SeriesFinding
from reportgen.kinds.success_ratio.words import parts, plan, report
from reportgen.problems import Problem
from reportgen.spec.parts import Item

_MAX_OUTLOOKS = 3


def terms(design: LotsDesign) -> Terms:
    found, scheme = _terms(design), design.scheme
    if scheme.lot_size and not design.weakest.states_p1 and (_all_rules(design)[1:] or scheme.switching):
        under = f", under {scheme.start} inspection" * scheme.switching
        return replace(found, requirement=f"{found.requirement} That is for a lot of {scheme.lot_size:,}{under}.")
    return found


def applied_terms(finding: SeriesFinding) -> Terms | None:
    """Those of the row that the lots got, or of the weakest one. It need not be the row that the plan leads with."""
    design, sized = finding.lots_design, [(lot.rule, lot.size) for lot in finding.series.lots if lot.size]
    if not sized:
        return None
    rule, size = min(sized, key=lambda each: (design.row(each[0]).p1, -design.row(each[0]).beta, -each[1]))
    narrowed = design.narrowed(size, rule.severity)
    own = _terms(narrowed, in_lot=False)
    if all(other == rule for other, _ in sized):
        return replace(own, risks=own.risks + _in_lot(narrowed))
    which = f" That is for the weakest plan that was used ({shared.source_of(design.scheme, rule)})."
    by = "its size and by the severity of the inspection" if design.scheme.switching else "its size"
    text = f"Each lot gets its plan by {by}. The plans that were used are tabulated below."
    if all(other.parts == rule.parts for other, _ in sized) and not design.scheme.switching:
        text = f"Test {shared.rule_text(rule)} from each lot."
    text += _fixed_classes(design)
    requirement = own.requirement + which * (not design.weakest.states_p1)
    return replace(own, requirement=requirement, rule=text, risks=own.risks + which)


def _in_lot(design: LotsDesign) -> str:
    """The binomial risks are those of the process, and neither need be the higher."""
    found = design.risks_in_lot()
    if not found:
        return ""
    (bad, accepted), *good = found
    text = (
        f" Taken by itself, a lot of {design.scheme.lot_size:,} with {count(bad, 'defective unit')} is accepted with "
        f"probability {risk(accepted)}"
    )
    text += "".join(f", and one with {n:,} is rejected with {risk(rejected)}" for n, rejected in good if rejected)
    return f"{text} (hypergeometric{f', under {design.scheme.start} inspection' * design.scheme.switching})."


def _terms(design: LotsDesign, in_lot: bool = True) -> Terms:
    scheme, test, weakest = design.scheme, design.spec, design.weakest
    own = plan.terms(weakest)
    rules = design.rules_for(scheme.lot_size).values() if scheme.lot_size else _all_rules(design)
    most = max(rule.trials for rule in rules)
    budget = f"{plan.units(weakest, most)} from {'a lot of that size' if scheme.lot_size else 'the largest lot'}"
    if isinstance(scheme.plan, SharePlan) and not scheme.lot_size:
        budget = shared.share_text(scheme.plan)
    waivers = waiver_notes(test, weakest.alpha, weakest.beta)
    notes = [*waiver_notes(test, design.alpha, design.beta), *(note for note in own.notes if note not in waivers)]
    if scheme.switching and "reduced" in scheme.rules and weakest.states_p1:
        notes.append("The stated risks need not hold under reduced inspection. Each lot's result gives its own.")
    if design.first_rules[1:]:
        own = replace(own, requirement=_requirement(design, own.requirement), risks=_risks(design))
    risks = own.risks + _switching_risks(design) + (_in_lot(design) if in_lot else "")
    budget += ", and one more for each no-test"
    return Terms(
        shared.scheme_name(scheme), own.requirement, _rule(design), risks, most, "trials", budget, tuple(notes)
    )


def _all_rules(design: LotsDesign) -> list[LotRule]:
    return [rule for rules in design.scheme.rules.values() for rule in rules if rule.usable]


def _fixed_classes(design: LotsDesign) -> str:
    """The classes that have an accept number, and no AQL."""
    plain = design.weakest.plain
    text = parts.rule(plain)
    return f" Besides, allow {parts.allowances(plain.spec)}." if text and design.weakest_rule.classes else text


def _rule(design: LotsDesign) -> str:
    scheme, weakest, rule = design.scheme, design.weakest, design.weakest_rule
    accept, fixed_classes = weakest.boundary.final_accept, _fixed_classes(design)
    if scheme.lot_size:
        text = f"For {'a first' if scheme.switching else 'a'} lot of {scheme.lot_size:,} ({_source(design, rule)}): "
        if rule.classes or (rule.stages[-1].accept or 0) < accept:
            text += f"test {shared.rule_text(rule)}.{fixed_classes}"
        else:
            text += "t" + plan.rule(weakest).replace(" from each lot", "")[1:]
    elif isinstance(scheme.plan, SharePlan):
        ends = f" Accept if {f'no more than {accept:,} fail' + 's' * (accept == 1) if accept else 'none fails'}."
        text = f"Test {shared.share_text(scheme.plan)}.{'' if design.spec.leading_class else ends}{fixed_classes}"
    else:
        sizes = [each.trials for each in design.first_rules]
        span = f"{min(sizes):,} to {max(sizes):,} units" if min(sizes) < max(sizes) else count(sizes[0], "unit")
        name = shared.scheme_name(scheme).removesuffix(", with switching")
        text = f"Test {span}, as the table gives for the size of the lot"
        text += f" ({name})." if isinstance(scheme.plan, StandardPlan) else "."
        none = all(stages[0].accept == 0 and not stages[1:] for r in _all_rules(design) for stages in r.parts.values())
        ends = " Accept if none fails." if none else " Accept or reject by the numbers of that row."
        text += (ends if scheme.accept is None else "") + fixed_classes
    if rule.classes:
        text += " Each class with an AQL is judged on its own first units, and the lot is accepted only if all are."
    if any((stages[-1].reject or 0) > (stages[-1].accept or 0) + 1 for stages in rule.parts.values()):
        text += " A count between the accept and reject numbers accepts the lot, but ends reduced inspection."
    return text + (" The results of earlier lots switch the severity of the inspection." if scheme.switching else "")


def _source(design: LotsDesign, rule: LotRule) -> str:
    source = shared.source_of(design.scheme, rule)
    if not isinstance(design.scheme.plan, StandardPlan):
        return source if isinstance(design.scheme.plan, SharePlan) else f"the table's row for {source}"
    name = shared.scheme_name(design.scheme).removesuffix(", with switching")
    return f"{name.removesuffix(f', {rule.severity} inspection')}; {source}"


def _requirement(design: LotsDesign, of_weakest: str) -> str:
    if design.weakest.states_p1:
        return of_weakest if not design.spec.waiver else f"{of_weakest} That is for the weakest plan."
    claims = plan.claims(design.weakest)
    return (
        "Pass the prescribed plan. What that demonstrates depends on the size of the lot. The weakest plan"
        f"{_under(design)}, with {plan.units(design.weakest, design.weakest_rule.trials)}, demonstrates "
        f"{claims.accepted} with {plan.assurance(design.weakest)}{claims.assuming}."
    )


def _under(design: LotsDesign) -> str:
    return f" of {design.scheme.start} inspection" if design.scheme.switching else ""


def _risks(design: LotsDesign) -> str:
    text = (
        f"Under any of the plans{_under(design)}, a success ratio of {stated(design.weakest.p1)} is accepted with "
        f"probability {risk(design.beta)} at most (the consumer's risk)."
    )
    if design.p0 and design.alpha is not None:
        text += f" One of {stated(design.p0)} is rejected with {risk(design.alpha)} at most (the producer's risk)."
    elif isinstance(design.scheme.plan, SharePlan):
        text += " The larger the lot, the larger its sample, and the likelier that good product is rejected."
    return text + (" These risks are for product with no other class of defect." if design.spec.classes else "")


def _switching_risks(design: LotsDesign) -> str:
    size, scheme = design.scheme.lot_size, design.scheme
    if not (scheme.switching and size and design.example_size):
        return (
            " Reduced inspection accepts bad product more often."
            if scheme.switching and "reduced" in scheme.rules
            else ""
        )
    p1, others = (
        design.weakest.p1,
        {name: rule for name, rule in design.rules_for(size).items() if name != scheme.start},
    )
    chances = listing(f"{risk(design.chances(rule, p1).accepted)} under {name}" for name, rule in others.items())
    text = f" That is under {scheme.start} inspection; the consumer's risk is {chances} inspection."
    if design.p0:
        stopped = design.outlook(size, design.p0).stopped
        text += f" At {stated(design.p0)}, sampling is stopped within {HORIZON} lots with probability {risk(stopped)}."
    return text


def plan_warnings(design: LotsDesign) -> Iterator[Problem]:
    yield from words.plan_warnings(design.weakest)
    if design.scheme.lot_size == design.weakest_rule.trials:
        message = f"the sample of '{design.spec.id}' is all of the lot's {count(design.weakest_rule.trials, 'unit')}."
        yield Problem("whole_lot", message, design.spec.at("lot_size"), "If the test destroys them, none is left.")
    if design.scheme.standard and design.scheme.standard.aql and design.spec.leading_class:
        message = f"every criterion of '{design.spec.id}' has a class, so the plan's own AQL is not used."
        yield Problem("accept_not_used", message, design.scheme.plan.at("aql"), "Remove it.")


def review(designs: Sequence[SuccessRatioDesign | LotsDesign], item: Item) -> Iterator[Problem]:
    return words.review([each.weakest if isinstance(each, LotsDesign) else each for each in designs], item)


def statement(finding: SeriesFinding) -> Statement:
    series, decisions = finding.series, finding.decisions
    ahead = [f"Lot {each.lot}: " * bool(decisions[1:]) + _outlook(each) for each in decisions if each.outlook]
    ahead[_MAX_OUTLOOKS:] = ["The table of lots has the others."] if ahead[_MAX_OUTLOOKS:] else []
    outlook = " ".join(filter(None, (*ahead, shared.next_lot(series))))
    if decisions[1:]:
        reason = tally_sentences({each.lot or "": each.verdict for each in decisions})
        named = f", by {shared.scheme_name(series.scheme)}" if isinstance(series.scheme.plan, StandardPlan) else ""
        reason += f" Each got the plan for its size{named}."
        if classed := [each.lot or "" for each in decisions if each.rejecting_classes]:
            reason += f" A class of defect rejects {listing(classed)}."
        return Statement(finding.verdict, reason, _shown(decisions), outlook=outlook)
    lot, own = series.lots[0], report.statement(finding)
    if not lot.size:
        return replace(
            own, reason="No unit has been tested yet, and the size of the lot is not given.", outlook=outlook
        )
    found = _by_class(lot) if lot.rule.classes else own.reason
    if lot.judged.marginal and lot.verdict == "accept":
        found += " The count is above the accept number but below the reject number, so the lot is accepted."
    whose = f"Lot {lot.name}" if lot.name else "The lot"
    got = f"{whose} has {count(lot.size, 'unit')}. Its plan is {shared.rule_text(lot.rule)}: "
    got += f"{_source(finding.lots_design, lot.rule)}."
    reason = " ".join(filter(None, (found, got, shared.severity_reason(series, lot.name))))
    return replace(own, reason=reason, outlook=outlook)


def _outlook(decision: Decision) -> str:
    ahead = decision.outlook
    if isinstance(decision, LotDecision) and decision.parts.keys() - {None} and ahead and ahead.successes:
        return f"At least {count(ahead.successes, 'more trial')} must be run to accept."
    return report.outlook(decision)


def _by_class(lot: SeriesLot[LotDecision]) -> str:
    decision, said = lot.judged.decision, {"accept": "accepts", "reject": "rejects", "continue": "is undecided"}
    found = [
        f"{n:,} {name} in {decision.parts.get(name, decision).trials:,} (which {said[decision.class_verdict(name)]})"
        for name, n in decision.defects.items()
    ]
    if None in decision.parts:
        found.append(f"{decision.failures:,} other in {decision.trials:,} (which {said[decision.plan_verdict]})")
    return f"Units with a defect, by class: {listing(found)}."


def _shown(decisions: Sequence[Decision]) -> str:
    accepted = [each.design for each in decisions if each.verdict == "accept"]
    if not accepted:
        return "The requirement is demonstrated for no lot."
    weakest = min(accepted, key=lambda each: (each.p1, -each.beta))
    text = demonstrated(
        "accept", plan.claims(weakest), plan.assurance(weakest), None, " for each accepted lot, taken alone,"
    )
    if any(each.boundary != weakest.boundary for each in accepted):
        text += " That is by the weakest plan that was used; the others demonstrate more."
    return text + (" Nothing is demonstrated for any other lot." if len(accepted) < len(decisions) else "")


def notes(finding: SeriesFinding) -> Iterator[str]:
    yield from shared.series_notes(finding.series)
    yield from words.notes(finding)
