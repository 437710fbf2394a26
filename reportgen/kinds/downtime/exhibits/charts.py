"""The charts of a downtime analysis."""

from textwrap import shorten

import numpy as np

from reportgen.exhibits import Axis, Bars, Chart, Dash, Line, Tone
from reportgen.kinds.downtime.exhibits.tables import DOWN, STATE_NAMES, largest_causes
from reportgen.kinds.downtime.log import Periods
from reportgen.kinds.downtime.spec import DowntimeSpec

_TONES: dict[str, Tone] = {"corrective": "main", "preventive": "third", "delay": "second"}
_DASHES: dict[str, Dash] = {"corrective": "solid", "preventive": "dotted", "delay": "dashed"}
_MAX_POINTS = 1000


def downtime_chart(spec: DowntimeSpec, periods: Periods, most: int = 12) -> Chart | None:
    """Bars by cause, or else by state."""
    durations, state = np.array(periods.durations), np.array(periods.states)
    named = largest_causes(periods, most)
    names = [shorten(name, 40, placeholder="…") if " " in name[:40] else name[:40] for name, _ in named]
    totals = np.diag([durations[state == each].sum() for each in DOWN])
    ends = np.cumsum([list(time.values()) for _, time in named] or totals, axis=1)
    if not ends.any():
        return None
    places = np.arange(len(ends))
    # Each bar lies over the longer one before it, which stacks them.
    bars = [
        Bars(places, ends[:, column], STATE_NAMES[each] if named else "", _TONES[each])
        for column, each in enumerate(DOWN)
        if totals[column, column]
    ]
    ticks = list(enumerate(names or [STATE_NAMES[each] for each in DOWN]))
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
        Line(clock, np.cumsum(durations * (state == each))[kept], STATE_NAMES[each], _TONES[each], _DASHES[each])
        for each in DOWN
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
