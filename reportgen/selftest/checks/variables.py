"""Plans by variables: their sizes and constants, their risks, and the limits that readings give."""

from collections.abc import Iterator
from functools import cache, partial

from reportgen.selftest.check import Check
from reportgen.stats.variables import (
    VariablesRule,
    acceptance_by_shape,
    conforming_share,
    k_range,
    shapiro_wilk,
    smallest_variables_plan,
    tolerance_factor,
)

_SAMPLING = "R, package AcceptanceSampling 1.0.11"
_TOLERANCE = "R, package tolerance 3.0.0"
_SCIPY = "Computed separately, with SciPy"
_RISKS = (0.99, 0.95, 0.05, 0.10)
_READINGS = (20.1, 21.4, 19.8, 20.7, 22.9, 20.3, 20.9, 21.1, 19.5, 20.6, 24.2, 20.2)


def _plans() -> Iterator[Check]:
    one, both, known = (
        cache(partial(smallest_variables_plan, *_RISKS, like))
        for like in (VariablesRule(2, 1), VariablesRule(2, 1, "both"), VariablesRule(2, 1, known=True))
    )
    two = VariablesRule(59, 1.9361, "both")
    for name, compute, expected, source, tolerance in (
        ("one limit: readings", lambda: one().trials, 55, _SAMPLING, 0),
        ("one limit: the highest k", lambda: k_range(one(), *_RISKS)[1], 1.952193, _SAMPLING, 1e-5),
        ("one limit: the lowest k", lambda: k_range(one(), *_RISKS)[0], 1.948071, _SCIPY, 1e-6),
        ("σ known: readings", lambda: known().trials, 19, "By hand, from normal quantiles", 0),
        ("two limits: readings", lambda: both().trials, 59, _SCIPY, 0),
        ("two limits, k 1.9361: worst α", lambda: 1 - two.accepts_at_least(0.99), 0.0484, _SCIPY, 1e-4),
        ("two limits, k 1.9361: worst β", lambda: two.accepts_at_most(0.95), 0.09997, _SCIPY, 1e-5),
    ):
        yield Check("Plan by variables", f"p0 0.99, p1 0.95, α 5%, β 10%; {name}", compute, expected, source, tolerance)
    skewed = partial(acceptance_by_shape, VariablesRule(55, 1.948071), "skew_one", 0.95)
    case, source = "55 readings, k 1.948: β at a skewness of 1", "A separate simulation of 40,000 tests"
    yield Check("Plan by variables", case, lambda: skewed()[1], 0.45, source, 0.02)


def _limits() -> Iterator[Check]:
    def bound(other: float | None) -> float:
        return conforming_share(30, 3.5, other, 0.95).lower_one_sided or 0

    method = "Limits from readings"
    yield Check(method, "30 readings, Q 3.5: 95% bound on the share", partial(bound, None), 0.996262, _SCIPY, 1e-6)
    yield Check(method, "30 readings, Q 3.5 and 4: 95% bound on the share", partial(bound, 4), 0.995947, _SCIPY, 1e-6)
    for sides, name, expected in ((1, "one", 5.203300), (2, "two", 5.640062)):
        case = f"10 readings, 99.9% at 95%: {name}-sided tolerance factor"
        yield Check(method, case, partial(tolerance_factor, 10, 0.999, 0.95, sides), expected, _TOLERANCE, 2e-6)
    yield Check(method, "12 readings: Shapiro–Wilk p", lambda: shapiro_wilk(_READINGS) or 0, 0.035546, _SCIPY, 1e-5)


def checks() -> Iterator[Check]:
    yield from (*_plans(), *_limits())
