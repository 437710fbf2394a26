"""The values that templates receive. They are a public interface: add to them, and rename nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from reportgen.evaluation.audit import measured_conditions, uncertainty_table
from reportgen.evaluation.kind import Statement, Terms, View
from reportgen.evaluation.plan import Plan, PlannedTest
from reportgen.evaluation.registry import kind, kind_of_analysis
from reportgen.evaluation.result import VERDICT_WORDS, Covered, Result
from reportgen.evaluation.risks import retest_risk
from reportgen.evaluation.tables import conditions_table
from reportgen.evaluation.tally import tally
from reportgen.exhibits import Chart, Drawing, Facts, Table
from reportgen.formats import count, day, listing, sentence
from reportgen.render.bundle import Bundle
from reportgen.render.colours import legible
from reportgen.spec.entries import EntrySpec, Spec
from reportgen.spec.parts import Approval, Equipment, Party, Receipt, Record, Revision, Style
from reportgen.spec.pictures import Pictures
from reportgen.version import __version__

_MAX_FILES_LISTED = 20
_CROWDED = 1100
"""Characters on several verdicts that leave page one room for the approvals or for a chart, but not both."""
_USUAL_APPROVALS = (("Test engineer", "Prepared"), ("Customer", "Approved"))


@dataclass(frozen=True)
class Doc:
    """The document itself."""

    kind: str
    label: str
    title: str
    reference: str
    date: date | None
    facts: Facts
    approvals: Sequence[Approval]
    files: Table
    id: str | None = None
    revision: str | None = None
    marking: str | None = None
    paper: str = Style.model_fields["paper"].default
    colour: str = Style.model_fields["colour"].default
    logo: str | None = None
    item: Facts = ()
    parties: Facts = ()
    history: Table | None = None
    glossary: Sequence[tuple[str, str]] = ()
    fingerprint: str = ""
    locked: bool = False
    version: str = __version__
    chart: Chart | Drawing | None = None


@dataclass(frozen=True)
class Entry:
    """A test or an analysis. `terms` is a test's; `statement`, `verdict` and `result` are a report's."""

    spec: EntrySpec
    name: str
    kind: str
    template: str
    description: str = ""
    terms: Terms | None = None
    plan: View | None = None
    conditions: Table | None = None
    equipment: Table | None = None
    retest_risk: str = ""
    statement: Statement | None = None
    verdict: str = ""
    result: View | None = None
    readings: Table | None = None
    tally: str = ""
    """Of a test that judged several lots, in place of its verdict."""


def plan_values(plan: Plan, bundle: Bundle, pictures: Pictures, issued: date | None) -> dict[str, Any]:
    spec, document = plan.spec, plan.spec.document
    chart = plan.tests[0].kind.exhibits.plan_chart(plan.tests[0].design) if len(plan.tests) == 1 else None
    if chart and spec.analyses:
        chart = replace(chart, caption=f"{plan.tests[0].spec.name}. {chart.caption}")
    identity = (document.title, document.id, document.revision, issued)
    doc = _doc("plan", identity, [], plan, spec.entries, document.history, spec.approvals, bundle, pictures, chart)
    return {
        "doc": doc,
        "spec": spec,
        "tests": [_entry(test.spec, test) for test in plan.tests],
        "joint_risk": plan.joint_risk,
        "responsibilities": _responsibilities(spec),
        "analyses": [_entry(analysis, None) for analysis in spec.analyses],
    }


def report_values(result: Result, bundle: Bundle, pictures: Pictures, issued: date | None) -> dict[str, Any]:
    plan, spec, record = result.plan, result.plan.spec, result.record
    answers = _reference(spec.document.id, spec.document.revision)
    doc = _doc(
        "report",
        (record.title, record.id, record.revision, issued),
        [
            ("Lot", result.lot),
            ("Test plan" if spec.tests else "Plan", answers),
            ("Supersedes", f"Revision {record.supersedes.revision}" if record.supersedes else None),
        ],
        plan,
        [each.spec for each in result.covered],
        record.history,
        record.approvals or spec.approvals,
        bundle,
        pictures,
        _lead_chart(result),
        record.line_item,
    )
    if result.lot:
        reference = doc.reference if record.id else ", ".join(filter(None, (f"Lot {result.lot}", answers)))
        doc = replace(doc, label="Lot certificate", reference=reference)
    period = " to ".join(dict.fromkeys(day(moment.date()) for moment in result.dates or ()))
    replaced = f"Revision {record.supersedes.revision}: {record.supersedes.reason}" if record.supersedes else None
    dated = f"dated {day(spec.document.date)}" if spec.document.date else None
    run: Facts = [
        ("Test plan", ", ".join(filter(None, (answers, spec.document.title, dated)))),
        ("Supersedes", replaced),
        ("Location", record.location),
        ("Test dates", period),
        ("Sampling", record.sampling),
        *(("Units received", _received(each)) for each in record.received),
        *(("Data supplied", f"By {each.by}: {sentence(each.data)}") for each in record.supplied),
    ]
    return {
        "doc": doc,
        "spec": spec,
        "record": record,
        "verdict": result.verdict,
        "verdict_word": VERDICT_WORDS[result.verdict],
        "tally": result.tally,
        "lot": result.lot,
        "interim": result.interim,
        "irregularities": result.irregularities,
        "crowded": len(result.covered) > 1 and sum(map(len, result.first_page())) > _CROWDED,
        "sampled": any(each.log is not None and _is_of_a_sample(each.spec) for each in result.covered),
        "run": run,
        "equipment": _equipment("Equipment used", record.equipment),
        "uncertainty": uncertainty_table([each.spec for each in result.covered], record),
        "entries": [_entry(each.spec, each.test, each, record) for each in result.covered],
    }


def _is_of_a_sample(spec: EntrySpec) -> bool:
    """Repeated demands, outages and repairs speak of the units that had them, and of no lot."""
    return spec.kind not in ("availability", "downtime", "maintainability") and not getattr(spec, "demands", False)


def _received(receipt: Receipt) -> str:
    state = f" State: {sentence(receipt.state)}" if receipt.state else ""
    return sentence(": ".join(filter(None, (day(receipt.date), receipt.units)))) + state


def _responsibilities(spec: Spec) -> Table | None:
    named = {role.casefold(): f"{party.name} ({role.lower()})" for role, party in _parties(spec).items()}
    rows = [
        (named.get(each.party.casefold(), each.party), " ".join(map(sentence, each.tasks)))
        for each in spec.responsibilities
    ]
    return Table("Who is responsible for what", ("Party", "Responsible for"), rows) if rows else None


def _lead_chart(result: Result) -> Chart | Drawing | None:
    """That of the first entry whose verdict is the report's, named if there are others."""
    for each in sorted(result.covered, key=lambda each: each.finding.verdict != result.verdict):
        if chart := each.kind.exhibits.report_chart(each.finding):
            return replace(chart, caption=f"{each.spec.name}. {chart.caption}") if result.covered[1:] else chart
    return None


