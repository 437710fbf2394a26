"""Set up what a target needs: `python3 scripts/prepare.py run|test|bench|ci`. Uses only the standard library."""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RIVALS = ["reliability", "surpyval", "lifelines"]
PANGO = {
    "Debian or Ubuntu": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "macOS": "brew install pango",
    "Windows, in MSYS2": "pacman -S mingw-w64-x86_64-pango",
}
# The programs that the tests run, each with its Debian package.
TOOLS = {
    "pdftotext": "poppler-utils",
    "qpdf": "qpdf",
    "chromium": "chromium",
    "softhsm2-util": "softhsm2",
    "certutil": "libnss3-tools",
    "openssl": "openssl",
    "git": "git",
}
TOOL_LINES = {
    "Debian or Ubuntu": f"sudo apt-get install {' '.join(TOOLS.values())}",
    "macOS": "brew install poppler qpdf softhsm nss openssl chromium",
    "Windows": "use WSL, and the line for Debian",
}


def succeeds(*command):
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def install_packages(*packages):
    """Only as root on Debian: this never asks for a password."""
    if not (shutil.which("apt-get") and hasattr(os, "geteuid") and os.geteuid() == 0):
        return False
    print(f"Installing {' '.join(packages)}", flush=True)
    quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    subprocess.run(["apt-get", "update", "-qq"], check=False)
    command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
    return subprocess.run(command, env=quiet, stdout=subprocess.DEVNULL, check=False).returncode == 0


def stop(what, lines):
    sys.exit(
        f"{what} Run one line, and then make again:\n" + "\n".join(f"  {os}: {line}" for os, line in lines.items())
    )


def environment(name, *requirements):
    """A virtual environment with these installed. It is brought up to date when they or pyproject.toml change."""
    folder = ROOT / name
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    create = (sys.executable, "-m", "venv", "--clear", str(folder))
    if not python.with_name("pip" + python.suffix).exists() and not (
        succeeds(*create) or (install_packages("python3-venv") and succeeds(*create))
    ):
        stop("Python cannot make a virtual environment.", {"Debian or Ubuntu": "sudo apt-get install python3-venv"})
    wanted = hashlib.sha256(repr(requirements).encode() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = folder / f"installed-{wanted[:16]}"
    if not stamp.exists():
        print(f"Installing the Python packages in {name}", flush=True)
        if subprocess.run([python, "-m", "pip", "install", "--quiet", *requirements], cwd=ROOT, check=False).returncode:
            sys.exit("pip could not install them; its reason is above.")
        stamp.touch()
    return str(python)


def install_verapdf():
    """The validator of PDF/A and PDF/UA. With its Java it takes about 500 MB, so only CI asks for it."""
    folder = ROOT / ".venv-verapdf"
    if shutil.which("verapdf") or (folder / "bin" / "verapdf").exists():
        return
    if not shutil.which("micromamba"):
        print("SKIPPED: veraPDF is installed with micromamba, which is absent. The tests that use it will skip.")
        return
    print(f"Installing veraPDF in {folder.name}", flush=True)
    command = ["micromamba", "create", "--yes", "--quiet", "--prefix", folder, "-c", "conda-forge", "verapdf"]
    if subprocess.run(command, check=False).returncode:
        shutil.rmtree(folder, ignore_errors=True)
        sys.exit("micromamba could not install it; its reason is above.")


def main(purpose):
    if sys.version_info < (3, 11):  # noqa: UP036 - this is what tells the user of an older Python
        sys.exit("reportgen needs Python 3.11 or later. Name one: make PYTHON=python3.12")
    if purpose == "ci":
        # For the newest Python some libraries have no wheel yet.
        if shutil.which("micromamba") and not shutil.which("gcc"):
            install_packages("gcc", "libc6-dev")
        if not (shutil.which("soffice") or install_packages("libreoffice-calc")):
            print("SKIPPED: LibreOffice could not be installed. The tests of the blank workbook's formulas will skip.")
        install_verapdf()
        return
    python = environment(".venv", "--editable", ".[test]" if purpose == "test" else ".")
    renders = (python, "-c", "import weasyprint")
    if not (succeeds(*renders) or (install_packages(*PANGO["Debian or Ubuntu"].split()[3:]) and succeeds(*renders))):
        stop("PDF output needs the Pango library.", PANGO)
    missing = [package for tool, package in TOOLS.items() if not shutil.which(tool)]
    if purpose == "test" and missing and not install_packages(*missing, "libharfbuzz-subset0"):
        stop(f"The tests need {', '.join(missing)}.", TOOL_LINES)
    if purpose == "bench":
        environment(".venv-rivals", *RIVALS)


if __name__ == "__main__":
    main(sys.argv[1])
