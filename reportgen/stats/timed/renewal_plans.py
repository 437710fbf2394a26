"""Plans for Weibull renewals, calibrated on the real process. Time is on the test's clock."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Literal

import numpy as np

from reportgen.stats.timed.boundary import Floats, TimedBoundary, round_down
from reportgen.stats.timed.renewal_grid import Family, Grid, RenewalFunctions
from reportgen.stats.timed.renewal_requirement import (
    MAX_RENEWAL_FAILURES,
    MAX_SIMULATED_FAILURES,
    IndistinguishableError,
    RenewalRequirement,
    RenewalRisks,
    confirmation_runs,
    renewal_risks,
)
from reportgen.stats.timed.renewal_sample import Sample
from reportgen.stats.timed.tuning import (
    CAP_OVER_FIXED,
    Progress,
    Thresholds,
    spread,
    wald_thresholds,
)

# The published test has no end. Cut this late, its risks hardly change.
NOMINAL_CAP_OVER_FIXED = 3.0

# How far the two thresholds have closed in on each other by the cap; Wald's stay apart.
_TAPERS = {"wald": (0.0,), "sequential": (0.0, 0.4, 0.8)}


@dataclass(frozen=True)
class RenewalPlan:
    """A plan for Weibull renewals, with its simulated true risks."""

    boundary: TimedBoundary
    risks: RenewalRisks


def _aims(requirement: RenewalRequirement, failures: int) -> Floats:
    """Risks far enough below the stated ones that the upper limits from fresh draws will usually meet them."""
    allowed = np.array([requirement.alpha, requirement.beta])
    runs = np.array([confirmation_runs(risk, failures) for risk in allowed])
    return np.asarray(allowed - 5.5 * np.sqrt(allowed * (1 - allowed) / runs))


def _indistinguishable(crossing: float | None) -> IndistinguishableError:
    if crossing is not None:
        return IndistinguishableError(
            f"the renewal functions cross at about {crossing:.3g}, before so few positions can tell h0 from h1"
        )
    return IndistinguishableError(
        f"h0 and h1 give such similar counts that a test would need more than {MAX_RENEWAL_FAILURES} failures"
    )


def _survey(requirement: RenewalRequirement) -> tuple[TimedBoundary, float | None]:
    """A rough fixed plan from few runs, and the time at which the renewal functions cross."""
    crossing = requirement.crossing()
    for failures in (12, 60, MAX_RENEWAL_FAILURES + 1):
        fixed = Sample.draw(requirement, failures, 0.05).fixed(_aims(requirement, failures))
        if fixed and fixed.max_time < (crossing or math.inf):
            return fixed, crossing
    raise _indistinguishable(crossing)


def _cap(fixed: TimedBoundary, factor: float, max_time: float | None, crossing: float | None) -> float:
    if max_time is None:
        return round_down(min(factor * fixed.max_time, crossing or math.inf))
    if not 0 < max_time <= 5 * fixed.max_time:
        raise ValueError(f"max_time must be above 0 and at most five times the fixed plan's {fixed.max_time:.3g}")
    if crossing is not None and max_time > crossing:
        raise ValueError(f"max_time must be below {crossing:.3g}, where the renewal functions cross")
    return round_down(max_time)


def nominal_renewal_plan(
    requirement: RenewalRequirement, max_time: float | None = None, functions: RenewalFunctions | None = None
) -> RenewalPlan:
    """The published test: Wald's own thresholds, cut at the mid-line. Its true risks may exceed the stated ones."""
    fixed, crossing = _survey(requirement)
    cap = _cap(fixed, NOMINAL_CAP_OVER_FIXED, max_time, crossing)
    grid = Grid(requirement, functions, cap)
    reject, accept = thresholds = wald_thresholds(requirement.alpha, requirement.beta)
    middle = (grid.drift[-1] + (reject - accept) / 2) / max(grid.jump[-1], 1e-9)
    most = min(max(0, math.floor(middle)), MAX_SIMULATED_FAILURES)
    boundary = grid.family(most)(thresholds).rounded()
    return RenewalPlan(boundary, renewal_risks(requirement, boundary))


