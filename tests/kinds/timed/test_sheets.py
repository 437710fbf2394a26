"""Logs of events as laboratories keep them: own words, diaries, meters, histories and bare dates."""

import pytest

import reportgen
from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from tests.kinds.timed.specs import answered, fixed, judged, log, outcome, rate, refusals, renewal

ONE = rate(**fixed(1000, 1))
RIG = rate(positions=3, **fixed(1000, 1))
NOTED = "time,event,note"


def codes(found):
    return [each["code"] for each in found["warnings"] if each["code"] != "rejects_good_product"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("0,Start of test; 300,Fault; 600,Test complete", ("continue", 600, 1)),
        ("0,Prüfbeginn; 300,Ausfall; 400,Störung; 600,Testende", ("reject", 600, 2)),
        ("0,Début; 300,Panne; 400,Arrêt; 500,Reprise; 600,Fin d'essai", ("continue", 500, 1)),
        ("168,Weekly check; 300,failure; 1000,inspection", ("accept", 1000, 1)),
        ("300,failure; ,comment; 900,check; 5000,note", ("continue", 900, 1)),
        ("300,Repair; 1000,end", ("accept", 1000, 1)),
        ("1000,end; 300,failure; 0,start", ("accept", 1000, 1)),
        ("12340,start; 12500,end", ("continue", 160, 0)),
        ("300,failure; 350,restart; 1000,end", ("continue", 950, 1)),
    ],
)
def test_what_has_one_meaning_needs_no_setting(write, rows, expected):
    assert outcome(judged(write, ONE, log(rows, NOTED))) == expected


@pytest.mark.parametrize("word", ["Trip", "", "OK?", "check ✗", "not OK", "Repair"])
def test_another_word_is_asked_about_with_every_meaning(write, word):
    assert answered(write, ONE, log(f"100,failure; 300,{word}; 1000,end", NOTED), "unknown_event") == [
        ("reject", 1000, 2),
        ("continue", 300, 1),
        ("continue", 800, 1),
        None,
        ("accept", 1000, 1),
        ("accept", 1000, 1),
    ]


def test_the_record_can_give_the_words_and_page_one_says_when_they_decide(run, write):
    write("s.yaml", ONE), write("l.csv", log("100,failure; 300,Trip; 1000,end", NOTED))
    write("r.yaml", "logs: {t: {events: {trip: note}}}")
    ran = run("status", "s.yaml", "l.csv", "--record", "r.yaml", "--json")
    assert ran.code == 0 and any("events changes the verdict" in line for line in ran.json["irregularities"])


@pytest.mark.parametrize(
    ("rows", "headings"),
    [
        ("100,failure; 300,inspection,seal cracked; 1000,end", NOTED),
        ("100,failure; 200,check,OK; 300,check,NG; 1000,end", "time,event,Befund"),
        ("100,failure; 200,check; 300,stop,unit failed; 300,start; 1000,end", NOTED),
    ],
)
def test_a_remark_that_speaks_of_a_failure_is_asked_about(write, rows, headings):
    assert answered(write, ONE, log(rows, headings), "failure_in_remark") == [("accept", 1000, 1), ("reject", 1000, 2)]


@pytest.mark.parametrize("remark", ["no failures", "power failure", "kein Fehler", "fan cleaned"])
def test_other_remarks_cost_nothing(write, remark):
    assert outcome(judged(write, ONE, log(f"100,failure; 300,check,{remark}; 1000,end", NOTED)))[0] == "accept"


def test_a_column_that_may_count_failures_is_asked_about(write):
    rows = "100,failure,3; 400,end"
    assert answered(write, RIG, log(rows, "time,event,Anzahl"), "column_not_read") == [
        ("accept", 1000, 1),
        ("reject", 1000, 3),
    ]
    assert outcome(judged(write, RIG, log(rows, "time,event,Station")))[0] == "accept"
    assert outcome(judged(write, RIG, log("100,failure,1; 400,end,1", "time,event,Failures so far")))[0] == "accept"


def test_a_clock_whose_first_reading_dwarfs_the_rest_may_be_a_meter(write):
    assert answered(write, ONE, log("12650,failure; 12960,failure; 13000,end"), "clock_start") == [
        ("accept", 1000, 0),
        ("reject", 350, 2),
    ]
    assert outcome(judged(write, ONE, log("950,failure; 1000,end")))[0] == "accept"
    meter = rate(**fixed(1000, 1), columns={"time": "Hour meter"})
    assert answered(write, meter, "Hour meter,event\n700,check\n1200,end\n", "clock_start")[1] == ("continue", 500, 0)
    meter = rate(**fixed(1000, 1), log={"clock_start": 12340})
    assert outcome(judged(write, meter, log("12650,failure; 13000,end"))) == ("continue", 660, 1)


def test_each_unit_may_have_a_meter_of_its_own(write):
    rows = log("9000,check,1; 9100,end,1; 4000,check,2; 4200,end,2")
    assert answered(write, rate(positions=2, **fixed(1000, 1)), rows, "clock_start")[1] == ("continue", 300, 0)


@pytest.mark.parametrize("heading", ["position", "serial", "Pump"])
def test_a_history_for_each_unit(write, heading):
    rows = log("A,800,Repair; A,2600,end; B,1900,Repair; B,2400,end", f"{heading},time,event")
    assert outcome(judged(write, rate(positions=2, **fixed(5000, 4)), rows)) == ("accept", 5000, 2)
    assert outcome(judged(write, renewal(positions=2, **fixed(2500, 4)), rows)) == ("continue", 2400, 2)


