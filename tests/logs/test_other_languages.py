"""Sheets in words that are not known are doubted by their structure, and a laboratory's routine asks nothing."""

import pytest
from openpyxl.comments import Comment

from tests.logs.judging import answered, judge
from tests.logs.writers import delimited, xlsx

TEN = {"phase": "qualification", "plan": {"type": "fixed", "trials": 10, "accept": 0}}
DELAY = TEN | {"criteria": [{"column": "delay", "max": 5, "unit": "ms"}]}
TIMED = {"kind": "failure_rate", "phase": "qualification", "m1": 2000, "beta": 0.1, "unit": "h"}
TIMED |= {"plan": {"type": "fixed", "accept": 0}}  # 4,605 h
REPAIRS = {"kind": "maintainability", "unit": "h", "require": {"mttr": 2}}
YEAR = {"kind": "downtime", "unit": "h", "require": {"availability": 0.99, "of": "operational", "period": 1000}}
LIFE = {"kind": "life_data", "unit": "h", "require": {"reliability": 0.7, "at": 3000}}
DELAYS = [3.3, 3.1, 3.8, 3.5, 2.7, 3.9, 4.1, 3.2, 3.6, 3.0]
TIMES = [1.1, 0.8, 1.4, 0.9, 1.2, 1.0, 1.3, 0.7]


def shots(heading="Operator", usual="JK", odd=None):
    rows = [[n, f"A{100 + n}", delay, (odd or {}).get(n, usual)] for n, delay in enumerate(DELAYS, 1)]
    return [["No", "Serial", "Delay", heading], *rows]


def events(heading="Operator", cells=("JK",) * 4, times=(0, 1500, 3000, 4700), clock="Time"):
    words = ["check" if times[0] else "start", "check", "check", "end"]
    return [[clock, "Event", heading], *map(list, zip(times, words, cells, strict=True))]


def repairs(heading, cells):
    return [["Time", heading], *map(list, zip(TIMES, cells, strict=True))]


def lives(heading, usual, odd):
    failed = [[time, "F", usual] for time in (1450, 2210, 3120, 4380)]
    return [["Time", "State", heading], *failed, *[[5000, "S", usual]] * 8, *[[5000, "S", odd]] * 3]


def clock_in(heading):
    return TIMED | {"columns": {"time": heading}}, events(clock=heading)


DOUBTED = {
    "a mean with its label beside it": (DELAY, [["Delay", "Huom"], *([each, ""] for each in DELAYS[:9]), [3.47, "ka"]]),
    "last rows with no date": (DELAY, shots("Date", "2026-04-06", {8: "", 9: "", 10: ""})),
    "a footnote on one unit": (DELAY, [*shots(), [], ["Huom: A107 ei syttynyt"]]),
    "a tally above": (DELAY, [["Testattu:", 11], ["Hyväksytty:", 10], ["Hylätty:", 1], [], *shots()]),
    "a tally on one line": (DELAY, [*shots(), [], ["Testattu 10, hyväksytty 9, hylätty 1"]]),
    "yes and no in Polish": (DELAY, shots("Ważny", "tak", {4: "nie"})),
    "two answers to a question": (DELAY, shots("Kehtiv?", "jah", {4: "ei"})),
    "an exception among passes": (DELAY, shots("外观", "合格", {7: "裂纹"})),
    "an exception that is only partly routine": (DELAY, shots("Remarks", "ok", {7: "fixture blown apart"})),
    "minutes in Spanish": clock_in("Tiempo (minutos)"),
    "minutes in Polish": clock_in("Czas w minutach"),
    "minutes in Chinese": clock_in("时间（分钟）"),
    "a meter with three checks": (TIMED, events(times=(2400, 3100, 3900, 4700))),
    "a count that is mostly zero": (TIMED, events("Viat", (0, 0, 2, 0))),
    "hours lost between checks": (TIMED, events("Seisokki (h)", ("", 120, 200, 40))),
    "planned checks": (TIMED, [*events("Date", ["2026-01-05"] * 3 + [""], (0, 9, 20, 3000))[:4], [3000, "check", ""],
                               [4700, "end", ""]]),
    "a further part of each repair": (REPAIRS, repairs("Vianetsintä (h)", [1.5, 1.9] * 4)),
    "a tick under a fault": (TIMED, events("Fault", ("", "", "x", ""))),
    "an exception among checks": (TIMED, [["Time", "Event", "Tila"], [0, "start", "OK"],
                                          *([n * 1200, "check", "jumissa" if n == 2 else "OK"] for n in range(1, 5))]),
    "a wait beside a repair": (YEAR, [["Duration", "State", "Odotus (h)"], [400, "up", ""], [2, "corrective", 24],
                                      [700, "up", ""]]),
    "survivors that were dummies": (LIFE, lives("Type", "test", "dummy")),
    "survivors with a finding": (LIFE, lives("Inspección", "OK", "picado")),
    "unfinished repairs": (REPAIRS, repairs("Zakończono", ["nie", "tak", "nie", "nie"] * 2)),
}  # fmt: skip
UNCONVERTIBLE = {
    "an unknown unit": clock_in("Aika (päivää)"),
    "a multiple of the unit": (DELAY | {"columns": {"delay": "t (x10 ms)"}}, [["t (x10 ms)"], *zip(DELAYS)]),
    "units beside the readings": (DELAY, shots("Yksikkö", "ms", {7: "s"})),
}
HARMLESS = {
    "a last remark": (DELAY, [["Delay", "Huom"], *([each, ""] for each in DELAYS[:9]), [3.0, "viimeinen"]]),
    "a date given once": (DELAY, shots("Date", "", {1: "2026-04-06", 6: "2026-04-07"})),
    "a footnote on every unit": (DELAY, [*shots(), [], ["A101 to A110 were returned to stores"]]),
    "a tally of passes": (DELAY, [["Testattu:", 10], ["Hyväksytty:", 10], ["Hylätty:", 0], [], *shots()]),
    "photos": (DELAY, shots("Photo taken", "Y", {4: "N"})),
    "witnesses": (DELAY, shots("Witnessed?", "no", {1: "yes"})),
    "work on the fixture": (DELAY, shots("Remarks", "ok", {7: "retorqued fixture"})),
    "work on the fixture, in French": (DELAY, shots("Observations", "RAS", {7: "montage resserré"})),
    "no failure, in Polish": (DELAY, shots("Uwagi", "", {7: "bez awarii"})),
    "hours in Spanish": clock_in("Tiempo (horas)"),
    "hours since the last check": (TIMED, events("Väli (h)", ("", 1500, 1500, 1700))),
    "the age at each repair": (REPAIRS, repairs("Age (h)", [5200, 800, 9100, 4400] * 2)),
    "a word in brackets": clock_in("Clock (corrected)"),
    "oil added": (TIMED, events("Oil (kg)", (0, 0, 2, 0))),
}


