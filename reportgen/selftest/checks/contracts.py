"""Requirements as contracts word them, from the spec to the plan, and from a log to its verdict."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from reportgen.evaluation.plan import Plan
from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from reportgen.program import load_source
from reportgen.selftest.check import Check

_SCIPY = "Computed separately, with SciPy"
_CODES = {"accept": 0, "reject": 1, "continue": 3}
_PRESCRIBED = "plan: {type: fixed, trials: 68, accept: 2}"
_FIT = (
    "kind: failure_rate, fit: 60, confidence: 60%, acceleration: {arrhenius: {energy_ev: 0.7, use_c: 55, test_c: 125}}"
)
_LIFE = "reliability: 90%, confidence: 90%, life: {required: 10000, shape: 2}, plan: {type: fixed, trials: 6}"
_LOGNORMAL = "kind: availability, a0: 0.99, a1: 0.97, alpha: 0.1, beta: 0.1, repairs: {lognormal: 1.5}"
_FACTOR = math.exp(0.7 / 8.617333262e-5 * (1 / 328.15 - 1 / 398.15))


def _plan(keys: str) -> Plan:
    analysis = "require:" in keys
    entry = f"analyses: [{{id: t, {keys}}}]" if analysis else f"tests: [{{id: t, phase: qualification, {keys}}}]"
    return load_source(Source("spec.yaml", f"reportgen: 1\nitem: {{name: Sample}}\n{entry}\n".encode())).design()


def _figure(keys: str, path: str) -> float:
    found: Any = _plan(keys).tests[0].to_json()
    for name in path.split("."):
        found = found[name]
    return float(found)


def _requirements() -> Iterator[Check]:
    r95, aql = "reliability: 95%, confidence: 95%", "aql: 2%, lq: 15%, alpha: 0.1, beta: 0.2"
    cases = (
        ("95% at 95% confidence: trials", r95, "plan.max_trials", 59, 0, "ln 0.05 / ln 0.95, rounded up"),
        ("with one failure allowed", f"{r95}, plan: {{type: fixed, accept: 1}}", "plan.max_trials", 93, 0, _SCIPY),
        ("AQL 2%, LQ 15%, α 0.1, β 0.2: trials", aql, "plan.max_trials", 19, 0, _SCIPY),
        (
            "68 trials, accept 2: the ratio passed 95% of the time",
            _PRESCRIBED,
            "demonstrates.p0",
            0.987869,
            1e-6,
            _SCIPY,
        ),
        ("the ratio that it passes 10% of the time", _PRESCRIBED, "demonstrates.p1", 0.923623, 1e-6, _SCIPY),
        (
            "90% at 90% and a life of 10,000, with 6 units and shape 2: the life on test",
            _LIFE,
            "plan.tested_life",
            10_000 * math.sqrt(math.log(0.1) / (6 * math.log(0.9))),
            0.1,
            "10,000·√(ln 0.1 / (6 ln 0.9))",
        ),
        ("0.7 eV, from 55 °C to 125 °C: the factor", _FIT, "acceleration_factor", 77.645, 5e-4, "The Arrhenius law"),
        (
            "60 FIT at 60% confidence, under that factor: hours on test",
            _FIT,
            "plan.max_time",
            -1e9 / 60 * math.log(0.4) / _FACTOR,
            0.2,
            "(10⁹/60)·ln(1/0.4) over the factor",
        ),
        ("a0 0.99, a1 0.97, lognormal repairs of σ 1.5: true β", _LOGNORMAL, "risks.beta", 0.0995, 5e-4, "Required"),
    )
    for case, keys, path, expected, tolerance, source in cases:
        yield Check("Requirement to plan", case, partial(_figure, keys, path), expected, source, tolerance)


def _exit_code(keys: str, rows: str) -> float:
    """`rows` are the log's lines, with spaces between them."""
    log = Source("log.csv", rows.replace(" ", "\n").encode())
    return _CODES[evaluate_plan(_plan(keys), {"t": [log]}).verdict or ""]


def _verdicts() -> Iterator[Check]:
    groups = "groups: [{name: a, trials: 2}, {name: b, trials: 1}]"
    classes = (
        "plan: {type: fixed, trials: 3, accept: 1}, criteria: [{column: case, class: critical}, {column: burn}], "
        "classes: {critical: {accept: 0}}"
    )
    demands = "demands: true, plan: {type: fixed, trials: 2, accept: 0}"
    rate = "kind: failure_rate, positions: 2, plan: {type: fixed, duration: 100, accept: 1}"
    events = "time,event,position 10,failure,1 60,end,"
    handbook = "kind: failure_rate, m1: 100, plan: {type: standard, name: MIL-HDBK-781A, number: IV-D}"
    period = "kind: downtime, require: {availability: 0.99, period: 1000}"
    repairs, times = "kind: maintainability, require: {mttr: %d}", "time 20 45 70 75 130"
    cases = (
        ("each group has its quota: accept", groups, "group,result a,pass a,pass b,pass", 0),
        ("a surplus in one group, and none in the other: no decision", groups, "group,result a,pass a,pass a,pass", 3),
        ("a surplus unit fails: reject", groups, "group,result a,pass a,pass b,pass a,fail", 1),
        ("the one failure allowed has no class: accept", classes, "case,burn pass,pass pass,pass pass,fail", 0),
        ("the one failure is critical: reject", classes, "case,burn pass,pass pass,pass fail,pass", 1),
        ("two demands on one unit: accept", demands, "serial,result S1,pass S1,pass", 0),
        ("120 of 100 h, with the failed unit replaced: accept", rate, events, 0),
        ("70 of 100 h, with it not replaced: no decision", f"{rate}, replacement: false", events, 3),
        ("plan IV-D, 2.8 m1 without a failure: accept", handbook, "time,event 280,end", 0),
        ("plan IV-D, two failures by 0.7 m1: reject", handbook, "time,event 30,failure 70,failure", 1),
        ("10 h down in 1,000 h, for 99%: accept", period, "duration,state 500,up 10,corrective 490,up", 0),
        ("11 h down in 1,000 h, for 99%: reject", period, "duration,state 500,up 11,corrective 489,up", 1),
        ("an MTTR with a bound of 179.7, for 180: accept", repairs % 180, times, 0),
        ("the same, for 179: reject", repairs % 179, times, 1),
    )
    for case, keys, rows, code in cases:
        source = "Worked from the rule, on a made-up log"
        yield Check("Contract to verdict", f"{case} (exit code)", partial(_exit_code, keys, rows), code, source)


def checks() -> Iterator[Check]:
    yield from _requirements()
    yield from _verdicts()
