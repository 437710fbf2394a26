"""The tables of a success-ratio report."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

from reportgen.evaluation.criteria import Judged
from reportgen.evaluation.rows import Flags, folded
from reportgen.evaluation.trials.reading import Trials
from reportgen.exhibits import Mark, Table
from reportgen.formats import exact, listing, number, stated, with_unit
from reportgen.kinds.success_ratio.exhibits.parts import VERDICTS
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.kinds.success_ratio.words.plan import scope
from reportgen.kinds.success_ratio.words.report import method_name
from reportgen.percentages import figures, interval_decimals


def counted(trials: Trials, decisions: Sequence[Decision]) -> Flags:
    flags = np.zeros(len(trials.log), dtype=bool)
    for decision in decisions:
        flags[decision.counted] = True
    return flags & (trials.weights > 0)


def results(decisions: Sequence[Decision]) -> Table:
    test = decisions[0].design.spec
    confidence = stated(test.confidence)
    rows, decimals = [], interval_decimals(each.estimate for each in decisions)
    for each in decisions:
        value, lower, upper, bound = figures(each.estimate, decimals)
        interval = f"{lower} to {upper}" if each.trials else lower
        rows.append(
            [each.lot or "", VERDICTS[each.verdict], f"{each.trials:,}", f"{each.failures:,}", value, interval, bound]
        )
    headings = [
        "Lot",
        "Verdict",
        "Trials",
        "Failures",
        "Estimate" if test.life else "Observed",
        "Two-sided interval",
        "One-sided bound",
    ]
    skip = 0 if decisions[0].lot else 1
    note = "Limits are " + listing(dict.fromkeys(map(method_name, decisions)), "or") + ", rounded outwards."
    if any(each.verdict == "continue" for each in decisions):
        note += " They are provisional where there is no decision yet."
    marks: dict[int, Mark] = {n: "failure" for n, each in enumerate(decisions) if each.verdict == "reject" and not skip}
    whose = (" of each lot" if decisions[1:] else "") + (scope(test) if test.life else "")
    caption = f"Verdict and success ratio{whose}, at {confidence} confidence"
    return Table(caption, headings[skip:], [row[skip:] for row in rows], "llrrrrr"[skip:], marks, note)


def outlooks(decisions: Sequence[Decision]) -> Table:
    rows = [
        (each.lot or "", *("–" if number is None else f"{number:,}" for number in astuple(each.outlook)))
        for each in decisions
        if each.outlook and decisions[1:]
    ]
    headings = ("Lot", "More successes in a row that accept", "More failures that reject", "If they come by trial")
    return Table("What would decide each undecided lot", headings, rows, "lrrr")


def readings(trials: Trials, decisions: Sequence[Decision]) -> Table:
    rows, flags = [], counted(trials, decisions)
    for criterion, marks in zip(trials.criteria, trials.judged, strict=True):
        if criterion.measured and (read := flags & (marks <= Judged.FAIL)).any():
            values, weights = criterion.readings(trials.log)[read], trials.weights[read]
            spread = (values.max() - values.min()) or 1.0
            # Enough digits for the mean to show where it lies between the extremes.
            digits = min(12, max(4, int(np.log10(max(abs(values).max(), spread) / spread)) + 3))
            mean = number(float(np.average(values, weights=weights)), digits=digits)
            mean = exact(values[0]) if values.min() == values.max() else mean
            extent = [with_unit(text, criterion.unit) for text in (exact(values.min()), mean, exact(values.max()))]
            outside = weights[marks[read] == Judged.FAIL].sum()
            rows.append((criterion.name, criterion.passing, f"{weights.sum():,}", *extent, f"{outside:,}"))
    headings = ("Criterion", "Passes", "Readings", "Lowest", "Mean", "Highest", "Outside")
    return Table("Measured criteria, over the counted trials", headings, rows, "llrrrrr")


def outcomes(trials: Trials, decisions: Sequence[Decision]) -> Table:
    rows, flags = [], counted(trials, decisions)
    for criterion, marks in () if trials.tallied else zip(trials.criteria, trials.judged, strict=True):
        if criterion.measured or (len(criterion.grades) > 2 and criterion in decisions[0].design.spec.criteria):
            continue
        cells, tally = trials.log.text[criterion.column], Counter[str]()
        kept = np.flatnonzero(flags & (marks != Judged.NOT_APPLIED)).tolist()
        for row, weight in zip(kept, trials.weights[kept].tolist(), strict=True):
            tally[folded(cells[row])] += weight
        for word, judged in criterion.outcomes_in(trials.log).items():
            if judged != Judged.NO_TEST and (tally[folded(word)] or word in (*criterion.passes, *criterion.failures)):
                rows.append(
                    (criterion.name, word, "Pass" if judged == Judged.PASS else "Failure", f"{tally[folded(word)]:,}")
                )
    return Table("Outcomes of the counted trials", ("Criterion", "Outcome", "Counts as", "Trials"), rows, "lllr")
