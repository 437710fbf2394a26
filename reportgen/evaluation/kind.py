"""What a kind of test or analysis declares. Nothing outside its package knows more about it than this."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from reportgen.evaluation.contract import Design, Finding, Json, Progress, Verdict
from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.exhibits import Chart, Drawing, Facts, Table
from reportgen.logs import BlankLog, Column, Log
from reportgen.problems import Problem
from reportgen.spec.entries import AnalysisSpec, EntrySpec, TestSpec
from reportgen.spec.parts import Item

View = Mapping[str, Any]
"""Finished text, tables and charts for the kind's template."""


@dataclass(frozen=True)
class Terms:
    """A test's plan in plain words, for the first page and the terminal. Each text is whole sentences."""

    name: str
    """The type of plan, such as "Fixed plan"."""
    requirement: str
    rule: str
    risks: str
    most: float
    """The budget: the most that the test can need, in `unit`."""
    unit: str
    budget: str
    """The budget as it is printed, such as "132 trials"."""
    notes: tuple[str, ...] = ()
    """What else the first page of both documents must say, such as the waiver."""


@dataclass(frozen=True)
class Statement:
    """What was found, in plain words, for the first page and the terminal. Each text is whole sentences."""

    verdict: Verdict | None
    reason: str
    """The results, the requirement and the rule."""
    demonstrated: str = ""
    estimate: str = ""
    outlook: str = ""
    """While there is no decision: what would decide."""


@dataclass(frozen=True)
class Comparison:
    """Every type of plan for one requirement, as `reportgen design` prints it."""

    facts: Facts
    tables: Sequence[Table]
    json: Json
    warnings: Sequence[Problem] = ()


def _empty(*_: Any) -> Sequence[Any]:
    return ()


def _none(*_: Any) -> None:
    return None


@dataclass(frozen=True, kw_only=True)
class Words:
    """A kind's sentences. The `plan_` ones take a test's design or an analysis's spec; the rest, a finding."""

    statement: Callable[[Any], Statement]
    warnings: Callable[[Any], Iterable[Problem]] = _empty
    """For stderr and the JSON; their messages are on the first page too."""
    notes: Callable[[Any], Iterable[str]] = _empty
    """Other irregular things for the first page, such as no-tests."""
    plan_warnings: Callable[[Any], Iterable[Problem]] = _empty
    glossary: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class TestWords(Words):
    __test__ = False

    terms: Callable[[Any], Terms]
    applied_terms: Callable[[Any], Terms | None] = lambda _: None
    """For a finding whose log had a say in which plan applies: the terms of that plan."""
    review: Callable[[Sequence[Any], Item], Iterable[Problem]] = _empty
    """Warnings about a spec's designs of this kind, taken together."""


@dataclass(frozen=True, kw_only=True)
class AnalysisWords(Words):
    describe: Callable[[Any], str]
    """From its spec: what it will estimate, and what it requires, in a sentence or two for the plan."""


@dataclass(frozen=True, kw_only=True)
class Exhibits:
    """A kind's tables and charts, built only when they are shown. As with `Words`, the `plan_` ones need no finding."""

    report_view: Callable[[Any], View]
    report_chart: Callable[[Any], Chart | Drawing | None] = _none
    """The one chart for the report's first page, at most 60 mm high."""
    report_tables: Callable[[Any], Sequence[Table]] = _empty
    """Short tables for `status`."""
    plan_view: Callable[[Any], View | None] = _none
    """Both documents receive it. An analysis that has one gets a section in the plan."""
    plan_chart: Callable[[Any], Chart | None] = _none
    """For the first page of a plan that has this test alone, at most 70 mm high."""
    plan_tables: Callable[[Any], Sequence[Table]] = _empty
    """Short tables for `check`."""
    compare: Callable[[Mapping[str, str], Progress | None], Comparison] | None = None
    """For `reportgen design`, from a test's `options` as typed."""
    alongside: Callable[[Json], Comparison | None] = _none
    """From another kind's comparison as JSON: this kind's plans for that requirement, if it can meet it."""


@dataclass(frozen=True, kw_only=True)
class Kind:
    title: str
    requirement: Sequence[RequirementKey] = ()
    columns: Callable[[Any], Sequence[Column]]
    """What to read from its log, by a test's design or an analysis's spec."""
    words: Words
    exhibits: Exhibits


@dataclass(frozen=True, kw_only=True)
class TestKind(Kind):
    __test__ = False

    model: type[TestSpec]
    options: Sequence[DesignOption] = ()
    design: Callable[[Any, Json | None, Progress | None], Design]
    """From the test's spec. Given an agreed `plan_json`, it designs nothing, but recomputes that plan's risks."""
    blank_log: Callable[[Any], BlankLog]
    find: Callable[[Any, Log], Finding]
    """From its design and its log."""
    words: TestWords


@dataclass(frozen=True, kw_only=True)
class AnalysisKind(Kind):
    model: type[AnalysisSpec]
    validate: Callable[[Any, Mapping[str, EntrySpec]], Iterable[Problem]] = _empty
    """Errors in what it says about the spec's other entries."""
    find: Callable[[Any, Log | None, Mapping[str, Finding]], Finding | None]
    """From its spec, its log if it needs one, and the findings so far by id. None if those that it needs are absent."""
    words: AnalysisWords
