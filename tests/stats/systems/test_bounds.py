import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.life import exponential
from reportgen.stats.systems import Evidence, KOutOfN, Standby, System, parallel, series, system_interval, system_mttf
from tests.stats.systems import reference
from tests.stats.systems.reference import from_lives, least_coverage, simulated_coverage


def from_trials(block, **counts):
    return System(block, {name: Evidence.of_trials(*each) for name, each in counts.items()})


def test_one_source_carries_its_own_limits_through():
    shared = Evidence.of_trials(132, 2)
    found = system_interval(System(series(parallel("a", "b"), "c"), {"a": shared, "b": shared, "c": 0.99}))
    parts = (130 / 132, stats.beta.ppf(0.05, 130, 3), stats.beta.ppf(0.95, 131, 2), stats.beta.ppf(0.1, 130, 3))
    assert astuple(found)[:4] == pytest.approx([0.99 * (1 - (1 - p) ** 2) for p in parts])
    assert found.method == "one_source"


def test_given_figures_and_sources_that_cannot_matter_give_no_limits():
    found = system_interval(System(series("a", parallel("a", "b")), {"a": 0.9, "b": Evidence.of_trials(5, 1)}))
    assert (found.value, found.lower_one_sided, found.method) == (pytest.approx(0.9), None, "given")


def test_a_series_without_failures_is_as_good_as_its_shortest_test():
    found = system_interval(from_trials(series(*"abc"), a=(230, 0), b=(500, 0), c=(230, 0)))
    assert found.lower_one_sided == pytest.approx(0.1 ** (1 / 230), abs=1e-7)


def test_a_parallel_pair_without_failures_has_buehlers_limit():
    found = system_interval(from_trials(parallel("a", "b"), a=(20, 0), b=(20, 0)))
    assert 1 - found.lower_one_sided == pytest.approx((1 - 0.1 ** (1 / 40)) ** 2, rel=1e-6)


def test_equal_tests_in_series_come_near_the_exact_limit_of_their_pooled_failures():
    parts = {name: Evidence.of_failures(1000, failures) for name, failures in zip("abcd", (1, 0, 3, 2), strict=True)}
    exact = stats.gamma.ppf(0.9, 7) / 1000
    found = -math.log(system_interval(System(series(*parts), parts), 1).lower_one_sided)
    assert exact <= found <= 1.1 * exact


@pytest.mark.slow
@pytest.mark.parametrize(
    ("block", "trials", "confidence"),
    [
        (series("a", "b"), {"a": 6, "b": 60}, 0.9),
        (parallel("a", "b"), {"a": 8, "b": 8}, 0.9),
        (series("a", "b"), {"a": 5, "b": 5}, 0.99),
        (KOutOfN(2, "abc"), {"a": 3, "b": 3, "c": 3}, 0.8),
    ],
)
def test_the_lower_limits_hold_their_confidence_over_all_outcomes(block, trials, confidence):
    one_sided, two_sided = least_coverage(block, trials, 8, confidence, tried=2000)
    assert one_sided >= confidence - 1e-6
    assert two_sided >= (1 + confidence) / 2 - 1e-6


def test_the_enumeration_finds_out_a_limit_that_does_not_hold(monkeypatch):
    monkeypatch.setattr(reference, "system_interval", lambda system, time, _: system_interval(system, time, 0.85))
    assert least_coverage(series("a", "b"), {"a": 4, "b": 4}, 4, 0.9, tried=2000)[0] < 0.87


@pytest.mark.slow
def test_the_bound_holds_for_a_mix_of_trials_and_running_time():
    def draw(rng):
        return {"a": Evidence.of_trials(40, rng.binomial(40, 0.1)), "b": Evidence.of_failures(5000, rng.poisson(5))}

    assert simulated_coverage(series("a", "b"), draw, {"a": 0.9, "b": exponential(1000)}, 100, 100) >= 0.9


def test_a_further_failure_never_raises_the_bound():
    block = series("a", parallel("b", "c"))
    for name in "abc":
        counts = ({"a": (60, 0), "b": (15, 0), "c": (15, 0), name: (60 if name == "a" else 15, n)} for n in range(5))
        bounds = [system_interval(from_trials(block, **each)).lower_one_sided for each in counts]
        assert bounds == sorted(bounds, reverse=True)


def test_the_simulation_is_seeded():
    first, second = (system_interval(from_trials(series("a", "b"), a=(50, 1), b=(30, 2))) for _ in range(2))
    assert first == second and first.method == "propagated"
    assert first.lower < first.lower_one_sided < first.value < first.upper


@pytest.mark.parametrize(
    "source",
    [lambda: from_lives([410, 620, 750, 880, 1100]), lambda: Evidence.of_failures(5000, 2, ended_on_failure=True)],
)
def test_sources_that_are_not_counts_are_not_propagated(source):
    parts = {"a": source(), "b": source()}
    found, each = system_interval(System(parallel("a", "b"), parts), 500), parts["a"].estimate(500, 0.9**0.5)
    assert (found.method, found.lower_one_sided) == ("joint_limits", pytest.approx(1 - (1 - each.lower_one_sided) ** 2))


def test_the_bound_holds_for_parallel_parts_that_mostly_fail():
    counts, means = np.arange(12), np.linspace(0, 7, 200)
    pairs = ({"a": Evidence.of_failures(2, a), "b": Evidence.of_failures(2, b)} for a in range(12) for b in range(12))
    bounds = np.reshape(
        [system_interval(System(parallel("a", "b"), each), 1).lower_one_sided for each in pairs], (12, 12)
    )
    for mean in means:
        chances = stats.poisson.pmf(counts, mean)
        assert chances @ (bounds > 1 - math.expm1(-mean / 2) ** 2) @ chances <= 0.1


def test_counts_act_as_one_source_beside_a_fit():
    parts = {"a": from_lives([410, 620, 750, 880, 1100]), **{name: Evidence.of_trials(100, 0) for name in "bcd"}}
    expected = parts["a"].estimate(200, 0.9**0.5).lower_one_sided * (1 - 0.9**0.5) ** (1 / 100)
    assert system_interval(System(series(*parts), parts), 200).lower_one_sided == pytest.approx(expected)


def test_sources_in_standby_are_taken_at_limits_that_hold_together():
    parts = {name: Evidence.of_failures(10_000, 2) for name in "ab"}
    found, each = system_interval(System(Standby("ab"), parts), 1000), stats.gamma.ppf(0.9**0.5, 3) / 10
    assert found.method == "joint_limits"
    assert found.lower_one_sided == pytest.approx(stats.poisson.cdf(1, each), rel=1e-6)


@pytest.mark.parametrize("failures", [0, 2])
def test_the_limits_of_the_mttf_follow_those_of_the_mtbf(failures):
    shared = Evidence.of_failures(10_000, failures)
    found = system_mttf(System(parallel("a", "b"), {"a": shared, "b": shared}))
    assert found.lower_one_sided == pytest.approx(15_000 / stats.gamma.ppf(0.9, failures + 1), rel=1e-6)
    assert found.value == (pytest.approx(7500, rel=1e-6) if failures else None)
