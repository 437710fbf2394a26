"""What the spec fixes before there are any data: the shape that it assumes, and the least test that can pass."""

import math

from reportgen.kinds.life_data.spec import LifeDataSpec, LifeRequirement

_LONGER = (1, 1.5, 2, 3)


def assumed_shape(spec: LifeDataSpec) -> float | None:
    """The Weibull shape that the agreed model fixes, if it does."""
    return 1.0 if spec.basis == "exponential" else spec.shape_of(spec.basis)


def tests_without_failure(spec: LifeDataSpec, required: LifeRequirement) -> dict[int, float]:
    """For each number of units that can meet the requirement, how long each must run."""
    shape = assumed_shape(spec)
    units = math.log1p(-spec.confidence) / math.log(required.reliability)
    needed: dict[int, float] = {}
    for times in _LONGER if shape else (1,):
        needed.setdefault(max(1, math.ceil(units * times ** -(shape or 1))), times * required.time)
    return needed
