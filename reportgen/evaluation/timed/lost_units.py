"""Signs in a log of events that a unit was lost, or stood still, although no event says so."""

import re
from itertools import pairwise

from reportgen.evaluation.rows import folded
from reportgen.evaluation.timed.timeline import Timeline
from reportgen.evaluation.unseen_failures import doubt_each_failure
from reportgen.logs import SpareColumn

_OF_UNITS = re.compile(
    r"running|surviv|working|alive|on test|remain|\bok\b|in betrieb|laufend|intakt|en marche|restant"
)


def doubt_lost_units(line: Timeline) -> None:
    signs = _exchanges(line)
    for column in line.log.spare:
        signs |= _fewer_running(line, column)
    settled = line.log.rows_named(line.log.settings.no_failure_lines)
    doubt_each_failure(line.log, {row: sign for row, sign in signs.items() if row not in settled})


def _exchanges(line: Timeline) -> dict[int, str]:
    """A position gets another serial, although the last had no failure and no no-test."""
    log, signs = line.log, {}
    serials, last = log.words("serial"), dict[int, int]()
    for row in line.order if "serial" in log.text and line.position_column != "serial" else ():
        position = line.positions[row]
        if row in line.failed or log.words("void")[row]:
            last.pop(position, None)
        elif position >= 0 and serials[row] and (position in last or line.events[row] == "start"):
            before = last.get(position, row)
            if folded(serials[before]) != folded(serials[row]) and line.events[before] == "stop":
                signs[before] = f"'{serials[before][:60]}' was replaced by '{serials[row][:60]}' with no failure logged"
            last[position] = row
    return signs


def _fewer_running(line: Timeline, column: SpareColumn) -> dict[int, str]:
    """A count of the units that still run falls by more than the events account for."""
    if not (_OF_UNITS.search(folded(column.heading)) and all(c.isdecimal() and len(c) < 7 for c in column.values)):
        return {}
    counted = [at for at, row in enumerate(line.order) if column.cells[row]]
    signs = {}
    for before, at in pairwise(counted):
        row, was = line.order[at], int(column.cells[line.order[before]])
        explained = any(each in line.failed or line.events[each] == "stop" for each in line.order[before : at + 1])
        now = int(column.cells[row])
        if now < was and not explained and (now or line.events[row] != "end"):
            signs[row] = f"'{column.heading[:60]}' falls from {was:,} to {now:,} with no failure logged"
    return signs
