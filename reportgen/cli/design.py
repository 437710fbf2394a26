from typing import Any

import click

from reportgen.cli import options
from reportgen.cli.terminal import progress, show_facts, show_json, show_table, show_warnings
from reportgen.formats import listing
from reportgen.problems import InputError, Problem

# For each kind: the options that state its requirement, and so choose it; and the others that it takes.
_KINDS = {
    "success_ratio": (("p0", "p1"), ("max_trials", "lot_size", "life", "prior", "stages")),
    "failure_rate": (("m0", "m1"), ("positions", "unit")),
    "weibull_renewal": (("h0", "h1"), ("positions", "unit")),
    "availability": (("a0", "a1"), ("unit",)),
}


@click.command(short_help="Compare every type of plan for a requirement.")
@click.option("--p0", metavar="P", help="The success ratio that should pass, as 0.99 or 99%.")
@click.option("--p1", metavar="P", help="The success ratio that should fail.")
@click.option("--alpha", metavar="RISK", help="The producer's risk: of rejecting good product.")
@click.option("--beta", metavar="RISK", help="The consumer's risk: of accepting bad product.")
@click.option("--max-trials", metavar="N", help="The units at hand; also says what so many can demonstrate.")
@click.option("--lot-size", metavar="N", help="The size of the lot that the units are drawn from.")
@click.option("--life", metavar="REQUIRED,TESTED,SHAPE", help="Test each unit for longer, with a known Weibull shape.")
@click.option("--prior", metavar="A,B", help="The Bayesian plan's Beta prior; by default flat.")
@click.option("--stages", metavar="N", help="The stages of the staged plan; by default 2 and 3 are shown.")
@click.option("--m0", metavar="TIME", help="Failure rate: the MTBF that should pass.")
@click.option("--m1", metavar="TIME", help="Failure rate: the MTBF that should fail.")
@click.option("--h0", metavar="SCALE,SHAPE", help="Weibull renewals: the life that should pass.")
@click.option("--h1", metavar="SCALE,SHAPE", help="Weibull renewals: the life that should fail.")
@click.option("--a0", metavar="A", help="Availability: the one that should pass.")
@click.option("--a1", metavar="A", help="Availability: the one that should fail.")
@click.option("--positions", metavar="N", help="Timed tests: how many units run at once.")
@click.option("--unit", metavar="UNIT", help="Timed tests: the unit of time, such as h.")
@options.as_json
def command(as_json: bool, **typed: Any) -> None:
    """Compare every type of plan for a requirement, and give the YAML for each. Needs no spec, and writes nothing.

    \b
    Examples:
      reportgen design --p0 0.99 --p1 0.95 --alpha 0.05 --beta 0.10
      reportgen design --p0 0.99 --p1 0.95 --alpha 0.05 --beta 0.10 --max-trials 60
      reportgen design --m0 2000 --m1 1000 --alpha 0.1 --beta 0.1 --unit h
    """
    from reportgen.evaluation.registry import kind_of_test

    given = {name: text for name, text in typed.items() if text is not None}
    compare = kind_of_test(_kind(given)).exhibits.compare
    assert compare is not None
    with progress() as watcher:
        comparison = compare(given, lambda done: watcher("the plans", done))
    show_warnings(comparison.warnings)
    if as_json:
        show_json(comparison.json)
        return
    show_facts(comparison.facts, indent=0)
    for table in comparison.tables:
        show_table(table)


def _kind(given: dict[str, str]) -> str:
    chosen = [kind for kind, (stating, _) in _KINDS.items() if given.keys() & set(stating)]
    if len(chosen) != 1:
        message = (
            "these options state more than one requirement." if chosen else "there is no requirement to design for."
        )
        pairs = "; ".join(f"--{good} and --{bad}" for (good, bad), _ in _KINDS.values())
        raise InputError(Problem("usage", message, hint=f"Give --alpha, --beta and one of these pairs: {pairs}."))
    stating, others = _KINDS[chosen[0]]
    if stray := [name for name in given if name not in (*stating, *others, "alpha", "beta")]:
        flags = listing(f"--{name.replace('_', '-')}" for name in stray)
        message = f"{flags} cannot be used with --{stating[0]} and --{stating[1]}."
        raise InputError(Problem("usage", message, hint=f"Remove {'them' if stray[1:] else 'it'}."))
    return chosen[0]
