"""Counts, lots, clocks and lives whose form admits another reading."""

import pytest

from reportgen.evaluation import readings
from tests.logs.judging import answered, judge
from tests.logs.writers import xlsx

TRIALS = {
    "phase": "acceptance",
    "plan": {"type": "fixed", "trials": 60, "accept": 1},
    "criteria": [{"column": "result"}],
}
TIMED = {"kind": "failure_rate", "phase": "qualification", "plan": {"type": "fixed", "duration": 1000, "accept": 1}}
TIMED |= {"m1": 250, "beta": 0.1}
LIFE = {"kind": "life_data", "unit": "h"}
JUDGED_LIFE = LIFE | {"require": {"reliability": 0.9, "at": 1000}}


def verdicts(entry, log):
    return [each.verdict for each in answered(entry, log)]


def lines(*rows):
    return "\n".join(rows) + "\n"


@pytest.mark.parametrize(
    "log",
    [
        "inspected,defective\n15,0\n25,0\n35,0\n",
        "inspected,defective\n10,0\n10,0\n18,0\n30,0\n",
        "inspected,defective\n20,0\n40,0\n",
        "result,count\npass,10\npass,22\npass,30\n",
    ],
)
def test_counts_that_only_rise_may_be_running_totals(log):
    assert verdicts(TRIALS, log) == ["accept", "continue"]


def test_running_totals_count_each_unit_and_failure_once():
    log = "inspected,defective\n20,1\n45,1\n60,1\n"
    assert judge(TRIALS, log, {"log": {"counts": "running_totals"}}).counts == [("accept", 60, 1)]


@pytest.mark.parametrize("counts", [(20, 20, 20), (25, 35), (20, 15, 25)])
def test_ordinary_counts_ask_nothing(counts):
    assert judge(TRIALS, lines("inspected,defective", *(f"{n},0" for n in counts))).verdict == "accept"


def runs(heading, one, other):
    return lines(f"serial,result,{heading}", *(f"A{100 + n},pass,{one if n < 30 else other}" for n in range(60)))


@pytest.mark.parametrize("codes", [("2611", "2612"), ("K26-114", "K26-131")])
def test_codes_like_those_of_lots_are_a_question_under_any_heading(codes):
    assert verdicts(TRIALS, runs("Erä", *codes)) == ["accept", "continue"]


@pytest.mark.parametrize("column", [("Paikka", "F1", "F2"), ("Gauge", "44721", "44790"), ("Nopeus", "1500", "3000")])
def test_a_few_rigs_or_set_points_are_no_lots(column):
    assert judge(TRIALS, runs(*column)).verdict == "accept"


@pytest.mark.parametrize(
    "log",
    [
        "time,event\n12500,end\n",
        "time,event\n400,check\n550,check\n700,check\n850,check\n1000,end\n",
        "time,event,note\n200,check,test begins\n1100,end,\n",
        "time,event,Meter at start\n1100,end,200\n",
        "Hour meter at start:,200\n\ntime,event\n700,failure\n1100,end\n",
    ],
)
def test_a_clock_that_may_not_have_begun_at_zero_is_a_question(log):
    assert verdicts(TIMED, log) == ["accept", "continue"]


@pytest.mark.parametrize(
    "log", ["1000,end", "1500,end", "700,failure\n1000,end", "250,check\n500,check\n750,check\n1000,end"]
)
def test_an_ordinary_clock_asks_nothing(log):
    assert judge(TIMED, f"time,event\n{log}\n").verdict == "accept"


@pytest.mark.parametrize(
    ("heading", "cell"), [("Downtime", "48"), ("Seisokki (h)", "48"), ("Repair (min)", "2880"), ("Stillstand", "48:00")]
)
def test_downtime_beside_the_events_is_a_question(heading, cell):
    kept, *_, taken_off = answered(TIMED, f"time,event,{heading}\n300,failure,{cell}\n1020,end,\n")
    assert (kept.verdict, taken_off.verdict) == ("accept", "continue")
    assert taken_off.json["results"][0]["time"] == 972


def test_downtime_is_taken_from_its_own_position_or_else_from_all():
    log = "time,event,position,Down\n100,failure,1,30\n200,check,,5\n400,end,,\n"
    assert judge(TIMED | {"positions": 2}, log, {"columns": {"deduct": "Down"}}).json["results"][0]["time"] == 760


@pytest.mark.parametrize(
    "log",
    [
        "time,event,Downtime\n300,failure,5\n1020,end,\n",
        "time,event,Downtime\n300,stop,48\n348,start,\n1050,end,\n",
        "time,event,TBF (h)\n300,failure,300\n1020,end,\n",
        "time,event,Repair cost\n300,failure,480\n1020,end,\n",
    ],
)
def test_downtime_that_is_slight_or_accounted_for_asks_nothing(log):
    assert judge(TIMED, log).verdict == "accept"


def test_up_times_that_only_rise_may_be_a_meter():
    test = {"kind": "availability", "phase": "qualification", "a0": 0.999, "a1": 0.97, "alpha": 0.1, "beta": 0.1}
    log = lines("cycle,up,down", *(f"{n},{100 * n + n % 3},1" for n in range(1, 9)))
    lengths, meter = answered(test, log)
    assert (lengths.verdict, meter.verdict) == ("accept", "reject")


