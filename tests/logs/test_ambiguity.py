"""What is ambiguous is refused with the setting that settles it, and what a setting then does is on the first page."""

from datetime import datetime

import pytest

from reportgen.evaluation.settings import as_yaml
from reportgen.logs import Column
from reportgen.logs.settings import TOLD_BY_THE_READER
from tests.logs.writers import case, junit, read, refusals
from tests.support import a_spec, a_test, pdf_text, squeezed

# The log, the line of its refusal, the setting that settles it, and the trials and failures then.
SETTLED = [
    ("serial;delay_ms\nA;1,234\n", 2, {"decimal": "comma"}, (1, 0)),
    ("serial;delay_ms\nA;1,234\n", 2, {"decimal": "point"}, (1, 1)),
    ("serial,delay_ms,\nA,5,7\n", 2, {"decimal": "point"}, (1, 0)),
    ("delay (s)\n3\n", 1, {"units": {"delay_ms": "ms"}}, (1, 0)),
    ("serial,delay_ms\n,s\nA,3\n", 1, {"units": {"delay_ms": "ms"}}, (1, 0)),
    ("delay_ms,note\n-,-\n3,\n", 2, {"units_row": True}, (1, 0)),
    ("delay_ms\n<0.5\n", 2, {"read_as": {"<0.5": 0.5}}, (1, 0)),
    ("delay_ms,void\n7,n/a\n", 2, {"no_reading": ["n/a"]}, (1, 1)),
    ("delay_ms,void\n7\n", 2, {"short_rows": "pad"}, (1, 1)),
    ("serial,delay_ms\nA,3\nB,4\nTotal,9\n", 4, {"skip_rows": ["Total"]}, (2, 0)),
    ("serial,delay_ms\nA,3\nB,4\nTotal,9\n", 4, {"totals": "none"}, (3, 1)),
    ("serial,delay_ms\nA,3\nB,4\n,7\n", 4, {"totals": "none"}, (3, 1)),
    ("A1,7\nserial,delay_ms\nA2,3\n", 1, {"header_row": 2}, (1, 0)),
    ('delay_ms,note\n3,"\n7,"\n', 2, {"quoting": "none"}, (2, 1)),
    ('delay_ms,note\n3,"\n7,"\n', 2, {"quoting": "standard"}, (1, 0)),
    (junit(case("a", "<error/>")), 3, {"stand_errors": "failure"}, (1, 1)),
    (junit(case("a", "<error/>")), 3, {"stand_errors": "no_test"}, (0, 0)),
    (junit(case("a", "<failure/>", delay_ms=3)), 3, {"stand_failures": "failure"}, (1, 1)),
    (junit(case("a", "<failure/>", delay_ms=3)), 3, {"stand_failures": "criteria"}, (1, 0)),
    (junit(case("a", delay_ms=7), case("a", delay_ms=3)), 4, {"repeats": "retries"}, (1, 1)),
    (junit(case("a", delay_ms=7), case("a", delay_ms=3)), 4, {"repeats": "trials"}, (2, 1)),
]
# Settings that change a verdict in a log that could be read without them.
IMPOSED = [
    ("serial,delay_ms\nA,3\nB,7\n", {"skip_rows": ["B"]}),
    ("serial,delay_ms\nA,7\nB,3\n", {"units_row": True}),
    ("delay_ms\n7\n", {"read_as": {"7": 3}}),
    ("delay_ms,void\n7,rig fault\n", {"no_reading": ["rig fault"]}),
    ("delay_ms,serial\n7,A\nSerial,Delay (ms)\nB,3\n", {"header_row": 3}),
    ("delay_ms,a;delay_ms;b\n7,x;3;y\n", {"delimiter": "comma"}),
    ("serial,delay_ms\nA,1.234\n", {"decimal": "comma"}),
]
TIMES = {"date_order": ("03/04/2026", "dmy"), "date_format": ("46115", "excel")}


def names_setting(ran, name):
    return any(line.startswith(f"The log setting {name} ") for line in ran.json["irregularities"])


