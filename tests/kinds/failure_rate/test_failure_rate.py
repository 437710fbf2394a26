import csv
import math

import pytest
import yaml
from scipy.stats import chi2

import reportgen
from tests.kinds.timed.specs import check, fixed, log, rate, result, status, warning_codes
from tests.support import ROOT, a_spec, html_text


def limits(found):
    return found["estimate"]["lower"], found["estimate"]["upper"]


@pytest.mark.parametrize(
    ("keys", "time", "accept"),
    [
        ({}, 9274.674, 5),
        ({"plan": "zero_failure", "m0": None, "alpha": None}, 2302.586, 0),
        ({"plan": {"type": "fixed", "duration": 9400, "accept": 5}}, 9400, 5),
        ({"plan": {"type": "fixed", "duration": 20_000}}, 20_000, 13),
    ],
)
def test_fixed_plans(run, write, keys, time, accept):
    plan = check(run, write, rate(**keys)).json["tests"][0]["plan"]
    assert (plan["max_time"], plan["boundary"][-1]["failures"]) == (time, accept + 1)


def test_the_handbook_plan_needs_its_waiver(run, write):
    text = (ROOT / "specs" / "handbook.yaml").read_text(encoding="utf-8")
    assert check(run, write, text).json["tests"][0]["risks"] == pytest.approx(
        {"alpha": 0.1283, "beta": 0.1282}, abs=5e-5
    )
    refused = check(run, write, text.replace("waiver:", "# waiver:"))
    assert refused.code == 2 and refused.err.count("12.9%, above the stated") == 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"m1": 3000}, "must be below m0"),
        ({"m0": None}, "a fixed plan needs m0"),
        ({"m0": None, "plan": "zero_failure"}, "alpha is given without m0"),
        ({"plan": "zero_failure"}, "true producer's risk is 53.6%"),
        ({"plan": {"type": "fixed", "accept": 3}}, "true producer's risk is 18.6%"),
        ({"plan": {"type": "sequential", "max_time": 5000}}, "at least 9274.674"),
        ({"m0": 1000.1}, "so close"),
        ({"m1": 1e-300}, "must lie between"),
        ({"positions": 3, "position_names": ["a", "b"]}, "Name every position"),
        ({"conditions": [{"column": "time", "max": 5}]}, "already has a use"),
    ],
)
def test_a_faulty_spec_is_refused_with_its_line(run, write, keys, message):
    ran = check(run, write, rate(**keys))
    assert ran.code == 2 and ran.err.startswith("s.yaml:") and message in ran.err


def test_pitfalls_are_warnings(run, write):
    assert warning_codes(check(run, write, rate(plan="zero_failure", alpha=None))) == ["rejects_good_product"]
    usual = {"kind": "failure_rate", "beta": 0.1, "plan": "zero_failure"}
    tests = {"id": "q", "phase": "qualification", "m1": 500}, {"id": "a", "phase": "acceptance", "m1": 1000}
    assert warning_codes(check(run, write, a_spec(*(usual | test for test in tests)))) == ["weak_qualification"]


def test_limits_fit_how_the_test_ended(run, write):
    on_time = result(run, write, rate(**fixed(10_000, 2)), log("3000,failure; 7000,failure; 12000,end"))
    on_failure = result(run, write, rate(**fixed(20_000, 1)), log("3000,failure; 10000,failure"))
    assert limits(on_time) == pytest.approx((1588.4, 28140.4), abs=0.05)
    assert limits(on_failure) == pytest.approx((2108.0, 28140.4), abs=0.05)
    sequential = result(run, write, rate(plan="sequential"), log("1000,failure; 99999,end"))
    assert sequential["estimate"]["method"] == "stagewise"
    # As good or better: no failure by the first accept time, or one by then, not too soon, and none up to the second.
    first, second = check(run, write, rate(plan="sequential")).json["tests"][0]["plan"]["boundary"][:2]
    bound, window = sequential["estimate"]["lower_one_sided"], first["accept_at"] - (second["reject_until"] or 0)
    chance = math.exp(-first["accept_at"] / bound) + window / bound * math.exp(-second["accept_at"] / bound)
    assert chance == pytest.approx(0.1)


