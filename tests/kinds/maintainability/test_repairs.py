import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from tests.support import html_text

SPEC = "reportgen: 1\nitem: {name: Radio}\nanalyses: [{id: repairs, kind: maintainability, unit: h, at: [2]}]\n"


@pytest.fixture
def analyse(run, write):
    def command(log, *words):
        name, *options = words or ("status", "--json")
        return run(name, write("s.yaml", SPEC).name, write("log.csv", log).name, *options)

    return command


def assert_agrees_with_scipy(ran, times):
    found = ran.json["analyses"][0]
    model = stats.lognorm(*stats.lognorm.fit(times, floc=0))
    estimates = [*(found[name] for name in ("mttr", "median", "p90", "p95")), *found["maintainability"]]
    assert (ran.code, ran.json["verdict"], found["repairs"]) == (0, None, len(times))
    assert [each["value"] for each in estimates] == pytest.approx(
        [model.mean(), *model.ppf([0.5, 0.9, 0.95]), model.cdf(2)]
    )
    assert all(each["lower"] < each["value"] < each["upper"] for each in estimates)
    assert found["fits"][0]["log_likelihood"] == pytest.approx(model.logpdf(times).sum())
    assert found["sample_mean"] == pytest.approx(np.mean(times))
    counted = stats.binomtest(int(np.sum(np.array(times) <= 2)), len(times))
    observed = [found["observed"][0][name] for name in ("value", "lower", "upper")]
    assert observed == pytest.approx([counted.statistic, *counted.proportion_ci(0.9)])


def test_counted_rows_agree_with_scipy(analyse):
    assert_agrees_with_scipy(analyse("time,count\n0.5,2\n1,3\n2,1\n3.5,1\n9,1\n"), [0.5, 0.5, 1, 1, 1, 2, 3.5, 9])


def test_the_transceiver_repairs_agree_with_scipy(analyse, real_data):
    path = real_data / "transceiver-repairs.csv"
    assert_agrees_with_scipy(analyse(path.read_bytes()), np.loadtxt(path, skiprows=1))


def test_an_unfinished_repair_is_censored(analyse):
    found = analyse("time,state\n1,finished\n2,done\n4,Completed\n3,unfinished\n").json["analyses"][0]
    sigma, _, median = stats.lognorm.fit(stats.CensoredData([1, 2, 4], right=[3]), floc=0)
    assert (found["unfinished"], found["sample_mean"]) == (1, None)
    assert found["mttr"]["value"] == pytest.approx(median * np.exp(sigma**2 / 2), rel=1e-3)


@pytest.mark.parametrize(
    ("log", "reason"),
    [("time\n3\n", "spread"), ("time\n3\n3\n3\n", "spread"), ("time,state\n3,unfinished\n", "no repair was finished")],
)
def test_without_a_fit_the_report_gives_the_reason_and_the_counts(analyse, log, reason):
    assert analyse(log, "report", "--format", "html").code == 0
    found = json.loads(Path("s-report.json").read_text())["analyses"][0]
    assert (found["mttr"], found["fits"], found["observed"][0]["value"]) == (None, [], 0)
    assert reason in html_text(Path("s-report.html"))


@pytest.mark.slow
def test_two_repairs_give_a_report_with_honestly_wide_limits(analyse):
    assert analyse("time\n1\n9\n", "report", "--format", "html").code == 0
    upper = json.loads(Path("s-report.json").read_text())["analyses"][0]["mttr"]["upper"]
    assert upper is None or upper > 1e9


def test_a_poor_fit_and_an_extrapolation_are_warnings(analyse):
    ran = analyse("time\n" + "".join(f"{base * (1 + n / 100):.4f}\n" for base in (0.1, 1) for n in range(15)))
    assert [warning["code"] for warning in ran.json["warnings"]] == ["poor_fit", "extrapolation"]


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ("time\n1\n0\n", "log.csv:3: a repair cannot take no time"),
        ("time\n1\n-1\n", "log.csv:3: the time (−1) is negative"),
        ("time,state\n1,up\n", "log.csv:2: 'up' is not a state"),
        ("time,result\n1,done\n2,unfinished\n", "columns: {state: result}"),
        ("time,void\n1,no parts\n", "state unfinished"),
    ],
)
def test_a_doubtful_log_is_refused(analyse, log, words):
    ran = analyse(log, "status")
    assert (ran.code, words in ran.err) == (2, True)
