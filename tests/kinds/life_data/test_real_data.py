"""Public data sets, as they are, against SciPy's fits of rows read here with the csv module."""

import csv
import math

import numpy as np
import pytest

from reportgen.stats.life import LifeData
from tests.stats.life.reference import scipy_fit

SETS = [
    "aircon-aircraft-7",
    "aircon-aircraft-9",
    "ball-bearings",
    "bearing-cage",
    "generator-fans",
    "shock-absorbers",
    "transceiver-repairs",
    "turbine-part-cracks",
    "turbine-wheels",
]


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def censored(rows):
    def ends(row):
        time, state = float(row["time"]), row.get("state")
        low = {"left": 0, "interval": float(row.get("time_from") or 0)}.get(state, time)
        return low, math.inf if state == "suspended" else time, float(row.get("count", 1))

    return LifeData(*np.array([ends(row) for row in rows]).T)


def assert_agrees(fit, data):
    values, log_likelihood = scipy_fit(data, fit["model"])
    assert [each["value"] for each in fit["parameters"].values()] == pytest.approx(values, rel=1e-6)
    assert fit["log_likelihood"] == pytest.approx(log_likelihood, rel=1e-10)


@pytest.mark.parametrize("name", SETS)
def test_every_model_agrees_with_scipy(analyse, real_data, name):
    path = real_data / f"{name}.csv"
    fits = analyse(path).json["analyses"][0]["fits"]
    assert len(fits) == 3
    for fit in fits:
        assert_agrees(fit, censored(rows_of(path)))


def test_each_mode_of_the_shock_absorbers_agrees_with_scipy(analyse, real_data):
    path = real_data / "shock-absorbers.csv"
    modes = analyse(path, unit="km").json["analyses"][0]["modes"]
    assert [(each["mode"], each["failures"]) for each in modes] == [("M1", 7), ("M2", 4)]
    for each in modes:
        rows = [row if row["mode"] == each["mode"] else {**row, "state": "suspended"} for row in rows_of(path)]
        assert_agrees(each["fit"], censored(rows))


def test_the_bearing_cage_does_not_demonstrate_its_b10_life(analyse, real_data):
    ran = analyse(real_data / "bearing-cage.csv", require={"reliability": 0.9, "at": 8000})
    assert ran.code == 1
    assert "the verdict is an extrapolation" in ran.err


@pytest.mark.slow
def test_repeated_failures_of_the_valve_seats_are_not_taken_for_lives(analyse, real_data):
    path = real_data / "valve-seats.csv"
    assert "does 'event' say which units failed?" in analyse(path, "status").err
    ran = analyse(path, "status", columns={"state": "event"})
    assert (ran.code, "failure_rate reads such a log" in ran.err) == (2, True)


def test_each_engines_time_to_its_first_valve_seat_agrees_with_scipy(analyse, real_data):
    first = {row["position"]: row for row in reversed(rows_of(real_data / "valve-seats.csv"))}.values()
    rows = [{"time": row["time"], "state": "suspended" if row["event"] == "stop" else "failed"} for row in first]
    fits = analyse("time,state\n" + "".join(f"{row['time']},{row['state']}\n" for row in rows)).json["analyses"][0][
        "fits"
    ]
    assert len(fits) == 3
    for fit in fits:
        assert_agrees(fit, censored(rows))


@pytest.mark.slow
def test_the_transformers_count_only_from_their_entry_ages(analyse, real_data):
    keys = {"columns": {"state": "event"}, "states": {1: "failed", 0: "suspended"}, "models": ["weibull"]}
    ran = analyse(real_data / "power-transformers.csv", unit="yr", require={"reliability": 0.97, "at": 30}, **keys)
    (fit,) = ran.json["analyses"][0]["fits"]
    assert [each["value"] for each in fit["parameters"].values()] == pytest.approx([81.44324, 3.465972], rel=1e-6)
    assert (fit["log_likelihood"], fit["reliability"][0]["value"]) == pytest.approx((-1698.24275, 0.969105), rel=1e-6)
    assert ran.json["verdict"] == "reject"
