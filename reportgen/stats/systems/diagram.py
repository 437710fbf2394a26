"""A binary decision diagram under construction, with a limit on the work that it may take."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

WORKS, FAILED = 0, 1
MAX_ELEMENTS = 2000
_BELOW_ALL = MAX_ELEMENTS + 1


class TooComplex(ValueError):
    """The structure cannot be solved exactly in reasonable time."""


class Nodes:
    """Shared nodes, by number. Each asks about the element of its level, and leads on by whether that has failed."""

    def __init__(self, steps: int) -> None:
        self.steps = steps
        self.rows: list[tuple[int, int, int]] = [(_BELOW_ALL, WORKS, WORKS), (_BELOW_ALL, FAILED, FAILED)]
        self._numbers: dict[tuple[int, int, int], int] = {}

    def spend(self, steps: int = 1) -> None:
        """Work is counted rather than timed, so that every machine gives up on the same structures."""
        self.steps -= steps
        if self.steps < 0:
            raise TooComplex("the structure is too interwoven to be solved exactly")

    def node(self, level: int, works: int, failed: int) -> int:
        row = (level, works, failed)
        number = self._numbers.setdefault(row, len(self.rows))
        if number == len(self.rows):
            self.rows.append(row)
        return number


class Diagram(Nodes):
    def __init__(self, steps: int) -> None:
        super().__init__(steps)
        self._chosen: dict[tuple[int, int, int], int] = {}

    def choose(self, condition: int, works: int, failed: int) -> int:
        """The function that is `works` where the condition works, and `failed` where it has failed."""
        if condition <= FAILED or works == failed:
            return failed if condition == FAILED else works
        if works == WORKS and failed == FAILED:
            return condition
        key = (condition, works, failed)
        if (known := self._chosen.get(key)) is not None:
            return known
        self.spend()
        (c, c0, c1), (w, w0, w1), (f, f0, f1) = self.rows[condition], self.rows[works], self.rows[failed]
        level = min(c, w, f)
        if c != level:
            c0 = c1 = condition
        if w != level:
            w0 = w1 = works
        if f != level:
            f0 = f1 = failed
        low, high = self.choose(c0, w0, f0), self.choose(c1, w1, f1)
        self._chosen[key] = result = low if low == high else self.node(level, low, high)
        return result

    def at_least(self, failures: int, blocks: list[int]) -> int:
        """The function that has failed where at least this many of the blocks have."""
        # From the bottom up, each block goes on top of what is built, and none of that is visited again.
        blocks = sorted(blocks, key=lambda block: -self.rows[block][0])
        reached = [FAILED] + [WORKS] * failures
        for done, block in enumerate(blocks, 1):
            for count in range(min(failures, done), max(0, failures - len(blocks) + done - 1), -1):
                reached[count] = self.choose(block, reached[count], reached[count - 1])
        return reached[failures]


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Operations on a diagram recurse once for each element, which can exceed Python's usual limit."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + 2 * MAX_ELEMENTS)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
