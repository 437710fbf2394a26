"""Risks and limits for whole units that must meet several criteria, however those depend on each other.

Shares here are of nonconforming units. Those of the parts add up to at least the unit's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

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
    return min(1.0, sum(1 - each.accepts(bad / weight_of(parts), -1) for each in parts))


def unit_share(parts: Sequence[Part], beta: float) -> float:
    """The share at which `unit_beta` is this."""
    return min(1.0, sum(each.weight * each.lets_through(beta) for each in parts))


def unit_share_passing(parts: Sequence[Part], alpha: float) -> float:
    """A share at which `unit_alpha` is no more than this."""
    return min(1.0, weight_of(parts) * min(each.lets_through(1 - alpha / len(parts), -1) for each in parts))


def weight_of(parts: Sequence[Part]) -> float:
    return sum(each.weight for each in parts)


def unit_estimate(
    parts: Sequence[Part], beta: float, found: Sequence[Estimate], uppers: Sequence[float | None]
) -> Estimate:
    """The conforming share of whole units, from each part's. `uppers` share the upper tail between them.

    A share is ruled out if every part rules out its piece of it, and that needs no split of the confidence. The
    pieces are fixed by the plan: in proportion to what each part lets through, and beyond that alike.
    """
    planned = [max(each.lets_through(beta), 1e-300) for each in parts]
    total = sum(part.weight * share for part, share in zip(parts, planned, strict=True))

    def lower(limits: Sequence[float | None]) -> float:
        pairs = [(1 - (limit or 0), share) for limit, share in zip(limits, planned, strict=True)]
        if (excess := max(bad - share for bad, share in pairs)) > 0:
            return max(0.0, 1 - total - weight_of(parts) * excess)
        return max(0.0, 1 - total * max(bad / share for bad, share in pairs))

    value = 1 - sum(part.weight * (1 - (each.value or 0)) for part, each in zip(parts, found, strict=True))
    upper = min(1 - part.weight * (1 - (1 if each is None else each)) for part, each in zip(parts, uppers, strict=True))
    bound = lower([each.lower_one_sided for each in found])
    return Estimate(max(value, 0.0), lower([each.lower for each in found]), upper, bound, found[0].confidence)
