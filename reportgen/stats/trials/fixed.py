"""Plans with a fixed number of trials."""

import math
from collections.abc import Callable

from scipy import special

from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.model import INDEPENDENT, TrialModel
from reportgen.stats.trials.requirement import MAX_TRIALS, NoSuchPlan, PlanTooLarge, Requirement, within
from reportgen.stats.trials.search import first_true


def smallest_fixed_plan(requirement: Requirement, limit: int = MAX_TRIALS) -> Boundary:
    """The fewest trials that meet both risks: 132, accepting 3 failures, for 0.99/0.95 at risks of 0.05 and 0.10.

    Sufficiency is not monotone in the trials, so they cannot be bisected. Instead, beta sets the fewest trials for an
    accept number, and alpha the least accept number for those trials. Neither step can pass a plan that meets both
    risks, so the first pair to stand still is the smallest.
    """
    trials, accept, mostly_failures = 1, 0, requirement.model.chances(requirement.good)[0] < 0.5
    while True:
        if mostly_failures:
            trials = _enough_for_successes(requirement, trials, limit)
            accept = least_accept_number(trials, requirement, accept)
        trials = _fewest_trials(requirement, accept, trials, limit)
        needed = least_accept_number(trials, requirement, accept)
        if needed == accept:
            return Boundary.fixed(trials, accept)
        accept = needed


def zero_failure_plan(p1: float, beta: float, model: TrialModel = INDEPENDENT) -> Boundary:
    """The fewest trials that demonstrate p1 if none fails: 230 for 0.99 at a risk of 0.10."""
    return fewest_trials_plan(0, p1, beta, model)


def fewest_trials_plan(accept: int, p1: float, beta: float, model: TrialModel = INDEPENDENT) -> Boundary:
    """The fewest trials that demonstrate p1 with so many failures allowed: 93 for 1, 0.95 and a risk of 0.05."""
    return Boundary.fixed(_fewest_trials(Requirement(None, p1, None, beta, model), accept, accept + 1), accept)


def least_exposure(trials: int, accept: int, p1: float, beta: float) -> float:
    """The exposure at which a fixed plan demonstrates p1: 3.6424 for 6 trials with no failure, 0.90 and 0.10."""
    return math.log(special.betaincinv(trials - accept, accept + 1, beta)) / math.log(p1)


def largest_accept_number(trials: int, p1: float, beta: float, model: TrialModel = INDEPENDENT) -> int | None:
    """The most failures that so many trials can allow and still meet beta; None if even 0 is too many."""
    requirement = Requirement(None, p1, None, beta, model)
    if not 1 <= trials <= (model.lot_size or trials):
        raise ValueError("the trials must be at least 1, and no more than the lot holds")
    too_many = first_true(lambda accept: not within(model.tails(requirement.bad, trials, accept)[0], beta), 0, trials)
    return too_many - 1 if too_many else None


def least_accept_number(trials: int, requirement: Requirement, start: int = 0) -> int:
    """The fewest failures, from `start` up, that so many trials must allow to meet alpha."""
    alpha, _ = requirement.both_risks
    model, good = requirement.model, requirement.good
    found = first_true(lambda accept: within(model.tails(good, trials, accept)[1], alpha), start, trials)
    return trials if found is None else found


def trial_cap(requirement: Requirement, fixed: Boundary, max_trials: int | None) -> int:
    """The most trials that a plan which stops early may take: as asked, or else 1.5 × the fixed plan's, rounded up."""
    if max_trials is not None and max_trials < fixed.max_trials:
        raise NoSuchPlan(f"this type of plan needs max_trials of at least the fixed plan's {fixed.max_trials:,}")
    return min(max_trials or (3 * fixed.max_trials + 1) // 2, requirement.most_trials)


def could_suffice(requirement: Requirement, trials: int) -> bool:
    """Whether the most powerful test of so many trials, which tosses a coin at one count, meets both risks.

    If it does not, no plan of that length does (the Neyman–Pearson lemma).
    """
    model, accept = requirement.model, least_accept_number(trials, requirement)
    alphas = [model.tails(requirement.good, trials, count)[1] for count in (accept, accept - 1)]
    betas = [model.tails(requirement.bad, trials, count)[0] for count in (accept, accept - 1)]
    share = (requirement.both_risks[0] - alphas[0]) / (alphas[1] - alphas[0])
    return within(betas[0] + share * (betas[1] - betas[0]), requirement.beta)


def _fewest_trials(requirement: Requirement, accept: int, start: int, limit: int = MAX_TRIALS) -> int:
    model, bad = requirement.model, requirement.bad
    return _first(lambda n: within(model.tails(bad, n, accept)[0], requirement.beta), start, limit, requirement)


def _enough_for_successes(requirement: Requirement, trials: int, limit: int) -> int:
    """The same two steps on the successes. Where those are rare, a step on the failures gains only a trial or two."""
    model, (alpha, beta) = requirement.model, requirement.both_risks
    needed = first_true(lambda s: within(model.tails(requirement.bad, trials, trials - s)[0], beta), 1, trials + 1) or 1
    return _first(lambda n: within(model.tails(requirement.good, n, n - needed)[1], alpha), trials, limit, requirement)


def _first(suffices: Callable[[int], bool], start: int, limit: int, requirement: Requirement) -> int:
    limit = min(limit, requirement.most_trials)
    trials = first_true(suffices, start, limit)
    if trials is None:
        raise PlanTooLarge(f"the plan would need more than {limit:,} trials")
    return trials
