import json
import re
from pathlib import Path

import pytest
import yaml

from reportgen import load
from reportgen.kinds.success_ratio.design import boundaries
from reportgen.lock import agreed
from reportgen.stats.trials.boundary import Boundary
from tests.support import SMALLEST, a_log, a_spec, a_test


@pytest.fixture
def locked(run, write):
    write("s.yaml", SMALLEST)
    assert run("lock", "s.yaml").code == 0
    return Path("s.lock")


@pytest.fixture
def later_release(monkeypatch):
    """One whose designer prefers another plan that meets both risks."""
    return lambda: monkeypatch.setattr(boundaries, "smallest_fixed_plan", lambda _: Boundary.fixed(158, 4))


def edit(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), encoding="utf-8")


def test_a_lock_is_short_and_says_what_was_agreed(run, locked):
    text = locked.read_text(encoding="utf-8")
    content = yaml.safe_load(text)
    assert len(text.splitlines()) < 30
    assert "- {trials: 132, accept: 3, reject: 4}\n" in text
    assert content["reportgen_lock"] == 1
    assert content["tests"]["firing"]["true_risks"] == {"alpha": 0.04426, "beta": 0.09923}
    assert content["tests"]["firing"]["spec"]["criteria"] == [{"column": "delay_ms", "max": 5.0}]
    checked = run("check", "s.yaml", "--json").json
    assert (checked["fingerprint"], checked["locked"]) == (content["fingerprint"], True)


def test_comments_key_order_layout_and_defaults_change_nothing(run, write, locked):
    write(
        "other.yaml",
        """
        # Reworked.
        tests:
        - {criteria: [{max: 5, column: delay_ms}], beta: 10%, alpha: 5e-2, p1: 95%, p0: .99, plan: fixed,
           title: A heading, phase: qualification, id: firing, kind: success_ratio}
        document: {revision: B}
        item:
          name: "Igniter IG-7"
        reportgen: 1
        """,
    )
    assert run("lock", "other.yaml").code == 0
    assert Path("other.lock").read_bytes() == locked.read_bytes()


def test_a_lock_survives_windows_line_ends_and_a_byte_order_mark(run, locked):
    locked.write_bytes(b"\xef\xbb\xbf" + locked.read_bytes().replace(b"\n", b"\r\n"))
    assert run("lock", "--check", "s.yaml").code == 0


@pytest.mark.parametrize(
    "text", ["no", "1e3", "010", "null", "2026-03-02", "a: b #c", "x\n\n  y ", "试验 \u2028 é", "'\"\\", "=", "<<"]
)
def test_any_text_comes_back_from_a_lock(run, write, text):
    write("s.yaml", a_spec(a_test(procedure=text, conditions=[{"text": text}], void_reasons=[text])).encode())
    assert [run("lock", "s.yaml").code, run("lock", "--check", "s.yaml").code] == [0, 0]
    stored = yaml.load(Path("s.lock").read_text(encoding="utf-8"), yaml.BaseLoader)["tests"]["t"]
    assert stored["spec"]["procedure"].split() == text.split()


def test_the_locked_boundary_decides_under_a_later_release(run, write, locked, later_release):
    before, agreed_plan = locked.read_bytes(), run("check", "s.yaml", "--json").json
    later_release()
    write("free.yaml", SMALLEST)
    write("log.csv", "delay_ms\n" + "9\n" * 4 + "1\n" * 154)
    assert run("status", "free.yaml", "log.csv").code == 0
    assert run("status", "s.yaml", "log.csv").code == 1
    assert run("check", "s.yaml", "--json").json == agreed_plan
    assert "unchanged" in run("lock", "s.yaml").out
    assert locked.read_bytes() == before


def test_locking_again_keeps_the_boundary_of_a_test_that_has_not_changed(run, write, locked, later_release):
    later_release()
    write("s.yaml", SMALLEST + SMALLEST.partition("tests:\n")[2].replace("firing", "second"))
    assert run("lock", "s.yaml").code == 0
    assert [test.plan_json()["max_trials"] for test in load("s.yaml").design().tests] == [132, 158]


def test_risks_are_recomputed_and_never_read_from_the_lock(run, write, monkeypatch):
    write("s.yaml", SMALLEST)
    with monkeypatch.context() as patch:
        patch.setattr("reportgen.lock.file._rounded_up", lambda risk: 0.001)
        run("lock", "s.yaml")
    ran = run("check", "s.yaml", "--json")
    assert ran.json["tests"][0]["risks"]["beta"] == pytest.approx(0.099228, abs=1e-6)
    assert "is 9.93%, where the lock records 0.100%" in ran.err


