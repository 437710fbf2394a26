"""Every type of plan, with every way of sampling, from a spec to a verdict; and agreed plans."""

import copy
import json
import random

import pytest

from reportgen.evaluation.plan import design_plan
from reportgen.evaluation.result import evaluate_plan
from reportgen.kinds.success_ratio.design import boundaries
from reportgen.kinds.success_ratio.exhibits import plan_view, report_view
from reportgen.logs import Source
from reportgen.problems import InputError
from reportgen.program import load_source
from reportgen.stats.trials import Boundary, Step
from tests.stats.trials.reference import judge, rule
from tests.support import a_log, a_spec, a_test

STAGES = [{"trials": 6, "accept": 0, "reject": 3}, {"trials": 12, "accept": 2, "reject": 3}]
LINES = {"slope": 0.2, "accept_intercept": 1, "reject_intercept": 1.2, "max_trials": 14}
DESIGNED = {"fixed": "fixed", "sequential": "sequential", "wald": "wald", "staged": {"type": "staged", "stages": 3}}
PLANS = {
    **DESIGNED,
    "fixed given": {"type": "fixed", "trials": 12},
    "zero failure": "zero_failure",
    "wald nominal": {"type": "wald", "thresholds": "nominal"},
    "wald given": {"type": "wald", **LINES},
    "staged given": {"type": "staged", "stages": STAGES},
    "given": {"type": "given", "boundary": STAGES},
    "bayesian": {"type": "bayesian", "prior": {"a": 2, "b": 1, "source": "TR-1"}},
}
SAMPLING = {"process": {}, "lot": {"lot_size": 30}, "life": {"life": {"required": 10, "tested": 12, "shape": 2}}}
each_plan = pytest.mark.parametrize("name", PLANS)


def planned(name=None, **keys):
    """Plans that are not designed for both risks get a waiver."""
    waiver = None if name is None or name in DESIGNED else "Agreed"
    test = a_test(**{"plan": PLANS.get(name), "waiver": waiver, **keys})
    return load_source(Source("spec.yaml", a_spec(test).encode())).design()


def evaluated(plan, log):
    return evaluate_plan(plan, {"t": [Source("log.csv", log.encode())]})


def printed_boundary(plan):
    return Boundary(tuple(Step(**row) for row in plan.to_json()["tests"][0]["plan"]["boundary"]))


def by_pencil(boundary, results):
    for trial, accept, reject in rule(boundary):
        if trial > len(results):
            break
        if not accept < results[:trial].count("f") < reject:
            return ("accept" if results[:trial].count("f") <= accept else "reject"), trial
    return "continue", None


@each_plan
@pytest.mark.parametrize("sampling", SAMPLING)
def test_the_printed_risks_are_those_of_the_printed_boundary(name, sampling):
    plan = planned(name, **SAMPLING[sampling])
    alpha, beta, trials = judge(printed_boundary(plan), plan.spec.tests[0].stated_requirement)
    found = plan.to_json()["tests"][0]
    assert found["risks"] == pytest.approx({"alpha": alpha, "beta": beta}, abs=1e-12)
    assert name not in DESIGNED or max(alpha, beta) <= 0.1
    if found["plan"]["type"] not in ("fixed", "zero_failure", "bayesian"):
        assert sum(found["expected_trials"].values()) / 2 == pytest.approx(trials)


@each_plan
@pytest.mark.parametrize("sampling", SAMPLING)
def test_each_lot_gets_the_verdict_of_a_pencil_and_no_tests_change_nothing(name, sampling):
    plan, generator = planned(name, phase="acceptance", **SAMPLING[sampling]), random.Random(1)
    boundary = printed_boundary(plan)
    lots = {f"L{n}": "".join(generator.choices("pf", (5, 1), k=generator.randint(1, 20))) for n in range(25)}
    rows = [
        f"{lot},fail,rig\n" * (generator.random() < 0.1) + f"{lot},{'pass' if each == 'p' else 'fail'},\n"
        for lot, results in lots.items()
        for each in results
    ]
    result = evaluated(plan, "lot,result,void\n" + "".join(rows))
    found = {each["lot"]: each for each in json.loads(json.dumps(result.to_json(), allow_nan=False))["results"]}
    assert {lot: (each["verdict"], each["decided_at"]) for lot, each in found.items()} == {
        lot: by_pencil(boundary, results) for lot, results in lots.items()
    }
    assert len(report_view(result.covered[0].finding)["results"].rows) == 25
    for lot, each in found.items():
        assert each["estimate"]["provisional"] == (each["verdict"] == "continue")
        if each["verdict"] == "accept" and name in DESIGNED:
            assert each["estimate"]["lower_one_sided"] >= 0.6
        if ahead := each["outlook"]:
            if more := ahead["successes"]:
                assert by_pencil(boundary, lots[lot] + "p" * 40) == ("accept", len(lots[lot]) + more)
            if more := ahead["failures"]:
                assert by_pencil(boundary, lots[lot] + "f" * more + "p" * 40)[0] == "reject"
                assert by_pencil(boundary, lots[lot] + "f" * (more - 1) + "p" * 40)[0] == "accept"