PLAIN = "time,state\n310,F\n520,F\n640,F\n700,S\n1200,S\n"


def fits(outcome):
    assert not outcome.problems
    return [(fit["model"], round(fit["log_likelihood"], 9)) for fit in outcome.json["analyses"][0]["fits"]]


@pytest.mark.parametrize(
    "log",
    [
        "Failures,Suspensions\n310,700\n520,1200\n640,\n",
        "failures,right_censored\n310,700\n520,1200\n640,\n",
        "Unit,Failed at (h),Removed unfailed at (h)\n1,310,\n2,520,\n3,,700\n4,640,\n5,-,1200\n",
        "Prüfling;Ausfall nach (h);Durchläufer (h)\nP1;310;\nP2;520;\nP3;;700\nP4;640;\nP5;;1200\n",
        "Time to failure,Time to suspension\n310,\n520,\n640,\n,700\n,1200\n",
        "time,Failed,Suspended\n310,1,0\n520,1,0\n640,1,\n700,0,1\n1200,,1\n",
        "time,Failed,Survived\n310,x,\n520,x,\n640,x,\n700,,x\n1200,,x\n",
        "time\n310F\n520 F\n640F\n700S\n1200 S\n",
        xlsx({"Lives": [["Bearing test"], [], ["Failures", "Survivors"], [310, 700], [520, 1200], [640]]}),
    ],
    ids=range(9),
)
def test_lives_in_two_columns_or_with_letters_are_read(log):
    assert fits(judge(LIFE, log)) == fits(judge(LIFE, PLAIN))


def test_survivors_that_are_counted_down_count_once():
    log = "time,Failed,Survivors\n310,1,9\n520,1,8\n640,1,7\n"
    assert fits(judge(LIFE, log)) == fits(judge(LIFE, "time,state,count\n310,F,1\n520,F,1\n640,F,1\n640,S,7\n"))


def test_the_unit_of_two_columns_is_checked():
    problems = judge(LIFE, "Failures (min),Suspensions (min)\n310,700\n520,1200\n").problems
    assert [each.code for each in problems] == ["unit_mismatch"]


@pytest.mark.parametrize("log", ["time\n310\n520\n640\n700*\n1200*\n", "time\n310F\n520F\n640F\n700\n1200\n"])
def test_a_star_or_a_lone_letter_is_a_question(log):
    assert judge(LIFE, log).questions
    assert fits(judge(LIFE, PLAIN)) in map(fits, answered(LIFE, log))


@pytest.mark.parametrize(("heading", "cell"), [("mode", "seal leak"), ("Comment", "found cracked")])
def test_a_survivor_that_is_said_to_have_failed_is_a_question(heading, cell):
    log = lines(f"time,state,{heading}", *(f"{1000 + n},suspended," for n in range(22)), f"600,suspended,{cell}")
    assert verdicts(JUDGED_LIFE, log) == ["accept", "reject"]


def test_a_label_that_every_survivor_has_is_no_failure_mode():
    log = lines("time,state,mode", *(f"{1000 + n},suspended,end of test" for n in range(22)))
    assert judge(JUDGED_LIFE, log).verdict == "accept"


@pytest.mark.parametrize(("heading", "age"), [("Hours before test", 800), ("Age when received", 790)])
def test_like_ages_are_a_question_where_their_heading_suggests_them(heading, age):
    log = lines(f"time,state,{heading}", *(f"{1000 + n},suspended,{age}" for n in range(25)))
    assert verdicts(JUDGED_LIFE, log) == ["accept", "reject", "reject"]


@pytest.mark.slow
@pytest.mark.parametrize(("heading", "early", "late"), [("Cause", "seal", "wear"), ("Code", "11", "12")])
def test_modes_under_another_heading_are_a_question(heading, early, late):
    failures = [f"2100,F,{early}", f"4000,F,{early}", *(f"{4500 + 60 * n},F,{late}" for n in range(18))]
    log = lines(f"time,state,{heading}", *failures, "5600,S,", "5610,S,-")
    assert verdicts(LIFE | {"require": {"reliability": 0.97, "at": 1000}}, log) == ["accept", "reject"]


def test_an_agreed_shape_does_not_hide_that_no_unit_was_watched_when_new():
    outcome = judge(JUDGED_LIFE | {"shape": 2}, "time,state,entry,count\n6000,suspended,5000,100\n")
    assert outcome.verdict == "accept" and "extrapolation" in outcome.warnings


@pytest.mark.parametrize("size", [60, 63, 90])
@pytest.mark.parametrize("failed", [(), (3, 61), (3, 5)])
def test_a_reading_made_from_the_first_asks_what_one_from_the_file_does(monkeypatch, size, failed):
    rows = (
        f"{n},{'fail' if n in failed else 'pass'},{'yes' if n % 20 == 5 else 'no'},{2611 + n // 45}"
        for n in range(1, size + 1)
    )
    log = lines("trial,result,Photo,Erä", *rows)
    from_the_file = judge(TRIALS, log)
    made, reread = [], readings.reread
    monkeypatch.setattr(readings, "LONG_LOG", 0)
    monkeypatch.setattr(readings, "reread", lambda *given: made.append(reread(*given)) or made[-1])
    assert judge(TRIALS, log) == from_the_file
    assert any(made)
