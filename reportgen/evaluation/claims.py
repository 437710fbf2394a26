"""What a requirement claims, and what a verdict demonstrates."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from reportgen.evaluation.contract import Design, Verdict
from reportgen.formats import listing, probability, risk, stated
from reportgen.problems import Problem

D = TypeVar("D", bound=Design)


@dataclass(frozen=True)
class Claims:
    """A requirement in phrases. The first two name a product: "an MTBF of 1,000 h (m₁)"."""

    good: str | None
    bad: str
    accepted: str
    """What an acceptance demonstrates: "an MTBF above 1,000 h"."""
    rejected: str | None
    """What a rejection shows, as a clause: "the MTBF is below 2,000 h"."""
    assumptions: tuple[str, ...] = ()
    """What carries the confidence, each to follow "assuming": "a constant failure rate"."""

    @property
    def assuming(self) -> str:
        return f", assuming {listing(self.assumptions)}" if self.assumptions else ""


def prescribed_requirement(claims: Claims, assurance: str) -> str:
    """In place of the requirement, for a plan that states none."""
    return f"Pass the prescribed plan. Passing it demonstrates {claims.accepted} with {assurance}{claims.assuming}."


def demonstrated(verdict: Verdict, claims: Claims, assurance: str, alpha: float | None, whose: str = "") -> str:
    """`assurance` is what an acceptance carries, as "90% confidence"; `alpha` is the true producer's risk."""
    if verdict == "continue":
        return "Nothing is demonstrated until the plan reaches a decision."
    if verdict == "accept":
        return f"The test demonstrates {claims.accepted}{whose} with {assurance}{claims.assuming}."
    text = f"The test does not demonstrate {claims.accepted}{whose}."
    if claims.rejected and alpha is not None and alpha < 0.5:
        text += f" It shows, with {probability(1 - alpha, 'down')} confidence, that {claims.rejected}{claims.assuming}."
    return text


def not_demonstrated(good: str | None, bound_reaches_it: bool) -> str:
    """Follows an acceptance. To deny a level that the test's own bound passes would contradict that bound."""
    return f" It does not demonstrate {good}." if good and not bound_reaches_it else ""


def rejects_good_product(design: Design, claims: Claims) -> Iterator[Problem]:
    if claims.good and design.alpha is not None and design.alpha > 0.5:
        message = f"the plan of '{design.spec.id}' rejects {claims.good} {risk(design.alpha)} of the time."
        hint = "Give alpha and use 'plan: fixed', which is designed to meet it; or accept that risk knowingly."
        yield Problem("rejects_good_product", message, design.spec.at("plan"), hint)


def weak_qualifications(
    designs: Sequence[D], claims: Callable[[D], Claims], passes: Callable[[D, D], float | None], key: str
) -> Iterator[Problem]:
    """`passes` is the chance that the first test accepts what the second should reject, if they can be compared.

    `key` is the one that states the requirement, such as p1.
    """
    for qualification in (each for each in designs if each.spec.phase == "qualification"):
        for acceptance in (each for each in designs if each.spec.phase == "acceptance"):
            chance, allowed = passes(qualification, acceptance), acceptance.spec.stated_beta
            if chance is not None and allowed is not None and chance > allowed * (1 + 1e-9):
                message = (
                    f"the qualification test '{qualification.spec.id}' is weaker than the acceptance test "
                    f"'{acceptance.spec.id}': it passes {claims(acceptance).bad} with probability "
                    f"{probability(chance)}, where '{acceptance.spec.id}' allows {stated(allowed)}."
                )
                hint = f"Raise its {key}, or lower its beta."
                yield Problem("weak_qualification", message, qualification.spec.at(key), hint)
