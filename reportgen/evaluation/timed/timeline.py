"""The rows of a log of events in the order in which they happened, on a clock that begins at 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise

from reportgen.evaluation.rows import folded, pointer_to
from reportgen.evaluation.timed.clock import tidy, unit_length
from reportgen.evaluation.timed.keys import EVERY_POSITION, LONGEST, PositionsSpec
from reportgen.evaluation.timed.positions import EVERY, UNNAMED, read_positions
from reportgen.evaluation.timed.vocabulary import read_events
from reportgen.formats import exact
from reportgen.logs import Log
from reportgen.logs.doubts import named_lines
from reportgen.problems import Problems

MAX_FAILED_UNITS = 100_000


@dataclass(frozen=True)
class Timeline:
    """The sequences have an entry for each row of the log."""

    log: Log
    order: Sequence[int]
    """The rows in order of time, without the notes."""
    events: Sequence[str]
    clock: Sequence[float]
    positions: Sequence[int]
    position_column: str
    failed: Mapping[int, int]
    """The rows that have failures, each with their number."""
    opens: bool
    """Whether a position runs only once it is started."""
    histories: bool
    """Whether the log gives one unit's rows after another's."""
    unit: timedelta | None
    """The length of the test's unit, where the log has stamps."""
    origin: datetime | None

    @property
    def last(self) -> float:
        return self.clock[self.order[-1]] if self.order else 0.0


def read_timeline(test: PositionsSpec, log: Log, problems: Problems) -> Timeline:
    events = read_events(log, problems)
    failed = _failed(log, events, problems)
    events = ["check" if event == "note" and row in failed else event for row, event in enumerate(events)]
    unit = unit_length(test, log) if "time" in log.dates else None
    rows = [row for row, event in enumerate(events) if event != "note"]
    clock, origin = _times(log, rows, events, unit, problems)
    order, column, histories = _in_order(test, log, rows, events, clock)
    positions = read_positions(test, log, column, order, problems)
    _check_order(test, log, order, events, clock, positions, problems)
    opens = _opens(test, order, events, clock, positions)
    if unit and order and events[order[0]] not in ("start", ""):
        hint = "Add a first row with the date and time at which the test began, and the event 'start'."
        problems.add("no_start", "a log of dates must begin with the start of the test.", log.places[order[0]], hint)
    if order and not unit and _start_clock(log, order, clock, positions if histories else None, opens, problems):
        order.sort(key=clock.__getitem__)
    return Timeline(log, order, events, clock, positions, column, failed, opens, histories, unit, origin)


def _failed(log: Log, events: Sequence[str], problems: Problems) -> dict[int, int]:
    failed = {row: 1 for row, event in enumerate(events) if event == "failure"}
    failed |= dict.fromkeys(rows_named(log, log.settings.failure_lines), 1)
    for row, number in enumerate(log.numbers.get("failed_units", ())):
        if number is not None and not (row in failed) <= number <= MAX_FAILED_UNITS:
            message = f"{log.heading_of('failed_units')} cannot be {exact(number)} on this row."
            problems.add("bad_count", message, log.places[row], "Give how many units failed at this time.")
        elif number:
            failed[row] = int(number)
    return failed


def rows_named(log: Log, lines: Sequence[int | str]) -> list[int]:
    """The rows that a setting such as `failure_lines` names."""
    if not lines:
        return []
    last = max((place.line or 1 for place in log.places), default=0)
    named = {(each.name, each.sheet): named_lines(lines, each.prefix, last) for each in log.readings}
    return [
        row for row, place in enumerate(log.places) if (place.line or 1) in named.get((place.file, place.sheet), ())
    ]


def _times(
    log: Log, rows: Sequence[int], events: Sequence[str], unit: timedelta | None, problems: Problems
) -> tuple[list[float], datetime | None]:
    moments: Sequence[float | None] = log.numbers.get("time", [None] * len(log))
    origin = None
    if unit:
        stamps = log.dates["time"]
        origin = min(filter(None, map(stamps.__getitem__, rows)), default=None)
        moments = [(stamp - origin) / unit if stamp and origin else None for stamp in stamps]
    clock, previous = [0.0] * len(log), 0.0
    for row in rows:
        time = moments[row]
        if time is None and events[row]:
            problems.add("empty_time", "the time is empty.", log.places[row], "Enter when this happened.")
        elif time is not None and not 0 <= time <= LONGEST:
            message = f"the time {log.words('time')[row]} is {'negative' if time < 0 else 'absurdly large'}."
            problems.add("bad_time", message, log.places[row], "Give the time since the test began.")
        elif time is not None:
            previous = time
        clock[row] = previous
    return clock, origin


