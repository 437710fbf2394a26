"""The tables and charts of a test by variables."""

from reportgen.evaluation.kind import Exhibits
from reportgen.kinds.variables.exhibits import alongside, charts, plan, report

EXHIBITS = Exhibits(
    plan_view=plan.view,
    plan_chart=plan.lead_chart,
    plan_tables=plan.terminal_tables,
    report_view=report.view,
    report_chart=charts.lead_chart,
    report_tables=report.terminal_tables,
    alongside=alongside.plans_for,
)
