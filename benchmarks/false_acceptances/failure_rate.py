"""Failures at a constant rate, on four positions."""

import numpy as np

from benchmarks.false_acceptances.scenario import Scenario, csv


def events(failures, end):
    """`failures` are pairs of a time and a position."""
    rows = [(time, "failure", position) for time, position in sorted(failures) if time < end]
    return csv("time,event,position", [*rows, (float(end), "end", "")])


def replaced(mtbf, generator, plan):
    end = 1.001 * plan["max_time"] / 4
    count = generator.poisson(4 * end / mtbf)
    return events(zip(generator.uniform(0, end, count), generator.randint(1, 5, count), strict=True), end)


def not_replaced(mtbf, generator, plan):
    """Forty units run until their times add up to the plan's."""
    lives, ends = generator.exponential(mtbf, 40), np.linspace(0, plan["max_time"], 2000)
    end = ends[min(np.searchsorted(np.minimum.outer(ends, lives).sum(axis=1), 1.001 * plan["max_time"]), len(ends) - 1)]
    return events(zip(lives, range(1, 41), strict=True), min(end, lives.max() + 1))


def _scenario(name, write=replaced, good=2000, **keys):
    test = {"id": "t", "kind": "failure_rate", "phase": "qualification", "unit": "h", "positions": 4}
    test |= {"m0": good, "m1": 1000, "alpha": 0.1, "beta": 0.1, **keys}
    return Scenario(f"MTBF 1,000 h: {name}", {"tests": [test]}, write, 1000, good, f"{good:,} h")


SCENARIOS = [
    _scenario("fixed, a few failures", good=5000, plan="fixed"),
    _scenario("sequential", plan="sequential"),
    _scenario("fixed, units not replaced", not_replaced, plan="fixed", positions=40, replacement=False),
]
