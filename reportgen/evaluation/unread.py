"""Columns that are not read, but could be counts, lots, serial numbers or a flag for the rows that are valid."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from reportgen.evaluation.rows import folded
from reportgen.formats import listing
from reportgen.logs import Column, Log, SpareColumn
from reportgen.logs.shapes import DATE, counts_up, has_digit, skeleton
from reportgen.problems import Answer, InputError, Problem

_COUNTS = frozenset({"count", "counts", "qty", "quantity"})
_LOTS = frozenset({"lot", "batch"})
_LOT_WORDS = re.compile(
    r"\b(lot|los|batch|charge|partie|partida|parti|melt|heat|date ?code)(?!\w*(size|größe|taille))", re.I
)
_VALIDITY = re.compile(
    r"valid|válid|gültig|gueltig|geldig|\bvoid|no.?test|exclu|ausgeschl|annul|gewertet|wertung|counted|retenu", re.I
)
_YES_OR_NO = frozenset(
    {"y", "n", "yes", "no", "j", "ja", "nein", "o", "oui", "non", "si", "sí", "sì", "nee", "да", "нет", "0", "1", "x"}
    | {"true", "false", "wahr", "falsch", "vrai", "faux", "✓", "✔", "✗", "✘", "*"}
)
_NEGATIONS = ("un", "in", "non", "non ", "non-", "not ", "nicht ", "on", "no ", "не")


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
    return warnings


def doubt_unread_columns(log: Log, columns: Sequence[Column], is_test: bool) -> None:
    if log.first_release:
        return
    absent = {column.name: column for column in columns if column.name not in log.text}
    for spare in log.spare:
        first = [cell for cell in spare.cells[:200] if cell]
        if len(set(first)) <= 2 or _VALIDITY.search(spare.heading):
            _doubt_validity(log, spare, absent.get("void") if is_test else None, is_test)
        if "lot" in absent:
            _doubt_lots(log, spare, first)
        if "serial" in absent and is_test:
            _doubt_serials(log, spare, first)


def _doubt_validity(log: Log, spare: SpareColumn, void: Column | None, is_test: bool) -> None:
    words = sorted({folded(word) for word in spare.values}, key=len) if len(spare.values) <= 6 else []
    named = bool(_VALIDITY.search(spare.heading)) or any(len(word) < 12 and _VALIDITY.search(word) for word in words)
    opposed = len(words) == 2 and any(words[1] == prefix + words[0] for prefix in _NEGATIONS)
    if not words or not (named or (is_test and (opposed or set(words) <= _YES_OR_NO))):
        return
    counts = _folded_counts(spare.cells)
    rarest, *others = sorted(counts, key=counts.__getitem__)
    if not others:
        return
    # Unless its heading says so, a flag is taken to mark the few rows and not the many.
    marks = [word for word in (rarest, *others) if word == rarest or named or counts[rarest] >= len(log) / 4]
    answers = []
    for mark in marks:
        means = f"the rows with {f'{mark!r}' if mark else 'nothing'} there are not valid"
        if void is None:
            answer = log.leaving_out((row for row, cell in enumerate(spare.cells) if folded(cell) == mark), means)
            answers.append(
                Answer({"log": {**answer.settings["log"], "ignore": [spare.heading]}}, means, unlikely=not named)
            )
        for reason in (void.choices[:3] or [f"{spare.heading}: {mark or 'empty'}"]) if void else ():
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
    """A few codes, each on a run of rows. Unless its heading says so, only a lot that would be rejected matters."""
    named = bool(_LOT_WORDS.search(spare.heading))
    if not named and (
        len(set(first)) > len(log) / 3
        or any(
            DATE.fullmatch(cell) or not has_digit(cell) or re.fullmatch(r"[-+]?\d+[.,]\d+|-\d+", cell) for cell in first
        )
    ):
        return
    if not named and (
        (len(first) == 200 and len(set(first)) > 70)
        or sum(1 for _ in groupby(filter(None, spare.cells))) > len(spare.values)
    ):
        return
    if 1 < len(spare.values) <= len(log) / 2:
        other = replace(spare.read_as("lot", "it names the lots", refusal_matters=named), unlikely=not named)
        log.doubt(
            "column_not_used", f"does '{spare.heading[:60]}' name the lots?", spare.place, spare.ignored(), [other]
        )


def _doubt_serials(log: Log, spare: SpareColumn, first: Sequence[str]) -> None:
    """Codes of one form, nearly all different: those that repeat may be one unit tested twice."""
    if len(first) < 4 or len(set(first)) < 0.7 * len(first) or not all(map(has_digit, first)):
        return
    shape = Counter(map(skeleton, first)).most_common(1)[0]
    is_code = re.fullmatch(r"[^\W\d]{1,6}[-_/ ]?0([-_/]0)?[^\W\d]?", shape[0]) and shape[1] >= 0.8 * len(first)
    if is_code or (
        (counts_up(first) and "lot" not in log.text and "trial" in log.text) or (counts_up(first) and first[0] != "1")
    ):
        filled = len(spare.cells) - spare.cells.count("")
        if 0.7 * filled <= len(spare.values) < filled:
            other = replace(spare.read_as("serial", "it names the units", refusal_matters=True), unlikely=True)
            message = f"'{spare.heading[:60]}' differs on nearly every row, but not on all. Does it name the units?"
            log.doubt("column_not_used", message, spare.place, spare.ignored(), [other])
