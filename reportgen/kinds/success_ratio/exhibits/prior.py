"""The tables and charts of a Bayesian test."""

from collections.abc import Sequence

import numpy as np

from reportgen.evaluation.kind import View
from reportgen.exhibits import Axis, Chart, Layer, Line, Rule, Table
from reportgen.formats import probability, stated
from reportgen.kinds.success_ratio.design.model import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.refusals import beta_name
from reportgen.kinds.success_ratio.finding.posterior import LotPosterior
from reportgen.kinds.success_ratio.words.plan import scope
from reportgen.kinds.success_ratio.words.prior import notes
from reportgen.percentages import aligned, decimals_for, figures, interval_decimals
from reportgen.stats.trials.posterior import Posterior, posterior

_FLAT_VERDICTS = {"accept": "Accept", "reject": "Not accepted", "continue": "Undecided"}


def risk_table(design: SuccessRatioDesign) -> Table:
    test, after, classical = design.spec, design.binding_risks, design.risks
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


def evidence_table(design: SuccessRatioDesign) -> Table:
    rows = [
        (
            part.source or "Not given",
            f"{part.successes:,}",
            f"{part.failures:,}",
            stated(part.weight),
            f"{part.weight * ((part.successes or 0) + (part.failures or 0)):,.1f}",
        )
        for part in design.prior_parts
        if part.is_evidence
    ]
    note = "The prior is Beta(1 + weighted successes, 1 + weighted failures)."
    headings = ("Source", "Successes", "Failures", "Weight", "Worth, in trials")
    return Table("The earlier evidence in the prior", headings, rows, "lrrrr", note=note)


def _chart(design: SuccessRatioDesign, after: Posterior | None) -> Chart:
    test, prior = design.spec, design.prior
    assert prior is not None
    before, size = posterior(prior, design.requirement, 0, 0), test.lot_size
    lowest = min(1 - 2 * (1 - design.p1), (after or before).quantile(0.02 if after else 0.25))
    lowest = max(0.0, lowest)
    # Short of the ends, where a density may be infinite.
    ratios = np.linspace(lowest, 1, 401)[:-1] + (1 - lowest) / 800
    ratios = np.unique(np.round(ratios * size)) / size if size else ratios
    layers: list[Layer] = [Line(ratios, before.density(ratios), f"Prior, {beta_name(prior)}", "second", "dashed")]
    layers += [Line(ratios, after.density(ratios), "Posterior")] if after else []
    layers.append(Rule("x", design.p1, f"p₁ = {stated(design.p1)}", "reject", "dashdot"))
    layers += [Rule("x", test.p0, f"p₀ = {stated(test.p0)}", "accept", "dotted")] if test.p0 else []
    top = max(float(found.density(ratios).max()) for found in (before, after or before))
    return Chart(
        "What is believed about the success ratio, before " + ("and after the trials" if after else "any trial"),
        f"The probability density of the success ratio, beside the required {stated(design.p1)}.",
        Axis(f"Success ratio{scope(test)}", (lowest, 1), format="percent"),
        Axis("Probability density", (0, 1.08 * top or 1)),
        layers,
        56,
    )


def prior_view(design: SuccessRatioDesign) -> View:
    prior, requirement = design.prior, design.requirement
    assert prior is not None
    return {
        "name": beta_name(prior),
        "note": notes(design)[0],
        "doubt": probability(posterior(prior, requirement, 0, 0).at_most(requirement.bad)),
        "evidence": evidence_table(design),
        "chart": _chart(design, None),
    }


def posterior_view(posteriors: Sequence[LotPosterior]) -> View:
    design = posteriors[0].decision.design
    certain, skip = bool(design.spec.lot_size), 0 if posteriors[0].decision.lot else 1
    decimals = interval_decimals(found for each in posteriors for found in (each.interval, each.decision.estimate))
    rows = []
    for each in posteriors:
        mean, lower, upper, _ = figures(each.interval, decimals, certain)
        _, low, high, _ = figures(each.decision.estimate, decimals)
        chances = (aligned(found.at_most_p1, 2, "up", certain=False) for found in (each, each.flat))
        classical = f"{low} to {high}" if each.decision.trials else low
        rows.append(
            [
                each.decision.lot or "",
                mean,
                f"{lower} to {upper}",
                classical,
                *chances,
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
        f"Beta(1, 1), accepts where its P(p\u00a0≤\u00a0p₁) is {stated(design.spec.beta)} or less."
    )
    caption = f"With and without the prior; two-sided {stated(design.spec.confidence)} intervals"
    return {
        "table": Table(caption, headings[skip:], [row[skip:] for row in rows], "lrrrrrl"[skip:], note=note),
        "chart": _chart(design, None if posteriors[1:] else posteriors[0].after),
    }
