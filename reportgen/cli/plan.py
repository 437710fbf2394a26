from collections.abc import Callable, Sequence
from contextlib import nullcontext
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from reportgen.cli import options
from reportgen.cli.batch import for_each
from reportgen.cli.terminal import say, show_failure, show_warnings
from reportgen.problems import InputError, Place, Problem
from reportgen.render.second_process import second_process

if TYPE_CHECKING:
    from reportgen.program import Written


def _write(
    output: Path, formats: str, issued: date | None, spec: Path, watcher: Callable[[str, float], None] | None
) -> tuple["Written", list[str]]:
    from reportgen.program import load

    program = load(spec)
    rules = [f"{test.spec.id}: {test.terms.rule}" for test in program.check(watcher).tests]
    return program.write_plan(output, formats.split(","), issued), rules


@click.command(short_help="Write the plan and the blank logs.")
@options.specs
@options.output
@options.formats
@options.issued
@options.watch
def command(specs: Sequence[Path], output: Path, formats: str, issued: date | None, watch: bool) -> None:
    """Write each SPEC's plan as PDF and HTML, and a blank log for each test. A filled-in log is never overwritten.

    \b
    Example:
      reportgen plan igniter.yaml -o out
    """
    _refuse_equal_names(specs)

    def build() -> int:
        code = 0
        for outcome in for_each(partial(_write, output, formats, issued), specs):
            if isinstance(outcome, Exception):
                code = max(code, show_failure(outcome))
                continue
            written, rules = outcome
            show_warnings(written.warnings)
            for line in (*rules, *(f"Wrote {path}" for path in written)):
                say(line)
        return code

    if watch:
        from reportgen.cli.watch import rebuild_on_save

        rebuild_on_save(build, specs)
    with nullcontext() if specs[1:] else second_process(formats):
        raise click.exceptions.Exit(build())


def _refuse_equal_names(specs: Sequence[Path]) -> None:
    seen: dict[str, Path] = {}
    for spec in specs:
        if (other := seen.setdefault(spec.stem.casefold(), spec)) is not spec:
            message, hint = (
                f"its outputs would overwrite those of {other}.",
                "Rename one, or write each to its own folder.",
            )
            raise InputError(Problem("equal_names", message, Place(str(spec)), hint))
