"""The smallest plan by variables, and the k that it prints."""

import math
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal

from scipy.special import ndtri

from reportgen.stats.trials.search import first_true
from reportgen.stats.variables.acceptance import VariablesRule
from reportgen.stats.variables.roots import reaching

MAX_READINGS = 20_000
_LEAST_K, _MOST_K = 0.01, 1e5
_ANY = VariablesRule(2, 1.0)


def k_range(like: VariablesRule, p0: float | None, p1: float, alpha: float | None, beta: float) -> tuple[float, float]:
    """For a rule's trials and limits: the least k that meets β, and the most that meets α."""

    def solved(share: float, accepted: float, worst: int) -> float:
        z = float(ndtri(share))
        guess = z - float(ndtri(accepted)) * math.sqrt((1 + (0 if like.known else z**2 / 2)) / like.trials)
        return -reaching(lambda x: replace(like, k=-x).chance(z, worst), accepted, -guess, -_MOST_K, -_LEAST_K)

    return solved(p1, beta, 1), solved(p0, 1 - alpha, -1) if p0 and alpha else math.inf


def variables_plan(
    like: VariablesRule, p0: float | None, p1: float, alpha: float | None, beta: float, spare: int = 0
) -> VariablesRule:
    """The rule with the lower k, rounded up to the fewest decimals that still meet α; to three if nothing limits it.

    It holds too if up to `spare` of the readings are lacking.
    """
    ranges = [k_range(replace(like, trials=n), p0, p1, alpha, beta) for n in {like.trials, like.trials - spare}]
    least, most = max(low for low, _ in ranges), min(high for _, high in ranges)
    rounded = (
        float(Decimal(least).quantize(Decimal(1).scaleb(-places), ROUND_CEILING))
        for places in (range(2, 13) if least <= most < math.inf else [3])
    )
    return replace(like, k=next((k for k in rounded if k <= most or most < least), least))


def smallest_variables_plan(
    p0: float, p1: float, alpha: float, beta: float, like: VariablesRule = _ANY
) -> VariablesRule:
    """The fewest readings that meet both risks: 55 and k = 1.95 for 0.99, 0.95, 5% and 10%.

    `like` gives the limits, and whether σ is known.
    """
    if not (0 < p1 < p0 < 1 and alpha > 0 and beta > 0 and alpha + beta < 1):
        raise ValueError("it needs 0 < p1 < p0 < 1, and risks above 0 that add up to less than 1")
    if like.best_z < float(ndtri(p0)) and like.width < math.inf:
        raise ValueError("at this σ even centred product falls short of p0")

    def suffices(rule: VariablesRule, n: int) -> bool:
        least, _ = k_range(replace(rule, trials=n), None, p1, None, beta)
        return replace(rule, trials=n, k=least).accepts_at_least(p0) >= 1 - alpha

    # With σ unknown two limits need no fewer readings than one, which is much quicker to search.
    start: int | None = 1 if like.known else 2
    for rule in [like] if like.known or like.limits == "one" else [_ANY, like]:
        start = start and first_true(lambda n: suffices(rule, n), start, MAX_READINGS)  # noqa: B023
    if start is None:
        raise ValueError(f"it would take more than {MAX_READINGS:,} readings")
    return variables_plan(replace(like, trials=start), p0, p1, alpha, beta)
