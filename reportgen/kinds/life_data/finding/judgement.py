"""A requirement against the lower confidence bound on reliability."""

import math
from dataclasses import dataclass
from functools import cached_property

from reportgen.evaluation.contract import Verdict
from reportgen.kinds.life_data.finding.study import Study
from reportgen.kinds.life_data.spec import SINGLE_MODELS, LifeRequirement, SingleModel
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import VerdictBounds
from reportgen.stats.life.bounds import Method
from reportgen.stats.life.verdict_bounds import Ground


@dataclass(frozen=True)
class Judgement:
    """Under one model. Only the spec's own model gives the verdict; the others are for comparison."""

    study: Study
    required: LifeRequirement
    model: SingleModel

    @property
    def bounds(self) -> VerdictBounds:
        return self.study.bounds(self.model)

    @property
    def method(self) -> Method:
        return self.study.method(self.model, self.required.time)

    @cached_property
    def ground(self) -> Ground:
        return self.bounds.ground(self.required.time)

    @cached_property
    def estimate(self) -> Estimate:
        return self.study.reliability(self.model, self.required.time, self.study.spec.confidence)

    @cached_property
    def bound(self) -> float:
        return self.bounds.lower(self.required.time)

    @property
    def verdict(self) -> Verdict:
        """Never `continue`: testing on until a bound passes would void its confidence."""
        return "accept" if self.bound >= self.required.reliability else "reject"

    @property
    def disproved(self) -> bool:
        return self.bounds.upper(self.required.time) < self.required.reliability

    @property
    def disproved_by_counts_alone(self) -> bool:
        least = self.bounds.hazard_limits(self.required.time, [self.study.spec.confidence])[0][0]
        return self.disproved and math.exp(-least) >= self.required.reliability

    @property
    def beyond_data(self) -> bool:
        return self.required.time > self.study.longest

    @property
    def before_entry(self) -> bool:
        return self.study.before_entry(self.model, self.required.time)

    @property
    def contradicted_at(self) -> float:
        """Where the counts decide: the time by which too many units had failed."""
        at = self.required.time
        return self.bounds.refuted_at(at) or at

    @property
    def lost_to_modes(self) -> bool:
        pooled = self.bounds.pooled.lower(self.required.time, self.study.spec.confidence)
        return self.ground == "modes" and self.bound < self.required.reliability <= pooled

    @property
    def lacks_shape(self) -> bool:
        """Whether it rejects on the counts for want of failures, though units ran for longer than is required."""
        few = self.study.data.failures < 2 and self.bounds.pooled.method == "binomial"
        return self.verdict == "reject" and few and self.study.longest > self.required.time

    @property
    def before_data(self) -> bool:
        """Whether an acceptance is owed to the model's tail, before any failure was seen."""
        data, at = self.study.data, self.required.time
        if self.verdict != "accept" or not data.failures or at >= data.high.min():
            return False
        return self.bounds.counts.lower(at, self.study.spec.confidence) < self.required.reliability

    @cached_property
    def others(self) -> list["Judgement"]:
        """Under the other listed models that have a bound of their own."""
        names = [name for name in SINGLE_MODELS if name in self.study.spec.models and name != self.model]
        return [each for name in names if (each := Judgement(self.study, self.required, name)).method != "binomial"]

    @property
    def rivals(self) -> list["Judgement"]:
        """The rejections under models that suit the data about as well, where this one accepts."""
        # An exponential bound is far too low wherever units wear out, which is no reason to doubt the verdict.
        close = {fit.model for fit in self.study.ranking if fit.aic < self.study.ranking[0].aic + 2}
        others = self.others if self.verdict == "accept" else []
        return [other for other in others if other.verdict == "reject" and other.model in close]
