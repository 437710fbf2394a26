"""A timed plan as a technician reads it: the decision table, the chart of its regions, and the record sheet."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from reportgen.evaluation.claims import Claims
from reportgen.evaluation.tables import risk_table
from reportgen.evaluation.timed.designs import BoundaryDesign, TimedDesign
from reportgen.evaluation.timed.keys import PositionsSpec, TimedSpec, trimmed
from reportgen.evaluation.timed.terms import confidence, time_label, time_words
from reportgen.exhibits import Axis, Band, Chart, Layer, Table
from reportgen.formats import count, exact
from reportgen.stats.timed.boundary import TimedBoundary

_MAX_UNFOLDED_ROWS = 14
_MAX_TERMINAL_ROWS = 60
_MAX_SHEET_READINGS = 3


def risks_view(design: TimedDesign, claims: Claims, ratio_of: str) -> dict[str, Any]:
    """`ratio_of` says what the discrimination ratio is the ratio of."""
    risks = risk_table(design.spec, design.alpha, design.beta, claims.good, claims.bad)
    # Every template goes on from this phrase to the confidence, so the assumptions must come with that.
    assured = replace(claims, accepted=f"{claims.accepted}{claims.assuming},") if claims.assumptions else claims
    return {"claims": assured, "confidence": confidence(design), "risks": with_ratio(risks, design, ratio_of)}


def with_ratio(table: Table, design: TimedDesign, ratio_of: str) -> Table:
    if (ratio := design.discrimination_ratio) is None:
        return table
    return replace(table, note=f"The discrimination ratio, {ratio_of}, is {trimmed(ratio, digits=3)}. {table.note}")


def boundary_view(design: BoundaryDesign, claims: Claims, ratio_of: str, plan_chart: Chart) -> dict[str, Any]:
    boundary, fixed = design.boundary, design.boundary.is_fixed
    early = float(f"{2 * max(time or 0 for time in design.expected):.2g}")
    enlarge = not fixed and early < boundary.max_time / 3
    return {
        **risks_view(design, claims, ratio_of),
        "fixed": fixed,
        "decision_table": None if fixed else side_by_side(_decision_table(design.spec, boundary)),
        "decision_chart": plan_chart,
        "positions": count(design.spec.positions, "position"),
        "early_chart": decision_chart(design, "The start of the same regions, enlarged", early) if enlarge else None,
        "sheet": _sheet(design.spec),
    }


def decision_tables(design: BoundaryDesign) -> list[Table]:
    """For `check`, if it is short."""
    short = not design.boundary.is_fixed and design.boundary.max_failures < _MAX_TERMINAL_ROWS
    return [_decision_table(design.spec, design.boundary)] if short else []


def _decision_table(test: PositionsSpec, boundary: TimedBoundary) -> Table:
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
        f"Times are test time{time_words(test)}. At each failure, read its row: reject if it came at or before "
        "the first time; otherwise accept if the second time is reached with no further failure. "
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


def regions_chart(design: BoundaryDesign, has_notes: bool) -> Chart:
    """For the plan's first page."""
    caption = "The decision regions. Between them, the test goes on"
    return decision_chart(design, caption, height_mm=52 if has_notes else 62)


def decision_chart(
    design: BoundaryDesign, caption: str, until: float | None = None, more: Sequence[Layer] = (), height_mm: float = 68
) -> Chart:
    """The regions up to a time, or whole, with `more` drawn over them."""
    test, boundary = design.spec, design.boundary
    right = min(until or np.inf, 1.06 * boundary.max_time)
    top = (min(int(np.searchsorted(boundary.reject_times(), right)), boundary.max_failures + 1) + 0.5) * 1.08
    alt = "Failures against test time: few failures for the time accept, many reject, and between the test goes on."
    most_at = {at: failures for failures, at in enumerate(boundary.accept_at) if at <= right}
    readout = [
        (at, f"With {count(failures, 'failure')}, the test accepts at {test.given(at)}.")
        for at, failures in most_at.items()
    ]
    x, y = Axis(time_label(test), (0, right)), Axis("Failures", (-0.5, top), format="integer")
    return Chart(
        caption, alt, x, y, [*_regions(boundary, right, top), *more], height_mm, readout if readout[1:] else ()
    )


def sheet_readings(test: TimedSpec) -> list[str]:
    """The record sheet's headings for the conditions."""
    readings = [each.heading for each in test.conditions if each.column]
    return readings if len(readings) <= _MAX_SHEET_READINGS else ["Conditions"]


def _sheet(test: PositionsSpec) -> Table:
    headings = [
        f"Clock ({test.unit}), or date and time",
        "Event",
        *(["Position"] if test.positions > 1 else []),
        "Serial number",
        *sheet_readings(test),
        f"Test time ({test.unit})",
        "Failures so far",
        "Initials",
    ]
    note = "Events are failure, stop, start, check and end. Copy this sheet as needed, or use the blank log."
    return Table("Record of events", headings, [[""] * len(headings)] * 28, note=note, style="sheet")
