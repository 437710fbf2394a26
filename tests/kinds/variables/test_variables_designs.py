"""What a spec by variables designs, what it refuses, and how its plan is locked and reviewed."""

import pytest
from scipy import stats

from reportgen import InputError, load
from reportgen.lock.agreed import agreed_plan
from tests.kinds.variables.readings import UNSTATED, X, prescribed, spec

Y, FIRED = {"column": "y", "max": 5}, {"column": "result"}
NINES = {**UNSTATED, "reliability": "99.9%", "confidence": "95%"}


def accepts(n, k, share):
    return stats.nct.sf(k * n**0.5, n - 1, stats.norm.ppf(share) * n**0.5)


def test_the_plan_prints_the_k_whose_risks_it_gives(designed):
    test = designed(spec())
    assert test["plan"] == {"type": "fixed", "max_trials": 55, "k": 1.95}
    assert test["risks"] == pytest.approx({"alpha": 1 - accepts(55, 1.95, 0.99), "beta": accepts(55, 1.95, 0.95)})


@pytest.mark.parametrize(
    ("keys", "trials", "k"),
    [
        ({"criteria": [X | {"max": 30}]}, 59, 1.937),
        ({"criteria": [X | {"sigma": 1}]}, 19, 1.94),
        ({"criteria": [X | {"distribution": "lognormal"}]}, 55, 1.95),
        ({"criteria": [X, Y]}, 97, 2.207),
        ({"p0": None, "p1": None, "aql": "1%", "lq": "5%"}, 55, 1.95),
        ({**NINES, "plan": {"type": "fixed", "trials": 30}}, 30, 4.023),
    ],
)
def test_plans(designed, keys, trials, k):
    test = designed(spec(**keys))
    assert (test["plan"]["max_trials"], test["plan"]["k"]) == (trials, pytest.approx(k, abs=0.004))
    assert test["risks"]["beta"] <= 0.1
    assert (test["risks"]["alpha"] or 0) <= 0.05


def test_a_pass_fail_criterion_needs_a_count_of_its_own_size(designed):
    test = designed(spec(criteria=[X, FIRED]))
    plan = test["plan"]
    assert (plan["max_trials"], plan["accept"]) == (318, 4)
    # However the 5% is divided, both must pass, and the readings may be four short.
    worst = max(
        min(stats.binom.cdf(4, 318, bad), max(accepts(n, plan["k"], 0.95 + bad) for n in (314, 318)))
        for bad in (0.024 + step * 1e-5 for step in range(0, 200, 2))
    )
    assert test["risks"]["beta"] == pytest.approx(worst, abs=3e-4)


def test_with_few_units_the_count_takes_the_share_that_it_needs(designed):
    keys = {**UNSTATED, "p1": 0.9, "beta": 0.1, "plan": {"type": "fixed", "trials": 30}}
    test = designed(spec(criteria=[X, FIRED], **keys))
    assert test["plan"]["accept"] == 0
    assert accepts(30, test["plan"]["k"], 0.9 + 1 - 0.1 ** (1 / 30)) == pytest.approx(0.1, abs=0.001)


