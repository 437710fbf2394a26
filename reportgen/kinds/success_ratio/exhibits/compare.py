"""Every type of plan for one requirement, for `reportgen design`."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Any

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison
from reportgen.evaluation.risks import risk_warnings
from reportgen.exhibits import Table
from reportgen.formats import count
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.boundaries import choose
from reportgen.kinds.success_ratio.design.refusals import beta_name, require_honest_prior
from reportgen.kinds.success_ratio.exhibits import early_view
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.words import plan as words
from reportgen.percentages import aligned, stated_decimals
from reportgen.problems import InputError, Problem
from reportgen.spec.model import Model, build, key
from reportgen.spec.values import PositiveCount
from reportgen.stats.trials.fixed import could_suffice, smallest_fixed_plan
from reportgen.stats.trials.limited import Compromise, compromises
from reportgen.stats.trials.requirement import PlanTooLarge

# A cap of more than this many times the fixed plan's trials saves next to nothing, and takes long to design.
_LONGEST_CAP = 3
_FREED = {
    "both_risks": "Both risks, in proportion",
    "alpha": "The producer's risk",
    "beta": "The consumer's risk",
    "p1": "p₁",
    "p1_zero_failure": "p₁, with no failure allowed",
}


class _Units(Model):
    max_trials: PositiveCount | None = key("The units at hand.", None)


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    if missing := [name for name in ("p1", "beta") if name not in options]:
        hint = "p1 is the success ratio that should fail, and beta the risk that it passes: --p1 0.95 --beta 0.10."
        raise InputError(*(Problem("usage", f"--{name} is missing.", hint=hint) for name in missing))
    keys: Json = {name: options[name] for name in ("p0", "p1", "alpha", "beta", "lot_size") if name in options}
    keys |= {"life": _parts(options, "life", "required", "tested", "shape")} if "life" in options else {}
    test = _test(keys, "zero_failure")
    units = build(_Units, {"max_trials": options.get("max_trials")}).max_trials
    wanted = [(plan, _test(keys, plan)) for plan in _plans(test, options, units)]

    found: list[tuple[Any, SuccessRatioDesign]] = []
    warnings = list(risk_warnings(test))
    for done, (plan, each) in enumerate(wanted):
        try:
            design = SuccessRatioDesign(each, choose(each, _share(progress, done, len(wanted))))
            require_honest_prior(design)
            found.append((plan, design))
        except InputError as error:
            why = error.problems[0]
            message = re.sub(r"^\w+ 'design',", f"{_yaml(plan)} is left out:", why.message)
            warnings.append(Problem(why.code, message, hint=why.hint if each.plan.type == "bayesian" else ""))
    if not found and not units:
        raise InputError(
            *(Problem(each.code, each.message, hint="Lower p1, or allow larger risks.") for each in warnings)
        )
    eased = compromises(test.stated_requirement, units) if units else []
    proof = next((each.chosen.proof for _, each in found if each.chosen.proof), None)

    keys = _requirement(test)
    facts = [("Requirement", _yaml(keys)[1:-1])]
    if proof:
        bound = f"{early_view.floored(proof.table_bound)} trials, as the mean of those expected at p₀ and p₁"
        facts.append(("Lower bound", f"{bound}, for any decision table of at most {proof.cap:,} trials"))
    if test.alpha is None:
        facts.append(("Note", "Give --p0 and --alpha for the plans that allow failures or stop early."))
    tables = [_plans_table(found, units), _yaml_table(found)] if found else []
    if units:
        tables += _units_tables(test, units, eased)
    document = {
        "kind": test.kind,
        "requirement": keys,
        "plans": [_plan_json(plan, each, units) for plan, each in found],
        "lower_bound": proof
        and {name: getattr(proof, name) for name in ("bound", "table_bound", "cap", "multipliers")},
        "max_trials": units,
        "compromises": [_compromise_json(test, each) for each in eased],
        "warnings": [{"code": each.code, "message": each.message, "hint": each.hint} for each in warnings],
    }
    return Comparison(facts, tables, document, warnings)


def _share(progress: Progress | None, done: int, total: int) -> Progress | None:
    return progress and (lambda fraction: progress((done + fraction) / total))


def _parts(options: Mapping[str, str], option: str, *names: str) -> Json:
    values = [value.strip() for value in options[option].split(",")]
    if len(values) != len(names):
        hint = f"Write --{option} {','.join(names).upper()}, with commas between them only."
        raise InputError(Problem("usage", f"--{option} needs {len(names)} numbers.", hint=hint))
    return dict(zip(names, values, strict=True))


def _test(keys: Json, plan: Any) -> SuccessRatioSpec:
    usual = {"id": "design", "phase": "qualification", "criteria": [{"column": "result"}]}
    return build(SuccessRatioSpec, {**usual, **keys, "plan": plan})


def _requirement(test: SuccessRatioSpec) -> Json:
    keys = test.model_dump(by_alias=True, exclude_none=True)
    return {name: keys[name] for name in ("p0", "p1", "alpha", "beta", "lot_size", "life") if name in keys}


def _plans(test: SuccessRatioSpec, options: Mapping[str, str], units: int | None) -> Iterator[Any]:
    """Each as the spec would give it."""
    cap: Json = {}
    short: Json = {}
    if test.alpha is not None:
        with suppress(PlanTooLarge):
            fewest = smallest_fixed_plan(test.stated_requirement).max_trials
            if units and units >= fewest:
                cap = {"max_trials": min(units, _LONGEST_CAP * fewest, test.stated_requirement.most_trials)}
            elif units and could_suffice(test.stated_requirement, units):
                short = {"max_trials": units}
        yield "fixed"
        yield {"type": "sequential", **cap, **short} if cap or short else "sequential"
        yield {"type": "wald", **cap} if cap else "wald"
        yield {"type": "wald", "thresholds": "nominal", **cap}
        for stages in [options["stages"]] if "stages" in options else [2, 3]:
            yield {"type": "staged", "stages": stages, **cap}
    yield "zero_failure"
    prior = {**_parts(options, "prior", "a", "b"), "source": "..."} if "prior" in options else {"a": 1, "b": 1}
    yield {"type": "bayesian", "prior": prior}


def _yaml(value: Any) -> str:
    """In flow style. Every text here is a plain word or a number that has been read as one."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name}: {_yaml(entry)}" for name, entry in value.items()) + "}"
    return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")


