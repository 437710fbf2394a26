"""The mistakes that are usual in the field: each is refused or warned of, with what to do."""

import pytest
from scipy.stats import binom

from tests.support import SMALLEST, a_spec, a_test


@pytest.fixture
def check(run, write):
    return lambda text: run("check", write("spec.yaml", text).name, "--json")


def codes(ran):
    return [warning["code"] for warning in ran.json["warnings"]]


def test_a_sound_spec_has_no_warning(check):
    ran = check(SMALLEST)
    assert (ran.code, ran.err, codes(ran)) == (0, "", [])


@pytest.mark.parametrize(("p1", "hint"), [("0.995", "Are they swapped?"), ("0.99", "equal ratios")])
def test_p1_not_below_p0(check, p1, hint):
    ran = check(SMALLEST.replace("p1: 0.95", f"p1: {p1}"))
    assert (ran.code, ran.out) == (2, "")
    assert ran.err.startswith(f"spec.yaml:7: p1 ({p1}) must be below p0 (0.99).")
    assert hint in ran.err


def test_no_beta(check):
    ran = check(SMALLEST.replace("    beta: 0.10\n", ""))
    assert ran.code == 2
    assert "spec.yaml:4: 'beta' is missing" in ran.err
    assert "consumer's risk" in ran.err


@pytest.mark.parametrize(("beta", "expected"), [("0.2", []), ("0.21", ["high_beta"])])
def test_a_beta_above_a_fifth(check, beta, expected):
    ran = check(SMALLEST.replace("0.10", beta))
    assert (ran.code, codes(ran)) == (0, expected)
    assert ("spec.yaml:9: warning:" in ran.err) == bool(expected)


def test_a_confidence_typed_for_a_risk(check):
    ran = check(SMALLEST.replace("0.10", "0.95"))
    assert ran.code == 2
    assert "risks, not confidences" in ran.err


def test_a_repairable_item(check):
    ran = check(a_spec(item={"name": "Pump", "repairable": True}))
    assert codes(ran) == ["repairable_item"]
    assert "failure_rate" in ran.err


@pytest.mark.parametrize(("p1", "expected"), [(0.8, ["weak_qualification"]), (0.5, [])])
def test_qualification_weaker_than_acceptance(check, p1, expected):
    assert codes(check(a_spec(a_test(), a_test(id="lots", phase="acceptance", p1=p1)))) == expected


def test_a_zero_failure_plan_that_mostly_rejects_good_product(check):
    ran = check(a_spec(a_test(plan="zero_failure", p0=0.98, p1=0.95, alpha=None)))
    assert ran.json["tests"][0]["plan"]["max_trials"] == 45
    assert ran.json["tests"][0]["risks"]["alpha"] == pytest.approx(1 - 0.98**45)
    assert codes(ran) == ["rejects_good_product"]
    assert "59.8%" in ran.err


def test_too_few_articles_are_refused_with_what_they_do_demonstrate(check):
    ran = check(SMALLEST + "    plan: {type: fixed, trials: 20}\n")
    assert ran.code == 2
    assert ran.err.startswith("spec.yaml:12: ")
    # 1 - 0.99^20, 0.95^20 and 0.1^(1/20), each rounded towards caution.
    for figure in ("18.3%", "35.9%", "89.1%"):
        assert figure in ran.err
    assert "waiver" in ran.err


def test_a_waiver_admits_the_plan_with_its_true_risks(check):
    ran = check(SMALLEST + "    plan: {type: fixed, trials: 50, accept: 1}\n    waiver: Only 50 units exist\n")
    assert ran.code == 0
    expected = {"alpha": binom.sf(1, 50, 0.01), "beta": binom.cdf(1, 50, 0.05)}
    assert ran.json["tests"][0]["risks"] == pytest.approx(expected)


def test_a_given_number_of_trials_accepts_the_most_failures_that_meet_beta(check):
    plan = check(SMALLEST + "    plan: {type: fixed, trials: 200}\n").json["tests"][0]["plan"]
    assert plan["boundary"][-1]["accept"] == max(c for c in range(200) if binom.cdf(c, 200, 0.05) <= 0.1)
