"""Shots that follow the rule, at thresholds between the points of the calibration's grid and from other seeds."""

import numpy as np
from scipy import special

from benchmarks.false_acceptances.scenario import Scenario, csv
from reportgen import stats

_RULES = {"neyer": stats.Neyer, "bruceton": stats.Bruceton, "langlie": stats.Langlie}
_BATCH = 100


def _scenario(name, plan, mean, sigma, side="all_fire", runs=1000):
    """The rated level is exactly the 99.9% one. Good product has the same mean and a quarter of the σ."""
    keys = {key: value for key, value in plan.items() if key not in ("type", "trials")}
    rule, waiting = _RULES[plan["type"]](min_level=0, **keys), {}

    def write(spread, generator, _):
        # The rule is far quicker on many tests at once.
        if not waiting.get(generator):
            levels, fired = rule.run(generator.normal(mean, spread, (_BATCH, plan["trials"])).T)
            waiting[generator] = list(zip(levels.T, np.where(fired.T, "fire", "no fire"), strict=True))
        return csv("level,result", zip(*waiting[generator].pop(), strict=True))

    rated = round(float(mean + special.ndtri(0.999 if side == "all_fire" else 0.001) * sigma), 6)
    test = {"id": "t", "kind": "sensitivity", "phase": "qualification", "reliability": 0.999, "confidence": 0.95}
    test |= {side: rated, "plan": plan}
    return Scenario(f"99.9%: {name}", {"tests": [test]}, write, sigma, sigma / 4, "a quarter of the σ", 0.05, runs)


_NEYER = {"type": "neyer", "trials": 50, "mean_min": 9, "mean_max": 11, "sigma": 0.3, "resolution": 0.01}
_BRUCETON = {"type": "bruceton", "trials": 50, "start": 10, "step": 0.3}
_LANGLIE = {"type": "langlie", "trials": 50, "lower": 8, "upper": 12}
SCENARIOS = [
    _scenario("Bruceton, 50 shots, σ 2.7 steps", _BRUCETON, 10.7, 0.81),
    _scenario("Neyer, 50 shots, σ 3.3 times the guess", _NEYER, 11.6, 1.0, runs=500),
    _scenario("Neyer, 50 shots, σ 0.6 times the guess, no-fire", _NEYER, 9.7, 0.18, "no_fire", runs=500),
    _scenario("Langlie, 50 shots, mean near a limit", _LANGLIE, 11.3, 0.9),
]
