"""Serials that come more than once: one unit must not count as several."""

from collections.abc import Sequence

from reportgen.evaluation.rows import check_repeats, pointer_to, repeats
from reportgen.logs import Log
from reportgen.logs.doubts import log_answer
from reportgen.problems import Problems

_NO_SERIAL = frozenset({"", "-", "–", "—", "n/a", "?"})


def _earlier_rows(serials: Sequence[str], times: Sequence[float]) -> dict[int, int]:
    """Each row of a unit but its latest, with the next one."""
    latest: dict[str, int] = {}
    following = {}
    for row in sorted(range(len(serials)), key=times.__getitem__):
        if (serial := serials[row].casefold()) not in _NO_SERIAL:
            if serial in latest:
                following[latest[serial]] = row
            latest[serial] = row
    return following


def is_history(serials: Sequence[str], times: Sequence[float], states: Sequence[str]) -> bool:
    """Whether units come again, each time older, and only while they still work."""
    following = _earlier_rows(serials, times)
    return bool(following) and all(
        states[row] == "suspended" and times[row] < times[to] for row, to in following.items()
    )


def superseded_rows(
    log: Log, times: Sequence[float], states: Sequence[str], late: bool, problems: Problems
) -> dict[int, int]:
    """The rows that do not count because their unit was seen again, each with its next row."""
    if log.first_release or "serial" not in log.text:
        return {}
    chosen, serials = log.settings.repeated_serials, log.words("serial")
    named = [row for row, serial in enumerate(serials) if serial.casefold() not in _NO_SERIAL]
    if chosen == "separate" or not (again := repeats(serials, named)):
        return {}
    if not is_history(serials, times, states) or late:
        hint = (
            "Each unit has one life, and so one row. Where a serial was given to another unit, or to one made as good "
            "as new, set `log: {repeated_serials: separate}`."
        )
        check_repeats(log, "serial", named, problems, hint)
        return {}
    if chosen is None:
        row, first = again[0]
        log.doubt(
            "duplicate_serial",
            f"the serial number '{serials[row][:60]}' is also on {pointer_to(log, first)}. Is it the same unit?",
            log.places[row],
            log_answer("a unit has a row for each time that it was seen", repeated_serials="history"),
            [log_answer("every row is another unit", repeated_serials="separate")],
        )
    log.explain("Serials", "a unit that has several rows counts once, by its latest")
    return _earlier_rows(serials, times)
