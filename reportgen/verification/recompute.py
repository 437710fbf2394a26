"""The findings that follow from a PDF's attachments. Only data are read: no template or included file."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any

from reportgen.evaluation.certificates.judging import evaluate_lot
from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import Plan
from reportgen.evaluation.result import VERDICT_WORDS, Result, evaluate_plan
from reportgen.exhibits import Facts
from reportgen.lock.agreed import agreed_plan
from reportgen.problems import InputError, Place
from reportgen.program import load_source
from reportgen.render.bundle import Bundle
from reportgen.render.values import plan_values, report_values
from reportgen.selftest.check import Check
from reportgen.selftest.record import record_values
from reportgen.selftest.validation import Outcome, Validation
from reportgen.spec.entries import EntrySpec, Spec
from reportgen.spec.model import plain
from reportgen.spec.pictures import Pictures
from reportgen.spec.reading import read_record
from reportgen.verification.attachments import Attachments, Unverifiable
from reportgen.verification.revision import FIRST_KINDS, Revision, revise


@dataclass(frozen=True)
class Recomputed:
    findings: Json
    first_page: Sequence[str]
    shown: Facts
    """For whoever verifies, to hold against the pages."""
    values: Callable[[Bundle, Pictures, date | None], Mapping[str, Any]]
    """Gives what the templates receive."""
    spec: Spec | None = None
    result: Result | None = None
    roles: Sequence[str] = ()
    revision: Revision | None = None
    revised: "Recomputed | None" = None
    """For a report of 0.1.0: the document that this release would write, if it would write one."""

    @property
    def stated(self) -> Json:
        """The spec's own values."""
        return plain(self.spec) if self.spec else {}


def recompute(attachments: Attachments) -> Recomputed:
    if attachments.head.document == "selftest":
        return _selftest(attachments)
    try:
        plan = _plan(attachments)
        return _of_plan(plan) if attachments.head.document == "plan" else _of_report(plan, attachments)
    except InputError as error:
        first = replace(error.problems[0], hint="")
        raise Unverifiable("does_not_recompute", f"The attachments give no result: {first}") from error


def _plan(attachments: Attachments) -> Plan:
    """Without a lock the document's own rule is taken, since another release may design another. Its risks are not."""
    spec = attachments.source("spec")
    if spec is None:
        raise Unverifiable("attachment_missing", "The PDF carries no spec.")
    program = load_source(spec, attachments.source("lock"), attachments.table)
    if attachments.first_release and (new := {each.kind for each in program.spec.entries} - FIRST_KINDS.keys()):
        raise Unverifiable("json_malformed", f"The PDF says that reportgen 0.1.0 wrote it, which had no {min(new)}.")
    if program.lock:
        return program.design()
    try:
        rules = {test["id"]: test["plan"] for test in attachments.findings["tests"]}
    except (KeyError, TypeError) as error:
        raise Unverifiable("json_malformed", f"The attachment {attachments.name} lacks its plans.") from error
    agreed = replace(agreed_plan(program.spec, rules, Place(attachments.name)), locked=False)
    if attachments.same_release:
        # The pages also tell what the search for the rule found, such as that none is smaller.
        with suppress(InputError):
            if program.fingerprint == agreed.fingerprint:
                return program.design()
    return agreed


def _of_plan(plan: Plan) -> Recomputed:
    terms = [(test.spec.id, f"{test.terms.rule} {test.terms.risks}") for test in plan.tests]
    shown = [*_identity(plan), *terms, *_criteria(plan.spec.entries)]
    roles = [approval.role for approval in plan.spec.approvals]
    return Recomputed(plan.to_json(), plan.first_page(), shown, partial(plan_values, plan), plan.spec, roles=roles)


def _of_report(plan: Plan, attachments: Attachments) -> Recomputed:
    logs, record = attachments.logs(), attachments.source("record")
    if unknown := sorted(logs.keys() - {entry.id for entry in plan.spec.entries}):
        raise Unverifiable("json_malformed", f"The PDF carries a log for '{unknown[0]}', which its spec lacks.")
    if "lot" in attachments.findings and not attachments.first_release:
        return _of_result(evaluate_lot(plan, logs, record))
    result = evaluate_plan(plan, logs, read_record(record) if record else None, attachments.first_release)
    if not attachments.first_release:
        return _of_result(result)
    revised, revision = revise(result)
    return replace(_of_result(result), revision=revision, revised=_of_result(revised) if revised else None)


def _of_result(result: Result) -> Recomputed:
    plan = result.plan
    statements = [(each.spec.id, each.statement) for each in result.covered]
    shown = [
        *_identity(plan),
        ("Lot", result.lot),
        ("Lots", result.tally),
        ("Verdict", VERDICT_WORDS[result.verdict].upper() + (" (interim report)" if result.interim else "")),
        *((name, f"{each.reason} {each.demonstrated}".strip()) for name, each in statements),
        *_criteria([each.spec for each in result.covered]),
        *(("Note", line) for line in result.irregularities),
    ]
    roles = [approval.role for approval in result.record.approvals or plan.spec.approvals]
    values = partial(report_values, result)
    return Recomputed(result.to_json(), result.first_page(), shown, values, plan.spec, result, roles)


def _identity(plan: Plan) -> Facts:
    item, locked = plan.spec.item, "locked" if plan.locked else "not locked"
    return [
        ("Item", item.name),
        ("Part number", item.part_number),
        ("Configuration", item.configuration),
        ("Contract", plan.spec.document.contract),
        ("Plan", f"fingerprint {plan.fingerprint[:16]}, {locked}"),
    ]


def _criteria(entries: Sequence[EntrySpec]) -> Iterator[tuple[str, str]]:
    for entry in entries:
        groups = [(f"{entry.id}, {group.name}", group) for group in getattr(entry, "groups", None) or ()]
        for name, owner in [(entry.id, entry), *groups]:
            for each in getattr(owner, "criteria", None) or ():
                yield "Criterion", f"{name}: {each.column} {each.passing}"


def _selftest(attachments: Attachments) -> Recomputed:
    """The record is of another installation, so nothing is run again: each recorded value meets its reference anew."""
    found = attachments.findings
    try:
        versions = {str(name): str(found["versions"][name]) for name in (*found["versions"], "Python", "System")}
        # The JSON keeps a key for each library that an earlier release used, and the pages do not.
        used = {name: text for name, text in versions.items() if text != "not used" or name in ("Python", "System")}
        validation = Validation(tuple(map(_outcome, found["checks"])), used)
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise Unverifiable("json_malformed", f"The attachment {attachments.name} lacks its checks.") from error
    checks = f"{len(validation.outcomes):,}, of which {len(validation.failed):,} failed"
    shown = [("Verdict", "PASS" if validation.passed else "FAIL"), ("Checks", checks)]

    def values(attached: Bundle, _: Pictures, issued: date | None) -> Mapping[str, Any]:
        return record_values(validation, attached, issued)

    return Recomputed(validation.to_json(), [validation.summary], shown, values)


def _outcome(recorded: Json) -> Outcome:
    method, case, source = (str(recorded[key]) for key in ("method", "case", "source"))
    expected = math.nan if recorded["expected"] is None else float(recorded["expected"])
    check = Check(
        method, case, lambda: math.nan, expected, source, float(recorded["tolerance"]), bool(recorded["relative"])
    )
    return Outcome(check, None if recorded["found"] is None else float(recorded["found"]), str(recorded["error"] or ""))
