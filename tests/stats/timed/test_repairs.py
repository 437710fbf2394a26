import numpy as np
import pytest
from scipy import integrate, stats

from reportgen.stats.timed import (
    MixedExponential,
    availability_estimate,
    availability_plan_for,
    smallest_availability_plan,
)
from reportgen.stats.timed.repairs import lognormal_ratio_cdf, repair_scatter


def totals(cycles, sigma, runs):
    generator = np.random.default_rng(7)
    return generator.gamma(cycles, size=runs), generator.lognormal(-(sigma**2) / 2, sigma, (runs, cycles)).sum(axis=1)


@pytest.mark.parametrize("sigma", [0.1, 1, 3])
def test_one_cycle_agrees_with_quadrature(sigma):
    expected, _ = integrate.quad(lambda z: stats.norm.pdf(z) * np.exp(-np.exp(sigma * z - sigma**2 / 2) / 0.4), -9, 9)
    assert lognormal_ratio_cdf(1, 0.4, sigma) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(("cycles", "limit", "sigma"), [(11, 0.57, 1.5), (40, 2, 0.5), (150, 0.6, 2.5), (150, 1, 0.1)])
def test_many_cycles_agree_with_a_simulation(cycles, limit, sigma):
    up, down = totals(cycles, sigma, 40_000)
    assert lognormal_ratio_cdf(cycles, limit, sigma) == pytest.approx(np.mean(down <= limit * up), abs=0.008)


def test_a_lognormal_plan_is_the_smallest_and_its_risks_and_bound_hold():
    plan = smallest_availability_plan(0.99, 0.97, 0.1, 0.1, 1.5)
    up, down = totals(plan.cycles, 1.5, 100_000)
    assert np.mean(down * 3 / 97 <= plan.max_ratio * up) == pytest.approx(0.1, abs=0.003)
    assert np.mean(down / 99 > plan.max_ratio * up) == pytest.approx(plan.reject(0.99), abs=0.003)
    assert plan.reject(0.99) <= 0.1 < availability_plan_for(plan.cycles - 1, 0.97, 0.1, 1.5).reject(0.99)
    assert availability_estimate(1, plan.max_ratio, plan.cycles, 0.9, 1.5).lower_one_sided == pytest.approx(0.97)


@pytest.mark.parametrize(("size", "sigma"), [(11, None), (1200, None), (11, 1.5)])
def test_the_check_of_repairs_keeps_its_level(size, sigma):
    generator = np.random.default_rng(8)
    logs = generator.exponential(size=(1000, size)) if sigma is None else generator.lognormal(0, sigma, (1000, size))
    assert np.mean([repair_scatter(times, sigma).p_value < 0.05 for times in logs]) == pytest.approx(0.05, abs=0.021)


def test_a_surrogates_transform_is_that_of_its_renewal_density():
    mixture = MixedExponential((0.00648, 0.13509, 0.85843), (30.02119, 1.11207, 0.28745))
    numerator, denominator = mixture.transform
    laplace = sum(weight * rate / (2 + rate) for weight, rate in zip(mixture.weights, mixture.rates, strict=True))
    assert np.polyval(numerator, 2) / np.polyval(denominator, 2) == pytest.approx(laplace / (1 - laplace))
    assert denominator == pytest.approx((1, 30.8291874, 29.8270991, 0))
    assert mixture.renewal_terms == pytest.approx((0.32174464, 0.08044255, 0.00634750), abs=1e-8)