@each_plan
def test_an_agreed_plan_is_rebuilt_without_designing(name, monkeypatch):
    plan = planned(name)
    agreed = json.loads(json.dumps({"t": plan.tests[0].plan_json()}))
    monkeypatch.delattr(boundaries, "_designed")
    again = design_plan(plan.spec, agreed)
    assert again.to_json() == {**plan.to_json(), "locked": True}
    assert again.first_page() == plan.first_page()
    if early := plan_view.view(plan.tests[0].design)["early"]:
        assert plan_view.view(again.tests[0].design)["early"]["proof"] == early["proof"]


@each_plan
def test_a_malformed_agreed_plan_is_an_input_error(name):
    plan = planned(name)
    sound, junk = plan.tests[0].plan_json(), (None, "7", 2.5, True, -1, 10**30, [], {}, [[]], float("nan"))
    damaged = [*junk[1:], {**sound, "extra": 1}, *({k: v for k, v in sound.items() if k != key} for key in sound)]
    for value in junk:
        damaged += [{**sound, key: value} for key in sound]
        for part in (lambda each: each["boundary"][-1], lambda each: each.get("lines", {})):
            for key in part(sound):
                if not (key.endswith("intercept") and isinstance(value, float | bool)):
                    damaged.append(copy.deepcopy(sound))
                    part(damaged[-1])[key] = value
    for each in damaged:
        with pytest.raises(InputError, match="agreed plan of 't' cannot be used"):
            design_plan(plan.spec, {"t": each})


@pytest.mark.parametrize("name", [*DESIGNED, "given", "staged given", "wald given", "zero failure"])
def test_an_agreed_plan_that_was_made_easier_is_refused(name):
    plan = planned(name)
    eased = {**plan.tests[0].plan_json(), "max_trials": 2, "boundary": [{"trials": 2, "accept": 1, "reject": 2}]}
    with pytest.raises(InputError) as refusal:
        design_plan(plan.spec, {"t": eased})
    assert refusal.value.problems[0].code in ("bad_agreed_plan", "risks_exceeded")


def table(*rows):
    return {"type": "given", "boundary": [dict(zip(("trials", "accept", "reject"), row, strict=True)) for row in rows]}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"plan": table((5, 0, 3), (9, 1, 3))}, "undecided at 9 trials"),
        ({"plan": table((5, 2, 2), (9, 2, 3))}, "both accept and reject"),
        ({"plan": table((9, 0, 3), (5, 2, 3))}, "trials must rise"),
        ({"plan": table((5, 0, 1), (9, 2, 3))}, "never reached"),
        ({"plan": table((2, 2, 3))}, "accepts anything"),
        ({"plan": table((3, 1, 2))}, "true consumer's risk is 64.8%"),
        ({"plan": {"type": "wald", "slope": 0.2}}, "also need accept_intercept"),
        ({"plan": {"type": "sequential", "max_trials": 5}}, "no plan of at most 5 trials"),
        ({"plan": {"type": "staged", "max_trials": 8}}, "at least the fixed plan's 9"),
        ({"plan": {"type": "sequential", "max_trials": 900_000}}, "Lower max_trials"),
        ({"plan": {"type": "fixed", "trials": 40}, "lot_size": 30}, "cannot supply 40"),
        ({"plan": PLANS["bayesian"], "lot_size": 50_000}, "Remove lot_size"),
        ({**SAMPLING["lot"], **SAMPLING["life"]}, "life cannot be used with lot_size"),
        ({"lot_size": 30, "lots": ["A", "B"]}, "pools several"),
        ({"p0": 0.8, "life": {"required": 1, "tested": 10, "shape": 2}}, "Test to a shorter life"),
        ({"plan": {"type": "bayesian", "prior": {"a": 200, "b": 1}}}, "largest weight that would do is 0.0176"),
    ],
)
def test_a_plan_without_meaning_is_refused_with_its_line(keys, said):
    with pytest.raises(InputError, match=said) as refusal:
        planned(**keys)
    assert refusal.value.problems[0].place.line


