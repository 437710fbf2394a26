"""What a success-ratio test found, in plain words."""

from collections.abc import Sequence

from reportgen.evaluation.contract import Verdict, overall
from reportgen.evaluation.kind import Statement
from reportgen.formats import count, listing, probability, risk, stated
from reportgen.kinds.success_ratio import words
from reportgen.kinds.success_ratio.columns import figures
from reportgen.kinds.success_ratio.decision import Decision
from reportgen.kinds.success_ratio.planned import Planned
from reportgen.kinds.success_ratio.posterior import Belief
from reportgen.stats.trials.staged import stages_of

METHODS = {"clopper_pearson": "exact Clopper–Pearson", "stagewise": "exact stage-wise"}
_MAX_OUTLOOKS = 3


def statement(decisions: Sequence[Decision], beliefs: Sequence[Belief]) -> Statement:
    if len(decisions) > 1:
        return _of_lots(decisions)
    only = decisions[0]
    estimate = _estimate(only) + "".join(f" {belief.sentence()}" for belief in beliefs if only.trials)
    return Statement(only.verdict, _reason(only), _shown(decisions), estimate, outlook(only))


def method_name(decision: Decision) -> str:
    plain = decision.method == "clopper_pearson"
    return "exact hypergeometric" if plain and decision.planned.spec.lot_size else METHODS[decision.method]


def _allowed(failures: int) -> str:
    return f"at most {count(failures, 'failure')}" if failures else "no failure"


def _aim(planned: Planned) -> str:
    return f"To demonstrate a success ratio above {stated(planned.spec.p1)}{words.scope(planned.spec)}"


def _reason(decision: Decision) -> str:
    planned, boundary = decision.planned, decision.planned.boundary
    source = f" from lot {decision.lot}" if decision.lot else ""
    failed = f"{decision.failures:,}" if decision.failures else "none"
    found = f"Of {count(decision.trials, 'unit')} tested{source}, {failed} failed."
    text = f"{found if decision.trials else f'No unit{source} has been tested yet.'} {_aim(planned)}, the plan "
    if boundary.is_fixed:
        text += f"allows {_allowed(boundary.final_accept)} in {count(boundary.max_trials, 'trial')}."
        if decision.verdict == "reject" and decision.decided_at:
            text += f" The reject number was reached after {count(decision.decided_at, 'trial')}."
        return text
    text += f"takes up to {count(boundary.max_trials, 'trial')}"
    accept, reject = boundary.limits(decision.trials)
    when = f"after {count(decision.trials, 'trial')}"
    if planned.staged and decision.verdict != "continue":
        when += f", the end of stage {[stage.trials for stage in stages_of(boundary)].index(decision.trials) + 1},"
    if decision.verdict == "accept":
        return f"{text}; {when} it accepts with {_allowed(accept or 0)}."
    if decision.verdict == "reject":
        return f"{text}; {when} it rejects with {count(reject or 0, 'failure')} or more."
    return f"{text}, and has reached neither its accept nor its reject number."


def _shown(alike: Sequence[Decision], whose: str = "") -> str:
    """What these decisions, which have one verdict, demonstrate."""
    planned, verdict = alike[0].planned, alike[0].verdict
    test, risks = planned.spec, planned.risks
    claim = f"a success ratio above {stated(test.p1)}{words.scope(test)}"
    if verdict == "continue":
        return "Nothing is demonstrated until the plan reaches a decision."
    if verdict == "accept":
        subject = "Given its prior, the test" if planned.prior else "The test"
        text = f"{subject} demonstrates {claim}{whose} with {words.assurance(planned)}."
        if planned.prior:
            text += f" Without the prior, the confidence is {probability(1 - risks.beta, 'down')}"
            text += f" (a classical consumer's risk of {risk(risks.beta)})."
        # Where the trials did so well that their own bound passes p0, to deny it would contradict that bound.
        if test.p0 and any((each.estimate_at(1 - test.beta).lower_one_sided or 0) < test.p0 for each in alike):
            text += f" It does not demonstrate {stated(test.p0)}."
        return text
    text = f"The test does not demonstrate {claim}{whose}."
    if test.p0 and risks.alpha is not None and risks.alpha < 0.5:
        confidence = probability(1 - risks.alpha, "down")
        text += f" It shows, with {confidence} confidence, that the success ratio is below {stated(test.p0)}."
    return text


