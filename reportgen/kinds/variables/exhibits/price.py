"""The price of a plan by variables: its true risks where the readings are not as assumed."""

from dataclasses import replace

from reportgen.exhibits import Table
from reportgen.formats import risk
from reportgen.stats.variables import VariablesRule, acceptance_by_shape
from reportgen.stats.variables.departures import simulated_runs

SHAPE_NAMES = {
    "t5": "Heavy tails (Student's t with 5 degrees of freedom)",
    "skew_half": "Skewness 0.5 towards the limit",
    "skew_one": "Skewness 1 towards the limit",
    "skew_away": "Skewness 0.5 away from the limit",
    "wide_strays": "2% of units with three times the spread",
    "shifted_strays": "2% of units shifted by 4 σ towards the limit",
}
_WIDER = 1.1
Risks = tuple[float | None, float]


def risks_by_shape(rule: VariablesRule, good: float | None, bad: float) -> dict[str, Risks]:
    """α and β. With two limits skew has no one direction, so each is the worse of the two."""
    found: dict[str, Risks] = {"normal": (good and 1 - rule.accepts_at_least(good), rule.accepts_at_most(bad))}
    for shape in SHAPE_NAMES:
        if rule.limits == "one" or shape != "skew_away":
            found[shape] = (
                good and 1 - acceptance_by_shape(rule, shape, good)[0],
                acceptance_by_shape(rule, shape, bad)[1],
            )
    if rule.known:
        wider = replace(rule, k=rule.k / _WIDER, width=rule.width / _WIDER)
        found["wider"] = good and 1 - wider.accepts_at_least(good), wider.accepts_at_most(bad)
    found["outliers"] = None, bad**rule.trials
    return found


def price_table(rule: VariablesRule, good: float | None, bad: float, caption: str, scale: str = "Normal") -> Table:
    names = {
        "normal": f"{scale}, as assumed",
        **SHAPE_NAMES,
        "wider": f"{scale}, but σ is 10% above the known one",
        "outliers": "Every bad unit is far out, and all others far inside",
    }

    def cell(shape: str, chance: float | None) -> str:
        if chance is None:
            return "–"
        if shape == "normal":
            return risk(chance)
        return "<\u00a01%" if chance < 0.005 else ">\u00a099%" if chance > 0.995 else f"{chance:.0%}"

    rows = []
    for shape, (alpha, beta) in risks_by_shape(rule, good, bad).items():
        name = names[shape] if rule.limits == "one" else names[shape].replace("the limit", "either limit")
        rows.append((name, *([cell(shape, alpha)] if good else []), cell(shape, beta)))
    runs = simulated_runs(rule.trials)
    note = (
        f"In each row the limit lies where the conforming share is just the stated one. Skew, tails and strays are "
        f"simulated, with {runs:,} tests each and a standard error of at most {50 / runs**0.5:.1f} points. In the last "
        "row only a sample without a bad unit passes."
    )
    note += " These shapes are those of the logarithms." if scale == "Lognormal" else ""
    headings = ("If the readings are", *(["Producer's risk, α"] if good else []), "Consumer's risk, β")
    return Table(caption, headings, rows, "lrr", {0: "key"}, note)
