"""The public face: a spec, loaded, and what can be done with it."""

import datetime
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from reportgen.data import Data, gather_sources
from reportgen.evaluation import registry
from reportgen.evaluation.contract import Json
from reportgen.evaluation.inspection import InspectedLog, inspect_logs
from reportgen.evaluation.plan import Plan, Watcher, design_plan, design_tests, meaning
from reportgen.evaluation.result import Result, evaluate_plan
from reportgen.logs import Source
from reportgen.problems import InputError, Place, Problem, Problems
from reportgen.spec.entries import Spec
from reportgen.spec.folder import Folder, read_file
from reportgen.spec.parts import Record
from reportgen.spec.pictures import Pictures, read_pictures
from reportgen.spec.reading import FileReader, read_record, read_spec

PathLike = str | os.PathLike[str]
FORMATS = ("pdf", "html")


@dataclass(frozen=True)
class Written:
    """The files that were written, which iterating gives too, and the warnings on the way."""

    paths: tuple[Path, ...]
    warnings: tuple[Problem, ...]
    result: Result | None = None
    certificates: tuple[Result, ...] = ()
    """The result of each lot that got a certificate."""

    def __iter__(self) -> Iterator[Path]:
        return iter(self.paths)

    def __len__(self) -> int:
        return len(self.paths)


@dataclass(frozen=True)
class Program:
    """A test program: one spec, and its lock if it has one. Bad input raises InputError, and nothing is written."""

    spec: Spec
    source: Source
    """The spec's text, complete without any file that it includes."""
    lock: Source | None = None
    folder: Folder | None = None
    tables: Mapping[str, Source] = field(default_factory=dict, hash=False)
    """The tables of plans that the spec names, by those names."""
    _plans: list[Plan] = field(default_factory=list, init=False, repr=False, compare=False)

    @property
    def stem(self) -> str:
        return Path(self.source.name).stem

    @property
    def fingerprint(self) -> str:
        return self.design().fingerprint

    def meaning(self) -> Json:
        return meaning(self.spec)

    def design(self, watcher: Watcher | None = None) -> Plan:
        """The plan of every test, with its true risks. Where there is a lock, its boundaries decide."""
        if not self._plans:
            if self.lock:
                from reportgen.lock import locked_plan

                self._plans.append(locked_plan(self.spec, self.lock, watcher))
            else:
                self._plans.append(design_plan(self.spec, watcher=watcher))
        return self._plans[0]

    def check(self, watcher: Watcher | None = None) -> Plan:
        """As `design`, and also make sure of the logo, figures and templates that the documents need."""
        problems = Problems()
        with problems.gathering():
            self._pictures()
        with problems.gathering():
            self.design(watcher)
        problems.raise_if_any()
        return self.design()

    def evaluate(self, data: Data = (), record: PathLike | None = None) -> Result:
        """The verdict so far. `data` is a log's path, or several as "ID=FILE" or in a mapping by id."""
        return self._evaluate(data, record)[0]

    def inspect(self, data: Data = (), record: PathLike | None = None) -> list[InspectedLog]:
        """How each log is read, with the questions that are open. It raises nothing for what a log holds."""
        recorded = Record() if record is None else read_record(read_file(Path(record)))
        return inspect_logs(self.design(), gather_sources(self.spec, data), recorded)

    def write_plan(
        self, dir: PathLike = ".", formats: Sequence[str] = FORMATS, date: datetime.date | str | None = None
    ) -> Written:
        """Write the plan, and a blank log for each test. A log that has been filled in is kept."""
        from reportgen.render.publish import Inputs, publish_plan

        inputs = Inputs(self.stem, self.source, self.lock, None, self._pictures(), self.tables)
        plan = self.design()
        paths, warnings = publish_plan(plan, inputs, Path(dir), formats, _day(date))
        return Written(paths, (*plan.warnings, *warnings))

    def write_report(
        self,
        data: Data = (),
        dir: PathLike = ".",
        record: PathLike | None = None,
        formats: Sequence[str] = FORMATS,
        date: datetime.date | str | None = None,
    ) -> Written:
        """Write the report and its JSON, whatever the verdict."""
        from reportgen.render.publish import Inputs, publish_reports

        result, record_source = self._evaluate(data, record)
        inputs = Inputs(self.stem, self.source, self.lock, record_source, self._pictures(result.record), self.tables)
        read = self._read_for(result, record_source)
        paths, warnings = publish_reports([(result, inputs)], read, Path(dir), formats, _day(date))
        return Written(paths, (*result.warnings, *warnings), result)

    def write_certificates(
        self,
        data: Data = (),
        dir: PathLike = ".",
        record: PathLike | None = None,
        formats: Sequence[str] = FORMATS,
        date: datetime.date | str | None = None,
        lot: str | None = None,
    ) -> Written:
        """Write a report for this lot alone, or else one for each lot. None carries another lot's readings."""
        from reportgen.evaluation.certificates.cutting import certificates
        from reportgen.render.publish import Inputs, publish_reports

        whole, record_source = self._evaluate(data, record)
        self._pictures(whole.record)
        cut = certificates(whole, self.stem, lot)
        reports = [
            (each.result, Inputs(each.stem, self.source, self.lock, each.record, pictures, self.tables))
            for each, pictures in ((each, self._pictures(each.result.record)) for each in cut)
        ]
        paths, warnings = publish_reports(reports, self._read_for(whole, record_source), Path(dir), formats, _day(date))
        found = (*whole.warnings, *(warning for each in cut for warning in each.warnings), *warnings)
        return Written(paths, tuple(dict.fromkeys(found)), whole, tuple(each.result for each in cut))

    def _read_for(self, result: Result, record: Source | None) -> list[Source | None]:
        logs = (source for sources in result.sources.values() for source in sources)
        return [self.source, self.lock, record, *self.tables.values(), *logs]

    def _evaluate(self, data: Data, record_path: PathLike | None) -> tuple[Result, Source | None]:
        problems = Problems()
        record = record_source = None
        with problems.gathering():
            self.design()
        with problems.gathering():
            sources = gather_sources(self.spec, data)
        with problems.gathering():
            record_source = None if record_path is None else read_file(Path(record_path))
            record = read_record(record_source) if record_source else None
        problems.raise_if_any()
        return evaluate_plan(self.design(), sources, record), record_source

    def _pictures(self, *more: Any) -> Pictures:
        return read_pictures(self.spec, more, self.folder)


