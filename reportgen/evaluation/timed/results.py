"""What a timed report shows of its log and its estimate."""

from collections.abc import Mapping, Sequence
from typing import Any

from reportgen.evaluation.tables import log_tables, rows_table
from reportgen.evaluation.timed.decision import decision_chart
from reportgen.evaluation.timed.judged import Judged
from reportgen.evaluation.timed.keys import trimmed
from reportgen.evaluation.timed.statements import DIGITS, Rounded, elapsed, estimate_cells
from reportgen.exhibits import Chart, Layer, Line, Mark, Points, Table
from reportgen.formats import listing, stated
from reportgen.logs import Log
from reportgen.stats.estimate import Estimate


def path_chart(judged: Judged, height_mm: float = 68) -> Chart:
    stop, boundary = judged.stop, judged.design.boundary
    times = judged.times[: stop.failures]
    ends: dict[str, Layer] = {
        "accept": Points([stop.time], [stop.failures], "Accepted", "accept", "dot", 7),
        "reject": Points([stop.time], [stop.failures], "Rejected", "reject", "cross", 7),
        "continue": Points([stop.time], [stop.failures], "Undecided", "main", "ring", 7),
    }
    path = Line([0, *times, stop.time], [*range(stop.failures + 1), stop.failures], "The test", step=True)
    until = 1.7 * boundary.accept_at[min(stop.failures, boundary.max_failures)]
    caption = "The test's path through the decision regions"
    return decision_chart(judged.design, caption, until, [path, ends[stop.verdict]], height_mm)


def run_view(judged: Judged) -> dict[str, Any]:
    run, unit = judged.run, judged.design.spec.unit
    counted: dict[int, list[int]] = {}
    for number, row in enumerate(judged.failures[: judged.counted.failures], 1):
        counted.setdefault(row, []).append(number)

    def status(row: int) -> tuple[str, Mark | None]:
        if row in run.reasons:
            return "no-test", "muted"
        if row not in counted:
            return ("not counted", "muted") if row in run.line.failed else ("", None)
        first, *later = counted[row]
        return f"failures {first:,} to {later[-1]:,}" if later else f"failure {first:,}", "failure"

    def test_time(row: int) -> str:
        return trimmed(run.times[row], "down", DIGITS)

    typed = ("time", "position", "serial")
    failures = {f"Test time ({unit})": test_time, "Counted as": lambda row: status(row)[0]}
    return {
        "path": path_chart(judged),
        "failures": rows_table("Failures", run.log, list(dict.fromkeys(judged.failures)), typed, failures),
        "no_tests": no_tests_table(run.log, run.reasons, typed),
        "running": _running(judged),
        "log": log_tables(run.log, status),
    }


def _running(judged: Judged) -> str:
    """How long the positions ran, where that is not simply the clock."""
    if not judged.run.interrupted:
        return ""
    ages = listing(dict.fromkeys(elapsed(judged, extreme(judged.run.ages)) for extreme in (min, max)), "to")
    return (
        f"The log covers {elapsed(judged, judged.run.line.last)} on the clock, in which each position ran for {ages}."
    )


def no_tests_table(log: Log, reasons: Mapping[int, str], typed: Sequence[str]) -> Table:
    return rows_table("No-tests, which are not counted", log, list(reasons), typed, {"Reason": reasons.__getitem__})


def estimates_table(
    caption: str, first: str, rows: Mapping[str, Estimate], rounded: Rounded, method: str, provisional: bool
) -> Table:
    level = stated(next(iter(rows.values())).confidence)
    headings = (first, "Estimate", f"Two-sided {level} interval", f"One-sided {level} lower bound")
    cells = [(basis, *estimate_cells(found, rounded)) for basis, found in rows.items()]
    return Table(caption, headings, cells, "lrrr", note=f"These are {method}{', and provisional' * provisional}.")
