"""The calibration is kept for `status`, and neither a kept nor a locked one is taken on trust."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from reportgen import InputError, load
from reportgen.evaluation import cache
from reportgen.evaluation.plan import PlannedTest
from reportgen.kinds.sensitivity import design
from reportgen.lock.agreed import agreed_plan
from reportgen.lock.file import write_lock
from reportgen.stats import sensitivity
from tests.kinds.sensitivity.shots import PLAN, fired, log, spec


@pytest.fixture
def simulations(run, write, monkeypatch, tmp_path):
    """Runs a command as a new process would, and gives how often it calibrated, with what it did."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    write("log.csv", log(fired()[:9]))
    load(write("s.yaml", spec())).design()
    known, summaries, calls = dict(design._calibrations), dict(design._summaries), []

    def calibrate(*case):
        calls.append(case)
        return known[case[:-1]]

    def command(*words):
        calls.clear()
        monkeypatch.setattr(sensitivity, "calibrate_sensitivity", calibrate)
        monkeypatch.setattr(design, "_calibrations", {})
        monkeypatch.setattr(design, "_summaries", dict(summaries))
        ran = run(*words)
        return len(calls), ran

    return command


STATUS = ("status", "s.yaml", "log.csv", "--json")


def test_status_alone_reads_the_cache_with_or_without_a_lock(simulations):
    assert simulations(*STATUS)[0] == 0
    assert simulations("lock", "s.yaml")[0] == 1
    calls, ran = simulations(*STATUS)
    assert (calls, ran.json["locked"]) == (0, True)
    assert simulations("check", "s.yaml")[0] == simulations("lock", "s.yaml", "--check")[0] == 1


def test_an_edited_entry_or_one_of_other_code_is_passed_over_and_made_again(simulations, monkeypatch):
    honest = simulations(*STATUS)[1].json
    for entry in Path("cache/reportgen").iterdir():
        entry.write_text(entry.read_text().replace('"critical_value": ', '"critical_value": 0.5, "was": '))
    calls, ran = simulations(*STATUS)
    assert (calls, ran.json) == (1, honest)
    assert simulations(*STATUS)[0] == 0
    monkeypatch.setattr(design, "_code_digest", lambda: "another release")
    assert simulations(*STATUS)[0] == 1


def test_where_the_cache_cannot_be_written_the_temporary_folder_serves(write, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(write("a-file", "")))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    cache.remember("key", {"a": 1})
    assert cache.recall("key") is None
    with cache.using_cache():
        assert (cache.recall("key"), cache.recall("other")) == ({"a": 1}, None)


def test_a_lock_with_a_lower_critical_value_is_refused_though_its_checksums_hold(simulations, write):
    plan = load(write("s.yaml", spec(waiver="Agreed with the customer"))).design()
    lowered = PlannedTest(replace(plan.tests[0].design, critical_value=0.85))
    write("s.lock", write_lock(replace(plan, tests=(lowered,))))
    for words in (STATUS, STATUS, ("check", "s.yaml")):
        ran = simulations(*words)[1]
        assert ran.code == 2
        assert "critical value of 't', 0.85, is too low" in ran.err


def test_an_agreed_value_gets_its_own_risk_and_a_damaged_one_is_refused(write):
    program = load(write("s.yaml", spec()))
    own = program.design().tests[0]
    higher = agreed_plan(program.spec, {"t": {**own.plan_json(), "critical_value": 3}}, None).tests[0]
    assert higher.beta < own.beta / 2
    for damage in ({"critical_value": "2"}, {"critical_value": float("nan")}, {"max_trials": 19}, {"type": "neyer"}):
        with pytest.raises(InputError, match="agreed plan"):
            agreed_plan(program.spec, {"t": own.plan_json() | damage}, None)


@pytest.mark.parametrize(
    ("keys", "effect"),
    [
        ({"all_fire": 19}, "weakens"),
        ({"no_fire": None}, "weakens"),
        ({"no_fire": 3}, "strengthens"),
        ({"plan": {**PLAN, "trials": 30}, "stopped_after": 20, "waiver": "Out of units"}, "weakens"),
    ],
)
def test_diff_knows_which_way_a_change_goes(run, write, keys, effect):
    ran = run("diff", write("old.yaml", spec()), write("new.yaml", spec(**keys)))
    assert ran.code == 1
    assert effect in ran.out.lower()
    assert ({"weakens", "strengthens"} - {effect}).pop() not in ran.out.lower()


@pytest.mark.slow
def test_status_imports_nothing_heavy(simulations, write):
    write("log.csv", log(fired()))
    script = (
        "import sys; from reportgen import cli; assert cli.run(['status', 's.yaml', 'log.csv']) == 0; "
        "assert not {'scipy.stats', 'scipy.optimize', 'matplotlib'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
