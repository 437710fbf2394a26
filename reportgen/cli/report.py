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
@click.option("--lot", metavar="LOT", help="Write this lot's certificate, STEM-LOT-report, and nothing of the others.")
@click.option("--each-lot", is_flag=True, help="Write a certificate for each lot.")
@options.watch
def command(
    spec: Path,
    data: Sequence[str],
    record: Path | None,
    output: Path,
    formats: str,
    issued: date | None,
    lot: str | None,
    each_lot: bool,
    watch: bool,
) -> None:
    """Write the report as PDF, HTML and JSON. Exits with 0 once it is written, whatever the verdict.

    DATA is ID=FILE, or a bare FILE where the spec has one test or analysis.

    \b
    Example:
      reportgen report igniter.yaml igniter-firing.csv --record igniter.record.yaml
    """
    if lot is not None and each_lot:
        raise click.UsageError("--lot and --each-lot cannot be used together.")

    def build() -> int:
        from reportgen.program import load

        program = load(spec)
        with progress() as watcher:
            program.check(watcher)
        if lot is None and not each_lot:
            written = program.write_report(data, output, record, formats.split(","), issued)
        else:
            written = program.write_certificates(data, output, record, formats.split(","), issued, lot)
        show_warnings(written.warnings)
        assert written.result is not None
        show_result(written.result if lot is None else written.certificates[0], tables=False)
        for path in written:
            say(f"Wrote {path}")
        return 0

    if watch:
        from reportgen.cli.watch import rebuild_on_save

        rebuild_on_save(build, [spec], data, record)
    with second_process(formats):
        build()
