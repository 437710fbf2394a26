"""The tables of a plan that can stop early: its decision table, and what it saves."""

import math
from collections.abc import Sequence
from contextlib import suppress

from reportgen.evaluation.kind import View
from reportgen.exhibits import Table
from reportgen.formats import count, exact, number
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.boundaries import Chosen
from reportgen.kinds.success_ratio.exhibits import curves
from reportgen.kinds.success_ratio.spec.plans import SequentialPlan
from reportgen.kinds.success_ratio.words import plan as words
from reportgen.percentages import aligned, decimals_for
from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.fixed import smallest_fixed_plan
from reportgen.stats.trials.requirement import NoSuchPlan, PlanTooLarge, Risks
from reportgen.stats.trials.sequential import LowerBound, lower_bound
from reportgen.stats.trials.staged import stages_of

NONE = "–"


def view(design: SuccessRatioDesign) -> View:
    fixed, proof = _fixed(design), _proof(design)
    return {
        "table": decision_table(design),
        "chart": curves.decision_chart(design),
        "asn_chart": curves.asn_chart(design, fixed),
        "comparison": _comparison(design, fixed, proof),
        "saving": _saving(design, fixed),
        "proof": proof and _proof_text(design, proof),
        "lines": _lines(design),
    }


def cell(failures: int | None) -> str:
    return NONE if failures is None else f"{failures:,}"


def decision_table(design: SuccessRatioDesign) -> Table:
    numbers = ("Accept if failures are at most", "Reject if failures are at least")
    note = f"Count failures from the start of the test, leaving out no-tests. A dash ({NONE}) means not yet. "
    if design.staged:
        stages = stages_of(design.boundary)
        done = [0, *(stage.trials for stage in stages)]
        rows = [
            (str(n + 1), f"{stage.trials - done[n]:,}", f"{stage.trials:,}", cell(stage.accept), cell(stage.reject))
            for n, stage in enumerate(stages)
        ]
        note += "Judge only at the end of a stage; between the two numbers, go on to the next."
        return Table("Decision table", ("Stage", "Units", "Trials so far", *numbers), rows, "lrrrr", note=note)
    first = design.boundary.steps[0].trials
    spans = [(1, first - 1, None, None)] if first > 1 else []
    spans += [(step.trials, last, step.accept, step.reject) for step, last in design.boundary.spans()]  # type: ignore[misc]
    lines = [(f"{a:,}" if a == b else f"{a:,} to {b:,}", cell(accept), cell(reject)) for a, b, accept, reject in spans]
    note += "Look after every trial; between the two numbers, test another unit."
    return Table("Decision table", ("Trials so far", *numbers), lines, "lrr", note=note)


def _fixed(design: SuccessRatioDesign) -> Boundary | None:
    if design.spec.alpha is not None:
        with suppress(PlanTooLarge):
            return smallest_fixed_plan(design.requirement)
    return None


def mean_trials(design: SuccessRatioDesign) -> float:
    at_p0, at_p1 = design.expected
    return ((at_p0 or at_p1) + at_p1) / 2


def _proof(design: SuccessRatioDesign) -> LowerBound | None:
    """An agreed plan comes without its proof, which is then worked out again for the documents alone."""
    plan = design.spec.plan
    if design.chosen.proof or not isinstance(plan, SequentialPlan):
        return design.chosen.proof
    with suppress(NoSuchPlan, PlanTooLarge):
        proof = lower_bound(design.requirement, plan.max_trials, mean_trials(design))
        if design.requirement.met_by(design.risks) and design.boundary.max_trials <= proof.cap:
            return proof
    return None


def floored(bound: float) -> str:
    return f"{math.floor(bound * 100 + 1e-7) / 100:,.2f}"


