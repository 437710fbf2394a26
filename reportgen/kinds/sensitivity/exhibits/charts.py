"""The chance of passing against the margin, the shots in order, and the fitted curve with its band."""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Points, Rule
from reportgen.formats import count, stated
from reportgen.kinds.sensitivity.design import SIGNS, SensitivityDesign
from reportgen.kinds.sensitivity.finding import SensitivityFinding
from reportgen.kinds.sensitivity.words.plan import SIDES, given, law
from reportgen.stats.sensitivity.curves import curve_of, from_axis, to_axis

_WIDEST_MARGIN = 40.0


def margin_chart(design: SensitivityDesign, height_mm: float = 58) -> Chart:
    has = min(design.guessed_margins.values())
    right = min(max(1.15 * design.margin_for(0.97), 1.1 * has, 6), _WIDEST_MARGIN)
    margins = np.linspace(0, right, 161)
    chances = np.searchsorted(design.needed, margins, side="right") / len(design.needed)
    least = float(curve_of(design.spec.model).quantile(design.spec.reliability))
    layers: list[Layer] = [
        Line(margins, chances, count(design.spec.shots, "shot")),
        Rule("x", least, f"Just {stated(design.spec.reliability)} reliable", "reject", "dotted"),
        *([Rule("x", has, "This item, as guessed", "second")] if 0 <= has <= right else []),
    ]
    return Chart(
        "The chance of passing against the item's margin, if the guesses are right",
        "The chance of passing rises as the rated levels lie further from the mean threshold.",
        Axis("Margin from the mean threshold to each rated level (σ)", (0, right)),
        Axis("Chance of passing", (0, 1.02), format="percent"),
        layers,
        height_mm,
    )


def _level_axis(design: SensitivityDesign, levels: Sequence[float]) -> Axis:
    scale, unit = design.spec.scale, design.spec.unit
    places = to_axis(levels, scale)
    room = 0.07 * (np.ptp(places) or design.rule.guess[2])
    low, high = from_axis([places.min() - room, places.max() + room], scale).tolist()
    return Axis(f"Level ({unit})" if unit else "Level", (low, high), scale)


def _ratings(design: SensitivityDesign) -> Iterator[Rule]:
    for side, level in design.spec.ratings.items():
        label = f"Rated {SIDES[side]}, {given(design, level)}"
        yield Rule("y", level, label, "second", "dashed" if side == "all_fire" else "dashdot")


def shots_chart(finding: SensitivityFinding, height_mm: float = 58) -> Chart | None:
    design, shots = finding.design, finding.counted
    if not shots:
        return None
    numbers, levels = np.arange(1, len(shots) + 1), np.array([shot.level for shot in shots])
    fired, departed = np.array([shot.fired for shot in shots]), finding.departures
    layers: list[Layer] = [
        Line(numbers, levels, tone="neutral", width=0.6),
        Points(numbers[fired], levels[fired], "Fire", marker="cross", size=6.5),
        Points(numbers[~fired], levels[~fired], "No fire", marker="ring"),
    ]
    asked = [finding.asked[index] for index in departed]
    if departed:
        layers.append(Points(numbers[departed], asked, "The rule's level, where it differs", "reject", "triangle", 4))
    coming = [] if finding.next_level is None else [finding.next_level]
    if coming:
        layers.append(Points([len(shots) + 1], coming, "Next", "second", "diamond"))
    return Chart(
        "The shots in the order fired",
        "The level of each shot, marked as a fire or a non-fire.",
        Axis("Shot", (0, design.spec.shots + 1), format="integer"),
        _level_axis(design, [*levels, *asked, *coming]),
        layers,
        height_mm,
    )


def curve_chart(finding: SensitivityFinding, height_mm: float = 70) -> Chart | None:
    design, fit, bounds = finding.design, finding.fit, finding.bounds
    if not (fit and bounds):
        return None
    test, curve = design.spec, curve_of(design.spec.model)
    reach = float(curve.quantile(test.reliability))
    places = np.linspace(-1.08, 1.08, 55) * max(reach, float(curve.quantile(0.99)))
    shares, fired = curve.chance(places), [shot.level for shot in finding.counted]
    shown = [*fired, *test.ratings.values(), fit.level(shares[0]), fit.level(shares[-1])]
    # A bound that is very far out would squeeze all else into a line.
    span = to_axis(shown, test.scale)
    near = from_axis([span.min() - np.ptp(span), span.max() + np.ptp(span)], test.scale)
    marked = [side for side in test.ratings if near[0] <= bounds[side] <= near[1]]
    axis = _level_axis(design, [*shown, *(bounds[side] for side in marked)])
    limits = from_axis([span.min() - 3 * np.ptp(span), span.max() + 3 * np.ptp(span)], test.scale)
    low, high = (np.clip(fit.bounds(shares, sign * design.critical_value), *limits) for sign in (-1, 1))
    layers: list[Layer] = [
        Band(places, low, high, "Bounds" if finding.calibrated else "Bounds, uncalibrated"),
        Line(places, from_axis(fit.mu + fit.sigma * places, test.scale), "Fitted curve"),
        *_ratings(design),
        Rule("y", min(fired), "Range of the shots", dash="dotted"),
        Rule("y", max(fired), dash="dotted"),
        Points([SIGNS[side] * reach for side in marked], [bounds[side] for side in marked], marker="diamond", size=6),
    ]
    tails = [tail for tail in (0.1, 0.01, 0.001, 1e-4, 1e-6) if 0 < -curve.quantile(tail) <= places[-1]]
    tails = [tail for tail in tails if abs(curve.quantile(tail) + reach) > places[-1] / 5] + [1 - test.reliability]
    ticks = sorted([0.5, *(round(share, 12) for tail in tails for share in (tail, 1 - tail))])
    judged = "; a diamond is a bound that is judged" if marked else ""
    return Chart(
        f"The level at which each share fires, for {law(test.model, test.scale)} thresholds{judged}",
        "The fitted level against the share that fires, with a band that widens towards the rated levels.",
        Axis(
            "Share of units that fire", (places[0], places[-1]), ticks=[(curve.quantile(p), stated(p)) for p in ticks]
        ),
        axis,
        layers,
        height_mm,
    )


def lead_chart(finding: SensitivityFinding) -> Chart | None:
    return curve_chart(finding, 60) or shots_chart(finding, 52)
