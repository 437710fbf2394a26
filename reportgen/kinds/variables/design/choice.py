"""Choosing the units, each k and the accept number; or taking them from a lock.

The allowances of p0, p1 and α are shared out equally among the criteria on readings and the count. Each has all of β.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from scipy.special import ndtr

from reportgen.evaluation.contract import Json
from reportgen.formats import count, exact, percent, stated
from reportgen.kinds.variables.design.model import Measure, VariablesDesign
from reportgen.kinds.variables.spec import VariablesCriterion, VariablesSpec
from reportgen.problems import InputError, Problem
from reportgen.spec.values import complement
from reportgen.stats.trials.search import first_true
from reportgen.stats.variables import VariablesRule, smallest_variables_plan, variables_plan
from reportgen.stats.variables.plans import MAX_READINGS
from reportgen.stats.variables.unit import CountPart


def chosen_design(test: VariablesSpec) -> VariablesDesign:
    counts = bool(test.counted_criteria) or test.fixed.accept is not None
    if k := test.fixed.given_k:
        return given_design(test, test.given_trials or 0, k, test.fixed.accept)
    assert test.p1
    groups, trials = test.groups, test.given_trials
    weight = sum(1 if n is None else groups[n].trials / (trials or 1) for _, n in test.measures)
    bad = complement(test.p1) / (weight + counts)
    good = test.p0 and test.alpha and complement(test.p0) / (weight + counts)
    alpha = test.alpha and test.alpha / (len(test.measures) + counts)
    for criterion, _ in test.measures:
        _require_room(test, criterion, 1 - (good if good and not trials else bad))
    if not trials:
        assert good and alpha
        trials, accept = _fewest(test, good, bad, alpha, counts)
    else:
        accept = _accept_number(test, trials, bad) if counts else None
    # With too few units for an equal share, the count takes what it needs, and the readings make do with the rest.
    if accept is not None and bad < (needed := CountPart(trials, accept).lets_through(test.beta)) < complement(test.p1):
        bad = (complement(test.p1) - needed) / weight
    _require_readings(test, trials, accept)
    plan = cache(lambda like: variables_plan(like, good and 1 - good, 1 - bad, alpha, test.beta, accept or 0))
    return _design(test, trials, [plan(like).k for like in _rules(test, trials)], accept)


def given_design(test: VariablesSpec, trials: int, k: float, accept: int | None) -> VariablesDesign:
    accept = 0 if accept is None and test.counted_criteria else accept
    _require_readings(test, trials, accept)
    design = _design(test, trials, [k] * len(test.measures), accept)
    for each in design.measures:
        if 2 * each.rule.k >= each.rule.width:
            message = f"at a σ of {exact(each.criterion.sigma or 0)}, no mean of {each.criterion.column} could pass."
            hint = f"The limits must be more than {exact(2 * k)} σ apart. Check sigma, the limits and k."
            raise InputError(Problem("no_such_plan", message, each.criterion.at("sigma"), hint))
    return design


def agreed_design(test: VariablesSpec, agreed: Json) -> VariablesDesign:
    trials, accept = agreed.get("max_trials"), agreed.get("accept")
    ks = [each.get("k") for each in agreed.get("criteria") or [agreed]]
    counts = bool(test.counted_criteria) or test.fixed.accept is not None
    if (
        type(trials) is int
        and 0 < trials <= MAX_READINGS
        and test.given_trials in (None, trials)
        and (type(accept) is int and accept >= 0 if counts else accept is None)
        and test.fixed.accept in (None, accept)
        and len(ks) == len(test.measures)
        and all(type(k) in (int, float) and 0 < k < 1e6 and test.fixed.given_k in (None, k) for k in ks)
    ):
        _require_readings(test, trials, accept)
        design = _design(test, trials, [float(k) for k in ks], accept)
        if design.plan_json() == agreed:
            return design
    raise not_as_agreed(test)


def not_as_agreed(test: VariablesSpec) -> InputError:
    message = f"the agreed plan of '{test.id}' does not fit the test's criteria and plan."
    return InputError(Problem("lock_damaged", message, test.at("plan"), "Restore the lock, or lock the spec again."))


def _design(test: VariablesSpec, trials: int, ks: Sequence[float], accept: int | None) -> VariablesDesign:
    each = zip(test.measures, _rules(test, trials), ks, strict=True)
    measures = tuple(Measure(*own, replace(rule, k=k), test.fixed.cpk) for own, rule, k in each)
    return VariablesDesign(test, trials, measures, accept)


def _rules(test: VariablesSpec, trials: int) -> list[VariablesRule]:
    """Each but for its k."""
    return [_like(test, each, trials if n is None else test.groups[n].trials) for each, n in test.measures]


def _like(test: VariablesSpec, criterion: VariablesCriterion, trials: int = 2) -> VariablesRule:
    (low, high), sigma = criterion.ends, criterion.sigma
    if low is None or high is None:
        return VariablesRule(trials, 1, known=bool(sigma))
    width = (high - low) / sigma if sigma else math.inf
    return VariablesRule(trials, 1, "each" if test.fixed.cpk else "both", bool(sigma), width)


def _require_room(test: VariablesSpec, criterion: VariablesCriterion, share: float) -> None:
    rule = _like(test, criterion)
    if rule.width < math.inf and (best := float(ndtr(rule.best_z))) < share:
        message = (
            f"at a σ of {exact(criterion.sigma or 0)}, even centred product has only {percent(best, 'down')} of its "
            f"{criterion.column} within the limits, where it needs {stated(share)}."
        )
        raise InputError(Problem("no_such_plan", message, criterion.at("sigma"), "Check sigma and the limits."))


def _spare_units(test: VariablesSpec, trials: int) -> int:
    """How many units can go without a reading before some criterion has too few."""
    sizes = ((trials if n is None else test.groups[n].trials, each) for each, n in test.measures)
    return min(size - (1 if each.sigma else 2) for size, each in sizes)


def _require_readings(test: VariablesSpec, trials: int, accept: int | None) -> None:
    if _spare_units(test, trials) < (accept or 0):
        message = f"the plan of '{test.id}' leaves a criterion too few readings" + (
            f", if {count(accept, 'unit')} may fail." if accept else "."
        )
        hint = "It takes two to estimate a standard deviation. Test more units, or give sigma if it is known."
        raise InputError(Problem("plan", message, test.at("groups" if test.groups else "plan"), hint))


def _accept_number(test: VariablesSpec, trials: int, bad: float) -> int:
    """As given; or the most that meet β, else 0."""
    if test.fixed.accept is not None:
        return test.fixed.accept
    too_many = first_true(lambda accept: CountPart(trials, accept).accepts(bad) > test.beta, 0, trials)
    return max(0, min((too_many or 0) - 1, _spare_units(test, trials)))


def _fewest(test: VariablesSpec, good: float, bad: float, alpha: float, counts: bool) -> tuple[int, int | None]:
    """The units, and the accept number if there is a count."""
    try:
        likes = {_like(test, each) for each, _ in test.measures}
        readings = max(smallest_variables_plan(1 - good, 1 - bad, alpha, test.beta, like).trials for like in likes)
    except ValueError:
        readings = MAX_READINGS + 1
    # A count's sufficiency is not monotone in the trials, so each accept number is tried at its own fewest.
    given = test.fixed.accept
    for accept in [given or 0] if given is not None or not counts else range(MAX_READINGS):
        trials = first_true(
            lambda n: not counts or CountPart(n, accept).accepts(bad) <= test.beta,  # noqa: B023
            readings + accept,
            MAX_READINGS,
        )
        if trials is None:
            break
        if given is not None or not counts or 1 - CountPart(trials, accept).accepts(good) <= alpha:
            return trials, accept if counts else None
    message = f"the plan of '{test.id}' would take more than {MAX_READINGS:,} units."
    hint = "Set p0 and p1 further apart, or allow larger risks." + counts * " Or test the pass/fail criteria apart."
    raise InputError(Problem("plan_too_large", message, test.at("p1"), hint))
