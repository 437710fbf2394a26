"""A table's plan for one lot, whose last accept and reject numbers may leave a gap."""

from dataclasses import dataclass, replace

from reportgen.stats.trials.boundary import Boundary, Step
from reportgen.stats.trials.oc import acceptance_probability


@dataclass(frozen=True)
class LotChances:
    """The chance that a lot is `accepted`, and that it is accepted `cleanly`: within the accept number."""

    accepted: float
    cleanly: float

    def __post_init__(self) -> None:
        if not 0 <= self.cleanly <= self.accepted + 1e-12 or self.accepted > 1 + 1e-12:
            raise ValueError("the chances must lie between 0 and 1, and `cleanly` cannot exceed `accepted`")


@dataclass(frozen=True)
class LotPlan:
    """Cumulative `stages`. A count between the last accept and reject numbers accepts, but ends reduced inspection."""

    stages: tuple[Step, ...]

    def __post_init__(self) -> None:
        if not self.stages or (last := self.stages[-1]).accept is None or last.reject is None:
            raise ValueError("the last stage needs an accept and a reject number")
        if not 0 <= last.accept < last.reject:
            raise ValueError("the last accept number must be 0 or more, and below the reject number")
        _ = self.boundary

    @property
    def boundary(self) -> Boundary:
        """The rule that decides the lot, and so gives the true risks."""
        return self._accepting((self.stages[-1].reject or 0) - 1)

    def chances(self, success_ratio: float) -> LotChances:
        """For lots from a process with this share of good units."""
        clean = self._accepting(self.stages[-1].accept or 0)
        return LotChances(*(float(acceptance_probability(each, success_ratio)) for each in (self.boundary, clean)))

    def _accepting(self, most: int) -> Boundary:
        *early, last = self.stages
        final = replace(last, accept=most, reject=most + 1)
        return Boundary.staged([*early, final]) if early else Boundary.fixed(last.trials, most)
