"""Rows that only a colour or a comment sets apart. What it means is the laboratory's own, so it is asked."""

from collections.abc import Callable
from dataclasses import replace

from reportgen.logs import Log, log_answer
from reportgen.logs.cell_notes import COLOUR, COMMENT
from reportgen.logs.remark_words import is_housekeeping
from reportgen.problems import Problem

_CODE = "marked_row"
_MOST_ASKED_SINGLY = 4


def doubt_marks(log: Log, is_test: bool) -> None:
    """Any row of an analysis bears on its figures, so there a comment is doubted only for what it says."""
    for column in (each for each in log.spare if each.heading == COLOUR or (is_test and each.heading == COMMENT)):
        if "" not in column.cells and len(column.values) < 2 < len(log):
            continue
        settled = log.rows_named((*log.settings.no_failure_lines, *log.settings.failure_lines))
        groups: dict[str, list[int]] = {}
        for row, cell in enumerate(column.cells):
            if cell and row not in settled and not log.words("void")[row] and not is_housekeeping(cell):
                groups.setdefault(cell, []).append(row)
        every = [sorted(row for rows in groups.values() for row in rows)]
        for rows in every if len(groups) > _MOST_ASKED_SINGLY else groups.values():
            cell, they = column.cells[rows[0]], f"these {len(rows):,} rows" if rows[1:] else "this row"
            what = f"has the comment '{cell[:60]}'" if column.heading == COMMENT else f"is {cell}"
            more = f", and {len(rows) - 1:,} more {'are' if rows[2:] else 'is'} set apart too" if rows[1:] else ""
            taken = log_answer("it says nothing about the result", no_failure_lines=log.line_names(rows))
            other = log.leaving_out(rows, f"{they} {'are' if rows[1:] else 'is'} no part of the test")
            message = f"this row {what}{more}. What does that mean?"
            log.doubt(_CODE, message, log.places[rows[0]], taken, [replace(other, unlikely=True)])


def offer_failures(log: Log, has_failed: Callable[[int], bool]) -> None:
    """For a kind that reads `failure_lines`: a marked row may also have failed. A mark on a failure tells no more."""
    doubts = log.notes.doubts
    if not (marks := [each for each in doubts if each.code == _CODE]):
        return
    # What is red, or speaks of a failure, is asked about as such already.
    asked = log.rows_named([line for each in doubts if each.code == "failure_in_remark" for line in _lines(each)])
    for mark in marks:
        if all(row in asked or has_failed(row) for row in log.rows_named(_lines(mark))):
            doubts.remove(mark)
        else:
            failed = log_answer("a unit failed there", failure_lines=_lines(mark))
            answers = mark.answers[0], replace(failed, unlikely=True, refusal_matters=True), *mark.answers[1:]
            doubts[doubts.index(mark)] = replace(mark, answers=answers)


def _lines(doubt: Problem) -> list[int | str]:
    return list(doubt.answers[0].settings["log"].get("no_failure_lines", ()))
