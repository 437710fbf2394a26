"""From each type of plan to its boundary, and between a boundary and its JSON."""

from dataclasses import asdict, dataclass
from typing import Any

from reportgen.evaluation.contract import Json, Progress
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.spec.plans import (
    BayesianPlan,
    FixedPlan,
    GivenPlan,
    SequentialPlan,
    StagedPlan,
    WaldPlan,
    ZeroFailurePlan,
)
from reportgen.kinds.success_ratio.spec.priors import combined
from reportgen.problems import InputError, Problem
from reportgen.stats.trials.bayesian import MAX_BAYESIAN_FAILURES, bayesian_plan
from reportgen.stats.trials.boundary import Boundary, Step
from reportgen.stats.trials.fixed import fewest_trials_plan, largest_accept_number, smallest_fixed_plan
from reportgen.stats.trials.posterior import MAX_BAYESIAN_LOT
from reportgen.stats.trials.requirement import MAX_TRIALS, NoSuchPlan, PlanTooLarge
from reportgen.stats.trials.sequential import LowerBound, optimal_sequential_plan
from reportgen.stats.trials.staged import staged_plan, stages_of
from reportgen.stats.trials.stops import counting_work
from reportgen.stats.trials.wald import Lines, midline_failures, nominal_lines, tuned_lines

# Some ten seconds. Designed plans stay far below it.
_MAX_WORK = 500_000_000


@dataclass(frozen=True)
class Chosen:
    """A boundary, with the straight lines that it stands for, or the proof that its designer found."""

    boundary: Boundary
    lines: Lines | None = None
    proof: LowerBound | None = None

    def to_json(self, test: SuccessRatioSpec) -> Json:
        rows = [asdict(step) for step in self.boundary.steps]
        lines = {"lines": asdict(self.lines)} if self.lines else {}
        solved = {"tested_life": test.tested_life} if test.life and not test.life.tested else {}
        return {"type": test.plan.type, "max_trials": self.boundary.max_trials, "boundary": rows, **lines, **solved}


def choose(test: SuccessRatioSpec, progress: Progress | None) -> Chosen:
    try:
        chosen = _prescribed(test) or _designed(test, progress)
        check_size(test, chosen.boundary)
    except PlanTooLarge as error:
        key, hint = _remedy(test)
        raise InputError(Problem("plan_too_large", f"for '{test.id}', {error}.", test.at(key), hint)) from error
    except NoSuchPlan as error:
        hint = (
            "Change the plan or the requirement. 'reportgen design --max-trials N' says what N units can demonstrate."
        )
        raise InputError(Problem("no_such_plan", f"for '{test.id}', {error}.", test.at("plan"), hint)) from error
    return chosen


def _remedy(test: SuccessRatioSpec) -> tuple[str, str]:
    """The key that most likely makes a plan too large, and what to do about it."""
    plan = test.plan
    if test.prescribed:
        return "plan", "Check the plan's numbers."
    if isinstance(plan, BayesianPlan) and (test.lot_size or 0) > MAX_BAYESIAN_LOT:
        return "lot_size", "Remove lot_size: so large a lot saves next to no trials."
    if test.life and test.trial_model.chances(test.p0 or test.p1 or 1)[0] < 0.1:
        return "life", "Test to a shorter life: few units, good or bad, would reach this one."
    if getattr(plan, "max_trials", None):
        return "plan", "Lower max_trials or p1, or allow larger risks."
    return "p1", "Lower p1, or allow larger risks."


def _prescribed(test: SuccessRatioSpec) -> Chosen | None:
    """The plan, where the spec leaves nothing to design."""
    if test.given_trials and test.given_accept is not None:
        return Chosen(Boundary.fixed(test.given_trials, test.given_accept))
    match test.plan:
        case GivenPlan(boundary=rows):
            return Chosen(Boundary(tuple(row.step for row in rows)))
        case StagedPlan(stages=tuple(rows)):
            return Chosen(Boundary.staged(row.step for row in rows))
        case WaldPlan(slope=float(s), accept_intercept=float(h0), reject_intercept=float(h1), max_trials=int(cap)):
            most = test.plan.max_failures
            lines = Lines(s, h0, h1, cap, midline_failures(s, h0, h1, cap) if most is None else most)
            return Chosen(lines.boundary(), lines)
    return None


