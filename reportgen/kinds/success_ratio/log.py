"""The log of a success-ratio test: its columns, a blank one, and the check that its order can be relied on."""

from reportgen.evaluation.order import check_numbers_rise
from reportgen.evaluation.rows import Rows
from reportgen.evaluation.trials.reading import Trials
from reportgen.evaluation.trials.spec import trial_columns
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.logs import BlankLog, Column
from reportgen.problems import Problems

_MAX_BLANK_ROWS = 20_000


def columns(design: SuccessRatioDesign) -> list[Column]:
    return [*trial_columns(design.spec), *([Column("count", "integer")] if design.spec.reads_counts else [])]


def blank_log(design: SuccessRatioDesign) -> BlankLog:
    lots = design.spec.lots if design.spec.by_lot else ()
    numbers = range(1, min(design.boundary.max_trials, _MAX_BLANK_ROWS // max(1, len(lots))) + 1)
    rows = [{"trial": str(n), "lot": lot} for lot in lots for n in numbers] or [{"trial": str(n)} for n in numbers]
    return BlankLog(tuple(trial_columns(design.spec)), rows)


def check_order(design: SuccessRatioDesign, trials: Trials, rows: Rows, problems: Problems) -> None:
    """Where the order of a lot's rows bears on its verdict, refuse counts, and numbers that go back."""
    log, most, total = trials.log, design.boundary.max_trials, int(trials.weights[rows].sum())
    groups = rows[trials.weights[rows] != 1]
    if len(groups) and not design.boundary.is_fixed:
        message, hint = "this plan depends on the order of the trials, which counts lose.", "Give a row for each."
        problems.add("grouped_order", message, log.places[groups[0]], hint)
    elif len(groups) and total > most:
        message = f"the counts add up to {total:,} trials, and do not say which were the plan's first {most:,}."
        problems.add("grouped_order", message, log.places[groups[0]], "Give a row for each trial, in the order run.")
    if not design.boundary.is_fixed or len(rows) > most:
        check_numbers_rise(log, "trial", rows.tolist(), problems)
