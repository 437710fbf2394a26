"""The plans by variables for the requirement of a count, which `reportgen design` prints beside the count's own."""

from dataclasses import replace

from reportgen.evaluation.contract import Json
from reportgen.evaluation.kind import Comparison
from reportgen.exhibits import Table
from reportgen.formats import exact, risk
from reportgen.kinds.variables.design import VariablesDesign, design_test
from reportgen.kinds.variables.exhibits.price import price_table, risks_by_shape
from reportgen.kinds.variables.spec import VariablesSpec
from reportgen.kinds.variables.words import figures
from reportgen.problems import InputError
from reportgen.spec.model import build

_CRITERIA: dict[str, Json] = {
    "One limit": {"min": 0},
    "Two limits": {"min": 0, "max": 1},
    "One limit, σ known": {"min": 0, "sigma": 1},
}
_SIZES = (10, 30, 50)
_OF_UNITS = {"p0", "aql", "p1", "reliability", "lq", "ltpd", "alpha", "beta", "confidence", "lot_size"}


def plans_for(comparison: Json) -> Comparison | None:
    keys = dict(comparison.get("requirement") or {})
    if comparison.get("kind") != "success_ratio" or not keys.keys() <= _OF_UNITS:
        return None
    keys.pop("lot_size", None)
    units = comparison.get("max_trials")
    # Without a producer's risk any number of units will do, and what differs is the margin that the product needs.
    sizes = [None] if "alpha" in keys else [units] if units else _SIZES
    cases = [(name, size) for size in sizes for name in list(_CRITERIA)[: 1 if sizes[1:] else None]]
    found = [(name, size, design) for name, size in cases if (design := _design(keys, _CRITERIA[name], size))]
    if not found:
        return None
    *_, priced = found[len(found) // 2 if sizes[1:] else 0]
    rule, good = priced.measures[0].rule, priced.spec.p0
    caption = f"The price: true risks of the plan of {priced.trials:,} if the readings are not normal"
    plans = [
        {"name": name, "yaml": _yaml(size), "plan": each.plan_json(), "risks": {"alpha": each.alpha, "beta": each.beta}}
        for name, size, each in found
    ]
    price = {
        shape: {"alpha": alpha, "beta": beta} for shape, (alpha, beta) in risks_by_shape(rule, good, priced.p1).items()
    }
    tables = [_plans_table(found, units), replace(price_table(rule, good, priced.p1, caption), marks={})]
    return Comparison(
        (), tables, {"variables": {"plans": plans, "if_not_normal": {"trials": priced.trials, "risks": price}}}
    )


def _design(keys: Json, limits: Json, trials: int | None) -> VariablesDesign | None:
    usual = {"id": "design", "kind": "variables", "phase": "qualification", "criteria": [{"column": "x", **limits}]}
    plan = {"type": "fixed", **({"trials": trials} if trials else {})}
    try:
        return design_test(build(VariablesSpec, {**usual, **keys, "plan": plan}), None, None)
    except InputError:
        return None


def _yaml(trials: int | None) -> str:
    return "kind: variables" + (f"\nplan: {{type: fixed, trials: {trials}}}" if trials else "")


def _plans_table(found: list[tuple[str, int | None, VariablesDesign]], units: int | None) -> Table:
    rows = [
        {
            "Plan": name,
            "Units": f"{each.trials:,}",
            "k": exact(each.measures[0].rule.k),
            "True α": "" if each.alpha is None else risk(each.alpha),
            "True β": risk(each.beta),
            "Margin to pass 19 in 20": (figures.margin(each.measures[0].rule) or figures.NONE) if size else "",
            "Remarks": "too long" if units and each.trials > units else "",
        }
        for name, size, each in found
    ]
    headings = [name for name in rows[0] if any(row[name] for row in rows)]
    size = found[len(found) // 2][1]
    note = (
        f"Write 'kind: variables'{f' and plan: {{type: fixed, trials: {size}}}' if size else ''}, "
        "with min or max on the "
        "criterion. The readings must be normal or lognormal far into the tails, and show nothing about misfires."
    )
    cells = [[row[name] for name in headings] for row in rows]
    return Table("By variables, if each unit gives a reading", headings, cells, "lrrrr", note=note)
