"""A spec with every test designed, and the fingerprint of what that means."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from reportgen.evaluation.contract import Design, Json
from reportgen.evaluation.kind import Terms, TestKind
from reportgen.evaluation.registry import kind_of_analysis, kind_of_test
from reportgen.evaluation.risks import joint_alpha, joint_risk_text, risk_warnings, unstated_risk_warnings
from reportgen.formats import sentence
from reportgen.problems import Problem, Problems
from reportgen.spec.entries import EntrySpec, Spec, TestSpec
from reportgen.spec.model import plain

Watcher = Callable[[str, float], None]
"""Told the id of the test that is being designed, and the fraction done."""


@dataclass(frozen=True)
class PlannedTest:
    """A test's design, with the words and exhibits that its kind makes of it. `alpha` and `beta` are the true risks."""

    design: Design

    @property
    def spec(self) -> TestSpec:
        return self.design.spec

    @property
    def kind(self) -> TestKind:
        return kind_of_test(self.spec.kind)

    @property
    def alpha(self) -> float | None:
        return self.design.alpha

    @property
    def beta(self) -> float:
        return self.design.beta

    @cached_property
    def terms(self) -> Terms:
        terms = self.kind.words.terms(self.design)
        deviations = (f"Agreed deviation: {sentence(each)}" for each in self.spec.deviations)
        return replace(terms, notes=(*terms.notes, *deviations))

    @property
    def warnings(self) -> Sequence[Problem]:
        return tuple(self.kind.words.plan_warnings(self.design))

    def plan_json(self) -> Json:
        return self.design.plan_json()

    def to_json(self) -> Json:
        return self.design.to_json()


@dataclass(frozen=True)
class Plan:
    """What `check` prints and the plan document holds."""

    spec: Spec
    tests: tuple[PlannedTest, ...]
    warnings: tuple[Problem, ...]
    locked: bool = False

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(meaning(self.spec), {test.spec.id: test.plan_json() for test in self.tests})

    @property
    def _alphas(self) -> list[float]:
        return [test.alpha for test in self.tests if test.alpha is not None]

    @property
    def joint_risk(self) -> str:
        """Where several tests make one verdict, the producer's risk of them together, in words."""
        return joint_risk_text(self._alphas, len(self.tests))

    def first_page(self) -> list[str]:
        """The sentences that the plan's first page must hold, whatever its template."""
        terms = [test.terms for test in self.tests]
        return [text for each in terms for text in (each.requirement, each.rule, each.risks, *each.notes)]

    def to_json(self) -> Json:
        return {
            "fingerprint": self.fingerprint,
            "locked": self.locked,
            "warnings": warnings_json(self.warnings),
            "tests": [test.to_json() for test in self.tests],
            **({"joint_producer_risk": joint_alpha(self._alphas)} if self._alphas[1:] else {}),
        }


def design_plan(spec: Spec, agreed: Mapping[str, Json] | None = None, watcher: Watcher | None = None) -> Plan:
    """Design every test; or, given the `agreed` plan of each by its id, take those and recompute their risks."""
    tests = design_tests(spec.tests, agreed, watcher)
    warnings = [
        warning
        for test in tests
        for warning in (*risk_warnings(test.spec), *unstated_risk_warnings(test.design), *test.warnings)
    ]
    for kind in dict.fromkeys(test.kind for test in spec.tests):
        warnings += kind_of_test(kind).words.review(
            [test.design for test in tests if test.spec.kind == kind], spec.item
        )
    warnings += [warning for each in spec.analyses for warning in kind_of_analysis(each.kind).words.plan_warnings(each)]
    return Plan(spec, tests, tuple(warnings), locked=agreed is not None)


def design_tests(
    tests: Sequence[TestSpec], agreed: Mapping[str, Json] | None = None, watcher: Watcher | None = None
) -> tuple[PlannedTest, ...]:
    problems, designs = Problems(), []
    for test in tests:
        with problems.gathering():
            progress = partial(watcher, test.id) if watcher else None
            # An agreed plan that is missing is an empty one, which its kind refuses: it is never designed afresh.
            plan = None if agreed is None else agreed.get(test.id) or {}
            designs.append(PlannedTest(kind_of_test(test.kind).design(test, plan, progress)))
    problems.raise_if_any()
    return tuple(designs)


def meaning(spec: Spec) -> Json:
    """What was agreed: the item, the tests and the analyses, without titles, layout or keys left at their defaults."""

    def by_id(entries: Sequence[EntrySpec]) -> Json:
        meanings = {entry.id: {"kind": entry.kind, **plain(entry, editorial=False)} for entry in entries}
        return {name: {key: value for key, value in keys.items() if key != "id"} for name, keys in meanings.items()}

    return {"item": plain(spec.item, editorial=False), "tests": by_id(spec.tests), "analyses": by_id(spec.analyses)}


def fingerprint(agreed: Json, plans: Mapping[str, Json]) -> str:
    """The SHA-256 of a spec's meaning and of each test's plan."""
    text = json.dumps(_canonical({"meaning": agreed, "plans": plans}), sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _canonical(value: Any) -> Any:
    """Numbers to 12 digits, since the last bits of a computed time differ between machines."""
    if isinstance(value, Mapping):
        return {key: _canonical(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_canonical(entry) for entry in value]
    if isinstance(value, float):
        rounded = float(f"{value:.12g}")
        return int(rounded) if rounded.is_integer() else rounded
    return value


def warnings_json(warnings: Sequence[Problem]) -> list[Json]:
    """Without paths, so that the JSON is the same in any folder."""
    return [{"code": each.code, "message": each.message, "hint": each.hint} for each in warnings]
