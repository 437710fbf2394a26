"""The tables and charts of an availability test."""

from collections.abc import Mapping
from itertools import accumulate

import numpy as np

from reportgen.evaluation.contract import Progress
from reportgen.evaluation.kind import Comparison, Exhibits, View
from reportgen.evaluation.tables import log_tables
from reportgen.evaluation.timed.charts import Measure, interval_chart, oc_chart, oc_table, round_values
from reportgen.evaluation.timed.compare import compare_plans, require_options
from reportgen.evaluation.timed.decision import risks_view, sheet_readings
from reportgen.evaluation.timed.results import estimates_table, no_tests_table
from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Mark, Points, Table
from reportgen.formats import count, exact, percent, risk, stated
from reportgen.kinds.availability.design import AvailabilityDesign, design
from reportgen.kinds.availability.finding import AvailabilityFinding
from reportgen.kinds.availability.spec import AvailabilitySpec
from reportgen.kinds.availability.words import claims, means_text, method_words, repairs_text, terms

_MAX_SHEET_ROWS = 60


def plan_view(design: AvailabilityDesign) -> View:
    return {
        **risks_view(design, claims(design), "of down time ÷ up time at A₁ to that at A₀"),
        "repairs": _repairs_table(design),
        "smallest": design.spec.plan.cycles is None,
        "least_observed": percent(1 / (1 + design.rule.max_ratio), "up", 4),
        "oc_chart": _oc_chart(design),
        "oc_table": _oc_table(design),
        "sheet": _sheet(design),
    }


def plan_chart(design: AvailabilityDesign) -> Chart:
    return _oc_chart(design, 50 if design.spec.waiver else 60)


def _repairs_table(design: AvailabilityDesign) -> Table:
    rows = [
        (
            "Exponential" if sigma is None else f"Lognormal, σ = {exact(sigma)}",
            "–" if alpha is None else risk(alpha),
            risk(beta),
        )
        for sigma, (alpha, beta) in design.skewed_risks.items()
    ]
    assumed: dict[int, Mark] = {list(design.skewed_risks).index(design.rule.sigma): "key"}
    note = (
        "The mean down time is the same in each row, and the marked one is assumed. The higher σ, the longer the tail."
    )
    headings = ("If the down times are", "Producer's risk", "Consumer's risk")
    return Table("True risks under other repair times", headings, rows, "lrr", assumed, note)


def _sheet(design: AvailabilityDesign) -> Table:
    unit = design.spec.unit
    headings = [
        "Cycle",
        f"Up ({unit})",
        f"Down ({unit})",
        *sheet_readings(design.spec),
        "Fault, or reason for a no-test",
        "Initials",
    ]
    labels = [*map(str, range(1, min(design.rule.cycles, _MAX_SHEET_ROWS) + 1)), "", "", "Total"]
    note = "Use the spare rows for no-tests. Copy this sheet as needed, or use the blank log."
    rows = [[label, *[""] * len(headings[1:])] for label in labels]
    return Table("Record of cycles", headings, rows, note=note, style="sheet")


def _measure(design: AvailabilityDesign) -> Measure:
    return Measure("availability", "A", design.spec.a0, design.a1, stated)


def _availabilities(design: AvailabilityDesign, steps: int) -> list[float]:
    """Round ones, from nearly sure rejection to nearly sure acceptance, and the required ones."""
    required = _measure(design).points()
    ends = [*(design.rule.availability_accepted(chance) for chance in (0.005, 0.995)), *required]
    shortfalls = round_values(max(1 - max(ends), 1e-12), max(1 - min(ends), 2e-12), steps)
    return sorted({*(round(1 - each, 13) for each in shortfalls if each < 1), *required})


def _oc_chart(design: AvailabilityDesign, height_mm: float = 62) -> Chart:
    values = _availabilities(design, 120)
    axis = Axis("True availability", (values[0], min(1, values[-1] + 0.02 * np.ptp(values))), format="percent")
    return oc_chart(_measure(design), axis, values, design.rule.accept(values), design.rule.reject(values), height_mm)


def _oc_table(design: AvailabilityDesign) -> Table:
    values = _availabilities(design, 12)
    return oc_table(_measure(design), values, design.rule.accept(values), design.rule.reject(values), {})


def report_chart(finding: AvailabilityFinding) -> Chart | None:
    return (
        interval_chart(_measure(finding.design), finding.estimate, "Availability", True)
        if all(finding.totals)
        else None
    )


def report_view(finding: AvailabilityFinding) -> View:
    log, reasons = finding.cycles.log, finding.cycles.reasons
    numbers = {each.row: number for number, each in enumerate(finding.counted, 1)}
    begun = {each.row for each in finding.cycles.whole} | {finding.cycles.unfinished}

    def status(row: int) -> tuple[str, Mark | None]:
        if row in numbers:
            return f"cycle {numbers[row]:,}", None
        return "no-test" if row in reasons else "not counted" if row in begun else "", "muted"

    shown = [row for row in range(len(log)) if row in begun or row in reasons or log.words("note")[row]]
    rows = {count(len(finding.counted), "cycle"): finding.estimate}
    table = estimates_table(
        "The availability", "From", rows, percent, method_words(finding.design), finding.verdict == "continue"
    )
    return {
        "estimates": table if all(finding.totals) else None,
        "means": means_text(finding),
        "repairs": repairs_text(finding),
        "interval": report_chart(finding),
        "path": _path(finding) if finding.totals[0] else None,
        "no_tests": no_tests_table(log, reasons, ("cycle", "up", "down")),
        "log": log_tables(log, status, shown) if shown else [],
    }


def _path(finding: AvailabilityFinding) -> Chart:
    unit, limit = finding.design.spec.unit, finding.design.rule.max_ratio
    ups, downs = ([0.0, *accumulate(float(getattr(each, name)) for each in finding.counted)] for name in ("up", "down"))
    right = 1.05 * ups[-1]
    top = 1.15 * max(downs[-1], limit * right)
    layers: list[Layer] = [
        Band([0, right], [0, 0], [0, limit * right], "Ending here accepts", "accept"),
        Band([0, right], [0, limit * right], [top, top], "Ending here rejects", "reject"),
        Line(ups, downs, "The test", step=True),
        Points(ups[-1:], downs[-1:], f"After {count(len(finding.counted), 'cycle')}", size=7),
    ]
    return Chart(
        "Total down time against total up time; only where the last planned cycle ends decides",
        "The running totals of up and down time, beside the line of the highest ratio that accepts.",
        Axis(f"Total up time ({unit})", (0, right)),
        Axis(f"Total down time ({unit})", (0, top)),
        layers,
        60,
    )


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    require_options(options, ("a0", "a1", "alpha", "beta"), "--a0 0.99 --a1 0.97 --alpha 0.1 --beta 0.1")
    keys = {name: {"lognormal": text} if name == "repairs" else text for name, text in options.items()}
    return compare_plans(
        AvailabilitySpec, design, terms, keys, ["fixed"], progress, lambda found: ((), [_repairs_table(found[0])], {})
    )


EXHIBITS = Exhibits(
    plan_view=plan_view,
    plan_chart=plan_chart,
    plan_tables=lambda design: [_repairs_table(design)],
    report_view=report_view,
    report_chart=report_chart,
    compare=compare,
)
