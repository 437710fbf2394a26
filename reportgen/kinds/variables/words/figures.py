"""The figures of a test by variables, as they are printed."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

from scipy.special import ndtri

from reportgen.formats import Towards, exact, number
from reportgen.kinds.variables.design import Measure
from reportgen.kinds.variables.finding.sample import Sample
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


def margin(rule: VariablesRule, share: float) -> float | None:
    """How many true standard deviations from the mean a single limit lies at this conforming share."""
    return float(ndtri(share)) if rule.limits == "one" and share < 1 - 1e-14 else None


def p_value(chance: float | None) -> str:
    if chance is None:
        return NONE
    return "<\u00a00.0001" if chance < 1e-4 else number(chance, "down", 2 if chance >= 1e-3 else 1)
