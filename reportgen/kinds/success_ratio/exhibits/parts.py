"""The tables and charts of groups and of classes of defect."""

from collections.abc import Sequence

import numpy as np

from reportgen.evaluation.kind import View
from reportgen.evaluation.trials.shown import matrix_table
from reportgen.exhibits import Axis, Chart, Line, Mark, Table
from reportgen.formats import percent, stated
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.percentages import aligned, figures, interval_decimals
from reportgen.stats.trials.oc import acceptance_probability

VERDICTS = {"accept": "Accept", "reject": "Reject", "continue": "Undecided"}
_STYLES = (("reject", "solid"), ("main", "dashed"), ("second", "dashdot"), ("accept", "dotted"))


def matrix(design: SuccessRatioDesign) -> Table | None:
    note = "The success ratio is the average over this mix; the risks are computed for groups that are all alike."
    return matrix_table(design.spec, note)


def classes_view(design: SuccessRatioDesign) -> View | None:
    test, designs = design.spec, design.class_designs
    if not designs:
        return None
    rows = [
        (
            name,
            f"{each.boundary.max_trials:,}",
            f"{each.boundary.final_accept:,}",
            f"{each.boundary.final_accept + 1:,}",
            percent(1 - each.demonstrates["p0"], "down"),
            percent(1 - each.p1, "up"),
        )
        for name, each in designs.items()
    ]
    alpha = next(iter(designs.values())).demonstrates["alpha"]
    headings = (
        "Class",
        "Units",
        "Accept at most",
        "Reject at",
        f"Passes {stated(1 - alpha)} at",
        f"Passes {stated(test.beta)} at",
    )
    note = (
        "The last two columns are shares of units with such a defect. Each class is taken alone, over the "
        "units examined for it when the plan can first accept. A unit counts once in each class "
        "in which it has a defect. A class that allows none is held against every unit in the log."
    )
    return {"table": Table("Classes of defect", headings, rows, "lrrrrr", note=note), "chart": _class_curves(design)}


def _class_curves(design: SuccessRatioDesign) -> Chart:
    widest = min(1.0, max(1 - each.highest_failing(0.02) for each in design.class_designs.values()))
    shares = np.linspace(0, widest, 200)
    layers = [
        Line(shares, acceptance_probability(each.boundary, 1 - shares, each.model), name, *_STYLES[n % 4])  # type: ignore[arg-type]
        for n, (name, each) in enumerate(design.class_designs.items())
    ]
    return Chart(
        "OC curve of each class: the chance that it passes, against the true share of units with such a defect",
        "Each curve falls from 100%; a class that allows fewer defects falls sooner.",
        Axis("True share defective", (0, widest), format="percent"),
        Axis("Chance of passing", (0, 1.06), format="percent"),
        layers,
        58,
    )


def group_results(decisions: Sequence[Decision]) -> Table:
    test = decisions[0].design.spec
    found = [
        (each, group, each.estimate_of(group.tested, group.failures)) for each in decisions for group in each.groups
    ]
    decimals = interval_decimals(estimate for *_, estimate in found)
    rows = [
        (each.lot or "", group.name, *(f"{n:,}" for n in group[1:]), *figures(estimate, decimals)[::3])
        for each, group, estimate in found
    ]
    marks: dict[int, Mark] = {n: "failure" for n, (_, group, _) in enumerate(found) if group.failures}
    headings = (
        "Lot",
        "Lot" if test.lots_are_groups else "Group",
        "Quota",
        "Tested",
        "Failures",
        "Observed",
        "Lower bound",
    )
    note = f"Bounds are one-sided at {stated(test.confidence)}, each from that row's units alone. They decide nothing."
    skip = 0 if decisions[1:] else 1
    caption = f"The result of each {'lot' if test.lots_are_groups else 'group'}"
    return Table(caption, headings[skip:], [row[skip:] for row in rows], "llrrrrr"[skip:], marks, note)


def class_results(decisions: Sequence[Decision]) -> Table:
    test, found = decisions[0].design.spec, [(each, name) for each in decisions for name in each.defects]
    rows = [
        (
            each.lot or "",
            name,
            VERDICTS[each.class_verdict(name)],
            f"{each.defects[name]:,}",
            f"{each.design.spec.classes[name].accept:,}",
            aligned(1 - (each.class_estimate(name).lower_one_sided or 0), 1, "up"),
        )
        for each, name in found
    ]
    marks: dict[int, Mark] = {n: "failure" for n, (each, name) in enumerate(found) if name in each.rejecting_classes}
    headings = ("Lot", "Class", "Verdict", "Units with a defect", "Allowed", "Share defective, at most")
    note = f"Bounds are one-sided at {stated(test.confidence)}, for each class alone, and take the trials as fixed."
    skip = 0 if decisions[1:] else 1
    return Table(
        "The result of each class of defect", headings[skip:], [r[skip:] for r in rows], "lllrrr"[skip:], marks, note
    )
