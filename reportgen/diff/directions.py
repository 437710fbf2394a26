"""Which way a changed key moves a test. Any key that is neither shared nor declared by its kind is left to a person."""

from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any

from reportgen.diff.review import Effect
from reportgen.evaluation.outcomes import USUAL_PASSES
from reportgen.evaluation.registry import kind
from reportgen.evaluation.requirement import BETA, RequirementKey, value_at
from reportgen.evaluation.rows import folded
from reportgen.lock.differences import Difference, Row, in_words, path_text, shown
from reportgen.spec.entries import EntrySpec

_LIMITS = {"min": +1, "max": -1, "guard_band": +1}
_DEMANDS = ("criteria", "conditions", "require")


def judge(found: Difference, old: Sequence[Any], new: Sequence[Any]) -> tuple[Effect, str]:
    """The effect of a difference within one entry, and the words for it. `old` and `new` lead from the entry to it."""
    keys = tuple(step for step in found.path if isinstance(step, str))
    words = in_words(path_text(found.path), found.old, found.new)
    if isinstance(old[0], EntrySpec) and (key := premise(found, old[0])) and key.stricter:
        if found.old is None:
            return "weakens", f"{words}, which is now taken on trust and not from the log"
        if found.new is not None and _same_scale(old[-2], new[-2], old[0]):
            return _effect(1 if key.stricter == "higher" else -1, found), words
        return "changes", words
    if keys[0] == "groups" and keys[1:2] in (("criteria",), ("conditions",)):
        effect, words = judge(replace(found, path=found.path[2:]), old[2:], new[2:])
        return effect, f"in the group {found.path[1]}, {words}"
    if keys in (("groups",), ("groups", "trials")):
        # A larger quota may only dilute a harsher group.
        fewer = not found.new or (keys[-1] == "trials" and found.new < found.old)
        return "weakens" if fewer else "changes", words
    if keys[0] in _DEMANDS and len(keys) == 1:
        added, removed = found.old in (None, []), found.new in (None, [])
        # A criterion with no-tests of its own can take a failure out of the count.
        added &= keys == ("require",) or (
            keys == ("criteria",) and isinstance(found.new, dict) and "void" not in found.new
        )
        return "strengthens" if added else "weakens" if removed else "changes", words
    if keys[0] in ("criteria", "conditions") and isinstance(row := found.path[1], Row):
        effect, words = _in_row(found, row, keys[-1], getattr(old[2], "unit", None), getattr(new[2], "unit", None))
        alike = all(getattr(old[2], name, None) == getattr(new[2], name, None) for name in ("unit", "measured"))
        if effect == "changes" and alike and isinstance(old[0], EntrySpec) and None not in (found.old, found.new):
            effect = _effect(_direction(".".join(keys), old[0], new[0]), found)
        # Narrower conditions may be milder or harsher ones: nothing says which end is hard on the item.
        return "changes" if effect == "strengthens" and (keys[0] == "conditions" or not alike) else effect, words
    if keys == ("waiver",):
        return "weakens" if found.old is None else "strengthens" if found.new is None else "changes", words
    if keys == ("deviations",):
        # Like a waiver, a new deviation excuses the test from something that was asked of it.
        return "weakens" if len(old[0].deviations) < len(new[0].deviations) else "changes", words
    if keys == ("void_reasons",):
        return _void_reasons(found, words)
    return _effect(_direction(".".join(keys), old[0], new[0]), found), words


def premise(found: Difference, entry: EntrySpec) -> RequirementKey | None:
    """The premise that this difference is in, whether of the test's own criteria or a group's."""
    path = ".".join(step for step in found.path if isinstance(step, str)).removeprefix("groups.")
    return next((key for key in kind(entry.kind).requirement if key.role == "premise" and key.path == path), None)


def _same_scale(old: Any, new: Any, entry: EntrySpec) -> bool:
    """Whether two criteria share their unit, and each premise that has no direction."""
    keys = (key for key in kind(entry.kind).requirement if key.role == "premise" and not key.stricter)
    names = ["unit", *(key.path.rpartition(".")[2] for key in keys)]
    return all(getattr(old, name) == getattr(new, name) for name in names)


def declared(found: Difference, entry: EntrySpec) -> RequirementKey | None:
    """The key of the requirement that this difference is in, if it has a direction."""
    path = ".".join(step for step in found.path if isinstance(step, str))
    return next(
        (key for key in (BETA, *kind(entry.kind).requirement) if key.stricter and fnmatchcase(path, key.path)), None
    )


def _direction(path: str, old: EntrySpec, new: EntrySpec) -> int:
    """The sign of a change that asks more of the product, or 0 where that is not certain."""
    for key in (BETA, *kind(new.kind).requirement):
        same_unit = not key.unit or value_at(old, key.unit) == value_at(new, key.unit)
        if fnmatchcase(path, key.path) and key.stricter and same_unit and key.applies(old) and key.applies(new):
            return 1 if key.stricter == "higher" else -1
    return 0


def _effect(stricter: int, found: Difference) -> Effect:
    if not stricter:
        return "changes"
    if found.old is None or found.new is None:
        return "strengthens" if found.old is None else "weakens"
    return "strengthens" if (found.new - found.old) * stricter > 0 else "weakens"


def _in_row(found: Difference, row: Row, key: str, old_unit: str | None, new_unit: str | None) -> tuple[Effect, str]:
    if key in _LIMITS and (old_unit == new_unit or None in (old_unit, new_unit)):
        effect, what = _effect(_LIMITS[key], found), "limit" if found.path[0] == "criteria" else "condition"
        way = "looser" if effect == "weakens" else "tighter"
        if key == "guard_band":
            what, way = "guard band", "narrower" if effect == "weakens" else "wider"
        return effect, f"the {what} on {row} is {way}: {in_words(key, found.old, found.new)}"
    if key == "one_of" and found.old and (gained := _only_in(found.new or (), found.old)):
        return "weakens", f"the condition on {row} is looser: {gained} is now allowed"
    if key in ("pass", "void"):
        usual = USUAL_PASSES if key == "pass" else ()
        before, after = found.old or usual, found.new or usual
        counts = "a success" if key == "pass" else "a no-test"
        if gained := _only_in(after, before):
            return "weakens", f"in {row}, {gained} now counts as {counts}"
        if lost := _only_in(before, after):
            return "strengthens", f"in {row}, {lost} no longer counts as {counts}"
    return "changes", in_words(path_text(found.path), found.old, found.new)


def _void_reasons(found: Difference, words: str) -> tuple[Effect, str]:
    if not found.new:
        return "weakens", "any reason now makes a no-test"
    if not found.old:
        return "strengthens", f"only {_only_in(found.new, ())} now makes a no-test"
    if gained := _only_in(found.new, found.old):
        return "weakens", f"{gained} now makes a no-test"
    if lost := _only_in(found.old, found.new):
        return "strengthens", f"{lost} no longer makes a no-test"
    return "changes", words


def _only_in(these: Sequence[str], those: Sequence[str]) -> str:
    others = set(map(folded, those))
    return " or ".join(shown(word) for word in these if folded(word) not in others)
