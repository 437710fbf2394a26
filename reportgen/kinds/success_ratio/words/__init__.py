"""A success-ratio test in plain words, and what it warns of."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from reportgen.evaluation.claims import (
    rejects_good_product,
    weak_qualifications,
)
from reportgen.evaluation.kind import TestWords
from reportgen.evaluation.no_tests import no_test_notes
from reportgen.evaluation.rows import uncounted_failures
from reportgen.evaluation.trials.levels import share_defective
from reportgen.evaluation.trials.recount import changed_by_no_tests
from reportgen.formats import count
from reportgen.kinds.success_ratio.design.model import SuccessRatioDesign
from reportgen.kinds.success_ratio.finding import SuccessRatioFinding
from reportgen.kinds.success_ratio.log.lives import shows_lives
from reportgen.kinds.success_ratio.words import parts, plan, prior, report
from reportgen.problems import Problem
from reportgen.spec.parts import Item

GLOSSARY = {
    "Trial": "One unit tested once, or one demand made on a unit. It succeeds if it meets every criterion.",
    "Success ratio, p": "The probability that a trial succeeds.",
    "p₀, p₁": "The success ratio that should pass the test, and the lower one that should fail it.",
    "Producer's risk, α": "The chance that the test rejects good product.",
    "Consumer's risk, β": "The chance that the test accepts bad product.",
    "OC curve": "The operating characteristic: the chance of acceptance, against the product's true quality.",
    "No-test": "A row of the log that says nothing about the item, for a recorded reason. It is not counted.",
    "Confidence limits": "Limits computed so that they hold the true value in at least the stated share of tests.",
}


def plan_warnings(design: SuccessRatioDesign) -> Iterator[Problem]:
    yield from rejects_good_product(design, plan.claims(design))
    yield from prior.warnings(design)
    test = design.spec
    yield from share_defective(test) if design.states_p1 else ()
    if test.leading_class and getattr(test.plan, "accept", None) not in (None, test.given_accept):
        message = f"every criterion of '{test.id}' has a class, so the plan's own accept number is not used."
        yield Problem("accept_not_used", message, test.plan.at("accept"), "Remove it.")
    # A number that falls is usually a slip in copying, or a count for one stage alone.
    for name in ("accept", "reject"):
        numbered = [(getattr(row, name), row) for row in design.spec.given_rows if getattr(row, name) is not None]
        for (before, _), (after, row) in pairwise(numbered):
            if after < before:
                message = f"the {name} number of '{design.spec.id}' falls from {before} to {after}."
                hint = "Check it against the contract: failures are counted from the start of the test."
                yield Problem("falling_boundary", message, row.at(), hint)


def review(designs: Sequence[SuccessRatioDesign], item: Item) -> Iterator[Problem]:
    for each in designs if item.repairable else ():
        message = f"'{each.spec.id}' is a success-ratio test, but the item is repairable."
        hint = "Its risks hold only for independent one-shot trials. For running time, use 'kind: failure_rate'."
        yield Problem("repairable_item", message, each.spec.at(), hint)
    yield from weak_qualifications(designs, plan.claims, lambda first, second: first.accepts(second.p1), "p1")


def warnings(finding: SuccessRatioFinding) -> Iterator[Problem]:
    test, trials = finding.design.spec, finding.trials
    counted, how = finding.with_no_tests_counted(), "taking as a failure any whose readings do not show a success"
    yield from changed_by_no_tests(trials, finding.decisions, counted.decisions if counted else (), how)
    late = finding.uncounted_failures
    yield from uncounted_failures(trials.log, late, total=int(trials.failures[late].sum()))
    for each in finding.decisions:
        if test.lot_size and (tested := each.trials + each.not_counted) > test.lot_size:
            message = (
                f"the log has {count(tested, 'trial')} from {f'lot {each.lot}' if each.lot else 'the lot'}, but "
                f"lot_size is {test.lot_size:,}; the risks do not hold for a larger lot."
            )
            yield Problem("lot_outgrown", message, test.at("lot_size"), "Correct lot_size, or the log's lots.")
    yield from prior.conflicts(finding.posteriors, test.plan.at("prior"))
    yield from finding.row_warnings


def notes(finding: SuccessRatioFinding) -> Iterator[str]:
    trials = finding.trials
    yield from prior.flat_prior_note(finding.posteriors)
    yield from no_test_notes(trials.reasons, finding.no_tests)
    yield from parts.uncounted_notes(finding.decisions)
    test, tested = finding.design.spec, plan.life(finding.design.spec, "tested")
    if short := int(trials.weights[finding.short].sum()):
        yield (
            f"{count(short, 'unit')} stopped short of the tested life of {tested} without failing, and "
            f"{'is' if short == 1 else 'are'} not counted."
        )
    elif test.life and not shows_lives(test, trials):
        yield f"The log does not show the life that each unit reached. Each success is taken to have reached {tested}."


WORDS = TestWords(
    terms=plan.terms,
    plan_warnings=plan_warnings,
    review=review,
    statement=report.statement,
    warnings=warnings,
    notes=notes,
    glossary=GLOSSARY,
)
