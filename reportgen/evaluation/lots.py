"""Which lot each row belongs to, and how pooled lots share a test."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from itertools import chain, pairwise, takewhile
from pathlib import PurePosixPath

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.rows import Rows, folded, repeats
from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.formats import listing
from reportgen.logs import Log
from reportgen.problems import Problem, Problems, suggest
from reportgen.spec.lots import EarlierLot
from reportgen.spec.parts import Record


@dataclass(frozen=True)
class LotsLog(Log):
    """A log, with what is known of its lots from elsewhere."""

    record: Record = field(default_factory=Record)
    only: str | None = None
    """For a certificate, the lot that the log was cut down to."""
    earlier: Sequence[EarlierLot] = ()
    """The counts of the lots before that one."""

    @classmethod
    def of(cls, log: Log, record: Record) -> "LotsLog":
        return cls(**{each.name: getattr(log, each.name) for each in fields(Log)}, record=record)


def record_of(log: Log) -> Record:
    return log.record if isinstance(log, LotsLog) else Record()


def lot_key(name: str) -> str:
    """A lot's name as it is compared. A spreadsheet drops leading zeros."""
    return folded(name).lstrip("0")


def bare_name(name: str) -> str:
    """Without what a slip in typing leaves out: K-07 and k7 are alike, but not 1-12 and 11-2."""
    return " ".join(part.lstrip("0") for part in re.findall(r"[^\W\d_]+|\d+", folded(name))) or name


def split_lots(
    test: TrialsSpec, log: Log, rows: Rows, problems: Problems, warnings: list[Problem]
) -> dict[str | None, Rows]:
    """The rows that are judged together: those of each lot in acceptance, and all in qualification."""
    if test.lots_are_groups:
        return {None: rows}
    if isinstance(log, LotsLog) and log.only is not None:
        return {log.only: rows}
    names = log.words("lot")
    found: dict[str, list[int]] = {}
    for row in rows.tolist():
        found.setdefault(names[row], []).append(row)
    unnamed = found.pop("", [])
    if found or len(test.lots) > 1:
        for row in unnamed:
            problems.add("empty_lot", "the lot is not given.", log.places[row], "Enter it on every row, in 'lot'.")
    spellings: dict[str, str] = {}
    for name, (first, *_) in found.items():
        # A slip would split a lot's failures off into a lot of their own.
        other = spellings.setdefault(lot_key(name), name)
        if test.lots and name not in test.lots:
            message = f"the lot '{name}' is not among the test's lots."
            problems.add("unknown_lot", message, log.places[first], suggest(name, test.lots))
        elif not test.lots and other != name:
            message = f"the lot '{name}' is spelled '{other}' further up."
            problems.add("lot_spelling", message, log.places[first], "Spell it one way; if they differ, name 'lots'.")
    if test.by_lot:
        if unnamed or not (found or test.lots):
            if not log.first_release and (pooled := _lots_in_file_names(log, rows)):
                (problems if test.lot_plan else warnings).extend([pooled])
            return {test.lots[0] if test.lots else None: rows}
        return {name: np.array(found.get(name, []), dtype=np.intp) for name in dict.fromkeys([*found, *test.lots])}
    if len(found) > 1 and not test.lots:
        message = f"this qualification test mixes the lots {listing(found)}."
        hint = f"If they are meant to be pooled, name them in the test: lots: [{', '.join(list(found)[:12])}]."
        problems.add("mixed_lots", message, log.places[list(found.values())[1][0]], hint)
    if found and (absent := [name for name in test.lots if name not in found]):
        message = (
            f"the log has no trial from {'lots' if absent[1:] else 'lot'} {listing(absent)}, which the plan names."
        )
        warnings.append(Problem("lot_untested", message, test.at("lots"), "Test them, or record the deviation."))
    return {None: rows}


