"""A system that takes a part from life data has that analysis's bound, assumption and extrapolation."""

from pathlib import Path

import pytest
import yaml

from tests.support import html_text

WEAR = "".join(f"{time},wear\n" for time in range(3000, 6000, 150))
VISITS = "time_from,time,state,count\n0,800,interval,1\n800,2000,interval,4\n2000,4000,interval,12\n,4000,S,23\n"
LATE = "time,state,entry\n" + "3000,suspended,800\n" * 12
CASES = {
    "inspections": (VISITS, {}, "a Weibull life for", False),
    "modes": (f"time,mode\n700,seal\n1900,seal\n3300,seal\n{WEAR}", {}, "a Weibull life in each failure mode", False),
    "entry ages": (LATE, {"shape": 2}, "a Weibull shape of 2", True),
    "lower tail": (f"time,mode\n{WEAR}", {}, "a Weibull life for", True),
    "refuted": ("time,state,count\n1001,left,8\n9000,suspended,10\n", {"shape": 3}, None, False),
}


def spec(**keys):
    life = {"id": "fan", "kind": "life_data", "unit": "h", "models": ["weibull"], **keys}
    system = {"id": "sys", "kind": "system", "parts": {"p": {"from": "fan"}}, "blocks": "p"}
    system["require"] = {"reliability": 0.9, "at": 1000}
    return yaml.safe_dump({"reportgen": 1, "item": {"name": "Fan"}, "analyses": [life, system]})


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_the_system_claims_what_the_analysis_does(run, write, name):
    log, keys, assumed, extrapolates = CASES[name]
    write("log.csv", log)
    write("own.yaml", spec(require={"reliability": 0.9, "at": 1000}, **keys))
    own = run("status", "own.yaml", "log.csv", "--json").json["analyses"][0]
    write("s.yaml", spec(**keys))
    found = run("status", "s.yaml", "log.csv", "--json").json
    system, claim = found["analyses"][1], found["statements"][1]["demonstrated"]
    assert system["verdict"] == own["verdict"]
    assert system["reliability"][0]["lower_one_sided"] == pytest.approx(own["require"]["estimate"]["lower_one_sided"])
    assert f"assuming {assumed}" in claim if assumed else "assuming" not in claim
    warned = [each["message"] for each in found["warnings"] if each["code"] == "extrapolation"]
    assert any("the data of 'fan'" in each for each in warned) == extrapolates


@pytest.mark.slow
def test_the_report_has_the_assumption_and_the_extrapolation(run, write):
    run("report", write("s.yaml", spec(shape=2)), write("log.csv", LATE), "--format", "html")
    text = html_text(Path("s-report.html"))
    assert "assuming a Weibull shape of 2" in text
    assert "extrapolates beyond the data" in text
