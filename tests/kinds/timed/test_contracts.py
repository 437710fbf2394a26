"""Requirements as contracts word them: a confidence, FIT, acceleration, prescribed plans and a handbook's."""

import csv
import math

import pytest
from scipy.stats import chi2, f, poisson

import reportgen
from reportgen.problems import InputError
from reportgen.stats.timed.handbook import HANDBOOK_PLANS
from tests.kinds.timed.specs import availability, designed, judged, log, outcome, rate, renewal
from tests.support import ROOT

BARE = {"alpha": None, "beta": None}
NO_LEVELS = {"m0": None, "m1": None, **BARE}
ARRHENIUS = {"arrhenius": {"energy_ev": 0.7, "use_c": 55, "test_c": 125}}
FIT = {**NO_LEVELS, "fit": 60, "confidence": "60%", "positions": 231, "acceleration": ARRHENIUS}


def standard(number, **keys):
    return rate(
        **{**NO_LEVELS, "m1": 1000, **keys}, plan={"type": "standard", "name": "MIL-HDBK-781A", "number": number}
    )


def entry(write, spec):
    return designed(write, spec).to_json()["tests"][0]


def test_the_shortest_time_for_a_number_of_failures(write):
    plan = entry(write, rate(m0=None, alpha=None, m1=200, plan={"type": "fixed", "accept": 4}))["plan"]
    assert (plan["max_time"], len(plan["boundary"])) == (pytest.approx(100 * chi2.ppf(0.9, 10), abs=1e-3), 6)


def test_the_shortest_renewal_test_at_a_shape_of_one_is_that_of_a_constant_rate(write):
    keys = {"h0": None, "h1": {"scale": 200, "shape": 1}, "positions": 2, **BARE, "confidence": 0.9}
    test = entry(write, renewal(**keys, plan={"type": "fixed", "accept": 4}))
    assert 1598.72 < 2 * test["plan"]["max_time"] < 1.015 * 1598.72 and test["simulation"]["beta"]["upper"] <= 0.1


def test_fit_and_acceleration(write):
    plan = designed(write, rate(**FIT))
    test = plan.to_json()["tests"][0]
    assert test["acceleration_factor"] == pytest.approx(77.645, abs=5e-4) and not plan.warnings
    assert test["plan"]["max_time"] == pytest.approx(1e9 / 60 * math.log(1 / 0.4) / 77.64538, rel=1e-6)
    found = judged(write, rate(**FIT), log("1000,end"))
    result, said = found["results"][0], found["statements"][0]["demonstrated"]
    assert result["estimate"]["lower_one_sided"] == pytest.approx(1e9 / 60, rel=1e-6)
    assert result["fit"]["upper_one_sided"] == pytest.approx(60, rel=1e-6)
    assert "60% confidence, assuming a constant failure rate and an acceleration factor of 77.645" in said
    assert outcome(judged(write, rate(**FIT), log("800,failure,7")))[0] == "reject"


def test_acceleration_divides_every_time_and_leaves_the_risks(write):
    plain, fast = (entry(write, rate(plan="wald", acceleration=factor)) for factor in (None, 10))
    assert fast["plan"]["max_time"] == pytest.approx(plain["plan"]["max_time"] / 10, rel=1e-4)
    assert fast["risks"] == pytest.approx(plain["risks"], rel=1e-3)


def test_the_table_of_a_wrong_factor(write):
    test = designed(write, rate(**FIT)).tests[0]
    half = test.kind.exhibits.plan_tables(test.design)[-1].rows[1]
    # Half the exposure: exp(−ln(2.5)/2) = 63.25%.
    assert list(half) == ["38.8 (50%)", "0.59", "120\u00a0FIT", "63.3%"]


def test_a_prescribed_rate_plan_says_what_it_demonstrates(write):
    spec = rate(**NO_LEVELS, plan={"type": "fixed", "duration": 9400, "accept": 5})
    levels = entry(write, spec)["demonstrates"]
    assert poisson.cdf(5, [9400 / levels["m0"], 9400 / levels["m1"]]) == pytest.approx([0.95, 0.1])
    assert (
        "above 1,013\u00a0h with 90% confidence"
        in judged(write, spec, log("9400,end"))["statements"][0]["demonstrated"]
    )


