"""The Python interface does what the commands do."""

import ast
import datetime
import json
import subprocess
import sys

import pytest

import reportgen
from tests.support import ROOT, SMALLEST, a_log, a_spec, a_test


def test_design_and_evaluate_give_the_commands_json(run, write):
    spec, log = write("s.yaml", a_spec()), write("log.csv", a_log("ppfpppppp"))
    program = reportgen.load(spec)
    assert program.design().to_json() == run("check", spec, "--json").json
    assert program.evaluate(log).to_json() == run("status", spec, log, "--json").json
    assert program.evaluate(log).verdict == "accept"


@pytest.mark.parametrize("form", [str, lambda p: [p], lambda p: f"t={p}", lambda p: {"t": p}, lambda p: {"t": [p]}])
def test_data_may_be_given_in_any_of_its_forms(write, form):
    program = reportgen.load(write("s.yaml", a_spec()))
    assert program.evaluate(form(write("log.csv", a_log("ff")))).verdict == "reject"


def test_a_test_without_data_keeps_the_program_undecided(write):
    program = reportgen.load(write("s.yaml", a_spec(a_test(id="a"), a_test(id="b"))))
    result = program.evaluate({"a": write("log.csv", a_log("p" * 9))})
    assert (result.verdict, result.to_json()["not_covered"]) == ("continue", ["b"])


@pytest.mark.slow
def test_the_writers_give_the_commands_bytes(run, write, tmp_path):
    spec, log = write("s.yaml", a_spec()), write("log.csv", a_log("p" * 9))
    program, day = reportgen.load(spec), datetime.date(2026, 3, 2)
    paths = [*program.write_plan(dir="api", date=day), *program.write_report(log, dir="api", date="2026-03-02")]
    run("plan", spec, "-o", "cli", "--date", day)
    run("report", spec, log, "-o", "cli", "--date", day)
    assert sorted(path.name for path in paths) == sorted(path.name for path in (tmp_path / "cli").iterdir())
    assert all(path.read_bytes() == (tmp_path / "cli" / path.name).read_bytes() for path in paths)


def test_bad_input_raises_with_every_problem_and_its_line(write):
    with pytest.raises(reportgen.InputError) as raised:
        reportgen.load(write("s.yaml", SMALLEST.replace("alpha", "alhpa").replace("p0: 0.99", "p0: high")))
    assert [problem.place.line for problem in raised.value.problems] == [6, 8]


def test_every_public_name_of_stats_is_found_from_the_top():
    """Each topic's names are found by reading its source, so that `__all__` is held against something else."""
    folder = ROOT / "reportgen" / "stats"
    offered = {
        alias.name
        for path in folder.glob("*/__init__.py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ImportFrom) and node.module.startswith("reportgen.stats.")
        for alias in node.names
        if alias.asname != alias.name and alias.name != "check_arguments"
    }
    assert {"smallest_fixed_plan", "fit_life", "System", "mtbf_estimate"} < offered
    assert sorted(offered - set(dir(reportgen.stats))) == []
    assert all(getattr(reportgen.stats, name) is not None for name in offered)
    assert len(reportgen.stats.__all__) == len(set(reportgen.stats.__all__))
    assert not hasattr(reportgen.stats, "no_such_name")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["check", "status"])
def test_check_and_status_load_nothing_that_only_documents_need(command, write):
    spec, log = write("s.yaml", a_spec()), write("log.csv", a_log("p" * 9))
    words = [command, str(spec), *([str(log)] if command == "status" else []), "--json"]
    script = f"import sys, json; from reportgen import cli; cli.run({words!r}); print(json.dumps(list(sys.modules)))"
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    loaded = set(json.loads(out.splitlines()[-1]))
    assert "reportgen.program" in loaded
    assert not loaded & {"matplotlib", "weasyprint", "scipy.stats", "jinja2", "pyhanko", "openpyxl"}
