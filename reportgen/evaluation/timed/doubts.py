"""Judges a log of events, and says where it could be read otherwise."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from reportgen.evaluation.conditions import check_conditions
from reportgen.evaluation.marked_rows import offer_failures
from reportgen.evaluation.outcomes import FAILURES, PASSES
from reportgen.evaluation.rows import folded
from reportgen.evaluation.timed.clock import BARE_DATES, bare_dates, tidy
from reportgen.evaluation.timed.designs import BoundaryDesign
from reportgen.evaluation.timed.events import OUT_OF_CONDITIONS, Run, read_run
from reportgen.evaluation.timed.judged import Judged
from reportgen.evaluation.timed.lost_units import doubt_lost_units
from reportgen.evaluation.timed.meter import doubt_meter
from reportgen.evaluation.timed.timeline import Timeline, rows_named
from reportgen.evaluation.trials.telling_columns import exceptions, findings
from reportgen.evaluation.unseen_failures import doubt_asides, doubt_failures
from reportgen.logs import Log, SpareColumn
from reportgen.logs.arithmetic import unit_in_heading
from reportgen.logs.remark_words import speaks_of_failure
from reportgen.problems import InputError, Problem, Problems

_COUNTING = re.compile(
    r"count|qty|quanti|number of|no\.? of|failures|faults|failed|pieces|pcs"
    r"|anzahl|menge|stück|ausfälle|nombre|nb\b|cantidad"
)


def judge_log(design: BoundaryDesign, log: Log, most_counted: float = float("inf")) -> Judged:
    judged = Judged(design, read_run(design.spec, log), most_counted)
    if log.first_release:
        return judged
    judged = _within_the_dates(judged)
    _check_no_tests_conditions(judged)
    doubt_meter(judged)
    _doubt_remarks(judged.run.line)
    doubt_lost_units(judged.run.line)
    problems = Problems()
    doubt_asides(
        log,
        {*judged.run.line.failed, *judged.run.reasons},
        sum(judged.run.line.failed.values()),
        problems,
        by_serial=False,
    )
    problems.raise_if_any()
    offer_failures(log, judged.run.line.failed.__contains__)
    for column in log.spare:
        _doubt_count(judged.run.line, column)
    return judged


def _within_the_dates(judged: Judged) -> Judged:
    """A date without a time of day may stand for any time of that day. No verdict rests on which."""
    run, test = judged.run, judged.design.spec
    log, line = run.log, run.line
    bare = bare_dates(log, "time").intersection(line.order)
    if not (bare and line.unit) or log.settings.bare_dates == "same_time":
        return judged
    day = 86_400 / line.unit.total_seconds()
    least, most = (replace(judged, run=_moved(run, bare, sign * day)) for sign in (-1, 1))
    if least.stop.verdict == most.stop.verdict:
        log.explain("Dates", "one without a time of day is read as midnight; no other time would change the verdict")
        return judged
    place, hint = log.places[min(bare)], "Or add the times of day to the log."
    if least.stop.verdict == "reject" and not log.settings.bare_dates:
        message = (
            "the log's dates have no time of day, and the verdict depends on those times. How are they to be read?"
        )
        raise InputError(Problem("dates_without_times", message, place, hint, answers=BARE_DATES))
    message = (
        f"the log's dates have no time of day, so its test time is anything from {test.about(least.run.until, 'down')} "
        f"to {test.about(most.run.until, 'up')}. The least is counted."
    )
    hint = "Add the times of day; or if they were all the same, set `log: {bare_dates: same_time}`."
    warning = Problem("dates_without_times", message, place, hint)
    return replace(least, run=replace(least.run, warnings=(*run.warnings, warning)))


def _moved(run: Run, bare: set[int], day: float) -> Run:
    """With the least test time that the dates allow, for a `day` below 0; else with the most.

    A position may have started as late as the end of its day, and may have run to the end of any other row's.
    """
    line, times = run.line, list(run.times)
    if not run.summed:
        switches = [line.positions[row] for row in bare if line.events[row] == ("start" if day < 0 else "stop")]
        own = Counter(position for position in switches if position >= 0)
        shift = day * (len(switches) - own.total() + max(own.values(), default=0) + (day > 0))
        ages = [max(0.0, tidy(age + shift)) for age in run.ages]
        return replace(run, times=[max(0.0, tidy(time + shift)) for time in times], until=min(ages), ages=ages)
    switched = before = 0
    reached = 0.0
    for row in line.order:
        change, before = run.active[row] - before, run.active[row]
        switched += abs(change) if row in bare and change * day < 0 else 0
        running = before if row in bare and day > 0 else 0
        times[row] = reached = max(reached, tidy(times[row] + day * (switched + running)))
    return replace(run, times=times, until=reached)


def _check_no_tests_conditions(judged: Judged) -> None:
    """A no-test excuses its failure, but time that was run outside the conditions cannot go towards an acceptance."""
    run, problems = judged.run, Problems()
    if judged.stop.verdict == "accept" and run.reasons:
        since = {row: run.times[before] for before, row in pairwise(run.line.order)}
        rows = [row for row in run.reasons if row not in run.stopped and since.get(row, 0) < judged.stop.time]
        check_conditions(judged.design.spec, run.log, rows, problems, lambda _: True, OUT_OF_CONDITIONS)
    problems.raise_if_any()


def _doubt_remarks(line: Timeline) -> None:
    """A stop, a check or a note may say in another column that the unit failed."""
    log, settled = line.log, set(rows_named(line.log, line.log.settings.no_failure_lines))
    rows = [row for row, event in enumerate(line.events) if event != "start" and row not in line.failed]
    columns = [log.words("note"), *(each.cells for each in log.spare)]
    telling = {cell for cells in columns for cell in {cells[row] for row in rows} if speaks_of_failure(cell)}
    for column in log.spare:
        # A short word such as F means a failure only among other outcomes.
        if len(column.values) < 6 and all(folded(cell) in PASSES | FAILURES for cell in column.values):
            outcomes = not PASSES.isdisjoint(map(folded, column.values))
            telling |= {cell for cell in column.values if folded(cell) in FAILURES and (outcomes or len(cell) > 2)}
        odd = {column.cells[row] for row, _ in (*exceptions(log, column), *findings(log, column))}
        # Figures are doubted as counts.
        telling |= odd if odd and column.numbers is None else set()
    if not telling:
        return
    # The stop or the end that follows a failure which has its own row is likely to speak of that one.
    follows = {row for before, row in pairwise(line.order) if before in line.failed and line.events[row] != "check"}
    timed = set(line.order) | {row for row in rows if log.words("time")[row]}
    found = [
        row
        for row in sorted(timed.intersection(rows) - follows - settled)
        if any(cells[row] in telling for cells in columns)
    ]
    if found:
        remark = next(cells[found[0]] for cells in columns if cells[found[0]] in telling)
        doubt_failures(log, found, f"'{remark[:60]}' may speak of a failure, but the event is not one")


def _doubt_count(line: Timeline, column: SpareColumn) -> None:
    """Whole numbers beside the events may say how many units failed."""
    log = line.log
    if "failed_units" in log.text or not all(cell.isdecimal() and len(cell) < 6 for cell in column.values):
        return
    numbers = [int(cell or 0) for cell in column.cells]
    logged: Sequence[int] = [line.failed.get(row, 0) for row in range(len(log))]
    so_far = all(
        not cell or number == total
        for cell, number, total in zip(column.cells, numbers, accumulate(logged), strict=True)
    )
    if so_far or all(number <= own for number, own in zip(numbers, logged, strict=True)):
        return
    zero_unless_failed = {cell for cell, own in zip(column.cells, logged, strict=True) if not own} - {""} == {"0"}
    mostly_zero = column.cells.count("0") >= max(2, len(log) / 2) and not unit_in_heading(column.heading)
    if zero_unless_failed or (mostly_zero and max(numbers) < 10) or _COUNTING.search(folded(column.heading)):
        other = replace(column.read_as("failed_units", "it is the number of units that failed"), unlikely=True)
        message = f"is '{column.heading[:60]}' the number of units that failed on each row?"
        log.doubt("column_not_read", message, column.place, column.ignored(), [other])
