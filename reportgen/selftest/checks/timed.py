"""Timed plans, their true risks and their intervals."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

from reportgen.selftest.check import Check
from reportgen.stats import timed
from reportgen.stats.timed import MixedExponential, RateRequirement, TimedBoundary, TimedStop, WeibullLife
from reportgen.stats.timed.handbook import HANDBOOK_PLANS

_SCIPY = "Computed separately, with SciPy"
_HANDBOOK = "MIL-HDBK-781, plan III-D, as quoted elsewhere"
_NIST = "NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.5.1, as quoted elsewhere"
_PRINTED_RISKS = {
    "IV-D": {"α": 0.223, "β": 0.225},
    "V-D": {"α": 0.111, "β": 0.109},
    "VI-D": {"α": 0.182, "β": 0.192},
    "VII-D": {"α": 0.319, "β": 0.322},
    "VIII-D": {"α": 0.293, "β": 0.299},
}
_III_D = HANDBOOK_PLANS["III-D"].boundary()


def _values(
    method: str,
    case: str,
    compute: Callable[[], Sequence[Any]],
    expected: Mapping[str, float],
    source: str,
    tolerance: float,
    relative: bool = False,
) -> Iterator[Check]:
    """A check for each of the values that one computation gives, in the order of `expected`."""
    once = cache(compute)
    for index, (name, value) in enumerate(expected.items()):
        found = partial(lambda index: float(once()[index]), index)
        yield Check(method, f"{case}: {name}", found, value, source, tolerance, relative)


def _true_risks(ratio: float, boundary: TimedBoundary) -> list[float]:
    return list(RateRequirement(ratio, 1, 0.1, 0.1).risks(boundary))


def _rate_plans() -> Iterator[Check]:
    def fixed(requirement: RateRequirement) -> tuple[float, int]:
        plan = timed.shortest_rate_plan(requirement)
        return plan.max_time, plan.max_failures

    def optimal(requirement: RateRequirement) -> tuple[float, float]:
        plan = timed.optimal_rate_plan(requirement)
        return plan.bound, requirement.mean_expected_time(plan.boundary)

    for ratio, risk, time, accept in (
        (1.5, 0.1, 49.3902, 40),
        (2, 0.1, 20.1280, 14),
        (3, 0.1, 9.2747, 5),
        (2, 0.2, 9.0754, 6),
    ):
        case, plan = f"m0/m1 {ratio}, α = β = {risk}", partial(fixed, RateRequirement(ratio, 1, risk, risk))
        yield from _values(
            "Fixed-duration plan", case, plan, {"time ÷ m1": time, "accept number": accept}, _SCIPY, 5e-5
        )
    for ratio, bound in ((2, 10.53), (3, 5.12)):
        case, best = f"m0/m1 {ratio}, α = β = 0.1", partial(optimal, RateRequirement(ratio, 1, 0.1, 0.1))
        yield from _values(
            "Sequential MTBF plan", case, best, {"bound ÷ m1": bound, "mean time ÷ m1": bound}, _SCIPY, 0.01
        )
    requirement, method = RateRequirement(2, 1, 0.1, 0.1), "True risks of a timed plan"
    risks = {"α": 0.128, "β": 0.128}
    yield from _values(method, "a handbook's table", lambda: list(requirement.risks(_III_D)), risks, _HANDBOOK, 5e-4)
    tuned, source = {"α": 0.0995, "β": 0.0995}, "The requirement: just within the stated risks"
    case = "tuned Wald lines, m0/m1 2, α = β = 0.1"
    yield from _values(
        method, case, lambda: list(requirement.risks(timed.wald_rate_plan(requirement))), tuned, source, 5e-4
    )
    for number, printed in _PRINTED_RISKS.items():
        handbook = HANDBOOK_PLANS[number]
        true = partial(_true_risks, handbook.ratio, handbook.boundary())
        source = f"MIL-HDBK-781A, plan {number}, as quoted elsewhere"
        yield from _values(method, f"plan {number}", true, printed, source, 1e-3)
    four = partial(timed.shortest_duration, 200, 0.1, 4)
    yield Check("Fixed-duration plan", "m1 200, β 0.1, 4 failures: time", four, 1598.72, "200·χ²(0.9; 10)/2", 0.005)
    zero = partial(timed.shortest_duration, 1000, 0.1)
    yield Check("Zero-failure time", "m1 1,000, β 0.1", zero, 1000 * math.log(10), "m1·ln(1/β)", 1e-3)


def _rate_estimates() -> Iterator[Check]:
    def limits(time: float, on_failure: bool) -> tuple[float | None, float | None]:
        found = timed.mtbf_estimate(time, 2, ended_on_failure=on_failure)
        return found.lower, found.upper

    cases = ((800, False, 127, 2251, _NIST, 0.5), (10_000, True, 2108.0, 28140.4, _SCIPY, 0.05))
    for time, on_failure, lower, upper, source, tolerance in cases:
        case = f"2 failures in {time:,} h, ended on {'a failure' if on_failure else 'time'}, 90%"
        expected = {"lower": lower, "upper": upper}
        yield from _values("MTBF limits", case, partial(limits, time, on_failure), expected, source, tolerance)

    def stagewise() -> float:
        return timed.stagewise_mtbf_estimate(_III_D, TimedStop("accept", 4.4, 0)).lower or 0

    case = "stage-wise, accepted at 4.4 with no failure, 90%: lower"
    yield Check("MTBF limits", case, stagewise, 4.4 / math.log(20), "Solved from exp(−4.4/m) = 0.05", 1e-9)

    def trend(part: str) -> float:
        return float(getattr(timed.laplace_trend([6, 7, 8, 9], 10), part))

    case, source = "failures at 6, 7, 8 and 9 in a time of 10", "Worked from (7.5/10 − ½)·√48; its tails by mpmath"
    yield Check("Trend test", f"{case}: U", lambda: trend("statistic"), math.sqrt(3), source, 1e-12)
    yield Check("Trend test", f"{case}: p-value", lambda: trend("p_value"), 0.0832645167, source, 1e-9)


def _renewals() -> Iterator[Check]:
    times = (0.01, 1, 10)
    for life, values in (
        (WeibullLife(3, 0.9), (0.00589825, 0.37887769, 3.28491207)),
        (WeibullLife(1, 0.5), (0.10287749, 1.30798426, 6.65284582)),
    ):
        case, expected = (
            f"scale {life.scale}, shape {life.shape}",
            {f"H({t})": h for t, h in zip(times, values, strict=True)},
        )
        compute = partial(lambda life: list(life.renewals(times)), life)
        yield from _values("Renewal function", case, compute, expected, _SCIPY, 1e-6, relative=True)

    mixture = MixedExponential((0.18974, 0.41179, 0.39847), (21.79711, 1.80952, 0.24915))
    expected = {"s1": -1.00965686, "s2": -17.86591845, "r0": 0.544783627, "r1": 0.742993543, "r2": 3.692427522}
    method, case = "Mixed-exponential surrogate", "the terms for scale 1, shape 0.5"
    yield from _values(method, case, lambda: (*mixture.poles[1:], *mixture.residues), expected, _SCIPY, 1e-8)

    terms = MixedExponential((0.00648, 0.13509, 0.85843), (30.02119, 1.11207, 0.28745))
    expected = {
        "L2": 0.59152255,
        "L1": 12.50782126,
        "L0": 9.59670934,
        "Ha": 0.32174464,
        "Hb": 0.08044255,
        "Hc": 0.0063475,
    }
    case = "the terms for scale 3, shape 0.9"
    yield from _values(method, case, lambda: (*terms.transform[0], *terms.renewal_terms), expected, _SCIPY, 1e-7)

    def published() -> float:
        requirement = timed.RenewalRequirement(WeibullLife(3, 0.9), WeibullLife(1, 0.5), 0.1, 0.1, positions=20)
        return timed.nominal_renewal_plan(requirement).risks.beta.value

    def calibrated() -> list[float]:
        requirement = timed.RenewalRequirement(WeibullLife(3, 1), WeibullLife(1, 1), 0.1, 0.1, positions=2)
        boundary = timed.calibrated_renewal_plan(requirement, "wald").boundary
        return list(RateRequirement(3, 1, 0.1, 0.1).risks(boundary.scaled(2)))

    method, case = "Renewal plan", "Wald's own thresholds, (3, 0.9) against (1, 0.5), 20 positions: true β"
    yield Check(method, case, published, 0.12, "A separate simulation of 6,000 tests", 0.01)
    case = "calibrated for scales 3 and 1 at shape 1, α = β = 0.1, then computed exactly"
    source = "The requirement: between 90% and 100% of the stated risks"
    yield from _values(method, case, calibrated, {"α": 0.095, "β": 0.095}, source, 0.005)


def _availability() -> Iterator[Check]:
    def plan() -> tuple[int, float]:
        found = timed.smallest_availability_plan(0.99, 0.97, 0.1, 0.1)
        return found.cycles, found.max_ratio

    expected = {"cycles": 11, "highest ratio": 0.0177339}
    yield from _values("Availability plan", "a0 0.99, a1 0.97, α = β = 0.1", plan, expected, _SCIPY, 1e-7)

    def skewed() -> list[float]:
        return [float(timed.AvailabilityPlan(11, 0.0177339, sigma).accept(0.97)) for sigma in (1, 1.5, 2)]

    case, risks = "that plan with lognormal repairs, true β", {"σ 1": 0.128, "σ 1.5": 0.29, "σ 2": 0.48}
    yield from _values("Availability plan", case, skewed, risks, "A separate simulation", 0.006)
    case, source = "one cycle, 99 up and 1 down, 90%: lower", "Worked from F(2, 2), whose 5% point is 1/19"
    yield Check(
        "Availability limits", case, lambda: timed.availability_estimate(99, 1, 1).lower or 0, 99 / 118, source, 1e-12
    )


def checks() -> Iterator[Check]:
    for group in (_rate_plans, _rate_estimates, _renewals, _availability):
        yield from group()
