"""What goes into the log reader, and what comes out of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar, cast

from reportgen.logs.doubts import Aside, Notes, SpareColumn, line_names, log_answer, named_lines
from reportgen.logs.settings import LogSettings
from reportgen.problems import Answer, Place, Problem

if TYPE_CHECKING:
    from reportgen.logs.guide import Guide

_Fact = TypeVar("_Fact")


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
    aliases: tuple[str, ...] = ()
    """Other headings that are taken for it where its own is absent."""
    unless: tuple[str, ...] = ()
    """It is not required in a log that has one of these columns."""
    bounds: bool = False
    """Whether a number may be written as a bound, such as >5000, 5000+ or <200."""
    flags: bool = False
    """Whether one that may be a bound may also end in a star, or in F or S for failed or suspended."""
    no_reading: tuple[str, ...] = ()
    """Words, in lower case, that a column of numbers may hold in place of a reading. Its kind says what they mean."""
    new: bool = False
    """Release 0.1.0 did not read it."""
    fills_down: bool = False
    """A name that stands on the first of its rows alone holds until the next."""
    converts_to: str | None = None
    """The spec's unit, where the setting `convert` has put the log's in `unit`."""


@dataclass(frozen=True)
class FileReading:
    """How one file was read, for the report. `facts` are (label, value) pairs such as ("Encoding", "UTF-16")."""

    name: str
    sheet: str | None
    rows: int
    facts: tuple[tuple[str, str], ...]
    columns: tuple[tuple[str, str], ...] = ()
    """Each column that was read, with its heading."""
    left_out: tuple[tuple[int, str], ...] = ()
    """Each line under the headings that does not count, with the reason."""
    prefix: str = ""
    """What settings write before its line numbers, where the log has several files or sheets."""
    settled: frozenset[str] = frozenset()
    """The settings that bore on what it says."""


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
    spare: tuple[SpareColumn, ...] = ()
    asides: tuple[Aside, ...] = ()
    above: Sequence[Sequence[str]] = ()
    """The rows above the headings."""
    bounds: Mapping[str, Mapping[int, str]] = field(default_factory=dict)
    """For each column that may hold bounds, the rows that do: ">" or "<", or else their flag."""
    settings: LogSettings = field(default_factory=LogSettings)
    headings: Mapping[str, str] = field(default_factory=dict)
    states: Mapping[str, str] = field(default_factory=dict)
    events: Mapping[str, str] = field(default_factory=dict)
    """These four are `log`, `columns`, `states` and `events`: the spec's, then the record's, then an answer's."""
    first_release: bool = False
    """It is to be read and judged as release 0.1.0 did, to check a report which that release made."""
    notes: Notes = field(default_factory=Notes, compare=False)

    facts: dict[tuple[str, int], Any] = field(default_factory=dict, compare=False)
    """What `fact` has worked out. Other readings that are made from this one share it."""

    def fact(self, name: str, of: Callable[[Sequence[str]], _Fact]) -> _Fact:
        """Something about a whole column, worked out once."""
        cells = self.words(name)
        if (entry := (of.__qualname__, id(cells))) not in self.facts:
            self.facts[entry] = cells, of(cells)
        return cast(_Fact, self.facts[entry][1])

    def doubt(self, code: str, message: str, place: Place | None, taken: Answer, others: Sequence[Answer]) -> None:
        """Say that other readings are possible. If one could change the result, the user is asked."""
        if not self.first_release:
            self.notes.doubt(code, message, place, taken, others)

    def explain(self, label: str, text: str) -> None:
        """A line for the annex on how something was read."""
        if not self.first_release:
            self.notes.explained[label, text] = None

    def heading_of(self, name: str) -> str:
        """The file's own heading of a column that was read."""
        return next((heading for each in self.readings for column, heading in each.columns if column == name), name)

    def leaving_out(self, rows: Iterable[int], means: str) -> Answer:
        return log_answer(means, skip_lines=self.line_names(rows))

    def line_names(self, rows: Iterable[int]) -> list[int | str]:
        """Rows as `skip_lines` and `count_lines` name them."""
        prefixes = {(each.name, each.sheet): each.prefix for each in self.readings}
        lines: dict[str, list[int]] = {}
        for place in (self.places[row] for row in rows):
            lines.setdefault(prefixes.get((place.file, place.sheet), ""), []).append(place.line or 1)
        return [name for prefix, numbers in lines.items() for name in line_names(prefix, numbers)]

    def rows_named(self, lines: Sequence[int | str]) -> set[int]:
        """The rows that a setting such as `count_lines` names."""
        if not lines:
            return set()
        last = max((place.line or 1 for place in self.places), default=0)
        named = {(each.name, each.sheet): named_lines(lines, each.prefix, last) for each in self.readings}
        return {row for row, at in enumerate(self.places) if (at.line or 1) in named.get((at.file, at.sheet), ())}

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
    guide: "Callable[[BlankLog], Guide] | None" = field(default=None, compare=False)
    """Builds the formulas that tell where the test stands. Without it the workbook only counts its rows."""
