"""A timed boundary as a technician reads it: the decision table, and the chart of its regions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from reportgen.evaluation.timed.spec import TimedSpec
from reportgen.exhibits import Axis, Band, Chart, Layer, Table
from reportgen.formats import count, exact
from reportgen.stats.timed.boundary import TimedBoundary

_MAX_UNFOLDED_ROWS = 14


def decision_table(test: TimedSpec, boundary: TimedBoundary, time_words: str) -> Table:
    decimals = max(len(exact(time).partition(".")[2]) for time in boundary.accept_at if time > boundary.max_time / 10)

    def cell(time: float | None) -> str:
        """In full, and with as many decimals as its neighbours."""
        if not time:
            return "–"
        text = exact(time)
        return text if "e" in text or len(text.partition(".")[2]) >= decimals else f"{time:,.{decimals}f}"

    rows = [[f"{failures:,}", cell(until) if at else "any time", cell(at)] for failures, at, until in boundary.rows()]
    headings = ["Failures", f"Reject if it comes by ({test.unit})", f"Accept on reaching ({test.unit})"]
    note = (
        f"Times are test time{time_words}. At each failure, read its row: reject if it came at or before the first "
        "time; otherwise accept if the second time is reached with no further failure. "
        "A failure at the very time of an acceptance is counted first."
    )
    return Table("Decision table", headings, rows, "rrr", note=note)


def side_by_side(table: Table) -> Table:
    """A long table in two halves, so that it fits a page."""
    if len(table.rows) <= _MAX_UNFOLDED_ROWS:
        return table
    half = (len(table.rows) + 1) // 2
    pairs = zip_longest(table.rows[:half], table.rows[half:], fillvalue=[""] * len(table.headings))
    rows = [[*left, *right] for left, right in pairs]
    return replace(table, headings=[*table.headings] * 2, rows=rows, align=table.align * 2)


def _regions(boundary: TimedBoundary, right: float, top: float) -> list[Layer]:
    """Each whole count is drawn as a cell, half a unit to each side."""
    end = max(right, boundary.max_time)
    accept_x, reject_x = np.append(boundary.accept_at, end), np.append(boundary.reject_times()[:-1], end)
    edge = np.minimum(np.minimum(np.arange(accept_x.size), boundary.max_failures) + 0.5, top)
    return [
        Band(accept_x, np.full(edge.size, -0.5), edge, "Accept", "accept", step=True),
        Band(reject_x, edge, np.full(edge.size, top), "Reject", "reject", step=True),
    ]


def decision_chart(
    test: TimedSpec,
    boundary: TimedBoundary,
    time_label: str,
    caption: str,
    until: float | None,
    more: Sequence[Layer],
    height_mm: float,
) -> Chart:
    """The regions up to a time, or whole, with `more` drawn over them."""
    right = min(until or np.inf, 1.06 * boundary.max_time)
    top = (min(int(np.searchsorted(boundary.reject_times(), right)), boundary.max_failures + 1) + 0.5) * 1.08
    alt = "Failures against test time: few failures for the time accept, many reject, and between the test goes on."
    most_at = {at: failures for failures, at in enumerate(boundary.accept_at) if at <= right}
    readout = [
        (at, f"With {count(failures, 'failure')}, the test accepts at {test.given(at)}.")
        for at, failures in most_at.items()
    ]
    x, y = Axis(time_label, (0, right)), Axis("Failures", (-0.5, top), format="integer")
    return Chart(
        caption, alt, x, y, [*_regions(boundary, right, top), *more], height_mm, readout if readout[1:] else ()
    )
