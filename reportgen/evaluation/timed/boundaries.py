"""Between a timed boundary and its rows: those of a given plan, of a lock, and of the JSON."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from reportgen.evaluation.contract import Json
from reportgen.evaluation.timed.keys import FixedDurationPlan, GivenTimedPlan, TimedSpec
from reportgen.formats import count, exact
from reportgen.problems import InputError, Place, Problem
from reportgen.spec.model import build
from reportgen.stats.timed.boundary import TimedBoundary
from reportgen.stats.timed.rate_plans import MAX_FAILURES

# Computing a table's risks takes the square of the counts that are undecided at each of its times.
_MAX_WORK = 3e8


@contextmanager
def designing(test: TimedSpec, hint: str) -> Iterator[None]:
    """The numerics refuse what cannot be designed with a ValueError whose text is meant for the user."""
    try:
        yield
    except ValueError as error:
        if "max_time" in str(error):
            hint = "Change max_time, or leave it out."
        raise InputError(Problem("no_plan", f"for '{test.id}', {error}.", test.at("plan"), hint)) from error


def boundary_json(boundary: TimedBoundary) -> Json:
    keys = ("failures", "accept_at", "reject_until")
    return {"max_time": boundary.max_time, "boundary": [dict(zip(keys, row, strict=True)) for row in boundary.rows()]}


def fixed_boundary(plan: FixedDurationPlan, duration: float, accept: int) -> TimedBoundary:
    if accept > MAX_FAILURES:
        raise _refusal(f"a plan may accept {MAX_FAILURES:,} failures at most.", plan.at("accept"), "Lower accept.")
    return TimedBoundary.fixed(duration, accept)


def given_boundary(plan: GivenTimedPlan) -> TimedBoundary:
    if len(plan.boundary) < 2:
        hint = "Give a row for each number of failures, from 0 to the number that always rejects."
        raise _refusal("a boundary needs at least two rows.", plan.at("boundary"), hint)
    *rows, last = plan.boundary
    accept_at: list[float] = []
    for index, row in enumerate(plan.boundary):
        if row.failures != index:
            message = f"the row for {count(row.failures, 'failure')} stands where that for {index} belongs."
            raise _refusal(message, row.at(), "Give a row for each number of failures, in order, from 0.")
        if (row.accept_at is None) != (row is last):
            hint = "End the table with the number of failures that always rejects, and no accept_at in that row."
            raise _refusal("every row but the last needs accept_at, and the last has none.", row.at(), hint)
        accept_at += [row.accept_at] if row.accept_at else []
    longest = max(accept_at)
    for name, part, value in (("reject_until", last, last.reject_until), ("max_time", plan, plan.max_time)):
        if value not in (None, longest):
            message = f"{name} must here be the latest accept_at, {exact(longest)}."
            raise _refusal(message, part.at(name), "That is the longest that the test can run.")
    try:
        boundary = TimedBoundary(tuple(accept_at), tuple(row.reject_until or None for row in rows))
    except ValueError as error:
        hint = "Neither time may fall as the failures rise. Are two rows, or the two columns, swapped?"
        raise _refusal(f"{error}.", plan.at("boundary"), hint) from None
    if len(rows) > MAX_FAILURES + 1 or _work(boundary) > _MAX_WORK:
        raise _refusal("this table is too large to compute its risks.", plan.at("boundary"), "Use a shorter plan.")
    return boundary


def _work(boundary: TimedBoundary) -> float:
    times = np.union1d(boundary.accept_at, boundary.reject_times())[1:]
    undecided = np.searchsorted(boundary.reject_times(), times) - np.searchsorted(boundary.accept_at, times)
    return float((undecided[1:] * undecided[:-1].astype(float)).sum())


def agreed_boundary(test: TimedSpec, plan: Any, agreed: Json, prescribed: TimedBoundary | None = None) -> TimedBoundary:
    """The boundary of a lock or a PDF. It must be sound, and whatever the spec's `plan` prescribes."""
    with reading_agreed(test, plan.type, agreed):
        rows = {"type": "given", "boundary": agreed.get("boundary"), "max_time": agreed.get("max_time")}
        boundary = given_boundary(build(GivenTimedPlan, rows))
        if prescribed is not None:
            fits = boundary == prescribed
        elif isinstance(plan, GivenTimedPlan):
            fits = boundary == given_boundary(plan)
        elif isinstance(plan, FixedDurationPlan):
            fits = boundary.is_fixed and plan.duration in (None, boundary.max_time)
            fits &= plan.accept in (None, boundary.max_failures)
        elif plan.type == "zero_failure":
            fits = boundary.max_failures == 0
        else:
            fits = boundary.max_time <= (plan.max_time or boundary.max_time)
        if not fits:
            raise ValueError("it is not the plan that the spec prescribes.")
    return boundary


@contextmanager
def reading_agreed(test: TimedSpec, plan_type: str, agreed: object) -> Iterator[None]:
    """Whatever is wrong with an agreed plan becomes one message."""
    try:
        if not isinstance(agreed, dict) or agreed.get("type") != plan_type:
            raise ValueError(f"it is not a {plan_type} plan.")
        yield
    except (InputError, ValueError) as error:
        why = error.problems[0].message if isinstance(error, InputError) else str(error)
        message = f"the agreed plan of '{test.id}' cannot be used: {why}"
        hint = "Restore the lock, or write it again with 'reportgen lock'."
        raise InputError(Problem("agreed_plan", message, test.at("plan"), hint)) from error


def _refusal(message: str, place: Place | None, hint: str) -> InputError:
    return InputError(Problem("plan", message, place, hint))
