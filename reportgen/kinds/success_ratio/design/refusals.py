"""Plans that are refused: those that miss their risks, and priors that decide alone."""

from reportgen.evaluation.risks import excesses, require_risks
from reportgen.formats import count, exact, listing, number, percent, probability, risk, stated
from reportgen.kinds.success_ratio.design.model import SuccessRatioDesign
from reportgen.kinds.success_ratio.spec.plans import WaldPlan
from reportgen.problems import InputError, Problem
from reportgen.stats.trials.bayesian import decides_alone, largest_weight
from reportgen.stats.trials.fixed import smallest_fixed_plan, zero_failure_plan
from reportgen.stats.trials.posterior import Prior, posterior
from reportgen.stats.trials.requirement import PlanTooLarge


def require_workable_classes(design: SuccessRatioDesign) -> None:
    if design.spec.classes and design.spec.life:
        message = "classes cannot be used with life: one Weibull shape does not hold for every class of defect."
        hint = "Remove the classes, so that any defect is a failure; or give each class a test of its own."
        raise InputError(Problem("plan", message, design.spec.at("classes"), hint))
    for name, rule in design.spec.classes.items():
        if rule.accept >= (trials := design.class_trials(name)):
            message = f"the plan can accept after {count(trials, 'trial')}, all with a {name} defect."
            raise InputError(Problem("plan", message, rule.at("accept"), "Lower this class's accept number."))


def require_stated_risks(design: SuccessRatioDesign) -> None:
    if excesses(design.spec, design.alpha, design.beta):
        require_risks(design.spec, design.alpha, design.beta, _shortfall(design))


def _shortfall(design: SuccessRatioDesign) -> str:
    """What a plan that misses its risks does demonstrate, and what would meet them."""
    test, trials = design.spec, design.boundary.max_trials
    text = ""
    if design.beta > test.beta:
        text = (
            f"Passing it with {'up to ' if design.stops_early else ''}{count(trials, 'unit')} demonstrates only a "
            f"success ratio above {percent(design.highest_failing(test.beta), 'down')} at {stated(1 - test.beta)} "
            f"confidence, or above {stated(design.p1)} at {probability(1 - design.beta, 'down')}. "
        )
    if isinstance(test.plan, WaldPlan) and test.alpha:
        return f"{text}'plan: wald' tunes the lines until the true risks hold."
    try:
        enough = (
            smallest_fixed_plan(design.requirement)
            if test.alpha
            else zero_failure_plan(design.p1, test.beta, design.model)
        )
    except PlanTooLarge:
        return text
    needed = f"{count(enough.max_trials, 'trial')}, accepting {count(enough.final_accept, 'failure')}"
    return f"{text}The stated risks need {needed}."


def beta_name(prior: Prior) -> str:
    return f"Beta({prior.a:.10g},\u00a0{prior.b:.10g})"


def objections(design: SuccessRatioDesign) -> list[str]:
    """What only a waiver allows."""
    test, prior, bound = design.spec, design.prior, design.binding_risks
    assert prior is not None
    found = [text.replace("the true", "the posterior") for text in excesses(test, bound.alpha, bound.beta)]
    if decides_alone(prior, design.requirement):
        chance = risk(posterior(prior, design.requirement, 0, 0).at_most(design.requirement.bad))
        found.append(
            f"the prior meets beta before any trial, with a probability of only {chance} that the success ratio is "
            f"{stated(design.p1)} or less"
        )
    return found


def require_honest_prior(design: SuccessRatioDesign) -> None:
    test, prior, parts = design.spec, design.prior, design.prior_parts
    if not prior or test.waiver or not (found := objections(design)):
        return
    code, hint = "risks_exceeded", "Change the plan"
    if decides_alone(prior, design.requirement):
        code, hint = "prior_decides_alone", "Raise p1 or lower beta"
        if (share := largest_weight(prior, design.requirement)) and not parts[0].is_evidence:
            hint = f"The largest weight that would do is {exact(share)}, which gives {beta_name(prior.weighted(share))}"
            hint += ". Weaken the prior"
        elif share and parts[1:]:
            hint = f"Multiply every weight by {exact(share)} or less"
        elif share:
            hint = f"The largest weight that would do is {number(share * parts[0].weight, 'down', 3)}. Lower it"
    message = f"in '{test.id}', {listing(found)}."
    raise InputError(Problem(code, message, test.plan.at("prior"), f"{hint}, or give the agreed reason in 'waiver'."))
