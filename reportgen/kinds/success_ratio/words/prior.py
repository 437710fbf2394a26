"""A Bayesian test's prior, risks and posterior in words."""

from collections.abc import Iterator, Sequence

from reportgen.formats import count, listing, probability, risk, sentence, stated
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.refusals import beta_name, objections
from reportgen.kinds.success_ratio.finding.posterior import LotPosterior
from reportgen.percentages import figures
from reportgen.problems import Place, Problem
from reportgen.stats.trials.posterior import Prior


def _weak_trials(design: SuccessRatioDesign) -> str:
    """Where the trials alone would pass bad product more often than not."""
    if not design.prior or design.beta <= 0.5:
        return ""
    return (
        f"the prior carries nearly all of the verdict: by its {count(design.boundary.max_trials, 'trial')} alone, "
        f"the plan accepts a success ratio of {stated(design.p1)} with probability {risk(design.beta)}."
    )


def warnings(design: SuccessRatioDesign) -> Iterator[Problem]:
    if weak := _weak_trials(design):
        hint = "Make sure that the customer agrees, or weaken the prior."
        yield Problem("prior_carries_verdict", f"in '{design.spec.id}', {weak}", design.spec.plan.at("prior"), hint)
    for part in design.prior_parts:
        if not part.source and design.prior != Prior():
            message = f"the prior of '{design.spec.id}' names no source."
            yield Problem("prior_without_source", message, part.at(), "Add source: the customer has to agree to it.")


def notes(design: SuccessRatioDesign) -> tuple[str, ...]:
    test, prior = design.spec, design.prior
    assert prior is not None
    sources = "; ".join(part.source.rstrip(".") for part in design.prior_parts if part.source)
    whence = f"Source: {sentence(sources)}" if sources else "It is flat." if prior == Prior() else "No source is given."
    text = f"The verdict rests on a prior, {beta_name(prior)}, as well as on the trials. {whence}"
    if weak := _weak_trials(design):
        text += f" Warning: {weak}"
    if not test.waiver:
        return (text,)
    found = listing(objections(design)) or "the plan meets its stated risks"
    return text, f"Waiver: {found}. Agreed reason: {sentence(test.waiver)}"


def risks(design: SuccessRatioDesign) -> str:
    test, after, classical = design.spec, design.binding_risks, design.risks
    text = f"Given the prior, accepted product is at {stated(design.p1)} or below with probability "
    text += f"{risk(after.beta)} at most"
    plain = f"a success ratio of {stated(design.p1)} is accepted with probability {risk(classical.beta)}"
    if test.p0 is not None and after.alpha is not None and classical.alpha is not None:
        text += f", and rejected product is at {stated(test.p0)} or above with probability {risk(after.alpha)}"
        plain += f", and one of {stated(test.p0)} is rejected with probability {risk(classical.alpha)}"
    return f"{text} (the posterior risks). Without the prior, {plain} (the classical risks)."


def credible_sentence(found: LotPosterior) -> str:
    value, lower, upper, _ = figures(found.interval, certain=bool(found.decision.design.spec.lot_size))
    level = stated(found.interval.confidence)
    return f"With the prior: posterior mean {value}; two-sided {level} credible interval {lower} to {upper}."


def flat_prior_note(posteriors: Sequence[LotPosterior]) -> Iterator[str]:
    decided = [each for each in posteriors if each.decision.verdict != "continue" and each.prior != Prior()]
    if len(posteriors) == 1 and decided:
        flat, p1 = decided[0].flat, stated(decided[0].decision.design.p1)
        also = "also " if flat.verdict == flat.decision.verdict == "accept" else ""
        yield (
            f"Under a flat prior the same trials would {also if flat.verdict == 'accept' else 'not '}accept: they "
            f"would leave a probability of {risk(flat.at_most_p1)} that the success ratio is {p1} or less."
        )
    elif lots := [e.decision.lot or "" for e in decided if e.decision.verdict == "accept" != e.flat.verdict]:
        yield f"Under a flat prior the same trials would not accept {'lots' if lots[1:] else 'lot'} {listing(lots)}."


def conflicts(posteriors: Sequence[LotPosterior], place: Place | None) -> Iterator[Problem]:
    for each in posteriors:
        decision, (few, many) = each.decision, each.tails
        if each.contradicts_prior:
            message = (
                f"the data{f' of lot {decision.lot}' if posteriors[1:] else ''} contradict the prior, which gave a "
                f"probability of only {probability(min(few, many))} to as {'many' if many < few else 'few'} as "
                f"{count(decision.failures, 'failure')} in {count(decision.trials, 'trial')}."
            )
            yield Problem("prior_conflict", message, place, "Review the prior before it is relied on again.")
