"""What the plan says about an analysis of life data, before there are any."""

from reportgen.evaluation.kind import View
from reportgen.evaluation.lifetimes.figures import time_text
from reportgen.exhibits import Table
from reportgen.formats import count, stated
from reportgen.kinds.life_data.design import assumed_shape, tests_without_failure
from reportgen.kinds.life_data.spec import LifeDataSpec, LifeRequirement
from reportgen.kinds.life_data.words.names import (
    model_text,
)


def plan_view(spec: LifeDataSpec) -> View:
    in_unit = f", in {spec.unit}" if spec.unit else ""
    columns = [
        ("time", f"The age at failure, at the inspection that found it, or when last seen working{in_unit}."),
        ("state", "failed; suspended (still working); left (found failed at its first inspection); or interval."),
        ("time_from", "For an interval: the age at which the unit was last seen working."),
        ("entry", "For a unit that had seen service before it was watched: its age then."),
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
    shape, needed = assumed_shape(spec), tests_without_failure(spec, required)
    rows = [(time_text(time, spec.unit), count(n, "unit")) for n, time in needed.items()]
    note = "A failure calls for more. " + (
        "Fewer units suffice in a longer test only because the shape is assumed."
        if shape
        else "Without failures, a longer test needs fewer units only if the Weibull shape is agreed beforehand."
    )
    return Table("What meets the requirement if no unit fails", ("Each unit runs", "Fewest units"), rows, note=note)
