"""A spec against its lock: the plan that they agree on, or how they differ."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import Plan, Watcher, design_plan, design_tests, meaning
from reportgen.formats import risk
from reportgen.lock.differences import Difference, Row, differences, follow, in_words, path_text
from reportgen.lock.file import RESTORE, DamagedLock, Lock, content_of, read_lock, write_lock
from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem, Problems
from reportgen.spec.entries import Spec
from reportgen.spec.model import Model, plain

# The lock's risks are rounded, and some come from simulation.
_RISK_TOLERANCE = 0.01


@dataclass(frozen=True)
class Relocked:
    plan: Plan
    text: bytes | None
    """The lock to write; None where the one that is there holds."""
    objections: tuple[Problem, ...]
    """Why the lock that is there does not hold."""


def locked_plan(spec: Spec, source: Source, watcher: Watcher | None = None) -> Plan:
    """The plan with the lock's boundaries and recomputed risks. Raises InputError if the lock does not hold."""
    lock = read_lock(source)
    if objections := _objections(spec, lock):
        raise InputError(*objections)
    return _plan_of(spec, lock, watcher)


def relock(spec: Spec, source: Source | None, watcher: Watcher | None = None) -> Relocked:
    """The lock that a spec should have. A test that has not changed keeps its agreed boundary."""
    kept: dict[str, Json] = {}
    objections: tuple[Problem, ...] = ()
    try:
        if source is not None:
            lock = read_lock(source)
            if not (objections := _objections(spec, lock)):
                return Relocked(_plan_of(spec, lock, watcher), None, ())
            if not lock.edited:
                now, then = meaning(spec)["tests"], lock.meaning["tests"]
                kept = {name: plan for name, plan in lock.plans.items() if now.get(name) == then[name]}
    except DamagedLock as error:
        objections = error.problems
    designed = design_tests([test for test in spec.tests if test.id not in kept], watcher=watcher)
    plan = agreed_plan(spec, kept | {test.spec.id: test.plan_json() for test in designed}, None, watcher)
    text = write_lock(plan)
    # A lock past the reader's limits must not be written.
    read_lock(Source("the new lock", text))
    return Relocked(plan, text, objections)


def agreed_plan(spec: Spec, plans: Mapping[str, Json], place: Place | None, watcher: Watcher | None = None) -> Plan:
    """The plan with these decision rules, which come from a file and so may be anything."""
    try:
        return design_plan(spec, plans, watcher)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        if place is None:
            raise
        raise DamagedLock(Problem("lock_damaged", "a plan in it is no decision rule.", place, RESTORE)) from error


def _plan_of(spec: Spec, lock: Lock, watcher: Watcher | None) -> Plan:
    place = Place(lock.lines.place.file)
    plan = agreed_plan(spec, lock.plans, place, watcher)
    if plan.fingerprint != lock.content.get("fingerprint"):
        raise DamagedLock(Problem("lock_damaged", "the fingerprint is not that of the plan in it.", place, RESTORE))
    return replace(plan, warnings=(*plan.warnings, *_moved_risks(plan, lock, place)))


def _moved_risks(plan: Plan, lock: Lock, place: Place) -> Iterator[Problem]:
    for test in plan.tests:
        recorded = lock.content["tests"][test.spec.id]["true_risks"]
        for name, now in (("alpha", test.alpha), ("beta", test.beta)):
            then = recorded.get(name)
            if now and isinstance(then, float) and not math.isclose(now, then, rel_tol=_RISK_TOLERANCE, abs_tol=1e-9):
                message = f"the true {name} of '{test.spec.id}' is {risk(now)}, where the lock records {risk(then)}."
                hint = "The boundary is unchanged, and the documents print the recomputed risk."
                yield Problem("locked_risk_differs", message, place, hint)


def _objections(spec: Spec, lock: Lock) -> tuple[Problem, ...]:
    problems = Problems()
    problems.extend(_edits(spec, lock) if lock.edited else _drift(spec, lock))
    try:
        problems.raise_if_any()
    except InputError as error:
        return error.problems
    return ()


def _drift(spec: Spec, lock: Lock) -> Iterator[Problem]:
    hint = "Undo the change; or, if it is agreed, run 'reportgen lock' again."
    parts = {
        "item": spec.item,
        "tests": {test.id: test for test in spec.tests},
        "analyses": {analysis.id: analysis for analysis in spec.analyses},
    }
    for found in differences(lock.meaning, meaning(spec)):
        place, chain = spec.at(), follow(parts, found.path, "new")
        for part, step in zip(chain, (*found.path, None), strict=True):
            if isinstance(part, Model):
                place = part.at(step if isinstance(step, str) else None) or place
        # A key at its default is in neither tree, but the spec knows its value.
        new = plain(chain[-1], editorial=False) if found.new is None else found.new
        change = in_words(path_text(found.path), found.old, new)
        yield Problem("lock_drift", f"the spec differs from its lock: {change}.", place, hint)


def _edits(spec: Spec, lock: Lock) -> Iterator[Problem]:
    """A checksum cannot say where the edit is, so the lock is compared with the one that the spec gives."""
    found: list[Difference] = []
    with suppress(InputError):
        found = list(differences(content_of(design_plan(spec)), lock.content))
    for each in found:
        message = f"the lock has been edited by hand, and differs from the spec's plan: {each}."
        yield Problem("lock_edited", message, _line(lock, each), RESTORE)
    if not found:
        message = "the lock has been edited by hand: its checksum does not hold."
        yield Problem("lock_edited", message, lock.lines.places.get("checksum", lock.lines.place), RESTORE)


def _line(lock: Lock, found: Difference) -> Place:
    tree: Any = lock.lines
    place = lock.lines.place
    with suppress(LookupError, TypeError, AttributeError):
        for step in found.path:
            index = step.new if isinstance(step, Row) else step
            place, tree = tree.places[index], tree[index]
    return place
