"""Running numbers and dates give away a log that has been sorted, or has lost a row."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time
from itertools import accumulate, pairwise
from operator import lt

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.rows import folded, is_unbroken_run, pointer_to
from reportgen.formats import day, listing
from reportgen.logs import Log
from reportgen.problems import Problem, Problems

_RUNNING_NUMBERS = frozenset({"no", "no.", "nr", "nr.", "#", "n°", "entry", "lfd. nr.", "lfd nr"})


def _numbered(log: Log, column: str, rows: Iterable[int]) -> list[tuple[int, int]]:
    cells = log.text.get(column)
    return [(row, int(cells[row])) for row in rows if cells[row].isdecimal() and len(cells[row]) < 16] if cells else []


def check_numbers_rise(log: Log, column: str, rows: Iterable[int], problems: Problems) -> None:
    """Refuse running numbers that go back. For rows whose order bears on the verdict."""
    rows = list(rows)
    if log.fact(column, is_unbroken_run) and all(map(lt, rows, rows[1:])):
        return
    for (_, before), (row, number) in pairwise(_numbered(log, column, rows)):
        if number < before:
            hint = "The verdict depends on the order: put the rows in the order run, and number them so."
            problems.add("trial_order", f"{column} {number} comes after {column} {before}.", log.places[row], hint)
            return


def skipped_numbers(log: Log, column: str, parts: Iterable[Iterable[int]]) -> Iterator[Problem]:
    """Warn of gaps. The numbers either run through the whole log, or start again with each part, such as a lot."""
    cells, listed = log.words(column), list(map(list, parts))
    if sum(map(len, listed)) == len(log) and log.fact(column, is_unbroken_run):
        return
    numbered = (filter(str.isdecimal, map(cells.__getitem__, rows)) for rows in listed)
    sets = [{int(cell) for cell in part if len(cell) < 16} for part in numbered]
    together = set().union(*sets)
    skipped = [
        str(low + 1) if high == low + 2 else f"{low + 1} to {high - 1}"
        for used in ([together] if len(together) == sum(map(len, sets)) else sets)
        for low, high in pairwise(sorted(used))
        if high > low + 1
    ]
    if skipped:
        message = f"the log's {column} numbers skip {listing(skipped, most=6)}."
        hint = f"Every {column} that was run must be in the log, as a no-test if it was one."
        yield Problem("trials_skipped", message, log.places[0], hint)


def skipped_entries(log: Log, hint: str, also: Sequence[str] = ()) -> Iterator[Problem]:
    """A gap in the log's own numbering may be a failure that has been lost.

    `also` are headings of labels, which are running numbers only if they start at 1 and have few gaps.
    """
    for column in () if log.first_release else log.spare:
        heading = folded(column.heading)
        numbers = {number for _, number in _numbered(log, column.name, range(len(log)))} if heading in also else set()
        if heading in _RUNNING_NUMBERS or (1 in numbers and max(numbers) <= 1.5 * len(numbers)):
            yield from (replace(gap, hint=hint) for gap in skipped_numbers(log, column.name, [range(len(log))]))


def lacks_time_of_day(dates: Iterable[datetime | None]) -> bool:
    """Whether any is a bare date, which is read as midnight but may stand for any time of that day."""
    return any(moment.time() == time() for moment in dates if moment)


def check_dates(
    log: Log,
    rows: Sequence[int],
    outcome: Callable[[Sequence[int]], tuple[Verdict | None, object]],
    problems: Problems,
    column: str = "date",
    what: str = "trials",
) -> list[Problem]:
    """Refuse rows whose verdict would differ in the order of their dates, and warn of those whose figures would.

    `outcome` gives the verdict and the figures of the rows in any order. It is asked only if the dates go back.
    """
    moments = _comparable([log.dates[column][row] for row in rows]) if column in log.dates else []
    back = next((n for n in range(1, len(moments)) if moments[n] < moments[n - 1]), None)
    if back is None:
        return []
    as_logged, by_date = outcome(rows), outcome([rows[n] for n in sorted(range(len(rows)), key=moments.__getitem__)])
    found = (
        f"the log's dates go back, from {day(moments[back - 1])} to {day(moments[back])} "
        f"on {pointer_to(log, rows[back])}; in the order of the dates"
    )
    place, hint = log.places[rows[back]], "Put the rows in the order run, or correct the dates."
    if by_date[0] != as_logged[0]:
        problems.add("dates_go_back", f"{found} the verdict would differ.", place, hint)
    elif by_date != as_logged:
        return [Problem("dates_go_back", f"{found} other {what} would count, with the same verdict.", place, hint)]
    return []


def _comparable(dates: Sequence[datetime | None]) -> list[datetime]:
    """A row without a date has that of the row above. Times of day count only where every date has one."""
    first = next(filter(None, dates), None)
    filled = filter(None, list(accumulate(dates, lambda above, own: own or above, initial=first))[1:])
    return [datetime.combine(moment, time()) for moment in filled] if lacks_time_of_day(dates) else list(filled)
