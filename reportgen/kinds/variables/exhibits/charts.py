"""The charts of a test by variables: its OC curve, and the readings against their limits and their distribution."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.evaluation.sampling.words import rule_text
from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Note, Points, Rule
from reportgen.formats import exact, probability, risk, stated
from reportgen.kinds.variables.design import VariablesDesign, VariablesScheme
from reportgen.kinds.variables.finding import VariablesFinding
from reportgen.kinds.variables.finding.decision import Decision
from reportgen.kinds.variables.finding.sample import Sample
from reportgen.kinds.variables.words import figures
from reportgen.spec.values import complement
from reportgen.stats.variables.acceptance import Floats
from reportgen.stats.variables.fit import normal_scores
from reportgen.stats.variables.unit import unit_share

_FARTHEST_LIMIT = 30
"""A limit more standard deviations away than this would squeeze the readings into a line."""
_MAX_POINTS, _MAX_LOTS = 600, 60
_PAPER = (0.0001, 0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999, 0.9999)


def round_shares(design: VariablesDesign, steps: int) -> list[float]:
    """About so many round conforming shares, from where acceptance is rare, with those of the two risks."""
    span = min(0.999, max(unit_share(design.parts, 0.03), 1.1 * complement(design.p1)))
    power = 10 ** math.floor(math.log10(span / steps))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power * steps >= span * 0.999)
    shares = {round(1 - n * step, 14) for n in range(1, math.ceil(span / step) + 1)}
    return sorted(p for p in {*shares, design.p1, design.spec.p0 or design.p1} if p > 0)


def oc_chart(design: VariablesDesign, height_mm: float = 62) -> Chart:
    test, scheme = design.spec, design if isinstance(design, VariablesScheme) else None
    shown = scheme.for_rule(scheme.weakest) if scheme else design
    start = round_shares(shown, 10)[0]
    # The curve is steepest near 100%. Several criteria give their shares at a chance far quicker than the reverse.
    if shown.has_parts:
        most = sorted({*ndtr(np.linspace(-2.6, 3.6, 28)).tolist(), shown.beta})
        shares = [1 - unit_share(shown.parts, chance) for chance in most]
    else:
        shares = sorted({*(1 - (1 - start) * np.linspace(0, 1, 37)[1:] ** 2.5).tolist(), shown.p1})
        most = [shown.accepts(p) for p in shares]
    least = [shown.accepts_at_least(p) for p in shares] if test.p0 or not shown.has_parts else most
    varies = max(high - low for high, low in zip(most, least, strict=True)) > 0.003
    lowest = "At least" + (", with failures shared equally" if len(shown.parts) > 1 else "")
    layers: list[Layer] = [Line(shares, most, "At most" if varies or shown.has_parts else "")]
    layers += [Line(shares, least, lowest, dash="dotted")] if varies else []
    layers += [
        Points(
            [design.p1],
            [shown.beta],
            f"p₁ = {stated(design.p1)}: consumer's risk {risk(shown.beta)}",
            "reject",
            "square",
            6,
        ),
        Note(design.p1, shown.beta, "p₁", (-3, 4)),
    ]
    if test.p0 and shown.alpha is not None and test.p0 > start:
        label = f"p₀ = {stated(test.p0)}: producer's risk {risk(shown.alpha)}"
        layers += [
            Points([test.p0], [1 - shown.alpha], label, "accept", size=6.5),
            Note(test.p0, 1 - shown.alpha, "p₀", (-5, 0)),
        ]
    readout = [
        (
            p,
            f"A conforming share of {probability(p, decimals=7)} is accepted with probability "
            f"{'at most ' * (varies or shown.has_parts)}{probability(chance)}.",
        )
        for p, chance in zip(shares, most, strict=True)
        if p >= start
    ]
    return Chart(
        f"OC curve{f' for {rule_text(scheme.weakest)}' if scheme else ''}: the chance that the plan accepts, "
        "against the true conforming share",
        f"The chance of acceptance rises with the conforming share; at {stated(design.p1)} it is {risk(shown.beta)}.",
        Axis("True conforming share", (start, 1 + 0.015 * (1 - start)), format="percent"),
        Axis("Chance of acceptance", (0, 1.06), format="percent"),
        layers,
        height_mm,
        readout,
    )


def lead_sample(finding: VariablesFinding) -> Sample | None:
    """Of a single lot, the criterion with the least to spare."""
    samples = [] if finding.decisions[1:] else [each for each in finding.decisions[0].samples if drawable(each)]
    return min(samples, key=lambda each: (each.index or 0) - each.measure.rule.k, default=None)


def lead_chart(finding: VariablesFinding) -> Chart | None:
    if finding.decisions[1:]:
        return lots_chart(finding.decisions, 0, 46)
    sample = lead_sample(finding)
    return histogram(sample, None, 46) if sample else None


def drawable(sample: Sample) -> bool:
    return len(sample.rows) > 2 and bool(sample.sd) and sample.index is not None


def _frame(sample: Sample) -> tuple[Axis, list[Layer], str]:
    """The axis of readings, the limits on it, and words for any that is off it."""
    criterion, mean, spread = sample.measure.criterion, sample.mean or 0, max(sample.spread or 0, sample.sd or 0)
    limits = [
        (end, limit)
        for end, limit in zip(criterion.ends, (criterion.low, criterion.high), strict=True)
        if end is not None
    ]
    near = [(end, limit or 0) for end, limit in limits if abs(end - mean) < _FARTHEST_LIMIT * spread]
    marks = [*sample.scaled.tolist(), mean - 3.5 * spread, mean + 3.5 * spread, *(end for end, _ in near)]
    own = [
        math.log(e) if criterion.logarithmic else e
        for e in sample.tolerance_limits
        if e is not None and (e or not criterion.logarithmic)
    ]
    marks += [each for each in own if abs(each - mean) < _FARTHEST_LIMIT * spread]
    room = 0.04 * (max(marks) - min(marks))
    ends = sample.unscaled(min(marks) - room), sample.unscaled(max(marks) + room)
    label = criterion.name + (f" ({criterion.unit})" if criterion.unit else "")
    named = f"{'Limits' if near[1:] else 'Limit'}: {' and '.join(exact(limit) for _, limit in near)}"
    rules: list[Layer] = [Rule("x", limit, "" if n else named, "reject", "solid") for n, (_, limit) in enumerate(near)]
    beyond = (
        f"; a limit more than {_FARTHEST_LIMIT} standard deviations away is off the chart"
        if limits[len(near) :]
        else ""
    )
    return Axis(label, ends, "log" if criterion.logarithmic else "linear"), rules, beyond


def _edges(sample: Sample) -> Floats:
    """Bins a whole number of steps wide, between the steps, so that rounding draws no comb."""
    values = sample.scaled
    width = float(np.ptp(values)) / min(25, max(4, round(1.3 * math.sqrt(len(values)))))
    step = width / 1000 if sample.measure.criterion.logarithmic else max(sample.step, width / 1000)
    width = step * math.ceil(width / step * 1.001)
    return np.asarray(values.min() - step / 2 + width * np.arange(math.floor((np.ptp(values) + step / 2) / width) + 2))


def histogram(sample: Sample, lot: str | None, height_mm: float = 50) -> Chart:
    criterion, mean, spread = sample.measure.criterion, sample.mean or 0, sample.spread or 1
    (axis, rules, beyond), edges = _frame(sample), _edges(sample)
    counts = np.histogram(sample.scaled, edges)[0]
    u = np.linspace(-4.5, 4.5, 120)
    curve = len(sample.rows) * (edges[1] - edges[0]) / spread * np.exp(-(u**2) / 2) / math.sqrt(2 * math.pi)
    at = [sample.unscaled(each) for each in edges.tolist()]
    outline = np.repeat(at, 3)[1:-1], np.column_stack([np.zeros(len(counts)), counts, counts]).ravel().tolist()
    limits = [each for each in sample.tolerance_limits if each is not None]
    label = f"Tolerance {'limits' if limits[1:] else 'limit'}"
    layers: list[Layer] = [
        Band(at, np.zeros(len(at)), [*counts.tolist(), 0], "Readings", step=True),
        Line(outline[0], [*outline[1], 0], width=0.6),
        Line(
            [sample.unscaled(each) for each in (mean + spread * u).tolist()],
            curve,
            f"Assumed {criterion.distribution}",
            "second",
        ),
        *rules,
        *(Rule("x", each, "" if n else label, "neutral", "dashed") for n, each in enumerate(limits)),
    ]
    return Chart(
        f"The readings of {criterion.name}{f' in lot {lot}' if lot else ''} against "
        f"{'its limit' if None in criterion.ends else 'its limits'}{beyond}",
        f"A histogram of {len(sample.rows):,} readings, of which {len(sample.outside):,} lie outside the limits.",
        axis,
        Axis("Units", (0, 1.1 * max(counts.max(), curve.max())), format="integer"),
        layers,
        height_mm,
    )


def probability_plot(sample: Sample, lot: str | None) -> Chart:
    criterion, mean, spread = sample.measure.criterion, sample.mean or 0, sample.spread or 1
    (axis, rules, _), n = _frame(sample), len(sample.rows)
    # Of very many readings the tails are kept whole, since they are what the plot is for.
    kept = np.unique(
        [*range(min(n, 100)), *np.linspace(0, n - 1, _MAX_POINTS - 200).astype(int), *range(max(0, n - 100), n)]
    )
    scores = normal_scores(n)
    reach = max(float(scores[-1]), min(float(ndtri(sample.content)), 3.8)) + 0.35
    line = np.array([-reach, reach])
    layers: list[Layer] = [
        Line(
            [sample.unscaled(mean + spread * each) for each in line],
            line,
            f"Assumed {criterion.distribution}",
            "second",
        ),
        Points(np.sort(sample.readings)[kept], scores[kept], "Readings", size=4),
        *rules,
    ]
    ticks = [(float(ndtri(p)), stated(p)) for p in _PAPER if abs(ndtri(p)) < reach]
    return Chart(
        f"{criterion.distribution.capitalize()} probability plot of {criterion.name}{f' in lot {lot}' if lot else ''}: "
        "readings that bend away from the line towards a limit mean more bad units than computed",
        "The ordered readings against a straight line; "
        f"the Shapiro–Wilk p-value is {figures.p_value(sample.fit_p_value)}.",
        axis,
        Axis("Share below", (-reach, reach), ticks=ticks),
        layers,
        56,
    )


def lots_chart(decisions: Sequence[Decision], place: int, height_mm: float = 52) -> Chart | None:
    """One criterion's index in each lot, against what that lot needed."""
    tested = [(each.lot or "", each.samples[place]) for each in decisions if each.samples[place].index is not None]
    if not (shown := tested[-_MAX_LOTS:]):
        return None
    measure = shown[0][1].measure
    per, name = 3 if measure.cpk else 1, figures.index_name(measure)
    found, needed = np.array([(each.index, each.measure.rule.k) for _, each in shown], dtype=float).T / per
    places, passes = np.arange(len(shown)), np.array([each.passes for _, each in shown], dtype=bool)
    layers: list[Layer] = [
        Line([*(places - 0.5), len(shown) - 0.5], [*needed, needed[-1]], "Required", "reject", "dashed", True, 1)
    ]
    layers += [Points(places[passes], found[passes], "Reaches it", "accept", size=6)] if passes.any() else []
    layers += [] if passes.all() else [Points(places[~passes], found[~passes], "Below it", "reject", "cross", 7)]
    every = -(-sum(len(lot) + 3 for lot, _ in shown) // 95)
    low, high = min(0.0, 1.15 * found.min()), 1.15 * max(found.max(), needed.max())
    return Chart(
        f"The {name} of {measure.criterion.name} in "
        f"{'each lot' if len(shown) == len(tested) else f'the last {_MAX_LOTS} lots'}",
        f"{int(passes.sum())} of {len(shown)} lots reach what is required.",
        Axis("Lot", (-0.5, len(shown) - 0.5), ticks=[(n, lot) for n, (lot, _) in enumerate(shown)][::every]),
        Axis(name[0].upper() + name[1:], (low, high)),
        layers,
        height_mm,
    )
