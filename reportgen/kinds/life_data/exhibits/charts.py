"""The charts of an analysis of life data."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np

from reportgen.evaluation.lifetimes.figures import amount, heading, rate_heading, time_text
from reportgen.evaluation.lifetimes.paper import Paper, curves, plotting_positions, step_path
from reportgen.exhibits import Axis, Band, Chart, Dash, Layer, Line, Note, Points, Rule, Tone
from reportgen.formats import probability, stated
from reportgen.kinds.life_data.exhibits.tables import step_name
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study
from reportgen.kinds.life_data.words.names import (
    b_name,
    figure,
    model_text,
    title,
)
from reportgen.stats.life import FittedModel, LifeFit, ModeFits, StepEstimate
from reportgen.stats.life.families import EXTREME_VALUE, NORMAL, Family, Floats

_SHARES = np.exp(NORMAL.log_failure(np.linspace(-4, 4, 41)))
_STYLES: dict[str, tuple[Tone, Dash]] = {
    "exponential": ("third", "dotted"),
    "weibull_mixture": ("second", "dashed"),
}


def _span(study: Study) -> Floats:
    """Evenly spaced times, and more wherever the model falls quickly."""
    end = 1.05 * max(study.longest, *study.times)
    times = np.linspace(end / 400, end, 61)
    if study.shown:
        times = np.union1d(times, study.shown.distribution.life(_SHARES))
    return times[(times >= end / 400) & (times <= end)]


def _time_axis(study: Study, times: Floats) -> Axis:
    return Axis(heading("Time", study.spec.unit), (0, float(times[-1])))


def _edge_of_data(study: Study) -> list[Layer]:
    return [Rule("x", study.longest, "End of the data", dash="dotted")] if max(study.times) > study.longest else []


def _surviving_axis(least: float) -> Axis:
    low = 0.0 if least < 0.2 else 1 - 1.1 * max(1 - least, 1e-9)
    return Axis("Reliability", (low, 1 + 0.03 * (1 - low)), format="percent")


def _steps_from_new(study: Study) -> StepEstimate | None:
    """To be drawn against the model, which supplies the share that reaches the earliest entry age."""
    steps = study.steps if isinstance(study.steps, StepEstimate) else None
    if steps is None or not study.earliest_entry:
        return steps
    if not study.shown:
        return None
    reaching = float(study.shown.distribution.reliability(study.earliest_entry))
    return replace(steps, before=reaching * steps.before, value=reaching * steps.value)


def reliability_chart(study: Study, judgement: Judgement | None) -> Chart:
    spec, fit, times = study.spec, study.shown, _span(study)
    layers: list[Layer] = []
    readout: list[tuple[float, str]] = []
    bounds, level = study.bounds(spec.basis).pooled, stated(spec.confidence)
    if fit:
        value, lower, upper = curves(fit.reliability, times)
        layers += [Line(times, value, title(fit.model)), Band(times, lower, upper, f"{level} limits, two-sided")]
        if (best := study.far_better) and best is not fit:
            layers.append(Line(times, best.distribution.reliability(times), title(best.model), "second", "dashed"))
        caption = f"Reliability under {model_text(spec, fit.model)}, against the data"
        for time in times[::3].tolist():
            readout.append((time, f"R({amount(time)}) = {figure(study, fit.reliability(time), probability).text()}"))
    else:
        times = np.union1d(times, _around_each_time(study))
        lower = np.array([bounds.lower(time, spec.confidence) for time in times.tolist()])
        layers.append(Line(times, lower, f"Lower bound, {level} one-sided"))
        basis = "assuming no model" if bounds.method == "binomial" else f"under {model_text(spec, spec.basis)}"
        caption = f"The lower confidence bound on reliability, {basis}"
    least = float(lower.min())
    if steps := _steps_from_new(study):
        ages, surviving = step_path(steps, study.longest)
        seen = ages >= study.earliest_entry
        layers.append(Line(ages[seen], surviving[seen], f"Data ({step_name(steps)})", "neutral", width=1))
        least = min(least, float(steps.value.min(initial=1)))
    if judgement:
        at, required = [judgement.required.time], judgement.required.reliability
        layers.append(Points(at, [required], "Required", "second", "diamond", 6))
        layers.append(Points(at, [judgement.bound], "Bound for the verdict", "main", "ring"))
        least = min(least, required, judgement.bound)
    layers += _edge_of_data(study)
    return Chart(caption, caption, _time_axis(study, _span(study)), _surviving_axis(least), layers, 58, readout)


def _around_each_time(study: Study) -> Floats:
    """A binomial bound falls at each time in the data, so its line needs both sides of those."""
    falls = np.unique(study.data.times)
    falls = falls[np.linspace(0, len(falls) - 1, min(len(falls), 100)).astype(int)]
    return np.outer(falls, [1 - 1e-9, 1 + 1e-9])


def step_chart(study: Study, steps: StepEstimate) -> Chart | None:
    if not steps.time.size:
        return None
    end = 1.02 * study.longest
    # Across a stretch, the band runs from the upper limit before it to the lower limit after it.
    edges = np.append(np.column_stack([steps.start, steps.time]).ravel(), study.longest)
    lower = np.append(np.repeat(steps.lower, 2), steps.lower[-1])
    upper = np.append(np.column_stack([np.append(1, steps.upper[:-1]), steps.upper]).ravel(), steps.upper[-1])
    layers: list[Layer] = [
        Line(*step_path(steps, study.longest), step_name(steps)),
        Band(edges, lower, upper, f"{stated(steps.confidence)} limits at each time", step=True),
    ]
    stops = study.data.low[study.data.suspended]
    if 0 < len(stops) <= 200:
        layers.append(Points(stops, steps.reliability(stops), "Suspensions", "neutral", "tick", 6))
    caption = f"Reliability without a model ({step_name(steps)})"
    if study.earliest_entry:
        caption += f", of units that have reached {time_text(study.earliest_entry, study.spec.unit)}"
    x = Axis(heading("Time", study.spec.unit), (0, end))
    return Chart(caption, caption, x, _surviving_axis(float(steps.lower.min())), layers, 58)


def _paper(study: Study, family: Family) -> Paper | None:
    if not (steps := _steps_from_new(study)):
        return None
    times, failed = plotting_positions(steps)
    return Paper(family, times, failed) if times.size > 1 else None


def probability_plots(study: Study) -> Iterator[Chart]:
    """The exponential and the mixture share the Weibull's paper."""
    for family, name, models in (
        (EXTREME_VALUE, "Weibull", ("weibull", *_STYLES)),
        (NORMAL, "Lognormal", ("lognormal",)),
    ):
        fits, paper = [study.fits[model] for model in models if model in study.fits], _paper(study, family)
        if not (fits and paper):
            continue
        layers: list[Layer] = []
        for fit in fits:
            if isinstance(fit, LifeFit) and not layers:
                layers += paper.fitted(fit, title(fit.model))
            else:
                layers.append(Line(*paper.along(fit.distribution), title(fit.model), *_STYLES[fit.model]))
        yield paper.chart(f"{name} probability plot", heading("Time", study.spec.unit), "Failed", layers)