@pytest.mark.parametrize(("log", "line", "setting", "counts"), SETTLED)
def test_a_refusal_names_the_setting_and_the_first_page_what_it_did(status, log, line, setting, counts):
    (name,) = setting
    refused = status(log)
    assert (refused.code, refused.out) == (2, "")
    assert refused.err.startswith(f"log.dat:{line}: ") and f"{name}:" in refused.err
    settled = status(log, log=setting)
    (result,) = settled.json["results"]
    assert (result["trials"], result["failures"]) == counts
    assert names_setting(settled, name)


@pytest.mark.parametrize(("log", "setting"), IMPOSED)
def test_a_setting_that_changes_a_readable_log_is_on_the_first_page(status, log, setting):
    assert names_setting(status(log, log=setting), *setting)


def test_a_word_for_no_reading_is_empty_and_so_needs_a_failure_beside_it(status):
    keys = {"criteria": [{"column": "result"}, {"column": "ms", "max": 5}]}
    assert 'no_reading: ["n/a"]' in status("result,ms\nfail,n/a\n", **keys).err
    assert names_setting(status("result,ms\nfail,n/a\n", log={"no_reading": "n/a"}, **keys), "no_reading")
    assert "ms is empty" in status("result,ms\npass,n/a\n", log={"no_reading": "n/a"}, **keys).err


def test_a_code_page_that_spells_an_outcome_is_on_the_first_page(status):
    criteria = [{"column": "result", "pass": ["č"], "fail": ["è"]}]
    ran = status(b"result\n\xe8\n", criteria=criteria, log={"encoding": "cp1250"})
    assert ran.json["results"][0]["failures"] == 0
    assert names_setting(ran, "encoding")


@pytest.mark.parametrize("name", TIMES)
def test_a_setting_that_places_an_event_in_time_is_a_warning(name):
    text, value = TIMES[name]
    log = read(f"time\n{text}\n", [Column("time", "moment", True)], **{name: value})
    assert log.dates["time"] == [datetime(2026, 4, 3)]
    assert [warning.message.split()[3] for warning in log.warnings] == [name]


def test_dates_that_have_become_day_numbers_are_not_taken_for_hours():
    log, columns = "time\n46034.25\n46040.5\n", [Column("time", "moment", True, "h")]
    (problem,) = refusals(log, columns)
    assert [each.settings["log"] for each in problem.answers] == [{"date_format": "excel"}, {"units": {"time": "h"}}]
    assert read(log, columns, date_format="excel").dates["time"][0] == datetime(2026, 1, 12, 6)
    assert [warning.code for warning in read(log, columns, units={"time": "h"}).warnings] == ["log_setting"]
    assert read("time\n120\n46040.5\n", columns).numbers["time"] == [120, 46040.5]


def test_a_suspension_at_the_sum_of_the_failure_times_is_no_total():
    columns = [Column("time", "number", True), Column("state", choices=("failed", "suspended")), Column("mode")]
    assert len(read("time,state,mode\n100,failed,A\n200,failed,B\n300,suspended,\n", columns)) == 3


def test_every_setting_is_covered_above():
    covered = {name for row in SETTLED for name in row[2]} | {name for _, setting in IMPOSED for name in setting}
    assert {*covered, *TIMES, "encoding", "convert"} == TOLD_BY_THE_READER - {
        "skip_lines",
        "expected_failures",
        "sheets",
    } | {"stand_failures"}


def test_a_setting_with_many_entries_leaves_room_for_the_others(status):
    bounds = {f"<{number}": 1 for number in range(8)}
    ran = status("delay_ms\n" + "\n".join(bounds) + "\nTotal\n", log={"read_as": bounds, "skip_rows": "Total"})
    skipped, *read_as = ran.json["irregularities"]
    assert "skip_rows" in skipped and len(read_as) == 3 and read_as[-1].endswith("in 5 more cases.")


def test_settings_that_do_nothing_stay_off_the_first_page(status):
    idle = {"delimiter": "comma", "decimal": "point", "no_reading": ["n/a"], "skip_rows": ["Total"], "header_row": 1}
    assert status("serial,delay_ms\nA,3.5\n", log=idle).json["irregularities"] == []


