"""Graded outcomes: where a criterion tells more than pass from fail, the share of each grade or better."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from reportgen.evaluation.contract import Json
from reportgen.evaluation.criteria import Criterion, Judged
from reportgen.evaluation.rows import folded
from reportgen.evaluation.trials.reading import Trials
from reportgen.kinds.success_ratio.finding.decision import Decision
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
        method = "dirichlet" if self.decision.design.prior else "clopper_pearson"
        shares = [*({**asdict(share), "method": method} for share in self.shares), None]
        grades = zip(self.names, self.counts, shares, strict=True)
        return {
            "column": self.criterion.column,
            "method": method,
            "grades": [{"outcome": name, "trials": n, "or_better": share} for name, n, share in grades],
        }


def grades_of(trials: Trials, decision: Decision) -> list[Grades]:
    criteria = decision.design.spec.criteria if decision.trials and not trials.tallied else ()
    return [_grades(each, trials, decision) for each in criteria if len(each.grades) > 2]


def _grades(criterion: Criterion, trials: Trials, decision: Decision) -> Grades:
    design, names, passing = decision.design, criterion.grades, len(criterion.passes) or 1
    given = {
        folded(word): place for place, word in enumerate(names) if word in (*criterion.passes, *criterion.failures)
    }
    usual = {
        folded(word): 0 if judged == Judged.PASS else passing
        for word, judged in criterion.outcomes_in(trials.log).items()
    }
    places, cells, tally = usual | given, trials.log.text[criterion.column], Counter[int | None]()
    for row in decision.counted.tolist():
        tally[places.get(folded(cells[row]))] += int(trials.weights[row])
    counts = [tally[place] for place in range(len(names))]
    counts[-1] += tally[None]
    test = design.spec
    if design.prior:
        # A prior at the required life says nothing of how units are graded at another.
        shares = posterior_grade_shares(counts, passing, Prior() if test.life else design.prior, test.confidence)
    else:
        shares = grade_shares(counts, test.confidence, TrialModel(test.lot_size))
    return Grades(criterion, decision, names, counts, shares, tally[None])
