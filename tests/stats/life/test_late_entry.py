"""Left truncation, against likelihoods written out with SciPy's distributions."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from reportgen.stats.life import LifeData, NoFitError, ReliabilityBounds, fit_life, goodness_of_fit, kaplan_meier

FROZEN = {
    "weibull": lambda mu, sigma: stats.weibull_min(1 / sigma, scale=np.exp(mu)),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
}


def fleet(seed, units=80, youngest=1.0, shape=3.0):
    generator = np.random.RandomState(seed)
    entry = generator.uniform(youngest, 25, units)
    lives = 30 * ((entry / 30) ** shape + generator.exponential(size=units)) ** (1 / shape)
    return LifeData.of(np.minimum(lives, entry + 12), lives < entry + 12, entry=entry)


def log_likelihood(data, model, mu, sigma):
    life = FROZEN[model](mu, sigma)
    ended = np.log(life.sf(data.low) - life.sf(data.high) + data.exact)
    return (np.where(data.exact, life.logpdf(data.low), ended) - life.logsf(data.entries)) @ data.count


def inspected(data):
    high = np.where(data.exact, data.entries + 4 * np.ceil((data.low - data.entries) / 4), np.inf)
    return LifeData(np.where(data.exact, np.maximum(high - 4, data.entries), data.low), high, data.count, data.entry)


@pytest.mark.parametrize("model", FROZEN)
@pytest.mark.parametrize("data", [fleet(1), inspected(fleet(2))], ids=["exact", "inspected"])
def test_the_fit_is_the_maximum_of_the_truncated_likelihood(model, data):
    options = {"xatol": 1e-8, "fatol": 1e-12}
    best = optimize.minimize(
        lambda x: -log_likelihood(data, model, *x), [3.3, 0.4], method="Nelder-Mead", options=options
    )
    fit = fit_life(data, model)
    assert [fit.distribution.mu, fit.distribution.sigma] == pytest.approx(best.x, rel=1e-6)
    assert fit.log_likelihood == pytest.approx(-best.fun, rel=1e-10)


def test_the_limits_on_reliability_are_where_the_profile_likelihood_falls_by_chi_square():
    data = fleet(3)
    fit = fit_life(data)
    found = fit.reliability(10)
    for limit in (found.lower, found.upper):
        z = np.log(-np.log(limit))
        best = optimize.minimize_scalar(
            lambda sigma, z=z: -log_likelihood(data, "weibull", np.log(10) - sigma * z, sigma), bounds=(0.1, 2)
        )
        assert 2 * (fit.log_likelihood + best.fun) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.01)


def test_a_negligible_entry_age_gives_the_bound_of_units_watched_from_new():
    times, failed = [20, 45, 70, 75, 130, 140, 140], [True] * 5 + [False] * 2
    from_new = ReliabilityBounds(LifeData.of(times, failed)).lower(15)
    late = ReliabilityBounds(LifeData.of(times, failed, entry=[0] * 6 + [1e-6])).lower(15)
    assert late == pytest.approx(from_new, abs=1e-3)


def test_with_a_known_shape_only_the_time_watched_earns_credit():
    data = LifeData.of([30, 40, 50], [True, False, False], entry=[0, 20, 45])
    watched = sum(integrate.quad(lambda t: 2 * t, *span)[0] for span in [(0, 30), (20, 40), (45, 50)])
    assert ReliabilityBounds(data, shape=2).lower(10) == pytest.approx(
        np.exp(-stats.chi2.ppf(0.9, 4) / 2 * 100 / watched)
    )
    assert fit_life(data, shape=2).values["scale"] == pytest.approx(np.sqrt(watched))


def test_units_that_were_old_when_first_seen_are_no_survivors_of_their_youth():
    assert ReliabilityBounds(LifeData.of([50], False, [500], entry=[40])).lower(30) == 0


def test_a_rate_that_falls_too_steeply_to_trace_back_has_no_fit():
    data = LifeData.of([10.1, 10.2, 10.4, 11, 1000], [True] * 4 + [False], [1, 1, 1, 1, 20], entry=10)
    with pytest.raises(NoFitError, match="traced back"):
        fit_life(data)


def test_kaplan_meier_counts_a_unit_at_risk_only_after_its_entry():
    data = fleet(4)
    data = LifeData.of(np.ceil(data.low), data.exact, entry=np.floor(data.entries))
    times = np.unique(data.low[data.exact])
    shares = [np.sum(data.exact & (data.low == t)) / np.sum((data.entries < t) & (data.low >= t)) for t in times]
    assert kaplan_meier(data).reliability(times) == pytest.approx(np.cumprod(1 - np.array(shares)))


@pytest.mark.slow
def test_the_tests_of_fit_seldom_reject_the_true_model_and_often_a_wrong_one():
    def alarms(model):
        fits = (fit_life(fleet(seed, shape=4), model) for seed in range(30))
        return np.mean([goodness_of_fit(fit, 99).anderson_darling.p_value <= 0.05 for fit in fits])

    assert alarms("weibull") <= 0.15
    assert alarms("exponential") >= 0.3


@pytest.mark.parametrize("entry", [-1, 5, 6])
def test_an_impossible_entry_age_is_refused(entry):
    with pytest.raises(ValueError, match="entry"):
        LifeData.of([5], entry=[entry])
