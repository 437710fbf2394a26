"""Questions as the user meets them: in `inspect`, pasted into the spec or the record, and on the first page."""

from pathlib import Path

import pytest
import yaml

from reportgen.evaluation.settings import as_yaml
from tests.support import a_spec, a_test, files_here, html_text

ROWS = "".join(f"{n},A{n},pass,{'N' if n == 4 else 'Y'},F{n % 2}\n" for n in range(1, 10))
LOG = f"No.,S/N,Result,Valid?,Fixture\n{ROWS}Overall,,pass,,\n"


@pytest.fixture(autouse=True)
def files(write):
    write("spec.yaml", a_spec(a_test(p0=0.99, p1=0.77, alpha=0.1)))
    write("log.csv", LOG)


def test_inspect_shows_the_reading_and_writes_nothing(run):
    ran = run("inspect", "spec.yaml", "log.csv")
    text = " ".join(ran.out.split())
    assert ran.code == 2 and files_here() == ["log.csv", "spec.yaml"]
    for words in (
        "Read 9 rows",
        "Column serial 'S/N'",
        "Not read 'No.', 'Valid?', 'Fixture'",
        "line 11 the row 'Overall'",
    ):
        assert words in text
    assert "Question: log.csv:1: does 'Valid?' say which rows are valid?" in text


def test_nothing_is_written_while_a_question_is_open(run):
    assert run("report", "spec.yaml", "log.csv", "--format", "html").code == 2
    assert files_here() == ["log.csv", "spec.yaml"]


@pytest.mark.parametrize("in_record", [False, True])
def test_each_answer_gives_what_it_says(run, write, in_record):
    found = run("inspect", "spec.yaml", "log.csv", "--json").json
    (question,) = found["questions"]
    assert question["id"] == "t" and found["logs"][0]["files"][0]["left_out"][0]["line"] == 11
    verdicts = []
    for answer in question["answers"]:
        write("spec.yaml", a_spec(a_test(p0=0.99, p1=0.77, alpha=0.1, **({} if in_record else answer["settings"]))))
        write("record.yaml", yaml.safe_dump({"logs": {"t": answer["settings"] if in_record else {}}}))
        arguments = ("spec.yaml", "log.csv", "--record", "record.yaml")
        assert run("inspect", *arguments).code == 0
        verdicts.append(run("status", *arguments, "--json").json["verdict"])
        assert f": {verdicts[-1].replace('continue', 'no decision yet')} (" in answer["means"]
    assert verdicts == ["accept", "continue", "continue"]


def test_an_answer_names_no_result_while_another_question_would_follow(run, write):
    write("log.csv", LOG.replace("Result", "Befund"))
    answers = run("inspect", "spec.yaml", "log.csv", "--json").json["questions"][0]["answers"]
    assert "'Befund' is result: a further question follows" in [each["means"] for each in answers]


@pytest.mark.parametrize(
    ("log", "settings", "words"),
    [
        (LOG, {"ignore": ["Valid?"]}, "The setting log.ignore changes the verdict"),
        (LOG.replace(",N,", ",Y,") + "10,A10,fail,Y,F0\n", {"skip_lines": [12]}, None),
        (
            LOG.replace(",N,", ",Y,").replace("1,A1,", "0,A0,fail,Y,F0\n1,A1,"),
            {"skip_lines": [2]},
            "The setting log.skip_lines changes the verdict: without it the verdict would be “reject”.",
        ),
    ],
)
def test_the_first_page_says_when_a_setting_changes_the_verdict(run, write, log, settings, words):
    write("log.csv", log)
    write("record.yaml", yaml.safe_dump({"logs": {"t": {"log": settings}}}))
    found = run("status", "spec.yaml", "log.csv", "--record", "record.yaml", "--json").json
    lines = [line for line in found["irregularities"] if "changes the verdict" in line]
    assert found["verdict"] == "accept" and [line[: len(words)] for line in lines] == ([words] if words else [])


@pytest.mark.slow
def test_the_report_has_the_deciding_setting_and_the_rows_left_out(run, write):
    write("record.yaml", "logs: {t: {log: {ignore: ['Valid?']}}}")
    assert run("report", "spec.yaml", "log.csv", "--record", "record.yaml", "--format", "html").code == 0
    text = html_text(Path("spec-report.html"))
    assert "changes the verdict" in text and "the row 'Overall'" in text


def test_one_log_cannot_serve_two_tests_that_are_run_differently(run, write):
    cold, hot = (a_test(id=name, conditions=[{"text": name}]) for name in ("cold", "hot"))
    write("log.csv", "serial,result\n" + "".join(f"A{n},pass\n" for n in range(9)))
    arguments = ("spec.yaml", "cold=log.csv", "hot=log.csv", "--json")
    write("spec.yaml", a_spec(cold, hot))
    (question,) = run("inspect", *arguments).json["questions"]
    assert question["code"] == "shared_log"
    write("spec.yaml", a_spec(cold, hot | question["answers"][0]["settings"]))
    assert run("status", *arguments).json["verdict"] == "accept"


@pytest.mark.parametrize(
    "text", ["Load [kN]", "no", "1", "a: b", "", "#", "'x\"", "é\n\u200b", "1e3", "~", "2026-03-02"]
)
def test_any_heading_can_be_pasted(text):
    assert yaml.safe_load(as_yaml({text: [text]})) == {text: [text]}
