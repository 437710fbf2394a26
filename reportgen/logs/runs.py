"""A test stand's runs, and what each counts as. A retry never takes the place of a failure."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise
from typing import Literal

from reportgen.logs import limits
from reportgen.logs.doubts import log_answer
from reportgen.logs.headings import key
from reportgen.logs.log import StandMark
from reportgen.logs.table import KeyedRows, Request, Table, quoted
from reportgen.problems import Answer, Place, Problem, Problems

_PASSES, _FAILURES = ("pass", "passed", "success", "ok"), ("fail", "failed", "failure", "nok")


@dataclass(slots=True)
class Run:
    place: Place
    identity: str
    """What a retry would share with it: the unit's serial number, or the test case's name."""
    values: dict[str, str]
    """Its measurements or properties."""
    known: dict[str, str] = field(default_factory=dict)
    """What the format itself records. A measurement of the same name comes first."""
    shared: Mapping[str, str] = field(default_factory=dict)
    """The properties of its suite, of which only those that are asked for become columns."""
    units: dict[str, set[str]] = field(default_factory=dict)
    others: list[dict[str, str]] = field(default_factory=list)
    """The readings of its other attempts."""
    notes: list[str] = field(default_factory=list)
    started: datetime | None = None
    failed: bool = False
    """In any attempt."""
    passed_on_retry: bool = False
    never_repeated: bool = False
    """The stand passed it although a phase failed, and ran no phase twice."""
    unread_attempt: bool = False
    """An attempt gave no reading and was repeated, though the stand did not fail it."""
    expected_failure: bool = False
    no_test: str = ""
    error: str = ""
    earlier_error: bool = False
    """An attempt ended in an error, but the last did not."""


@dataclass
class Runs:
    """The runs of one file."""

    file: str
    format: Literal["OpenHTF", "JUnit"]
    facts: list[tuple[str, str]]
    runs: list[Run]


def stand_tables(files: Sequence[Runs], request: Request, problems: Problems) -> list[Table]:
    """A table for each file, in the order run."""
    limits.check_runs(sum(len(file.runs) for file in files), Place(files[-1].file))
    starts = {file.file: file.runs[0].started for file in files if file.runs}
    # A test stand names its files after the unit, so only its clock gives the order run.
    if len(files) > 1 and starts and all(starts.values()):
        stamps = {name: start.timestamp() for name, start in starts.items() if start}
        files = sorted(files, key=lambda file: stamps.get(file.file, 0))
        for file in files:
            file.facts.append(("Order of files", "by the stand's clock"))
    builders = [KeyedRows(file.file, file.facts) for file in files]
    tables = {file.file: builder.table for file, builder in zip(files, builders, strict=True)}
    for file in files:
        for run in file.runs:
            run.passed_on_retry &= request.first_release or not run.never_repeated
            _settle_expected_failure(run, tables[file.file], request, problems)
            _settle_error(run, tables[file.file], request, problems)
    _settle_repeats(files, tables, request, problems)
    columns = _Columns(files, request)
    for file, builder in zip(files, builders, strict=True):
        _fill(builder, file, columns, request, problems)
    return [builder.table for builder in builders]


def _counts_as(setting: str) -> list[Answer]:
    return [
        log_answer(f"such a run is a {word.replace('_', '-')}", **{setting: word}) for word in ("failure", "no_test")
    ]


def _settle_expected_failure(run: Run, table: Table, request: Request, problems: Problems) -> None:
    if not run.expected_failure or run.failed or request.first_release:
        return
    choice = request.settings.expected_failures
    if choice is None:
        message = f"{_name(run)} failed, and is marked as expected to (xfail). Is it the unit's failure?"
        problems.add("expected_failure", message, run.place, answers=_counts_as("expected_failures"))
        return
    run.failed, run.no_test = (True, "") if choice == "failure" else (False, "expected failure")
    table.settle("expected_failures", f"counts an expected failure as a {choice.replace('_', '-')}", run.place.line)


def _settle_error(run: Run, table: Table, request: Request, problems: Problems) -> None:
    if not (run.error or run.earlier_error):
        return
    choice, what = request.settings.stand_errors, run.error or "an error in an earlier attempt"
    if choice is None:
        message = f"the test stand reports {what}, which may be the unit's fault or the rig's."
        problems.add("stand_error", message, run.place, answers=_counts_as("stand_errors"))
    elif choice == "failure":
        run.failed, run.error, run.no_test = True, what, ""
        run.notes.insert(0, f"The test stand reports {what}")
        table.settle("stand_errors", "counts an error of the test stand as a failure", run.place.line)
    elif run.error:
        run.no_test, run.error = "stand error", ""
        table.settle("stand_errors", "counts an error of the test stand as a no-test", run.place.line)
    else:
        table.settle("stand_errors", "passes over an attempt that ended in an error", run.place.line)


def _settle_repeats(files: Sequence[Runs], tables: Mapping[str, Table], request: Request, problems: Problems) -> None:
    choice = request.settings.repeats
    # Only trials need a unit of their own: one unit may well fail twice in a test of running time.
    if choice is None and not any(column.name == "serial" for column in request.columns):
        return
    merged = set()
    for first, *later in _repeated(files):
        is_junit = "classname" in first.known
        # Nobody runs a pass again, so such files are runs in their own right. Within a file, some runners do list a
        # failed attempt as if it had passed.
        apart = is_junit and all(one.place.file != other.place.file for one, other in pairwise([first, *later]))
        if apart and choice != "retries" and not all(run.failed for run in [first, *later[:-1]]):
            continue
        if choice is None:
            where = f"line {first.place.line}" if first.place.file == later[0].place.file else first.place.file
            message = f"{quoted(first.identity)} was run before ({where}), so this may be a retry."
            fails = "which fails if any run did" + " or if one file has it twice" * is_junit
            retries = log_answer(f"its runs are one trial, {fails}", repeats="retries")
            trials = log_answer("each run is a trial", repeats="trials")
            problems.add("repeated_run", message, later[0].place, answers=[retries, trials])
            continue
        effect = "counts a repeated run as a trial of its own" if choice == "trials" else "joins a retry to its trial"
        for before, run in pairwise([first, *later]):
            tables[run.place.file].settle("repeats", effect, run.place.line)
            if choice == "retries":
                hidden = is_junit and before.place.file == run.place.file and not (first.failed or run.failed)
                if hidden and not request.first_release:
                    why = "counts a repeat within a file as a failure, since runners list a failed attempt as passed"
                    tables[run.place.file].settle("repeats", why, run.place.line)
                first.failed |= run.failed or (is_junit and before.place.file == run.place.file)
                first.passed_on_retry, first.error = first.failed and not run.failed, first.error or run.error
                first.others += [run.values, *run.others]
                first.notes += run.notes
                for name, units in run.units.items():
                    first.units.setdefault(name, set()).update(units)
                merged.add(id(run))
    for file in files:
        file.runs = [run for run in file.runs if id(run) not in merged]


def _repeated(files: Sequence[Runs]) -> Iterator[list[Run]]:
    groups: dict[tuple[str, ...], list[Run]] = {}
    for file in files:
        for run in file.runs:
            if run.identity and not run.no_test:
                unit = (run.values.get(name) or run.shared.get(name, "") for name in ("serial", "lot"))
                groups.setdefault((run.identity, *unit), []).append(run)
    return (group for group in groups.values() if len(group) > 1)


class _Columns:
    """The headings under which the stand's own findings go: the same in every file, and never a measurement's."""

    def __init__(self, files: Sequence[Runs], request: Request) -> None:
        self.asked = {key(request.headings.get(column.name, column.name)): column for column in request.columns}
        self.measured = {key(name) for file in files for run in file.runs for name in run.values}
        free = [name for name in ("outcome", "result", "verdict", "status") if name not in self.measured]
        self.outcome = next(
            (name for name in free if name in self.asked), "outcome" if "outcome" in free else "stand_outcome"
        )
        choices = self.asked[key(self.outcome)].choices if key(self.outcome) in self.asked else ()
        self.words = [
            next((word for word in choices if word.casefold() in side), side[0]) for side in (_PASSES, _FAILURES)
        ]
        # If no run has got as far as a reading yet, its column is empty rather than missing.
        begun = any(run.values or not (run.no_test or run.error) for file in files for run in file.runs)
        self.awaited = [request.headings.get(c.name, c.name) for c in request.columns if c.required and not begun]
        self.void = request.headings.get("void", "void")
        self.serial = "dut_id" if request.settings.repeats == "trials" else "serial"

    def row(self, run: Run) -> dict[str, str]:
        row = {self.serial if name == "serial" else name: cell for name, cell in run.known.items() if cell}
        row = {name: cell for name, cell in row.items() if key(name) not in self.measured}
        row |= {name: cell for name, cell in run.shared.items() if key(name) in self.asked}
        row |= run.values
        row[self.outcome] = self.words[run.failed] if run.failed or not run.no_test else ""
        row |= {name: "" for name in self.awaited if key(name) not in map(key, row)}
        if run.no_test:
            row[self.void] = run.no_test
        if notes := [*filter(None, [row.get("note")]), *run.notes, *["Passed on a retry"] * run.passed_on_retry]:
            row["note"] = ". ".join(note.rstrip(".") for note in dict.fromkeys(notes))
        return row


def _fill(builder: KeyedRows, file: Runs, columns: _Columns, request: Request, problems: Problems) -> None:
    table, units = builder.table, dict[str, str]()
    has_no_tests = any(column.name == "void" for column in request.columns)
    for row, run in enumerate(file.runs):
        builder.add(run.place.line or 1, columns.row(run))
        table.marks[row] = StandMark(run.failed, bool(run.error), bool(run.no_test))
        if run.no_test and not has_no_tests:
            message = f"this run is a no-test ({run.no_test}), which an analysis cannot use."
            problems.add("stand_no_test", message, run.place, "Run it again, or give the analysis a log of its own.")
        elif run.no_test and run.failed:
            message = f"{_name(run)} is a no-test ({run.no_test}), but the test stand had already failed it."
            table.warnings.append(Problem("no_test_had_failed", message, run.place, "Make sure that it is a no-test."))
        elif run.passed_on_retry:
            message = f"{_name(run)} failed on the test stand and passed on a retry; every attempt is judged."
            table.warnings.append(Problem("passed_on_retry", message, run.place, "A retry never replaces a failure."))
        elif run.unread_attempt and not (run.failed or run.no_test):
            message = (
                f"{_name(run)} was repeated after an attempt that gave no reading, and that the stand did not fail."
            )
            hint = "Make sure that the attempt was not a failure of the unit."
            table.warnings.append(Problem("attempt_without_reading", message, run.place, hint))
        for name, stated in run.units.items():
            for unit in sorted(stated):
                if units.setdefault(name, unit) != unit and key(name) in columns.asked:
                    message = f"{quoted(name)} is in {quoted(unit)} here, but in {quoted(units[name])} before."
                    problems.add("unit_mismatch", message, run.place, "Nothing is converted: use one unit.")
    # They go through the same checks as the rows, and are parted from them afterwards.
    for row, run in enumerate(file.runs):
        for values in run.others:
            builder.add(run.place.line or 1, values)
            table.attempt_of.append(row)
    limits.check_characters(sum(sum(map(len, cells)) for cells in table.cells), table.place)
    table.units = {index: units[name] for index, name in enumerate(table.headings) if name in units}
    if retried := sum(bool(run.others or run.passed_on_retry or run.unread_attempt) for run in file.runs):
        table.facts.append(("Runs with several attempts", f"{retried:,}"))


def _name(run: Run) -> str:
    return f"the run {quoted(run.identity)}" if run.identity else f"the run on line {run.place.line}"
