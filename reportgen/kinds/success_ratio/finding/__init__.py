"""A success-ratio test with its log: the verdict of each lot, and what is irregular about it."""

from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass
from functools import cached_property, partial

import numpy as np

from reportgen.evaluation.contract import Finding, Json, Verdict, overall
from reportgen.evaluation.criteria import Judged
from reportgen.evaluation.order import check_dates
from reportgen.evaluation.trials.reading import Trials, read_trials
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.finding.decision import Decision, decide
from reportgen.kinds.success_ratio.finding.grades import Grades, grades_of
from reportgen.kinds.success_ratio.finding.posterior import LotPosterior
from reportgen.kinds.success_ratio.log import check_order
from reportgen.logs import Log
from reportgen.problems import Problem, Problems
from reportgen.stats.estimate import Estimate


@dataclass(frozen=True)
class SuccessRatioFinding(Finding):
    design: SuccessRatioDesign
    trials: Trials
    decisions: tuple[Decision, ...]
    """One for each lot, which holds the design that the lot was judged by."""
    row_warnings: tuple[Problem, ...]

    @property
    def verdict(self) -> Verdict | None:
        return overall(each.verdict for each in self.decisions)

    @property
    def complete(self) -> bool:
        return all(each.verdict != "continue" for each in self.decisions)

    @cached_property
    def posteriors(self) -> Sequence[LotPosterior]:
        """One for each lot of a Bayesian test, and otherwise none."""
        return [LotPosterior(each, each.design.prior) for each in self.decisions if each.design.prior]

    @cached_property
    def grades(self) -> Sequence[Sequence[Grades]]:
        return [grades_of(self.trials, each) for each in self.decisions]

    @property
    def changed_by_no_tests(self) -> list[Decision]:
        """The decisions that differ if each no-test counts: by its readings, or else as a failure."""
        trials = self.trials
        failed = trials.failed | (trials.judged != Judged.PASS).any(axis=0)
        voided = (each for each in self.decisions if trials.void[trials.lots[each.lot]].any())
        pairs = ((each, decide(each.design, trials, each.lot, trials.lots[each.lot], failed)) for each in voided)
        return [other for each, other in pairs if other.verdict != each.verdict]

    @property
    def uncounted_failures(self) -> list[int]:
        return sorted(r for each in self.decisions for r in each.uncounted[self.trials.failed[each.uncounted]].tolist())

    def to_json(self) -> list[Json]:
        trials = self.trials
        return [
            {
                "id": self.design.spec.id,
                "lot": each.lot,
                "verdict": each.verdict,
                "trials": each.trials,
                "failures": each.failures,
                "estimate": {**asdict(each.estimate), "method": each.method, "provisional": each.verdict == "continue"},
                "decided_at": each.decided_at,
                "no_tests": int((trials.weights[rows] * trials.void[rows]).sum()),
                "not_counted": len(each.uncounted),
                "outlook": each.outlook and asdict(each.outlook),
                **({"bayesian": self.posteriors[lot].to_json()} if self.posteriors else {}),
                **({"graded": [grades.to_json() for grades in self.grades[lot]]} if self.grades[lot] else {}),
            }
            for lot, (each, rows) in enumerate(zip(self.decisions, trials.lots.values(), strict=True))
        ]

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        """Classical limits, even under a prior; with `life`, at `at` by its shape; provisional while undecided.

        Lots that are judged apart have no one figure, and to pool them would hide a bad one.
        """
        only, *others = self.decisions
        life = self.design.spec.life
        if others or not only.trials or (life and at is None):
            return None
        found = only.estimate_at(confidence)
        if not life or at is None:
            return found
        with np.errstate(over="ignore", under="ignore"):
            figures = np.array(astuple(found)[:4]) ** (np.float64(at / life.required) ** life.shape)
        value, lower, upper, bound = figures.tolist()
        return Estimate(value, lower, upper, bound, confidence)


def find(design: SuccessRatioDesign, log: Log) -> SuccessRatioFinding:
    trials, problems, decisions = read_trials(design.spec, log), Problems(), []
    warnings = list(trials.warnings)
    for lot in trials.lots:
        rows = trials.counting(lot)
        check_order(design, trials, rows, problems)
        if not problems:
            warnings += check_dates(trials.log, rows.tolist(), partial(_outcome, design, trials), problems)
        decisions.append(decide(design, trials, lot, rows, trials.failed))
    problems.raise_if_any()
    return SuccessRatioFinding(design, trials, tuple(decisions), tuple(warnings))


def _outcome(design: SuccessRatioDesign, trials: Trials, rows: Sequence[int]) -> tuple[Verdict, object]:
    decision = decide(design, trials, None, np.array(rows), trials.failed)
    return decision.verdict, (decision.trials, decision.failures)
