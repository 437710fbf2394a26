"""What a change does to a test's plan: its size, its true risks and its rule."""

import math
from collections.abc import Iterator

from reportgen.diff.review import Change, Effect
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.plan import PlannedTest
from reportgen.evaluation.registry import kind_of_test
from reportgen.formats import count, exact, listing, risk
from reportgen.lock.differences import differences
from reportgen.problems import InputError

_NOTICEABLE = 1.1


def consequences(old: PlannedTest, new: PlannedTest) -> Iterator[Change]:
    name = new.spec.id
    moved = _moved(old, new, "level")
    comparable = old.terms.unit == new.terms.unit and None not in moved.values()
    judged = _against(new, moved) if moved and comparable else None
    # Two risks at different requirements cannot be compared, so the new rule is held against the old requirement.
    after, where = (judged, "at the old requirement, ") if judged else (new, "")
    effect = _effect(old, after) if judged or not moved else "changes"
    # A risk that falls under another assumption is not the same risk.
    if effect == "strengthens" and _moved(old, new, "model"):
        effect = "changes"
    if (old.terms.most, old.terms.unit) != (new.terms.most, new.terms.unit):
        yield Change(effect, name, _budgets(old.terms, new.terms))
    if _differ(old.beta, after.beta):
        yield Change(effect, name, f"{where}the consumer's risk {_moves(old.beta, after.beta)}")
    if old.alpha is not None and after.alpha is not None and _differ(old.alpha, after.alpha):
        yield Change("changes", name, f"{where}the producer's risk {_moves(old.alpha, after.alpha)}")
    if comparable:
        yield from _eased(old, new, moved)
    if old.terms.rule != new.terms.rule:
        yield Change("changes", name, f"the rule becomes “{new.terms.rule}”")
    elif found := list(differences(old.plan_json(), new.plan_json())):
        more = f", and in {count(len(found) - 1, 'more place')}" if found[1:] else ""
        yield Change("changes", name, f"the decision table differs: {found[0]}{more}")


def _eased(old: PlannedTest, new: PlannedTest, levels: dict[str, object]) -> Iterator[Change]:
    """A kinder assumption shortens a test and leaves its stated risk as it was."""
    easing = {key.path for key in new.kind.requirement if key.eases}
    if assumed := {name: was for name, was in _moved(old, new, "model").items() if name in easing}:
        held, where = _against(new, levels | assumed), f"if the old {listing(assumed)} should hold, "
        if held and _effect(old, held) == "weakens":
            yield Change("weakens", new.spec.id, f"{where}the consumer's risk {_moves(old.beta, held.beta)}")
        elif not held and new.terms.most < old.terms.most:
            yield Change("weakens", new.spec.id, f"{where}the test is now too short")


def _moved(old: PlannedTest, new: PlannedTest, role: str) -> dict[str, object]:
    """The keys of that role that differ, with their old values."""
    names = {key.path.partition(".")[0] for key in new.kind.requirement if key.role == role}
    return {name: was for name in names if (was := getattr(old.spec, name)) != getattr(new.spec, name)}


def _effect(old: PlannedTest, new: PlannedTest) -> Effect:
    """Every redesign moves the true risk a little under its allowance, and a simulated one has noise besides."""
    if not _differ(old.beta, new.beta):
        return "changes"
    if new.beta > old.beta:
        return "weakens" if new.beta > min(old.spec.beta, old.beta * _NOTICEABLE) else "changes"
    return "strengthens" if new.beta * _NOTICEABLE < old.beta else "changes"


def _against(design: PlannedTest, requirement: dict[str, object]) -> PlannedTest | None:
    """The same rule under another requirement, whose risks it need not meet."""
    spec = design.spec.model_copy(update={**requirement, "waiver": "For comparison"})
    try:
        return PlannedTest(kind_of_test(spec.kind).design(spec, design.plan_json(), None))
    except (InputError, ValueError):
        return None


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
