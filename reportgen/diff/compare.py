"""Every difference between two specs, each with its effect."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from reportgen.diff.consequences import asks_more, consequences
from reportgen.diff.directions import declared, judge, premise
from reportgen.diff.review import Change, Effect, Review
from reportgen.diff.schemes import goes_by_size
from reportgen.diff.sides import Side
from reportgen.evaluation.plan import Plan, PlannedTest
from reportgen.evaluation.registry import kind
from reportgen.evaluation.requirement import BETA, value_at
from reportgen.lock.differences import Difference, Path, differences, field_name, follow, in_words
from reportgen.spec.entries import EntrySpec, Spec
from reportgen.spec.model import Model, plain

_READING = ("log", "columns", "states", "events")
"""The keys that decide what a cell means and which rows are read."""


def compare(old: Side, new: Side) -> Review:
    return Review(old, new, (*_entries(old.plan, new.plan), *_around(old.plan.spec, new.plan.spec), *_files(old, new)))


def _entries(old: Plan, new: Plan) -> Iterator[Change]:
    before, after = ({entry.id: entry for entry in plan.spec.entries} for plan in (old, new))
    old_designs, new_designs = ({design.spec.id: design for design in plan.tests} for plan in (old, new))
    added = {name: entry for name, entry in after.items() if name not in before}
    for name, was in before.items():
        now = after.get(name) or next((each for each in added.values() if _is_renamed(was, each)), None)
        if now is None or now.kind != was.kind:
            replaced = f" and replaced by one of the kind {now.kind}" if now else ""
            yield Change("weakens" if was.judges else "changes", name, f"the {_noun(was, old)} is removed{replaced}")
            continue
        added.pop(now.id, None)
        tests = (old_designs[name], new_designs[now.id]) if name in old_designs else None
        changes = [*(consequences(*tests) if tests else ()), *_keys(was, now, tests)]
        # Under a table one key can tighten a row and loosen another.
        mixed = tests and goes_by_size(*(each.design for each in tests)) and any(c.effect == "weakens" for c in changes)
        if mixed or not _comparable(was, now):
            changes = [replace(each, effect="changes") if each.effect == "strengthens" else each for each in changes]
        yield from changes
    for name, entry in added.items():
        rule = f": “{new_designs[name].terms.rule}”" if name in new_designs else ""
        yield Change("strengthens" if entry.judges else "changes", name, f"the {_noun(entry, new)} is added{rule}")
    orders = [name for name in before if name in after], [name for name in after if name in before]
    if orders[0] != orders[1]:
        yield Change("editorial", None, in_words("the tests and analyses", *orders))


def _keys(old: EntrySpec, new: EntrySpec, tests: tuple[PlannedTest, PlannedTest] | None) -> Iterator[Change]:
    """The keys of a requirement hold together: a higher level at a lower confidence is no more for certain.

    Nor is a level or a risk that the rule does not follow, as a prescribed plan does not.
    """
    judged = [(declared(found, new), change) for found, change in _each_key(old, new)]
    traded = any(key and change.effect == "weakens" for key, change in judged)
    for key, change in judged:
        if key and change.effect == "strengthens":
            claimed_only = tests and (key is BETA or key.role == "level") and not asks_more(*tests)
            yield replace(change, effect="changes") if traded or claimed_only else change
        else:
            yield change


def _each_key(old: EntrySpec, new: EntrySpec) -> Iterator[tuple[Difference, Change]]:
    for found in _differences(old, new, plain(old), plain(new)):
        chains = follow(old, found.path, "old"), follow(new, found.path, "new")
        if found.path[0] in _READING:
            text = f"the log is read differently, which can change a verdict: {found}"
            yield found, Change("changes", new.id, text)
        elif _is_editorial(found.path, chains[1]):
            yield found, Change("editorial", new.id, str(found))
        else:
            effect, text = judge(found, *chains)
            yield found, Change(effect, new.id, text)


def _comparable(old: EntrySpec, new: EntrySpec) -> bool:
    """A higher figure asks no more for certain in another unit, under another assumption, or if it is waived.

    Nor does it under other conditions, or from a log that is read otherwise.
    """
    steps = [found.path for found in differences(plain(old, editorial=False), plain(new, editorial=False))]
    if any("conditions" in path for path in steps) or _reading(old) != _reading(new):
        return False
    if any(premise(found, new) and change.effect != "strengthens" for found, change in _each_key(old, new)):
        return False
    keys = kind(new.kind).requirement
    paths = ["unit", *(key.unit for key in keys if key.unit)]
    paths += [key.path for key in keys if key.role == "model"]
    directed = {key.path for key in keys if key.stricter}
    moved = (
        ".".join(map(str, found.path))
        for path in paths
        for found in differences(plain(value_at(old, path)), plain(value_at(new, path)), (path,))
    )
    same_deviations = set(getattr(new, "deviations", ())) <= set(getattr(old, "deviations", ()))
    return not getattr(new, "waiver", None) and same_deviations and directed.issuperset(moved)


def _reading(entry: EntrySpec) -> list[Any]:
    return [plain(value_at(entry, name)) for name in _READING]


def _files(old: Side, new: Side) -> Iterator[Change]:
    """A template or a figure can make a page say anything, and only a person can tell whether it does."""
    for name in sorted({*old.files, *new.files}):
        if old.files.get(name) != new.files.get(name):
            what = "is added" if name not in old.files else "is removed" if name not in new.files else "is changed"
            logo = name in (old.plan.spec.style.logo, new.plan.spec.style.logo)
            yield Change("editorial" if logo else "changes", None, f"{name}, which the pages are made of, {what}")


def _around(old: Spec, new: Spec) -> Iterator[Change]:
    """Outside the tests and analyses only the item is fingerprinted, but duties bind, and sections can say anything."""
    before, after = [
        {key: part for key, part in plain(spec).items() if key not in ("tests", "analyses")} for spec in (old, new)
    ]
    for found in _differences(old, new, before, after):
        agreed = found.path[0] == "item" and not _is_editorial(found.path, follow(new, found.path, "new"))
        effect: Effect = (
            "changes"
            if agreed or found.path[0] in ("sections", "responsibilities") or found.path == ("style", "templates")
            else "editorial"
        )
        yield Change(effect, None, str(found))


def _differences(old: Model, new: Model, old_tree: Any, new_tree: Any, path: Path = ()) -> Iterator[Difference]:
    """With the value that a key has by default, where one side leaves it out."""
    for found in differences(old_tree, new_tree, path):
        was = plain(follow(old, found.path, "old")[-1]) if found.old is None else found.old
        now = plain(follow(new, found.path, "new")[-1]) if found.new is None else found.new
        if isinstance(was, dict) and isinstance(now, dict):
            yield from _differences(old, new, was, now, found.path)
        elif was != now:
            yield Difference(found.path, was, now)


def _is_editorial(path: Path, chain: list[Any]) -> bool:
    return any(
        isinstance(part, Model) and isinstance(step, str) and field_name(part, step) in part.EDITORIAL
        for part, step in zip(chain, path, strict=False)
    )


def _is_renamed(old: EntrySpec, new: EntrySpec) -> bool:
    return old.kind == new.kind and {**plain(old, editorial=False), "id": new.id} == plain(new, editorial=False)


def _noun(entry: EntrySpec, plan: Plan) -> str:
    return "test" if entry in plan.spec.tests else "analysis"
