"""Following one lot's trials to the first boundary that they reach."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.rows import Flags, Rows
from reportgen.evaluation.trials.reading import Trials
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.intervals import clopper_pearson, stagewise_interval
from reportgen.stats.trials.outlook import Outlook, outlook


@dataclass(frozen=True, eq=False)
class Decision:
    design: SuccessRatioDesign
    lot: str | None
    verdict: Verdict
    decided_at: int | None
    """The trial at which the boundary was reached."""
    counted: Rows
    uncounted: Rows
    trials: int
    failures: int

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
        return clopper_pearson(self.trials, self.failures, confidence, self.design.model)

    @cached_property
    def outlook(self) -> Outlook | None:
        return outlook(self.design.boundary, self.trials, self.failures) if self.verdict == "continue" else None


def decide(design: SuccessRatioDesign, trials: Trials, lot: str | None, rows: Rows, failed: Flags) -> Decision:
    """`rows` are the rows that count, in the order run."""
    boundary = design.boundary
    run, failures = np.cumsum(trials.weights[rows]), np.cumsum(trials.weights[rows] * failed[rows])
    accept, reject = limits_at(boundary, run)
    reached = np.flatnonzero((failures <= accept) | (failures >= reject))
    verdict: Verdict = "continue"
    end = len(rows)
    if len(reached):
        verdict = "reject" if failures[reached[0]] >= reject[reached[0]] else "accept"
        end = int(np.searchsorted(run, boundary.max_trials, "right") if boundary.is_fixed else reached[0] + 1)
    decided_at = int(run[reached[0]]) if len(reached) and not trials.grouped else None
    totals = (int(run[end - 1]), int(failures[end - 1])) if end else (0, 0)
    return Decision(design, lot, verdict, decided_at, rows[:end], rows[end:], *totals)


def limits_at(boundary: Boundary, trials: NDArray[np.int64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The accept and reject numbers after each count of trials; infinite where there is none."""
    steps = boundary.steps
    rows = np.searchsorted([step.trials for step in steps], trials, "right")
    accept = np.array([-np.inf, *(-np.inf if step.accept is None else step.accept for step in steps)])
    reject = np.array([np.inf, *(np.inf if step.reject is None else step.reject for step in steps)])
    return accept[rows], reject[rows]
