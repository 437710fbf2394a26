"""A downtime analysis as the spec gives it."""

from typing import Literal

from reportgen.evaluation.lifetimes.spec import Time, Times
from reportgen.evaluation.requirement import RequirementKey
from reportgen.spec.entries import AnalysisSpec
from reportgen.spec.model import Model, key
from reportgen.spec.values import Probability, Text

State = Literal["up", "corrective", "preventive", "delay"]
Availability = Literal["inherent", "achieved", "operational"]


class DowntimeRequirement(Model):
    """An availability that must be observed over a period. For a confidence, use an availability test."""

    availability: Probability = key("The least share of the time that the item must be up, such as 0.995.")
    of: Availability = key(
        "What counts as down: repairs (inherent), also preventive work (achieved), or also delays (operational).",
        "operational",
    )
    period: Time = key("The length of the period, from the start of the log, such as 8760.")


class DowntimeSpec(AnalysisSpec):
    """MTBF, MTTR and availability, from a log of `duration` and `state`: up, corrective, preventive or delay."""

    kind: Literal["downtime"] = key("The kind of analysis.")
    unit: Text = key("The unit of the log's durations, such as h, min or d.", "h")
    times: Times = key("The times at which to give the point availability A(t). By default a few.", (), "at")
    require: DowntimeRequirement | None = key("A requirement to judge: {availability: 0.995, period: 8760}.", None)
    states: dict[str, State] = key("The log's own words for the states, such as {running: up, PM: preventive}.", {})

    @property
    def judges(self) -> bool:
        return self.require is not None


REQUIREMENT = (
    RequirementKey("require.availability", "higher", "demand"),
    RequirementKey("require.of", role="model"),
    RequirementKey("require.period", role="model"),
)
