"""What is uncertain in the reading of a log, and the settings that would read it otherwise."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from reportgen.problems import Answer, Place, Problem

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?")


@dataclass
class Notes:
    """Filled while a log is read and judged, and kept even if it is then refused."""

    doubts: list[Problem] = field(default_factory=list)
    """The first of each one's answers is the reading that was taken."""
    explained: dict[tuple[str, str], None] = field(default_factory=dict)
    """Labels and texts for the annex."""

    def doubt(self, code: str, message: str, place: Place | None, taken: Answer, others: Sequence[Answer]) -> None:
        doubt = Problem(code, message, place, answers=(taken, *others))
        if others and doubt not in self.doubts:
            self.doubts.append(doubt)


class Aside(NamedTuple):
    """A remark outside the log's rows that may speak of a failure."""

    place: Place
    prefix: str
    """What settings write before its line number."""
    text: str
    tally: int | None = None
    """The number of failures, where it gives that and nothing else."""


@dataclass(frozen=True)
class SpareColumn:
    """A filled column that is not read, and that the settings do not call harmless."""

    name: str
    """Its key in `Log.text`."""
    heading: str
    """What `columns` and `ignore` call it."""
    place: Place
    cells: Sequence[str]

    @cached_property
    def values(self) -> frozenset[str]:
        return frozenset(self.cells) - {""}

    @cached_property
    def numbers(self) -> list[float | None] | None:
        """None unless every filled cell is a number. Good for telling what a column may be, not for judging it."""
        if not all(map(_NUMBER.fullmatch, filter(None, self.cells[:50]))):
            return None
        if not all(map(_NUMBER.fullmatch, self.values)):
            return None
        return list(map({cell: float(cell.replace(",", ".")) for cell in self.values}.get, self.cells))

    def ignored(self) -> Answer:
        return log_answer(f"'{self.heading[:60]}' says nothing about the result", ignore=[self.heading])

    def read_as(self, column: str, means: str, refusal_matters: bool = False, **more: Any) -> Answer:
        return Answer({"columns": {column: self.heading}, **more}, means, refusal_matters)


def log_answer(means: str, **settings: Any) -> Answer:
    return Answer({"log": settings}, means)


def line_names(prefix: str, lines: Iterable[int]) -> list[int | str]:
    """Lines as `skip_lines` and `count_lines` name them: 12, or 12-15, or with their file or sheet, rig1.csv:12."""
    names: list[int | str] = []
    for _, run in groupby(enumerate(sorted(set(lines))), key=lambda both: both[1] - both[0]):
        first, *later = (line for _, line in run)
        name = f"{first}-{later[-1]}" if later else first
        names.append(f"{prefix}:{name}" if prefix else name)
    return names


def named_lines(names: Iterable[int | str], prefix: str, last: int) -> set[int]:
    """The lines of one table among those names."""
    lines: set[int] = set()
    for name in names:
        where, _, numbers = str(name).rpartition(":")
        first, _, end = numbers.partition("-")
        if where == prefix:
            lines.update(range(int(first), min(int(end or first), last) + 1))
    return lines
