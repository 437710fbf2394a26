"""The tables of a success-ratio plan, and all that its part of a document is given."""

from dataclasses import replace

from reportgen.evaluation.conditions import limits_text
from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.kind import View
from reportgen.evaluation.tables import risk_table
from reportgen.exhibits import Mark, Table
from reportgen.formats import exact, listing, stated, with_unit
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.exhibits import curves, early_view, prior
from reportgen.kinds.success_ratio.spec.plans import FixedPlan
from reportgen.kinds.success_ratio.words import plan as words
from reportgen.percentages import aligned, decimals_for, stated_decimals
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.oc import expected_trials, rejection_probability, true_risks

# A fixed plan's rows are all alike, so a long one is better served by a sheet to copy.
_MAX_SHEET_ROWS = {False: 300, True: 1000}
_MAX_SHEET_READINGS = 5
_SHAPE_FACTORS = (0.5, 0.75, 1, 1.25, 1.5)


def view(design: SuccessRatioDesign) -> View:
    test = design.spec
    return {
        "criteria": _criteria(design),
        "measured": any(criterion.measured for criterion in test.criteria),
        "guarded": any(criterion.guard_band for criterion in test.criteria),
        "lots": listing(test.lots, most=200),
        "by_lot": design.spec.by_lot,
        "lot_size": test.lot_size and f"{test.lot_size:,}",
        "smallest": isinstance(test.plan, FixedPlan) and test.plan.trials is None,
        "p0": stated(test.p0) if test.p0 and design.leaves_p0_open else None,
        "p1": stated(test.p1),
        "scope": words.scope(test),
        "assurance": words.assurance(design),
        "risks": prior.risk_table(design) if design.prior else _risk_table(design),
        "oc_chart": curves.oc_chart(design),
        "oc_table": _oc_table(design),
        "early": early_view.view(design) if design.stops_early else None,
        "life": _life(design),
        "prior": design.prior and prior.prior_view(design),
        "sheet_note": _sheet_note(design),
        "sheets": _sheets(design),
    }


def _risk_table(design: SuccessRatioDesign) -> Table:
    test, risks = design.spec, design.risks
    good, bad = words.risk_points(design)
    table = risk_table(test, risks.alpha, risks.beta, good and f"{good} (p₀)", f"{bad} (p₁)")
    true = [value for value in (risks.alpha, risks.beta) if value is not None]
    cells = [aligned(value, min(4, decimals_for(true, 3)), "up", certain=False) for value in true]
    if test.p0 and design.never_rejects(design.requirement.good):
        cells[0] = words.producers_risk(design)
    return replace(table, rows=[(*row[:-1], cell) for row, cell in zip(table.rows, cells, strict=True)])


def _criteria(design: SuccessRatioDesign) -> Table:
    def otherwise(criterion: Criterion) -> str:
        if criterion.guard_band:
            band = with_unit(exact(criterion.guard_band), criterion.unit)
            return f"Fails. The specified limits ({limits_text(criterion)}) are drawn in by a guard band of {band}."
        if criterion.measured:
            return "Fails."
        no_tests = f" No-test: {criterion.words_for(Judged.NO_TEST)}." if criterion.void else ""
        return f"Fails: {criterion.words_for(Judged.FAIL)}.{no_tests}"

    rows = [(each.name, each.column, each.passing, otherwise(each)) for each in design.spec.criteria]
    return Table("Success criteria; all must hold", ("Criterion", "Log column", "Passes", "Otherwise"), rows)


