"""From readings to a verdict, and what page one flags."""

import math

import pytest
from scipy import stats

from reportgen import load
from tests.kinds.variables.readings import UNSTATED, X, log, prescribed, readings, spec

GOOD, FIRED = readings(55, 22), {"column": "result"}


@pytest.mark.parametrize(("mean", "verdict"), [(19.95, "accept"), (19.949, "reject"), (10, "reject")])
def test_the_printed_k_judges(judged, mean, verdict):
    assert judged(spec(), log(x=readings(55, mean)))["verdict"] == verdict


def test_the_figures_of_a_result(judged):
    text = spec(**{**UNSTATED, "reliability": 0.999, "confidence": 0.95, "plan": {"type": "fixed", "trials": 30}})
    (result,) = judged(text, log(x=readings(30, 25, 2)))["results"]
    (own,) = result["criteria"]
    assert (own["column"], own["mean"], own["sd"], own["cpk"]) == ("x", *map(pytest.approx, (25, 2, 3.5 / 3)))
    assert own["tolerance_limits"]["lower"] == pytest.approx(25 - 2 * 4.022198)
    assert result["estimate"]["lower_one_sided"] == pytest.approx(0.996262, abs=1e-6)
    assert result["by_count"]["lower_one_sided"] == pytest.approx(0.05 ** (1 / 30))


def test_two_limits_add_their_tails_unless_the_rule_is_a_cpk(judged):
    both, rows = [X | {"max": 24.2}], log(x=readings(10, 21.1))
    assert judged(prescribed(k=3, criteria=both), rows)["verdict"] == "reject"
    assert judged(prescribed(cpk=1, criteria=both), rows)["verdict"] == "accept"
    assert judged(prescribed(k=3, criteria=both), log(x=readings(10, 60)))["verdict"] == "reject"


def test_lognormal_readings_are_judged_in_logarithms(judged, refused):
    text = prescribed(k=3, criteria=[{"column": "x", "min": 1, "distribution": "lognormal"}])
    cells = [f"{math.exp(float(each)):.12g}" for each in readings(10, 3.1)]
    assert judged(text, log(x=cells))["results"][0]["criteria"][0]["quality_index"] == pytest.approx(3.1)
    assert refused(text, log(x=[0, *cells[1:]])).code == "not_positive"


def test_a_known_sigma_judges_and_a_wider_spread_is_flagged(judged):
    found = judged(spec(criteria=[X | {"sigma": 1}]), log(x=readings(19, 21, 1.5)))
    assert (found["verdict"], "sigma_too_small" in found["codes"]) == ("accept", True)


def test_a_refuted_sigma_claims_nothing_unless_the_readings_own_spread_shows_it(judged):
    known = spec(criteria=[X | {"sigma": 0.5}])
    near, far = (judged(known, log(x=readings(19, mean, 1.5)))["results"][0] for mean in (21, 30))
    assert [(each["verdict"], each["contradicted"]) for each in (near, far)] == [("accept", True), ("accept", False)]
    share = near["estimate"]["lower_one_sided"]
    assert stats.nct.sf(2 * 19**0.5, 18, stats.norm.ppf(share) * 19**0.5) == pytest.approx(0.1, abs=1e-6)


def test_an_acceptance_that_the_count_disproves_needs_a_waiver_and_claims_nothing(judged, run, write):
    keys = {"trials": 100, "p1": 0.999, "beta": 0.05}
    one, three = (log(x=[*readings(100 - n, 30, 0.3), *[17.9] * n]) for n in (1, 3))
    assert judged(prescribed(**keys), one)["verdict"] == "accept"
    for waiver, code in ((None, 3), ("The three were dropped in handling", 0)):
        ran = run("status", write("s.yaml", prescribed(**keys, waiver=waiver)), write("log.csv", three))
        assert ran.code == code
        assert "does not demonstrate a conforming share above 99.9%" in " ".join(ran.out.split())


def test_a_lenient_count_does_not_hide_readings_that_disprove_their_own_criterion(judged):
    text = prescribed(19, k=2, accept=1, criteria=[X | {"sigma": 0.2}])
    assert judged(text, log(x=readings(19, 18.5, 3)))["verdict"] == "continue"


@pytest.mark.parametrize(("cell", "verdict"), [("<18", "reject"), (">26", "reject"), (">24", "accept")])
def test_a_bound_beyond_a_limit_is_a_failure_whatever_number_stands_for_it(judged, cell, verdict):
    text = prescribed(30, k=2, criteria=[X | {"max": 26}], log={"read_as": {cell: int(cell[1:])}})
    assert judged(text, log(x=[cell, *readings(29, 22)]))["verdict"] == verdict


