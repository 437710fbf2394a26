"""A test stand's records: what is a no-test, and that no retry hides a failure."""

import pytest

from tests.logs.writers import case, junit, openhtf, phase
from tests.support import a_spec, a_test, html_text

OUTCOME = [{"column": "outcome"}]
FAILED = {"outcome": "FAIL", "measured": "FAIL"}


def counts(ran):
    (result,) = ran.json["results"]
    return result["trials"], result["failures"], result["no_tests"]


def codes(ran):
    return {warning["code"] for warning in ran.json["warnings"]}


@pytest.mark.parametrize("keys", [{}, {"criteria": OUTCOME}])
@pytest.mark.parametrize("first", [phase(6.2, **FAILED), phase(6.2, "SKIP", "FAIL")])
def test_a_phase_that_failed_and_then_passed_is_a_failure(status, first, keys):
    ran = status(openhtf("A", first, phase(3.1)), **keys)
    assert (counts(ran), codes(ran)) == ((1, 1, 0), {"passed_on_retry"})


def test_an_attempt_that_breaks_only_the_specs_limit_is_a_failure(status):
    assert counts(status(openhtf("A", phase(6.2, "SKIP"), phase(3.1)))) == (1, 1, 0)


@pytest.mark.slow
def test_the_report_shows_the_readings_of_both_attempts(run, write, tmp_path):
    write("spec.yaml", a_spec(a_test(criteria=[{"column": "delay_ms", "max": 5}])))
    write("A.json", openhtf("A", phase(6.2, **FAILED), phase(3.1)))
    assert run("report", "spec.yaml", "A.json", "--format", "html").code == 0
    text = html_text(tmp_path / "spec-report.html")
    assert "6.2, above the limit of 5" in text and "Another attempt gave delay_ms 3.1" in text


@pytest.mark.parametrize(
    "record",
    [
        openhtf("A", phase(None, measured="UNSET")),
        openhtf("A", phase("nan")),
        openhtf("A", phase(float("nan"))),
        openhtf("A", phase("nan", **FAILED), outcome="FAIL"),
        openhtf("A", phase(None, "FAIL", "UNSET"), phase(3.1)),
    ],
    ids=["unset", "nan", "bare NaN", "failed nan", "unset, then repeated"],
)
@pytest.mark.parametrize("log", [None, {"stand_failures": "criteria"}])
def test_a_measurement_without_a_value_is_empty_and_never_a_pass(status, record, log):
    ran = status(record, log=log)
    assert ran.code == 2 and "log.dat:1: delay_ms is empty" in ran.err


def test_an_attempt_that_left_no_reading_is_pointed_out(status):
    ran = status(openhtf("A", phase(None, "SKIP", "UNSET"), phase(3.1)))
    assert (counts(ran), codes(ran)) == ((1, 0, 0), {"attempt_without_reading"})


@pytest.mark.parametrize(
    ("log", "reason"),
    [
        (openhtf("A", phase(None, "ERROR", "UNSET"), outcome="ABORTED"), "aborted"),
        (openhtf("A", phase(None, "SKIP", "UNSET")), "skipped"),
        (junit(case("a", '<skipped message="no unit"/>')), "skipped"),
    ],
    ids=["aborted", "skipped phase", "skipped case"],
)
def test_a_skipped_or_aborted_run_is_a_listed_no_test(status, log, reason):
    ran = status(log)
    assert (counts(ran), codes(ran)) == ((0, 0, 1), set())
    assert f"“{reason}”" in ran.json["irregularities"][0]
    assert codes(status(log, void_reasons=["rig fault"])) == {"no_test_not_agreed"}


def test_aborting_after_a_failure_is_pointed_out(status):
    assert "no_test_had_failed" in codes(status(openhtf("A", phase(6.2, **FAILED), outcome="ABORTED")))


def test_a_unit_that_is_run_again_keeps_its_failure(status):
    runs = openhtf("A", phase(6.2, **FAILED), outcome="FAIL"), openhtf("A", phase(3.1), minute=1)
    assert "may be a retry" in status(*runs).err
    assert counts(status(*runs, log={"repeats": "retries"})) == (1, 1, 0)


def test_a_stands_unit_must_be_the_specs(status):
    assert "is in 's'" in status(openhtf("A", phase(3)).replace('"ms"', '"s"')).err


@pytest.mark.parametrize(
    "inside", ["<failure/>", "<flakyFailure/>", "<failure/><rerunFailure/>", "<failure/><skipped/>"]
)
def test_junit_failures(status, inside):
    assert counts(status(junit(case("a"), case("b", inside)), criteria=OUTCOME)) == (2, 1, 0)


def test_the_reading_of_a_flaky_case_cannot_pass_it_unasked(status):
    assert "stand_failures" in status(junit(case("a", "<flakyFailure/>", delay_ms=3))).err


def test_a_suite_that_counts_more_failures_than_it_shows_is_refused(status):
    assert "counts 1 failures" in status(junit(case("a"), attributes='failures="1"'), criteria=OUTCOME).err


def test_a_cases_duration_is_in_seconds(status):
    assert counts(status(junit(case("a")), criteria=[{"column": "time", "max": 0.05, "unit": "s"}])) == (1, 1, 0)
    assert "is in 's'" in status(junit(case("a")), criteria=[{"column": "time", "max": 5, "unit": "h"}]).err
