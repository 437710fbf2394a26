"""The rows of a downtime log, checked."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.evaluation.rows import folded
from reportgen.formats import exact
from reportgen.kinds.downtime.spec import DowntimeSpec
from reportgen.logs import Column, Log
from reportgen.problems import Problems, suggest
from reportgen.stats.downtime import STATES

_SHORTEST, _LONGEST = 1e-12, 1e15


@dataclass(frozen=True)
class Periods:
    log: Log
    durations: Sequence[float]
    states: Sequence[str]
    jobs: Sequence[str]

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
        Column("state", required=True, choices=STATES),
        *map(Column, ("cause", "job", "note", "void")),
    ]


def read_periods(spec: DowntimeSpec, log: Log) -> Periods:
    problems = Problems()
    durations, states = log.numbers["duration"], [folded(word) for word in log.words("state")]
    for place, duration, state, void in zip(log.places, durations, states, log.words("void"), strict=True):
        if duration is None:
            problems.add("empty_reading", "duration is empty.", place, "Enter how long this period lasted.")
        elif duration < 0:
            problems.add("invalid_value", f"duration ({exact(duration)}) is negative.", place, "Correct it.")
        elif duration and not _SHORTEST <= duration <= _LONGEST:
            message = f"duration ({duration:g}) must be 0, or between {_SHORTEST:g} and {_LONGEST:g}."
            problems.add("invalid_value", message, place, "Correct it, or choose another unit.")
        if state not in STATES:
            message = f"'{state[:60]}' is not a state." if state else "state is empty."
            problems.add("unknown_state", message, place, suggest(state, STATES))
        if void:
            hint = "Empty the cell, or take the row out of the log and say so under 'deviations' in the record."
            problems.add("void_reason", "a downtime log has no no-tests: every period counts.", place, hint)
    problems.raise_if_any()
    if not any(duration and state == "up" for duration, state in zip(durations, states, strict=True)):
        first = log.places[0] if len(log) else spec.at()
        hint = "Give each period of operation a row, with its duration and the state 'up'."
        problems.add("no_up_time", f"the log of '{spec.id}' has no up time.", first, hint)
    problems.raise_if_any()
    return Periods(log, [each or 0.0 for each in durations], states, [folded(job) for job in log.words("job")])
