"""The tables and charts of a sensitivity test."""

from reportgen.evaluation.kind import Exhibits
from reportgen.kinds.sensitivity.exhibits import charts, plan, report

EXHIBITS = Exhibits(
    plan_view=plan.view,
    plan_chart=lambda design: charts.margin_chart(design, 50 if design.spec.waiver else 58),
    plan_tables=lambda design: [plan.margin_table(design)],
    report_view=report.view,
    report_chart=charts.lead_chart,
    report_tables=lambda finding: [table for table in [report.bounds_table(finding)] if table],
)
