"""The tables of an analysis of life data."""

import math

import numpy as np

from reportgen.evaluation.lifetimes import figures
from reportgen.evaluation.lifetimes.figures import Figure, amount, figure_table, heading, time_text
from reportgen.exhibits import Mark, Table
from reportgen.formats import Towards, exact, number, probability, stated
from reportgen.kinds.life_data.exhibits.measures import METHODS, judged_time
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study, regime
from reportgen.kinds.life_data.words.names import (
    REGIMES,
    b_name,
    bound_text,
    figure,
    figure_at,
    title,
)
from reportgen.percentages import aligned, decimals_for
from reportgen.stats.life import ModeFits, StepEstimate

_PARAMETERS = {"share_1": "share of population 1", "mu": "μ, the mean of ln t", "sigma": "σ, the deviation of ln t"}
_MAX_STEPS_LISTED = 30
_MAX_MODES_LISTED = 40


def verdict_table(judgement: Judgement) -> Table:
    """It leaves the two-sided limits to the summary, so that the reliability has one interval."""
    study, required, rows = judgement.study, judgement.required, []
    spec, level, judged = study.spec, stated(study.spec.confidence), (judgement, *judgement.others)
    decimals = len(bound_text(judgement).rstrip("%").partition(".")[2])
    for each in judged:
        model = "No model" if each.method == "binomial" else title(each.model)
        model += f", shape {exact(spec.shape)}" if spec.shape and model == "Weibull" else ""
        model += ", by mode" if each.ground == "modes" else ""
        value, bound = each.estimate.value, bound_text(each)
        if each.method == "binomial" or not study.data.failures or value is None:
            found = "not estimated"
        elif study.first_release:
            found = Figure("", each.estimate, probability).text()
        else:
            found = aligned(value, decimals, certain=False)
        if each is not judgement and not study.first_release:
            bound = aligned(each.bound, decimals, "down", certain=False)
        rows.append((model, METHODS[each.method], found, bound, "yes" if each.verdict == "accept" else "no"))
    estimate = f"Estimate ({level} two-sided)" if study.first_release else "Estimate"
    return Table(
        f"Reliability at {time_text(required.time, spec.unit)} against the requirement",
        ("Model", "Method", estimate, f"Lower bound ({level} one-sided)", f"At least {stated(required.reliability)}"),
        rows,
        "llrrl",
        {0: "key"},
        "The first row gives the verdict; the others are for comparison." if judgement.others else "",
    )


def ranking_table(study: Study) -> Table:
    ranking, rows = study.ranking, []
    for rank, fit in enumerate(ranking, 1):
        scores = (f"{score:,.2f}".replace("-", "−") for score in (fit.log_likelihood, fit.aic))
        rows.append((str(rank), title(fit.model), *scores, *figures.goodness_cells(study.goodness(fit))))
    headings = ("Rank", "Model", "Log-likelihood", "AIC", "Anderson–Darling", "Kolmogorov–Smirnov")
    note = figures.goodness_note(map(study.goodness, ranking), study.data.units)
    marks: dict[int, Mark] = {row: "key" for row, fit in enumerate(ranking) if fit is study.shown}
    return Table("The models, ranked by AIC, with tests of fit", headings, rows, "rlrrrr", marks, note)


def parameter_table(study: Study) -> Table | None:
    found = []
    for model, fit in study.fits.items():
        for name, estimate in fit.parameters.items():
            label = _PARAMETERS.get(name, name.replace("_", " of population "))
            label = heading(label, study.spec.unit) if name.startswith(("scale", "mean")) else label
            form = {"mu": number, "share_1": probability}.get(name, amount)
            if not (name == "shape" and study.spec.shape):
                each = figure(study, estimate, form, f"{title(model)}: {label}")
                timed = name.startswith(("scale", "mean")) and not study.first_release
                # The exponential's mean is the time on test for each failure, which is known however long it is.
                known = name == "mean" and not study.missing_failures
                found.append(figure_at(study, fit, estimate.value, each) if timed and not known else each)
    method = "by the likelihood ratio"
    method += "; the mixture's by the normal approximation" if "weibull_mixture" in study.fits else ""
    method += f". The Weibull shape is assumed to be {exact(study.spec.shape)}" if study.spec.shape else ""
    return figure_table("Parameters, by maximum likelihood", found, method) if found else None


