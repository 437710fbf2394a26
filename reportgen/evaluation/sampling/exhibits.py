"""The tables and charts of a scheme and of a series of lots."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from reportgen.evaluation.kind import View
from reportgen.evaluation.sampling import words
from reportgen.evaluation.sampling.design import HORIZON, SchemeDesign, share_passing
from reportgen.evaluation.sampling.scheme import LotRule
from reportgen.evaluation.sampling.series import Series, Standing
from reportgen.evaluation.sampling.spec import SharePlan
from reportgen.exhibits import Axis, Chart, Dash, Line, Mark, Table, Tone
from reportgen.formats import exact, percent, stated
from reportgen.percentages import aligned
from reportgen.stats.trials.boundary import Step

_STYLES: dict[str, tuple[Tone, Dash]] = {
    "normal": ("main", "dashed"),
    "tightened": ("reject", "dotted"),
    "reduced": ("accept", "dashdot"),
}
_OUTCOMES = {"marginal": "Accept, above the accept number", "accepted": "Accept", "rejected": "Reject"}


def defective_at(design: SchemeDesign, rule: LotRule, chance: float, part: str | None = None) -> float:
    """The share defective that the rule accepts with this probability."""
    accepts = design.surely_accepts if chance > 0.5 else design.accepted
    return share_passing(lambda good: accepts(rule, good, part), chance)


def plan_table(design: SchemeDesign, rules: Sequence[LotRule], caption: str) -> Table:
    """Each rule with what it demonstrates."""

    def each_stage(stages: Sequence[Step], cell: Callable[[Step], int | None]) -> str:
        return " / ".join("–" if cell(step) is None else f"{cell(step):,}" for step in stages)

    beta, size = design.spec.beta, design.scheme.lot_size
    rows: list[dict[str, str]] = []
    marks: dict[int, Mark] = {}
    for rule, part, stages in [(each, *own) for each in rules for own in each.parts.items()]:
        if not rule.usable or (
            size and rule.least <= size <= (rule.most or size) and len({r.least for r in rules}) > 1
        ):
            marks[len(rows)] = "key" if rule.usable else "muted"
        good, bad = (defective_at(design, rule, chance, part) for chance in (0.95, beta))
        rows.append(
            {
                "Inspection": rule.severity.capitalize() if len({each.severity for each in rules}) > 1 else "",
                "Lot size": words.size_range(rule),
                "Letter": rule.letter,
                "Class": part or rule.counts or ("other" if rule.classes else ""),
                "Sample": each_stage(stages, lambda step: step.trials),
                "Accept": "" if rule.k else each_stage(stages, lambda step: step.accept),
                "Reject": "" if rule.k else each_stage(stages, lambda step: step.reject),
                "k": exact(rule.k) if rule.k else "",
                "Passes 95% at": percent(good, "down"),
                f"Passes {stated(beta)} at": percent(bad, "up"),
            }
        )
    headings = [name for name in rows[0] if any(row[name] for row in rows)]
    note = (
        "The last two columns are the shares defective in the process at which that row accepts 95% and "
        f"{stated(beta)} of the lots."
    )
    if any(stages[1:] for rule in rules for stages in rule.parts.values()):
        note += " Several numbers are those of the stages, each counted from the start; “–” decides nothing."
    if any(rule.least < rule.trials for rule in rules):
        note += " A lot that is smaller than its sample cannot be judged."
    if isinstance(design.scheme.plan, SharePlan):
        note += " These lot sizes are examples."
    align = "".join("l" if name in ("Inspection", "Lot size", "Letter", "Class") else "r" for name in headings)
    return Table(caption, headings, [[row[name] for name in headings] for row in rows], align, marks, note)


def plan_tables(design: SchemeDesign) -> list[Table]:
    """The whole table, severity by severity."""
    named = design.scheme.switching or design.scheme.standard
    return [
        plan_table(design, rules, "The plan for each size of lot" + (f", under {each} inspection" if named else ""))
        for each, rules in design.scheme.rules.items()
    ]


def own_table(design: SchemeDesign) -> Table | None:
    """The rows for the spec's lot size."""
    size = design.scheme.lot_size
    return (
        plan_table(design, list(design.rules_for(size).values()), f"The plan for a lot of {size:,}") if size else None
    )


def switching_view(design: SchemeDesign) -> View | None:
    size = design.example_size
    if not design.scheme.switching or not size:
        return None
    rules = design.rules_for(size)
    parts = [_switching(design, size, part) for part in rules["normal"].parts]
    return {"charts": [chart for chart, _ in parts], "tables": [table for _, table in parts]}


