"""What a kind's design gives where its plan goes by the size of the lot."""

from abc import abstractmethod
from collections.abc import Callable

from reportgen.evaluation.contract import Design
from reportgen.evaluation.sampling.scheme import LotRule, Scheme
from reportgen.stats.sampling import LotChances, SchemeOutlook, scheme_outlook
from reportgen.stats.sampling.switching import Severity

HORIZON = 25
"""The lots within which the chance of a stop is given."""


def share_passing(accepts: Callable[[float], float], chance: float) -> float:
    """The share defective that is accepted with this probability, from the probability at each share of good units."""
    from scipy.optimize import brentq

    def gap(share: float) -> float:
        return accepts(1 - share) - chance

    low, high = 1e-12, 1 - 1e-12
    return 1.0 if gap(high) >= 0 else 0.0 if gap(low) <= 0 else float(brentq(gap, low, high, xtol=1e-13))


class SchemeDesign(Design):
    """Its `alpha` and `beta` are those of the spec's lot size, or else the highest of any lot size."""

    scheme: Scheme

    @abstractmethod
    def chances(self, rule: LotRule, good: float, part: str | None = None) -> LotChances:
        """For lots from a process with this share of good units: of the plan's own rule, or of one class alone."""

    def accepted(self, rule: LotRule, good: float, part: str | None = None) -> float:
        return self.chances(rule, good, part).accepted

    def surely_accepts(self, rule: LotRule, good: float, part: str | None = None) -> float:
        """Where the share of good units leaves the chance open, `accepted` is its most and this its least."""
        return self.accepted(rule, good, part)

    def rules_for(self, size: int) -> dict[Severity, LotRule]:
        found = {severity: self.scheme.find(size, severity) for severity in self.scheme.rules}
        return {severity: rule for severity, rule in found.items() if rule}

    def outlook(self, size: int, good: float, part: str | None = None, reducing: bool = False) -> SchemeOutlook:
        """What switching does to lots of one size and quality; if `reducing`, with every possible grant given."""
        rules, reducing = self.rules_for(size), reducing or self.scheme.start == "reduced"
        chances = {
            each: self.chances(rule, good, part) for each, rule in rules.items() if reducing or each != "reduced"
        }
        return scheme_outlook(chances, HORIZON, self.scheme.start)

    @property
    def example_size(self) -> int | None:
        """The lot for which switching is shown: the spec's, or else the nearest to 1,000 that has every plan."""
        ends = {end for rules in self.scheme.rules.values() for rule in rules for end in (rule.least, rule.most) if end}
        sizes = [self.scheme.lot_size] if self.scheme.lot_size else sorted({1000, *ends}, key=lambda n: abs(n - 1000))
        return next(
            (size for size in sizes if {"normal", "tightened", self.scheme.start} <= self.rules_for(size).keys()), None
        )
