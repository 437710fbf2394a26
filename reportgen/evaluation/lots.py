"""Which lot each row belongs to."""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.evaluation.rows import Rows, folded, repeats
from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.formats import listing
from reportgen.logs import Log
from reportgen.problems import Problem, Problems, suggest


def split_lots(
    test: TrialsSpec, log: Log, rows: Rows, problems: Problems, warnings: list[Problem]
) -> dict[str | None, Rows]:
    """The rows that are judged together: those of each lot in acceptance, and all in qualification."""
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
        # A spreadsheet drops leading zeros, and a slip would split a lot's failures off into a lot of their own.
        other = spellings.setdefault(folded(name).lstrip("0"), name)
        if test.lots and name not in test.lots:
            message = f"the lot '{name}' is not among the test's lots."
            problems.add("unknown_lot", message, log.places[first], suggest(name, test.lots))
        elif not test.lots and other != name:
            message = f"the lot '{name}' is spelled '{other}' further up."
            problems.add("lot_spelling", message, log.places[first], "Spell it one way; if they differ, name 'lots'.")
    if test.by_lot:
        if unnamed or not (found or test.lots):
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


def serials_in_two_lots(log: Log, lots: Sequence[Sequence[int]]) -> Iterator[Problem]:
    serials = log.words("serial")
    if lots[1:] and (again := repeats(serials, sorted(row for rows in lots for row in rows))):
        message = f"the same serial number appears in more than one lot: {listing(serials[row] for row, _ in again)}."
        yield Problem("serial_in_two_lots", message, log.places[again[0][0]], "Check that they are two units.")