def _day(given: datetime.date | str | None) -> datetime.date | None:
    try:
        return None if given is None else datetime.date.fromisoformat(str(given)[:10])
    except ValueError:
        raise InputError(Problem("usage", f"'{given}' is not a date.", hint="Write it as 2026-03-02.")) from None


def load(path: PathLike) -> Program:
    """Read a spec, and the lock beside it if there is one."""
    path = Path(path)
    source, folder = read_file(path), Folder(path.parent)
    lock_path = path.with_suffix(".lock")
    spec, whole, tables = _read(source, folder.read)
    return Program(spec, whole, read_file(lock_path) if lock_path.exists() else None, folder, tables)


def load_source(source: Source, lock: Source | None = None, read_named: FileReader | None = None) -> Program:
    """A spec that is not on the disk. Nothing is opened, but through `read_named` the files that it names."""
    spec, whole, tables = _read(source, read_named)
    return Program(spec, whole, lock, None, tables)


def named_files(path: Path, record: Path | None = None) -> list[Path]:
    """The files that a spec's documents are made from, besides itself and its data, as far as it can be read."""
    found = [path.with_suffix(".lock")]

    class Noting(Folder):
        def find(self, name: str, named_at: Place | None) -> Path:
            found.append(self.path / name)
            return super().find(name, named_at)

    with suppress(InputError):
        folder = Noting(path.parent)
        spec, *_ = _read(read_file(path), folder.read)
        read_pictures(spec, [read_record(read_file(record))] if record else [], folder)
    return found


def _read(source: Source, read_named: FileReader | None) -> tuple[Spec, Source, Mapping[str, Source]]:
    def models(names: Sequence[str]) -> Mapping[str, Any]:
        return {name: partial(lambda name: registry.kind(name).model, name) for name in names}

    problems = Problems()
    with problems.gathering():
        reading = read_spec(source, models(registry.TESTS), models(registry.ANALYSES), read_named, problems)
        if problems:
            # The tests that are sound may have faults that only designing them finds.
            design_tests(reading.tests)
    problems.raise_if_any()
    assert reading.spec is not None
    entries = {entry.id: entry for entry in reading.spec.entries}
    for analysis in reading.spec.analyses:
        problems.extend(registry.kind_of_analysis(analysis.kind).validate(analysis, entries))
    problems.raise_if_any()
    return reading.spec, reading.whole, reading.tables
