"""The errors that lie between the keys of a success-ratio test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.evaluation.trials.levels import validate_levels
from reportgen.formats import count, listing
from reportgen.kinds.success_ratio.spec.plans import FixedPlan, ZeroFailurePlan
from reportgen.kinds.success_ratio.spec.scheme import validate_lot_plan
from reportgen.problems import Problem
from reportgen.stats.trials.model import MAX_LOT_SIZE

if TYPE_CHECKING:
    from reportgen.kinds.success_ratio.spec import SuccessRatioSpec


def validate_test(test: "SuccessRatioSpec") -> Iterator[Problem]:
    found = [
        *_requirement(test),
        *(() if test.lot_plan else _fixed_numbers(test)),
        *_sampling(test),
        *validate_lot_plan(test),
    ]
    yield from found
    if not found and (fault := _beyond_computing(test)):
        hint = "Check required, tested and shape." if test.life else "Give a p1 that a test could demonstrate."
        yield Problem("invalid_value", f"{fault}.", test.at("life" if test.life else "p1"), hint)


def _requirement(test: "SuccessRatioSpec") -> Iterator[Problem]:
    yield from validate_levels(test, "{type: fixed, trials: 68, accept: 2}")
    missing = [name for name in ("p0", "alpha") if getattr(test, name) is None]
    settled = isinstance(test.plan, FixedPlan) and (test.prescribed or test.given_accept is not None)
    if missing and test.plan.needs_both_risks and not settled:
        message = f"a {test.plan.type} plan needs {' and '.join(missing)}."
        hint = "Give p0, the success ratio that should pass, and alpha, the risk that it does not; "
        yield Problem("missing_key", message, test.at(), hint + "or use 'plan: zero_failure'.")
    elif missing == ["p0"] and test.p1:
        yield Problem("missing_key", "alpha is given without p0.", test.at("alpha"), "Add p0, or remove alpha.")


def _fixed_numbers(test: "SuccessRatioSpec") -> Iterator[Problem]:
    """What groups and classes ask of the plan."""
    plan, trials, fixed = test.plan, test.given_trials, isinstance(test.plan, FixedPlan | ZeroFailurePlan)
    if test.groups and not fixed:
        message = f"a {plan.type} plan does not fit groups, whose quotas fix the number of trials."
        yield Problem("groups", message, test.at("plan"), "Remove the plan, or write {type: fixed, accept: 0}.")
    elif test.groups and isinstance(plan, FixedPlan) and plan.trials not in (None, trials):
        message = f"the plan has {count(plan.trials or 0, 'trial')}, but the groups add up to {trials:,}."
        yield Problem("groups", message, plan.at("trials"), "Correct the quotas, or leave out the plan's trials.")
    elif test.groups and isinstance(plan, FixedPlan) and not plan.trials and (plan.accept or 0) >= (trials or 0):
        message = f"accepting {plan.accept} failures in {trials} trials could never reject."
        yield Problem("plan", message, plan.at("accept"), "accept is the most failures allowed, not the successes.")
    if test.leading_class and not fixed:
        message = f"every criterion has a class, so the {plan.type} plan has nothing to judge."
        yield Problem("plan", message, test.at("plan"), "Take the class off the criteria that the plan is for.")
    if test.classes and (unexamined := test.unexamined(test.leading_class)):
        which = f"of the class '{test.leading_class}'" if test.leading_class else "without a class"
        message = f"the units of {listing(unexamined)} count towards the plan, but have no criterion {which}."
        hint = "Give them one; or put groups that share no class of defect into tests of their own."
        yield Problem("groups", message, test.at("groups"), hint)
    for name, rule in test.classes.items():
        if trials and rule.accept >= trials:
            message = f"accepting {count(rule.accept, f'{name} defect')} in {count(trials, 'trial')} accepts anything."
            yield Problem("plan", message, rule.at("accept"), "accept is the most units with such a defect.")


def _sampling(test: "SuccessRatioSpec") -> Iterator[Problem]:
    finite = 0 if test.lot_plan else test.lot_size or 0
    if finite and test.life:
        message = "life cannot be used with lot_size: a lot's failures at one life do not fix those at another."
        yield Problem("life_with_lot_size", message, test.at("life"), "Remove lot_size, or test to the required life.")
    elif finite > MAX_LOT_SIZE:
        hint = "Remove it: so large a lot saves no trials."
        yield Problem("lot_size", f"lot_size may be {MAX_LOT_SIZE:,} at most.", test.at("lot_size"), hint)
    elif finite and ((test.phase == "qualification" and test.lots[1:]) or test.lots_are_groups):
        message = "lot_size describes one lot, but this test pools several."
        yield Problem("lot_size", message, test.at("lot_size"), "Remove it, or give each lot a test of its own.")
    if test.demands and (test.lot_size or test.lot_plan or test.life):
        message = f"demands cannot be used with {'life' if test.life else 'a lot size'}, which is about whole units."
        yield Problem("demands", message, test.at("demands"), "Remove one of the two.")
    if test.acceleration and not test.life:
        hint = "Add life: {required: ..., tested: ..., shape: ...}, or remove acceleration."
        yield Problem("acceleration", "acceleration is given without life.", test.at("acceleration"), hint)
    if test.life and not test.life.tested and not (test.given_trials and test.p1 and test.stated_beta):
        hint = "Add it. To have it solved, give reliability, confidence, and plan: {type: fixed, trials: 6, accept: 0}."
        yield Problem("missing_key", "'tested' is missing.", test.at("life"), hint)


def _beyond_computing(test: "SuccessRatioSpec") -> str | None:
    try:
        model, requirement = test.trial_model, test.stated_requirement if test.p1 else None
    except ValueError as error:
        return str(error)
    except ArithmeticError:
        return "no life would demonstrate this, at this shape"
    if test.life and not 1e-6 <= model.exposure <= 1e6:
        return "the tested life is too far from the required life, at this shape, to say anything about it"
    if requirement and requirement.p0 and requirement.good <= requirement.bad:
        return "p0 and p1 are too close together to tell apart"
    return None
