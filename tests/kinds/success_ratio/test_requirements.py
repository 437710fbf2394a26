"""Requirements as contracts word them, and plans that state none."""

import mpmath
import pytest
from scipy import stats

from tests.kinds.success_ratio.specs import counts, designed, first_page, fixed, judged, refusal
from tests.support import a_spec, a_test

LIFE = {"required": 10000, "shape": 2}


def numbers(plan):
    last = plan.to_json()["tests"][0]["plan"]["boundary"][-1]
    return last["trials"], last["accept"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"reliability": "95%", "confidence": "95%"}, (59, 0)),
        ({"reliability": "95%", "confidence": "95%", "plan": {"type": "fixed", "accept": 1}}, (93, 1)),
        ({"reliability": "90%", "confidence": "90%"}, (22, 0)),
        ({"aql": "2%", "lq": "15%", "alpha": 0.1, "beta": 0.2}, (19, 1)),
        ({"ltpd": "5%", "beta": 0.05, "lot_size": 510}, (55, 0)),
        ({"reliability": "97%", "confidence": "50%"}, (23, 0)),
    ],
)
def test_the_published_sample_sizes(keys, expected):
    plan = designed(**keys)
    assert numbers(plan) == expected
    assert not plan.warnings


def test_a_requirement_has_one_fingerprint_however_it_is_worded():
    ways = [{"p1": 0.95, "beta": 0.05}, {"reliability": "95%"}, {"lq": "5%"}, {"ltpd": "5 %"}]
    assert len({designed(confidence="95%", **keys).fingerprint for keys in ways}) == 1
    assert designed(p1=0.9, plan=fixed(30)).fingerprint != designed(p1=0.9, confidence=0.9, plan=fixed(30)).fingerprint


def test_a_chosen_confidence_is_explained_where_the_same_beta_is_warned_of():
    assert "may pass up to 50% of the time" in designed(reliability=0.97, confidence=0.5).tests[0].terms.risks
    assert [each.code for each in designed(reliability=0.97, beta=0.5).warnings] == ["high_beta"]


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"lq": 0.05, "beta": 0.1}, "percent_sign"),
        ({"p1": 0.9, "reliability": 0.9, "beta": 0.1}, "repeated_key"),
        ({"aql": "15%", "lq": "2%", "alpha": 0.1, "beta": 0.1}, "p1_not_below_p0"),
        ({"reliability": 0.9}, "missing_key"),
        ({"confidence": 0.9}, "missing_key"),
        ({"plan": "zero_failure"}, "missing_key"),
        ({"reliability": 0.9, "confidence": 0.9, "plan": fixed(10)}, "risks_exceeded"),
        ({"reliability": 0.9, "confidence": 0.9, "life": LIFE}, "missing_key"),
        ({"plan": fixed(10), "life": LIFE}, "missing_key"),
        ({"plan": fixed(10), "acceleration": 5}, "acceleration"),
        ({"plan": fixed(10), "demands": True, "lot_size": 50}, "demands"),
        ({"plan": fixed(500), "aql": "10%"}, "no_such_plan"),
    ],
)
def test_what_cannot_be_designed_is_refused_with_its_line(keys, code):
    problem = refusal(designed, **keys)
    assert (problem.code, bool(problem.place.line)) == (code, True)


def test_a_low_p1_asks_whether_the_share_defective_was_meant():
    plan = designed(p1="5%", beta=0.05)
    assert [(each.code, "lq: 5%" in each.hint) for each in plan.warnings] == [("share_defective", True)]
    assert "not a share defective" in first_page(judged(plan, "result", "pass"))
    assert not designed(reliability="5%", beta=0.05).warnings
    assert "aql: 2% and lq: 15%" in refusal(designed, p0=0.02, p1=0.15, alpha=0.1, beta=0.2).hint


def test_a_prescribed_plan_says_what_it_demonstrates():
    plan = designed(plan=fixed(68, 2))
    test = plan.to_json()["tests"][0]
    assert test["demonstrates"] == pytest.approx({"p0": 0.987869, "alpha": 0.05, "p1": 0.923623, "beta": 0.1}, abs=1e-6)
    assert test["risks"] == pytest.approx(
        {"alpha": stats.binom.sf(2, 68, 0.0121), "beta": stats.binom.cdf(2, 68, 0.0764)}
    )
    assert not plan.warnings
    assert "above 92.36% with 90% confidence" in first_page(judged(plan, "result", *["pass"] * 68))


@pytest.mark.parametrize(
    ("size", "trials", "accept"), [(2, 1, 0), (20, 20, 0), (50, 9, 0), (300, 33, 1), (9999, 80, 2)]
)
def test_in_a_finite_lot_it_claims_the_fewest_defectives_that_it_catches(size, trials, accept):
    design = designed(plan=fixed(trials, accept), lot_size=size).tests[0].design
    caught = next(bad for bad in range(size + 1) if stats.hypergeom.cdf(accept, size, bad, trials) <= 0.1 + 1e-12)
    assert 1 - caught / size <= design.p1 + 1e-12 < 1 - (caught - 1) / size
    assert design.beta == pytest.approx(stats.hypergeom.cdf(accept, size, caught, trials), abs=1e-12)


