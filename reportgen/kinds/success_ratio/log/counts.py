"""Rows that stand for several trials: a count beside an outcome, or a tally of inspected and defective units.

A tick column for each outcome is a tally too, of one unit in each row.
"""

import re
from dataclasses import replace

import numpy as np

from reportgen.evaluation.outcomes import MARKS, NO, YES
from reportgen.evaluation.parts import doubt_more_defectives
from reportgen.evaluation.rows import Flags, Rows, folded
from reportgen.evaluation.trials.reading import Counts, Tally, Trials, filled_rows
from reportgen.formats import listing
from reportgen.kinds.success_ratio.log.running_totals import without_running_totals
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.logs import Column, Log
from reportgen.logs.doubts import log_answer
from reportgen.problems import Answer, Problems

_HEADINGS = {
    "inspected": (
        *("tested", "units tested", "qty tested", "number tested", "qty inspected", "number inspected", "sample size"),
        *("geprüft", "stichprobenumfang", "contrôlés", "contrôlées", "testés", "testées"),
    ),
    "passed": (
        *("pass", "passes", "ok", "good", "go", "qty passed", "conforming", "successes"),
        *("bestanden", "gut", "i.O.", "conforme", "conformes", "bons"),
    ),
    "defective": (
        *("defectives", "fail", "failed", "failures", "nok", "ng", "no go", "qty failed", "nonconforming", "rejects"),
        *("fehlerhaft", "nicht bestanden", "ausschuss", "n.i.O.", "non conforme", "non conformes", "défectueux"),
    ),
}
_COUNT_HEADINGS = frozenset(
    {"counts", "qty", "quantity", "pcs", "anzahl", "menge", "stück", "stk", "stk.", "qté", "nombre", "quantité"}
)
_SAMPLE_HEADINGS = frozenset({"sample", "batch", "subgroup", "stichprobe", "charge", "échantillon"})
_WHOLE = re.compile(r"(\d{1,9})([.,]0)?|\d{1,3}([, \u00a0\u202f']\d{3}){1,2}", re.ASCII)
_EMPTY, _UNREADABLE = -1, -2


def count_columns(test: SuccessRatioSpec) -> list[Column]:
    """Tallies are asked for as text, since a column of the same heading may hold something else."""
    tallies = [
        Column(name, aliases=tuple(filter(test.is_free, aliases)), new=True)
        for name, aliases in _HEADINGS.items()
        if test.is_free(name)
    ]
    stage = [Column("stage", aliases=("stufe", "étape"), new=True)] if test.is_free("stage") else []
    return [*([Column("count", "integer")] if test.is_free("count") else []), *tallies, *stage]


def read_tally(test: SuccessRatioSpec, log: Log) -> Tally | None:
    """None where every row is one trial, judged by the criteria."""
    problems, filled = Problems(), filled_rows(test, log)
    names = [name for name in _HEADINGS if name in log.text and name not in log.unasked and test.is_free(name)]
    judged = [each for each in test.all_criteria if each.column in log.text]
    counts = _count_column(test, log, filled, problems)
    tally = None if counts is None else Tally(counts)
    if (name := _defectives_as_a_criterion(test, log)) and counts is not None:
        tally = _tally(test, log, {"inspected": "count", "defective": name}, filled, problems)
    elif len(judged) < len(test.all_criteria) or (counts is None and _meant_as_tally(log, names, filled)):
        own = {name: name for name in names}
        tally = _tally(test, log, own if counts is None else {"inspected": "count", **own}, filled, problems)
    elif counts is None:
        _doubt_counts(test, log, filled)
    problems.raise_if_any()
    if tally:
        tally = without_running_totals(test, log, tally, filled, problems)
        problems.raise_if_any()
    return tally


