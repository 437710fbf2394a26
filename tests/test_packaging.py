"""Installed outside the checkout, reportgen finds its templates and examples."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, pdf_text, tool


@pytest.fixture
def checkout(tmp_path):
    copy = tmp_path / "checkout"
    for name in ("reportgen", "templates", "specs"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def as_wheel(checkout):
    tool(sys.executable, "-m", "build", "--no-isolation", checkout)
    return next(checkout.glob("dist/*.whl"))


def as_git_url(checkout):
    git = ("git", "-C", checkout, "-c", "user.name=Test", "-c", "user.email=test@example.org")
    for words in (("init",), ("add", "."), ("commit", "--no-gpg-sign", "-m", "Release")):
        tool(*git, *words)
    return f"git+{checkout.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("packed", [as_wheel, as_git_url])
def test_an_installed_copy_writes_a_report(packed, checkout, tmp_path):
    site, work = tmp_path / "site", tmp_path / "work"
    install = ("-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--no-compile")
    tool(sys.executable, *install, "--target", site, packed(checkout))
    shutil.rmtree(checkout)
    work.mkdir()

    def python(*words):
        settings = {**os.environ, "PYTHONPATH": str(site)}
        return subprocess.run([sys.executable, *words], cwd=work, env=settings, capture_output=True, text=True).stdout

    found = python("-c", "from reportgen import resources as r; print(r.folder('templates'), r.folder('specs'))")
    assert [Path(each).parent for each in found.split()] == [site / "reportgen"] * 2
    python(site / "bin" / "reportgen", "init", "release")
    python(site / "bin" / "reportgen", "report", "release.yaml", "release-deployment.csv")
    assert "accept" in pdf_text(work / "release-report.pdf", 1).lower()
    assert (site / "reportgen" / "py.typed").exists()
