"""The validation passes on a sound installation, and fails on a broken one."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy
import pytest

from reportgen.selftest.check import Check
from reportgen.selftest.validation import Outcome, Validation
from tests.support import ROOT, pdf_text

# Each is a slip that a maintainer could make: the file, the sound text, the broken text, and who must notice.
BREAKAGES = [
    ("formats.py", 'return probability(value, "up")', 'return probability(value, "down")', "Cautious rounding"),
    (
        "stats/trials/intervals.py",
        "(successes, failures + 1, tail)",
        "(successes, failures, tail)",
        "Clopper–Pearson limits",
    ),
    ("stats/timed/rate_estimate.py", "abs(statistic) / math.sqrt(2)", "abs(statistic)", "Trend test"),
    ("stats/life/nonparametric.py", "1 - failures / at_risk,", "1 - failures / (at_risk + 1),", "Kaplan–Meier"),
    ("stats/downtime/limits.py", "Estimate(up / (up + down),", "Estimate(1 - down / up,", "Downtime"),
    ("evaluation/acceleration/model.py", "_ZERO_CELSIUS = 273.15", "_ZERO_CELSIUS = 273", "Requirement to plan"),
    ("kinds/success_ratio/finding/decision.py", "self.quota - self.tested", "0", "Contract to verdict"),
]


@pytest.mark.slow
def test_a_sound_installation_passes_and_gets_a_record_to_sign(run):
    ran = run("selftest", "--json", "-o", "record", "--date", "2026-03-02")
    assert (ran.code, ran.err, ran.json["passed"]) == (0, "", True)
    assert all(check["source"] and check["passed"] for check in ran.json["checks"])
    assert ran.json["versions"]["numpy"] == numpy.__version__
    stored = json.loads(Path("record/reportgen-selftest.json").read_text(encoding="utf-8"))
    assert stored["checks"] == ran.json["checks"]
    text = pdf_text("record/reportgen-selftest.pdf")
    assert all(words in text for words in ("NIST/SEMATECH", f"numpy {numpy.__version__}", "Quality manager"))
    assert ran.json["summary"] in pdf_text("record/reportgen-selftest.pdf", 1)


@pytest.mark.slow
def test_broken_routines_fail_it(tmp_path):
    for name in ("reportgen", "templates"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name, sound, broken, _ in BREAKAGES:
        path = tmp_path / "reportgen" / name
        text = path.read_text(encoding="utf-8")
        assert text.count(sound) == 1, name
        path.write_text(text.replace(sound, broken), encoding="utf-8")
    command = [sys.executable, "-m", "reportgen", "selftest", "--json"]
    settings = {**os.environ, "PYTHONPATH": str(tmp_path)}
    done = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True, check=False)
    assert done.returncode == 1, done.stderr
    failed = {check["method"] for check in json.loads(done.stdout)["checks"] if not check["passed"]}
    assert failed >= {method for *_, method in BREAKAGES}
    assert "Do not rely on this installation" in pdf_text(tmp_path / "reportgen-selftest.pdf", 1)


@pytest.mark.parametrize(("found", "holds"), [(100.9, True), (101.1, False), (float("nan"), False), (None, False)])
def test_a_check_holds_within_its_tolerance_alone(found, holds):
    check = Check("m", "c", float, 100, "s", 0.01, relative=True)
    assert Validation((Outcome(check, found),), {}).passed == holds


def test_no_checks_are_no_pass():
    assert not Validation((), {}).passed
