"""Which heading stands for which column, and whether its unit is the spec's."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from reportgen.logs.log import Column
from reportgen.logs.settings import setting
from reportgen.logs.table import Request, Table, quoted, some
from reportgen.logs.units import quantity, same_unit, split_suffix
from reportgen.problems import Problem, Problems, closest

NUMERIC = ("number", "integer", "moment")

_LONGEST_HEADING = 300
_ALIAS = 10
_BRACKETED = re.compile(r"(.*?) ?[(\[{（]([^(\[{（]*)[)\]}）][ :*]*", re.S)
_FILLER = re.compile(r"[\s_.,:*#/()\[\]{}°'\"\u200b-\u200f]|(?<=\w)-(?=[^\W\d])")
# Overlooking one of these columns can change a verdict, so a heading that may mean it earns a warning.
_OTHER_NAMES = {
    "void": ("notest", "invalid", "excluded", "voided"),
    "state": ("status", "censored", "censoring", "suspended", "event"),
    "count": ("quantity", "qty", "counts", "frequency"),
    "lot": ("batch", "batchno", "batchnumber", "lots"),
    "serial": ("sn",),
    "position": ("pos",),
}


@lru_cache(maxsize=8192)
def key(heading: str) -> str:
    """A heading without its case, spacing and punctuation, so that `Delay (ms)` is `delay_ms`."""
    text = unicodedata.normalize("NFKC", heading.replace("º", "°")).casefold()
    text = re.sub(r"(?<=\d)[\s_.,/]+(?=\d)", "~", text)
    return _FILLER.sub("", text).replace("μ", "u").replace("ω", "ohm").replace("%", "pct") or text


def split_brackets(heading: str) -> tuple[str, str | None]:
    match = _BRACKETED.fullmatch(heading) if len(heading) < _LONGEST_HEADING else None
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
        self.heading = heading[:_LONGEST_HEADING]
        base, self.bracket = split_brackets(self.heading)
        self.whole, self.base = key(self.heading), key(base)
        self.unit = unit or self.bracket

    def fit(self, column: Column, mapped: str | None, position: str) -> tuple[int, bool] | None:
        """A rank, lower for a closer fit, and whether the spelling differs; None if it does not fit."""
        if mapped is not None and mapped.casefold() == position:
            return 0, False
        if not self.heading:
            return None
        for offset, name in ((0, mapped), (3, column.name)):
            if name is None:
                continue
            name = name[:_LONGEST_HEADING].strip()
            if self.whole == key(name):
                return offset + (0 if offset or self.heading == name else 1), self.heading != name
            if self.base == key(name):
                return offset + 2, True
        for rank, alias in enumerate(column.aliases):
            if key(alias) in (self.whole, self.base):
                return _ALIAS + rank, True
        if column.type not in NUMERIC:
            return None
        stem, suffix = split_suffix(column.name)
        if suffix and self.unit and quantity(self.unit) and self.base == key(stem):
            return (6 if same_unit(self.unit, column.unit or suffix) else 7), True
        stem, suffix = split_suffix(self.heading)
        if suffix and column.unit and same_unit(suffix, column.unit) and key(stem) == key(column.name):
            return 6, True
        return None


def assign(table: Table, request: Request, problems: Problems) -> dict[str, int]:
    """The position of each column that the table has. Reports doubled headings and foreign units."""
    found = candidates(table.headings, table.units, request)
    for column in request.columns:
        positions = found.get(column.name, [])
        if len(positions) > 1:
            both = " and ".join(f"{index + 1} ({quoted(table.headings[index])})" for index in positions[:4])
            hint = f"Rename one, or choose with `columns: {{{column.name}: column {positions[0] + 1}}}` in the spec."
            problems.add("duplicate_column", f"columns {both} both stand for '{column.name}'.", table.place, hint)
        elif positions and column.type in NUMERIC:
            problems.extend(_check_unit(table, positions[0], column, request))
    return {name: positions[0] for name, positions in found.items()}


def _check_unit(table: Table, index: int, column: Column, request: Request) -> Iterator[Problem]:
    heading, expected = table.headings[index], unit_of(column)
    real = request.settings.units.get(column.name)
    stated = [real] if real else _stated_units(table, index, column, request)
    if real:
        for unit in _stated_units(table, index, column, request):
            if not same_unit(unit, real):
                effect = f"takes {column.name} to be in {real}, where the log says {quoted(unit)}"
                table.settle("units", effect, table.place.line)
        table.facts.append((f"Unit of {column.name}", f"{real}, by the settings"))
    elif stated and not expected:
        table.facts.append((f"Unit of {column.name}", f"{stated[0]} in the log; the spec states none"))
    for unit in stated:
        if expected and not same_unit(unit, expected):
            yield Problem(
                "unit_mismatch",
                f"the column {quoted(heading)} is in {quoted(unit)}, but the spec has '{column.name}' in '{expected}'.",
                table.place,
                f"Nothing is converted: bring the readings and the spec to one unit. If the readings really are in "
                f"{expected}, {setting(f'units: {{{column.name}: {expected}}}')}.",
            )


def _stated_units(table: Table, index: int, column: Column, request: Request) -> list[str]:
    heading = table.headings[index]
    base, bracket = split_brackets(heading)
    named = key(heading) in (key(column.name), key(request.headings.get(column.name, "")))
    stated = [table.units[index]] if index in table.units else []
    # Brackets that the spec itself spells out, or that show how a date is written, need not hold a unit.
    if bracket and (quantity(bracket) or not (named or re.search("yy|jj|aa|hh|utc|date", bracket, re.I))):
        stated.append(bracket)
    suffix = split_suffix(base)[1]
    if suffix and key(base) != key(column.name) and quantity(suffix) == quantity(unit_of(column) or ""):
        stated.append(suffix)
    return stated


def missing_column(column: Column, table: Table, taken: Mapping[str, int], request: Request) -> Problem:
    wanted = request.headings.get(column.name, column.name)
    spare = [heading for index, heading in enumerate(table.headings) if heading and index not in taken.values()]
    near = closest(wanted, (heading[:100] for heading in spare))
    listed = some(quoted(heading, 30) for heading in table.headings if heading)
    hint = (
        f"If {quoted(near)} is meant, rename it or set `columns: {{{column.name}: {near}}}` in the spec."
        if near
        else f"Add it, or name the heading that stands for it with `columns: {{{column.name}: HEADING}}` in the spec."
    )
    message = f"the log has no column '{wanted}'." + (f" Its headings are {listed}." if listed else "")
    return Problem("missing_column", message, table.place, hint)


def overlooked(table: Table, taken: Mapping[str, int], request: Request) -> Iterator[Problem]:
    """Warnings for filled columns that nobody asked for, but that look like an optional column which is absent."""
    for column in request.columns:
        if column.name in taken or column.name not in _OTHER_NAMES:
            continue
        for index, heading in enumerate(table.headings):
            words = re.findall(r"[^\W_]+", heading[:_LONGEST_HEADING].casefold())
            alike = column.name in words or key(heading[:_LONGEST_HEADING]) in _OTHER_NAMES[column.name]
            if (
                alike
                and index not in taken.values()
                and any(table.cells[index])
                and not is_ignored(heading, index, request)
            ):
                yield Problem(
                    "column_not_used",
                    f"the column {quoted(heading)} is shown but not used; it is not taken for '{column.name}'.",
                    table.place,
                    f"If it should be, rename it or set `columns: {{{column.name}: {heading[:60]}}}` in the spec.",
                )