def _in_order(
    test: PositionsSpec, log: Log, rows: list[int], events: Sequence[str], clock: Sequence[float]
) -> tuple[list[int], str, bool]:
    """The rows in order of time where their layout leaves no doubt of it; the column of positions; and `histories`."""
    rises = all(clock[one] <= clock[other] for one, other in pairwise(rows))
    if rises and ("position" in log.text or len({clock[row] for row in rows if events[row] == "end"}) < 2):
        return rows, "position", False
    if events[rows[0]] == "end" != events[rows[-1]] and all(clock[a] >= clock[b] for a, b in pairwise(rows)):
        log.explain("Order", "the newest row is first")
        return rows[::-1], "position", False
    columns = ["position"] if "position" in log.text else ["serial", *(each.name for each in log.spare)]
    for column in columns:
        if _are_histories(
            log.words(column), rows, events, clock, len(rows) if column == "position" else test.positions
        ):
            log.explain("Order", f"a history for each unit, as named in '{log.heading_of(column)}'")
            return sorted(rows, key=clock.__getitem__), column, True
    return rows, "position", False


def _are_histories(
    cells: Sequence[str], rows: Sequence[int], events: Sequence[str], clock: Sequence[float], most: int
) -> bool:
    """Whether each name's rows stand together and in order, and something says how long each unit ran."""
    general = ("", EVERY_POSITION)
    groups = [(name, list(own)) for name, own in groupby(rows, key=lambda row: folded(cells[row]))]
    if groups[0][0] in general and all(events[row] == "start" for row in groups[0][1]):
        groups = groups[1:]
    ends_for_all = bool(groups) and groups[-1][0] in general and all(events[row] == "end" for row in groups[-1][1])
    groups = groups[:-1] if ends_for_all else groups
    names = {name for name, _ in groups}
    if len(names) < max(len(groups), 2) or names & set(general) or len(names) > most:
        return False
    in_order = all(clock[one] <= clock[other] for _, own in groups for one, other in pairwise(own))
    return in_order and (ends_for_all or all(events[own[-1]] in ("end", "stop", "check", "") for _, own in groups))


def _check_order(
    test: PositionsSpec,
    log: Log,
    order: Sequence[int],
    events: Sequence[str],
    clock: Sequence[float],
    positions: Sequence[int],
    problems: Problems,
) -> None:
    typed = log.words("time")
    ends: dict[int, int] = {}
    for previous, row in pairwise(order):
        if events[previous] == "end":
            ends[positions[previous] if positions[previous] >= 0 and test.positions > 1 else EVERY] = previous
        if clock[row] < clock[previous]:
            message = f"time runs backwards: {typed[row]} comes after {typed[previous]} ({pointer_to(log, previous)})."
            hint = "Correct it, or sort the rows. Times are on the test's clock, not the time since the last failure."
            problems.add("time_backwards", message, log.places[row], hint)
        elif ends and events[row]:
            whose = EVERY if EVERY in ends else positions[row]
            if whose in ends and clock[row] > clock[ends[whose]]:
                what = "the test's" if whose == EVERY else "its position's"
                message = f"this row comes after {what} end on {pointer_to(log, ends.pop(whose))}."
                hint = "If the test went on, that end was a 'stop'. A row that only remarks on something is a 'note'."
                problems.add("after_end", message, log.places[row], hint)


def _opens(
    test: PositionsSpec, order: Sequence[int], events: Sequence[str], clock: Sequence[float], positions: Sequence[int]
) -> bool:
    if not order or events[order[0]] != "start":
        return False
    if clock[order[0]] == 0 or test.positions == 1 or positions[order[0]] in (EVERY, UNNAMED):
        return True
    first_events = {positions[row]: events[row] for row in reversed(order) if positions[row] >= 0}
    return len(first_events) == test.positions and set(first_events.values()) == {"start"}


def _start_clock(
    log: Log, order: Sequence[int], clock: list[float], units: Sequence[int] | None, opens: bool, problems: Problems
) -> bool:
    """Take the meter's first reading off every time; whether there was one. `units` have a meter each."""
    given, first = log.settings.clock_start, clock[order[0]]
    start = first if opens or given == "first_row" else given or 0.0
    if start > first:
        message = f"the time {log.words('time')[order[0]]} comes before clock_start, {exact(start)}."
        problems.add("bad_time", message, log.places[order[0]], "clock_start is the reading when the test began.")
    elif given == "first_row" and units and not opens:
        starts = {units[row]: clock[row] for row in reversed(order) if units[row] >= 0}
        for row in order:
            clock[row] = tidy(clock[row] - starts.get(units[row], max(starts.values())))
        log.explain("Clock", "each unit's time is counted from its first row")
        return True
    elif start:
        for row in order:
            clock[row] = tidy(clock[row] - start)
        log.explain("Clock", f"it stood at {exact(start)} when the test began")
    return False
