"""The rows of a downtime log, checked."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from reportgen.evaluation.copies import doubt_copied_rows
from reportgen.evaluation.order import lacks_time_of_day
from reportgen.evaluation.parts import doubt_more_time
from reportgen.evaluation.rows import folded
from reportgen.evaluation.states import read_states
from reportgen.evaluation.timed.keys import SECONDS
from reportgen.evaluation.timed.up_times import up_lengths
from reportgen.formats import exact
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.logs import Column, Log
from reportgen.logs.units import same_unit
from reportgen.problems import Problems
from reportgen.stats.downtime import STATES

_SHORTEST, _LONGEST = 1e-12, 1e15
_USUAL_WORDS = {
    "up": ("running", "run", "operating", "operation", "uptime", "up time", "in service"),
    "corrective": ("repair", "corrective maintenance", "cm", "breakdown"),
    "preventive": ("preventative", "preventive maintenance", "scheduled maintenance", "planned maintenance", "pm"),
    "delay": ("logistic delay", "logistics delay", "administrative delay", "waiting for parts", "awaiting parts"),
}
_COUNT_HEADING = re.compile(
    r"((number|no\.?) of )?(count|qty|quantity|failures|breakdowns|repairs|stops|outages|events|occurrences)"
    r"|anzahl.*|ausfälle|nombre.*|pannes"
)
"""So many up times rise from first to last once in 720 logs; more are more likely a meter's readings."""


@dataclass(frozen=True)
class Periods:
    log: Log
    durations: Sequence[float]
    states: Sequence[str]
    jobs: Sequence[str]

    @cached_property
    def total(self) -> float:
        return math.fsum(self.durations)

    def totals_between(self, start: float, end: float) -> dict[str, float]:
        """The time in each state between two moments of the time logged."""
        durations, states = np.array(self.durations), np.array(self.states)
        begins = np.cumsum(durations) - durations
        within = np.clip(end - begins, 0, durations) - np.clip(start - begins, 0, durations)
        return {state: math.fsum(within[states == state]) for state in STATES}

    @property
    def shows_order(self) -> bool:
        """False where each state stands in one block, as in a log of totals or one that is sorted by state."""
        dated = len(set(filter(None, self.log.dates.get("date", ())))) > 1
        return dated or sum(1 for _ in groupby(self.states)) > len(set(self.states))

    def unaccounted(self, unit: str) -> float:
        """The time that the dates span and the durations do not; negative where the periods overlap.

        A date may be the start of its period or the end, and a bare one any time of its day. The least is taken.
        """
        seconds = next((each for name, each in SECONDS.items() if same_unit(name, unit)), None)
        dated = [(row, each.replace(tzinfo=None)) for row, each in enumerate(self.log.dates.get("date", ())) if each]
        if not (seconds and dated[1:]):
            return 0.0
        (first, _), (last, _), dates = dated[0], dated[-1], [each for _, each in dated]
        span = (max(dates) - min(dates)).total_seconds() / seconds
        least = min((span - math.fsum(self.durations[first + end : last + end]) for end in (0, 1)), key=abs)
        slack = SECONDS["d" if lacks_time_of_day(dates) else "h"] / seconds
        return math.copysign(max(0.0, abs(least) - slack), least)

    def reordered(self, rows: Sequence[int]) -> "Periods":
        durations, states, jobs = self.durations, self.states, self.jobs
        return Periods(self.log, [durations[n] for n in rows], [states[n] for n in rows], [jobs[n] for n in rows])

    def by_cause(self) -> list[tuple[str | None, dict[str, float]]]:
        """The downtime of each cause in each state, largest first. Empty if the log names no cause."""
        names: dict[str, str] = {}
        times: dict[str, dict[str, float]] = {}
        for cause, state, duration in zip(self.log.words("cause"), self.states, self.durations, strict=True):
            if state != "up":
                name = names.setdefault(folded(cause), cause)
                times.setdefault(name, dict.fromkeys(STATES[1:], 0.0))[state] += duration
        ranked = sorted(times.items(), key=lambda pair: -sum(pair[1].values()))
        return [(name or None, time) for name, time in ranked] if any(times) else []

    def repairs_in_one_outage(self) -> list[int]:
        """The corrective rows that follow another with no up time between, where no job tells them apart."""
        rows: list[int] = []
        before: str | None = None
        for row, (state, job) in enumerate(zip(self.states, self.jobs, strict=True)):
            if state == "up":
                before = None
            elif state == "corrective":
                if before is not None and not (before and job):
                    rows.append(row)
                before = job
        return rows


def columns(spec: DowntimeSpec) -> list[Column]:
    return [
        Column("duration", "number", True, spec.unit),
        Column("state", required=True, choices=STATES, aliases=("status",)),
        *map(Column, ("cause", "job", "note", "void")),
        *([Column("date", "date", new=True)] if spec.require else []),
    ]


def read_periods(spec: DowntimeSpec, log: Log) -> Periods:
    problems = Problems()
    durations, states = log.numbers["duration"], read_states(log, _USUAL_WORDS, problems)
    for place, duration, void in zip(log.places, durations, log.words("void"), strict=True):
        if duration is None:
            problems.add("empty_reading", "duration is empty.", place, "Enter how long this period lasted.")
        elif duration < 0:
            problems.add("invalid_value", f"duration ({exact(duration)}) is negative.", place, "Correct it.")
        elif duration and not _SHORTEST <= duration <= _LONGEST:
            message = f"duration ({duration:g}) must be 0, or between {_SHORTEST:g} and {_LONGEST:g}."
            problems.add("invalid_value", message, place, "Correct it, or choose another unit.")
        if void:
            hint = "Give the period the state that it had, and write the remark in a column 'note'."
            problems.add("void_reason", "a downtime log has no no-tests: every period counts.", place, hint)
    _ask_about_counts(log, problems)
    problems.raise_if_any()
    if not any(duration and state == "up" for duration, state in zip(durations, states, strict=True)):
        first = log.places[0] if len(log) else spec.at()
        hint = "Give each period of operation a row, with its duration and the state 'up'."
        problems.add("no_up_time", f"the log of '{spec.id}' has no up time.", first, hint)
    problems.raise_if_any()
    doubt_copied_rows(log, ("duration", "state", "cause", "note"))
    if spec.require:
        doubt_more_time(log, "duration", spec.unit, only=[state != "up" for state in states])
    up = [row for row, state in enumerate(states) if state == "up"]
    lengths = up_lengths(log, [each or 0.0 for each in durations], up)
    return Periods(log, lengths, states, [job and folded(job) for job in log.words("job")])


def _ask_about_counts(log: Log, problems: Problems) -> None:
    """A row that stands for several stops would count as one. A tally that only rises just numbers them."""
    for column in () if log.first_release else log.spare:
        if _COUNT_HEADING.fullmatch(folded(column.heading)):
            counts = [int(cell) for cell in column.cells if cell.isdecimal() and len(cell) < 10 and int(cell)]
            numbered = counts[:1] == [1] and all(0 <= after - before <= 1 for before, after in pairwise(counts))
            if counts and not numbered:
                message = f"'{column.heading[:60]}' could be a count, but in this log every row stands for one period."
                hint = "If it is a count, give each period a row of its own."
                problems.add("count_not_read", message, column.place, hint, answers=[column.ignored()])
