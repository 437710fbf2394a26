"""A system's drawings, tables and charts."""

from reportgen.evaluation.kind import Exhibits, View
from reportgen.exhibits import Chart, Table
from reportgen.formats import listing, stated
from reportgen.kinds.system import words
from reportgen.kinds.system.exhibits import charts, tables
from reportgen.kinds.system.exhibits.drawing import drawings
from reportgen.kinds.system.finding import SystemFinding
from reportgen.kinds.system.spec import SystemSpec
from reportgen.kinds.system.spec.groups import BlockGroup, walk


def plan_view(spec: SystemSpec) -> View:
    repeated = [name for name, times in spec.appearances.items() if times > 1]
    return {
        "drawings": drawings(spec),
        "parts": tables.parts(spec),
        "rule": words.rule(spec),
        "confidence": stated(spec.confidence),
        "repeated": listing(repeated, most=8),
        "sources": len(spec.sources),
        "shared": any(parts[1:] for parts in spec.sources.values()),
        "given": spec.takes_given,
        "standby": any(isinstance(each, BlockGroup) and each.standby for each, _ in walk(spec.top, None)),
    }


def report_view(finding: SystemFinding) -> View:
    if not (solution := finding.solution):
        return {}
    return {
        "reliability": tables.reliability(solution),
        "mttf": tables.mttf(solution),
        "endless": solution.ages and not solution.mttf,
        "sources": tables.sources(solution),
        "over_time": charts.over_time(solution, 62),
        "cut_summary": tables.cut_summary(solution),
        "cut_sets": tables.cut_sets(solution),
        "importance": tables.importance(solution),
        "methods": {each.method for each in solution.reliability.values()},
    }


def report_tables(finding: SystemFinding) -> list[Table]:
    return [tables.reliability(finding.solution)] if finding.solution and finding.spec.times[1:] else []


def report_chart(finding: SystemFinding) -> Chart | None:
    solution = finding.solution
    return (charts.over_time(solution, 52) or charts.criticality(solution, 6)) if solution else None


EXHIBITS = Exhibits(
    plan_view=plan_view, report_view=report_view, report_chart=report_chart, report_tables=report_tables
)