@pytest.mark.parametrize("name", DOUBTED)
def test_it_is_asked_and_the_answers_differ(name):
    entry, rows = DOUBTED[name]
    assert judge(entry, delimited(rows)).questions
    verdicts = {each.verdict for each in answered(entry, delimited(rows))}
    assert "accept" in verdicts
    assert verdicts - {"accept"}


@pytest.mark.parametrize("name", UNCONVERTIBLE)
def test_what_may_be_another_unit_is_asked_about(name):
    entry, rows = UNCONVERTIBLE[name]
    assert [each.code for each in judge(entry, delimited(rows)).questions] == ["unit_mismatch"]


@pytest.mark.parametrize("name", HARMLESS)
def test_nothing_is_asked(name):
    entry, rows = HARMLESS[name]
    assert judge(entry, delimited(rows)).verdict == "accept"


@pytest.mark.parametrize(("comment", "verdict"), [("photo 12 taken", "accept"), ("photo of the split case", "refused")])
def test_a_comment_is_harmless_only_if_every_word_is_routine(comment, verdict):
    def change(book):
        book["Log"]["B5"].comment = Comment(comment, "JK")

    assert judge(DELAY, xlsx({"Log": shots()}, change)).verdict == verdict


def test_a_footnote_on_a_shot_that_has_no_row_is_asked_about():
    plan = {"type": "bruceton", "trials": 20, "start": 2.0, "step": 0.1}
    entry = {"kind": "sensitivity", "phase": "qualification", "reliability": 0.99, "confidence": 0.9, "unit": "A"}
    entry |= {"all_fire": 3.5, "plan": plan}
    rows, level = [["Serial", "Level", "Result"]], 20
    for number, fired in enumerate("01001110010110001101", 201):
        rows.append([f"E{number}", level / 10, "fire" if fired == "1" else "no fire"])
        level += -1 if fired == "1" else 1
    assert judge(entry, delimited([*rows, [], ["Note: E203 did not fire"]])).verdict == "accept"
    assert judge(entry, delimited([*rows, [], ["Note: E221 did not fire at 3.6 A"]])).questions


def test_another_unit_in_the_cells_can_be_converted():
    log = "Delay\n" + "".join(f"{each / 100:.3f} s\n" for each in DELAYS)
    assert [each.counts for each in answered(DELAY, log)] == [[("reject", 10, 10)]]
