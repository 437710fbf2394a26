"""The findings that follow from a PDF's attachments. Only data are read: no template, picture or included file."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import Plan
from reportgen.evaluation.result import VERDICT_WORDS, evaluate_plan
from reportgen.exhibits import Facts
from reportgen.lock.agreed import agreed_plan
from reportgen.problems import InputError, Place
from reportgen.program import load_source
from reportgen.spec.model import plain
from reportgen.spec.reading import read_record
from reportgen.verification.attachments import Attachments, Unverifiable


@dataclass(frozen=True)
class Recomputed:
    findings: Json
    first_page: Sequence[str]
    shown: Facts
    """For whoever verifies, to hold against the pages."""
    stated: Json = field(default_factory=dict)
    """The spec's own values."""
    quoted: Sequence[str] = ()
    """The user's own words that the first page has in every release."""
    roles: Sequence[str] = ()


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
    program = load_source(spec, attachments.source("lock"))
    if program.lock:
        return program.design()
    try:
        rules = {test["id"]: test["plan"] for test in attachments.findings["tests"]}
    except (KeyError, TypeError) as error:
        raise Unverifiable("json_malformed", f"The attachment {attachments.name} lacks its plans.") from error
    return replace(agreed_plan(program.spec, rules, Place(attachments.name)), locked=False)


def _of_plan(plan: Plan) -> Recomputed:
    shown = [(test.spec.id, f"{test.terms.rule} {test.terms.risks}") for test in plan.tests]
    return Recomputed(
        plan.to_json(),
        plan.first_page(),
        [*_identity(plan), *shown],
        plain(plan.spec),
        [test.waiver for test in plan.spec.tests if test.waiver],
        [approval.role for approval in plan.spec.approvals],
    )


def _of_report(plan: Plan, attachments: Attachments) -> Recomputed:
    logs, record = attachments.logs(), attachments.source("record")
    if unknown := sorted(logs.keys() - {entry.id for entry in plan.spec.entries}):
        raise Unverifiable("json_malformed", f"The PDF carries a log for '{unknown[0]}', which its spec lacks.")
    result = evaluate_plan(plan, logs, read_record(record) if record else None)
    waivers = [each.test.spec.waiver for each in result.covered if each.test and each.test.spec.waiver]
    statements = [(each.spec.id, each.statement) for each in result.covered]
    shown = [
        *_identity(plan),
        ("Verdict", VERDICT_WORDS[result.verdict].upper() + (" (interim report)" if result.interim else "")),
        *((name, f"{each.reason} {each.demonstrated}".strip()) for name, each in statements),
        *(("Note", line) for line in result.irregularities),
    ]
    return Recomputed(
        result.to_json(),
        result.first_page(),
        shown,
        plain(plan.spec),
        [*waivers, *result.record.deviations],
        [approval.role for approval in result.record.approvals or plan.spec.approvals],
    )


def _identity(plan: Plan) -> Facts:
    locked = "locked" if plan.locked else "not locked"
    return [("Item", plan.spec.item.name), ("Plan", f"fingerprint {plan.fingerprint[:16]}, {locked}")]


def _selftest(attachments: Attachments) -> Recomputed:
    """The record is of another installation, so nothing is run again: each recorded value meets its reference anew."""
    try:
        checks = [{**check, "passed": _holds(check)} for check in attachments.findings["checks"]]
        summary = str(attachments.findings["summary"])
    except (KeyError, TypeError, OverflowError) as error:
        raise Unverifiable("json_malformed", f"The attachment {attachments.name} lacks its checks.") from error
    failed = sum(not check["passed"] for check in checks)
    passed = bool(checks) and not failed
    shown = [("Verdict", "PASS" if passed else "FAIL"), ("Checks", f"{len(checks):,}, of which {failed:,} failed")]
    counts = [f"{len(checks):,} check", *([f"{failed:,} failed"] if failed else [])]
    return Recomputed({**attachments.findings, "passed": passed, "checks": checks}, [summary], shown, quoted=counts)


def _holds(check: Any) -> bool:
    found, expected = check["found"], check["expected"]
    if found is None or expected is None:
        return False
    allowed = check["tolerance"] * (abs(expected) if check["relative"] else 1)
    return math.isfinite(found) and bool(abs(found - expected) <= allowed)
