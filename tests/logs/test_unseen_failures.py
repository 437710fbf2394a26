"""What a sheet says beside the columns that are judged: it is asked about where it would decide, and only there."""

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from reportgen.logs.units import factor
from tests.logs.judging import answered, judge
from tests.logs.writers import delimited, xlsx

TEN = {"phase": "qualification", "plan": {"type": "fixed", "trials": 10, "accept": 0}}
DELAY = TEN | {"criteria": [{"column": "delay", "max": 5, "unit": "ms"}]}
ONE_ALLOWED = DELAY | {"plan": {"type": "fixed", "trials": 10, "accept": 1}}
UPTIME = {"kind": "availability", "phase": "acceptance", "a0": 0.99, "a1": 0.97, "alpha": 0.1, "beta": 0.1, "unit": "h"}
ACCEPT, REJECT = [("accept", 10, 0)], [("reject", 10, 1)]


def shots(heading=None, usual="", seventh="", delay=None):
    rows = [[n, f"A{100 + n}", round(3 + n * 7 % 11 / 10, 1)] for n in range(1, 11)]
    rows[6][2] = rows[6][2] if delay is None else delay
    more = [[seventh if n == 6 else usual] * bool(heading) for n in range(10)]
    return [["No", "Serial", "Delay", *[heading] * bool(heading)], *(a + b for a, b in zip(rows, more, strict=True))]


def marked(cells="C8", **style):
    def change(book):
        for cell in cells.split():
            for name, value in style.items():
                setattr(book["Log"][cell], name, value)

    return xlsx({"Log": shots()}, change)


def book(rows, **others):
    return xlsx({"Log": rows, **others}, lambda book: None)


SIGNS = {
    "remark": lambda: book(shots("Comments", "", "case ruptured")),
    "remark in German": lambda: book(shots("Bemerkung", "", "keine Zündung beim ersten Impuls")),
    "exception among passes": lambda: book(shots("Oględziny", "OK", "pęknięcie")),
    "exception among no findings": lambda: book(shots("Observaciones", "sin novedad", "carcasa rota")),
    "a second attempt": lambda: book(shots("Attempts", 1, 2)),
    "a report of a nonconformity": lambda: book(shots("NCR no.", "", "NCR-2231")),
    "an entry under a failure": lambda: book(shots("Gehäuse gerissen", "", "am Boden")),
    "a first try": lambda: book(shots("Delay, 1st try", "", 7.9)),
    "a second channel": lambda: book(shots("Delay 2", 3.3, 6.4)),
    "fault code": lambda: book(shots("Err", 0, 17)),
    "stand-in for no reading": lambda: book(shots(delay=-999)),
    "zero": lambda: book(shots(delay=0)),
    "footnote": lambda: book([*shots(), [], ["Note: A107 did not fire at first"]]),
    "other sheet": lambda: book(shots(), Findings=[["Unit", "Finding"], ["A107", "housing cracked"]]),
    "comment": lambda: marked(comment=Comment("Misfired, second pulse", "JB")),
    "red fill": lambda: marked(fill=PatternFill("solid", fgColor="FFC7CE")),
    "red font": lambda: marked(font=Font(color="C00000")),
}
HARMLESS = {
    "remark": lambda: book(shots("Comments", "", "camera did not start")),
    "a second channel": lambda: book(shots("Delay 2", 3.3, 4.4)),
    "another quantity": lambda: book(shots("Delay line length", 120, 125)),
    "one attempt each": lambda: book(shots("Attempts", 1, 1)),
    "failures allowed": lambda: book([["Failures allowed:", 1], [], *shots()]),
    "shift": lambda: book(shots("Shift", "early", "late")),
    "legend": lambda: book([["Failure criterion:", "above 5 ms"], *shots(), [], ["Failed", 0]]),
    "other sheet": lambda: book(shots(), Equipment=[["Gauge", "S/N 4411"]]),
    "a red column": lambda: marked(" ".join(f"C{n}" for n in range(1, 12)), font=Font(color="FF0000")),
}


@pytest.mark.parametrize("name", SIGNS)
def test_a_sign_of_a_failure_is_a_question_where_it_decides(name):
    data = SIGNS[name]()
    counts = [each.counts for each in answered(DELAY, data)]
    assert counts[0] == ACCEPT and REJECT in counts
    assert judge(ONE_ALLOWED, data).counts == ACCEPT


@pytest.mark.parametrize("name", HARMLESS)
def test_what_is_harmless_is_not_asked_about(name):
    assert judge(DELAY, HARMLESS[name]()).counts == ACCEPT


def test_the_first_page_says_that_denying_a_failure_changes_the_verdict():
    assert "setting_changes_verdict" in judge(DELAY, SIGNS["zero"](), {"log": {"no_failure_lines": [8]}}).warnings


def test_a_failed_unit_that_has_no_row_must_be_given_one():
    denied, admitted = answered(DELAY, book(shots(), Ausfälle=[["SN", "Befund"], ["A111", "Brücke offen"]]))
    assert "setting_changes_verdict" in denied.warnings
    assert denied.counts == ACCEPT and "has no row" in admitted.problems[0].message


@pytest.mark.parametrize("rows", [[["Ausfälle:", 1], [], *shots()], [*shots(), [], ["Passed", 10], ["Failed", 1]]])
def test_a_tally_of_more_failures_than_the_rows_have_is_asked_about(rows):
    assert [each.verdict for each in answered(DELAY, book(rows))] == ["accept", "refused"]