def _name(design: SuccessRatioDesign) -> str:
    name = words.name(design).replace(" plan", "") + (f", {beta_name(design.prior)}" if design.prior else "")
    return name[0].upper() + name[1:]


def _meets(design: SuccessRatioDesign) -> bool:
    return design.requirement.met_by(design.binding_risks)


def _plans_table(found: list[tuple[Any, SuccessRatioDesign]], units: int | None) -> Table:
    rows = []
    for (_, each), risks in zip(found, early_view.risk_cells([each.risks for _, each in found]), strict=True):
        remarks = ["too long"] if units and each.boundary.max_trials > units else []
        remarks += ["posterior risks met"] if each.prior else [] if _meets(each) else ["risks not met"]
        expected = (early_view.NONE if trials is None else words.average(trials) for trials in each.expected)
        rows.append((_name(each), f"{each.boundary.max_trials:,}", *expected, *risks, "; ".join(remarks)))
    headings = ("Plan", "Most", "At p₀", "At p₁", "True α", "True β", "Remarks")
    note = "True risks are classical, and rounded up. Every plan is taken to stop as soon as it has decided."
    return Table("Trials needed, at most and on average, and true risks", headings, rows, "lrrrrrl", note=note)


def _yaml_table(found: list[tuple[Any, SuccessRatioDesign]]) -> Table:
    rows = [(_name(each), f"plan: {_yaml(plan)}") for plan, each in found]
    note = "" if all(_meets(each) for _, each in found) else "A plan whose risks are not met also needs a waiver."
    return Table("What to write in the spec", ("Plan", "YAML"), rows, note=note)


def _plan_json(plan: Any, design: SuccessRatioDesign, units: int | None) -> Json:
    return {
        "name": _name(design),
        "yaml": f"plan: {_yaml(plan)}",
        "plan": design.chosen.to_json(design.spec),
        "risks": asdict(design.risks),
        **({"posterior_risks": asdict(design.binding_risks)} if design.prior else {}),
        "expected_trials": dict(zip(("p0", "p1"), design.expected, strict=True)),
        "meets_risks": _meets(design),
        "within_max_trials": units and design.boundary.max_trials <= units,
    }


def _rounded(value: float, rounding: str) -> float:
    """To three digits in the distance from 0 or 1."""
    exact = Decimal(f"{value:.13g}")
    return float(exact.quantize(Decimal(1).scaleb(min(exact, 1 - exact).adjusted() - 2), rounding))


def _eased_keys(test: SuccessRatioSpec, option: Compromise) -> Json:
    """A requirement that the plan meets, rounded towards caution."""
    p1 = test.p1 if option.p1 == test.p1 else _rounded(option.p1, ROUND_FLOOR)
    keeps_beta = option.freed not in ("beta", "both_risks") or not option.risks.beta
    beta = test.beta if keeps_beta else _rounded(option.risks.beta, ROUND_CEILING)
    keeps_alpha = option.freed in ("beta", "p1") or not option.risks.alpha
    alpha = test.alpha if keeps_alpha else _rounded(option.risks.alpha or 0, ROUND_CEILING)
    keys: Json = {"p0": test.p0, "p1": p1, "alpha": alpha, "beta": beta}
    if test.p0 is None or p1 >= test.p0:
        del keys["p0"]
    if "p0" not in keys or test.alpha is None or (alpha or 0) + beta >= 1:
        del keys["alpha"]
    plan = {"type": "fixed", "trials": option.boundary.max_trials, "accept": option.boundary.final_accept}
    return {**keys, "plan": plan}


def _compromise_json(test: SuccessRatioSpec, option: Compromise) -> Json:
    counts = {"trials": option.boundary.max_trials, "accept": option.boundary.final_accept}
    yaml = _yaml(_eased_keys(test, option))[1:-1]
    return {"freed": option.freed, "p1": option.p1, **counts, "risks": asdict(option.risks), "yaml": yaml}


def _units_tables(test: SuccessRatioSpec, units: int, eased: list[Compromise]) -> list[Table]:
    shown = [_eased_keys(test, each)["p1"] for each in eased]
    decimals = stated_decimals([*shown, test.p1])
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
    yaml = [(_FREED[each.freed], _yaml(_eased_keys(test, each))[1:-1]) for each in eased]
    return [
        Table(f"What {count(units, 'unit')} can demonstrate", headings, rows, "lrrrrr", note=note),
        Table("What to write in the spec for those", ("What is changed", "YAML"), yaml),
    ]
