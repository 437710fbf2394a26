"""Lives under each pattern of censoring, inspection and late entry. The required time is 1,000."""

import numpy as np
from scipy import special

from benchmarks.false_acceptances.scenario import Scenario, csv

AT = 1000.0


def weibull(shape):
    def lives(reliability, generator, entry):
        hazard = -np.log(reliability)
        return AT * ((entry / AT) ** shape + generator.exponential(size=len(entry)) / hazard) ** (1 / shape)

    return lives


def lognormal(sigma):
    return lambda r, generator, entry: AT * np.exp(sigma * (special.ndtri(r) + generator.normal(size=len(entry))))


def watched(lives, units, stop=np.inf, entry=(0, 0), failures=None):
    """`stop` is how long each is watched, or the ends of a uniform range; `failures` ends the test on that one."""

    def write(reliability, generator, _):
        entries = generator.uniform(*entry, units)
        times = lives(reliability, generator, entries)
        ends = entries + (generator.uniform(*stop, units) if isinstance(stop, tuple) else stop)
        ends = np.sort(times)[failures - 1] if failures else ends
        columns = np.minimum(times, ends), np.where(times <= ends, "F", "S"), entries
        return csv("time,state,entry", sorted(zip(*columns, strict=True)))

    return write


def inspected(lives, units, visits):
    def write(reliability, generator, _):
        found = np.bincount(
            np.searchsorted(visits, lives(reliability, generator, np.zeros(units))), None, len(visits) + 1
        )
        rows = zip([0, *visits], visits, ["interval"] * len(visits), found, strict=False)
        return csv("time_from,time,state,count", [*rows, ("", visits[-1], "suspended", found[-1])])

    return write


def checked_once(lives, each, ages):
    def write(reliability, generator, _):
        failed = {age: int((lives(reliability, generator, np.zeros(each)) <= age).sum()) for age in ages}
        rows = [row for age, n in failed.items() for row in ((age, "left", n), (age, "suspended", each - n))]
        return csv("time,state,count", rows)

    return write


def two_modes(units):
    """Random failures beside wear-out, which is Weibull with scale 5,000 and shape 5."""

    def write(reliability, generator, _):
        wear = 5000 * generator.weibull(5, units)
        seal = AT * generator.exponential(size=units) / (-np.log(reliability) - (AT / 5000) ** 5)
        return csv("time,mode", zip(np.minimum(wear, seal), np.where(wear < seal, "wear", "seal"), strict=True))

    return write


def _scenario(name, required, write, runs=300, **keys):
    entry = {"id": "life", "kind": "life_data", "require": {"reliability": required, "at": AT}, **keys}
    good = 1 - (1 - required) / 10
    return Scenario(
        f"R {100 * required:g}%: {name}", {"analyses": [entry]}, write, required, good, f"R {100 * good:g}%", runs=runs
    )


SCENARIOS = [
    _scenario("5 units, all run to failure", 0.9, watched(weibull(2), 5)),
    _scenario("20 units, ended on the 5th failure", 0.95, watched(weibull(2), 20, failures=5)),
    _scenario("25 units, ended at twice the time", 0.9, watched(weibull(2), 25, 2 * AT)),
    _scenario("400 units, staggered ends", 0.99, watched(weibull(1.5), 400, (0, 8 * AT))),
    _scenario("30 lognormal lives, ended on time", 0.95, watched(lognormal(0.7), 30, 3 * AT), model="lognormal"),
    _scenario("10 units, known shape, staggered ends", 0.9, watched(weibull(2), 10, (AT, 4 * AT)), 1000, shape=2),
    _scenario("30 units, inspected 5 times", 0.95, inspected(weibull(3), 30, [1000, 2000, 3000, 4000, 5000])),
    _scenario("40 units, inspected twice", 0.9, inspected(weibull(1.5), 40, [2000, 5000]), 500),
    _scenario("42 units, each checked once", 0.95, checked_once(weibull(1), 14, [2000, 3000, 4000]), 500),
    _scenario("90 units, each checked once", 0.95, checked_once(weibull(1), 30, [2000, 3000, 4000]), 500),
    _scenario("150 units, each checked once", 0.95, checked_once(weibull(2), 50, [1000, 2000, 4000])),
    _scenario("30 units checked once, known shape", 0.95, checked_once(weibull(2), 15, [1500, 3000]), 1000, shape=2),
    _scenario("30 units, two logged modes", 0.97, two_modes(30), 200),
    _scenario("100 units, two logged modes", 0.97, two_modes(100), 200),
    _scenario("8 units, entered after a burn-in", 0.9, watched(weibull(2), 8, entry=(100, 100)), 200),
    _scenario("100 units, entered at all ages", 0.95, watched(weibull(3), 100, 2 * AT, (0, 3 * AT)), 200),
    _scenario("40 units entered late, known shape", 0.95, watched(weibull(2), 40, AT, (0, 3 * AT)), 1000, shape=2),
]
