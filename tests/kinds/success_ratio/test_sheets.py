"""Outcome words, tick columns, counts and lives, as laboratories write them."""

from itertools import permutations, product

import pytest

from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from tests.kinds.success_ratio.specs import counts, designed, first_page, fixed, judged, refusal

STAGED = {
    "type": "staged",
    "stages": [{"trials": 3, "accept": 0, "reject": 2}, {"trials": 6, "accept": 1, "reject": 2}],
}
LIFE = {"required": 100, "tested": 200, "shape": 2, "unit": "cycles"}


@pytest.mark.parametrize(
    ("heading", "passes", "fails"),
    [
        *(("Result", *pair.split("|")) for pair in ("P|F", "Go|No-Go", "OK|NG", "✓|✗", "ü|û", "TRUE|FALSE")),
        ("Ergebnis", "i.O.", "n.i.O."),
        ("Résultat", "Conforme", "Non conforme"),
        ("Passed?", "Y", "N"),
        ("Failed", "0", "1"),
    ],
)
def test_words_with_one_meaning_need_no_setting(heading, passes, fails):
    plan = designed(plan=fixed(3), columns={"result": heading})
    assert counts(judged(plan, f"trial,{heading}", f"1,{passes}", f"2,{fails}", f"3,{passes}")) == [("reject", 3, 1)]


@pytest.mark.parametrize(
    ("heading", "first", "second"), [("Result", "1", "0"), ("Result", "Y", "N"), ("Leak", "✓", "✗")]
)
def test_words_with_two_meanings_are_a_question_whose_answers_work(heading, first, second):
    keys = {"plan": fixed(3, 1), "criteria": [{"column": heading}]}
    log = (f"trial,{heading}", f"1,{first}", f"2,{second}", f"3,{first}")
    question = refusal(judged, designed(**keys), *log)
    found = {counts(judged(designed(**keys, **answer.settings), *log))[0] for answer in question.answers}
    assert question.code == "unmapped_outcome" and found >= {("accept", 3, 1), ("reject", 3, 2)}


def test_a_criterion_that_lists_its_words_takes_no_others():
    plan = designed(plan=fixed(1), criteria=[{"column": "result", "pass": ["fired"], "fail": ["dud"]}])
    assert refusal(judged, plan, "result", "Go").code == "unmapped_outcome"


def test_an_unread_column_of_outcomes_is_warned_of_but_one_of_fixtures_is_not():
    plan = designed(plan=fixed(2), criteria=[{"column": "delay", "max": 5}])
    assert [each.code for each in judged(plan, "delay,Check", "1,OK", "2,NG").warnings] == ["unread_failures"]
    assert not judged(plan, "delay,Fixture", "1,E", "2,F").warnings


@pytest.mark.parametrize(
    ("log", "expected"),
    [
        ("serial,Pass,Fail;A,x,;B,,x;C,✓,", ("reject", 3, 1)),
        ("serial,Go,No go;A,1,0;B,1,0;C,1,0", ("accept", 3, 0)),
        ("Date,Tested,Passed,Failed;2026-04-06,2,2,0;2026-04-07,1,1,0", ("accept", 3, 0)),
        ("inspected,defective;3,1", ("reject", 3, 1)),
        ("Geprüft,Gut;2,2", ("continue", 2, 0)),
        ("result,count;pass,60", ("accept", 3, 0)),
        ("result,count;pass,1;fail,9", ("reject", 10, 9)),
    ],
)
def test_ticks_tallies_and_counts(log, expected):
    assert counts(judged(designed(plan=fixed(3)), *log.split(";"))) == [expected]