def test_positions_with_no_end_are_not_taken_to_have_run_where_that_decides(write):
    assert answered(write, RIG, log("400,end,1"), "partial_end") == [("accept", 1000, 0), ("continue", 400, 0)]
    assert answered(write, RIG, log("500,end,1; 300,end,2"), "partial_end") == [
        ("continue", 800, 0),
        ("accept", 1000, 0),
    ]


def test_a_failure_with_no_restart_stops_its_position_in_a_log_of_restarts(write):
    rows = log("10,failure,1; 20,start,1; 50,failure,2; 100,end")
    assert outcome(judged(write, rate(positions=3, **fixed(1000, 5)), rows)) == ("continue", 240, 2)


@pytest.mark.parametrize(
    "rows",
    [
        "9,failure,1; 11,failure,2; 12,failure,3; 15,end,all",
        "9,failure; 11,failure; 12,failure; 15,end",
        "9,failure,1; 9,stop,1; 11,stop,2; 11,failure,2; 12,failure,3; 13,stop,all; 14,start,all; 16,end,all",
    ],
)
def test_without_replacement_a_failure_stops_its_position(write, rows):
    spec = rate(positions=5, replacement=False, **fixed(75, 3))
    assert outcome(judged(write, spec, log(rows))) == ("continue", 62, 3)


def test_replacement_is_named_where_it_is_assumed(write):
    found = judged(write, rate(positions=5, **fixed(75, 3)), log("9,failure,1; 15,end"))
    assert (
        "assuming a constant failure rate and that each failed unit is replaced"
        in found["statements"][0]["demonstrated"]
    )
    spec = rate(positions=5, replacement=False, **fixed(75, 3))
    assert refusals(write, spec, log("9,failure,1; 11,failure,1"))[0].code == "failure_while_stopped"


@pytest.mark.parametrize(("make", "positions", "needed", "least"), [(rate, 50, 2303, 1200), (renewal, 2, 46, 24)])
def test_no_acceptance_rests_on_a_time_of_day_that_was_not_logged(write, make, positions, needed, least):
    spec, rows = make(positions=positions, unit="h", **fixed(needed, 0)), "2026-03-02,start,all; 2026-03-04,end,all"
    found = judged(write, spec, log(rows))
    assert outcome(found) == ("continue", least, 0) and "dates_without_times" in codes(found)
    assert outcome(judged(write, spec, log(rows.replace("03-04", "03-05"))))[0] == "accept"
    spec = make(positions=positions, unit="h", **fixed(needed, 0), log={"bare_dates": "same_time"})
    assert outcome(judged(write, spec, log(rows)))[0] == "accept"


def test_a_rejection_that_rests_on_one_is_a_question(write):
    rows = log("2026-03-02,start; 2026-03-04,failure")
    assert answered(write, rate(**fixed(46, 0)), rows, "dates_without_times") == [("accept", 46, 0), ("reject", 24, 1)]


@pytest.mark.parametrize(
    ("rows", "refused"),
    [
        ("0,start,65; 1000,stop,20", True),
        ("0,start,65; 500,note,20; 1000,end,65", True),
        ("0,start,65; 500,failure,20,oven fault; 1000,end,65", True),
        ("0,start,65; 500,stop,65; 600,check,20; 650,failure,20,oven fault; 700,start,65; 1200,end,65", False),
        (",note,20; 0,start,65; 1000,stop,65; 1100,end,20", False),
    ],
)
def test_time_up_to_a_reading_outside_the_conditions_is_not_credited(write, rows, refused):
    spec = rate(conditions=[{"column": "temp", "min": 60, "max": 70}], **fixed(1000, 1))
    text = log(rows, "time,event,temp,void")
    if refused:
        assert [each.code for each in refusals(write, spec, text)] == ["outside_conditions"]
    else:
        assert outcome(judged(write, spec, text)) == ("accept", 1000, 0)


@pytest.mark.slow
def test_one_unit_is_not_two(write):
    headings = "time,event,position,serial"
    twice = log("1,failure,1,X; 2,failure,1,X; 10,end", headings)
    assert answered(write, renewal(positions=2, **fixed(10, 2)), twice, "duplicate_serial") == [("accept", 10, 2)]
    assert outcome(judged(write, rate(**fixed(10, 2)), twice))[0] == "accept"
    copied = log("400,end,1,X; 400,end,2,X; 400,end,3,X", headings)
    assert refusals(write, RIG, copied)[0].code == "duplicate_serial"


def test_a_gap_in_the_logs_numbering_is_a_warning(write):
    assert codes(judged(write, ONE, log("1,0,start; 2,10,failure; 4,1000,end", "No.,time,event"))) == ["trials_skipped"]


def test_a_report_of_the_first_release_is_read_as_it_was(write):
    spec = rate(positions=50, conditions=[{"column": "temp", "max": 70}], **fixed(2303, 0))
    text = log("2026-03-02,start,all,65; 2026-03-04,stop,all,99", "time,event,position,temp")
    plan = reportgen.load(write("s.yaml", spec)).design()
    assert evaluate_plan(plan, {"t": [Source("l.csv", text.encode())]}, first_release=True).verdict == "accept"
