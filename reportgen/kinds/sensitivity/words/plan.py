"""The plan of a sensitivity test, in words."""

import math
from collections.abc import Iterator

from reportgen.evaluation.kind import Terms
from reportgen.formats import count, exact, listing, number, risk, sentence, stated, with_unit
from reportgen.kinds.sensitivity.design import SensitivityDesign
from reportgen.kinds.sensitivity.spec import BrucetonPlan, NeyerPlan, Side
from reportgen.problems import Problem
from reportgen.stats.sensitivity.calibration import WRONG_BY
from reportgen.stats.sensitivity.curves import from_axis

SIDES: dict[Side, str] = {"all_fire": "all-fire", "no_fire": "no-fire"}
_LAWS = {
    ("probit", "linear"): "normal",
    ("logit", "linear"): "logistic",
    ("probit", "log"): "lognormal",
    ("logit", "log"): "log-logistic",
}


def law(model: str, scale: str) -> str:
    return _LAWS[model, scale]


def given(design: SensitivityDesign, level: float) -> str:
    return with_unit(exact(level), design.spec.unit)


def setting(design: SensitivityDesign, level: float) -> str:
    """A level to set on the rig, without its unit: to the resolution, or else to a thousandth of the guessed σ."""
    if resolution := design.rule.resolution:
        places = len(f"{resolution:.12f}".rstrip("0").partition(".")[2])
        return f"{level + 0.0:,.{places}f}".replace("-", "−")
    spread = design.rule.guess[2] * (level if design.spec.scale == "log" else 1)
    return exact(round(level, 3 - math.floor(math.log10(spread))) + 0.0)


def spread(design: SensitivityDesign, sigma: float) -> str:
    text = number(sigma, digits=3)
    return f"{text} in ln(level)" if design.spec.scale == "log" else with_unit(text, design.spec.unit)


def in_sigmas(margin: float) -> str:
    return f"{number(margin, 'up', 2 if margin < 10 else 3)}σ"


def chance(share: float) -> str:
    """Of a thousand or so simulated tests."""
    return "over 99%" if share > 0.99 else "under 1%" if share < 0.01 else f"about {share:.0%}"


def claim(design: SensitivityDesign, sides: list[Side] | None = None, joint: str = ", and ") -> str:
    ratings, share = design.spec.ratings, stated(design.spec.reliability)
    does = {"all_fire": "fire", "no_fire": "do not fire"}
    return joint.join(
        f"at least {share} of units {does[side]} at {given(design, ratings[side])}" for side in sides or ratings
    )


def rule_name(design: SensitivityDesign) -> str:
    return f"{design.spec.plan.type.capitalize()} rule"


def how_levels_follow(design: SensitivityDesign) -> str:
    plan = design.spec.plan
    if isinstance(plan, BrucetonPlan):
        step = f"a factor of {number(math.exp(plan.step))}" if design.spec.scale == "log" else given(design, plan.step)
        return f"Go down by {step} after a fire, and up by as much after a non-fire."
    low, high = (given(design, level) for level in plan.levels)
    if isinstance(plan, NeyerPlan):
        return (
            f"The guesses are a mean threshold from {low} to {high}, and a σ of {spread(design, plan.sigma)}. "
            "The rule searches for a fire and a non-fire, closes in on them, and then puts each shot where it adds "
            "most to what is known of the mean and σ."
        )
    mean = "geometric mean" if design.spec.scale == "log" else "mean"
    return (
        "Count back to the latest shot from which fires and non-fires are equal in number, and take the "
        f"{mean} of its level and the last. If there is none, take the {mean} of the last level and {low} after a "
        f"fire, or {high} after a non-fire."
    )


def rig(design: SensitivityDesign) -> str:
    rule = design.rule
    lowest = rule.min_level > 0 or (rule.scale == "linear" and math.isfinite(rule.min_level))
    parts = [
        *([f"rounded to {given(design, rule.resolution)}"] if rule.resolution else []),
        *([f"never below {given(design, rule.min_level)}"] if lowest else []),
        *([f"never above {given(design, rule.max_level)}"] if math.isfinite(rule.max_level) else []),
    ]
    return f"Levels are {listing(parts)}." if parts else ""


def guesses_covered(design: SensitivityDesign) -> str:
    centre, reach, sigma = design.rule.guess
    middle, low, high = (
        given(design, float(f"{from_axis(place, design.spec.scale):.6g}"))
        for place in (centre, centre - reach, centre + reach)
    )
    return (
        f"a true σ from {spread(design, sigma / WRONG_BY)} to {spread(design, sigma * WRONG_BY)}, and a true mean "
        f"within {exact(WRONG_BY)}σ of {middle}{f' or from {low} to {high}' if reach else ''}"
    )


def margin(design: SensitivityDesign) -> str:
    needed, shots = design.margin_for(0.9), count(design.spec.shots, "shot")
    if math.isinf(needed):
        share = float((design.needed == math.inf).mean())
        return (
            f"With {shots}, {chance(share)} of tests give no bound, so even the widest margin fails over 1 time in 10."
        )
    which = "each rated level" if len(design.spec.ratings) > 1 else "the rated level"
    return f"With right guesses, {shots} pass 9 times in 10 if {which} is {in_sigmas(needed)} from the mean threshold."


def guessed_margin(design: SensitivityDesign) -> str:
    has = listing(
        f"the {SIDES[side]} rating is {number(abs(value), digits=3)}σ "
        f"{'above' if (value > 0) == (side == 'all_fire') else 'below'} the mean"
        for side, value in design.guessed_margins.items()
    )
    return f"if the guesses are right, {has}, and the chance of passing is {chance(design.chance_of_passing)}"


def terms(design: SensitivityDesign) -> Terms:
    test, shots = design.spec, count(design.spec.shots, "shot")
    ways = {"all_fire": "at most", "no_fire": "at least"}
    meets = listing(f"the {SIDES[side]} bound is {ways[side]} {given(design, at)}" for side, at in test.ratings.items())
    first = with_unit(setting(design, design.rule.next_level()), test.unit)
    rule = (
        f"Fire {shots} at the levels that the {rule_name(design)} gives, starting at {first}. Accept if {meets}, by "
        f"likelihood ratio with a critical value of {exact(design.critical_value)}. Otherwise reject."
    )
    requirement = f"With {stated(design.confidence)} confidence, {claim(design)}."
    risks = (
        f"Product that misses a rated level is accepted {risk(design.beta)} of the time in the worst case "
        f"simulated ({stated(test.beta)} is allowed), provided that its thresholds are {law(test.model, test.scale)}. "
        f"{margin(design)}"
    )
    notes = []
    if test.waiver:
        what = f"the test is cut short, at {test.stopped_after} of {test.plan.trials} shots, and"
        what = what if test.stopped_after else "a test that departs from the rule"
        notes.append(f"Waiver: {what} may accept on uncalibrated bounds. Agreed reason: {sentence(test.waiver)}")
    budget = f"{shots}, each on a unit of its own"
    return Terms(rule_name(design), requirement, rule, risks, test.shots, "shots", budget, tuple(notes))


def warnings(design: SensitivityDesign) -> Iterator[Problem]:
    test = design.spec
    if design.chance_of_passing < 0.5:
        message = f"'{test.id}' is unlikely to pass: {guessed_margin(design)}."
        hint = "Plan more shots, or rate the item further from its mean threshold."
        yield Problem("unlikely_to_pass", message, test.plan.at("trials"), hint)
