"""Whether the verdict of any lot hangs on its no-tests."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.no_tests import no_tests_matter
from reportgen.evaluation.trials.reading import Trials
from reportgen.problems import Problem


class _Decided(Protocol):
    @property
    def lot(self) -> str | None: ...

    @property
    def verdict(self) -> Verdict: ...


def changed_by_no_tests(
    trials: Trials, decisions: Sequence[_Decided], recounted: Sequence[_Decided], how: str
) -> Iterator[Problem]:
    """`recounted` has the same lots with their no-tests counted, in the way that `how` says; or none."""
    changes = []
    for each, other in zip(decisions, recounted, strict=False):
        if other.verdict != each.verdict:
            rows = trials.lots[each.lot]
            first = trials.log.places[rows[trials.void[rows]][0]]
            changes.append((first, each.lot if decisions[1:] else None, other.verdict))
    return no_tests_matter(changes, how)
