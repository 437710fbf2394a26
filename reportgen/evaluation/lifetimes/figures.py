"""Estimates as they are printed, for lives and repairs alike. Limits are rounded outwards."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import NamedTuple

from reportgen.evaluation.lifetimes.fits import POOR_FIT
from reportgen.exhibits import Table
from reportgen.formats import Towards, exact, number, probability, stated, with_unit
from reportgen.percentages import aligned
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import Goodness, NoFitError

Form = Callable[[float, Towards], str]
BEYOND = "†"
WITHHELD = "withheld"
_ROUNDING = {"nearest": ROUND_HALF_EVEN, "up": ROUND_CEILING, "down": ROUND_FLOOR}


def amount(value: float, towards: Towards = "nearest") -> str:
    """For a quantity above zero, which can be 0 or vast only because floats have run out."""
    if not 1e-99 <= value <= 1e99:
        return "<\u00a01e-99" if value < 1 else ">\u00a01e99"
    return number(value, towards)


def time_text(time: float, unit: str | None) -> str:
    return with_unit(exact(time), unit)


def heading(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def rate_heading(name: str, unit: str | None) -> str:
    return heading(name, unit and f"1/{unit}")


def _place(estimate: Estimate) -> int | None:
    """The power of ten of the last digit worth printing: the second of the interval's half-width."""
    if estimate.value is None or estimate.lower is None:
        return None
    upper = math.inf if estimate.upper is None else estimate.upper
    half = min(upper - estimate.value, estimate.value - estimate.lower)
    return math.floor(math.log10(half)) - 1 if 0 < half < 1e99 else None


def share_decimals(estimates: Iterable[Estimate]) -> int:
    """For percentages that stand together: as many as the most precise of them can bear, up to four."""
    places = [place for each in estimates if (place := _place(each)) is not None]
    return min(4, max(0, -2 - min(places, default=-3)))


def _rounded(value: float, place: int, towards: Towards) -> str:
    """To that place, but to no fewer than one digit. Beyond a billion, it has an exponent."""
    shown = Decimal(f"{value:.13g}")
    digits = max(shown.adjusted() - place + 1, 1)
    if not 1e-6 <= abs(value) < 1e9:
        return f"{Context(min(digits, 3), _ROUNDING[towards]).plus(shown):e}".replace("e+", "e")
    last = Decimal(1).scaleb(shown.adjusted() - digits + 1)
    return f"{shown.quantize(last, _ROUNDING[towards]):,f}".replace("-", "−")


class Figure(NamedTuple):
    label: str
    estimate: Estimate
    form: Form = amount
    beyond: bool = False
    """Whether it concerns a time that no unit has reached."""
    by_precision: bool = False
    """Whether the width of its interval sets the digits, and not the form."""
    withheld: bool = False
    decimals: int | None = None
    """Of a percentage, where it must match others."""

    def _shown(self, value: float, towards: Towards) -> str:
        if self.by_precision and self.form is probability:
            decimals = share_decimals([self.estimate]) if self.decimals is None else self.decimals
            return aligned(value, decimals, towards, certain=False)
        place = _place(self.estimate) if self.by_precision else None
        if place is not None and towards == "down" and 0 <= value < 1e-6 * (self.estimate.value or 0):
            return "0"
        if place is None or not 1e-99 <= abs(value) <= 1e99:
            return self.form(value, towards)
        if abs(value) > 1000 * abs(self.estimate.value or 0) and self.form is amount:
            place = math.floor(math.log10(value)) - 1
        return _rounded(value, max(place, math.floor(math.log10(abs(value))) - 8), towards)

    @property
    def cells(self) -> tuple[str, str, str]:
        if self.withheld:
            return WITHHELD, "–", "–"
        each = self.estimate
        value = ">\u00a01e99" if each.value is None else self._shown(each.value, "nearest")
        lower = ">\u00a01e99" if each.lower is None else self._shown(each.lower, "down")
        return value, lower, "unbounded" if each.upper is None else self._shown(each.upper, "up")

    def text(self, unit: str | None = None) -> str:
        """The estimate, with its limits in brackets."""
        if self.withheld:
            return WITHHELD
        value, lower, upper = self.cells
        out_of_reach = value == lower == upper and value[0] in "<>"
        return with_unit(value, unit) + ("" if out_of_reach else f" ({lower} to {upper})")

    def spelled_out(self, unit: str | None = None) -> str:
        """As `text`, for a sentence that does not otherwise say what the limits are."""
        value, lower, upper = self.cells
        return f"{with_unit(value, unit)} ({stated(self.estimate.confidence)} interval {lower} to {upper})"


def limit_headings(confidence: float) -> tuple[str, str, str]:
    return "Estimate", f"Lower {stated(confidence)} limit", f"Upper {stated(confidence)} limit"


def matched(figures: Sequence[Figure]) -> list[Figure]:
    """With one number of decimals in all their percentages."""
    decimals = share_decimals(each.estimate for each in figures if each.form is probability and not each.withheld)
    return [each._replace(decimals=decimals) for each in figures]


def figure_table(caption: str, figures: Sequence[Figure], method: str) -> Table:
    rows = [(each.label + (f"\u00a0{BEYOND}" if each.beyond else ""), *each.cells) for each in matched(figures)]
    note = f"Two-sided limits, {method}."
    if any(each.beyond for each in figures):
        note += f" {BEYOND} Beyond the longest time in the data: it rests on the model alone."
    if any(each.withheld for each in figures):
        note += " What is withheld lies so far beyond the data that they say nothing of it."
    return Table(caption, ("Quantity", *limit_headings(figures[0].estimate.confidence)), rows, "lrrr", note=note)


def p_text(p_value: float) -> str:
    """No more digits than a few hundred simulated samples can give."""
    return f"{p_value:.3f}" if p_value < 0.1 else f"{min(p_value, 0.99):.2f}"


def goodness_note(tests: Iterable[Goodness | NoFitError], units: int) -> str:
    found = list(tests)
    made = [each for each in found if isinstance(each, Goodness)]
    notes = []
    if made:
        fewest = min(each.samples for each in made)
        notes.append(
            f"A p-value below {POOR_FIT} is evidence against the model; a larger one does not prove it. Each comes "
            f"from at least {fewest} samples drawn from the fitted model, censored like the data and fitted again."
        )
    if any(each.method == "imputation" for each in made):
        notes.append("The inspections follow no one schedule, so failure times were imputed: the p-values err high.")
    if made and made[0].units < units:
        notes.append(f"The tests take a random {made[0].units:,} of the {units:,} units.")
    reasons = dict.fromkeys(each.reason for each in found if isinstance(each, NoFitError))
    return " ".join([*notes, *(f"Not tested: {reason}." for reason in reasons)])


def goodness_cells(goodness: Goodness | NoFitError) -> list[str]:
    if isinstance(goodness, NoFitError):
        return ["not tested"] * 2
    tests = (goodness.anderson_darling, goodness.kolmogorov_smirnov)
    return [f"{number(each.statistic, digits=3)} (p\u00a0=\u00a0{p_text(each.p_value)})" for each in tests]
