"""Verdicts, warnings and hard data, through the command."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import reportgen
from tests.support import ROOT, html_text

pytestmark = pytest.mark.filterwarnings("error:::reportgen")
R90 = {"reliability": 0.9, "at": 1000}
WEARING = (3000 * stats.weibull_min.ppf((np.arange(20) + 0.5) / 20, 3)).round()


def log(failed=(), suspended=()):
    return "time,state\n" + "".join([*(f"{t},failed\n" for t in failed), *(f"{t},suspended\n" for t in suspended)])


def found(ran):
    return ran.json["analyses"][0]


def codes(ran):
    return [warning["code"] for warning in ran.json["warnings"]]


def test_an_analysis_without_a_requirement_judges_nothing(analyse):
    ran = analyse(log(WEARING), at=[1000])
    assert (ran.code, ran.json["verdict"], codes(ran)) == (0, None, [])
    life = found(ran)
    assert {fit["model"]: list(fit["parameters"]) for fit in life["fits"]} == {
        "weibull": ["scale", "shape"],
        "lognormal": ["mu", "sigma"],
        "exponential": ["mean"],
    }
    assert (life["ranking"], life["regime"]) == (["weibull", "lognormal", "exponential"], "wear_out")
    assert [step["value"] for step in life["kaplan_meier"]] == pytest.approx(1 - np.arange(1, 21) / 20)
    for fit in life["fits"]:
        measures = ("reliability", "unreliability", "density", "hazard", "cumulative_hazard", "b_lives")
        for each in (fit["mttf"], *fit["parameters"].values(), *(row for name in measures for row in fit[name])):
            assert each["lower"] < each["value"] < each["upper"]


def test_ten_survivors_do_not_demonstrate_ninety_percent_and_a_failure_makes_it_worse(analyse):
    ran = analyse(log([], [1000] * 10), require=R90)
    assert (ran.code, ran.json["verdict"]) == (1, "reject")
    assert found(ran)["require"]["estimate"]["lower_one_sided"] == pytest.approx(0.7943, abs=5e-5)
    reason = ran.json["statements"][0]["reason"]
    assert "not demonstrated: the lower confidence bound is 79.43%. The data do not show that it is missed" in reason
    assert found(analyse(log([900], [1000] * 10), require=R90))["require"]["estimate"]["lower_one_sided"] < 0.7


@pytest.mark.parametrize(("keys", "hours", "units"), [({}, 1000, 22), ({"shape": 2}, 2000, 6)])
def test_the_fewest_units_that_the_plan_names_are_enough_and_one_fewer_is_not(analyse, run, keys, hours, units):
    assert analyse(log([], [hours] * units), require=R90, **keys).code == 0
    assert analyse(log([], [hours] * (units - 1)), require=R90, **keys).code == 1
    run("plan", "s.yaml", "--format", "html")
    assert f"{hours:,} h{units} units" in html_text(Path("s-plan.html"))


def test_a_bound_that_just_passes_is_not_printed_below_the_requirement(analyse):
    ran = analyse(log([], [1000] * 10), require={"reliability": 0.794328, "at": 1000})
    assert "It is demonstrated: the lower confidence bound is 79.4328%" in ran.json["statements"][0]["reason"]


def test_a_clear_miss_is_called_one(analyse):
    ran = analyse(log(WEARING), require={"reliability": 0.9, "at": 3000})
    assert "The data show that it is not met" in ran.json["statements"][0]["reason"]


def test_the_order_of_the_models_does_not_choose_the_verdict(analyse):
    required = {"reliability": 0.8, "at": 1000}
    assert analyse(log(WEARING), require=required, models=["exponential", "weibull"]).code == 0
    ran = analyse(log(WEARING), require=required, model="exponential")
    assert ran.code == 1
    assert {"poor_fit", "better_model", "shape_contradicted"} <= set(codes(ran))


def test_a_verdict_that_an_equally_good_model_would_reverse_says_so(analyse):
    ran = analyse(log(WEARING[:8], [2500] * 12), require={"reliability": 0.965, "at": 500}, model="lognormal")
    assert (ran.code, "verdict_depends_on_model" in codes(ran)) == (0, True)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"require": {"reliability": 0.5, "at": 9000}}, "the verdict is an extrapolation and rests"),
        ({"require": {"reliability": 0.99, "at": 100}}, "into the model's lower tail"),
        ({"at": [100, 9000]}, "The figures at 9,000\u00a0h are an extrapolation"),
    ],
)
def test_extrapolation_is_a_warning_on_the_first_page(analyse, keys, words):
    ran = analyse(log(WEARING), **keys)
    assert codes(ran) == ["extrapolation"]
    assert words in ran.json["irregularities"][0]


def test_without_a_shape_nothing_is_claimed_beyond_the_survivors(analyse):
    ran = analyse(log([], [999] * 500), require=R90)
    assert (ran.code, found(ran)["require"]["estimate"]["lower_one_sided"]) == (1, 0)
    assert "extrapolation" in codes(ran)


def test_a_model_without_a_fit_is_named_and_the_others_are_reported(analyse):
    ran = analyse(log([13760], [13467, 12011, 7798, 7928]))
    life = found(ran)
    assert [(each["model"], each["code"]) for each in life["not_fitted"]] == [
        ("weibull", "no_spread"),
        ("lognormal", "no_spread"),
    ]
    assert life["fits"][0]["parameters"]["mean"]["value"] == pytest.approx(54964)
    assert "no Weibull or lognormal fit exists: the only failure time is also the longest" in ran.err
    assert life["assumed_shapes"][1]["mttf"] == pytest.approx(2 * 54964 / stats.chi2.ppf(0.9, 4))


@pytest.mark.parametrize(("shape", "regime"), [(0.5, "early_failures"), (1.1, "undetermined"), (3, "wear_out")])
def test_a_regime_is_claimed_only_where_the_interval_excludes_one(analyse, shape, regime):
    times = stats.weibull_min.ppf((np.arange(20) + 0.5) / 20, shape)
    assert found(analyse(log(times), models=["lognormal"]))["regime"] == regime


def test_an_assumed_shape_is_no_evidence_of_a_regime(analyse):
    assert found(analyse(log([5], [1, 2]), shape=3))["regime"] == "undetermined"


def test_the_order_of_the_rows_changes_no_digit(analyse):
    assert found(analyse(log(WEARING, [2000]), require=R90)) == found(analyse(log(WEARING[::-1], [2000]), require=R90))


@pytest.mark.slow
def test_a_far_better_model_is_tabulated_unless_one_is_agreed(analyse):
    fleet, models = ROOT / "specs" / "weak-batch-fleet.csv", ["weibull", "weibull_mixture"]
    assert analyse(fleet, models=models).json["statements"][0]["estimate"].startswith("Under the two-Weibull mixture")
    agreed = analyse(fleet, models=models, model="weibull")
    assert agreed.json["statements"][0]["estimate"].startswith("Under the Weibull model")


HARD = {
    "no failures": log([], [1000] * 10),
    "one failure": log([500], [1000] * 10),
    "one row": log([500]),
    "equal times": log([500] * 5),
    "close times": log([9990, 9995, 10000, 10005, 10010]),
    "a suspension at zero": log([3, 8, 20], [0]),
    "99% censored": "time,state,count\n1,failed,1\n4,failed,2\n6,suspended,297\n",
    "tiny times": log(WEARING * 1e-9),
    "vast times": log(WEARING * 1e6),
    "shape 0.2": log((WEARING / 3000) ** 15),
    "shape 100": log(WEARING**0.03),
    "late entry": "time,state,entry\n17.8,F,12.1\n40,S,30\n14.1,F,12.4\n29.8,S,19.8\n33,F,25\n",
    "late entry and inspections": "time,state,entry\n20,left,10\n40,S,30\n35,left,25\n30,S,20\n",
    "all found failed": "time,state\n5,left\n8,left\n",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", HARD)
def test_hard_data_give_a_report_with_a_fit_or_a_reason_for_every_model(analyse, name):
    ran = analyse(HARD[name], "report", "--format", "html", require=R90)
    life = json.loads(Path("s-report.json").read_text())["analyses"][0]
    assert ran.code == 0
    assert len(life["fits"]) + len(life["not_fitted"]) == 3
    text = html_text(Path("s-report.html"))
    assert all(each["reason"] in text and each["code"] != "not_converged" for each in life["not_fitted"])
    assert not {"nan", "NaN", "inf", "∞"} & set(text.split())


@pytest.mark.parametrize("name", ["no failures", "one failure", "close times", "99% censored"])
def test_a_system_gets_the_verdicts_bound_at_any_time_and_confidence(analyse, name):
    ran = analyse(HARD[name], require=R90)
    finding = reportgen.load("s.yaml").evaluate("log.csv").covered[0].finding
    assert finding.reliability(1000, 0.9).lower_one_sided == found(ran)["require"]["estimate"]["lower_one_sided"]
    assert (finding.reliability(None, 0.9), finding.reliability(0, 0.9).lower) == (None, 1)
    modelled = found(ran)["require"]["method"] != "binomial"
    assert finding.extrapolates(20_000)
    assert modelled or not finding.extrapolates(6)
    for confidence in (0.001, 0.99999):
        estimates = [finding.reliability(10.0**power, confidence) for power in (-12, 0, 3, 5, 18)]
        assert all(0 <= each.lower <= each.upper <= 1 for each in estimates)
        assert np.all(np.diff([each.lower for each in estimates]) <= 1e-9)


def test_the_sentence_that_claims_the_confidence_names_what_it_assumes(analyse):
    statement = analyse(log([], [2000] * 6), require=R90, shape=2).json["statements"][0]
    assert all("an assumed shape of 2" in statement[name] for name in ("reason", "demonstrated"))
    finding = reportgen.load("s.yaml").evaluate("log.csv").covered[0].finding
    assert finding.reliability_assumptions() == ("a Weibull shape of 2",)


def test_what_the_counts_disprove_is_not_accepted(analyse):
    ran = analyse(log([620, 780, 850, 910, 970], [3000] * 15), shape=3, require={"reliability": 0.95, "at": 1000})
    assert (ran.code, found(ran)["require"]["method"]) == (1, "binomial")
    assert "counts_contradict_model" in codes(ran)
    assert "B10" not in ran.json["statements"][0]["estimate"]


def test_a_verdict_that_the_logged_modes_reverse_says_so(analyse):
    rows = "".join(f"{time},wear\n" for time in WEARING + 2000)
    ran = analyse(f"time,mode\n900,seal\n{rows}", require={"reliability": 0.97, "at": 1000}, models=["weibull"])
    assert (ran.code, "verdict_depends_on_modes" in codes(ran)) == (1, True)


def test_page_one_and_the_plan_say_that_data_without_failures_need_a_shape(analyse, run):
    ran = analyse(log([], [5000] * 15), require=R90)
    assert any("need an agreed Weibull shape" in line for line in ran.json["irregularities"])
    run("plan", "s.yaml", "--format", "html")
    assert "without an agreed Weibull shape" in html_text(Path("s-plan.html"))


@pytest.mark.slow
def test_failures_that_level_off_give_no_life_beyond_the_data(analyse):
    early = "".join(f"{time},F,1\n" for time in (0.2, 0.5, 1, 2, 3, 5, 8, 12, 20, 30, 45, 70, 110, 200))
    assert analyse(f"time,state,count\n{early}2000,S,1986\n", "report", "--format", "html").code == 0
    text, stored = html_text(Path("s-report.html")), json.loads(Path("s-report.json").read_text())
    assert "The failures level off at 0.7%" in text
    assert "B10 and MTTF lie too far beyond the data" in text
    assert not re.search(
        r"\d,\d{3},\d{3}|\de\d",
        text[text.index("ranked by AIC") : text.index("The log as recorded")].split("Method and")[0],
    )
    assert all(fit["mttf"]["withheld"] for fit in stored["analyses"][0]["fits"])


@pytest.mark.parametrize(
    ("shape", "regimes", "words"),
    [
        (0.5, ["below_1"], "falls with age"),
        (1, ["below_1", "1", "between_1_and_2"], "If the rate rises"),
        (1.5, ["between_1_and_2"], "It rises ever more slowly"),
        (2, ["between_1_and_2", "2", "above_2"], "cannot tell whether"),
        (3, ["above_2"], "It rises ever faster"),
    ],
)
def test_the_five_regimes_are_told_apart_as_far_as_the_interval_does(analyse, shape, regimes, words):
    ran = analyse(log(stats.weibull_min.ppf((np.arange(40) + 0.5) / 40, shape)), models=["exponential"])
    assert found(ran)["shape_regimes"] == regimes
    assert words in ran.json["statements"][0]["reason"]


def test_every_interval_in_the_json_names_its_method(analyse):
    def intervals(value):
        if isinstance(value, dict) and "lower" in value:
            yield value
        for each in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
            yield from intervals(each)

    life = found(analyse(ROOT / "specs" / "bearing-life-life.csv", require=R90, models=["weibull"]))
    methods = {each["method"] for each in intervals(life)}
    assert methods == {"likelihood_ratio", "normal_approximation", "conditional", "log_log_normal_approximation"}


@pytest.mark.slow
def test_the_reliability_at_the_required_time_has_one_interval(analyse):
    analyse(ROOT / "specs" / "bearing-life-life.csv", "report", "--format", "html", require=R90)
    stored = json.loads(Path("s-report.json").read_text())["analyses"][0]["require"]["estimate"]
    text = html_text(Path("s-report.html")).replace("\u00a0", " ")
    (shown,) = set(re.findall(r"Reliability R\(1,000 h\)\D*([\d.]+)%\D*([\d.]+)%\D*([\d.]+)%", text))
    assert [float(each) / 100 for each in shown] == pytest.approx(
        [stored[name] for name in ("value", "lower", "upper")], abs=1e-3
    )
    assert stored["lower"] < stored["lower_one_sided"]
