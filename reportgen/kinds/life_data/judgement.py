"""A requirement against the lower confidence bound on reliability."""

from dataclasses import dataclass
from functools import cached_property

from reportgen.evaluation.contract import Verdict
from reportgen.formats import probability
from reportgen.kinds.life_data.spec import SINGLE_MODELS, LifeRequirement, SingleModel
from reportgen.kinds.life_data.study import Study
from reportgen.stats.estimate import Estimate
from reportgen.stats.life import ReliabilityBounds
from reportgen.stats.life.bounds import Method


@dataclass(frozen=True)
class Judgement:
    """Under one model. Only the spec's own model gives the verdict; the others are for comparison."""

    study: Study
    required: LifeRequirement
    model: SingleModel

    @property
    def bounds(self) -> ReliabilityBounds:
        return self.study.bounds(self.model)

    @property
    def method(self) -> Method:
        return self.bounds.method

    @cached_property
    def estimate(self) -> Estimate:
        return self.study.reliability(self.model, self.required.time, self.study.spec.confidence)

    @property
    def bound(self) -> float:
        return self.estimate.lower_one_sided or 0.0

    @property
    def verdict(self) -> Verdict:
        """Never `continue`: testing on until a bound passes would void its confidence."""
        return "accept" if self.bound >= self.required.reliability else "reject"

    @property
    def disproved(self) -> bool:
        return self.bounds.upper(self.required.time, self.study.spec.confidence) < self.required.reliability

    @property
    def beyond_data(self) -> bool:
        return self.required.time > self.study.longest

    @property
    def before_data(self) -> bool:
        """Whether an acceptance is owed to the model's tail, before any failure was seen."""
        data, at = self.study.data, self.required.time
        if self.verdict != "accept" or not data.failures or at >= data.high.min():
            return False
        return ReliabilityBounds(data, None).lower(at, self.study.spec.confidence) < self.required.reliability

    @property
    def bound_text(self) -> str:
        """Rounded down, but never to below a requirement that it meets."""
        if self.bound == 0 and self.method == "binomial":
            return "0%"
        for digits in range(4 if self.bound <= 0.9 else 3, 14):
            text = probability(self.bound, "down", digits, digits + 2)
            if self.verdict == "reject" or float(text.strip("<>\u00a0%")) >= round(100 * self.required.reliability, 12):
                break
        return text

    @cached_property
    def others(self) -> list["Judgement"]:
        """Under the other listed models that have a bound of their own."""
        names = [name for name in SINGLE_MODELS if name in self.study.spec.models and name != self.model]
        return [each for name in names if (each := Judgement(self.study, self.required, name)).method != "binomial"]
