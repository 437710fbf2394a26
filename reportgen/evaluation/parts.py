"""Unread columns that may hold a further part of one that is read: more time down, or more units that failed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, pairwise
from operator import not_
from statistics import fmean

from reportgen.formats import listing
from reportgen.logs import Log, SpareColumn, log_answer
from reportgen.logs.arithmetic import unit_in_heading
from reportgen.logs.units import factor, quantity

_OF_TIME = re.compile(
    r"time\b|wait|delay|logisti|hours|zeit\b|dauer|warte|attente|temps|durée|délai|espera|attesa", re.I
)
_COMPARABLE, _COMPARABLE_IN_A_UNIT = 30, 1000
_MOST_PARTS = 6


def doubt_more_time(log: Log, name: str, unit: str = "", only: Sequence[bool] = ()) -> None:
    """Lengths of time of about its size, which neither run on as a clock does, nor add up to it.

    With `only`, a column that has a figure in any other row is no part.
    """
    own = log.numbers.get(name)
    if not own or not any(own):
        return
    size = fmean(filter(None, own))
    parts = [each for each in log.spare if _is_a_length(each, size, unit)]
    if only:
        parts = [each for each in parts if not any(compress(each.numbers or (), map(not_, only)))]
    _doubt_parts(log, name, own, parts, "time")


def _is_a_length(column: SpareColumn, size: float, own_unit: str) -> bool:
    unit = unit_in_heading(column.heading)
    if not (quantity(unit) == "time" if unit else _OF_TIME.search(column.heading)):
        return False
    filled = list(filter(None, column.numbers or ()))
    runs_on = len(filled) > 3 and all(one < other for one, other in pairwise(filled))
    # An age in hours is far longer than any wait.
    most = size * (_COMPARABLE_IN_A_UNIT / float(factor(unit, own_unit) or 1e-6) if unit else _COMPARABLE)
    return bool(filled) and not runs_on and min(filled) > 0 and fmean(filled) < most


def doubt_more_defectives(log: Log, failed: Sequence[int], inspected: Sequence[int]) -> None:
    """Small counts, often none, that are too large in some row to be a breakdown of its defectives."""

    def may_be(column: SpareColumn) -> bool:
        if not all(cell.isdecimal() and len(cell) < 10 for cell in column.values):
            return False
        rows = [(int(cell or 0), *both) for cell, *both in zip(column.cells, failed, inspected, strict=True)]
        fits = all(more + bad <= units and more < units / 2 for more, bad, units in rows if more)
        return fits and any(more > bad for more, bad, _ in rows) and any(not more for more, _, _ in rows)

    if "defective" in log.text and "passed" not in log.text:
        _doubt_parts(log, "defective", failed, list(filter(may_be, log.spare)), "units that failed")


def _doubt_parts(log: Log, name: str, own: Sequence[float | None], parts: Sequence[SpareColumn], what: str) -> None:
    rows = list(zip(own, *(each.numbers or () for each in parts), strict=False))
    # A total beside its parts accounts for them all.
    totals = {at for at in range(len(parts) + 1) if all(_is_the_sum(row, at) for row in rows)}
    if not parts or 0 in totals:
        return
    parts = [each for at, each in enumerate(parts, 1) if at not in totals][:_MOST_PARTS]
    choices = [[each.heading] for each in parts]
    choices = [[each.heading for each in parts], *choices] if parts[1:] else choices
    others = []
    for chosen in choices:
        rest = [each.heading for each in parts if each.heading not in chosen]
        means = f"{_named(chosen)} must be added to '{log.heading_of(name)[:60]}'"
        others.append(replace(log_answer(means, add={name: chosen}, **{"ignore": rest} if rest else {}), unlikely=True))
    if others:
        taken = log_answer("nothing is to be added", ignore=choices[0])
        message = (
            f"{_named(choices[0])} may hold more {what} than '{log.heading_of(name)[:60]}' has. Is it to be added?"
        )
        log.doubt("column_not_read", message, parts[0].place, taken, others)


def _is_the_sum(row: Sequence[float | None], at: int) -> bool:
    return abs(2 * (row[at] or 0) - sum(filter(None, row))) <= 0.02 * (row[at] or 0)


def _named(headings: Sequence[str]) -> str:
    return listing(f"'{heading[:60]}'" for heading in headings)
