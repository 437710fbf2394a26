"""A plan with its data: the one object that the terminal, the JSON, the HTML and the PDF all show."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cached_property

from reportgen.evaluation.audit import narrow_guard_bands, record_problems
from reportgen.evaluation.contract import Finding, Json, Verdict, overall
from reportgen.evaluation.deciding_settings import deciding_settings
from reportgen.evaluation.kind import Kind, Statement
from reportgen.evaluation.lots import LotsLog
from reportgen.evaluation.plan import Plan, PlannedTest, warnings_json
from reportgen.evaluation.questions import Inquiry
from reportgen.evaluation.readings import Reader
from reportgen.evaluation.registry import kind, kind_of_analysis
from reportgen.evaluation.resubmission import perhaps_resubmitted, resubmission_notes
from reportgen.evaluation.settings import settings_of
from reportgen.evaluation.shared_logs import shared_logs
from reportgen.evaluation.tally import tally
from reportgen.evaluation.trials.reading import Trials
from reportgen.formats import count, day, listing
from reportgen.logs import Column, Log, Source
from reportgen.problems import Problem, Problems, suggest
from reportgen.spec.entries import EntrySpec
from reportgen.spec.lots import LotRecord
from reportgen.spec.model import walk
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
        again = resubmission_notes(self.lot_trials) if self.lot_trials else ()
        return (*(self.test.terms.notes if self.test else ()), *self.kind.words.notes(self.finding), *again)

    @property
    def lot_trials(self) -> Trials | None:
        """The trials of a test that judges each lot by itself."""
        trials = getattr(self.finding, "trials", None)
        return trials if self.test and self.spec.by_lot and isinstance(trials, Trials) else None

    @cached_property
    def rejected_lots(self) -> list[str]:
        several = self.lot_trials and len(self.lot_trials.lots) > 1 and self.finding.verdict == "reject"
        return [row["lot"] for row in self.finding.to_json() if row["verdict"] == "reject"] if several else []

    @cached_property
    def warnings(self) -> tuple[Problem, ...]:
        again = perhaps_resubmitted(self.lot_trials, self.rejected_lots) if self.lot_trials else ()
        return (*self.kind.words.warnings(self.finding), *again, *self.log_warnings)


@dataclass(frozen=True)
class Result:
    """What `status` prints and the report says: the finding of every test and analysis that has data."""

    plan: Plan
    record: Record
    covered: tuple[Covered, ...]
    sources: Mapping[str, Sequence[Source]]

    @property
    def lot(self) -> str | None:
        """The lot, if this is one lot's certificate."""
        return self.record.lot if isinstance(self.record, LotRecord) else None

    @property
    def uncovered(self) -> tuple[EntrySpec, ...]:
        """A certificate is only of the tests that judge lots."""
        done = {each.spec.id for each in self.covered}
        return tuple(each for each in self.plan.spec.entries if each.id not in done and (each.by_lot or not self.lot))

    @cached_property
    def lots(self) -> Mapping[str, Verdict]:
        """The verdict of each lot, over all the tests that judge lots. One that has not tested it leaves it open."""
        tests = [each.finding.to_json() for each in self.covered if each.spec.by_lot]
        found = [{row["lot"]: row["verdict"] for row in rows if row["lot"]} for rows in tests]
        found += [{} for each in self.uncovered if each.by_lot]
        names = dict.fromkeys(lot for each in found for lot in each)
        return {lot: overall(each.get(lot, "continue") for each in found) or "continue" for lot in names}

    @property
    def tally(self) -> str:
        """What a report of several lots leads with, unless something else stands in the way of an acceptance."""
        accepted = {each.spec.id for each in self.covered if each.finding.verdict == "accept"}
        others = (each.id for each in self.plan.spec.entries if each.judges and not each.by_lot)
        verdicts = self.lots if accepted.issuperset(others) else {}
        return tally(verdicts) if len(verdicts) > 1 and overall(verdicts.values()) == self.verdict else ""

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
        lines += self.record.notes if isinstance(self.record, LotRecord) else ()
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
            **({"lot": self.lot} if self.lot else {}),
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


