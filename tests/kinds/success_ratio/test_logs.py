"""From a log to a verdict, under a plan of 9 trials that accepts 1 failure."""

import pytest
from scipy.stats import binomtest

from tests.support import a_log, a_spec, a_test

TWO_CRITERIA = [{"column": "result"}, {"column": "ms", "min": 0.1, "max": 0.3}]


@pytest.fixture
def status(run, write):
    def command(log, **keys):
        return run("status", write("spec.yaml", a_spec(a_test(**keys))).name, write("log.csv", log).name, "--json")

    return command


def counts(ran):
    return [(each["verdict"], each["trials"], each["failures"]) for each in ran.json["results"]]


def codes(ran):
    return [warning["code"] for warning in ran.json["warnings"]]


@pytest.mark.parametrize(
    ("results", "code", "expected"),
    [
        ("ppppppppp", 0, ("accept", 9, 0)),
        ("ppppfpppp", 0, ("accept", 9, 1)),
        ("fpppppppf", 1, ("reject", 9, 2)),
        ("pff", 1, ("reject", 3, 2)),
        ("pppppppp", 3, ("continue", 8, 0)),
        ("f", 3, ("continue", 1, 1)),
    ],
)
def test_verdicts_and_exit_codes(status, results, code, expected):
    ran = status(a_log(results))
    assert (ran.code, ran.json["verdict"], counts(ran)) == (code, expected[0], [expected])


def test_the_interval_agrees_with_scipy(status):
    estimate = status(a_log("ppppfpppp")).json["results"][0]["estimate"]
    assert [estimate["lower"], estimate["upper"]] == pytest.approx(list(binomtest(8, 9).proportion_ci(0.9)))
    assert estimate["lower_one_sided"] == pytest.approx(binomtest(8, 9, alternative="greater").proportion_ci(0.9).low)


def test_failures_after_the_end_are_not_counted_but_warned_of(status):
    ran = status(a_log("ppppfpppp" + "pf"))
    assert (counts(ran), codes(ran)) == ([("accept", 9, 1)], ["uncounted_failure"])
    assert "log.csv:12: warning" in ran.err
    assert any("not counted" in line for line in ran.json["irregularities"])


@pytest.mark.parametrize(
    ("reading", "guard_band", "failures"),
    [("0.3", 0, 0), ("0.1", 0, 0), ("0.3001", 0, 1), ("0.0999", 0, 1), ("0.2", 0.1, 0), ("0.2001", 0.1, 1)],
)
def test_limits_are_inclusive_and_guard_bands_exact(status, reading, guard_band, failures):
    criteria = [{"column": "ms", "min": 0.1, "max": 0.3, "guard_band": guard_band}]
    assert counts(status(f"ms\n{reading}\n", criteria=criteria)) == [("continue", 1, failures)]


def test_every_criterion_must_hold_and_a_trial_fails_once(status):
    ran = status("result,ms\npass,0.2\npass,0.4\nfail,0.2\nfail,0.4\n", criteria=TWO_CRITERIA)
    assert counts(ran) == [("reject", 4, 3)]


def test_a_failed_trial_needs_no_reading(status):
    assert counts(status("result,ms\nfail,\n", criteria=TWO_CRITERIA)) == [("continue", 1, 1)]


def test_unfilled_rows_at_the_end_are_not_trials(status):
    assert counts(status("trial,result\n1,pass\n2,\n3,\n")) == [("continue", 1, 0)]


@pytest.mark.parametrize(
    ("log", "keys", "message"),
    [
        ("result\npass\npartial\n", {}, "log.csv:3: the criteria do not map the outcome 'partial'"),
        ("result,ms\npass,\n", {"criteria": TWO_CRITERIA}, "log.csv:2: ms is empty"),
        ("trial,result\n1,pass\n2,\n3,pass\n", {}, "log.csv:3: this row is not filled in"),
        ("lot,result\nA,pass\nB,pass\n", {}, "log.csv:3: this qualification test mixes the lots A and B"),
        ("lot,result\nA,pass\nC,pass\n", {"lots": ["A", "B"]}, "log.csv:3: the lot 'C' is not among"),
        ("serial,result\n7,fail\n7,pass\n", {}, "log.csv:3: the serial number '7' is used twice"),
        ("trial,result\n1,fail\n1,pass\n", {}, "log.csv:3: the trial number '1' is used twice"),
        ("result,void\nfail,oops\n", {"void_reasons": ["rig fault"]}, "log.csv:2: 'oops' is not an agreed reason"),
        ("result,void\nfail,x\n", {}, "log.csv:2: 'x' in void is not a reason"),
        (
            "result,temp\npass,-40\npass,-37.9\n",
            {"conditions": [{"column": "temp", "min": -42, "max": -38}]},
            "log.csv:3: temp is −37.9, outside the conditions",
        ),
    ],
)
def test_what_a_person_must_decide_is_refused(status, log, keys, message):
    ran = status(log, **keys)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_a_no_test_may_be_outside_the_conditions_and_be_run_again(status):
    log = "serial,result,temp,void\n7,fail,20,rig fault\n7,pass,-40,\n"
    ran = status(log, conditions=[{"column": "temp", "max": -38}])
    assert counts(ran) == [("continue", 1, 0)]
    assert ran.json["results"][0]["no_tests"] == 1


@pytest.mark.parametrize(("no_tests", "expected"), [(1, []), (2, ["no_tests_matter"])])
def test_no_tests_that_would_change_the_verdict_are_warned_of(status, no_tests, expected):
    ran = status("result,void\n" + "fail,rig fault\n" * no_tests + "pass,\n" * 9)
    assert (counts(ran), codes(ran)) == ([("accept", 9, 0)], expected)


def test_each_lot_has_a_verdict_in_acceptance(status):
    ran = status("lot,result\n" + "A,pass\nB,fail\n" * 2 + "A,pass\n" * 7 + "C,pass\n", phase="acceptance")
    assert [each["lot"] for each in ran.json["results"]] == ["A", "B", "C"]
    assert counts(ran) == [("accept", 9, 0), ("reject", 2, 2), ("continue", 1, 0)]
    assert (ran.code, ran.json["verdict"], ran.json["interim"]) == (1, "reject", True)


def test_named_lots_are_pooled_in_qualification(status):
    assert counts(status("lot,result\n" + "A,pass\n" * 5 + "B,pass\n" * 4, lots=["A", "B"])) == [("accept", 9, 0)]


def test_a_test_without_data_keeps_the_program_undecided(run, write):
    write("spec.yaml", a_spec(a_test(id="hot"), a_test(id="cold")))
    write("log.csv", a_log("p" * 9))
    ran = run("status", "spec.yaml", "hot=log.csv", "--json")
    assert (ran.code, counts(ran), ran.json["not_covered"]) == (3, [("accept", 9, 0)], ["cold"])
    assert "ID=FILE" in run("status", "spec.yaml", "log.csv").err
