"""Plans by variables: judging normal readings by how far their mean lies inside their limits."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.variables.acceptance import VariablesRule, quality_index
from reportgen.stats.variables.departures import SHAPES, acceptance_by_shape
from reportgen.stats.variables.fit import reading_step, shapiro_wilk
from reportgen.stats.variables.limits import conforming_share, tolerance_factor
from reportgen.stats.variables.plans import k_range, smallest_variables_plan, variables_plan

__all__ = [
    "SHAPES",
    "VariablesRule",
    "acceptance_by_shape",
    "conforming_share",
    "k_range",
    "quality_index",
    "reading_step",
    "shapiro_wilk",
    "smallest_variables_plan",
    "tolerance_factor",
    "variables_plan",
]

check_arguments(globals())
