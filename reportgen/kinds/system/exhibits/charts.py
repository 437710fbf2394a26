"""The charts of a system's report."""

import numpy as np

from reportgen.exhibits import Axis, Bars, Chart, Layer, Line, Points
from reportgen.formats import number, stated, with_unit
from reportgen.kinds.system.finding.solution import Solution
from reportgen.kinds.system.words import share

_POINTS = 49


def over_time(solution: Solution, height_mm: float) -> Chart | None:
    spec = solution.spec
    if not (solution.ages and solution.estimated and max(spec.times)):
        return None
    times = np.linspace(0, 1.2 * max(spec.times), _POINTS)
    curve = solution.system.reliability(times)
    found = [solution.reliability[time] for time in spec.times]
    layers: list[Layer] = [Line(times, curve, "Estimate" if spec.sources else "Calculated")]
    if all(each.method != "given" for each in found):
        confidence = stated(spec.confidence)
        spans = np.array([(each.lower, each.upper, np.nan) for each in found]).ravel()
        layers += [
            Line(np.repeat(spec.times, 3), spans, f"Two-sided {confidence} interval", "third", width=3),
            Points(
                spec.times, [each.lower_one_sided or 0 for each in found], "One-sided bound", marker="triangle", size=7
            ),
        ]
    else:
        layers.append(Points(spec.times, [each.value or 0 for each in found]))
    if spec.require:
        layers.append(Points([solution.time], [spec.require.reliability], "Required", "reject", "diamond", 6))
    readout = [
        (time, f"At {with_unit(number(time), spec.unit)} the reliability is {share(value)}.")
        for time, value in zip(times.tolist(), curve.tolist(), strict=True)
    ]
    return Chart(
        "The system's reliability over time",
        "A falling curve of the system's reliability, marked at the times of the table.",
        Axis(f"Time ({spec.unit})", (0, times[-1])),
        Axis("Reliability", format="percent"),
        layers,
        height_mm,
        readout,
    )


def criticality(solution: Solution, most: int) -> Chart | None:
    ranked = [(name, each.criticality) for name, each in solution.importance.items() if each.criticality][:most]
    if len(ranked) < 2:
        return None
    return Chart(
        "The most critical parts",
        "A bar for each of the most critical parts.",
        Axis("Share of the probability of failure that a perfect part would remove", format="percent"),
        Axis("", (len(ranked) - 0.4, -0.6), ticks=[(place, name[:40]) for place, (name, _) in enumerate(ranked)]),
        [Bars(range(len(ranked)), [value for _, value in ranked])],
        18 + 5.5 * len(ranked),
    )