def test_a_prescribed_plan_says_what_it_demonstrates(designed):
    shown = designed(prescribed(30, k=4.03, confidence="95%"))["demonstrates"]
    assert [accepts(30, 4.03, shown[name]) for name in ("p0", "p1")] == pytest.approx([0.95, 0.05], abs=1e-6)
    assert designed(prescribed(30, cpk=1.67))["plan"] == {"type": "fixed", "max_trials": 30, "k": 5.01, "cpk": 1.67}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (spec(**NINES), "missing_key"),
        (spec(criteria=[FIRED]), "missing_key"),
        (spec(criteria=None), "missing_key"),
        (spec(plan={"type": "fixed", "k": 2}), "missing_key"),
        (spec(plan={"type": "fixed", "trials": 55, "k": 1.5}), "risks_exceeded"),
        (spec(plan={"type": "fixed", "trials": 20}), "risks_exceeded"),
        (spec(criteria=[X, FIRED], **NINES, plan={"type": "fixed", "trials": 30}), "risks_exceeded"),
        (spec(criteria=[X | {"max": 22, "sigma": 1}]), "no_such_plan"),
        (spec(criteria=[{"column": "x", "min": 0, "distribution": "lognormal"}]), "criterion"),
        (spec(criteria=[X | {"max": 18}]), "criterion"),
        (spec(criteria=[X, FIRED | {"sigma": 1}]), "criterion"),
        (spec(p0=0.9501), "plan_too_large"),
        (spec(lot_size=100), "lot_size"),
        (spec(plan={"type": "standard", "name": "MIL-STD-105E", "aql": "1%"}), "plan"),
        (spec(plan={"type": "by_lot_size", "table": [{"trials": 5, "accept": 0}]}), "bad_table"),
        (prescribed(1, k=2), "plan"),
        (prescribed(k=2, cpk=1), "repeated_key"),
        (prescribed(k=3, criteria=[X | {"max": 22, "sigma": 1}]), "no_such_plan"),
    ],
)
def test_what_cannot_be_planned_is_refused_with_its_line(refused, text, code):
    problem = refused(text)
    assert (problem.code, bool(problem.place.line), bool(problem.hint)) == (code, True, True)


@pytest.mark.parametrize("change", [{"k": 1.5}, {"max_trials": 5}, {"k": "1.95"}, {"accept": 3}, {"cpk": 1}])
def test_an_agreed_plan_is_not_taken_on_trust(write, change):
    program = load(write("s.yaml", spec()))
    plan = program.design().tests[0].plan_json()
    assert agreed_plan(program.spec, {"t": plan}, None).fingerprint == program.design().fingerprint
    with pytest.raises(InputError):
        agreed_plan(program.spec, {"t": plan | change}, None)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (spec(), spec(p1=0.9)),
        (spec(), spec(criteria=[X | {"min": 17}])),
        (spec(criteria=[X | {"sigma": 1}]), spec(criteria=[X | {"sigma": 0.5}])),
        (spec(), spec(criteria=[X | {"sigma": 1}])),
        (prescribed(30, k=3), prescribed(30, k=3, criteria=[X | {"sigma": 0.01}])),
        tuple(
            prescribed(k=3, groups=[{"name": "a", "trials": 10, "criteria": [{"column": "y", "max": 4, "sigma": s}]}])
            for s in (1, 0.5)
        ),
        (prescribed(30, cpk=1.67), prescribed(30, cpk=1.33)),
        (prescribed(30, k=3), prescribed(10, k=3)),
        (prescribed(30, k=3, accept=0), prescribed(30, k=3, accept=1)),
    ],
)
def test_diff_sees_a_weaker_test(run, write, old, new):
    ran = run("diff", write("old.yaml", old), write("new.yaml", new))
    assert "weaken" in ran.out.lower()
    assert "strengthen" not in ran.out.lower()
    assert ran.code == 1


@pytest.mark.parametrize(("distribution", "stronger"), [("normal", True), ("lognormal", False)])
def test_diff_calls_nothing_stronger_under_another_distribution(run, write, distribution, stronger):
    new = spec(criteria=[X | {"min": 18.01, "sigma": 1.5, "distribution": distribution}])
    ran = run("diff", write("old.yaml", spec(criteria=[X | {"sigma": 1}])), write("new.yaml", new))
    assert ("strengthen" in ran.out.lower()) == stronger


@pytest.mark.slow
def test_design_shows_the_plan_by_variables_with_its_price(run):
    words = ("design", "--p0", "0.95", "--p1", "0.8", "--alpha", "0.05", "--beta", "0.1")
    found = run(*words, "--json").json["variables"]
    assert [each["plan"]["max_trials"] for each in found["plans"]] == [24, 26, 14]
    assert found["if_not_normal"]["risks"]["skew_one"]["beta"] > 0.1
    assert "kind: variables" in run(*words).out