@pytest.mark.slow
def test_the_pdf_has_a_records_settings_on_page_one_and_the_reading_in_an_annex(run, write):
    write("spec.yaml", a_spec(a_test(criteria=[{"column": "delay_ms", "max": 5}])))
    write("record.yaml", "logs: {t: {skip_rows: [Total], no_reading: [n/a]}}")
    write("log.csv", "serial;delay_ms;void\nA;3,5;n/a\nB;4;\nTotal;7,5;\n".encode("utf-16"))
    assert run("report", "spec.yaml", "log.csv", "--record", "record.yaml", "--format", "pdf").code == 0
    first, whole = (squeezed(pdf_text("spec-report.pdf", page)) for page in (1, None))
    assert squeezed("skip_rows leaves out rows that begin with 'Total' (line 4)") in first
    assert squeezed("no_reading reads 'n/a' in void as empty (line 2)") in first
    for fact in ("Encoding: UTF-16", "Delimiter: semicolon", "Decimal mark: comma"):
        assert squeezed(fact) in whole


@pytest.mark.parametrize(
    ("log", "line", "code", "words"),
    [
        ("date,delay_ms\n03/04/2026,1\n", 2, "ambiguous_date", "date_order: dmy"),
        ("date,delay_ms\n13/04/2026,1\n04/14/2026,1\n", 3, "mixed_date_orders", "one order"),
        ("date,delay_ms\n46115,1\n", 2, "not_a_date", "date_format: excel"),
        ("date,delay_ms\n2026-02-30,1\n", 2, "not_a_date", "is not a date"),
        ("delay_ms,Delay (ms)\n1,2\n", 1, "duplicate_column", "columns: {delay_ms: column 1}"),
        ("dealy_ms\n1\n", 1, "missing_column", "columns: {delay_ms: dealy_ms}"),
        ("delay_ms\n3 s\n", 2, "unit_mismatch", "write it in ms"),
        ("serial;delay_ms\nA;1.5\nB;2,5\n", 3, "mixed_decimal_marks", "one decimal mark"),
        ("serial,delay_ms\nA,5,7\n", 2, "long_row", "'5,7' may be one number"),
        ("delay_ms\nnan\n", 2, "not_a_number", "'nan'"),
        ("delay_ms\n1e999\n", 2, "not_a_number", "'1e999'"),
        ("delay_ms\n1_0\n", 2, "not_a_number", "'1_0'"),
        ('delay_ms,note\n1,"open\n2,\n', 2, "open_quote", "nothing closes it"),
        ("delay_ms,note\n1,éé\n".encode() + b"2,\xe9\n", 3, "encoding", "mixes two encodings"),
        ('{"delay_ms": 1}\n{"delay_ms": 2', 2, "json_syntax", "cut short"),
        ('```json\n{"delay_ms": 1}\n```', 1, "json_syntax", "'```json' is not a JSON object"),
        ('{"delay_ms": 1, "delay_ms": 9}', 1, "duplicate_column", "given twice"),
        ("<html><table/></html>", 1, "unknown_format", "not JUnit's"),
        (b"%PDF-1.7", None, "unknown_format", "a PDF"),
        ("\n\n", None, "empty_log", "empty"),
    ],
)
def test_refusals(log, line, code, words):
    (problem,) = refusals(log)
    assert (problem.place.line, problem.code) == (line, code)
    assert words in " ".join([problem.text, *(as_yaml(answer.settings) for answer in problem.answers)])


def test_every_fault_comes_in_one_run():
    found = refusals("date,delay_ms\nsoon,1\n2026-01-01,x\n2026-01-01\n")
    assert [(each.place.line, each.code) for each in found] == [
        (2, "not_a_date"),
        (3, "not_a_number"),
        (4, "short_row"),
    ]


def test_one_of_two_like_columns_can_be_chosen(status):
    ran = status("delay_ms,delay_ms\n3,7\n", columns={"delay_ms": "column 2"})
    assert ran.json["results"][0]["failures"] == 1


def test_no_in_void_does_not_make_a_no_test(status):
    (result,) = status("delay_ms,void\n7,no\n7,FALSE\n").json["results"]
    assert (result["verdict"], result["no_tests"]) == ("reject", 0)
