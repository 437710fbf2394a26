"""From the rows of a log to the times of its failures, and the time that the test has run.

Whatever a person has to decide is refused here, with its line. No row is dropped or guessed.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from reportgen.evaluation.conditions import check_conditions, condition_columns
from reportgen.evaluation.no_tests import void_column, void_reasons
from reportgen.evaluation.rows import folded, pointer_to
from reportgen.evaluation.timed.clock import tidy, unit_length
from reportgen.evaluation.timed.keys import EVERY_POSITION, LONGEST, PositionsSpec
from reportgen.evaluation.timed.positions import EVERY, UNNAMED, Rig, read_positions
from reportgen.logs import Column, Log
from reportgen.problems import Problem, Problems, suggest

EVENTS = ("failure", "stop", "start", "end")
_OUT_OF_CONDITIONS = "log a 'stop' at the time that the conditions were left; a failure may be made a no-test in 'void'"
_SPELLINGS = {"fail": "failure", "failed": "failure", "stopped": "stop", "started": "start", "restart": "start"}


@dataclass(frozen=True)
class Run:
    """Test time is summed over the positions or, where it is not `summed`, the running time of each."""

    log: Log
    summed: bool
    events: Sequence[str]
    clock: Sequence[float]
    """Each row's time on the test's clock."""
    times: Sequence[float]
    """Each row's test time. Unless that is summed, only failures have one."""
    reasons: Mapping[int, str]
    until: float
    """The test time that has been run."""
    ages: Sequence[float]
    """How long each position has run."""
    running: int
    """The positions that were running at the last row."""
    unit: timedelta | None
    """The length of the test's unit, where the log has stamps."""
    warnings: tuple[Problem, ...]

    def failures(self) -> list[int]:
        """The rows of failures, in order of test time."""
        rows = (row for row, event in enumerate(self.events) if event == "failure")
        return sorted((row for row in rows if row not in self.reasons), key=self.times.__getitem__)

    @property
    def interrupted(self) -> bool:
        """Whether any position was out for a time."""
        return bool(self.clock) and min(self.ages) < tidy(self.clock[-1])

    def clock_at(self, time: float) -> float | None:
        """When a test time was reached. None where positions that ran apart reached it at different times."""
        if not self.summed:
            return None if self.interrupted else time
        row = bisect_left(self.times, time)
        if self.times[row] == time:
            return self.clock[row]
        clock, reached = (self.clock[row - 1], self.times[row - 1]) if row else (0.0, 0.0)
        return tidy(clock + (self.clock[row] - clock) * (time - reached) / (self.times[row] - reached))

    def stamp(self, clock: float) -> datetime | None:
        origin = self.log.dates["time"][0] if self.unit else None
        if origin is None or self.unit is None:
            return None
        return origin + timedelta(seconds=round(clock * self.unit.total_seconds()))


def event_columns(test: PositionsSpec) -> list[Column]:
    names = test.position_names
    return [
        Column("time", "moment", True, test.unit),
        Column("event", required=True, choices=EVENTS),
        Column("position", choices=(*names, EVERY_POSITION) if names else ()),
        Column("serial"),
        *condition_columns(test),
        Column("operator"),
        void_column(test),
        Column("note"),
    ]


def read_run(test: PositionsSpec, log: Log) -> Run:
    problems, summed = Problems(), test.SUMMED
    events = _events(log, problems)
    unit = unit_length(test, log) if "time" in log.dates else None
    clock = _clock(log, events, unit, problems)
    positions = read_positions(test, log, problems)
    reasons = void_reasons(test, log, problems)
    for row in (row for row in reasons if events[row] not in ("failure", "")):
        hint = "Put the reason in 'note'. To leave running time out, log a 'stop' before it and a 'start' after it."
        problems.add("void_event", f"only a failure can be a no-test, not '{events[row]}'.", log.places[row], hint)
    # Leaving the conditions is a good reason for a stop, so a stop may show such a reading.
    checked = [row for row, event in enumerate(events) if event != "stop" and row not in reasons]
    check_conditions(test, log, checked, problems, lambda row: events[row] != "failure", _OUT_OF_CONDITIONS)

    opens = bool(events) and events[0] == "start" and clock[0] == 0
    rig, times, named = Rig(test.positions, running=not opens), [], log.words("position")
    for row, (event, time, position) in enumerate(zip(events, clock, positions, strict=True)):
        if not event or (position == UNNAMED and named[row]):
            # It has been refused. Past a row that may be a stop or a start, it is unknown what is running.
            if event == "failure":
                continue
            break
        if test.positions == 1 and position == UNNAMED:
            position = 0
        age = 0.0
        if event in ("stop", "start"):
            _switch(
                rig, log, row, EVERY if opens and row == 0 and position == UNNAMED else position, event, time, problems
            )
        elif event == "failure":
            age = _failure(rig, log, row, position, time, row in reasons, summed, problems)
        times.append(tidy(rig.summed(time) if summed else age))
    problems.raise_if_any()
    ages = [tidy(age) for age in rig.ages(clock[-1] if clock else 0)]
    until = (times[-1] if times else 0.0) if summed else min(ages)
    warnings = (*_partial_end(log, events, positions, rig), *_unrecorded_conditions(test, log))
    return Run(log, summed, events, clock, times, reasons, until, ages, rig.active, unit, warnings)