def _lots_in_file_names(log: Log, rows: Rows) -> Problem | None:
    """Files such as lot-11.csv and lot-12.csv, whose rows name no lot, would make up one sample."""
    firsts = {log.places[row].file: row for row in reversed(rows.tolist())} if log.readings[1:] else {}
    stems = {file: PurePosixPath(file.replace("\\", "/")).stem for file in reversed(firsts)}
    found = {
        file: re.search(r"(?<![a-z])(?:lot|batch)[-_ ]+([a-z]{0,3}[-_]?\d+|[a-z]\b)", stem, re.I)
        for file, stem in stems.items()
    }
    named = {lot_key(match[1]): file for file, match in found.items() if match}
    if len(named) < 2:
        return None
    message = f"the files {listing(stems[file] for file in named.values())} are named as lots, but are judged as one."
    return Problem("mixed_lots", message, log.places[firsts[[*named.values()][1]]], "Give each a column 'lot'.")


def serials_in_two_lots(log: Log, lots: Sequence[Sequence[int]]) -> Iterator[Problem]:
    serials = log.words("serial")
    if lots[1:] and (again := repeats(serials, sorted(row for rows in lots for row in rows))):
        message = f"the same serial number appears in more than one lot: {listing(serials[row] for row, _ in again)}."
        yield Problem("serial_in_two_lots", message, log.places[again[0][0]], "Check that they are two units.")


def lots_out_of_order(log: Log, lots: Mapping[str | None, Rows]) -> Iterator[Problem]:
    """Lots may be tested side by side, but none may have ended before one further up began."""
    dates, latest = log.dates.get("date"), None
    for lot, rows in lots.items() if dates else ():
        own = [moment for row in rows.tolist() if dates and (moment := dates[row])]
        if own and latest and max(own) < latest[0]:
            message = f"lot {lot} is dated before lot {latest[1]}, which stands above it, and switching goes by order."
            hint = "Put the lots in the order in which they were inspected, or correct the dates."
            yield Problem("lot_order", message, log.places[rows[0]], hint)
            return
        if own and (not latest or min(own) > latest[0]):
            latest = min(own), lot
    if len(set(filter(None, dates or ()))) < 2:
        yield from _newest_first(log, {lot: int(rows[0]) for lot, rows in lots.items() if lot and len(rows)})


def _newest_first(log: Log, firsts: Mapping[str, int]) -> Iterator[Problem]:
    """Where no dates tell the order, numbers that fall from each lot to the next do."""
    for what, cells in (("names", list(firsts)), ("trials", [log.words("trial")[row] for row in firsts.values()])):
        numbers = [[int(part) for part in re.findall(r"\d{1,30}", cell)] for cell in cells]
        alike = len({re.sub(r"\d+", "0", cell) for cell in cells}) == 1
        if alike and numbers[2:] and all(before > after for before, after in pairwise(numbers)):
            message = f"the {what} of the lots count down, as if the newest stood first, and switching goes by order."
            hint = "Put the lots in the order in which they were inspected; if they are, add a column 'date'."
            yield Problem("lot_order", message, log.places[next(iter(firsts.values()))], hint)
            return


def lot_counts(lots: Sequence[str], log: Log, rows: Rows, weights: NDArray[np.int64]) -> dict[str, int]:
    """How many trials of these rows come from each of the lots."""
    names, tally = log.words("lot"), Counter[str]()
    for row, weight in zip(rows.tolist(), weights[rows].tolist(), strict=True):
        tally[names[row]] += weight
    return {lot: tally[lot] for lot in lots}


def in_turn(lots: Sequence[str], log: Log, rows: Rows) -> Rows:
    """One row from each lot in turn, up to the first lot that has no more."""
    names = log.words("lot")
    own = [[row for row in rows.tolist() if names[row] == lot] for lot in lots]
    rounds = min(map(len, own))
    last = takewhile(lambda each: len(each) > rounds, own)
    return np.array([*chain.from_iterable(zip(*own, strict=False)), *(each[rounds] for each in last)], dtype=np.intp)
