"""The arguments and options that several commands share."""

from datetime import date, datetime
from pathlib import Path

import click

from reportgen.cli.wildcards import expand, expand_data

# Files are checked where they are read, so that a missing one is reported like any other bad input.
FILE = click.Path(path_type=Path, readable=False)


def _day(_context: click.Context, _option: click.Parameter, moment: datetime | None) -> date | None:
    return moment.date() if moment else None


def one_file(_context: click.Context, _argument: click.Parameter, path: Path) -> Path:
    found = expand(str(path))
    if found[1:]:
        raise click.BadParameter(f"'{path}' matches {len(found)} files. Name one.")
    return Path(found[0])


def several_files(_context: click.Context, _argument: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    return tuple(Path(each) for path in paths for each in expand(str(path)))


def _logs(_context: click.Context, _argument: click.Parameter, words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(each for word in words for each in expand_data(word))


spec = click.argument("spec", type=FILE, callback=one_file)
specs = click.argument("specs", nargs=-1, required=True, metavar="SPEC...", type=FILE, callback=several_files)
only_specs = click.option(
    "--only-specs", is_flag=True, help="Pass over included files, records and other YAML that is not a spec."
)
data = click.argument("data", nargs=-1, type=click.Path(readable=False), callback=_logs)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document, and nothing else.")
output = click.option("-o", "--output", type=FILE, default=".", metavar="DIR", help="Where to write; by default here.")
formats = click.option(
    "--format", "formats", default="pdf,html", metavar="LIST", help="pdf, html, or both (the default)."
)
issued = click.option(
    "--date",
    "issued",
    type=click.DateTime(["%Y-%m-%d"]),
    callback=_day,
    metavar="YYYY-MM-DD",
    help="The date of issue.",
)
record = click.option("--record", type=FILE, metavar="FILE", help="A YAML file of what was learned in testing.")
watch = click.option("--watch", is_flag=True, help="Write again whenever an input is saved, until Ctrl-C.")
