from collections.abc import Sequence
from datetime import date
from pathlib import Path

import click

from reportgen.cli import options
from reportgen.cli.status import show_result
from reportgen.cli.terminal import progress, say, show_warnings
from reportgen.render.second_process import second_process


@click.command(short_help="Write the accept/reject report.")
@options.spec
@options.data
@options.record
@options.output
@options.formats
@options.issued
@options.watch
def command(
    spec: Path, data: Sequence[str], record: Path | None, output: Path, formats: str, issued: date | None, watch: bool
) -> None:
    """Write the report as PDF, HTML and JSON. Exits with 0 once it is written, whatever the verdict.

    DATA is ID=FILE, or a bare FILE where the spec has one test or analysis.

    \b
    Example:
      reportgen report igniter.yaml igniter-firing.csv --record igniter.record.yaml
    """

    def build() -> int:
        from reportgen.program import load

        program = load(spec)
        with progress() as watcher:
            program.check(watcher)
        written = program.write_report(data, output, record, formats.split(","), issued)
        show_warnings(written.warnings)
        assert written.result is not None
        show_result(written.result, tables=False)
        for path in written:
            say(f"Wrote {path}")
        return 0

    if watch:
        from reportgen.cli.watch import rebuild_on_save

        rebuild_on_save(build, [spec], data, record)
    with second_process(formats):
        build()
