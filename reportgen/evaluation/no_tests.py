"""No-tests: rows that say nothing about the item, for a recorded reason."""

import re
from collections.abc import Iterable, Iterator, Mapping

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.rows import folded
from reportgen.formats import count, listing
from reportgen.logs import Column, Log
from reportgen.problems import Place, Problem, Problems, suggest
from reportgen.spec.entries import TestSpec

# People write these in a column headed "void" to say that the row is NOT void, or without giving a reason.
_DENIALS = frozenset({"no", "n", "false", "0", "none", "-", "–", "—", "n/a", "na", "ok", "valid", "nein", "non"})
_ASSENTS = frozenset({"yes", "y", "true", "1", "x", "void"})
NOT_REASONS = _DENIALS | _ASSENTS
MISFIRES = (
    *("misfire", "misfired", "mis-fire", "dud", "versager", "no go", "no-go"),
    *("no fire", "no-fire", "nofire", "non-fire", "did not fire", "failed to fire"),
    *("no ignition", "did not ignite", "failed to ignite", "no function", "did not function", "failed to function"),
)
_MISFIRE = re.compile(rf"(?:(?:the )?unit )?(?:{'|'.join(MISFIRES)})(?:,? no reading)?[.!]?")


def void_column(test: TestSpec) -> Column:
    return Column("void", choices=test.void_reasons)


def void_reasons(test: TestSpec, log: Log, problems: Problems) -> dict[int, str]:
    """The rows that are no-tests, by index, each with its reason."""
    agreed = {folded(reason) for reason in test.void_reasons}
    reasons = {row: reason for row, reason in enumerate(log.words("void")) if reason}
    marks = log.stand.marks if log.stand else {}
    for row, reason in reasons.items():
        word = folded(reason)
        if word in agreed or (row in marks and marks[row].no_test):
            continue
        if word in NOT_REASONS:
            hint = "Leave the cell empty for a row that counts; for a no-test, write the reason."
            problems.add("void_reason", f"'{reason}' in void is not a reason.", log.places[row], hint)
        elif agreed:
            hint = f"{suggest(reason, test.void_reasons)} Otherwise the row counts: empty the cell."
            problems.add("void_reason", f"'{reason}' is not an agreed reason for a no-test.", log.places[row], hint)
    return reasons


def says_misfire(cell: str) -> bool:
    return bool(_MISFIRE.fullmatch(folded(cell)))


def refuse_voided_misfires(test: TestSpec, log: Log, rows: Iterable[int], instead: str, problems: Problems) -> None:
    """A unit that did not work is a result, unless the spec agrees on that very reason. `instead` is what to write."""
    agreed, cells = set(map(folded, test.void_reasons)), log.words("void")
    for row in rows:
        if folded(cells[row]) not in agreed and says_misfire(cells[row]):
            hint = f"Empty 'void', and write {instead}. If the rig was at fault, name the fault."
            problems.add("void_reason", f"'{cells[row]}' is what the unit did, not a no-test.", log.places[row], hint)


def no_test_notes(reasons: Mapping[int, str], how_many: int | None = None) -> list[str]:
    """For the first page. `how_many` is needed where a row may stand for several."""
    why = listing((f"“{reason}”" for reason in dict.fromkeys(reasons.values())), most=5)
    counted = count(len(reasons) if how_many is None else how_many, "no-test is", "no-tests are")
    return [f"{counted} listed and not counted: {why}."] if reasons else []


def no_tests_matter(changes: Iterable[tuple[Place, str | None, Verdict]], how: str = "") -> Iterator[Problem]:
    """Each change is the first no-test of a lot, its name if there are several, and its verdict with them counted."""
    if found := list(changes):
        verdicts = (
            f"the verdict{f' of lot {lot}' if lot else ''} to {verdict.replace('continue', 'undecided')}"
            for _, lot, verdict in found
        )
        message = f"counting the no-tests would change {listing(verdicts)}{f' ({how})' if how else ''}."
        yield Problem("no_tests_matter", message, found[0][0], "Make sure that the customer agrees with each no-test.")
