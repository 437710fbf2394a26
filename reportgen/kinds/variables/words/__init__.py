"""A test by variables in plain words, and what it warns of."""

from collections.abc import Iterator, Sequence

from reportgen.evaluation.claims import rejects_good_product, weak_qualifications
from reportgen.evaluation.kind import TestWords
from reportgen.evaluation.trials.levels import share_defective
from reportgen.kinds.variables.design import VariablesDesign
from reportgen.kinds.variables.words import flags, plan, report
from reportgen.problems import Problem
from reportgen.spec.parts import Item

GLOSSARY = {
    "Conforming share": "The share of units, from the process that made the sample, that meet every criterion.",
    "p₀, p₁": "The share of good units that should pass the test, and the lower one that should fail it.",
    "Producer's risk, α": "The chance that the test rejects good product.",
    "Consumer's risk, β": "The chance that the test accepts bad product.",
    "s, σ": "The standard deviation of the readings, with divisor n − 1; and the true one of the process.",
    "Quality index, Q": "How many standard deviations the mean lies inside its limit. It must reach k.",
    "Cpk": "The distance from the mean to the nearer limit, divided by three standard deviations.",
    "Tolerance limits": "Limits that hold at least a stated share of the process, with a stated confidence.",
    "OC curve": "The operating characteristic: the chance of acceptance, against the product's true quality.",
    "No-test": "A row of the log that says nothing about the item, for a recorded reason. It is not counted.",
}


def plan_warnings(design: VariablesDesign) -> Iterator[Problem]:
    if design.spec.plan.type != "standard":
        yield from rejects_good_product(design, plan.claims(design))
    yield from share_defective(design.spec) if design.states_p1 else ()


def review(designs: Sequence[VariablesDesign], item: Item) -> Iterator[Problem]:
    def passes(first: VariablesDesign, second: VariablesDesign) -> float | None:
        columns = [{each.column for each in design.spec.all_criteria} for design in (first, second)]
        return first.accepts(second.p1) if columns[0] & columns[1] else None

    yield from weak_qualifications(designs, plan.claims, passes, "p1")


WORDS = TestWords(
    terms=plan.terms,
    plan_warnings=plan_warnings,
    review=review,
    statement=report.statement,
    warnings=flags.warnings,
    notes=flags.notes,
    glossary=GLOSSARY,
)
