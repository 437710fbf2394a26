"""From the rows of a log to the times of its failures, and the time that the test has run.

Whatever a person has to decide is refused here, with its line. No row is dropped or guessed.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from reportgen.evaluation.conditions import check_conditions, condition_columns
from reportgen.evaluation.no_tests import void_column, void_reasons
from reportgen.evaluation.order import skipped_entries
from reportgen.evaluation.rows import pointer_to, repeats
from reportgen.evaluation.timed.clock import tidy
from reportgen.evaluation.timed.downtime import deducted, doubt_downtime
from reportgen.evaluation.timed.keys import EVERY_POSITION, PositionsSpec
from reportgen.evaluation.timed.positions import EVERY
from reportgen.evaluation.timed.replay import Replay
from reportgen.evaluation.timed.timeline import Timeline, read_timeline
from reportgen.evaluation.timed.vocabulary import EVENTS
from reportgen.formats import count
from reportgen.logs import BlankLog, Column, Log
from reportgen.logs.doubts import log_answer
from reportgen.problems import Problem, Problems

OUT_OF_CONDITIONS = (
    "log a 'stop' at the last time that the conditions are known to have held, and this reading after it"
)
_EVERY_EVENT = "Every event must be in the log; a failure as a no-test, if it was one."


@dataclass(frozen=True)
class Run:
    """Test time is summed over the positions or, where it is not `summed`, the running time of each."""

    line: Timeline
    summed: bool
    times: Sequence[float]
    """Each row's test time. Unless that is summed, only failures have one."""
    active: Sequence[int]
    """The positions that run after each row."""
    reasons: Mapping[int, str]
    until: float
    """The test time that has been run."""
    ages: Sequence[float]
    """How long each position has run."""
    running: int
    """The positions that were running at the last row."""
    stopped: frozenset[int]
    """The rows that find their position stopped already."""
    warnings: tuple[Problem, ...]

    @property
    def log(self) -> Log:
        return self.line.log

    def failures(self) -> list[int]:
        """The row of each failure, in order of test time."""
        rows = (row for row, number in self.line.failed.items() if row not in self.reasons for _ in range(number))
        return sorted(rows, key=self.times.__getitem__)

    @cached_property
    def interrupted(self) -> bool:
        """Whether any position was out for a time."""
        return min(self.ages) < tidy(self.line.last)

    def clock_at(self, time: float) -> float | None:
        """When a test time was reached. None where positions that ran apart reached it at different times."""
        if not self.summed:
            return None if self.interrupted else time
        order, clock = self.line.order, self.line.clock
        index = bisect_left(order, time, key=self.times.__getitem__)
        row = order[index]
        if self.times[row] == time:
            return clock[row]
        since, reached = (clock[order[index - 1]], self.times[order[index - 1]]) if index else (0.0, 0.0)
        return tidy(since + (clock[row] - since) * (time - reached) / (self.times[row] - reached))

    def stamp(self, clock: float) -> datetime | None:
        origin, unit = self.line.origin, self.line.unit
        return origin + timedelta(seconds=round(clock * unit.total_seconds())) if origin and unit else None


def event_columns(test: PositionsSpec) -> list[Column]:
    names = test.position_names
    return [
        Column("time", "moment", True, test.unit),
        Column("event", required=True, choices=EVENTS),
        Column("position", choices=(*names, EVERY_POSITION) if names else ()),
        Column("serial"),
        Column("failed_units", "integer", new=True),
        Column("deduct", "number", unit=test.unit, new=True),
        *condition_columns(test),
        Column("operator"),
        void_column(test),
        Column("note"),
    ]


def blank_events(test: PositionsSpec) -> BlankLog:
    return BlankLog(tuple(column for column in event_columns(test) if not column.new))


def read_run(test: PositionsSpec, log: Log) -> Run:
    problems = Problems()
    line = read_timeline(test, log, problems)
    events, reasons = line.events, void_reasons(test, log, problems)
    for row in (row for row in reasons if events[row] and row not in line.failed):
        hint = "Put the reason in 'note'. To leave running time out, log a 'stop' before it and a 'start' after it."
        problems.add("void_event", f"only a failure can be a no-test, not '{events[row]}'.", log.places[row], hint)
    closing = _closing(test, line)
    replay = Replay(test, line, reasons, () if test.replaces else line.failed, closing)
    if replay.logs_restarts and test.replaces:
        log.explain("Failures", "the log has a start after a failure, so a failure stops its position until then")
        replay = Replay(test, line, reasons, _awaiting_restart(line), closing)
    problems.extend(replay.problems)
    if test.conditions:
        rows = _running_rows(line, replay.stopped, reasons)
        check_conditions(test, log, rows, problems, lambda row: events[row] != "failure", OUT_OF_CONDITIONS)
    if not log.first_release:
        problems.extend(_repeated_serials(test, line, reasons))
    problems.raise_if_any()
    rig, times = replay.rig, replay.times
    ages = [tidy(age) for age in rig.ages(line.last)]
    if "deduct" in log.numbers:
        times, ages = deducted(test, line, times, ages, problems)
        problems.raise_if_any()
    for column in log.spare:
        doubt_downtime(test, line, column)
    until = (times[line.order[-1]] if line.order else 0.0) if test.SUMMED else min(ages)
    warnings = (*_partial_end(line, replay), *_unrecorded_conditions(test, log), *skipped_entries(log, _EVERY_EVENT))
    return Run(
        line, test.SUMMED, times, replay.active, reasons, until, ages, rig.active, frozenset(replay.stopped), warnings
    )