def test_too_few_readings_decide_nothing(judged):
    assert [judged(spec(), log(x=GOOD[:n]))["verdict"] for n in (1, 2, 54)] == ["continue"] * 3


def test_a_misfire_is_a_failure_however_it_is_written(judged, refused):
    assert judged(spec(), log(x=["Misfire", *GOOD]))["verdict"] == "reject"
    assert judged(spec(), log(x=[*GOOD[:3], "dud"]))["verdict"] == "reject"
    assert "misfire" in refused(spec(), log(serial=range(56), x=["", *GOOD])).hint
    assert refused(spec(), log(x=["", *GOOD], void=["misfire"])).code == "void_reason"


def test_misfires_up_to_the_accept_number_pass_and_lower_the_bound(judged):
    def with_misfires(n):
        rows = log(x=[""] * n + readings(30 - n, 30), result=["fail"] * n + ["pass"] * (30 - n))
        return judged(prescribed(30, k=3, accept=1, criteria=[X, FIRED]), rows)

    one = with_misfires(1)
    assert (one["verdict"], with_misfires(2)["verdict"]) == ("accept", "reject")
    bound = one["results"][0]["estimate"]["lower_one_sided"]
    assert one["tests"][0]["demonstrates"]["p1"] - 1e-9 <= bound <= stats.beta.ppf(0.1, 29, 2)


def test_the_bound_on_whole_units_is_near_the_counts_when_the_readings_are_far_inside(judged):
    rows = log(x=readings(318, 30), result=["pass"] * 318)
    (result,) = judged(spec(criteria=[X, FIRED]), rows)["results"]
    assert result["estimate"]["lower_one_sided"] == pytest.approx(0.1 ** (1 / 318))


def test_a_bound_far_from_the_limit_is_printed_with_its_nines(judged):
    said = judged(spec(), log(x=readings(55, 60)))["statements"][0]["estimate"]
    assert "lower bound of >\u00a099.9999999%" in said


def test_every_criterion_must_pass(judged):
    text = spec(criteria=[X, {"column": "y", "max": 5}])
    found = [judged(text, log(x=readings(97, 25), y=readings(97, mean))) for mean in (2.7, 2.9)]
    assert [each["verdict"] for each in found] == ["accept", "reject"]
    assert [each["results"][0]["estimate"]["lower_one_sided"] > 0.95 for each in found] == [True, False]


def test_a_no_test_that_hides_a_bad_reading_is_flagged(judged):
    found = judged(spec(), log(x=[2, *readings(55, 20.5)], void=["gauge fault"]))
    assert (found["verdict"], "no_tests_matter" in found["codes"]) == ("accept", True)


def test_page_one_names_the_distribution_and_the_count_and_flags_what_is_doubtful(judged):
    clean = judged(spec(), log(x=GOOD))
    assert clean["codes"] == set()
    assert "normal distribution" in clean["irregularities"][0]
    assert "count alone" in clean["statements"][0]["estimate"]
    stray = judged(spec(), log(x=[17, *readings(54, 24)]))
    assert (stray["verdict"], stray["codes"]) == ("accept", {"poor_fit", "outside_limit"})
    assert judged(spec(), log(x=[round(float(each) * 2) / 2 for each in GOOD]))["codes"] >= {"coarse_rounding"}


def test_readings_that_hide_their_spread_give_no_verdict(refused):
    assert refused(spec(), log(x=[20.5] * 55)).code == "no_spread"
    assert refused(spec(), log(x=[20] * 50 + [21] * 5)).code == "too_coarse"


def test_surplus_units_do_not_count_and_cannot_be_sorted_to_the_end(judged, refused):
    found = judged(spec(), log(x=[*readings(55, 20.2), 15, 16]))
    assert (found["verdict"], found["codes"] >= {"uncounted_failure", "surplus_matters"}) == ("accept", True)
    assert refused(spec(), log(x=sorted(readings(70, 20), reverse=True))).code == "sorted_readings"
    assert judged(spec(), log(x=sorted(GOOD)))["verdict"] == "accept"


def test_each_lot_has_its_own_verdict(judged):
    rows = log(lot=["A"] * 55 + ["B"] * 55 + ["C"], x=[*GOOD, *readings(55, 19), 22])
    assert [each["verdict"] for each in judged(spec(phase="acceptance"), rows)["results"]] == [
        *("accept", "reject", "continue")
    ]


def test_an_acceptance_cannot_rest_on_part_of_the_pooled_lots(judged):
    text = spec(lots=["A", "B"])
    assert judged(text, log(lot=["A"] * 54 + ["B"], x=GOOD))["verdict"] == "continue"
    assert judged(text, log(lot=(["A", "B"] * 28)[:55], x=GOOD))["verdict"] == "accept"