def test_a_prescribed_availability_plan_says_what_it_demonstrates(write):
    test = entry(
        write, availability(a0=None, a1=None, **BARE, plan={"type": "fixed", "cycles": 15, "max_ratio": 0.017})
    )
    odds = [test["demonstrates"][name] / (1 - test["demonstrates"][name]) for name in ("a0", "a1")]
    assert f.cdf([0.017 * each for each in odds], 30, 30) == pytest.approx([0.95, 0.1])
    assert test["risks"]["alpha"] <= 0.05 and 0.098 < test["risks"]["beta"] <= 0.1


def test_a_prescribed_renewal_plan_says_what_it_demonstrates(write):
    test = entry(write, renewal(h0=None, h1={"shape": 2}, **BARE, plan={"type": "fixed", "duration": 1, "accept": 0}))
    passing = [math.exp(-20 / test["demonstrates"][name]["scale"] ** 2) for name in ("h0", "h1")]
    assert 0.95 <= passing[0] < 0.955 and 0.093 < passing[1] <= 0.1


def test_every_cell_of_the_handbook_agrees_with_the_tables(shared):
    def rows(name):
        return list(csv.DictReader((shared / "tables" / f"mil781_{name}.csv").read_text().splitlines()))

    listed = rows("sequential_risks") + rows("fixed")
    assert {row["plan"] for row in listed} == HANDBOOK_PLANS.keys()
    for row in listed:
        plan = HANDBOOK_PLANS[row["plan"]]
        stated = [float(row[name]) for name in ("nominal_alpha", "nominal_beta", "ratio")]
        assert stated == [plan.nominal_risk, plan.nominal_risk, plan.ratio]
        if "duration" in row:
            assert plan.boundary() == type(plan.boundary()).fixed(float(row["duration"]), int(row["accept"]))
        else:
            assert plan.boundary().rows() == [
                (
                    int(each["failures"]),
                    *(float(each[name]) if each[name] else None for name in ("accept_at", "reject_until")),
                )
                for each in rows("sequential")
                if each["plan"] == row["plan"]
            ]


@pytest.mark.parametrize("keys", [{}, {"m0": 2000, "alpha": 0.2, "beta": 0.2}, {"confidence": 0.8}])
def test_a_handbook_plan_needs_no_waiver_for_its_nominal_risks(write, keys):
    plan = designed(write, standard("IV-D", **keys))
    test = plan.tests[0]
    assert (test.alpha, test.beta) == pytest.approx((0.2231, 0.2250), abs=5e-5) and not plan.warnings
    assert "77.5% confidence" in test.terms.requirement and "nominal risks are both 20%" in test.terms.risks


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (standard("IV-D", beta=0.1), "above the stated beta of 10%"),
        (standard("I-D"), "There are III-D"),
        (standard("IV-C"), "not built in"),
        (standard("IV-D", m1=None), "'m1' is missing"),
        (standard("IV-D").replace("781A", "338B"), "not built in"),
        (rate(**FIT | {"m1": 5}), "say the same thing"),
        (rate(**FIT | {"unit": "cycles"}), "not a fixed length"),
        (rate(acceleration=0), "above 0"),
        (rate(acceleration=1e12), "must lie between"),
        (rate(acceleration={"arrhenius": {"energy_ev": 0.7, "use_c": 125, "test_c": 55}}), "swapped"),
        (rate(acceleration={"arrhenius": {"energy_ev": 700, "use_c": 55, "test_c": 125}}), "in eV"),
        (rate(**NO_LEVELS, plan={"type": "fixed", "duration": 9400}), "'m1' is missing"),
        (availability(a1=None), "'a1' is missing"),
        (availability(repairs={"lognormal": 15}), "must lie between"),
        (renewal(h1={"shape": 2}), "'scale' is missing"),
    ],
)
def test_a_faulty_requirement_is_refused_with_its_line(write, spec, message):
    with pytest.raises(InputError) as refused:
        designed(write, spec)
    assert message in str(refused.value) and refused.value.problems[0].place.line


