"""A plan with its data: the one object that the terminal, the JSON, the HTML and the PDF all show."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict, overall
from reportgen.evaluation.kind import Kind, Statement
from reportgen.evaluation.plan import Plan, PlannedTest, warnings_json
from reportgen.evaluation.registry import kind, kind_of_analysis
from reportgen.evaluation.unread import check_unread_columns
from reportgen.formats import count, day
from reportgen.logs import Column, Log, LogSettings, Source, read_log
from reportgen.problems import Problem, Problems, suggest
from reportgen.spec.entries import EntrySpec
from reportgen.spec.parts import Equipment, Record

VERDICT_WORDS: Mapping[Verdict | None, str] = {
    "accept": "Accept",
    "reject": "Reject",
    "continue": "No decision yet",
    None: "No requirement judged",
}


@dataclass(frozen=True)
class Covered:
    """A test or an analysis that had data."""

    spec: EntrySpec
    test: PlannedTest | None
    log: Log | None
    finding: Finding
    log_warnings: tuple[Problem, ...]

    @property
    def kind(self) -> Kind:
        return kind(self.spec.kind)

    @cached_property
    def statement(self) -> Statement:
        return self.kind.words.statement(self.finding)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        return (*(self.test.terms.notes if self.test else ()), *self.kind.words.notes(self.finding))

    @cached_property
    def warnings(self) -> tuple[Problem, ...]:
        return (*self.kind.words.warnings(self.finding), *self.log_warnings)


@dataclass(frozen=True)
class Result:
    plan: Plan
    record: Record
    covered: tuple[Covered, ...]
    sources: Mapping[str, Sequence[Source]]

    @property
    def uncovered(self) -> tuple[EntrySpec, ...]:
        done = {each.spec.id for each in self.covered}
        return tuple(entry for entry in self.plan.spec.entries if entry.id not in done)

    @cached_property
    def verdict(self) -> Verdict | None:
        waiting: list[Verdict] = ["continue" for entry in self.uncovered if entry.judges]
        return overall([*(each.finding.verdict for each in self.covered), *waiting])

    @property
    def interim(self) -> bool:
        """Whether anything is still to be decided, even if something else has already been rejected."""
        return any(entry.judges for entry in self.uncovered) or not all(each.finding.complete for each in self.covered)

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return (*self.plan.warnings, *(warning for each in self.covered for warning in each.warnings))

    @cached_property
    def dates(self) -> tuple[datetime, datetime] | None:
        """The first and the last date in the logs."""
        found = [moment for each in self.covered if each.log for _, moment in _dated_rows(each.log)]
        return (min(found), max(found)) if found else None

    @cached_property
    def irregularities(self) -> tuple[str, ...]:
        """Everything that the first page must mention besides the verdict."""
        lines = []
        for each in self.covered:
            own = [*each.notes, *(_capital(warning.message) for warning in each.warnings)]
            lines += [f"{each.spec.name}: {line}" if len(self.plan.spec.entries) > 1 else line for line in own]
        lines += [f"Deviation: {deviation}" for deviation in self.record.deviations]
        return (*lines, *(f"Not covered by this report: {entry.name}." for entry in self.uncovered))

    def first_page(self) -> list[str]:
        """The sentences that the report's first page must hold under the verdict, whatever its template."""
        found = [each.statement for each in self.covered]
        texts = [text for each in found for text in (each.reason, each.demonstrated, each.estimate, each.outlook)]
        return [*filter(None, texts), *self.irregularities]

    def to_json(self) -> Json:
        def entries(tests: bool) -> list[Json]:
            return [row for each in self.covered if bool(each.test) == tests for row in each.finding.to_json()]

        return {
            "verdict": self.verdict,
            "interim": self.interim,
            **self.plan.to_json(),
            "warnings": warnings_json(self.warnings),
            "results": entries(tests=True),
            "analyses": entries(tests=False),
            "not_covered": [entry.id for entry in self.uncovered],
            "statements": [{"id": each.spec.id, **asdict(each.statement)} for each in self.covered],
            "irregularities": list(self.irregularities),
        }


def evaluate_plan(plan: Plan, sources: Mapping[str, Sequence[Source]], record: Record | None = None) -> Result:
    """Judge each test and analysis that has data. Those that need no log come last, since they draw on the others."""
    record = record or Record()
    tests = {test.spec.id: test for test in plan.tests}
    ids = [entry.id for entry in plan.spec.entries]
    problems = Problems()
    for name in [name for name in record.logs if name not in ids]:
        problems.add("unknown_id", f"logs names '{name}', which the spec lacks.", record.at("logs"), suggest(name, ids))
    covered: dict[str, Covered] = {}
    for entry in sorted(plan.spec.entries, key=lambda entry: not entry.needs_log):
        if entry.id in sources or not entry.needs_log:
            with problems.gathering():
                so_far = {name: each.finding for name, each in covered.items()}
                if found := _evaluate(entry, tests.get(entry.id), sources.get(entry.id), record, so_far):
                    covered[entry.id] = found
    problems.raise_if_any()
    return Result(plan, record, tuple(covered[name] for name in ids if name in covered), sources)


def _evaluate(
    entry: EntrySpec,
    test: PlannedTest | None,
    sources: Sequence[Source] | None,
    record: Record,
    so_far: Mapping[str, Finding],
) -> Covered | None:
    def read(columns: Sequence[Column]) -> Log:
        settings = record.logs[entry.id].over(entry.log) if entry.id in record.logs else entry.log
        asked = {column.name for column in columns}
        if "date" not in asked and test and _calibrated(test, record):
            columns = [*columns, Column("date", "date")]
        log = read_log(sources or (), columns, settings or LogSettings.model_construct(), entry.columns)
        return replace(log, warnings=(*log.warnings, *check_unread_columns(log, asked, entry.judges)))

    log: Log | None
    finding: Finding | None
    if test:
        log = read(test.kind.columns(test.design))
        finding = test.kind.find(test.design, log)
    else:
        analysis = kind_of_analysis(entry.kind)
        log = read(analysis.columns(entry)) if entry.needs_log else None
        finding = analysis.find(entry, log, so_far)
    if finding is None:
        return None
    of_log = () if log is None else (*log.warnings, *_calibration_warnings(test, log, record))
    return Covered(entry, test, log, finding, of_log)


def _dated_rows(log: Log) -> Iterator[tuple[int, datetime]]:
    for column in log.dates.values():
        yield from ((row, moment) for row, moment in enumerate(column) if moment)


def _calibrated(test: PlannedTest | None, record: Record) -> list[Equipment]:
    """What the record says of an instrument replaces what the plan said: it may have been calibrated since."""
    recorded = [each for each in record.equipment if each.calibration_due]
    names = {each.name for each in recorded}
    planned = test.spec.equipment if test else ()
    return [*(each for each in planned if each.calibration_due and each.name not in names), *recorded]


def _calibration_warnings(test: PlannedTest | None, log: Log, record: Record) -> Iterator[Problem]:
    for equipment in _calibrated(test, record):
        due = equipment.calibration_due
        late = sorted({row for row, moment in _dated_rows(log) if moment.date() > due}) if due else []
        if due and late:
            message = (
                f"the calibration of {equipment.name} was due on {day(due)}, "
                f"and the log has {count(len(late), 'row')} dated later."
            )
            hint = "Correct calibration_due, or explain it under 'deviations' in the record."
            yield Problem("calibration_overdue", message, log.places[late[0]], hint)


def _capital(message: str) -> str:
    """Messages follow a file name and so begin in lower case; a column's name keeps its case."""
    return message if "_" in message.partition(" ")[0] else message[:1].upper() + message[1:]
