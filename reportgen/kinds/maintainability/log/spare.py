"""Columns that are not read, but could mark unfinished repairs, count them, or join the parts of one."""

import re
from collections.abc import Sequence
from itertools import pairwise

from reportgen.evaluation.outcomes import YES_OR_NO
from reportgen.evaluation.rows import folded
from reportgen.formats import listing
from reportgen.logs import Log
from reportgen.logs.doubts import SpareColumn
from reportgen.logs.remark_words import is_housekeeping
from reportgen.problems import Answer

USUAL_WORDS = {
    "finished": ("completed", "complete", "done", "repaired", "fixed"),
    "unfinished": ("incomplete", "suspended", "censored", "in progress", "ongoing", "not finished"),
}
_STILL_GOING = re.compile(
    r"^(open|pending|wip|offen|läuft|ouvert)$|\b(unfinished|incomplete|suspended|censored|in progress|ongoing|on hold"
    r"|abandoned|aborted|broken off|still (open|down)|not (yet )?(finished|completed?|done|repaired|fixed)"
    r"|abgebrochen|in arbeit|nicht (fertig|beendet|abgeschlossen)|en cours|inachevée?|non terminée?)\b"
)
_STATE_HEADING = re.compile(
    r"\b(states?|statu[st]|events?|cens\w*|susp\w*|failed|delta|observed|f s|result\w*|outcome|(un)?finished|done"
    r"|(in)?complete[d]?|closed|open|repaired|fixed|zustand|ergebnis|erledigt|fertig|état|résultat|terminée?)\b"
)
_COUNT_HEADING = re.compile(
    r"counts?|qty|quantit[yé]|freq\w*|n|(number|no) (of (units|repairs|jobs)|in state)|repairs|jobs|occurrences"
    r"|anzahl|häufigkeit|nombre|effectif"
)
_JOB_HEADING = re.compile(r"\b(job|order|wo|ticket|case|repair (no|id|number)|\w*auftrag\w*|ordre|ot)\b")
_MOST_STATES, _MOST_REMARKS = 4, 40


def doubt_column(log: Log, column: SpareColumn, times: Sequence[float | None], *, judged: bool) -> None:
    """Where a verdict is at stake, yes and no could be states under any heading."""
    heading, name = " ".join(re.findall(r"[^\W\d_]+", column.heading.casefold())), f"'{column.heading[:60]}'"
    others: list[Answer] = []
    if "state" not in log.text:
        marks = judged and all(folded(cell) in YES_OR_NO for cell in column.values) and not is_housekeeping(heading)
        others += _as_states(column, named=marks or bool(_STATE_HEADING.search(heading)))
    if "count" not in log.text and _could_be_counts(column, times, named=bool(_COUNT_HEADING.fullmatch(heading))):
        others.append(column.read_as("count", f"{name} is how many repairs took that time"))
    split = len(column.values) < sum(map(bool, column.cells)) <= 4 * len(column.values)
    if "repair_id" not in log.text and split and _JOB_HEADING.search(heading):
        others.append(column.read_as("repair_id", f"rows with the same {name} are parts of one repair"))
    message = f"{name} is not read, but may bear on the repair times. What does it hold?"
    log.doubt("column_not_read", message, column.place, column.ignored(), others)


def _as_states(column: SpareColumn, *, named: bool) -> list[Answer]:
    """The ways in which it could mark unfinished repairs: by its words, or by a few codes under a telling heading."""
    if len(column.values) > _MOST_REMARKS:
        return []
    words = sorted(set(column.cells))
    going = [word for word in words if _STILL_GOING.search(folded(word))]
    unknown = [word for word in words if folded(word) not in ("finished", *USUAL_WORDS["finished"])]
    if going:
        choices = [going]
    elif len(words) <= _MOST_STATES and (named or len(unknown) < len(words)) and words[1:]:
        choices = [[word] for word in unknown] + [unknown] * (1 < len(unknown) < len(words))
    else:
        return []
    names = {word: f"'{word[:40]}'" if word else "an empty cell" for word in words}
    return [
        column.read_as(
            "state",
            f"{listing(map(names.__getitem__, chosen), 'or', 4)} marks an unfinished repair",
            states={word: "unfinished" if word in chosen else "finished" for word in words},
        )
        for chosen in choices
    ]


def _could_be_counts(column: SpareColumn, times: Sequence[float | None], *, named: bool) -> bool:
    """By its heading; or as in a table of frequencies, where it stands beside rising times."""
    if column.values <= {"1"} or not all(cell.isdecimal() for cell in column.values):
        return False
    return named or (len(times) > 4 and len(column.values) > 1 and _rise(times) and not _rise(column.numbers or ()))


def _rise(numbers: Sequence[float | None]) -> bool:
    return all((before or 0) < (after or 0) for before, after in pairwise(numbers))
