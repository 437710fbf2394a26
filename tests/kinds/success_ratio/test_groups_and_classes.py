"""Quotas, pooled lots and classes of defect, on public clauses that need them. The logs are synthetic."""

from itertools import product

import pytest
from scipy import stats

from reportgen.kinds.success_ratio.log import blank_log
from tests.kinds.success_ratio.specs import counts, designed, first_page, fixed, judged, refusal

QUOTAS = {"drop": 6, "shock": 12, "humidity": 18, "vibration": 12, "cold": 12, "hot": 12, "ambient": 12}
FLARE_STAGES = [
    {"trials": 8 * n, "reject": 3 + n, **({"accept": accept} if accept else {})}
    for n, accept in enumerate((None, 1, 2, 3, 5, 7, 9), 1)
]
CASE = {"column": "case", "pass": ["intact"], "fail": ["burst"], "class": "critical"}


def groups(**quotas):
    return [{"name": name, "trials": trials} for name, trials in quotas.items()]


def rows(**quotas):
    return [f"{name},pass" for name, trials in quotas.items() for _ in range(trials)]


def test_cartridges_in_seven_groups():
    plan = designed(groups=groups(**QUOTAS))
    passed = judged(plan, "group,result", *rows(**QUOTAS))
    assert counts(passed) == [("accept", 84, 0)]
    assert "above 97.29% over this mix of groups" in first_page(passed)
    drop = passed.to_json()["results"][0]["groups"][0]
    assert (drop["trials"], drop["estimate"]["lower_one_sided"]) == (6, pytest.approx(0.1 ** (1 / 6)))
    ambient = judged(plan, "group,result", *rows(ambient=84))
    assert counts(ambient) == [("continue", 12, 0)]
    assert "6 in drop" in first_page(ambient)
    assert counts(judged(plan, "group,result", *rows(**QUOTAS), "hot,fail")) == [("reject", 84, 1)]
    assert [row["group"] for row in blank_log(plan.tests[0].design).rows] == [r.split(",")[0] for r in rows(**QUOTAS)]


def test_seventy_seven_from_each_of_three_lots():
    plan = designed(group_column="lot", groups=groups(A=77, B=77, C=77))
    assert counts(judged(plan, "lot,result", *rows(A=77, B=77, C=77))) == [("accept", 231, 0)]
    assert counts(judged(plan, "lot,result", *rows(A=229, B=1, C=1))) == [("continue", 79, 0)]
    assert counts(judged(plan, "lot,result,count", "A,pass,80", "B,pass,77", "C,pass,77")) == [("accept", 231, 0)]


@pytest.mark.slow
def test_every_short_log_of_two_groups_against_the_rule_in_words():
    plan = designed(groups=groups(a=2, b=1), plan={"type": "fixed", "accept": 1})
    for log in product(("a,pass", "a,fail", "b,pass", "b,fail"), repeat=4):
        failures, in_a = sum("fail" in row for row in log), sum(row[0] == "a" for row in log)
        expected = "reject" if failures > 1 else "accept" if 2 <= in_a <= 3 else "continue"
        assert judged(plan, "group,result", *log).verdict == expected, log


def test_a_group_has_conditions_and_criteria_of_its_own():
    cold = {"conditions": [{"column": "temp_c", "max": -54}, {"column": "mount", "one_of": ["up", "down"]}]}
    hot = {"criteria": [{"column": "delay_ms", "max": 40}]}
    both = [{"name": "cold", "trials": 1, **cold}, {"name": "hot", "trials": 1, **hot}]
    plan, head = designed(groups=both, criteria=[{"column": "delay_ms", "max": 60}]), "group,temp_c,mount,delay_ms"
    assert judged(plan, head, "cold,-55,Up,50", "Hot,,,39").verdict == "accept"
    assert judged(plan, head, "cold,-55,up,50", "hot,,,50").verdict == "reject"
    for row, code in {
        "cold,-20,up,50": "outside_conditions",
        "cold,-55,sideways,50": "outside_conditions",
        "cold,-55,,50": "empty_reading",
        "warm,-55,up,50": "unknown_group",
        ",-55,up,50": "empty_group",
    }.items():
        problem = refusal(judged, plan, head, "hot,,,39", row)
        assert (problem.code, problem.place.line) == (code, 3)


