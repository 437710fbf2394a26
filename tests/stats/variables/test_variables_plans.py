"""Plans by variables against SciPy's noncentral t, direct integration, simulation and reference values."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from reportgen.stats.variables import VariablesRule, acceptance_by_shape, k_range, smallest_variables_plan

ROWS = [(0.99, 0.95, 0.05, 0.10), (0.999, 0.99, 0.05, 0.10), (0.95, 0.80, 0.05, 0.10), (0.9999, 0.999, 0.05, 0.05)]
KNOWN, BOTH = VariablesRule(2, 1, known=True), VariablesRule(2, 1, "both")
z = stats.norm.ppf


@pytest.mark.parametrize(
    ("row", "trials", "least", "most", "printed", "known_trials", "known_k"),
    [
        (ROWS[0], 55, 1.948071, 1.952193, 1.95, 19, 1.938862),
        (ROWS[1], 68, 2.667919, 2.667974, 2.66792, 15, 2.657243),
        (ROWS[2], 24, 1.198562, 1.209822, 1.2, 14, 1.184130),
        (ROWS[3], 187, 3.406848, 3.407077, 3.407, 28, 3.401080),
    ],
)
def test_the_smallest_plans_for_one_limit(row, trials, least, most, printed, known_trials, known_k):
    plan, known = smallest_variables_plan(*row), smallest_variables_plan(*row, KNOWN)
    assert (plan.trials, plan.k, known.trials) == (trials, printed, known_trials)
    assert k_range(plan, *row) == pytest.approx((least, most), abs=1e-6)
    assert k_range(known, *row)[0] == pytest.approx(known_k, abs=1e-6)


@pytest.mark.parametrize(("row", "trials", "k"), [(ROWS[0], 59, 1.9361), (ROWS[1], 73, 2.6545), (ROWS[2], 26, 1.1819)])
def test_the_smallest_plans_for_two_limits(row, trials, k):
    plan = smallest_variables_plan(*row, BOTH)
    assert plan.trials == trials
    assert k_range(plan, *row)[0] == pytest.approx(k, abs=1e-4)
    assert 1 - plan.accepts_at_least(row[0]) <= row[2]
    assert plan.accepts_at_most(row[1]) <= row[3]


def test_the_true_risks_of_two_limits_and_of_holding_each_to_k():
    rule = VariablesRule(59, 1.9361, "both")
    assert 1 - rule.accepts_at_least(0.99) == pytest.approx(0.0484, abs=1e-4)
    assert rule.accepts_at_most(0.95) == pytest.approx(0.09997, abs=1e-5)
    naive = [VariablesRule(n, k, "each") for n, k in ((55, 1.948071), (68, 2.667919), (24, 1.198562))]
    betas = [each.accepts_at_most(row[1]) for each, row in zip(naive, ROWS, strict=False)]
    assert betas == pytest.approx([0.342, 0.232, 0.394], abs=1e-3)


def test_75_readings_meet_both_points_of_the_plan_of_2995_trials():
    assert smallest_variables_plan(0.95 ** (1 / 2995), 0.999, 0.05, 0.05).trials == 75


@pytest.mark.parametrize(("trials", "margin"), [(10, 7.20), (30, 4.92), (50, 4.42)])
def test_the_margin_that_passes_19_times_in_20(trials, margin):
    k, _ = k_range(VariablesRule(trials, 1), None, 0.999, None, 0.05)
    assert z(VariablesRule(trials, k).share_accepted(0.95)) == pytest.approx(margin, abs=0.005)


def test_one_limit_agrees_with_scipys_noncentral_t():
    random = np.random.default_rng(1)
    for n in (2, 3, 5, 30, 500, 5000):
        for distance in random.uniform(-2, 6, 8):
            k = distance + random.normal() * math.sqrt((1 + distance**2) / n)
            due = stats.nct.sf(k * math.sqrt(n), n - 1, distance * math.sqrt(n))
            assert VariablesRule(n, k).chance(distance, 1) == pytest.approx(due, abs=1e-9)


def integrated(n, k, near, far):
    """Over s, with the half-width of the accepted means found by a root search."""
    half, middle, allowed = (near + far) / 2, (far - near) / 2, math.erfc(k / 2**0.5)

    def accepted(s):
        h = optimize.brentq(
            lambda x: math.erfc((half - x) / s / 2**0.5) + math.erfc((half + x) / s / 2**0.5) - allowed, 0, half + 9 * s
        )
        inside = (math.erf((middle + h) * (n / 2) ** 0.5) - math.erf((middle - h) * (n / 2) ** 0.5)) / 2
        return (
            inside
            * 2
            * ((n - 1) / 2) ** ((n - 1) / 2)
            / math.gamma((n - 1) / 2)
            * s ** (n - 2)
            / math.exp((n - 1) * s * s / 2)
        )

    return integrate.quad(accepted, 0, min(8, -half / z(allowed / 4)), epsabs=1e-10, limit=200)[0]


@pytest.mark.parametrize(
    ("n", "k", "share"), [(2, 6, 0.99), (3, 1, 0.6), (5, -0.5, 0.3), (10, 5.2, 0.999), (59, 1.9, 0.97)]
)
@pytest.mark.parametrize("below", [0.5, 0.2, 0.001])
def test_two_limits_agree_with_direct_integration(n, k, share, below):
    near, far = -z((1 - below) * (1 - share)), -z(below * (1 - share))
    rule, due = VariablesRule(n, k, "both"), integrated(n, k, near, far)
    assert rule.at_split(z(share), np.array([far]))[0] == pytest.approx(due, abs=1e-7)
    assert rule.accepts_at_least(share) - 1e-7 <= due <= rule.accepts_at_most(share) + 1e-7


def test_two_limits_with_a_known_sigma_agree_with_simulation():
    plan = smallest_variables_plan(*ROWS[0], VariablesRule(2, 1, "both", True, 5.3))
    means = np.random.default_rng(2).normal(0, plan.trials**-0.5, 400_000)
    for share in ROWS[0][:2]:
        off = optimize.brentq(lambda x, p: stats.norm.cdf(2.65 - x) - stats.norm.cdf(-2.65 - x) - p, 0, 3, (share,))
        assert plan.accepts_at_most(share) == pytest.approx(np.mean(2.65 - abs(means + off) >= plan.k), abs=0.002)
    with pytest.raises(ValueError, match="centred"):
        smallest_variables_plan(*ROWS[0], VariablesRule(2, 1, "both", True, 5))


@pytest.mark.parametrize(
    ("rule", "share", "betas"),
    [
        (VariablesRule(55, 1.948071), 0.95, (0.12, 0.28, 0.45, 0.09, 0.14)),
        (VariablesRule(68, 2.667919), 0.99, (0.51, 0.55, 0.84, 0.17, 0.96)),
        (VariablesRule(30, 4.022198), 0.999, (0.81, 0.41, 0.78, 0.84, 0.85)),
    ],
)
def test_the_consumers_risk_when_readings_are_not_normal(rule, share, betas):
    shapes = ("t5", "skew_half", "skew_one", "wide_strays", "shifted_strays")
    assert [acceptance_by_shape(rule, shape, share)[1] for shape in shapes] == pytest.approx(betas, abs=0.017)


def test_skew_away_from_the_limit_raises_the_producers_risk():
    assert 1 - acceptance_by_shape(VariablesRule(55, 1.948071), "skew_away", 0.99)[0] == pytest.approx(0.47, abs=0.017)


def test_the_margin_is_given_beyond_where_a_share_can_be_told_from_one():
    margin = VariablesRule(10, 8).margin(0.95)
    assert stats.nct.sf(8 * 10**0.5, 9, margin * 10**0.5) == pytest.approx(0.95)
    assert VariablesRule(2, 68).margin(0.95) is None
