from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from reportgen.cli import options
from reportgen.cli.batch import for_each, specs_among
from reportgen.cli.terminal import say, show_facts, show_failure, show_json, show_table, show_warnings
from reportgen.exhibits import Facts, Table
from reportgen.problems import InputError, Problem


@dataclass(frozen=True)
class _Checked:
    json: dict[str, Any]
    warnings: Sequence[Problem]
    entries: Sequence[tuple[str, Facts, Sequence[Table]]]


def _check(spec: Path, watcher: Callable[[str, float], None] | None) -> _Checked:
    from reportgen.evaluation.registry import kind_of_analysis
    from reportgen.program import load

    plan = load(spec).check(watcher)
    entries: list[tuple[str, Facts, Sequence[Table]]] = []
    for test in plan.tests:
        terms = test.terms
        facts = [("Rule", terms.rule), ("Requirement", terms.requirement), ("Risks", terms.risks)]
        facts += [("Most needed", terms.budget), *(("Note", note) for note in terms.notes)]
        entries.append(
            (f"{test.spec.id}: {test.spec.phase}, {terms.name}", facts, test.kind.exhibits.plan_tables(test.design))
        )
    if plan.joint_risk:
        entries.append(("The tests together", [("Risks", plan.joint_risk)], ()))
    for analysis in plan.spec.analyses:
        kind = kind_of_analysis(analysis.kind)
        entries.append((f"{analysis.id}: analysis", [(kind.title, kind.words.describe(analysis))], ()))
    return _Checked(plan.to_json(), plan.warnings, entries)


@click.command(short_help="Validate specs, and print their plans.")
@options.specs
@options.only_specs
@options.as_json
def command(specs: Sequence[Path], only_specs: bool, as_json: bool) -> None:
    """Validate each SPEC, design its plans and print them. Writes nothing.

    \b
    Example:
      reportgen check igniter.yaml
    """
    code, documents, several = 0, [], len(specs) > 1 or only_specs
    specs = specs_among(specs) if only_specs else specs
    for spec, checked in zip(specs, for_each(_check, specs), strict=True):
        if isinstance(checked, Exception):
            code = max(code, show_failure(checked))
            problems = checked.problems if isinstance(checked, InputError) else (Problem("fault", str(checked)),)
            errors = [{"code": each.code, "message": str(each)} for each in problems]
            documents.append({"spec": str(spec), "errors": errors})
            continue
        show_warnings(checked.warnings)
        documents.append({"spec": str(spec), **checked.json} if several else checked.json)
        if not as_json:
            _show(spec, checked)
    if as_json and (several or not code):
        show_json(documents if several else documents[0])
    raise click.exceptions.Exit(code)


def _show(spec: Path, checked: _Checked) -> None:
    state = "locked" if checked.json["locked"] else "not locked"
    say(f"{spec}: fingerprint {checked.json['fingerprint'][:16]}, {state}")
    for heading, facts, tables in checked.entries:
        say(heading, bold=True)
        show_facts(facts)
        for table in tables:
            show_table(table)
