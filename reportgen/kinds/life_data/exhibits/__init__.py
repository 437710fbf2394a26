"""The tables and charts of an analysis of life data."""

from weakref import WeakKeyDictionary

from reportgen.evaluation.kind import Exhibits, View
from reportgen.evaluation.lifetimes.figures import time_text
from reportgen.evaluation.tables import log_tables
from reportgen.exhibits import Chart, Facts, Table
from reportgen.formats import count
from reportgen.kinds.life_data.exhibits import charts, measures, tables
from reportgen.kinds.life_data.exhibits.plan import plan_view
from reportgen.kinds.life_data.finding import LifeFinding
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study
from reportgen.kinds.life_data.words.method import bound_notes
from reportgen.kinds.life_data.words.names import model_text, title
from reportgen.kinds.life_data.words.statement import regime_text
from reportgen.stats.life import StepEstimate

_CHARTS: WeakKeyDictionary[LifeFinding, Chart] = WeakKeyDictionary()


def report_tables(finding: LifeFinding) -> list[Table]:
    found = (tables.parameter_table(finding.study), _summary(finding.study), tables.assumed_shape_table(finding.study))
    return [table for table in found if table]


def report_chart(finding: LifeFinding) -> Chart:
    """Always the same object, by which the template knows that the first page has shown it."""
    if finding not in _CHARTS:
        _CHARTS[finding] = charts.reliability_chart(finding.study, finding.judgement)
    return _CHARTS[finding]


def _summary(study: Study) -> Table | None:
    fit = study.shown
    return measures.summary_table(study, fit, model_text(study.spec, fit.model)) if fit else None


def _facts(study: Study) -> Facts:
    data = study.data
    found = int(data.count @ data.inspected)
    inexact = f" ({found:,} found at inspections)" if found else ""
    counts = f"{data.failures:,} failed{inexact}; {study.units - data.failures:,} suspended"
    late = int(data.count @ (data.entries > 0))
    return [
        ("Data", f"{count(study.units, 'unit')}: {counts}"),
        ("Late entry", f"{count(late, 'unit')} came under observation after some service" if late else None),
        ("Longest time", time_text(study.longest, study.spec.unit)),
        ("Failure regime", regime_text(study)),
    ]


def _plain_method(judgement: Judgement) -> str | None:
    """None where the method's usual paragraph would not be true of this bound."""
    usual = judgement.ground == "model" and not judgement.bounds.pooled.checks_likelihood_ratio
    return judgement.method if usual else None


def report_view(finding: LifeFinding) -> View:
    study, judgement = finding.study, finding.judgement
    fit, modes, mixture = study.shown, study.modes, study.fits.get("weibull_mixture")
    steps = study.steps if isinstance(study.steps, StepEstimate) else None
    combined = modes.combined if modes and len(modes.fits) > 1 else None
    return {
        "facts": _facts(study),
        "verdict": judgement and tables.verdict_table(judgement),
        "bound_method": judgement and _plain_method(judgement),
        "bound_notes": bound_notes(judgement) if judgement else [],
        "late_entry": study.data.truncated,
        "reliability_chart": report_chart(finding),
        "fitted": bool(study.fits),
        "not_fitted": [(title(model), error.reason) for model, error in study.not_fitted.items()],
        "ranking": tables.ranking_table(study),
        "parameters": tables.parameter_table(study),
        "plots": list(charts.probability_plots(study)),
        "comparison": measures.comparison_table(study),
        "assumed_shapes": tables.assumed_shape_table(study),
        "shown": fit and model_text(study.spec, fit.model),
        "better": bool(fit and fit is study.far_better),
        "stands_in": bool(fit and fit.model != study.spec.basis),
        "summary": _summary(study),
        "measures": fit and measures.measure_table(study, fit),
        "measure_charts": list(charts.measure_charts(study, fit)) if fit else [],
        "two_populations": bool(mixture),
        "mixture": mixture and mixture is not fit and measures.summary_table(study, mixture, "the two-Weibull mixture"),
        "modes": modes and tables.mode_table(study, modes),
        "mode_plot": modes and charts.mode_plot(study, modes),
        "all_modes": combined and measures.summary_table(study, combined, "a Weibull model for each mode, combined"),
        "steps": steps and tables.step_table(study, steps),
        "step_chart": steps and charts.step_chart(study, steps),
        "no_steps": "" if steps else str(study.steps),
        "log": log_tables(finding.log),
    }


EXHIBITS = Exhibits(
    report_view=report_view, report_chart=report_chart, report_tables=report_tables, plan_view=plan_view
)
