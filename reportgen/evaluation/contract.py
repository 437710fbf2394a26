"""What every kind computes, in numbers: a design from its spec, and a finding from its log."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal

from reportgen.spec.entries import TestSpec
from reportgen.stats.estimate import Estimate

Verdict = Literal["accept", "reject", "continue"]
Json = dict[str, Any]
Progress = Callable[[float], None]


def overall(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    """Reject if any is, else continue if any is; None where nothing is judged."""
    found = set(verdicts)
    order: tuple[Verdict, ...] = ("reject", "continue", "accept")
    return next((verdict for verdict in order if verdict in found), None)


class Design(ABC):
    """A test with its plan. `alpha` and `beta` are the plan's true risks."""

    spec: TestSpec

    @property
    @abstractmethod
    def alpha(self) -> float | None: ...

    @property
    @abstractmethod
    def beta(self) -> float: ...

    @abstractmethod
    def plan_json(self) -> Json:
        """The decision rule alone. It is fingerprinted and locked, and with the spec it must rebuild this design."""

    def more_json(self) -> Json:
        """Further keys for its entry of `tests`, such as `expected_trials`."""
        return {}

    def held_to(self, spec: Any) -> "Design | None":
        """The very same test under another requirement, for `diff`. None has the kind rebuild it from its JSON."""
        return None

    @property
    def has_parts(self) -> bool:
        """Whether parts of it, such as groups or classes of defect, are judged by rules that `beta` does not show."""
        return False

    def shares_let_through(self) -> Mapping[str, float]:
        """For each part, by a name such as "the group cold": the share defective there that passes one time in ten."""
        return {}

    def to_json(self) -> Json:
        risks = {"alpha": self.alpha, "beta": self.beta}
        head = {"id": self.spec.id, "kind": self.spec.kind, "phase": self.spec.phase}
        return {**head, "plan": self.plan_json(), "risks": risks, **self.more_json()}


class Finding(ABC):
    """A test or an analysis with its data. It builds no sentence, so it is cheap to try another reading of a log."""

    @property
    @abstractmethod
    def verdict(self) -> Verdict | None: ...

    @property
    def complete(self) -> bool:
        """False while any part of it is undecided, which makes the report interim."""
        return self.verdict != "continue"

    @abstractmethod
    def to_json(self) -> list[Json]:
        """Its entries of `results`, or for an analysis of `analyses`."""

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        """The chance that a unit works (until time `at`), for a system that takes a part's figure from here."""
        return None

    def extrapolates(self, at: float) -> bool:
        """Whether its reliability at this time lies beyond its data."""
        return False

    def reliability_assumptions(self) -> Sequence[str]:
        """What its reliability rests on, each as a name that can follow "assuming": "a constant failure rate"."""
        return ()

    def assumptions_at(self, at: float | None) -> Sequence[str]:
        """The same, for its reliability at this time, which can rest on more than its own claim does."""
        return self.reliability_assumptions()

    @property
    def no_tests(self) -> int:
        """How many no-tests its figures leave out."""
        return 0

    def with_no_tests_counted(self) -> "Finding | None":
        """What would be found if they counted; None if there are none."""
        return None
