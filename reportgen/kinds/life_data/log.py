"""A log of lives, checked and turned into censored data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.evaluation.lifetimes import rows
from reportgen.evaluation.lifetimes.spec import SHORTEST_TIME
from reportgen.evaluation.rows import folded
from reportgen.formats import count, exact
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.logs import Column, Log
from reportgen.problems import Problem, Problems
from reportgen.stats.life import LifeData
from reportgen.stats.life.data import STATES

UNNAMED_MODE = "(not given)"
_SPELLINGS = {
    "failed": ("failed", "fail", "failure", "f"),
    "suspended": ("suspended", "suspension", "censored", "survived", "right", "right censored", "right-censored", "s"),
    "left": ("left", "left censored", "left-censored"),
    "interval": ("interval", "interval censored", "interval-censored"),
}
_TELLING = frozenset(_SPELLINGS["suspended"]) - {"right", "s"}
_NO_MODE = frozenset({"", "-", "–", "—", "none", "n/a", *_SPELLINGS["suspended"]})


@dataclass(frozen=True)
class Lives:
    data: LifeData
    modes: Sequence[str] | None
    """For each row; None unless some failure names its mode."""
    warnings: Sequence[Problem]


def columns(spec: LifeDataSpec) -> list[Column]:
    return [*rows.usual_columns(spec.unit, STATES), Column("time_from", "number", unit=spec.unit), Column("mode")]


def read_lives(spec: LifeDataSpec, log: Log) -> Lives:
    rows.require_rows(log)
    problems = Problems()
    problems.extend(rows.unread_columns(log, [column.name for column in columns(spec)], _TELLING))
    meanings = {word: state for state, words in _SPELLINGS.items() for word in words}
    meanings |= {folded(word): state for word, state in spec.states.items()}
    advice = "The spec can give the log's own words a meaning: `states: {1: failed, 0: suspended}`."
    if "position" in map(folded, log.text) and not {"stop", "end"}.isdisjoint(map(folded, log.words("state"))):
        advice = "Repeated failures at one position are not lives: a test of the kind failure_rate reads such a log."
    times, counts = rows.read_times(log, problems), rows.read_counts(log, problems)
    states = rows.read_states(log, meanings, "failed", advice, problems)
    starts = log.numbers.get("time_from", [None] * len(log))
    for row, (time, state, start) in enumerate(zip(times, states, starts, strict=True)):
        if time is not None and state and (fault := _fault(time, state, start)):
            problems.add(fault[0], fault[1], log.places[row], fault[2])
    hint = "For a life that was cut short by something other than the item, empty void and write the state suspended."
    rows.refuse_voids(log, hint, problems)
    problems.extend(_failures_in_doubt(log))
    problems.raise_if_any()
    rows.require_some_time(log, times, counts)
    data = LifeData.of(np.array(times), states, counts, np.array(starts, dtype=float))
    return Lives(data, _modes(log, states), tuple(_modes_of_survivors(log, states)))


def _fault(time: float, state: str, start: float | None) -> tuple[str, str, str] | None:
    if time == 0 and state != "suspended":
        hint = "If it was found failed at the first check, give the time of that check and `state: left`."
        return "failure_at_zero", "a failure at time 0 has no place in a life distribution.", hint
    if state == "interval":
        if start is None:
            hint = "Enter the time at which it was last seen working; if it never was, the state is left."
            return "interval_start", "an interval needs time_from.", hint
        if start and not SHORTEST_TIME <= start < time:
            message = f"time_from ({exact(start)}) must be from 0 up to, and below, the time ({exact(time)})."
            return "interval_start", message, "Correct it. Where the two are equal, the state is failed."
    elif start is not None and start != (0 if state == "left" else time):
        hint = "If it failed between the two times, the state is interval. Otherwise empty time_from."
        return "interval_start", f"time_from is given, but the state is {state}.", hint
    return None


def _failures_in_doubt(log: Log) -> Iterator[Problem]:
    """Without states every row is a failure, but some logs mark a survivor only by giving it no mode."""
    modes = log.words("mode")
    if "state" not in log.text and any(modes) and not all(modes):
        message = "this row has no mode and the log has no column 'state', so it may or may not be a failure."
        yield Problem("empty_state", message, log.places[list(modes).index("")], "Add the column 'state'.")


def _modes(log: Log, states: Sequence[str]) -> list[str] | None:
    """Spellings that differ only in case or spacing are one mode."""
    failed = {mode for mode, state in zip(log.words("mode"), states, strict=True) if state != "suspended"}
    if not any(failed):
        return None
    spelling = {folded(mode): mode for mode in sorted(failed, reverse=True)}
    names = {mode: spelling[folded(mode)] or UNNAMED_MODE for mode in failed}
    return [names.get(mode, "") for mode in log.words("mode")]


def _modes_of_survivors(log: Log, states: Sequence[str]) -> Iterator[Problem]:
    pairs = enumerate(zip(log.words("mode"), states, strict=True))
    odd = [row for row, (mode, state) in pairs if mode and state == "suspended" and folded(mode) not in _NO_MODE]
    if odd:
        message = f"the log names a failure mode in {count(len(odd), 'suspended row')}, not counted as failed."
        hint = "If the unit failed, write the state failed; the modes are told apart for you. If not, empty the mode."
        yield Problem("mode_of_survivor", message, log.places[odd[0]], hint)
