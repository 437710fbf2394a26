"""The tables and charts of a success-ratio test."""

from reportgen.evaluation.kind import Exhibits, View
from reportgen.evaluation.trials.shown import failures_table, no_tests_table, whole_log_tables
from reportgen.exhibits import Chart, Table
from reportgen.kinds.success_ratio.design.model import SuccessRatioDesign
from reportgen.kinds.success_ratio.exhibits import (
    compare,
    curves,
    early_view,
    grades,
    parts,
    plan_view,
    prior,
    report_charts,
    report_tables,
)
from reportgen.kinds.success_ratio.finding import SuccessRatioFinding
from reportgen.kinds.success_ratio.words.plan import terms

_MAX_TERMINAL_ROWS = 40


def plan_tables(design: SuccessRatioDesign) -> list[Table]:
    tables = [early_view.decision_table(design)] if design.stops_early else []
    return [table for table in tables if len(table.rows) <= _MAX_TERMINAL_ROWS]


def plan_chart(design: SuccessRatioDesign) -> Chart:
    if design.stops_early:
        return curves.decision_chart(design, 64)
    return curves.oc_chart(design, 52 if terms(design).notes else 70)


def status_tables(finding: SuccessRatioFinding) -> list[Table]:
    tables = (report_tables.results(finding.decisions), report_tables.outlooks(finding.decisions))
    own = (
        ()
        if finding.decisions[1:]
        else (parts.group_results(finding.decisions), parts.class_results(finding.decisions))
    )
    return [table for table in own or tables if table.rows]


def report_view(finding: SuccessRatioFinding) -> View:
    trials, decisions = finding.trials, finding.decisions
    counted = report_tables.counted(trials, decisions)
    return {
        "results": report_tables.results(decisions),
        "intervals": report_charts.intervals(decisions, finding.posteriors),
        "path": None if trials.has_counts or finding.design.spec.groups else report_charts.path(trials, decisions),
        "readings": report_tables.readings(trials, decisions),
        "reading_charts": report_charts.readings(trials, decisions),
        "outcomes": report_tables.outcomes(trials, decisions),
        "grades": grades.tables([each for lot in finding.grades for each in lot]),
        "posterior": prior.posterior_view(finding.posteriors) if finding.posteriors else None,
        "groups": parts.group_results(decisions),
        "classes": parts.class_results(decisions),
        "outlooks": report_tables.outlooks(decisions),
        "failures": failures_table(finding.design.spec, trials, counted),
        "no_tests": no_tests_table(finding.design.spec, trials),
        "log": whole_log_tables(trials, counted, finding.short),
        "methods": {each.method for each in decisions},
    }


EXHIBITS = Exhibits(
    plan_view=plan_view.view,
    plan_chart=plan_chart,
    plan_tables=plan_tables,
    report_view=report_view,
    report_chart=lambda finding: report_charts.intervals(finding.decisions, finding.posteriors, lead=True),
    report_tables=status_tables,
    compare=compare.compare,
)
