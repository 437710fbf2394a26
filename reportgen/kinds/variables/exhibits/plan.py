"""The tables of a plan by variables, and all that its part of a document is given."""

from collections.abc import Callable
from dataclasses import replace

from scipy.special import ndtri

from reportgen.evaluation.conditions import limits_text
from reportgen.evaluation.kind import View
from reportgen.evaluation.sampling import exhibits as scheme_exhibits
from reportgen.evaluation.tables import risk_table
from reportgen.evaluation.trials.blank import blank_rows
from reportgen.evaluation.trials.shown import matrix_table, otherwise
from reportgen.exhibits import Chart, Mark, Table
from reportgen.formats import Towards, exact, listing, percent, stated, with_unit
from reportgen.kinds.variables.design import Measure, VariablesDesign, VariablesScheme
from reportgen.kinds.variables.exhibits import charts
from reportgen.kinds.variables.exhibits.price import price_table
from reportgen.kinds.variables.words import figures
from reportgen.kinds.variables.words import plan as words
from reportgen.percentages import aligned, stated_decimals
from reportgen.stats.variables.acceptance import VariablesRule

_MAX_SHEET_ROWS, _MAX_SHEET_READINGS, _MOST_PRICED = 330, 5, 3


def view(design: VariablesDesign) -> View:
    test, claims = design.spec, words.claims(design)
    rules = [each.rule for each in design.measures]
    scheme = design if isinstance(design, VariablesScheme) else None
    mix = (
        "The test's own criteria are judged on the readings of all groups together, "
        "and a group's own on its units alone."
    )
    return {
        "criteria": _criteria(design),
        "counted": Table(
            "Criteria that are counted",
            ("Criterion", "Log column", "Passes", "Otherwise"),
            [(each.name, each.column, each.passing, otherwise(each)) for each in test.counted_criteria],
        ),
        "matrix": matrix_table(test, mix),
        "guarded": any(each.guard_band for each in test.all_criteria),
        "lots": listing(test.lots, most=200),
        "by_lot": test.by_lot,
        "smallest": not (test.given_trials or scheme or test.fixed.accept is not None) and len(design.parts) == 1,
        "cpk": bool(design.cpk),
        "sums_tails": any(each.limits == "both" and not each.known for each in rules),
        "splits": any(each.limits != "one" and not each.known for each in rules),
        "known": any(each.known for each in rules),
        "logarithmic": any(each.criterion.logarithmic for each in design.measures),
        "spare": design.accept,
        "claim": f"{claims.accepted} with {words.assurance(design)}{claims.assuming}.{words.which_lots(design)}",
        "risks": risk_table(test, design.alpha, design.beta, claims.good, claims.bad),
        "shares": None if scheme else _shares(design),
        "oc_chart": charts.oc_chart(design),
        "oc_table": None if scheme else _oc_table(design),
        "prices": _prices(scheme.for_rule(scheme.weakest) if scheme else design),
        "scheme": scheme and scheme_exhibits.scheme_view(scheme),
        "sheets": _sheets(design),
        "worksheet": _worksheet(design),
    }


def lead_chart(design: VariablesDesign) -> Chart:
    switching = scheme_exhibits.switching_view(design) if isinstance(design, VariablesScheme) else None
    return replace(switching["charts"][0], height_mm=58) if switching else charts.oc_chart(design, 54)


def terminal_tables(design: VariablesDesign) -> list[Table]:
    if isinstance(design, VariablesScheme):
        return scheme_exhibits.plan_tables(design)
    return [table] if (table := _shares(design)) else []


def _needs(design: VariablesDesign, measure: Measure) -> str:
    k = "k" if isinstance(design, VariablesScheme) else figures.needed(measure)
    return f"{'Cpk' if measure.cpk else 'Q'}\u00a0≥\u00a0{k}"


def _criteria(design: VariablesDesign) -> Table:
    def limits(measure: Measure) -> str:
        each = measure.criterion
        band = with_unit(exact(each.guard_band), each.unit)
        return each.passing + (f" ({limits_text(each)}, less a guard band of {band})" if each.guard_band else "")

    rows = [
        (
            each.criterion.name,
            each.criterion.column,
            limits(each),
            each.criterion.distribution.capitalize() + (f", σ = {words.sigma(each)}" if each.criterion.sigma else ""),
            _needs(design, each),
        )
        for each in design.measures
    ]
    return Table(
        "Criteria that are judged by their readings",
        ("Criterion", "Log column", "Limits", "Taken to be", "Needs"),
        rows,
    )


