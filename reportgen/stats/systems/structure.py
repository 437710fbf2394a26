"""A block diagram solved once, as a decision diagram, and then evaluated for any figures of its elements."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from reportgen.stats.life.families import Floats
from reportgen.stats.systems.blocks import (
    Block,
    Element,
    KOutOfN,
    Network,
    Standby,
    check_standby,
    elements,
    part_names,
)
from reportgen.stats.systems.diagram import FAILED, MAX_ELEMENTS, WORKS, Diagram, TooComplex, deep_recursion
from reportgen.stats.systems.network import network_function
from reportgen.stats.systems.ordering import orders

STEPS = (25_000, 120_000, 600_000)
"""The work allowed to each order of the elements, round by round, so that a good order is found before a poor one."""
MAX_IN_STANDBY = 200
_MAX_VALUES = 1 << 21


@dataclass(frozen=True, eq=False)
class Structure:
    """Nodes from the bottom up: the two outcomes first and the root last. Arrays have a row for each element."""

    elements: tuple[Element, ...]
    level: NDArray[np.intp]
    works: NDArray[np.intp]
    failed: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.level)

    @cached_property
    def layers(self) -> list[tuple[int, slice]]:
        starts = [*(np.flatnonzero(np.diff(self.level)) + 1).tolist(), len(self)]
        return [(int(self.level[start]), slice(start, end)) for start, end in pairwise(starts)]

    @cached_property
    def relevant(self) -> frozenset[Element]:
        """The elements whose state can change the system's."""
        return frozenset(self.elements[level] for level, _ in self.layers)

    def chance(self, reliability: Floats, unreliability: Floats, outcome: int = FAILED) -> Floats:
        """The probability of the outcome, for each column. It is a sum of products, so small values stay precise."""
        found = np.empty(reliability.shape[1])
        for columns in self._batches(len(found)):
            found[columns] = self._values(reliability[:, columns], unreliability[:, columns], outcome)[-1]
        return found

    def birnbaum(self, reliability: Floats, unreliability: Floats) -> Floats:
        """The derivative of the system's unreliability by that of each element."""
        found = np.zeros(reliability.shape)
        for columns in self._batches(reliability.shape[1]):
            r, q = reliability[:, columns], unreliability[:, columns]
            values = self._values(r, q, FAILED)
            reach = np.zeros(values.shape)
            reach[-1] = 1
            for level, rows in reversed(self.layers):
                works, failed = self.works[rows], self.failed[rows]
                found[level, columns] = (reach[rows] * (values[failed] - values[works])).sum(axis=0)
                np.add.at(reach, works, reach[rows] * r[level])
                np.add.at(reach, failed, reach[rows] * q[level])
        return np.maximum(found, 0)

    def _values(self, r: Floats, q: Floats, outcome: int) -> Floats:
        values = np.empty((len(self), r.shape[1]))
        values[WORKS], values[FAILED] = outcome == WORKS, outcome == FAILED
        for level, rows in self.layers:
            values[rows] = r[level] * values[self.works[rows]] + q[level] * values[self.failed[rows]]
        return values

    def _batches(self, columns: int) -> Iterator[slice]:
        width = max(1, _MAX_VALUES // len(self))
        return (slice(start, start + width) for start in range(0, columns, width))


@lru_cache(maxsize=64)
def solve(block: Block) -> Structure:
    """Raises TooComplex if no order of the elements that is tried gives a diagram of reasonable size."""
    check_standby(block)
    if len(set(elements(block))) > MAX_ELEMENTS:
        raise TooComplex(f"the structure has more than {MAX_ELEMENTS:,} parts")
    if sum(len(part_names(each)) for each in set(elements(block)) if isinstance(each, Standby)) > MAX_IN_STANDBY:
        raise TooComplex(f"the structure has more than {MAX_IN_STANDBY} parts in standby groups")
    for steps in STEPS:
        tried = []
        for order in orders(block):
            if order not in tried:
                tried.append(order)
                with suppress(TooComplex), deep_recursion():
                    return _in_order(block, order, Diagram(steps))
    raise TooComplex("the structure is too interwoven to be solved exactly")


def _in_order(block: Block, order: list[Element], diagram: Diagram) -> Structure:
    levels = {element: level for level, element in enumerate(order)}

    def function(here: Block) -> int:
        if isinstance(here, KOutOfN):
            return diagram.at_least(len(here.blocks) - here.k + 1, [function(inner) for inner in here.blocks])
        if isinstance(here, Network):
            links = here.swept
            return network_function(diagram, links, [function(link.block) for link in links])
        return diagram.node(levels[here], WORKS, FAILED)

    root = function(block)
    rows, used = diagram.rows, {WORKS, FAILED, root}
    for number in range(root, FAILED, -1):
        if number in used:
            used.update(rows[number][1:])
    kept = sorted(used, key=lambda number: (-rows[number][0], number))
    renumbered = np.zeros(root + 1, np.intp)
    renumbered[kept] = np.arange(len(kept))
    level, works, failed = np.array([rows[number] for number in kept], np.intp).T
    return Structure(tuple(order), level, renumbered[works], renumbered[failed])
