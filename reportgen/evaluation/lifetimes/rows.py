"""The checks that logs of lives and logs of repairs share."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from reportgen.evaluation.lifetimes.spec import LONGEST_TIME, SHORTEST_TIME
from reportgen.evaluation.rows import folded
from reportgen.formats import exact
from reportgen.logs import Column, Log
from reportgen.problems import InputError, Place, Problem, Problems, suggest

_MAX_COUNT = 1e9
_OTHER_HEADINGS = {
    "state": re.compile(r"states?|status|events?|(is |right )?cens(or\w*)?|failed|susp\w*|f s|delta|observed"),
    "count": re.compile(r"counts?|qty|quantity|freq(uency)?|number (of units|in state)"),
}


def usual_columns(unit: str | None, states: Sequence[str]) -> list[Column]:
    return [
        Column("time", "number", True, unit),
        Column("state", choices=tuple(states)),
        Column("count", "integer"),
        Column("void"),
    ]


def whole_file(log: Log) -> Place | None:
    return Place(log.readings[0].name, sheet=log.readings[0].sheet) if log.readings else None


def require_rows(log: Log) -> None:
    if not len(log):
        raise InputError(Problem("no_rows", "the log has no rows.", whole_file(log), "Enter at least one time."))


def unread_columns(log: Log, read: Collection[str], telling: Collection[str]) -> Iterator[Problem]:
    """A column that seems to hold the states or the counts. Passing over it would give a wrong answer.

    `telling` are the words that mark a row as not having run to its end.
    """
    for heading, cells in log.text.items():
        words = {folded(cell) for cell in set(cells)} - {""}
        for name, pattern in _OTHER_HEADINGS.items():
            alike = heading not in read and pattern.fullmatch(" ".join(re.findall(r"[a-z]+", heading.casefold())))
            if name not in log.text and words and (alike or (name == "state" and not words.isdisjoint(telling))):
                message = f"the log has no column '{name}', but '{heading[:60]}' looks like one."
                hint = (
                    f"If it is, set `columns: {{{name}: {heading[:60]}}}` in the spec. "
                    f"If not, add a column '{name}' to the log."
                )
                yield Problem("column_not_read", message, whole_file(log), hint)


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


def read_states(log: Log, meanings: Mapping[str, str], usual: str, advice: str, problems: Problems) -> list[str]:
    """Each row's state, `usual` where the log has no such column, and empty for one that is refused."""
    if "state" not in log.text:
        return [usual] * len(log)
    known = {word: meanings.get(folded(word), "") for word in set(log.text["state"])}
    names = list(dict.fromkeys(meanings.values()))
    hints: dict[str, str] = {}
    for row, word in enumerate(log.text["state"]):
        if not word:
            problems.add("empty_state", "the state is empty.", log.places[row], f"Use one of: {', '.join(names)}.")
        elif not known[word] and word not in hints and len(hints) <= problems.MAX_OF_A_KIND:
            hints[word] = f"{suggest(word, names)} {advice}".strip()
            problems.add("unknown_state", f"'{word[:60]}' is not a state.", log.places[row], hints[word])
    return [known[word] for word in log.text["state"]]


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
