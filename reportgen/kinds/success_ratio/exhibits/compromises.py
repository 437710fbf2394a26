"""What a limited number of units can demonstrate, for `reportgen design --max-trials`."""

import json
from dataclasses import asdict
from typing import Any

from reportgen.evaluation.contract import Json
from reportgen.exhibits import Table
from reportgen.formats import count
from reportgen.kinds.success_ratio.exhibits import early_view
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.percentages import aligned, rounded, stated_decimals
from reportgen.stats.trials.limited import Compromise

_FREED = {
    "both_risks": "Both risks, in proportion",
    "alpha": "The producer's risk",
    "beta": "The consumer's risk",
    "p1": "p₁",
    "p1_zero_failure": "p₁, with no failure allowed",
}


def flow_yaml(value: Any) -> str:
    """In flow style. Every text here is a plain word or a number that has been read as one."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name}: {flow_yaml(entry)}" for name, entry in value.items()) + "}"
    return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")


def _eased_keys(test: SuccessRatioSpec, option: Compromise) -> Json:
    """A requirement that the plan meets, rounded towards caution."""
    p1 = option.p1 if option.p1 == test.p1 else rounded(option.p1, "down")
    keeps_beta = option.freed not in ("beta", "both_risks") or not option.risks.beta
    beta = test.beta if keeps_beta else rounded(option.risks.beta, "up")
    keeps_alpha = option.freed in ("beta", "p1") or not option.risks.alpha
    alpha = test.alpha if keeps_alpha else rounded(option.risks.alpha or 0, "up")
    keys: Json = {"p0": test.p0, "p1": p1, "alpha": alpha, "beta": beta}
    if test.p0 is None or p1 >= test.p0:
        del keys["p0"]
    if "p0" not in keys or test.alpha is None or (alpha or 0) + beta >= 1:
        del keys["alpha"]
    plan = {"type": "fixed", "trials": option.boundary.max_trials, "accept": option.boundary.final_accept}
    return {**keys, "plan": plan}


def compromise_json(test: SuccessRatioSpec, option: Compromise) -> Json:
    counts = {"trials": option.boundary.max_trials, "accept": option.boundary.final_accept}
    yaml = flow_yaml(_eased_keys(test, option))[1:-1]
    return {"freed": option.freed, "p1": option.p1, **counts, "risks": asdict(option.risks), "yaml": yaml}


def units_tables(test: SuccessRatioSpec, units: int, eased: list[Compromise]) -> list[Table]:
    shown = [_eased_keys(test, each)["p1"] for each in eased]
    decimals = stated_decimals([*shown, test.stated_requirement.p1])
    rows = [
        (
            _FREED[each.freed],
            aligned(p1, decimals),
            f"{each.boundary.max_trials:,}",
            f"{each.boundary.final_accept:,}",
            *risks,
        )
        for each, p1, risks in zip(eased, shown, early_view.risk_cells([each.risks for each in eased]), strict=True)
    ]
    headings = ("What is changed", "p₁", "Trials", "Accept", "True α", "True β")
    note = "Each row is the best fixed plan when the rest of the requirement is kept."
    yaml = [(_FREED[each.freed], flow_yaml(_eased_keys(test, each))[1:-1]) for each in eased]
    return [
        Table(f"What {count(units, 'unit')} can demonstrate", headings, rows, "lrrrrr", note=note),
        Table("What to write in the spec for those", ("What is changed", "YAML"), yaml),
    ]
