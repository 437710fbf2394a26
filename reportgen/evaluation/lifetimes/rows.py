"""The checks that logs of lives and logs of repairs share."""

from collections.abc import Sequence

from reportgen.evaluation.lifetimes.spec import LONGEST_TIME, SHORTEST_TIME
from reportgen.formats import exact
from reportgen.logs import Log
from reportgen.problems import InputError, Place, Problem, Problems

_MAX_COUNT = 1e9


def whole_file(log: Log) -> Place | None:
    return Place(log.readings[0].name, sheet=log.readings[0].sheet) if log.readings else None


def require_rows(log: Log) -> None:
    if not len(log):
        raise InputError(Problem("no_rows", "the log has no rows.", whole_file(log), "Enter at least one time."))


def read_times(log: Log, problems: Problems) -> list[float | None]:
    return checked_times(log, list(log.numbers["time"]), problems)


def checked_times(log: Log, times: list[float | None], problems: Problems) -> list[float | None]:
    """None for a time that is refused. Whether zero is allowed depends on the state."""
    for row, time in enumerate(times):
        if time is None:
            problems.add("empty_time", "the time is empty.", log.places[row], "Enter it.")
        elif time < 0:
            problems.add("negative_time", f"the time ({exact(time)}) is negative.", log.places[row], "Correct it.")
            times[row] = None
        elif time and not SHORTEST_TIME <= time <= LONGEST_TIME:
            message = f"the time ({exact(time)}) is not between 1e-30 and 1e30."
            problems.add("time_out_of_range", message, log.places[row], "Correct it, or use another unit.")
    return times


def read_counts(log: Log, problems: Problems) -> list[float]:
    counts = log.numbers.get("count", [1.0] * len(log))
    for row, each in enumerate(counts):
        if each is None or not 0 <= each <= _MAX_COUNT:
            fault = "is empty" if each is None else f"({exact(each)}) is not between 0 and 1,000,000,000"
            hint = "Enter how many units the row stands for."
            problems.add("invalid_count", f"the count {fault}.", log.places[row], hint)
    return [each or 0.0 for each in counts]


def refuse_voids(log: Log, hint: str, problems: Problems) -> None:
    for row, reason in enumerate(log.words("void")):
        if reason:
            problems.add("void_in_analysis", "this analysis has no no-tests: every row counts.", log.places[row], hint)


def require_some_time(log: Log, times: Sequence[float | None], counts: Sequence[float]) -> None:
    if not any(time and count for time, count in zip(times, counts, strict=True)):
        message = "no row has both a time and a count above zero."
        raise InputError(Problem("no_rows", message, whole_file(log), "Enter at least one."))
