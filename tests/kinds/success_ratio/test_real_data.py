"""Public data sets, as they are, against counts and verdicts worked out here with the csv module and SciPy."""

import csv
import json
from itertools import count
from pathlib import Path

import pytest
import yaml
from scipy.stats import binom, binomtest

from tests.support import pdf_text, squeezed

SPECS = Path(__file__).with_name("real")
# For each row: its lot, and whether it failed, or None for a no-test.
JUDGES = {
    "falcon-9": lambda row: (None, None if row["outcome"] == "prelaunch failure" else row["outcome"] != "success"),
    "shuttle-o-rings": lambda row: (None, None if row["void"] else int(row["incidents"]) > 0),
    "piston-rings": lambda row: (row["sample"], not 73_970 <= round(float(row["diameter_mm"]) * 1000) <= 74_030),
    "secom-labels": lambda row: (None, row["label"] == "1"),
}
VERDICTS = {"falcon-9": "accept", "shuttle-o-rings": "reject", "piston-rings": "reject", "secom-labels": "accept"}


def plan_by_brute_force(test):
    for n in [test["plan"]["trials"]] if "plan" in test else count(1):
        c = int((binom.cdf(range(n + 1), n, 1 - test["p1"]) <= test["beta"]).sum()) - 1
        if "plan" in test or (c >= 0 and binom.sf(c, n, 1 - test["p0"]) <= test["alpha"]):
            break
    return n, c


@pytest.mark.slow
@pytest.mark.parametrize("name", JUDGES)
def test_plan_status_and_report(run, real_data, name):
    spec, log = SPECS / f"{name}.yaml", real_data / f"{name}.csv"
    n, c = plan_by_brute_force(yaml.safe_load(spec.read_text())["tests"][0])
    lots = {}
    for lot, failed in map(JUDGES[name], csv.DictReader(log.read_text().splitlines())):
        if failed is not None:
            lots.setdefault(lot, []).append(failed)
    expected = [(lot, n, sum(f[:n]), "accept" if sum(f[:n]) <= c else "reject") for lot, f in lots.items()]

    status = run("status", spec, log, "--json")
    results = status.json["results"]
    assert [(each["lot"], each["trials"], each["failures"], each["verdict"]) for each in results] == expected
    assert (status.json["verdict"], status.code) == (VERDICTS[name], VERDICTS[name] == "reject")
    for each in results:
        interval = binomtest(n - each["failures"], n).proportion_ci(0.9)
        assert [each["estimate"]["lower"], each["estimate"]["upper"]] == pytest.approx(list(interval))

    assert run("plan", spec).code == 0
    assert f"Test {n:,} units" in pdf_text(f"{name}-plan.pdf", page=1)
    assert run("report", spec, log).code == 0
    report = json.loads(Path(f"{name}-report.json").read_text())
    assert report["results"] == results
    first_page = squeezed(pdf_text(f"{name}-report.pdf", page=1))
    lead = f"{len(results)} lots:" if results[1:] else VERDICTS[name].upper()
    for sentence in (lead, *report["first_page"]):
        assert squeezed(sentence) in first_page
