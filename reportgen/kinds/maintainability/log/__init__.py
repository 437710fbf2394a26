"""A log of repairs, checked and turned into censored data, in which the end of a repair is the 'failure'."""

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.copies import doubt_copied_rows
from reportgen.evaluation.lifetimes import rows
from reportgen.evaluation.parts import doubt_more_time
from reportgen.evaluation.rows import folded
from reportgen.evaluation.states import read_states
from reportgen.kinds.maintainability.log.spare import USUAL_WORDS, doubt_column
from reportgen.kinds.maintainability.spec import MaintainabilitySpec
from reportgen.logs import Column, Log
from reportgen.problems import Problems
from reportgen.stats.life import LifeData
from reportgen.stats.life.families import Floats


def columns(spec: MaintainabilitySpec) -> list[Column]:
    return [
        Column("time", "number", True, spec.unit, aliases=("repair time", "time to repair", "ttr"), bounds=True),
        Column("state", choices=tuple(USUAL_WORDS)),
        Column("count", "integer"),
        Column("void"),
        Column("repair_id", new=True),
    ]


def read_repairs(spec: MaintainabilitySpec, log: Log) -> LifeData:
    rows.require_rows(log)
    problems = Problems()
    times, counts = rows.read_times(log, problems), rows.read_counts(log, problems)
    states = read_states(log, USUAL_WORDS, problems) if "state" in log.text else ["finished"] * len(log)
    for row, sign in log.bounds.get("time", {}).items():
        states[row] = "unfinished"
        if sign == "<":
            hint = "Enter the time that it took, or else the bound itself, which is cautious."
            problems.add(
                "invalid_value", "a repair's time cannot be given as less than a number.", log.places[row], hint
            )
    for row, (time, state) in enumerate(zip(times, states, strict=True)):
        if time == 0 and state == "finished":
            answers = [log.leaving_out([row], "no repair was made")]
            hint = "Or enter the time that it took, however short."
            problems.add("repair_at_zero", "a repair cannot take no time.", log.places[row], hint, answers=answers)
    rows.refuse_voids(log, "For a repair that was broken off, empty void and write the state unfinished.", problems)
    for column in log.spare:
        doubt_column(log, column, times, judged=spec.judges)
    if spec.judges or "time" in log.headings:
        doubt_more_time(log, "time", spec.unit or "")
    doubt_copied_rows(log, ("time", "state", "count"))
    problems.raise_if_any()
    rows.require_some_time(log, times, counts)
    return _whole_repairs(log, np.array(times), np.equal(states, "finished"), np.array(counts))


def _whole_repairs(log: Log, times: Floats, finished: NDArray[np.bool_], counts: Floats) -> LifeData:
    """Rows with one `repair_id` are parts of one repair, which is unfinished if its last row is."""
    if "repair_id" not in log.text or log.first_release:
        return LifeData.of(times, finished, counts)
    numbers: dict[object, int] = {}
    labels = zip(log.text["repair_id"], counts.tolist(), strict=True)
    keys = (folded(label) if label and count == 1 else row for row, (label, count) in enumerate(labels))
    repair = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
    last = len(repair) - 1 - np.unique(repair[::-1], return_index=True)[1]
    if len(last) < len(log):
        log.explain(f"Column {log.heading_of('repair_id')}", "the times of rows with one label are added together")
    return LifeData.of(np.bincount(repair, times), finished[last], counts[last])
