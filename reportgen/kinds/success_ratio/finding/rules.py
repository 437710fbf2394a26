"""Following one lot's trials to a verdict: along the boundary, or by the quotas of its groups."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.lots import in_turn
from reportgen.evaluation.rows import Flags, Rows
from reportgen.evaluation.trials.quotas import has_every_lot, next_lots, within_quotas
from reportgen.evaluation.trials.reading import Counts, Trials
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.finding.decision import Decision, GroupCount
from reportgen.kinds.success_ratio.log.counts import unordered_runs
from reportgen.stats.trials.boundary import Boundary


class _Stop(NamedTuple):
    verdict: Verdict
    decided_at: int | None
    trials: int
    failures: int


def decide(design: SuccessRatioDesign, trials: Trials, lot: str | None, rows: Rows) -> Decision:
    """`rows` are the rows that count, in the order run."""
    test = design.spec
    decision = (_by_quotas if test.groups else _along_boundary)(design, trials, lot, rows)
    if decision.verdict == "accept" and not test.by_lot and test.lots[1:] and not trials.log.first_release:
        decision = _with_every_lot(decision, trials, rows)
    # A class that allows none is held against every unit in the log, even one after the end of the test.
    defects = {
        name: int(trials.defects[name][decision.counted if rule.accept else rows].sum())
        for name, rule in test.classes.items()
    }
    return replace(decision, defects=defects) if defects else decision


def plan_failures(design: SuccessRatioDesign, trials: Trials) -> Counts:
    """For each row, the failures that the plan's own rule counts."""
    return trials.defects[design.spec.leading_class]


def _along_boundary(design: SuccessRatioDesign, trials: Trials, lot: str | None, rows: Rows) -> Decision:
    boundary, weights, failures = design.boundary, trials.weights[rows], plan_failures(design, trials)[rows]
    unknown = False
    if (weights == 1).all():
        stop = _first_stop(boundary, failures > 0)
        end = stop.trials
    else:
        # Within a run of counts the order is lost. If its best and its worst order agree, so does any other.
        starts = unordered_runs(trials, rows)
        sizes, failed = np.add.reduceat(weights, starts), np.add.reduceat(failures, starts)
        stop, worst = (_first_stop(boundary, _spelled_out(sizes, failed, first, boundary)) for first in (False, True))
        runs = int(np.searchsorted(np.cumsum(sizes), max(stop.trials, worst.trials))) + 1
        end, unknown = [*starts.tolist(), len(rows)][runs], stop.verdict != worst.verdict
        if stop[2:] != worst[2:]:
            stop = _Stop("reject" if unknown else stop.verdict, None, int(sizes[:runs].sum()), int(failed[:runs].sum()))
    decided_at = None if trials.has_counts and boundary.is_fixed else stop.decided_at
    counts = stop.trials, stop.failures, int(weights.sum()) - stop.trials
    return Decision(design, lot, stop.verdict, decided_at, rows[:end], rows[end:], *counts, order_unknown=unknown)


def _spelled_out(sizes: Counts, failed: Counts, failures_first: bool, boundary: Boundary) -> Flags:
    """A flag for each trial that the plan can reach, with each run's failures at its start or at its end."""
    lengths = np.column_stack([failed, sizes - failed] if failures_first else [sizes - failed, failed]).ravel()
    reached = np.diff(np.minimum(np.cumsum(lengths), boundary.max_trials), prepend=0)
    return np.repeat(np.tile([failures_first, not failures_first], len(sizes)), reached)


def _first_stop(boundary: Boundary, failed: Flags) -> _Stop:
    """A fixed plan counts all its trials, even those that were run after it had rejected."""
    failures = np.cumsum(failed[: boundary.max_trials])
    accept, reject = limits_at(boundary, np.arange(1, len(failures) + 1))
    reached = np.flatnonzero((failures <= accept) | (failures >= reject))
    if not len(reached):
        return _Stop("continue", None, len(failures), int(failed.sum()))
    at = int(reached[0])
    end = len(failures) if boundary.is_fixed else at + 1
    return _Stop("reject" if failures[at] >= reject[at] else "accept", at + 1, end, int(failures[end - 1]))


def _by_quotas(design: SuccessRatioDesign, trials: Trials, lot: str | None, rows: Rows) -> Decision:
    weights, failures, counts = trials.weights, plan_failures(design, trials), []
    kept, total = within_quotas(design.spec.groups, trials, rows), 0
    for place, group in enumerate(design.spec.groups):
        own = trials.group[rows] == place
        counts.append(GroupCount(group.name, group.trials, *(int(n[rows[own]].sum()) for n in (weights, failures))))
        total += max(min(counts[-1].tested, group.trials), int(trials.failures[rows[own]].sum()))
    found = sum(each.failures for each in counts)
    verdict: Verdict = "continue" if any(each.lacking for each in counts) else "accept"
    verdict = "reject" if found > design.boundary.final_accept else verdict
    surplus = sum(each.tested for each in counts) - total
    return Decision(design, lot, verdict, None, rows[kept], rows[~kept], total, found, surplus, tuple(counts))


def _with_every_lot(accepted: Decision, trials: Trials, rows: Rows) -> Decision:
    """An acceptance that rests on part of the pooled lots is withheld, and the lots are taken in turn instead."""
    design, lots = accepted.design, accepted.design.spec.lots
    if has_every_lot(lots, trials, accepted.counted, accepted.trials, design.boundary.is_fixed):
        return accepted
    if design.spec.groups:
        again = _by_quotas(design, trials, None, _alternating(trials, rows))
        if has_every_lot(lots, trials, again.counted, again.trials):
            return replace(again, counted=np.sort(again.counted), uncounted=np.sort(again.uncounted), in_turn=True)
        return replace(accepted, plan_verdict="continue", awaited_lots=next_lots(lots, trials, again.counted))
    if (trials.weights[rows] != 1).any():
        return replace(accepted, plan_verdict="reject", order_unknown=True)
    turns = _along_boundary(design, trials, None, in_turn(lots, trials.log, rows))
    awaited = next_lots(lots, trials, rows) if turns.verdict == "continue" else ()
    rest = np.setdiff1d(rows, turns.counted)
    return replace(turns, uncounted=rest, not_counted=len(rest), awaited_lots=awaited, in_turn=True)


def _alternating(trials: Trials, rows: Rows) -> Rows:
    """All of the rows, with the lots of each group taking turns for as long as they last."""
    names, seen, turns = trials.log.words("lot"), Counter[tuple[int, str]](), []
    for row in rows.tolist():
        turns.append(seen[trials.group[row], names[row]])
        seen[trials.group[row], names[row]] += 1
    return rows[np.argsort(turns, kind="stable")]


def limits_at(boundary: Boundary, trials: NDArray[np.int64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The accept and reject numbers after each count of trials; infinite where there is none."""
    steps = boundary.steps
    rows = np.searchsorted([step.trials for step in steps], trials, "right")
    accept = np.array([-np.inf, *(-np.inf if step.accept is None else step.accept for step in steps)])
    reject = np.array([np.inf, *(np.inf if step.reject is None else step.reject for step in steps)])
    return accept[rows], reject[rows]
