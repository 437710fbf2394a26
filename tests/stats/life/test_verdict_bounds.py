"""The bound behind a verdict, against inspections, failure modes and the bare counts."""

import numpy as np
import pytest
from scipy import optimize, stats

from reportgen.stats.life import LifeData, ReliabilityBounds, VerdictBounds
from tests.stats.life.reference import lives, scipy_fit

WEARING = (5000 * stats.weibull_min.ppf((np.arange(29) + 0.5) / 29, 5)).round().tolist()


def test_units_inspected_once_get_the_likelihood_ratio_limit_with_half_a_failure_more():
    ages, failed, working = np.array([10.0, 15, 20]), np.array([1, 6, 14]), np.array([39, 34, 26])
    data = LifeData.of([*ages, *ages], ["left"] * 3 + ["suspended"] * 3, [*failed, *working])
    bound = VerdictBounds(data).lower(5)

    def loss(hazard, shape):
        each = hazard * (ages / 5) ** shape
        return working @ each - (failed + np.array([0.5, 0, 0])) @ np.log(-np.expm1(-each))

    best = optimize.minimize(lambda x: loss(np.exp(x[0]), x[1]), [-5, 3], method="Nelder-Mead").fun
    at_bound = optimize.minimize_scalar(lambda shape: loss(-np.log(bound), shape), bounds=(0.1, 9)).fun
    assert 2 * (at_bound - best) == pytest.approx(stats.norm.ppf(0.9) ** 2, abs=0.01)
    assert bound < VerdictBounds(data, corrected=False).lower(5)


def test_one_early_failure_of_another_mode_leaves_no_more_than_the_counts_show():
    data = lives([526, *WEARING])
    bounds = VerdictBounds(data, modes=["seal"] + ["wear"] * 29)
    assert ReliabilityBounds(data).lower(1000) > 0.98
    assert (bounds.ground(1000), bounds.lower(1000)) == ("modes", pytest.approx(stats.beta.ppf(0.1, 29, 2), abs=0.002))


@pytest.mark.parametrize("modes", [["wear"] * 29, [f"remark {n}" for n in range(29)]])
def test_one_mode_or_none_that_recurs_changes_nothing(modes):
    assert VerdictBounds(lives(WEARING), modes=modes).lower(1000) == ReliabilityBounds(lives(WEARING)).lower(1000)


def test_the_estimate_by_mode_multiplies_the_reliabilities_of_the_modes():
    data, modes = lives([526, 1900, 3300, *WEARING]), ["seal"] * 3 + ["wear"] * 29
    alone = [scipy_fit(data.failing_only(np.equal(modes, mode)), "weibull")[0] for mode in ("seal", "wear")]
    expected = np.prod([np.exp(-((1000 / scale) ** shape)) for scale, shape in alone])
    assert VerdictBounds(data, modes=modes).estimate_by_mode(1000) == pytest.approx(expected, rel=1e-5)


def test_counts_that_disprove_the_models_bound_take_its_place():
    data = lives([620, 780, 850, 910, 970], [3000] * 15)
    bounds = VerdictBounds(data, shape=3)
    assert bounds.pooled.lower(1000) > 0.95
    assert (bounds.ground(1000), bounds.lower(1000)) == ("counts", pytest.approx(stats.beta.ppf(0.1, 15, 6)))
    assert bounds.upper(1000) == pytest.approx(stats.beta.ppf(0.9, 16, 5))


def test_units_that_left_early_do_not_dilute_the_counts():
    data = LifeData.of([1, 620, 780, 850, 910, 970, 3000], [False, *[True] * 5, False], [5000, 1, 1, 1, 1, 1, 15])
    assert VerdictBounds(data, shape=3).upper(1000) == pytest.approx(stats.beta.ppf(0.9, 16, 5))
