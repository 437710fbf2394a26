"""The settings that settle what a log leaves open."""

import codecs
import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|"}
DECIMAL_MARKS = {"point": ".", "comma": ","}

TOLD_BY_THE_READER = frozenset(
    {"encoding", "delimiter", "quoting", "decimal", "date_order", "date_format", "no_reading", "read_as", "units"}
    | {"header_row", "units_row", "short_rows", "skip_rows", "skip_lines", "totals", "stand_errors", "repeats"}
    | {"expected_failures", "sheets", "convert"}
)
"""The reader warns wherever one of these bore on what a log says, so elsewhere it cannot have changed a verdict."""

# Python counts these as text encodings, but no file is saved in them and some take quadratic time.
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7", "charmap"}


def _by_name(marks: dict[str, str]) -> BeforeValidator:
    names = {mark: name for name, mark in marks.items()}
    return BeforeValidator(lambda value: names.get(value, value.lower()) if isinstance(value, str) else value)


def _listed(value: Any) -> Any:
    return (value,) if isinstance(value, str) else value


def _lines(value: Any) -> Any:
    names = [str(name) for name in (value if isinstance(value, list | tuple) else [value])]
    for name in names:
        if not re.fullmatch(r"(.+:)?[0-9]{1,7}(-[0-9]{1,7})?", name):
            raise ValueError(f"'{name[:60]}' is not a line. Write 12, or 12-15, or with several files rig1.csv:12.")
    return names


_Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]
_Lines = Annotated[tuple[int | str, ...], BeforeValidator(_lines)]


def codec_name(encoding: str) -> str:
    """Python's own name for an encoding; ValueError if files are not saved in such a one."""
    try:
        name = codecs.lookup(encoding).name
        if name not in _NOT_FOR_FILES:
            "a".encode(name)
            return name
    except (LookupError, ValueError):
        pass
    raise ValueError(f"'{encoding}' is not a known encoding. Use one such as utf-8, utf-16, windows-1252 or shift_jis.")


