"""The keys of a constant-failure-rate test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from reportgen.evaluation.acceleration.model import (
    ACCELERATION_KEY,
    ACCELERATION_OPTION,
    Acceleration,
    assumption,
    factor_of,
    factor_problems,
)
from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.timed.keys import (
    ACCEPT_OPTION,
    CONFIDENCE_OPTION,
    POSITIONS_OPTION,
    SECONDS,
    UNIT_OPTION,
    FixedDurationPlan,
    GivenTimedPlan,
    PositionsSpec,
    TimedSequentialPlan,
    TimedWaldPlan,
    out_of_order,
    out_of_range,
    prescribes_boundary,
)
from reportgen.problems import Problem
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Flag, Positive, Text
from reportgen.stats.timed.boundary import round_up
from reportgen.stats.timed.handbook import HANDBOOK_PLANS, HandbookPlan
from reportgen.stats.timed.rate_plans import RateRequirement

HANDBOOK = "MIL-HDBK-781A"
REQUIREMENT = (
    RequirementKey("m0", unit="unit"),
    RequirementKey("m1", "higher", unit="unit", applies=lambda test: test.m1 is not None),
    RequirementKey("fit", "lower", applies=lambda test: test.fit is not None),
    RequirementKey("replacement", "lower", role="model"),
    ACCELERATION_KEY,
)
OPTIONS = (
    DesignOption("m0", "TIME", "Failure rate: the MTBF that should pass.", selects=True),
    DesignOption("m1", "TIME", "Failure rate: the MTBF that should fail.", selects=True),
    DesignOption("fit", "RATE", "Failure rate: the failures in 1e9 h that should fail, for --m1.", selects=True),
    CONFIDENCE_OPTION,
    ACCEPT_OPTION,
    ACCELERATION_OPTION,
    POSITIONS_OPTION,
    UNIT_OPTION,
)
# Past this the likelihood ratios leave the range of a float, and a zero-failure plan serves anyway.
_WIDEST_RATIO = 1e9


class TimedZeroFailurePlan(Model):
    """The shortest time without a failure that demonstrates m1. It needs m1 and beta alone."""

    type: Literal["zero_failure"] = key("The type of plan.")


class StandardRatePlan(Model):
    """A plan of MIL-HDBK-781A, by its number. Its times are multiples of m1."""

    type: Literal["standard"] = key("The type of plan.")
    name: Text = key(f"The standard: {HANDBOOK}.")
    number: Text = key(f"The plan: {', '.join(HANDBOOK_PLANS)}.")

    @property
    def designation(self) -> str:
        """As the handbook writes it, from IV-D, IVD or iv d."""
        return f"{_letters(self.number).removesuffix('D')}-D"

    @property
    def handbook(self) -> HandbookPlan:
        return HANDBOOK_PLANS[self.designation]

    def validate_keys(self) -> Iterator[Problem]:
        own = "Copy any other plan from the contract, as {type: given, boundary: [...]} or {type: fixed, ...}."
        if _letters(self.name) != _letters(HANDBOOK):
            message = f"the plans of '{self.name[:60]}' are not built in."
            yield Problem("unknown_standard", message, self.at("name"), f"For an MTBF there is {HANDBOOK}. {own}")
        elif self.designation not in HANDBOOK_PLANS or not _letters(self.number).endswith("D"):
            message = f"plan '{self.number[:60]}' of {HANDBOOK} is not built in."
            yield Problem("unknown_plan", message, self.at("number"), f"There are {', '.join(HANDBOOK_PLANS)}. {own}")


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).upper()


if TYPE_CHECKING:
    RatePlan = (
        FixedDurationPlan
        | TimedZeroFailurePlan
        | TimedSequentialPlan
        | TimedWaldPlan
        | GivenTimedPlan
        | StandardRatePlan
    )
else:
    RatePlan = by_type(
        FixedDurationPlan, TimedZeroFailurePlan, TimedSequentialPlan, TimedWaldPlan, GivenTimedPlan, StandardRatePlan
    )


class FailureRateSpec(PositionsSpec):
    """A test of the mean time between failures (MTBF), where the failure rate is constant."""

    GIVES_RELIABILITY = "over_time"
    SUMMED = True

    kind: Literal["failure_rate"] = key("The kind of test.", "failure_rate")
    m0: Positive | None = key("The MTBF that should pass, such as 2000.", None)
    m1: Positive | None = key("The MTBF that should fail, such as 1000. A fixed or given plan may go without.", None)
    fit: Positive | None = key("In place of m1: the failure rate that should fail, in failures per 1e9 hours.", None)
    acceleration: Acceleration | None = key(
        "The time in use that one unit of time on test stands for. The plan's and the log's times are on test; "
        "m0, m1, fit and the estimates are in use.",
        None,
    )
    replacement: Flag = key("false: a unit that fails is not replaced, so its position stops.", True)
    plan: RatePlan = key("The type of plan.", FixedDurationPlan.model_construct(type="fixed"))

    @property
    def prescribed(self) -> bool:
        return isinstance(self.plan, StandardRatePlan) or prescribes_boundary(self.plan)

    @property
    def replaces(self) -> bool:
        return self.replacement

    @property
    def factor(self) -> float:
        return factor_of(self.acceleration)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return ("a constant failure rate", *([assumption(self.acceleration)] if self.acceleration else []))

    def assumptions_with(self, failures: int) -> tuple[str, ...]:
        """Replacement bears on the test time only once a unit fails."""
        replaced = ("that each failed unit is replaced or repaired at once",) if self.replacement and failures else ()
        return (*self.assumptions, *replaced)

    @property
    def required_mtbf(self) -> float | None:
        """m1, whether it is given as such or as a failure rate."""
        return self.m1 or (self.fit and round_up(self.fit_of(self.fit), 9))

    def fit_of(self, mtbf: float) -> float:
        """An MTBF in failures per 1e9 hours. It is its own inverse."""
        return 1e9 * SECONDS["h"] / (self.unit_seconds or SECONDS["h"]) / mtbf

    @property
    def rate_requirement(self) -> RateRequirement:
        """In time on test."""
        assert self.m0 is not None and self.m1 is not None and self.alpha is not None
        return RateRequirement(self.m0 / self.factor, self.m1 / self.factor, self.alpha, self.beta)

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        yield from factor_problems(self, self.acceleration)
        if extreme := list(out_of_range(self, "m0", "m1", "fit")):
            yield from extreme
            return
        yield from self._level_problems()
        plan = self.plan
        missing = [name for name in ("m0", "alpha") if getattr(self, name) is None]
        needs_both = plan.type in ("sequential", "wald") or (
            isinstance(plan, FixedDurationPlan) and plan.duration is None and plan.accept is None and not missing[1:]
        )
        if missing and needs_both:
            message = f"a {plan.type} plan needs {' and '.join(missing)}."
            hint = "Give m0, the MTBF that should pass, and alpha, the risk that it does not; "
            yield Problem("missing_key", message, self.at(), hint + "or use 'plan: zero_failure'.")
        elif missing == ["m0"] and plan.type != "standard" and self.required_mtbf:
            yield Problem("missing_key", "alpha is given without m0.", self.at("alpha"), "Add m0, or remove alpha.")

    def _level_problems(self) -> Iterator[Problem]:
        yield from out_of_order(self, "m0", "m1", "MTBF")
        if self.fit and self.m1:
            yield Problem("invalid_value", "fit and m1 say the same thing.", self.at("fit"), "Keep one of them.")
        elif self.fit and not self.unit_seconds:
            message = f"fit counts failures in 1e9 hours, but the unit '{self.unit}' is not a fixed length of time."
            yield Problem("invalid_value", message, self.at("fit"), "Give m1 in that unit instead.")
        elif (least := self.required_mtbf) is None:
            if not prescribes_boundary(self.plan):
                hint = "Add it: the MTBF that should fail, such as 1000. Or give fit, in failures per 1e9 hours."
                yield Problem("missing_key", "'m1' is missing.", self.at(), hint)
        elif self.m0 and self.fit and self.m0 <= least:
            message = f"m0 must be above {self.given(least)}, the MTBF that fit stands for."
            yield Problem("m1_not_below_m0", message, self.at("m0"), "m0 is the MTBF that should pass.")
        elif self.m0 and self.m0 > _WIDEST_RATIO * least:
            hint = "Are both in the same unit?"
            yield Problem("invalid_value", f"m0 is more than {_WIDEST_RATIO:,.0f} times m1.", self.at("m0"), hint)
