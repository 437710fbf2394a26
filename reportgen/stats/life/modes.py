"""Competing failure modes: a Weibull distribution for each, with the other modes' failures taken as suspensions."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reportgen.stats.life.composite import Competing, CompositeFit
from reportgen.stats.life.data import LifeData
from reportgen.stats.life.distributions import LifeDistribution
from reportgen.stats.life.families import EXTREME_VALUE, Floats
from reportgen.stats.life.fit import LifeFit, fit_life
from reportgen.stats.life.fitted import NoFitError

MAX_MODES = 12


@dataclass(frozen=True)
class ModeFits:
    """Modes are in falling order of their failures."""

    failures: dict[str, int]
    fits: dict[str, LifeFit]
    not_fitted: dict[str, NoFitError]
    combined: CompositeFit | None
    """The life under all modes together; None unless every mode has a fit."""


def fit_modes(data: LifeData, modes: ArrayLike, *, shape: float | None = None, confidence: float = 0.9) -> ModeFits:
    """`modes` names the mode of each row of `data`, and is not read for suspensions. Modes must act independently."""
    names = np.asarray(modes, dtype=object)
    if names.shape != data.low.shape:
        raise ValueError("modes must have one entry for each row")
    failed = ~data.suspended & (data.count > 0)
    tally: dict[str, int] = {}
    for name, count in zip(names[failed], data.count[failed], strict=True):
        tally[name] = tally.get(name, 0) + int(count)
    failures = dict(sorted(tally.items(), key=lambda pair: (-pair[1], pair[0])))
    fits, not_fitted = {}, {}
    for rank, name in enumerate(failures):
        try:
            if data.inspected[failed].any():
                raise NoFitError("inexact_times", "modes can be told apart only where every failure's time is known")
            if rank >= MAX_MODES:
                raise NoFitError("too_many_modes", f"only the {MAX_MODES} commonest modes are fitted")
            alone = data.failing_only(names == name)
            fits[name] = fit_life(alone, shape=shape, confidence=confidence)
        except NoFitError as error:
            not_fitted[name] = error
    combined = _combined(list(fits.values()), confidence) if fits and not not_fitted else None
    return ModeFits(failures, fits, not_fitted, combined)


def _combined(fits: list[LifeFit], confidence: float) -> CompositeFit:
    """The likelihood is the product of the modes' own, so their estimates are independent."""
    free = fits[0].free_parameters
    covariance = np.zeros((free * len(fits),) * 2)
    for place, fit in enumerate(fits):
        block = slice(free * place, free * (place + 1))
        covariance[block, block] = np.linalg.inv(fit.information[:free, :free])

    def build(parameters: Floats) -> Competing:
        slopes = parameters[1::2] if free == 2 else [fit.b for fit in fits]
        rows = zip(fits, parameters[::free], slopes, strict=True)
        return Competing(tuple(LifeDistribution(EXTREME_VALUE, math.log(f.centre) + a / b, 1 / b) for f, a, b in rows))

    top = np.ravel([(fit.a, fit.b)[:free] for fit in fits])
    return CompositeFit("competing_modes", sum(fit.log_likelihood for fit in fits), confidence, top, covariance, build)
