"""Risks and limits for whole units that must meet several criteria, however those depend on each other.

Shares here are of nonconforming units. Those of the parts add up to at least the unit's.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reportgen.stats.estimate import Estimate
from reportgen.stats.variables.acceptance import VariablesRule
from reportgen.stats.variables.roots import reaching


@dataclass(frozen=True)
class ReadingsPart:
    """A rule that may lack up to `spare` of its readings, for a criterion that applies to `weight` of the units."""

    rule: VariablesRule
    spare: int = 0
    weight: float = 1.0

    @property
    def _rules(self) -> set[VariablesRule]:
        return {self.rule, replace(self.rule, trials=self.rule.trials - self.spare)}

    def accepts(self, bad: float, worst: int = 1) -> float:
        """At most, or with `worst` −1 at least."""
        return worst * max(worst * each.chance(-float(special.ndtri(min(bad, 1))), worst) for each in self._rules)

    def lets_through(self, chance: float, worst: int = 1) -> float:
        """The share that `accepts` has this chance for."""
        return worst * max(worst * (1 - each.share_accepted(chance, worst)) for each in self._rules)


@dataclass(frozen=True)
class CountPart:
    """At most `accept` failures in so many trials."""

    trials: int
    accept: int
    weight: float = 1.0

    def accepts(self, bad: float, worst: int = 1) -> float:
        return float(special.bdtr(self.accept, self.trials, min(bad, 1)))

    def lets_through(self, chance: float, worst: int = 1) -> float:
        return float(special.bdtri(self.accept, self.trials, chance)) if self.accept < self.trials else 1.0


Part = ReadingsPart | CountPart


def unit_beta(parts: Sequence[Part], bad: float) -> float:
    """The most chance that all pass. It is highest where the share is so divided that each passes equally often."""
    if len({replace(each, weight=1.0) for each in parts}) == 1:
        return parts[0].accepts(bad / weight_of(parts))
    return float(special.ndtr(-reaching(lambda x: unit_share(parts, float(special.ndtr(-x))), bad, 1.3, -7, 7)))


def unit_alpha(parts: Sequence[Part], bad: float) -> float:
    """The most chance that any rejects, where each criterion has an equal part of the share."""
    return min(1.0, sum(n * (1 - each.accepts(bad / weight_of(parts), -1)) for each, n in Counter(parts).items()))


def unit_share(parts: Sequence[Part], beta: float) -> float:
    """The share at which `unit_beta` is this."""
    return min(1.0, sum(n * each.weight * each.lets_through(beta) for each, n in Counter(parts).items()))


def unit_share_passing(parts: Sequence[Part], alpha: float) -> float:
    """A share at which `unit_alpha` is no more than this."""
    return min(1.0, weight_of(parts) * min(each.lets_through(1 - alpha / len(parts), -1) for each in parts))


def weight_of(parts: Sequence[Part]) -> float:
    return sum(each.weight for each in parts)


def unit_estimate(
    parts: Sequence[Part], beta: float, found: Sequence[Estimate], uppers: Sequence[float | None]
) -> Estimate:
    """The conforming share of whole units, from each part's. `uppers` share the upper tail between them.

    A share is ruled out if every part rules out its piece of it, and that needs no split of the confidence. The plan
    fixes the pieces: they grow from the least that each part could show to what it lets through, and beyond that alike.
    """
    confidence, let_through = found[0].confidence, [each.lets_through(beta) for each in parts]

    def lower(limits: Sequence[float | None], tail: float) -> float:
        least = np.array([replace(e, accept=0).lets_through(tail) if isinstance(e, CountPart) else 0 for e in parts])
        room, weights = np.maximum(let_through - least, 0), np.array([each.weight for each in parts])
        # A count without a failure is at its least, but for a rounding error.
        used = np.maximum([1 - (each or 0) for each in limits] - least * (1 + 1e-9), 0)
        pieces = room + (used - room).max() if (used > room).any() else room * (used / (room + 1e-300)).max()
        return max(0.0, 1 - float(weights @ (least + pieces)))

    value = 1 - sum(part.weight * (1 - (each.value or 0)) for part, each in zip(parts, found, strict=True))
    upper = min(1 - part.weight * (1 - (1 if each is None else each)) for part, each in zip(parts, uppers, strict=True))
    two_sided = lower([each.lower for each in found], (1 - confidence) / 2)
    bound = lower([each.lower_one_sided for each in found], 1 - confidence)
    return Estimate(max(value, 0.0), two_sided, upper, bound, confidence)
