"""How often each kind accepts product that is exactly at the level to reject, and product that is clearly good.

Every run writes a log and has it judged through `reportgen.load(...).evaluate(...)`. Each kind has a module of its
name here, with `SCENARIOS`. `python -m benchmarks.false_acceptances [KIND]...` prints the manual's table.
"""

from importlib import import_module
from importlib.util import find_spec

from benchmarks.false_acceptances.scenario import measure
from benchmarks.harness import Figure
from reportgen.evaluation.registry import ANALYSES, TESTS

KINDS = tuple(kind for kind in (*TESTS, *ANALYSES) if find_spec(f"{__name__}.{kind}"))


def scenarios(kinds=KINDS):
    return [(kind, each) for kind in kinds for each in import_module(f"{__name__}.{kind}").SCENARIOS]


def figures():
    for kind, scenario in scenarios():
        bad, good = measure(scenario)
        detail = f"{bad.runs:,} runs; accepts {scenario.good_is} {good.share:.0%} of the time"
        most = scenario.most(bad.runs) and round(100 * scenario.most(bad.runs), 1)
        yield Figure(f"{kind}: {scenario.name}", 100 * bad.share, "%", at_most=most, detail=detail)
