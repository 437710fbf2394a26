"""Every type of plan for an MTBF requirement, for `reportgen design`."""

from collections.abc import Mapping, Sequence

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison
from reportgen.evaluation.timed.compare import NOMINAL_WALD, compare_plans, require_options
from reportgen.exhibits import Facts, Table
from reportgen.kinds.failure_rate.design import FailureRateDesign, design
from reportgen.kinds.failure_rate.spec import FailureRateSpec


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    require_options(options, ("m1", "beta"), "--m0 2000 --m1 1000 --alpha 0.1 --beta 0.1")
    plans: list[str | Json] = ["fixed", "sequential", "wald", NOMINAL_WALD] if "alpha" in options else []
    return compare_plans(FailureRateSpec, design, options, [*plans, "zero_failure"], progress, _bound)


def _bound(designs: Sequence[FailureRateDesign]) -> tuple[Facts, Sequence[Table], Json]:
    test = designs[0].spec
    bound = next(filter(None, (each.lower_bound() for each in designs)), None)
    facts = [
        (
            "Lower bound",
            f"{test.about(bound, 'down')}, as the mean of the times expected at m₀ and m₁" if bound else None,
        ),
        ("Note", None if test.alpha else "Give --m0 and --alpha for the plans that allow failures or stop early."),
    ]
    return facts, (), {"lower_bound": bound}
