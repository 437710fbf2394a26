"""Dates give away a log that is not in the order run, such as one sorted with the newest row first."""

from collections.abc import Sequence
from datetime import datetime, time
from itertools import accumulate

import numpy as np

from reportgen.evaluation.rows import pointer_to
from reportgen.formats import day
from reportgen.kinds.success_ratio.decision import Decision, decide
from reportgen.kinds.success_ratio.trials import Trials
from reportgen.problems import Problem, Problems


def check_dates(trials: Trials, decisions: Sequence[Decision]) -> list[Problem]:
    """Refuse a log whose verdict would differ in the order of its dates, and warn of one whose counts would."""
    log, problems, warnings = trials.log, Problems(), []
    dates = log.dates.get("date", ())
    for each in decisions if dates else ():
        rows = np.concatenate([each.counted, each.uncounted])
        moments = _comparable([dates[row] for row in rows.tolist()])
        back = next((n for n in range(1, len(moments)) if moments[n] < moments[n - 1]), None)
        if back is None:
            continue
        by_date = rows[sorted(range(len(rows)), key=moments.__getitem__)]
        other = decide(each.planned, trials, each.lot, by_date, trials.failed)
        place = log.places[rows[back]]
        found = (
            f"the log's dates go back, from {day(moments[back - 1])} to {day(moments[back])} "
            f"on {pointer_to(log, int(rows[back]))}; in the order of the dates"
        )
        hint = "Put the rows in the order run, or correct the dates."
        if other.verdict != each.verdict:
            problems.add("dates_go_back", f"{found} the verdict would differ.", place, hint)
        elif (other.trials, other.failures) != (each.trials, each.failures):
            message = f"{found} other trials would count, with the same verdict."
            warnings.append(Problem("dates_go_back", message, place, hint))
    problems.raise_if_any()
    return warnings


def _comparable(dates: Sequence[datetime | None]) -> list[datetime]:
    """A row without a date has that of the row above. Times of day count only where every date has one."""
    given = [moment for moment in dates if moment]
    if not given:
        return []
    filled = list(accumulate(dates, lambda above, own: own or above, initial=given[0]))[1:]
    timed = all(moment.time() != time() for moment in given)
    return [moment if timed else datetime.combine(moment, time()) for moment in filled if moment]
