from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import click

from reportgen.cli import options
from reportgen.cli.terminal import progress, show_facts, show_json, show_table, show_warnings
from reportgen.formats import listing
from reportgen.problems import InputError, Problem

if TYPE_CHECKING:
    from reportgen.evaluation.kind import TestKind

_RISKS = {
    "alpha": "The producer's risk: of rejecting good product.",
    "beta": "The consumer's risk: of accepting bad product.",
}


def _all_kinds() -> list["TestKind"]:
    from reportgen.evaluation import registry

    return list(map(registry.kind_of_test, registry.TESTS))


def _kinds() -> list["TestKind"]:
    return [kind for kind in _all_kinds() if kind.exhibits.compare]


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


class _WithOptionsOfKinds(click.Command):
    """The kinds are asked for their options only when this command is used, so that --help need not import them."""

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        if "options of kinds" not in ctx.meta:
            declared = {name: click.Option([_flag(name)], metavar="RISK", help=text) for name, text in _RISKS.items()}
            for each in (option for kind in _kinds() for option in kind.options):
                declared.setdefault(each.name, click.Option([_flag(each.name)], metavar=each.metavar, help=each.help))
            ctx.meta["options of kinds"] = list(declared.values())
        return [*ctx.meta["options of kinds"], *super().get_params(ctx)]


@click.command(cls=_WithOptionsOfKinds, short_help="Compare every type of plan for a requirement.")
@options.as_json
def command(as_json: bool, **typed: Any) -> None:
    """Compare every type of plan for a requirement, and give the YAML for each. Needs no spec, and writes nothing.

    \b
    Examples:
      reportgen design --reliability 95% --confidence 90%
      reportgen design --p0 0.99 --p1 0.95 --alpha 0.05 --beta 0.10
      reportgen design --p0 0.99 --p1 0.95 --alpha 0.05 --beta 0.10 --max-trials 60
      reportgen design --trials 68 --accept 2
      reportgen design --standard MIL-STD-105E --aql 1% --lot-size 1000
      reportgen design --m0 2000 --m1 1000 --alpha 0.1 --beta 0.1 --unit h
    """
    given = {name: text for name, text in typed.items() if text is not None}
    compare = _kind(given).exhibits.compare
    assert compare is not None
    with progress() as watcher:
        comparison = compare(given, lambda done: watcher("the plans", done))
    others = [found for kind in _all_kinds() if (found := kind.exhibits.alongside(comparison.json))]
    show_warnings(comparison.warnings)
    if as_json:
        show_json({name: value for each in (comparison, *others) for name, value in each.json.items()})
        return
    show_facts(comparison.facts, indent=0)
    for table in (table for each in (comparison, *others) for table in each.tables):
        show_table(table)


def _kind(given: Mapping[str, str]) -> "TestKind":
    def selecting(kind: "TestKind") -> list[str]:
        return [option.name for option in kind.options if option.selects]

    chosen = [kind for kind in _kinds() if given.keys() & selecting(kind)]
    if len(chosen) != 1:
        message = (
            "these options state more than one requirement." if chosen else "there is no requirement to design for."
        )
        pairs = "; ".join(listing(map(_flag, selecting(kind)[:2])) for kind in _kinds())
        hint = f"Give --reliability and --confidence. Or give --alpha, --beta and one of these pairs: {pairs}."
        raise InputError(Problem("usage", message, hint=hint))
    known = [*_RISKS, *(option.name for option in chosen[0].options)]
    if stray := [name for name in given if name not in known]:
        stating = listing(_flag(name) for name in selecting(chosen[0]) if name in given)
        message = f"{listing(map(_flag, stray))} cannot be used with {stating}."
        raise InputError(Problem("usage", message, hint=f"Remove {'them' if stray[1:] else 'it'}."))
    return chosen[0]
