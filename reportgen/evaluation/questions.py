"""Which doubts about a log matter, and the questions that the user is then asked."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain, combinations, islice, product

from reportgen.evaluation.readings import Reader, Reading
from reportgen.evaluation.settings import Settings, as_yaml, merged, to_paste
from reportgen.problems import Answer, Problem

_MOST_COMBINATIONS = 64
_ROWS_FOR_COMBINATIONS = 500_000
"""Combinations are tried while they come to no more rows than this."""
_MOST_ANSWERS_TRIED = 60
_MOST_OF_A_KIND = 8


class Inquiry:
    """The reading that the settings give, and the other readings of the same log."""

    def __init__(self, reader: Reader, settings: Settings, entry_id: str) -> None:
        self.reader, self.entry_id = reader, entry_id
        self.taken = reader.read(settings)
        self._tried: dict[str, Reading] = {}
        self.warnings: list[Problem] = []
        self.harmless: list[Problem] = []
        """The doubts that could not change the result."""
        self.problems = self._problems()
        """The questions, and what else the log is refused for."""

    def under(self, settings: Settings) -> Reading:
        name = repr(settings)
        if name not in self._tried:
            # Long logs are not kept, since each reading of one takes much memory.
            reading = self.reader.read(settings)
            if reading.log is not None and len(reading.log) * _MOST_COMBINATIONS > _ROWS_FOR_COMBINATIONS:
                return reading
            self._tried[name] = reading
        return self._tried[name]

    def add(self, problem: Problem) -> None:
        """A question or a warning that comes of seeing this log beside another."""
        if problem.answers:
            self.problems.append(self._question(problem))
        else:
            self.warnings.append(problem)

    def _with(self, answers: Sequence[Answer], start: Reading | None = None) -> Reading:
        return self.under(reduce(merged, (answer.settings for answer in answers), (start or self.taken).settings))

    def _problems(self) -> list[Problem]:
        doubts = self.taken.notes.doubts
        if self.taken.problems:
            asked = [*_each_once(self.taken.problems), *filter(self._would_mend, doubts[:_MOST_ANSWERS_TRIED])]
        else:
            asked = [doubt for doubt in doubts if any(self._differs([other]) for other in doubt.answers[1:])]
            asked = asked or self._matter_together(doubts)
            self.harmless = [doubt for doubt in doubts if doubt not in asked]
        return [self._question(problem) if problem.answers else problem for problem in asked]

    def _would_mend(self, doubt: Problem) -> bool:
        """Whether another reading of a refused log is rid of some of what it is refused for."""
        faults = set(self.taken.problems)
        return any(set(self._with([other]).problems) < faults for other in doubt.answers[1:])

    def _differs(self, answers: Sequence[Answer], start: Reading | None = None) -> bool:
        taken, unlikely = start or self.taken, all(answer.unlikely for answer in answers)
        if unlikely and self._is_at_its_worst(taken):
            return False
        other = self._with(answers, start)
        if other.problems:
            matters = any(answer.refusal_matters for answer in answers) or (other.only_asks and not unlikely)
            verdicts = set(taken.verdicts.values())
            return matters and (
                self.reader.figures_matter or "accept" in verdicts or (verdicts != {"reject"} and not unlikely)
            )
        if self.reader.figures_matter and other.figures != taken.figures:
            return True
        return taken.other_verdict(other, only_worse=unlikely)

    def _is_at_its_worst(self, reading: Reading) -> bool:
        """Then a reading that is asked about only if its verdict is worse need not be tried."""
        return not self.reader.figures_matter and set(reading.verdicts.values()) == {"reject"}

    def _matter_together(self, doubts: Sequence[Problem]) -> list[Problem]:
        """Two rows may each be spared, but not both."""
        unlikely = all(other.unlikely for doubt in doubts for other in doubt.answers[1:])
        if len(doubts) < 2 or (unlikely and self._is_at_its_worst(self.taken)):
            return []
        possible = [
            [(doubt, other) for other in doubt.answers[1:] if not self._with([other]).problems] for doubt in doubts
        ]
        possible = [others for others in possible if others]
        allowed = max(2, min(_MOST_COMBINATIONS, _ROWS_FOR_COMBINATIONS // max(len(self.taken.log or ()), 1)))
        for chosen in islice(_combinations(possible, allowed), allowed):
            if self._differs([other for _, other in chosen]):
                return [doubt for doubt, _ in chosen]
        return []

    def _question(self, problem: Problem) -> Problem:
        """With each answer as it can be pasted, and what it would give."""
        is_doubt, answers = problem in self.taken.notes.doubts, []
        for number, answer in enumerate(problem.answers):
            reading = self._with([answer]) if len(self._tried) < _MOST_ANSWERS_TRIED * 3 else None
            impossible = reading and reading.problems and not (reading.only_asks or answer.refusal_matters)
            if not (is_doubt and number and impossible and not self.taken.problems):
                means = f"{answer.means}: {self._consequence(reading)}" if reading else answer.means
                answers.append(Answer(to_paste(self.taken.settings, answer.settings), means))
        name = self.entry_id
        lines = [f"Add one of these to '{name}' in the spec, or under `logs: {{{name}: ...}}` in the record:"]
        for answer in answers:
            lines += [f"  # {answer.means}", *(f"  {key}: {as_yaml(value)}" for key, value in answer.settings.items())]
        return replace(problem, hint="\n  ".join(filter(None, [*lines, problem.hint])), answers=tuple(answers))

    def _raises_another(self, reading: Reading) -> bool:
        """Whether an answer brings a new doubt that matters, so that its result cannot be told yet."""
        known = {(doubt.code, doubt.message) for doubt in self.taken.notes.doubts}
        new = [doubt for doubt in reading.notes.doubts if (doubt.code, doubt.message) not in known]
        others = islice((other for doubt in new for other in doubt.answers[1:]), _MOST_OF_A_KIND)
        return not reading.problems and any(self._differs([other], reading) for other in others)

    def _consequence(self, reading: Reading) -> str:
        if reading.only_asks or self._raises_another(reading):
            return "a further question follows"
        if reading.finding is None:
            faults = [each.message for each in reading.problems if not each.answers]
            return f"refused, since {faults[0].rstrip('.')}" if faults else "no result"
        reason = re.split(r"(?<=[^A-Z]\.)\s+(?=[A-Z])", self.reader.statement(reading.finding).reason)[0]
        reason = " ".join(reason.split()).rstrip(".")
        return f"{reading.verdict_words} ({reason})" if reading.verdict_words else reason


def _each_once(problems: Sequence[Problem]) -> list[Problem]:
    """Of the questions that have the same answers, the first; and no more of a kind than anyone would answer."""
    asked: dict[object, Problem] = {}
    of_a_kind = Counter[str]()
    for problem in problems:
        name = (problem.code, repr([answer.settings for answer in problem.answers])) if problem.answers else problem
        if name not in asked:
            of_a_kind[problem.code] += bool(problem.answers)
            asked[name] = replace(problem, answers=()) if of_a_kind[problem.code] > _MOST_OF_A_KIND else problem
    return list(asked.values())


def _combinations(
    possible: Sequence[Sequence[tuple[Problem, Answer]]], allowed: int
) -> Iterator[Sequence[tuple[Problem, Answer]]]:
    """Every choice of two or more other readings, the fewest first; where there are too many, all at once first."""
    sizes = range(2, len(possible) + 1)
    if math.prod(len(others) + 1 for others in possible) > allowed and len(possible) > 1:
        yield [others[0] for others in possible]
        if len(likely := [others[0] for others in possible if not others[0][1].unlikely]) not in (0, len(possible)):
            yield likely
    yield from chain.from_iterable(product(*some) for size in sizes for some in combinations(possible, size))
