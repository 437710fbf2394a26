"""What the first page must say about how far the fits can be trusted."""

from collections.abc import Iterator

from reportgen.evaluation.lifetimes.figures import p_text, time_text
from reportgen.evaluation.lifetimes.fits import FEW_FAILURES, fits_poorly
from reportgen.formats import count, exact, listing, number, percent
from reportgen.kinds.life_data.design import assumed_shape
from reportgen.kinds.life_data.finding import LifeFinding
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study
from reportgen.kinds.life_data.spec import SINGLE_MODELS
from reportgen.kinds.life_data.words.names import NAMES, bound_text, figure, model_text
from reportgen.problems import Problem


def warnings(finding: LifeFinding) -> Iterator[Problem]:
    study, judgement = finding.study, finding.judgement
    yield from study.lives.warnings
    yield from _not_fitted(study)
    yield from _about_the_bound(judgement) if judgement else ()
    yield from _extrapolations(study, judgement)
    yield from _against_the_model(study)
    spec, failures = study.spec, study.data.failures
    if study.fits and failures < FEW_FAILURES:
        message = f"with only {count(failures, 'failure')}, the intervals of the fitted models tend to be too narrow."
        if judgement:
            message += " The bound behind the verdict allows for that."
        yield Problem("few_failures", message, spec.at())
    for other in judgement.rivals if judgement else ():
        message = (
            f"the verdict depends on the agreed model: {model_text(spec, other.model)} suits the data about "
            f"as well or better, and its bound of {bound_text(other)} would not meet the requirement."
        )
        yield Problem("verdict_depends_on_model", message, spec.at("require"))


def _about_the_bound(judgement: Judgement) -> Iterator[Problem]:
    study, spec = judgement.study, judgement.study.spec
    at, model = time_text(judgement.required.time, spec.unit), model_text(spec, judgement.model)
    if judgement.ground == "counts":
        failed = int(study.data.count @ (study.data.high <= judgement.contradicted_at))
        by = time_text(judgement.contradicted_at, spec.unit)
        message = (
            f"{count(failed, 'unit')} failed by {by}, which is too many for the bound that {model} gives. "
            "The verdict rests on the counts instead."
        )
        yield Problem("counts_contradict_model", message, spec.at("require"), "Check where the model came from.")
    if judgement.lost_to_modes:
        message = (
            "as one mode the failures would meet the requirement, but the log names several modes, and taken apart "
            "they do not."
        )
        yield Problem("verdict_depends_on_modes", message, spec.at("require"))
    if judgement.lacks_shape:
        message = (
            f"with {'one failure' if study.data.failures else 'no failure'} the data cannot show how lives are spread, "
            f"so running beyond {at} earns no credit. Such data need an agreed Weibull shape to show more."
        )
        hint = "A `shape` must come from earlier data, and be agreed before the test."
        yield Problem("shape_needed", message, spec.at("require"), hint)
    if judgement.before_entry:
        first = time_text(study.earliest_entry, spec.unit)
        message = (
            f"no unit was watched before the age of {first}, so the verdict is an extrapolation back to new units."
        )
        yield Problem("extrapolation", message, spec.at("require"))


def _not_fitted(study: Study) -> Iterator[Problem]:
    spec = study.spec
    for reason in dict.fromkeys(error.reason for error in study.not_fitted.values()):
        models = [model for model, error in study.not_fitted.items() if error.reason == reason]
        message = f"no {listing((NAMES[model] for model in models), 'or')} fit exists: {reason}."
        helps = "weibull" in models and not spec.shape and study.assumed_shapes
        hint = "If the Weibull shape is known from earlier data, give it as `shape`." if helps else ""
        yield Problem("model_not_fitted", message, spec.at("models"), hint)
    if study.modes and study.modes.not_fitted and study.fits:
        modes = listing((f"'{mode[:40]}'" for mode in study.modes.not_fitted), "or", most=4)
        message = f"there is no fit for the failure mode {modes}, and so none for all modes together."
        yield Problem("mode_not_fitted", message, spec.at(), "The report gives the reason for each.")


def _extrapolations(study: Study, judgement: Judgement | None) -> Iterator[Problem]:
    spec = study.spec
    longest = f"the longest time in the data ({time_text(study.longest, spec.unit)})"
    judged = judgement.required.time if judgement else None
    if judgement and judgement.beyond_data:
        at = time_text(judgement.required.time, spec.unit)
        effect = "the verdict is an extrapolation and rests on the model"
        if judgement.method == "binomial":
            effect = "there is no model to extrapolate with"
        message = f"the required time ({at}) is beyond {longest}, so {effect}."
        yield Problem("extrapolation", message, spec.at("require"), "Test some units for that long.")
    elif judgement and judgement.before_data:
        message = (
            "the required time is before the first failure, and the count of survivors alone would not meet the "
            "requirement, so the verdict is an extrapolation into the model's lower tail."
        )
        yield Problem("extrapolation", message, spec.at("require"))
    late = [time_text(time, spec.unit) for time in study.times if time > study.longest and time != judged]
    if late and (study.fits or study.assumed_shapes):
        message = f"the figures at {listing(late, most=4)} are an extrapolation beyond {longest}."
        yield Problem("extrapolation", message, spec.at("at"))


def _against_the_model(study: Study) -> Iterator[Problem]:
    spec, fit = study.spec, study.fits.get(study.spec.basis)
    if fit is None:
        return
    model = model_text(spec, spec.basis)
    if p_value := fits_poorly(study.goodness(fit)):
        message = f"{model} fits the data poorly (Anderson–Darling p = {p_text(p_value)}): its figures are in doubt."
        yield Problem("poor_fit", message, spec.at(), "Look at the probability plot, and for more than one mode.")
    if missing := study.missing_failures:
        last = time_text(float(study.data.high[~study.data.suspended].max()), spec.unit)
        judged_beyond = spec.require and spec.require.time > study.longest
        share = percent(study.data.failures / study.units, digits=1 if study.data.failures < study.units / 100 else 2)
        message = (
            f"the failures level off at {share} of the units: none came after {last}, where {model} expects "
            f"{number(missing, digits=1)} more. The units that failed may have had a defect that the others lack, so "
            f"no figure beyond the data is given{', except for the verdict' if judged_beyond else ''}."
        )
        yield Problem("failures_level_off", message, spec.at())
    if best := study.far_better:
        message = f"{model_text(spec, best.model)} suits the data far better than {model}."
        hint = (
            "`model` chooses the one that the tables rest on."
            if best.model in SINGLE_MODELS and best is not study.shown
            else ""
        )
        yield Problem("better_model", message, spec.at("models"), hint)
    if (assumed := assumed_shape(spec)) and (shape := study.shape_unlike(assumed)):
        found = figure(study, shape).text()
        message = f"the model assumes a Weibull shape of {exact(assumed)}, but the data give {found}."
        yield Problem("shape_contradicted", message, spec.at("shape"), "Check where the assumption came from.")
