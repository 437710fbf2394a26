"""The figures of a test by variables, as they are printed."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

from reportgen.formats import Towards, exact, number, probability
from reportgen.kinds.variables.design import Measure
from reportgen.kinds.variables.finding.sample import Sample
from reportgen.percentages import aligned
from reportgen.stats.estimate import Estimate
from reportgen.stats.variables.acceptance import VariablesRule

NONE = "–"
_ROUNDING = {"nearest": ROUND_HALF_EVEN, "up": ROUND_CEILING, "down": ROUND_FLOOR}


def fixed(value: float | None, decimals: int, towards: Towards = "nearest") -> str:
    if value is None:
        return NONE
    if abs(value) >= 1e9 or decimals > 9:
        return number(value, towards, 6)
    shown = Decimal(f"{value:.13g}").quantize(Decimal(1).scaleb(-max(decimals, 0)), _ROUNDING[towards])
    return f"{shown + 0:,f}".replace("-", "−")


def reading(value: float | None, spread: float | None, towards: Towards = "nearest") -> str:
    """To the place of the fourth digit of the spread, so that the index can be worked out again from the page."""
    if value is not None and not spread:
        return number(value, towards, 6)
    return fixed(value, 3 - math.floor(math.log10(spread or 1)), towards)


def index_name(measure: Measure) -> str:
    return "Cpk" if measure.cpk else "quality index"


def needed(measure: Measure) -> str:
    return exact(measure.cpk or measure.rule.k)


def found(sample: Sample) -> str:
    """Rounded down, to no fewer decimals than it is held against, so that the two compare as the verdict does."""
    decimals = max(3, len(needed(sample.measure).partition(".")[2]))
    return fixed(sample.cpk if sample.measure.cpk else sample.index, decimals, "down")


def shares(estimate: Estimate, decimals: int | None = None) -> tuple[str, str, str, str]:
    """The value, the two-sided limits and the one-sided bound. None of them is ever certain."""

    def shown(value: float | None, towards: Towards) -> str:
        if value is None:
            return NONE
        return probability(value, towards, decimals=7) if decimals is None else aligned(value, decimals, towards, False)

    limits = shown(estimate.lower, "down"), shown(estimate.upper, "up"), shown(estimate.lower_one_sided, "down")
    return shown(estimate.value, "nearest"), *limits


def margin(rule: VariablesRule) -> str:
    """What passes 19 times in 20, in true standard deviations."""
    distance = rule.margin(0.95)
    return f"{fixed(distance, 2, 'up')}\u00a0σ" if distance and distance > 0 else ""


def p_value(chance: float | None) -> str:
    if chance is None:
        return NONE
    # What is flagged must not print as the threshold itself.
    towards: Towards = "down" if 0.049 < chance < 0.05 else "nearest"
    return "<\u00a00.0001" if chance < 1e-4 else number(chance, towards, 2 if chance >= 1e-3 else 1)
