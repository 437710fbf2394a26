import math

import numpy as np
import pytest

from reportgen import stats
from reportgen.stats.sensitivity import Neyer, NoCurveError, dixon_mood, fit_sensitivity
from reportgen.stats.sensitivity.curves import curve_of, tabulated
from reportgen.stats.sensitivity.staircase import error_factors
from tests.stats.sensitivity import reference

Z95 = 1.6448536269514722


@pytest.fixture
def shots(real_data):
    return lambda name: np.loadtxt(real_data / f"{name}.csv", delimiter=",", skiprows=1)[:, 1:].T


@pytest.mark.parametrize(
    ("name", "mu", "sigma", "lower", "upper", "fisher"),
    [
        ("neyer-1994", 5.392185, 1.041225, -1.4707, 12.7455, 10.828),
        ("dror-steinberg", 19.137749, 0.547272, 15.7904, 22.8381, 22.030),
    ],
)
def test_agrees_with_gonogo(shots, name, mu, sigma, lower, upper, fisher):
    fit = fit_sensitivity(*shots(name))
    assert (fit.mu, fit.sigma) == pytest.approx((mu, sigma), abs=1e-6)
    assert (fit.bound(0.001, -Z95), fit.bound(0.999, Z95)) == pytest.approx((lower, upper), abs=1e-4)
    assert fit.fisher_bound(0.999, 0.95) == pytest.approx(fisher, abs=1e-3)


def test_other_models_agree_with_glm_of_r(shots):
    logit, log = fit_sensitivity(*shots("neyer-1994"), "logit"), fit_sensitivity(*shots("neyer-1994"), scale="log")
    assert (logit.mu, logit.sigma) == pytest.approx((5.426072, 0.614576), abs=1e-6)
    assert (log.mu, log.sigma) == pytest.approx((1.663674, 0.203228), abs=1e-6)
    assert log.level(0.5) == pytest.approx(math.exp(1.663674))


def test_neyers_example_at_the_calibrated_value(shots):
    assert fit_sensitivity(*shots("neyer-1994")).bound(0.999, 2.9) == pytest.approx(26.05, abs=0.005)


@pytest.mark.parametrize("model", ["probit", "logit"])
@pytest.mark.parametrize("seed", [1, 2])
def test_fit_and_bounds_agree_with_a_general_optimiser(model, seed):
    thresholds = reference.LAWS[model].rvs(3, 2, (40, 1), random_state=seed)
    x, fired = (each[:, 0] for each in Neyer(-4, 4, 1, model=model).run(thresholds))
    fit = fit_sensitivity(x, fired, model)
    assert (fit.mu, fit.sigma, fit.log_likelihood) == pytest.approx(reference.fit(model, x, fired), abs=1e-5)
    for p, value in [(0.999, 2.3), (0.001, -2.3), (0.9, -1.0)]:
        bound = fit.bound(p, value)
        assert math.copysign(reference.root(model, x, fired, p, bound), bound - fit.level(p)) == pytest.approx(value)


@pytest.mark.parametrize(("factor", "shift"), [(1e-9, 0), (1e9, 0), (1, 1e6)])
def test_the_unit_does_not_matter(factor, shift):
    x, fired = np.arange(10.0), [0, 0, 0, 1, 0, 1, 0, 1, 1, 1]
    moved = fit_sensitivity(x * factor + shift, fired).bound(0.99, Z95)
    assert (moved - shift) / factor == pytest.approx(fit_sensitivity(x, fired).bound(0.99, Z95))


def test_a_bound_is_infinite_unless_the_curve_beats_a_flat_one():
    fit = fit_sensitivity([1, 2, 3, 4, 5, 6], [0, 0, 1, 0, 1, 1])
    edge = math.sqrt(2 * (fit.log_likelihood - 6 * math.log(0.5)))
    assert math.isfinite(fit.bound(0.999, edge - 0.001))
    assert (fit.bound(0.001, -edge - 0.001), fit.bound(0.999, edge + 0.001)) == (-math.inf, math.inf)


