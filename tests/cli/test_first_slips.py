"""What a new user gets wrong first is answered in one message that says what to type."""

import pytest


@pytest.mark.parametrize(
    ("words", "message", "hint"),
    [
        ("check igniter", "cannot be read", "Did you mean 'igniter.yaml'?"),
        ("check igniter.record.yaml", "this is a record, not a spec.", "--record"),
        ("status igniter-firing.csv igniter.yaml", "this is a log, not a spec.", "comes first"),
        ("status igniter.yaml igniter-firing.csv igniter.record.yaml", "this is YAML, not a log.", "--record"),
        ("diff igniter.yaml", "nothing to compare", "HEAD:igniter.yaml igniter.yaml"),
        ("design", "no requirement", "--reliability and --confidence"),
    ],
)
def test_a_slip_gets_one_message(run, words, message, hint):
    assert run("init", "igniter").code == 0
    ran = run(*words.split())
    first, second = ran.err.splitlines()
    assert ran.code == 2
    assert message in first
    assert hint in second


def test_a_workbook_is_not_taken_for_a_spec(run):
    run("init", "igniter")
    run("plan", "igniter.yaml", "--format", "html")
    assert "this is a log, not a spec." in run("status", "igniter-firing-log.xlsx", "igniter.yaml").err


def test_a_spec_that_has_lost_its_top_is_still_told_what_it_lacks(run, write):
    write("part.yaml", "id: firing\nphase: qualification\np1: 0.9\nbeta: 0.1\n")
    assert "'item' is missing" in run("check", "part.yaml").err


@pytest.mark.parametrize(
    ("part", "keys", "hint"),
    [
        ("tests", "phase: qualification, m1: 200, confidence: 90%", "Add 'kind: failure_rate'"),
        ("tests", "phase: qualification, a0: 0.99, a1: 0.97, alpha: 0.1, beta: 0.1", "Add 'kind: availability'"),
        ("tests", "kind: downtime", "Move this entry under 'analyses'."),
        ("analyses", "kind: failure_rate", "Move this entry under 'tests'."),
    ],
)
def test_an_entry_of_another_kind_is_told_which(run, write, part, keys, hint):
    write("spec.yaml", f"reportgen: 1\nitem: {{name: Pump}}\n{part}: [{{id: a, {keys}}}]\n")
    ran = run("check", "spec.yaml")
    assert ran.code == 2
    assert hint in ran.err
    assert "p1" not in ran.err
