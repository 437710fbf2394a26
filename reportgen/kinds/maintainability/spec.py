"""What a spec says about an analysis of repair times."""

from collections.abc import Iterator
from typing import Literal

from reportgen.evaluation.lifetimes.spec import Time, Times
from reportgen.evaluation.requirement import RequirementKey
from reportgen.problems import Problem
from reportgen.spec.entries import AnalysisSpec
from reportgen.spec.model import Model, key
from reportgen.spec.values import Probability, Text

State = Literal["finished", "unfinished"]


class RepairRequirement(Model):
    """An MTTR, a percentile of the repair time, or both, that the one-sided upper confidence bound must not exceed."""

    mttr: Time | None = key("The longest mean time to repair, such as 2.", None)
    percentile: Probability | None = key("The least share of repairs that must be finished in time, such as 90%.", None)
    within: Time | None = key("The time within which that share must be finished.", None)

    def validate_keys(self) -> Iterator[Problem]:
        if (self.percentile is None) != (self.within is None) or not (self.mttr or self.within):
            hint = "Write {mttr: 2} or {percentile: 90%, within: 4}, or all three keys."
            yield Problem("missing_key", "require needs mttr, or both percentile and within.", self.at(), hint)


class MaintainabilitySpec(AnalysisSpec):
    """A lognormal distribution fitted to repair times."""

    kind: Literal["maintainability"] = key("maintainability: M(t), the MTTR and percentiles from repair times.")
    unit: Text | None = key("The unit of the times, such as h or min.", None)
    times: Times = key("The times at which to tabulate M(t). By default a few within the data.", (), "at")
    require: RepairRequirement | None = key("A requirement to judge: {mttr: 2} or {percentile: 90%, within: 4}.", None)
    states: dict[str, State] = key("The log's own words for the states, such as {closed: finished}.", {})

    @property
    def judges(self) -> bool:
        return self.require is not None


REQUIREMENT = (
    RequirementKey("confidence", "higher", "demand", applies=lambda spec: spec.judges),
    RequirementKey("require.mttr", "lower", "demand", unit="unit"),
    RequirementKey("require.percentile", "higher", "demand"),
    RequirementKey("require.within", "lower", "demand", unit="unit"),
)
