"""The tables and charts of a downtime analysis."""

import math
from collections import Counter
from collections.abc import Callable
from textwrap import shorten

import numpy as np

from reportgen.evaluation.kind import Exhibits, View
from reportgen.evaluation.rows import line_of
from reportgen.evaluation.tables import log_tables
from reportgen.exhibits import Axis, Bars, Chart, Dash, Line, Table, Tone
from reportgen.formats import Towards, number, percent, stated, with_unit
from reportgen.kinds.downtime.finding import DowntimeFinding
from reportgen.kinds.downtime.log import Periods
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.kinds.downtime.words import logged
from reportgen.stats.downtime import STATES, DowntimeMeasures, outage_numbers
from reportgen.stats.estimate import Estimate

_WORDS = {"up": "Up", "corrective": "Corrective", "preventive": "Preventive", "delay": "Delay"}
_TONES: dict[str, Tone] = {"corrective": "main", "preventive": "third", "delay": "second"}
_DASHES: dict[str, Dash] = {"corrective": "solid", "preventive": "dotted", "delay": "dashed"}
_DOWN = STATES[1:]
_MAX_CAUSES, _MAX_OUTAGES, _MAX_POINTS = 20, 5, 1000


def _some(causes: list[str]) -> str:
    return "; ".join(causes[:3]) + ("; …" if causes[3:] else "")


def measures(spec: DowntimeSpec, found: DowntimeMeasures) -> Table:
    def time(value: float, towards: Towards) -> str:
        return with_unit(number(value, towards), spec.unit)

    def row(name: str, estimate: Estimate, show: Callable[[float, Towards], str], bounded: bool = True) -> list[str]:
        value, lower, upper, bound = estimate.value, estimate.lower, estimate.upper, estimate.lower_one_sided
        if lower is None:
            interval = "–" if upper in (None, 1) else f"up to {show(upper or 0, 'up')}"
        else:
            interval = show(lower, "down") + (" or more" if upper is None else f" to {show(upper, 'up')}")
        least = show(bound, "down") if bounded and bound is not None else "–"
        return [name, "–" if value is None else show(value, "nearest"), interval, least]

    rows = [
        row("MTBF", found.mtbf, time),
        row("MTTR", found.mttr, time, bounded=False),
        row("Mean length of an outage", found.mean_down_time, time, bounded=False),
        row("Inherent availability", found.inherent, percent),
        row("Achieved availability", found.achieved, percent),
        row("Operational availability", found.operational, percent),
    ]
    note = "Limits are chi-square for the times and F or gamma for the availabilities, rounded outwards."
    if found.inherent.lower is None:
        note += " Without a repair time, nothing bounds what a failure would cost."
    caption = f"Dependability measures, with limits at {stated(spec.confidence)} confidence"
    return Table(caption, ("Measure", "Estimate", "Two-sided interval", "One-sided bound"), rows, "lrrr", note=note)


def states(spec: DowntimeSpec, periods: Periods, found: DowntimeMeasures) -> Table:
    counts, total = Counter(periods.states), sum(found.totals.values())
    down = sum(found.totals[state] for state in _DOWN)
    rows = [
        (
            _WORDS[state],
            f"{counts[state]:,}",
            logged(time),
            percent(time / total),
            percent(time / down) if down and state != "up" else "–",
        )
        for state, time in found.totals.items()
    ]
    headings = ("State", "Periods", f"Time ({spec.unit})", "Share of all time", "Share of downtime")
    return Table("Time in each state", headings, rows, "lrrrr")


def _largest(periods: Periods, most: int) -> list[tuple[str, dict[str, float]]]:
    found = [(name or "No cause given", time) for name, time in periods.by_cause()]
    if len(rest := found[most - 1 :]) < 2:
        return found
    together = {state: sum(time[state] for _, time in rest) for state in _DOWN}
    return [*found[: most - 1], (f"{len(rest):,} other causes", together)]


