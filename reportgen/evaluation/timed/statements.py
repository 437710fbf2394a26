"""Why a run was accepted or rejected, or what would decide it, in words."""

import numpy as np

from reportgen.evaluation.timed.judged import Judged
from reportgen.formats import count, day

# Enough to show on which side of a boundary a time lies.
DIGITS = 7


def elapsed(judged: Judged, time: float) -> str:
    return judged.design.spec.about(time, "down", DIGITS)


def reason(judged: Judged) -> str:
    design, stop, counted, boundary = judged.design, judged.stop, judged.counted, judged.design.boundary
    given, words = design.spec.given, design.time_words
    failures = count(counted.failures, "failure") if counted.failures else "no failure"
    time = given(stop.time) if stop.verdict == "accept" else elapsed(judged, counted.time)
    found = f"The test {'has run' if stop.verdict == 'continue' else 'ran'} for {time}{words}"
    found += f"{',' if words else ''} with {failures}."
    if stop.time > judged.run.until:
        found = f"There were {failures} within the first {time} of running on the positions."
    if boundary.is_fixed or stop.failures > boundary.max_failures:
        most = f"at most {count(boundary.max_failures, 'failure')}" if boundary.max_failures else "no failure"
        rule = f"allows {most} in {given(boundary.max_time)}"
    elif stop.verdict == "reject":
        rule = f"rejects if failure {stop.failures:,} comes by {given(boundary.reject_until[stop.failures] or 0)}"
    else:
        rule = f"needs {given(boundary.accept_at[stop.failures])} with {failures}"
    return f"{found} To demonstrate {design.claims.accepted}, the plan {rule}.{_when(judged)}"


def _when(judged: Judged) -> str:
    clock = judged.decided_on_clock
    if clock is None:
        return ""
    decided = (
        "The decision was reached" if judged.counted == judged.stop else f"Failure {judged.stop.failures:,} decided,"
    )
    if stamp := judged.run.stamp(clock):
        return f" {decided} at {day(stamp)}."
    return "" if clock == judged.counted.time else f" {decided} at {elapsed(judged, clock)} on the test's clock."


def outlook(judged: Judged) -> str:
    design, stop, run = judged.design, judged.stop, judged.run
    boundary, test = design.boundary, design.spec
    if stop.verdict != "continue":
        return ""
    if not design.summed and max(run.ages) > run.until:
        needed = boundary.judge(judged.times, max([boundary.max_time, *judged.times])).time
        return (
            f"It would accept once every position has run for {test.given(needed)} without a further failure; "
            f"the one furthest behind has {test.about(needed - run.until, 'up')} to go."
        )
    accept_at = boundary.accept_at[stop.failures]
    text = f"{test.about(accept_at - stop.time, 'up')} more without a failure would accept"
    if design.shares_time and run.running:
        on_clock = test.about((accept_at - stop.time) / run.running, "up")
        text += f" ({on_clock} on the clock, with {run.running:,} running)"
    limits = boundary.reject_times()
    rejecting = max(stop.failures + 1, int(np.searchsorted(limits, stop.time, side="right")))
    more, by = count(rejecting - stop.failures, "more failure"), test.given(min(limits[rejecting], accept_at))
    return f"{text}; {more} by a test time of {by} would reject."
