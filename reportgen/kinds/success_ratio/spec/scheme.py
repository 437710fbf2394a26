"""What a success-ratio test asks of a plan that goes by the size of the lot."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.evaluation.sampling.scheme import SEVERITIES
from reportgen.evaluation.sampling.spec import (
    MIL_STD_105E,
    SharePlan,
    StandardPlan,
    TabulatedPlan,
    plans_in,
    validate_aql,
)
from reportgen.problems import Problem

if TYPE_CHECKING:
    from reportgen.kinds.success_ratio.spec import SuccessRatioSpec

_NO_K = "k is for a test by variables, not for a count of failures."


def validate_lot_plan(test: "SuccessRatioSpec") -> Iterator[Problem]:
    plan, with_aql = test.lot_plan, [rule for rule in test.classes.values() if rule.aql]
    built_in = isinstance(plan, StandardPlan) and plan.built_in
    for rule in with_aql:
        if built_in:
            yield from validate_aql(rule.aql or 0, rule.at("aql"))
        else:
            message = f"a class can have an AQL only under the built-in {MIL_STD_105E}."
            yield Problem("plan", message, rule.at("aql"), "Give its accept number instead.")
    if isinstance(plan, StandardPlan) and built_in and plan.name == MIL_STD_105E:
        if test.leading_class and not with_aql:
            message = "every criterion has a class with an accept number, so the standard has nothing to judge."
            yield Problem("plan", message, test.at("classes"), "Give a class its AQL: {major: {aql: 1.0%}}.")
        elif not (plan.aql or test.leading_class):
            yield Problem("missing_key", "'aql' is missing.", plan.at(), "Add it to the plan, such as aql: 1.0%.")
    elif isinstance(plan, SharePlan) and plan.k:
        yield Problem("plan", _NO_K, plan.at("k"), "Give accept, or use 'kind: variables'.")
    elif isinstance(plan, TabulatedPlan):
        yield from _validate_rows(test, plan)


def _validate_rows(test: "SuccessRatioSpec", plan: TabulatedPlan) -> Iterator[Problem]:
    for *early, last in (rows for severity in SEVERITIES for rows in plans_in(plan.table, severity)):
        if last.accept is None and not test.leading_class:
            message = _NO_K if last.k else "this row has no accept number."
            yield Problem("bad_table", message, last.at(), "Give accept: the most failures allowed.")
        elif last.k:
            yield Problem("bad_table", _NO_K, last.at(), "Remove it, or use 'kind: variables'.")
        elif test.leading_class and (early or last.accept not in (None, test.given_accept)):
            message = "every criterion has a class with an accept number, so this row's own would not be used."
            hint = "Take the class off the criteria that the table is for; or give the table only up_to and trials."
            yield Problem("bad_table", message, last.at(), hint)
