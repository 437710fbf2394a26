"""Time out of test that the log gives as a length beside an event, while its clock ran on."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from reportgen.evaluation.timed.clock import tidy
from reportgen.evaluation.timed.keys import PositionsSpec
from reportgen.evaluation.timed.positions import EVERY
from reportgen.evaluation.timed.timeline import Timeline
from reportgen.logs import SpareColumn
from reportgen.logs.arithmetic import unit_in_heading
from reportgen.logs.remark_words import plain_words
from reportgen.logs.units import factor, quantity, same_unit
from reportgen.problems import Problems

_OUT_OF_TEST = re.compile(
    r"\b(down|outage|idle|off ?(time|line|hours)|(time|hours) (off|lost|out)|lost|repair|ttr|mttr|paus|interrupt"
    r"|stoppage|standby|stillstand|ausfall(zeit|dauer)|unterbrech|reparatur|arret|indispo|immobilis|parada|fermo)"
)
_NO_LENGTH = re.compile(r"\b(cost|kosten|cout|order|ticket|code|no|nr|number|id|count|repairs)\b")
_LENGTH = re.compile(r"\d{1,9}([.,]\d+|:\d\d(:\d\d)?)?( ?[^\W\d]{1,7})?|[-–—]")


def _open_rows(test: PositionsSpec, line: Timeline) -> Iterator[int]:
    """The rows whose downtime no stop or start accounts for. A note goes with the event above it."""
    restarts = {row for row, after in pairwise(line.order) if line.events[after] == "start" and row in line.failed}
    accounted = False
    for row, event in enumerate(line.events):
        if event != "note":
            accounted = event in ("stop", "start") or row in restarts or (row in line.failed and not test.replaces)
        if not accounted:
            yield row


def deducted(
    test: PositionsSpec, line: Timeline, times: Sequence[float], ages: Sequence[float], problems: Problems
) -> tuple[list[float], list[float]]:
    """The test times and the positions' ages, less the column `deduct`.

    A failure's downtime follows it, and any other row's precedes it. A row that names no position stops them all.
    """
    log, lengths = line.log, line.log.numbers["deduct"]
    for row in (row for row, length in enumerate(lengths) if (length or 0) < 0):
        problems.add("bad_time", f"'{log.heading_of('deduct')[:60]}' is negative.", log.places[row], "Correct it.")
    own: dict[int, float] = defaultdict(float)
    timed, above = set(line.order), line.order[0] if line.order else 0
    owners = [above := row if row in timed else above for row in range(len(log))]
    for row in _open_rows(test, line):
        own[owners[row]] += lengths[row] or 0
    lost: dict[int, float] = defaultdict(float)
    less, total, reached = list(times), 0.0, 0.0
    for row in line.order:
        position, later = line.positions[row], row in line.failed
        position = position if position >= 0 else EVERY
        weight = test.positions if position == EVERY else 1
        if test.SUMMED:
            less[row] = reached = max(reached, tidy(times[row] - total - (0 if later else weight * own[row])))
        elif later:
            its = lost[position] if position >= 0 else max((lost[at] for at in lost if at >= 0), default=0)
            less[row] = max(0.0, tidy(times[row] - lost[EVERY] - its))
        lost[position] += own[row]
        total += weight * own[row]
    log.explain("Downtime", f"'{log.heading_of('deduct')[:60]}' is taken off, unless a stop or a start accounts for it")
    return less, [max(0.0, tidy(age - lost[EVERY] - lost[position])) for position, age in enumerate(ages)]


def doubt_downtime(test: PositionsSpec, line: Timeline, column: SpareColumn) -> None:
    """Lengths whose heading says so; or lengths of time that fit between the rows."""
    log, words, unit = line.log, plain_words(column.heading.replace("_", " ")), unit_in_heading(column.heading)
    named = bool(_OUT_OF_TEST.search(words)) and not _NO_LENGTH.search(words)
    if "deduct" in log.text or not (named or quantity(unit or "") == "time"):
        return
    if (unit and quantity(unit) not in (None, quantity(test.unit))) or not all(map(_LENGTH.fullmatch, column.values)):
        return
    ratio = factor(unit, test.unit) if unit and not same_unit(unit, test.unit) else None
    rows = [row for row in _open_rows(test, line) if re.search("[1-9]", column.cells[row])]
    if not rows or not (
        named or any(fit(line, column, rows, float(ratio or 1)) for fit in (_fit_after_failures, _fit_before_checks))
    ):
        return
    settings: dict[str, object] = {"convert": {"deduct": unit}} if ratio else {}
    if dashes := sorted(column.values & set("-–—")):
        settings["no_reading"] = dashes
    means = "the clock ran on meanwhile, so it is taken off (from every position, where the row names none)"
    other = column.read_as("deduct", means, refusal_matters=named, **{"log": settings} if settings else {})
    message = f"is '{column.heading[:60]}' time out of test that the log's times still include?"
    log.doubt("column_not_read", message, column.place, column.ignored(), [other])


def _fit_before_checks(line: Timeline, column: SpareColumn, rows: Sequence[int], ratio: float) -> bool:
    """Each is a part of the time since the row before. A constant, or one in another unit, is a reading."""
    if column.numbers is None or len(column.values) < 2 or ratio != 1:
        return False
    steps = {row: line.clock[row] - line.clock[before] for before, row in pairwise(line.order)}
    steps |= {row: line.clock[row] for row in line.order[:1] if not line.unit}
    return all(row not in line.failed and (column.numbers[row] or 0) * ratio < 0.9 * steps.get(row, 0) for row in rows)


def _fit_after_failures(line: Timeline, column: SpareColumn, rows: Sequence[int], ratio: float) -> bool:
    if column.numbers is None or not all(row in line.failed for row in rows):
        return False
    lengths = {row: (column.numbers[row] or 0) * ratio for row in rows}
    clock = [line.clock[row] for row in rows]
    # The times between failures, or the ages at them, are no downtime.
    since = [after - before for before, after in pairwise([0.0, *clock])]
    if any(
        all(abs(one - other) < 1 for one, other in zip(lengths.values(), each, strict=True)) for each in (clock, since)
    ):
        return False
    return all(line.clock[row] + length <= line.last for row, length in lengths.items())
