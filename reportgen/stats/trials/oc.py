"""The operating characteristic, expected trials and true risks of any boundary, exactly.

Each function takes one success ratio or an array of them. In a finite lot, a ratio stands for the nearest whole number
of defectives.
"""

from collections.abc import Callable, Sequence
from typing import overload

import numpy as np

from reportgen.stats.trials.boundary import Boundary
from reportgen.stats.trials.model import INDEPENDENT, Floats, TrialModel
from reportgen.stats.trials.requirement import Requirement, Risks, settled
from reportgen.stats.trials.stops import stopping_points

Ratios = Floats | Sequence[float]


@overload
def acceptance_probability(boundary: Boundary, p: float, model: TrialModel = ...) -> float: ...
@overload
def acceptance_probability(boundary: Boundary, p: Ratios, model: TrialModel = ...) -> Floats: ...
def acceptance_probability(boundary: Boundary, p: float | Ratios, model: TrialModel = INDEPENDENT) -> float | Floats:
    """L(p), the OC curve."""
    return _at_each(boundary, p, model, lambda one: _verdicts(boundary, one, model)[0])


@overload
def rejection_probability(boundary: Boundary, p: float, model: TrialModel = ...) -> float: ...
@overload
def rejection_probability(boundary: Boundary, p: Ratios, model: TrialModel = ...) -> Floats: ...
def rejection_probability(boundary: Boundary, p: float | Ratios, model: TrialModel = INDEPENDENT) -> float | Floats:
    """1 − L(p), summed in its own right so that it is accurate when tiny."""
    return _at_each(boundary, p, model, lambda one: _verdicts(boundary, one, model)[1])


@overload
def expected_trials(boundary: Boundary, p: float, model: TrialModel = ...) -> float: ...
@overload
def expected_trials(boundary: Boundary, p: Ratios, model: TrialModel = ...) -> Floats: ...
def expected_trials(boundary: Boundary, p: float | Ratios, model: TrialModel = INDEPENDENT) -> float | Floats:
    """ASN(p), when testing stops at the first boundary reached. A fixed plan, too, can reject early."""
    stops = stopping_points(boundary)
    return _at_each(boundary, p, model, lambda one: float((stops.probabilities(one, model) * stops.trials).sum()))


def mean_expected_trials(boundary: Boundary, requirement: Requirement) -> float:
    """The mean of ASN(p0) and ASN(p1): what the designers of plans that stop early minimise."""
    return float(expected_trials(boundary, [requirement.good, requirement.bad], requirement.model).mean())


def true_risks(boundary: Boundary, requirement: Requirement) -> Risks:
    """The chance that the plan rejects at p0, and that it accepts at p1. Without p0, alpha is None."""
    model = requirement.model
    beta = settled(acceptance_probability(boundary, requirement.bad, model), requirement.beta)
    if requirement.p0 is None:
        return Risks(None, beta)
    return Risks(settled(rejection_probability(boundary, requirement.good, model), requirement.alpha), beta)


def _verdicts(boundary: Boundary, p: float, model: TrialModel) -> tuple[float, float]:
    if boundary.is_fixed:
        return model.tails(p, boundary.max_trials, boundary.final_accept)
    stops = stopping_points(boundary)
    mass = stops.probabilities(p, model)
    return min(1.0, float(mass[stops.accepted].sum())), min(1.0, float(mass[~stops.accepted].sum()))


def _at_each(boundary: Boundary, p: float | Ratios, model: TrialModel, at: Callable[[float], float]) -> float | Floats:
    ratios = np.asarray(p, dtype=float)
    if not np.all((ratios >= 0) & (ratios <= 1)):
        raise ValueError("a success ratio must be from 0 to 1")
    if model.lot_size is not None and boundary.max_trials > model.lot_size:
        raise ValueError(f"a lot of {model.lot_size} cannot supply {boundary.max_trials} trials")
    values = np.array([at(float(one)) for one in ratios.flat]).reshape(ratios.shape)
    return values if values.ndim else float(values)
