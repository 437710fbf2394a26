"""What a change does to a test's plan: its size, its true risks and its rule."""

import math
from collections.abc import Iterator
from typing import Any

from reportgen.diff.review import Change, Effect
from reportgen.diff.schemes import goes_by_size, scheme_changes
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.plan import PlannedTest
from reportgen.evaluation.registry import kind_of_test
from reportgen.evaluation.requirement import value_at
from reportgen.formats import count, exact, listing, risk
from reportgen.lock.differences import differences
from reportgen.problems import InputError

_NOTICEABLE = 1.1


def consequences(old: PlannedTest, new: PlannedTest) -> Iterator[Change]:
    name = new.spec.id
    if goes_by_size(old.design, new.design):
        yield from scheme_changes(old.design, new.design)
        yield from _rule_changes(old, new)
        return
    moved = _moved(old, new, "level")
    judged = _against(new, moved) if moved and _same_unit(old, new) else None
    # Two risks at different requirements cannot be compared, so the new rule is held against the old requirement.
    after, where = (judged, "at the old requirement, ") if judged else (new, "")
    effect = _effect(old, after) if judged or not moved else "changes"
    eased = [*_eased(old, new, moved), *_in_parts(old, new)] if _same_unit(old, new) else []
    # A risk that falls under another assumption is not the same risk.
    if effect == "strengthens" and (eased or _moved(old, new, "model")):
        effect = "changes"
    if (old.terms.most, old.terms.unit) != (new.terms.most, new.terms.unit):
        fewer = effect == "strengthens" and new.terms.most < old.terms.most
        yield Change("changes" if fewer else effect, name, _budgets(old.terms, new.terms))
    if _differ(old.beta, after.beta):
        yield Change(effect, name, f"{where}the consumer's risk {_moves(old.beta, after.beta)}")
    if old.alpha is not None and after.alpha is not None and _differ(old.alpha, after.alpha):
        yield Change("changes", name, f"{where}the producer's risk {_moves(old.alpha, after.alpha)}")
    yield from eased
    yield from _rule_changes(old, new)


def _rule_changes(old: PlannedTest, new: PlannedTest) -> Iterator[Change]:
    name = new.spec.id
    if old.terms.rule != new.terms.rule:
        yield Change("changes", name, f"the rule becomes “{new.terms.rule}”")
    elif found := list(differences(old.plan_json(), new.plan_json())):
        more = f", and in {count(len(found) - 1, 'more place')}" if found[1:] else ""
        yield Change("changes", name, f"the decision table differs: {found[0]}{more}")


def asks_more(old: PlannedTest, new: PlannedTest) -> bool:
    """Whether a stricter level or risk has any force: product that should have failed the old test now passes less.

    A rule that stays as it was will do where both sides hold it to a stated level and risk.
    """
    if goes_by_size(old.design, new.design):
        return False
    moved = _moved(old, new, "level")
    after = (_against(new, moved) if moved else new) if _same_unit(old, new) else None
    if after is None or _differ(old.beta, after.beta):
        return after is not None and after.beta < old.beta
    return all("demonstrates" not in each.design.more_json() for each in (old, new))


def _same_unit(old: PlannedTest, new: PlannedTest) -> bool:
    paths = {key.unit for key in new.kind.requirement if key.unit}
    return old.terms.unit == new.terms.unit and all(value_at(old.spec, at) == value_at(new.spec, at) for at in paths)


def _eased(old: PlannedTest, new: PlannedTest, levels: dict[str, object]) -> Iterator[Change]:
    """A kinder assumption shortens a test and leaves its stated risk as it was."""
    easing = {key.path for key in new.kind.requirement if key.eases}
    if assumed := {name: was for name, was in _moved(old, new, "model").items() if name in easing}:
        held, where = _against(new, levels, assumed), f"if the old {listing(assumed)} should hold, "
        if held and _effect(old, held) == "weakens":
            yield Change("weakens", new.spec.id, f"{where}the consumer's risk {_moves(old.beta, held.beta)}")
        elif not held and new.terms.most < old.terms.most:
            yield Change("weakens", new.spec.id, f"{where}the test is now too short")


def _in_parts(old: PlannedTest, new: PlannedTest) -> Iterator[Change]:
    """The risk of the whole can fall while a group or a class of defect is let off."""
    if not (old.design.has_parts or new.design.has_parts):
        return
    before, after = old.design.shares_let_through(), new.design.shares_let_through()
    for part in (part for part in before if after.get(part, 0) > before[part] * _NOTICEABLE):
        text = f"for {part}, the share defective that passes one time in ten {_moves(before[part], after[part])}"
        yield Change("weakens", new.spec.id, text)


def _moved(old: PlannedTest, new: PlannedTest, role: str) -> dict[str, object]:
    """The keys of that role that differ, with their old values. Where a side lacks a key's parent, that is the key."""
    paths = (key.path.partition(".") for key in new.kind.requirement if key.role == role)
    names = dict.fromkeys(
        head + dot + rest if getattr(old.spec, head) and getattr(new.spec, head) else head for head, dot, rest in paths
    )
    return {name: was for name in names if (was := value_at(old.spec, name)) != value_at(new.spec, name)}


def _effect(old: PlannedTest, new: PlannedTest) -> Effect:
    """Every redesign moves the true risk a little under its allowance, and a simulated one has noise besides."""
    if not _differ(old.beta, new.beta):
        return "changes"
    if new.beta > old.beta:
        return "weakens" if new.beta > min(old.spec.beta, old.beta * _NOTICEABLE) else "changes"
    return "strengthens" if new.beta * _NOTICEABLE < old.beta else "changes"


def _against(
    planned: PlannedTest, levels: dict[str, object], assumed: dict[str, object] | None = None
) -> PlannedTest | None:
    """The same rule under another requirement, whose risks it need not meet."""
    spec = planned.spec
    for path, value in {**levels, **(assumed or {}), "waiver": "For comparison"}.items():
        spec = _with(spec, path, value)
    try:
        design = planned.design.held_to(spec)
        if not design and None not in levels.values():
            design = kind_of_test(spec.kind).design(spec, planned.plan_json(), None)
        # Asking for the risk here catches a requirement at which it cannot be computed.
        return PlannedTest(design) if design and math.isfinite(design.beta) else None
    except (InputError, ValueError, ArithmeticError):
        return None


def _with(part: Any, path: str, value: object) -> Any:
    head, _, rest = path.partition(".")
    return part.model_copy(update={head: _with(getattr(part, head), rest, value) if rest else value})


def _differ(old: float, new: float) -> bool:
    return not math.isclose(old, new, rel_tol=1e-9)


def _moves(old: float, new: float) -> str:
    verb = "rises" if new > old else "falls"
    return (
        f"{verb} slightly, and still prints as {risk(new)}"
        if risk(old) == risk(new)
        else f"{verb} from {risk(old)} to {risk(new)}"
    )


def _budgets(old: Terms, new: Terms) -> str:
    unit = "" if old.unit == new.unit else f" {new.unit}"
    return f"{exact(old.most)} {old.unit} become {exact(new.most)}{unit}, at the most"
