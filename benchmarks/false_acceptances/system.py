"""Systems whose parts take their figures from tests and from life data."""

import numpy as np

from benchmarks.false_acceptances.life_data import AT, watched, weibull
from benchmarks.false_acceptances.scenario import Scenario, csv
from benchmarks.false_acceptances.success_ratio import results


def _test(name, trials):
    plan = {"type": "fixed", "trials": trials, "accept": 0}
    return {
        "id": name,
        "phase": "qualification",
        "p1": 0.5,
        "beta": 0.1,
        "plan": plan,
        "criteria": [{"column": "result"}],
    }


def _trials(ratio, count, generator):
    """The failures come last, so that equal counts make equal logs."""
    return csv("result", zip(results(np.arange(count) >= generator.binomial(count, ratio))))


def _system(required, blocks, **keys):
    parts = {name.upper(): {"from": name} for name in "ab"}
    return {"id": "s", "kind": "system", "parts": parts, "blocks": {blocks: list(parts)}, "require": required, **keys}


def _two_tests(blocks, required, trials, bad, good, good_is):
    def write(ratio, generator, _):
        return {name: _trials(ratio, trials, generator) for name in "ab"}

    entries = {
        "tests": [_test(name, trials) for name in "ab"],
        "analyses": [_system({"reliability": required}, blocks)],
    }
    return Scenario(f"{100 * required:g}%: 2 in {blocks}, {trials} trials each", entries, write, bad, good, good_is)


def _test_and_lives(reliability, generator, _):
    lives = watched(weibull(2), 20, 3 * AT)(reliability, generator, None)
    return {"a": _trials(reliability, 60, generator), "b": lives}


_MIXED = {
    "tests": [_test("a", 60)],
    "analyses": [
        {"id": "b", "kind": "life_data", "shape": 2},
        _system({"reliability": 0.9, "at": AT}, "series", at=[AT]),
    ],
}
SCENARIOS = [
    _two_tests("series", 0.95, 100, 0.95**0.5, 0.995**0.5, "99.5%"),
    _two_tests("parallel", 0.99, 30, 0.9, 0.99, "99.99%"),
    Scenario("90%: 60 trials in series with 20 lives", _MIXED, _test_and_lives, 0.9**0.5, 0.99**0.5, "99%", runs=300),
]
