"""Life data and repair times: estimates with their intervals, from arrays."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.life.bounds import ReliabilityBounds
from reportgen.stats.life.data import LifeData
from reportgen.stats.life.distributions import LifeDistribution, exponential, lognormal, weibull
from reportgen.stats.life.fit import LifeFit, fit_life
from reportgen.stats.life.fitted import FittedModel, NoFitError
from reportgen.stats.life.goodness import Goodness, goodness_of_fit
from reportgen.stats.life.mixture import fit_weibull_mixture
from reportgen.stats.life.modes import ModeFits, fit_modes
from reportgen.stats.life.nonparametric import StepEstimate, kaplan_meier
from reportgen.stats.life.repairs import fit_repair_times
from reportgen.stats.life.verdict_bounds import VerdictBounds

__all__ = [
    "FittedModel",
    "Goodness",
    "LifeData",
    "LifeDistribution",
    "LifeFit",
    "ModeFits",
    "NoFitError",
    "ReliabilityBounds",
    "StepEstimate",
    "VerdictBounds",
    "exponential",
    "fit_life",
    "fit_modes",
    "fit_repair_times",
    "fit_weibull_mixture",
    "goodness_of_fit",
    "kaplan_meier",
    "lognormal",
    "weibull",
]

check_arguments(globals())
