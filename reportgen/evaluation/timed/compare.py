"""Every type of plan for one timed requirement, for `reportgen design`."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import yaml

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison, Terms
from reportgen.evaluation.plan import warnings_json
from reportgen.evaluation.risks import risk_warnings
from reportgen.evaluation.timed.designs import TimedDesign, meets_risks
from reportgen.evaluation.timed.keys import PositionsSpec, TimedSpec, trimmed
from reportgen.evaluation.timed.terms import time_label
from reportgen.exhibits import Facts, Table
from reportgen.formats import count, exact, risk
from reportgen.problems import InputError, Problem
from reportgen.spec.model import build, plain

D = TypeVar("D", bound=TimedDesign)
NOMINAL_WALD = {"type": "wald", "thresholds": "nominal"}
# With a waiver, a plan that misses its risks is listed with them instead of being refused.
_USUAL = {"id": "design", "phase": "qualification", "waiver": "For comparison"}


def require_options(options: Mapping[str, str], names: Sequence[str], example: str) -> None:
    if "beta" in options and "confidence" in options:
        raise InputError(Problem("usage", "--confidence and --beta say the same thing.", hint="Give one of them."))
    given = {*options, *(["beta"] if "confidence" in options else [])}
    if missing := [name for name in names if name not in given]:
        raise InputError(
            *(Problem("usage", f"--{name} is missing.", hint=f"For example: {example}") for name in missing)
        )


def accepting(keys: Json) -> list[str | Json]:
    """Takes --accept out of the keys, and gives the plan that it asks for."""
    accept = keys.pop("accept", None)
    return [] if accept is None else [{"type": "fixed", "accept": int(accept) if accept.isdecimal() else accept}]


def compare_plans(
    model: type[TimedSpec],
    design: Callable[[Any, Json | None, Progress | None], D],
    terms: Callable[[D], Terms],
    keys: Mapping[str, Any],
    plans: Sequence[str | Json],
    progress: Progress | None,
    more: Callable[[Sequence[D]], tuple[Facts, Sequence[Table], Json]] = lambda _: ((), (), {}),
) -> Comparison:
    """`more` adds the kind's own facts, tables and JSON keys, from the plans that could be designed."""
    tests = [build(model, {**_USUAL, **keys, "plan": plan}) for plan in plans]
    found: list[tuple[str, D]] = []
    refusals: list[tuple[str, Problem]] = []
    for done, (plan, test) in enumerate(zip(plans, tests, strict=True)):

        def share(fraction: float, done: int = done) -> None:
            if progress:
                progress((done + fraction) / len(plans))

        try:
            found.append((f"plan: {_flow(plan)}", design(test, None, share)))
        except InputError as error:
            why = error.problems[0]
            refusals.append((_flow(plan), replace(why, message=why.message.removeprefix("for 'design', "))))
    if not found:
        raise InputError(refusals[0][1])
    left_out = [Problem(why.code, f"{plan} is left out: {why.message}") for plan, why in refusals]
    warnings = [*risk_warnings(tests[0]), *left_out]

    designs = [each for _, each in found]
    requirement = {"kind": tests[0].kind} | {name: plain(getattr(tests[0], name)) for name in _in_order(keys)}
    facts, tables, more_json = more(designs)
    note = "" if all(map(meets_risks, designs)) else "A plan whose risks are not met also needs a waiver."
    written = Table(
        "What to write in the spec", ("Plan", "YAML"), [(_name(terms(d)), text) for text, d in found], note=note
    )
    document = {
        "kind": tests[0].kind,
        "requirement": requirement,
        "plans": [_plan_json(text, each, terms(each)) for text, each in found],
        **more_json,
        "warnings": warnings_json(warnings),
    }
    ratio = designs[0].discrimination_ratio
    facts = [
        ("Requirement", _flow(requirement)[1:-1]),
        ("Discrimination", (ratio and trimmed(ratio, digits=3)) or None),
        *facts,
    ]
    return Comparison(facts, [_plans_table(designs, terms), written, *tables], document, warnings)


def _in_order(keys: Mapping[str, Any]) -> list[str]:
    """The requirement, then its risks, then the rest."""
    return sorted(keys, key=lambda name: (not name[-1].isdigit(), name))


def _flow(value: Any) -> str:
    text: str = yaml.safe_dump(
        [_whole(value)], default_flow_style=True, sort_keys=False, width=math.inf, allow_unicode=True
    )
    return text.strip()[1:-1]


def _whole(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _whole(entry) for name, entry in value.items()}
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _name(terms: Terms) -> str:
    name = terms.name.removesuffix(" plan")
    return name[0].upper() + name[1:]


def _plans_table(designs: Sequence[D], terms: Callable[[D], Terms]) -> Table:
    rows = [
        (
            _name(terms(each)),
            exact(terms(each).most),
            *("–" if length is None else trimmed(length) for length in each.expected),
            "–" if each.alpha is None else risk(each.alpha),
            risk(each.beta),
            _brief_rule(each.plan_json()) + ("" if meets_risks(each) else "; risks not met"),
        )
        for each in designs
    ]
    headings = ("Plan", "Most", "If good", "If bad", "True α", "True β", "Remarks")
    length = time_label(test) if isinstance(test := designs[0].spec, PositionsSpec) else "Cycles"
    caption = f"{length}, at most and on average, and true risks"
    note = "True risks are rounded up. Every plan is taken to stop as soon as it has decided."
    return Table(caption, headings, rows, "lrrrrrl", note=note)


def _brief_rule(plan: Json) -> str:
    if "max_ratio" in plan:
        return f"accepts down ÷ up to {exact(plan['max_ratio'])}"
    return f"accepts up to {count(most, 'failure')}" if (most := len(plan["boundary"]) - 2) else "accepts no failure"


def _plan_json(text: str, design: TimedDesign, terms: Terms) -> Json:
    own = {name: value for name, value in design.to_json().items() if name not in ("id", "kind", "phase")}
    return {"name": _name(terms), "yaml": text, **own, "meets_risks": meets_risks(design)}