def test_the_example_with_plans_by_name_passes_one_log_and_not_another(write):
    specs = ROOT / "specs"
    program = reportgen.load(specs / "standard-mtbf.yaml")
    logs = {name: specs / f"standard-mtbf-{name}.csv" for name in ("qualification", "production")}
    assert program.evaluate(logs).verdict == "accept"
    # Plan IV-D rejects a second failure within 0.70 × 500 h, which four positions run in 87.5 h.
    assert (
        program.evaluate(logs | {"production": write("l.csv", log("40,failure,1; 87,failure,2"))}).verdict == "reject"
    )


@pytest.mark.parametrize(
    "spec",
    [
        rate(**FIT),
        standard("V-D", acceleration=7),
        rate(**NO_LEVELS, plan={"type": "fixed", "duration": 9400, "accept": 5}),
        availability(repairs={"lognormal": 1}),
        availability(a0=None, a1=None, **BARE, plan={"type": "fixed", "cycles": 15, "max_ratio": 0.017}),
        renewal(h0=None, h1={"shape": 2}, **BARE, plan={"type": "fixed", "duration": 1, "accept": 0}),
    ],
    ids=["fit", "standard", "rate", "lognormal", "availability", "renewal"],
)
def test_a_lock_keeps_the_plan(run, write, spec):
    before = run("check", write("s.yaml", spec), "--json").json
    assert run("lock", "s.yaml").code == 0
    assert run("check", "s.yaml", "--json").json == before | {"locked": True}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (rate(**FIT), rate(**FIT | {"fit": 100})),
        (rate(**FIT), rate(**FIT | {"confidence": "50%"})),
        (rate(), rate(acceleration=10)),
        (rate(**FIT), rate(**FIT).replace("0.7", "0.9")),
        (rate(replacement=False, positions=9), rate(positions=9)),
        (standard("III-D"), standard("III-D", acceleration=5)),
        (standard("III-D"), standard("IV-D")),
        (standard("III-D"), standard("III-D", m1=800)),
        (availability(repairs={"lognormal": 1.5}), availability()),
        tuple(rate(**NO_LEVELS, plan={"type": "fixed", "duration": time, "accept": 5}) for time in (9400, 5000)),
    ],
    ids=[
        "fit",
        "confidence",
        "accelerated",
        "energy",
        "replacement",
        "scaled",
        "number",
        "m1",
        "repairs",
        "prescribed",
    ],
)
def test_diff_sees_a_weaker_test(run, write, old, new):
    assert run("diff", write("old.yaml", old), write("new.yaml", new), "--fail-on", "weaker").code == 1


@pytest.mark.parametrize(
    ("options", "key", "value"),
    [
        ("--m1 200 --confidence 90% --accept 4", "max_time", 1598.718),
        ("--fit 60 --confidence 60% --positions 231 --acceleration 0.7,55,125", "max_time", 196_683),
        ("--h1 1,2 --beta 0.1 --positions 20", "max_time", 0.341),
        ("--a0 0.99 --a1 0.97 --alpha 0.1 --confidence 0.9 --repairs 1", "cycles", 14),
    ],
)
def test_design_takes_the_same_words(run, options, key, value):
    assert run("design", *options.split(), "--json").json["plans"][0]["plan"][key] == pytest.approx(value, rel=5e-3)


def test_a_report_names_the_handbooks_plan_and_explains_a_bound_below_m1(run, write):
    keys = "kind: failure_rate, phase: acceptance, m1: 500, plan: {type: standard, name: MIL-HDBK-781A, number: IV-D}"
    spec = write("s.yaml", f"reportgen: 1\nitem: {{name: Set}}\ntests: [{{id: t, {keys}}}]\n")
    said = " ".join(run("status", spec, write("log.csv", "time,event\n760,failure\n2090,end\n")).out.split())
    assert "IV-D of MIL-HDBK-781A" in said and "falls short of m₁" in said
