"""The charts of a success-ratio report."""

from collections.abc import Sequence

import numpy as np

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.trials.reading import Trials
from reportgen.exhibits import Axis, Band, Chart, Layer, Line, Points, Rule, Tone
from reportgen.formats import count, stated
from reportgen.kinds.success_ratio.exhibits.curves import headroom, regions, right_edge
from reportgen.kinds.success_ratio.exhibits.report_tables import counted
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.kinds.success_ratio.finding.posterior import LotPosterior
from reportgen.kinds.success_ratio.finding.rules import plan_failures

_MAX_POINTS = 400
_MAX_LOTS = 60
_ENDS: dict[Verdict, tuple[str, Tone, str]] = {
    "accept": ("Accepted", "accept", "dot"),
    "reject": ("Rejected", "reject", "cross"),
    "continue": ("Undecided", "main", "ring"),
}


def _ends(decisions: Sequence[Decision], x: Sequence[float], y: Sequence[float]) -> list[Layer]:
    """A point for each decision, whose shape is its verdict."""
    layers: list[Layer] = []
    for verdict, (label, tone, marker) in _ENDS.items():
        if chosen := [index for index, each in enumerate(decisions) if each.verdict == verdict]:
            layers.append(Points(np.take(x, chosen), np.take(y, chosen), label, tone, marker, 7))  # type: ignore[arg-type]
    return layers