@pytest.mark.parametrize(
    ("levels", "fired", "reason"),
    [
        ([], [], "no_fires"),
        ([1, 2], [1, 1], "all_fires"),
        ([1, 2, 2, 3], [0, 0, 1, 1], "no_overlap"),
        ([0.1, 0.2, 0.3], [0, 1, 0], "not_rising"),
        ([1, 2, 3, 4], [1, 1, 0, 0], "not_rising"),
    ],
)
def test_shots_without_a_fit_say_why(levels, fired, reason):
    with pytest.raises(NoCurveError) as caught:
        fit_sensitivity(levels, fired)
    assert caught.value.reason == reason


def test_the_real_test_without_overlap_has_no_fit(shots):
    with pytest.raises(NoCurveError, match="sigma would be 0"):
        fit_sensitivity(*shots("no-overlap"))


def test_dixon_and_mood_agree_with_upndown(shots):
    found = dixon_mood(*shots("gear-staircase"), step=1)
    assert (found.mean, found.sd, found.count) == pytest.approx((36.785714, 1.766164, 7), abs=1e-6)
    z, t = 3.090232, 1.943180
    reach = z + t * math.sqrt((found.g**2 + z**2 * found.h**2) / 7)
    assert found.bound(0.999, 0.95) == pytest.approx(found.mean + found.sd * reach)
    assert found.bound(0.001, 0.95) == pytest.approx(found.mean - found.sd * reach)


def test_the_error_factors_at_a_step_of_sigma():
    assert np.ravel(error_factors(np.ones(1), np.zeros(1))) == pytest.approx([1.004, 1.384], abs=5e-4)


@pytest.mark.parametrize("model", ["probit", "logit"])
def test_the_table_is_as_good_as_it_says(model):
    t, exact, table = np.random.default_rng(0).uniform(-15, 40, 5000), curve_of(model), tabulated(model)
    assert np.abs(np.array(table.terms(t)[:2]) - exact.terms(t)[:2]).max() < 1e-6
    assert np.abs(table.weight(t) - exact.weight(t)).max() < 2e-6


@pytest.mark.parametrize(
    "call",
    [
        lambda: fit_sensitivity([1, 2, 3], [0, 1]),
        lambda: fit_sensitivity([1, 2, math.nan, 4], [0, 1, 0, 1]),
        lambda: fit_sensitivity([1, 2, 3, 4], [0, 2, 0, 1]),
        lambda: fit_sensitivity([0, 2, 3, 4], [0, 1, 0, 1], scale="log"),
        lambda: fit_sensitivity([1, 2, 3, 4], [0, 1, 0, 1], "weibull"),
        lambda: fit_sensitivity([1, 2, 3, 4], [0, 1, 0, 1]).level(1),
        lambda: fit_sensitivity([1, 2, 3, 4], [0, 1, 0, 1]).bound(0.9, math.nan),
        lambda: dixon_mood([1, 2, 1, 2], [0, 1, 0, 1], 1),
        lambda: dixon_mood([1, 2, 1, 2], [0, 1, 0, 1], 0),
        lambda: Neyer(2, 1, 0.1),
        lambda: Neyer(1, 2, 0),
        lambda: stats.Langlie(1, 1),
        lambda: stats.Bruceton(1, 0.1, resolution=0),
        lambda: stats.Bruceton(1, 0.1, min_level=2),
        lambda: stats.calibrate_sensitivity(Neyer(1, 2, 0.1), 2, 0.999, 0.95),
        lambda: stats.calibrate_sensitivity(Neyer(1, 2, 0.1), 20, 0.3, 0.95),
        lambda: stats.calibrate_sensitivity(Neyer(1, 2, 0.1), 20, 0.999, 1),
    ],
)
def test_impossible_input_is_refused(call):
    with pytest.raises(ValueError, match=r"\w"):
        call()
