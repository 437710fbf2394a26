"""A boundary with its log: the statement, what is irregular about it, and its part of the report."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import Statement
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.no_tests import no_test_notes
from reportgen.evaluation.tables import log_tables, rows_table
from reportgen.evaluation.timed.judged import Judged
from reportgen.evaluation.timed.listings import no_tests_matter, uncounted
from reportgen.evaluation.timed.spec import trimmed
from reportgen.evaluation.timed.statements import DIGITS, elapsed, outlook, reason
from reportgen.exhibits import Chart, Layer, Line, Mark, Points
from reportgen.formats import count, listing
from reportgen.problems import Problem
from reportgen.stats.estimate import Estimate


@dataclass(frozen=True)
class BoundaryFinding(Judged, Finding):
    @abstractmethod
    def estimate_at(self, confidence: float) -> Estimate:
        """Of the MTBF or the scale."""

    @abstractmethod
    def estimate_text(self) -> str: ...

    @abstractmethod
    def more_json(self) -> Json:
        """How the estimate was made, under `estimate`, and any further keys."""

    @cached_property
    def _estimates(self) -> dict[float, Estimate]:
        return {}

    def estimate(self, confidence: float | None = None) -> Estimate:
        """Kept, since a system asks for the same limits at many times."""
        confidence = confidence or self.design.spec.confidence
        if not self.counted.time:  # A failure logged at time 0 does not show a life of exactly 0.
            return Estimate(value=None, lower=0.0, upper=None, lower_one_sided=0.0, confidence=confidence)
        if confidence not in self._estimates:
            self._estimates[confidence] = self.estimate_at(confidence)
        return self._estimates[confidence]

    @cached_property
    def statement(self) -> Statement:
        verdict = self.stop.verdict
        estimate = self.estimate_text() if self.counted.time else ""
        if estimate and self.provisional:
            why = "the test is undecided" if verdict == "continue" else "some positions have run less than this"
            estimate += f" These are provisional, since {why}."
        return Statement(verdict, reason(self), self.design.shown(verdict), estimate, outlook(self))

    @cached_property
    def warnings(self) -> Sequence[Problem]:
        return (*self._irregular(), *self.run.warnings, *self.doubts())

    def doubts(self) -> Iterator[Problem]:
        """Where the log contradicts what the kind's risks assume."""
        yield from ()

    def _irregular(self) -> Iterator[Problem]:
        run, verdict = self.run, self.stop.verdict
        if run.reasons:
            other = self.judge([run.times[row] for row in run.failures(with_no_tests=True)]).verdict
            yield from no_tests_matter(run.log, run.reasons, verdict, other)
        if verdict != "continue":
            yield from uncounted(run.log, sorted(self.failures[self.counted.failures :]), "failure")

    @property
    def notes(self) -> Sequence[str]:
        run, counted = self.run, self.counted
        notes = no_test_notes(run.reasons)
        if counted.verdict != "continue" and self.failures[counted.failures :] and run.until > counted.time:
            in_all = count(len(self.failures), "failure")
            notes.append(f"The log goes on to {elapsed(self, run.until)} of test time, and has {in_all} in all.")
        if run.clock and run.clock[-1] and (idle := run.ages.count(0)):
            notes.append(f"{idle:,} of the {count(len(run.ages), 'position')} never ran.")
        return notes

    def to_json(self) -> list[Json]:
        counted, clock, more = self.counted, self.decided_on_clock, self.more_json()
        stamp = None if clock is None else self.run.stamp(clock)
        entry = {
            "id": self.design.spec.id,
            "lot": None,
            "verdict": counted.verdict,
            "time": counted.time,
            "failures": counted.failures,
            "unit": self.design.spec.unit,
            **more,
            "estimate": {**asdict(self.estimate()), **more["estimate"], "provisional": self.provisional},
            "decided_at": None if counted.verdict == "continue" else self.stop.time,
            "decided_on_clock": clock,
            "decided_on_date": stamp.isoformat() if stamp else None,
            "logged": {"time": self.run.until, "failures": len(self.failures)},
            "no_tests": len(self.run.reasons),
            "not_counted": len(self.failures) - counted.failures,
        }
        return [entry]

    def path_chart(self, height_mm: float = 68) -> Chart:
        stop, boundary = self.stop, self.design.boundary
        times = self.times[: stop.failures]
        ends: dict[str, Layer] = {
            "accept": Points([stop.time], [stop.failures], "Accepted", "accept", "dot", 7),
            "reject": Points([stop.time], [stop.failures], "Rejected", "reject", "cross", 7),
            "continue": Points([stop.time], [stop.failures], "Undecided", "main", "ring", 7),
        }
        path = Line([0, *times, stop.time], [*range(stop.failures + 1), stop.failures], "The test", step=True)
        until = 1.7 * boundary.accept_at[min(stop.failures, boundary.max_failures)]
        caption = "The test's path through the decision regions"
        return self.design.decision_chart(caption, until, [path, ends[stop.verdict]], height_mm)

    def lead_chart(self) -> Chart:
        return self.path_chart(58)

    def shared_view(self) -> dict[str, Any]:
        run, unit = self.run, self.design.spec.unit
        counted = {row: number for number, row in enumerate(self.failures[: self.counted.failures], 1)}

        def status(row: int) -> tuple[str, Mark | None]:
            if row in run.reasons:
                return "no-test", "muted"
            if run.events[row] != "failure":
                return "", None
            return (f"failure {counted[row]:,}", "failure") if row in counted else ("not counted", "muted")

        def test_time(row: int) -> str:
            return trimmed(run.times[row], "down", DIGITS)

        typed = ("time", "position", "serial")
        failures = {f"Test time ({unit})": test_time, "Counted as": lambda row: status(row)[0]}
        return {
            "path": self.path_chart(),
            "failures": rows_table("Failures", run.log, self.failures, typed, failures),
            "no_tests": rows_table(
                "No-tests, which are not counted",
                run.log,
                list(run.reasons),
                typed,
                {"Reason": run.reasons.__getitem__},
            ),
            "running": self._running(),
            "log": log_tables(run.log, status),
        }

    def _running(self) -> str:
        """How long the positions ran, where that is not simply the clock."""
        if not self.run.interrupted:
            return ""
        ages = listing(dict.fromkeys(elapsed(self, extreme(self.run.ages)) for extreme in (min, max)), "to")
        return (
            f"The log covers {elapsed(self, self.run.clock[-1])} on the clock, in which each position ran for {ages}."
        )
