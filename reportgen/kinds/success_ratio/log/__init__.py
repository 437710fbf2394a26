"""The log of a success-ratio test: its columns, a blank one, and its trials."""

from dataclasses import replace
from functools import partial

from reportgen.evaluation.trials.blank import blank_rows
from reportgen.evaluation.trials.reading import Trials, read_trials
from reportgen.evaluation.trials.spec import trial_columns
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.log.counts import (
    count_columns,
    read_tally,
    with_counts_of_defectives,
    with_samples_as_lots,
)
from reportgen.kinds.success_ratio.log.guide import guide
from reportgen.kinds.success_ratio.log.lives import life_columns
from reportgen.logs import BlankLog, Column, Log


def columns(design: SuccessRatioDesign) -> list[Column]:
    test = design.spec
    counts, judged = count_columns(test), {each.column for each in test.all_criteria}
    instead = tuple(each.name for each in counts if each.name in ("passed", "defective"))
    own = [replace(each, unless=instead) if each.name in judged else each for each in trial_columns(test)]
    return [*own, *life_columns(test), *counts]


def blank_log(design: SuccessRatioDesign) -> BlankLog:
    test = design.spec
    rows = blank_rows(test, design.boundary.max_trials)
    *readings, operator, void, note = trial_columns(test)
    return BlankLog((*readings, *life_columns(test), operator, void, note), rows, partial(guide, design))


def read(design: SuccessRatioDesign, log: Log) -> Trials:
    test = design.spec
    log = with_counts_of_defectives(test, log)
    tally = read_tally(test, log)
    return read_trials(test, with_samples_as_lots(test, log, tally, design.boundary.max_trials), tally)
