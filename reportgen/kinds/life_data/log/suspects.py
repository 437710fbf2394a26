"""Survivors of which something else in the log says that they failed."""

from collections.abc import Collection, Sequence

from reportgen.evaluation.marked_rows import offer_failures
from reportgen.evaluation.odd_remarks import doubt_remarks
from reportgen.evaluation.trials.telling_columns import exceptions
from reportgen.evaluation.unseen_failures import doubt_asides, doubt_each_failure
from reportgen.logs import Log, SpareColumn
from reportgen.logs.remark_words import speaks_of_failure
from reportgen.problems import Problems

_MOST_REMARKS = 2000


def doubt_survivors(
    log: Log,
    spare: Sequence[SpareColumn],
    states: Sequence[str],
    modes: Collection[str],
    failures: int,
    problems: Problems,
    judged: bool,
) -> None:
    """`modes` are those that speak against a survivor."""
    failed = {row for row, state in enumerate(states) if state != "suspended"}
    signs = doubt_asides(log, failed, failures, problems)
    if judged:
        doubt_remarks(log, spare)
    for column in spare:
        if judged and (odd := dict(exceptions(log, column))) and column.numbers is None:
            signs |= odd
        if len(column.values) <= _MOST_REMARKS and (telling := set(filter(speaks_of_failure, column.values))):
            cells = enumerate(column.cells)
            signs.update((row, f"'{cell[:60]}' may speak of a failure") for row, cell in cells if cell in telling)
    cells = enumerate(log.text["mode"] if modes else ())
    signs.update((row, f"the failure mode is '{mode[:60]}'") for row, mode in cells if mode in modes)
    settled = failed | log.rows_named(log.settings.no_failure_lines)
    doubt_each_failure(log, {row: f"{signs[row]}, but the unit survived" for row in signs if row not in settled})
    offer_failures(log, failed.__contains__)