def intervals(decisions: Sequence[Decision], posteriors: Sequence[LotPosterior], lead: bool = False) -> Chart | None:
    """One lot's interval lies across the page, with its credible one if any; those of several stand side by side."""
    tested = [each for each in decisions if each.trials]
    shown = tested[-_MAX_LOTS:]
    if not shown:
        return None
    design, test = shown[0].design, shown[0].design.spec
    values, lows, highs, bounds = np.array(
        [(e.value, e.lower, e.upper, e.lower_one_sided) for e in (each.estimate for each in shown)], dtype=float
    ).T
    places = np.arange(len(shown), dtype=float)
    credible = posteriors[0].interval if len(posteriors) == 1 else None
    least = min(lows.min(), design.p1, (credible.lower or 0) if credible else 1)
    # Room for a marker at 0 or 100%, though less than would bring a tick beyond them.
    margin = (0.08 if decisions[1:] else 0.03) * (1 - least)
    ratio = Axis("Success ratio", (max(-margin, least - 0.08 * (1 - least)), 1 + margin), format="percent")
    gaps = np.full(len(shown), np.nan)
    bars = np.column_stack([lows, highs, gaps]).ravel(), np.column_stack([places, places, gaps]).ravel()
    confidence, single = stated(test.confidence), len(decisions) == 1
    along: Sequence[Layer] = [
        Rule("x" if single else "y", p, f"{name} = {stated(p)}", tone, dash)  # type: ignore[arg-type]
        for p, name, tone, dash in ((design.p1, "p₁", "reject", "dashed"), (test.p0, "p₀", "accept", "dotted"))
        if p is not None
    ]
    alt = (
        f"The two-sided {confidence} confidence interval of the success ratio, beside the required {stated(design.p1)}."
    )
    if single:
        layers = [
            Line(*bars, f"Two-sided {confidence} interval", width=3),
            Points(values, places, "Estimate" if test.life else "Observed", size=9),
            Points(bounds, places + 0.42, f"One-sided {confidence} bound", marker="triangle", size=7),
            *along,
        ]
        caption = "The success ratio and its confidence limits, against the requirement"
        if not credible:
            return Chart(caption, alt, ratio, Axis("", (1, -0.8), ticks=[]), layers, 36)
        layers[3:3] = [
            Line([credible.lower or 0, credible.upper or 0], [1.2, 1.2], "Credible interval", "second", width=3),
            Points([credible.value or 0], [1.2], "Posterior mean", "second", "diamond", 8),
            Points([credible.lower_one_sided or 0], [1.62], "Credible bound", "second", "triangle", 7),
        ]
        caption = "The success ratio against the requirement: from the trials alone (above), and with the prior (below)"
        return Chart(caption, alt, ratio, Axis("", (2.1, -0.6), ticks=[]), layers, 46)
    every = -(-sum(len(each.lot or "") + 3 for each in shown) // 95)
    lots = Axis("Lot", (-0.6, len(shown) - 0.4), ticks=[(n, each.lot or "") for n, each in enumerate(shown)][::every])
    layers = [
        Line(bars[1], bars[0], f"Two-sided {confidence} interval"),
        Points(places, bounds, "One-sided bound", marker="triangle", size=6),
        *_ends(shown, places.tolist(), values),
        *along,
    ]
    which = "Each lot's" if len(shown) == len(tested) else f"For the last {_MAX_LOTS} lots, the"
    return Chart(
        f"{which} {'estimated' if test.life else 'observed'} success ratio and its confidence interval",
        alt,
        lots,
        ratio,
        layers,
        50 if lead else 62,
    )


def path(trials: Trials, decisions: Sequence[Decision]) -> Chart | None:
    shown = [each for each in decisions if each.trials]
    if not shown:
        return None
    design = shown[0].design
    top = headroom(design, *(each.failures for each in shown))
    corners = set()
    for each in shown:
        at = np.flatnonzero(plan_failures(design, trials)[each.counted]) + 1
        corners.add((*at.tolist(), each.trials))
    x = [value for run in sorted(corners) for value in (0, *run, np.nan)]
    y = [value for run in sorted(corners) for value in (*range(len(run)), len(run) - 1, np.nan)]
    layers = [
        *regions(design, top),
        Line(x, y, "The trials" if len(decisions) == 1 else "Each lot's trials", step=True),
        *_ends(shown, [each.trials for each in shown], [each.failures for each in shown]),
    ]
    ending = f"{count(shown[0].failures, 'failure')} in {count(shown[0].trials, 'trial')}"
    return Chart(
        "The path of the trials through the decision regions",
        "Failures against trials, " + (f"ending at {ending}." if len(decisions) == 1 else "for each lot."),
        Axis("Trials counted", (0, right_edge(design)), format="integer"),
        Axis("Failures", (-0.5, top), format="integer"),
        layers,
        58,
    )


def readings(trials: Trials, decisions: Sequence[Decision]) -> list[Chart]:
    flags = counted(trials, decisions)
    return [
        _readings(
            criterion, np.where(marks <= Judged.FAIL, criterion.readings(trials.log), np.nan)[flags], marks[flags]
        )
        for criterion, marks in zip(trials.criteria, trials.judged, strict=True)
        if criterion.measured and (marks[flags] <= Judged.FAIL).any()
    ]


def _readings(criterion: Criterion, values: np.ndarray, marks: np.ndarray) -> Chart:
    order, passed, failed = np.arange(1, len(values) + 1), marks == Judged.PASS, marks == Judged.FAIL
    layers: list[Layer] = []
    if passed.sum() > _MAX_POINTS:
        runs = np.array_split(np.flatnonzero(passed), _MAX_POINTS // 2)
        lows, highs = [values[run].min() for run in runs], [values[run].max() for run in runs]
        layers.append(Band([order[run].mean() for run in runs], lows, highs, "Range of the passing readings"))
    elif passed.any():
        layers.append(Points(order[passed], values[passed], "Within the limits", size=3.2))
    if failed.any():
        label = "Outside" if failed.sum() <= _MAX_POINTS else f"Outside (the first {_MAX_POINTS})"
        layers.append(Points(order[failed][:_MAX_POINTS], values[failed][:_MAX_POINTS], label, "reject", "cross", 7))
    specified = [limit for limit in (criterion.min, criterion.max) if limit is not None]
    guarded = [limit for limit in (criterion.low, criterion.high) if limit is not None and criterion.guard_band]
    layers += [Rule("y", limit, "" if n else "Specified limit", "reject") for n, limit in enumerate(specified)]
    layers += [Rule("y", limit, "" if n else "Guarded limit", "reject", "dotted") for n, limit in enumerate(guarded)]
    low, high = min(np.nanmin(values), *specified), max(np.nanmax(values), *specified)
    margin = 0.08 * (high - low) or 0.08 * abs(high) or 1
    return Chart(
        f"{criterion.name}: each counted reading against its limits ({criterion.passing})",
        f"{count(int(passed.sum()), 'reading')} within the limits and {failed.sum():,} outside.",
        Axis("Counted trials, in the order run", (0, len(values) * 1.01 + 0.5), format="integer"),
        Axis(
            criterion.heading,
            (low - margin, high + margin),
        ),
        layers,
        52,
    )
