"""How long a sensitivity test takes to calibrate, that `status` does not repeat it, and what its bounds cover."""

import shutil
import tempfile
from pathlib import Path

import numpy as np
from scipy.stats import norm

from benchmarks.harness import REPORTGEN, ROOT, Figure, run_process
from reportgen.stats import Bruceton, Langlie, Neyer, calibrate_sensitivity
from reportgen.stats.sensitivity.calibration import fits_of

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
            if shots == 50:
                yield _fresh_coverage(rule, shots, value)


def _fresh_coverage(rule, shots, value, guesses=8, runs=3000):
    """At random guesses, with seeds that the calibration did not use."""
    draw, z, shares = np.random.default_rng(16), norm.ppf(0.999), []
    for sigma, offset in zip(4 ** draw.uniform(-1, 1, guesses), draw.uniform(-4, 4, guesses), strict=True):
        fits = fits_of(rule, *rule.run(draw.normal(offset * sigma, sigma, (shots, runs))))
        misses = [(side * fits.signed_root(side * z, (offset + side * z) * sigma) > value).sum() for side in (1, -1)]
        shares.append(1 - max(misses) / runs)
    name = f"{type(rule).__name__}, {shots} shots: least coverage off the grid"
    detail = f"{guesses} guesses, {runs:,} runs each; the target is 95% less three standard errors"
    return Figure(name, 100 * min(shares), "%", at_least=93.8, detail=detail)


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
