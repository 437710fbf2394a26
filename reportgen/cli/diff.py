from pathlib import Path
from typing import TYPE_CHECKING

import click

from reportgen.cli import options
from reportgen.cli.terminal import CHECK_FAILED, progress, say, show_json, show_warnings
from reportgen.problems import InputError, Place, Problem, Problems

if TYPE_CHECKING:
    from reportgen.diff import Review

_FAILING = {
    "any": {"weakens", "changes", "strengthens", "editorial"},
    "meaning": {"weakens", "changes", "strengthens"},
    "weaker": {"weakens"},
    "never": set(),
}
_COLOURS = {"weakens": "red", "changes": "yellow", "strengthens": "green"}


@click.command(short_help="Explain a change to a spec by its consequences.")
@click.argument("old", type=click.Path(readable=False))
@click.argument("new", type=click.Path(readable=False), required=False)
@click.option("--format", "form", type=click.Choice(["text", "markdown"]), default="text", help="By default text.")
@click.option(
    "--fail-on", type=click.Choice(list(_FAILING)), default="any", help="Which changes exit with 1; by default any."
)
@options.as_json
def command(old: str, new: str | None, form: str, fail_on: str, as_json: bool) -> None:
    """Say what changes from the spec OLD to the spec NEW, and which changes weaken the test.

    Each is a path, or REV:path in git. `diff BASE_REV [FOLDER]` instead reviews every spec that has changed since that
    git revision, in FOLDER or else here. Exits with 1 if there is a change; comments, key order and layout are none.

    \b
    Examples:
      reportgen diff HEAD:igniter.yaml igniter.yaml
      reportgen diff origin/main specs --format markdown
    """
    from reportgen.diff import compare, read_side, review_folder

    if new is None and Path(old).is_file() and Path(old).suffix.lower() in (".yaml", ".yml"):
        hint = f"Name the earlier one first, as in: reportgen diff HEAD:{old} {old}"
        raise InputError(Problem("usage", "there is nothing to compare this spec with.", Place(old), hint))
    problems, sides = Problems(), []
    whole_folder = new is None or Path(new).is_dir() or not any(map(_may_be_a_spec, (old, new)))
    with progress() as watcher:
        if whole_folder:
            reviews = review_folder(old, new or ".", problems, watcher)
        else:
            for name in (old, new or ""):
                with problems.gathering():
                    sides.append(read_side(name, watcher))
            problems.raise_if_any()
            reviews = [compare(*sides)]
    show_warnings(warning for review in reviews for warning in review.warnings)
    if not as_json:
        for number, review in enumerate(reviews):
            _show(review, form, "\n" if number else "", whole_folder)
        if not reviews and not problems:
            say("No spec has changed in meaning.")
    problems.raise_if_any()
    if as_json:
        specs = [{"spec": review.name, **review.to_json()} for review in reviews]
        both = {key: any(each[key] for each in specs) for key in ("changed", "weakens")}
        show_json({**both, "specs": specs} if whole_folder else reviews[0].to_json())
    if any(change.effect in _FAILING[fail_on] for review in reviews for change in review.changes):
        raise click.exceptions.Exit(CHECK_FAILED)


def _may_be_a_spec(name: str) -> bool:
    return ":" in name or name.lower().endswith((".yaml", ".yml")) or Path(name).is_file()


def _show(review: "Review", form: str, gap: str, named: bool) -> None:
    from reportgen.diff import as_markdown

    if form == "markdown":
        say(gap + as_markdown(review))
        return
    say(f"{gap}{review.name}: {review.summary}" if named else review.summary, bold=True)
    for effect, heading, changes in review.groups():
        say(f"\n{heading}", _COLOURS.get(effect), bold=True)
        for change in changes:
            say(f"  {change}")
    for note in review.notes:
        say(f"\n{note}")
