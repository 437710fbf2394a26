"""A Bayesian plan's prior and risks: in words, in tables, and what is refused or warned of before testing."""

from collections.abc import Iterator, Sequence

from reportgen.evaluation.risks import excesses
from reportgen.exhibits import Table
from reportgen.formats import exact, listing, number, risk, sentence, stated
from reportgen.kinds.success_ratio.columns import aligned, decimals_for
from reportgen.kinds.success_ratio.plan_types import BayesianPlan
from reportgen.kinds.success_ratio.planned import Planned
from reportgen.kinds.success_ratio.priors import PriorSpec
from reportgen.problems import InputError, Problem
from reportgen.stats.trials.bayesian import decides_alone, largest_weight
from reportgen.stats.trials.posterior import Prior, posterior


def _parts(planned: Planned) -> Sequence[PriorSpec]:
    return planned.spec.plan.prior if isinstance(planned.spec.plan, BayesianPlan) else ()


def beta_name(prior: Prior) -> str:
    return f"Beta({prior.a:.10g},\u00a0{prior.b:.10g})"


def _objections(planned: Planned) -> list[str]:
    """What only a waiver allows."""
    test, prior, bound = planned.spec, planned.prior, planned.binding_risks
    assert prior is not None
    found = [text.replace("the true", "the posterior") for text in excesses(test, bound.alpha, bound.beta)]
    if decides_alone(prior, test.needs):
        chance = risk(posterior(prior, test.needs, 0, 0).at_most(test.needs.bad))
        found.append(
            f"the prior meets beta before any trial, with a probability of only {chance} that the success ratio is "
            f"{stated(test.p1)} or less"
        )
    return found


def require_honest_prior(planned: Planned) -> None:
    test, prior, parts = planned.spec, planned.prior, _parts(planned)
    if not prior or test.waiver or not (found := _objections(planned)):
        return
    code, hint = "risks_exceeded", "Change the plan"
    if decides_alone(prior, test.needs):
        code, hint = "prior_decides_alone", "Raise p1 or lower beta"
        if (share := largest_weight(prior, test.needs)) and not parts[0].is_evidence:
            hint = f"The largest weight that would do is {exact(share)}, which gives {beta_name(prior.weighted(share))}"
            hint += ". Weaken the prior"
        elif share and parts[1:]:
            hint = f"Multiply every weight by {exact(share)} or less"
        elif share:
            hint = f"The largest weight that would do is {number(share * parts[0].weight, 'down', 3)}. Lower it"
    message = f"in '{test.id}', {listing(found)}."
    raise InputError(Problem(code, message, test.plan.at("prior"), f"{hint}, or give the agreed reason in 'waiver'."))


def warnings(planned: Planned) -> Iterator[Problem]:
    for part in _parts(planned):
        if not part.source and planned.prior != Prior():
            message = f"the prior of '{planned.spec.id}' names no source."
            yield Problem("prior_without_source", message, part.at(), "Add source: the customer has to agree to it.")


def notes(planned: Planned) -> tuple[str, ...]:
    test, prior = planned.spec, planned.prior
    assert prior is not None
    sources = "; ".join(part.source.rstrip(".") for part in _parts(planned) if part.source)
    whence = f"Source: {sentence(sources)}" if sources else "It is flat." if prior == Prior() else "No source is given."
    text = f"The verdict rests on a prior, {beta_name(prior)}, as well as on the trials. {whence}"
    if not test.waiver:
        return (text,)
    found = listing(_objections(planned)) or "the plan meets its stated risks"
    return text, f"Waiver: {found}. Agreed reason: {sentence(test.waiver)}"


def risks(planned: Planned) -> str:
    test, after, classical = planned.spec, planned.binding_risks, planned.risks
    text = f"Given the prior, accepted product is at {stated(test.p1)} or below with probability "
    text += f"{risk(after.beta)} at most"
    plain = f"a success ratio of {stated(test.p1)} is accepted with probability {risk(classical.beta)}"
    if test.p0 is not None and after.alpha is not None and classical.alpha is not None:
        text += f", and rejected product is at {stated(test.p0)} or above with probability {risk(after.alpha)}"
        plain += f", and one of {stated(test.p0)} is rejected with probability {risk(classical.alpha)}"
    return f"{text} (the posterior risks). Without the prior, {plain} (the classical risks)."


def risk_table(planned: Planned) -> Table:
    test, after, classical = planned.spec, planned.binding_risks, planned.risks
    decimals = min(4, decimals_for((after.alpha, after.beta, classical.alpha, classical.beta), 3))

    def up(value: float) -> str:
        return aligned(value, decimals, "up", certain=False)

    rows = [("Consumer's risk, β", stated(test.beta), up(after.beta), up(classical.beta))]
    note = (
        "Posterior β is the probability that p ≤ p₁ after the worst outcome that accepts; classical β, of accepting p₁."
    )
    if after.alpha is not None and classical.alpha is not None:
        allowed = "not set" if test.alpha is None else stated(test.alpha)
        rows.insert(0, ("Producer's risk, α", allowed, up(after.alpha), up(classical.alpha)))
        note = f"Posterior α is the probability that p ≥ p₀ after a rejection; classical α, of rejecting p₀. {note}"
    note += " The stated risks limit the posterior ones only. All are rounded up."
    return Table(
        "Posterior and classical risks", ("Risk", "Stated, at most", "Posterior", "Classical"), rows, "lrrr", note=note
    )


def evidence_table(planned: Planned) -> Table:
    rows = [
        (
            part.source or "Not given",
            f"{part.successes:,}",
            f"{part.failures:,}",
            stated(part.weight),
            f"{part.weight * ((part.successes or 0) + (part.failures or 0)):,.1f}",
        )
        for part in _parts(planned)
        if part.is_evidence
    ]
    note = "The prior is Beta(1 + weighted successes, 1 + weighted failures)."
    headings = ("Source", "Successes", "Failures", "Weight", "Worth, in trials")
    return Table("The earlier evidence in the prior", headings, rows, "lrrrr", note=note)
