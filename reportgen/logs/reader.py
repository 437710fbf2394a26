"""One log from any number of files."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain, islice
from types import MappingProxyType
from typing import TypeVar

from reportgen.logs import limits
from reportgen.logs.arithmetic import calculate, in_the_log_s_unit
from reportgen.logs.columns import assign, missing_column, overlooked
from reportgen.logs.dates import day_numbers, meanings, read_dates
from reportgen.logs.doubts import Notes, SpareColumn
from reportgen.logs.durations import read_colons
from reportgen.logs.formats import read_file
from reportgen.logs.headings import is_ignored, key, with_usual_aliases
from reportgen.logs.log import Column, FileReading, Log, Source, Stand
from reportgen.logs.numbers import is_number, read_numbers, without_bounds
from reportgen.logs.places import Places
from reportgen.logs.remarks import file_facts, warnings_of
from reportgen.logs.runs import Runs, stand_tables
from reportgen.logs.settings import LogSettings
from reportgen.logs.table import Faulty, Request, Table, quoted
from reportgen.logs.two_states import without_flags
from reportgen.logs.words import clear_empty_words, named_text, translate
from reportgen.problems import InputError, Place, Problem, Problems

_Value = TypeVar("_Value")
_NO_SETTINGS = LogSettings()
_NO_HEADINGS: Mapping[str, str] = MappingProxyType({})
_MAX_PROBLEMS = 200


@dataclass(frozen=True)
class _File:
    table: Table
    text: dict[str, list[str]]
    numbers: dict[str, list[float | None]]
    dates: dict[str, list[datetime | None]]
    read: Mapping[str, int]
    unasked: Mapping[str, int]
    """These two give the positions of the columns."""
    bounds: Mapping[str, Mapping[int, str]]


def read_log(
    sources: Sequence[Source],
    columns: Sequence[Column],
    settings: LogSettings = _NO_SETTINGS,
    headings: Mapping[str, str] = _NO_HEADINGS,
    first_release: bool = False,
    notes: Notes | None = None,
) -> Log:
    """Read the files as one log, or raise InputError with every problem that can be found.

    `headings` gives the heading that stands for a column, where that is not its name. Doubts go to `notes`.
    Dates come back naive. Those with offsets are all brought to the offset of the first, so that the time between
    them is right.
    """
    if first_release:
        columns = [replace(column, aliases=()) for column in columns if not column.new]
    else:
        columns = [in_the_log_s_unit(with_usual_aliases(column), settings) for column in columns]
    distinct = tuple({column.name: column for column in columns}.values())
    request = Request(distinct, settings, headings, first_release, notes or Notes(), len(sources) > 1)
    try:
        return _read(sources, request)
    except InputError as error:
        # A folder of like files has one fault thousands of times.
        if rest := error.problems[_MAX_PROBLEMS:]:
            more = Problem("more_problems", f"{len(rest):,} more problems are not shown.", rest[0].place)
            raise InputError(*error.problems[:_MAX_PROBLEMS], more) from None
        raise


def _read(sources: Sequence[Source], request: Request) -> Log:
    problems = Problems()
    tables = _read_tables(sources, request, problems)
    positions = [assign(table, request, problems) for table in tables]
    _check_columns(tables, positions, request, problems)
    for table, at in () if request.first_release else zip(tables, positions, strict=True):
        read_colons(table, {c: at[c.name] for c in request.columns if c.name in at}, request, problems)
    dated = {column.name for column in request.columns if _holds_dates(column, tables, positions, request.settings)}
    files = [_understand(*both, dated, request, problems) for both in zip(tables, positions, strict=True)]
    problems.raise_if_any()
    if files:
        names = {name for file in files for name in file.text}
        limits.check_size(sum(len(table.lines) for table in tables), len(names), Place(sources[-1].name))
    log = _joined(files, [slice(table.rows) for table in tables])
    dates = {c.name: _naive(log, c, tables[0], problems) for c in request.columns if c.name in log.dates}
    problems.raise_if_any()
    asked = {column.name for column in request.columns}
    log = replace(log, dates=dates, unasked=tuple(name for name in log.text if name not in asked))
    return replace(
        log,
        readings=tuple(map(_reading, files)),
        warnings=warnings_of(tables),
        stand=_stand(files, request),
        spare=_spare(log, files, request),
        asides=tuple(aside for table in tables for aside in table.asides),
        above=[cells for table in tables for _, cells in table.above],
        bounds=_bounds(files, request),
        settings=request.settings,
        headings=request.headings,
        first_release=request.first_release,
        notes=request.notes,
    )


def _reading(file: _File) -> FileReading:
    table = file.table
    columns = tuple((name, table.name_of(index)) for name, index in file.read.items())
    left_out = table.left_out | {
        line: f"by the setting {name}" for (name, _), lines in table.settled.items() if "skip" in name for line in lines
    }
    settled = frozenset(name for name, _ in table.settled)
    place, facts = table.place, file_facts(table)
    return FileReading(
        place.file, place.sheet, table.rows, facts, columns, tuple(sorted(left_out.items())), table.prefix, settled
    )


def _spare(log: Log, files: Sequence[_File], request: Request) -> tuple[SpareColumn, ...]:
    spare: dict[str, SpareColumn] = {}
    added = {key(heading) for headings in request.settings.add.values() for heading in headings}
    for file in files:
        for name, index in file.unasked.items():
            if key(file.table.name_of(index)) in added:
                continue
            if name not in spare and any(log.text[name]) and not is_ignored(file.table.headings[index], index, request):
                spare[name] = SpareColumn(name, file.table.name_of(index), file.table.place, log.text[name])
    return tuple(spare.values())


def _bounds(files: Sequence[_File], request: Request) -> dict[str, dict[int, str]]:
    bounds: dict[str, dict[int, str]] = {column.name: {} for column in request.columns if column.bounds}
    start = 0
    for file in files:
        for name, sides in file.bounds.items():
            bounds[name] |= {start + row: side for row, side in sides.items() if row < file.table.rows}
        start += file.table.rows
    return bounds


def _read_tables(sources: Sequence[Source], request: Request, problems: Problems) -> list[Table]:
    tables: list[Table] = []
    stands: list[Runs] = []
    seen: dict[tuple[bytes, str | None], Source] = {}
    rows = cells = runs = stands_at = 0
    for source in sources:
        read = None
        with problems.gathering():
            read = read_file(source, request, problems)
        if read is None:
            continue
        sheet, size = (
            (None, len(read.runs)) if isinstance(read, Runs) else (read[0].place.sheet, sum(t.rows for t in read))
        )
        if size and (twin := seen.get((source.data, sheet))):
            message = f"this file is the same as {twin.name}, so its rows would count twice."
            hint = "Give it once. If these are different runs, tell them apart by a serial number or a date."
            problems.add("duplicate_file", message, Place(source.name, sheet=sheet), hint)
            continue
        seen[source.data, sheet] = source
        if isinstance(read, Runs):
            stands_at, runs = stands_at if stands else len(tables), runs + size
            stands.append(read)
            limits.check_runs(runs, Place(source.name))
        else:
            tables += read
            rows, cells = rows + size, cells + sum(table.rows * len(table.cells) for table in read)
            limits.check_size(rows, cells // max(rows, 1), Place(source.name))
    if stands:
        tables[stands_at:stands_at] = stand_tables(stands, request, problems)
    return tables


def _check_columns(
    tables: Sequence[Table], positions: Sequence[Mapping[str, int]], request: Request, problems: Problems
) -> None:
    for column in request.columns:
        if not (column.required or column.name in request.headings):
            continue
        lacking = [both for both in zip(tables, positions, strict=True) if column.name not in both[1]]
        nowhere = len(lacking) == len(tables)
        for rank, (table, taken) in enumerate(lacking):
            if column.name not in request.headings and column not in request.lacking(taken):
                continue
            # Rows that name their own values leave out what is empty, as `void` is until the first no-test.
            if (column.required and not table.keyed) or (
                nowhere and rank == 0 and (column.required or not table.keyed)
            ):
                problems.extend([missing_column(column, table, taken, request)])


def _holds_dates(
    column: Column, tables: Sequence[Table], positions: Sequence[Mapping[str, int]], settings: LogSettings
) -> bool:
    """A column of moments holds what its first readable cell does."""
    if column.type != "moment":
        return column.type == "date"
    cells = (table.cells[at[column.name]] for table, at in zip(tables, positions, strict=True) if column.name in at)
    for cell in islice(filter(None, chain.from_iterable(cells)), 100):
        if is_number(cell, column) and not settings.date_format:
            return False
        if meanings(cell, settings):
            return True
    return False


def _understand(table: Table, at: Mapping[str, int], dated: set[str], request: Request, problems: Problems) -> _File:
    found = {column: at[column.name] for column in request.columns if column.name in at}
    faults: list[Problem] = []
    numeric = {column: index for column, index in found.items() if column.type != "text" and column.name not in dated}
    bare, bounds = replace(table, cells=list(table.cells)), {}
    for column, index in numeric.items():
        if column.bounds:
            bare.cells[index], bounds[column.name] = without_bounds(table.cells[index], request.settings)
            if column.flags and not request.first_release:
                bare.cells[index], flags = without_flags(bare.cells[index], request.settings)
                bounds[column.name] |= flags
    numbers = read_numbers(bare, numeric, request.settings, faults)
    dates = read_dates(table, {c: index for c, index in found.items() if c.name in dated}, request.settings, faults)
    calculate(table, found, numbers, request, faults)
    problems.extend(faults)
    for column in (column for column in numeric if column.type == "moment"):
        problems.extend(day_numbers(table, column, numbers[column.name], request.settings))
    for column, index in found.items():
        if not table.delimiter:
            problems.extend(_faulty_cells(table, index, column))
        if column.type == "text":
            translate(table, index, column, request.settings)
            clear_empty_words(table, index, column, request.settings, problems)
        if key(table.headings[index]) != key(column.name):
            table.facts.append((f"Column {column.name}", quoted(table.headings[index])))
    table.warnings.extend(overlooked(table, at, request))
    text, unasked = named_text(table, at, request)
    return _File(table, text, numbers, dates, at, unasked, bounds)


def _faulty_cells(table: Table, index: int, column: Column) -> Iterator[Problem]:
    for row, cell in enumerate(table.cells[index]):
        if isinstance(cell, Faulty):
            yield Problem(cell.code, f"the cell in {column.name} {cell.fault}", table.place_of(row), cell.hint)


def _joined(files: Sequence[_File], parts: Sequence[slice]) -> Log:
    """That part of each file, one after another. A column that a file lacks is empty there."""
    lines = [file.table.lines[part] for file, part in zip(files, parts, strict=True)]

    def columns(each: Sequence[dict[str, list[_Value]]], empty: _Value) -> dict[str, list[_Value]]:
        if len(files) == 1 and lines[0] == files[0].table.lines:
            return each[0]
        joined: dict[str, list[_Value]] = {name: [] for name in chain.from_iterable(each)}
        for own, part, numbers in zip(each, parts, lines, strict=True):
            for name, cells in joined.items():
                cells += own[name][part] if name in own else [empty] * len(numbers)
        return joined

    return Log(
        Places([(file.table.place, numbers) for file, numbers in zip(files, lines, strict=True)]),
        text=columns([file.text for file in files], ""),
        numbers=columns([file.numbers for file in files], None),
        dates=columns([file.dates for file in files], None),
    )


def _stand(files: Sequence[_File], request: Request) -> Stand | None:
    marks, attempt_of, start = {}, [], 0
    for table in (file.table for file in files):
        marks.update({start + row: mark for row, mark in table.marks.items()})
        attempt_of += [start + row for row in table.attempt_of]
        start += table.rows
    if not marks:
        return None
    attempts = _joined(files, [slice(file.table.rows, None) for file in files])
    return Stand(marks, attempts, attempt_of, request.settings.stand_failures)


def _naive(log: Log, column: Column, first: Table, problems: Problems) -> Sequence[datetime | None]:
    values, places = log.dates[column.name], log.places
    zone = next((value.tzinfo for value in values if value and value.tzinfo), None)
    if zone is None:
        return values
    first.facts.append((f"Time zone of {column.name}", str(zone)))
    naive: list[datetime | None] = []
    for row, value in enumerate(values):
        if value and not value.tzinfo and column.type == "moment":
            message = f"this {column.name} has no offset from UTC, while others have, so the time between is unknown."
            problems.add("mixed_offsets", message, places[row], "Give every time its offset, or none.")
        try:
            naive.append(value.astimezone(zone).replace(tzinfo=None) if value and value.tzinfo else value)
        except OverflowError:
            problems.add("not_a_date", f"this {column.name} is outside the calendar.", places[row], "Correct its year.")
    return naive