def calibrated_renewal_plan(
    requirement: RenewalRequirement,
    type: Literal["fixed", "wald", "sequential"] = "sequential",
    max_time: float | None = None,
    functions: RenewalFunctions | None = None,
    progress: Progress | None = None,
) -> RenewalPlan:
    """A plan whose simulated risks, at their upper confidence limits on fresh draws, meet the stated ones.

    `wald` moves the two thresholds of the published grid. `sequential` also lets them close in towards the cap, and
    takes the grid with the least mean expected time. `functions` stand in for the exact renewal functions of h0 and
    h1 in drawing the grid; the simulation is always of the Weibull lives.
    """
    report = progress or (lambda _: None)
    rough, crossing = _survey(requirement)
    reach = rough.max_time * 1.3 if type == "fixed" else _cap(rough, 1.2 * CAP_OVER_FIXED, max_time, None)
    expected = requirement.positions * float(requirement.h1.renewals(reach))
    failures = max(math.ceil(expected), math.ceil(1.3 * rough.max_failures)) + 3
    sample, aims = Sample.draw(requirement, failures, 0.4), _aims(requirement, failures)
    report(0.15)

    def fixed(aims: Floats) -> TimedBoundary:
        plan = sample.fixed(aims)
        if plan is None or plan.max_time >= (crossing or math.inf):
            raise _indistinguishable(crossing)
        return plan

    def fixed_instead(aims: Floats) -> TimedBoundary:
        plan = fixed(aims)
        if max_time is not None and plan.max_time > max_time:
            raise ValueError(f"no plan within max_time was found to meet both risks; one of {plan.max_time:g} does")
        return plan

    design = None
    if type != "fixed":
        # Where the shapes differ, early failures say the most, so even a cap below the fixed plan's time may do.
        cap = _cap(fixed(aims), CAP_OVER_FIXED, max_time, crossing)
        design = _best_design(sample, Grid(requirement, functions, cap), _TAPERS[type], aims, report)
    report(0.8)

    allowed = np.array([requirement.alpha, requirement.beta])
    for _ in range(10):
        boundary = (design and design(aims)) or fixed_instead(aims)
        risks = renewal_risks(requirement, boundary)
        over = np.array([risks.alpha.upper, risks.beta.upper]) - allowed
        if np.all(over <= 0):
            report(1.0)
            return RenewalPlan(boundary, risks)
        aims = np.where(over > 0, np.maximum(aims - over - 0.005 * allowed, aims / 2), aims)
    raise _indistinguishable(crossing)


def _best_design(
    sample: Sample, grid: Grid, tapers: tuple[float, ...], aims: Floats, report: Progress
) -> Callable[[Floats], TimedBoundary | None] | None:
    """Tries each family on part of the sample. Gives the way to calibrate the quickest on all of it, if one helps."""
    trial = sample.part(0.25)
    shortest, longest = trial.durations(aims)
    highest = max(0, int(np.count_nonzero(shortest <= grid.cap)) - 1)
    lowest = min(int(np.count_nonzero(longest < grid.cap)), longest.size - 1)
    candidates = list(product(spread(lowest, highest), tapers))
    guess = wald_thresholds(*aims)
    fixed = trial.fixed(aims)
    best, least = None, trial.mean_time(fixed) if fixed and fixed.max_time <= grid.cap else math.inf
    for index, (most, taper) in enumerate(candidates, 1):
        family = grid.family(most, taper)
        if found := trial.calibrate(family, aims, guess):
            guess = found
            if (time := trial.mean_time(family(found))) < least:
                best, least = partial(_member, sample, family, found), time
        report(0.15 + 0.6 * index / len(candidates))
    return best


def _member(sample: Sample, family: Family, guess: Thresholds, aims: Floats) -> TimedBoundary | None:
    found = sample.calibrate(family, aims, guess)
    return family(found).rounded() if found else None
