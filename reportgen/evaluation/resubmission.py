"""Lots that are submitted a second time. Two chances to pass raise the consumer's risk, under any plan."""

import re
from collections.abc import Iterator, Sequence

from reportgen.evaluation.lots import lot_key, record_of
from reportgen.evaluation.trials.reading import Trials
from reportgen.formats import listing
from reportgen.problems import Problem

_AGAIN = re.compile(r"[\W_]*(r|rt|rw|re|re-?(test|sub|work|insp|peat|screen|sort)\w*|2nd|bis|wdh|nachpr\w*)[\W_\d]*")
_PERHAPS_AGAIN = re.compile(r"[\W_]+\w[\W_]*|(?<=\d)[^\W\d_]")


def undeclared(trials: Trials, rejected: Sequence[str]) -> Iterator[tuple[str, str, bool]]:
    """Each lot that is named after a rejected one, that one, and whether the name says so plainly, as W31-R does."""
    declared, firsts = set(map(lot_key, record_of(trials.log).resubmitted)), {lot_key(lot): lot for lot in rejected}
    for lot, rows in trials.lots.items() if firsts else ():
        if not lot or not len(rows) or (name := lot_key(lot)) in declared:
            continue
        for end in (end for end in range(1, len(name)) if name[:end] in firsts):
            # AR follows A as any other lot might.
            plainly = bool(_AGAIN.fullmatch(name, end)) and not name[end - 1 : end + 1].isalpha()
            if plainly or _PERHAPS_AGAIN.fullmatch(name, end):
                yield lot, firsts[name[:end]], plainly
                break


def perhaps_resubmitted(trials: Trials, rejected: Sequence[str], only: str | None = None) -> Iterator[Problem]:
    if found := [(lot, first) for lot, first, _ in undeclared(trials, rejected) if only in (None, lot)]:
        names = listing(f"{lot} (after {first})" for lot, first in found)
        message = f"named after a rejected lot, and so perhaps submitted again, at a higher consumer's risk: {names}."
        hint = "List each that was submitted before in the record's resubmitted."
        yield Problem("perhaps_resubmitted", message, trials.log.places[trials.lots[found[0][0]][0]], hint)


def resubmission_notes(trials: Trials) -> Iterator[str]:
    declared = set(map(lot_key, record_of(trials.log).resubmitted))
    if lots := [lot for lot in trials.lots if lot and lot_key(lot) in declared]:
        whose = f"{'lots' if lots[1:] else 'lot'} {listing(lots)}"
        yield f"Submitted before, and so with a higher consumer's risk than one test has: {whose}."
