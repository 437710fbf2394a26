"""The tables and charts of a renewal test."""

from dataclasses import replace
from functools import partial

from reportgen.evaluation.kind import Exhibits, View
from reportgen.evaluation.timed.decision import boundary_view, decision_tables, regions_chart
from reportgen.evaluation.timed.results import estimates_table, path_chart, run_view
from reportgen.exhibits import Chart, Table
from reportgen.formats import exact
from reportgen.kinds.weibull_renewal.design import RenewalDesign
from reportgen.kinds.weibull_renewal.exhibits import compare, lives, oc
from reportgen.kinds.weibull_renewal.finding import RenewalFinding
from reportgen.kinds.weibull_renewal.spec import HYPOTHESES
from reportgen.kinds.weibull_renewal.words import SCALE_DIGITS, claims, expected_text, method_words


def plan_view(design: RenewalDesign) -> View:
    return {
        **boundary_view(design, claims(design), oc.RATIO_OF, plan_chart(design)),
        **lives.view(design),
        **oc.view(design),
    }


def plan_chart(design: RenewalDesign) -> Chart:
    return oc.oc_family(design, 56)[0] if design.boundary.is_fixed else regions_chart(design, bool(design.spec.waiver))


def report_view(finding: RenewalFinding) -> View:
    known = bool(finding.judged.counted.time)
    return {
        **run_view(finding.judged),
        "estimates": _estimates_table(finding) if known else None,
        "expected": expected_text(finding) if known else "",
        "method": "simulated" if finding.ended_on_time else "stagewise",
    }


def _estimates_table(finding: RenewalFinding) -> Table:
    test = finding.design.spec
    shapes: dict[float, list[str]] = {}
    for name, each in reversed(test.hypotheses.items()):
        shapes.setdefault(each.shape, []).append(HYPOTHESES[name])
    rows = {f"{exact(shape)}, as in {' and '.join(names)}": finding.scale(shape) for shape, names in shapes.items()}
    about, provisional = partial(test.about, digits=SCALE_DIGITS), finding.judged.provisional
    table = estimates_table("The Weibull scale", "If the shape is", rows, about, method_words(finding), provisional)
    more = "The estimate is the scale that expects the failures seen. A count of failures does not show the shape."
    return replace(table, note=f"{table.note} {more}")


EXHIBITS = Exhibits(
    plan_view=plan_view,
    plan_chart=plan_chart,
    plan_tables=lambda design: [*decision_tables(design), *lives.surrogate_tables(design)],
    report_view=report_view,
    report_chart=lambda finding: path_chart(finding.judged, 58),
    compare=compare.compare,
)
