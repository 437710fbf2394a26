"""Plans for trials that succeed or fail: their design, true risks and intervals."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.trials.bayesian import bayesian_plan, posterior_risks
from reportgen.stats.trials.boundary import BadBoundary, Boundary, Step
from reportgen.stats.trials.fixed import largest_accept_number, smallest_fixed_plan, zero_failure_plan
from reportgen.stats.trials.intervals import clopper_pearson, stagewise_interval
from reportgen.stats.trials.limited import compromises
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import acceptance_probability, expected_trials, rejection_probability, true_risks
from reportgen.stats.trials.posterior import Prior, credible_interval
from reportgen.stats.trials.requirement import NoSuchPlan, PlanTooLarge, Requirement, Risks
from reportgen.stats.trials.sequential import SequentialDesign, optimal_sequential_plan
from reportgen.stats.trials.staged import staged_plan
from reportgen.stats.trials.wald import Lines, nominal_lines, tuned_lines

__all__ = [
    "BadBoundary",
    "Boundary",
    "Lines",
    "NoSuchPlan",
    "PlanTooLarge",
    "Prior",
    "Requirement",
    "Risks",
    "SequentialDesign",
    "Step",
    "TrialModel",
    "acceptance_probability",
    "bayesian_plan",
    "clopper_pearson",
    "compromises",
    "credible_interval",
    "expected_trials",
    "largest_accept_number",
    "nominal_lines",
    "optimal_sequential_plan",
    "posterior_risks",
    "rejection_probability",
    "smallest_fixed_plan",
    "staged_plan",
    "stagewise_interval",
    "true_risks",
    "tuned_lines",
    "zero_failure_plan",
]

check_arguments(globals())
