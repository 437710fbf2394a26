"""The tables of graded outcomes."""

from collections.abc import Sequence
from itertools import accumulate

from reportgen.exhibits import Table
from reportgen.formats import stated
from reportgen.kinds.success_ratio.finding.grades import Grades
from reportgen.percentages import figures, interval_decimals


def tables(graded: Sequence[Grades]) -> list[Table]:
    columns = dict.fromkeys(each.criterion.column for each in graded)
    return [_table([each for each in graded if each.criterion.column == column]) for column in columns]


def _table(lots: Sequence[Grades]) -> Table:
    criterion, design = lots[0].criterion, lots[0].decision.design
    decimals = interval_decimals(share for each in lots for share in each.shares)
    rows: list[list[str]] = []
    for each in lots:
        shares = [figures(share, decimals, certain=not design.prior) for share in each.shares]
        for place, (name, n, reached) in enumerate(zip(each.names, each.counts, accumulate(each.counts), strict=True)):
            passes = place < (len(criterion.passes) or 1)
            share = [shares[place][0], f"{shares[place][1]} to {shares[place][2]}"] if shares[place:] else ["–", "–"]
            rows.append(
                [each.decision.lot or "", name, "Pass" if passes else "Failure", f"{n:,}", f"{reached:,}", *share]
            )
    level, skip = stated(design.spec.confidence), 0 if lots[1:] else 1
    interval = f"{level} {'credible' if design.prior else 'confidence'} interval"
    headings = ["Lot", "Grade", "Counts as", "Trials", "This or better", "Share", interval]
    caption = f"{criterion.name}: the share of each grade or better"
    return Table(caption, headings[skip:], [row[skip:] for row in rows], "lllrrrr"[skip:], note=_note(lots))


def _note(lots: Sequence[Grades]) -> str:
    design = lots[0].decision.design
    if design.prior:
        prior = "a flat prior" if design.spec.life else "the agreed prior"
        note = (
            "Shares are means of a nested Dirichlet posterior, with two-sided intervals. Between passing and failing "
            f"it takes {prior}; among the grades of each, a flat one."
        )
    else:
        note = "Intervals are two-sided Clopper–Pearson, each taken alone."
        if any(each.decision.method == "stagewise" or each.decision.verdict == "continue" for each in lots):
            note += " They treat the number of trials as fixed beforehand, so here they are only approximate."
    if design.spec.life:
        note += " The shares are those at the tested life."
    if ungraded := sum(each.ungraded for each in lots):
        note += f" The worst grade includes {ungraded:,} that failed another criterion and had no outcome here."
    return f"{note} The verdict counts only passes and failures."
