"""Percentages that stand together, with one number of decimals so that their points line up."""

from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

from reportgen.formats import Towards, stated
from reportgen.stats.estimate import Estimate

_ROUNDING = {"nearest": ROUND_HALF_EVEN, "up": ROUND_CEILING, "down": ROUND_FLOOR}
_MAX_DECIMALS = 7


def _share(value: float) -> Decimal:
    return Decimal(f"{value:.13g}") * 100


def rounded(value: float, towards: Towards, digits: int = 3) -> float:
    """To so many digits in the distance from 0 or 1."""
    exact = Decimal(f"{value:.13g}")
    return float(exact.quantize(Decimal(1).scaleb(min(exact, 1 - exact).adjusted() - digits + 1), _ROUNDING[towards]))


def decimals_for(values: Iterable[float | None], digits: int) -> int:
    """Enough for each value to have so many digits in its distance from 0 or 1."""
    gaps = [min(_share(value), 100 - _share(value)) for value in values if value is not None]
    return min(_MAX_DECIMALS, max([0, *(digits - 1 - gap.adjusted() for gap in gaps if gap)]))


def aligned(value: float, decimals: int, towards: Towards = "nearest", certain: bool = True) -> str:
    """0 and 100% are printed only for exactly that, and only where it can be `certain` and not an underflow."""
    share, least = _share(value), Decimal(1).scaleb(-decimals)
    if not (certain and value in (0, 1)):
        if share < least:
            return f"<\u00a0{least:f}%"
        if share > 100 - least:
            return f">\u00a0{100 - least:f}%"
    return f"{share.quantize(least, _ROUNDING[towards]):f}%"


def stated_decimals(values: Iterable[float]) -> int:
    """Enough to print every value in full."""
    return max(len(stated(value).rstrip("%").partition(".")[2]) for value in values)


def interval_decimals(estimates: Iterable[Estimate]) -> int:
    """Three digits in the lower limits, and enough that no other figure rounds to 0 or 100%."""
    found = list(estimates)
    others = (figure for each in found for figure in (each.value, each.lower, each.upper))
    return max(decimals_for((max(0.5, each.lower or 0) for each in found), 3), decimals_for(others, 1))


def figures(estimate: Estimate, decimals: int | None = None, certain: bool = True) -> tuple[str, str, str, str]:
    """The value, the two-sided limits and the one-sided bound, each rounded towards caution."""
    value, lower, upper, bound = estimate.value, estimate.lower, estimate.upper, estimate.lower_one_sided
    if value is None or lower is None or upper is None or bound is None:
        return "–", "–", "–", "–"
    places = interval_decimals([estimate]) if decimals is None else decimals
    return (
        aligned(value, places, "nearest", certain),
        aligned(lower, places, "down", certain),
        aligned(upper, places, "up", certain),
        aligned(bound, places, "down", certain),
    )
