"""Each example goes the whole way once, however many tests and processes look at it."""

import contextlib
import fcntl
import io
import json
from dataclasses import dataclass
from pathlib import Path

import pytest

from reportgen import cli
from reportgen.examples import catalogue


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@dataclass(frozen=True)
class Rendered:
    """A folder with an example and its documents, which tests only read, and what each command gave."""

    name: str
    folder: Path
    ran: dict[str, Ran]

    def path(self, ending):
        return self.folder / f"{self.name}{ending}"

    def json(self):
        return json.loads(self.path("-report.json").read_text(encoding="utf-8"))


def render(name, parent):
    folder = parent / name
    folder.mkdir(parents=True, exist_ok=True)
    outcome = parent / f"{name}.json"
    with (parent / f"{name}.busy").open("w") as busy:
        fcntl.flock(busy, fcntl.LOCK_EX)
        if not outcome.exists():
            outcome.write_text(json.dumps(_run_commands(name, folder)), encoding="utf-8")
    ran = json.loads(outcome.read_text(encoding="utf-8"))
    return Rendered(name, folder, {command: Ran(*gave) for command, gave in ran.items()})


def _run_commands(name, folder):
    spec, data = f"{name}.yaml", catalogue()[name].data_arguments(Path())
    commands = {
        "init": [name],
        "check": [spec, "--json"],
        "status": [spec, *data, "--json"],
        "plan": [spec],
        "report": [spec, *data],
    }
    gave = {}
    with contextlib.chdir(folder), pytest.MonkeyPatch.context() as patch:
        patch.delenv("SOURCE_DATE_EPOCH", raising=False)
        patch.setenv("REPORTGEN_DEBUG", "1")
        for command, arguments in commands.items():
            with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
                gave[command] = (cli.run([command, *arguments]), out.getvalue(), err.getvalue())
    return gave
