from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from reportgen.cli import options
from reportgen.cli.terminal import (
    CHECK_FAILED,
    UNDECIDED,
    VERDICT_COLOURS,
    progress,
    say,
    show_facts,
    show_json,
    show_table,
    show_warnings,
)

if TYPE_CHECKING:
    from reportgen.evaluation.result import Result

_EXITS = {"accept": 0, None: 0, "reject": CHECK_FAILED, "continue": UNDECIDED}


def show_result(result: "Result", tables: bool = True) -> None:
    from reportgen.evaluation.result import VERDICT_WORDS

    for each in result.covered:
        found = each.statement
        verdict = f": {VERDICT_WORDS[found.verdict].lower()}" if found.verdict else ""
        say(each.spec.id + verdict, VERDICT_COLOURS.get(found.verdict or ""), bold=True)
        facts = [("Result", found.reason), ("Next", found.outlook), ("Shown", found.demonstrated)]
        show_facts([*facts, ("Estimate", found.estimate), *(("Note", note) for note in each.notes)])
        for table in each.kind.exhibits.report_tables(each.finding) if tables else ():
            show_table(table)
    for entry in result.uncovered:
        say(f"{entry.id}: no data", bold=True)
    if result.tally:
        say(result.tally, bold=True)
    if result.verdict:
        say(f"Verdict: {VERDICT_WORDS[result.verdict].upper()}", VERDICT_COLOURS[result.verdict], bold=True)


@click.command(short_help="Print the verdict so far.")
@options.spec
@options.data
@options.record
@options.as_json
def command(spec: Path, data: Sequence[str], record: Path | None, as_json: bool) -> None:
    """Print the verdict so far, and what would decide it. Writes nothing.

    DATA is ID=FILE, or a bare FILE where the spec has one test or analysis. Exits with 0 for accept, 1 for reject and 3
    for no decision yet.

    \b
    Example:
      reportgen status igniter.yaml igniter-firing.csv
    """
    from reportgen.evaluation.cache import using_cache
    from reportgen.program import load

    program = load(spec)
    with progress() as watcher, using_cache():
        program.design(watcher)
    result = program.evaluate(data, record)
    show_warnings(result.warnings)
    if as_json:
        show_json(result.to_json())
    else:
        show_result(result)
    raise click.exceptions.Exit(_EXITS[result.verdict])
