"""The tables and charts of a test whose plan goes by the size of the lot."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.kind import Comparison, View
from reportgen.evaluation.sampling import exhibits as shared
from reportgen.evaluation.sampling.scheme import LotRule
from reportgen.evaluation.sampling.words import size_range
from reportgen.exhibits import Axis, Chart, Dash, Line, Table, Tone
from reportgen.kinds.success_ratio import exhibits
from reportgen.kinds.success_ratio.design.scheme import LotsDesign, design_lots
from reportgen.kinds.success_ratio.exhibits import curves, plan_view, report_charts, report_tables
from reportgen.kinds.success_ratio.exhibits.compare import compare as compare_designs
from reportgen.kinds.success_ratio.exhibits.compromises import flow_yaml
from reportgen.kinds.success_ratio.finding.scheme import SeriesFinding
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec
from reportgen.kinds.success_ratio.words.scheme import terms
from reportgen.problems import InputError, Problem
from reportgen.spec.model import build

_STYLES: tuple[tuple[Tone, Dash], ...] = (
    ("reject", "solid"),
    ("main", "dashed"),
    ("second", "dashdot"),
    ("accept", "dotted"),
    ("main", "solid"),
)
_SHEET_ROWS, _MOST_SHEET_ROWS = 30, 35


def _one_plan(design: LotsDesign) -> bool:
    """Whether the spec settles the sample, so that it can be shown as any other plan is."""
    rule = design.weakest_rule
    return bool(design.scheme.lot_size) and not (design.scheme.switching or rule.classes or rule.severity == "reduced")


def _oc_chart(design: LotsDesign, rules: list[LotRule], height_mm: float = 68) -> Chart:
    """Up to five of the rules, from the first to the last; or, of a single rule, each class."""
    rules = list({tuple(rule.parts.items()): rule for rule in reversed(rules)}.values())[::-1]
    shown = [rules[n] for n in sorted(set(np.linspace(0, len(rules) - 1, len(_STYLES)).round().astype(int).tolist()))]
    curves_: list[tuple[str, LotRule, str | None]] = [
        (f"Lots of {size_range(rule)}" + f", {rule.severity}" * design.scheme.switching, rule, None) for rule in shown
    ]
    if not rules[1:] and rules[0].classes:
        curves_ = [((part or "other").capitalize(), rules[0], part) for part in rules[0].parts]
    widest = max(shared.defective_at(design, rule, 0.05, part) for _, rule, part in curves_)
    shares = widest * np.linspace(0, 1, 80) ** 2
    layers = [
        Line(shares, [design.chances(rule, 1 - p, part).accepted for p in shares], label, *_STYLES[n % len(_STYLES)])
        for n, (label, rule, part) in enumerate(curves_)
    ]
    return Chart(
        "OC curves: the chance that a lot is accepted, against the true share defective",
        "Each curve falls from 100%; a stricter plan's falls sooner.",
        Axis("True share defective", (0, widest), format="percent"),
        Axis("Chance of acceptance", (0, 1.06), format="percent"),
        layers,
        height_mm,
    )


def plan_chart(design: LotsDesign) -> Chart:
    if switching := shared.switching_view(design):
        first: Chart = switching["charts"][0]
        return replace(first, height_mm=56)
    return curves.oc_chart(design.weakest, 56) if _one_plan(design) else _oc_chart(design, design.first_rules, 56)


def view(design: LotsDesign) -> View:
    own = {**plan_view.view(design.weakest), "scheme": shared.scheme_view(design), "one_plan": _one_plan(design)}
    if not _one_plan(design):
        own["oc_chart"] = _oc_chart(design, design.first_rules)
        own["sheet_note"] = "Use a sheet for each lot, and copy its plan from the table. Copy this sheet as needed."
        most = max(rule.trials for rule in design.first_rules)
        rows = max(most, _SHEET_ROWS) if most <= _MOST_SHEET_ROWS else _SHEET_ROWS
        own["sheets"] = [replace(each, rows=[[""] * len(each.headings)] * rows) for each in own["sheets"]]
    return own


def plan_tables(design: LotsDesign) -> list[Table]:
    own = shared.own_table(design)
    return [own] if own else shared.plan_tables(design)[: 1 if design.scheme.standard else None]


def _alike(finding: SeriesFinding) -> bool:
    return len({tuple(lot.rule.parts.items()) for lot in finding.series.lots}) == 1


def lead_chart(finding: SeriesFinding, lead: bool = True) -> Chart | None:
    chart = report_charts.intervals(finding.decisions, (), lead)
    if chart is None or _alike(finding) or finding.design.states_p1:
        return chart
    # Each plan demonstrates a level of its own, so no one line stands for the requirement.
    layers = [layer for layer in chart.layers if not getattr(layer, "label", "").startswith(("p₁", "p₀"))]
    return replace(chart, layers=layers, alt="The confidence interval of each lot's success ratio.")


def report_view(finding: SeriesFinding) -> View:
    own = dict(exhibits.report_view(finding))
    rules = list({lot.rule: None for lot in finding.series.lots if lot.size})
    if not _alike(finding) or any(rule.classes for rule in rules):
        own["path"] = None
    return {
        **own,
        "intervals": lead_chart(finding, lead=False),
        "lots": shared.lots_table(finding.series),
        "used_plans": shared.used_table(finding.lots_design, finding.series),
        "used_curves": _oc_chart(finding.lots_design, sorted(rules, key=lambda r: r.least), 58) if rules else None,
    }


def status_tables(finding: SeriesFinding) -> list[Table]:
    if not finding.decisions[1:]:
        return exhibits.status_tables(finding)
    tables = (shared.lots_table(finding.series), report_tables.outlooks(finding.decisions))
    return [table for table in tables if table.rows]


def compare(options: Mapping[str, str], progress: Progress | None) -> Comparison:
    """With --standard, its single, double and multiple plans."""
    if not options.keys() & {"standard", "level"}:
        return compare_designs(options, progress)
    if stray := sorted(options.keys() - {"standard", "level", "aql", "lot_size", "confidence", "beta"}):
        message = f"--{stray[0].replace('_', '-')} cannot be used with a standard."
        raise InputError(
            Problem("usage", message, hint="Give --standard, --aql, and if wanted --level and --lot-size.")
        )
    keys = {name: options[name] for name in ("lot_size", "confidence", "beta") if name in options}
    given = {
        "name": options.get("standard", "MIL-STD-105E"),
        **{n: options[n] for n in ("level", "aql") if n in options},
    }
    tables: list[Table] = []
    plans: list[Json] = []
    for sampling in ("single", "double", "multiple"):
        plan = {"type": "standard", **given, **({} if sampling == "single" else {"sampling": sampling})}
        test = build(SuccessRatioSpec, {"id": "design", "phase": "acceptance", **keys, "plan": plan})
        try:
            design = design_lots(test, None)
        except InputError:
            if not plans:
                raise
            continue
        every = design_lots(
            build(SuccessRatioSpec, {**keys, "id": "d", "phase": "acceptance", "plan": plan | {"switching": "true"}}),
            None,
        )
        table = plan_tables(every)[0]
        tables.append(replace(table, caption=f"{sampling.capitalize()} sampling. {table.caption}", note=""))
        plans.append({"name": terms(design).name, "yaml": f"plan: {flow_yaml(plan)}", **design.to_json()})
    tables[-1] = replace(tables[-1], note="The last two columns are shares defective. Stages count from the start.")
    tables.append(Table("What to write in the spec", ("YAML",), [(each["yaml"],) for each in plans]))
    document = {"kind": "success_ratio", "requirement": keys, "plans": plans, "warnings": []}
    return Comparison([("Standard", plans[0]["name"].partition(", single")[0])], tables, document)
