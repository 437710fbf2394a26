"""What a spec says about an analysis of repair times."""

from typing import Literal

from reportgen.evaluation.lifetimes.spec import Times
from reportgen.spec.entries import AnalysisSpec
from reportgen.spec.model import key
from reportgen.spec.values import Text


class MaintainabilitySpec(AnalysisSpec):
    """A lognormal distribution fitted to repair times."""

    kind: Literal["maintainability"] = key("maintainability: M(t), the MTTR and percentiles from repair times.")
    unit: Text | None = key("The unit of the times, such as h or min.", None)
    times: Times = key("The times at which to tabulate M(t). By default a few within the data.", (), "at")