def _doc(
    what: str,
    identity: tuple[str | None, str | None, str | None, date | None],
    more_facts: Facts,
    plan: Plan,
    entries: Sequence[EntrySpec],
    history: Sequence[Revision],
    approvals: Sequence[Approval],
    bundle: Bundle,
    pictures: Pictures,
    chart: Chart | Drawing | None,
    line_item: str | None = None,
) -> Doc:
    spec = plan.spec
    title, number, revision, issued = identity
    phases = list(dict.fromkeys(test.phase for test in spec.tests))
    label = f"{' and '.join(phases)} test {what}".capitalize() if phases else f"Analysis {what}"
    parties = _parties(spec)
    answers = _reference(spec.document.id, spec.document.revision) if spec.document.id else ""
    facts = [
        ("Document", _reference(number, revision)),
        ("Date", day(issued) if issued else None),
        *more_facts,
        ("Contract", spec.document.contract),
        ("Line item", line_item or spec.document.line_item),
        ("Item", spec.item.name if title else None),
        ("Part number", spec.item.part_number),
        ("Configuration", spec.item.configuration),
        *((role, party.name) for role, party in parties.items()),
    ]
    item = [
        ("Item", spec.item.name),
        ("Part number", spec.item.part_number),
        ("Configuration", spec.item.configuration),
    ]
    glossary = {term: text for entry in entries for term, text in kind(entry.kind).words.glossary.items()}
    changes = [(each.revision, day(each.date) if each.date else "", each.change or "") for each in history]
    return Doc(
        kind=what,
        label=label,
        title=title or spec.item.name,
        id=number,
        revision=revision,
        date=issued,
        reference=_reference(number, revision) or (f"Report on {answers}" if answers else label),
        marking=spec.document.marking or spec.style.marking,
        paper=spec.style.paper,
        colour=legible(spec.style.colour),
        logo=pictures.uris[spec.style.logo] if spec.style.logo else None,
        facts=facts,
        item=item,
        parties=[(role, _in_full(party)) for role, party in parties.items()],
        history=Table("Revision history", ("Revision", "Date", "Change"), changes) if changes else None,
        approvals=approvals or [Approval(role=role, meaning=meaning) for role, meaning in _USUAL_APPROVALS],
        glossary=sorted(glossary.items(), key=lambda pair: pair[0].casefold()),
        files=bundle.table(),
        fingerprint=plan.fingerprint,
        locked=plan.locked,
        chart=chart,
    )


