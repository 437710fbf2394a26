import csv
from pathlib import Path

import pytest

from reportgen.stats import fit_sensitivity
from tests.kinds.sensitivity.shots import PLAN, fired, log, spec
from tests.support import html_text

ROWS = fired()
WAIVER = "Agreed with the customer"


@pytest.fixture
def status(run, write):
    def ask(text, **keys):
        return run("status", write("s.yaml", spec(**keys)), write("log.csv", text), "--json")

    return ask


def codes(ran):
    return [each["code"] for each in ran.json["warnings"]]


@pytest.mark.slow
def test_each_status_gives_the_next_level_and_no_bound_until_the_last_shot(status):
    for shots in (0, 1, 7, 19):
        ran = status(log(ROWS[:shots]) + "".join(f"{n},,\n" for n in range(shots + 1, 21)))
        found = ran.json["results"][0]
        assert (ran.code, found["next_level"]) == (3, ROWS[shots][0])
        assert found["bounds"] == {"all_fire": None, "no_fire": None}
        assert f"Fire shot {shots + 1} at {ROWS[shots][0]:.2f}\u00a0V" in ran.json["statements"][0]["outlook"]


def test_the_verdict_turns_at_the_calibrated_bound_and_not_the_nominal_one(status):
    ran = status(log(ROWS))
    found, value = ran.json["results"][0], ran.json["tests"][0]["plan"]["critical_value"]
    fit = fit_sensitivity(*zip(*ROWS, strict=True))
    high, low = fit.bound(0.99, value), fit.bound(0.01, -value)
    assert (ran.code, found["next_level"], found["calibrated"]) == (0, None, True)
    assert found["bounds"] == pytest.approx({"all_fire": high, "no_fire": low})
    assert found["nominal_bounds"]["all_fire"] < high - 0.1
    assert status(log(ROWS), all_fire=high + 1e-4, no_fire=low - 1e-4).code == 0
    assert status(log(ROWS), all_fire=high - 1e-4).code == status(log(ROWS), no_fire=low + 1e-4).code == 1


def test_a_departure_accepts_only_under_a_waiver_and_then_claims_no_confidence(status):
    moved = log([*ROWS[:-1], (ROWS[-1][0] + 0.2, ROWS[-1][1])])
    ran = status(moved)
    assert (ran.code, ran.json["results"][0]["calibrated"]) == (3, False)
    assert [each["trial"] for each in ran.json["results"][0]["departures"]] == [20]
    assert "departs_from_rule" in codes(ran)
    waived = status(moved, waiver=WAIVER)
    assert waived.code == 0
    assert "80% confidence is not demonstrated" in waived.json["statements"][0]["demonstrated"]
    assert status(moved, all_fire=11).code == 1


def test_a_short_log_is_undecided_even_under_a_waiver_unless_the_stop_is_agreed(status):
    assert status(log(ROWS[:19]), waiver=WAIVER).code == 3
    longer = {**PLAN, "trials": 30}
    assert status(log(ROWS), plan=longer, stopped_after=20).code == 2
    ran = status(log(ROWS), plan=longer, stopped_after=20, waiver=WAIVER)
    assert (ran.code, ran.json["results"][0]["calibrated"]) == (0, False)
    assert "cut short, at 20 of 30" in ran.json["irregularities"][0]


@pytest.mark.parametrize("threshold", [0, 10.3, 99])
def test_without_overlap_there_is_no_bound_even_under_a_waiver(status, threshold):
    ran = status(log(fired([threshold] * 20)), waiver=WAIVER)
    found = ran.json["results"][0]
    assert (ran.code, found["fit"], found["bounds"]["all_fire"], found["nominal_bounds"]["all_fire"]) == (
        1,
        *[None] * 3,
    )
    assert "agree a new test" in ran.json["statements"][0]["outlook"]


@pytest.mark.slow
def test_measured_levels_of_one_setting_make_no_overlap(status):
    """The steps are so coarse that only the middle rung has both results."""
    plan = {"type": "bruceton", "trials": 8, "start": 10, "step": 1}
    rows = [(9.99, True), (9, False), (10.01, False), (11, True)] * 2
    found = status(log(rows), plan=plan).json["results"][0]
    assert (found["verdict"], found["departures"], found["fit"]) == ("reject", [], None)


def test_a_misfire_is_a_non_fire_and_no_reason_for_a_no_test(status):
    assert status(log(ROWS, ("misfire", "fire"))).json["results"] == status(log(ROWS)).json["results"]
    voided = "level,result,void\n10,,Misfire\n"
    assert (status(voided).code, status(voided, void_reasons=["misfire"]).code) == (2, 3)
    noted = [status(f"level,result,note\n10,{result},misfire\n").json["warnings"] for result in ("fire", "no fire")]
    assert [any("says 'misfire'" in each["message"] for each in found) for found in noted] == [True, False]


def test_later_shots_do_not_count_but_a_dud_among_them_is_flagged(status):
    ran = status(log([*ROWS, (19, False)]))
    assert ran.json["results"][0]["bounds"] == status(log(ROWS)).json["results"][0]["bounds"]
    assert "uncounted_failure" in codes(ran)


