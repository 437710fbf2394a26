"""What every command has in common: help, exit codes, and clean output."""

import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest

import reportgen
from reportgen.cli import COMMANDS
from tests.support import REPORTGEN, SMALLEST, a_log, a_spec, files_here, pdf_text


def test_version(run):
    assert run("--version").out == f"reportgen {reportgen.__version__}\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command, run):
    assert f"\n  {command} " in run("--help").out
    assert re.search(rf"Examples?:\n(.*\n)*.*reportgen {command}", run(command, "--help").out)


@pytest.mark.slow
@pytest.mark.parametrize(("results", "code"), [("p" * 9, 0), ("ff", 1), ("ppp", 3)])
def test_status_exits_with_the_verdict_and_report_with_0(results, code, run, write):
    inputs = write("s.yaml", a_spec()), write("log.csv", a_log(results))
    assert run("status", *inputs).code == code
    assert files_here() == ["log.csv", "s.yaml"]
    assert run("report", *inputs, "--format", "html").code == 0


@pytest.mark.parametrize(
    "words",
    [
        (),
        ("stauts",),
        ("check",),
        ("check", "absent.yaml"),
        ("status", "s.yaml", "absent.csv"),
        ("status", "s.yaml", "other=log.csv"),
        ("plan", "s.yaml", "--format", "docx"),
        ("plan", "s.yaml", "--date", "tomorrow"),
        ("init", "ignitor"),
    ],
)
def test_bad_usage_exits_with_2_and_writes_nothing(words, run, write):
    write("s.yaml", a_spec()), write("log.csv", a_log("p"))
    ran = run(*words)
    assert (ran.code, ran.out) == (2, "")
    assert ran.err
    assert "Traceback" not in ran.err
    assert files_here() == ["log.csv", "s.yaml"]


def test_a_fault_is_never_mistaken_for_a_reject(run, write, monkeypatch):
    monkeypatch.delenv("REPORTGEN_DEBUG")
    monkeypatch.setattr("reportgen.program.evaluate_plan", lambda *_: 1 / 0)
    ran = run("status", write("s.yaml", a_spec()), write("log.csv", a_log("ff")), "--json")
    assert (ran.code, ran.out) == (70, "")
    assert "gives no verdict: ZeroDivisionError" in ran.err
    assert "Traceback" not in ran.err


@pytest.mark.slow
def test_an_unfinished_test_gives_an_interim_report(run, write):
    run("report", write("s.yaml", a_spec()), write("log.csv", a_log("ppppppp")))
    assert "no decision yet" in pdf_text("s-report.pdf", 1).lower()
    assert "Interim report · Page 2 of" in pdf_text("s-report.pdf", 2)


def test_init_never_overwrites(run):
    assert run("init", "release", "here").code == 0
    Path("here/release.yaml").write_text("mine")
    ran = run("init", "release", "here")
    assert (ran.code, Path("here/release.yaml").read_text()) == (2, "mine")
    assert run("init", "inflator", "here").code == 0
    assert re.search(r"^igniter +Qualification of an igniter", run("init", "--list").out, re.MULTILINE)


@pytest.mark.slow
def test_plan_keeps_a_log_that_has_been_filled_in(run, write):
    spec, log = write("s.yaml", SMALLEST), Path("s-firing-log.csv")
    assert run("plan", spec, "--format", "html").err == ""
    assert run("plan", spec, "--format", "html").err == ""
    assert run("status", spec, log).code == 3
    head, first, *rest = log.read_text(encoding="utf-8-sig").splitlines()
    cells = dict(zip(head.split(","), first.split(","), strict=True)) | {"delay_ms": "5.1"}
    log.write_text(filled := "\n".join([head, ",".join(cells.values()), *rest]))
    assert "has entries, so it is kept" in run("plan", spec, "--format", "html").err
    assert log.read_text() == filled
    assert run("status", spec, log, "--json").json["results"][0]["failures"] == 1


@pytest.mark.slow
def test_one_bad_spec_does_not_stop_a_batch(run, write):
    specs = [write("a.yaml", a_spec()), write("b.yaml", "reportgen: 1\nitme: x\n"), write("c.yaml", SMALLEST)]
    done = subprocess.run([REPORTGEN, "plan", *specs, "--format", "html"], capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "b.yaml:2:" in done.stderr
    assert sorted(path.name for path in Path().glob("*.html")) == ["a-plan.html", "c-plan.html"]
    checked = run("check", *specs, "--json")
    assert checked.code == 2
    assert ["errors" in each for each in checked.json] == [False, True, False]


def test_two_specs_of_one_name_are_refused_before_either_is_written(run, write):
    ran = run("plan", write("a/s.yaml", a_spec()), write("b/s.yaml", SMALLEST))
    assert (ran.code, list(Path().glob("s-*"))) == (2, [])


@pytest.mark.slow
def test_without_pango_html_and_json_still_work(run, write):
    write("fake/weasyprint.py", "print('a banner')\nraise OSError('cannot load library pango')")
    spec, settings = write("s.yaml", SMALLEST), {**os.environ, "PYTHONPATH": "fake"}

    def command(*words):
        return subprocess.run([REPORTGEN, *words], env=settings, capture_output=True, text=True, check=False)

    refused = command("plan", spec)
    assert (refused.returncode, refused.stdout, list(Path().glob("s-*"))) == (2, "", [])
    assert "--format html" in refused.stderr
    assert "apt-get install libpango" in refused.stderr
    assert command("plan", spec, "--format", "html").returncode == 0
    assert command("check", spec, "--json").stdout == run("check", spec, "--json").out


@pytest.mark.parametrize(("typed", "offered"), [("ve", "verify"), ("init infl", "inflator"), ("plan --wa", "--watch")])
def test_shell_completion(typed, offered):
    words = {"COMP_WORDS": f"reportgen {typed}", "COMP_CWORD": str(len(typed.split()))}
    settings = {**os.environ, "_REPORTGEN_COMPLETE": "bash_complete", **words}
    assert subprocess.run([REPORTGEN], env=settings, capture_output=True, text=True).stdout == f"plain,{offered}\n"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_colour_is_for_terminals_alone(write, monkeypatch):
    command = [REPORTGEN, "status", write("s.yaml", a_spec()), write("log.csv", a_log("ff"))]

    def on_a_terminal():
        ours, theirs = pty.openpty()
        subprocess.run(command, stdout=theirs, check=False)
        shown = os.read(ours, 65536)
        os.close(ours), os.close(theirs)
        return shown

    monkeypatch.delenv("NO_COLOR", raising=False)
    assert b"\x1b[31m" in on_a_terminal()
    assert b"\x1b" not in subprocess.run(command, capture_output=True, check=False).stdout
    monkeypatch.setenv("NO_COLOR", "1")
    assert b"\x1b[31m" not in on_a_terminal()
