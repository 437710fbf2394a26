"""How long a plan by variables takes to design, and that its `status` starts as quickly as a count's."""

import tempfile
from pathlib import Path

import yaml

from benchmarks.harness import REPORTGEN, ROOT, Figure, run_process, run_statement

SPECS = ROOT / "specs"
ONE, TWO = {"column": "x", "min": 0}, {"column": "y", "min": 0, "max": 1}
CASES = (
    ("One limit, 99% against 95%", 0.99, 0.95, [ONE]),
    ("Two limits, 99% against 95%", 0.99, 0.95, [TWO]),
    ("Two limits, 99.99% against 99.98%", 0.9999, 0.9998, [TWO]),
    ("One limit, two limits and a pass/fail criterion", 0.99, 0.95, [ONE, TWO, {"column": "result"}]),
)


def figures():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "spec.yaml"
        for name, p0, p1, criteria in CASES:
            test = {"id": "t", "kind": "variables", "phase": "qualification", "alpha": 0.05, "beta": 0.1}
            test |= {"p0": p0, "p1": p1, "criteria": criteria}
            path.write_text(yaml.safe_dump({"reportgen": 1, "item": {"name": "Item"}, "tests": [test]}))
            # Loaded anew for each run, since a program keeps its design.
            cost = run_statement(f"import reportgen; program = reportgen.load({str(path)!r})", "program.design()")
            yield Figure(f"{name}: design", cost.seconds, "s", at_most=1, peak_mb=cost.peak_mb)
    usual = run_process(REPORTGEN, "status", SPECS / "igniter.yaml", SPECS / "igniter-firing.csv", repeat=5)
    cost = run_process(REPORTGEN, "status", SPECS / "variables.yaml", SPECS / "variables-pressure.csv", repeat=5)
    detail = f"{cost.seconds:.2f} s against {usual.seconds:.2f} s"
    name = "`status` of 55 readings ÷ on the igniter example"
    yield Figure(name, cost.seconds / usual.seconds, "×", at_most=1.5, peak_mb=cost.peak_mb, detail=detail)
