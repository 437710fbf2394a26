"""What goes into the log reader, and what comes out of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple

from reportgen.problems import Place, Problem


@dataclass(frozen=True)
class Source:
    """One input file, read once, so that what is judged is what is checksummed and attached."""

    name: str
    """As the user gave it; for messages. Documents print only its last part."""
    data: bytes
    sheet: str | None = None


@dataclass(frozen=True)
class Column:
    """A column that a kind of test reads.

    A `moment` is either a number in `unit` or a date and time, the same throughout the log.
    """

    name: str
    type: Literal["text", "number", "integer", "date", "moment"] = "text"
    required: bool = False
    """The heading must be there. Whether a cell may be empty is for the kind to judge."""
    unit: str | None = None
    choices: tuple[str, ...] = ()
    """The words that a text column is meant to hold, for drop-down lists. The reader does not enforce them."""


@dataclass(frozen=True)
class FileReading:
    """How one file was read, for the report. `facts` are (label, value) pairs such as ("Encoding", "UTF-16")."""

    name: str
    sheet: str | None
    rows: int
    facts: tuple[tuple[str, str], ...]


class StandMark(NamedTuple):
    """What a test stand made of a run."""

    failed: bool
    """In any attempt."""
    error: bool
    """It reported an error, which the settings count as a failure."""
    no_test: bool


@dataclass(frozen=True)
class Stand:
    """What a test stand's records hold besides a row for each run."""

    marks: Mapping[int, StandMark]
    attempts: "Log"
    """The readings of attempts that the rows do not show."""
    attempt_of: Sequence[int]
    """The row that each of those belongs to."""
    failures: Literal["failure", "criteria"] | None
    """What the settings make of a run that the stand failed, and that no criterion does."""


@dataclass(frozen=True)
class Log:
    """Rows in the order run, held column by column. Wholly blank rows are left out."""

    places: Sequence[Place]
    text: Mapping[str, Sequence[str]]
    """Every column found, in file order, as typed but trimmed: by its `Column.name`, or else by its heading."""
    numbers: Mapping[str, Sequence[float | None]]
    """The columns of numbers or integers that were found; None for an empty cell."""
    dates: Mapping[str, Sequence[datetime | None]]
    """The columns of dates that were found; None for an empty cell."""
    readings: tuple[FileReading, ...] = ()
    warnings: tuple[Problem, ...] = ()
    stand: Stand | None = None
    unasked: tuple[str, ...] = ()
    """The columns of `text` that are only shown."""

    def __len__(self) -> int:
        return len(self.places)

    def words(self, name: str) -> Sequence[str]:
        """A column's text; all empty where the log has no such column."""
        return self.text.get(name, self._empty)

    @cached_property
    def _empty(self) -> Sequence[str]:
        """Made once, since a kind may ask for a column in every row."""
        return ("",) * len(self)


@dataclass(frozen=True)
class BlankLog:
    """A log for the laboratory to fill in. Each row maps the names of its prefilled columns to their text."""

    columns: tuple[Column, ...]
    rows: Sequence[Mapping[str, str]] = ()
