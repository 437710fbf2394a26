"""An hour meter that was not set back adds its first reading to the test."""

import re
from itertools import pairwise

from reportgen.evaluation.timed.judged import Judged
from reportgen.evaluation.timed.positions import EVERY
from reportgen.evaluation.timed.timeline import Timeline
from reportgen.formats import exact
from reportgen.logs.doubts import log_answer
from reportgen.logs.remark_words import plain_words

# A first reading dwarfs the rest if it is so many times their span; the second, even where the test ends as planned.
DWARFS, DWARFS_ANYWAY = 3, 10
METER_WORDS = ("meter", "odomet", "hobbs", "zähler", "zaehler", "compteur", "horamètre", "horómetro")
_METER = re.compile(
    "|".join(map(plain_words, METER_WORDS)).replace("meter|", r"(?<!dia)(?<!para)(?<!thermo)meter\b|", 1)
    + r"|\b(eti|tsn|since new|tach|contaore|(engine|machine|airframe) hours|(clock|timer|hours?) reading|counter)\b"
)
BEGINNING_WORDS = ("start", "begin", "began", "initial", "installed", "baseline", "anfang", "début", "départ", "inicio")
_BEGINS = re.compile("(?<!re)(" + "|".join(map(plain_words, BEGINNING_WORDS)) + ")")
_READING = re.compile(r"(\d{1,9}([.,]\d\d?)?) ?(h|hrs?|hours)?")
FEWEST_STEPS = 3


def doubt_meter(judged: Judged) -> None:
    line, log = judged.run.line, judged.run.log
    if line.unit or line.opens or log.settings.clock_start is not None or not line.order:
        return
    first = line.order[0]
    if not (reading := line.clock[first]):
        return
    stated = _stated_starts(line, reading)
    note = log.words("note")[first]
    said = _METER.search(plain_words(f"{log.heading_of('time')} {note}".replace("_", " ")))
    begins = first not in line.failed and _BEGINS.search(plain_words(f"{log.words('event')[first]} {note}"))
    if not (stated or said or begins or _dwarfs(judged) or _breaks_the_rhythm(line)):
        return
    others = [log_answer(f"it stood at {exact(at)}, as '{where[:60]}' says", clock_start=at) for at, where in stated]
    means = "it is a meter, and the test began at the first row (if it began before, give that reading instead)"
    others = others or [log_answer(means, clock_start="first_row" if line.histories else reading)]
    message = f"the log begins at {exact(reading)}. Did its clock stand at 0 when the test began?"
    log.doubt("clock_start", message, log.places[first], log_answer("the clock began at 0", clock_start=0), others)


def _stated_starts(line: Timeline, reading: float) -> list[tuple[float, str]]:
    """A column, or a label above the table, that gives one reading at the start."""
    log = line.log
    labelled = [(each.heading, *each.values) for each in log.spare if len(each.values) == 1]
    labelled += [pair for cells in log.above for pair in pairwise(filter(None, cells))]
    labelled += [(cell, re.split("[:=]", cell)[-1]) for cells in log.above for cell in cells if re.search("[:=]", cell)]
    found = {}
    for label, cell in labelled:
        words, number = plain_words(label.replace("_", " ")), _READING.fullmatch(cell.strip())
        of_hours = _BEGINS.search(words) and re.search(r"\b(h|hrs?|hours|reading|clock)\b|stunden|heures", words)
        if number and (of_hours or _METER.search(words)) and not re.search(r"\b(no|nr|id|s n|serial)\b", words):
            found[float(number[1].replace(",", "."))] = label
    return [(at, label) for at, label in found.items() if 0 < at <= reading]


def _dwarfs(judged: Judged) -> bool:
    """The first reading is far above the span of the rest; or, if it is alone, the time that the plan needs."""
    line, accepts = judged.run.line, judged.stop.verdict == "accept"
    clocks: dict[int, list[float]] = {}
    for row in line.order:
        clocks.setdefault(line.positions[row] if line.histories else EVERY, []).append(line.clock[row])
    spans = [(times[0], times[-1] - times[0]) for times in clocks.values() if times[-1] > times[0]]
    if not spans:
        return accepts and judged.run.until > DWARFS * judged.stop.time
    ratio = min(first / span for first, span in spans)
    as_planned = accepts and judged.run.until <= 1.1 * judged.stop.time
    return ratio > DWARFS_ANYWAY and len(line.order) > 3 if as_planned else ratio > DWARFS


def _breaks_the_rhythm(line: Timeline) -> bool:
    """Checks, and the end, follow each other far sooner than the first follows 0."""
    if line.histories or line.events[line.order[0]] != "check":
        return False
    checks = sorted({line.clock[row] for row in line.order if line.events[row] in ("check", "end")})
    steps = [after - before for before, after in pairwise(checks)]
    return len(steps) >= FEWEST_STEPS and checks[0] > 2 * max(steps)
