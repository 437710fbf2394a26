"""Which position a row of the log means, and how long each position has run."""

from collections.abc import Iterable

import numpy as np

from reportgen.evaluation.rows import folded
from reportgen.evaluation.timed.keys import EVERY_POSITION, PositionsSpec
from reportgen.formats import count
from reportgen.logs import Log
from reportgen.problems import Problems, suggest

EVERY, UNNAMED = -1, -2
# Lower numbers are taken to count the positions; higher ones may be serial numbers.
_LOWEST_SERIAL = 100


def read_positions(test: PositionsSpec, log: Log, column: str, rows: Iterable[int], problems: Problems) -> list[int]:
    """For each row the index of its position, from 0, or EVERY or UNNAMED."""
    cells, rows = log.words(column), sorted(rows)
    names = {cell: _name(cell) for cell in dict.fromkeys(map(cells.__getitem__, rows))}
    used = [name for name in dict.fromkeys(names.values()) if name not in ("", EVERY_POSITION)]
    known, hint = _known(test, used) if column == "position" else (used, "")
    indices = {"": UNNAMED, EVERY_POSITION: EVERY} | {name: index for index, name in enumerate(known)}
    hints: dict[str, str] = {}
    for row in rows if indices.keys() < {*indices, *names.values()} else ():
        if names[cell := cells[row]] not in indices:
            if test.position_names and len(hints) < Problems.MAX_OF_A_KIND:
                hints[cell] = suggest(cell, test.position_names[:50])
            message = f"the position '{cell}' is unknown: the test has {count(test.positions, 'position')}."
            problems.add("unknown_position", message, log.places[row], hints.get(cell, hint))
    return [indices.get(names.get(cell, ""), UNNAMED) for cell in cells]


def _name(cell: str) -> str:
    """A spreadsheet may drop the zeros before a number, or add one after it."""
    name = folded(cell)
    digits = name.removesuffix(".0")
    return (digits.lstrip("0") or "0") if digits.isdecimal() else name


def _known(test: PositionsSpec, used: list[str]) -> tuple[list[str], str]:
    """The names of the positions, and what to tell someone who uses another."""
    if test.position_names:
        return [_name(name) for name in test.position_names], "Use one of the test's position_names."
    otherwise = "or list the log's own names in the test's position_names."
    numbers = [int(name) for name in used if name.isdecimal() and len(name) < 10]
    names_them_all = len(used) == test.positions > 1
    if any(number <= test.positions or (number < _LOWEST_SERIAL and not names_them_all) for number in numbers):
        hint = f"Number the positions from 1 to {test.positions}, {otherwise}"
        return [str(number) for number in range(1, test.positions + 1)], hint
    return used[: test.positions], f"Earlier rows have named them all. Correct a name or 'positions', {otherwise}"


class Rig:
    """The positions of a test as they stop and start. Times are on the test's clock, and never go back."""

    def __init__(self, positions: int, running: bool) -> None:
        self.running = np.full(positions, running)
        self.active = positions if running else 0
        self._stopped_at, self._idle = np.zeros((2, positions))
        self._retired = np.zeros(positions, dtype=bool)
        self._summed = self._summed_at = 0.0
        self._idle_of_all: tuple[float | None] | None = None

    def switch(self, position: int, running: bool, time: float) -> None:
        self._summed, self._summed_at = self.summed(time), time
        which = (
            np.flatnonzero((self.running != running) & ~self._retired) if position == EVERY else np.array([position])
        )
        self._retired[which] = False
        if running:
            self._idle[which] += time - self._stopped_at[which]
        self._stopped_at[which], self.running[which] = time, running
        self.active += len(which) if running else -len(which)
        self._idle_of_all = None

    def retire(self, position: int, time: float) -> None:
        """Stop it, so that only a start which names it makes it run again."""
        if self.running[position]:
            self.switch(position, False, time)
        self._retired[position] = True

    def can_fail(self, position: int, time: float) -> bool:
        """A failure at the very time of a stop is still the position's, in whichever order the two are logged."""
        if position >= 0:
            return bool(self.running[position] or 0 < time == self._stopped_at[position])
        return self.active > 0 or 0 < time == self._summed_at

    def summed(self, time: float) -> float:
        return self._summed + self.active * (time - self._summed_at)

    def ages(self, time: float) -> list[float]:
        """How long each position has run."""
        return list((np.where(self.running, time, self._stopped_at) - self._idle).tolist())

    def age(self, position: int, time: float) -> float | None:
        """How long a position has run; for an unnamed one, None unless it is the same for all that it could be."""
        if position >= 0:
            return float((time if self.running[position] else self._stopped_at[position]) - self._idle[position])
        if self._idle_of_all is None:
            idle = self._idle[self.running | (self._stopped_at == time)]
            self._idle_of_all = (float(idle[0]) if idle.size and np.ptp(idle) <= 1e-12 * time else None,)
        return None if self._idle_of_all[0] is None else time - self._idle_of_all[0]
