import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from reportgen.stats.trials.fixed import could_suffice, smallest_fixed_plan
from reportgen.stats.trials.lattice import Lattice, Staircase
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import mean_expected_trials, true_risks
from reportgen.stats.trials.requirement import NoSuchPlan, PlanTooLarge, Requirement
from reportgen.stats.trials.sequential import optimal_sequential_plan
from reportgen.stats.trials.wald import tuned_lines
from tests.stats.trials.reference import judge, meets, rule, simulate, sweep

IGNITER = Requirement(0.99, 0.95, 0.05, 0.10)


@pytest.mark.parametrize(
    ("stated", "asked", "cap", "bound"),
    [
        ((0.99, 0.95, 0.05, 0.10), None, 198, 71.66),
        ((0.99, 0.90, 0.05, 0.10), None, 78, 23.08),
        ((0.95, 0.80, 0.05, 0.10), None, 57, 19.66),
        ((0.90, 0.70, 0.05, 0.10), None, 50, 16.70),
        ((0.85, 0.60, 0.05, 0.10), None, 41, 13.52),
        ((0.97, 0.91, 0.10, 0.10), None, 152, 53.32),
        ((0.90, 0.80, 0.05, 0.05), None, 203, 67.56),
        ((0.995, 0.985, 0.10, 0.10), None, 926, 337.32),
        ((0.99, 0.95, 0.05, 0.10), 132, 132, 83.72),
    ],
)
def test_within_one_percent_of_the_reference_bounds(stated, asked, cap, bound):
    requirement = Requirement(*stated)
    design = optimal_sequential_plan(requirement, asked)
    assert design.boundary.max_trials <= design.cap == cap
    assert design.bound == pytest.approx(bound, abs=0.006)
    assert meets(design.boundary, requirement)
    assert design.bound <= judge(design.boundary, requirement)[2] <= 1.01 * bound


def linear_programme(requirement, cap):
    """The least mean expected trials of any plan, coin-tossing ones too: flows on the lattice, by another method."""
    points = [(n, d) for n in range(cap + 1) for d in range(n + 1)]
    index = {point: 3 * place for place, point in enumerate(points)}
    cost, flow, risks = (
        np.zeros(3 * len(points)),
        np.zeros((len(points), 3 * len(points))),
        np.zeros((2, 3 * len(points))),
    )
    limits = []
    for row, (n, d) in enumerate(points):
        # The variables are the shares of the paths to (n, d) that go on, accept and reject there.
        good, bad = (math.comb(n, d) * p ** (n - d) * (1 - p) ** d for p in (requirement.p0, requirement.p1))
        on = index[n, d]
        cost[on], risks[1, on + 1], risks[0, on + 2] = (good + bad) / 2, bad, good
        flow[row, on : on + 3] = 1
        for before, share in (((n - 1, d), n - d), ((n - 1, d - 1), d)):
            if before in index:
                flow[row, index[before]] = -share / n
        limits += [(0, int(n < cap)), (0, int(n > 0)), (0, int(n > 0))]
    stated = [requirement.alpha, requirement.beta]
    return optimize.linprog(cost, risks, stated, flow, np.eye(len(points))[0], limits).fun


@pytest.mark.parametrize("stated", [(0.85, 0.6, 0.05, 0.1), (0.9, 0.5, 0.2, 0.2), (0.995, 0.9, 0.2, 0.1)])
def test_the_bound_is_the_optimum_of_a_linear_programme(stated):
    design = optimal_sequential_plan(Requirement(*stated))
    assert design.bound == pytest.approx(linear_programme(Requirement(*stated), design.cap), rel=1e-4)


@pytest.mark.slow
def test_sweep_meets_the_risks_nears_the_bound_and_beats_wald_and_fixed():
    for requirement in sweep(60, seed=3):
        design, fixed = optimal_sequential_plan(requirement), smallest_fixed_plan(requirement)
        wald = tuned_lines(requirement).boundary()
        trials = judge(design.boundary, requirement)[2]
        assert meets(design.boundary, requirement)
        assert meets(wald, requirement)
        assert trials <= min(judge(wald, requirement)[2], judge(fixed, requirement)[2]) + 1e-9
        assert design.bound <= design.table_bound <= trials + 1e-9
        assert fixed.max_trials < 25 or trials <= 1.02 * design.table_bound
        _, accepts, rejects = zip(*rule(design.boundary), strict=True)
        assert (list(accepts), list(rejects)) == (sorted(accepts), sorted(rejects))