def _oc_table(design: SuccessRatioDesign) -> Table:
    test, requirement, model = design.spec, design.requirement, design.model
    points = [(requirement.bad, test.p1, "p₁"), *([(requirement.good, test.p0, "p₀")] if test.p0 else [])]
    # A finite lot may not have the stated ratio itself.
    names = {p: f" ({name})" if abs(p - given) < 1e-12 else f" (for {name})" for p, given, name in points}
    ratios = [p for p in reversed(curves.round_ratios(design, 11)) if p in names or 0 < p < 1]
    places = decimals_for(ratios, 3) if model.lot_size else stated_decimals(ratios)
    decimals = min(4, max(2, decimals_for((design.alpha, design.beta), 3)))

    def row(p: float) -> list[str]:
        # At the two risk points the chances round as the risks do, so that all pages agree.
        accepted, rejected = design.accepts(p), rejection_probability(design.boundary, p, model)
        up, certain = p == requirement.bad, design.never_rejects(p)
        return [
            *([f"{model.defectives(p):,}"] if model.lot_size else []),
            aligned(p, places) + names.get(p, ""),
            aligned(accepted, decimals, "nearest" if p not in names else "up" if up else "down", certain),
            aligned(rejected, decimals, "nearest" if p not in names else "down" if up else "up", certain),
            *([words.average(expected_trials(design.boundary, p, model))] if design.stops_early else []),
        ]

    headings = [
        *(["Defective units"] if model.lot_size else []),
        *("True success ratio", "Chance of acceptance", "Chance of rejection"),
        *(["Expected trials"] if design.stops_early else []),
    ]
    marks: dict[int, Mark] = {index: "key" for index, p in enumerate(ratios) if p in names}
    return Table("The OC curve in figures", headings, [*map(row, ratios)], "llrrr"[not model.lot_size :], marks)


def _life(design: SuccessRatioDesign) -> View | None:
    test = design.spec
    if not test.life or test.life.tested == test.life.required:
        return None
    life, risks = test.life, {}
    for shape in (life.shape * factor for factor in _SHAPE_FACTORS):
        try:
            requirement = replace(design.requirement, model=TrialModel.for_life(life.required, life.tested, shape))
        except ValueError:
            continue
        risks[shape] = true_risks(design.boundary, requirement)
    rows = [
        (exact(shape) + (" (assumed)" if shape == life.shape else ""), *cells[test.p0 is None :])
        for shape, cells in zip(risks, early_view.risk_cells(list(risks.values())), strict=True)
    ]
    headings = ("True Weibull shape", *("Producer's risk, α", "Consumer's risk, β")[test.p0 is None :])
    caption = f"The {'classical' if design.prior else 'true'} risks if the shape is not the one assumed"
    return {
        "required": words.life(test, "required"),
        "tested": words.life(test, "tested"),
        "shape": exact(life.shape),
        "exposure": exact(float(f"{design.model.exposure:.4g}")),
        "longer": life.tested > life.required,
        "table": Table(caption, headings, rows, "lrr", {list(risks).index(life.shape): "key"}),
    }


def _sheet_note(design: SuccessRatioDesign) -> str:
    most = design.boundary.max_trials
    if most <= _MAX_SHEET_ROWS[design.stops_early]:
        return "Enter a no-test in a spare row at the end, and run that trial again, so that each row's numbers hold."
    note = f"The plan has up to {most:,} trials: copy this sheet as needed, or use the blank log."
    return note + (" Take the accept and reject numbers from the decision table." if design.stops_early else "")


def _sheets(design: SuccessRatioDesign) -> list[Table]:
    """One sheet; or several, where the readings are too many to write side by side."""
    test, most = design.spec, design.boundary.max_trials
    columns = [each for each in (*test.conditions, *test.criteria) if each.column]
    readings = [f"{each.column} ({each.unit})" if each.unit else f"{each.column}" for each in columns]
    if most <= _MAX_SHEET_ROWS[design.stops_early]:
        lines = [(str(n), *map(early_view.cell, design.boundary.limits(n))) for n in range(1, most + 1)]
        lines += [("", "", "")] * 3
    else:
        lines = [("", "", "")] * 30
    groups = [readings[start : start + _MAX_SHEET_READINGS] for start in range(0, len(readings), _MAX_SHEET_READINGS)]
    sheets = []
    for part, group in enumerate(groups, 1):
        headings = ["Trial", "Serial number", *group]
        rows = [[trial, *[""] * (len(headings) - 1)] for trial, _, _ in lines]
        align = "r".ljust(len(headings), "l")
        if part == len(groups):
            headings += ["Pass or fail", "Failures so far", "Accept at most", "Reject at least", "Initials"]
            rows = [[*row, "", "", *line[1:], ""] for row, line in zip(rows, lines, strict=True)]
            align += "llccl"
        caption = "Record of trials" + (f", part {part} of {len(groups)}" if len(groups) > 1 else "")
        sheets.append(Table(caption, headings, rows, align, style="sheet"))
    return sheets
