"""Lognormal repair times, whose level is the MTTR or the 90th percentile."""

import numpy as np
from scipy import special

from benchmarks.false_acceptances.scenario import Scenario, csv


def _scenario(name, required, repairs, sigma, broken_off=np.inf, runs=500):
    above_median = sigma**2 / 2 if "mttr" in required else sigma * special.ndtri(0.9)

    def write(level, generator, _):
        times = level * generator.lognormal(-above_median, sigma, repairs)
        states = np.where(times < broken_off, "finished", "unfinished")
        return csv("time,state", zip(np.minimum(times, broken_off), states, strict=True))

    entry = {"id": "t", "kind": "maintainability", "unit": "h", "require": required}
    return Scenario(name, {"analyses": [entry]}, write, 4, 4 / 3, "a third of it", runs=runs)


SCENARIOS = [
    _scenario("MTTR 4 h: 8 repairs, σ 0.7", {"mttr": 4}, 8, 0.7),
    _scenario("MTTR 4 h: 60 repairs, σ 1.5", {"mttr": 4}, 60, 1.5),
    _scenario("MTTR 4 h: 20 repairs, σ 1, broken off at 6 h", {"mttr": 4}, 20, 1.0, 6.0, 300),
    _scenario("90% within 4 h: 15 repairs, σ 1", {"percentile": 0.9, "within": 4}, 15, 1.0),
]
