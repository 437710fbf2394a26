"""The charts of a success-ratio plan: its OC curve, its decision regions and its expected trials."""

import math

import numpy as np

from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Note, Points, Rule
from reportgen.formats import count, percent, probability, risk, stated
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.finding.rules import limits_at
from reportgen.kinds.success_ratio.words.plan import average, producers_risk, scope
from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.model import Floats
from reportgen.stats.trials.oc import acceptance_probability, expected_trials
from reportgen.stats.trials.staged import stages_of


def round_ratios(design: SuccessRatioDesign, steps: int) -> list[float]:
    """About so many success ratios, from where acceptance is rare up to 1, and those of the two risks.

    They are round numbers or, in a finite lot, have a round number of defectives.
    """
    requirement, size = design.requirement, design.model.lot_size
    span = (1 - min(design.highest_failing(0.01), 1 - 1.1 * (1 - requirement.bad))) * (size or 1)
    power = 10 ** math.floor(math.log10(span / steps))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power * steps >= span)
    step = max(1, step) if size else step
    gaps = [index * step for index in range(math.ceil(span / step) + 1)]
    ratios = {max(0.0, 1 - gap / size if size else round(1 - gap, 14)) for gap in gaps}
    return sorted({*ratios, requirement.bad, requirement.bad if requirement.p0 is None else requirement.good})


def _smooth(design: SuccessRatioDesign, readable: list[float]) -> Floats:
    return np.array(readable) if design.model.lot_size else np.linspace(readable[0], 1, 300)


def _product(design: SuccessRatioDesign, p: float) -> str:
    if design.model.lot_size:
        return f"A lot with {count(design.model.defectives(p), 'defective unit')} ({percent(p)} good)"
    return f"A success ratio of {stated(p)}"


def _ratio_axis(design: SuccessRatioDesign, readable: list[float]) -> Axis:
    # A finite lot may have its p0 at 100%, where a marker needs room.
    limits = readable[0], 1 + 0.015 * (1 - readable[0])
    return Axis(f"True success ratio{scope(design.spec)}", limits, format="percent")


def oc_chart(design: SuccessRatioDesign, height_mm: float = 68) -> Chart:
    test, requirement, risks = design.spec, design.requirement, design.risks
    readable = round_ratios(design, 100)
    ratios, which = _smooth(design, readable), "classical " if design.prior else ""
    consumer = f"p₁ = {stated(design.p1)}: {which}consumer's risk {risk(risks.beta)}"
    layers: list[Layer] = [
        Line(ratios, acceptance_probability(design.boundary, ratios, design.model)),
        Points([requirement.bad], [risks.beta], consumer, "reject", "square", 6),
        Note(requirement.bad, risks.beta, "p₁", (-3, 4)),
    ]
    chances = {p: probability(design.accepts(p)) for p in readable} | {0.0: "0%", requirement.bad: risk(risks.beta)}
    if test.p0 is not None and risks.alpha is not None:
        producer = f"p₀ = {stated(test.p0)}: {which}producer's risk {producers_risk(design)}"
        chances[requirement.good] = probability(1 - risks.alpha, "down")
        layers += [
            Points([requirement.good], [1 - risks.alpha], producer, "accept", size=6.5),
            Note(requirement.good, 1 - risks.alpha, "p₀", (3, -4)),
        ]
    chances[1.0] = "100%"
    return Chart(
        "OC curve: the chance that the plan accepts, against the true success ratio",
        f"The chance of acceptance rises with the success ratio; at {stated(design.p1)} it is {risk(risks.beta)}.",
        _ratio_axis(design, readable),
        Axis("Chance of acceptance", (0, 1.06), format="percent"),
        layers,
        height_mm,
        [(p, f"{_product(design, p)} is accepted with probability {chances[p]}.") for p in readable],
    )


