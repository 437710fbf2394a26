"""Errors and warnings that know their place, and the exception that carries them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any


@dataclass(frozen=True, slots=True)
class Place:
    """A file, and where it is known the sheet and the line (from 1)."""

    file: str
    line: int | None = None
    sheet: str | None = None

    def __str__(self) -> str:
        name = f"{self.file}#{self.sheet}" if self.sheet else self.file
        return f"{name}:{self.line}" if self.line else name


@dataclass(frozen=True, slots=True)
class Answer:
    """One way to read a log: the settings that choose it, and what they mean in a few words.

    `settings` may have the keys log, columns, states and events.
    """

    settings: Mapping[str, Any]
    means: str
    refusal_matters: bool = False
    """As the other reading of a doubt: if the log is refused when read so, that is a difference, not a disproof."""
    unlikely: bool = False
    """As the other reading of a doubt: it is asked about only if its verdict is worse, or its figures differ."""


@dataclass(frozen=True, slots=True)
class Problem:
    """An error or a warning: `message` says what is wrong and `hint` what to change.

    `code` is a stable snake_case name that programs may rely on.
    """

    code: str
    message: str
    place: Place | None = None
    hint: str = ""
    answers: Sequence[Answer] = field(default=(), compare=False)
    """An error that has answers is a question: each is a way to read the log that settles it."""

    def __str__(self) -> str:
        head = f"{self.place}: {self.message}" if self.place else self.message
        return f"{head}\n  {self.hint}" if self.hint else head

    @property
    def text(self) -> str:
        """The message and the hint as one paragraph."""
        return f"{self.message} {self.hint}".strip()


class InputError(Exception):
    """Bad input or usage. `problems` holds everything that could be found in one run."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class Problems:
    """Gathers errors, so that one run reports them all."""

    MAX_OF_A_KIND = 25

    def __init__(self) -> None:
        self._kept: dict[Problem, None] = {}
        self._counts: dict[tuple[str, str], int] = {}

    def __bool__(self) -> bool:
        return bool(self._kept)

    def add(
        self, code: str, message: str, place: Place | None = None, hint: str = "", answers: Sequence[Answer] = ()
    ) -> None:
        self.extend([Problem(code, message, place, hint, answers)])

    def extend(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            if problem in self._kept:
                continue
            kind = (problem.code, problem.place.file if problem.place else "")
            self._counts[kind] = self._counts.get(kind, 0) + 1
            if self._counts[kind] <= self.MAX_OF_A_KIND:
                self._kept[problem] = None

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Keep the problems of an InputError raised in the block, and go on after it."""
        try:
            yield
        except InputError as error:
            self.extend(error.problems)

    def raise_if_any(self) -> None:
        """Raise all that was gathered, file by file and in line order."""
        if not self._kept:
            return
        files = {file: rank for rank, file in enumerate(dict.fromkeys(file for _, file in self._counts))}

        def order(problem: Problem) -> tuple[int, bool, int]:
            place = problem.place or Place("")
            return files[place.file], problem.code == "more_problems", place.line or 0

        rest = [
            Problem(
                "more_problems",
                f"{count - self.MAX_OF_A_KIND:,} more problems of the kind '{code}' are not shown.",
                Place(file) if file else None,
            )
            for (code, file), count in self._counts.items()
            if count > self.MAX_OF_A_KIND
        ]
        raise InputError(*sorted(self._kept, key=order), *rest)


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is probably a slip for."""
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word[:100].casefold(), by_folded, n=1, cutoff=0.6)
    return by_folded[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    """A hint that offers the closest known word, or else lists them all."""
    names = list(known)
    match = closest(word, names)
    return f"Did you mean '{match}'?" if match else f"Use one of: {', '.join(names)}."
