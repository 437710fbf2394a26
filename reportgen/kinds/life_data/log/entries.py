"""The ages at which units came under observation. A column 'Entry' may also number the rows, or date them."""

from reportgen.evaluation.lifetimes import rows
from reportgen.evaluation.lifetimes.spec import SHORTEST_TIME
from reportgen.evaluation.rows import folded
from reportgen.formats import exact
from reportgen.logs import Log
from reportgen.logs.doubts import log_answer
from reportgen.logs.shapes import counts_up
from reportgen.problems import Answer, InputError, Problem

_FEWEST_TO_TELL = 5


def read_entries(log: Log) -> list[float]:
    """0 for a unit that was watched from new."""
    from_new, heading = [0.0] * len(log), log.heading_of("entry")
    if log.first_release or "entry" not in log.text or folded(heading) in map(folded, log.settings.ignore):
        return from_new
    name, named = f"'{heading[:60]}'", "entry" in log.headings or folded(heading) != "entry"
    if "entry" not in log.numbers:
        if named:
            message, hint = f"{name} holds dates, but entry is an age.", "Give each unit's age on that date."
            raise InputError(Problem("invalid_value", message, rows.whole_file(log), hint))
        log.explain(f"Column {name}", "it holds dates, and so no entry ages")
        return from_new
    ages = [age or 0.0 for age in log.numbers["entry"]]
    if named or ages[0] != 1 or not counts_up(log.text["entry"]):
        return ages
    if len(ages) < _FEWEST_TO_TELL or ages != list(range(1, len(ages) + 1)):
        other = Answer({"columns": {"entry": heading}}, "it is the age at which each unit came under observation")
        taken = log_answer("it numbers the rows", ignore=[heading])
        log.doubt("column_not_read", f"what does the column {name} hold?", rows.whole_file(log), taken, [other])
    log.explain(f"Column {name}", "it numbers the rows, and holds no entry ages")
    return from_new


def entry_fault(time: float, state: str, entry: float) -> tuple[str, str, str] | None:
    if entry and not (SHORTEST_TIME <= entry < time or (entry == time and state == "suspended")):
        message = f"entry ({exact(entry)}) must be from 0 up to, and below, the time ({exact(time)})."
        return "entry_after_time", message, "Both are ages since new: when the unit was first watched, and when last."
    return None
