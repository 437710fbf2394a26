"""A log of repairs, checked and turned into censored data, in which the end of a repair is the 'failure'."""

import numpy as np

from reportgen.evaluation.lifetimes import rows
from reportgen.kinds.maintainability.spec import MaintainabilitySpec
from reportgen.logs import Column, Log
from reportgen.problems import Problems
from reportgen.stats.life import LifeData

_FINISHED = ("finished", "completed", "complete", "done", "repaired")
_UNFINISHED = ("unfinished", "incomplete", "suspended", "censored")


def columns(spec: MaintainabilitySpec) -> list[Column]:
    return rows.usual_columns(spec.unit, ("finished", "unfinished"))


def read_repairs(spec: MaintainabilitySpec, log: Log) -> LifeData:
    rows.require_rows(log)
    problems = Problems()
    problems.extend(rows.unread_columns(log, [column.name for column in columns(spec)], _UNFINISHED))
    meanings = dict.fromkeys(_FINISHED, "finished") | dict.fromkeys(_UNFINISHED, "unfinished")
    times, counts = rows.read_times(log, problems), rows.read_counts(log, problems)
    states = rows.read_states(log, meanings, "finished", "", problems)
    for row, (time, state) in enumerate(zip(times, states, strict=True)):
        if time == 0 and state == "finished":
            hint = "Enter the time that it took, however short. If no repair was made, delete the row."
            problems.add("repair_at_zero", "a repair cannot take no time.", log.places[row], hint)
    rows.refuse_voids(log, "For a repair that was broken off, empty void and write the state unfinished.", problems)
    problems.raise_if_any()
    rows.require_some_time(log, times, counts)
    return LifeData.of(np.array(times), np.equal(states, "finished"), counts)
