"""An analysis of life data with its log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from reportgen.evaluation.contract import Finding, Json, Verdict
from reportgen.kinds.life_data.design import assumed_shape
from reportgen.kinds.life_data.finding.judgement import Judgement
from reportgen.kinds.life_data.finding.stored import study_json
from reportgen.kinds.life_data.finding.study import Study
from reportgen.kinds.life_data.log import read_lives
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.logs import Log
from reportgen.stats.estimate import Estimate


def find(spec: LifeDataSpec, log: Log | None, _: Mapping[str, Finding]) -> Finding:
    assert log is not None
    return LifeFinding(Study(spec, read_lives(spec, log), log.first_release), log)


@dataclass(frozen=True, eq=False)
class LifeFinding(Finding):
    study: Study
    log: Log

    @cached_property
    def judgement(self) -> Judgement | None:
        spec = self.study.spec
        return Judgement(self.study, spec.require, spec.basis) if spec.require else None

    @property
    def verdict(self) -> Verdict | None:
        return self.judgement.verdict if self.judgement else None

    def to_json(self) -> list[Json]:
        return [study_json(self.study, self.judgement)]

    def reliability(self, at: float | None, confidence: float) -> Estimate | None:
        if at is None:
            return None
        if at == 0:
            return Estimate(1.0, 1.0, 1.0, 1.0, confidence)
        return self.study.reliability(self.study.spec.basis, at, confidence)

    def extrapolates(self, at: float) -> bool:
        study, model = self.study, self.study.spec.basis
        if at <= 0:
            return False
        outside = not study.earliest_entry < at <= study.longest
        return outside or study.before_entry(model, at) or study.in_lower_tail(model, at)

    def assumptions_at(self, at: float | None) -> Sequence[str]:
        counted = at and self.study.method(self.study.spec.basis, at) == "binomial"
        return () if counted else self.reliability_assumptions()

    def reliability_assumptions(self) -> Sequence[str]:
        spec = self.study.spec
        if self.study.bounds(spec.basis).pooled.method == "binomial":
            return ()
        if shape := assumed_shape(spec):
            return ("a constant failure rate" if shape == 1 else f"a Weibull shape of {shape:g}",)
        each = " in each failure mode" if self.study.bounds(spec.basis).by_mode else ""
        return (f"a {'Weibull' if spec.basis == 'weibull' else 'lognormal'} life{each}",)