def test_groups_may_each_number_their_trials_but_may_not_share_a_unit():
    plan, head = designed(groups=groups(a=1, b=1)), "trial,serial,group,result"
    assert judged(plan, head, "1,S1,a,pass", "1,S2,b,pass").verdict == "accept"
    assert judged(plan, head, "1,,a,", "2,S2,b,pass").verdict == "continue"
    assert refusal(judged, plan, head, "1,S1,a,pass", "1,S1,b,pass").code == "duplicate_serial"


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"groups": groups(a=2, b=3), "plan": fixed(6)}, "groups"),
        ({"groups": groups(a=2, A=3)}, "groups"),
        ({"groups": groups(a=2), "plan": {"type": "staged", "stages": FLARE_STAGES}}, "groups"),
        ({"groups": groups(a=2), "reliability": 0.9, "confidence": 0.9}, "risks_exceeded"),
        ({"plan": fixed(5), "criteria": [CASE]}, "unknown_class"),
        ({"plan": fixed(5), "classes": {"critical": {"accept": 0}}}, "unknown_class"),
        ({"plan": fixed(5), "criteria": [CASE], "classes": {"critical": {"accept": 5}}}, "plan"),
    ],
)
def test_groups_and_classes_that_do_not_fit_are_refused(keys, code):
    problem = refusal(designed, **keys)
    assert (problem.code, bool(problem.place.line)) == (code, True)


def test_an_exploded_flare_rejects_at_once():
    criteria = [CASE, {"column": "burn_s", "min": 30}]
    plan = designed(
        plan={"type": "staged", "stages": FLARE_STAGES}, criteria=criteria, classes={"critical": {"accept": 0}}
    )
    head, good = "case,burn_s", ["intact,35"] * 15
    assert counts(judged(plan, head, *good, "intact,20")) == [("accept", 16, 1)]
    early = judged(plan, head, "intact,35", "burst,")
    assert (early.verdict, early.interim) == ("reject", False)
    assert "The critical defects reject" in first_page(early) and "It shows" not in first_page(early)
    assert judged(plan, head, *good, "burst,35").verdict == "reject"
    assert judged(plan, head, *good, "intact,35", "burst,35").verdict == "reject"
    assert refusal(judged, plan, head, *good, ",20").code == "empty_reading"
    critical = plan.to_json()["tests"][0]["classes"][0]
    assert critical["demonstrates"]["p1"] == pytest.approx(0.1 ** (1 / 16))


def test_one_sample_of_twenty_in_three_classes():
    allowed = {"critical": 0, "major": 1, "minor": 2}
    plan = designed(
        plan={"type": "fixed", "trials": 20},
        criteria=[{"column": name, "class": name} for name in allowed],
        classes={name: {"accept": accept} for name, accept in allowed.items()},
    )
    assert not plan.warnings
    for each in plan.to_json()["tests"][0]["classes"]:
        assert stats.binom.cdf(allowed[each["name"]], 20, 1 - each["demonstrates"]["p1"]) == pytest.approx(0.1)
    for found in product(range(2), range(3), range(4)):
        log = [",".join("fail" if n < defects else "pass" for defects in found) for n in range(20)]
        within = all(n <= most for n, most in zip(found, allowed.values(), strict=True))
        result = judged(plan, "critical,major,minor", *log)
        assert result.verdict == ("accept" if within else "reject")
        assert tuple(each["failures"] for each in result.to_json()["results"][0]["classes"]) == found
        assert "Units with a defect, by class" in first_page(result)


