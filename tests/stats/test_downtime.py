from dataclasses import astuple

import numpy as np
import pytest
from scipy import linalg, stats

from reportgen.stats.downtime import downtime_measures, period_availability, point_availability

MEASURES = ("mtbf", "mttr", "inherent", "achieved", "operational")


def coverage(failures, sigma, runs):
    """How often each two-sided 90% interval, and the operational availability's one-sided bound, holds the truth.

    Failures come every 100 h. A repair takes 2 h and a delay 4 h on average, exponential or else lognormal with
    `sigma`, and there is a service of 3 h every 200 h. The log ends at a set up time.
    """
    rng, end = np.random.default_rng(3), 100.0 * failures
    truth = dict(zip(MEASURES, (100, 2, 100 / 102, 100 / 103.5, 100 / 107.5), strict=True))
    held = []
    for _ in range(runs):
        count = rng.poisson(failures)
        scatter = rng.lognormal(-(sigma**2) / 2, sigma, (count, 2)) if sigma else rng.exponential(1, (count, 2))
        stops = [
            (time, [("delay", 4 * wait), ("corrective", 2 * work)])
            for time, (wait, work) in zip(rng.uniform(0, end, count), scatter, strict=True)
        ]
        stops += [(time, [("preventive", 3)]) for time in np.arange(100, end, 200)]
        rows, before = [], 0
        for time, periods in [*sorted(stops), (end, [])]:
            rows, before = [*rows, ("up", time - before), *periods], time
        found = downtime_measures([duration for _, duration in rows], [state for state, _ in rows])
        limits = {name: getattr(found, name) for name in MEASURES}
        two_sided = [(each.lower or 0) <= truth[name] <= (each.upper or np.inf) for name, each in limits.items()]
        held.append([*two_sided, (found.operational.lower_one_sided or 0) <= truth["operational"]])
    return dict(zip((*MEASURES, "operational, one-sided"), np.mean(held, axis=0).tolist(), strict=True))


def test_the_measures_by_their_definitions():
    states = ["up", "delay", "corrective", "up", "preventive", "up", "corrective"]
    found = downtime_measures([100, 3, 2, 50, 5, 150, 4], states)
    assert [getattr(found, name).value for name in MEASURES] == pytest.approx([150, 3, 300 / 306, 300 / 311, 300 / 314])
    assert (found.failure_times, found.outages, found.mean_down_time.value) == ((100, 300), 3, pytest.approx(14 / 3))


def test_the_limits_agree_with_scipy():
    found = downtime_measures([1000, 2] * 5, ["up", "corrective"] * 5)
    assert astuple(found.mtbf)[1:3] == pytest.approx(10_000 / stats.chi2.ppf([0.95, 0.05], [12, 10]))
    assert astuple(found.mttr)[1:3] == pytest.approx(20 / stats.chi2.ppf([0.95, 0.05], 10))
    assert found.inherent.lower == pytest.approx(1 / (1 + 0.002 * 6 / 5 * stats.f.ppf(0.95, 12, 10)))
    assert found.inherent.upper == pytest.approx(1 / (1 + 0.002 * stats.f.ppf(0.05, 10, 10)))


def test_a_job_joins_the_rows_of_one_outage_only():
    states = ["up", "corrective", "delay", "corrective", "corrective", "up", "corrective"]
    assert downtime_measures([1] * 7, states).failures == 4
    assert downtime_measures([1] * 7, states, jobs=["", "A", "", "A", "B", "", "A"]).failures == 3


def test_without_a_failure_only_the_mtbf_is_bounded():
    found = downtime_measures([1000, 5], ["up", "preventive"])
    assert (found.mtbf.value, found.mtbf.lower_one_sided) == (None, pytest.approx(1000 / np.log(10)))
    assert (found.mttr.value, found.inherent.lower, found.achieved.lower, found.operational.lower) == (None,) * 4


def test_counting_more_downtime_never_raises_a_lower_limit():
    found = downtime_measures([100, 50, *[100, 0.01] * 50], ["up", "corrective", *["up", "preventive"] * 50])
    assert found.operational.lower <= found.achieved.lower <= found.inherent.lower


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_unit_does_not_matter(factor):
    times, states = np.array([90, 2, 80, 30, 5, 1.0]), ["up", "corrective"] * 3
    scaled = downtime_measures(times * factor, states).inherent
    assert astuple(scaled) == pytest.approx(astuple(downtime_measures(times, states).inherent))


@pytest.mark.slow
@pytest.mark.parametrize("sigma", [None, 1.5])
def test_simulated_coverage_is_near_nominal_or_above(sigma):
    assert min(coverage(20, sigma, 300).values()) > 0.86


def test_the_lognormal_bound_agrees_with_draws_of_its_pivots():
    rng = np.random.default_rng(5)
    repairs = rng.lognormal(0, 1.5, 12)
    found = downtime_measures(np.column_stack([np.full(12, 100), repairs]).ravel(), ["up", "corrective"] * 12)
    logs, draws = np.log(repairs), 200_000
    sigma = logs.std(ddof=1) * np.sqrt(11 / rng.chisquare(11, draws))
    down = np.exp(rng.normal(logs.mean(), sigma / np.sqrt(12)) + sigma**2 / 2) * rng.gamma(13, size=draws)
    assert 1200 / found.inherent.lower_one_sided - 1200 == pytest.approx(np.quantile(down, 0.9), rel=0.02)


def test_mtbm_and_mdt_give_the_operational_availability():
    states = ["up", "delay", "corrective", "preventive", "up", "preventive", "up", "delay"]
    found = downtime_measures([100, 3, 2, 1, 50, 5, 150, 4], states)
    assert (found.mtbm.value, found.mdt.value, found.mtbf_with_repair.value) == pytest.approx((100, 5, 302))
    assert found.operational.value == pytest.approx(100 / 105)


def test_point_availability_agrees_with_the_markov_chain():
    rates = np.array([[-1 / 80, 1 / 80], [1 / 5, -1 / 5]])
    for time in (0, 2, 500):
        assert point_availability(80, 5, time) == pytest.approx(linalg.expm(rates * time)[0, 0])


@pytest.mark.parametrize("sigma", [None, 1.5])
def test_period_availability_agrees_with_simulated_histories(sigma):
    rng = np.random.default_rng(1)
    up = rng.exponential(100, (20_000, 35))
    down = rng.lognormal(np.log(2) - sigma**2 / 2, sigma, up.shape) if sigma else rng.exponential(2, up.shape)
    shares = np.clip(1000 - (np.cumsum(up + down, axis=1) - up - down), 0, up).sum(axis=1) / 1000
    for chance in (0.5, 0.1, 0.01):
        below = np.mean(shares < period_availability(100, 2, 1000, chance, sigma))
        assert below == pytest.approx(chance, abs=3 * np.sqrt(chance / 20_000))
    assert period_availability(100, 2, 10, 0.5, sigma) == 1


@pytest.mark.parametrize(
    ("durations", "states"),
    [([1], ["down"]), ([-1], ["up"]), ([np.nan], ["up"]), ([1, 2], ["up"]), ([1], ["delay"]), ([], [])],
)
def test_impossible_input_is_refused(durations, states):
    with pytest.raises(ValueError):
        downtime_measures(durations, states)
