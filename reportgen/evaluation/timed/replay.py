"""Runs a log's events on the rig, to find each row's test time. What cannot have happened is refused."""

from collections.abc import Collection, Mapping

from reportgen.evaluation.timed.clock import tidy
from reportgen.evaluation.timed.keys import EVERY_POSITION, PositionsSpec
from reportgen.evaluation.timed.positions import EVERY, UNNAMED, Rig
from reportgen.evaluation.timed.timeline import Timeline
from reportgen.problems import Problem


class Replay:
    """`stopping` are the failures that stop their position; `closing`, other rows after which it never runs again."""

    def __init__(
        self,
        test: PositionsSpec,
        line: Timeline,
        voids: Collection[int],
        stopping: Collection[int],
        closing: Mapping[int, int],
    ) -> None:
        self._test, self._line = test, line
        self.rig = rig = Rig(test.positions, running=not line.opens)
        self.times, self.active = [0.0] * len(line.log), [0] * len(line.log)
        """For each row its test time, and the positions that run after it."""
        self.stopped: set[int] = set()
        """The rows up to which nothing that they speak of was running; a note goes with the row above it."""
        self.problems: list[Problem] = []
        self.logs_restarts = False
        """Whether a position is started straight after its failure, which shows that the failure stopped it."""
        self._last_failed: set[int] = set()
        self._stopped_by_failure: set[int] = set()
        named = line.log.words(line.position_column)
        self._never_named = sorted(set(range(test.positions)) - set(line.positions)) if stopping else []
        for position in (position for position, row in closing.items() if row < 0):
            rig.retire(position, 0.0)
        for row in line.order:
            event, time, position = line.events[row], line.clock[row], line.positions[row]
            if not event or (position == UNNAMED and named[row]):
                # It has been refused. Past a row that may be a stop or a start, it is unknown what is running.
                if event == "failure":
                    continue
                break
            if test.positions == 1 and (position == UNNAMED or (position == EVERY and event != "failure")):
                position = 0
            if test.conditions and not (time and (rig.running[position] if position >= 0 else rig.active)):
                self.stopped.add(row)
            age = 0.0
            if row in line.failed:
                where = UNNAMED if position == EVERY and event != "failure" else position
                age = self._fail(row, where, time, row in voids)
                for _ in range(line.failed[row] if row in stopping else 0):
                    self._take_out(row, where, time)
            if event in ("stop", "start"):
                whole = line.opens and row == line.order[0] and position == UNNAMED
                self._switch(row, EVERY if whole else position, event == "start", time)
            if closing and closing.get(position) == row:
                rig.retire(position, time)
            self.times[row], self.active[row] = tidy(rig.summed(time) if test.SUMMED else age), rig.active
        above = None
        for row, event in enumerate(line.events if test.conditions else ()):
            above = above if event == "note" else row
            if event == "note" and (line.opens if above is None else not self.active[above]):
                self.stopped.add(row)

    def _refuse(self, code: str, message: str, row: int, hint: str) -> None:
        self.problems.append(Problem(code, message, self._line.log.places[row], hint))

    def _name(self, row: int) -> str:
        return self._line.log.words(self._line.position_column)[row]

    def _switch(self, row: int, position: int, starts: bool, time: float) -> None:
        rig = self.rig
        if position == UNNAMED:
            hint = f"Name it in the column 'position', or write '{EVERY_POSITION}' there for every position."
            self._refuse("empty_position", f"this {self._line.events[row]} does not say which position.", row, hint)
        elif rig.active != starts * len(rig.running) if position == EVERY else rig.running[position] != starts:
            rig.switch(position, starts, time)
        elif starts or not (position in self._stopped_by_failure or (position == EVERY and self._stopped_by_failure)):
            self.logs_restarts |= starts and (
                position in self._last_failed or (position == EVERY and bool(self._last_failed))
            )
            name = self._name(row) if self._test.positions > 1 or position == self._line.positions[row] else ""
            who = "every position" if position == EVERY else f"position {name}" if name else "the unit"
            hint = f"Add the '{'stop' if starts else 'start'}' that came before, or correct this row."
            hint += " A position that began late needs a 'stop' at time 0." if starts else ""
            code, state = ("already_running", "running") if starts else ("already_stopped", "stopped")
            self._refuse(code, f"{who} is already {state}.", row, hint)
        self._last_failed.difference_update(set(self._last_failed) if position == EVERY else [position])
        self._stopped_by_failure.discard(position)

    def _fail(self, row: int, position: int, time: float, void: bool) -> float:
        """How long the failed unit's position had run, where that matters."""
        self._last_failed.add(position)
        if position == EVERY:
            message = f"a failure cannot be on '{EVERY_POSITION}' positions."
            self._refuse("unknown_position", message, row, "Give a row for each unit that failed.")
        elif not void and not self.rig.can_fail(position, time):
            name = position >= 0 and self._name(row)
            message = f"position {name} fails while it is stopped." if name else "a unit fails while none is running."
            why = "" if self._test.replaces else " With 'replacement: false', a failure stops its position."
            self._refuse(
                "failure_while_stopped", message, row, f"Add its 'start', or correct the time or the position.{why}"
            )
        elif not self._test.SUMMED:
            if (age := self.rig.age(position, time)) is not None:
                return age
            message = "this failure does not say which position, and they have not all run for the same time."
            self._refuse("empty_position", message, row, "Name it in the column 'position'.")
        return 0.0

    def _take_out(self, row: int, position: int, time: float) -> None:
        if self._test.positions > 1 and (position == UNNAMED or self._line.failed[row] > 1):
            # Positions that no row names have all run alike, so any of them can stand for the one that failed.
            if not self._never_named or self._test.replaces:
                message = "this failure stops its position, but does not say which."
                self._refuse("empty_position", message, row, "Give each a row, and name it in the column 'position'.")
                return
            position = self._never_named.pop()
        if position >= 0:
            self._stopped_by_failure.add(position)
            if not self._test.replaces:
                self.rig.retire(position, time)
            elif self.rig.running[position]:
                self.rig.switch(position, False, time)
