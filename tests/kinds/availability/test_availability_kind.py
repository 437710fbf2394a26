import pytest
from scipy.stats import f

from tests.kinds.timed.specs import (
    answered,
    availability,
    check,
    designed,
    judged,
    log,
    outcome,
    refusals,
    result,
    status,
    warning_codes,
)

TWO = availability(plan={"type": "fixed", "cycles": 2, "max_ratio": 0.03}, waiver="Agreed")


def cycles(rows):
    return log(rows, "up,down,void,cycle")


def test_the_plan_and_its_true_risks(run, write):
    test = check(run, write, availability()).json["tests"][0]
    assert test["plan"] == {"type": "fixed", "cycles": 11, "max_ratio": pytest.approx(0.0177339, abs=1e-7)}
    ratio = test["plan"]["max_ratio"]
    assert test["risks"] == pytest.approx({"alpha": f.sf(ratio * 99, 22, 22), "beta": f.cdf(ratio * 97 / 3, 22, 22)})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"a1": 0.995}, "Are they swapped?"),
        ({"a1": 0.98999}, "so close"),
        ({"plan": "sequential"}, "Use one of: fixed"),
        ({"plan": {"type": "fixed", "cycles": 3}}, "true producer's risk is 49.9%"),
        ({"plan": {"type": "fixed", "max_ratio": 0.02}}, "without cycles"),
    ],
)
def test_a_faulty_spec_is_refused_with_its_line(run, write, keys, message):
    ran = check(run, write, availability(**keys))
    assert ran.code == 2 and ran.err.startswith("s.yaml:") and message in ran.err


@pytest.mark.parametrize(
    ("rows", "code", "warnings"),
    [
        ("", 3, []),
        ("1,50", 3, []),
        ("5,0.1; 5", 3, []),
        # In floats, 0.1 + 0.2 is above 0.03 × 10.
        ("5,0.1; 5,0.2", 0, []),
        ("5,0.1; 5,0.2000001", 1, []),
        ("0,1; 0,1", 1, []),
        ("5,0.1; 5,0.1; 1,9", 0, ["uncounted_failure"]),
        ("5,0.1; 5,9,mains outage; 5,0.1", 0, ["no_tests_matter"]),
        ("5,0.1; ,,logger fault; 5,0.1", 0, []),
        ("5,0.1; 5,0", 0, ["no_time_down"]),
    ],
)
def test_only_the_planned_cycles_decide(run, write, rows, code, warnings):
    ran = status(run, write, TWO, cycles(rows))
    assert (ran.code, warning_codes(ran)) == (code, warnings)


def test_the_interval_is_exact(run, write):
    found = result(run, write, TWO, cycles("120,1; 80,3"))
    limits = [1 / (1 + 0.02 / f.ppf(tail, 4, 4)) for tail in (0.05, 0.95, 0.1)]
    assert (found["time"], found["ratio"], found["estimate"]["value"]) == (204, 0.02, pytest.approx(200 / 204))
    assert [found["estimate"][name] for name in ("lower", "upper", "lower_one_sided")] == pytest.approx(limits)


def test_stamps_give_the_same_result_as_lengths(run, write):
    stamps = "2026-01-01 00:00,2026-01-06 00:00; 2026-01-06 01:00,2026-01-09 09:00; 2026-01-09 12:00"
    assert result(run, write, TWO, cycles(stamps)) == result(run, write, TWO, cycles("120,1; 80,3"))
    still_down = status(run, write, TWO, cycles(stamps.rpartition(";")[0]))
    assert still_down.code == 3 and "line 3 of the log is unfinished" in still_down.json["irregularities"][-1]


@pytest.mark.parametrize(
    ("rows", "line", "message"),
    [
        ("5,-1", 2, "negative"),
        ("5; 5,1", 2, "down is empty"),
        ("5,1; ,1", 3, "up is empty"),
        ("5,1,,1; ,,,2; 5,1,,3", 3, "up and down are empty"),
        ("0,0", 2, "no time up and none down"),
        ("5,1,,1; 5,1,,1", 3, "'1' is used twice; first on line 2"),
        ("2026-01-01 00:00,3", 2, "one of up and down has dates"),
        ("2026-01-02 00:00,2026-01-03 00:00; 2026-01-02 12:00", 3, "time runs backwards"),
        ("2026-01-02 00:00,2026-01-03 00:00; ,,rig fault; 2026-01-05 00:00", 3, "up is empty"),
    ],
)
def test_a_faulty_row_is_refused_with_its_line(run, write, rows, line, message):
    ran = status(run, write, TWO, cycles(rows))
    assert ran.code == 2 and ran.err.startswith(f"l.csv:{line}: ") and message in ran.err


def test_the_blank_log_is_read_as_no_cycles(run, write):
    assert run("plan", write("s.yaml", availability()), "--format", "html").code == 0
    ran = run("status", "s.yaml", "s-t-log.csv", "--json")
    assert (ran.code, ran.json["results"][0]["cycles"]) == (3, 0)


@pytest.mark.parametrize(
    ("headings", "marks", "code"),
    [("cycle", (3, 2, 1), "trial_order"), ("date", ("2026-03-05", "2026-03-03", "2026-03-01"), "dates_go_back")],
)
def test_a_log_with_the_newest_cycle_first_does_not_accept(write, headings, marks, code):
    rows = log("{},100,1; {},100,1; {},100,14".format(*marks), f"{headings},up,down")
    assert [each.code for each in refusals(write, TWO, rows)] == [code]
    only_the_planned = log("{},100,1; {},100,1".format(*marks), f"{headings},up,down")
    assert outcome(judged(write, TWO, only_the_planned))[0] == "accept"


def test_a_cycle_that_is_missing_is_a_warning(write):
    assert "cycle numbers skip 2" in judged(write, TWO, cycles("100,1,,1; 100,1,,3"))["warnings"][-1]["message"]


def test_down_times_within_bare_dates_are_not_taken_for_none(write):
    rows = cycles("2026-01-01,2026-01-10; 2026-01-10,2026-01-20; 2026-01-20")
    assert [verdict for verdict, *_ in answered(write, TWO, rows, "dates_without_times")] == ["accept", "reject"]


def test_the_plan_gives_its_risks_under_skewed_repairs(write):
    plan = designed(write, availability())
    betas = {each["lognormal"]: each["beta"] for each in plan.to_json()["tests"][0]["risks_by_repairs"]}
    assert [betas[sigma] for sigma in (None, 1, 1.5, 2)] == pytest.approx([0.1, 0.128, 0.29, 0.48], abs=0.006)
    assert "exponential repair times" in plan.tests[0].terms.requirement


def test_page_one_says_when_the_repairs_contradict_the_assumption(write):
    rows = cycles("150,0.3; 150,0.6;" * 4 + "150,8; 150,11; 150,0.5")
    found = judged(write, availability(), rows)
    assert found["verdict"] == "accept" and "exponential repair times" in found["statements"][0]["demonstrated"]
    assert "contradicts the assumption of exponential repair times" in found["irregularities"][0]
    assert judged(write, availability(), cycles("150,0.3; 150,1; 150,2.5;" * 3))["irregularities"] == []
    assert judged(write, availability(repairs={"lognormal": 1.5}), rows)["irregularities"] == []
