import os
from functools import partial
from pathlib import Path
from textwrap import dedent

import pytest

from reportgen import cli
from tests.rendered import Ran, render


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """No test reads or writes the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def real_data():
    """The folder of public data sets, which are not part of this repository."""
    folder = os.environ.get("REPORTGEN_DATA")
    if not folder:
        pytest.skip("REPORTGEN_DATA does not name the folder of real data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def shared(real_data):
    """The folder around the public data sets, which may also hold `cases` and `tables`."""
    if not (real_data.parent / "cases").is_dir():
        pytest.skip("there is no folder of cases beside the real data")
    return real_data.parent


@pytest.fixture(scope="session")
def rendered(tmp_path_factory):
    """Gives an example, by its name, with its plan and its report in both forms."""
    base = tmp_path_factory.getbasetemp()
    return partial(render, parent=(base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "examples")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    monkeypatch.setenv("REPORTGEN_DEBUG", "1")

    def command(*arguments):
        capsys.readouterr()
        code = cli.run([str(argument) for argument in arguments])
        return Ran(code, *capsys.readouterr())

    return command


@pytest.fixture
def write(tmp_path):
    """Writes a file in the folder where `run` runs: bytes as they are, text without its common indentation."""

    def file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode())
        return path

    return file
