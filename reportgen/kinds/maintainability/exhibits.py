"""The tables and charts of an analysis of repair times."""

from functools import lru_cache

import numpy as np

from reportgen.evaluation.kind import Exhibits, View
from reportgen.evaluation.lifetimes import figures
from reportgen.evaluation.lifetimes.figures import Figure, amount, figure_table, heading, time_text
from reportgen.evaluation.lifetimes.paper import Paper, curves, plotting_positions, step_path
from reportgen.evaluation.tables import log_tables
from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Rule, Table
from reportgen.formats import Towards, count, number, percent, probability, stated, with_unit
from reportgen.kinds.maintainability.finding import RepairFinding
from reportgen.kinds.maintainability.words import rule
from reportgen.stats.life import LifeFit, StepEstimate
from reportgen.stats.life.families import NORMAL

_TIMES = {"mttr": "MTTR", "median": "Median", "p90": "90th percentile", "p95": "95th percentile"}


@lru_cache(maxsize=8)  # The template shows it a second time unless it is the very chart of the first page.
def maintainability_chart(finding: RepairFinding) -> Chart | None:
    if not (fit := finding.fit):
        return None
    longest, unit = finding.longest, finding.spec.unit
    end = 1.05 * longest
    times = np.union1d(np.linspace(end / 500, end, 30), fit.distribution.life(np.linspace(0.002, 0.998, 30)))
    times = times[(times > 0) & (times <= end)]
    value, lower, upper = curves(fit.unreliability, times)
    step_times, unfinished = step_path(finding.steps, longest)
    mean = float(fit.distribution.mean())
    layers: list[Layer] = [
        Line(times, value, "Lognormal"),
        Band(times, lower, upper, f"{stated(fit.confidence)} limits, two-sided"),
        Line(step_times, 1 - unfinished, "Data", "neutral", width=1),
        *([Rule("x", mean, "MTTR", "second")] if mean < end else []),
    ]
    readout = [
        (t, f"M({amount(t)}) = {Figure('', fit.unreliability(t), probability).text()}") for t in times[::3].tolist()
    ]
    caption = "Maintainability: the share of repairs that are finished within each time"
    x, y = Axis(heading("Repair time", unit), (0, end)), Axis("M(t)", (0, 1.03), format="percent")
    return Chart(caption, caption, x, y, layers, 58, readout)


def probability_plot(fit: LifeFit, steps: StepEstimate, unit: str | None) -> Chart:
    paper = Paper(NORMAL, *plotting_positions(steps))
    return paper.chart(
        "Lognormal probability plot", heading("Repair time", unit), "Finished", paper.fitted(fit, "Lognormal")
    )


def _parameter(value: float, towards: Towards) -> str:
    """As plain text, so that its decimals are not forced on the times in its column."""
    return f"{number(value, towards)}"


def tables(finding: RepairFinding) -> list[Table]:
    fit, unit, longest = finding.fit, finding.spec.unit, finding.longest
    counted = [Figure(f"M({time_text(time, unit)})", each, percent) for time, each in finding.observed.items()]
    observed = figure_table("Maintainability from the counts alone", counted, "binomial (Clopper–Pearson)")
    if not fit:
        return [observed]
    found = [
        Figure(heading(_TIMES[name], unit), each, beyond=each.value is None or each.value > longest)
        for name, each in finding.repair_times.items()
    ]
    found += [Figure(f"M({time_text(t, unit)})", fit.unreliability(t), probability, t > longest) for t in finding.times]
    found.append(Figure("μ, the mean of ln t", fit.parameters["mu"], _parameter))
    found.append(Figure("σ, the deviation of ln t", fit.parameters["sigma"], _parameter))
    method = "by the likelihood ratio" if finding.data.suspended.any() else "from the t and chi-square pivots"
    return [figure_table("Repair times under the lognormal model", found, method), observed]


def report_view(finding: RepairFinding) -> View:
    fit, unit, mean, tests = finding.fit, finding.spec.unit, finding.sample_mean, None
    if fit:
        row = ("Lognormal", *figures.goodness_cells(finding.goodness))
        note = figures.goodness_note([finding.goodness], finding.data.units)
        tests = Table("Tests of fit", ("Model", "Anderson–Darling", "Kolmogorov–Smirnov"), [row], "lrr", note=note)
    return {
        "rule": rule(finding.spec),
        "facts": [
            ("Data", f"{count(finding.data.failures, 'finished repair')}; {finding.unfinished or 'none'} unfinished"),
            ("Arithmetic mean", with_unit(number(mean), unit) if mean else None),
            ("No fit", None if fit else f"{str(finding.attempt).capitalize()}."),
        ],
        "tables": tables(finding),
        "chart": maintainability_chart(finding),
        "plot": fit and probability_plot(fit, finding.steps, unit),
        "tests": tests,
        "censored": bool(finding.data.suspended.any()),
        "log": log_tables(finding.log),
    }


EXHIBITS = Exhibits(report_view=report_view, report_chart=maintainability_chart, report_tables=tables)
