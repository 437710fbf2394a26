"""Everything that is computed of one system, each when it is first needed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from math import prod

from reportgen.kinds.system.spec import SystemSpec
from reportgen.kinds.system.spec.groups import block_of
from reportgen.stats.estimate import Estimate
from reportgen.stats.life.distributions import Life
from reportgen.stats.systems import Evidence, Importance, System, TooComplex, system_interval, system_mttf
from reportgen.stats.systems.blocks import part_names
from reportgen.stats.systems.bounds import SystemEstimate

MAX_CUT_SETS = 100


@dataclass(frozen=True)
class CutSet:
    members: list[list[str]]
    """Each is one part, or the parts of a standby group."""
    probability: float


@dataclass(frozen=True)
class Cuts:
    by_size: dict[int, int]
    likeliest: list[CutSet]


@dataclass(frozen=True)
class Solution:
    spec: SystemSpec
    evidence: Mapping[str, Evidence]

    @cached_property
    def system(self) -> System:
        parts = {name: part.life or self.evidence[part.source or ""] for name, part in self.spec.used.items()}
        return System(block_of(self.spec.top), parts)

    @property
    def time(self) -> float:
        return self.spec.main_time or 0.0

    @cached_property
    def ages(self) -> bool:
        timed = any(each.typical_time for each in self.evidence.values())
        return timed or any(part.ages for part in self.spec.used.values())

    def of_source(self, name: str) -> Estimate:
        return self.evidence[name].estimate(self.time, self.spec.confidence)

    @cached_property
    def estimated(self) -> bool:
        """False if a source has limits but no estimate, as life data has where no model can be fitted."""
        return all(self.of_source(name).value is not None for name in self.evidence)

    @cached_property
    def reliability(self) -> dict[float | None, SystemEstimate]:
        times: list[float | None] = [*self.spec.times] or [None]
        return {time: self._known(system_interval(self.system, time or 0, self.spec.confidence)) for time in times}

    def unreliability(self, time: float | None) -> float | None:
        """Not taken from the reliability, so that a small one keeps its digits."""
        return float(self.system.unreliability(time or 0)) if self.estimated else None

    @cached_property
    def mttf(self) -> SystemEstimate | None:
        """None if nothing ages, or if parts that do not age can keep the system working for ever."""
        found = self._known(system_mttf(self.system, self.spec.confidence)) if self.ages else None
        return found if found and (found.value is not None or found.lower is not None) else None

    def _known(self, estimate: SystemEstimate) -> SystemEstimate:
        return estimate if self.estimated else replace(estimate, value=None)

    @cached_property
    def stand_ins(self) -> list[str]:
        """The sources that saw no failure, or have no estimate. Ranked as perfect, their parts would drop out."""
        return [name for name in self.evidence if self.of_source(name).value in (None, 1)]

    @cached_property
    def _for_ranking(self) -> System:
        sources = [self.evidence[name] for name in self.stand_ins]
        halves: dict[Life, Life] = {each: each.curve("lower_one_sided", 0.5) for each in sources}
        return self.system.with_parts(lambda life: halves.get(life, life)) if halves else self.system

    @cached_property
    def importance(self) -> dict[str, Importance]:
        """The most critical first."""
        found = self._for_ranking.importance(self.time).items()
        # Equal parts differ in their last bits, which must not decide their order.
        return dict(sorted(found, key=lambda pair: -float(f"{pair[1].criticality or 0:.9g}")))

    @cached_property
    def cuts(self) -> Cuts | None:
        """None where they are too interwoven to be found."""
        try:
            sets = self.system.cut_sets
        except TooComplex:
            return None
        failed = self._for_ranking.element_unreliabilities(self.time)
        likeliest = [
            CutSet([part_names(element) for element in each], prod(failed[element] for element in each))
            for each in islice(sets.likeliest(failed), MAX_CUT_SETS)
        ]
        return Cuts(sets.by_size, likeliest)
