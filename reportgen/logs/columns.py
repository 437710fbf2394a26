"""The columns that a table was asked for: whether each is there, once, and in the spec's unit."""

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from reportgen.logs.doubts import log_answer
from reportgen.logs.headings import LONGEST_HEADING, NUMERIC, candidates, is_ignored, key, split_brackets, unit_of
from reportgen.logs.log import Column
from reportgen.logs.shapes import DATE, could_be, counts_up, value_of
from reportgen.logs.table import Request, Table, quoted, some
from reportgen.logs.units import factor, is_translated, quantity, same_unit, split_suffix
from reportgen.problems import Answer, Problem, Problems

_MOST_OFFERED = 8
_UNIT_IN_WORDS = re.compile(r"[(\[] ?([^()\[\]]{1,12}?) ?[)\]]|(?:\b(?:in|en|em|w|i|в) |/ ?)([^\s,;.()]{1,12})", re.I)
_SCALED = re.compile(r"(in )?([x×*·] ?10+|10 ?(\^-?\d|[⁻²³⁶]+)|1/10+|10{3,}|0[.,]0*1) ?(?P<unit>[^\W\d]*)", re.I)
_UNIT_LABEL = re.compile(r"(?:(\w+)[ _-])?(?:units?|einheit|unité|unidad|unità)(?:[ _-]label)? ?[:=]? ?(.*)", re.I)
# Overlooking one of these columns can change a verdict, so a heading that may mean it earns a warning.
_OTHER_NAMES = {
    "void": ("notest", "invalid", "excluded", "voided"),
    "state": ("status", "censored", "censoring", "suspended", "event"),
    "count": ("quantity", "qty", "counts", "frequency"),
    "lot": ("batch", "batchno", "batchnumber", "lots"),
    "serial": ("sn",),
    "position": ("pos",),
}


def assign(table: Table, request: Request, problems: Problems) -> dict[str, int]:
    """The position of each column that the table has. Reports doubled headings and foreign units."""
    found = candidates(table.headings, table.units, request)
    for column in request.columns:
        positions = found.get(column.name, [])
        if len(positions) > 1:
            both = " and ".join(f"{index + 1} ({quoted(table.headings[index])})" for index in positions[:4])
            answers = [_answer(column, f"column {at + 1}") for at in positions[:_MOST_OFFERED]]
            message = f"columns {both} both stand for '{column.name}'."
            problems.add("duplicate_column", message, table.place, answers=answers)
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
            answers = [log_answer(f"the readings are really in {expected}", units={column.name: expected})]
            converts = len(set(stated)) == 1 and column.converts_to is None and factor(unit, expected)
            if converts:
                answers.insert(0, log_answer(f"they are in {unit}, and are converted", convert={column.name: unit}))
            yield Problem(
                "unit_mismatch",
                f"the column {quoted(heading)} is in {quoted(unit)}, but the spec has '{column.name}' in '{expected}'.",
                table.place,
                "" if converts else "Bring the readings and the spec to one unit, unless the heading is wrong.",
                answers,
            )


def _stated_units(table: Table, index: int, column: Column, request: Request) -> list[str]:
    heading = table.headings[index]
    base, bracket = split_brackets(heading)
    named = key(heading) in (key(column.name), key(request.headings.get(column.name, "")))
    stated = [table.units[index]] if index in table.units else []
    # Brackets that the spec itself spells out, or that show how a date is written, need not hold a unit.
    if bracket and (
        quantity(bracket) or not (named or re.search("yy|jj|aa|hh|utc|date|[hm]:[ms]|min:s", bracket, re.I))
    ):
        stated.append(bracket)
    suffix = split_suffix(base)[1]
    if suffix and key(base) != key(column.name) and quantity(suffix) == quantity(unit_of(column) or ""):
        stated.append(suffix)
    if request.first_release:
        return [unit for unit in stated if not is_translated(unit)]
    if not (expected := unit_of(column)):
        return stated
    if bracket and not stated and key(heading) != key(column.name) and _may_be_another_unit(bracket, expected):
        return [bracket]
    if stated := stated + _units_beside(table, index, expected):
        return stated
    return _units_like(expected, _units_in(heading)) or _units_like(expected, _units_above(table))


def _may_be_another_unit(bracket: str, expected: str) -> bool:
    """A multiple, as in "x10 ms" and "1000 h"; or one word in letters that no known unit or English remark has."""
    if scaled := _SCALED.fullmatch(bracket):
        return not scaled["unit"] or quantity(scaled["unit"]) == quantity(expected)
    return bracket.isalpha() and not bracket.isascii()