@pytest.mark.parametrize(
    "log",
    [
        "serial,Pass,Fail;A,x,;B,x,x;C,x,",
        "serial,Pass,Fail;A,x,;B,,;C,x,",
        "serial,Pass,Fail;A,x,;B,maybe,;C,x,",
        "serial,Failed;A,0;B,;C,0",
        "tested,passed,failed;1,1,0;3,2,0",
        "inspected,defective;1,0;3,4",
        "inspected,defective;1,0;3,",
    ],
)
def test_a_row_that_does_not_add_up_is_refused(log):
    problem = refusal(judged, designed(plan=fixed(3)), *log.split(";"))
    assert (problem.code, problem.place.line) == ("bad_count", 3)


@pytest.mark.parametrize("plan", [fixed(4, 1), STAGED], ids=["fixed", "staged"])
def test_counts_are_judged_exactly_where_every_order_agrees(plan):
    plan = designed(plan=plan)
    for passes, failures in product(range(2, 6), range(3)):
        orders = set(permutations(["pass"] * passes + ["fail"] * failures))
        verdicts = {judged(plan, "result", *order).verdict for order in orders}
        log = ("result,count", f"pass,{passes}", f"fail,{failures}")
        if len(verdicts) == 1:
            assert {judged(plan, *log).verdict} == verdicts
        else:
            assert refusal(judged, plan, *log).code == "grouped_order"


def test_stages_put_counts_in_order():
    log = ("stage,result,count", "1,pass,2", "1,fail,1", "2,pass,3")
    assert counts(judged(designed(plan=STAGED), *log)) == [("accept", 6, 1)]


def test_defectives_beside_a_count_are_not_a_reading_of_every_unit():
    keys = {"criteria": [{"column": "defective", "max": 2}], "columns": {"count": "inspected"}}
    plan = designed(phase="acceptance", plan=fixed(80, 2), **keys)
    assert counts(judged(plan, "lot,inspected,defective", "A,80,1", "B,80,3")) == [("accept", 80, 1), ("reject", 80, 3)]


def test_a_column_that_could_be_counts_is_asked_about_only_where_it_decides():
    plan = designed(plan=fixed(5, 1))
    assert refusal(judged, plan, "result,Stk", "pass,3", "fail,2").code == "count_not_read"
    assert judged(plan, "result,temp", *["pass,21"] * 3).verdict == "continue"
    assert refusal(judged, plan, "result,tested,failed", *["pass,10,2"] * 5).code == "column_not_read"


def test_the_orange_juice_cans_are_read_as_they_are(real_data):
    text = (real_data / "orange-juice-cans.csv").read_bytes()
    samples = [line.split(",") for line in text.decode().splitlines()[1:]]
    result = evaluate_plan(designed(phase="acceptance", plan=fixed(50, 10)), {"t": [Source("cans.csv", text)]})
    assert counts(result) == [("accept" if int(bad) <= 10 else "reject", 50, int(bad)) for _, _, bad in samples]
    pooled = evaluate_plan(designed(plan=fixed(2700, 500)), {"t": [Source("cans.csv", text)]})
    assert counts(pooled) == [("accept", 2700, 480)]


def test_a_unit_that_stopped_short_of_the_tested_life_is_no_success():
    plan, log = designed(plan=fixed(3), life=LIFE), ("200,pass", "120,pass", "250,pass")
    short = judged(plan, "cycles,result", *log)
    assert counts(short) == [("continue", 2, 0)] and "1 unit stopped short" in first_page(short)
    assert counts(judged(plan, "cycles,result", *log, "200,pass")) == [("accept", 3, 0)]
    assert counts(judged(plan, "cycles,result", *log, "50,fail")) == [("reject", 3, 1)]
    assert refusal(judged, plan, "Hübe,result", *log).code == "column_not_read"
    assert refusal(judged, plan, "cycles,result", *log, ",pass").code == "empty_reading"
    assert "does not show the life" in first_page(judged(plan, "result", *["pass"] * 3))


def test_failures_that_reach_the_reject_number_within_a_stage_are_said_to():
    said = first_page(judged(designed(plan=STAGED), "result", "fail", "fail"))
    assert "have reached the reject number of 2" in said and "neither" not in said