def risk_cells(risks: Sequence[Risks]) -> list[tuple[str, str]]:
    """Alpha and beta of each, rounded up to the same decimals."""
    decimals = min(4, max(2, decimals_for((value for each in risks for value in (each.alpha, each.beta)), 2)))

    def up(value: float | None) -> str:
        return NONE if value is None else aligned(value, decimals, "up", certain=False)

    return [(up(each.alpha), up(each.beta)) for each in risks]


def _comparison(design: SuccessRatioDesign, fixed: Boundary | None, proof: LowerBound | None) -> Table | None:
    if not fixed:
        return None
    plans = {"This plan": design, "Fixed plan": SuccessRatioDesign(design.spec, Chosen(fixed))}
    rows = [
        (name, f"{each.boundary.max_trials:,}", *(f"{n:,.2f}" for n in (*each.expected, mean_trials(each))), *risks)
        for (name, each), risks in zip(plans.items(), risk_cells([each.risks for each in plans.values()]), strict=True)
    ]
    if proof:
        rows.append(("Lower bound", f"{proof.cap:,}", "", "", floored(proof.table_bound), "", ""))
    headings = ("Plan", "Most trials", "Expected at p₀", "Expected at p₁", "Mean of the two", "True α", "True β")
    note = "The fixed plan is the smallest that meets the stated risks, and is taken to stop as soon as it rejects."
    return Table("Trials needed, beside the fixed plan", headings, rows, "lrrrrrr", {0: "key"}, note)


def _saving(design: SuccessRatioDesign, fixed: Boundary | None) -> str:
    at_p0, most = design.expected[0], design.boundary.max_trials
    if not fixed or not at_p0 or at_p0 > 0.99 * fixed.max_trials:
        return ""
    text = (
        f"Product at p₀ needs {words.average(at_p0)} trials on average, "
        f"{math.floor(100 * (1 - at_p0 / fixed.max_trials))}% fewer than the fixed plan's {fixed.max_trials:,}."
    )
    if not design.requirement.met_by(design.risks):
        text += " But the fixed plan meets the stated risks, and this one does not."
    return text + (f" A single test can need more, up to {most:,}." if most > fixed.max_trials else "")


def _proof_text(design: SuccessRatioDesign, proof: LowerBound) -> str:
    gap = max(0.0, mean_trials(design) / proof.table_bound - 1)
    for_alpha, for_beta = (number(price, digits=6) for price in proof.multipliers)
    sharper = floored(proof.table_bound) != floored(proof.bound)
    text = (
        f"No {'decision table' if sharper else 'plan'} of at most {proof.cap:,} trials that meets both risks"
        f"{' and rejects only after a failure' if sharper else ''} has a mean below {floored(proof.table_bound)}, "
        f"and this plan is within {math.ceil(gap * 1e4) / 100 or 0.01:.2f}% of that. The proof gives weights of "
        f"λ₀ = {for_alpha} and λ₁ = {for_beta} trials to the two risks. Working back over every plan gives the "
        f"least possible sum of the mean, λ₀·α and λ₁·β; less the stated risks at those weights, it is "
        f"{floored(proof.bound)}."
    )
    if sharper:
        text += (
            " That bound also covers plans that leave some verdicts to a random draw. The same argument, made "
            "separately for each range of trials at which a run without failure is accepted, gives the higher one."
        )
    return text


def _lines(design: SuccessRatioDesign) -> str:
    if not (lines := design.chosen.lines):
        return ""
    accept, reject, most = (
        formula.replace(" ", "\u00a0")
        for formula in (
            f"d ≤ {exact(lines.slope)}·n − {exact(lines.accept_intercept)}",
            f"d ≥ {exact(lines.slope)}·n + {exact(lines.reject_intercept)}",
            f"d > {lines.max_failures:,}",
        )
    )
    text = (
        f"The table follows from two straight lines. With d failures in n trials, accept at {accept}, and reject at "
        f"{reject} or at {most}."
    )
    if design.boundary.max_trials == lines.max_trials:
        text += f" A test that is still undecided after {count(lines.max_trials, 'trial')} is accepted."
    return text
