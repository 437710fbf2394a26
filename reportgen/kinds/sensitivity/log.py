"""The log of a sensitivity test: a row for each shot, with its level and whether the unit fired."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reportgen.evaluation.conditions import check_conditions, condition_columns
from reportgen.evaluation.no_tests import refuse_voided_misfires, says_misfire, void_column, void_reasons
from reportgen.evaluation.order import check_numbers_rise, skipped_numbers
from reportgen.evaluation.rows import check_repeats, folded
from reportgen.evaluation.unseen_failures import doubt_asides
from reportgen.formats import count, exact, listing
from reportgen.kinds.sensitivity.design import SensitivityDesign
from reportgen.logs import BlankLog, Column, Log
from reportgen.problems import Answer, InputError, Problem, Problems

FIRE, NO_FIRE = "fire", "no fire"
# Without spaces or hyphens. "Pass" is not here, since a fire passes at one rated level and fails at the other.
_WORDS = {
    **dict.fromkeys(("fire", "fired", "go"), True),
    **dict.fromkeys(("nofire", "nonfire", "notfired", "didnotfire", "nogo", "misfire", "dud"), False),
}
_CODES = {
    **dict.fromkeys(("1", "1.0", "y", "yes", "true", "x"), True),
    **dict.fromkeys(("0", "0.0", "n", "no", "false", "o"), False),
}
_LARGEST = 1e50


@dataclass(frozen=True)
class Shot:
    row: int
    level: float
    fired: bool


@dataclass(frozen=True)
class Shots:
    log: Log
    valid: tuple[Shot, ...]
    """In the order fired, without the no-tests."""
    voided: tuple[Shot, ...]
    """The no-tests that have a level and a result."""
    reasons: Mapping[int, str]
    warnings: tuple[Problem, ...]


def columns(design: SensitivityDesign) -> list[Column]:
    return [
        Column("trial", aliases=("shot",)),
        Column("serial"),
        Column("date", "date"),
        *condition_columns(design.spec),
        Column("level", "number", True, design.spec.unit, aliases=("stimulus",)),
        Column("result", required=True, choices=(FIRE, NO_FIRE), aliases=("fired", "response", "outcome")),
        Column("operator"),
        void_column(design.spec),
        Column("note"),
    ]


def blank_log(design: SensitivityDesign) -> BlankLog:
    return BlankLog(tuple(columns(design)), [{"trial": str(n)} for n in range(1, design.spec.shots + 1)])


def read_shots(design: SensitivityDesign, log: Log) -> Shots:
    """Rows after the last result are shots still to come, even if their serial or level is filled in."""
    test, problems = design.spec, Problems()
    reasons = void_reasons(test, log, problems)
    refuse_voided_misfires(test, log, reasons, f"'{NO_FIRE}' as the result", problems)
    levels, results = log.numbers["level"], log.text["result"]
    last = max((row for row, cell in enumerate(results) if cell and row not in reasons), default=-1)
    rows = [row for row in range(last + 1) if row not in reasons]
    meanings = {cell: (_WORDS | _CODES).get(_bare(cell)) for cell in set(results)}
    _ask_about_words(log, [row for row in rows if results[row] and meanings[results[row]] is None], problems)
    shots = {}
    for row, (level, cell) in enumerate(zip(levels, results, strict=True)):
        usable = level is not None and abs(level) < _LARGEST and (level > 0 or test.scale == "linear")
        if level is not None and usable and (fired := meanings[cell]) is not None:
            shots[row] = Shot(row, level, fired)
        elif row > last or row in reasons:
            continue
        elif level is None or not cell:
            hint = "Enter it, or give the reason for a no-test in the column 'void'."
            problems.add("empty_reading", f"{'level' if cell else 'result'} is empty.", log.places[row], hint)
        elif not usable:
            message = f"a level of {exact(level)} is not possible on the {test.scale} scale."
            problems.add("bad_level", message, log.places[row], "Enter the level that was applied.")
    check_conditions(test, log, rows, problems)
    check_repeats(log, "trial", rows, problems, "Correct it: each shot has a number of its own.")
    check_numbers_rise(log, "trial", rows, problems)
    # A no-test that was pulsed has used its unit too.
    pulsed = sorted({*rows, *shots})
    check_repeats(
        log, "serial", pulsed, problems, "Correct it. A unit that did not fire is changed: never use it again."
    )
    doubt_asides(log, range(len(log)), len(log), problems)
    problems.raise_if_any()
    valid = tuple(shots[row] for row in rows)
    _check_codes(design, log, valid)
    voided = tuple(shot for row, shot in shots.items() if row in reasons)
    warnings = (*skipped_numbers(log, "trial", [{*rows, *reasons}]), *_fires_denied(log, valid))
    return Shots(log, valid, voided, reasons, warnings)


def _fires_denied(log: Log, shots: Sequence[Shot]) -> Iterator[Problem]:
    for name in (name for name in log.text if name != "result"):
        if rows := [shot.row for shot in shots if shot.fired and says_misfire(log.text[name][shot.row])]:
            message = (
                f"the column '{log.heading_of(name)}' says '{log.text[name][rows[0]]}' for "
                f"{count(len(rows), 'shot')} whose result is a fire."
            )
            yield Problem("unread_failures", message, log.places[rows[0]], "Correct whichever is wrong.")


def _bare(cell: str) -> str:
    return re.sub(r"(?<=[a-z])[ _-]+", "", folded(cell))


def _reading(words: Mapping[str, bool]) -> Answer:
    settings = {"log": {"words": {"result": {word: FIRE if fired else NO_FIRE for word, fired in words.items()}}}}
    return Answer(
        settings, listing(f"'{word}' is a {'fire' if fired else 'non-fire'}" for word, fired in words.items())
    )


def _ask_about_words(log: Log, rows: Sequence[int], problems: Problems) -> None:
    firsts: dict[str, int] = {}
    for row in rows:
        firsts.setdefault(folded(log.text["result"][row]), row)
    unknown = list(firsts.values())
    # Two words that fill the column are opposites, and make one question.
    paired = len(unknown) == 2 and len({folded(cell) for cell in log.text["result"] if cell}) == 2
    for group in [unknown] if paired else [[row] for row in unknown]:
        words = [log.text["result"][row] for row in group]
        answers = [_reading(dict(zip(words, order, strict=False))) for order in ((True, False), (False, True))]
        message = f"does '{words[0][:40]}' in '{log.heading_of('result')}' mean that the unit fired?"
        hint = "If it means neither, give the reason for a no-test in the column 'void'."
        problems.add("unmapped_outcome", message, log.places[group[0]], hint, answers=answers)


def _check_codes(design: SensitivityDesign, log: Log, shots: Sequence[Shot]) -> None:
    """1, yes and X are fires by custom. Read the wrong way round they never accept, but could reject: so ask."""
    cells = log.text["result"]
    codes = {cells[shot.row]: shot.fired for shot in shots if _bare(cells[shot.row]) in _CODES}
    if not codes:
        return
    log.explain("Column result", _reading(codes).means)
    planned = shots[: design.spec.shots]
    means = [[shot.level for shot in planned if shot.fired == fired] for fired in (True, False)]
    falls = all(means) and sum(means[0]) / len(means[0]) < sum(means[1]) / len(means[1])
    if falls and design.rule.follow([shot.level for shot in planned], [shot.fired for shot in planned])[1]:
        message = f"which of {listing(codes)} in '{log.heading_of('result')}' is a fire?"
        answers = (_reading(codes), _reading({cell: not fired for cell, fired in codes.items()}))
        hint = "Fires should be at the higher levels."
        raise InputError(Problem("unmapped_outcome", message, log.places[shots[0].row], hint, answers))
