"""A success-ratio test with its plan, and the pitfalls that are looked for before testing."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import pairwise

from reportgen.evaluation.conditions import condition_columns
from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Terms, View
from reportgen.evaluation.legacy import Design, Finding
from reportgen.evaluation.no_tests import void_column
from reportgen.evaluation.risks import excesses, require_risks
from reportgen.exhibits import Chart, Table
from reportgen.formats import count, probability, risk, stated
from reportgen.kinds.success_ratio import curves, early_view, plan_view, prior_words, words
from reportgen.kinds.success_ratio.boundaries import agreed_choice, choose
from reportgen.kinds.success_ratio.finding import SuccessRatioFinding
from reportgen.kinds.success_ratio.plan_types import GivenPlan, StagedPlan
from reportgen.kinds.success_ratio.planned import Planned
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.logs import BlankLog, Column, Log
from reportgen.problems import Problem
from reportgen.spec.parts import Item

_MAX_BLANK_ROWS = 20_000
_MAX_TERMINAL_ROWS = 40


@dataclass(frozen=True)
class SuccessRatioDesign(Planned, Design):
    @property
    def alpha(self) -> float | None:
        return self.risks.alpha

    @property
    def beta(self) -> float:
        return self.risks.beta

    @cached_property
    def terms(self) -> Terms:
        return words.terms(self)

    @property
    def warnings(self) -> Sequence[Problem]:
        return (*self._rejects_good_product(), *self._falling_numbers(), *prior_words.warnings(self))

    def _rejects_good_product(self) -> Iterator[Problem]:
        test, alpha = self.spec, self.alpha
        if test.p0 is not None and alpha is not None and alpha > 0.5:
            message = f"the plan of '{test.id}' rejects good product (p0, {stated(test.p0)}) {risk(alpha)} of the time."
            hint = "Give alpha and use 'plan: fixed', which allows some failures; or accept that risk knowingly."
            yield Problem("rejects_good_product", message, test.at("plan"), hint)

    def _falling_numbers(self) -> Iterator[Problem]:
        """A number that falls is usually a slip in copying, or a count for one stage alone."""
        plan = self.spec.plan
        rows = plan.boundary if isinstance(plan, GivenPlan) else plan.stages if isinstance(plan, StagedPlan) else ()
        for name in ("accept", "reject") if isinstance(rows, tuple) else ():
            assert isinstance(rows, tuple)
            numbered = [(getattr(row, name), row) for row in rows if getattr(row, name) is not None]
            for (before, _), (number, row) in pairwise(numbered):
                if number < before:
                    message = f"the {name} number of '{self.spec.id}' falls from {before} to {number}."
                    hint = "Check it against the contract: failures are counted from the start of the test."
                    yield Problem("falling_boundary", message, row.at(), hint)

    def plan_json(self) -> Json:
        return self.chosen.to_json(self.spec)

    def more_json(self) -> Json:
        if self.prior:
            return {"prior": asdict(self.prior), "posterior_risks": asdict(self.binding_risks)}
        return {"expected_trials": dict(zip(("p0", "p1"), self.expected, strict=True))} if self.stops_early else {}

    def tables(self) -> Sequence[Table]:
        if not self.stops_early:
            return ()
        table = early_view.decision_table(self)
        return [table] if len(table.rows) <= _MAX_TERMINAL_ROWS else []

    def columns(self) -> Sequence[Column]:
        test = self.spec
        return [
            Column("trial"),
            Column("serial"),
            Column("lot", choices=test.lots),
            Column("date", "date"),
            *condition_columns(test),
            *(criterion.log_column() for criterion in test.criteria),
            Column("operator"),
            void_column(test),
            Column("note"),
            *([Column("count", "integer")] if self.reads_counts else []),
        ]

    def blank_log(self) -> BlankLog:
        test = self.spec
        columns = [column for column in self.columns() if column.required or column.name != "count"]
        lots = test.lots if test.phase == "acceptance" else ()
        numbers = range(1, min(self.boundary.max_trials, _MAX_BLANK_ROWS // max(1, len(lots))) + 1)
        rows = [{"trial": str(n), "lot": lot} for lot in lots for n in numbers] or [{"trial": str(n)} for n in numbers]
        return BlankLog(tuple(columns), rows)

    def evaluate(self, log: Log) -> Finding:
        return SuccessRatioFinding.of(self, log)

    def view(self) -> View:
        return plan_view.view(self)

    def lead_chart(self) -> Chart:
        return (
            curves.decision_chart(self, 64)
            if self.stops_early
            else curves.oc_chart(self, 52 if self.terms.notes else 70)
        )


def design(test: SuccessRatioSpec, agreed: Json | None, progress: Progress | None) -> SuccessRatioDesign:
    planned = SuccessRatioDesign(test, choose(test, progress) if agreed is None else agreed_choice(test, agreed))
    if planned.prior:
        prior_words.require_honest_prior(planned)
    elif excesses(test, planned.alpha, planned.beta):
        require_risks(test, planned.alpha, planned.beta, words.shortfall(planned))
    return planned


def review(designs: Sequence[SuccessRatioDesign], item: Item) -> Iterator[Problem]:
    if item.repairable:
        for each in designs:
            message = f"'{each.spec.id}' is a success-ratio test, but the item is repairable."
            hint = "Its risks hold only for independent one-shot trials. For running time, use 'kind: failure_rate'."
            yield Problem("repairable_item", message, each.spec.at(), hint)
    acceptances = [each.spec for each in designs if each.spec.phase == "acceptance"]
    for qualification in (each for each in designs if each.spec.phase == "qualification"):
        test = qualification.spec
        for acceptance in acceptances:
            passes = qualification.accepts(acceptance.p1)
            if passes > acceptance.beta * (1 + 1e-9):
                message = (
                    f"the qualification test '{test.id}' is weaker than the acceptance test '{acceptance.id}': "
                    f"it passes a success ratio of {stated(acceptance.p1)} with probability {probability(passes)}, "
                    f"where '{acceptance.id}' allows {stated(acceptance.beta)}."
                )
                hint = (
                    f"Raise its p1 or lower its beta; it now has {count(qualification.boundary.max_trials, 'trial')}."
                )
                yield Problem("weak_qualification", message, test.at("p1"), hint)
