"""What a sensitivity test found, in words."""

import math
from collections.abc import Iterator
from itertools import groupby

from reportgen.evaluation.kind import Statement
from reportgen.evaluation.no_tests import no_test_notes, no_tests_matter
from reportgen.evaluation.rows import uncounted_failures
from reportgen.formats import Towards, count, listing, number, stated, with_unit
from reportgen.kinds.sensitivity.design import SIGNS
from reportgen.kinds.sensitivity.finding import SensitivityFinding
from reportgen.kinds.sensitivity.log import Shot
from reportgen.kinds.sensitivity.spec import Side
from reportgen.kinds.sensitivity.words.plan import SIDES, claim, given, guesses_covered, law, rule_name, setting, spread
from reportgen.problems import Problem

_MOST_NAMED = 12
_NO_FIT = {
    "no_fires": ("No unit fired", "higher guesses of the mean"),
    "all_fires": ("Every unit fired", "lower guesses of the mean"),
    "no_overlap": ("Fires and non-fires do not overlap", "more shots, a smaller step or σ, or a finer resolution"),
    "not_rising": ("Fires were no more likely at higher levels", "a larger step or σ, once the rig has been checked"),
}


def level_text(finding: SensitivityFinding, level: float, side: Side | None = None) -> str:
    """A computed level, to a hundredth of σ or so. A bound is rounded outwards, but never across its rated level."""
    fit, test = finding.fit, finding.design.spec
    if not fit or not math.isfinite(level):
        return "none"
    size = 1 / fit.sigma if fit.scale == "log" else min(abs(level), abs(fit.mu) + 10 * fit.sigma) / fit.sigma
    digits = max(3, min(12, 3 + math.floor(math.log10(max(size, 1)))))
    if side in test.ratings and (gap := abs(test.ratings[side] - level)) and level:
        digits = max(digits, min(12, 2 + math.floor(math.log10(abs(level) / gap))))
    towards: Towards = "nearest" if side is None else "up" if SIGNS[side] > 0 else "down"
    return with_unit(number(level, towards, digits), test.unit)


def statement(finding: SensitivityFinding) -> Statement:
    design, counted = finding.design, finding.counted
    fired = sum(shot.fired for shot in counted)
    if not finding.finished:
        assert finding.next_level is not None
        reason = f"The log has {len(counted)} of the {design.spec.shots} shots, with {count(fired, 'fire')}."
        outlook = (
            f"Fire shot {len(counted) + 1} at {with_unit(setting(design, finding.next_level), design.spec.unit)}, "
            "on a new unit."
        )
        shown = "Nothing is demonstrated, and no bound is given, until the last shot."
        return Statement("continue", reason, shown, _estimate(finding), outlook)
    reason = f"In {count(len(counted), 'shot')}, {count(fired, 'unit')} fired. {_bounds_sentence(finding)}"
    return Statement(finding.verdict, reason, _shown(finding), _estimate(finding), _what_to_do(finding))


def _bounds_sentence(finding: SensitivityFinding) -> str:
    design, bounds = finding.design, finding.bounds
    if bounds is None:
        return f"{_NO_FIT[finding.why_no_fit or ''][0]}, so σ cannot be estimated and there is no bound."
    which, missed, sentences = "" if finding.calibrated else "uncalibrated ", finding.missed(bounds), []
    for side, rated in design.spec.ratings.items():
        needs = f"{'at most' if side == 'all_fire' else 'at least'} {given(design, rated)} is required"
        if math.isfinite(bounds[side]):
            found = f"The {which}{SIDES[side]} bound is {level_text(finding, bounds[side], side)}"
        else:
            found = f"The shots do not bound the {SIDES[side]} level"
        sentences.append(f"{found}, {'but' if side in missed else 'and'} {needs}.")
    return " ".join(sentences)


def _what_to_do(finding: SensitivityFinding) -> str:
    if finding.why_no_fit:
        return f"For a bound, agree a new test with {_NO_FIT[finding.why_no_fit][1]}."
    if finding.verdict == "continue":
        return "Since the shots depart from the rule, only an agreed waiver can make this an acceptance."
    if finding.bounds and not all(math.isfinite(finding.bounds[side]) for side in finding.design.spec.ratings):
        return "For a bound, agree a new test with more shots."
    return ""


def _shown(finding: SensitivityFinding) -> str:
    design, test = finding.design, finding.design.spec
    if finding.verdict == "reject":
        return f"The test does not demonstrate that {claim(design, finding.missed(finding.bounds), ', or that ')}."
    if finding.overturned and (against := finding.contradictions(finding.uncounted)):
        return (
            f"The planned shots meet the rule, but a later one is {_outcome(finding, against[0])}, and with the later "
            f"shots the bounds fall short. So the test does not demonstrate that {claim(design)}."
        )
    if finding.calibrated and finding.outside_guesses:
        found = (
            f"The bounds show that {claim(design)}. Their confidence is {stated(design.confidence)} only if the item "
            "is within the calibrated guesses, and its fit is not."
        )
    elif finding.calibrated:
        found = f"The test demonstrates with {stated(design.confidence)} confidence that {claim(design)}."
    else:
        found = (
            f"The bounds indicate that {claim(design)}, but they are uncalibrated: "
            f"{stated(design.confidence)} confidence is not demonstrated."
        )
    return f"{found} This is an extrapolation, which assumes {law(test.model, test.scale)} thresholds and no duds."


