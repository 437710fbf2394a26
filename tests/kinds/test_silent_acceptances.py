"""Inputs that could be accepted for the wrong reason are refused, or flagged on the first page."""

import pytest

from tests.support import a_spec, a_test

RATE = {"id": "t", "kind": "failure_rate", "phase": "acceptance", "m1": 1000, "unit": "h", "beta": 0.1}
RATE |= {"plan": {"type": "fixed", "duration": 4000, "accept": 1}}
UPTIME = {"id": "t", "kind": "availability", "phase": "acceptance", "a0": 0.99, "a1": 0.8, "unit": "h"}
UPTIME |= {"alpha": 0.1, "beta": 0.1}
DUE = {"equipment": [{"name": "Timer", "calibration_due": "2026-03-05"}]}
HOT = {"conditions": [{"column": "temp", "min": 50}]}


@pytest.fixture
def status(run, write):
    return lambda test, log: run("status", write("s.yaml", a_spec(test)), write("log.csv", log), "--json")


def test_a_count_that_the_kind_does_not_read_is_refused_unless_it_is_one(status):
    refused = status(RATE, "time,event,count\n100,failure,5\n4000,end,\n")
    assert refused.code == 2
    assert "log.csv:2: count is 5" in refused.err
    assert status(RATE, "time,event,count\n100,failure,1\n4000,end,\n").code == 0


@pytest.mark.parametrize(
    ("code", "test", "flagged", "sound"),
    [
        ("lots_pooled", UPTIME, "up,down,lot\n99,1,A\n99,1,B\n", "up,down,lot\n99,1,A\n99,1,A\n"),
        (
            "partial_end",
            RATE | {"positions": 2, "log": {"without_end": "ran_on"}},
            "time,event,position\n2000,end,1\n",
            "time,event,position\n2000,end,1\n2000,end,2\n",
        ),
        ("condition_unrecorded", RATE | HOT, "time,event,temp\n4000,end,\n", "time,event,temp\n4000,end,55\n"),
        (
            "calibration_overdue",
            RATE | DUE,
            "time,event,date\n4000,end,2026-06-15\n",
            "time,event,date\n4000,end,2026-03-05\n",
        ),
        (
            "unread_failures",
            a_test(),
            "result,visual\n" + "pass,FAIL\n" * 9,
            "result,visual\nfail,FAIL\n" + "pass,ok\n" * 8,
        ),
    ],
)
def test_a_doubt_reaches_the_first_page(code, test, flagged, sound, status):
    found = status(test, flagged).json
    assert (found["verdict"], found["warnings"][0]["code"]) == ("accept", code)
    assert any(found["warnings"][0]["message"][1:] in line for line in found["irregularities"])
    assert status(test, sound).json["warnings"] == []


def test_no_time_down_shows_no_availability(status):
    assert status(UPTIME, "up,down\n10,0\n10,0\n").json["results"][0]["estimate"]["lower_one_sided"] == 0


@pytest.mark.parametrize("word", [False, True, "None", "n/a", "TBD"])
def test_a_word_that_is_no_reason_grants_no_waiver(word, run, write):
    ran = run("check", write("s.yaml", a_spec(a_test(plan={"type": "fixed", "trials": 1}, waiver=word))))
    assert ran.code == 2
    assert "not a reason for a waiver" in ran.err


def test_diff_never_calls_a_log_setting_editorial_or_a_smaller_lot_stronger(run, write):
    old = write("old.yaml", a_spec(a_test(p1=0.8, alpha=0.05)))
    for keys in ({"log": {"skip_rows": ["fail"]}}, {"lot_size": 30}):
        ran = run("diff", old, write("new.yaml", a_spec(a_test(p1=0.8, alpha=0.05, **keys))), "--json")
        assert {change["effect"] for change in ran.json["changes"]} in (
            {"changes"},
            {"changes", "weakens"},
            {"weakens"},
        )
