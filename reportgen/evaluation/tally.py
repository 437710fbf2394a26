"""The verdicts of several lots, counted."""

from collections.abc import Mapping

from reportgen.evaluation.contract import Verdict
from reportgen.formats import count, listing

_OUTCOMES: Mapping[Verdict, str] = {"accept": "accepted", "reject": "rejected", "continue": "undecided"}


def _by_outcome(verdicts: Mapping[str, Verdict]) -> dict[str, list[str]]:
    lots = {word: [lot for lot, own in verdicts.items() if own == verdict] for verdict, word in _OUTCOMES.items()}
    return {word: names for word, names in lots.items() if names}


def tally(verdicts: Mapping[str, Verdict]) -> str:
    """Such as "5 lots: 4 accepted, 1 rejected"."""
    counts = ", ".join(f"{len(names):,} {word}" for word, names in _by_outcome(verdicts).items())
    return f"{count(len(verdicts), 'lot')}: {counts}"


def tally_sentences(verdicts: Mapping[str, Verdict]) -> str:
    lots = _by_outcome(verdicts)
    counts = listing(f"{len(names):,} {word}" for word, names in lots.items())
    named = " ".join(f"{word.capitalize()}: {listing(names)}." for word, names in lots.items())
    return f"{count(len(verdicts), 'lot')} were judged one by one: {counts}. {named}"
