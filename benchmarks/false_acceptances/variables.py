"""Normal readings, whose level is the share of whole units that conform."""

import numpy as np
from scipy import special

from benchmarks.false_acceptances.scenario import Scenario, csv

RISKS = {"p0": 0.99, "p1": 0.95, "alpha": 0.05, "beta": 0.1}


def _scenario(name, criteria, draw, keys=RISKS, bad=0.95, good=0.99, good_is="p₀", stated=0.1, runs=600):
    def write(level, generator, plan):
        columns = draw(1 - level, generator, plan["max_trials"])
        return csv(",".join(each["column"] for each in criteria), zip(*columns, strict=True))

    entry = {"id": "t", "kind": "variables", "phase": "qualification", "criteria": criteria, **keys}
    return Scenario(name, {"tests": [entry]}, write, bad, good, good_is, stated, runs)


def _above_zero(bad, generator, n):
    return [generator.normal(-special.ndtri(bad), 1, n)]


def _between_zero_and_one(below):
    def draw(bad, generator, n):
        low, high = special.ndtri(below * bad), -special.ndtri((1 - below) * bad)
        return [(generator.normal(size=n) - low) / (high - low)]

    return draw


def _opposed(bad, generator, n):
    """No unit fails both, so the shares add up, and the two criteria pass together as often as may be."""
    readings, margin = generator.normal(size=n), -special.ndtri(bad / 2)
    return [margin + readings, margin - readings]


def _with_misfires(bad, generator, n):
    fired = generator.random_sample(n) >= bad / 2
    (readings,) = _above_zero(bad / 2 / (1 - bad / 2), generator, n)
    return [[x if went else "" for x, went in zip(readings, fired, strict=True)], np.where(fired, "pass", "fail")]


X, Y, BOTH = {"column": "x", "min": 0}, {"column": "y", "min": 0}, {"column": "x", "min": 0, "max": 1}
SCENARIOS = [
    _scenario("99% against 95%: one limit", [X], _above_zero),
    _scenario("99% against 95%: one limit, σ known", [X | {"sigma": 1}], _above_zero, runs=2000),
    _scenario("99% against 95%: two limits, 2% of the bad units below", [BOTH], _between_zero_and_one(0.02), runs=300),
    _scenario("99% against 95%: two criteria that never fail together", [X, Y], _opposed, runs=200),
    _scenario("99% against 95%: readings and misfires", [X, {"column": "result"}], _with_misfires, runs=200),
    _scenario(
        "99.9% at 95%: 30 lognormal readings",
        [{"column": "x", "min": 1, "distribution": "lognormal"}],
        lambda *given: np.exp(_above_zero(*given)),
        {"reliability": 0.999, "confidence": 0.95, "plan": {"type": "fixed", "trials": 30}},
        *(0.999, special.ndtr(5), "a mean 5σ inside", 0.05),
    ),
    _scenario(
        "Cpk 1.67 on 30 readings, centred between two limits",
        [BOTH],
        _between_zero_and_one(0.5),
        {"reliability": 0.9999, "confidence": 0.9, "plan": {"type": "fixed", "trials": 30, "cpk": 1.67}},
        *(0.9999, 1 - 2 * special.ndtr(-6.5), "a Cpk of 2.17", 0.1, 300),
    ),
]
