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
