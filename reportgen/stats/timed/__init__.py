"""Plans for tests that run for a time: a constant failure rate, Weibull renewals, and availability."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.timed.availability import (
    AvailabilityPlan,
    availability_estimate,
    availability_plan_for,
    smallest_availability_plan,
)
from reportgen.stats.timed.boundary import TimedBoundary, TimedStop
from reportgen.stats.timed.constant_rate import Misapplied, misapplied_rate_plans
from reportgen.stats.timed.poisson import RateCurve, rate_curve
from reportgen.stats.timed.rate_estimate import (
    Trend,
    laplace_trend,
    mtbf_accepted,
    mtbf_estimate,
    stagewise_mtbf_estimate,
)
from reportgen.stats.timed.rate_optimal import OptimalRatePlan, optimal_rate_plan
from reportgen.stats.timed.rate_plans import (
    RateRequirement,
    nominal_wald_rate_plan,
    shortest_duration,
    shortest_rate_plan,
    wald_rate_plan,
)
from reportgen.stats.timed.renewal import WeibullLife
from reportgen.stats.timed.renewal_plans import RenewalPlan, calibrated_renewal_plan, nominal_renewal_plan
from reportgen.stats.timed.renewal_requirement import (
    IndistinguishableError,
    RenewalRequirement,
    RenewalRisks,
    renewal_risks,
)
from reportgen.stats.timed.simulation import Simulated, renewal_curve, scale_estimate
from reportgen.stats.timed.surrogate import MixedExponential, fit_mixed_exponential

__all__ = [
    "AvailabilityPlan",
    "IndistinguishableError",
    "Misapplied",
    "MixedExponential",
    "OptimalRatePlan",
    "RateCurve",
    "RateRequirement",
    "RenewalPlan",
    "RenewalRequirement",
    "RenewalRisks",
    "Simulated",
    "TimedBoundary",
    "TimedStop",
    "Trend",
    "WeibullLife",
    "availability_estimate",
    "availability_plan_for",
    "calibrated_renewal_plan",
    "fit_mixed_exponential",
    "laplace_trend",
    "misapplied_rate_plans",
    "mtbf_accepted",
    "mtbf_estimate",
    "nominal_renewal_plan",
    "nominal_wald_rate_plan",
    "optimal_rate_plan",
    "rate_curve",
    "renewal_curve",
    "renewal_risks",
    "scale_estimate",
    "shortest_duration",
    "shortest_rate_plan",
    "smallest_availability_plan",
    "stagewise_mtbf_estimate",
    "wald_rate_plan",
]

check_arguments(globals())
