"""The tables of a downtime analysis."""

import math
from collections import Counter
from collections.abc import Callable

from reportgen.evaluation.rows import line_of
from reportgen.exhibits import Table
from reportgen.formats import Towards, in_full, number, percent, stated, with_unit
from reportgen.kinds.downtime.finding import CHANCES, DowntimeFinding
from reportgen.kinds.downtime.log import Periods
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.kinds.downtime.words import logged
from reportgen.stats.downtime import STATES, DowntimeMeasures, outage_numbers
from reportgen.stats.estimate import Estimate

STATE_NAMES = {"up": "Up", "corrective": "Corrective", "preventive": "Preventive", "delay": "Delay"}
DOWN = STATES[1:]
_MAX_CAUSES, _MAX_OUTAGES = 20, 5
_VAST = 1e4
"""A limit so many times its estimate says no more than that there is none."""


def _some(causes: list[str]) -> str:
    return "; ".join(causes[:3]) + ("; …" if causes[3:] else "")


def measures(finding: DowntimeFinding) -> Table:
    spec, found = finding.spec, finding.measures

    def time(value: float, towards: Towards) -> str:
        return with_unit(number(value, towards), spec.unit)

    def row(name: str, estimate: Estimate, show: Callable[[float, Towards], str], bounded: bool = True) -> list[str]:
        value, lower, upper, bound = estimate.value, estimate.lower, estimate.upper, estimate.lower_one_sided
        if lower is None:
            interval = "–" if upper in (None, 1) else f"up to {show(upper or 0, 'up')}"
        else:
            interval = show(lower, "down") + (
                " or more" if upper is None or upper > _VAST * (value or upper) else " to " + show(upper, "up")
            )
        least = show(bound, "down") if bounded and bound is not None else "–"
        return [name, "–" if value is None else show(value, "nearest"), interval, least]

    rows = [
        row("MTBF as up time (MTTF)", found.mtbf, time),
        row("MTBF as MTTF + MTTR", found.mtbf_with_repair, time),
        row("MTTR", found.mttr, time, bounded=False),
        row("MTBM", found.mtbm, time),
        row("MDT", found.mdt, time, bounded=False),
        row("Mean length of an outage", found.mean_down_time, time, bounded=False),
        row("Inherent availability", found.inherent, percent),
        row("Achieved availability", found.achieved, percent),
        row("Operational availability", found.operational, percent),
    ]
    note = "Limits are chi-square for the times and F or gamma for the availabilities, rounded outwards."
    if finding.allows_for_lognormal:
        rows.append(row("Operational, if durations are exponential", finding.if_exponential.operational, percent))
        note += " Except in the last row, they are widened wherever lognormal durations need it."
    if found.inherent.lower is None:
        note += " Without a repair time, nothing bounds what a failure would cost."
    caption = f"Dependability measures, with limits at {stated(spec.confidence)} confidence"
    return Table(caption, ("Measure", "Estimate", "Two-sided interval", "One-sided bound"), rows, "lrrr", note=note)


def point_availability(finding: DowntimeFinding) -> Table:
    rows = [(in_full(time), percent(value)) for time, value in finding.point_availabilities.items()]
    note = (
        "The chance of being up at a time after a start in working order, from the estimated MTTF and MTTR, with "
        "exponential repairs and no other downtime. It settles at the inherent availability."
    )
    return Table("Point availability", (f"Time, t ({finding.spec.unit})", "A(t)"), rows, "lr", note=note)


def repair_tails(finding: DowntimeFinding) -> Table:
    rows = [
        (
            f"Lognormal, σ = {number(each.sigma, digits=2)}{', as logged' * each.as_logged}"
            if each.sigma
            else "Exponential",
            *map(percent, each.availabilities),
        )
        for each in finding.repair_tails
    ]
    period = with_unit(logged(finding.tail_period), finding.spec.unit)
    note = (
        "Every row has the estimated MTTF and MTTR, and so the same long-run availability. "
        "A longer tail makes most periods a little better, and a few much worse."
    )
    headings = ("Repair times", *(f"1 period in {1 / chance:.0f} is below" for chance in CHANCES))
    return Table(
        f"What a long repair tail does to the inherent availability over {period}", headings, rows, "lrrr", note=note
    )


def states(spec: DowntimeSpec, periods: Periods, found: DowntimeMeasures) -> Table:
    counts, total = Counter(periods.states), sum(found.totals.values())
    down = sum(found.totals[state] for state in DOWN)
    rows = [
        (
            STATE_NAMES[state],
            f"{counts[state]:,}",
            logged(time),
            percent(time / total),
            percent(time / down) if down and state != "up" else "–",
        )
        for state, time in found.totals.items()
    ]
    headings = ("State", "Periods", f"Time ({spec.unit})", "Share of all time", "Share of downtime")
    return Table("Time in each state", headings, rows, "lrrrr")


def largest_causes(periods: Periods, most: int) -> list[tuple[str, dict[str, float]]]:
    found = [(name or "No cause given", time) for name, time in periods.by_cause()]
    if len(rest := found[most - 1 :]) < 2:
        return found
    together = {state: sum(time[state] for _, time in rest) for state in DOWN}
    return [*found[: most - 1], (f"{len(rest):,} other causes", together)]


def causes(spec: DowntimeSpec, periods: Periods) -> Table:
    found = largest_causes(periods, _MAX_CAUSES)
    down = sum(sum(time.values()) for _, time in found)
    rows = [
        (name, *(logged(each) if each else "–" for each in time.values()), logged(total), percent(total / down))
        for name, time in found
        if (total := sum(time.values()))
    ]
    headings = ("Cause", *(STATE_NAMES[state] for state in DOWN), "Total", "Share")
    return Table(f"Downtime by cause, in {spec.unit}", headings, rows, "lrrrrr")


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
            *(logged(spent) if (spent := time(rows, state)) else "–" for state in (*DOWN, None)),
            *[_some([*dict.fromkeys(cause[row] for row in rows if cause[row])])] * named,
        )
        for rows in sorted(outages.values(), key=lambda rows: -time(rows))[:_MAX_OUTAGES]
    ]
    headings = ("From log line", *(STATE_NAMES[state] for state in DOWN), "Total", *["Cause"] * named)
    return Table(f"The longest outages, in {spec.unit}", headings, rows, "lrrrr")
