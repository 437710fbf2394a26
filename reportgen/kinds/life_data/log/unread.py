"""Unread columns that, by what they hold, could be counts, entry ages, serials or failure modes."""

import re
from collections import Counter
from collections.abc import Sequence

from reportgen.evaluation.rows import folded
from reportgen.kinds.life_data.design import assumed_shape
from reportgen.kinds.life_data.log.repeats import is_history
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.logs import Log
from reportgen.logs.doubts import SpareColumn
from reportgen.logs.headings import split_brackets
from reportgen.logs.units import quantity
from reportgen.problems import Answer

_COUNT_HEADING = re.compile(r"counts?|freq|frequency|n|units|number|no\.? of units")
_ENTRY_HEADING = re.compile(
    r"\b(entry|start|initial|prior|truncat|before|previous|pre-?(ag|run|test)|burn.?in|recei[pv]|arriv|age\b|already"
    r"|vorlauf|vorher|anfang|\w*beginn|alter\b|âge|avant|début|entrée)"
)
_MODE_HEADING = re.compile(r"\bmode|cause|mechanism|reason|defect|ursache|(fehler|ausfall)(art|bild)|mécanisme")
_BLANK = frozenset({"", "-", "–", "—"})


def doubt_unread_columns(
    spec: LifeDataSpec, log: Log, spare: Sequence[SpareColumn], times: Sequence[float], states: Sequence[str]
) -> None:
    for column in spare:
        others: list[Answer] = []
        if "count" not in log.text and _could_be_counts(log, column, times, states):
            others.append(column.read_as("count", "it is how many units each row stands for"))
        if log.numbers.keys().isdisjoint(("entry", "meter_on")) and _could_be_ages(spec, column, times):
            others.append(column.read_as("entry", "it is the age at which each unit came under observation"))
            others.append(column.read_as("meter_on", "it is the meter at the start, to be taken from the time"))
            if "time_from" not in log.text and _could_be_last_checks(column, times, states):
                others.append(column.read_as("time_from", "it is when each unit was last seen working"))
        if (
            "serial" not in log.text
            and 4 <= len(column.values) <= len(log) / 2
            and is_history(column.cells, times, states)
        ):
            means = "it names the units, and the last row of each counts"
            others.append(column.read_as("serial", means, log={"repeated_serials": "history"}))
        if "mode" not in log.text and spec.judges and not assumed_shape(spec) and _could_be_modes(column, states):
            others.append(column.read_as("mode", "it is the failure mode"))
        message = f"what does the column '{column.heading[:60]}' hold?"
        log.doubt("column_not_read", message, column.place, column.ignored(), others)


def frequencies(log: Log) -> SpareColumn | None:
    """In a table of intervals, a column of this name has one meaning. Elsewhere it may be in hertz."""
    for column in log.spare:
        if folded(column.heading) in ("frequency", "freq") and all(re.fullmatch("[0-9]{1,9}", x) for x in column.cells):
            log.explain("Column count", f"'{column.heading}' is how many units each row stands for")
            return column
    return None


def _labels(numbers: Sequence[float]) -> bool:
    """Whether they number the rows, perhaps with a few gaps, or go evenly round some positions."""
    tally = Counter(numbers)
    if len(tally) == len(numbers) >= 6 and min(tally) == 1 and max(tally) <= 1.25 * len(tally):
        return all(number.is_integer() for number in tally)
    return len(tally) == max(tally) - min(tally) + 1 > 2 and max(tally.values()) - min(tally.values()) <= 1


def _could_be_counts(log: Log, column: SpareColumn, times: Sequence[float], states: Sequence[str]) -> bool:
    """Units are grouped so that no two rows are alike, and some of the groups are small."""
    if not all(value.isdecimal() for value in column.values) or "" in column.cells:
        return False
    counts = [float(cell) for cell in column.cells]
    if max(counts) < 2:
        return False
    if _COUNT_HEADING.fullmatch(folded(column.heading)) and not (_labels(counts) and counts == sorted(counts)):
        return True
    if "serial" in log.text or split_brackets(column.heading)[1] or _labels(counts):
        return False
    grouped = len(set(zip(times, states, log.words("mode"), strict=True))) == len(log)
    return grouped and (len(log) == 1 or min(counts) <= min(10, max(counts) / 2))


def _could_be_ages(spec: LifeDataSpec, column: SpareColumn, times: Sequence[float]) -> bool:
    """None is above its row's time, and they are neither slight beside the times nor all much the same."""
    if column.numbers is None or not all(0 <= (age or 0) <= t for age, t in zip(column.numbers, times, strict=True)):
        return False
    ages, unit = [age or 0.0 for age in column.numbers], quantity(split_brackets(column.heading)[1] or "")
    if ages == list(times) or not any(ages) or (unit and unit != quantity(spec.unit or "h")):
        return False
    if _ENTRY_HEADING.search(folded(column.heading).replace("_", " ")):
        return True
    return sum(ages) >= sum(times) / 10 and (bool(unit) or min(ages) <= 0.75 * max(ages)) and not _labels(ages)


def _could_be_last_checks(column: SpareColumn, times: Sequence[float], states: Sequence[str]) -> bool:
    """Before every failure, and for a survivor either empty or its own time."""
    if column.numbers is None or "failed" not in states:
        return False
    return all(
        age in (None, time) if state == "suspended" else age is not None and 0 <= age < time
        for age, time, state in zip(column.numbers, times, states, strict=True)
    )


def _could_be_modes(column: SpareColumn, states: Sequence[str]) -> bool:
    """A few words or codes that recur, on the failures and on no survivor; or any, under a heading that says so."""
    named = bool(_MODE_HEADING.search(folded(column.heading)))
    if not 2 <= len(column.values) <= (40 if named else 12):
        return False
    failed = [cell for cell, state in zip(column.cells, states, strict=True) if state != "suspended"]
    survived = {cell for cell, state in zip(column.cells, states, strict=True) if state == "suspended"}
    if not 2 <= len(set(failed) - {""}) < len(failed) - failed.count(""):
        return False
    return named or (0 < len(survived) <= 2 and survived.isdisjoint(failed) and len(survived - _BLANK) < 2)