def _entry(
    spec: EntrySpec, test: PlannedTest | None, covered: Covered | None = None, record: Record | None = None
) -> Entry:
    values: dict[str, Any] = {}
    if test:
        values |= {
            "terms": test.terms,
            "plan": test.kind.exhibits.plan_view(test.design),
            "conditions": conditions_table(test.spec),
            "equipment": _equipment("Equipment", test.spec.equipment),
            "retest_risk": retest_risk(test.beta),
        }
    else:
        analysis = kind_of_analysis(spec.kind)
        values |= {"description": analysis.words.describe(spec), "plan": analysis.exhibits.plan_view(spec)}
    if covered:
        statement = covered.statement
        values |= {
            "statement": statement,
            "result": covered.kind.exhibits.report_view(covered.finding),
            "readings": _readings(covered),
        }
        if test and (applied := test.kind.words.applied_terms(covered.finding)):
            values["terms"] = replace(
                test.terms, requirement=applied.requirement, rule=applied.rule, risks=applied.risks
            )
        if covered.lot_trials and len(covered.lot_trials.lots) > 1:
            values["tally"] = tally({row["lot"]: row["verdict"] for row in covered.finding.to_json()})
        if test and covered.log is not None and record:
            values["conditions"] = measured_conditions(spec, covered.log, record)
        values["verdict"] = VERDICT_WORDS[statement.verdict] if statement.verdict else ""
    return Entry(spec, spec.name, kind(spec.kind).title, f"kinds/{spec.kind}.html", **values)


def _readings(covered: Covered) -> Table | None:
    """A row for each file; or where there are many, for each way in which they were read."""
    readings = covered.log.readings if covered.log is not None else ()
    groups: dict[tuple[int, str], list[tuple[str, int]]] = {}
    for number, each in enumerate(readings):
        name = each.name.replace("\\", "/").rpartition("/")[2] + (f"#{each.sheet}" if each.sheet else "")
        how = "; ".join(f"{label}: {value}" for label, value in each.facts)
        groups.setdefault((number if len(readings) <= _MAX_FILES_LISTED else 0, how), []).append((name, each.rows))
    rows = [
        (
            listing((name for name, _ in files), most=2),
            count(sum(n for _, n in files), "row").replace(" ", "\u00a0"),
            how,
        )
        for (_, how), files in groups.items()
    ]
    return Table("How the log was read", ("File", "Size", "Read as"), rows, "lrl") if rows else None


def _equipment(caption: str, equipment: Sequence[Equipment]) -> Table | None:
    columns = {
        "Equipment": [each.name for each in equipment],
        "Serial number": [each.serial or "" for each in equipment],
        "Calibration due": [day(each.calibration_due) if each.calibration_due else "" for each in equipment],
    }
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    return Table(caption, list(filled), list(zip(*filled.values(), strict=True))) if filled else None


def _reference(number: str | None, revision: str | None) -> str:
    return ", ".join(filter(None, (number, revision and f"{'revision' if number else 'Revision'} {revision}")))


def _parties(spec: Spec) -> Mapping[str, Party]:
    parties = spec.parties
    roles = {"Producer": parties.producer, "Consumer": parties.consumer, "Laboratory": parties.laboratory}
    return {role: party for role, party in roles.items() if party}


def _in_full(party: Party) -> str:
    details = (
        party.name,
        party.address,
        party.contact and f"contact: {party.contact}",
        party.code and f"code {party.code}",
    )
    return "; ".join(filter(None, details))