def _partial_end(log: Log, events: Sequence[str], positions: Sequence[int], rig: Rig) -> Iterator[Problem]:
    ends = {positions[row]: row for row, event in enumerate(events) if event == "end"}
    if ends and min(ends) >= 0 and any(running and index not in ends for index, running in enumerate(rig.running)):
        message = "the test's end is logged for some positions only; the others are taken to have run until then too."
        hint = f"If they did, write '{EVERY_POSITION}' as its position. If not, log a 'stop' for each."
        yield Problem("partial_end", message, log.places[max(ends.values())], hint)


def _unrecorded_conditions(test: PositionsSpec, log: Log) -> Iterator[Problem]:
    for column in (each.column for each in test.conditions if each.column and len(log)):
        if not any(log.text[column]):
            message = f"the log has no reading of {column}, so nothing shows that this condition was met."
            yield Problem("condition_unrecorded", message, log.places[-1], "Enter it on the start and end rows.")


def _events(log: Log, problems: Problems) -> list[str]:
    cells = log.words("event")
    words = {cell: _SPELLINGS.get(folded(cell), folded(cell)) for cell in set(cells)}
    hints: dict[str, str] = {}
    for row, cell in enumerate(cells):
        if words[cell] not in EVENTS:
            if cell not in hints and len(hints) < Problems.MAX_OF_A_KIND:
                hints[cell] = suggest(cell, EVENTS)
            message = f"'{cell}' is not an event." if cell else "the event is empty."
            problems.add("unknown_event", message, log.places[row], hints.get(cell, ""))
    return [words[cell] if words[cell] in EVENTS else "" for cell in cells]


def _clock(log: Log, events: Sequence[str], unit: timedelta | None, problems: Problems) -> list[float]:
    moments: Sequence[float | None] = log.numbers.get("time", [None] * len(log))
    if unit:
        stamps = log.dates["time"]
        origin = next(filter(None, stamps))
        moments = [None if stamp is None else (stamp - origin) / unit for stamp in stamps]
        if events[0] != "start":
            hint = "Add a first row with the date and time at which the test began, and the event 'start'."
            problems.add("no_start", "a log of dates must begin with the start of the test.", log.places[0], hint)
    typed, clock = log.words("time"), []
    previous = ended = None
    for row, time in enumerate(moments):
        clock.append(time or 0.0)
        if time is None:
            problems.add("empty_time", "the time is empty.", log.places[row], "Enter when this happened.")
            continue
        if previous is not None and time < clock[previous]:
            message = f"time runs backwards: {typed[row]} comes after {typed[previous]} ({pointer_to(log, previous)})."
            hint = "Correct it, or sort the rows. Times are on the test's clock, not the time since the last failure."
            problems.add("time_backwards", message, log.places[row], hint)
        elif not 0 <= time <= LONGEST:
            message = f"the time {typed[row]} is {'negative' if time < 0 else 'absurdly large'}."
            problems.add("bad_time", message, log.places[row], "Give the time since the test began.")
        elif ended is not None and time > clock[ended]:
            message = f"this row comes after the test's end on {pointer_to(log, ended)}."
            hint = "If the test went on, remove that row. To take one position out, use 'stop'."
            problems.add("after_end", message, log.places[row], hint)
            ended = None
        previous, ended = row, row if events[row] == "end" else ended
    return clock


def _switch(rig: Rig, log: Log, row: int, position: int, event: str, time: float, problems: Problems) -> None:
    starts, name = event == "start", log.words("position")[row] if "position" in log.text else ""
    if position == UNNAMED:
        hint = f"Name it in the column 'position', or write '{EVERY_POSITION}' there for every position."
        problems.add("empty_position", f"this {event} does not say which position.", log.places[row], hint)
    elif rig.active == starts * len(rig.running) if position == EVERY else rig.running[position] == starts:
        who = "every position" if position == EVERY else f"position {name}" if name else "the unit"
        hint = f"Add the '{'stop' if starts else 'start'}' that came before, or remove this row."
        if starts:
            hint += " A position that began late needs a 'stop' at time 0."
        message = f"{who} is already {'running' if starts else 'stopped'}."
        problems.add("already_running" if starts else "already_stopped", message, log.places[row], hint)
    else:
        rig.switch(position, starts, time)


def _failure(
    rig: Rig, log: Log, row: int, position: int, time: float, void: bool, summed: bool, problems: Problems
) -> float:
    """How long the failed unit's position had run, where that matters."""
    if position == EVERY:
        hint = "Give a row for each unit that failed."
        problems.add("unknown_position", f"a failure cannot be on '{EVERY_POSITION}' positions.", log.places[row], hint)
    elif not void and not rig.can_fail(position, time):
        named = position >= 0 and "position" in log.text and log.text["position"][row]
        message = f"position {named} fails while it is stopped." if named else "a unit fails while none is running."
        hint = "Add its 'start', or correct the time or the position."
        problems.add("failure_while_stopped", message, log.places[row], hint)
    elif not summed:
        if (age := rig.age(position, time)) is not None:
            return age
        message = "this failure does not say which position, and they have not all run for the same time."
        problems.add("empty_position", message, log.places[row], "Name it in the column 'position'.")
    return 0.0
