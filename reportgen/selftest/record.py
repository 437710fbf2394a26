"""The validation record: a document that a laboratory signs and files."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from reportgen.exhibits import Mark, Table
from reportgen.formats import day
from reportgen.render.bundle import Bundle, bundle
from reportgen.render.publish import Published, publish_document, source_date
from reportgen.render.values import Doc
from reportgen.selftest.validation import Outcome, Validation
from reportgen.spec.parts import Approval
from reportgen.version import __version__

NAME = "reportgen-selftest"
_APPROVALS = (("Validator", "Performed"), ("Quality manager", "Approved"))


def write_record(validation: Validation, folder: Path, formats: Sequence[str], issued: date | None) -> Published:
    issued = issued or source_date()
    attached = bundle(f"{NAME}.json", "selftest", issued, (), validation.to_json(), [validation.summary])
    return publish_document(NAME, record_values(validation, attached, issued), attached, folder, formats)


def record_values(validation: Validation, attached: Bundle, issued: date | None) -> dict[str, Any]:
    cited = dict.fromkeys(each.check.source for each in validation.outcomes)
    sources = {source: str(number) for number, source in enumerate(cited, 1)}
    doc = Doc(
        kind="selftest",
        label="Software validation record",
        title=f"reportgen {__version__}",
        reference="Software validation record",
        date=issued,
        facts=[
            ("Date", day(issued) if issued else None),
            *((key, validation.versions[key]) for key in ("Python", "System")),
        ],
        approvals=[Approval(role=role, meaning=meaning) for role, meaning in _APPROVALS],
        files=attached.table(),
    )
    return {
        "doc": doc,
        "passed": validation.passed,
        "summary": validation.summary,
        "overview": overview(validation),
        "checks": [_table(method, outcomes, sources) for method, outcomes in validation.by_method.items()],
        "sources": Table("Sources of the reference values", ("No.", "Source"), [(n, s) for s, n in sources.items()]),
        "versions": Table("Software versions", ("Component", "Version"), list(validation.versions.items())),
    }


def overview(validation: Validation) -> Table:
    groups = validation.by_method
    failures = [sum(not each.passed for each in outcomes) for outcomes in groups.values()]
    rows = [
        (method, str(len(outcomes)), f"{failed} failed" if failed else "Pass")
        for (method, outcomes), failed in zip(groups.items(), failures, strict=True)
    ]
    marks: dict[int, Mark] = {row: "failure" for row, failed in enumerate(failures) if failed}
    return Table("Checks by method", ("Method", "Checks", "Result"), rows, "lrl", marks)


def found_text(outcome: Outcome) -> str:
    return outcome.error if outcome.found is None else f"{outcome.found:.10g}"


def _table(method: str, outcomes: Sequence[Outcome], sources: dict[str, str]) -> Table:
    rows = [
        (
            each.check.case,
            f"{each.check.expected:.10g}",
            found_text(each),
            f"{each.check.tolerance:.2g}{' rel.' if each.check.relative else ''}" if each.check.tolerance else "exact",
            sources[each.check.source],
            "Pass" if each.passed else "FAIL",
        )
        for each in outcomes
    ]
    marks: dict[int, Mark] = {row: "failure" for row, each in enumerate(outcomes) if not each.passed}
    return Table(method, ("Case", "Reference", "Computed", "Tolerance", "Source", "Result"), rows, "lrrrrl", marks)