def test_a_fixed_plan_that_runs_on_after_rejecting_counts_up_to_its_duration(run, write):
    found = result(run, write, rate(**fixed(10_000, 0)), log("3000,failure; 7000,failure; 11000,failure"))
    assert [found[name] for name in ("verdict", "decided_at", "time", "failures", "not_counted")] == [
        "reject",
        3000,
        10_000,
        2,
        1,
    ]
    assert limits(found) == pytest.approx((1588.4, 28140.4), abs=0.05)


def test_an_undecided_estimate_is_provisional(run, write):
    ran = status(run, write, rate(), log("1000,end"))
    assert ran.code == 3 and "provisional" in ran.json["statements"][0]["estimate"]
    assert limits(ran.json["results"][0]) == (pytest.approx(1000 / math.log(20)), None)


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ((8000, 8500, 8800, 9000, 9200), "faster"),
        ((10, 50, 200, 400, 900), "more slowly"),
        ((1500, 3000, 4500, 6000, 7500), None),
    ],
)
def test_a_trend_is_a_warning_on_the_first_page(run, write, times, words):
    ran = status(run, write, rate(), log("".join(f"{time},failure;" for time in times) + "9300,end"))
    assert ran.code == 0 and warning_codes(ran) == (["rate_not_constant"] if words else [])
    assert not words or f"failures came {words}" in ran.json["irregularities"][0]


def test_a_system_gets_the_reliability_over_time(write):
    program = reportgen.load(write("s.yaml", rate(**fixed(10_000, 2))))
    finding = program.evaluate(write("l.csv", log("3000,failure; 7000,failure; 10000,end"))).covered[0].finding
    found = finding.reliability(500, 0.9)
    expected = [math.exp(-500 / mtbf) for mtbf in (5000, 1588.4, 28140.4)]
    assert [found.value, found.lower, found.upper] == pytest.approx(expected, rel=1e-4)
    assert program.spec.tests[0].GIVES_RELIABILITY == "over_time" and finding.reliability(None, 0.9) is None


def test_a_system_takes_a_part_from_a_sequential_test(run, write):
    system = {"id": "s", "kind": "system", "at": [100], "parts": {"a": {"from": "t"}}, "blocks": {"series": ["a"]}}
    spec = rate(plan="sequential") + yaml.safe_dump({"analyses": [system]})
    write("s.yaml", spec), write("l.csv", log("1000,failure; 9000,end"))
    found = run("status", "s.yaml", "t=l.csv", "--json").json
    assert found["analyses"][0]["reliability"][0]["value"] == pytest.approx(
        math.exp(-100 / found["results"][0]["time"])
    )


@pytest.mark.slow
def test_the_valve_seats_as_they_are(run, write, real_data, tmp_path):
    path = real_data / "valve-seats.csv"
    write("s.yaml", rate(m0=600, m1=400, unit="d", positions=41, plan={"type": "fixed", "duration": 25_363}))
    assert run("report", "s.yaml", path, "--format", "html").code == 0
    ran = run("status", "s.yaml", path, "--json")
    found = ran.json["results"][0]
    assert (found["verdict"], found["time"], found["failures"]) == ("accept", 25_363, 48)
    assert limits(found) == pytest.approx((2 * 25_363 / chi2.isf(0.05, 98), 2 * 25_363 / chi2.ppf(0.05, 96)))

    rows = list(csv.DictReader(path.read_text().splitlines()))
    stops = [float(row["time"]) for row in rows if row["event"] == "stop"]
    summed = [sum(min(stop, float(row["time"])) for stop in stops) for row in rows if row["event"] == "failure"]
    assert found["trend"]["statistic"] == pytest.approx((sum(summed) / 48 / 25_363 - 0.5) * math.sqrt(12 * 48))
    assert "Laplace's trend test on the log's 48 failures" in html_text(tmp_path / "s-report.html")


def test_the_valve_seats_under_a_sequential_plan(run, write, real_data):
    write("s.yaml", rate(m0=600, m1=300, unit="d", positions=41, plan="sequential"))
    found = run("status", "s.yaml", real_data / "valve-seats.csv", "--json").json["results"][0]
    # The first replacement comes on day 61, when 41 engines have already run 2,501 days.
    assert (found["verdict"], found["failures"], found["logged"]) == ("accept", 0, {"time": 25_363, "failures": 48})
    assert found["decided_on_clock"] == pytest.approx(found["time"] / 41)
