"""The tables of reliability, B-lives and hazard, in which each quantity has one interval."""

import math
from collections.abc import Callable

from reportgen.evaluation.lifetimes import figures
from reportgen.evaluation.lifetimes.figures import Figure, figure_table, heading, rate_heading, time_text
from reportgen.exhibits import Table
from reportgen.formats import probability, stated
from reportgen.kinds.life_data.finding.study import Study
from reportgen.kinds.life_data.words.names import (
    b_name,
    basis_text,
    figure,
    figure_at,
    model_text,
    title,
)
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import FittedModel, LifeFit

METHODS = {"conditional": "conditional", "chi_square": "chi-square", "binomial": "binomial"}


def _method(fit: FittedModel) -> str:
    return (
        "by the likelihood ratio"
        if isinstance(fit, LifeFit)
        else "by the normal approximation, which needs tens of failures"
    )


def _lives(study: Study, fit: FittedModel, shares: list[float]) -> list[Figure]:
    named = [*((f"{b_name(share)} life", fit.life(share)) for share in shares), ("MTTF", fit.mean())]
    return [
        figure_at(study, fit, each.value, figure(study, each, label=heading(name, study.spec.unit)))
        for name, each in named
    ]


def judged_time(study: Study) -> float | None:
    """At this time the reliability has the limits of the verdict's method, and no others."""
    return study.spec.require.time if study.spec.require and not study.first_release else None


def _judged(study: Study, fit: FittedModel) -> Estimate | None:
    time = judged_time(study)
    if time is None or fit is not study.fits.get(study.spec.basis):
        return None
    estimate = study.reliability(study.spec.basis, time, study.spec.confidence)
    return None if estimate.value is None else estimate


def _methods(study: Study, fit: FittedModel, symbols: str) -> str:
    spec, time = study.spec, judged_time(study)
    if time is None or not _judged(study, fit):
        return _method(fit)
    how = f"{METHODS[study.method(spec.basis, time)]} method, {basis_text(study, spec.basis, time)}"
    return f"{_method(fit)}; but for {symbols} at {time_text(time, spec.unit)} as for the verdict, by the {how}"


def _reliability(study: Study, fit: FittedModel, time: float) -> Figure:
    label = f"Reliability R({time_text(time, study.spec.unit)})"
    if time == judged_time(study) and (judged := _judged(study, fit)):
        return figure(study, judged, probability, label)._replace(beyond=time > study.longest)
    return figure_at(study, fit, time, figure(study, fit.reliability(time), probability, label))


def _other_times(study: Study) -> list[float]:
    return [time for time in study.times if time != judged_time(study)]


def summary_table(study: Study, fit: FittedModel, under: str) -> Table:
    times = study.times if _judged(study, fit) or fit.model == "weibull_mixture" else _other_times(study)
    found = [*(_reliability(study, fit, time) for time in times), *_lives(study, fit, study.shares)]
    return figure_table(f"Reliability, B-lives and MTTF under {under}", found, _methods(study, fit, "R"))


def _falling(reliability: Estimate, function: Callable[[float], float]) -> Estimate:
    """Of a measure that falls as the reliability rises."""
    value, lower, upper = (function(each or 0.0) for each in (reliability.value, reliability.upper, reliability.lower))
    return Estimate(value, lower, upper if math.isfinite(upper) else None, None, reliability.confidence)


def measure_table(study: Study, fit: FittedModel) -> Table:
    unit, found = study.spec.unit, []
    for time in study.times:
        at = time_text(time, unit)
        failed, hazard = fit.unreliability(time), fit.cumulative_hazard(time)
        if time == judged_time(study) and (judged := _judged(study, fit)):
            failed = _falling(judged, lambda r: 1 - r)
            hazard = _falling(judged, lambda r: -math.log(r) if r else math.inf)
        measures = (
            figure(study, failed, probability, f"Unreliability F({at})"),
            figure(study, fit.density(time), label=rate_heading(f"Density f({at})", unit)),
            figure(study, fit.hazard(time), label=rate_heading(f"Hazard h({at})", unit)),
            figure(study, hazard, label=f"Cumulative hazard H({at})"),
        )
        found += [figure_at(study, fit, time, each) for each in measures]
    caption = f"Unreliability, density and hazard under {model_text(study.spec, fit.model)}"
    return figure_table(caption, found, _methods(study, fit, "F and H"))


def comparison_table(study: Study) -> Table | None:
    fits = [fit for fit in study.ranking if isinstance(fit, LifeFit)]
    if len(fits) < 2:
        return None
    times = _other_times(study)
    columns = [[*(_reliability(study, fit, time) for time in times), *_lives(study, fit, [0.1])] for fit in fits]
    cells = iter(figures.matched([each for row in zip(*columns, strict=True) for each in row]))
    rows = [(first.label, *(next(cells).text() for _ in fits)) for first in columns[0]]
    headings = ("Quantity", *(title(fit.model) for fit in fits))
    note = f"In brackets: two-sided {stated(study.spec.confidence)} limits, by the likelihood ratio."
    if any(each.withheld for column in columns for each in column):
        note += " What is withheld lies too far beyond the data."
    return Table("How much the figures depend on the model", headings, rows, "lrrr", note=note)