def _units_beside(table: Table, index: int, expected: str) -> list[str]:
    """An instrument may give each reading's unit in the next column."""
    cells = table.cells[index + 1] if index + 1 < len(table.cells) else []
    if quantity(next(filter(None, cells[:200]), "")[:20]) != (quantity(expected) or "none"):
        return []
    units = list(filter(None, dict.fromkeys(cells)))
    labelled = not table.headings[index + 1] or _UNIT_LABEL.fullmatch(table.headings[index + 1][:LONGEST_HEADING])
    # Under another heading, a lone letter such as Y or D is more likely a code.
    plain = labelled or any(len(unit) > 1 or same_unit(unit, expected) for unit in units)
    return units if plain and all(quantity(unit) == quantity(expected) for unit in units) else []


def _units_in(text: str) -> list[str]:
    return [
        one or other for one, other in _UNIT_IN_WORDS.findall(unicodedata.normalize("NFKC", text[:LONGEST_HEADING]))
    ]


def _units_like(expected: str, units: Sequence[str]) -> list[str]:
    """Those that measure the same thing, unless the spec's own is among them."""
    alike = [unit for unit in units if quantity(unit) and quantity(unit) == quantity(expected)]
    return [expected] if any(same_unit(unit, expected) for unit in alike) else alike[:1]


def _units_above(table: Table) -> list[str]:
    """From "Unit: N", an instrument's "Y_Unit_Label", or "All times in minutes"."""
    units: list[str] = []
    for _, cells in table.above:
        filled = [cell[:LONGEST_HEADING] for cell in cells if cell]
        for at, cell in enumerate(filled):
            if (label := _UNIT_LABEL.fullmatch(cell)) and (label[1] or "").casefold() != "x":
                units += [label[2]] if label[2] else filled[at + 1 :]
            elif len(filled) == 1:
                units += re.findall(r"\b(?:in|en) ([^\s,;.()]{1,12})[.)]?$", cell)
    return units


def _answer(column: Column, heading: str) -> Answer:
    return Answer({"columns": {column.name: heading}}, f"{quoted(heading)} is {column.name}")


def missing_column(column: Column, table: Table, taken: Mapping[str, int], request: Request) -> Problem:
    wanted = request.headings.get(column.name, column.name)
    spare = [at for at in range(len(table.headings)) if at not in taken.values() and _could_hold(table, at, column)]
    spare.sort(key=lambda at: -SequenceMatcher(None, key(wanted), key(table.headings[at][:100])).ratio())
    answers = [_answer(column, table.name_of(at)) for at in spare[:_MOST_OFFERED]]
    listed = some(quoted(heading, 30) for heading in table.headings if heading)
    hint = (
        "If it is none of these, add it."
        if answers
        else f"Add it, or name its heading with `columns: {{{column.name}: HEADING}}`."
    )
    message = f"the log has no column '{wanted}'." + (f" Its headings are {listed}." if listed else "")
    return Problem("missing_column", message, table.place, hint, answers)


def _could_hold(table: Table, at: int, column: Column) -> bool:
    """By the type of its cells. The numbers of the rows are nobody's readings."""
    cells = [row[at] for row in table.sample if at < len(row)] or table.cells[at][:200]
    if not (cells := list(filter(None, cells))):
        return bool(table.headings[at]) and not (table.sample or table.lines)
    if column.type in NUMERIC:
        numbers_rows = len(cells) > 3 and cells[0] == "1" and counts_up(cells)
        return sum(could_be(column, cell) for cell in cells) >= len(cells) / 2 and not numbers_rows
    if not column.choices or any(could_be(column, cell) for cell in cells):
        return True
    words = set(cells)
    is_figure = any(DATE.fullmatch(word) or (value_of(word) is not None and len(word) > 1) for word in words)
    return len(words) <= max(3, min(8, len(cells) - 1)) and not (is_figure and all(word[0].isdigit() for word in words))


def not_taken_for(name: str) -> str:
    return f"it is not taken for '{name}'."


def overlooked(table: Table, taken: Mapping[str, int], request: Request) -> Iterator[Problem]:
    """Warnings for filled columns that nobody asked for, but that look like an optional column which is absent."""
    for column in request.columns:
        if column.name in taken or column.name not in _OTHER_NAMES:
            continue
        for index, heading in enumerate(table.headings):
            words = re.findall(r"[^\W_]+", heading[:LONGEST_HEADING].casefold())
            alike = column.name in words or key(heading[:LONGEST_HEADING]) in _OTHER_NAMES[column.name]
            if (
                alike
                and index not in taken.values()
                and any(table.cells[index])
                and (request.first_release or column.name != "count" or set(table.cells[index]) != {"1"})
                and not is_ignored(heading, index, request)
            ):
                yield Problem(
                    "column_not_used",
                    f"the column {quoted(heading)} is shown but not used; {not_taken_for(column.name)}",
                    table.place,
                    f"If it should be, set `columns: {{{column.name}: {json.dumps(heading, ensure_ascii=False)}}}`; "
                    "if not, name it in `log.ignore`.",
                )
