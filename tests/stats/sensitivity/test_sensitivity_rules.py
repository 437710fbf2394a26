import numpy as np
import pytest

from reportgen.stats.sensitivity import Bruceton, Langlie, Neyer
from reportgen.stats.sensitivity.likelihood import has_fit
from tests.stats.sensitivity import reference


def test_all_twenty_levels_of_neyers_table(real_data):
    _, levels, fired = np.loadtxt(real_data / "neyer-1994.csv", delimiter=",", skiprows=1).T
    asked, departures = Neyer(0.6, 1.4, 0.1, resolution=0.01).follow(levels, fired)
    assert (asked[:-1], departures, len(levels)) == (levels.tolist(), [], 20)
    assert Neyer(0.6, 1.4, 0.1).follow(levels, fired)[0][:-1] == pytest.approx(levels, abs=0.005)


@pytest.mark.parametrize("model", ["probit", "logit"])
def test_neyer_takes_the_d_optimal_level_of_the_clipped_fit(model):
    thresholds = reference.LAWS[model].rvs(1, 1.5, (24, 1), random_state=5)
    levels, outcomes = Neyer(-4, 4, 1, model=model).run(thresholds)
    for shots in (14, 18, 23):
        x, fired = levels[:shots, 0], outcomes[:shots, 0]
        mu, sigma, _ = reference.fit(model, x, fired)
        wanted = reference.d_optimal(model, x, np.clip(mu, x.min(), x.max()), min(sigma, np.ptp(x)))
        assert levels[shots, 0] == pytest.approx(wanted, abs=0.003)


def test_neyer_mirrors_its_search_and_goes_outward_where_sigma_is_infinite():
    rule = Neyer(0.6, 1.4, 0.1)
    assert rule.follow([1, 0.8, 0.6, 0.2], [1, 1, 1, 1])[0] == pytest.approx([1, 0.8, 0.6, 0.2, -0.6])
    assert rule.next_level([2, 1], [0, 1]) == pytest.approx(1 - 1.3153)
    assert rule.next_level([1, 2], [1, 0]) == pytest.approx(2 + 1.3153)


def test_neyer_does_not_stick_on_a_coarse_rig():
    levels, fired = Neyer(-4, 4, 1, resolution=0.5).run(np.random.default_rng(1).normal(0.2, 1, (50, 300)))
    assert has_fit(levels, fired).mean() > 0.99
    assert (levels % 0.5 == 0).all()


def test_langlie_as_neyer_quotes_it():
    levels = [5, 7.5, 6.25, 3.125, 4.6875, 6.09375]
    assert Langlie(0, 10).follow(levels[:-1], [0, 1, 1, 0, 0]) == (levels, [])


def test_bruceton_lists_the_shots_that_break_its_rule(real_data):
    _, levels, fired = np.loadtxt(real_data / "dror-steinberg.csv", delimiter=",", skiprows=1).T
    assert [shot + 1 for shot in Bruceton(18, 0.25).follow(levels, fired)[1]] == [*range(2, 11), 37, 38, 40]
    _, levels, fired = np.loadtxt(real_data / "gear-staircase.csv", delimiter=",", skiprows=1).T
    assert Bruceton(36, 1).follow(levels, fired) == ([*levels, 35], [])


def test_no_level_leaves_the_rigs_range():
    assert Bruceton(1, 0.4, min_level=0).follow([1, 0.6, 0.2], [1, 1, 1])[0] == [1, 0.6, 0.2, 0.2]
    assert Neyer(1, 3, 1, resolution=0.3, max_level=3.5).next_level([2.1], [0]) == 3.3
    assert Neyer(1, 4, 5, scale="log", resolution=0.1).next_level([2], [1]) == 0.1


@pytest.mark.parametrize(
    "rule",
    [
        Neyer(1.4, 2.6, 0.15, resolution=0.01),
        Neyer(1, 4, 0.1, scale="log", model="logit", resolution=0.05),
        Langlie(1, 3, resolution=0.1),
        Bruceton(2, 0.1, scale="log", resolution=0.01),
    ],
)
def test_a_real_test_is_led_as_its_simulation_is(rule):
    centre, _, sigma = rule.guess
    levels, fired = rule.run(np.random.default_rng(2).normal(centre + sigma, 2 * sigma, (25, 3)))
    for run in range(3):
        asked, departures = rule.follow(levels[:, run], fired[:, run])
        assert asked[:-1] == pytest.approx(levels[:, run])
        assert not departures
    levels[-1, 0] *= 1.1
    assert rule.follow(levels[:, 0], fired[:, 0])[1] == [24]


def test_without_a_resolution_a_fine_rounding_is_no_departure():
    rule = Langlie(0, 1)
    assert [rule.follow([0.5, 0.75, third], [0, 1, 1])[1] for third in (0.63, 0.62, 0.6, 0.629)] == [[], [], [2], [2]]
