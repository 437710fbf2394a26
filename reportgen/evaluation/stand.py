"""What a test stand's records add to their rows: other attempts, and the stand's own judgement of each run."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.rows import Flags, folded, line_of
from reportgen.formats import count, listing
from reportgen.logs import Log
from reportgen.logs.doubts import log_answer
from reportgen.problems import Problem, Problems
from reportgen.spec.entries import TestSpec

_WORSE = {Judged.FAIL: 2, Judged.UNMAPPED: 1}


def with_worst_attempts(criteria: Sequence[Criterion], log: Log) -> Log:
    """The log with each run's failing readings in its row, from whichever attempt, so that no retry hides one."""
    if log.stand is None or not len(log.stand.attempts):
        return log
    attempts, attempt_of = log.stand.attempts, log.stand.attempt_of
    text = {name: list(cells) for name, cells in {**log.text, "note": log.words("note")}.items()}
    numbers = {name: list(values) for name, values in log.numbers.items()}
    log = replace(log, text=text, numbers=numbers)
    for criterion in criteria:
        name, worst = criterion.column, criterion.judge(log).tolist()
        for attempt, (row, judged) in enumerate(zip(attempt_of, criterion.judge(attempts).tolist(), strict=True)):
            if _WORSE.get(judged, 0) > _WORSE.get(worst[row], 0):
                remark = f"Another attempt gave {name} {text[name][row]}" if text[name][row] else ""
                text["note"][row] = ". ".join(filter(None, (text["note"][row], remark)))
                worst[row], text[name][row] = judged, attempts.text[name][attempt]
                if name in numbers:
                    numbers[name][row] = attempts.numbers[name][attempt]
    return log


def failed_by_the_stand(log: Log, open_rows: Flags, problems: Problems, warnings: list[Problem]) -> Flags:
    """Which of `open_rows`, which count and break no criterion, are failures all the same."""
    failed = np.zeros(len(log), dtype=bool)
    if log.stand is None:
        return failed
    marks = {row: mark for row, mark in log.stand.marks.items() if mark.failed and open_rows[row]}
    unexplained, choice = [row for row, mark in marks.items() if not mark.error], log.stand.failures
    failed[[row for row, mark in marks.items() if mark.error or choice == "failure"]] = True
    if choice is None:
        message = "the test stand failed this run, or an attempt of it, but no criterion shows a failure."
        answers = (
            log_answer("such a run is a failure", stand_failures="failure"),
            log_answer("the criteria alone judge it", stand_failures="criteria"),
        )
        problems.extend(Problem("stand_failure", message, log.places[row], answers=answers) for row in unexplained)
    elif unexplained:
        message = (
            f"the log setting stand_failures counts {count(len(unexplained), 'run')} that the test stand failed, and "
            f"that no criterion does, as {'failed' if choice == 'failure' else 'passed'} ({_lines(log, unexplained)})."
        )
        warnings.append(Problem("log_setting", message, log.places[unexplained[0]], "The first page says so."))
    return failed


def unagreed_no_tests(test: TestSpec, log: Log) -> list[Problem]:
    """A stand's record cannot be corrected as a typed reason can, so one that was not agreed is only pointed out."""
    agreed, reasons = set(map(folded, test.void_reasons)), log.words("void")
    marks = log.stand.marks if log.stand and agreed else {}
    rows = [row for row, mark in marks.items() if mark.no_test and folded(reasons[row]) not in agreed]
    if not rows:
        return []
    why = listing(f"“{reason}”" for reason in dict.fromkeys(reasons[row] for row in rows))
    message = f"the test stand gives {why} for a no-test, which is not an agreed reason ({_lines(log, rows)})."
    return [Problem("no_test_not_agreed", message, log.places[rows[0]], "Make sure that the customer agrees.")]


def _lines(log: Log, rows: list[int]) -> str:
    return f"log line{'s' * (len(rows) > 1)} {listing((line_of(log, row) for row in rows), most=6)}"