def test_a_later_dud_withdraws_the_claim_and_a_later_fire_does_not(status):
    dud, fire = (status(log([*ROWS, (18, went)])) for went in (False, True))
    assert ["surplus_matters" in codes(each) for each in (dud, fire)] == [True, False]
    assert "a non-fire at 18" in dud.json["statements"][0]["demonstrated"]
    assert ["80% confidence" in each.json["statements"][0]["demonstrated"] for each in (dud, fire)] == [False, True]


def test_a_no_test_is_passed_over_and_flagged_if_it_matters(status):
    lines = ["trial,level,result,void", *(f"{line}," for line in log(ROWS).splitlines()[1:])]
    ran = status("\n".join([*lines[:5], "5,17,no fire,open lead", *lines[5:]]))
    assert (ran.code, ran.json["results"][0]["calibrated"]) == (0, True)
    assert "no_tests_matter" in codes(ran)


@pytest.mark.parametrize(
    "words", [("No-Go", "GO"), ("0", "1"), ("O", "X"), ("no", "yes"), ("NOFIRE", "Fired"), ("no_fire", "fire")]
)
def test_the_usual_words_read_alike(status, words):
    assert status(log(ROWS, words, "Shot,Level (V),Fired")).json["results"] == status(log(ROWS)).json["results"]


@pytest.mark.parametrize("words", [("fail", "pass"), ("1", "0")])
def test_words_that_could_mean_either_are_a_question_that_a_setting_answers(status, run, words):
    assert status(log(ROWS, words)).code == 2
    answers = run("inspect", "s.yaml", "log.csv", "--json").json["questions"][0]["answers"]
    assert sorted(status(log(ROWS, words), **each["settings"]).code for each in answers) == [0, 1]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("trial,level,result\n1,10,\n2,12,fire\n", "log.csv:2: result is empty"),
        ("trial,level,result\n1,,fire\n", "log.csv:2: level is empty"),
        ("serial,level,result\nA,10,no fire\nA,12,fire\n", "log.csv:3: the serial number 'A' is used twice"),
        ("trial,level,result\n2,10,no fire\n1,12,fire\n", "log.csv:3: trial 1 comes after trial 2"),
        ("trial,level,result\n1,1e99,fire\n", "log.csv:2:"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(status, text, said):
    ran = status(text)
    assert ran.code == 2
    assert said in ran.err.replace("error: ", "")


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"all_fire": None, "no_fire": None}, "no rated level"),
        ({"no_fire": 19}, "must be below all_fire"),
        ({"reliability": "0.1%"}, "must be above 50%"),
        ({"confidence": None}, "'beta' is missing"),
        ({"beta": 0.1}, "disagree"),
        ({"alpha": 0.1}, "no producer's risk"),
        ({"scale": "log", "no_fire": 0}, "no_fire must be above 0"),
        ({"plan": {**PLAN, "trials": 3}}, "5 to 200 shots"),
        ({"plan": {**PLAN, "lower": 15}}, "must be below upper"),
        ({"plan": {**PLAN, "max_level": 12}}, "outside the rig's range"),
        ({"plan": {**PLAN, "resolution": 10}}, "the resolution (10) is more than"),
        ({"plan": {"trials": 50, "mean_min": 1, "mean_max": 2}}, "'sigma' is missing"),
    ],
)
def test_a_bad_spec_is_refused(status, keys, said):
    ran = status(log(ROWS), **keys)
    assert ran.code == 2
    assert said in ran.err


@pytest.mark.slow
def test_the_bruceton_sheet_leads_to_a_log_without_departures(run, write):
    from reportgen import load

    plan = {"type": "bruceton", "trials": 12, "start": 10, "step": 0.1, "resolution": 0.05}
    program = load(write("s.yaml", spec(plan=plan, scale="log")))
    test = program.design().tests[0]
    view = test.kind.exhibits.plan_view(test.design)
    after, level, rows = {row[0]: row[1:3] for row in view["ladder"].rows}, view["sheet"].rows[0][2], []
    for went in (0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 0, 0):
        rows.append((level, went))
        level = after[level][1 - went]
    found = run("status", "s.yaml", write("log.csv", log(rows)), "--json").json["results"][0]
    assert (found["trials"], found["departures"], rows[1][0]) == (12, [], "11.05")
    assert run("plan", "s.yaml", "--format", "html").code == 0
    assert "The next level" in html_text(Path("s-plan.html"))
    assert len(list(csv.DictReader(next(Path().glob("s-*.csv")).read_text().splitlines()))) == 12


@pytest.mark.slow
def test_neyers_own_example_keeps_to_the_rule_and_its_bound_is_far_above_the_textbooks(run, write, real_data):
    plan = {"trials": 20, "mean_min": 0.6, "mean_max": 1.4, "sigma": 0.1, "resolution": 0.01}
    write("s.yaml", spec(plan=plan, reliability="99.9%", confidence="95%", all_fire=15, no_fire=None))
    ran = run("status", "s.yaml", real_data / "neyer-1994.csv", "--json")
    found = ran.json["results"][0]
    assert (ran.code, found["calibrated"]) == (1, True)
    assert found["nominal_bounds"] == pytest.approx({"all_fire": 12.7455, "no_fire": -1.4707}, abs=1e-4)
    assert 22 < found["bounds"]["all_fire"] < 30
    assert "outside_calibration" in codes(ran)
