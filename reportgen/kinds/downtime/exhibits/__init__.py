"""The tables and charts of a downtime analysis."""

from reportgen.evaluation.kind import Exhibits, View
from reportgen.evaluation.tables import log_tables
from reportgen.kinds.downtime.exhibits import charts, tables
from reportgen.kinds.downtime.finding import DowntimeFinding
from reportgen.kinds.downtime.words import rule


def report_view(finding: DowntimeFinding) -> View:
    spec, periods = finding.spec, finding.periods
    return {
        "measures": tables.measures(finding),
        "rule": rule(spec) if spec.require else "",
        "lognormal": finding.allows_for_lognormal,
        "point_availability": tables.point_availability(finding),
        "repair_tails": tables.repair_tails(finding),
        "history": charts.history(spec, periods),
        "states": tables.states(spec, periods, finding.measures),
        "causes": tables.causes(spec, periods),
        "downtime_chart": charts.downtime_chart(spec, periods),
        "outages": tables.longest_outages(spec, periods),
        "log": log_tables(periods.log),
    }


EXHIBITS = Exhibits(
    report_view=report_view,
    report_chart=lambda finding: charts.downtime_chart(finding.spec, finding.periods, most=6),
    report_tables=lambda finding: [tables.measures(finding)],
)