def test_groups_need_their_quotas_and_their_own_criteria(judged):
    groups = [{"name": "cold", "trials": 10}, {"name": "hot", "trials": 10, "criteria": [{"column": "y", "max": 9}]}]
    text, names = prescribed(20, k=2, groups=groups), ["hot"] * 10 + ["cold"] * 10
    assert judged(text, log(group=names, x=readings(20, 25), y=readings(10, 5)))["verdict"] == "accept"
    assert judged(text, log(group=names, x=readings(20, 25), y=readings(10, 7.1)))["verdict"] == "reject"
    assert judged(text, log(group=["cold"] * 20, x=readings(20, 25), y=[]))["verdict"] == "continue"
    apart = log(group=names, x=readings(10, 25) + readings(10, 28), y=readings(10, 5))
    assert "batches_differ" in judged(text, apart)["codes"]


def test_a_table_gives_each_lot_its_units_and_k_and_switches(judged):
    table = [
        {"up_to": 100, "trials": 5, "k": 2},
        {"trials": 8, "k": 2.2},
        {"severity": "tightened", "trials": 8, "k": 3},
    ]
    text = spec(**UNSTATED, phase="acceptance", plan={"type": "by_lot_size", "table": table, "switching": True})
    lots = [("A", 50, 5, 20.1), ("B", 500, 8, 20.1), ("C", 50, 5, 19.5), ("D", 50, 8, 20.8)]
    rows = log(
        lot=[name for name, _, n, _ in lots for _ in range(n)],
        lot_size=[size for _, size, n, _ in lots for _ in range(n)],
        x=[cell for *_, n, mean in lots for cell in readings(n, mean)],
    )
    assert [(each["verdict"], each["severity"], each["plan"]["k"]) for each in judged(text, rows)["results"]] == [
        *(("accept", "normal", 2), ("reject", "normal", 2.2), ("reject", "normal", 2), ("reject", "tightened", 3))
    ]


def test_a_claim_for_the_specs_lot_size_is_not_made_of_smaller_lots(judged, write):
    table = [{"up_to": 100, "trials": 5, "k": 2}, {"trials": 30, "k": 3}]
    text = spec(**UNSTATED, phase="acceptance", lot_size=400, plan={"type": "by_lot_size", "table": table})
    assert "for a lot of 400" in load(write("s.yaml", text)).design().tests[0].terms.requirement
    assert "above 80.3%" in judged(text, log(x=readings(5, 25), lot_size=[50]))["statements"][0]["demonstrated"]


def test_a_system_takes_the_bound_with_its_assumption_and_any_misfire(judged):
    system = {"id": "s", "kind": "system", "parts": {"dose": {"from": "t"}}, "blocks": {"series": ["dose"]}}
    text = prescribed(30, k=4, analyses=[system | {"require": {"reliability": 0.99999}}], confidence="95%")
    found = judged(text, log(x=readings(30, 43)))
    assert found["verdict"] == "accept"
    assert "normally distributed" in found["statements"][1]["demonstrated"]
    assert judged(text, log(x=["misfire", *readings(29, 43)]))["statements"][1]["verdict"] == "reject"


def test_the_real_composite_has_its_long_tail_flagged(judged, real_data):
    keys = {**UNSTATED, "reliability": 0.99, "confidence": 0.95, "plan": {"type": "fixed", "trials": 125}}
    rows = (real_data / "composite-strength.csv").read_text()
    found = judged(spec(criteria=[{"column": "strength", "min": 35}], **keys), rows)
    (own,) = found["results"][0]["criteria"]
    assert own["tolerance_limits"]["lower"] == pytest.approx(42.96, abs=0.005)
    assert own["shapiro_wilk_p"] == pytest.approx(0.0003, abs=5e-5)
    assert any("long lower tail; 3 of 125" in line for line in found["irregularities"])


@pytest.mark.parametrize(("shape", "fit", "limit"), [("normal", 0.17, 1.780), ("lognormal", 0.47, 11.717)])
def test_the_real_glass_passes_as_either_shape_with_very_different_limits(judged, real_data, shape, fit, limit):
    keys = {**UNSTATED, "reliability": 0.999, "confidence": 0.95, "plan": {"type": "fixed", "trials": 31}}
    text = spec(criteria=[{"column": "strength", "min": 10, "distribution": shape}], **keys)
    (own,) = judged(text, (real_data / "glass-strength.csv").read_text())["results"][0]["criteria"]
    assert own["shapiro_wilk_p"] == pytest.approx(fit, abs=0.005)
    assert own["tolerance_limits"]["lower"] == pytest.approx(limit, abs=0.0005)
