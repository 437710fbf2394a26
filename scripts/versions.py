"""Walk through reportgen at both ends of the versions that it allows: `python3 scripts/versions.py [lowest|newest]`.

Each run takes a Python from conda-forge with micromamba, and installs a copy of the checkout in it as a user on Windows
would have it: with CRLF line ends, in a folder with spaces and accents. Uses the standard library alone.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
TEXT = {".py", ".toml", ".md", ".yaml", ".csv", ".html", ".css", ".js", ".json"}
SECRET = ("--passphrase-env", "KEY_PASSPHRASE")
# Each step, and something that it must print.
WALK = [
    (("init", "igniter"), "igniter.yaml"),
    (("init", "system"), "system.yaml"),
    (("lock", "igniter.yaml"), "igniter.lock"),
    (("check", "igniter.yaml", "syste*.yaml"), "system.yaml"),
    (("status", "system.yaml", "system-cutter.csv"), "Verdict"),
    (("plan", "igniter.yaml"), "igniter-plan.pdf"),
    (("report", "igniter.yaml", "igniter-firing.csv", "--record", "igniter.record.yaml"), "Clopper–Pearson"),
    (("trial-key", "Łucja Test", "-o", "clé d'essai.p12", *SECRET), "clé d'essai.pem"),
    (("sign", "igniter-report.pdf", "--role", "Test engineer", "--key", "clé d'essai.p12", *SECRET), "Łucja Test"),
    (("verify", "igniter-report.pdf", "--trust", "clé d'essai.pem"), "\nVERIFIED"),
]


def lowest_pins(requirements):
    """Each requirement held at its lower bound."""
    pins = []
    for requirement in requirements:
        found = re.fullmatch(r"([\w.\[\],-]+)[>=]=([\d.]+)(,[^;]*)?(;.*)?", requirement)
        if not found:
            sys.exit(f"pyproject.toml gives no lower bound for {requirement}.")
        pins.append(f"{found[1]}=={found[2]}{found[4] or ''}")
    return pins


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, check=False, **options)
    said = (done.stdout + done.stderr).decode(errors="replace")
    if done.returncode:
        sys.exit(f"{said}\nThis exited with {done.returncode}: {' '.join(map(str, command))}")
    return said


def copy_checkout(target):
    for name in ("reportgen", "templates", "specs"):
        shutil.copytree(ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, target)
    for path in target.rglob("*"):
        if path.suffix in TEXT:
            path.write_bytes(re.sub(rb"\r?\n", b"\r\n", path.read_bytes()))


def install(end, folder):
    """The Python of a new environment that has reportgen in it."""
    oldest = PROJECT["requires-python"].removeprefix(">=")
    wanted, pins = (f"python={oldest}", lowest_pins(PROJECT["dependencies"])) if end == "lowest" else ("python", [])
    run("micromamba", "create", "--yes", "--quiet", "--prefix", folder / "python", "-c", "conda-forge", wanted, "pip")
    python = folder / "python" / ("python.exe" if os.name == "nt" else "bin/python")
    copy_checkout(checkout := folder / "dépôt cloné")
    run(python, "-m", "pip", "install", "--quiet", "--no-compile", "--prefer-binary", checkout, *pins)
    shutil.rmtree(checkout)
    return python


def walk_through(python, folder):
    folder.mkdir()
    # cp1252 is what Python would otherwise use for redirected output on Windows.
    own = {"KEY_PASSPHRASE": "only for this walk-through", "PYTHONIOENCODING": "cp1252", "PYTHONPATH": ""}
    for words, expected in WALK:
        said = run(python, "-m", "reportgen", *words, cwd=folder, env={**os.environ, **own}).replace("\r\n", "\n")
        if expected not in said:
            sys.exit(f"{said}\nreportgen {words[0]} did not print '{expected.strip()}'.")
        if re.search(r"\wWarning\b|Traceback", said):
            sys.exit(f"{said}\nreportgen {words[0]} let a library's warning through.")


def main(ends):
    if not set(ends) <= {"lowest", "newest"}:
        sys.exit(__doc__)
    if not shutil.which("micromamba"):
        print("SKIPPED: the walk-through on the lowest and the newest versions needs micromamba.")
        return
    for end in ends or ("lowest", "newest"):
        with tempfile.TemporaryDirectory() as folder:
            print(f"Walking through reportgen on the {end} versions", flush=True)
            python = install(end, Path(folder))
            installed = run(python, "-m", "pip", "freeze").split()
            print(
                f"  {run(python, '--version').strip()}: {' '.join(each for each in installed if '==' in each)}",
                flush=True,
            )
            walk_through(python, Path(folder) / "essais d'été")
            print(f"  All {len(WALK)} steps passed", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
