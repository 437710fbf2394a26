"""What one lot's units decide."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from reportgen.evaluation.contract import Verdict
from reportgen.evaluation.criteria import Judged
from reportgen.evaluation.lots import in_turn
from reportgen.evaluation.rows import Flags, Rows
from reportgen.evaluation.trials.quotas import has_every_lot, next_lots, within_quotas
from reportgen.evaluation.trials.reading import Trials
from reportgen.kinds.variables.design import Measure, VariablesDesign
from reportgen.kinds.variables.finding.sample import REFUTED, Sample
from reportgen.stats.estimate import Estimate
from reportgen.stats.trials.intervals import clopper_pearson
from reportgen.stats.variables.unit import CountPart, unit_estimate


@dataclass(frozen=True, eq=False)
class Decision:
    design: VariablesDesign
    lot: str | None
    counted: Rows
    uncounted: Rows
    samples: tuple[Sample, ...]
    failures: int
    """The counted units that failed in any way, a reading outside its limits included."""
    misfires: int
    """Those among them that failed a pass/fail criterion, or gave no reading."""
    lacking: tuple[int, ...]
    """The units still to be tested: in each group, or else in all."""
    awaited_lots: tuple[str, ...] = ()
    held: bool = False
    """It can have no verdict until something about its series of lots is settled."""

    @property
    def trials(self) -> int:
        return len(self.counted)

    @property
    def count_rejects(self) -> bool:
        return self.misfires > (self.design.accept or 0)

    @property
    def full(self) -> bool:
        return not any(self.lacking)

    @property
    def verdict(self) -> Verdict:
        passes = [each.passes for each in self.samples]
        if self.held:
            return "continue"
        if self.count_rejects or (self.full and False in passes):
            return "reject"
        return "accept" if self.meets_rule and not self.withheld else "continue"

    @property
    def meets_rule(self) -> bool:
        return self.full and not self.count_rejects and all(each.passes for each in self.samples)

    def count_rules_out(self, share: float) -> bool:
        """Whether so many units failed that the conforming share is below this, whatever the distribution."""
        return _too_many(self.failures, self.trials, share)

    @cached_property
    def count_refutes(self) -> tuple[int, int, float] | None:
        """Failures, units and a share that they rule out: p1, or else what an acceptance says of one criterion."""
        own = ((len(each.outside), len(each.rows), each.content) for each in self.samples)
        return next((each for each in ((self.failures, self.trials, self.design.p1), *own) if _too_many(*each)), None)

    @property
    def withheld(self) -> bool:
        """The rule is met, but to accept would be to sign what the units themselves disprove."""
        return self.meets_rule and bool(self.count_refutes) and not self.design.spec.waiver

    @cached_property
    def resting_on_wrong_sigma(self) -> list[Sample]:
        """Those whose readings refute the known σ, and without it do not show their share."""
        confidence = 1 - self.design.spec.beta
        refuting = (each for each in self.samples if each.refutes_sigma)
        return [each for each in refuting if (each.estimate_at(confidence).lower_one_sided or 0) < each.content]

    @property
    def contradicted(self) -> bool:
        """The rule is met, but the confidence that goes with it cannot be claimed."""
        return self.meets_rule and bool(self.count_refutes or self.resting_on_wrong_sigma)

    @cached_property
    def by_count(self) -> Estimate:
        """What the units show as passes and failures, which needs no distribution."""
        return clopper_pearson(self.trials, self.failures, self.design.spec.confidence)

    @property
    def combined(self) -> bool:
        """Whether its estimate is put together from several."""
        return len(self.design.parts) > 1 or self.misfires > 0

    @cached_property
    def estimate(self) -> Estimate:
        return self.estimate_at(self.design.spec.confidence) if self.combined else self.samples[0].estimate

    def estimate_at(self, confidence: float) -> Estimate:
        """A misfire lowers it even where the plan claims nothing about misfires."""
        design = self.design
        if not self.combined:
            return self.samples[0].estimate_at(confidence)
        if not all(each.distances for each in self.samples):
            return Estimate(None, None, None, None, confidence)
        parts = [*design.parts, *([CountPart(design.trials, 0)] if self.misfires and not design.count else [])]

        def each_at(level: float) -> list[Estimate]:
            count = clopper_pearson(self.trials, self.misfires, level)
            return [*(each.estimate_at(level) for each in self.samples), count][: len(parts)]

        uppers = [each.upper for each in each_at(1 - (1 - confidence) / len(parts))]
        return unit_estimate(parts, design.spec.beta, each_at(confidence), uppers)


def decide(design: VariablesDesign, trials: Trials, lot: str | None, rows: Rows) -> Decision:
    """`rows` are the rows that may count, in the order run."""
    test = design.spec
    counted = rows[within_quotas(test.groups, trials, rows)] if test.groups else rows[: design.trials]
    decision = judged_on(design, trials, lot, rows, counted)
    pooled = () if test.by_lot or not test.lots[1:] else test.lots
    if decision.verdict != "accept" or not pooled or has_every_lot(pooled, trials, counted, len(counted)):
        return decision
    # An acceptance that rests on part of the pooled lots is withheld, and the lots are taken in turn instead.
    turns = judged_on(design, trials, lot, rows, in_turn(pooled, trials.log, rows)[: design.trials])
    return turns if turns.full else replace(turns, awaited_lots=next_lots(pooled, trials, rows))


def judged_on(design: VariablesDesign, trials: Trials, lot: str | None, rows: Rows, counted: Rows) -> Decision:
    test, marks = design.spec, trials.judged[:, counted]
    measured = np.array([each.measured for each in trials.criteria])
    failed = trials.failed[counted]
    # A failure that no criterion explains is the test stand's.
    misfired: Flags = (marks[~measured] == Judged.FAIL).any(axis=0) | (failed & ~(marks == Judged.FAIL).any(axis=0))
    samples = []
    for measure, own, level in zip(design.measures, marks[measured], design.own_levels, strict=False):
        readings, applies = measure.criterion.readings(trials.log)[counted], own != Judged.NOT_APPLIED
        read = applies & _usable(measure, readings)
        misfired |= applies & ~read
        outside = counted[read & (own == Judged.FAIL)]
        samples.append(Sample(measure, counted[read], readings[read], outside, level, test.confidence))
    quotas = [(each.trials, int((trials.group[counted] == n).sum())) for n, each in enumerate(test.groups)]
    lacking = tuple(max(0, quota - tested) for quota, tested in quotas or [(design.trials, len(counted))])
    counts = int((failed | misfired).sum()), int(misfired.sum())
    return Decision(design, lot, counted, rows[~np.isin(rows, counted)], tuple(samples), *counts, lacking)


def _too_many(failures: int, trials: int, share: float) -> bool:
    return bool(failures and special.bdtrc(failures - 1, trials, 1 - share) < REFUTED)


def _usable(measure: Measure, readings: np.ndarray) -> Flags:
    return np.asarray(readings > 0 if measure.criterion.logarithmic else np.isfinite(readings))