def _designed(test: SuccessRatioSpec, progress: Progress | None) -> Chosen:
    requirement = test.stated_requirement
    match test.plan:
        case FixedPlan() | ZeroFailurePlan() if test.given_accept is not None:
            return Chosen(fewest_trials_plan(test.given_accept, requirement.p1, test.beta, requirement.model))
        case FixedPlan() if trials := test.given_trials:
            check_size(test, Boundary.fixed(trials, 0))
            return Chosen(
                Boundary.fixed(trials, largest_accept_number(trials, requirement.p1, test.beta, requirement.model) or 0)
            )
        case SequentialPlan(max_trials=cap):
            design = optimal_sequential_plan(requirement, cap, progress)
            return Chosen(design.boundary, proof=design)
        case WaldPlan(thresholds=thresholds, max_trials=cap):
            cap = cap and min(cap, requirement.most_trials)
            lines = (
                nominal_lines(requirement, cap) if thresholds == "nominal" else tuned_lines(requirement, cap, progress)
            )
            return Chosen(lines.boundary(), lines)
        case StagedPlan(stages=int(stages), max_trials=cap):
            return Chosen(staged_plan(requirement, stages, cap, progress))
        case BayesianPlan(prior=parts):
            return Chosen(bayesian_plan(requirement, combined(parts)))
    return Chosen(smallest_fixed_plan(requirement))


def check_size(test: SuccessRatioSpec, boundary: Boundary) -> None:
    if test.lot_size and boundary.max_trials > test.lot_size:
        raise PlanTooLarge(f"a lot of {test.lot_size:,} cannot supply {boundary.max_trials:,} trials")
    if boundary.max_trials > MAX_TRIALS:
        raise PlanTooLarge(f"a plan may have {MAX_TRIALS:,} trials at most")
    if counting_work(boundary) > _MAX_WORK:
        raise PlanTooLarge("the plan leaves too many counts of failures undecided for its risks to be computed")


def agreed_choice(test: SuccessRatioSpec, plan: Any) -> Chosen:
    """The plan that a lock or a document carries. Anyone may have edited it, so it has to fit the spec."""
    try:
        chosen = _parsed(plan)
        check_size(test, chosen.boundary)
        if chosen.to_json(test) != plan or not _fits(test, chosen):
            raise ValueError(f"it is not the {test.plan.type} plan that the spec asks for")
    except (ValueError, TypeError, LookupError, OverflowError) as error:
        reason = str(error) if isinstance(error, ValueError) else "it is not written as a plan is"
        message = f"the agreed plan of '{test.id}' cannot be used: {reason}."
        hint = "Restore the file that holds it, or agree on the plan again with 'reportgen lock'."
        raise InputError(Problem("bad_agreed_plan", message, test.at("plan"), hint)) from error
    return chosen


def _parsed(plan: Any) -> Chosen:
    def whole(value: Any) -> int:
        if type(value) is not int:
            raise ValueError("its counts must be whole numbers")
        return value

    def step(row: Any) -> Step:
        return Step(whole(row["trials"]), *(None if row[n] is None else whole(row[n]) for n in ("accept", "reject")))

    boundary = Boundary(tuple(map(step, plan["boundary"])))
    if any(max(each.accept or 0, each.reject or 0) > 10 * MAX_TRIALS for each in boundary.steps):
        raise ValueError("its counts are too large")
    if "lines" not in plan:
        return Chosen(boundary)
    given = plan["lines"]
    slope, below, above = (float(given[name]) for name in ("slope", "accept_intercept", "reject_intercept"))
    return Chosen(boundary, Lines(slope, below, above, whole(given["max_trials"]), whole(given["max_failures"])))


def _fits(test: SuccessRatioSpec, chosen: Chosen) -> bool:
    plan, boundary = test.plan, chosen.boundary
    if prescribed := _prescribed(test):
        return chosen == prescribed
    if isinstance(plan, WaldPlan) != bool(chosen.lines) or (chosen.lines and chosen.lines.boundary() != boundary):
        return False
    if isinstance(plan, SequentialPlan | WaldPlan | StagedPlan) and boundary.max_trials > (
        plan.max_trials or MAX_TRIALS
    ):
        return False
    match plan:
        case StagedPlan(stages=int(most)):
            return len(stages_of(boundary)) <= most and Boundary.staged(stages_of(boundary)) == boundary
        case FixedPlan() | ZeroFailurePlan():
            trials_fit = test.given_trials in (None, boundary.max_trials)
            return boundary.is_fixed and trials_fit and test.given_accept in (None, boundary.final_accept)
        case BayesianPlan():
            return boundary.is_fixed and boundary.final_accept < min(boundary.max_trials, 2 * MAX_BAYESIAN_FAILURES)
    return True
