"""Limits from normal readings, and the checks of fit."""

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.variables import conforming_share, reading_step, shapiro_wilk, tolerance_factor
from reportgen.stats.variables.fit import batches_alike


def test_the_bound_on_the_conforming_share():
    assert conforming_share(30, 3.5, None, 0.95).lower_one_sided == pytest.approx(0.996262, abs=1e-6)
    assert conforming_share(30, 3.5, 4, 0.95).lower_one_sided == pytest.approx(0.995947, abs=1e-6)
    known = conforming_share(16, None, 3, 0.95, known=True)
    assert known.lower_one_sided == pytest.approx(stats.norm.cdf(3 - stats.norm.ppf(0.95) / 4))


@pytest.mark.parametrize("known", [False, True])
@pytest.mark.parametrize("distances", [(25, 25), (1e9, None), (-3, 9), (-50, 60), (0.01, 0.01), (-1e9, None), (0, 2)])
@pytest.mark.parametrize("trials", [2, 30, 5000])
def test_limits_are_in_order_however_far_the_readings_lie(trials, distances, known):
    found = conforming_share(trials, *distances, 0.9, known)
    assert 0 <= found.lower <= found.lower_one_sided <= found.upper <= 1
    assert found.lower_one_sided < 1


@pytest.mark.parametrize(
    ("trials", "share", "confidence", "one", "two"),
    [
        (10, 0.999, 0.95, 5.203300, 5.640062),
        (20, 0.999, 0.95, 4.318191, 4.616445),
        (30, 0.999, 0.95, 4.022198, 4.280751),
        (50, 0.999, 0.95, 3.765641, 3.995085),
        (43, 0.90, 0.99, 1.873954, 2.222825),
    ],
)
def test_tolerance_factors_agree_with_r(trials, share, confidence, one, two):
    assert [tolerance_factor(trials, share, confidence, sides) for sides in (1, 2)] == pytest.approx(
        [one, two], abs=2e-6
    )


def test_tolerance_limits_with_a_known_sigma_hold_their_share_as_often_as_they_say():
    means, k = np.random.default_rng(3).normal(0, 0.5, 100_000), tolerance_factor(4, 0.99, 0.9, 2, known=True)
    assert np.mean(stats.norm.cdf(means + k) - stats.norm.cdf(means - k) >= 0.99) == pytest.approx(0.9, abs=0.003)


@pytest.mark.parametrize("trials", [3, 4, 5, 6, 11, 12, 55, 2000])
def test_shapiro_wilk_agrees_with_scipy(trials):
    random = np.random.default_rng(trials)
    for readings in (random.normal(size=trials), random.gamma(8, size=trials)):
        assert shapiro_wilk(readings) == pytest.approx(stats.shapiro(readings).pvalue, rel=2e-3)


def test_the_comparison_of_batches_agrees_with_scipy():
    readings = np.random.default_rng(5).normal(size=20) + np.repeat([0, 1], 10)
    due = stats.f_oneway(readings[:10], readings[10:]).pvalue
    assert batches_alike(readings, ["a"] * 10 + ["b"] * 10) == pytest.approx(due)


@pytest.mark.parametrize(
    ("readings", "step"),
    [([20.1, 20.5, 20.9], 0.1), ([1200, 1500, 0], 100), ([18, 18.5, 19] * 4, 0.5), ([6.895, 13.79] * 5, 6.895)],
)
def test_the_step_of_readings(readings, step):
    assert reading_step(readings) == pytest.approx(step)