def _shares(design: VariablesDesign) -> Table | None:
    """How the allowance of the whole unit is shared out."""
    if len(design.parts) == 1:
        return None
    beta = design.spec.beta
    rules = [(each.criterion.name, f"{each.rule.trials:,}", _needs(design, each)) for each in design.measures]
    rules.append(("Counted failures", f"{design.trials:,}", f"at most {design.accept or 0:,}"))
    rows = [
        (*rule, percent(part.lets_through(0.95, -1), "down"), percent(part.lets_through(beta), "up"))
        for rule, part in zip(rules, design.parts, strict=False)
    ]
    rows.append(("The whole unit", "", "all of these", "", percent(1 - design.demonstrates["p1"], "up")))
    weighted = ", a group's own being weighted by its quota" if any(each.weight != 1 for each in design.parts) else ""
    note = (
        "The last two columns are shares of units that fail that criterion. Whatever the dependence between the "
        f"criteria, the share of bad units is at most the sum of theirs{weighted}."
    )
    headings = ("Criterion", "Units", "Needs", "Passes 95% at", f"Passes {stated(beta)} at")
    return Table("What each criterion lets through", headings, rows, "lrlrr", {len(rows) - 1: "key"}, note)


def _oc_table(design: VariablesDesign) -> Table:
    test = design.spec
    names = {design.p1: " (p₁)", **({test.p0: " (p₀)"} if test.p0 else {})}
    shares, rule = charts.round_shares(design, 10)[::-1], design.measures[0].rule
    places = stated_decimals(p for p in shares if p != test.p0)
    columns = {
        "True conforming share": [
            (stated(p) if stated_decimals([p]) > places else aligned(p, places)) + names.get(p, "") for p in shares
        ]
    }

    def chances(of: Callable[[float], float], towards: Callable[[float], Towards]) -> list[str]:
        return [aligned(of(p), 2, towards(p), certain=False) for p in shares]

    if rule.limits == "one" and not design.has_parts:
        columns["Mean inside the limit, in σ"] = [figures.fixed(float(ndtri(p)), 2) for p in shares]
    if design.has_parts or (rule.limits != "one" and not rule.known):
        if test.p0 or not design.has_parts:
            columns["Accepted, at least"] = chances(design.accepts_at_least, lambda _: "down")
        columns["Accepted, at most"] = chances(design.accepts, lambda _: "up")
    else:
        # At the two risk points the chances round as the risks do, so that all pages agree.
        columns["Chance of acceptance"] = chances(
            design.accepts, lambda p: "down" if p == test.p0 else "up" if p in names else "nearest"
        )
    marks: dict[int, Mark] = {n: "key" for n, p in enumerate(shares) if p in names}
    note = "“At least” is for failures shared equally among the criteria." * bool(design.has_parts and test.p0)
    return Table(
        "The OC curve in figures", list(columns), list(zip(*columns.values(), strict=True)), "lrr", marks, note
    )


def _prices(design: VariablesDesign) -> list[Table]:
    """For each different rule, at the shares of its own criteria."""
    alike: dict[tuple[VariablesRule, str, float], list[str]] = {}
    for each, level in zip(design.measures, design.own_levels, strict=False):
        alike.setdefault((each.rule, each.criterion.distribution.capitalize(), level), []).append(each.criterion.name)
    test, tables, single = design.spec, [], len(design.parts) == 1
    for (rule, scale, bad), names in list(alike.items())[:_MOST_PRICED]:
        good = design.share_of(test.p0) if test.p0 else None
        caption = f"The true risks if the readings are not {scale.lower()}"
        if not single or test.lot_plan:
            levels = listing(stated(float(f"{each:.9g}")) for each in (good, bad) if each)
            caption += f": {listing(names, 'or', 4)}, {rule.trials:,} readings, at {levels}"
        tables.append(price_table(rule, good, bad, caption, scale))
    return tables


def _sheets(design: VariablesDesign) -> list[Table]:
    """One sheet; or several, where the readings are too many to write side by side."""
    test = design.spec
    readings = [f"{each.column} ({each.unit})" if each.unit else f"{each.column}" for each in test.logged]
    named = [test.group_column] if test.groups else ["lot"] if test.lots[1:] and not test.by_lot else []
    rows = blank_rows(test, design.trials)[: design.trials] if design.trials <= _MAX_SHEET_ROWS else []
    starts = [[row["trial"], *(row[name] for name in named)] for row in rows]
    starts += [[""] * (1 + len(named))] * (3 if rows else 30)
    size = _MAX_SHEET_READINGS - len(named)
    sets = [readings[start : start + size] for start in range(0, len(readings), size)]
    return [
        Table(
            "Record of readings" + (f", part {part} of {len(sets)}" if sets[1:] else ""),
            ["Trial", *map(str.capitalize, named), "Serial number", *own, "Note", "Initials"],
            [[*start, *[""] * (3 + len(own))] for start in starts],
            "r",
            style="sheet",
        )
        for part, own in enumerate(sets, 1)
    ]


def _worksheet(design: VariablesDesign) -> Table:
    rows = [
        (
            each.criterion.name + " (ln)" * each.criterion.logarithmic,
            "",
            "",
            words.sigma(each) if each.criterion.sigma else "",
            "",
            _needs(design, each),
            "",
        )
        for each in design.measures
    ]
    headings = ("Criterion", "Readings", "Mean", "Standard deviation", "Cpk" if design.cpk else "Q", "Needs", "Met?")
    return Table("The decision, once all units are tested", headings, rows, style="sheet")
