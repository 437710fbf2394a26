"""What each parameter of a public name means, and what it can be. One name has one meaning wherever it is used."""

import math
from typing import NamedTuple


class Range(NamedTuple):
    words: str
    low: float = -math.inf
    high: float = math.inf
    closed: tuple[bool, bool] = (True, True)
    whole: bool = False


NUMBER = Range("a number")
FINITE = Range("a finite number", closed=(False, False))
NOT_NEGATIVE = Range("0 or more", 0)
AMOUNT = Range("0 or more, and finite", 0, closed=(True, False))
ABOVE_ZERO = Range("above 0", 0, closed=(False, True))
POSITIVE = Range("above 0, and finite", 0, closed=(False, False))
SHARE = Range("from 0 to 1", 0, 1)
INSIDE = Range("above 0 and below 1", 0, 1, (False, False))
COUNT = Range("a whole number, 0 or more", 0, closed=(True, False), whole=True)
SOME = Range("a whole number, 1 or more", 1, closed=(True, False), whole=True)
CAP = Range("a whole number, 1 or more", 1, whole=True)
"""Infinity is no cap."""

PARAMETERS: dict[str, tuple[Range | None, str]] = {
    "a0": (INSIDE, "The availability that should pass."),
    "a1": (INSIDE, "The availability that should fail."),
    "accept": (COUNT, "The most failures that accept."),
    "alpha": (INSIDE, "The producer's risk."),
    "aql": (SHARE, "The share defective that should pass."),
    "availability": (SHARE, "The true availability."),
    "beta": (INSIDE, "The consumer's risk."),
    "blocks": (None, "The names of parts, or groups of them."),
    "boundary": (None, "The plan's decision table."),
    "chance": (SHARE, "A probability."),
    "chances": (None, "One lot's chances, under each severity."),
    "confidence": (INSIDE, "The confidence level, such as 0.9."),
    "confidences": (INSIDE, "Confidence levels."),
    "count": (AMOUNT, "How many."),
    "cycles": (COUNT, "The cycles of failure and repair."),
    "data": (None, "The units' lives, from `LifeData.of`."),
    "down": (AMOUNT, "The total time down."),
    "duration": (POSITIVE, "The running time."),
    "durations": (AMOUNT, "The length of each period."),
    "ended_on_failure": (None, "Whether the test ended at a failure, not at a set time."),
    "exposure": (POSITIVE, "How many required lives one trial is worth."),
    "factor": (POSITIVE, "What to multiply by."),
    "failed": (SHARE, "The share of the units that have failed."),
    "failure_times": (AMOUNT, "The time of each failure, in order."),
    "failures": (COUNT, "The failures."),
    "fired": (SHARE, "Whether each shot fired."),
    "fit": (None, "A model, from `fit_life`."),
    "functions": (None, "Renewal functions to use in place of the exact ones."),
    "jobs": (None, "The repair job that each period belongs to."),
    "known": (None, "Whether the standard deviation is known beforehand."),
    "letter": (None, "The code letter for the sample size."),
    "level": (None, "The inspection level."),
    "levels": (NUMBER, "The stimulus of each shot."),
    "life": (None, "The distribution of the lives."),
    "like": (None, "A rule with the limits that are meant."),
    "limit": (CAP, "The most trials to consider."),
    "lognormal": (None, "Whether the limits allow for lognormal repairs."),
    "lot_size": (SOME, "The units in the lot."),
    "lots": (COUNT, "How many lots to look ahead."),
    "m0": (POSITIVE, "The MTBF that should pass."),
    "m1": (POSITIVE, "The MTBF that should fail."),
    "max_time": (ABOVE_ZERO, "The longest that the test may run."),
    "max_trials": (CAP, "The most trials that the plan may need."),
    "mean": (POSITIVE, "The mean life."),
    "model": (None, "The model that is assumed."),
    "modes": (None, "The failure mode of each row."),
    "most_steps": (SOME, "The most steps to return."),
    "mtbf": (ABOVE_ZERO, "The true MTBF."),
    "mttf": (POSITIVE, "The mean time to failure."),
    "mttr": (AMOUNT, "The mean time to repair."),
    "mu": (FINITE, "The mean, on the model's scale."),
    "p": (SHARE, "The true chance that a unit works."),
    "p0": (SHARE, "The success ratio that should pass."),
    "p1": (SHARE, "The success ratio that should fail."),
    "period": (POSITIVE, "The length of the period."),
    "positions": (SOME, "How many units run at once."),
    "prior": (None, "What is believed before the test."),
    "probability": (SHARE, "The chance of acceptance."),
    "progress": (None, "Is called with the share of the work done."),
    "rates": (POSITIVE, "Failures per unit of time."),
    "readings": (FINITE, "The measured values."),
    "reliability": (INSIDE, "The share of the units that must work."),
    "required": (POSITIVE, "The life that is required."),
    "requirement": (None, "The levels that should pass and fail, and the risks."),
    "resolution": (POSITIVE, "The least step that the rig can set."),
    "rule": (None, "The rule that is followed."),
    "runs": (SOME, "How many tests to simulate."),
    "samples": (SOME, "How many samples to simulate."),
    "sampling": (None, "How many samples a lot may need."),
    "scale": (POSITIVE, "The Weibull scale, by which 63% have failed; or the scale of the levels."),
    "scales": (NOT_NEGATIVE, "The true Weibull scales."),
    "severity": (None, "The severity of inspection."),
    "shape": (POSITIVE, "The Weibull shape; or the name of a distribution in `SHAPES`."),
    "share": (SHARE, "The share of the units within their limits."),
    "shares": (SHARE, "Shares of the units."),
    "shots": (SOME, "The shots in the test."),
    "sides": (SOME, "1 for one limit, or 2 for both."),
    "sigma": (POSITIVE, "The standard deviation; of a time, that of its logarithm."),
    "spare": (COUNT, "How many readings may be lacking."),
    "stages": (SOME, "The most stages."),
    "start": (FINITE, "Where it begins."),
    "states": (None, "What the item was doing in each period."),
    "step": (POSITIVE, "The step between two levels."),
    "stop": (None, "Where the test ended, from `TimedBoundary.judge`."),
    "success_ratio": (SHARE, "The true chance that a unit works."),
    "successes": (AMOUNT, "The successes."),
    "switch": (SHARE, "The chance that the switch works."),
    "system": (None, "The diagram with its parts."),
    "tested": (POSITIVE, "The life to which each unit is run."),
    "time": (NOT_NEGATIVE, "An age, or the time that has been run."),
    "times": (NOT_NEGATIVE, "Ages."),
    "to_lower": (NUMBER, "The mean's distance above the lower limit, in standard deviations."),
    "to_upper": (NUMBER, "The mean's distance below the upper limit, in standard deviations."),
    "trials": (COUNT, "The trials."),
    "type": (None, "The type of plan."),
    "typical_time": (POSITIVE, "A time of the order of the life."),
    "units": (SOME, "The units at hand."),
    "until": (NOT_NEGATIVE, "The time that has been run."),
    "up": (AMOUNT, "The total time up."),
    "weight": (AMOUNT, "How much of a trial each earlier one counts for."),
    "weights": (SHARE, "Weights that add up to 1."),
}

OWN_RANGES: dict[str, Range | None] = {
    "mtbf_accepted.probability": INSIDE,
    "Prior.from_evidence.failures": AMOUNT,
    "LifeData.of.time_from": None,
    "LifeData.of.state": None,
    "LifeData.of.time": None,
    "DixonMood.mean": NUMBER,
    "DixonMood.count": COUNT,
    "Goodness.samples": COUNT,
    "Coverage.runs": COUNT,
    "Risks.alpha": SHARE,
    "Risks.beta": SHARE,
    "RateCurve.accept": None,
    "StepEstimate.start": None,
}
"""Where a name has another meaning. None is for what the function checks itself, or may hold NaN."""
