"""What every timed test says about its plan, and the pitfalls that are looked for before testing."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from reportgen.evaluation.conditions import condition_columns
from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.kind import Terms
from reportgen.evaluation.legacy import Design
from reportgen.evaluation.risks import demonstrated_confidence, excesses, waiver_notes
from reportgen.evaluation.tables import risk_table
from reportgen.evaluation.timed.spec import TimedSpec
from reportgen.exhibits import Table
from reportgen.formats import probability, risk, stated
from reportgen.logs import BlankLog
from reportgen.problems import Problem

GLOSSARY = {
    "Producer's risk, α": "The chance that the test rejects good product.",
    "Consumer's risk, β": "The chance that the test accepts bad product.",
    "OC curve": "The operating characteristic: the chance of acceptance, against the product's true quality.",
    "No-test": "A row of the log that says nothing about the item, for a recorded reason. It is not counted.",
    "Confidence limits": "Limits computed so that they hold the true value in at least the stated share of tests.",
}
_MAX_SHEET_READINGS = 3


@dataclass(frozen=True)
class Claims:
    """A requirement in phrases. The first two name a product: "an MTBF of 1,000 h (m₁)"."""

    good: str | None
    bad: str
    accepted: str
    """What an acceptance demonstrates: "an MTBF above 1,000 h"."""
    rejected: str | None
    """What a rejection shows: "an MTBF below 2,000 h"."""


class TimedDesign(Design):
    spec: TimedSpec

    @property
    @abstractmethod
    def claims(self) -> Claims: ...

    @property
    def risk_limits(self) -> tuple[float | None, float]:
        """What the true risks are surely no higher than: themselves, where they are computed exactly."""
        return self.alpha, self.beta

    @property
    def confidence(self) -> str:
        return demonstrated_confidence(self.spec, self.risk_limits[1])

    @property
    @abstractmethod
    def expected(self) -> tuple[float | None, float]:
        """The mean length of the test with good and with bad product, in the unit of its budget."""

    @property
    @abstractmethod
    def length_label(self) -> str:
        """What its budget measures, for a heading."""

    @property
    @abstractmethod
    def brief_rule(self) -> str:
        """A few words for a list of plans."""

    @property
    def meets_risks(self) -> bool:
        return not excesses(self.spec, *self.risk_limits)

    def risks_text(self) -> str:
        claims = self.claims
        text = f"The consumer's risk, of accepting {claims.bad}, is {risk(self.beta)}."
        if claims.good and self.alpha is not None:
            return f"{text} The producer's risk, of rejecting {claims.good}, is {risk(self.alpha)}."
        return f"{text} No limit is set on the producer's risk."

    def notes(self) -> tuple[str, ...]:
        return waiver_notes(self.spec, self.alpha, self.beta)

    def worded(self, name: str, rule: str, most: float, unit: str, budget: str) -> Terms:
        requirement = f"Demonstrate, with {self.confidence} confidence, {self.claims.accepted}."
        if self.claims.good:
            requirement += f" Product with {self.claims.good} should pass."
        return Terms(name, requirement, rule, self.risks_text(), most, unit, budget, self.notes())

    def shown(self, verdict: Verdict) -> str:
        """What a verdict demonstrates."""
        claims, alpha = self.claims, self.risk_limits[0]
        if verdict == "continue":
            return "Nothing is demonstrated until the plan reaches a decision."
        if verdict == "accept":
            text = f"The test demonstrates {claims.accepted} with {self.confidence} confidence."
            return text + (f" Acceptance alone does not demonstrate {claims.good}." if claims.good else "")
        text = f"The test does not demonstrate {claims.accepted}."
        if claims.rejected and alpha is not None and alpha < 0.5:
            text += f" It shows {claims.rejected} with {probability(1 - alpha, 'down')} confidence."
        return text

    def risk_table(self) -> Table:
        return risk_table(self.spec, self.alpha, self.beta, self.claims.good, self.claims.bad)

    @property
    def warnings(self) -> Sequence[Problem]:
        if self.alpha is None or self.alpha <= 0.5:
            return ()
        message = f"the plan of '{self.spec.id}' rejects {self.claims.good} {risk(self.alpha)} of the time."
        hint = "Give alpha and use 'plan: fixed', which is designed to meet it; or accept that risk knowingly."
        return (Problem("rejects_good_product", message, self.spec.at("plan"), hint),)

    def sheet_readings(self) -> list[str]:
        """The record sheet's headings for the conditions."""
        readings = [f"{each.name} ({each.unit})" if each.unit else each.name for each in condition_columns(self.spec)]
        return readings if len(readings) <= _MAX_SHEET_READINGS else ["Conditions"]

    def blank_log(self) -> BlankLog:
        return BlankLog(tuple(self.columns()))


D = TypeVar("D", bound=TimedDesign)


def weak_qualifications(designs: Sequence[D], passes: Callable[[D, D], float | None]) -> Iterator[Problem]:
    """`passes` is the chance that the first test accepts what the second should reject, if they can be compared."""
    for qualification in (each for each in designs if each.spec.phase == "qualification"):
        for acceptance in (each for each in designs if each.spec.phase == "acceptance"):
            chance, allowed = passes(qualification, acceptance), acceptance.spec.beta
            if chance is not None and chance > allowed * (1 + 1e-9):
                message = (
                    f"the qualification test '{qualification.spec.id}' is weaker than the acceptance test "
                    f"'{acceptance.spec.id}': it passes {acceptance.claims.bad} with probability "
                    f"{probability(chance)}, where '{acceptance.spec.id}' allows {stated(allowed)}."
                )
                hint = "Raise its requirement, or lower its beta."
                yield Problem("weak_qualification", message, qualification.spec.at(), hint)
