import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.trials.fixed import smallest_fixed_plan
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import true_risks
from reportgen.stats.trials.requirement import Requirement
from reportgen.stats.trials.staged import staged_plan, stages_of
from tests.stats.trials.reference import judge, meets, simulate, sweep


def best_double_plan(requirement, cap, width):
    """The least mean expected trials over every (n1, accept1, reject1, n2, accept2)."""
    fewest, d = np.inf, np.arange(width)
    q = 1 - np.array([requirement.p0, requirement.p1])
    second = stats.binom.cdf(d - d[:, None], np.arange(1, cap)[:, None, None], q[:, None, None, None])
    for first in range(1, cap):
        mass = stats.binom.pmf(d, first, q[:, None])
        for low, high in itertools.combinations(range(width + 1), 2):
            later = (mass[:, None, low:high, None] * second[:, : cap - first, low:high]).sum(axis=2)
            accepted = mass[:, :low].sum(axis=1)[:, None, None] + later
            sound = ((1 - accepted[0] <= requirement.alpha) & (accepted[1] <= requirement.beta)).any(axis=1)
            if sound.any():
                fewest = min(fewest, first + (sound.argmax() + 1) * mass[:, low:high].sum() / 2)
    return fewest


@pytest.mark.parametrize(
    "stated",
    [
        (0.99, 0.95, 0.05, 0.1),
        (0.99, 0.9, 0.05, 0.1),
        (0.95, 0.8, 0.05, 0.1),
        (0.85, 0.6, 0.05, 0.1),
        (0.97, 0.91, 0.1, 0.1),
    ],
)
def test_double_sampling_equals_exhaustive_search(stated):
    requirement = Requirement(*stated)
    fixed = smallest_fixed_plan(requirement)
    best = best_double_plan(requirement, (3 * fixed.max_trials + 1) // 2, 2 * fixed.final_accept + 3)
    assert judge(staged_plan(requirement, 2), requirement)[2] == pytest.approx(best)


@pytest.mark.slow
def test_sweep_meets_the_risks_and_more_stages_never_cost_more():
    for seed, requirement in enumerate(sweep(12, seed=6)):
        plans = [staged_plan(requirement, stages) for stages in (1, 2, 3)]
        trials = [judge(plan, requirement)[2] for plan in plans]
        assert all(meets(plan, requirement) for plan in plans)
        assert [len(stages_of(plan)) for plan in plans] == [1, 2, 3]
        assert trials == sorted(trials, reverse=True)
        beta = true_risks(plans[2], requirement).beta
        assert simulate(plans[2], requirement.p1, 10_000, seed)[0] == pytest.approx(beta, abs=0.04 * beta**0.5)


@pytest.mark.parametrize("model", [TrialModel(2), TrialModel(20), TrialModel(200), TrialModel(exposure=4)])
def test_lots_and_longer_tests(model):
    requirement = replace(Requirement(0.99, 0.95, 0.05, 0.10), model=model)
    assert meets(staged_plan(requirement, 3), requirement)


@pytest.mark.slow
def test_the_cap_holds():
    requirement = Requirement(0.95, 0.8, 0.05, 0.1)
    boundary = staged_plan(requirement, 5, max_trials=40)
    assert boundary.max_trials <= 40
    assert meets(boundary, requirement)
