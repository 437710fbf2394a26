"""How a reading becomes a pass or a failure."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import IntEnum
from itertools import product

import numpy as np
from numpy.typing import NDArray

from reportgen.evaluation.conditions import limits_text
from reportgen.evaluation.outcomes import NO, USUAL_FAILURES, USUAL_PASSES, YES, plain_meanings
from reportgen.evaluation.rows import folded
from reportgen.formats import exact, listing, with_unit
from reportgen.logs import Column, Log
from reportgen.logs.doubts import log_answer
from reportgen.problems import Problem, Problems, closest
from reportgen.spec.entries import Limits
from reportgen.spec.model import key
from reportgen.spec.values import Many, NotNegative, Text


class Judged(IntEnum):
    PASS = 0
    FAIL = 1
    EMPTY = 2
    UNMAPPED = 3
    NO_TEST = 4
    NOT_APPLIED = 5
    """The criterion is another group's, or the row is one of counts."""


class Criterion(Limits):
    """What one column must hold for a trial to succeed: a reading within limits, or an outcome that passes."""

    column: Text = key("The log's column.")
    text: Text | None = key("What it is, in words.", None)
    guard_band: NotNegative = key("How far the limits are drawn in, for measurement uncertainty.", 0.0)
    passes: Many[Text] = key("The outcomes that pass; by default pass, passed, success and ok.", (), "pass")
    failures: Many[Text] = key("The outcomes that fail; by default fail, failed, failure and nok.", (), "fail")
    void: Many[Text] = key("The outcomes that are agreed no-tests.", ())
    defect_class: Text | None = key("The class of defect, among the test's classes, that breaks it.", None, "class")

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        given = [folded(word) for word in (*self.passes, *self.failures, *self.void)]
        if self.measured and given:
            message = f"the criterion on {self.column} has both limits and outcomes."
            yield Problem("criterion", message, self.at(), "Keep min and max, or pass and fail.")
        if not self.measured and (self.guard_band or self.unit):
            message = f"the criterion on {self.column} has no limit for its {'unit' if self.unit else 'guard band'}."
            yield Problem("criterion", message, self.at(), "Add min or max.")
        for word in dict.fromkeys(word for word in given if given.count(word) > 1):
            yield Problem("criterion", f"the outcome '{word}' is mapped twice.", self.at(), "Map it once.")
        if self.guard_band and self.low is not None and self.high is not None and self.low > self.high:
            message = f"the guard band on {self.column} leaves no reading that passes."
            yield Problem("criterion", message, self.at("guard_band"), "Make it less than half of max − min.")

    @property
    def low(self) -> float | None:
        return _shifted(self.min, self.guard_band)

    @property
    def high(self) -> float | None:
        return _shifted(self.max, -self.guard_band)

    @property
    def outcomes(self) -> dict[str, Judged]:
        """Each outcome as typed, best first. The usual words stand in for a side that is not given."""
        taken = {folded(word) for word in (*self.passes, *self.failures, *self.void)}
        passes = self.passes or [word for word in USUAL_PASSES if word not in taken]
        failures = self.failures or [word for word in USUAL_FAILURES if word not in taken]
        sides = ((passes, Judged.PASS), (failures, Judged.FAIL), (self.void, Judged.NO_TEST))
        return {word: judged for words, judged in sides for word in words}

    def outcomes_in(self, log: Log) -> dict[str, Judged]:
        """Its outcomes, and for a side that is not given, this log's other words that can only mean that side."""
        found = self.outcomes
        if log.first_release or log.stand:
            return found
        known = set(map(folded, found))
        others = [cell for cell in dict.fromkeys(log.words(self.column)) if cell and folded(cell) not in known]
        for cell, passes in plain_meanings(others, log.heading_of(self.column)).items():
            if not (self.passes if passes else self.failures) and folded(cell) not in known:
                known.add(folded(cell))
                found[cell] = Judged.PASS if passes else Judged.FAIL
                log.explain(f"“{cell}” in {self.column}", "a pass" if passes else "a failure")
        return found

    @property
    def grades(self) -> tuple[str, ...]:
        """Best first. The usual words for a side that is not given are spellings of one grade."""
        return (*(self.passes or ["pass"]), *(self.failures or ["fail"]))

    def words_for(self, wanted: Judged, conjunction: str = "or") -> str:
        return listing((f"“{word}”" for word, judged in self.outcomes.items() if judged == wanted), conjunction, 40)

    @property
    def passing(self) -> str:
        """What passes, in words."""
        return limits_text(self, self.low, self.high) if self.measured else self.words_for(Judged.PASS)

    def log_column(self) -> Column:
        if self.measured:
            return Column(self.column, "number", True, self.unit)
        return Column(self.column, required=True, choices=tuple(self.outcomes))

    def judge(self, log: Log) -> NDArray[np.int8]:
        """A `Judged` for each row."""
        if not self.measured:
            known = {"": Judged.EMPTY, **{folded(word): judged for word, judged in self.outcomes_in(log).items()}}
            cells = log.words(self.column)
            by_cell = {cell: int(known.get(folded(cell), Judged.UNMAPPED)) for cell in set(cells)}
            return np.array([by_cell[cell] for cell in cells], dtype=np.int8)
        readings = self.readings(log)
        inside = (readings >= (-np.inf if self.low is None else self.low)) & (
            readings <= (np.inf if self.high is None else self.high)
        )
        return np.select([np.isnan(readings), inside], [Judged.EMPTY, Judged.PASS], Judged.FAIL).astype(np.int8)

    def readings(self, log: Log) -> NDArray[np.float64]:
        """NaN where the cell is empty."""
        return np.array(log.numbers[self.column], dtype=float)

    def breach(self, log: Log, row: int) -> str:
        """How a failing row breaks this criterion."""
        if not self.measured:
            return f"{self.name}: “{log.text[self.column][row]}”"
        reading = log.numbers[self.column][row]
        assert reading is not None
        side, limit = ("below", self.low) if self.low is not None and reading < self.low else ("above", self.high)
        assert limit is not None
        guarded = "guarded " if self.guard_band else ""
        found, allowed = (with_unit(exact(each), self.unit) for each in (reading, limit))
        return f"{self.name}: {found}, {side} the {guarded}limit of {allowed}"