def assumed_shape_table(study: Study) -> Table | None:
    spec, lives = study.spec, study.assumed_shapes.values()
    judged = judged_time(study)
    if not lives or (spec.shape and judged and study.bounds(spec.basis).ground(judged) == "counts"):
        return None
    shares = {time: [float(each.reliability(time)) for each in lives] for time in study.times}
    decimals = max(2, decimals_for([share for row in shares.values() for share in row], 2))

    def shown(share: float) -> str:
        return probability(share, "down") if study.first_release else aligned(share, decimals, "down", certain=False)

    rows = [(f"Reliability R({time_text(time, spec.unit)})", *map(shown, row)) for time, row in shares.items()]
    for name, share in (*((f"{b_name(share)} life", share) for share in study.shares), ("Scale", -math.expm1(-1))):
        rows.append((heading(name, spec.unit), *(amount(float(each.life(share)), "down") for each in lives)))
    rows.append((heading("MTTF", spec.unit), *(amount(float(each.mean()), "down") for each in lives)))
    note = f"One-sided {stated(spec.confidence)} lower bounds. Each holds only if its shape is the true one."
    note += "" if spec.shape else " These shapes are illustrations, and no verdict rests on them."
    headings = ("At least", *(f"Shape {exact(shape)}" for shape in study.assumed_shapes))
    return Table("Lower bounds for an assumed Weibull shape", headings, rows, "l" + "r" * len(lives), note=note)


def step_table(study: Study, steps: StepEstimate) -> Table:
    rows, listed = [], min(len(steps.time), _MAX_STEPS_LISTED)
    decimals = max(1, decimals_for(steps.value[:1].tolist(), 2))

    def shown(value: float, towards: Towards) -> str:
        return probability(value, towards) if study.first_release else aligned(value, decimals, towards, certain=False)

    for step in np.linspace(0, len(steps.time) - 1, listed).round().astype(int).tolist():
        start, time, value = steps.start[step], steps.time[step], steps.value[step]
        when = exact(time) if start == time else f"{exact(start)} to {exact(time)}"
        shares = (shown(value, "nearest"), shown(steps.lower[step], "down")) if value else ("0%", "0%")
        rows.append((when, *shares, shown(steps.upper[step], "up")))
    note = "Two-sided limits for each step taken alone, on the scale of ln(−ln R)."
    if steps.method == "turnbull":
        note += " Each row gives R at the end of a stretch in which it falls; the data do not say where within it."
    if study.earliest_entry:
        first = time_text(study.earliest_entry, study.spec.unit)
        note += f" It is the reliability of units that have reached {first}, since none was watched before."
    if listed < steps.steps:
        note += f" {listed} of the {steps.steps:,} steps are listed."
    headings = (heading("Time", study.spec.unit), *figures.limit_headings(steps.confidence))
    return Table(f"Reliability without a model ({step_name(steps)})", headings, rows, "rrrr", note=note)


def step_name(steps: StepEstimate) -> str:
    return "Turnbull" if steps.method == "turnbull" else "Kaplan–Meier"


def mode_table(study: Study, modes: ModeFits) -> Table:
    spec, rows, reasons = study.spec, [], []
    for mode, failures in list(modes.failures.items())[:_MAX_MODES_LISTED]:
        cells = ["no fit", "", ""]
        if fit := modes.fits.get(mode):
            shape, life = fit.parameters["shape"], fit.parameters["scale"]
            scale = figure_at(study, fit, life.value, figure(study, life))
            cells = [figure(study, shape).text(), scale.text(), REGIMES[regime(shape)]]
            cells[::2] = [exact(spec.shape), "assumed"] if spec.shape else cells[::2]
        else:
            reasons.append(modes.not_fitted[mode].reason)
        rows.append((mode, f"{failures:,}", *cells))
    notes = [f"In brackets: two-sided {stated(spec.confidence)} limits, by the likelihood ratio."] if modes.fits else []
    notes += [f"No fit: {reason}." for reason in dict.fromkeys(reasons)]
    notes += (
        [f"{len(rows)} of the {len(modes.failures):,} modes are listed."] if len(rows) < len(modes.failures) else []
    )
    headings = ("Mode", "Failures", "Shape", heading("Scale", spec.unit), "Regime")
    return Table("A Weibull distribution for each failure mode", headings, rows, "lrrrl", note=" ".join(notes))
