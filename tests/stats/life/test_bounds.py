import numpy as np
import pytest
from scipy import stats

from benchmarks import life_coverage
from reportgen.stats.life import LifeData, ReliabilityBounds, fit_life
from tests.stats.life.reference import lawless_confidence, lives


def test_ten_survivors_give_the_binomial_bound_under_any_shape():
    for model, shape in [("weibull", None), ("weibull", 3), ("exponential", None), ("lognormal", None), (None, None)]:
        assert ReliabilityBounds(lives([], [1000] * 10), model, shape).lower(1000) == pytest.approx(0.1**0.1)


@pytest.mark.parametrize("shape", [None, 2])
@pytest.mark.parametrize("added", [[1], [500], [999], [1000], [998, 999], [999.9, 1000], [1, 2], [10, 500, 990]])
def test_adding_failures_lowers_the_bound(shape, added):
    bounds = [ReliabilityBounds(lives(added[:n], [1000] * 10), shape=shape).lower(1000) for n in (0, len(added))]
    assert bounds[1] < bounds[0]


@pytest.mark.parametrize("failures", [[40, 90], [20, 45, 70, 75, 130], list(range(10, 130, 6))])
@pytest.mark.parametrize("time", [1, 50])
def test_complete_weibull_samples_agree_with_quadrature(failures, time):
    bounds = ReliabilityBounds(lives(failures))
    assert lawless_confidence(failures, 0, time, bounds.lower(time)) == pytest.approx(0.9, abs=2e-4)
    assert lawless_confidence(failures, 0, time, bounds.upper(time)) == pytest.approx(0.1, abs=2e-4)


def test_with_survivors_the_lower_of_two_exact_bounds_stands():
    bound = ReliabilityBounds(lives([20, 45, 70], [70] * 9)).lower(60)
    both = lawless_confidence([20, 45, 70], 9, 60, bound), lawless_confidence([20, 45, 70, 70], 8, 60, bound)
    assert min(both) == pytest.approx(0.9, abs=2e-4)


@pytest.mark.parametrize("units", [3, 20, 400])
def test_complete_lognormal_samples_agree_with_the_noncentral_t(units):
    logs = np.random.RandomState(units).normal(4, 0.5, units)
    bound = ReliabilityBounds(lives(np.exp(logs)), "lognormal").lower(25)
    t = np.sqrt(units) * (logs.mean() - np.log(25)) / logs.std(ddof=1)
    assert stats.nct.cdf(t, units - 1, np.sqrt(units) * stats.norm.ppf(bound)) == pytest.approx(0.9, abs=5e-4)


def test_a_known_shape_gives_the_chi_square_bound():
    bounds = ReliabilityBounds(lives([30], [40, 50]), shape=2)
    hazard = stats.chi2.ppf(0.9, 4) / 2 / (30**2 + 40**2 + 50**2)
    assert bounds.lower(10) == pytest.approx(np.exp(-hazard * 10**2))
    assert bounds.least().life(0.1) == pytest.approx(np.sqrt(-np.log(0.9) / hazard))


def test_without_a_model_every_doubt_counts_against_the_bound():
    data = LifeData.of([5, 20, 20, 8], ["failed", "suspended", "left", "suspended"], [1, 7, 1, 5])
    assert ReliabilityBounds(data, None).lower(10) == pytest.approx(stats.beta.ppf(0.1, 7, 3))
    assert ReliabilityBounds(data, None).lower(21) == 0


def test_thousands_of_failures_bring_the_bound_to_the_likelihood_ratio():
    times = np.random.RandomState(1).weibull(2, 5000)
    data = LifeData.of(np.minimum(times, 1), times <= 1)
    estimate = fit_life(data).reliability(0.3)
    margin = estimate.value - estimate.lower_one_sided
    assert ReliabilityBounds(data).lower(0.3) == pytest.approx(estimate.lower_one_sided, abs=0.03 * margin)


@pytest.mark.slow
def test_few_failures_keep_the_risk_that_the_likelihood_ratio_loses():
    ours, usual = life_coverage.false_acceptances("weibull", None, 3, "complete", 1, 0.9, samples=150)
    assert ours < 0.15 < usual


@pytest.mark.slow
def test_intervals_cover_near_their_confidence_at_twenty_units():
    shares = life_coverage.coverage("weibull", "ended on time", 0.5, samples=200)
    assert list(shares.values()) == pytest.approx([0.9] * 6, abs=0.06)