def ask_about_outcomes(criterion: Criterion, log: Log, rows: Sequence[int], problems: Problems) -> None:
    """A question for the words of these rows, which the criterion does not map: two together, or else one by one."""
    cells, first = log.words(criterion.column), dict[str, int]()
    for row in rows:
        first.setdefault(folded(cells[row]), row)
    usual = {judged: word for word, judged in reversed(criterion.outcomes.items())}
    sides = {"passes": usual.get(Judged.PASS, "pass"), "fails": usual.get(Judged.FAIL, "fail")}
    opposites = len(first) == 2 and bool(first.keys() & YES and first.keys() & NO)
    asked = list(first.values())[: Problems.MAX_OF_A_KIND + 1]
    for together in [asked] if len(asked) == 2 else [[row] for row in asked]:
        words = [cells[row] for row in together]
        answers = [
            log_answer(
                listing(f"'{word[:60]}' {side}" for word, side in zip(words, chosen, strict=True)),
                words={criterion.column: {word: sides[side] for word, side in zip(words, chosen, strict=True)}},
            )
            for chosen in product(sides, repeat=len(words))
            if not opposites or len(set(chosen)) == 2
        ]
        near = next(filter(None, (closest(word, criterion.outcomes) for word in words if len(word) > 3)), None)
        hint = (f"Did you mean '{near}'? " if near else "") + f"The criteria map {listing(criterion.outcomes)}."
        named = listing(f"'{word[:60]}'" for word in words)
        message = f"the criteria do not map the outcome{'s' * (len(words) > 1)} {named} in {criterion.column}."
        problems.add("unmapped_outcome", message, log.places[together[0]], hint, answers=answers)


def _shifted(limit: float | None, by: float) -> float | None:
    """In decimals, since in floats 0.3 − 0.1 falls short of a reading of 0.2."""
    return None if limit is None else float(Decimal(repr(limit)) + Decimal(repr(by)))
