"""Where a run met its boundary, and how much of its log counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from reportgen.evaluation.timed.boundary_design import BoundaryDesign
from reportgen.evaluation.timed.events import Run
from reportgen.stats.timed.boundary import TimedStop


@dataclass(frozen=True)
class Judged:
    design: BoundaryDesign
    run: Run

    most_counted: ClassVar[float] = float("inf")
    """With more failures than the kind can estimate from, even a fixed plan counts only up to its decision."""

    @cached_property
    def failures(self) -> list[int]:
        """The rows of the failures that are not no-tests, in order of test time."""
        return self.run.failures()

    @cached_property
    def times(self) -> list[float]:
        return [self.run.times[row] for row in self.failures]

    @cached_property
    def stop(self) -> TimedStop:
        """The first boundary reached."""
        return self.judge(self.times)

    def judge(self, times: Sequence[float]) -> TimedStop:
        boundary, until = self.design.boundary, self.run.until
        stop = boundary.judge([time for time in times if time <= until], until)
        if stop.verdict == "continue" and times and times[-1] > until:
            # Positions that are behind can only add failures, so a rejection without them is certain.
            ahead = boundary.judge(times, times[-1])
            return ahead if ahead.verdict == "reject" else stop
        return stop

    @cached_property
    def counted(self) -> TimedStop:
        """A fixed plan counts up to its planned duration, even past a rejection; any other up to its decision."""
        boundary, stop = self.design.boundary, self.stop
        end = min(self.run.until, boundary.max_time)
        failures = sum(time <= end for time in self.times)
        runs_on = boundary.is_fixed and stop.verdict == "reject" and end >= stop.time
        return TimedStop("reject", end, failures) if runs_on and failures <= self.most_counted else stop

    @property
    def ended_on_failure(self) -> bool:
        counted = self.counted
        return counted.verdict == "reject" and self.times[counted.failures - 1] == counted.time

    @property
    def provisional(self) -> bool:
        return self.stop.verdict == "continue" or self.stop.time > self.run.until

    @property
    def decided_on_clock(self) -> float | None:
        if self.stop.verdict == "reject":
            return max(self.run.clock[row] for row in self.failures[: self.stop.failures])
        return self.run.clock_at(self.stop.time) if self.stop.verdict == "accept" else None
