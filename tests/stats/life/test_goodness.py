import numpy as np
import pytest
from scipy import integrate, stats

from benchmarks import life_coverage
from reportgen.stats.life import LifeData, NoFitError, fit_life, goodness_of_fit, kaplan_meier
from tests.stats.life.reference import lives, mixed

TIMES = np.random.RandomState(8).gamma(2, 10, 25)


def test_a_complete_sample_agrees_with_scipys_own_bootstrap():
    ours, known = goodness_of_fit(fit_life(lives(TIMES), "exponential")), {"loc": 0}
    for found, name in [(ours.anderson_darling, "ad"), (ours.kolmogorov_smirnov, "ks")]:
        theirs = stats.goodness_of_fit(stats.expon, TIMES, known_params=known, statistic=name, n_mc_samples=999, rng=1)
        assert found.statistic == pytest.approx(theirs.statistic)
        assert found.p_value == pytest.approx(theirs.pvalue, abs=0.03)


def test_the_censored_statistic_is_its_defining_integral():
    data = lives(TIMES[:15], TIMES[15:])
    fit, steps = fit_life(data), kaplan_meier(data)
    edges = fit.distribution.unreliability([0, *steps.time, TIMES.max()])
    area = sum(
        integrate.quad(lambda u, level=level: (level - u) ** 2 / (u * (1 - u)), start, end)[0]
        for start, end, level in zip(
            edges, [*edges[1:-1], edges[-1] if steps.value[-1] else 1], [0, *1 - steps.value], strict=False
        )
    )
    assert goodness_of_fit(fit).anderson_darling.statistic == pytest.approx(25 * area)


@pytest.mark.slow
@pytest.mark.parametrize(("scheme", "failing"), life_coverage.SCHEMES)
def test_a_true_model_is_rejected_no_more_often_than_stated(scheme, failing):
    assert life_coverage.false_alarms("weibull", scheme, failing, samples=100).max() <= 0.11


def test_a_wrong_model_is_rejected_whatever_the_censoring():
    data = mixed(1, units=60, shape=4)
    assert goodness_of_fit(fit_life(data, "exponential")).anderson_darling.p_value < 0.01
    assert goodness_of_fit(fit_life(data)).anderson_darling.p_value > 0.05


def test_the_order_of_the_rows_changes_nothing():
    one, other = (goodness_of_fit(fit_life(lives(times, [30, 40]))) for times in (TIMES, TIMES[::-1]))
    assert one.anderson_darling.p_value == other.anderson_darling.p_value


def test_a_long_log_is_tested_on_a_sample_of_its_units():
    found = goodness_of_fit(fit_life(LifeData.of(np.random.RandomState(1).lognormal(0, 1, 20_000))), samples=39)
    assert found.units < 2200
    assert found.anderson_darling.p_value == 1 / 40


def test_two_failures_are_too_few():
    with pytest.raises(NoFitError, match="at least 3"):
        goodness_of_fit(fit_life(lives([1, 2], [3])))
