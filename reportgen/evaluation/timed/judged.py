"""Where a run met its boundary, and how much of its log counts."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property

from reportgen.evaluation.contract import Json
from reportgen.evaluation.timed.designs import BoundaryDesign
from reportgen.evaluation.timed.events import Run
from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.boundary import TimedStop
from reportgen.stats.timed.renewal import WeibullLife


@dataclass(frozen=True)
class Judged:
    design: BoundaryDesign
    run: Run
    most_counted: float = float("inf")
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
            return max(self.run.line.clock[row] for row in self.failures[: self.stop.failures])
        return self.run.clock_at(self.stop.time) if self.stop.verdict == "accept" else None

    def with_no_tests_counted(self) -> "Judged":
        return replace(self, run=replace(self.run, reasons={}))

    @property
    def uncounted(self) -> list[int]:
        """The rows of the failures that came after the test was over."""
        return [] if self.stop.verdict == "continue" else sorted(self.failures[self.counted.failures :])

    def to_json(self, estimate: Estimate, how: Json, **more: object) -> Json:
        """`how` says how the estimate was made."""
        counted, clock = self.counted, self.decided_on_clock
        stamp = None if clock is None else self.run.stamp(clock)
        return {
            "id": self.design.spec.id,
            "lot": None,
            "verdict": counted.verdict,
            "time": counted.time,
            "failures": counted.failures,
            "unit": self.design.spec.unit,
            "estimate": {**asdict(estimate), **how, "provisional": self.provisional},
            **more,
            "decided_at": None if counted.verdict == "continue" else self.stop.time,
            "decided_on_clock": clock,
            "decided_on_date": stamp.isoformat() if stamp else None,
            "logged": {"time": self.run.until, "failures": len(self.failures)},
            "no_tests": len(self.run.reasons),
            "not_counted": len(self.failures) - counted.failures,
        }


def no_estimate(confidence: float) -> Estimate:
    """Before any running time: a failure logged at time 0 does not show a life of exactly 0."""
    return Estimate(value=None, lower=0.0, upper=None, lower_one_sided=0.0, confidence=confidence)


def survival(found: Estimate, at: float, shape: float = 1) -> Estimate:
    """The chance of running until `at`, from the estimate of a Weibull scale; at a shape of 1 that is the MTBF."""

    def chance(scale: float) -> float:
        return float(WeibullLife(scale, shape).reliability(at)) if scale else 0.0

    value, upper = (1.0 if scale is None else chance(scale) for scale in (found.value, found.upper))
    return Estimate(value, chance(found.lower or 0), upper, chance(found.lower_one_sided or 0), found.confidence)