def mode_plot(study: Study, modes: ModeFits) -> Chart | None:
    paper = _paper(study, EXTREME_VALUE)
    if not (paper and modes.fits and len(modes.failures) > 1):
        return None
    dashes: tuple[Dash, ...] = ("dashed", "dotted", "dashdot")
    tones: tuple[Tone, ...] = ("second", "third", "neutral", "main")
    layers: list[Layer] = [Line(*paper.along(modes.combined.distribution), "All modes")] if modes.combined else []
    for (mode, fit), tone, dash in zip(modes.fits.items(), cycle(tones), cycle(dashes), strict=False):
        layers.append(Line(*paper.along(fit.distribution), f"{mode[:30]} alone", tone, dash))
    return paper.chart("The failure modes on Weibull paper", heading("Time", study.spec.unit), "Failed", layers)


def _life_marks(study: Study, fit: FittedModel, end: float) -> Iterator[Layer]:
    lives = [(share, life) for share in study.shares if (life := fit.life(share)).value and life.value <= end]
    if lives:
        yield Points([life.value or 0 for _, life in lives], [share for share, _ in lives], "B-lives", "second")
    labelled = -end
    for share, life in lives:
        yield Line([life.lower or 0, min(life.upper or end, end)], [share, share], tone="second", width=1)
        if life.value and life.value - labelled > end / 25:
            labelled = life.value
            yield Note(life.value, share, b_name(share), (-4, 3))
    if (mean := fit.mean().value) and mean <= end:
        yield Rule("x", mean, "MTTF")


def measure_charts(study: Study, fit: FittedModel) -> Iterator[Chart]:
    spec, times = study.spec, _span(study)
    for measure, name, symbol in (
        (fit.unreliability, "Unreliability", "F(t)"),
        (fit.density, "Density", rate_heading("f(t)", spec.unit)),
        (fit.hazard, "Hazard", rate_heading("h(t)", spec.unit)),
        (fit.cumulative_hazard, "Cumulative hazard", "H(t)"),
    ):
        value, lower, upper = np.minimum(np.nan_to_num(curves(measure, times), nan=1e99), 1e99)
        # A band that soars at one end must not flatten the curve, nor a hazard that soars after every unit has failed.
        alive = fit.distribution.reliability(times) >= min(1e-3, float(fit.distribution.reliability(times[0])))
        top = 1.05 * max(float(min(upper[alive].max(), 4 * value[alive].max())), 1e-99)
        band = Band(times, np.minimum(lower, 9 * top), np.minimum(upper, 9 * top), f"{stated(spec.confidence)} limits")
        layers = [Line(times, np.minimum(value, 9 * top), title(fit.model)), band, *_edge_of_data(study)]
        y = Axis(symbol, (0, top))
        if name == "Unreliability":
            layers += _life_marks(study, fit, float(times[-1]))
            y = Axis(symbol, (0, min(top, 1.02)), format="percent")
        caption = f"{name} under {model_text(spec, fit.model)}"
        yield Chart(caption, caption, _time_axis(study, times), y, layers, 56 if name == "Unreliability" else 46)
