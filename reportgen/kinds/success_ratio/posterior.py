"""What a Bayesian test's trials make of its prior."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np

from reportgen.evaluation.contract import Json, Verdict
from reportgen.evaluation.kind import View
from reportgen.exhibits import Axis, Chart, Layer, Line, Rule, Table
from reportgen.formats import count, listing, probability, risk, stated
from reportgen.kinds.success_ratio import prior_words, words
from reportgen.kinds.success_ratio.columns import aligned, figures, interval_decimals
from reportgen.kinds.success_ratio.decision import Decision
from reportgen.kinds.success_ratio.planned import Planned
from reportgen.problems import Place, Problem
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.bayesian import predictive_tails
from reportgen.stats.trials.posterior import Posterior, Prior, posterior, summary
from reportgen.stats.trials.requirement import within

# Data at least this unlikely under the prior, on either side, contradict it.
_CONFLICT = 0.05
_FLAT_VERDICTS = {"accept": "Accept", "reject": "Not accepted", "continue": "Undecided"}


@dataclass(frozen=True)
class Belief:
    """The posterior after one lot's counted trials."""

    decision: Decision
    prior: Prior

    @cached_property
    def after(self) -> Posterior:
        return posterior(self.prior, self.decision.planned.spec.needs, self.decision.trials, self.decision.failures)

    @cached_property
    def interval(self) -> Estimate:
        return summary(self.after, self.decision.planned.spec.confidence)

    @cached_property
    def doubt(self) -> float:
        """The probability that the success ratio is p1 or less."""
        return self.after.at_most(self.decision.planned.spec.needs.bad)

    @cached_property
    def flat(self) -> "Belief":
        return Belief(self.decision, Prior())

    @property
    def verdict(self) -> Verdict:
        """What this prior makes of the same trials, by the rule that an accepted outcome must meet beta."""
        if self.decision.verdict == "continue":
            return "continue"
        return "accept" if within(self.doubt, self.decision.planned.spec.beta) else "reject"

    @cached_property
    def tails(self) -> tuple[float, float]:
        decision = self.decision
        return predictive_tails(self.prior, decision.planned.spec.needs, decision.trials, decision.failures)

    def to_json(self) -> Json:
        return {
            "credible_interval": asdict(self.interval),
            "probability_at_most_p1": self.doubt,
            "flat_prior": {"verdict": self.flat.verdict, "probability_at_most_p1": self.flat.doubt},
            "prior_predictive": dict(zip(("as_few_failures", "as_many_failures"), self.tails, strict=True)),
        }

    def sentence(self) -> str:
        value, lower, upper, _ = figures(self.interval, certain=bool(self.decision.planned.spec.lot_size))
        level = stated(self.interval.confidence)
        return f"With the prior: posterior mean {value}; two-sided {level} credible interval {lower} to {upper}."


def beliefs_of(decisions: Sequence[Decision]) -> list[Belief]:
    return [Belief(each, each.planned.prior) for each in decisions if each.planned.prior]


def flat_prior_note(beliefs: Sequence[Belief]) -> Iterator[str]:
    decided = [each for each in beliefs if each.decision.verdict != "continue" and each.prior != Prior()]
    if len(beliefs) == 1 and decided:
        flat, p1 = decided[0].flat, stated(decided[0].decision.planned.spec.p1)
        also = "also " if flat.verdict == flat.decision.verdict == "accept" else ""
        yield (
            f"Under a flat prior the same trials would {also if flat.verdict == 'accept' else 'not '}accept: they "
            f"would leave a probability of {risk(flat.doubt)} that the success ratio is {p1} or less."
        )
    elif lots := [e.decision.lot or "" for e in decided if e.decision.verdict == "accept" != e.flat.verdict]:
        yield f"Under a flat prior the same trials would not accept {'lots' if lots[1:] else 'lot'} {listing(lots)}."


