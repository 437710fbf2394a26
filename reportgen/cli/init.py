from pathlib import Path

import click

from reportgen import examples
from reportgen.cli import options
from reportgen.cli.terminal import say, show_facts


@click.command(short_help="Copy an example spec and its sample log.")
@click.argument("example", required=False, shell_complete=lambda _c, _p, typed: examples.starting_with(typed))
@click.argument("folder", required=False, metavar="[DIR]", type=options.FILE, default=".")
@click.option("--list", "only_list", is_flag=True, help="Name the examples, by the question that each answers.")
@click.option("--templates", type=options.FILE, metavar="DIR", help="Copy the templates, to make a house style from.")
def command(example: str | None, folder: Path, only_list: bool, templates: Path | None) -> None:
    """Copy a commented EXAMPLE (by default igniter) and its sample log to DIR. No file is overwritten.

    \b
    Example:
      reportgen init --list
      reportgen init inflator my-tests
      reportgen init --templates house
    """
    if only_list:
        width = max(map(len, examples.catalogue()))
        for place, (question, answers) in enumerate(examples.by_question().items()):
            say(f"\n{question}" if place else question)
            show_facts([(each.name.ljust(width), each.description) for each in answers], indent=0)
        return
    if templates:
        examples.copy_templates(templates)
        say(f"Wrote the templates to {templates}. Keep those that you change, and name the folder in style.templates.")
    if example or not templates:
        chosen = examples.find(example or "igniter")
        for path in chosen.copy_to(folder):
            say(f"Wrote {path}")
        spec, data = folder / chosen.spec.name, " ".join(chosen.data_arguments(folder))
        say(f"Next:\n  reportgen plan {spec}\n  reportgen report {spec} {data}".rstrip())
