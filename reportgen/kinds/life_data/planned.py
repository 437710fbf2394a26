"""What the plan says about an analysis of life data, before there are any."""

import math

from reportgen.evaluation.kind import View
from reportgen.exhibits import Table
from reportgen.formats import count, listing, stated
from reportgen.kinds.life_data.figures import time_text
from reportgen.kinds.life_data.spec import LifeDataSpec, LifeRequirement
from reportgen.kinds.life_data.words import NAMES, model_text, requirement_text

_LONGER = (1, 1.5, 2, 3)


def describe(spec: LifeDataSpec) -> str:
    names = [NAMES[model] for model in spec.wanted_models]
    text = (
        f"The {listing(names)} {'model is' if len(names) == 1 else 'models are'} fitted to the lives of the units, to "
        f"estimate reliability, hazard, B-lives and MTTF with {stated(spec.confidence)} confidence limits."
    )
    if spec.require:
        text += f" The requirement is {requirement_text(spec, spec.require)}, under {model_text(spec, spec.basis)}."
    return text


def plan_view(spec: LifeDataSpec) -> View:
    in_unit = f", in {spec.unit}" if spec.unit else ""
    columns = [
        ("time", f"The age at failure, at the inspection that found it, or when last seen working{in_unit}."),
        ("state", "failed; suspended (still working); left (found failed at its first inspection); or interval."),
        ("time_from", "For an interval: the age at which the unit was last seen working."),
        ("count", "How many units the row stands for. Without this column, each row is one unit."),
        ("mode", "How the unit failed, if the modes are to be told apart."),
    ]
    rows = [(spec.columns.get(name, name), text) for name, text in columns]
    view = {"model": model_text(spec, spec.basis), "columns": Table("What the log records", ("Column", "Holds"), rows)}
    if not spec.require:
        return {**view, "rule": None}
    rule = (
        f"Accept if the one-sided {stated(spec.confidence)} lower confidence bound on the reliability at "
        f"{time_text(spec.require.time, spec.unit)} is at least {stated(spec.require.reliability)}. Otherwise reject."
    )
    return {**view, "rule": rule, "risk": stated(1 - spec.confidence), "least": _least_test(spec, spec.require)}


def _least_test(spec: LifeDataSpec, required: LifeRequirement) -> Table:
    shape = 1.0 if spec.basis == "exponential" else spec.shape_of(spec.basis)
    units = math.log1p(-spec.confidence) / math.log(required.reliability)
    needed: dict[int, float] = {}
    for times in _LONGER if shape else (1,):
        needed.setdefault(max(1, math.ceil(units * times ** -(shape or 1))), times * required.time)
    rows = [(time_text(time, spec.unit), count(n, "unit")) for n, time in needed.items()]
    note = "A failure calls for more. " + (
        "Fewer units suffice in a longer test only because the shape is assumed."
        if shape
        else "Without failures, a longer test needs fewer units only if the Weibull shape is agreed beforehand."
    )
    return Table("What meets the requirement if no unit fails", ("Each unit runs", "Fewest units"), rows, note=note)
