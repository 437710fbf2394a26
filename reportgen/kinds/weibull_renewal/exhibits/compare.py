"""Every type of plan for two Weibull lives, for `reportgen design`."""

from collections.abc import Mapping, Sequence

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison
from reportgen.evaluation.timed.compare import NOMINAL_WALD, accepting, compare_plans, require_options
from reportgen.exhibits import Facts, Table
from reportgen.kinds.weibull_renewal.design import RenewalDesign, design
from reportgen.kinds.weibull_renewal.exhibits.oc import constant_rate_table
from reportgen.kinds.weibull_renewal.spec import HYPOTHESES, WeibullRenewalSpec
from reportgen.kinds.weibull_renewal.words import terms
from reportgen.problems import InputError, Problem
from reportgen.stats.timed.constant_rate import misapplied_rate_plans


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    needed = ("h0", "h1", "alpha", "beta") if options.keys() & {"h0", "alpha"} else ("h1", "beta")
    require_options(options, needed, "--h0 3,0.9 --h1 1,0.5 --alpha 0.1 --beta 0.1")
    keys: Json = dict(options)
    for name in (name for name in HYPOTHESES if name in options):
        values = options[name].split(",")
        if len(values) != 2:
            raise InputError(Problem("usage", f"--{name} needs 2 numbers.", hint=f"Write --{name} SCALE,SHAPE."))
        keys[name] = dict(zip(("scale", "shape"), values, strict=True))
    plans: list[str | Json] = ["fixed", "sequential", "wald", NOMINAL_WALD] if "h0" in keys else ["fixed"]
    plans += accepting(keys)
    return compare_plans(WeibullRenewalSpec, design, terms, keys, plans, progress, _constant_rate)


def _constant_rate(designs: Sequence[RenewalDesign]) -> tuple[Facts, Sequence[Table], Json]:
    best = next((each for each in designs if each.spec.plan.type == "sequential"), designs[0])
    rivals = misapplied_rate_plans(best.spec.renewal_requirement)
    rows = [
        {
            "type": each.type,
            "max_time": each.boundary.max_time,
            "claimed_risks": dict(zip(("alpha", "beta"), each.claimed, strict=True)),
            "risks": {"alpha": each.real.alpha.value, "beta": each.real.beta.value},
        }
        for each in rivals
    ]
    table = constant_rate_table(best, rivals)
    return (
        [("Note", "Risks and expected times are simulated.")],
        [table] if table else [],
        {"constant_rate_plans": rows},
    )
