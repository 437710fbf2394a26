"""Every type of plan for one requirement, for `reportgen design`."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from reportgen.evaluation.acceleration.model import from_option
from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison
from reportgen.evaluation.risks import excesses, risk_warnings
from reportgen.evaluation.trials.levels import OTHER_NAMES, share_defective
from reportgen.exhibits import Table
from reportgen.formats import stated
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.boundaries import choose
from reportgen.kinds.success_ratio.design.refusals import beta_name, require_honest_prior
from reportgen.kinds.success_ratio.exhibits import early_view
from reportgen.kinds.success_ratio.exhibits.compromises import compromise_json, flow_yaml, units_tables
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.spec.plans import FixedPlan
from reportgen.kinds.success_ratio.words import plan as words
from reportgen.problems import InputError, Problem
from reportgen.spec.model import Model, build, key, plain
from reportgen.spec.values import PositiveCount, complement
from reportgen.stats.trials.fixed import could_suffice, smallest_fixed_plan
from reportgen.stats.trials.limited import compromises
from reportgen.stats.trials.requirement import PlanTooLarge

# A cap of more than this many times the fixed plan's trials saves next to nothing, and takes long to design.
_LONGEST_CAP = 3
_KEYS = (
    "p0",
    "aql",
    "p1",
    "reliability",
    "lq",
    "ltpd",
    "alpha",
    "beta",
    "confidence",
    "lot_size",
    "life",
    "acceleration",
)


class _Units(Model):
    max_trials: PositiveCount | None = key("The units at hand.", None)


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    keys = _keys(options)
    fixed = {name: options[name] for name in ("trials", "accept") if name in options}
    test = _test(keys, {"type": "fixed", **fixed} if fixed else "zero_failure")
    units = build(_Units, {"max_trials": options.get("max_trials")}).max_trials
    if units and not test.p1:
        raise InputError(
            Problem("usage", "--max-trials needs a requirement.", hint="Add --p1, or give --trials alone.")
        )
    wanted = [(plan, _test(keys, plan)) for plan in _plans(test, options, units)]

    found: list[tuple[Any, SuccessRatioDesign]] = []
    warnings = [*risk_warnings(test), *share_defective(test)]
    for done, (plan, each) in enumerate(wanted):
        try:
            design = SuccessRatioDesign.of(each, choose(each, _share(progress, done, len(wanted))))
            require_honest_prior(design)
            found.append((plan, design))
        except InputError as error:
            why = error.problems[0]
            message = re.sub(r"^\w+ 'design',", f"{flow_yaml(plan)} is left out:", why.message)
            warnings.append(Problem(why.code, message, hint=why.hint if each.plan.type == "bayesian" else ""))
    if not found and not units:
        raise InputError(
            *(Problem(each.code, each.message, hint="Lower p1, or allow larger risks.") for each in warnings)
        )
    eased = compromises(test.stated_requirement, units) if units else []
    proof = next((each.chosen.proof for _, each in found if each.chosen.proof), None)

    keys = _requirement(test)
    facts = [("Requirement", flow_yaml(keys)[1:-1] or "none is stated")]
    if proof:
        bound = f"{early_view.floored(proof.table_bound)} trials, as the mean of those expected at p₀ and p₁"
        facts.append(("Lower bound", f"{bound}, for any decision table of at most {proof.cap:,} trials"))
    if fixed and found:
        facts += _given_facts(found[0][1])
    elif test.alpha is None:
        facts.append(("Note", "Give --p0 and --alpha for the plans that allow failures or stop early."))
    tables = [_plans_table(found, units), _yaml_table(found)] if found else []
    if units:
        tables += units_tables(test, units, eased)
    document = {
        "kind": test.kind,
        "requirement": keys,
        "plans": [_plan_json(plan, each, units) for plan, each in found],
        "lower_bound": proof
        and {name: getattr(proof, name) for name in ("bound", "table_bound", "cap", "multipliers")},
        "max_trials": units,
        "compromises": [compromise_json(test, each) for each in eased],
        "warnings": [{"code": each.code, "message": each.message, "hint": each.hint} for each in warnings],
    }
    return Comparison(facts, tables, document, warnings)


def _keys(options: Mapping[str, str]) -> Json:
    hint = "p1 is the success ratio that should fail, and beta the risk that it passes: --p1 0.95 --beta 0.10."
    needed = () if "trials" in options else (("p1", *OTHER_NAMES["p1"]), ("beta", "confidence"))
    if missing := [names[0] for names in needed if not options.keys() & names]:
        raise InputError(*(Problem("usage", f"--{name} is missing.", hint=hint) for name in missing))
    keys: Json = {name: options[name] for name in _KEYS if name in options}
    if "life" in options:
        solved = "trials" in options and options["life"].count(",") == 1
        keys["life"] = _parts(options, "life", "required", *([] if solved else ["tested"]), "shape")
    return keys | ({"acceleration": from_option(options["acceleration"])} if "acceleration" in options else {})


def _given_facts(design: SuccessRatioDesign) -> list[tuple[str, str]]:
    terms = words.terms(design)
    return [("Rule", terms.rule), *([] if design.states_p1 else [("Shows", terms.requirement)]), ("Risks", terms.risks)]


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
    """In the words that it was given in."""
    keys = plain(test) | ({"confidence": test.confidence} if test.states_confidence else {})
    for level in ("p0", "p1"):
        if (name := test.written(level)) != level:
            keys[name] = keys.pop(level) if name == "reliability" else stated(complement(keys.pop(level)))
    return {name: keys[name] for name in _KEYS if name in keys and not (name == "beta" and test.states_confidence)}


def _plans(test: SuccessRatioSpec, options: Mapping[str, str], units: int | None) -> Iterator[Any]:
    """Each as the spec would give it."""
    if isinstance(plan := test.plan, FixedPlan):
        yield {"type": "fixed", **plan.model_dump(include={"trials", "accept"}, exclude_none=True)}
    if test.given_trials:
        return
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


def _name(design: SuccessRatioDesign) -> str:
    name = words.name(design).replace(" plan", "") + (f", {beta_name(design.prior)}" if design.prior else "")
    return name[0].upper() + name[1:]


def _meets(design: SuccessRatioDesign) -> bool:
    return not excesses(design.spec, design.binding_risks.alpha, design.binding_risks.beta)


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
    rows = [(_name(each), f"plan: {flow_yaml(plan)}") for plan, each in found]
    note = "" if all(_meets(each) for _, each in found) else "A plan whose risks are not met also needs a waiver."
    return Table("What to write in the spec", ("Plan", "YAML"), rows, note=note)


def _plan_json(plan: Any, design: SuccessRatioDesign, units: int | None) -> Json:
    return {
        "name": _name(design),
        "yaml": f"plan: {flow_yaml(plan)}",
        "plan": design.chosen.to_json(design.spec),
        "risks": asdict(design.risks),
        **({"posterior_risks": asdict(design.binding_risks)} if design.prior else {}),
        "expected_trials": dict(zip(("p0", "p1"), design.expected, strict=True)),
        **({} if design.states_p1 else {"demonstrates": design.demonstrates}),
        "meets_risks": _meets(design),
        "within_max_trials": units and design.boundary.max_trials <= units,
    }
