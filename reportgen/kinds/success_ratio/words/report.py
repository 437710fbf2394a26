"""What a success-ratio test found, in plain words."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.evaluation.claims import demonstrated, not_demonstrated
from reportgen.evaluation.contract import overall
from reportgen.evaluation.kind import Statement
from reportgen.evaluation.tally import tally_sentences
from reportgen.formats import count, listing, probability, risk, stated
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.refusals import beta_name
from reportgen.kinds.success_ratio.finding import SuccessRatioFinding
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.kinds.success_ratio.words import parts, plan, prior
from reportgen.percentages import figures
from reportgen.stats.trials.staged import stages_of

METHODS = {"clopper_pearson": "exact Clopper–Pearson", "stagewise": "exact stage-wise"}
_MAX_OUTLOOKS = 3


def statement(finding: SuccessRatioFinding) -> Statement:
    decisions = finding.decisions
    if len(decisions) > 1:
        return _of_lots(decisions)
    only = decisions[0]
    estimate = _estimate(only) + "".join(
        f" {prior.credible_sentence(found)}" for found in finding.posteriors if only.trials
    )
    return Statement(only.verdict, _reason(only), _shown(decisions), estimate, outlook(only))


def method_name(decision: Decision) -> str:
    plain = decision.method == "clopper_pearson"
    return "exact hypergeometric" if plain and decision.design.spec.lot_size else METHODS[decision.method]


def _allowed(failures: int) -> str:
    return f"at most {count(failures, 'failure')}" if failures else "no failure"


def _aim(design: SuccessRatioDesign) -> str:
    """The start of the sentence that gives the rule."""
    if not design.states_p1:
        return "The prescribed plan"
    return f"To demonstrate a success ratio above {stated(design.p1)}{plan.scope(design.spec)}, the plan"


def _reason(decision: Decision) -> str:
    design, source = decision.design, f" from lot {decision.lot}" if decision.lot else ""
    if not decision.trials and not any(decision.defects.values()):
        return (
            f"No demand{source} has been made yet. "
            if design.spec.demands
            else f"No unit{source} has been tested yet. "
        ) + _rule(decision)
    done = "counted" if decision.awaited_lots else "made" if design.spec.demands else "tested"
    tested = f"Of {plan.units(design, decision.trials)} {done}{source}"
    if design.spec.leading_class:
        found = max(decision.defects.values())
        return f"{tested}, {'some had defects' if found else 'none had a defect'}.{parts.found_in_classes(decision)}"
    failed = f"{decision.failures:,}" if decision.failures else "none"
    on = f" as to {parts.unclassed(design.spec)}" if decision.defects else ""
    return f"{tested}, {failed} failed{on}. {_rule(decision)}{parts.found_in_classes(decision)}"


def _rule(decision: Decision) -> str:
    design, boundary, verdict = decision.design, decision.design.boundary, decision.plan_verdict
    text = f"{_aim(design)} "
    if boundary.is_fixed:
        text += f"allows {_allowed(boundary.final_accept)} in {count(boundary.max_trials, 'trial')}."
        if verdict == "reject" and decision.decided_at:
            text += f" The reject number was reached after {count(decision.decided_at, 'trial')}."
        return text
    text += f"takes up to {count(boundary.max_trials, 'trial')}"
    stages = stages_of(boundary) if design.staged else ()
    if verdict != "continue" and not decision.decided_at:
        return f"{text}, and {verdict}s these counts in whatever order the trials were run."
    accept, reject = boundary.limits(decision.trials)
    when = f"after {count(decision.trials, 'trial')}"
    if stages and verdict != "continue":
        when += f", the end of stage {[stage.trials for stage in stages].index(decision.trials) + 1},"
    if verdict == "accept":
        return f"{text}; {when} it accepts with {_allowed(accept or 0)}."
    if verdict == "reject":
        return f"{text}; {when} it rejects with {count(reject or 0, 'failure')} or more."
    stage = next((each for each in stages if each.trials > decision.trials), None)
    if stage and stage.reject and decision.failures >= stage.reject:
        return (
            f"{text}. The failures have reached the reject number of {stage.reject:,}, but it is judged only at the "
            f"end of the stage, after {count(stage.trials, 'trial')}."
        )
    return f"{text}, and has reached neither its accept nor its reject number."


def _shown(alike: Sequence[Decision], whose: str = "") -> str:
    """What these decisions, which have one verdict, demonstrate."""
    design, verdict = alike[0].design, alike[0].verdict
    test, claims = design.spec, plan.claims(design)
    if alike[0].plan_verdict != "reject":
        # A rejection for one class of defect shows nothing about the others.
        claims = replace(claims, rejected=None)
    text = demonstrated(verdict, claims, plan.assurance(design), design.alpha, whose)
    if verdict != "accept":
        return text
    if design.prior:
        confidence = probability(1 - design.beta, "down")
        text = (
            f"Given its prior, {beta_name(design.prior)}, t{text[1:]} Without the prior, the confidence is {confidence}"
        )
        text += f" (a classical consumer's risk of {risk(design.beta)})."
    if test.groups:
        text += f" It does not demonstrate that for any one {'lot' if test.lots_are_groups else 'group'}."
    bounds = (each.estimate_at(1 - test.beta).lower_one_sided or 0 for each in alike)
    if test.p0 and design.states_p1:
        text += not_demonstrated(stated(test.p0), min(bounds) >= test.p0)
    if levels := parts.class_levels(design):
        opening = "For each class alone it" if len(test.classes) > 1 else "It also"
        text += f" {opening} shows, with {stated(1 - test.beta)} confidence, that {levels}."
    return text


def _estimate(decision: Decision) -> str:
    if not decision.trials:
        return ""
    test, estimate = decision.design.spec, decision.estimate
    value, lower, upper, bound = figures(estimate)
    confidence, seen = stated(estimate.confidence), f"{decision.trials - decision.failures:,} of {decision.trials:,}"
    observed = f"Observed success ratio {value}{plan.classes_meant(test)} ({seen})"
    if test.life:
        observed = f"Estimated success ratio {value}{plan.scope(test)} ({seen} reached {plan.life(test, 'tested')})"
    text = (
        f"{observed}; two-sided {confidence} confidence interval {lower} to {upper}; one-sided {confidence} lower "
        f"bound {bound} ({method_name(decision)} limits)."
    )
    if decision.verdict == "continue":
        return f"{text} These are provisional while the test is undecided."
    above = (estimate.lower_one_sided or 0) > decision.design.requirement.bad - (0 if test.lot_size else 1e-12)
    if decision.verdict == "accept" and not above and not decision.design.prior and test.confidence > 1 - test.beta:
        text += " The bound falls short of p₁ because it is at a higher confidence than the acceptance carries."
    elif decision.plan_verdict == "reject" and above:
        text += " The bound is above p₁, but the agreed rule asks for more than that, and the rule decides."
    return text


def outlook(decision: Decision) -> str:
    return _outlook(decision) and _outlook(decision) + parts.still_needed(decision)


def _outlook(decision: Decision) -> str:
    ahead, design = decision.outlook, decision.design
    if not ahead:
        return ""
    if ahead.successes is None:
        left = (ahead.by_trial or 0) - decision.trials
        return f"The test can no longer accept: the plan rejects after {count(left, 'more trial')}, whatever they show."
    if ahead.failures is None:
        most = "" if design.boundary.is_fixed else "at least "
        if design.spec.classes:
            return f"{most.capitalize()}{count(ahead.successes, 'more trial')} must be run to accept."
        return f"The test can no longer reject, but {most}{count(ahead.successes, 'more trial')} must be run to accept."
    row = " in a row" if ahead.successes > 1 and not design.boundary.is_fixed else ""
    when = f" by trial {ahead.by_trial:,}" if ahead.by_trial and not design.boundary.is_fixed else ""
    text = (
        f"{count(ahead.successes, 'more success', 'more successes')}{row} would accept; "
        f"{count(ahead.failures, 'more failure')}{when} would reject."
    )
    if design.staged:
        end = next(stage.trials for stage in stages_of(design.boundary) if stage.trials > decision.trials)
        text += f" The plan is next judged at {count(end, 'trial')}."
    return text


def _of_lots(decisions: Sequence[Decision]) -> Statement:
    design, boundary = decisions[0].design, decisions[0].design.boundary
    tally = tally_sentences({each.lot or "": each.verdict for each in decisions})
    rule = (
        f"allows {_allowed(boundary.final_accept)} in" if boundary.is_fixed else "follows its decision table for up to"
    )
    reason = f"{tally} {_aim(design)} {rule} {count(boundary.max_trials, 'trial')} from a lot."
    if classed := [each.lot or "" for each in decisions if each.rejecting_classes]:
        reason += f" A class of defect rejects {listing(classed)}."
    accepted = [each for each in decisions if each.verdict == "accept"]
    shown = [_shown(accepted, " for each accepted lot, taken alone,")] if accepted else []
    if len(accepted) < len(decisions):
        shown.append(
            "Nothing is demonstrated for any other lot." if shown else "The requirement is demonstrated for no lot."
        )
    running = [each for each in decisions if each.verdict == "continue"]
    ahead = [f"Lot {each.lot}: {outlook(each)}" for each in running[:_MAX_OUTLOOKS]]
    ahead += ["The table of lots has the others."] if running[_MAX_OUTLOOKS:] else []
    return Statement(overall(each.verdict for each in decisions), reason, " ".join(shown), outlook=" ".join(ahead))
