"""The log of failures, stops and starts, which failure_rate and weibull_renewal share."""

import pytest

from tests.kinds.timed.specs import fixed, log, rate, renewal, result, status, table, warning_codes

RIG = rate(positions=3, **fixed(1000, 1))


def outcome(found):
    return found["verdict"], found["time"], found["failures"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("", ("continue", 0, 0)),
        ("100,failure,1", ("continue", 300, 1)),
        ("100,Failed; 333.3,END", ("continue", 999.9, 1)),
        ("100,stop,2; 200,stop,3; 250,start,2; 300,end", ("continue", 650, 0)),
        ("100,stop,all; 900,start,all; 1010,end", ("continue", 630, 0)),
        ("0,start,1; 50,start,2; 100,end", ("continue", 150, 0)),
        ("100,stop,2; 100,failure,2", ("continue", 300, 1)),
        ("100,failure,1; 100,failure,1", ("reject", 300, 2)),
        ("100,failure,1; 200,failure,2,rig fault; 400,end", ("accept", 1000, 1)),
    ],
)
def test_time_is_summed_over_the_running_positions(run, write, rows, expected):
    assert outcome(result(run, write, RIG, log(rows))) == expected


def test_an_accept_time_between_two_rows_accepts_then_and_later_failures_are_a_warning(run, write):
    ran = status(run, write, RIG, log("100,failure,1; 200,stop,3; 450,failure,1; 460,failure,2"))
    found = ran.json["results"][0]
    assert (ran.code, outcome(found), found["decided_on_clock"], found["not_counted"]) == (
        0,
        ("accept", 1000, 1),
        400,
        2,
    )
    assert "l.csv:4: warning: 2 failures came after" in ran.err


def test_an_end_that_happens_to_be_the_sum_of_the_times_is_no_total(run, write):
    assert result(run, write, rate(positions=2), log("1000,failure,1; 2000,failure,2; 3000,end"))["time"] == 6000


def test_rounding_in_a_sum_does_not_keep_a_test_from_its_accept_time(run, write):
    assert result(run, write, rate(positions=3, **fixed(2.1, 0)), log("0.7,end"))["verdict"] == "accept"


def test_stamps_give_the_same_result_as_numbers(run, write):
    stamps = "2026-01-01 00:00,start; 2026-01-05 04:00,failure,1; 2026-01-09 08:00,stop,3; 2026-02-01 00:00,end"
    dated, plain = (result(run, write, RIG, log(rows)) for rows in (stamps, "100,failure,1; 200,stop,3; 744,end"))
    assert dated == plain | {"decided_on_date": "2026-01-17T16:00:00"}


def test_stamps_with_offsets_are_right_across_a_change_of_the_clocks(run, write):
    stamps = "2026-03-28T12:00+01:00,start; 2026-03-29T12:00+02:00,end"
    assert result(run, write, rate(), log(stamps))["time"] == 23


@pytest.mark.parametrize("spec", [RIG, renewal(positions=3, **fixed(1000, 1))], ids=["rate", "renewal"])
@pytest.mark.parametrize(
    ("rows", "line", "message"),
    [
        ("10,failure,1; 5,failure,2", 3, "time runs backwards: 5 comes after 10 (line 2)"),
        ("10,failure,4", 2, "the position '4' is unknown"),
        ("1,failure,a; 2,failure,b; 3,failure,c; 4,failure,d", 5, "the position 'd' is unknown"),
        ("10,stop,2; 20,failure,2", 3, "position 2 fails while it is stopped"),
        ("10,stop,all; 20,failure", 3, "a unit fails while none is running"),
        ("10,stop,2; 20,stop,2", 3, "position 2 is already stopped"),
        ("10,start,2", 2, "position 2 is already running"),
        ("10,stop", 2, "does not say which position"),
        ("10,failure,all", 2, "cannot be on 'all'"),
        ("-1,failure,1", 2, "negative"),
        (",failure,1", 2, "the time is empty"),
        ("10,faliure,1", 2, "Did you mean 'failure'?"),
        ("10,end; 20,failure,1", 3, "after the test's end on line 2"),
        ("10,stop,1,rig fault", 2, "only a failure can be a no-test"),
        ("10,failure,1,yes", 2, "is not a reason"),
        ("2026-01-01 10:00,failure,1", 2, "must begin with the start"),
    ],
)
def test_a_faulty_row_is_refused_with_its_line(run, write, spec, rows, line, message):
    ran = status(run, write, spec, log(rows))
    assert (ran.code, ran.out) == (2, "")
    assert ran.err.startswith(f"l.csv:{line}: ") and message in ran.err


def test_faults_of_different_kinds_come_in_one_run(run, write):
    ran = status(run, write, RIG, log("10,stop,1; 20,failure,1; 15,failure,2; 30,failure,9; 40,over"))
    assert [line[:7] for line in ran.err.splitlines() if line[0] != " "] == [f"l.csv:{n}" for n in (3, 4, 5, 6)]


def test_named_positions_refuse_any_other_name(run, write):
    ran = status(
        run, write, rate(positions=2, position_names=["left", "right"]), log("1,failure,LEFT; 2,failure,rihgt")
    )
    assert ran.code == 2 and ran.err.startswith("l.csv:3:") and "Did you mean 'right'?" in ran.err


def test_stamps_need_a_unit_of_time(run, write):
    ran = status(run, write, rate(unit="cycles"), log("2026-01-01 00:00,start"))
    assert ran.code == 2 and "not a fixed length of time" in ran.err


def test_a_failure_outside_the_conditions_is_refused_unless_void(run, write):
    spec, headings = rate(conditions=[{"column": "temp_c", "max": 60}]), "time,event,temp_c,void"
    assert status(run, write, spec, log("10,failure,75", headings)).code == 2
    assert result(run, write, spec, log("10,failure,75,oven fault; 20,end", headings))["no_tests"] == 1


def test_no_tests_that_would_change_the_verdict_are_a_warning(run, write):
    assert warning_codes(status(run, write, RIG, log("1,failure,1; 2,failure,2,rig fault; 400,end"))) == [
        "no_tests_matter"
    ]


def test_what_status_says_would_decide_does_decide(run, write):
    spec = rate(**table((400, None), (600, None), (800, 500), (None, 800)))
    said = status(run, write, spec, log("100,end")).json["statements"][0]["outlook"]
    expected = "300 h more without a failure would accept; 2 more failures by a test time of 400 h would reject."
    assert said.split() == expected.split()
    assert status(run, write, spec, log("400,end")).code == 0
    assert status(run, write, spec, log("400,failure; 400,failure")).code == 1


@pytest.mark.parametrize("kind", [rate, renewal])
def test_a_failure_before_any_running_time_rejects_and_sets_no_upper_limit(run, write, kind):
    found = result(run, write, kind(**fixed(1000, 0)), log("0,failure"))
    assert outcome(found) == ("reject", 0, 1)
    assert [found["estimate"][key] for key in ("value", "lower", "upper")] == [None, 0, None]


def test_a_message_names_the_other_file_of_a_log_in_several(run, write):
    write("s.yaml", RIG)
    write("a.csv", log("10,failure,1"))
    write("b.csv", log("5,failure,2"))
    assert "5 comes after 10 (a.csv:2)" in run("status", "s.yaml", "a.csv", "b.csv").err