def evaluate_plan(
    plan: Plan, sources: Mapping[str, Sequence[Source]], record: Record | None = None, first_release: bool = False
) -> Result:
    """Judge each test and analysis that has data. Those that need no log come last, since they draw on the others.

    With `first_release`, logs are read as release 0.1.0 read them, and no doubt is raised.
    """
    record = record or Record()
    tests = {test.spec.id: test for test in plan.tests}
    problems = Problems()
    covered: dict[str, Covered] = {}
    for entry, inquiry in inquire(plan, sources, record, problems, first_release):
        problems.extend(inquiry.problems)
        log, finding = inquiry.taken.log, inquiry.taken.finding
        if log is not None and finding is not None and not inquiry.problems:
            test = tests.get(entry.id)
            warnings = (
                *deciding_settings(inquiry),
                *inquiry.warnings,
                *log.warnings,
                *calibration_warnings(test, log, record),
                *narrow_guard_bands(entry, record),
            )
            covered[entry.id] = Covered(entry, test, annotated(log, inquiry), finding, warnings)
    for entry in (entry for entry in plan.spec.entries if not entry.needs_log):
        with problems.gathering():
            so_far = {name: each.finding for name, each in covered.items()}
            if finding := kind_of_analysis(entry.kind).find(entry, None, so_far):
                covered[entry.id] = Covered(entry, None, None, finding, ())
    problems.raise_if_any()
    return Result(plan, record, tuple(covered[each.id] for each in plan.spec.entries if each.id in covered), sources)


def inquire(
    plan: Plan, sources: Mapping[str, Sequence[Source]], record: Record, problems: Problems, first_release: bool = False
) -> list[tuple[EntrySpec, Inquiry]]:
    """Read the log of each test and analysis that has one. Faults in the record go to `problems`."""
    tests = {test.spec.id: test for test in plan.tests}
    ids = [entry.id for entry in plan.spec.entries]
    for name in [name for name in record.logs if name not in ids]:
        problems.add("unknown_id", f"logs names '{name}', which the spec lacks.", record.at("logs"), suggest(name, ids))
    problems.extend(record_problems(plan.spec, record))
    drawn_on = {value for each in plan.spec.entries if not each.needs_log for value, _ in walk(each) if value in ids}
    inquiries = []
    for entry in (entry for entry in plan.spec.entries if entry.needs_log and entry.id in sources):
        with problems.gathering():
            test = tests.get(entry.id)
            columns, find = _columns_and_find(entry, test, record)
            statement, figures_matter = kind(entry.kind).words.statement, not test or entry.id in drawn_on
            reader = Reader(
                sources[entry.id], columns, find, statement, bool(test), entry.judges, figures_matter, first_release
            )
            inquiries.append((entry, Inquiry(reader, settings_of(entry, record), entry.id)))
    for inquiry, problem in shared_logs(inquiries, drawn_on):
        inquiry.add(problem)
    return inquiries


def _columns_and_find(
    entry: EntrySpec, test: PlannedTest | None, record: Record
) -> tuple[Sequence[Column], Callable[[Log], Finding | None]]:
    if test is None:
        analysis = kind_of_analysis(entry.kind)
        return analysis.columns(entry), lambda log: analysis.find(entry, log, {})
    columns = list(test.kind.columns(test.design))
    if _calibrated(test, record) and not any(column.name == "date" and not column.new for column in columns):
        columns.append(Column("date", "date"))
    return columns, lambda log: test.kind.find(test.design, LotsLog.of(log, record))


def annotated(log: Log, inquiry: Inquiry) -> Log:
    """With the annex's lines on how its kind read it, and on the doubts that do not matter."""
    facts = [*log.notes.explained]
    for doubt in inquiry.harmless:
        line = f" (line {doubt.place.line})" if doubt.place and doubt.place.line else ""
        facts.append((f"Assumed{line}", f"{doubt.answers[0].means}, which does not decide the result"))
    if log.settings.ignore:
        facts.append(("Setting ignore", f"does not read {listing(log.settings.ignore)}"))
    first = [replace(each, facts=(*each.facts, *facts)) for each in log.readings[:1]]
    return replace(log, readings=(*first, *log.readings[1:]))


def _dated_rows(log: Log) -> Iterator[tuple[int, datetime]]:
    for column in log.dates.values():
        yield from ((row, moment) for row, moment in enumerate(column) if moment)


def _calibrated(test: PlannedTest | None, record: Record) -> list[Equipment]:
    """What the record says of an instrument replaces what the plan said: it may have been calibrated since."""
    recorded = [each for each in record.equipment if each.calibration_due]
    names = {each.name for each in recorded}
    planned = test.spec.equipment if test else ()
    return [*(each for each in planned if each.calibration_due and each.name not in names), *recorded]


def calibration_warnings(test: PlannedTest | None, log: Log, record: Record) -> Iterator[Problem]:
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
