"""How long a sensitivity test takes to calibrate, that `status` does not repeat it, and what its bounds cover."""

import shutil
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.harness import REPORTGEN, ROOT, Figure, run_process
from reportgen.stats import Bruceton, Langlie, Neyer, calibrate_sensitivity

SPECS = ROOT / "specs"


def figures():
    yield from _commands()
    for rule in (Neyer(-4, 4, 1), Bruceton(0, 1), Langlie(-4, 4)):
        for shots in (20, 30, 50):
            found = calibrate_sensitivity(rule, shots, 0.999, 0.95)
            value = found.critical_value
            textbook = ", ".join(f"{name} {each.worst:.0%}" for name, each in found.textbook_coverage().items())
            margin = np.quantile(found.margins(value)[0], 0.9, method="inverted_cdf")
            detail = f"critical value {value}; margin {margin:.1f}σ; uncalibrated: {textbook}"
            name = f"{type(rule).__name__}, {shots} shots: worst coverage"
            yield Figure(name, 100 * found.coverage(value).worst, "%", at_least=95, detail=detail)


def _commands():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        spec, log = shutil.copy(SPECS / "all-fire.yaml", folder), folder / "so-far.csv"
        log.write_text("".join((SPECS / "all-fire-current.csv").read_text().splitlines(keepends=True)[:50]))
        command = ("env", f"XDG_CACHE_HOME={folder}", REPORTGEN)
        cost = run_process(*command, "check", spec, repeat=1)
        yield Figure("Neyer, 50 shots: the whole of `check`", cost.seconds, "s", at_most=30, peak_mb=cost.peak_mb)
        usual = run_process(REPORTGEN, "status", SPECS / "igniter.yaml", SPECS / "igniter-firing.csv", repeat=5)
        for state in ("unlocked", "locked"):
            cost = run_process(*command, "status", spec, log, repeat=5, exits=(3,))
            detail = f"{cost.seconds:.2f} s against {usual.seconds:.2f} s"
            name = f"`status` before shot 50, {state} ÷ on the igniter example"
            yield Figure(name, cost.seconds / usual.seconds, "×", at_most=1.5, peak_mb=cost.peak_mb, detail=detail)
            run_process(*command, "lock", spec, repeat=1)
