"""A success-ratio test as the spec gives it."""

from collections.abc import Iterator
from typing import Literal

from pydantic import ValidationInfo, field_validator

from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.trials.spec import TrialsSpec
from reportgen.formats import exact
from reportgen.kinds.success_ratio.spec.plans import DecisionRow, FixedPlan, PlanSpec
from reportgen.problems import Problem
from reportgen.spec.model import Model, key
from reportgen.spec.values import Invalid, Positive, PositiveCount, Probability, Text
from reportgen.stats.trials.model import MAX_LOT_SIZE, TrialModel
from reportgen.stats.trials.requirement import Requirement


class Life(Model):
    """Each unit is tested to another life than the one at which p0 and p1 hold. Lives are Weibull, of known shape."""

    required: Positive = key("The life at which p0 and p1 hold.")
    tested: Positive = key("The life to which each unit is tested.")
    shape: Positive = key("The Weibull shape, known from earlier work.")
    unit: Text | None = key("The unit of both lives, such as h or cycles.", None)


class SuccessRatioSpec(TrialsSpec):
    """A test of one-shot items, each of which passes or fails its trial."""

    GIVES_RELIABILITY = "per_demand"

    kind: Literal["success_ratio"] = key("The kind of test.", "success_ratio")
    p0: Probability | None = key("The success ratio that should pass, such as 0.99 or 99%.", None)
    p1: Probability = key("The success ratio that should fail, such as 0.95 or 95%.")
    plan: PlanSpec = key("The type of plan.", FixedPlan.model_construct(type="fixed"))
    lot_size: PositiveCount | None = key("The units in the lot, if p0 and p1 are shares of that finite lot.", None)
    life: Life | None = key("Test fewer units for longer: {required: 1000, tested: 2000, shape: 2}.", None)

    @property
    def stated_requirement(self) -> Requirement:
        life = self.life
        model = TrialModel.for_life(life.required, life.tested, life.shape) if life else TrialModel(self.lot_size)
        return Requirement(self.p0, self.p1, self.alpha, self.beta, model)

    @property
    def given_rows(self) -> tuple[DecisionRow, ...]:
        """The decision table, where the spec gives one."""
        rows = getattr(self.plan, "boundary", None) or getattr(self.plan, "stages", None)
        return rows if isinstance(rows, tuple) else ()

    @field_validator("p1")
    @classmethod
    def _below_p0(cls, p1: float, info: ValidationInfo) -> float:
        if (p0 := info.data.get("p0")) is not None and p1 >= p0:
            hint = "p0 is the success ratio that should pass; p1 is the one that should fail."
            hint += " Are they swapped?" if p1 > p0 else " No test can tell equal ratios apart."
            raise Invalid(f"p1 ({exact(p1)}) must be below p0 ({exact(p0)}).", hint, "p1_not_below_p0")
        return p1

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        missing = [name for name in ("p0", "alpha") if getattr(self, name) is None]
        if missing and self.plan.needs_both_risks:
            message = f"a {self.plan.type} plan needs {' and '.join(missing)}."
            hint = "Give p0, the success ratio that should pass, and alpha, the risk that it does not; "
            yield Problem("missing_key", message, self.at(), hint + "or use 'plan: zero_failure'.")
        elif missing == ["p0"]:
            yield Problem("missing_key", "alpha is given without p0.", self.at("alpha"), "Add p0, or remove alpha.")
        yield from self._validate_sampling()

    def _validate_sampling(self) -> Iterator[Problem]:
        if self.lot_size and self.life:
            message = "life cannot be used with lot_size: a lot's failures at one life do not fix those at another."
            yield Problem(
                "life_with_lot_size", message, self.at("life"), "Remove lot_size, or test to the required life."
            )
        elif self.lot_size and self.lot_size > MAX_LOT_SIZE:
            hint = "Remove it: so large a lot saves no trials."
            yield Problem("lot_size", f"lot_size may be {MAX_LOT_SIZE:,} at most.", self.at("lot_size"), hint)
        elif self.lot_size and self.phase == "qualification" and self.lots[1:]:
            message = "lot_size describes one lot, but this test pools several."
            yield Problem("lot_size", message, self.at("lot_size"), "Remove it, or give each lot a test of its own.")
        elif fault := self._beyond_computing():
            hint = "Check required, tested and shape." if self.life else "Give a p1 that a test could demonstrate."
            yield Problem("invalid_value", f"{fault}.", self.at("life" if self.life else "p1"), hint)

    def _beyond_computing(self) -> str | None:
        try:
            requirement = self.stated_requirement
        except ValueError as error:
            return str(error)
        if self.life and not 1e-6 <= requirement.model.exposure <= 1e6:
            return "the tested life is too far from the required life, at this shape, to say anything about it"
        if requirement.p0 and requirement.good <= requirement.bad:
            return "p0 and p1 are too close together to tell apart"
        return None


REQUIREMENT = (
    RequirementKey("p0"),
    RequirementKey("p1", "higher"),
    RequirementKey("lot_size", role="model"),
    RequirementKey("life", role="model"),
    RequirementKey("life.required", "higher", "demand"),
)
OPTIONS = (
    DesignOption("p0", "P", "The success ratio that should pass, as 0.99 or 99%.", selects=True),
    DesignOption("p1", "P", "The success ratio that should fail.", selects=True),
    DesignOption("max_trials", "N", "The units at hand; also says what so many can demonstrate."),
    DesignOption("lot_size", "N", "The size of the lot that the units are drawn from."),
    DesignOption("life", "REQUIRED,TESTED,SHAPE", "Test each unit for longer, with a known Weibull shape."),
    DesignOption("prior", "A,B", "The Bayesian plan's Beta prior; by default flat."),
    DesignOption("stages", "N", "The stages of the staged plan; by default 2 and 3 are shown."),
)
