import math

import pytest

import reportgen
from tests.kinds.timed.specs import check, fixed, log, renewal, result, status, warning_codes
from tests.support import ROOT, html_text

PAIR = renewal(positions=2, **fixed(10, 1))
NOMINAL = {"type": "wald", "thresholds": "nominal"}


def test_the_published_test_is_refused_without_a_waiver_and_prints_its_true_risks_with_one(run, write):
    refused = check(run, write, renewal(plan=NOMINAL))
    assert refused.code == 2 and "true consumer's risk is 12.0%, above the stated beta of 10%" in refused.err
    test = check(run, write, renewal(plan=NOMINAL, waiver="Agreed")).json["tests"][0]
    assert test["risks"]["beta"] == pytest.approx(0.12, abs=0.005)
    assert test["risks"]["beta"] < test["simulation"]["beta"]["upper"] < test["risks"]["beta"] + 0.002


def test_a_risk_within_the_simulations_error_of_the_stated_one_is_not_taken_as_met(run, write):
    keys = {"alpha": 0.5, "plan": {"type": "fixed", "duration": (math.log(1 / 0.0988) / 20) ** 2, "accept": 0}}
    refused = check(run, write, renewal(**keys))
    assert refused.code == 2 and "cannot be shown to meet its risks" in refused.err
    write("s.yaml", renewal(**keys, waiver="Agreed"))
    assert "Waiver: the simulated beta has an upper limit of 10.1%" in run("check", "s.yaml").out


@pytest.mark.slow
def test_a_given_duration_takes_the_most_failures_that_meet_beta(run, write):
    accept = (
        len(check(run, write, renewal(plan={"type": "fixed", "duration": 0.2})).json["tests"][0]["plan"]["boundary"])
        - 2
    )
    risks = [
        check(run, write, renewal(**fixed(0.2, n))).json["tests"][0]["risks"]["beta"] for n in (accept, accept + 1)
    ]
    assert risks[0] <= 0.1 < risks[1]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"h1": {"scale": 3, "shape": 0.9}}, "h0 and h1 are the same"),
        ({"h0": {"scale": 0.1, "shape": 0.5}}, "Are they swapped?"),
        ({"h0": {"scale": 3, "shape": 1}, "h1": {"scale": 1, "shape": 2}}, "cross at about 0.347"),
        ({"h0": {"scale": 1, "shape": 2}, **fixed(5, 90)}, "before the plan ends"),
        ({"h0": {"scale": 0.9, "shape": 3000}}, "Are scale and shape swapped?"),
        ({"h0": {"scale": 3, "shape": 2}, "renewal": "mixed_exponential"}, "Use 'renewal: exact'"),
        ({"renewal": {"type": "mixed_exponential", "h0": {"weights": [0.5, 0.2], "rates": [1, 2]}}}, "add up to 1"),
        ({"beta": 1e-6}, "simulation cannot confirm"),
        ({"alpha": None}, "'alpha' is missing"),
        (fixed(1e4, 15_000), "too large to simulate"),
    ],
)
def test_a_faulty_spec_is_refused_with_its_line(run, write, keys, message):
    ran = check(run, write, renewal(**keys))
    assert ran.code == 2 and ran.err.startswith("s.yaml:") and message in ran.err


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"h0": {"scale": 1, "shape": 2}}, "crossing_later"),
        ({"renewal": "mixed_exponential"}, "surrogate_unused"),
        (
            {"plan": "wald", "renewal": {"type": "mixed_exponential", "h0": {"weights": 1, "rates": 0.01}}},
            "poor_surrogate",
        ),
    ],
)
def test_pitfalls_are_warnings(run, write, keys, code):
    assert warning_codes(check(run, write, renewal(**keys))) == [code]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("3,failure,1; 9,end", ("continue", 9, 1)),
        ("3,failure,1; 11,failure,2", ("accept", 10, 1)),
        ("3,failure,1; 4,stop,all; 6,start,all; 11,failure", ("reject", 9, 2)),
        ("3,failure,1; 4,stop,2; 6,start,2; 11,end", ("continue", 9, 1)),
        ("3,failure,1; 4,stop,2; 6,start,2; 11,failure,1; 12,end", ("accept", 10, 1)),
        ("3,failure,1; 4,stop,2; 6,start,2; 11,failure,2", ("reject", 9, 2)),
        ("1,stop,2; 3,failure,1; 5,failure,1", ("reject", 5, 2)),
    ],
)
def test_time_is_what_each_position_has_run(run, write, rows, expected):
    found = result(run, write, PAIR, log(rows))
    assert (found["verdict"], found["time"], found["failures"]) == expected


def test_a_position_that_is_behind_holds_up_the_acceptance(run, write):
    said = status(run, write, PAIR, log("1,stop,2; 3,failure,1; 50,end")).json["statements"][0]
    assert said["verdict"] == "continue" and "furthest behind has 9\u00a0kh to go" in said["outlook"]
    assert "does not say which position" in status(run, write, PAIR, log("1,stop,2; 2,start,2; 4,failure")).err


def test_with_no_failure_the_bound_on_the_scale_has_a_closed_form(run, write):
    found = result(run, write, renewal(**fixed(0.02, 0)), log("0.02,end"))["estimate"]
    assert (found["value"], found["upper"], found["shape"]) == (None, None, 0.5)
    assert found["lower_one_sided"] == pytest.approx(0.02 * (20 / math.log(10)) ** 2, rel=0.02)


def test_reliability_is_given_only_for_a_known_shape(write):
    def found(spec):
        program = reportgen.load(write("s.yaml", spec))
        finding = program.evaluate(write("l.csv", log("0.02,end"))).covered[0].finding
        return program.spec.tests[0].GIVES_RELIABILITY, finding.reliability(0.02, 0.9)

    assert found(renewal(**fixed(0.02, 0))) == (None, None)
    gives, estimate = found(renewal(h0={"scale": 9, "shape": 0.5}, **fixed(0.02, 0)))
    assert (gives, estimate.lower_one_sided) == ("over_time", pytest.approx(0.1 ** (1 / 20), rel=0.002))


@pytest.mark.slow
def test_the_report_shows_what_the_method_rests_on(run, tmp_path):
    specs = ROOT / "specs"
    assert (
        run("report", specs / "published-renewal.yaml", specs / "published-renewal-life.csv", "--format", "html").code
        == 0
    )
    text = html_text(tmp_path / "published-renewal-report.html")
    shown = (
        "Hazard under both hypotheses",
        "Reliability under both hypotheses",
        "The renewal functions: the failures expected",
        "The test's path through the decision regions",
        "OC curves over the scale, for 4 shapes",
        "its producer's risk would really be as high as 16%",
        *("−17.865918", "3.6924275", "−54.7%"),
    )
    assert [each for each in shown if each not in text] == []


@pytest.mark.slow
def test_the_valve_seats_have_run_as_far_as_the_youngest_engine(run, write, real_data):
    lives = {"h0": {"scale": 600, "shape": 1.2}, "h1": {"scale": 300, "shape": 1.2}}
    write("s.yaml", renewal(**lives, unit="d", positions=41, **fixed(500, 50)))
    found = run("status", "s.yaml", real_data / "valve-seats.csv", "--json").json["results"][0]
    assert (found["verdict"], found["logged"]) == ("continue", {"time": 389, "failures": 48})