def conflicts(beliefs: Sequence[Belief], place: Place | None) -> Iterator[Problem]:
    for each in beliefs:
        decision, (few, many) = each.decision, each.tails
        if min(few, many) < _CONFLICT and each.prior != Prior():
            message = (
                f"the data{f' of lot {decision.lot}' if beliefs[1:] else ''} contradict the prior, which gave a "
                f"probability of only {probability(min(few, many))} to as {'many' if many < few else 'few'} as "
                f"{count(decision.failures, 'failure')} in {count(decision.trials, 'trial')}."
            )
            yield Problem("prior_conflict", message, place, "Review the prior before it is relied on again.")


def _chart(planned: Planned, after: Posterior | None) -> Chart:
    test, prior = planned.spec, planned.prior
    assert prior is not None
    before, size = posterior(prior, test.needs, 0, 0), test.lot_size
    lowest = min(1 - 2 * (1 - test.p1), (after or before).quantile(0.02 if after else 0.25))
    lowest = max(0.0, lowest)
    # Short of the ends, where a density may be infinite.
    ratios = np.linspace(lowest, 1, 401)[:-1] + (1 - lowest) / 800
    ratios = np.unique(np.round(ratios * size)) / size if size else ratios
    layers: list[Layer] = [
        Line(ratios, before.density(ratios), f"Prior, {prior_words.beta_name(prior)}", "second", "dashed")
    ]
    layers += [Line(ratios, after.density(ratios), "Posterior")] if after else []
    layers.append(Rule("x", test.p1, f"p₁ = {stated(test.p1)}", "reject", "dashdot"))
    layers += [Rule("x", test.p0, f"p₀ = {stated(test.p0)}", "accept", "dotted")] if test.p0 else []
    top = max(float(belief.density(ratios).max()) for belief in (before, after or before))
    return Chart(
        "What is believed about the success ratio, before " + ("and after the trials" if after else "any trial"),
        f"The probability density of the success ratio, beside the required {stated(test.p1)}.",
        Axis(f"Success ratio{words.scope(test)}", (lowest, 1), format="percent"),
        Axis("Probability density", (0, 1.08 * top or 1)),
        layers,
        56,
    )


def prior_view(planned: Planned) -> View:
    prior, needs = planned.prior, planned.spec.needs
    assert prior is not None
    return {
        "name": prior_words.beta_name(prior),
        "note": prior_words.notes(planned)[0],
        "doubt": probability(posterior(prior, needs, 0, 0).at_most(needs.bad)),
        "evidence": prior_words.evidence_table(planned),
        "chart": _chart(planned, None),
    }


def posterior_view(beliefs: Sequence[Belief]) -> View:
    planned = beliefs[0].decision.planned
    certain, skip = bool(planned.spec.lot_size), 0 if beliefs[0].decision.lot else 1
    decimals = interval_decimals(found for each in beliefs for found in (each.interval, each.decision.estimate))
    rows = []
    for each in beliefs:
        mean, lower, upper, _ = figures(each.interval, decimals, certain)
        _, low, high, _ = figures(each.decision.estimate, decimals)
        doubts = (aligned(belief.doubt, 2, "up", certain=False) for belief in (each, each.flat))
        classical = f"{low} to {high}" if each.decision.trials else low
        rows.append(
            [
                each.decision.lot or "",
                mean,
                f"{lower} to {upper}",
                classical,
                *doubts,
                _FLAT_VERDICTS[each.flat.verdict],
            ]
        )
    headings = [
        "Lot",
        "Posterior mean",
        "Credible interval",
        "Confidence interval",
        "P(p ≤ p₁)",
        "With a flat prior",
        "Flat-prior verdict",
    ]
    note = (
        "The credible interval is equal-tailed and uses the prior; the confidence interval does not. A flat prior, "
        f"Beta(1, 1), accepts where its P(p\u00a0≤\u00a0p₁) is {stated(planned.spec.beta)} or less."
    )
    caption = f"With and without the prior; two-sided {stated(planned.spec.confidence)} intervals"
    return {
        "table": Table(caption, headings[skip:], [row[skip:] for row in rows], "lrrrrrl"[skip:], note=note),
        "chart": _chart(planned, None if beliefs[1:] else beliefs[0].after),
    }
