"""The charts of an analysis of repair times."""

import numpy as np

from reportgen.evaluation.lifetimes.figures import Figure, amount, heading
from reportgen.evaluation.lifetimes.fits import longest_time
from reportgen.evaluation.lifetimes.paper import Paper, curves, plotting_positions, step_path
from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Rule
from reportgen.formats import probability, stated
from reportgen.stats.life import LifeFit, StepEstimate
from reportgen.stats.life.families import NORMAL


def maintainability_chart(fit: LifeFit, steps: StepEstimate, unit: str | None) -> Chart:
    longest = longest_time(fit.data)
    end = 1.05 * longest
    times = np.union1d(np.linspace(end / 500, end, 30), fit.distribution.life(np.linspace(0.002, 0.998, 30)))
    times = times[(times > 0) & (times <= end)]
    value, lower, upper = curves(fit.unreliability, times)
    step_times, unfinished = step_path(steps, longest)
    mean = float(fit.distribution.mean())
    layers: list[Layer] = [
        Line(times, value, "Lognormal"),
        Band(times, lower, upper, f"{stated(fit.confidence)} limits, two-sided"),
        Line(step_times, 1 - unfinished, "Data", "neutral", width=1),
        *([Rule("x", mean, "MTTR", "second")] if mean < end else []),
    ]
    readout = [
        (t, f"M({amount(t)}) = {Figure('', fit.unreliability(t), probability).text()}") for t in times[::3].tolist()
    ]
    caption = "Maintainability: the share of repairs that are finished within each time"
    x, y = Axis(heading("Repair time", unit), (0, end)), Axis("M(t)", (0, 1.03), format="percent")
    return Chart(caption, caption, x, y, layers, 58, readout)


def probability_plot(fit: LifeFit, steps: StepEstimate, unit: str | None) -> Chart:
    paper = Paper(NORMAL, *plotting_positions(steps))
    return paper.chart(
        "Lognormal probability plot", heading("Repair time", unit), "Finished", paper.fitted(fit, "Lognormal")
    )
