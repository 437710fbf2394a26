"""The truncated sequential plan with the fewest expected trials, and the proof of how near the least it comes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.fixed import could_suffice, smallest_fixed_plan, trial_cap
from reportgen.stats.trials.induction import Priced, best_prices, cheapest_plan
from reportgen.stats.trials.lattice import Lattice, Score, Staircase
from reportgen.stats.trials.oc import mean_expected_trials
from reportgen.stats.trials.polish import polished
from reportgen.stats.trials.requirement import NoSuchPlan, Requirement
from reportgen.stats.trials.wald import tuned_lines

# Rejecting, or accepting, whatever the first trial shows. A coin can mix these in, but they are no staircases.
_BLIND = (Score(1, 0, 1), Score(0, 1, 1))


@dataclass(frozen=True, slots=True)
class LowerBound:
    """No plan of at most `cap` trials that meets both risks has a mean of ASN(p0) and ASN(p1) below `bound`.

    `multipliers` are the prices of alpha and beta at which backward induction gives it. It holds even for plans that
    toss a coin to use up the last of each risk, so where few failures are allowed no table comes near it.
    `table_bound` is never lower, and holds for every plan that tosses no coin and rejects only after a failure.
    """

    bound: float
    table_bound: float
    cap: int
    multipliers: tuple[float, float]


@dataclass(frozen=True, slots=True)
class SequentialDesign(LowerBound):
    """The best sequential plan that was found, with the bound below which no plan's mean expected trials can lie."""

    boundary: Boundary


def optimal_sequential_plan(
    requirement: Requirement, max_trials: int | None = None, progress: Callable[[float], None] | None = None
) -> SequentialDesign:
    """Minimises the mean of ASN(p0) and ASN(p1) under both risks and a cap, by default 1.5 × the fixed plan's trials.

    For 0.99/0.95 at risks of 0.05 and 0.10 that mean is 71.67, against a bound of 71.66 and a fixed plan of 132.
    The cap can be a little below the fixed plan's trials, since a table can spend what that leaves of each risk.
    """
    report = progress or (lambda _: None)
    search = _Search(requirement, max_trials)
    tried = search.price(None, lambda done: report(0.3 * done))
    with suppress(NoSuchPlan):
        search.offer(tuned_lines(requirement, max_trials, lambda done: report(0.3 + 0.6 * done)).staircase())
    search.polish(tried)
    table_bound = search.table_bound(tried[0].bound)
    report(1.0)
    if search.best is None:
        raise NoSuchPlan(f"no table of at most {max_trials:,} trials was found that meets both risks; {search.enough}")
    return SequentialDesign(tried[0].bound, table_bound, search.lattice.cap, tried[0].prices, search.best.boundary())


def lower_bound(requirement: Requirement, max_trials: int | None, achieved: float) -> LowerBound:
    """The proof alone, for a plan that is settled already and whose mean expected trials are `achieved`."""
    search = _Search(requirement, max_trials, polishing=False)
    search.fewest = min(search.fewest, achieved)
    best = search.price(None)[0]
    return LowerBound(best.bound, search.table_bound(best.bound), search.lattice.cap, best.prices)


class _Search:
    """Keeps the best plan so far that meets both risks."""

    def __init__(self, requirement: Requirement, max_trials: int | None, polishing: bool = True) -> None:
        fixed = smallest_fixed_plan(requirement)
        self.polishing, self.enough = polishing, f"the fixed plan has {fixed.max_trials:,}"
        self.best: Staircase | None = None
        if max_trials is not None and max_trials < fixed.max_trials:
            if not could_suffice(requirement, max_trials):
                raise NoSuchPlan(f"no plan of at most {max_trials:,} trials meets both risks; {self.enough}")
            self.lattice, self.fewest = Lattice(requirement, max_trials), max_trials + 1.0
        else:
            self.lattice = Lattice(requirement, trial_cap(requirement, fixed, max_trials))
            columns = fixed.final_accept + 1
            self.best = Staircase((0,) * columns, (fixed.max_trials - fixed.final_accept,) * columns)
            self.fewest = mean_expected_trials(self.best.boundary(), requirement)

    def offer(self, plan: Staircase, score: Score | None = None) -> None:
        score = score or self.lattice.score(plan)
        if score.meets(self.lattice.requirement) and score.trials < self.fewest - 1e-9:
            self.best, self.fewest = plan, score.trials

    def price(self, unbroken: range | None, progress: Callable[[float], None] | None = None) -> list[Priced[Staircase]]:
        solve = partial(cheapest_plan, self.lattice, unbroken=unbroken)
        risks = self.lattice.requirement.both_risks
        tried = best_prices(solve, risks, self.lattice.cap, progress, () if unbroken else _BLIND)
        for priced in tried:
            self.offer(priced.plan, priced.score)
        return tried

    def polish(self, tried: list[Priced[Staircase]]) -> None:
        references = list(dict.fromkeys(priced.plan for priced in tried))[:3]
        for turn, reference in enumerate([*references, None]):
            # Each further search has to have more to gain.
            if not self.polishing or self.fewest < tried[0].bound * (1 + 2e-4 * 3**turn):
                return
            start = reference or self.best
            if start and (plan := polished(self.lattice, tried[0], start, self.fewest)):
                self.offer(plan)

    def table_bound(self, bound: float) -> float:
        if self.fewest <= 1.005 * bound:
            return bound
        return max(bound, self.branch(range(1, self.lattice.cap + 1), depth=4))

    def branch(self, unbroken: range, depth: int) -> float:
        """A bound for the tables that accept a run without failure at one of these trials.

        A table has to choose one such trial, where a coin could mix two; in small plans that is most of the gap.
        """
        tried = self.price(unbroken)
        bound = tried[0].bound
        if len(unbroken) == 1 or not depth or self.fewest < 1.001 * bound:
            self.polish(tried[:1])
            return bound
        split = min(max(min(priced.plan.ceiling[0] for priced in tried[:3]) + 1 - unbroken[0], 1), len(unbroken) - 1)
        return max(bound, min(self.branch(part, depth - 1) for part in (unbroken[:split], unbroken[split:])))