def _outcome(finding: SensitivityFinding, shot: Shot) -> str:
    return f"a {'fire' if shot.fired else 'non-fire'} at {given(finding.design, shot.level)}"


def _estimate(finding: SensitivityFinding) -> str:
    fit = finding.fit
    if not fit:
        return ""
    middle = level_text(finding, fit.level(0.5))
    text = f"Half of the units fire at {middle}, and σ is {spread(finding.design, fit.sigma)}."
    if not finding.finished:
        return f"{text} These are provisional."
    levels = (
        f"the {SIDES[side]} level is {level_text(finding, fit.level(finding.share(side)))}"
        for side in finding.design.spec.ratings
    )
    fired = [given(finding.design, end(shot.level for shot in finding.counted)) for end in (min, max)]
    return f"{text} On the fitted curve {listing(levels)}; the shots ran from {fired[0]} to {fired[1]}."


def _shot_numbers(indices: list[int]) -> str:
    """Three or more in a row are given as a range."""
    runs = [[index + 1 for _, index in run] for _, run in groupby(enumerate(indices), lambda pair: pair[1] - pair[0])]
    parts = [part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if run[2:] else map(str, run))]
    return listing(parts if len(parts) <= _MOST_NAMED else [*parts[:_MOST_NAMED], "others"], most=_MOST_NAMED + 1)


def warnings(finding: SensitivityFinding) -> Iterator[Problem]:
    design, log, counted = finding.design, finding.shots.log, finding.counted
    yield from (*finding.shots.warnings, *finding.order_warnings)
    if departed := finding.departures:
        first = departed[0]
        numbers = _shot_numbers(departed)
        message = (
            f"{'shots' if departed[1:] else 'shot'} {numbers} {'depart' if departed[1:] else 'departs'} from the "
            f"{rule_name(design)}, so any bound is uncalibrated. Shot {first + 1} was at "
            f"{given(design, counted[first].level)}, where the rule gives "
            f"{with_unit(setting(design, finding.asked[first]), design.spec.unit)}."
        )
        coarser = "" if design.rule.resolution else ", or give the plan the rig's resolution if that is the cause"
        hint = f"Correct the log if it is wrong{coarser}. Otherwise an acceptance needs a waiver."
        yield Problem("departs_from_rule", message, log.places[counted[first].row], "" if design.spec.waiver else hint)
    if finding.outside_guesses:
        message = f"the fit lies outside what the calibration covers, which is {guesses_covered(design)}."
        hint = "The confidence may be lower than stated. Take this fit for the guesses of any further test."
        yield Problem("outside_calibration", message, design.spec.at("plan"), hint)
    bound = finding.bounds["no_fire"] if finding.bounds and design.spec.no_fire is not None else 0
    if -math.inf < bound < 0 <= design.rule.min_level:
        message = "the no-fire bound is negative, which no level can be; the log scale may suit this item better."
        yield Problem("negative_bound", message, design.spec.at("scale"), "Agree 'scale: log' for any further test.")
    if finding.verdict != "reject" and (against := finding.contradictions(counted)):
        message = (
            f"{count(len(against), 'shot goes', 'shots go')} against a rated level: the first is "
            f"{_outcome(finding, against[0])}."
        )
        yield Problem("contradicts_rating", message, log.places[against[0].row], "Look into it.")
    yield from uncounted_failures(log, [shot.row for shot in finding.contradictions(finding.uncounted)])
    if finding.overturned:
        message = "with the shots after the last planned one, the bounds would not meet the rated levels."
        yield Problem("surplus_matters", message, log.places[finding.uncounted[0].row], "Look into those shots.")
    if (other := finding.verdict_with_no_tests) != finding.verdict:
        yield from no_tests_matter([(log.places[finding.shots.voided[0].row], None, other)])


def notes(finding: SensitivityFinding) -> Iterator[str]:
    yield from no_test_notes(finding.shots.reasons)
    if later := len(finding.uncounted):
        yield f"{count(later, 'shot is', 'shots are')} listed after the last planned one, and not counted."
    others = finding.other_models if finding.verdict == "accept" else []
    if failing := [law(fit.model, fit.scale) for fit, bounds in others if finding.missed(bounds)]:
        laws = listing(failing, "or")
        yield f"The acceptance depends on the agreed curve: with {laws} thresholds a bound misses its rated level."
