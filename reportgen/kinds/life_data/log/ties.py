"""Failures that share a time. Lives seldom end together: such times are those of inspections, or of the test's end."""

from dataclasses import replace

import numpy as np

from reportgen.evaluation.lifetimes import rows
from reportgen.formats import count, exact
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.logs import Log
from reportgen.logs.doubts import log_answer
from reportgen.problems import Answer
from reportgen.stats.life import LifeData
from reportgen.stats.life.families import Floats

_COARSE = 0.08
"""Times that are closer together than this share of themselves are merely rounded."""


def with_survivors_at_the_end(log: Log, data: LifeData) -> LifeData:
    """For a log that does not say which units failed."""
    times, place = np.unique(data.low, return_inverse=True)
    units = np.bincount(place, data.count)
    if log.settings.longest_time == "suspended":
        return replace(data, high=np.where(data.low == times[-1], np.inf, data.high))
    shared = len(times) > 1 and units[-1] > max(1, units[:-1].max())
    if log.settings.longest_time is None and shared and not _states_in_doubt(log):
        log.doubt(
            "survivors_not_marked",
            f"{count(int(units[-1]), 'unit')} share the longest time, {exact(times[-1])}. Did they fail then?",
            log.places[int(data.low.argmax())],
            log_answer("they failed", longest_time="failed"),
            [log_answer("they still worked when the test was stopped", longest_time="suspended")],
        )
    return data


def with_inspections(spec: LifeDataSpec, log: Log, data: LifeData) -> LifeData:
    every, chosen = log.settings.inspected_every, log.settings.failure_times
    seen = np.unique(np.append(data.times[data.count > 0], 0.0))
    before = seen[np.maximum(np.searchsorted(seen, data.low) - 1, 0)]
    if every:
        before = every * (np.ceil(data.low / every - 1e-9) - 1)
    if every or chosen == "inspections":
        since = f"the last multiple of {exact(every)}" if every else "the previous time in the log"
        log.explain("Failure times", f"each failure was found at an inspection, and came after {since}")
        return replace(data, low=np.where(data.exact, np.maximum(before, data.entries), data.low))
    if chosen is None and not _states_in_doubt(log) and _look_inspected(spec, data, before):
        step = _common_step(seen[1:])
        others: list[Answer] = [
            log_answer(f"they were found at inspections, made every {exact(each)}", inspected_every=each)
            for each in ([step] if step and not np.allclose(np.diff(seen), step) else [])
        ]
        others.append(
            log_answer("they were found at inspections, at the times in the log", failure_times="inspections")
        )
        times = len(np.unique(data.low[data.exact & (data.count > 0)]))
        log.doubt(
            "tied_failures",
            f"{count(int(data.count @ data.exact), 'failure')} share {count(times, 'time')}. Is that when they "
            "failed, or when they were found? (For units that were checked once only, the state is left.)",
            rows.whole_file(log),
            log_answer("each failed at its time", failure_times="exact"),
            others,
        )
    return data


def _states_in_doubt(log: Log) -> bool:
    """Which units failed is asked first, since the answer usually accounts for the ties."""
    answers = (answer.settings for doubt in log.notes.doubts for answer in doubt.answers)
    return any("state" in each.get("columns", ()) or "longest_time" in each.get("log", ()) for each in answers)


def _look_inspected(spec: LifeDataSpec, data: LifeData, before: Floats) -> bool:
    failed = data.exact & (data.count > 0)
    if not failed.any() or data.inspected.any():
        return False
    times, failures = np.unique(data.low[failed]), data.count[failed].sum()
    if len(times) == 1 and failures == data.units and not (spec.require and spec.require.time < times[0]):
        return False
    enough = max(2, failures / 4) if spec.judges else max(3, failures / 2)
    gaps = 1 - before[failed] / data.low[failed]
    middle = np.quantile(gaps, 0.5, weights=data.count[failed], method="inverted_cdf")
    return bool(failures - len(times) >= enough and middle >= _COARSE)


def _common_step(times: Floats) -> float | None:
    if len(times) < 2 or times.max() > 1e12 or np.any(times != np.round(times)):
        return None
    step = float(np.gcd.reduce(times.astype(np.int64)))
    return step if times.max() <= 100 * step else None
