"""What an analysis of life data found, in sentences."""

from reportgen.evaluation.kind import Statement
from reportgen.evaluation.lifetimes.figures import time_text
from reportgen.evaluation.lifetimes.fits import FEW_FAILURES
from reportgen.formats import count, listing, probability, stated
from reportgen.kinds.life_data.finding import LifeFinding
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study, regime, shape_regimes
from reportgen.kinds.life_data.spec import LifeDataSpec, LifeRequirement
from reportgen.kinds.life_data.words.names import REGIMES, basis_text, bound_text, figure, figure_at, model_text

_RISES = {
    "between_1_and_2": "It rises ever more slowly, since the shape is between 1 and 2.",
    "above_2": "It rises ever faster, since the shape is above 2.",
    "2": "They cannot tell whether it rises ever more slowly, in proportion to age or ever faster.",
}


def requirement_text(spec: LifeDataSpec, required: LifeRequirement) -> str:
    at = time_text(required.time, spec.unit)
    return (
        f"a reliability of at least {stated(required.reliability)} at {at}, with {stated(spec.confidence)} confidence"
    )


def tally(study: Study) -> str:
    failures, longest = study.data.failures, time_text(study.longest, study.spec.unit)
    failed = f"{failures:,} of {count(study.units, 'unit')} failed"
    if not failures:
        failed = f"No failure was seen in {count(study.units, 'unit')}"
    return f"{failed}; the longest time is {longest}."


def regime_text(study: Study) -> str:
    shape, best = study.free_shape, study.far_better
    if best and best.model == "weibull_mixture":
        share = figure(study, best.parameters["share_1"], probability).spelled_out()
        first, second = (figure(study, best.parameters[name]).text() for name in ("shape_1", "shape_2"))
        return (
            f"The data show two populations. The shorter-lived one is {share} of the units and has a Weibull shape of "
            f"{first}; the other has a shape of {second}."
        )
    if shape is None:
        return "The data cannot show whether the failure rate rises or falls with age."
    which = "the Weibull shape that they alone give" if study.spec.shape else "the Weibull shape"
    found = f"{which} is {figure(study, shape).spelled_out()}"
    if regime(shape) == "undetermined":
        text = f"The data are consistent with random failures, at a constant rate, but do not prove them: {found}."
        slow = "2" not in shape_regimes(shape)
        return text + (" If the rate rises, it does so ever more slowly, since the shape is below 2." if slow else "")
    possible = shape_regimes(shape)
    verb = "suggest" if study.data.failures < FEW_FAILURES else "show"
    trend = "rises" if regime(shape) == "wear_out" else "falls"
    text = f"The data {verb} {REGIMES[regime(shape)]}, a failure rate that {trend} with age: {found}."
    return f"{text} {_RISES['2' if '2' in possible else possible[0]]}" if trend == "rises" else text


def statement(finding: LifeFinding) -> Statement:
    study, judgement = finding.study, finding.judgement
    if judgement is None:
        reason = f"{tally(study)} {regime_text(study)}"
        return Statement(None, reason, "" if study.shown else _bound_alone(study), _estimates(study))
    spec, required = study.spec, judgement.required
    bound = f"the lower confidence bound is {bound_text(judgement)}"
    if judgement.method != "binomial":
        bound += f", {basis_text(study, judgement.model, required.time)}"
    outcome = f"It is demonstrated: {bound}."
    if judgement.verdict == "reject":
        shortfall = "show that it is not met" if judgement.disproved else "do not show that it is missed either"
        by = "Without any model, the failures by then" if judgement.disproved_by_counts_alone else "The data"
        outcome = f"It is not demonstrated: {bound}. {by} {shortfall}."
    reason = f"{tally(study)} The requirement is {requirement_text(spec, required)}. {outcome}"
    # Figures under a model that the verdict has set aside would contradict it.
    figures = _estimates(study) if judgement.ground != "counts" else ""
    if judgement.ground == "modes" and figures.startswith("Under"):
        figures = f"With all failures as one mode, u{figures[1:]}"
    estimate = f"{figures} {regime_text(study)}".strip()
    return Statement(judgement.verdict, reason, _demonstrated(judgement), estimate)


def _demonstrated(judgement: Judgement) -> str:
    spec, at = judgement.study.spec, time_text(judgement.required.time, judgement.study.spec.unit)
    if judgement.bound == 0 and judgement.method == "binomial":
        from_new = " while watched from new" if judgement.study.data.truncated else ""
        return f"Nothing about the reliability at {at}: no unit is known to have survived that long{from_new}."
    basis = basis_text(judgement.study, judgement.model, judgement.required.time)
    bound = bound_text(judgement)
    least = bound if bound[0] in "<>" else f"at least {bound}"
    if least[0] == "<":
        return f"No useful bound on the reliability at {at}, {basis}."
    return f"The reliability at {at} is {least}, with {stated(spec.confidence)} confidence (one-sided), {basis}."


def _bound_alone(study: Study) -> str:
    spec, time = study.spec, study.times[0]
    least = study.bounds(spec.basis).lower(time)
    if least < 1e-6:
        return ""
    basis = basis_text(study, spec.basis, time)
    return (
        f"The reliability at {time_text(time, spec.unit)} is at least {probability(min(least, 0.999999), 'down', 4)}, "
        f"with {stated(spec.confidence)} confidence (one-sided), {basis}."
    )


def _estimates(study: Study) -> str:
    """The main figures. Beside a verdict, R(t) is left to the bound that it rests on."""
    fit, spec = study.shown, study.spec
    if fit is None:
        return ""
    found = [
        figure_at(
            study, fit, time, figure(study, fit.reliability(time), probability, f"R({time_text(time, spec.unit)})")
        )
        for time in (() if spec.judges else spec.times[:1])
    ]
    parts = [f"{each.label} {each.text()}" for each in found if not each.withheld]
    for name, estimate in (("B10", fit.life(0.1)), ("MTTF", fit.mean())):
        found.append(life := figure_at(study, fit, estimate.value, figure(study, estimate, label=name)))
        if not life.withheld:
            parts.append(f"{name} {life.text(spec.unit)}{', beyond the data' if life.beyond else ''}")
    limits = f"two-sided {stated(spec.confidence)} limits"
    text = f"Under {model_text(spec, fit.model)}, with {limits}: {'; '.join(parts)}." if parts else ""
    if withheld := [each.label for each in found if each.withheld]:
        text += f" {listing(withheld)} {'lie' if withheld[1:] else 'lies'} too far beyond the data to be given."
    return text.strip()
