"""Classes of defect: criteria on the same units, whose failures are counted apart and each held to their own rule."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.criteria import Criterion
from reportgen.evaluation.rows import Flags
from reportgen.problems import Problem, suggest
from reportgen.spec.model import Model, key
from reportgen.spec.values import Count


class DefectClass(Model):
    """The rule for one class of defect."""

    accept: Count = key("The most units with a defect of this class that still accept.")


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
