"""What a user on Windows meets: no shell to expand wildcards, another code page, and CRLF."""

import os
import subprocess
import sys

import pytest

from reportgen.cli.wildcards import expand, expand_data
from tests.support import ROOT, a_log, a_spec


def test_wildcards_are_expanded_in_specs_and_logs(run, write):
    for name in ("b", "a"):
        write(f"essais d'été [2]/{name}.yaml", a_spec().replace("\n", "\r\n").encode())
    write("log 1.csv", a_log("p" * 9))
    ran = run("check", "essais d'été [2]/*.yaml")
    assert (ran.code, 0 <= ran.out.find("a.yaml") < ran.out.find("b.yaml")) == (0, True)
    assert run("status", "essais*/a.yaml", "t=log*.csv").code == 0
    ran = run("status", "essais*/*.yaml", "log*.csv")
    assert (ran.code, "matches 2 files" in ran.err) == (2, True)
    ran = run("check", "none*.yaml")
    assert (ran.code, "none*.yaml" in ran.err) == (2, True)


def test_a_name_that_exists_is_never_a_pattern(run, write):
    for name in ("a?.xlsx", "ab.xlsx", "x=1.csv"):
        write(name, "")
    assert expand("a?.xlsx") == ["a?.xlsx"]
    assert expand_data("t=a?.xlsx#Run 1") == ["t=a?.xlsx#Run 1"]
    assert expand_data("t=a*.xlsx#Run 1") == ["t=a?.xlsx#Run 1", "t=ab.xlsx#Run 1"]
    assert expand_data("x=*.csv") == ["x=1.csv"]


@pytest.mark.slow
def test_redirected_output_is_utf_8(tmp_path):
    settings = {**os.environ, "PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(ROOT)}
    (tmp_path / "−38 °C.yaml").write_text(a_spec())
    command = [sys.executable, "-m", "reportgen", "check", "−38 °C.yaml", "−40 °C.yaml"]
    done = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True)
    assert ("−38 °C" in done.stdout.decode(), "−40 °C" in done.stderr.decode()) == (True, True)
