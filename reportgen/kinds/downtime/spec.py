"""A downtime analysis as the spec gives it."""

from typing import Literal

from reportgen.spec.entries import AnalysisSpec
from reportgen.spec.model import key
from reportgen.spec.values import Text


class DowntimeSpec(AnalysisSpec):
    """MTBF, MTTR and availability, from a log of `duration` and `state`: up, corrective, preventive or delay."""

    kind: Literal["downtime"] = key("The kind of analysis.")
    unit: Text = key("The unit of the log's durations, such as h, min or d.", "h")
