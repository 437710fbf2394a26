"""Plans by lot size and switching, the whole way from a spec and a log."""

from collections.abc import Iterator
from functools import partial
from math import comb
from typing import Any

from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from reportgen.program import load_source
from reportgen.selftest.check import Check

_SPEC = "reportgen: 1\nitem: {name: Sample}\ntests: [{id: t, phase: acceptance, lot_size: %d, plan: {%s}}]"
_STANDARD = "type: standard, name: MIL-STD-105E, level: II, aql: 1.0%"
_TABLES = "MIL-STD-105E as tabulated in the R package AQLSchemes 1.7-2"
_RULES = "Worked from the switching rules"


def _design(size: int, plan: str) -> Any:
    return load_source(Source("spec.yaml", (_SPEC % (size, plan)).encode())).design()


def _last_row(size: int, plan: str, name: str) -> float:
    return float(_design(size, plan).tests[0].plan_json()["boundary"][-1][name])


def _lots_with(name: str, value: str, *failures: int) -> float:
    rows = "".join(f"L{n},80,{failed}\n" for n, failed in enumerate(failures, 1))
    log = Source("log.csv", f"lot,inspected,defective\n{rows}".encode())
    result = evaluate_plan(_design(1000, f"{_STANDARD}, switching: true"), {"t": [log]})
    return sum(each[name] == value for each in result.to_json()["results"])


def checks() -> Iterator[Check]:
    method, case = "Plans by lot size", "MIL-STD-105E, level II, AQL 1%, a lot of 1,000"
    for plan, keys, trials, accept in (
        ("single", "", 80, 2),
        ("tightened", ", severity: tightened", 80, 1),
        ("double", ", sampling: double", 100, 3),
        ("multiple", ", sampling: multiple", 140, 4),
    ):
        for name, expected in (("trials", trials), ("accept", accept)):
            compute = partial(_last_row, 1000, _STANDARD + keys, name)
            yield Check(method, f"{case}, {plan}: {name} in all", compute, expected, _TABLES)
    alpha = 1 - sum(comb(80, n) * 0.01**n * 0.99 ** (80 - n) for n in range(3))
    source = "The binomial sum, term by term"
    yield Check(method, f"{case}: α at the AQL", lambda: _design(1000, _STANDARD).tests[0].alpha, alpha, source, 1e-10)
    share = partial(_last_row, 101, "type: fixed, trials: 7%, at_least: 3", "trials")
    yield Check(method, "7% of a lot of 101: trials", share, 8, "7.07, rounded up")
    for case, failures, expected in (
        ("2 rejections within 5 lots, then 6 clean lots", (3, 0, 0, 0, 3, *[0] * 6), 5),
        ("2 rejections within 6 lots, then a clean lot", (3, 0, 0, 0, 0, 3, 0), 0),
    ):
        tightened = partial(_lots_with, "severity", "tightened", *failures)
        yield Check("Switching", f"{case}: tightened lots", tightened, expected, _RULES)
    accepted = partial(_lots_with, "verdict", "accept", *[3] * 7, 0)
    yield Check("Switching", "7 rejections, then a clean lot: accepted lots", accepted, 0, _RULES)
