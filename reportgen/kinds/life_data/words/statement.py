"""What an analysis of life data found, in sentences."""

from reportgen.evaluation.kind import Statement
from reportgen.evaluation.lifetimes.figures import Figure, time_text
from reportgen.evaluation.lifetimes.fits import FEW_FAILURES
from reportgen.formats import count, exact, probability, stated
from reportgen.kinds.life_data.finding import LifeFinding
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study, regime
from reportgen.kinds.life_data.spec import LifeDataSpec, LifeRequirement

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


def requirement_text(spec: LifeDataSpec, required: LifeRequirement) -> str:
    at = time_text(required.time, spec.unit)
    return (
        f"a reliability of at least {stated(required.reliability)} at {at}, with {stated(spec.confidence)} confidence"
    )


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


def tally(study: Study) -> str:
    failures, longest = study.data.failures, time_text(study.longest, study.spec.unit)
    failed = f"{failures:,} of {count(study.units, 'unit')} failed"
    if not failures:
        failed = f"No failure was seen in {count(study.units, 'unit')}"
    return f"{failed}; the longest time is {longest}."


def regime_text(study: Study) -> str:
    shape, best = study.free_shape, study.far_better
    if best and best.model == "weibull_mixture":
        share = Figure("", best.parameters["share_1"], probability).spelled_out()
        first, second = (Figure("", best.parameters[name]).text() for name in ("shape_1", "shape_2"))
        return (
            f"The data show two populations. The shorter-lived one is {share} of the units and has a Weibull shape of "
            f"{first}; the other has a shape of {second}."
        )
    if shape is None:
        return "The data cannot show whether the failure rate rises or falls with age."
    which = "the Weibull shape that they alone give" if study.spec.shape else "the Weibull shape"
    found = f"{which} is {Figure('', shape).spelled_out()}"
    if regime(shape) == "undetermined":
        return f"The data are consistent with random failures, at a constant rate, but do not prove them: {found}."
    verb = "suggest" if study.data.failures < FEW_FAILURES else "show"
    trend = "rises" if regime(shape) == "wear_out" else "falls"
    return f"The data {verb} {REGIMES[regime(shape)]}, a failure rate that {trend} with age: {found}."


def statement(finding: LifeFinding) -> Statement:
    study, judgement = finding.study, finding.judgement
    if judgement is None:
        reason = f"{tally(study)} {regime_text(study)}"
        return Statement(None, reason, "" if study.shown else _bound_alone(study), _estimates(study))
    spec, required = study.spec, judgement.required
    bound = f"the lower confidence bound is {bound_text(judgement)}"
    outcome = f"It is demonstrated: {bound}."
    if judgement.verdict == "reject":
        shortfall = "show that it is not met" if judgement.disproved else "do not show that it is missed either"
        outcome = f"It is not demonstrated: {bound}. The data {shortfall}."
    reason = f"{tally(study)} The requirement is {requirement_text(spec, required)}. {outcome}"
    estimate = f"{_estimates(study)} {regime_text(study)}".strip()
    return Statement(judgement.verdict, reason, _demonstrated(judgement), estimate)


def _demonstrated(judgement: Judgement) -> str:
    spec, at = judgement.study.spec, time_text(judgement.required.time, judgement.study.spec.unit)
    if judgement.bound == 0 and judgement.method == "binomial":
        return f"Nothing about the reliability at {at}: no unit is known to have survived that long."
    basis = "assuming no model" if judgement.method == "binomial" else f"under {model_text(spec, judgement.model)}"
    bound = bound_text(judgement)
    least = bound if bound[0] in "<>" else f"at least {bound}"
    if least[0] == "<":
        return f"No useful bound on the reliability at {at}, {basis}."
    return f"The reliability at {at} is {least}, with {stated(spec.confidence)} confidence (one-sided), {basis}."


def _bound_alone(study: Study) -> str:
    spec, time = study.spec, study.times[0]
    bounds = study.bounds(spec.basis)
    least = bounds.lower(time, spec.confidence)
    if least < 1e-6:
        return ""
    basis = "assuming no model" if bounds.method == "binomial" else f"under {model_text(spec, spec.basis)}"
    return (
        f"The reliability at {time_text(time, spec.unit)} is at least {probability(min(least, 0.999999), 'down', 4)}, "
        f"with {stated(spec.confidence)} confidence (one-sided), {basis}."
    )


def _estimates(study: Study) -> str:
    """The main figures. Beside a verdict, R(t) is left to the bound that it rests on."""
    fit, spec = study.shown, study.spec
    if fit is None:
        return ""
    parts = []
    for time in () if spec.judges else spec.times[:1]:
        parts.append(f"R({time_text(time, spec.unit)}) {Figure('', fit.reliability(time), probability).text()}")
    for name, estimate in (("B10", fit.life(0.1)), ("MTTF", fit.mean())):
        beyond = estimate.value is None or estimate.value > study.longest
        parts.append(f"{name} {Figure('', estimate).text(spec.unit)}{', beyond the data' if beyond else ''}")
    limits = f"two-sided {stated(spec.confidence)} limits"
    return f"Under {model_text(spec, fit.model)}, with {limits}: {'; '.join(parts)}."
