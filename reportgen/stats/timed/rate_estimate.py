"""MTBF limits that fit how a test ended, and a test of the constant rate that they assume."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import gammainccinv, gammaincinv

from reportgen.stats.estimate import Estimate
from reportgen.stats.timed.boundary import TimedBoundary, TimedStop, tail_of
from reportgen.stats.timed.poisson import PoissonPaths

FEWEST_FOR_TREND = 4


def mtbf_estimate(time: float, failures: int, confidence: float = 0.9, *, ended_on_failure: bool = False) -> Estimate:
    """Chi-square limits: 2 failures in 10,000 h give 1,588.4 to 28,140.4 h, or from 2,108.0 h if one ended it."""
    tail = tail_of(confidence)
    if not 0 <= time < math.inf or failures < ended_on_failure:
        raise ValueError("time and failures cannot be negative, and a test that ended on a failure has one")
    events = failures if ended_on_failure else failures + 1
    return Estimate(
        value=time / failures if failures else None,
        lower=time / float(gammainccinv(events, tail)),
        upper=time / float(gammaincinv(failures, tail)) if failures else None,
        lower_one_sided=time / float(gammainccinv(events, 1 - confidence)),
        confidence=confidence,
    )


def stagewise_mtbf_estimate(boundary: TimedBoundary, stop: TimedStop, confidence: float = 0.9) -> Estimate:
    """Limits after a sequential decision, with the outcomes in stage-wise order."""
    tail = tail_of(confidence)
    if stop.time == 0:
        return mtbf_estimate(0, stop.failures, confidence, ended_on_failure=True)
    as_good, better = boundary.stagewise(stop)
    return Estimate(
        value=stop.time / stop.failures if stop.failures else None,
        lower=mtbf_accepted(as_good, tail),
        upper=mtbf_accepted(better, 1 - tail) if better else None,
        lower_one_sided=mtbf_accepted(as_good, 1 - confidence),
        confidence=confidence,
    )


def mtbf_accepted(boundary: TimedBoundary, probability: float) -> float:
    """The MTBF that a plan accepts with this probability."""
    if boundary.is_fixed:
        return boundary.max_time / float(gammainccinv(boundary.max_failures + 1, probability))
    from scipy.optimize import brentq

    paths, guess = PoissonPaths(boundary), boundary.max_time / (boundary.max_failures + 1)
    log_factor = brentq(lambda x: paths.accept(guess * math.exp(x)) - probability, -60, 60, xtol=1e-13)
    return guess * math.exp(log_factor)


@dataclass(frozen=True)
class Trend:
    """The outcome of Laplace's test for a failure rate that changes."""

    statistic: float
    """Near standard normal at a constant rate; above 0 where failures come faster as time goes on."""
    p_value: float
    """Two-sided."""


def laplace_trend(failure_times: Sequence[float], time: float, *, ended_on_failure: bool = False) -> Trend | None:
    """Laplace's test that the failures are spread evenly over `time`; None where they are too few to say."""
    free = failure_times[:-1] if ended_on_failure else failure_times
    if len(free) < FEWEST_FOR_TREND or time <= 0:
        return None
    statistic = (math.fsum(free) / len(free) / time - 0.5) * math.sqrt(12 * len(free))
    return Trend(statistic, math.erfc(abs(statistic) / math.sqrt(2)))
