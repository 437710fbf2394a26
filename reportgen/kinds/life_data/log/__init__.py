"""A log of lives, checked and turned into censored data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.evaluation.copies import doubt_copied_rows
from reportgen.evaluation.lifetimes import rows
from reportgen.evaluation.lifetimes.spec import SHORTEST_TIME
from reportgen.evaluation.order import skipped_entries
from reportgen.evaluation.rows import folded
from reportgen.formats import count, exact
from reportgen.kinds.life_data.log.entries import entry_fault, read_entries
from reportgen.kinds.life_data.log.repeats import superseded_rows
from reportgen.kinds.life_data.log.states import SURVIVED, read_states, state_column
from reportgen.kinds.life_data.log.suspects import doubt_survivors
from reportgen.kinds.life_data.log.ties import with_inspections, with_survivors_at_the_end
from reportgen.kinds.life_data.log.times import Times, read_times
from reportgen.kinds.life_data.log.unread import doubt_unread_columns, frequencies
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.logs import Column, Log
from reportgen.logs.doubts import SpareColumn
from reportgen.problems import Answer, Problem, Problems
from reportgen.stats.life import LifeData
from reportgen.stats.life.data import STATES

UNNAMED_MODE = "(not given)"
_UNIT_NUMBERS = ("unit", "unit no", "unit no.", "sample", "sample no", "sample no.", "item", "no", "no.", "nr", "#")
_STATES_OF_SIGNS = {">": "suspended", "S": "suspended", "<": "left", "F": "failed", "*": ""}
_UNITS = {
    "failed": "failures",
    "suspended": "survivors",
    "left": "failures found at the first inspection",
    "interval": "failures found at an inspection",
}
_NO_MODE = frozenset({"", "-", "–", "—", "none", "n/a", "right", "s", *SURVIVED})


@dataclass(frozen=True)
class Lives:
    data: LifeData
    modes: Sequence[str] | None
    """For each row; None unless some failure names its mode."""
    warnings: Sequence[Problem]


def columns(spec: LifeDataSpec) -> list[Column]:
    unit = spec.unit
    by_unit = ("hours",) if unit in (None, "h") else (unit,)
    return [
        Column(
            "time",
            "number",
            True,
            unit,
            aliases=("time to failure", "ttf", "lifetime", *by_unit),
            unless=("end", "meter_off"),
            bounds=True,
            flags=True,
        ),
        Column("state", choices=STATES),
        Column("count", "integer", aliases=("quantity", "qty", "number of units", "number in state")),
        Column("void"),
        Column("time_from", "number", unit=unit),
        Column("mode", aliases=("failure mode",)),
        Column("entry", "moment", unit=unit, aliases=("entry age", "age at entry"), new=True),
        Column("serial", aliases=("serial number", "serial no", "s/n", "specimen", "unit id"), new=True),
        *(Column(name, "number", unit=unit, new=True) for name in ("meter_on", "meter_off")),
        # As text, since beside a time they are often dates.
        *(Column(name, new=True) for name in ("start", "end")),
    ]


def read_lives(spec: LifeDataSpec, log: Log) -> Lives:
    rows.require_rows(log)
    problems = Problems()
    given, counts = read_times(log, problems), rows.read_counts(log, problems)
    spare = [*log.spare, *_start_beside_a_time(log)]
    if given.states and "count" not in log.text and (column := frequencies(log)):
        counts = [float(cell) for cell in column.cells]
        spare.remove(column)
    marked = None if "state" in log.text or log.first_release else state_column(log, given.times)
    cells = marked.cells if marked else log.text.get("state")
    states = read_states(log, cells, problems) if cells else given.states or _states_by_mode(log, problems)
    if cells and not log.first_release:
        _apply_spans(log, given, states, problems)
    _apply_bounds(log, states, cells is not None, problems)
    for row in log.rows_named(log.settings.failure_lines):
        states[row] = "failed" if states[row] == "suspended" else states[row]
    entries = read_entries(log)
    for row, (time, state, start, entry) in enumerate(zip(given.times, states, given.starts, entries, strict=True)):
        if time is not None and state and (fault := _fault(time, state, start) or entry_fault(time, state, entry)):
            problems.add(fault[0], fault[1], log.places[row], fault[2])
    hint = "For a life that was cut short by something other than the item, empty void and write the state suspended."
    rows.refuse_voids(log, hint, problems)
    problems.raise_if_any()
    times = [time or 0.0 for time in given.times]
    superseded = superseded_rows(log, times, states, any(entries), problems)
    problems.raise_if_any()
    rows.require_some_time(log, [time - entry for time, entry in zip(times, entries, strict=True)], counts)
    data = LifeData.of(np.array(times), states, counts, np.array(given.starts, dtype=float), entries)
    for row, following in superseded.items():
        data.count[row] = 0
        data.low[following] = max(data.low[following], times[row])
    if not log.first_release:
        doubt_unread_columns(spec, log, [each for each in spare if each is not marked], times, states)
        unread = [each for each in spare if each is not marked]
        # Without a verdict, it is usual to study one mode by calling the others suspensions.
        doubt_survivors(
            log,
            unread,
            states,
            _true_modes(log, states) if spec.judges else (),
            int(data.failures),
            problems,
            spec.judges,
        )
        problems.raise_if_any()
        # Survivors are rightly alike in all but their number.
        doubt_copied_rows(log, [name for name in log.text if folded(name) not in _UNIT_NUMBERS])
        if cells is None and data.exact.all() and not any(log.words("mode")):
            data = with_survivors_at_the_end(log, data)
        data = with_inspections(spec, log, data)
    gaps = skipped_entries(log, "Every unit must be in the log, whether it failed or not.", _UNIT_NUMBERS)
    return Lives(data, _modes(log, states), (*_modes_of_survivors(log, states), *gaps))


def _start_beside_a_time(log: Log) -> list[SpareColumn]:
    """It is then as unread as any other column."""
    heading = log.heading_of("start")
    if "start" not in log.text or "time" not in log.text or folded(heading) in map(folded, log.settings.ignore):
        return []
    return [SpareColumn("start", heading, rows.whole_file(log) or log.places[0], log.text["start"])]


def _apply_spans(log: Log, given: Times, states: list[str], problems: Problems) -> None:
    """A sheet in its own words marks only that a unit failed, and leaves it to the two times to say when."""
    if "time_from" in log.text and not given.states and log.heading_of("time_from") == "time_from":
        return
    for row, (start, time) in enumerate(zip(given.starts, given.times, strict=True)):
        if states[row] == "failed" and given.states and given.states[row] == "suspended":
            problems.add("state_against_time", "the unit failed, but the row has no end.", log.places[row], "Enter it.")
        elif states[row] == "failed" and given.states:
            states[row] = given.states[row]
        elif states[row] == "failed" and start is not None and start != time:
            states[row] = "interval"


def _apply_bounds(log: Log, states: list[str], marked: bool, problems: Problems) -> None:
    """A time such as >5000 or 5000+ is a survivor's, and one such as <200 that of a failure found by then."""
    for row, sign in log.bounds.get("time", {}).items():
        state = _STATES_OF_SIGNS[sign]
        if sign == "*":
            state = _starred(log, row, states[row] if marked else "", problems)
        if marked and states[row] not in ("", state, "failed" if state == "left" else state) and sign != "*":
            message = f"the time is {log.text['time'][row][:30]}, but the state is {states[row]}."
            problems.add("state_against_time", message, log.places[row], "Correct one of them.")
        states[row] = state
        if state:
            log.explain(f"Times with {sign}", _UNITS[state])
    signs = log.bounds.get("time", {})
    others = [row for row in range(len(log)) if row not in signs] if signs and not marked else []
    if others and ("F" in signs.values() or ("*" in signs.values() and log.states.get("*") == "failed")):
        # Where the failures have the mark, the times without one are not certainly failures too.
        plain = log.states.get("", "suspended" if "*" in signs.values() else "")
        if not plain:
            answers = [Answer({"states": {"": state}}, f"they are {_UNITS[state]}") for state in STATES[:2]]
            problems.add("empty_state", "what are the times without a letter?", log.places[others[0]], answers=answers)
        for row in others:
            states[row] = plain


