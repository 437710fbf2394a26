"""How long a system of 200 parts takes, and how often the limits of systems and of downtime hold."""

import random
import tempfile
from itertools import product
from pathlib import Path

from benchmarks.harness import REPORTGEN, Figure, run_process, run_statement
from reportgen.stats.life import exponential, weibull
from reportgen.stats.systems import Evidence, KOutOfN, parallel, series
from reportgen.stats.trials.intervals import stagewise_interval
from reportgen.stats.trials.model import INDEPENDENT
from reportgen.stats.trials.requirement import Requirement
from reportgen.stats.trials.sequential import optimal_sequential_plan
from reportgen.stats.trials.stops import stopping_points
from tests.kinds.maintainability.test_requirement import acceptance_rate
from tests.kinds.system.systems import a_system, grid, nested
from tests.stats.systems.reference import BRIDGE, from_lives, least_coverage, simulated_coverage
from tests.stats.test_downtime import coverage

NAMES = [f"p{n}" for n in range(200)]
STRUCTURES = {
    "nested diagram": {"blocks": nested(random.Random(1), NAMES)},
    "fault tree, 10 events repeated": {
        "fault_tree": nested(random.Random(1), random.Random(1).sample(NAMES + NAMES[:10], 210), tree=True)
    },
    "150 of 200": {"blocks": {"k": 150, "of": NAMES}},
    "mesh of 4 × 29 junctions": {"blocks": {"series": [grid(4, 29), "p199"]}},
    "100 standby pairs": {"blocks": {"series": [{"standby": NAMES[n : n + 2]} for n in range(0, 200, 2)]}},
}
TEN_SOURCES = """
from reportgen.stats.systems import Evidence, System, parallel, series, system_interval
names, sources = [f"p{n}" for n in range(200)], [Evidence.of_trials(200 + n, n % 3) for n in range(10)]
system = System(series(*map(parallel, names[::2], names[1::2])), dict(zip(names, sources * 20)))
"""
ENUMERATED = [
    ("2 in series", series("a", "b"), (200, 200), 16),
    ("2 in series", series("a", "b"), (5, 1000), 20),
    ("2 in parallel", parallel("a", "b"), (15, 50), 15),
    ("1 in series with 2 in parallel", series("a", parallel("b", "c")), (30, 6, 6), 6),
    ("2 of 3", KOutOfN(2, "abc"), (6, 6, 6), 6),
    ("bridge", BRIDGE, (2, 2, 2, 2, 2), 2),
]
RUNS, DOWNTIME_RUNS, REPAIR_RUNS = 400, 500, 500


def _speed():
    rng = random.Random(1)
    parts = {name: {"weibull": {"scale": rng.randint(20_000, 90_000), "shape": rng.uniform(0.7, 3)}} for name in NAMES}
    with tempfile.TemporaryDirectory() as folder:
        for name, structure in STRUCTURES.items():
            spec = Path(folder, "system.yaml")
            spec.write_text(a_system(at=[1000], parts=parts, **structure))
            cost = run_process(REPORTGEN, "status", spec, "--json", repeat=1)
            yield Figure(f"status, 200 parts: {name}", cost.seconds, "s", at_most=10, peak_mb=cost.peak_mb)
        spec.write_text(a_system(at=[1000], parts=parts, **STRUCTURES["nested diagram"]))
        cost = run_process(REPORTGEN, "report", spec, "-o", folder, repeat=1)
        yield Figure("report, 200 parts: nested diagram", cost.seconds, "s", peak_mb=cost.peak_mb)
    cost = run_statement(TEN_SOURCES, "system_interval(system)", repeat=1)
    yield Figure("Limits of 200 parts from 10 tests", cost.seconds, "s", peak_mb=cost.peak_mb)


def _simulations():
    ten = NAMES[:10]
    sizes = dict(zip(ten, (20, 20, 30, 50, 50, 100, 100, 200, 500, 1000), strict=True))

    def ten_tests(rng):
        return {name: Evidence.of_trials(size, rng.binomial(size, 0.02)) for name, size in sizes.items()}

    yield "10 in series, 20 to 1,000 trials each", series(*ten), ten_tests, dict.fromkeys(ten, 0.98), RUNS

    boundary = optimal_sequential_plan(Requirement(0.95, 0.8, 0.05, 0.1)).boundary
    stops = stopping_points(boundary)

    def sequential(rng):
        chances = stops.probabilities(0.88, INDEPENDENT)
        stop = rng.choice(len(chances), p=chances / chances.sum())
        counts = int(stops.trials[stop]), int(stops.failures[stop])
        return Evidence(lambda _, confidence: stagewise_interval(boundary, *counts, confidence))

    for name, block in (("series", series("a", "b")), ("parallel", parallel("a", "b"))):
        draw, truth = lambda rng: {"a": sequential(rng), "b": sequential(rng)}, {"a": 0.88, "b": 0.88}
        yield f"2 sequential tests in {name}", block, draw, truth, RUNS

    def lives(rng):
        return from_lives(1000 * rng.weibull(2, 10))

    def rate(rng):
        return Evidence.of_failures(10_000, rng.poisson(10))

    for name, block in (("series", series("a", "b")), ("parallel", parallel("a", "b"))):
        draw, truth = lambda rng: {"a": lives(rng), "b": lives(rng)}, dict.fromkeys("ab", weibull(1000, 2))
        yield f"2 Weibull fits of 10 lives in {name}", block, draw, truth, RUNS, 500
    draw, truth = lambda rng: {"a": rate(rng), "b": rate(rng)}, dict.fromkeys("ab", exponential(1000))
    yield "2 failure-rate tests in series", series("a", "b"), draw, truth, RUNS, 500
    yield "2 failure-rate tests in parallel", parallel("a", "b"), draw, truth, RUNS, 500
    yield "MTTF, 2 failure-rate tests in parallel", parallel("a", "b"), draw, truth, RUNS, 500, True


def figures():
    yield from _speed()
    for name, block, trials, most in ENUMERATED:
        least = least_coverage(block, dict(zip("abcde", trials, strict=False)), most)[0]
        detail = f"exact; trials {', '.join(map(str, trials))}; {least:.4%}"
        yield Figure(f"Least coverage of the 90% bound: {name}", round(100 * least, 4), "%", at_least=90, detail=detail)
    for name, *arguments in _simulations():
        held = 100 * simulated_coverage(*arguments)
        # Two standard errors of the simulation below 90%.
        yield Figure(f"Coverage of the 90% bound: {name}", held, "%", at_least=87, detail=f"{RUNS} runs")
    for failures in (5, 20):
        for sigma in (None, 1.0, 1.5, 2.0):
            held = coverage(failures, sigma, DOWNTIME_RUNS)
            name = (
                f"Downtime, least coverage: {failures} failures, {f'lognormal σ {sigma}' if sigma else 'exponential'}"
            )
            detail = "; ".join(f"{measure} {share:.1%}" for measure, share in held.items())
            yield Figure(name, 100 * min(held.values()), "%", at_least=87, detail=detail)
    for of, repairs, finished in product(("mttr", "percentile"), (5, 30), (1, 0.7)):
        false, good = (100 * acceptance_rate(of, repairs, finished, REPAIR_RUNS, margin=each) for each in (1, 2))
        name = f"False acceptance of the {of}: {repairs} repairs, {finished:.0%} finished"
        yield Figure(name, false, "%", at_most=12.7, detail=f"repairs twice as quick are accepted {good:.0f}%")
