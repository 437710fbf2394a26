"""JUnit XML, with a test case for each run and its properties for readings."""

import io
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from xml.parsers import expat

from reportgen.logs import limits
from reportgen.logs.encoding import Decoded, detect
from reportgen.logs.log import Source
from reportgen.logs.runs import Run, Runs
from reportgen.logs.table import quoted
from reportgen.logs.xml import Handler
from reportgen.problems import InputError, Place, Problem

_ROOTS = ("testsuites", "testsuite", "testrun")
# Maven's Surefire adds the flaky and rerun elements; GoogleTest and CTest use the attributes status and result.
_FAILURES = ("failure", "flakyFailure", "rerunFailure")
_ERRORS = ("error", "rerunError")
_EXPECTED = re.compile(r"xfail|expected.{0,6}failure", re.I)
_NOT_RUN = ("notrun", "skipped", "disabled", "suppressed", "ignored")
_OWN_ATTRIBUTES = ("name", "classname", "time", "timestamp", "status", "result", "file", "line", "assertions")


def read_junit(source: Source, decoded: Decoded, formats: str) -> Runs:
    declared = re.match(r"""<\?xml[^>]{0,60}encoding=["']([\w-]+)""", decoded.text)
    if declared and not decoded.encoding.startswith("UTF") and not declared[1].upper().startswith("UTF"):
        decoded = detect(source, declared[1])
    cases = _Cases(Place(source.name), formats)
    try:
        cases.read(io.StringIO(decoded.text))
    except expat.ExpatError as error:
        message = f"this is not valid XML: {expat.ErrorString(error.code)}."
        hint = "Was the file cut short, or is it still being written?"
        raise InputError(Problem("xml_syntax", message, Place(source.name, error.lineno), hint)) from None
    return Runs(source.name, "JUnit", [("Format", "JUnit XML"), ("Encoding", decoded.encoding)], cases.runs)


@dataclass
class _Suite:
    attributes: dict[str, str]
    place: Place
    first: int
    """How many runs came before it."""
    faults: int
    """How many failures and errors came before it."""
    properties: dict[str, str] = field(default_factory=dict)


class _Cases(Handler):
    def __init__(self, place: Place, formats: str) -> None:
        super().__init__(place)
        self.runs: list[Run] = []
        self._formats = formats
        self._suites: list[_Suite] = []
        self._run: Run | None = None
        self._faults = 0
        self._property: tuple[str, list[str]] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        place, run = Place(self.place.file, self.parser.CurrentLineNumber), self._run
        if not self._suites and tag not in _ROOTS:
            message = f"this is XML or HTML, but not JUnit's: it begins with <{tag[:40]}>."
            raise InputError(Problem("unknown_format", message, place, self._formats))
        if tag in _ROOTS:
            self._suites.append(_Suite(attributes, place, len(self.runs), self._faults))
        elif tag == "testcase":
            limits.check_runs(len(self.runs) + 1, place)
            self._run = self._case(attributes, place)
            self.runs.append(self._run)
        elif tag == "property":
            self._property = attributes.get("name", ""), [attributes.get("value", "")]
        elif run:
            said = f"{attributes.get('type', '')} {attributes.get('message', '')}"
            run.expected_failure |= tag == "skipped" and bool(_EXPECTED.search(said)) and "[NOTRUN]" not in said
            self._mark(run, tag, " ".join(attributes.get("message", "").split())[:200])
        elif tag in ("failure", "error"):
            message = f"the suite has {'a failure' if tag == 'failure' else 'an error'} that belongs to no test case."
            raise InputError(Problem("bad_record", message, place, "Mend its cause, and give each run a test case."))

    def _case(self, attributes: dict[str, str], place: Place) -> Run:
        owner = attributes.get("classname") or self._suites[-1].attributes.get("name", "")
        name = attributes.get("name", "")
        run = Run(place, f"{owner}.{name}" if owner and name else name, {})
        run.values |= {key: value.strip() for key, value in attributes.items() if key not in _OWN_ATTRIBUTES}
        stamps = (each.get("timestamp") for each in (attributes, *(suite.attributes for suite in self._suites[::-1])))
        run.known = {key: attributes.get(key, "").strip() for key in ("classname", "name", "time")}
        run.known["date"] = next(filter(None, stamps), "")
        if "time" in attributes:
            run.units["time"] = {"s"}
        run.started = _moment(run.known["date"])
        for word in {attributes.get(key, "").lower() for key in ("status", "result")}:
            if word in _NOT_RUN:
                run.no_test = "skipped"
            elif word.startswith(("fail", "error")):
                self._mark(run, "failure" if word.startswith("fail") else "error", "")
        return run

    def _mark(self, run: Run, tag: str, message: str) -> None:
        if tag in _FAILURES:
            run.failed = True
            run.passed_on_retry |= tag == "flakyFailure"
        elif tag in _ERRORS:
            run.error = "an error"
        elif tag == "flakyError":
            run.earlier_error = True
        elif tag == "skipped":
            run.no_test = "skipped"
        else:
            return
        self._faults += tag != "skipped"
        if message and len(run.notes) < 5 and message not in run.notes:
            run.notes.append(message)

    def text(self, data: str) -> None:
        if self._property:
            self._property[1].append(data)

    def end(self, tag: str) -> None:
        run = self._run
        if tag == "property" and self._property:
            name, value = self._property[0], "".join(self._property[1]).strip()
            self._property = None
            if run is None:
                self._suites[-1].properties[name] = value
                return
            if name in run.values:
                run.others.append({name: run.values[name]})
            run.values[name] = value
            run.units.pop(name, None)
        elif tag == "testcase" and run:
            # Skipping the rest of a test does not undo a failure that came first.
            run.no_test = "" if run.failed else run.no_test
            self._run = None
        elif tag in _ROOTS:
            self._close(self._suites.pop())

    def _close(self, suite: _Suite) -> None:
        if suite.properties:
            limits.check_size(len(self.runs), len(suite.properties), suite.place)
            for run in self.runs[suite.first :]:
                run.shared = {**suite.properties, **run.shared} if run.shared else suite.properties
        counts = (suite.attributes.get(key, "") for key in ("failures", "errors"))
        declared = sum(int(count) for count in counts if count.isdecimal() and len(count) < 10)
        if declared > self._faults - suite.faults:
            message = (
                f"the suite {quoted(suite.attributes.get('name', ''))} counts {declared:,} failures and errors, "
                f"but its test cases show {self._faults - suite.faults:,}."
            )
            raise InputError(Problem("bad_record", message, suite.place, "Give the file as the test stand wrote it."))


def _moment(text: str) -> datetime | None:
    """Only for putting files in order, so a time without an offset may as well be UTC."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