def _starred(log: Log, row: int, stated: str, problems: Problems) -> str:
    """Most books star a survivor's time, but some sheets star a failure, or point to a footnote."""
    if state := log.states.get("*") or stated:
        return state
    answers = [
        Answer({"states": {"*": "suspended"}}, "those with a star are survivors, and the others failures"),
        Answer({"states": {"*": "failed"}}, "those with a star are failures, and the others survivors"),
        Answer({"states": {"*": "failed", "": "failed"}}, "all are failures"),
    ]
    problems.add("unknown_state", "what does the star after a time mean?", log.places[row], answers=answers)
    return ""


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


def _states_by_mode(log: Log, problems: Problems) -> list[str]:
    """Without states every row is a failure, but some logs mark a survivor only by its mode."""
    modes, bounded = log.words("mode"), log.bounds.get("time", {})
    words = {} if log.first_release else {mode: folded(mode) for mode in set(modes)}
    blank = {"", *(mode for mode, word in words.items() if word in _NO_MODE - SURVIVED)}
    unclear = next((row for row, mode in enumerate(modes) if mode in blank), None)
    if unclear is not None and not set(modes) <= blank and not bounded:
        message = "this row has no mode and the log has no column 'state', so it may or may not be a failure."
        problems.add("empty_state", message, log.places[unclear], "Add the column 'state'.")
    return ["suspended" if words.get(mode) in SURVIVED else "failed" for mode in modes]


def _modes(log: Log, states: Sequence[str]) -> list[str] | None:
    """Spellings that differ only in case or spacing are one mode."""
    failed = {mode for mode, state in zip(log.words("mode"), states, strict=True) if state != "suspended"}
    if not any(failed):
        return None
    spelling = {folded(mode): mode for mode in sorted(failed, reverse=True)}
    names = {mode: spelling[folded(mode)] or UNNAMED_MODE for mode in failed}
    return [names.get(mode, "") for mode in log.words("mode")]


def _true_modes(log: Log, states: Sequence[str]) -> set[str]:
    """A label that every one of several survivors has, such as "end of test", is none."""
    labels = [mode for mode, state in zip(log.words("mode"), states, strict=True) if state == "suspended"]
    alike = len(set(labels)) == 1 < len(labels) == log.words("mode").count(labels[0])
    return set() if alike else {mode for mode in set(labels) if folded(mode) not in _NO_MODE}


def _modes_of_survivors(log: Log, states: Sequence[str]) -> Iterator[Problem]:
    pairs = enumerate(zip(log.words("mode"), states, strict=True))
    odd = [row for row, (mode, state) in pairs if mode and state == "suspended" and folded(mode) not in _NO_MODE]
    if odd:
        message = f"the log names a failure mode in {count(len(odd), 'suspended row')}, not counted as failed."
        hint = "If the unit failed, write the state failed; the modes are told apart for you. If not, empty the mode."
        yield Problem("mode_of_survivor", message, log.places[odd[0]], hint)
