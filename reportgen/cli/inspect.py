from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from reportgen.cli import options
from reportgen.cli.terminal import BAD_INPUT, progress, say, show_facts, show_json
from reportgen.formats import count
from reportgen.problems import Place

if TYPE_CHECKING:
    from reportgen.evaluation.inspection import InspectedLog

_MOST_FILES = 20


def _show(inspected: "InspectedLog") -> None:
    unread = [("Not read", ", ".join(f"'{name}'" for name in inspected.unread))]
    for file in inspected.files[:_MOST_FILES]:
        say(f"{inspected.id}: {Place(file.name, sheet=file.sheet)}", bold=True)
        columns = [(f"Column {name}", f"'{heading}'") for name, heading in file.columns]
        facts = [fact for fact in file.facts if fact not in columns]
        show_facts([("Read", count(file.rows, "row")), *columns, *unread * (file is inspected.files[0]), *facts])
    if more := inspected.files[_MOST_FILES:]:
        say(f"{inspected.id}: {count(len(more), 'more file')}; --json lists them all", bold=True)
    if not inspected.files:
        say(f"{inspected.id}: the log is not read yet", bold=True)
    for problem in inspected.problems:
        say(f"{'Question' if problem.answers else 'Error'}: {problem}", "yellow" if problem.answers else "red")
    if not inspected.problems:
        say("No question is open.", "green")


@click.command(short_help="Show how each log is read.")
@options.spec
@options.data
@options.record
@options.as_json
def command(spec: Path, data: Sequence[str], record: Path | None, as_json: bool) -> None:
    """Show which heading became which column, which rows count, what is left unread, and the open questions.

    Writes nothing. DATA is as for `status`. Exits with 2 while a question is open or a log is refused.

    \b
    Example:
      reportgen inspect igniter.yaml igniter-firing.xlsx
    """
    from reportgen.evaluation.cache import using_cache
    from reportgen.evaluation.inspection import inspection_json
    from reportgen.program import load

    program = load(spec)
    with progress() as watcher, using_cache():
        program.design(watcher)
    logs = program.inspect(data, record)
    if as_json:
        show_json(inspection_json(logs))
    else:
        for each in logs:
            _show(each)
    raise click.exceptions.Exit(BAD_INPUT if any(each.problems for each in logs) else 0)
