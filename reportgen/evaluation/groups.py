"""Groups: quotas of units within one test, each with conditions and criteria of its own."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.criteria import Criterion
from reportgen.evaluation.rows import Flags, folded
from reportgen.logs import Log
from reportgen.problems import Problem, Problems, suggest
from reportgen.spec.entries import Condition
from reportgen.spec.model import Model, key
from reportgen.spec.values import Many, PositiveCount, Text

NO_GROUP = -1


class Group(Model):
    """So many units that are tested in one way, or that come from one lot."""

    name: Text = key("What the log calls it.")
    trials: PositiveCount = key("Its quota of trials.")
    conditions: Many[Condition] = key("Its conditions, besides the test's own.", ())
    criteria: Many[Criterion] = key("Its criteria, besides the test's own.", ())


def validate_groups(groups: Sequence[Group]) -> Iterator[Problem]:
    seen = set()
    for group in groups:
        if folded(group.name) in seen:
            yield Problem("groups", f"the group '{group.name}' is named twice.", group.at("name"), "Name each once.")
        seen.add(folded(group.name))


def read_groups(groups: Sequence[Group], column: str, log: Log, needed: Flags, problems: Problems) -> NDArray[np.intp]:
    """Each row's place among the groups. The rows that are `needed` must name one."""
    if not groups:
        return np.full(len(log), NO_GROUP)
    cells, places = log.words(column), {folded(group.name): place for place, group in enumerate(groups)}
    by_cell = {cell: places.get(folded(cell), NO_GROUP) for cell in set(cells)}
    found = np.array([by_cell[cell] for cell in cells], dtype=np.intp)
    names, named = [group.name for group in groups], set[str]()
    for row in np.flatnonzero(needed & (found == NO_GROUP)).tolist():
        if not cells[row]:
            problems.add("empty_group", "the group is not given.", log.places[row], f"Enter it in '{column}'.")
        elif cells[row] not in named and len(named) < Problems.MAX_OF_A_KIND:
            named.add(cells[row])
            message = f"'{cells[row][:60]}' is not among the test's groups."
            problems.add("unknown_group", message, log.places[row], suggest(cells[row], names))
    return found
