"""Whole commands, from process start to exit, each against a yardstick that is measured in the same run."""

import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.harness import REPORTGEN, RIVALS_PYTHON, ROOT, Figure, run_process

SPEC, LOG, RECORD = (ROOT / "specs" / f"igniter{end}" for end in (".yaml", "-firing.csv", ".record.yaml"))
WEASYPRINT = Path(sys.executable).with_name("weasyprint")
FIRST_RELEASE = "b11f357"
# Both trees are started alike, by this Python and with these libraries.
START = "import sys; sys.path.insert(0, sys.argv.pop(1)); from reportgen.cli import main; main()"
ROUNDS = 7
SAMPLE_SIZE = (
    "from reliability.Reliability_testing import sample_size_no_failures as size; "
    "size(reliability=0.95, CI=0.9, print_results=False)"
)


def ratio(name, cost, yardstick, at_most):
    detail = f"{cost.seconds:.2f} s against {yardstick.seconds:.2f} s and {yardstick.peak_mb:.0f} MB"
    return Figure(name, cost.seconds / yardstick.seconds, "×", at_most, peak_mb=cost.peak_mb, detail=detail)


def against_the_first_release(folder):
    """Each tree on its own igniter example. They take turns, so that a busy spell slows both."""
    release = folder / "release"
    archive = subprocess.run(["git", "-C", ROOT, "archive", FIRST_RELEASE], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(release, filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", release / "reportgen", ROOT / "reportgen"], check=True)

    def run(tree, command):
        spec, log, record = (tree / path.relative_to(ROOT) for path in (SPEC, LOG, RECORD))
        words = {"report": (log, "--record", record, "-o", folder / "out"), "check": (), "status": (log,)}[command]
        return run_process(sys.executable, "-c", START, tree, command, spec, *words, repeat=1)

    for command, at_most in (("report", 0.7), ("check", None), ("status", None)):
        rounds = [(run(ROOT, command), run(release, command)) for _ in range(ROUNDS)]
        now, then = (min(costs, key=lambda cost: cost.seconds) for costs in zip(*rounds, strict=True))
        yield ratio(f"`{command}` ÷ that of release 0.1.0", now, then, at_most)


def figures():
    with tempfile.TemporaryDirectory() as name:
        yield from against_the_first_release(Path(name))

    rival = run_process(RIVALS_PYTHON, "-c", SAMPLE_SIZE, repeat=5)
    for words in (("check", SPEC), ("status", SPEC, LOG)):
        yield ratio(
            f"`{words[0]}` ÷ one question to `reliability`", run_process(REPORTGEN, *words, repeat=5), rival, 0.5
        )

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        report = run_process(REPORTGEN, "report", SPEC, LOG, "--record", RECORD, "-o", folder, repeat=5)
        alone = run_process(WEASYPRINT, "-q", folder / "igniter-report.html", folder / "alone.pdf", repeat=5)
        yield ratio("`report` ÷ WeasyPrint on its HTML", report, alone, 1.75)

        specs = [shutil.copy(SPEC, folder / f"spec-{number}.yaml") for number in range(1000)]
        for words, few in ((("check",), 100), (("plan", "-o", folder), 4)):
            small, large = (run_process(REPORTGEN, *words, *specs[:n], repeat=1) for n in (few, 10 * few))
            yield ratio(f"`{words[0]}` on {10 * few:,} specs ÷ on {few}", large, small, 11)