@pytest.mark.parametrize(
    ("log", "verdicts"),
    [
        ("serial\n0,start,1,P1\n0,start,2,P2\n400,stop,2,P2\n400,start,2,P3\n1100,end,all,", ["accept", "reject"]),
        ("serial\n0,start,1,P1\n0,start,2,P2\n400,stop,2,P2\n400,start,2,P2\n1100,end,all,", ["accept"]),
        ("Units running\n0,start,all,2\n750,check,all,1\n1000,end,all,1", ["accept", "reject"]),
        ("Units running\n0,start,all,2\n750,check,all,2\n1000,end,all,0", ["accept"]),
    ],
)
def test_a_unit_that_is_lost_without_an_event_is_asked_about(log, verdicts):
    entry = {"kind": "failure_rate", "phase": "qualification", "positions": 2}
    entry["plan"] = {"type": "fixed", "duration": 2000, "accept": 0}
    assert [each.verdict for each in answered(entry, f"time,event,position,{log}\n")] == verdicts


def test_a_serial_with_a_footnote_may_have_failed():
    rows = shots()
    rows[7][1] += "*"
    assert REJECT in [each.counts for each in answered(DELAY, book(rows))]


def test_two_readings_of_each_unit_are_not_two_trials():
    rows = [[f"C{n // 2 + 1}", "AB"[n % 2], 3 + n / 10] for n in range(10)]
    assert judge(DELAY, delimited([["Cartouche", "Capteur", "Delay"], *rows])).questions


def test_a_remark_that_explains_a_logged_failure_is_not_asked_about():
    rows = [*shots(delay=6), ["A107 failed: slow bridgewire"], ["Failed", 1]]
    assert judge(ONE_ALLOWED, book(rows)).counts == [("accept", 10, 1)]


def test_a_failure_without_a_reading_can_be_answered():
    assert REJECT in [each.counts for each in answered(DELAY, book(shots("Note", "", "Versager", ""))) if each.json]


@pytest.mark.parametrize("column", [("Tipo", "prova", "taratura"), ("Observations", "", "essai annulé, capteur HS")])
def test_a_row_of_another_kind_is_asked_about(column):
    assert [each.counts for each in answered(DELAY, book(shots(*column)))] == [ACCEPT, [("continue", 9, 0)]]


def test_a_total_with_its_label_among_the_causes_is_asked_about():
    entry = {"kind": "downtime", "require": {"availability": 0.99, "of": "operational", "period": 1000}}
    log = "duration,state,cause\n300,up,\n2,corrective,Pump\n296,up,\n2,preventive,\n596,up,Gesamt\n"
    assert [each.verdict for each in answered(entry, log)] == ["accept", "continue"]


def test_a_group_may_be_written_once():
    entry = {"phase": "qualification", "criteria": [{"column": "result"}]}
    entry["groups"] = [{"name": "cold", "trials": 3}, {"name": "hot", "trials": 2}]
    rows = [[{0: "cold", 3: "hot"}.get(n, ""), f"A{n}", "pass"] for n in range(5)]
    assert judge(entry, delimited([["group", "serial", "result"], *rows])).counts == [("accept", 5, 0)]


@pytest.mark.parametrize(("last", "right"), [(0.005, ACCEPT), (0.0051, REJECT)])
def test_readings_are_converted_only_when_an_answer_says_so(last, right):
    log = delimited([["No", "Delay (s)"], *([n, 0.0031] for n in range(1, 10)), [10, last]])
    converted, as_they_are = answered(DELAY, log)
    assert (converted.counts, as_they_are.counts) == (right, ACCEPT)
    assert "log_setting" in converted.warnings


def test_only_units_of_a_certain_size_are_converted():
    assert (factor("Minuten", "h"), factor("bar", "MPa")) == (pytest.approx(1 / 60), pytest.approx(0.1))
    assert factor("psi", "kPa") == pytest.approx(6.894757293)
    assert not any(factor(*both) for both in [("°C", "K"), ("month", "h"), ("mPa", "Pa"), ("psig", "psi"), ("s", "m")])
    assert judge(DELAY, book(shots()), {"log": {"convert": {"delay": "kg"}}}).verdict == "refused"


def test_more_time_down_in_another_column_is_asked_about():
    rows = [[n, 120 + n % 3, 1, 600 * (n % 3 == 0)] for n in range(1, 12)]
    alone, added = answered(UPTIME, delimited([["cycle", "up", "down", "Waiting (min)"], *rows]))
    assert (alone.verdict, added.verdict, added.json["results"][0]["down"]) == ("accept", "reject", 41)


def test_the_parts_of_the_time_down_are_not_asked_about():
    rows = [[n, 120 + n % 3, 2, 1.5, 0.5] for n in range(1, 12)]
    assert judge(UPTIME, delimited([["cycle", "up", "down", "Repair (h)", "Waiting (h)"], *rows])).verdict == "accept"


def test_more_defectives_in_another_column_are_asked_about():
    entry = {"phase": "acceptance", "plan": {"type": "fixed", "trials": 50, "accept": 1}}
    log = "Lot,Inspected,Defective,Reworked\nA,50,0,0\nB,50,1,3\n"
    assert [each.counts[1] for each in answered(entry, log)] == [("accept", 50, 1), ("reject", 50, 4)]
