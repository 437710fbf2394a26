"""How models, bounds and figures are named in the sentences and the tables alike."""

from reportgen.evaluation.lifetimes.figures import Figure, Form, amount
from reportgen.formats import exact, probability, stated
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study
from reportgen.kinds.life_data.spec import LifeDataSpec, SingleModel
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import FittedModel

NAMES = {
    "weibull": "Weibull",
    "lognormal": "lognormal",
    "exponential": "exponential",
    "weibull_mixture": "two-Weibull mixture",
}
REGIMES = {"wear_out": "wear-out", "early_failures": "early failures", "undetermined": "not determined"}


def model_text(spec: LifeDataSpec, model: str) -> str:
    shape = spec.shape_of(model)
    return f"the {NAMES[model]}{'' if model == 'weibull_mixture' else ' model'}" + (
        f" with an assumed shape of {exact(shape)}" if shape else ""
    )


def title(model: str) -> str:
    return NAMES[model][0].upper() + NAMES[model][1:]


def b_name(share: float) -> str:
    return f"B{stated(share)[:-1]}"


def basis_text(study: Study, model: SingleModel, time: float) -> str:
    """What the bound at this time assumes."""
    if study.method(model, time) == "binomial":
        return "assuming no model"
    text = f"under {model_text(study.spec, model)}"
    if study.bounds(model).by_mode:
        return f"{text} for each failure mode"
    return f"{text} (a constant failure rate)" if model == "exponential" else text


def figure(study: Study, estimate: Estimate, form: Form = amount, label: str = "") -> Figure:
    return Figure(label, estimate, form, by_precision=not study.first_release)


def figure_at(study: Study, fit: FittedModel, time: float | None, each: Figure) -> Figure:
    """Marked where its time is beyond the data, and withheld where it is far beyond."""
    return each._replace(beyond=time is None or time > study.longest, withheld=study.withholds(fit, time))


def bound_text(judgement: Judgement) -> str:
    """Rounded down, but never to below a requirement that it meets."""
    bound, required = judgement.bound, round(100 * judgement.required.reliability, 12)
    if bound == 0 and judgement.method == "binomial":
        return "0%"
    for digits in range(4 if bound <= 0.9 else 3, 14):
        text = probability(bound, "down", digits, digits + 2)
        if judgement.verdict == "reject" or float(text.strip("<>\u00a0%")) >= required:
            break
    return text
