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
        return at > self.study.longest or 0 < at <= self.study.earliest_entry

    def reliability_assumptions(self) -> Sequence[str]:
        spec = self.study.spec
        if self.study.bounds(spec.basis).pooled.method == "binomial":
            return ()
        if shape := assumed_shape(spec):
            return ("a constant failure rate" if shape == 1 else f"a Weibull shape of {shape:g}",)
        return ("a Weibull life" if spec.basis == "weibull" else "a lognormal life",)
