from functools import cache

import numpy as np
import pytest

from reportgen.stats.sensitivity import Bruceton, Langlie, Neyer, calibrate_sensitivity
from reportgen.stats.sensitivity.calibration import truths_of
from reportgen.stats.sensitivity.curves import curve_of
from reportgen.stats.sensitivity.likelihood import Fits, has_fit

pytestmark = pytest.mark.slow
RULES = {"neyer": Neyer(-4, 4, 1), "langlie": Langlie(-4, 4), "bruceton": Bruceton(0, 1)}
Z = 3.090232


@cache
def calibrated(name, shots):
    return calibrate_sensitivity(RULES[name], shots, 0.999, 0.95)


def test_neyer_agrees_with_an_independent_prototype():
    found = calibrated("neyer", 20)
    textbook = found.textbook_coverage()
    assert found.critical_value == pytest.approx(2.90, abs=0.12)
    assert (textbook["fisher"].right, textbook["fisher"].worst) == pytest.approx((0.69, 0.53), abs=0.05)
    assert (textbook["likelihood_ratio"].right, textbook["likelihood_ratio"].worst) == pytest.approx(
        (0.83, 0.73), abs=0.04
    )
    assert np.median(found.margins(2.9)[0]) == pytest.approx(16.7, rel=0.15)


def test_bruceton_agrees_with_an_independent_prototype():
    textbook = calibrated("bruceton", 20).textbook_coverage()
    assert (textbook["fisher"].right, textbook["fisher"].worst) == pytest.approx((0.89, 0.46), abs=0.04)
    assert (textbook["dixon_mood"].right, textbook["dixon_mood"].worst) == pytest.approx((0.99, 0.44), abs=0.04)


@pytest.mark.parametrize("name", RULES)
def test_it_covers_on_fresh_draws_off_the_grid_where_the_textbook_does_not(name):
    found, mu, sigma, runs = calibrated(name, 20), 3.7, 3.6, 3000
    x, fired = RULES[name].run(np.random.default_rng(9).normal(mu, sigma, (20, runs)))
    fitted = has_fit(x, fired)
    fits = Fits.of(curve_of("probit"), x[:, fitted], fired[:, fitted])
    for side in (1, -1):
        roots = side * fits.signed_root(side * Z, mu + side * Z * sigma)
        assert (roots > found.critical_value).sum() / runs <= 0.05 < (roots > found.nominal_value).sum() / runs
    assert found.coverage(found.critical_value).worst >= 0.95 > found.coverage(found.critical_value - 0.3).worst


def test_it_is_the_same_each_time_and_in_any_unit_and_reports_its_progress():
    told = []
    again = calibrate_sensitivity(Langlie(1000, 9000), 20, 0.999, 0.95, told.append)
    assert again.critical_value == calibrated("langlie", 20).critical_value
    assert told == sorted(told)
    assert told[0] < 0.1 and told[-1] == 1


def test_the_guesses_reach_the_users_own_limits_and_stay_on_the_rig():
    truths = truths_of(Neyer(1, 3, 0.2, min_level=0))
    assert {(1, 0.05), (3, 0.05), (0, 0.8), (5.2, 0.8)} <= {(round(t.mu, 9), round(t.sigma, 9)) for t in truths}
    assert min(truth.mu for truth in truths) == 0