def test_a_prescribed_plan_with_a_p1_and_no_beta_claims_only_its_true_confidence():
    result = judged(designed(reliability=0.9, plan=fixed(10)), "result", *["pass"] * 10)
    assert "above 90% with 65.1% confidence" in first_page(result)


@pytest.mark.parametrize(("accept", "acceleration"), [(0, None), (1, None), (0, 4)])
def test_the_solved_life_is_the_shortest_that_meets_beta(accept, acceleration):
    more = {"acceleration": acceleration} if acceleration else {}
    plan = designed(reliability="90%", confidence="90%", life=LIFE, plan=fixed(6, accept), **more)

    def passes(life):
        reaches = mpmath.mpf("0.9") ** ((life * (acceleration or 1) / 10000) ** 2)
        return reaches**6 + accept * 6 * reaches**5 * (1 - reaches)

    solved = plan.to_json()["tests"][0]["plan"]["tested_life"]
    assert passes(solved * (1 - 2e-5)) > 0.1 >= passes(solved)
    shown = judged(plan, "result", *["pass"] * 6).covered[0].statement.demonstrated
    assert "assuming a Weibull shape of 2" in shown
    assert ("an acceleration factor of 4" in shown) == bool(acceleration)


def test_fourteen_starts_of_one_diesel_engine():
    starts = ["serial,result", *["DG-1,pass"] * 13]
    plan = designed(plan=fixed(14), demands=True)
    assert counts(judged(plan, *starts, "DG-1,pass")) == [("accept", 14, 0)]
    assert counts(judged(plan, *starts, "DG-1,fail")) == [("reject", 14, 1)]
    assert refusal(judged, designed(plan=fixed(14)), *starts).code == "duplicate_serial"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--reliability 95% --confidence 95% --accept 1", "93"),
        ("--aql 2% --lq 15% --alpha 0.1 --beta 0.2 --accept 1", "aql: 2%, lq: 15%"),
        ("--trials 68 --accept 2", "92.36%"),
        ("--reliability 90% --confidence 90% --trials 6 --life 10000,2", "19,085.1"),
        ("--reliability 90% --confidence 90% --life 10000,5000,2 --acceleration 4", "acceleration"),
    ],
)
def test_design_takes_the_same_words(run, options, expected):
    ran = run("design", *options.split())
    assert ran.code == 0 and expected in " ".join(ran.out.split()), ran.out + ran.err


def test_a_prior_that_carries_the_verdict_is_warned_of_on_the_first_page():
    plan = designed(
        p1=0.95, beta=0.1, plan={"type": "bayesian", "prior": {"successes": 43, "failures": 0, "source": "x"}}
    )
    assert [each.code for each in plan.warnings] == ["prior_carries_verdict"]
    assert "the prior carries nearly all of the verdict" in first_page(judged(plan, "result", "pass"))


def test_the_plan_gives_the_joint_risk_of_several_tests(run, write):
    write("spec.yaml", a_spec(*(a_test(id=f"t{n}", p0=0.99, p1=0.95, alpha=0.05) for n in range(5))))
    alpha = stats.binom.sf(3, 132, 0.01)
    joint = run("check", "spec.yaml", "--json").json["joint_producer_risk"]
    assert joint == pytest.approx({"independent": 1 - (1 - alpha) ** 5, "at_most": 5 * alpha})
    assert "20.3% if they are independent" in " ".join(run("check", "spec.yaml").out.split())


GROUP = {"name": "hot", "trials": 10, "criteria": [{"column": "delay", "max": 40}]}
CLASSED = {"plan": fixed(20), "criteria": [{"column": "a"}, {"column": "b", "class": "major"}]}


@pytest.mark.parametrize(
    ("strict", "lenient"),
    [
        ({"plan": fixed(68, 2)}, {"plan": fixed(30, 2)}),
        ({"plan": fixed(68, 2)}, {"plan": fixed(68, 3)}),
        ({"reliability": "95%", "confidence": "95%"}, {"reliability": "95%", "confidence": "90%"}),
        ({"lq": "5%", "beta": 0.1}, {"lq": "8%", "beta": 0.1}),
        ({"groups": [GROUP]}, {"groups": [{**GROUP, "criteria": [{"column": "delay", "max": 50}]}]}),
        ({"groups": [GROUP]}, {"groups": [{**GROUP, "trials": 5}, {**GROUP, "name": "mild", "trials": 5}]}),
        ({**CLASSED, "classes": {"major": {"accept": 0}}}, {**CLASSED, "classes": {"major": {"accept": 1}}}),
    ],
)
def test_diff_sees_a_weaker_test(run, write, strict, lenient):
    for name, keys in (("strict", strict), ("lenient", lenient)):
        write(f"{name}.yaml", a_spec({"id": "t", "phase": "qualification", **keys}))
    ran = run("diff", "strict.yaml", "lenient.yaml", "--fail-on", "weaker")
    assert ran.code == 1 and "strengthens" not in ran.out, ran.out + ran.err
