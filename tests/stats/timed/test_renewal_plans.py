import math

import numpy as np
import pytest

from reportgen.stats.timed import (
    IndistinguishableError,
    RateRequirement,
    RenewalRequirement,
    WeibullLife,
    calibrated_renewal_plan,
    misapplied_rate_plans,
    nominal_renewal_plan,
    nominal_wald_rate_plan,
    optimal_rate_plan,
    rate_curve,
    renewal_curve,
    shortest_rate_plan,
)
from tests.stats.timed.reference import accepted_share, failures_of


def needs(good=(3, 0.9), poor=(1, 0.5), positions=5, alpha=0.1, beta=0.1):
    return RenewalRequirement(WeibullLife(*good), WeibullLife(*poor), alpha, beta, positions)


def independent_risks(requirement, boundary):
    runs = 10_000 * min(30, max(5, 800 // (requirement.positions * len(boundary.accept_at))))
    good, poor = (
        accepted_share(boundary.rows(), life.scale, life.shape, requirement.positions, runs, seed)
        for seed, life in enumerate((requirement.h0, requirement.h1))
    )
    return np.array([1 - good, poor])


DESIGNS = [
    *((needs(positions=n), type) for n in (1, 2, 5, 20) for type in ("fixed", "wald", "sequential")),
    (needs((3000, 2.5), (2000, 2.5), 8), "sequential"),
    (needs((2, 4), (1.5, 3), 1, alpha=0.05, beta=0.2), "wald"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("requirement", "type"), DESIGNS)
def test_an_independent_simulation_finds_the_risks_met_with_little_waste(requirement, type):
    plan, allowed = calibrated_renewal_plan(requirement, type), np.array([requirement.alpha, requirement.beta])
    found = independent_risks(requirement, plan.boundary)
    assert np.all(found <= allowed)
    assert np.all([plan.risks.alpha.upper, plan.risks.beta.upper] <= allowed)
    assert found == pytest.approx([plan.risks.alpha.value, plan.risks.beta.value], abs=0.005)
    if (requirement.positions, type) != (20, "fixed"):
        assert np.all(found >= 0.8 * allowed)


@pytest.mark.slow
def test_whole_counts_force_the_slack_in_the_fixed_plan_for_20_positions():
    good, poor = (failures_of(*life, 20, 4, 100_000, seed=3) for life in ((3, 0.9), (1, 0.5)))
    plan = calibrated_renewal_plan(needs(positions=20), "fixed").boundary
    for accept in range(4):
        within_beta = np.quantile(poor[:, accept], [0.9, 0.92])
        within_alpha = np.quantile(good[:, accept], [0.08, 0.1])
        assert within_beta[1] < within_alpha[0] or within_alpha[1] < within_beta[0]
    assert (plan.max_failures, plan.max_time) == (1, pytest.approx(np.quantile(poor[:, 1], 0.9), rel=0.03))


@pytest.mark.parametrize(("positions", "beta"), [(2, 0.21), (5, 0.16), (20, 0.12)])
def test_the_published_test_misses_its_consumers_risk(positions, beta):
    """The reference figures come from 6,000 runs."""
    assert nominal_renewal_plan(needs(positions=positions)).risks.beta.value == pytest.approx(beta, abs=0.012)


def test_the_published_grid_lies_on_walds_thresholds():
    requirement = needs()
    boundary = nominal_renewal_plan(requirement, max_time=6).boundary

    def ratio(failures, time):
        good, poor = requirement.h0.renewals(time), requirement.h1.renewals(time)
        return failures * math.log(poor / good) - 5 * (poor - good)

    for failures in range(1, 9):
        assert ratio(failures, boundary.accept_at[failures]) == pytest.approx(-math.log(9), abs=0.01)
        assert ratio(failures, boundary.reject_until[failures]) == pytest.approx(math.log(9), abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("positions", [1, 4])
def test_with_shape_1_it_agrees_with_the_exact_constant_rate_computation(positions):
    requirement, rate = needs((3, 1), (1, 1), positions), RateRequirement(3, 1, 0.1, 0.1)
    nominal = nominal_renewal_plan(requirement, 14 / positions).boundary.scaled(positions)
    assert nominal.accept_at == pytest.approx(nominal_wald_rate_plan(rate, 14).accept_at, rel=1e-3)
    fixed = calibrated_renewal_plan(requirement, "fixed").boundary
    assert (fixed.max_failures, fixed.max_time * positions) == (
        5,
        pytest.approx(shortest_rate_plan(rate).max_time, rel=0.01),
    )

    plan = calibrated_renewal_plan(requirement)
    exact = rate_curve(plan.boundary.scaled(positions), [3, 1, 2])
    assert plan.risks.alpha.value == pytest.approx(exact.reject[0], abs=3 * plan.risks.alpha.standard_error)
    assert plan.risks.beta.value == pytest.approx(exact.accept[1], abs=3 * plan.risks.beta.standard_error)
    assert plan.risks.expected_time == pytest.approx(exact.expected_time[:2] / positions, rel=0.005)
    (between,) = renewal_curve(plan.boundary, 1, positions, [2])
    assert between.value == pytest.approx(exact.accept[2], abs=3 * between.standard_error)
    assert exact.reject[0] <= 0.1 and exact.accept[1] <= 0.1
    assert exact.expected_time[:2].mean() < 1.04 * optimal_rate_plan(rate).bound


def test_the_plan_is_the_same_on_every_run_and_reports_its_progress():
    done = []
    assert calibrated_renewal_plan(needs(positions=20), progress=done.append) == calibrated_renewal_plan(
        needs(positions=20)
    )
    assert len(done) > 3 and done == sorted(done) and done[-1] == 1


@pytest.mark.slow
def test_a_cap_below_the_fixed_plan_is_tried_and_refused_only_where_nothing_is_found():
    boundary = calibrated_renewal_plan(needs(), max_time=8).boundary
    assert boundary.max_time <= 8 and np.all(independent_risks(needs(), boundary) <= 0.1)
    with pytest.raises(ValueError, match="no plan within max_time"):
        calibrated_renewal_plan(needs(), max_time=1)


@pytest.mark.parametrize(
    ("good", "poor", "why"),
    [
        ((1, 1), (1, 1), "the same"),
        ((1, 0.5), (3, 0.9), "never gives more"),
        ((3, 1), (1, 2), "cross at about 0.347"),
        ((1, 2), (1, 0.5), "cross at about 2.35"),
        ((1.05, 1), (1, 1), "similar counts"),
    ],
)
def test_hypotheses_that_counts_cannot_tell_apart_are_refused(good, poor, why):
    with pytest.raises(IndistinguishableError, match=why):
        calibrated_renewal_plan(needs(good, poor))


@pytest.mark.slow
def test_a_constant_rate_plan_for_the_same_mean_lives_misses_its_risks():
    for each in misapplied_rate_plans(needs()):
        found = independent_risks(needs(), each.boundary)
        assert found == pytest.approx([each.real.alpha.value, each.real.beta.value], abs=0.008)
        assert max(each.claimed) <= 0.1 < 0.13 < found[0]
    assert misapplied_rate_plans(needs((1, 2), (1, 0.5))) == []