def asn_chart(design: SuccessRatioDesign, fixed: Boundary | None) -> Chart:
    boundary, model = design.boundary, design.model
    readable = round_ratios(design, 100)
    ratios = _smooth(design, readable)
    trials = expected_trials(boundary, ratios, model)
    at_p0, at_p1 = design.expected
    layers: list[Layer] = [Line(ratios, trials, "This plan")]
    if fixed:
        stopped = expected_trials(fixed, ratios, model)
        layers.append(Line(ratios, stopped, "Fixed plan, stopped once it rejects", "second", "dashed"))
    layers += [
        Rule("y", boundary.max_trials, "The most needed", dash="dotted"),
        Points([design.requirement.bad], [at_p1], f"p₁: {average(at_p1)}", "reject", "square", 6),
        *([Points([design.requirement.good], [at_p0], f"p₀: {average(at_p0)}", "accept", size=6.5)] if at_p0 else []),
    ]
    readout = zip(readable, expected_trials(boundary, readable, model).tolist(), strict=True)
    return Chart(
        "ASN (average sample number) curve: the trials needed on average, against the true success ratio",
        f"The plan needs {average(at_p1)} trials on average at p₁, and {average(trials.max())} at worst.",
        _ratio_axis(design, readable),
        Axis(
            "Expected trials", (0, 1.06 * max(boundary.max_trials, fixed.max_trials if fixed else 0)), format="integer"
        ),
        layers,
        62,
        [(p, f"{_product(design, p)} needs {average(mean)} trials on average.") for p, mean in readout],
    )


def right_edge(design: SuccessRatioDesign) -> float:
    most = design.boundary.max_trials
    return most + max(0.5, 0.05 * most)


def headroom(design: SuccessRatioDesign, *failures: int) -> float:
    """The top of an axis of failures."""
    rejects = (min(step.reject or 0, design.boundary.max_trials) for step in design.boundary.steps)
    return max(*rejects, *failures, 1) * 1.1 + 0.8


def regions(design: SuccessRatioDesign, top: float) -> list[Layer]:
    """Where the plan accepts and rejects. Each whole count is drawn as a cell, half a unit to each side."""
    boundary = design.boundary
    starts = np.array([step.trials for step in boundary.steps])
    accept, reject = limits_at(boundary, np.append(starts, boundary.max_trials))
    x = np.append(starts - 0.5, right_edge(design))
    if design.staged:
        # A stage is judged at one trial, whose cell would be too thin to see.
        ends = np.array([step.trials for step in stages_of(boundary)])
        half = min(max(0.5, 0.012 * boundary.max_trials), np.diff(ends, prepend=0).min() / 2)
        x = np.column_stack([ends - half, ends + half]).ravel()
        accept, reject = (
            np.column_stack([numbers, np.full(len(ends), none)]).ravel()
            for numbers, none in zip(limits_at(boundary, ends), (-np.inf, np.inf), strict=True)
        )
    # An edge with no region behind it lies beyond the axes, where it is not seen.
    below, above = np.where(accept < 0, -1, accept + 0.5), np.minimum(reject - 0.5, top + 1)
    x, below, above = np.insert(x, 0, x[0]), np.insert(below, 0, -1), np.insert(above, 0, top + 1)
    return [
        Band(x, np.full(len(x), -1), below, "Accept", "accept", step=True),
        Band(x, above, np.full(len(x), top + 1), "Reject", "reject", step=True),
        Line(x, below, tone="accept", step=True, width=0.8),
        Line(x, above, tone="reject", step=True, width=0.8),
    ]


def decision_chart(design: SuccessRatioDesign, height_mm: float = 68) -> Chart:
    top, most = headroom(design), design.boundary.max_trials
    return Chart(
        "Decision chart: plot the failures against the trials, and go on until the path enters a shaded region",
        f"Few failures accept and many reject; between them the test goes on, for at most {count(most, 'trial')}.",
        Axis("Trials counted", (0, right_edge(design)), format="integer"),
        Axis("Failures", (-0.5, top), format="integer"),
        regions(design, top),
        height_mm,
    )
