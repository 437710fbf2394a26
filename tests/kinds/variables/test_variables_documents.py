"""Every shape of a test by variables gives both documents, and neither takes the distribution for shown."""

import re
from pathlib import Path

import pytest

from tests.kinds.variables.readings import UNSTATED, X, log, prescribed, readings, spec
from tests.support import html_text

TABLE = [{"up_to": 100, "trials": 5, "k": 2}, {"trials": 8, "k": 2.2}, {"severity": "tightened", "trials": 8, "k": 3}]
GROUPS = [
    {"name": "cold", "trials": 8},
    {"name": "hot", "trials": 8, "criteria": [{"column": "y", "max": 9, "sigma": 1}]},
]
CASES = {
    "not begun": (spec(), "trial,x\n1,\n", "55 more units"),
    "lognormal": (
        prescribed(k=3, criteria=[X | {"max": 40, "distribution": "lognormal"}]),
        log(x=readings(10, 25)),
        "Lognormal probability plot",
    ),
    "groups and a misfire": (
        prescribed(16, cpk=1, accept=1, groups=GROUPS),
        log(group=["hot"] * 8 + ["cold"] * 8, x=[*readings(15, 25), "misfire"], y=readings(8, 4)),
        "no reading (“misfire”)",
    ),
    "switching": (
        spec(**UNSTATED, phase="acceptance", plan={"type": "by_lot_size", "table": TABLE, "switching": True}),
        log(lot=["A"] * 5 + ["B"] * 8, lot_size=[50] * 5 + [500] * 8, x=readings(5, 19) + readings(8, 25)),
        "The history of the inspection",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_both_documents_are_written(run, write, name):
    text, rows, said = CASES[name]
    write("s.yaml", text)
    write("rows.csv", rows)
    for ran in (run("plan", "s.yaml", "--format", "html"), run("report", "s.yaml", "rows.csv", "--format", "html")):
        assert ran.code == 0, ran.err
    plan, report = (html_text(next(Path().rglob(f"s-{each}.html"))) for each in ("plan", "report"))
    assert said in report
    for page in (plan, report):
        assert "Skewness 1 towards" in page
        assert not re.search(r"\b(nan|inf)\b|confirm", page)