@pytest.mark.slow
def test_simulation_confirms_the_true_risks_and_expected_trials():
    for seed, requirement in enumerate(sweep(8, seed=4)):
        for boundary in (optimal_sequential_plan(requirement).boundary, tuned_lines(requirement).boundary()):
            risks = true_risks(boundary, requirement)
            good, bad = (simulate(boundary, p, 20_000, seed) for p in (requirement.p0, requirement.p1))
            for seen, risk in ((1 - good[0], risks.alpha), (bad[0], risks.beta)):
                assert seen == pytest.approx(risk, abs=4 * math.sqrt(risk / 20_000))
            assert (good[1] + bad[1]) / 2 == pytest.approx(mean_expected_trials(boundary, requirement), rel=0.02)


def test_where_one_failure_rejects_the_bound_for_tables_proves_the_plan_best():
    requirement = Requirement(0.9991, 0.982, 0.2, 0.2)
    design = optimal_sequential_plan(requirement)
    assert design.boundary == smallest_fixed_plan(requirement)
    assert design.table_bound == pytest.approx(judge(design.boundary, requirement)[2], rel=1e-4)
    assert design.table_bound > 1.2 * design.bound


@pytest.mark.slow
def test_a_coarse_plan_that_misses_the_bound_is_still_the_best_of_all_tables():
    requirement = Requirement(0.9967, 0.861, 0.01, 0.1)
    design = optimal_sequential_plan(requirement)
    lattice, trials = Lattice(requirement, design.cap), judge(design.boundary, requirement)[2]
    scores = [
        lattice.score(Staircase.tidied((0, *floors), ceilings))
        for ceilings in itertools.product(range(16, 20), range(16, 41), range(22, 40, 3))
        for floors in itertools.product(range(4), (*range(10, 40, 4), 99))
    ]
    assert trials > 1.02 * design.table_bound
    assert trials == pytest.approx(min(score.trials for score in scores if score.meets(requirement)))


@pytest.mark.parametrize("model", [*(TrialModel(size) for size in (3, 20, 50, 100, 1000)), TrialModel(exposure=4)])
def test_lots_and_longer_tests_meet_the_risks_in_fewer_trials(model):
    requirement = replace(IGNITER, model=model)
    design = optimal_sequential_plan(requirement)
    assert meets(design.boundary, requirement)
    assert meets(tuned_lines(requirement).boundary(), requirement)
    assert design.table_bound - 1e-9 <= judge(design.boundary, requirement)[2] < min(71.6, 1.02 * design.table_bound)


@pytest.mark.slow
def test_a_cap_of_twenty_thousand_reports_progress_and_repeats():
    requirement, seen = Requirement(0.9999, 0.9995, 0.05, 0.10), []
    design = optimal_sequential_plan(requirement, progress=seen.append)
    assert meets(design.boundary, requirement)
    assert judge(design.boundary, requirement)[2] < 1.001 * design.bound
    assert seen == sorted(seen)
    assert seen[0] < 0.1 < seen[-1] == 1
    assert design == optimal_sequential_plan(requirement)


def test_the_cap_can_be_below_the_fixed_plan_and_down_to_where_no_plan_at_all_exists():
    requirement = Requirement(0.99, 0.9, 0.05, 0.1)
    shortest = next(cap for cap in range(1, 53) if could_suffice(requirement, cap))
    assert (shortest, smallest_fixed_plan(requirement).max_trials) == (44, 52)
    assert linear_programme(requirement, shortest - 1) is None
    design = optimal_sequential_plan(requirement, shortest)
    assert design.boundary.max_trials == shortest
    assert meets(design.boundary, requirement)


def test_caps_that_are_too_small_or_too_large_are_refused():
    with pytest.raises(NoSuchPlan, match=r"no plan of at most 130 .* 132"):
        optimal_sequential_plan(IGNITER, 130)
    with pytest.raises(NoSuchPlan, match="was found"):
        optimal_sequential_plan(replace(IGNITER, model=TrialModel(50)), 26)
    with pytest.raises(PlanTooLarge):
        optimal_sequential_plan(IGNITER, 900_000)
