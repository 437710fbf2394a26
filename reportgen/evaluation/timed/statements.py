"""What a timed test found, in words: why it was decided or what would decide it, and what is irregular."""

from collections.abc import Callable, Iterator

import numpy as np

from reportgen.digits import matched
from reportgen.evaluation.claims import Claims, demonstrated, not_demonstrated
from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.kind import Statement
from reportgen.evaluation.no_tests import no_test_notes, no_tests_matter
from reportgen.evaluation.rows import uncounted_failures
from reportgen.evaluation.timed.designs import TimedDesign
from reportgen.evaluation.timed.judged import Judged
from reportgen.evaluation.timed.terms import confidence, time_words
from reportgen.formats import Towards, count, day, listing, number, stated
from reportgen.problems import Problem
from reportgen.stats.estimate import Estimate

Rounded = Callable[[float, Towards], str]

# Enough to show on which side of a boundary a time lies.
DIGITS = 7


def elapsed(judged: Judged, time: float) -> str:
    return judged.design.spec.about(time, "down", DIGITS)


def shown(design: TimedDesign, claims: Claims, verdict: Verdict, bound_reaches_good: bool) -> str:
    """What a verdict demonstrates."""
    text = demonstrated(verdict, claims, f"{confidence(design)} confidence", design.risk_limits[0])
    return text + not_demonstrated(claims.good, bound_reaches_good) if verdict == "accept" else text


def boundary_statement(judged: Judged, claims: Claims, estimate: str, bound_reaches_good: bool) -> Statement:
    verdict = judged.stop.verdict
    if not judged.counted.time:
        estimate = ""
    elif judged.provisional:
        why = "the test is undecided" if verdict == "continue" else "some positions have run less than this"
        estimate += f" These are provisional, since {why}."
    proved = shown(judged.design, claims, verdict, bound_reaches_good)
    return Statement(
        verdict, _reason(judged, claims), proved, with_assumptions(estimate, claims, proved), _outlook(judged)
    )


def with_assumptions(estimate: str, claims: Claims, proved: str) -> str:
    """An estimate's limits claim a confidence too, so they name the assumptions unless the verdict's sentence has."""
    if not estimate or claims.assuming in proved:
        return estimate
    return f"{estimate} They assume {listing(claims.assumptions)}."


def _reason(judged: Judged, claims: Claims) -> str:
    design, stop, counted, boundary = judged.design, judged.stop, judged.counted, judged.design.boundary
    given, words = design.spec.given, time_words(design.spec)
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
    if "bad" in design.unstated:
        return f"{found} The plan {rule}.{_when(judged)}"
    return f"{found} To demonstrate {claims.accepted}, the plan {rule}.{_when(judged)}"


def _when(judged: Judged) -> str:
    clock = judged.decided_on_clock
    if clock is None:
        return ""
    decided = (
        "The decision was reached" if judged.counted == judged.stop else f"Failure {judged.stop.failures:,} decided,"
    )
    if stamp := judged.run.stamp(clock):
        return f" {decided} at {day(stamp)}."
    # An acceptance falls between two rows, at a time that nobody read off the clock.
    time = judged.design.spec.about(clock, digits=5) if judged.stop.verdict == "accept" else elapsed(judged, clock)
    return "" if clock == judged.counted.time else f" {decided} at {time} on the test's clock."


def _outlook(judged: Judged) -> str:
    design, stop, run = judged.design, judged.stop, judged.run
    boundary, test = design.boundary, design.spec
    if stop.verdict != "continue":
        return ""
    if not test.SUMMED and max(run.ages) > run.until:
        needed = boundary.judge(judged.times, max([boundary.max_time, *judged.times])).time
        return (
            f"It would accept once every position has run for {test.given(needed)} without a further failure; "
            f"the one furthest behind has {test.about(needed - run.until, 'up')} to go."
        )
    accept_at = boundary.accept_at[stop.failures]
    if not (test.replaces or run.running):
        return f"No unit is running. {test.about(accept_at - stop.time, 'up')} more without a failure would accept."
    text = f"{test.about(accept_at - stop.time, 'up')} more without a failure would accept"
    if test.shares_time and run.running:
        on_clock = test.about((accept_at - stop.time) / run.running, "up")
        text += f" ({on_clock} on the clock, with {run.running:,} running)"
    limits = boundary.reject_times()
    rejecting = max(stop.failures + 1, int(np.searchsorted(limits, stop.time, side="right")))
    more, by = count(rejecting - stop.failures, "more failure"), test.given(min(limits[rejecting], accept_at))
    return f"{text}; {more} by a test time of {by} would reject."


def run_warnings(judged: Judged) -> Iterator[Problem]:
    run = judged.run
    if run.reasons and (other := judged.with_no_tests_counted().stop.verdict) != judged.stop.verdict:
        yield from no_tests_matter([(run.log.places[min(run.reasons)], None, other)])
    yield from uncounted_failures(run.log, judged.uncounted)
    yield from run.warnings


def run_notes(judged: Judged) -> Iterator[str]:
    run = judged.run
    yield from no_test_notes(run.reasons)
    if judged.uncounted and run.until > judged.counted.time:
        in_all = count(len(judged.failures), "failure")
        yield f"The log goes on to {elapsed(judged, run.until)} of test time, and has {in_all} in all."
    if run.line.last and (idle := run.ages.count(0)):
        yield f"{idle:,} of the {count(len(run.ages), 'position')} never ran."


def estimate_cells(found: Estimate, rounded: Rounded) -> tuple[str, str, str]:
    """The value, the two-sided interval and the one-sided bound, with the limits rounded outwards."""
    lower = rounded(found.lower or 0, "down")
    return (
        "–" if found.value is None else rounded(found.value, "nearest"),
        f"from {lower}, with no upper limit" if found.upper is None else lower + " to " + rounded(found.upper, "up"),
        rounded(found.lower_one_sided or 0, "down"),
    )


def estimate_sentence(name: str, found: Estimate, rounded: Rounded, method: str) -> str:
    value, interval, bound = estimate_cells(found, rounded)
    # As the table of estimates prints it.
    [interval], level = matched([interval]), stated(found.confidence)
    head = f"{name}: no point estimate, since nothing failed" if found.value is None else f"{name} {value}"
    return (
        f"{head}; two-sided {level} confidence interval {interval}; one-sided {level} lower bound {bound} ({method})."
    )


def p_text(p_value: float) -> str:
    return "p < 0.0001" if p_value < 1e-4 else f"p = {number(p_value, digits=2)}"
