"""Trials under each type of plan. The log goes on to the most that the plan can need."""

import numpy as np

from benchmarks.false_acceptances.scenario import Scenario, csv

_RISKS = {"p0": 0.98, "p1": 0.9, "alpha": 0.05, "beta": 0.1}


def results(failed):
    return np.where(failed, "fail", "pass")


def trials(ratio, generator, plan):
    return csv("result", zip(results(generator.uniform(size=plan["max_trials"]) >= ratio)))


def from_a_lot_of_100(defective, generator, plan):
    return csv("result", zip(results(generator.permutation(100)[: plan["max_trials"]] < defective)))


def lot_after_lot(ratios, generator, plan):
    """The best lot comes first."""
    lots = np.arange(plan["max_trials"]) * len(ratios) // plan["max_trials"]
    failed = generator.uniform(size=len(lots)) >= np.array(ratios)[lots]
    return csv("lot,result", zip(np.array(list("ABC"))[lots], results(failed), strict=True))


def lots_in_turn(ratios, generator, plan):
    lots = np.arange(plan["max_trials"]) % len(ratios)
    failed = generator.uniform(size=len(lots)) >= np.array(ratios)[lots]
    return csv("lot,result", zip(np.array(list("ABC"))[lots], results(failed), strict=True))


def _scenario(name, write=trials, bad=0.9, good=0.98, good_is="98%", risks=_RISKS, **keys):
    test = {"id": "t", "phase": "qualification", "criteria": [{"column": "result"}], **risks, **keys}
    return Scenario(name, {"tests": [test]}, write, bad, good, good_is)


_LOTS = {"bad": (0.98, 0.86, 0.86), "good": (0.98,) * 3, "lots": list("ABC")}
SCENARIOS = [
    _scenario(
        "90%: no failure in 22", good=0.998, good_is="99.8%", risks={"p1": 0.9, "beta": 0.1}, plan="zero_failure"
    ),
    _scenario("90%: fixed", plan="fixed"),
    _scenario("90%: sequential", plan="sequential"),
    _scenario("90%: two stages", plan={"type": "staged", "stages": 2}),
    _scenario("99%: fixed, hundreds of trials", trials, 0.99, 0.998, "99.8%", p0=0.998, p1=0.99),
    _scenario("10 defective in a lot of 100", from_a_lot_of_100, 10, 2, "2 defective", lot_size=100),
    _scenario("Lots of 98, 86 and 86%: fixed, lot after lot", lot_after_lot, plan="fixed", **_LOTS),
    _scenario("Lots of 98, 86 and 86%: sequential, in turn", lots_in_turn, plan="sequential", **_LOTS),
    _scenario("Lots of 98, 86 and 86%: sequential, lot after lot", lot_after_lot, plan="sequential", **_LOTS),
]
