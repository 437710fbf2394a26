"""Weibull lives on several positions, each failed unit being replaced by a new one."""

import numpy as np

from benchmarks.false_acceptances.failure_rate import events
from benchmarks.false_acceptances.scenario import Scenario

_BAD, _GOOD = {"scale": 1, "shape": 0.5}, {"scale": 3, "shape": 0.9}


def _scenario(positions, plan, runs):
    def write(life, generator, plan):
        times = np.cumsum(life["scale"] * generator.weibull(life["shape"], (positions, 100)), axis=1)
        end = 1.001 * plan["max_time"]
        return events(zip(times[times < end], np.nonzero(times < end)[0] + 1, strict=True), end)

    test = {"id": "t", "kind": "weibull_renewal", "phase": "qualification", "unit": "kh", "h0": _GOOD, "h1": _BAD}
    test |= {"alpha": 0.1, "beta": 0.1, "positions": positions, "plan": plan}
    name = f"Scale 1, shape 0.5: {plan}, {positions} positions"
    return Scenario(name, {"tests": [test]}, write, _BAD, _GOOD, "3 and 0.9", runs=runs)


SCENARIOS = [_scenario(5, "sequential", 500), _scenario(20, "fixed", 1000)]
