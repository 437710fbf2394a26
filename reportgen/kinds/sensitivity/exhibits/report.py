"""The report's tables: the bounds by each method and under each curve, the departures, and the log."""

from reportgen.evaluation.kind import View
from reportgen.evaluation.tables import log_tables, rows_table
from reportgen.exhibits import Mark, Table
from reportgen.formats import exact, number, stated
from reportgen.kinds.sensitivity.exhibits.charts import curve_chart, shots_chart
from reportgen.kinds.sensitivity.exhibits.plan import METHODS, coverage_cells, level_heading
from reportgen.kinds.sensitivity.finding import Bounds, SensitivityFinding
from reportgen.kinds.sensitivity.words.plan import SIDES, given, law, setting, spread
from reportgen.kinds.sensitivity.words.report import level_text


def view(finding: SensitivityFinding) -> View:
    log, reasons = finding.shots.log, finding.shots.reasons
    numbers = {shot.row: index for index, shot in enumerate(finding.counted)}
    departed = set(finding.departures)

    def status(row: int) -> tuple[str, Mark | None]:
        if row not in numbers:
            return "no-test" if row in reasons else "not counted", "muted"
        off = numbers[row] in departed
        text = f"shot {numbers[row] + 1}, {'fire' if finding.counted[numbers[row]].fired else 'no fire'}"
        return (f"{text}, departs", "failure") if off else (text, None)

    begun = {shot.row for shot in finding.shots.valid} | reasons.keys()
    shown = [row for row in range(len(log)) if row in begun or log.words("note")[row]]
    return {
        "calibrated": finding.calibrated,
        "shots_chart": shots_chart(finding),
        "curve_chart": curve_chart(finding),
        "bounds": bounds_table(finding),
        "models": _models_table(finding),
        "departures": _departures_table(finding),
        "no_tests": rows_table(
            "No-tests", log, sorted(reasons), ("trial", "serial", "level", "result"), {"Reason": reasons.__getitem__}
        ),
        "log": log_tables(log, status, shown) if shown else [],
    }


def _bound_headings(finding: SensitivityFinding) -> list[str]:
    return [f"{SIDES[side].capitalize()} bound" for side in finding.design.spec.ratings]


def _bound_cells(finding: SensitivityFinding, bounds: Bounds) -> list[str]:
    return [level_text(finding, bounds[side], side) for side in finding.design.spec.ratings]


def bounds_table(finding: SensitivityFinding) -> Table | None:
    design = finding.design
    if not finding.bounds:
        return None
    rows = []
    for method, bounds in {"calibrated": finding.bounds, **finding.textbook}.items():
        name = (
            "Likelihood ratio, uncalibrated" if method == "calibrated" and not finding.calibrated else METHODS[method]
        )
        coverage = coverage_cells(design, method) if finding.calibrated else ["not known"] * 2
        rows.append([name, *_bound_cells(finding, bounds), *coverage])
    rows.append(["Rated level", *(given(design, level) for level in design.spec.ratings.values()), "", ""])
    note = "Only the first row judges. The others are the textbook's, for comparison with other tools."
    if found := finding.staircase:
        note += f" Dixon–Mood gives a mean of {number(found.mean, digits=5)} and a σ of {spread(design, found.sd)}."
    headings = ["Method", *_bound_headings(finding), "Coverage, right guesses", "Coverage, worst guesses"]
    caption = f"One-sided bounds, each called {stated(design.confidence)}, and their real coverage"
    return Table(caption, headings, rows, "lrrrr", {0: "key"}, note)


def _models_table(finding: SensitivityFinding) -> Table | None:
    if not (finding.fit and finding.bounds):
        return None
    rows = [
        [
            f"{law(fit.model, fit.scale).capitalize()} ({fit.model}, {fit.scale})",
            number(fit.mu, digits=5),
            number(fit.sigma),
            *_bound_cells(finding, bounds),
            "no" if finding.missed(bounds) else "yes",
        ]
        for fit, bounds in [(finding.fit, finding.bounds), *finding.other_models]
    ]
    note = (
        "The first row is the agreed curve. The others use its critical value, and are not calibrated. "
        "On the log scale μ and σ are of the level's natural logarithm; under logit σ is the logistic scale."
    )
    headings = ["Thresholds", "μ", "σ", *_bound_headings(finding), "Rating met"]
    return Table("The same shots under other curves", headings, rows, "lrrrrr", {0: "key"}, note)


def _departures_table(finding: SensitivityFinding) -> Table:
    design = finding.design
    rows = [
        [str(index + 1), exact(finding.counted[index].level), setting(design, finding.asked[index])]
        for index in finding.departures
    ]
    headings = ("Shot", level_heading(design, "Level fired"), level_heading(design, "The rule's level"))
    note = "The rule's level follows from the shots that were really fired before it."
    return Table("Shots that depart from the rule", headings, rows, "rrr", note=note)
