"""A success-ratio test with its log: the verdict of each lot, and what is irregular about it."""

from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.evaluation.acceleration.model import factor_of
from reportgen.evaluation.contract import Finding, Json, Verdict, overall
from reportgen.evaluation.order import check_dates, check_numbers_rise
from reportgen.evaluation.rows import Flags, Rows
from reportgen.evaluation.sampling.sizes import check_finite_lot
from reportgen.evaluation.trials.reading import Trials
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.kinds.success_ratio.finding.grades import Grades, grades_of
from reportgen.kinds.success_ratio.finding.posterior import LotPosterior
from reportgen.kinds.success_ratio.finding.rules import decide
from reportgen.kinds.success_ratio.log import read
from reportgen.kinds.success_ratio.log.lives import stopped_short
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
    short: Flags
    """The rows that stopped short of the tested life without failing."""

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
    def no_tests(self) -> int:
        return int(self.trials.weights[self.trials.void].sum())

    def with_no_tests_counted(self) -> "SuccessRatioFinding | None":
        if not self.trials.reasons:
            return None
        trials = self.trials.with_no_tests_counted()
        decisions = (
            decide(each.design, trials, each.lot, counting(trials, each.lot, self.short)) for each in self.decisions
        )
        return replace(self, trials=trials, decisions=tuple(decisions))

    @property
    def uncounted_failures(self) -> list[int]:
        """The rows that failed after the end of the test. A defect of a class that allows none always counts."""
        ended = [each.uncounted for each in self.decisions if not each.awaited_lots]
        failed = self.trials.failed.copy()
        for name in self.design.spec.classes_allowing_none:
            failed &= self.trials.defects[name] == 0
        return sorted(row for rows in ended for row in rows[failed[rows]].tolist())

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
                "not_counted": each.not_counted,
                "outlook": each.outlook and asdict(each.outlook),
                **(
                    {"stopped_short": int(trials.weights[rows[self.short[rows]]].sum())}
                    if each.design.spec.life
                    else {}
                ),
                **_parts_json(each),
                **({"bayesian": self.posteriors[lot].to_json()} if self.posteriors else {}),
                **({"graded": [grades.to_json() for grades in self.grades[lot]]} if self.grades[lot] else {}),
            }
            for lot, (each, rows) in enumerate(zip(self.decisions, trials.lots.values(), strict=True))
        ]

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        """Classical limits, even under a prior; with `life`, at `at` by its shape; provisional while undecided.

        Lots that are judged apart have no one figure, and to pool them would hide a bad one. A defect of any class
        is a failure here.
        """
        only, *others = self.decisions
        life = self.design.spec.life
        if others or not only.trials or (life and at is None):
            return None
        found = only.estimate_at(confidence)
        if only.defects:
            failed = max(int(self.trials.failures[only.counted].sum()), *only.defects.values())
            found = only.estimate_of(max(only.trials, failed), failed, confidence)
        if not life or at is None:
            return found
        with np.errstate(over="ignore", under="ignore"):
            figures = np.array(astuple(found)[:4]) ** (np.float64(at / life.required) ** life.shape)
        value, lower, upper, bound = figures.tolist()
        return Estimate(value, lower, upper, bound, confidence)

    def reliability_assumptions(self) -> Sequence[str]:
        return self.design.spec.assumptions

    def assumptions_at(self, at: float | None) -> Sequence[str]:
        return self.design.spec.assumptions_at(at)

    def extrapolates(self, at: float) -> bool:
        test = self.design.spec
        return test.tested_life is not None and at > test.tested_life * factor_of(test.acceleration)


def _parts_json(decision: Decision) -> Json:
    def named(estimate: Estimate) -> Json:
        return {**asdict(estimate), "method": "clopper_pearson"}

    groups = [
        {"name": name, "quota": quota, "trials": tested, "failures": failures}
        | {"estimate": named(decision.estimate_of(tested, failures))}
        for name, quota, tested, failures in decision.groups
    ]
    classes = [
        {"name": name, "accept": decision.design.spec.classes[name].accept, "failures": found}
        | {"verdict": decision.class_verdict(name), "estimate": named(decision.class_estimate(name))}
        for name, found in decision.defects.items()
    ]
    return {name: entries for name, entries in (("groups", groups), ("classes", classes)) if entries}


def find(design: SuccessRatioDesign, log: Log) -> SuccessRatioFinding:
    trials, problems = read(design, log), Problems()
    short, warnings, decisions = stopped_short(design.spec, trials), list(trials.warnings), []
    for lot in trials.lots:
        rows = counting(trials, lot, short)
        decisions.append(decide(design, trials, lot, rows))
        warnings += check_order(decisions[-1], trials, rows, problems)
    if size := design.spec.lot_size:
        warnings += check_finite_lot(
            size, trials, {each.lot for each in decisions if each.verdict == "accept"}, problems
        )
    problems.raise_if_any()
    return SuccessRatioFinding(design, trials, tuple(decisions), tuple(warnings), short)


def counting(trials: Trials, lot: str | None, short: Flags) -> Rows:
    rows = trials.counting(lot)
    return rows[~short[rows]]


def check_order(decision: Decision, trials: Trials, rows: Rows, problems: Problems) -> list[Problem]:
    """Where the order of a lot's rows bears on its verdict, refuse a log that has lost it or contradicts it."""
    design, log = decision.design, trials.log
    if design.spec.groups:
        return []
    if decision.order_unknown:
        message = "the verdict depends on the order of the trials, which these counts do not give."
        hint = "Give a row for each trial, in the order run; or for a staged plan, add a column 'stage'."
        problems.add("grouped_order", message, log.places[rows[trials.weights[rows] != 1][0]], hint)
    if not design.boundary.is_fixed or trials.weights[rows].sum() > design.boundary.max_trials:
        check_numbers_rise(log, "trial", rows.tolist(), problems)

    def outcome(ordered: Sequence[int]) -> tuple[Verdict, object]:
        other = decide(design, trials, decision.lot, np.array(ordered))
        return other.verdict, (other.trials, other.failures)

    return [] if problems else check_dates(log, rows.tolist(), outcome, problems)
