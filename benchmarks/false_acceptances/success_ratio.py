"""Trials under each type of plan. The log goes on to the most that the plan can need."""

import numpy as np
from scipy import special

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


def groups(ratios, generator, plan):
    """Two groups with equal quotas, one after the other."""
    second = np.arange(plan["max_trials"]) * 2 // plan["max_trials"]
    failed = generator.uniform(size=len(second)) >= np.array(ratios)[second]
    return csv("group,result", zip(np.array(["cold", "hot"])[second], results(failed), strict=True))


def classes(ratios, generator, plan):
    """`ratios` are those of the test's own criterion and of the critical one."""
    failed = generator.uniform(size=(2, plan["max_trials"])) >= np.array(ratios)[:, None]
    return csv("result,case", zip(*results(failed), strict=True))


def _scenario(name, write=trials, bad=0.9, good=0.98, good_is="98%", risks=_RISKS, runs=1000, **keys):
    test = {"id": "t", "phase": "qualification", "criteria": [{"column": "result"}], **risks, **keys}
    return Scenario(name, {"tests": [test]}, write, bad, good, good_is, runs=runs)


_LOTS = {"bad": (0.98, 0.86, 0.86), "good": (0.98,) * 3, "lots": list("ABC"), "runs": 600}
_GROUPS = {"groups": [{"name": name, "trials": 33} for name in ("cold", "hot")], "plan": {"type": "fixed", "accept": 3}}
_CLASSES = {
    "criteria": [{"column": "result"}, {"column": "case", "class": "critical"}],
    "classes": {"critical": {"accept": 0}},
}
# Each of these plans states no risks. Its documents say that it demonstrates this success ratio at 90% confidence.
_CRITICAL = 0.1 ** (1 / 65)
_PRESCRIBED = {"type": "fixed", "trials": 50, "accept": 1}
_FIFTY_ACCEPT_ONE = float(special.betaincinv(49, 2, 0.1))
SCENARIOS = [
    _scenario(
        "90%: no failure in 22", good=0.998, good_is="99.8%", risks={"p1": 0.9, "beta": 0.1}, plan="zero_failure"
    ),
    _scenario("90%: fixed", plan="fixed"),
    _scenario("90%: sequential", plan="sequential"),
    _scenario("90%: two stages", plan={"type": "staged", "stages": 2}),
    _scenario("99%: fixed, hundreds of trials", trials, 0.99, 0.998, "99.8%", runs=400, p0=0.998, p1=0.99),
    _scenario("90%: Wald's plan", plan="wald"),
    _scenario("Groups of 84 and 96%, 33 trials each", groups, (0.84, 0.96), (0.98, 0.98), **_GROUPS),
    _scenario("90%, beside a critical class", classes, (0.9, 1), (0.98, 0.9999), **_CLASSES),
    _scenario("96.5% in a critical class", classes, (1, _CRITICAL), (0.98, 0.999), "99.9%", **_CLASSES),
    _scenario("92.4%: prescribed, 50 accept 1", trials, _FIFTY_ACCEPT_ONE, 0.99, "99%", {}, plan=_PRESCRIBED),
    _scenario("10 defective in a lot of 100", from_a_lot_of_100, 10, 2, "2 defective", lot_size=100),
    _scenario("Lots of 98, 86 and 86%: fixed, lot after lot", lot_after_lot, plan="fixed", **_LOTS),
    _scenario("Lots of 98, 86 and 86%: sequential, in turn", lots_in_turn, plan="sequential", **_LOTS),
    _scenario("Lots of 98, 86 and 86%: sequential, lot after lot", lot_after_lot, plan="sequential", **_LOTS),
]
