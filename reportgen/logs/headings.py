"""Which heading stands for which column."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from reportgen.logs.log import Column
from reportgen.logs.table import Request
from reportgen.logs.units import quantity, same_unit, split_suffix

NUMERIC = ("number", "integer", "moment")

LONGEST_HEADING = 300
_ALIAS = 10
_BRACKETED = re.compile(r"(.*?) ?[(\[{（]([^(\[{（]*)[)\]}）][ :*]*", re.S)
_FILLER = re.compile(r"[\s_.,:*#/()\[\]{}°'\"\u200b-\u200f]|(?<=\w)-(?=[^\W\d])")
_USUAL_ALIASES = {
    "serial": ("s/n", "serial no", "serial number", "seriennummer", "serien-nr", "n° de série", "numéro de série"),
    "lot": (
        *(
            f"{word} {sign}"
            for word in ("lot", "los", "batch", "chargen")
            for sign in ("no", "nr", "number", "nummer", "id", "code")
        ),
        *("los", "n° lot", "n° de lot", "numéro de lot", "lote", "lotto"),
    ),
}
"""Headings that mean one thing in any log."""
_OF_RESULTS = (
    "test result",
    "pass/fail",
    "ergebnis",
    "prüfergebnis",
    "testergebnis",
    "résultat",
    "resultat",
    "resultado",
)
_TRANSLATIONS = {
    "result": _OF_RESULTS,
    "outcome": _OF_RESULTS,
    "event": ("ereignis", "événement", "évènement", "evenement", "evento"),
    "time": ("laufzeit", "zeit", "temps", "tiempo"),
    "duration": ("dauer", "durée", "duración"),
}
"""Headings that are taken for a column which the log must have."""
_HOURS = ("hours", "running hours", "operating hours", "betriebsstunden", "stunden", "heures")
_TIMES_OF_DAY = ("uhrzeit", "heure")


def with_usual_aliases(column: Column) -> Column:
    aliases = [*column.aliases, *_USUAL_ALIASES.get(column.name, ())]
    if column.required and column.name == "time" and column.type == "moment":
        aliases += [*_HOURS * same_unit(column.unit or "", "h"), *_TRANSLATIONS["time"], *_TIMES_OF_DAY]
    elif column.required:
        aliases += _TRANSLATIONS.get(column.name, ())
    return replace(column, aliases=tuple(aliases))


@lru_cache(maxsize=8192)
def key(heading: str) -> str:
    """A heading without its case, spacing and punctuation, so that `Delay (ms)` is `delay_ms`."""
    text = unicodedata.normalize("NFKC", heading.replace("º", "°")).casefold()
    text = re.sub(r"(?<=\d)[\s_.,/]+(?=\d)", "~", text)
    return _FILLER.sub("", text).replace("μ", "u").replace("ω", "ohm").replace("%", "pct") or text


def split_brackets(heading: str) -> tuple[str, str | None]:
    match = _BRACKETED.fullmatch(heading) if len(heading) < LONGEST_HEADING else None
    return (match[1], match[2].strip()) if match else (heading, None)


def unit_of(column: Column) -> str | None:
    """The declared unit, or else the one that ends the column's name."""
    return (column.unit or split_suffix(column.name)[1]) if column.type in NUMERIC else None


def candidates(headings: Sequence[str], units: Mapping[int, str], request: Request) -> dict[str, list[int]]:
    """For each column that is found, the positions of the headings that fit it best."""
    forms = [_Forms(heading, units.get(index)) for index, heading in enumerate(headings)]
    fits = {}
    for column in request.columns:
        mapped = request.headings.get(column.name)
        fits[column.name] = {
            index: fit
            for index, form in enumerate(forms)
            if (fit := form.fit(column, mapped, f"column {index + 1}")) is not None
            and not (fit[0] >= _ALIAS and is_ignored(form.heading, index, request))
        }
    best: dict[int, tuple[int, bool]] = {}
    for ranks in fits.values():
        for index, fit in ranks.items():
            best[index] = min(fit, best.get(index, fit))
    found = {}
    for name, ranks in fits.items():
        own = {index: fit[0] for index, fit in ranks.items() if fit == best[index]}
        if own:
            found[name] = [index for index, rank in own.items() if rank == min(own.values())]
    return found


def is_ignored(heading: str, index: int, request: Request) -> bool:
    ignored = set(map(key, request.settings.ignore))
    return bool(ignored) and not ignored.isdisjoint((key(heading), key(f"column {index + 1}")))


class _Forms:
    """The ways in which one heading can be taken."""

    def __init__(self, heading: str, unit: str | None) -> None:
        self.heading = heading[:LONGEST_HEADING]
        base, self.bracket = split_brackets(self.heading)
        self.whole, self.base = key(self.heading), key(base)
        self.unit = unit or self.bracket
        self.parts = set(map(key, re.split(r"/|\n", base)))
        """It may say the same in two languages."""

    def fit(self, column: Column, mapped: str | None, position: str) -> tuple[int, bool] | None:
        """A rank, lower for a closer fit, and whether the spelling differs; None if it does not fit."""
        if mapped is not None and mapped.casefold() == position:
            return 0, False
        if not self.heading:
            return None
        for offset, name in ((0, mapped), (3, column.name)):
            if name is None:
                continue
            name = name[:LONGEST_HEADING].strip()
            if self.whole == key(name):
                return offset + (0 if offset or self.heading == name else 1), self.heading != name
            if self.base == key(name):
                return offset + 2, True
        for rank, alias in enumerate(column.aliases):
            if key(alias) in (self.whole, self.base):
                return _ALIAS + rank, True
        if (
            len(self.parts) == 2
            and self.parts - {key(column.name)} <= set(map(key, column.aliases))
            and column.required
        ):
            return _ALIAS, True
        if column.type not in NUMERIC:
            return None
        stem, suffix = split_suffix(column.name)
        if suffix and self.unit and quantity(self.unit) and self.base == key(stem):
            return (6 if same_unit(self.unit, column.unit or suffix) else 7), True
        stem, suffix = split_suffix(self.heading)
        if suffix and column.unit and same_unit(suffix, column.unit) and key(stem) == key(column.name):
            return 6, True
        return None
