"""The rules that move a series of lots between normal, tightened and reduced inspection, and what they do over time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.stats.sampling.lot_plan import LotChances

Severity = Literal["normal", "tightened", "reduced"]
LotOutcome = Literal["accepted", "marginal", "rejected"]
"""A marginal lot is accepted with a count between the accept and reject numbers."""

WINDOW = 5
"""Two rejections within so many lots tighten; so many acceptances in a row relax; so many rejections stop."""
LOTS_TO_REDUCE = 10


@dataclass(frozen=True)
class Inspection:
    """Where a series of lots stands before the next: its `severity`, and whether sampling has `stopped`.

    `accepted` counts the lots accepted in a row, as far as any rule looks, and `rejected` those rejected in this spell
    that still count.
    """

    severity: Severity = "normal"
    accepted: int = 0
    rejected: int = 0

    def __post_init__(self) -> None:
        if self.severity not in ("normal", "tightened", "reduced") or min(self.accepted, self.rejected) < 0:
            raise ValueError("the severity must be normal, tightened or reduced, and no count can be negative")

    @property
    def stopped(self) -> bool:
        """Five lots were rejected in one spell of tightened inspection. After correction it resumes, tightened."""
        return self.rejected >= WINDOW

    @property
    def may_reduce(self) -> bool:
        """Ten lots in a row were accepted under normal inspection. Reducing it also needs the authority's consent."""
        return self.severity == "normal" and self.accepted >= LOTS_TO_REDUCE

    def after(self, outcome: LotOutcome) -> "Inspection":
        """Where it stands after one more lot, on that lot's first submission."""
        if self.stopped or outcome not in ("accepted", "marginal", "rejected"):
            raise ValueError("sampling has stopped" if self.stopped else f"'{outcome}' is not what becomes of a lot")
        if self.severity == "reduced":
            return self if outcome == "accepted" else Inspection()
        if outcome == "rejected":
            tightens = self.severity == "normal" and self.rejected
            return Inspection("tightened") if tightens else Inspection(self.severity, 0, self.rejected + 1)
        accepted = min(self.accepted + 1, LOTS_TO_REDUCE)
        if self.severity == "tightened":
            return Inspection() if accepted == WINDOW else Inspection("tightened", accepted, self.rejected)
        return Inspection("normal", accepted, self.rejected if accepted < WINDOW - 1 else 0)


@dataclass(frozen=True)
class SchemeOutlook:
    """What switching does to lots of one quality.

    `accepted` is the share of lots accepted in the long run, and `shares` that of the lots under each severity, if
    sampling resumes after each stop with the quality unchanged. `stopped` is the chance of a stop in the first lots.
    """

    accepted: float
    shares: Mapping[Severity, float]
    stopped: float


def scheme_outlook(chances: Mapping[Severity, LotChances], lots: int, start: Severity = "normal") -> SchemeOutlook:
    """From each severity's `chances` for one lot, exactly, as a Markov chain. `lots` is how far `stopped` looks.

    If there are chances for reduced inspection, it is taken to be granted whenever the rules allow.
    """
    if not {"normal", "tightened", start} <= chances.keys() or not lots >= 0 or lots % 1:
        raise ValueError("it needs the chances under normal and tightened inspection, and a whole number of lots")

    def moves(state: Inspection) -> Iterator[tuple[Inspection, float]]:
        own = chances[state.severity]
        outcomes: dict[LotOutcome, float] = {
            "accepted": own.cleanly,
            "marginal": own.accepted - own.cleanly,
            "rejected": 1 - own.accepted,
        }
        for outcome, chance in outcomes.items():
            if chance > 0:
                reached = state.after(outcome)
                yield Inspection("reduced") if reached.may_reduce and "reduced" in chances else reached, chance

    states, rates = [Inspection(start)], defaultdict[tuple[int, int], float](float)
    stops = defaultdict[int, float](float)
    for index, state in enumerate(states):
        for reached, chance in moves(state):
            if reached.stopped:
                reached, stops[index] = Inspection("tightened"), stops[index] + chance
            if reached not in states:
                states.append(reached)
            rates[index, states.index(reached)] += chance
    chain = np.zeros((len(states), len(states)))
    for pair, chance in rates.items():
        chain[pair] = chance
    balance = np.vstack([chain.T - np.eye(len(states)), np.ones(len(states))])
    settled = np.linalg.lstsq(balance, np.eye(len(states) + 1)[-1])[0].clip(0)
    shares = {each: float(settled[[state.severity == each for state in states]].sum()) for each in chances}
    for index, chance in stops.items():
        chain[index, states.index(Inspection("tightened"))] -= chance
    going_on = float(np.linalg.matrix_power(chain, int(lots))[0].sum())
    accepted = sum(share * chances[each].accepted for each, share in shares.items())
    return SchemeOutlook(min(1.0, accepted), shares, max(0.0, 1 - going_on))
