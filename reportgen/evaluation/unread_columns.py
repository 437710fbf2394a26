"""Columns that are not read, but could be counts, lots, serial numbers or a flag for the rows that are valid."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from operator import lt

from reportgen.evaluation.marked_rows import doubt_marks
from reportgen.evaluation.odd_remarks import doubt_remarks, doubt_totals
from reportgen.evaluation.order import skipped_numbers
from reportgen.evaluation.outcomes import YES_OR_NO
from reportgen.evaluation.rows import folded
from reportgen.formats import listing
from reportgen.logs import Column, Log, SpareColumn
from reportgen.logs.cell_notes import COLOUR, COMMENT
from reportgen.logs.headings import split_brackets
from reportgen.logs.remark_words import is_housekeeping
from reportgen.logs.shapes import DATE, counts_up, has_digit, skeleton
from reportgen.logs.units import quantity
from reportgen.problems import Answer, InputError, Problem

_COUNTS = frozenset({"count", "counts", "qty", "quantity"})
_LOTS = frozenset({"lot", "batch"})
_LOT_WORDS = re.compile(
    r"\b(lot|los\b|los-?n|batch|charge|partie|partida|parti\b|melt\b|heat( ?(no|number|#)|$)"
    r"|(fertigungs|produktions|liefer|prüf|pulver|material)-?(los|charge)|partia|šarže|ロット|批|партия"
    r"|schmelze|coulée|date ?code)(?!.*(size|größe|taille|mass|weight|gewicht|volt|time))",
    re.I,
)
# A year or a week and a number, or a long number: more than it takes to tell a few rigs or operators apart.
_LOT_CODE = re.compile(r"(?=(.*?\d){4})(?!\d{1,3}0$)[^\W_]+([-/_.][^\W_]+){0,3}")
_OF_EQUIPMENT = re.compile(
    r"rig|stand|station|bench|banc|fixture|chamber|kammer|oven|gau?ge|sensor|scope|logger|instrument|equip|asset|tool"
    r"|gerät|mittel|operator|opérateur|prüfer|tech|badge|firmware|software|version|rev\b|procedure|cal\b|date|datum|day"
    r"|week|time|zeit|temp|press|speed|rpm|load|volt|cycles|force|report",
    re.I,
)
_VALIDITY = re.compile(
    r"valid|válid|gültig|gueltig|geldig|\bvoid|no.?test|exclu|ausgeschl|annul|gewertet|wertung|counted|retenu", re.I
)
_WHO_OR_WHEN = re.compile(r"\b(by|until|till|to|date|von|durch|bis|datum|par|jusqu)\b", re.I)
_UNIT_WORDS = re.compile(
    r"(units?|sn|specimen|dut|uut|device|article|prüfling|muster|éprouvette|pièce|unité)"
    r"\W*(id|no|nr|n°|number)?\W*",
    re.I,
)
_RUNNING_NUMBER = re.compile(
    r"((lfd|test|shot|round|versuch|schuss|essai|tir)\W*)?(no|nr|n°|#|number|nummer)?\W*", re.I
)
_OF_DATES = re.compile(r"(test|firing|prüf|versuchs)? ?(date|datum|day|tag|fecha)( tested| fired| d.essai)?\W*", re.I)
_MOST_ROWS_FOR_GUESSED_LOTS = 20_000
_FLAGS = YES_OR_NO | {"✓", "✔", "✗", "✘", "*"}
_NEGATIONS = ("un", "in", "non", "non ", "non-", "not ", "nicht ", "on", "no ", "не", "nie", "niet ", "ne", "不", "未")


def check_unread_columns(log: Log, columns: Sequence[Column], judges: bool) -> list[Problem]:
    """Refuse counts, which would be taken for one each; warn of lots, which are pooled."""
    warnings = []
    asked = {column.name for column in columns if not (column.new and log.first_release)}
    for spare in log.spare:
        name, cells = spare.name, spare.cells
        if folded(name) in _COUNTS and "count" not in asked:
            row = next((row for row, cell in enumerate(cells) if cell not in ("", "0", "1", "1.0")), None)
            if row is not None:
                message = f"{name} is {cells[row][:20]}, but in this log every row stands for one."
                hint = "If it counts the units, give a row for each."
                raise InputError(Problem("count_not_read", message, log.places[row], hint, [spare.ignored()]))
        pooled = judges and folded(name) in _LOTS and "lot" not in asked
        if pooled and (lots := list(filter(None, dict.fromkeys(cells))))[1:]:
            message = f"the lots {listing(lots, most=6)} are pooled: the verdict is not one for each of them."
            hint = "For a verdict on each, give each its own test and log."
            warnings.append(Problem("lots_pooled", message, log.places[cells.index(lots[1])], hint))
        if "trial" in asked and "trial" not in log.text and not log.first_release and _numbers_the_rows(log, spare):
            gaps = skipped_numbers(log, name, [range(len(log))])
            hint = "Every trial must be in the log, as a no-test if it was one."
            warnings += [replace(gap, hint=hint) for gap in gaps]
    return warnings


def doubt_unread_columns(log: Log, columns: Sequence[Column], is_test: bool, judges: bool) -> None:
    if log.first_release:
        return
    absent = {column.name: column for column in columns if column.name not in log.text}
    for spare in (each for each in log.spare if each.heading not in (COLOUR, COMMENT)):
        first = [cell for cell in spare.cells[:200] if cell]
        if len(set(first)) <= 2 or (len(set(first)) <= 6 and _is_a_flag(spare)):
            _doubt_validity(log, spare, absent.get("void") if is_test else None, is_test)
        if "lot" in absent:
            _doubt_lots(log, spare, first)
        if "serial" in absent and judges:
            _doubt_serials(log, spare, first)
        if "date" in absent and is_test and _OF_DATES.fullmatch(spare.heading):
            _doubt_dates(log, spare)
        for name in absent.keys() & {"trial", "cycle"} if _numbers_the_rows(log, spare) else ():
            _doubt_numbers(log, spare, name)
    doubt_totals(log)
    if is_test or judges:
        doubt_marks(log, is_test)
    if is_test:
        doubt_remarks(log, [each for each in log.spare if not _is_a_flag(each)])


def _is_a_flag(spare: SpareColumn) -> bool:
    """Its heading or its few short words speak of validity."""
    if len(spare.values) > 6:
        return False
    by_heading = _VALIDITY.search(spare.heading) and not _WHO_OR_WHEN.search(spare.heading)
    return bool(by_heading) or any(len(word) < 12 and _VALIDITY.search(word) for word in spare.values)


def _doubt_validity(log: Log, spare: SpareColumn, void: Column | None, is_test: bool) -> None:
    words = sorted({folded(word) for word in spare.values}, key=len) if len(spare.values) <= 6 else []
    named = _is_a_flag(spare)
    opposed = len(words) == 2 and any(words[1] == prefix + words[0] for prefix in _NEGATIONS)
    two_answers = len(words) == 2 and spare.heading.endswith(("?", "？"))
    flags = (opposed or two_answers or set(words) <= _FLAGS) and not is_housekeeping(spare.heading)
    if not words or not (named or (is_test and flags)):
        return
    counts = _folded_counts(spare.cells)
    rarest, *others = sorted(counts, key=counts.__getitem__)
    # Channels or positions 0 and 1 take turns; what is not valid is the exception.
    if not others or (not named and set(words) == {"0", "1"} and counts[rarest] > len(log) / 3):
        return
    # Unless its heading says so, a flag is taken to mark the few rows and not the many.
    marks = [word for word in (rarest, *others) if word == rarest or named or counts[rarest] >= len(log) / 4]
    answers = []
    for mark in marks:
        typed = next((cell[:60] for cell in sorted(spare.values) if folded(cell) == mark), "")
        means = f"the rows with {f'{typed!r}' if typed else 'nothing'} there are not valid"
        if void is None:
            answer = log.leaving_out((row for row, cell in enumerate(spare.cells) if folded(cell) == mark), means)
            answers.append(
                Answer({"log": {**answer.settings["log"], "ignore": [spare.heading]}}, means, unlikely=not named)
            )
        for reason in (void.choices[:3] or [f"{spare.heading}: {typed or 'empty'}"]) if void else ():
            meant = {cell: reason if folded(cell) == mark else "" for cell in dict.fromkeys(spare.cells)}
            why = f"{means} ({reason})" if void and void.choices else means
            answers.append(replace(spare.read_as("void", why, log={"words": {"void": meant}}), unlikely=not named))
    log.doubt(
        "column_not_read",
        f"does '{spare.heading[:60]}' say which rows are valid?",
        spare.place,
        spare.ignored(),
        answers,
    )


def _folded_counts(cells: Sequence[str]) -> Counter[str]:
    counts = Counter[str]()
    for cell, times in Counter(cells).items():
        counts[folded(cell)] += times
    return counts


def _doubt_lots(log: Log, spare: SpareColumn, first: Sequence[str]) -> None:
    """A few codes, each on a run of rows. Unless they or their heading look like it, only a rejected lot matters."""
    if quantity(split_brackets(spare.heading)[1] or "") or any(re.fullmatch(r"\d{1,3}[.,]\d|-\d+", c) for c in first):
        return
    named = bool(_LOT_WORDS.search(spare.heading))
    if not named and (
        len(set(first)) > len(log) / 3
        or len(log) > _MOST_ROWS_FOR_GUESSED_LOTS
        or any(DATE.fullmatch(cell) or " " in cell or re.fullmatch(r"[-+]?\d+[.,]\d+", cell) for cell in first)
    ):
        return
    coded = bool(first) and all(map(_LOT_CODE.fullmatch, first)) and not _OF_EQUIPMENT.search(spare.heading)
    if not named and (
        (len(first) == 200 and len(set(first)) > 70)
        or sum(1 for _ in groupby(filter(None, spare.cells))) > len(spare.values)
    ):
        return
    if 1 < len(spare.values) <= len(log) / 2:
        other = replace(spare.read_as("lot", "it names the lots", refusal_matters=named), unlikely=not (named or coded))
        log.doubt(
            "column_not_used", f"does '{spare.heading[:60]}' name the lots?", spare.place, spare.ignored(), [other]
        )


def _doubt_serials(log: Log, spare: SpareColumn, first: Sequence[str]) -> None:
    """Codes of one form, nearly all different: those that repeat may be one unit tested twice."""
    named = bool(_UNIT_WORDS.fullmatch(spare.heading))
    # In the first column, each code on two or three rows is a unit with as many readings.
    times = set(Counter(first).values())
    evenly = spare.name == next(iter(log.text)) and times in ({2}, {3}) and len(set(first)) > 3
    share = 0 if named or evenly else 0.7
    if len(first) < 4 or len(set(first)) < share * len(first) or not all(map(has_digit, first)):
        return
    shape = Counter(map(skeleton, first)).most_common(1)[0]
    is_code = re.fullmatch(r"[^\W\d]{1,6}[-_/ ]?0([-_/]0)?[^\W\d]?", shape[0]) and shape[1] >= 0.8 * len(first)
    if (
        named
        or is_code
        or (
            (counts_up(first) and "lot" not in log.text and "trial" in log.text)
            or (counts_up(first) and first[0] != "1")
        )
    ):
        filled = len(spare.cells) - spare.cells.count("")
        if share * filled <= len(spare.values) < filled:
            other = replace(spare.read_as("serial", "it names the units", refusal_matters=True), unlikely=True)
            message = f"'{spare.heading[:60]}' has the same entry on several rows. Does it name the units?"
            log.doubt("column_not_used", message, spare.place, spare.ignored(), [other])


def _numbers_the_rows(log: Log, spare: SpareColumn) -> bool:
    """It holds the numbers from 1 up, and stands first or has a heading such as "No."."""
    placed = spare.name == next(iter(log.text)) or _RUNNING_NUMBER.fullmatch(spare.heading)
    most_differ = len(spare.values) > len(log) / 4
    return (
        bool(placed) and most_differ and "1" in spare.values and counts_up(sorted(set(spare.cells[:200]), key=_by_size))
    )


def _by_size(number: str) -> tuple[int, str]:
    return len(number), number


def _doubt_numbers(log: Log, spare: SpareColumn, name: str) -> None:
    """Numbers that repeat or go back, where no serials show that the units differ."""
    numbers = [int(cell) for cell in spare.cells if cell.isdecimal() and len(cell) < 10]
    serials = log.words("serial")
    if not all(map(lt, numbers, numbers[1:])) and not (all(serials) and len(set(numbers)) < len(numbers)):
        other = replace(spare.read_as(name, f"it numbers the {name}s", refusal_matters=True), unlikely=True)
        message = f"the numbers in '{spare.heading[:60]}' repeat or go back. Are they those of the {name}s?"
        log.doubt("column_not_used", message, spare.place, spare.ignored(), [other])


def _doubt_dates(log: Log, spare: SpareColumn) -> None:
    """Dates that go back, whichever way round their figures stand."""
    days = [list(map(int, re.findall(r"\d{1,4}", cell)[:3])) for cell, _ in groupby(filter(None, spare.cells))]
    year_last = [[day[::-1] for day in days], [day[2:] + day[:2] for day in days]]
    orders = [days] if days[0] and days[0][0] > 31 else year_last
    if all(map(DATE.fullmatch, spare.values)) and all(each != sorted(each) for each in orders):
        other = replace(spare.read_as("date", "they are the trials' dates", refusal_matters=True), unlikely=True)
        message = f"the dates in '{spare.heading[:60]}' go back. Are they those of the trials?"
        log.doubt("column_not_used", message, spare.place, spare.ignored(), [other])
