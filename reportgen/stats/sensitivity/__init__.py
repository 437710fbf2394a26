"""Sensitivity tests: the level of each shot, the response curve, and bounds on the all-fire and no-fire levels."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.sensitivity.calibration import Calibration, Coverage, calibrate_sensitivity
from reportgen.stats.sensitivity.fit import NoCurveError, SensitivityFit, fit_sensitivity
from reportgen.stats.sensitivity.neyer import Neyer
from reportgen.stats.sensitivity.rules import Bruceton, Langlie, SensitivityRule
from reportgen.stats.sensitivity.staircase import DixonMood, dixon_mood

__all__ = [
    "Bruceton",
    "Calibration",
    "Coverage",
    "DixonMood",
    "Langlie",
    "Neyer",
    "NoCurveError",
    "SensitivityFit",
    "SensitivityRule",
    "calibrate_sensitivity",
    "dixon_mood",
    "fit_sensitivity",
]

check_arguments(globals())
