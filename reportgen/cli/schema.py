import click

from reportgen.cli.terminal import show_json


@click.command(short_help="Print the spec's JSON Schema.")
def command() -> None:
    """Print the JSON Schema of a spec, which gives editors completion and checks.

    \b
    Example:
      reportgen schema > reportgen.schema.json
    """
    from reportgen.evaluation.schema import spec_schema

    show_json(spec_schema())
