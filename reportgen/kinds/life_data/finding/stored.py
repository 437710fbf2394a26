"""An analysis of life data as JSON."""

import math
from dataclasses import asdict

from reportgen.evaluation.contract import Json
from reportgen.evaluation.lifetimes.fits import goodness_json, not_fitted_json, steps_json
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.study import Study, regime, shape_regimes
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import FittedModel, LifeDistribution, LifeFit, ModeFits, StepEstimate

_MEASURES = ("reliability", "unreliability", "density", "hazard", "cumulative_hazard")


def study_json(study: Study, judgement: Judgement | None) -> Json:
    spec, steps = study.spec, study.steps
    fits = [_fit(study, fit) | {"goodness": goodness_json(study.goodness(fit))} for fit in study.fits.values()]
    return {
        "id": spec.id,
        "kind": spec.kind,
        "verdict": judgement.verdict if judgement else None,
        "unit": spec.unit,
        "units": study.units,
        "failures": study.data.failures,
        "longest_time": study.longest,
        "model": spec.basis,
        "fixed_shape": spec.shape,
        "require": _requirement(judgement) if judgement else None,
        "regime": regime(study.free_shape),
        "shape_regimes": shape_regimes(study.free_shape),
        "late_entries": int(study.data.count @ (study.data.entries > 0)),
        "fits": fits,
        "ranking": [fit.model for fit in study.ranking],
        "not_fitted": [not_fitted_json(model, error) for model, error in study.not_fitted.items()],
        "assumed_shapes": [_lower_bounds(study, shape, least) for shape, least in study.assumed_shapes.items()],
        "nonparametric": {"method": steps.method, "steps": steps.steps} if isinstance(steps, StepEstimate) else None,
        "kaplan_meier": steps_json(steps),
        "modes": _modes(study, study.modes) if study.modes else [],
        "all_modes": _fit(study, study.modes.combined) if study.modes and study.modes.combined else None,
    }


def _fit(study: Study, fit: FittedModel) -> Json:
    method = "likelihood_ratio" if isinstance(fit, LifeFit) else "normal_approximation"

    def entry(estimate: Estimate, time: float | None) -> Json:
        return asdict(estimate) | {"method": method, "withheld": study.withholds(fit, time)}

    mean, lives = fit.mean(), {share: fit.life(share) for share in study.shares}
    return {
        "model": fit.model,
        "log_likelihood": float(fit.log_likelihood),
        "aic": float(fit.aic),
        "parameters": {name: asdict(each) | {"method": method} for name, each in fit.parameters.items()},
        "mttf": entry(mean, mean.value),
        "b_lives": [{"failed": share, **entry(life, life.value)} for share, life in lives.items()],
        **{name: [{"time": t, **entry(getattr(fit, name)(t), t)} for t in study.times] for name in _MEASURES},
    }


def _requirement(judgement: Judgement) -> Json:
    return {
        "reliability": judgement.required.reliability,
        "at": judgement.required.time,
        "method": judgement.method,
        "ground": judgement.ground,
        "estimate": asdict(judgement.estimate) | {"method": judgement.method},
        "extrapolated": judgement.beyond_data or judgement.before_data or judgement.before_entry,
    }


def _lower_bounds(study: Study, shape: float, least: LifeDistribution) -> Json:
    def finite(value: float) -> float | None:
        return value if math.isfinite(value) else None

    return {
        "shape": shape,
        "method": "conditional" if study.data.inspected.any() else "chi_square",
        "scale": finite(float(least.life(-math.expm1(-1)))),
        "mttf": finite(float(least.mean())),
        "b_lives": [{"failed": share, "value": finite(float(least.life(share)))} for share in study.shares],
        "reliability": [{"time": time, "value": float(least.reliability(time))} for time in study.times],
    }


def _modes(study: Study, modes: ModeFits) -> list[Json]:
    return [
        {
            "mode": mode,
            "failures": failures,
            "fit": _fit(study, modes.fits[mode]) if mode in modes.fits else None,
            "not_fitted": not_fitted_json("weibull", modes.not_fitted[mode]) if mode in modes.not_fitted else None,
        }
        for mode, failures in modes.failures.items()
    ]
