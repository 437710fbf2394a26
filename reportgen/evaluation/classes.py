"""Classes of defect: criteria on the same units, whose failures are counted apart and each held to their own rule."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.criteria import Criterion
from reportgen.evaluation.rows import Flags
from reportgen.problems import Problem, suggest
from reportgen.spec.model import Model, key
from reportgen.spec.values import Count, Percentage


class DefectClass(Model):
    """The rule for one class of defect."""

    stated_accept: Count | None = key("The most units with a defect of this class that still accept.", None, "accept")
    aql: Percentage | None = key(
        "In place of accept, under MIL-STD-105E: the AQL that gives this class its plan.", None
    )

    @property
    def accept(self) -> int:
        """A class with an AQL has one only in the design for a lot."""
        return self.stated_accept or 0

    def validate_keys(self) -> Iterator[Problem]:
        if (self.stated_accept is None) == (self.aql is None):
            hint = "Write {accept: 0}; or, under a standard, {aql: 1.0%}."
            yield Problem("missing_key", "a class needs either accept or aql.", self.at(), hint)


def validate_classes(test: Model, names: Collection[str], criteria: Sequence[Criterion]) -> Iterator[Problem]:
    for each in criteria:
        if each.defect_class and each.defect_class not in names:
            message = f"the class '{each.defect_class}' has no rule."
            hint = (
                suggest(each.defect_class, names) if names else f"Add classes: {{{each.defect_class}: {{accept: 0}}}}."
            )
            yield Problem("unknown_class", message, each.at("class"), hint)
    for name in [name for name in names if all(each.defect_class != name for each in criteria)]:
        hint = f"Add 'class: {name}' to its criteria, or remove it."
        yield Problem("unknown_class", f"no criterion has the class '{name}'.", test.at("classes"), hint)


def by_class(criteria: Sequence[Criterion], marked: NDArray[np.bool_]) -> dict[str | None, Flags]:
    """From a flag for each criterion and row, the rows with any in each class. None is for criteria without one."""
    names = [each.defect_class for each in criteria]
    return {name: np.asarray(marked[[own == name for own in names]].any(axis=0)) for name in dict.fromkeys(names)}
