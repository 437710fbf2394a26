"""Graded outcomes: where a criterion tells more than pass from fail, the share of each grade or better."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import accumulate

from reportgen.evaluation.contract import Json
from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.rows import folded
from reportgen.exhibits import Table
from reportgen.formats import stated
from reportgen.kinds.success_ratio.columns import figures, interval_decimals
from reportgen.kinds.success_ratio.decision import Decision
from reportgen.kinds.success_ratio.trials import Trials
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.grades import grade_shares, posterior_grade_shares
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.posterior import Prior


@dataclass(frozen=True)
class Grades:
    """One criterion's grades in one lot, best first. The worst has no share, since every trial reaches it."""

    criterion: Criterion
    decision: Decision
    names: Sequence[str]
    counts: Sequence[int]
    shares: Sequence[Estimate]
    ungraded: int
    """Trials that failed on another criterion and have no outcome here. They are counted with the worst grade."""

    def to_json(self) -> Json:
        shares = [*map(asdict, self.shares), None]
        grades = zip(self.names, self.counts, shares, strict=True)
        return {
            "column": self.criterion.column,
            "method": "dirichlet" if self.decision.planned.prior else "clopper_pearson",
            "grades": [{"outcome": name, "trials": n, "or_better": share} for name, n, share in grades],
        }


def grades_of(trials: Trials, decision: Decision) -> list[Grades]:
    criteria = decision.planned.spec.criteria if decision.trials else ()
    return [_grades(each, trials, decision) for each in criteria if len(each.grades) > 2]


def _grades(criterion: Criterion, trials: Trials, decision: Decision) -> Grades:
    planned, names, passing = decision.planned, criterion.grades, len(criterion.passes) or 1
    given = {
        folded(word): place for place, word in enumerate(names) if word in (*criterion.passes, *criterion.failures)
    }
    usual = {folded(word): 0 if judged == Judged.PASS else passing for word, judged in criterion.outcomes.items()}
    places, cells, tally = usual | given, trials.log.text[criterion.column], Counter[int | None]()
    for row in decision.counted.tolist():
        tally[places.get(folded(cells[row]))] += int(trials.weights[row])
    counts = [tally[place] for place in range(len(names))]
    counts[-1] += tally[None]
    test = planned.spec
    if planned.prior:
        # A prior at the required life says nothing of how units are graded at another.
        shares = posterior_grade_shares(counts, passing, Prior() if test.life else planned.prior, test.confidence)
    else:
        shares = grade_shares(counts, test.confidence, TrialModel(test.lot_size))
    return Grades(criterion, decision, names, counts, shares, tally[None])


def tables(graded: Sequence[Grades]) -> list[Table]:
    columns = dict.fromkeys(each.criterion.column for each in graded)
    return [_table([each for each in graded if each.criterion.column == column]) for column in columns]


def _table(lots: Sequence[Grades]) -> Table:
    criterion, planned = lots[0].criterion, lots[0].decision.planned
    decimals = interval_decimals(share for each in lots for share in each.shares)
    rows: list[list[str]] = []
    for each in lots:
        shares = [figures(share, decimals, certain=not planned.prior) for share in each.shares]
        for place, (name, n, reached) in enumerate(zip(each.names, each.counts, accumulate(each.counts), strict=True)):
            passes = place < (len(criterion.passes) or 1)
            share = [shares[place][0], f"{shares[place][1]} to {shares[place][2]}"] if shares[place:] else ["–", "–"]
            rows.append(
                [each.decision.lot or "", name, "Pass" if passes else "Failure", f"{n:,}", f"{reached:,}", *share]
            )
    level, skip = stated(planned.spec.confidence), 0 if lots[1:] else 1
    interval = f"{level} {'credible' if planned.prior else 'confidence'} interval"
    headings = ["Lot", "Grade", "Counts as", "Trials", "This or better", "Share", interval]
    caption = f"{criterion.name}: the share of each grade or better"
    return Table(caption, headings[skip:], [row[skip:] for row in rows], "lllrrrr"[skip:], note=_note(lots))


def _note(lots: Sequence[Grades]) -> str:
    planned = lots[0].decision.planned
    if planned.prior:
        prior = "a flat prior" if planned.spec.life else "the agreed prior"
        note = (
            "Shares are means of a nested Dirichlet posterior, with two-sided intervals. Between passing and failing "
            f"it takes {prior}; among the grades of each, a flat one."
        )
    else:
        note = "Intervals are two-sided Clopper–Pearson, each taken alone."
        if any(each.decision.method == "stagewise" or each.decision.verdict == "continue" for each in lots):
            note += " They treat the number of trials as fixed beforehand, so here they are only approximate."
    if planned.spec.life:
        note += " The shares are those at the tested life."
    if ungraded := sum(each.ungraded for each in lots):
        note += f" The worst grade includes {ungraded:,} that failed another criterion and had no outcome here."
    return f"{note} The verdict counts only passes and failures."
