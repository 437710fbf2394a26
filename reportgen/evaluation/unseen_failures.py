"""Failures that the log tells of, but that no criterion or event shows. Each is a question where it would decide."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from reportgen.evaluation.rows import line_of
from reportgen.formats import listing
from reportgen.logs import Log, log_answer
from reportgen.logs.asides import words_of
from reportgen.logs.doubts import Aside, line_names, named_lines
from reportgen.problems import Place, Problems

_MOST_ASKED_SINGLY = 4


def doubt_failures(log: Log, rows: Sequence[int], sign: str) -> None:
    """`sign` is what suggests that a unit failed in each of these rows."""
    these = f"line{'s' * (len(rows) > 1)} {listing((line_of(log, row) for row in rows), most=6)}"
    _doubt(log, f"{sign}. Did a unit fail on {these}?", log.places[rows[0]], log.line_names(rows), f"on {these}")


def doubt_each_failure(log: Log, signs: dict[int, str]) -> None:
    """A few are asked about one by one, since the answers may differ."""
    rows = sorted(signs)
    for some in [rows] if rows[_MOST_ASKED_SINGLY:] else [[row] for row in rows]:
        doubt_failures(log, some, signs[some[0]])


def _doubt(log: Log, message: str, place: Place, lines: Sequence[int | str], where: str) -> None:
    failed = replace(log_answer(f"a unit failed {where}", failure_lines=lines), unlikely=True, refusal_matters=True)
    log.doubt("failure_in_remark", message, place, log_answer("no unit failed there", no_failure_lines=lines), [failed])


def doubt_asides(
    log: Log, accounted: Collection[int], failures: int, problems: Problems, by_serial: bool = True
) -> dict[int, str]:
    """Remarks outside the rows. Gives the rows that they name, other than the failures and no-tests in `accounted`."""
    if not log.asides or log.first_release:
        return {}
    names = [cells for cells in (log.words("serial"), *(each.cells for each in log.spare)) if _tell_apart(cells)]
    named, unplaced, short = dict[int, str](), list[Aside](), False
    for aside in log.asides:
        words = {word for word in words_of(aside.text) if len(word) > 2 and not word.isalpha()}
        rows = {row for cells in names for row, cell in enumerate(cells) if cell in words}
        if _is_among(aside, log.settings.failure_lines):
            message = f"a unit failed, as '{aside.text[:60]}' says, but it has no row in the log."
            problems.add("failure_in_remark", message, aside.place, "Give it a row like the others.")
        elif aside.tally is not None:
            if aside.tally > failures and not _is_among(aside, log.settings.no_failure_lines):
                unplaced, short = [aside, *unplaced], True
        elif len(rows) == 1 and by_serial:
            named |= {row: f"the remark '{aside.text[:60]}' names a unit" for row in rows if row not in accounted}
        elif not _is_among(aside, log.settings.no_failure_lines) and rows.isdisjoint(accounted):
            unplaced.append(aside)
    # A remark that names nobody is taken to explain a failure that has its row.
    if short or len(unplaced) > len(accounted) or any(_names_another(each, names) for each in unplaced):
        lines = [name for each in unplaced for name in line_names(each.prefix, [each.place.line or 1])]
        message = f"'{unplaced[0].text[:60]}' may speak of a failure that no row shows. Did a further unit fail?"
        _doubt(log, message, unplaced[0].place, lines, "that the rows do not show")
    return named


def _tell_apart(cells: Sequence[str]) -> bool:
    first = list(filter(None, cells[:200]))
    return len(set(first)) > len(first) / 2


def _names_another(aside: Aside, names: Sequence[Sequence[str]]) -> bool:
    """It has a serial that begins as the log's do, and is as long."""
    forms = {(cell[:2], len(cell)) for cells in names for cell in cells[:200] if cell[:1].isalpha() and " " not in cell}
    return any((word[:2], len(word)) in forms and not word.isalpha() for word in words_of(aside.text))


def _is_among(aside: Aside, lines: Sequence[int | str]) -> bool:
    line = aside.place.line or 1
    return line in named_lines(lines, aside.prefix, line)
