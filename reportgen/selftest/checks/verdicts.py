"""The whole way from a spec and a log to a verdict, and the rounding of what is printed."""

from collections.abc import Iterator
from functools import partial

from reportgen.evaluation.result import evaluate_plan
from reportgen.formats import percent, risk
from reportgen.logs import Source
from reportgen.problems import InputError
from reportgen.program import load_source
from reportgen.selftest.check import Check

_SPEC = b"""
reportgen: 1
item: {name: Sample}
tests:
  - {id: t, phase: qualification, p0: 0.99, p1: 0.90, alpha: 0.05, beta: 0.10, criteria: [{column: ms, max: 5.0}]}
"""
_SOURCE = "Counted from a made-up log, under the plan of NIST/SEMATECH e-Handbook 6.2.6 (52 trials, accept 2)"
_CODES = {"accept": 0, "reject": 1, "continue": 3}


def _exit_code(log: bytes) -> float:
    try:
        plan = load_source(Source("spec.yaml", _SPEC)).design()
        return _CODES[evaluate_plan(plan, {"t": [Source("log.csv", log)]}).verdict or ""]
    except InputError:
        return 2


def _log(*runs: tuple[int, str], delimiter: str = ",") -> str:
    readings = [reading for times, reading in runs for _ in range(times)]
    return f"trial{delimiter}ms\r\n" + "".join(f"{n}{delimiter}{each}\r\n" for n, each in enumerate(readings, 1))


def checks() -> Iterator[Check]:
    german = _log((49, "4,9"), (3, "5,1"), delimiter=";")
    cases = (
        ("50 readings on the limit and 2 above it: accept", _log((50, "5.0"), (2, "5.001")).encode(), 0),
        ("49 readings within the limit and 3 above it: reject", _log((49, "4.9"), (3, "5.001")).encode(), 1),
        ("the same in UTF-16, with semicolons and decimal commas: reject", german.encode("utf-16"), 1),
        ("51 readings within the limit: no decision", _log((51, "4.9")).encode(), 3),
        ("an empty reading among 53: refused", _log((26, "4.9"), (1, ""), (26, "4.9")).encode(), 2),
    )
    for case, log, code in cases:
        yield Check("Log to verdict", f"{case} (exit code)", partial(_exit_code, log), code, _SOURCE)
    method, source = "Cautious rounding", "Worked from the rule: risks are rounded up, and lower bounds down"
    yield Check(method, "a risk of 4.421%, as printed", lambda: float(risk(0.04421)[:-1]), 4.43, source)
    yield Check(method, "a bound of 96.029%, as printed", lambda: float(percent(0.96029, "down")[:-1]), 96.02, source)
