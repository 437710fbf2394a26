"""Lives without a column of states: one column for failures and another for survivors, or a flag on each time."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from reportgen.logs import limits
from reportgen.logs.heading_row import Header, as_header
from reportgen.logs.headings import candidates, split_brackets
from reportgen.logs.remark_words import plain_words
from reportgen.logs.settings import LogSettings
from reportgen.logs.shapes import counts_up, value_of
from reportgen.logs.table import Request, Row, Sheet, quoted

_FAILED = re.compile(r"\b(fail|ttf\b|broke|fractur|ausf[a]ll|ausgefallen|bruch|defaill|ruptur|fall[oa]s?\b|guast)")
_SURVIVED = re.compile(
    r"\b(susp|(right )?cens[ou]r|surviv|run ?outs?\b|unfailed|(not|no|non|without) fail|still running|zensiert"
    r"|durchlauf|uberleb|(nicht|ohne) aus(ge)?f|(non|sans) (defaill|ruptur))"
)
_NO_TIMES = re.compile(r"\b(left|interval|modes?|cause|reason|rate|date|cum\w*|total|prob\w*|fraction|percent)\b")
_TIMES = re.compile(r"times?\b|\b(ages?|at|after|hours|cycles|life|ttf|bei|nach|temps|apres)\b|zeit")
_FLAGGED = re.compile(r"([0-9][0-9.,' ]{0,30}?) ?([*FSfs])")
_TICKS = frozenset({"x", "✓", "✔", "y", "yes", "ja", "oui", "true"})
_NOTHING = frozenset({"", "-", "–", "—"})
_STATES = ("failed", "suspended")


def with_states(sheet: Sheet, request: Request) -> tuple[Sheet, Header] | None:
    """The sheet with a row for each entry of the two columns. They hold times, or beside a time, counts or ticks."""
    if not any(column.name == "state" and "suspended" in column.choices for column in request.columns):
        return None
    top = islice(sheet.rows(), limits.ROWS_SEARCHED_FOR_HEADINGS)
    line, headings, pair = next(((at, cells, its) for at, cells in top if (its := _pair(cells))), (0, [], None))
    if request.settings.header_row not in (None, line):
        return None
    if not pair or any(headings[at] in request.headings.values() for at in pair):
        return None
    others = [at for at in range(len(headings)) if at not in pair]
    found = candidates([headings[at] for at in others], {}, request)
    if not found.keys().isdisjoint(("state", "end", "meter_off")):
        return None
    rows = [(at, cells + [""] * (len(headings) - len(cells))) for at, cells in sheet.rows() if at > line]
    columns = [["" if cells[at] in _NOTHING else cells[at] for _, cells in rows] for at in pair]
    rest = [[cells[at] for _, cells in rows] for at in others]
    heading: str | None
    if "time" in found or "time" in request.headings:
        heading, entries = "count", None if "count" in found else _counts(*columns)
    else:
        heading, entries = _time_heading([headings[at] for at in pair]), columns
        entries = entries if _are_times([headings[at] for at in pair], columns, rest) else None
    if not (heading and entries) or any(len(cells) > len(headings) for _, cells in rows):
        return None
    new = [*(headings[at] for at in others), heading, "state"]

    def restated() -> Iterator[Row]:
        yield from (row for row in islice(sheet.rows(), line) if row[0] < line)
        yield line, list(new)
        for (at, cells), *both in zip(rows, *entries, strict=True):
            own = [cells[each] for each in others]
            yield from ((at, [*own, cell, state]) for cell, state in zip(both, _STATES, strict=True) if cell)
            if not any(both) and heading != "count":
                yield at, [*own, "", ""]

    layout = f"failures under {quoted(headings[pair[0]])}, and survivors under {quoted(headings[pair[1]])}"
    moved = {**{at: number for number, at in enumerate(others)}, **dict.fromkeys(pair, len(others))}
    marks = {at: {moved.get(cell, cell): mark for cell, mark in own.items()} for at, own in sheet.marks.items()}
    facts = (*sheet.facts, ("Layout", layout))
    return replace(sheet, rows=restated, facts=facts, marks=marks), as_header(line, new, request)


def without_flags(cells: Sequence[str], settings: LogSettings) -> tuple[list[str], dict[int, str]]:
    """The cells with 5000*, 1450F and 5000 S as bare numbers, and the flags of those rows.

    An S is a flag only beside an F, since it may stand for seconds.
    """
    marked = {cell for cell in cells if cell.endswith(("*", "F", "S", "f", "s")) and cell not in settings.read_as}
    found = {cell: match for cell in marked if (match := _FLAGGED.fullmatch(cell))}
    if not any(match[2] in "Ff" for match in found.values()):
        found = {cell: match for cell, match in found.items() if match[2] == "*"}
    flags = {row: found[cell][2].upper() for row, cell in enumerate(cells) if cell in found}
    return [found[cell][1] if cell in found else cell for cell in cells], flags


def _pair(headings: Sequence[str]) -> tuple[int, int] | None:
    words = [plain_words(heading[:100].replace("_", " ")) for heading in headings]
    named = [at for at, each in enumerate(words) if len(each.split()) < 6 and not _NO_TIMES.search(each)]
    survived = [at for at in named if _SURVIVED.search(words[at])]
    failed = [at for at in named if _FAILED.search(words[at]) and at not in survived]
    # Failures between or before inspections in a third column must not go missing.
    third = any(re.search(r"\b(left|interval) ?cens", each) for each in words)
    return (failed[0], survived[0]) if len(failed) == len(survived) == 1 and not third else None


def _time_heading(headings: Sequence[str]) -> str | None:
    """With the unit that they state, so that it is checked. None if they state two."""
    units = {unit for heading in headings if (unit := split_brackets(heading)[1])}
    words = (word for each in headings for word in plain_words(each.replace("_", " ")).split())
    units = units or {word for word in words if word in ("hours", "minutes", "days", "years", "cycles", "km", "miles")}
    return None if len(units) > 1 else f"time ({units.pop()})" if units else "time"


def _are_times(headings: Sequence[str], columns: Sequence[Sequence[str]], rest: Sequence[Sequence[str]]) -> bool:
    """Each unit has one of the two; or they are two lists, with nothing beside them but the numbers of the rows."""
    values = [value for cells in columns for cell in cells if cell and (value := value_of(cell)) is not None]
    if len(values) < 0.8 * sum(bool(cell) for cells in columns for cell in cells) or set(values) <= {0, 1}:
        return False
    beside = [cells for cells in rest if any(cells) and not (cells[0] == "1" and counts_up(cells))]
    if any(all(both) for both in zip(*columns, strict=True)):
        return not beside
    # Beside another column of figures they may be counts.
    said = all(split_brackets(each)[1] or _TIMES.search(plain_words(each.replace("_", " "))) for each in headings)
    figures = (cells for cells in beside if all(value_of(cell) is not None for cell in cells))
    return said or not any(figures)


def _counts(failed: Sequence[str], survived: Sequence[str]) -> list[list[str]] | None:
    """None where they are no counts, or may be running totals."""
    numbers = []
    for cells in (failed, survived):
        typed = ["1" if cell.casefold() in _TICKS else cell or "0" for cell in cells]
        if not all(cell.isascii() and cell.isdecimal() and len(cell) < 10 for cell in typed):
            return None
        numbers.append(list(map(int, typed)))
    failures, survivors = numbers
    losses = [before - after for before, after in pairwise(survivors)]
    if all(survivors[:-1]) and len(losses) > 1 and losses == failures[1:]:
        # The survivors are those that were left after each row, so only the last are not seen again.
        survivors = [0] * len(losses) + survivors[-1:]
    elif losses and all(survivors[:-1]) and min(losses) >= 0 and survivors[0] > 1:
        return None
    if len(set(failures)) > 3 and failures == sorted(failures):
        return None
    return [[str(number or "") for number in each] for each in (failures, survivors)] if failures else None
