"""The plan's tables: the margin needed, what each kind of bound covers, and the record sheet."""

import math

import numpy as np

from reportgen.evaluation.kind import View
from reportgen.exhibits import Table
from reportgen.formats import exact, percent, risk, stated
from reportgen.kinds.sensitivity.design import SensitivityDesign
from reportgen.kinds.sensitivity.exhibits.charts import margin_chart
from reportgen.kinds.sensitivity.words import plan as words
from reportgen.stats.sensitivity import Bruceton

METHODS = {
    "calibrated": "Likelihood ratio, calibrated",
    "likelihood_ratio": "Likelihood ratio, nominal",
    "fisher": "Fisher information",
    "dixon_mood": "Dixon–Mood",
}
_RUNGS = 10


def view(design: SensitivityDesign) -> View:
    test = design.spec
    return {
        "levels": f"{words.how_levels_follow(design)} {words.rig(design)}".strip(),
        "law": words.law(test.model, test.scale),
        "confidence": stated(design.confidence),
        "together": stated(max(0, round(1 - 2 * test.beta, 12))) if len(test.ratings) > 1 else "",
        "critical_value": exact(design.critical_value),
        "runs": f"{design.runs:,}",
        "covered": words.guesses_covered(design),
        "margin": f"{words.margin(design)} For this item, {words.guessed_margin(design)}.",
        "margin_chart": margin_chart(design),
        "margin_table": margin_table(design),
        "risks": _risk_table(design),
        "coverage": _coverage_table(design),
        "ladder": _ladder(design),
        "sheet": _sheet(design),
    }


def margin_table(design: SensitivityDesign) -> Table:
    needed = {share: design.margin_for(share) for share in (0.5, 0.8, 0.9, 0.95, 0.99)}
    row = ["Margin", *("out of reach" if math.isinf(each) else words.in_sigmas(each) for each in needed.values())]
    note = "From the mean threshold to each rated level, in simulated tests whose guesses are right."
    return Table(
        "The margin that the item needs", ["Chance of passing", *map(stated, needed)], [row], "lrrrrr", note=note
    )


def _risk_table(design: SensitivityDesign) -> Table:
    found = design.coverage["calibrated"]
    row = (
        "Consumer's risk, β",
        "Accepting product that misses a rated level",
        stated(design.spec.beta),
        risk(design.beta),
    )
    note = (
        f"At the worst of the wrong guesses, from {found.runs:,} simulated tests: its standard error is "
        f"{100 * found.standard_error:.1g} percentage points. It holds only for a test that keeps to the rule."
    )
    return Table("Stated and true risk", ("Risk", "The chance of", "Stated, at most", "True"), [row], "llrr", note=note)


def coverage_cells(design: SensitivityDesign, method: str) -> list[str]:
    found = design.coverage[method]
    return [
        "over 99%" if share > 0.99 else percent(share, "down", 1 if share > 0.9 else 2)
        for share in (found.right, found.worst)
    ]


def _coverage_table(design: SensitivityDesign) -> Table:
    rows = [[METHODS[method], *coverage_cells(design, method)] for method in design.coverage]
    note = "Simulated for this plan. A test that gives no bound claims nothing, and counts as covered."
    caption = f"The real coverage of bounds that are called {stated(design.confidence)}"
    return Table(caption, ("Method", "Right guesses", "Worst guesses"), rows, "lrr", {0: "key"}, note)


def level_heading(design: SensitivityDesign, name: str = "Level") -> str:
    return f"{name} ({design.spec.unit})" if design.spec.unit else name


def _ladder(design: SensitivityDesign) -> Table | None:
    rule = design.rule
    if not isinstance(rule, Bruceton):
        return None
    lowest, highest = rule.ends

    def level(rung: int) -> str:
        place = rule.guess[0] + rule.step * np.clip([rung], lowest, highest)
        return words.setting(design, float(rule.on_rig(place)[0]))

    rungs = [rung for rung in range(_RUNGS, -_RUNGS - 1, -1) if lowest <= rung <= highest]
    rows = [[level(rung), level(rung - 1), level(rung + 1), "start here" if rung == 0 else ""] for rung in rungs]
    headings = (level_heading(design, "Level just used"), "Next, after a fire", "Next, after no fire", "First shot")
    note = (
        "Beyond either end, go on in the same steps, within the rig's range. After a no-test, use the same level again."
    )
    return Table("The next level", headings, rows, "rrrl", {rungs.index(0): "key"}, note)


def _sheet(design: SensitivityDesign) -> Table:
    conditions = [each.heading for each in design.spec.conditions if each.column]
    headings = ["Shot", "Serial number", *conditions, level_heading(design), "Fire", "No fire"]
    headings += ["Note, or reason for a no-test", "Initials"]
    rows = [[label, *[""] * len(headings[1:])] for label in (*map(str, range(1, design.spec.shots + 1)), "", "", "")]
    rows[0][2 + len(conditions)] = words.setting(design, design.rule.next_level())
    return Table("Record of shots", headings, rows, note="Use the spare rows for no-tests.", style="sheet")