def _count_column(test: SuccessRatioSpec, log: Log, filled: Flags, problems: Problems) -> Counts | None:
    if not test.is_free("count") or "count" not in log.numbers:
        return None
    given = np.array(log.numbers["count"], dtype=float)
    usable = (given >= 0) & (given <= 10**9)
    for row in np.flatnonzero(filled & ~usable).tolist():
        hint = "Give the number of trials that the row stands for."
        problems.add("bad_count", "count is empty, negative or absurdly large.", log.places[row], hint)
    return np.where(filled & usable, given, 1).astype(np.int64)


def _defectives_as_a_criterion(test: SuccessRatioSpec, log: Log) -> str | None:
    """Beside a count of units, a column of defectives is a count too, and not a reading that all those units gave."""
    words = {"defective", *map(folded, _HEADINGS["defective"])}
    found = (each.column for each in test.all_criteria if each.measured and each.column in log.text)
    return None if log.first_release else next((name for name in found if folded(log.heading_of(name)) in words), None)


def with_counts_of_defectives(test: SuccessRatioSpec, log: Log) -> Log:
    """Without readings for a criterion whose column is really a count."""
    if "count" in log.numbers and test.is_free("count") and (name := _defectives_as_a_criterion(test, log)):
        log.explain(f"Column {name}", "the units that failed in each row; its limit is not applied to them")
        return replace(log, numbers={**log.numbers, name: [None] * len(log)})
    return log


def _meant_as_tally(log: Log, names: list[str], filled: Flags) -> bool:
    """Beside the criteria's own columns these may be running totals, or remarks, so they are read only if named."""
    names = [name for name in names if log.heading_of(name) not in log.settings.ignore]
    if not {"passed", "defective"} & set(names):
        return False
    if any(name in log.headings for name in names):
        return True
    if all((_numbers(log, name)[filled] != _UNREADABLE).all() for name in names):
        headings = {name: log.heading_of(name) for name in names}
        which = listing(f"'{heading}'" for heading in headings.values())
        log.doubt(
            "column_not_read",
            f"do the rows give the number of units that passed or failed, in {which}?",
            log.places[0] if len(log) else None,
            log_answer("each row is one trial, judged by the criteria alone", ignore=list(headings.values())),
            [Answer({"columns": headings}, "each row is a count of units", refusal_matters=True)],
        )
    return False


def _numbers(log: Log, name: str) -> Counts:
    def number(cell: str) -> int:
        if match := _WHOLE.fullmatch(cell):
            return int(match[1] or re.sub(r"\D", "", cell))
        word = folded(cell)
        return 1 if word in MARKS | YES else 0 if word in NO else _EMPTY if word in ("", "-", "–", "—") else _UNREADABLE

    if name == "count":
        return np.array([_EMPTY if n is None else min(n, 10**9) for n in log.numbers[name]], dtype=np.int64)
    by_cell = {cell: number(cell) for cell in set(log.text[name])}
    return np.array([by_cell[cell] for cell in log.text[name]], dtype=np.int64)


