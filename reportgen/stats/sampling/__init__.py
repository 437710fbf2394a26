"""Sampling from a series of lots: plans by the size of the lot, and switching between their severities."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.sampling.lot_plan import LotChances, LotPlan
from reportgen.stats.sampling.mil_std_105e import mil_std_105e_letter, mil_std_105e_plan
from reportgen.stats.sampling.switching import Inspection, SchemeOutlook, scheme_outlook

__all__ = [
    "Inspection",
    "LotChances",
    "LotPlan",
    "SchemeOutlook",
    "mil_std_105e_letter",
    "mil_std_105e_plan",
    "scheme_outlook",
]

check_arguments(globals())