def causes(spec: DowntimeSpec, periods: Periods) -> Table:
    found = _largest(periods, _MAX_CAUSES)
    down = sum(sum(time.values()) for _, time in found)
    rows = [
        (name, *(logged(each) if each else "–" for each in time.values()), logged(total), percent(total / down))
        for name, time in found
        if (total := sum(time.values()))
    ]
    headings = ("Cause", *(_WORDS[state] for state in _DOWN), "Total", "Share")
    return Table(f"Downtime by cause, in {spec.unit}", headings, rows, "lrrrrr")


def downtime_chart(spec: DowntimeSpec, periods: Periods, most: int = 12) -> Chart | None:
    """Bars by cause, or else by state."""
    durations, state = np.array(periods.durations), np.array(periods.states)
    named = _largest(periods, most)
    names = [shorten(name, 40, placeholder="…") if " " in name[:40] else name[:40] for name, _ in named]
    totals = np.diag([durations[state == each].sum() for each in _DOWN])
    ends = np.cumsum([list(time.values()) for _, time in named] or totals, axis=1)
    if not ends.any():
        return None
    places = np.arange(len(ends))
    # Each bar lies over the longer one before it, which stacks them.
    bars = [
        Bars(places, ends[:, column], _WORDS[each] if named else "", _TONES[each])
        for column, each in enumerate(_DOWN)
        if totals[column, column]
    ]
    ticks = list(enumerate(names or [_WORDS[each] for each in _DOWN]))
    return Chart(
        "Where the downtime went",
        f"Bars of the downtime for each {'cause' if named else 'state'}.",
        Axis(f"Downtime ({spec.unit})", (0, 1.03 * ends.max())),
        Axis("", (len(ends) - 0.4, -0.6), ticks=ticks),
        bars[::-1],
        22 + 5.5 * len(ends),
    )


def history(spec: DowntimeSpec, periods: Periods) -> Chart | None:
    durations, state = np.array([0, *periods.durations]), np.array(["up", *periods.states])
    if not durations[state != "up"].any():
        return None
    kept = np.unique(np.linspace(0, len(state) - 1, min(len(state), _MAX_POINTS)).round().astype(int))
    clock = np.cumsum(durations)[kept]
    lines = [
        Line(clock, np.cumsum(durations * (state == each))[kept], _WORDS[each], _TONES[each], _DASHES[each])
        for each in _DOWN
        if each in periods.states
    ]
    return Chart(
        "Downtime as it built up over the log",
        "A rising line for each kind of downtime, against the time logged.",
        Axis(f"Time logged ({spec.unit})"),
        Axis(f"Downtime so far ({spec.unit})"),
        lines,
        58,
    )


def longest_outages(spec: DowntimeSpec, periods: Periods) -> Table:
    outages: dict[int, list[int]] = {}
    for row, outage in enumerate(outage_numbers(periods.states).tolist()):
        if periods.states[row] != "up":
            outages.setdefault(outage, []).append(row)

    def time(rows: list[int], state: str | None = None) -> float:
        return math.fsum(periods.durations[row] for row in rows if state in (None, periods.states[row]))

    cause = periods.log.words("cause")
    named = int(any(cause))
    rows = [
        (
            line_of(periods.log, rows[0]),
            *(logged(spent) if (spent := time(rows, state)) else "–" for state in (*_DOWN, None)),
            *[_some([*dict.fromkeys(cause[row] for row in rows if cause[row])])] * named,
        )
        for rows in sorted(outages.values(), key=lambda rows: -time(rows))[:_MAX_OUTAGES]
    ]
    headings = ("From log line", *(_WORDS[state] for state in _DOWN), "Total", *["Cause"] * named)
    return Table(f"The longest outages, in {spec.unit}", headings, rows, "lrrrr")


def report_view(finding: DowntimeFinding) -> View:
    spec, periods = finding.spec, finding.periods
    return {
        "measures": measures(spec, finding.measures),
        "history": history(spec, periods),
        "states": states(spec, periods, finding.measures),
        "causes": causes(spec, periods),
        "downtime_chart": downtime_chart(spec, periods),
        "outages": longest_outages(spec, periods),
        "log": log_tables(periods.log),
    }


EXHIBITS = Exhibits(
    report_view=report_view,
    report_chart=lambda finding: downtime_chart(finding.spec, finding.periods, most=6),
    report_tables=lambda finding: [measures(finding.spec, finding.measures)],
)
