"""Every type of plan for one timed requirement, for `reportgen design`."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import yaml

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison
from reportgen.evaluation.plan import warnings_json
from reportgen.evaluation.risks import risk_warnings
from reportgen.evaluation.timed.design import TimedDesign
from reportgen.evaluation.timed.spec import TimedSpec, trimmed
from reportgen.exhibits import Facts, Table
from reportgen.formats import exact, risk
from reportgen.problems import InputError, Problem
from reportgen.spec.model import build, plain

D = TypeVar("D", bound=TimedDesign)
NOMINAL_WALD = {"type": "wald", "thresholds": "nominal"}
# With a waiver, a plan that misses its risks is listed with them instead of being refused.
_USUAL = {"id": "design", "phase": "qualification", "waiver": "For comparison"}


def require_options(options: Mapping[str, str], names: Sequence[str], example: str) -> None:
    if missing := [name for name in names if name not in options]:
        raise InputError(
            *(Problem("usage", f"--{name} is missing.", hint=f"For example: {example}") for name in missing)
        )


def compare_plans(
    model: type[TimedSpec],
    design: Callable[[Any, Json | None, Progress | None], D],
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
    note = "" if all(each.meets_risks for each in designs) else "A plan whose risks are not met also needs a waiver."
    written = Table("What to write in the spec", ("Plan", "YAML"), [(_name(d), text) for text, d in found], note=note)
    document = {
        "kind": tests[0].kind,
        "requirement": requirement,
        "plans": [_plan_json(text, each) for text, each in found],
        **more_json,
        "warnings": warnings_json(warnings),
    }
    facts = [("Requirement", _flow(requirement)[1:-1]), *facts]
    return Comparison(facts, [_plans_table(designs), written, *tables], document, warnings)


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


def _name(design: TimedDesign) -> str:
    name = design.terms.name.removesuffix(" plan")
    return name[0].upper() + name[1:]


def _plans_table(designs: Sequence[TimedDesign]) -> Table:
    rows = [
        (
            _name(each),
            exact(each.terms.most),
            *("–" if length is None else trimmed(length) for length in each.expected),
            "–" if each.alpha is None else risk(each.alpha),
            risk(each.beta),
            each.brief_rule + ("" if each.meets_risks else "; risks not met"),
        )
        for each in designs
    ]
    headings = ("Plan", "Most", "If good", "If bad", "True α", "True β", "Remarks")
    caption = f"{designs[0].length_label}, at most and on average, and true risks"
    note = "True risks are rounded up. Every plan is taken to stop as soon as it has decided."
    return Table(caption, headings, rows, "lrrrrrl", note=note)


def _plan_json(text: str, design: TimedDesign) -> Json:
    own = {name: value for name, value in design.to_json().items() if name not in ("id", "kind", "phase")}
    return {"name": _name(design), "yaml": text, **own, "meets_risks": design.meets_risks}
