"""Unread columns whose entries in a few rows may mean a failure. Each function gives rows, with what marks them."""

import re
from collections import Counter
from collections.abc import Iterator

from reportgen.evaluation.criteria import Criterion
from reportgen.evaluation.outcomes import FAILURES, NO, PASSES
from reportgen.evaluation.rows import folded
from reportgen.logs import Log, SpareColumn
from reportgen.logs.arithmetic import unit_in_heading
from reportgen.logs.headings import split_brackets
from reportgen.logs.remark_words import is_housekeeping, plain_words, speaks_of_failure
from reportgen.logs.units import same_unit, split_suffix

Signs = Iterator[tuple[int, str]]

FEWEST_TO_COMPARE = 4
NO_FINDING = frozenset({"", "-", "–", "—", "n/a", "na", "n.a.", "none"})
_ALL_WELL = re.compile(
    r"(0x|e)?0+|ras|r\.a\.s\.?|o\. ?b\.?|(no|ohne|keine?|sans|aucune?|sin|sem|senza|geen|bez|brak) \w+"
    r"|normal|nominal|intact|goed(gekeurd)?|correct[oa]?|apt[oa]|apro[bv]ad[oa]|zgodn[yae]|годен|合格|正常|良好?",
    re.I,
)
_OF_FINDINGS = re.compile(r"\b(ncr|mrb|fracas|non ?conform|anomal|discrepan|abweichung|beanstand|mangel)")
_OF_ATTEMPTS = re.compile(
    r"\b(attempts?|tries|retr(y|ies)|retests?|versuche|wiederholung(en)?|tentatives?|reprises?)\b"
)
_OF_LIMITS = re.compile(r"\b(limit|spec|usl|lsl|soll|grenz|tol|nominal|target|set)")


def exceptions(log: Log, column: SpareColumn) -> Signs:
    """It says "OK" or "nothing found", or gives the code 0, in nearly every row, and something else in a few."""
    if not 1 < len(column.values) <= 12:
        return
    good = {cell for cell in column.values if (folded(cell) in PASSES and len(cell) > 1) or _ALL_WELL.fullmatch(cell)}
    odd = {cell for cell in column.values - good if folded(cell) not in NO_FINDING | PASSES | FAILURES}
    odd = {cell for cell in odd if not is_housekeeping(cell)}
    if not (good and odd) or unit_in_heading(column.heading) or any(re.fullmatch(r"-?\d+[.,]\d+", c) for c in odd):
        return
    counts = Counter(column.cells)
    if sum(counts[cell] for cell in good) >= max(FEWEST_TO_COMPARE, 0.7 * len(log)):
        for row, cell in enumerate(column.cells):
            if cell in odd:
                yield row, f"'{column.heading[:60]}' has '{cell[:60]}' where other rows have '{min(good)}'"


def findings(log: Log, column: SpareColumn) -> Signs:
    """Its heading speaks of failures or of further attempts, and a few rows have an entry."""
    heading = plain_words(column.heading[:100])
    attempts = _OF_ATTEMPTS.search(heading)
    if not (attempts or _OF_FINDINGS.search(heading) or speaks_of_failure(heading)) or len(column.values) > 200:
        return
    nothing = (
        NO_FINDING | NO | PASSES | ({"1"} if attempts and all(column.cells) and "0" not in column.values else set())
    )
    entries = {cell for cell in column.values if folded(cell) not in nothing and not _ALL_WELL.fullmatch(cell)}
    rows = [row for row, cell in enumerate(column.cells) if cell in entries] if entries else []
    if len(rows) <= len(log) / 2 and not unit_in_heading(column.heading):
        yield from ((row, f"'{column.heading[:60]}' has '{column.cells[row][:60]}'") for row in rows)


def other_readings(log: Log, column: SpareColumn, criterion: Criterion) -> Signs:
    """Its heading is a criterion's with something added, as for a first try or a second channel."""
    own = log.heading_of(criterion.column)
    stem, heading = (
        plain_words(split_suffix(split_brackets(own)[0])[0]),
        plain_words(column.heading[:100].replace("_", " ")),
    )
    if not (stem and re.search(rf"\b{re.escape(stem.replace('_', ' '))}(\b|\d)", heading)) or _OF_LIMITS.search(
        heading
    ):
        return
    unit, expected = unit_in_heading(column.heading), criterion.unit or unit_in_heading(own)
    if (unit and expected and not same_unit(unit, expected)) or not (values := column.numbers):
        return
    low, high = criterion.low, criterion.high
    outside = [
        row
        for row, value in enumerate(values)
        if value is not None and ((low is not None and value < low) or (high is not None and value > high))
    ]
    # What is outside in most rows is another quantity.
    if len(outside) <= len(log) / 2:
        for row in outside:
            yield row, f"'{column.heading[:60]}' is {column.cells[row][:30]}, outside the limits of '{own[:60]}'"
