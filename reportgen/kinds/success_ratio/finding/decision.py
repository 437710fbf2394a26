"""What one lot's trials decide."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.rows import Rows
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.intervals import clopper_pearson, stagewise_interval
from reportgen.stats.trials.model import INDEPENDENT
from reportgen.stats.trials.outlook import Outlook, outlook


class GroupCount(NamedTuple):
    name: str
    quota: int
    tested: int
    """With its surplus units."""
    failures: int

    @property
    def lacking(self) -> int:
        return max(0, self.quota - self.tested)


@dataclass(frozen=True, eq=False)
class Decision:
    design: SuccessRatioDesign
    lot: str | None
    plan_verdict: Verdict
    """By the plan alone, before the classes of defect."""
    decided_at: int | None
    """The trial at which the boundary was reached."""
    counted: Rows
    uncounted: Rows
    trials: int
    failures: int
    not_counted: int = 0
    """The trials beyond those that count."""
    groups: tuple[GroupCount, ...] = ()
    defects: Mapping[str, int] = field(default_factory=dict)
    """The units with a defect of each class."""
    awaited_lots: tuple[str, ...] = ()
    """The pooled lots that have yet to give their share of the trials."""
    in_turn: bool = False
    """The pooled lots were counted in turn, since the order of the log would have accepted on part of them."""
    order_unknown: bool = False
    """The log has counts, and the verdict depends on the order that they have lost."""

    @property
    def rejecting_classes(self) -> list[str]:
        return [name for name, found in self.defects.items() if found > self.design.spec.classes[name].accept]

    @property
    def verdict(self) -> Verdict:
        return "reject" if self.rejecting_classes else self.plan_verdict

    @property
    def method(self) -> Literal["clopper_pearson", "stagewise"]:
        """Clopper–Pearson limits assume that the failures did not decide when to stop."""
        boundary = self.design.boundary
        stopped = self.decided_at == self.trials and not (boundary.is_fixed and self.trials == boundary.max_trials)
        return "stagewise" if stopped else "clopper_pearson"

    @cached_property
    def estimate(self) -> Estimate:
        return self.estimate_at(self.design.spec.confidence)

    def estimate_at(self, confidence: float) -> Estimate:
        if self.method == "stagewise":
            return stagewise_interval(self.design.boundary, self.trials, self.failures, confidence, self.design.model)
        return self.estimate_of(self.trials, self.failures, confidence)

    def estimate_of(self, trials: int, failures: int, confidence: float | None = None) -> Estimate:
        """For any count of its units, such as those of a group. A lot that is outgrown is taken to be endless."""
        model = self.design.model if trials <= (self.design.model.lot_size or trials) else INDEPENDENT
        return clopper_pearson(trials, failures, confidence or self.design.spec.confidence, model)

    def class_verdict(self, name: str) -> Verdict:
        if name in self.rejecting_classes:
            return "reject"
        return (
            "accept" if self.trials >= self.design.fewest_to_accept and self.plan_verdict != "continue" else "continue"
        )

    def class_estimate(self, name: str) -> Estimate:
        """The share of units without a defect of this class."""
        return self.estimate_of(max(self.examined(name), self.defects[name]), self.defects[name])

    def examined(self, name: str) -> int:
        """How many of the counted units were examined for this class of defect."""
        if not (others := self.design.spec.unexamined(name)):
            return self.trials
        return sum(min(group.tested, group.quota) for group in self.groups if group.name not in others)

    @cached_property
    def outlook(self) -> Outlook | None:
        boundary = self.design.boundary
        if self.verdict != "continue":
            return None
        if self.groups:
            lacking = sum(group.lacking for group in self.groups) or len(self.awaited_lots)
            return Outlook(lacking, boundary.final_accept + 1 - self.failures, self.trials + lacking)
        return outlook(boundary, self.trials, self.failures)