def _estimate(decision: Decision) -> str:
    if not decision.trials:
        return ""
    test, estimate = decision.planned.spec, decision.estimate
    value, lower, upper, bound = figures(estimate)
    confidence, seen = stated(estimate.confidence), f"{decision.trials - decision.failures:,} of {decision.trials:,}"
    observed = f"Observed success ratio {value} ({seen})"
    if test.life:
        observed = f"Estimated success ratio {value}{words.scope(test)} ({seen} reached {words.life(test, 'tested')})"
    text = (
        f"{observed}; two-sided {confidence} confidence interval {lower} to {upper}; one-sided {confidence} lower "
        f"bound {bound} ({method_name(decision)} limits)."
    )
    if decision.verdict == "continue":
        return f"{text} These are provisional while the test is undecided."
    above = (estimate.lower_one_sided or 0) > test.needs.bad - (0 if test.lot_size else 1e-12)
    if decision.verdict == "accept" and not above and not decision.planned.prior:
        text += " The bound falls short of p₁ because it is at a higher confidence than the acceptance carries."
    elif decision.verdict == "reject" and above:
        text += " The bound is above p₁, but the agreed rule asks for more than that, and the rule decides."
    return text


def outlook(decision: Decision) -> str:
    ahead, planned = decision.outlook, decision.planned
    if not ahead:
        return ""
    if ahead.successes is None:
        left = (ahead.by_trial or 0) - decision.trials
        return f"The test can no longer accept: the plan rejects after {count(left, 'more trial')}, whatever they show."
    if ahead.failures is None:
        most = "" if planned.boundary.is_fixed else "at least "
        return f"The test can no longer reject, but {most}{count(ahead.successes, 'more trial')} must be run to accept."
    row = " in a row" if ahead.successes > 1 and not planned.boundary.is_fixed else ""
    when = f" by trial {ahead.by_trial:,}" if ahead.by_trial and not planned.boundary.is_fixed else ""
    text = (
        f"{count(ahead.successes, 'more success', 'more successes')}{row} would accept; "
        f"{count(ahead.failures, 'more failure')}{when} would reject."
    )
    if planned.staged:
        end = next(stage.trials for stage in stages_of(planned.boundary) if stage.trials > decision.trials)
        text += f" The plan is next judged at {count(end, 'trial')}."
    return text


def _of_lots(decisions: Sequence[Decision]) -> Statement:
    planned, boundary = decisions[0].planned, decisions[0].planned.boundary
    said: dict[Verdict, str] = {"accept": "accepted", "reject": "rejected", "continue": "undecided"}
    lots = {verdict: [each.lot or "" for each in decisions if each.verdict == verdict] for verdict in said}
    tally = listing(f"{len(names):,} {said[verdict]}" for verdict, names in lots.items() if names)
    named = " ".join(f"{said[verdict].capitalize()}: {listing(names)}." for verdict, names in lots.items() if names)
    rule = (
        f"allows {_allowed(boundary.final_accept)} in" if boundary.is_fixed else "follows its decision table for up to"
    )
    reason = (
        f"{count(len(decisions), 'lot')} were judged one by one: {tally}. {named} {_aim(planned)}, "
        f"the plan {rule} {count(boundary.max_trials, 'trial')} from a lot."
    )
    accepted = [each for each in decisions if each.verdict == "accept"]
    shown = [_shown(accepted, " for each accepted lot, taken alone,")] if accepted else []
    if lots["reject"] or lots["continue"]:
        shown.append(
            "Nothing is demonstrated for any other lot." if shown else "The requirement is demonstrated for no lot."
        )
    running = [each for each in decisions if each.verdict == "continue"]
    ahead = [f"Lot {each.lot}: {outlook(each)}" for each in running[:_MAX_OUTLOOKS]]
    ahead += ["The table of lots has the others."] if running[_MAX_OUTLOOKS:] else []
    return Statement(overall(each.verdict for each in decisions), reason, " ".join(shown), outlook=" ".join(ahead))
