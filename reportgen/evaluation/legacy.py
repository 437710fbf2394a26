"""The former shape of a kind, for those that do not yet have the six modules."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from reportgen.evaluation import contract, kind
from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import Statement, Terms, View
from reportgen.exhibits import Chart, Drawing, Table
from reportgen.logs import BlankLog, Column, Log
from reportgen.problems import Problem
from reportgen.spec.entries import TestSpec
from reportgen.stats.estimate import Estimate


class Finding(contract.Finding):
    """A test or an analysis with its data."""

    @property
    @abstractmethod
    def statement(self) -> Statement: ...

    @property
    def verdict(self) -> contract.Verdict | None:
        return self.statement.verdict

    @property
    def complete(self) -> bool:
        """False while any part of it is undecided, which makes the report interim."""
        return self.statement.verdict != "continue"

    @property
    def warnings(self) -> Sequence[Problem]:
        """For stderr and the JSON; their messages are on the first page too."""
        return ()

    @property
    def notes(self) -> Sequence[str]:
        """Other irregular things for the first page, such as no-tests."""
        return ()

    @abstractmethod
    def to_json(self) -> list[Json]:
        """Its entries of `results`, or for an analysis of `analyses`."""

    @abstractmethod
    def view(self) -> View:
        """Built only for a report, so charts and long tables belong here."""

    def lead_chart(self) -> Chart | Drawing | None:
        """The one chart for the first page, at most 60 mm high."""
        return None

    def tables(self) -> Sequence[Table]:
        """Short tables for `status`."""
        return ()

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        """The chance that a unit works (until time `at`), for a system that takes a part's figure from here."""
        return None

    def extrapolates(self, at: float) -> bool:
        """Whether its reliability at this time lies beyond its data."""
        return False


class Design(contract.Design):
    """A test with its plan. `alpha` and `beta` are the plan's true risks."""

    spec: TestSpec

    @property
    @abstractmethod
    def alpha(self) -> float | None: ...

    @property
    @abstractmethod
    def beta(self) -> float: ...

    @property
    @abstractmethod
    def terms(self) -> Terms: ...

    @property
    def warnings(self) -> Sequence[Problem]:
        return ()

    @abstractmethod
    def plan_json(self) -> Json:
        """The decision rule alone. It is fingerprinted and locked, and with the spec it must rebuild this design."""

    def more_json(self) -> Json:
        """Further keys for its entry of `tests`, such as `expected_trials`."""
        return {}

    def to_json(self) -> Json:
        risks = {"alpha": self.alpha, "beta": self.beta}
        head = {"id": self.spec.id, "kind": self.spec.kind, "phase": self.spec.phase}
        return {**head, "plan": self.plan_json(), "risks": risks, **self.more_json()}

    @abstractmethod
    def columns(self) -> Sequence[Column]:
        """What to read from its log."""

    @abstractmethod
    def blank_log(self) -> BlankLog: ...

    @abstractmethod
    def evaluate(self, log: Log) -> Finding: ...

    @abstractmethod
    def view(self) -> View:
        """Built only for documents; both the plan and the report receive it."""

    def lead_chart(self) -> Chart | None:
        """A chart for the first page of a plan that has this test alone, at most 70 mm high."""
        return None

    def tables(self) -> Sequence[Table]:
        """Short tables for `check`."""
        return ()


_WORDS: dict[str, Any] = {
    "statement": lambda f: f.statement,
    "warnings": lambda f: f.warnings,
    "notes": lambda f: f.notes,
}
_EXHIBITS: dict[str, Any] = {
    "report_view": lambda f: f.view(),
    "report_chart": lambda f: f.lead_chart(),
    "report_tables": lambda f: f.tables(),
}


def _empty(*_: Any) -> Any:
    return ()


def TestKind(
    title: str, model: Any, design: Any, glossary: Any, review: Any = _empty, compare: Any = None
) -> kind.TestKind:
    return kind.TestKind(
        title=title,
        model=model,
        design=design,
        columns=lambda d: d.columns(),
        blank_log=lambda d: d.blank_log(),
        find=lambda d, log: d.evaluate(log),
        words=kind.TestWords(
            **_WORDS, terms=lambda d: d.terms, plan_warnings=lambda d: d.warnings, review=review, glossary=glossary
        ),
        exhibits=kind.Exhibits(
            **_EXHIBITS,
            plan_view=lambda d: d.view(),
            plan_chart=lambda d: d.lead_chart(),
            plan_tables=lambda d: d.tables(),
            compare=compare,
        ),
    )


def AnalysisKind(
    title: str,
    model: Any,
    columns: Any,
    find: Any,
    describe: Any,
    glossary: Any,
    validate: Any = _empty,
    review: Any = _empty,
    view: Any = lambda _: None,
) -> kind.AnalysisKind:
    return kind.AnalysisKind(
        title=title,
        model=model,
        columns=columns,
        find=find,
        validate=validate,
        words=kind.AnalysisWords(**_WORDS, describe=describe, plan_warnings=review, glossary=glossary),
        exhibits=kind.Exhibits(**_EXHIBITS, plan_view=view),
    )
