"""The log of a test by variables: a row for each unit, with its readings."""

from dataclasses import replace

import numpy as np

from reportgen.evaluation.criteria import Judged
from reportgen.evaluation.no_tests import refuse_voided_misfires
from reportgen.evaluation.trials.blank import blank_rows
from reportgen.evaluation.trials.reading import Trials, read_trials
from reportgen.evaluation.trials.spec import trial_columns
from reportgen.formats import exact
from reportgen.kinds.variables.design import VariablesDesign
from reportgen.kinds.variables.spec import VariablesSpec
from reportgen.logs import BlankLog, Column, Log
from reportgen.problems import InputError, Problem, Problems

_IF_MISFIRED = "If the unit failed and gave none, write 'misfire'."


def columns(design: VariablesDesign) -> list[Column]:
    return trial_columns(design.spec)


def blank_log(design: VariablesDesign) -> BlankLog:
    return BlankLog(tuple(columns(design)), blank_rows(design.spec, design.trials))


def read(test: VariablesSpec, log: Log) -> Trials:
    try:
        trials = read_trials(test, log)
    except InputError as error:
        raise InputError(*(_with_misfire_hint(test, each) for each in error.problems)) from None
    problems = Problems()
    refuse_voided_misfires(test, log, trials.reasons, "'misfire' in place of the reading", problems)
    applied = [marks for each, marks in zip(trials.criteria, trials.judged, strict=True) if each.measured]
    for (criterion, _), marks in zip(test.measures, applied, strict=True):
        readings = criterion.readings(trials.log)
        wrong = criterion.logarithmic & (readings <= 0) & ~trials.void & (marks != Judged.NOT_APPLIED)
        for row in np.flatnonzero(wrong).tolist():
            message = f"{criterion.column} is {exact(readings[row])}, but lognormal readings are above 0."
            problems.add("not_positive", message, log.places[row], f"Correct the reading. {_IF_MISFIRED}")
    problems.raise_if_any()
    return trials


def _with_misfire_hint(test: VariablesSpec, problem: Problem) -> Problem:
    """Else the only way out that it offers for a misfire would be to call it a no-test."""
    lacking = problem.code == "empty_reading" and any(problem.message.startswith(m.column) for m, _ in test.measures)
    return replace(problem, hint=f"{problem.hint} {_IF_MISFIRED}") if lacking else problem