class LogSettings(BaseModel):
    """How to read a log that is ambiguous. Most logs need none of these."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    encoding: str | None = Field(
        default=None, description="The encoding of a text file that has no byte-order mark, such as windows-1250."
    )
    delimiter: Annotated[Literal["comma", "semicolon", "tab", "pipe"] | None, _by_name(DELIMITERS)] = Field(
        default=None, description="What separates the cells of a text file."
    )
    quoting: Literal["standard", "none"] | None = Field(
        default=None,
        description="standard: a cell in quotation marks may span lines. none: quotation marks are plain text.",
    )
    decimal: Annotated[Literal["point", "comma"] | None, _by_name(DECIMAL_MARKS)] = Field(
        default=None, description="The decimal mark. The other mark then groups thousands."
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        default=None, description="The order of day, month and year in a date such as 03/04/2026."
    )
    date_format: str | None = Field(
        default=None,
        max_length=100,
        description="For unusual dates: a strptime pattern, or excel (day numbers), or unix (seconds since 1970).",
    )
    no_reading: _Names = Field(default=(), description="Words that stand for an empty cell, such as n/a.")
    read_as: dict[str, Annotated[float, Field(allow_inf_nan=False)]] = Field(
        default_factory=dict, description='The number to judge in place of a reading that is not one: {"<0.5": 0.5}.'
    )
    units: dict[str, str] = Field(
        default_factory=dict,
        description="The unit that a column is really in, where its heading says otherwise.",
    )
    convert: dict[str, str] = Field(
        default_factory=dict,
        description="The unit that a column is in, to be converted from it to the spec's: {time: min}.",
    )
    add: dict[str, _Names] = Field(
        default_factory=dict, description="The headings of columns that are added to one that is read: {down: [Wait]}."
    )
    header_row: int | None = Field(
        default=None, ge=1, description="The line of the headings. Lines above it are not read."
    )
    units_row: bool | None = Field(default=None, description="Whether the row under the headings holds units.")
    short_rows: Literal["refuse", "pad"] = Field(
        default="refuse", description="pad: the cells that a row lacks are its last ones, and are empty."
    )
    skip_rows: Annotated[tuple[Annotated[str, Field(min_length=1)], ...], BeforeValidator(_listed)] = Field(
        default=(),
        description="Rows that begin with one of these labels, such as Total, are left out. The report lists them.",
    )
    skip_lines: _Lines = Field(
        default=(), description="Lines that are left out, such as 12, 14-16 or rig1.csv:12. The report lists them."
    )
    count_lines: _Lines = Field(default=(), description="Lines that count, however unlike the others they look.")
    ignore: _Names = Field(default=(), description="The headings of columns that say nothing about the result.")
    words: dict[str, dict[str, str]] = Field(
        default_factory=dict, description="What the log's own words stand for in a column: {result: {J: pass}}."
    )
    sheets: _Names = Field(default=(), description="The sheets of a workbook that hold the log, in the order run.")
    sections: Literal["lots", "together"] | None = Field(
        default=None, description="Whether the sheets, or the parts under banners, are each a lot of that name."
    )
    durations: Literal["h:mm", "m:ss", "time_of_day"] | None = Field(
        default=None, description="What a time such as 1:30 is."
    )
    shared_with: _Names = Field(
        default=(), description="The ids of other tests or analyses that rightly rest on the same rows."
    )
    totals: Literal["refuse", "none"] = Field(
        default="refuse", description="none: the log has no totals, so a row that looks like them is read as any other."
    )
    counts: Literal["per_row", "running_totals"] | None = Field(
        default=None, description="Whether the counts of each row are its own, or include those of the rows above."
    )
    up_times: Literal["lengths", "meter"] | None = Field(
        default=None,
        description="Whether the up times of a log are each period's length, or an hour meter's readings.",
    )
    stand_errors: Literal["failure", "no_test"] | None = Field(
        default=None,
        description="What a run counts as when the test stand reports an error or a time-out.",
    )
    stand_failures: Literal["failure", "criteria"] | None = Field(
        default=None,
        description="For a run that the test stand failed and no criterion does: "
        "failure counts it as one; criteria judges its readings alone.",
    )
    expected_failures: Literal["failure", "no_test"] | None = Field(
        default=None, description="What a run counts as when it failed and was marked to, as by pytest's xfail."
    )
    repeats: Literal["trials", "retries"] | None = Field(
        default=None,
        description="Whether a test stand's runs of one unit or test case are trials, or retries of one trial.",
    )
    clock_start: Annotated[float, Field(ge=0, allow_inf_nan=False)] | Literal["first_row"] | None = Field(
        default=None,
        description="Timed tests: what the clock or hour meter read when the test began; "
        "first_row takes it from each unit's first row.",
    )
    bare_dates: Literal["same_time", "least"] | None = Field(
        default=None,
        description="Timed tests, for dates without a time of day. same_time: all rows were logged at one time of day. "
        "least: they are read as unfavourably as they can be.",
    )
    without_end: Literal["ran_on", "stopped"] | None = Field(
        default=None,
        description="Timed tests, where only some positions have an end: "
        "the others ran on to the log's last row, or stopped at their own.",
    )
    failure_lines: _Lines = Field(default=(), description="Lines with a failure, whatever their readings or event.")
    no_failure_lines: _Lines = Field(default=(), description="Lines whose remark or mark is of no new failure.")
    failure_times: Literal["exact", "inspections"] | None = Field(
        default=None,
        description="In a log of lives: whether a unit failed at its time, or was found failed then and had worked "
        "at the previous time in the log.",
    )
    inspected_every: float | None = Field(
        default=None,
        ge=1e-30,
        le=1e30,
        description="In a log of lives: failures were found at inspections that were this far apart.",
    )
    longest_time: Literal["failed", "suspended"] | None = Field(
        default=None, description="In a log of lives without states: what became of the units with the longest time."
    )
    repeated_serials: Literal["history", "separate"] | None = Field(
        default=None,
        description="In a log of lives: whether rows with one serial are one unit seen several times, or separate.",
    )

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        if encoding is not None:
            codec_name(encoding)
        return encoding


def setting(text: str) -> str:
    """How a hint names a setting, and the two places where it may stand."""
    return f"set `log: {{{text}}}` in the spec (or under `logs: {{ID: ...}}` in the record)"
