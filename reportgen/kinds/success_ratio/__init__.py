"""Success-ratio tests: one-shot items, each of which passes or fails its trial."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from reportgen.evaluation.kind import TestKind
from reportgen.kinds.success_ratio import design, exhibits, finding, log, spec, words
from reportgen.kinds.success_ratio.design.scheme import LotsDesign, design_lots
from reportgen.kinds.success_ratio.exhibits import scheme as lots_exhibits
from reportgen.kinds.success_ratio.finding.scheme import SeriesFinding, find_lots
from reportgen.kinds.success_ratio.log import scheme as lots_log
from reportgen.kinds.success_ratio.words import scheme as lots_words


def _either(usual: Callable[..., Any], by_lot_size: Callable[..., Any]) -> Callable[..., Any]:
    """Each job has a module `scheme`, for a plan that goes by the size of the lot."""

    def chosen(first: Any, *rest: Any) -> Any:
        goes_by_size = isinstance(first, LotsDesign | SeriesFinding) or getattr(first, "lot_plan", None)
        return (by_lot_size if goes_by_size else usual)(first, *rest)

    return chosen


KIND = TestKind(
    title="Success ratio",
    model=spec.SuccessRatioSpec,
    requirement=spec.REQUIREMENT,
    options=spec.OPTIONS,
    design=_either(design.design_test, design_lots),
    columns=log.columns,
    blank_log=_either(log.blank_log, lots_log.blank_log),
    find=_either(finding.find, find_lots),
    words=replace(
        words.WORDS,
        terms=_either(words.WORDS.terms, lots_words.terms),
        applied_terms=_either(words.WORDS.applied_terms, lots_words.applied_terms),
        plan_warnings=_either(words.WORDS.plan_warnings, lots_words.plan_warnings),
        review=lots_words.review,
        statement=_either(words.WORDS.statement, lots_words.statement),
        notes=_either(words.WORDS.notes, lots_words.notes),
    ),
    exhibits=replace(
        exhibits.EXHIBITS,
        plan_view=_either(exhibits.EXHIBITS.plan_view, lots_exhibits.view),
        plan_chart=_either(exhibits.EXHIBITS.plan_chart, lots_exhibits.plan_chart),
        plan_tables=_either(exhibits.EXHIBITS.plan_tables, lots_exhibits.plan_tables),
        report_view=_either(exhibits.EXHIBITS.report_view, lots_exhibits.report_view),
        report_chart=_either(exhibits.EXHIBITS.report_chart, lots_exhibits.lead_chart),
        report_tables=_either(exhibits.EXHIBITS.report_tables, lots_exhibits.status_tables),
        compare=lots_exhibits.compare,
    ),
)
