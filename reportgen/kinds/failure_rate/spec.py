"""The keys of a constant-failure-rate test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.timed.keys import (
    POSITIONS_OPTION,
    UNIT_OPTION,
    FixedDurationPlan,
    GivenTimedPlan,
    PositionsSpec,
    TimedSequentialPlan,
    TimedWaldPlan,
    out_of_order,
    out_of_range,
)
from reportgen.problems import Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Positive
from reportgen.stats.timed.rate_plans import RateRequirement

REQUIREMENT = (RequirementKey("m0", unit="unit"), RequirementKey("m1", "higher", unit="unit"))
OPTIONS = (
    DesignOption("m0", "TIME", "Failure rate: the MTBF that should pass.", selects=True),
    DesignOption("m1", "TIME", "Failure rate: the MTBF that should fail.", selects=True),
    POSITIONS_OPTION,
    UNIT_OPTION,
)
# Past this the likelihood ratios leave the range of a float, and a zero-failure plan serves anyway.
_WIDEST_RATIO = 1e9


class TimedZeroFailurePlan(Model):
    """The shortest time without a failure that demonstrates m1. It needs m1 and beta alone."""

    type: Literal["zero_failure"] = key("The type of plan.")


if TYPE_CHECKING:
    RatePlan = FixedDurationPlan | TimedZeroFailurePlan | TimedSequentialPlan | TimedWaldPlan | GivenTimedPlan
else:
    RatePlan = by_type(FixedDurationPlan, TimedZeroFailurePlan, TimedSequentialPlan, TimedWaldPlan, GivenTimedPlan)


class FailureRateSpec(PositionsSpec):
    """A test of the mean time between failures (MTBF), where the failure rate is constant."""

    GIVES_RELIABILITY = "over_time"
    SUMMED = True

    kind: Literal["failure_rate"] = key("The kind of test.", "failure_rate")
    m0: Positive | None = key("The MTBF that should pass, such as 2000.", None)
    m1: Positive = key("The MTBF that should fail, such as 1000.")
    plan: RatePlan = key("The type of plan.", FixedDurationPlan.model_construct(type="fixed"))

    @property
    def rate_requirement(self) -> RateRequirement:
        assert self.m0 is not None and self.alpha is not None
        return RateRequirement(self.m0, self.m1, self.alpha, self.beta)

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        yield from out_of_range(self, "m0", "m1")
        yield from out_of_order(self, "m0", "m1", "MTBF")
        if self.m0 is not None and self.m0 > _WIDEST_RATIO * self.m1:
            hint = "Are both in the same unit?"
            yield Problem("invalid_value", f"m0 is more than {_WIDEST_RATIO:,.0f} times m1.", self.at("m0"), hint)
        missing = [name for name in ("m0", "alpha") if getattr(self, name) is None]
        prescribed = self.plan.type in ("zero_failure", "given") or getattr(self.plan, "duration", None)
        if missing and not prescribed:
            message = f"a {self.plan.type} plan needs {' and '.join(missing)}."
            hint = "Give m0, the MTBF that should pass, and alpha, the risk that it does not; "
            yield Problem("missing_key", message, self.at(), hint + "or use 'plan: zero_failure'.")
        elif missing == ["m0"]:
            yield Problem("missing_key", "alpha is given without m0.", self.at("alpha"), "Add m0, or remove alpha.")