def _own_ends(line: Timeline) -> dict[int, int]:
    return {line.positions[row]: row for row in line.order if line.events[row] == "end"}


def _closing(test: PositionsSpec, line: Timeline) -> dict[int, int]:
    """For each position that is out before the log ends, its last row; −1 if it never ran."""
    log, ends = line.log, _own_ends(line)
    closing = {position: row for position, row in ends.items() if position >= 0 and line.clock[row] < line.last}
    if test.positions == 1 or min(ends, default=0) < 0 or not (ends or line.histories):
        return closing
    last_rows = {line.positions[row]: row for row in line.order}
    others = {position: last_rows.get(position, -1) for position in range(test.positions) if position not in ends}
    others = {position: row for position, row in others.items() if row < 0 or line.events[row] != "stop"}
    taken = log.settings.without_end or ("stopped" if closing or line.histories else "ran_on")
    if others and not log.settings.without_end:
        answers = {
            "ran_on": log_answer("they ran on to the log's last row", without_end="ran_on"),
            "stopped": log_answer("each ran only up to its own last row, if it has one", without_end="stopped"),
        }
        message = f"no end is logged for {count(len(others), 'position')} of {test.positions:,}. How long did they run?"
        log.doubt("partial_end", message, log.places[line.order[-1]], answers.pop(taken), list(answers.values()))
    return closing | others if taken == "stopped" else closing


def _awaiting_restart(line: Timeline) -> set[int]:
    """The failures after which the next thing that happens to the position, if anything does, is not a failure."""
    rows: set[int] = set()
    fails_next: set[int] = set()
    for row in reversed(line.order):
        position = line.positions[row]
        if row in line.failed:
            rows |= set() if position in fails_next else {row}
            fails_next.add(position)
        elif line.events[row] == "start":
            fails_next = set() if position == EVERY else fails_next - {position}
    return rows


def _running_rows(line: Timeline, stopped: Collection[int], reasons: Collection[int]) -> list[int]:
    """The rows whose readings are of time that counts. A stop ends such time, so its reading is among them."""
    if line.log.first_release:
        return [row for row in line.order if line.events[row] != "stop" and row not in reasons]
    exempt = {row for row in stopped if line.events[row] != "start" and row not in line.failed}
    return [row for row in range(len(line.log)) if row not in exempt and row not in reasons]


def _repeated_serials(test: PositionsSpec, line: Timeline, reasons: Collection[int]) -> Iterator[Problem]:
    """One unit cannot end on two positions; nor can it fail twice, unless failed units may be repaired."""
    log = line.log
    heading = log.heading_of("serial")
    if "serial" not in log.text or line.position_column == "serial" or heading in log.settings.ignore:
        return
    once = [] if test.SUMMED and test.replaces else [row for row in line.failed if row not in reasons]
    ends = [row for position, row in _own_ends(line).items() if position >= 0]
    for rows, does in ((once, "fails a second time"), (ends, "ends on a second position")):
        for row, first in repeats(log.text["serial"], rows)[:1]:
            message = f"the serial number '{log.text['serial'][row]}' {does}; first on {pointer_to(log, first)}."
            answer = log_answer(f"'{heading}' names the rig or the machine, not the unit on test", ignore=[heading])
            yield Problem("duplicate_serial", message, log.places[row], "Or correct the log.", answers=(answer,))


def _partial_end(line: Timeline, replay: Replay) -> Iterator[Problem]:
    log, ends, running = line.log, _own_ends(line), replay.rig.running
    if ends and min(ends) >= 0 and any(runs and index not in ends for index, runs in enumerate(running)):
        message = "the test's end is logged for some positions only; the others are taken to have run until then too."
        hint = f"If they did, write '{EVERY_POSITION}' as its position. If not, log a 'stop' for each."
        yield Problem("partial_end", message, log.places[max(ends.values())], hint)


def _unrecorded_conditions(test: PositionsSpec, log: Log) -> Iterator[Problem]:
    for column in (each.column for each in test.conditions if each.column and len(log)):
        if not any(log.text[column]):
            message = f"the log has no reading of {column}, so nothing shows that this condition was met."
            yield Problem("condition_unrecorded", message, log.places[-1], "Enter it on the start and end rows.")