def test_a_stage_is_judged_only_at_its_end():
    plan = planned("staged given")
    assert "can no longer accept" in evaluated(plan, a_log("fff")).covered[0].statement.outlook
    assert evaluated(plan, a_log("fffppp")).verdict == "reject"
    assert evaluated(planned("given"), a_log("pfpppp" + "ff")).verdict == "reject"


def test_a_bayesian_result_gives_the_flat_verdict_and_warns_of_a_contradicted_prior():
    evidence = [{"successes": 60, "failures": 0, "weight": 0.15}, {"successes": 20, "failures": 0, "weight": 0.5}]
    plan = planned(p0=0.99, p1=0.95, alpha=0.05, plan={"type": "bayesian", "prior": evidence})
    assert plan.to_json()["tests"][0]["prior"] == {"a": 20, "b": 1}
    assert {each.code for each in plan.warnings} == {"prior_without_source"}
    accepted = evaluated(plan, a_log("p" * 25))
    assert accepted.verdict == "accept"
    assert accepted.to_json()["results"][0]["bayesian"]["flat_prior"] == {
        "verdict": "reject",
        "probability_at_most_p1": pytest.approx(0.95**26),
    }
    assert "prior_conflict" not in {each.code for each in accepted.warnings}
    assert "prior_conflict" in {each.code for each in evaluated(plan, a_log("pffpff")).warnings}


def test_grades_come_in_the_order_of_the_spec_and_leave_the_verdict_binary():
    plan = planned(criteria=[{"column": "result", "pass": ["full", "slow"], "fail": ["weak", "dud"]}])
    found = evaluated(plan, "result\nweak\nslow\nslow\n" + "full\n" * 6).to_json()["results"][0]
    grades = found["graded"][0]["grades"]
    assert (found["verdict"], found["failures"]) == ("accept", 1)
    assert [(each["outcome"], each["trials"]) for each in grades] == [("full", 6), ("slow", 2), ("weak", 1), ("dud", 0)]
    assert [each["or_better"]["value"] for each in grades[:3]] == pytest.approx([6 / 9, 8 / 9, 1])
    assert grades[1]["or_better"]["lower"] == found["estimate"]["lower"]


def test_p0_is_not_denied_where_the_trials_demonstrate_it():
    plan = planned(plan={"type": "fixed", "trials": 100})
    shown = [evaluated(plan, a_log(("f" * n).ljust(100, "p"))).covered[0].statement for n in (0, 5)]
    assert ["does not demonstrate 95%" in each.demonstrated for each in shown] == [False, True]


def test_more_trials_than_the_lot_holds_are_on_the_first_page():
    result = evaluated(planned(lot_size=10), a_log("p" * 11))
    assert any("lot_size is 10" in line for line in result.irregularities)


def test_a_system_can_take_the_reliability_of_one_lot_but_not_of_several():
    plan = planned(phase="acceptance")
    assert plan.spec.tests[0].GIVES_RELIABILITY == "per_demand"
    found = evaluated(plan, a_log("p" * 9)).covered[0].finding.reliability(None, 0.8)
    assert found.lower_one_sided == pytest.approx(0.2 ** (1 / 9))
    assert evaluated(plan, "lot,result\nA,pass\nB,pass\n").covered[0].finding.reliability(None, 0.8) is None


def test_a_life_test_gives_its_reliability_at_a_time_by_its_shape():
    finding = evaluated(planned("zero failure", **SAMPLING["life"]), a_log("pppp")).covered[0].finding
    assert finding.reliability(None, 0.9) is None
    for at in (1e-30, 5, 12, 30, 1e30):
        assert finding.reliability(at, 0.9).lower_one_sided == pytest.approx(0.1 ** ((at / 12) ** 2 / 4))


def test_the_documents_hold_the_table_the_bound_and_the_numbers_of_each_row():
    plan = planned("sequential")
    view, boundary = plan_view.view(plan.tests[0].design), printed_boundary(plan)
    assert [row[0] for row in view["early"]["comparison"].rows] == ["This plan", "Fixed plan", "Lower bound"]
    sheet = [(row[0], *row[-3:-1]) for row in view["sheets"][0].rows if row[0]]
    assert sheet == [
        (str(n), "–" if accept < 0 else str(accept), str(reject).replace("inf", "–"))
        for n, accept, reject in rule(boundary)
    ]