def _tally(test: SuccessRatioSpec, log: Log, names: dict[str, str], filled: Flags, problems: Problems) -> Tally:
    """Any two of the three columns give the third. One alone says yes or no of a single unit."""
    found = {role: _numbers(log, name) for role, name in names.items()}
    inspected, passed, failed = (found.get(role, np.full(len(log), _EMPTY)) for role in _HEADINGS)
    counting = filled & ~np.array(list(map(bool, log.words("void"))), dtype=bool)
    which = listing(f"'{log.heading_of(name)}'" for name in names.values())
    if "inspected" not in found:
        both = np.maximum(passed, 0) + np.maximum(failed, 0)
        inspected = np.where((passed == _EMPTY) & (failed == _EMPTY), _EMPTY, both if len(found) > 1 else 1)
        single = len(found) == 1 or "serial" in log.text or "trial" in log.text or both.max(initial=0) <= 2
        if single and (len(found) == 1 or 2 * (both[counting] == 1).sum() > counting.sum()):
            inspected = np.where(inspected == _EMPTY, _EMPTY, 1)
    failed = np.where((failed == _EMPTY) & (passed >= 0), inspected - passed, failed)
    unread = (np.array(list(found.values())) == _UNREADABLE).any(axis=0)
    wrong = unread | (inspected < 0) | (failed < 0) | (failed > inspected)
    wrong |= (passed >= 0) & (passed + failed != inspected)
    for row in np.flatnonzero(counting & wrong).tolist():
        cells = listing(f"'{log.text[name][row][:30]}'" for name in names.values())
        message = f"{cells} in {which} do not say how many units were tested and how many failed."
        hint = "Give whole numbers that add up, with 0 for none; or one tick; or the reason for a no-test in 'void'."
        problems.add("bad_count", message, log.places[row], hint)
    if test.classes and len(log):
        message = f"{which} do not say the class of each defect."
        problems.add("bad_count", message, log.places[0], "Give the criteria's own columns, with a count beside them.")
    log.explain("Counts", f"the units that were tested and that failed are those given in {which}")
    if log.spare and not wrong.any():
        doubt_more_defectives(log, failed.tolist(), inspected.tolist())
    weights = np.where(wrong, 1, inspected)
    return Tally(weights, np.where(wrong, filled, failed))


def _doubt_counts(test: SuccessRatioSpec, log: Log, filled: Flags) -> None:
    """A column of whole numbers may be counts if it says so, or if no two rows are alike without it."""
    if not log.spare or not test.is_free("count"):
        return
    shown = [log.words(name) for name in ("lot", "date", "stage", *(each.column for each in test.all_criteria))]
    unnamed = not {"serial", "trial"} & log.text.keys() and not any(each.measured for each in test.all_criteria)
    tabulated = unnamed and len(log) < 10_000 and len(set(zip(*shown, strict=True))) == len(log)
    for column in log.spare:
        named = folded(column.heading) in _COUNT_HEADINGS
        if (
            (tabulated or named)
            and column.values - {"1"}
            and all(cell.isdecimal() and len(cell) < 8 for cell in column.values)
        ):
            message = f"is '{column.heading}' the number of trials that each row stands for?"
            other = column.read_as("count", "it is the number of trials", refusal_matters=named)
            log.doubt("count_not_read", message, column.place, column.ignored(), [other])


def with_samples_as_lots(test: SuccessRatioSpec, log: Log, tally: Tally | None, most: int) -> Log:
    """Where each row is the plan's whole sample, and lots are judged one by one, each row is a lot."""
    if not test.by_lot or test.lots or "lot" in log.text or tally is None or tally.failures is None:
        return log
    if len(log) < 2 or (tally.trials < most).any():
        return log
    naming = (each for each in log.spare if folded(each.heading) in _SAMPLE_HEADINGS and len(each.values) == len(log))
    column = next(naming, None)
    log.explain("Lots", f"each row is a lot, named by {repr(column.heading) if column else 'its place in the log'}")
    text = {name: cells for name, cells in log.text.items() if not column or name != column.name}
    names = column.cells if column else [str(n) for n in range(1, len(log) + 1)]
    return replace(log, text={"lot": names, **text}, spare=tuple(each for each in log.spare if each is not column))


def unordered_runs(trials: Trials, rows: Rows) -> Rows:
    """Where, among these rows, each run of counts begins. Only stages, dates or tallies set runs in order."""
    log = trials.log
    if trials.tallied:
        return np.arange(len(rows))
    cells = log.words("stage") if "stage" in log.text and "stage" not in log.unasked else log.words("date")
    labels = np.array([cells[row] for row in rows.tolist()], dtype=object)
    starts = np.flatnonzero(np.append(True, labels[1:] != labels[:-1]))
    in_order = len(starts) == len(set(labels)) and all(labels) and not _falls(labels[starts].tolist())
    return starts if in_order else starts[:1]


def _falls(labels: list[str]) -> bool:
    numbers = [int(label) for label in labels if label.isdecimal() and len(label) < 8]
    return numbers != sorted(numbers)