def test_a_locked_boundary_that_breaks_the_stated_risks_is_refused(run, write, monkeypatch):
    write("s.yaml", SMALLEST)
    with monkeypatch.context() as patch:
        patch.setattr(boundaries, "smallest_fixed_plan", lambda _: Boundary.fixed(50, 3))
        patch.setattr("reportgen.evaluation.risks._NOISE", 100)
        assert run("lock", "s.yaml").code == 0
    ran = run("check", "s.yaml")
    assert (ran.code, "does not meet its risks" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("beta: 0.10", "beta: 0.2", "s.yaml:9: the spec differs from its lock: tests.firing.beta changes from 0.1 to"),
        ("max: 5.0", "max: 5.5", "s.yaml:11: the spec differs from its lock: tests.firing.criteria[delay_ms].max"),
        ("IG-7", "IG-8", "item.name changes from “Igniter IG-7” to “Igniter IG-8”"),
        ("    p0:", "    plan: sequential\n    p0:", "tests.firing.plan is added"),
    ],
)
def test_a_spec_that_has_drifted_is_refused_with_the_difference(run, write, locked, old, new, message):
    edit("s.yaml", old, new)
    write("log.csv", a_log("p"))
    for command in (["check"], ["plan"], ["status", "log.csv"], ["report", "log.csv"]):
        ran = run(command[0], "s.yaml", *command[1:])
        assert (ran.code, message in ran.err) == (2, True)
    assert run("lock", "--check", "s.yaml").code == 1
    assert {path.name for path in Path().iterdir()} == {"s.yaml", "s.lock", "log.csv"}
    assert [run("lock", "s.yaml").code, run("check", "s.yaml").code] == [0, 0]


def test_a_lock_edited_by_hand_is_refused_at_the_line(run, locked):
    before = locked.read_bytes()
    edit(locked, "accept: 3", "accept: 2")
    ran = run("check", "s.yaml")
    line = next(n for n, text in enumerate(locked.read_text().splitlines(), 1) if "accept: 2" in text)
    assert ran.code == 2
    assert re.search(rf"s.lock:{line}: the lock has been edited by hand.*accept changes from 3 to 2", ran.err)
    assert run("lock", "s.yaml").code == 0
    assert locked.read_bytes() == before


def test_no_line_of_a_lock_can_be_dropped_or_changed_unnoticed(run, locked):
    lines = locked.read_text(encoding="utf-8").splitlines(keepends=True)
    for index, line in list(enumerate(lines))[1:]:
        for other in ("", line.rstrip() + "7\n", line.partition(":")[0] + ": [1]\n"):
            locked.write_text("".join([*lines[:index], other, *lines[index + 1 :]]), encoding="utf-8")
            assert run("check", "s.yaml").code == 2, (line, other)


def test_the_same_edit_to_the_spec_and_its_lock_is_refused(run, locked):
    for path in ("s.yaml", locked):
        edit(path, "max: 5.0", "max: 9.0")
    assert "edited by hand" in run("check", "s.yaml").err


def test_check_writes_nothing_and_takes_a_lock_for_its_spec(run, write, locked):
    write("free.yaml", SMALLEST)
    missing = run("lock", "--check", "free.yaml")
    assert (missing.code, "has no lock" in missing.err, Path("free.lock").exists()) == (1, True, False)
    assert run("lock", "--check", "s.lock", "s.yaml").out.count("s.lock holds") == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [(json.dumps({"package": []}), "not a lock of reportgen's"), ("reportgen_lock: 2\n", "Upgrade reportgen")],
)
def test_another_programs_lock_or_a_later_one_is_never_overwritten(run, write, content, message):
    write("s.yaml", SMALLEST)
    path = write("s.lock", content)
    ran = run("lock", "s.yaml")
    assert (ran.code, message in ran.err, path.read_text()) == (2, True, content)


def test_a_locked_plan_is_not_designed_again(run, write, monkeypatch):
    write("s.yaml", a_spec(a_test(plan="sequential")))
    free = run("check", "s.yaml", "--json").json
    run("lock", "s.yaml")
    monkeypatch.delattr(boundaries, "optimal_sequential_plan")
    program = load("s.yaml")
    assert agreed.locked_plan(program.spec, program.lock).to_json() == {**free, "locked": True}
