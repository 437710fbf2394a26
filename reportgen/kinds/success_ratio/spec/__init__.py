"""A success-ratio test as the spec gives it."""

from collections.abc import Iterator
from typing import Literal

from reportgen.evaluation.acceleration.model import (
    ACCELERATION_KEY,
    ACCELERATION_OPTION,
    Acceleration,
    factor_of,
    factor_problems,
)
from reportgen.evaluation.classes import DefectClass, validate_classes
from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.evaluation.trials.levels import LevelsSpec
from reportgen.formats import exact
from reportgen.kinds.success_ratio.spec.life import Life
from reportgen.kinds.success_ratio.spec.plans import DecisionRow, FixedPlan, PlanSpec, WaldPlan, ZeroFailurePlan
from reportgen.kinds.success_ratio.spec.validation import validate_test
from reportgen.problems import Problem
from reportgen.spec.model import key
from reportgen.spec.values import Flag, PositiveCount
from reportgen.stats.trials.fixed import least_exposure
from reportgen.stats.trials.model import TrialModel
from reportgen.stats.trials.requirement import Requirement


class SuccessRatioSpec(LevelsSpec):
    """A test of one-shot items, each of which passes or fails its trial."""

    GIVES_RELIABILITY = "per_demand"

    kind: Literal["success_ratio"] = key("The kind of test.", "success_ratio")
    plan: PlanSpec = key("The type of plan.", FixedPlan.model_construct(type="fixed"))
    classes: dict[str, DefectClass] = key("The rule of each class of defect: {critical: {accept: 0}}.", {})
    demands: Flag = key("Whether a unit is called on many times, so that its serial number may repeat.", False)
    lot_size: PositiveCount | None = key(
        "The units in the lot, if p0 and p1 are shares of that finite lot, or the plan goes by its size.", None
    )
    life: Life | None = key("Test fewer units for longer: {required: 1000, tested: 2000, shape: 2}.", None)
    acceleration: Acceleration | None = key("With life: the life in use that a unit of life on test stands for.", None)

    @property
    def given_trials(self) -> int | None:
        """The trials of a fixed plan, where the spec gives them."""
        trials = self.plan.trials if isinstance(self.plan, FixedPlan) else None
        return sum(group.trials for group in self.groups) or trials

    @property
    def quotas(self) -> dict[str, int]:
        return {group.name: group.trials for group in self.groups}

    def unexamined(self, defect_class: str | None) -> dict[str, int]:
        """The quotas of the groups that have no criterion of this class."""
        return {
            group.name: group.trials
            for group in self.groups
            if all(each.defect_class != defect_class for each in (*self.criteria, *group.criteria))
        }

    @property
    def leading_class(self) -> str | None:
        """Where every criterion has a class, the one that takes the place of the plan's own rule.

        That is the one that allows most, of those for which every unit is examined.
        """
        if self.classes and all(each.defect_class for each in self.all_criteria):
            rules = self.classes
            return max(rules, key=lambda name: (not self.unexamined(name), rules[name].aql or 0, rules[name].accept))
        return None

    @property
    def given_accept(self) -> int | None:
        """The accept number of a fixed plan, unless it is left to the risks."""
        if self.leading_class:
            return self.classes[self.leading_class].accept
        if isinstance(self.plan, FixedPlan) and self.plan.accept is not None:
            return self.plan.accept
        unstated = self.p1 is None or self.stated_beta is None
        return 0 if unstated or isinstance(self.plan, ZeroFailurePlan) or not (self.p0 or self.given_trials) else None

    @property
    def given_rows(self) -> tuple[DecisionRow, ...]:
        """The decision table, where the spec gives one."""
        rows = getattr(self.plan, "boundary", None) or getattr(self.plan, "stages", None)
        return rows if isinstance(rows, tuple) else ()

    @property
    def prescribed(self) -> bool:
        lines = isinstance(self.plan, WaldPlan) and not self.plan.needs_both_risks
        return bool(self.given_trials or self.given_rows or lines or self.lot_plan)

    @property
    def serials_may_repeat(self) -> bool:
        return self.demands

    @property
    def classes_allowing_none(self) -> set[str]:
        return {name for name, rule in self.classes.items() if rule.accept == 0 and not rule.aql}

    @property
    def tested_life(self) -> float | None:
        """As given, or else the shortest at which the given plan meets beta."""
        if not self.life or self.life.tested:
            return self.life.tested if self.life else None
        assert self.given_trials and self.p1
        exposure = least_exposure(self.given_trials, self.given_accept or 0, self.p1, self.beta)
        return self.life.giving(exposure, factor_of(self.acceleration))

    @property
    def trial_model(self) -> TrialModel:
        if not self.life:
            return TrialModel(None if self.lot_plan else self.lot_size)
        in_use = (self.tested_life or 0) * factor_of(self.acceleration)
        return TrialModel.for_life(self.life.required, in_use, self.life.shape)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What every success ratio of this test rests on, besides its trials."""
        return self.assumptions_at(self.life.required if self.life else None)

    def assumptions_at(self, life: float | None) -> tuple[str, ...]:
        """The shape carries the trials to any life but the one that they stand for."""
        carried = life != self.life.required or self.trial_model.exposure != 1 if self.life else False
        shape = [f"a Weibull shape of {exact(self.life.shape)}"] if self.life and carried else []
        factor = [f"an acceleration factor of {self.acceleration.value:.5g}"] if self.acceleration else []
        return (*shape, *factor, *(["that the demands are independent"] if self.demands else []))

    @property
    def stated_requirement(self) -> Requirement:
        assert self.p1 is not None
        return Requirement(self.p0, self.p1, self.alpha if self.p0 else None, self.beta, self.trial_model)

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        yield from validate_classes(self, self.classes, self.all_criteria)
        yield from factor_problems(self, self.acceleration)
        yield from validate_test(self)


REQUIREMENT = (
    RequirementKey("p0"),
    RequirementKey("p1", "higher"),
    RequirementKey("lot_size", role="model", eases=True),
    RequirementKey("life", role="model"),
    RequirementKey("life.shape", role="model", eases=True),
    RequirementKey("quotas", role="model"),
    RequirementKey("demands", "lower", "model"),
    ACCELERATION_KEY,
    RequirementKey("classes.*.accept", "lower", "demand"),
    RequirementKey("life.required", "higher", unit="life.unit"),
)
OPTIONS = (
    DesignOption("p0", "P", "The success ratio that should pass, as 0.99 or 99%.", selects=True),
    DesignOption("p1", "P", "The success ratio that should fail.", selects=True),
    DesignOption("reliability", "P", "Another name for --p1.", selects=True),
    DesignOption("aql", "PERCENT", "The share defective that should pass, as 1%.", selects=True),
    DesignOption("lq", "PERCENT", "The share defective that should fail, as 5%.", selects=True),
    DesignOption("ltpd", "PERCENT", "Another name for --lq.", selects=True),
    DesignOption("trials", "N", "The trials of a given plan; alone, says what it demonstrates.", selects=True),
    DesignOption("confidence", "C", "The confidence to demonstrate, in place of --beta."),
    DesignOption("accept", "N", "The failures allowed."),
    DesignOption("max_trials", "N", "The units at hand; also says what so many can demonstrate."),
    DesignOption("lot_size", "N", "The size of the lot that the units are drawn from."),
    DesignOption("standard", "NAME", "MIL-STD-105E: show its plans for --aql, and --lot-size if given.", selects=True),
    DesignOption("level", "LEVEL", "The standard's inspection level; by default II."),
    DesignOption(
        "life",
        "REQUIRED,TESTED,SHAPE",
        "Test each unit for longer, with a known Weibull shape. With --trials, leave out TESTED to have it solved.",
    ),
    ACCELERATION_OPTION,
    DesignOption("prior", "A,B", "The Bayesian plan's Beta prior; by default flat."),
    DesignOption("stages", "N", "The stages of the staged plan; by default 2 and 3 are shown."),
)
