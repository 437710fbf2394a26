"""Logs and specs that must be refused, and the spellings that must not."""

from pathlib import Path

import pytest

from tests.support import html_text


@pytest.mark.parametrize(
    ("log", "place", "words"),
    [
        ("time\n5\n0\n", "log.csv:3", "`state: left`"),
        ("time,state\n5,failed\n0,left\n", "log.csv:3", "time 0"),
        ("time\n5\n-2\n", "log.csv:3", "negative"),
        ("time\n5\n1e200\n", "log.csv:3", "another unit"),
        ("time,state\n,failed\n", "log.csv:2", "time is empty"),
        ("time,state\n5,failed\n6,\n", "log.csv:3", "state is empty"),
        ("time,state\n5,suspnded\n", "log.csv:2", "Did you mean 'suspended'?"),
        ("time,state,entry\n5,failed,5\n", "log.csv:2", "entry (5) must be"),
        ("time,state\n>5,failed\n", "log.csv:2", "but the state is failed"),
        ("meter_on,meter_off\n9,5\n", "log.csv:2", "meter goes back"),
        ("time,state\n5,1\n6,0\n", "log.csv:2", 'states: {"0": failed, "1": suspended}'),
        ("time,count\n5,2\n6,\n", "log.csv:3", "count is empty"),
        ("time,count\n5,-2\n", "log.csv:2", "not between 0"),
        ("time,count\n5,0\n", "log.csv", "above zero"),
        ("time,state\n0,suspended\n", "log.csv", "above zero"),
        ("time,state\n5,interval\n", "log.csv:2", "needs time_from"),
        ("time_from,time,state\n6,5,interval\n", "log.csv:2", "below"),
        ("time_from,time,state\n-1,5,interval\n", "log.csv:2", "from 0"),
        ("time_from,time,state\n2,5,failed\n", "log.csv:2", "the state is interval"),
        ("time,status\n5,1\n6,0\n", "log.csv:1", "columns: {state: status}"),
        ("time,Freq\n5,1\n6,40\n", "log.csv:1", "columns: {count: Freq}"),
        ("time,mode\n5,wear\n6,\n", "log.csv:3", "may or may not be a failure"),
        ("time,void\n5,\n6,rig fault\n", "log.csv:3", "state suspended"),
        ("time,state\n", "log.csv", "no rows"),
    ],
)
def test_a_doubtful_log_is_refused_with_its_line(analyse, log, place, words):
    ran = analyse(log, "status")
    assert ran.code == 2
    assert ran.err.startswith(f"{place}: ")
    assert words in ran.err


def test_every_fault_is_reported_in_one_run(analyse):
    ran = analyse("time,state\n0,failed\n-1,failed\n3,broke\n", "status")
    assert [line.split(" ")[0] for line in ran.err.splitlines() if line[0] != " "] == [
        "log.csv:2:",
        "log.csv:3:",
        "log.csv:4:",
    ]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"models": ["weibul"]}, "Did you mean 'weibull'?"),
        ({"models": []}, "models is empty"),
        ({"models": ["lognormal"], "shape": 2}, "shape belongs to the Weibull"),
        ({"models": ["weibull"], "model": "lognormal"}, "not among models"),
        ({"shape": 50_000}, "not the scale"),
        ({"at": [0]}, "above 0"),
        ({"at": list(range(1, 60))}, "at most 50"),
        ({"b_lives": [10]}, "write 10%"),
        ({"require": {"reliability": 0.9}}, "'at' is missing"),
        ({"require": {"reliability": 1, "at": 5}}, "certainty"),
    ],
)
def test_a_faulty_spec_is_refused(analyse, keys, words):
    ran = analyse("time\n1\n2\n", "status", **keys)
    assert (ran.code, ran.err.startswith("s.yaml:")) == (2, True)
    assert words in ran.err


def test_other_headings_words_and_counts_give_the_same_analysis(analyse):
    usual = analyse("time,state\n5,failed\n5,failed\n8,failed\n9,suspended\n").json["analyses"]
    assert analyse("time,state,count\n5,F,2\n8,Failure,1\n9,S,1\n99,F,0\n").json["analyses"] == usual
    mapped = {"columns": {"time": "hours", "state": "status"}, "states": {1: "failed", 0: "suspended"}}
    assert analyse("hours,status\n5,1\n5,1\n8,1\n9,0\n", **mapped).json["analyses"] == usual


def test_modes_are_grouped_without_regard_to_case_and_none_is_dropped(analyse):
    rows = ["1,failed,Wear", "2,failed,wear", "3,failed,", "4,suspended,-", "5,suspended,wear"]
    ran = analyse("\n".join(["time,state,mode", *rows]))
    assert [(each["mode"], each["failures"]) for each in ran.json["analyses"][0]["modes"]] == [
        ("Wear", 2),
        ("(not given)", 1),
    ]
    assert "log.csv:6: warning: the log names a failure mode in 1 suspended row" in ran.err


@pytest.mark.slow
def test_a_modes_name_stays_text(analyse):
    name = "<b>$x^{{7*7}}$</b>"
    rows = [f"{time},failed,{name if time % 2 else 'leak'}" for time in range(1, 9)]
    assert analyse("\n".join(["time,state,mode", *rows]), "report", "--format", "html").code == 0
    assert name in html_text(Path("s-report.html"))
