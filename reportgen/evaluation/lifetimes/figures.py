"""Estimates as they are printed, for lives and repairs alike. Limits are rounded outwards."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from reportgen.evaluation.lifetimes.fits import POOR_FIT
from reportgen.exhibits import Table
from reportgen.formats import Towards, exact, number, stated, with_unit
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import Goodness, NoFitError

Form = Callable[[float, Towards], str]
BEYOND = "†"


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


class Figure(NamedTuple):
    label: str
    estimate: Estimate
    form: Form = amount
    beyond: bool = False
    """Whether it concerns a time that no unit has reached."""

    @property
    def cells(self) -> tuple[str, str, str]:
        each = self.estimate
        value = ">\u00a01e99" if each.value is None else self.form(each.value, "nearest")
        lower = ">\u00a01e99" if each.lower is None else self.form(each.lower, "down")
        return value, lower, "unbounded" if each.upper is None else self.form(each.upper, "up")

    def text(self, unit: str | None = None) -> str:
        """The estimate, with its limits in brackets."""
        value, lower, upper = self.cells
        out_of_reach = value == lower == upper and value[0] in "<>"
        return with_unit(value, unit) + ("" if out_of_reach else f" ({lower} to {upper})")

    def spelled_out(self, unit: str | None = None) -> str:
        """As `text`, for a sentence that does not otherwise say what the limits are."""
        value, lower, upper = self.cells
        return f"{with_unit(value, unit)} ({stated(self.estimate.confidence)} interval {lower} to {upper})"


def limit_headings(confidence: float) -> tuple[str, str, str]:
    return "Estimate", f"Lower {stated(confidence)} limit", f"Upper {stated(confidence)} limit"


def figure_table(caption: str, figures: Sequence[Figure], method: str) -> Table:
    rows = [(each.label + (f"\u00a0{BEYOND}" if each.beyond else ""), *each.cells) for each in figures]
    note = f"Two-sided limits, {method}."
    if any(each.beyond for each in figures):
        note += f" {BEYOND} Beyond the longest time in the data: it rests on the model alone."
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
