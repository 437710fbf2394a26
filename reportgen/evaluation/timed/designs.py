"""What the shared words and exhibits need to know of a timed kind's design."""

from collections.abc import Collection
from typing import Protocol

from reportgen.evaluation.contract import Json
from reportgen.evaluation.risks import excesses
from reportgen.evaluation.timed.keys import PositionsSpec, TimedSpec
from reportgen.stats.timed.boundary import TimedBoundary


class TimedDesign(Protocol):
    @property
    def spec(self) -> TimedSpec: ...

    @property
    def alpha(self) -> float | None: ...

    @property
    def beta(self) -> float: ...

    @property
    def risk_limits(self) -> tuple[float | None, float]:
        """What the true risks are surely no higher than: themselves, where they are computed exactly."""

    @property
    def expected(self) -> tuple[float | None, float]:
        """The mean length of the test with good and with bad product, in the unit of its budget."""

    @property
    def unstated(self) -> Collection[str]:
        """Of "good" and "bad", the levels that the spec leaves out, and that follow from the plan instead."""

    @property
    def discrimination_ratio(self) -> float | None:
        """How many times as often bad product fails as good."""

    def plan_json(self) -> Json: ...

    def to_json(self) -> Json: ...


class BoundaryDesign(TimedDesign, Protocol):
    """One whose plan is a boundary on (time, failures)."""

    @property
    def spec(self) -> PositionsSpec: ...

    @property
    def boundary(self) -> TimedBoundary: ...


def meets_risks(design: TimedDesign) -> bool:
    return not excesses(design.spec, *design.risk_limits)
