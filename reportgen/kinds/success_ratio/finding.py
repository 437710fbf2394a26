"""A success-ratio test with its log: the verdict of each lot, and what is irregular about it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, astuple, dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.evaluation.contract import Json
from reportgen.evaluation.criteria import Judged
from reportgen.evaluation.kind import Statement, View
from reportgen.evaluation.legacy import Finding
from reportgen.evaluation.rows import line_of
from reportgen.exhibits import Chart, Table
from reportgen.formats import count, listing
from reportgen.kinds.success_ratio import graded, posterior, report_charts, report_tables, statements
from reportgen.kinds.success_ratio.chronology import check_dates
from reportgen.kinds.success_ratio.decision import Decision, decide
from reportgen.kinds.success_ratio.planned import Planned
from reportgen.kinds.success_ratio.trials import Trials, read_trials
from reportgen.logs import Log
from reportgen.problems import Problem
from reportgen.stats.estimate import Estimate


@dataclass(frozen=True)
class SuccessRatioFinding(Finding):
    planned: Planned
    trials: Trials
    decisions: tuple[Decision, ...]

    @classmethod
    def of(cls, planned: Planned, log: Log) -> "SuccessRatioFinding":
        trials = read_trials(planned, log)
        lots = trials.lots.items()
        decisions = tuple(decide(planned, trials, lot, rows[~trials.void[rows]], trials.failed) for lot, rows in lots)
        warnings = (*trials.warnings, *check_dates(trials, decisions))
        return cls(planned, replace(trials, warnings=warnings), decisions)

    @cached_property
    def statement(self) -> Statement:
        return statements.statement(self.decisions, self._beliefs)

    @cached_property
    def _beliefs(self) -> Sequence[posterior.Belief]:
        """One for each lot of a Bayesian test, and otherwise none."""
        return posterior.beliefs_of(self.decisions)

    @cached_property
    def _grades(self) -> Sequence[Sequence[graded.Grades]]:
        return [graded.grades_of(self.trials, each) for each in self.decisions]

    @property
    def complete(self) -> bool:
        return all(decision.verdict != "continue" for decision in self.decisions)

    @cached_property
    def warnings(self) -> Sequence[Problem]:
        conflicts = posterior.conflicts(self._beliefs, self.planned.spec.plan.at("prior"))
        own = (*self._no_tests_that_matter(), *self._uncounted_failures(), *self._lots_outgrown())
        return (*own, *conflicts, *self.trials.warnings)

    @property
    def notes(self) -> Sequence[str]:
        weights, reasons, notes = (
            self.trials.weights,
            self.trials.reasons,
            list(posterior.flat_prior_note(self._beliefs)),
        )
        if reasons:
            no_tests = int(weights[self.trials.void].sum())
            why = listing((f"“{reason}”" for reason in dict.fromkeys(reasons.values())), most=5)
            notes.append(f"{count(no_tests, 'no-test is', 'no-tests are')} listed and not counted: {why}.")
        if extra := sum(len(decision.uncounted) for decision in self.decisions):
            notes.append(
                f"{count(extra, 'trial')} after the end of the test {'is' if extra == 1 else 'are'} not counted."
            )
        return notes

    def _no_tests_that_matter(self) -> Iterator[Problem]:
        """Count each no-test by its readings, and as a failure where they do not show a success."""
        trials = self.trials
        if not trials.reasons:
            return
        failed = trials.failed | (trials.judged != Judged.PASS).any(axis=0)
        changes = []
        for decision in self.decisions:
            rows = trials.lots[decision.lot]
            if (other := decide(self.planned, trials, decision.lot, rows, failed).verdict) != decision.verdict:
                whose = f" of lot {decision.lot}" if len(self.decisions) > 1 else ""
                changes.append(
                    (rows[trials.void[rows]][0], f"the verdict{whose} to {other.replace('continue', 'undecided')}")
                )
        if changes:
            message = (
                f"counting the no-tests would change {listing(text for _, text in changes)} "
                "(taking as a failure any whose readings do not show a success)."
            )
            hint = "Make sure that the customer agrees with each no-test."
            yield Problem("no_tests_matter", message, trials.log.places[changes[0][0]], hint)

    def _uncounted_failures(self) -> Iterator[Problem]:
        log, failed = self.trials.log, self.trials.failed
        rows = sorted(row for each in self.decisions for row in each.uncounted[failed[each.uncounted]].tolist())
        if rows:
            lines = listing([line_of(log, row) for row in rows[:6]] + [""] * len(rows[6:]), most=6)
            message = (
                f"{count(len(rows), 'failure')} came after the end of the test and {'are' if rows[1:] else 'is'} "
                f"not counted (log {'lines' if rows[1:] else 'line'} {lines})."
            )
            yield Problem("uncounted_failure", message, log.places[rows[0]], "The verdict stands, but look into it.")

    def _lots_outgrown(self) -> Iterator[Problem]:
        test = self.planned.spec
        for each in self.decisions:
            if test.lot_size and (tested := each.trials + len(each.uncounted)) > test.lot_size:
                message = (
                    f"the log has {count(tested, 'trial')} from {f'lot {each.lot}' if each.lot else 'the lot'}, but "
                    f"lot_size is {test.lot_size:,}; the risks do not hold for a larger lot."
                )
                yield Problem("lot_outgrown", message, test.at("lot_size"), "Correct lot_size, or the log's lots.")

    def to_json(self) -> list[Json]:
        trials = self.trials
        return [
            {
                "id": self.planned.spec.id,
                "lot": each.lot,
                "verdict": each.verdict,
                "trials": each.trials,
                "failures": each.failures,
                "estimate": {**asdict(each.estimate), "method": each.method, "provisional": each.verdict == "continue"},
                "decided_at": each.decided_at,
                "no_tests": int((trials.weights[rows] * trials.void[rows]).sum()),
                "not_counted": len(each.uncounted),
                "outlook": each.outlook and asdict(each.outlook),
                **({"bayesian": self._beliefs[lot].to_json()} if self._beliefs else {}),
                **({"graded": [grades.to_json() for grades in self._grades[lot]]} if self._grades[lot] else {}),
            }
            for lot, (each, rows) in enumerate(zip(self.decisions, trials.lots.values(), strict=True))
        ]

    def tables(self) -> Sequence[Table]:
        tables = (report_tables.results(self.decisions), report_tables.outlooks(self.decisions))
        return [table for table in tables if table.rows] if self.decisions[1:] else []

    def lead_chart(self) -> Chart | None:
        return report_charts.intervals(self.decisions, self._beliefs, lead=True)

    def view(self) -> View:
        trials, decisions = self.trials, self.decisions
        return {
            "results": report_tables.results(decisions),
            "intervals": report_charts.intervals(decisions, self._beliefs),
            "path": None if trials.grouped else report_charts.path(trials, decisions),
            "readings": report_tables.readings(trials, decisions),
            "reading_charts": report_charts.readings(trials, decisions),
            "outcomes": report_tables.outcomes(trials, decisions),
            "grades": graded.tables([each for lot in self._grades for each in lot]),
            "posterior": posterior.posterior_view(self._beliefs) if self._beliefs else None,
            "outlooks": report_tables.outlooks(decisions),
            "failures": report_tables.failures(trials, decisions),
            "no_tests": report_tables.no_tests(self.planned, trials),
            "log": report_tables.whole_log(trials, decisions),
            "methods": {each.method for each in decisions},
        }

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        """Classical limits, even under a prior; with `life`, at `at` by its shape; provisional while undecided.

        Lots that are judged apart have no one figure, and to pool them would hide a bad one.
        """
        only, *others = self.decisions
        life = self.planned.spec.life
        if others or not only.trials or (life and at is None):
            return None
        found = only.estimate_at(confidence)
        if not life or at is None:
            return found
        with np.errstate(over="ignore", under="ignore"):
            figures = np.array(astuple(found)[:4]) ** (np.float64(at / life.required) ** life.shape)
        value, lower, upper, bound = figures.tolist()
        return Estimate(value, lower, upper, bound, confidence)
