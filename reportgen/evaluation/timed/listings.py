"""What a timed report says about single rows of its log, and about its estimate."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal

from reportgen.evaluation.rows import line_of
from reportgen.exhibits import Table
from reportgen.formats import count, listing, stated
from reportgen.logs import Log
from reportgen.problems import Problem
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.renewal import WeibullLife

Rounded = Callable[[float, Literal["nearest", "up", "down"]], str]


def no_tests_matter(log: Log, reasons: Mapping[int, str], verdict: str, otherwise: str) -> Iterator[Problem]:
    if otherwise != verdict:
        message = f"counting the no-tests would change the verdict to {otherwise.replace('continue', 'undecided')}."
        hint = "Make sure that the customer agrees with each no-test."
        yield Problem("no_tests_matter", message, log.places[min(reasons)], hint)


def uncounted(log: Log, rows: Sequence[int], what: str) -> Iterator[Problem]:
    if rows:
        lines = listing([line_of(log, row) for row in rows[:6]] + [""] * len(rows[6:]), most=6)
        verb, noun = ("are", "lines") if rows[1:] else ("is", "line")
        message = f"{count(len(rows), what)} came after the test was over and {verb} not counted (log {noun} {lines})."
        yield Problem("uncounted_failure", message, log.places[rows[0]], "The verdict stands, but look into it.")


def estimate_cells(found: Estimate, rounded: Rounded) -> tuple[str, str, str]:
    """The value, the two-sided interval and the one-sided bound, with the limits rounded outwards."""
    lower = rounded(found.lower or 0, "down")
    return (
        "–" if found.value is None else rounded(found.value, "nearest"),
        f"from {lower}, with no upper limit" if found.upper is None else f"{lower} to {rounded(found.upper, 'up')}",
        rounded(found.lower_one_sided or 0, "down"),
    )


def estimate_sentence(name: str, found: Estimate, rounded: Rounded, method: str) -> str:
    value, interval, bound = estimate_cells(found, rounded)
    confidence = stated(found.confidence)
    head = "With no failure there is no point estimate" if found.value is None else f"{name} {value}"
    return (
        f"{head}; two-sided {confidence} confidence interval {interval}; "
        f"one-sided {confidence} lower bound {bound} ({method})."
    )


def estimates_table(caption: str, first: str, rows: Sequence[Sequence[str]], confidence: float, note: str) -> Table:
    level = stated(confidence)
    headings = (first, "Estimate", f"Two-sided {level} interval", f"One-sided {level} lower bound")
    return Table(caption, headings, rows, "lrrr", note=note)


def survival(found: Estimate, at: float, shape: float = 1) -> Estimate:
    """The chance of running until `at`, from the estimate of a Weibull scale; at a shape of 1 that is the MTBF."""

    def chance(scale: float) -> float:
        return float(WeibullLife(scale, shape).reliability(at)) if scale else 0.0

    value, upper = (1.0 if scale is None else chance(scale) for scale in (found.value, found.upper))
    return Estimate(value, chance(found.lower or 0), upper, chance(found.lower_one_sided or 0), found.confidence)
