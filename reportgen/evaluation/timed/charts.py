"""The OC curve and the interval of a quantity that is better the higher it is: an MTBF, a scale, an availability."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.exhibits import Axis, Chart, Layer, Line, Mark, Note, Points, Rule, Table
from reportgen.formats import probability, risk, stated
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.boundary import Floats


@dataclass(frozen=True)
class Measure:
    """A quantity with its two required values. `letter` makes their symbols, as in m₀ and m₁."""

    name: str
    letter: str
    good: float | None
    bad: float
    text: Callable[[float], str]

    def points(self) -> dict[float, str]:
        return {self.bad: f"{self.letter}₁"} | ({} if self.good is None else {self.good: f"{self.letter}₀"})

    def chances(self, value: float, accepted: float, rejected: float) -> tuple[str, str]:
        """At the two risk points they round as the risks do, so that all pages agree."""
        if value == self.bad:
            return risk(accepted), probability(rejected, "down")
        if value == self.good:
            return probability(accepted, "down"), risk(rejected)
        return probability(accepted), probability(rejected)


def round_values(low: float, high: float, steps: int) -> list[float]:
    """Round positive values, about so many, that cover a range: evenly, or by ratio where the range is wide."""
    if high > 8 * low:
        digits = 1 if steps < 20 else 2
        return sorted({float(f"{value:.{digits}g}") for value in np.geomspace(low, high, steps)})
    power = 10 ** math.floor(math.log10((high - low) / steps))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power * steps >= high - low)
    return [float(f"{n * step:.12g}") for n in range(max(1, math.floor(low / step)), math.ceil(high / step) + 1)]


def oc_chart(
    measure: Measure, axis: Axis, values: Sequence[float], accepted: Floats, rejected: Floats, height_mm: float = 68
) -> Chart:
    """`values` must hold the two required ones."""
    layers: list[Layer] = [Line(values, accepted)]
    for value, symbol in measure.points().items():
        index, head = values.index(value), f"{symbol} = {measure.text(value)}"
        at = [value], [accepted[index]]
        if value == measure.bad:
            marker = Points(*at, f"{head}: consumer's risk {risk(accepted[index])}", "reject", "square", 6)
        else:
            marker = Points(*at, f"{head}: producer's risk {risk(rejected[index])}", "accept", size=6.5)
        layers += [marker, Note(value, accepted[index], symbol, (-3, 4) if value == measure.bad else (3, -4))]
    readout = [
        (value, f"An {measure.name} of {measure.text(value)} is accepted with probability {chance}.")
        for value, *both in zip(values, accepted, rejected, strict=True)
        for chance in measure.chances(value, *both)[:1]
    ]
    return Chart(
        f"OC curve: the chance that the plan accepts, against the true {measure.name}",
        f"The chance of acceptance rises with the {measure.name}.",
        axis,
        Axis("Chance of acceptance", (0, 1.06), format="percent"),
        layers,
        height_mm,
        readout,
    )


def oc_table(
    measure: Measure, values: Sequence[float], accepted: Floats, rejected: Floats, more: dict[str, list[str]]
) -> Table:
    names = {value: f" ({symbol})" for value, symbol in measure.points().items()}
    rows = [
        (measure.text(value) + names.get(value, ""), *measure.chances(value, accept, reject), *cells)
        for value, accept, reject, *cells in zip(values, accepted, rejected, *more.values(), strict=True)
    ]
    marks: dict[int, Mark] = {index: "key" for index, value in enumerate(values) if value in names}
    headings = (f"True {measure.name}", "Chance of acceptance", "Chance of rejection", *more)
    return Table("The OC curve in figures", headings, rows, "l" + "r" * (len(headings) - 1), marks)


def interval_chart(measure: Measure, found: Estimate, label: str, proportion: bool = False) -> Chart | None:
    if not found.lower or found.lower_one_sided is None:
        return None
    known = [value for value in (found.lower, found.value, found.upper, *measure.points()) if value is not None]
    low, high = min(known), max(known)
    if proportion:
        axis = Axis(label, (max(0, low - 0.08 * (high - low)), min(1, high + 0.08 * (high - low))), format="percent")
    else:
        margin = max(1.05, (high / low) ** 0.1)
        high *= margin if found.upper else 2
        axis = Axis(label, (low / margin, high), "log")
    confidence = stated(found.confidence)
    interval = f"Two-sided {confidence} interval" + ("" if found.upper else ", with no upper limit")
    layers: list[Layer] = [
        Line([found.lower, found.upper or high], [0, 0], interval, width=3),
        *([Points([found.value], [0], "Estimate", size=9)] if found.value else []),
        Points([found.lower_one_sided], [0.42], f"One-sided {confidence} bound", marker="triangle", size=7),
    ]
    for value, symbol in measure.points().items():
        text = f"{symbol} = {measure.text(value)}"
        layers.append(
            Rule("x", value, text, "reject") if value == measure.bad else Rule("x", value, text, "accept", "dotted")
        )
    caption = f"The {measure.name} and its confidence limits, against the requirement"
    alt = f"The two-sided {confidence} confidence interval of the {measure.name}, beside the required values."
    return Chart(caption, alt, axis, Axis("", (1, -0.8), ticks=[]), layers, 38)