def _switching(design: SchemeDesign, size: int, part: str | None) -> tuple[Chart, Table]:
    rules = design.rules_for(size)
    widest = defective_at(design, rules["normal"], 0.02, part) * (1.25 if "reduced" in rules else 1)
    power = 10 ** math.floor(math.log10(widest / 10))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power * 12 >= widest)
    shares = [share for n in range(5 * math.ceil(widest / step) + 1) if (share := round(n * step / 5, 12)) <= 1]
    alone = {each: [design.chances(rule, 1 - p, part).accepted for p in shares] for each, rule in rules.items()}
    outlooks = [design.outlook(size, 1 - p, part) for p in shares]
    columns = {each.capitalize(): chances for each, chances in alone.items()}
    columns["Scheme"] = [each.accepted for each in outlooks]
    layers = [Line(shares, chances, each.capitalize(), *_STYLES[each]) for each, chances in alone.items()]
    layers.append(Line(shares, columns["Scheme"], "The scheme, in the long run", "main", width=2.4))
    stopped = f"Stopped within {HORIZON} lots"
    layers.append(Line(shares, [each.stopped for each in outlooks], stopped, "second", width=1))
    cells = {name: values[5::5] for name, values in columns.items()}
    note = (
        "“Scheme” is the share of lots accepted in the long run, if the quality never changes and sampling resumes "
        "after each stop."
    )
    if "reduced" in rules and design.scheme.start != "reduced":
        cells["Scheme with reduced"] = [design.outlook(size, 1 - p, part, True).accepted for p in shares[5::5]]
        note += (
            " It leaves out reduced inspection; the next column grants that whenever ten lots in a row are accepted."
        )
    cells[stopped] = [each.stopped for each in outlooks[5::5]]
    whose = f"lots of {size:,}" + (f", {part} defects alone" if part else "")
    rows = [
        [stated(p), *(aligned(values[n], 1, certain=False) for values in cells.values())]
        for n, p in enumerate(shares[5::5])
    ]
    chart = Chart(
        f"OC curves of each severity and of the whole scheme, for {whose}",
        "The chance of acceptance falls as the share defective rises, and the chance that sampling stops rises.",
        Axis("True share defective", (0, shares[-1]), format="percent"),
        Axis("Chance", (0, 1.06), format="percent"),
        layers,
    )
    caption = f"The chance that a lot is accepted, and that sampling is stopped, for {whose}"
    return chart, Table(caption, ["Share defective", *cells], rows, "r" * (1 + len(cells)), note=note)


def scheme_view(design: SchemeDesign) -> View:
    """For templates/kinds/scheme.html."""
    return {
        "built_in": bool(design.scheme.standard),
        "own": own_table(design),
        "tables": plan_tables(design),
        "rules": words.switching_rules(design.scheme),
        "switching": switching_view(design),
    }


def used_table(design: SchemeDesign, series: Series[Any]) -> Table | None:
    """The rows that the lots were judged by."""
    rules = sorted({lot.rule: None for lot in series.lots if lot.size}, key=lambda rule: (rule.severity, rule.least))
    return plan_table(design, rules, "The plans that were used") if rules else None


def lots_table(series: Series[Any]) -> Table:
    """Each lot's plan and result. Under switching it is the history, with the reason for each change."""
    if series.scheme.switching:
        return _history(series)
    verdicts = {"accept": "Accept", "reject": "Reject", "continue": "Undecided"}
    rows = [
        (lot.name or "–", f"{lot.size:,}", words.rule_text(lot.rule), verdicts[lot.verdict])
        if lot.size
        else (lot.name or "–", "not given", "–", verdicts[lot.verdict])
        for lot in series.lots
    ]
    return Table("The plan of each lot", ("Lot", "Size", "Sample", "Verdict"), rows, "lrll")


def _history(series: Series[Any]) -> Table:
    def change(before: Standing, after: Standing) -> str:
        if after.since == before.since:
            return ""
        start = "Stopped" if after.stopped else f"To {after.severities[0]}"
        return f"{start}: {words.why(after.since)}"

    rows, stood = [], [each for _, each in series.history]
    for (lot, standing), last in zip(series.history, [*stood[:1], *stood], strict=False):
        severity = "stopped" if standing.stopped else " or ".join(standing.severities)
        severity = severity.replace("reduced", "normal") if lot.resubmitted else severity
        verdict = _OUTCOMES.get(lot.outcome, "Undecided") + (" (resubmitted)" if lot.resubmitted else "")
        counts = (f"{n:,}" for n in (lot.size, lot.trials, lot.failures))
        rows.append((lot.lot or "–", severity.capitalize(), *counts, verdict, change(last, standing)))
    marks: dict[int, Mark] = {n: "failure" for n, (lot, _) in enumerate(series.history) if lot.outcome == "rejected"}
    note = "Lots are in the order of their first rows in the log."
    if series.alone:
        note = "The earlier lots are given by their counts and verdicts alone. Their readings are in their own reports."
    headings = ("Lot", "Inspection", "Size", "Tested", "Failures", "Verdict", "Change before this lot")
    return Table("The history of the inspection", headings, rows, "llrrrll", marks, note)
