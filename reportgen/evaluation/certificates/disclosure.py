"""Which lots a text of the record speaks of, and that text without what belongs to other lots."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from reportgen.evaluation.lots import lot_key
from reportgen.evaluation.trials.reading import Trials

ANOTHER_LOT, WITHHELD = "[another lot]", "[withheld]"
_WORD = re.compile(r"\w+(?:[-./]\w+)*")
_FIGURE = re.compile(r"(?<![\w.,:/-])(?:\d+[.,]\d+|\d{3,})(?![\d:/-]|[.,]\d)")
_AFTER_THE_WORD = r"\b(?i:lots?|batch(?:es)?) (?i:no\.? |# ?)?(?:\S+(?:,| and| or| to) )*"
_REACHES_OTHERS = re.compile(
    r"\b(all|every|each|other|later|earlier|following|subsequent|previous|remaining) (\w+ )?(lot|batch)"
    rf"|\b(after|before|since|until|from|up to|except|but) (lots? |batch )?{re.escape(ANOTHER_LOT)}"
    rf"|{re.escape(ANOTHER_LOT)} ?(to|through|[–—-]|\.\.+) ?(lot )?{re.escape(ANOTHER_LOT)}|onwards?\b",
    re.I,
)


def _is_distinct(name: str) -> bool:
    return len(name) > 3 or (len(name) > 1 and any(map(str.isdigit, name)) and not name.isdigit())


def _pattern(lot: str) -> re.Pattern[str]:
    """A short name such as A or 12 is taken for a lot only after the word for one; there K2 will do for K-2."""
    coded = any(map(str.isdigit, lot))
    loose = r"[-_ ./]?".join(map(re.escape, re.findall(r"[^\W\d_]+|\d+", lot))) if coded else re.escape(lot)
    forms = [f"(?P<before>{_AFTER_THE_WORD}){loose}", *[rf"(?<![\w-]){re.escape(lot)}"] * _is_distinct(lot)]
    return re.compile(rf"(?:{'|'.join(forms)})(?![\w-])", re.I if coded else 0)


@dataclass(frozen=True)
class Owners:
    """Which lot each name, serial number and reading belongs to."""

    lots: Sequence[str]
    tests: Sequence[Trials]
    _named: dict[str, set[str]] = field(default_factory=dict, init=False)

    def named(self, text: str) -> set[str]:
        """The keys of the lots that it names, or whose units it names."""
        if text not in self._named:
            found = {lot_key(lot) for lot, pattern in self._patterns.items() if pattern.search(text)}
            self._named[text] = found.union(*(self._serials.get(word.casefold(), ()) for word in _WORD.findall(text)))
        return self._named[text]

    def reaches_others(self, text: str, lot: str) -> bool:
        """Whether it may concern lots that it does not name, as "lots 1 to 5" and "after lot 2" do."""
        return _REACHES_OTHERS.search(self.masked(text, lot)) is not None

    def masked(self, text: str, lot: str) -> str:
        """Any figure may happen to equal a reading, so only those of failures and of the lots it names are withheld."""
        own = lot_key(lot)
        others = self.named(text) - {own}

        def serial(match: re.Match[str]) -> str:
            return match[0] if own in self._serials.get(match[0].casefold(), {own}) else WITHHELD

        def figure(match: re.Match[str]) -> str:
            owners = self._readings.get(float(match[0].replace(",", ".")), {})
            theirs = any(failed or key in others for key, failed in owners.items())
            return WITHHELD if theirs and own not in owners else match[0]

        for name in sorted((name for name in self.lots if lot_key(name) in others), key=len, reverse=True):
            # A list such as "lots A, B and A" takes a pass for each time that the name stands in it.
            for _ in range(3):
                text = self._patterns[name].sub(lambda match: (match["before"] or "") + ANOTHER_LOT, text)
        return _FIGURE.sub(figure, _WORD.sub(serial, text))

    @cached_property
    def _patterns(self) -> dict[str, re.Pattern[str]]:
        return {lot: _pattern(lot) for lot in self.lots}

    def _rows(self) -> Iterator[tuple[Trials, str, list[int]]]:
        for trials in self.tests:
            yield from ((trials, lot_key(lot), rows.tolist()) for lot, rows in trials.lots.items() if lot)

    @cached_property
    def _serials(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for trials, key, rows in self._rows():
            for serial in filter(_is_distinct, map(trials.log.words("serial").__getitem__, rows)):
                found[serial.casefold()].add(key)
        return dict(found)

    @cached_property
    def _readings(self) -> dict[float, dict[str, bool]]:
        """For each value, the lots that have it, and whether on a unit that failed."""
        found = defaultdict[float, dict[str, bool]](dict)
        for trials, key, rows in self._rows():
            for cells in filter(None, (trials.log.numbers.get(each.column) for each in trials.criteria)):
                for row in rows:
                    if (value := cells[row]) is not None:
                        found[abs(value)][key] = found[abs(value)].get(key, False) or bool(trials.failed[row])
        return dict(found)