@pytest.mark.parametrize("plan", ["fixed", "sequential"])
def test_no_acceptance_rests_on_part_of_the_pooled_lots(plan):
    plan = designed(p0=0.95, p1=0.6, alpha=0.1, beta=0.1, plan=plan, lots=["A", "B", "C"])
    assert "from lots A, B and C in turn" in plan.tests[0].terms.rule
    alone = judged(plan, "lot,result", *rows(A=20))
    assert alone.verdict == "continue" and "too few units come from B and C" in first_page(alone)
    assert judged(plan, "lot,result", *rows(A=20), first_release=True).verdict == "accept"
    assert judged(plan, "lot,result", *rows(A=20, B=3, C=3)).verdict == "accept"
    assert judged(plan, "lot,result", *rows(A=20), *["B,fail", "C,fail"] * 3).verdict == "reject"
    assert judged(plan, "lot,result", *rows(A=1, B=1, C=1) * 3).verdict == "accept"


def test_a_class_of_one_group_is_claimed_for_that_groups_units_alone():
    hot = {"name": "hot", "trials": 5, "criteria": [{"column": "case", "class": "critical"}]}
    plan = designed(groups=[{"name": "ambient", "trials": 95}, hot], classes={"critical": {"accept": 0}})
    result = judged(plan, "group,result,case", *["ambient,pass,"] * 95, *["hot,pass,pass"] * 5)
    (only,) = result.to_json()["results"][0]["classes"]
    assert only["estimate"]["lower_one_sided"] == pytest.approx(0.1 ** (1 / 5))
    assert "below 37% for critical defects (in hot)" in first_page(result).replace("37.0%", "37%")


def test_units_that_the_plans_rule_never_looks_at_do_not_count_towards_its_claim():
    def group(name, defect_class):
        return {"name": name, "trials": 10, "criteria": [{"column": name, "class": defect_class}]}

    classes = {"minor": {"accept": 2}, "critical": {"accept": 0}}
    assert (
        refusal(designed, groups=[group("look", "minor"), group("fire", "critical")], classes=classes).code == "groups"
    )


def test_a_critical_defect_after_the_end_rejects_and_is_not_called_uncounted():
    criteria = [{"column": "case", "class": "critical"}, {"column": "burn"}]
    plan = designed(criteria=criteria, classes={"critical": {"accept": 0}}, plan=fixed(4, 1))
    result = judged(plan, "case,burn", *["pass,pass"] * 4, "fail,pass")
    assert result.verdict == "reject" and not result.to_json()["warnings"]
    assert "not counted, except for critical defects" in first_page(result)


def test_lots_that_are_groups_may_each_number_their_units():
    plan = designed(group_column="lot", groups=[{"name": lot, "trials": 2} for lot in "AB"])
    assert judged(plan, "lot,serial,result", "A,1,pass", "A,2,pass", "B,1,pass", "B,2,pass").verdict == "accept"
    assert refusal(judged, plan, "lot,serial,result", "A,1,pass", "A,1,pass").code == "duplicate_serial"


def test_a_level_that_the_prescribed_plan_hardly_shows_is_warned_of():
    assert [each.code for each in designed(reliability="99%", plan=fixed(10, 1)).warnings] == ["high_beta"]
    assert not designed(reliability="80%", plan=fixed(22)).warnings


def test_groups_from_pooled_lots_need_both_their_quotas_and_every_lot():
    plan, head = designed(groups=groups(a=4, b=4), lots=["L1", "L2"]), "lot,group,result"
    one_lot = [*["L1,a,pass"] * 4, *["L1,b,pass"] * 4]
    waiting = judged(plan, head, *one_lot)
    assert waiting.verdict == "continue" and "too few units come from L2" in first_page(waiting)
    assert judged(plan, f"{head},count", "L1,a,pass,4", "L1,b,pass,4").verdict == "continue"
    both = judged(plan, head, *one_lot, *["L2,a,pass", "L2,b,pass"] * 2)
    assert counts(both) == [("accept", 8, 0)] and len(both.to_json()["results"][0]["groups"]) == 2
    assert judged(plan, head, *one_lot, *["L2,b,pass"] * 3, "L2,b,fail").verdict == "reject"


def test_classes_are_refused_with_a_life():
    life = {"required": 1, "tested": 2, "shape": 2}
    assert (
        refusal(designed, plan=fixed(5), life=life, criteria=[CASE], classes={"critical": {"accept": 0}}).code == "plan"
    )
