"""Systems and downtime, against closed forms."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from reportgen.selftest.check import Check
from reportgen.stats.downtime import downtime_measures, period_availability, point_availability
from reportgen.stats.life import LifeData, exponential, fit_repair_times, weibull
from reportgen.stats.life.families import Floats
from reportgen.stats.life.repairs import upper_bound
from reportgen.stats.systems import (
    Evidence,
    KOutOfN,
    Link,
    Network,
    Standby,
    System,
    parallel,
    series,
    system_interval,
    system_mttf,
)

_LINKS = (("in", "x", "a"), ("in", "y", "b"), ("x", "out", "c"), ("y", "out", "d"), ("x", "y", "e"))
_BRIDGE = Network(tuple(Link(*each) for each in _LINKS))


def _structures() -> Iterator[Check]:
    bridge = System(_BRIDGE, dict.fromkeys("abcde", 0.9))
    repeated = System(parallel(series("a", "b"), series("a", "c")), {"a": 0.9, "b": 0.8, "c": 0.7})
    voted = System(KOutOfN(2, tuple("abc")), dict.fromkeys("abc", weibull(1000, 2)))
    spared = System(Standby(tuple("ab"), 0.9), dict.fromkeys("ab", exponential(1000)))
    timed_bridge = System(_BRIDGE, dict.fromkeys("abcde", exponential(600)))
    cases = (
        ("bridge of parts at 0.9", lambda: float(bridge.reliability(0)), 0.97848, "2p² + 2p³ − 5p⁴ + 2p⁵"),
        ("its minimal cut sets", lambda: bridge.cut_sets.count, 4, "ab, cd, ade and bce"),
        ("its middle part's Birnbaum importance", lambda: bridge.importance()["e"].birnbaum, 0.0162, "2p²(1 − p)²"),
        ("bridge of parts with an MTTF of 600: MTTF", timed_bridge.mttf, 490, "49/60 of the parts' MTTF"),
        ("0.9 in both of two paths, with 0.8 and 0.7", lambda: float(repeated.reliability(0)), 0.846, "a(b + c − bc)"),
        (
            "2 of 3 Weibull parts (1,000, 2) at 500",
            lambda: float(voted.reliability(500)),
            3 * math.exp(-0.5) - 2 * math.exp(-0.75),
            "3R² − 2R³",
        ),
        (
            "cold standby at one MTTF, switch 0.9",
            lambda: float(spared.reliability(1000)),
            1.9 / math.e,
            "(1 + sλt) exp(−λt)",
        ),
    )
    for case, compute, expected, form in cases:
        yield Check("System reliability", case, compute, expected, f"Closed form: {form}", 1e-7, relative=True)


def _bound(system: System, time: float = 0) -> float:
    return system_interval(system, time).lower_one_sided or 0


def _limits() -> Iterator[Check]:
    method, shared, timed = "System confidence limits", Evidence.of_trials(22, 0), Evidence.of_failures(10_000, 0)
    yield Check(
        method,
        "two parallel parts from one test of 22 trials, no failure: 90% bound",
        lambda: _bound(System(parallel("a", "b"), {"a": shared, "b": shared})),
        1 - (1 - 0.1 ** (1 / 22)) ** 2,
        "Closed form: 1 − (1 − 0.1^(1/22))²",
        1e-9,
    )
    yield Check(
        method,
        "three parts in series, 230 trials each, no failure: 90% bound",
        lambda: _bound(System(series(*"abc"), {name: Evidence.of_trials(230, 0) for name in "abc"})),
        0.1 ** (1 / 230),
        "Closed form: 0.1^(1/230)",
        1e-7,
    )
    yield Check(
        method,
        "two parts in series, each with 1 failure in 10,000 h: 90% bound on the hazard over 100 h",
        lambda: -math.log(_bound(System(series(*"ab"), {name: Evidence.of_failures(1e4, 1) for name in "ab"}), 100)),
        0.053223 * 1.04,
        "The exact limit of the pooled failures, χ²(0.9; 6)/200 = 0.053223; the simulated one may be up to 8% above it",
        0.053223 * 0.04,
    )
    yield Check(
        method,
        "two parallel parts from 10,000 h without failure: 90% bound on the MTTF",
        lambda: system_mttf(System(parallel("a", "b"), {"a": timed, "b": timed})).lower_one_sided or 0,
        15_000 / math.log(10),
        "Closed form: 1.5 × 10,000 / ln 10",
        1e-6,
        relative=True,
    )


def _downtime() -> Iterator[Check]:
    def measured(measure: str, figure: str) -> float:
        states = ("up", "corrective", "delay", "up", "corrective", "preventive")
        return float(getattr(getattr(downtime_measures([5000, 10, 50, 5000, 10, 30], states), measure), figure))

    cases = (
        ("inherent", "value", 10_000 / 10_020, "By definition: 10,000 / 10,020"),
        ("achieved", "value", 10_000 / 10_050, "By definition: 10,000 / 10,050"),
        ("operational", "value", 10_000 / 10_100, "By definition: 10,000 / 10,100"),
        ("mtbm", "value", 10_000 / 3, "By definition: 10,000 / 3"),
        ("mdt", "value", 100 / 3, "By definition: 100 / 3"),
        ("mtbf", "lower", 20_000 / 12.591587, "2T / χ²(0.95; 6), with the quantile from SciPy"),
        ("mttr", "upper", 40 / 0.710723, "2D / χ²(0.05; 4), with the quantile from SciPy"),
        ("inherent", "lower", 1 / (1 + 0.003 * 6.163132), "1 / (1 + 1.5 D/T × F(0.95; 6, 4)), the quantile from SciPy"),
    )
    for measure, figure, expected, source in cases:
        case = f"up 10,000 h, two repairs of 10 h, service 30 h, delay 50 h: {measure}, {figure}"
        yield Check("Downtime", case, partial(measured, measure, figure), expected, source, 1e-6, relative=True)


def _repairs() -> Iterator[Check]:
    times, case = [20, 45, 70, 75, 130], "repairs of 20, 45, 70, 75 and 130"

    def bound(offset: Callable[[Floats], Floats]) -> float:
        return upper_bound(fit_repair_times(LifeData.of(times)), offset, 0.9)

    def mttr_limit() -> float:
        durations = [each for time in times for each in (1000, time)]
        return downtime_measures(durations, ["up", "corrective"] * 5).mttr.upper or math.inf

    integral = "Integrated separately, with SciPy"
    cases: tuple[tuple[str, Callable[[], float], float, str], ...] = (
        ("one-sided 90% bound of the MTTR", lambda: bound(lambda sigma: sigma**2 / 2), 179.7291, integral),
        (
            "that of the 90th percentile",
            lambda: bound(lambda sigma: 1.28155157 * sigma),
            388.3498,
            "SciPy's non-central t",
        ),
        ("upper 90% limit of a downtime log's MTTR", mttr_limit, 296.8646, integral),
    )
    for name, work, expected, source in cases:
        yield Check("Repair times", f"{case}: {name}", work, expected, source, 1e-4, relative=True)
    case = "MTTF 90 h, exponential repairs of 10 h"
    at_nine = partial(point_availability, 90, 10, 9)
    yield Check("Downtime", f"{case}: A(9 h)", at_nine, 0.9 + 0.1 / math.e, "By the formula: 0.9 + 0.1 / e", 1e-9)
    worst = partial(period_availability, 90, 10, 1000, 0.1)
    source = "A Poisson sum of gamma distributions, with SciPy"
    yield Check("Downtime", f"{case}: what 1 period of 1,000 h in 10 falls below", worst, 0.847696, source, 1e-5)


def checks() -> Iterator[Check]:
    yield from _structures()
    yield from _limits()
    yield from _downtime()
    yield from _repairs()
