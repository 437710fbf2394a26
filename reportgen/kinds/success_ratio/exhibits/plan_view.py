"""The tables of a success-ratio plan, and all that its part of a document is given."""

from dataclasses import replace

from reportgen.evaluation.acceleration.model import factor_of
from reportgen.evaluation.acceleration.shown import wrong_factor_table
from reportgen.evaluation.conditions import condition_text
from reportgen.evaluation.kind import View
from reportgen.evaluation.tables import risk_table
from reportgen.evaluation.trials.shown import otherwise
from reportgen.exhibits import Mark, Table
from reportgen.formats import exact, listing, number, stated
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.exhibits import curves, early_view, parts, prior
from reportgen.kinds.success_ratio.log import blank_log
from reportgen.kinds.success_ratio.log.lives import life_columns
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
        "measured": any(criterion.measured for criterion in test.all_criteria),
        "guarded": any(criterion.guard_band for criterion in test.all_criteria),
        "lots": listing(test.lots, most=200),
        "by_lot": test.by_lot,
        "lot_size": test.lot_size and f"{test.lot_size:,}",
        "smallest": isinstance(test.plan, FixedPlan) and not test.given_trials and test.given_accept is None,
        "matrix": parts.matrix(design),
        "classes": parts.classes_view(design),
        "all_criteria": test.all_criteria,
        "p0": stated(test.p0) if test.p0 and design.states_p1 and design.leaves_p0_open else None,
        "p1": stated(design.p1),
        "scope": words.subject(test),
        "assurance": words.assurance(design) + words.claims(design).assuming,
        "risks": prior.risk_table(design) if design.prior else _risk_table(design),
        "oc_chart": curves.oc_chart(design),
        "oc_table": _oc_table(design),
        "early": early_view.view(design) if design.stops_early else None,
        "life": _life(design),
        "acceleration": _acceleration(design),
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
    note = table.note
    if not design.states_p1:
        note += " No requirement is stated: these success ratios are worked out from the plan."
    if design.discrimination_ratio:
        note += f" The discrimination ratio, (1 − p₁)/(1 − p₀), is {number(design.discrimination_ratio, digits=3)}."
    return replace(table, rows=[(*row[:-1], cell) for row, cell in zip(table.rows, cells, strict=True)], note=note)


def _criteria(design: SuccessRatioDesign) -> Table:
    test = design.spec
    headings = ("Criterion", "Log column", "Passes", "Otherwise", *(["Class"] if test.classes else []))
    rows = [
        (each.name, each.column, each.passing, otherwise(each), each.defect_class or "–") for each in test.all_criteria
    ]
    return Table("Success criteria; all must hold", headings, [row[: len(headings)] for row in rows])


def _oc_table(design: SuccessRatioDesign) -> Table:
    test, requirement, model = design.spec, design.requirement, design.model
    points = [(requirement.bad, design.p1, "p₁"), *([(requirement.good, test.p0, "p₀")] if test.p0 else [])]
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
    if not test.life or design.model.exposure == 1:
        return None
    life, risks, in_use = test.life, {}, (test.tested_life or 0) * factor_of(test.acceleration)
    for shape in (life.shape * factor for factor in _SHAPE_FACTORS):
        try:
            requirement = replace(design.requirement, model=TrialModel.for_life(life.required, in_use, shape))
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
        "longer": in_use > life.required,
        "table": Table(caption, headings, rows, "lrr", {list(risks).index(life.shape): "key"}),
    }


def _acceleration(design: SuccessRatioDesign) -> Table | None:
    test = design.spec
    if not (test.acceleration and test.life):
        return None
    shape, skip = test.life.shape, test.p0 is None

    def cells(share: float) -> tuple[str, ...]:
        try:
            model = TrialModel(exposure=design.model.exposure * share**shape)
            return early_view.risk_cells([true_risks(design.boundary, replace(design.requirement, model=model))])[0][
                skip:
            ]
        except (ValueError, OverflowError):
            return (early_view.NONE,) * (2 - skip)

    return wrong_factor_table(test.acceleration, ("Producer's risk, α", "Consumer's risk, β")[skip:], cells)


def _sheet_note(design: SuccessRatioDesign) -> str:
    test = design.spec
    conditions = [
        f"Conditions for {group.name}: {'; '.join(own)}. "
        for group in test.groups
        if (own := [f"{each.name} {condition_text(each)}" for each in group.conditions if each.column])
    ]
    classed = [f"“{each.name}” is {each.defect_class}" for each in test.all_criteria if each.defect_class]
    classes = f"Keep a count for each class: a defect in {listing(dict.fromkeys(classed), most=50)}. " * bool(classed)
    return "".join(conditions) + classes + _copying_note(design)


def _copying_note(design: SuccessRatioDesign) -> str:
    most = design.boundary.max_trials
    if most <= _MAX_SHEET_ROWS[design.stops_early]:
        return "Enter a no-test in a spare row at the end, and run that trial again, so that each row's numbers hold."
    note = f"The plan has up to {most:,} trials: copy this sheet as needed, or use the blank log."
    return note + (" Take the accept and reject numbers from the decision table." if design.stops_early else "")


def _sheets(design: SuccessRatioDesign) -> list[Table]:
    """One sheet; or several, where the readings are too many to write side by side."""
    test, most = design.spec, design.boundary.max_trials
    columns = [*((each.name, each.unit) for each in test.logged), *((e.name, e.unit) for e in life_columns(test))]
    readings = [f"{name} ({unit})" if unit else f"{name}" for name, unit in columns]
    named = [test.group_column] if test.groups else ["lot"] if test.lots[1:] and not test.by_lot else []
    lines: list[tuple[list[str], list[str]]] = []
    if most <= _MAX_SHEET_ROWS[design.stops_early]:
        for n, row in enumerate(blank_log(design).rows[:most], 1):
            lines.append(([str(n), *(row[name] for name in named)], [*map(early_view.cell, design.boundary.limits(n))]))
    lines += [([""] * (1 + len(named)), ["", ""])] * (3 if lines else 30)
    size = _MAX_SHEET_READINGS - len(named)
    sets = [readings[start : start + size] for start in range(0, len(readings), size)]
    sheets = []
    for part, own in enumerate(sets, 1):
        headings = ["Trial", *map(str.capitalize, named), "Serial number", *own]
        rows = [[*start, *[""] * (1 + len(own))] for start, _ in lines]
        align = "r".ljust(len(headings), "l")
        if part == len(sets) and test.leading_class:
            headings += ["Class of defect", "Initials"]
            rows = [[*row, "", ""] for row in rows]
        elif part == len(sets):
            first = "Pass, fail or class" if test.classes else "Pass or fail"
            headings += [first, "Failures so far", "Accept at most", "Reject at least", "Initials"]
            rows = [[*row, "", "", *limits, ""] for row, (_, limits) in zip(rows, lines, strict=True)]
            align += "llccl"
        caption = "Record of trials" + (f", part {part} of {len(sets)}" if len(sets) > 1 else "")
        sheets.append(Table(caption, headings, rows, align, style="sheet"))
    return sheets
