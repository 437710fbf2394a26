"""What is fixed before any data: the downtime that each availability counts, and how a period is judged."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.evaluation.contract import Verdict
from reportgen.kinds.downtime.spec import Availability, DowntimeRequirement

COUNTED: dict[Availability, tuple[str, ...]] = {
    "inherent": ("corrective",),
    "achieved": ("corrective", "preventive"),
    "operational": ("corrective", "preventive", "delay"),
}
TREND_LEVEL = 0.05
ROUNDING = 1e-10
"""The share of a period by which a sum of durations may be out, so that 43.8 h of 8,760 h are 0.5%."""


@dataclass(frozen=True)
class Observed:
    """The time in each state, within the period of a requirement."""

    required: DowntimeRequirement
    totals: Mapping[str, float]

    @property
    def logged(self) -> float:
        return sum(self.totals.values())

    @property
    def remaining(self) -> float:
        left = self.required.period - self.logged
        return left if left > ROUNDING * self.required.period else 0.0

    @property
    def down(self) -> float:
        return sum(self.totals[state] for state in COUNTED[self.required.of])

    @property
    def allowed(self) -> float:
        """The most downtime that the period may hold. Time that is neither up nor counted lessens it."""
        return (1 - self.required.availability) * (self.totals["up"] + self.down + self.remaining)

    @property
    def availability(self) -> float | None:
        counted = self.totals["up"] + self.down
        return self.totals["up"] / counted if counted else None

    @property
    def verdict(self) -> Verdict:
        """A rejection need not wait for the end, once no amount of up time could make up for the downtime."""
        if self.down > self.allowed + ROUNDING * self.required.period:
            return "reject"
        return "continue" if self.remaining else "accept" if self.totals["up"] else "reject"
