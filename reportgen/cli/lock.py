from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import click

from reportgen.cli import options
from reportgen.cli.batch import for_each, specs_among
from reportgen.cli.terminal import CHECK_FAILED, say, show_failure, show_warnings
from reportgen.outputs import write_all
from reportgen.problems import InputError, Place, Problem


@dataclass(frozen=True)
class _Outcome:
    lines: Sequence[str] = ()
    warnings: Sequence[Problem] = ()
    failures: Sequence[Problem] = ()


def _lock(only_check: bool, spec: Path, watcher: Callable[[str, float], None] | None) -> _Outcome:
    from reportgen.lock import relock
    from reportgen.program import load

    if spec.suffix == ".lock":
        raise InputError(Problem("usage", "this lock has no spec beside it.", Place(str(spec)), "Give its spec."))
    program, path = load(spec), spec.with_suffix(".lock")
    if only_check and program.lock is None:
        missing = Problem("no_lock", "the spec has no lock.", Place(str(spec)), "Write it with 'reportgen lock'.")
        return _Outcome(failures=[missing])
    if only_check:
        try:
            plan = program.design(watcher)
        except InputError as error:
            return _Outcome(failures=error.problems)
        return _Outcome([f"{path} holds: fingerprint {plan.fingerprint[:16]}"], plan.warnings)
    outcome = relock(program.spec, program.lock, watcher)
    plan = outcome.plan
    if outcome.text is None:
        return _Outcome([f"{path} is unchanged: fingerprint {plan.fingerprint[:16]}"], plan.warnings)
    write_all({path: outcome.text})
    lines = [str(replace(each, hint="")) for each in outcome.objections]
    lines += [f"{test.spec.id}: {test.terms.rule}" for test in plan.tests]
    return _Outcome([*lines, f"Wrote {path}: fingerprint {plan.fingerprint[:16]}"], plan.warnings)


def _spec_of(path: Path) -> Path:
    """A lock stands for its spec, since a pre-commit hook is given whichever of the two has changed."""
    beside = [path.with_suffix(suffix) for suffix in (".yaml", ".yml")] if path.suffix == ".lock" else []
    return next((spec for spec in beside if spec.is_file()), path)


@click.command(short_help="Fix the agreed plan in a lock file.")
@options.specs
@click.option("--check", "only_check", is_flag=True, help="Write nothing; exit with 1 if a lock is missing or differs.")
@options.only_specs
def command(specs: Sequence[Path], only_check: bool, only_specs: bool) -> None:
    """Write STEM.lock beside each SPEC. From then on the lock's boundaries decide, in this release and in later ones.

    Run it again after an agreed change. A test that has not changed keeps its boundary.

    \b
    Example:
      reportgen lock igniter.yaml
    """
    code, specs = 0, specs_among(specs) if only_specs else specs
    for outcome in for_each(partial(_lock, only_check), list(dict.fromkeys(map(_spec_of, specs)))):
        if isinstance(outcome, Exception):
            code = max(code, show_failure(outcome))
            continue
        show_warnings(outcome.warnings)
        for line in outcome.lines:
            say(line)
        if outcome.failures:
            show_failure(InputError(*outcome.failures))
            code = max(code, CHECK_FAILED)
    raise click.exceptions.Exit(code)
