"""The keys of a sensitivity test."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator

from reportgen.evaluation.requirement import RequirementKey
from reportgen.formats import exact, stated
from reportgen.problems import Problem
from reportgen.spec.entries import TestSpec
from reportgen.spec.model import Model, by_type, key
from reportgen.spec.values import Number, Positive, PositiveCount, Probability, Text
from reportgen.spec.yaml import YamlMap
from reportgen.stats.sensitivity.calibration import FEWEST_SHOTS, HIGHEST_CONFIDENCE, MOST_SHOTS

REQUIREMENT = (
    RequirementKey("reliability", "higher", "demand"),
    RequirementKey("all_fire", "lower", "demand", unit="unit"),
    RequirementKey("no_fire", "higher", "demand", unit="unit"),
    RequirementKey("model", role="model"),
    RequirementKey("scale", role="model"),
)
Side = Literal["all_fire", "no_fire"]
OWN_COLUMNS = ("trial", "serial", "date", "level", "result", "operator", "void", "note")
_TRIALS = "The number of shots, each on a unit of its own. For 99.9% at 95%, plan on 50."
_LOGARITHMS = " With scale: log it is in natural logarithms, so 0.1 is about 10%."
_LARGEST = 1e12


class ShotsPlan(Model):
    """What every rule for choosing levels has."""

    LEVELS: ClassVar[tuple[str, ...]]
    """Its keys that are levels, in rising order."""

    trials: PositiveCount = key(_TRIALS)
    resolution: Positive | None = key("The smallest change of level that the rig can make.", None)
    min_level: Number | None = key("The rig's lowest level; by default 0, unless the spec has a negative level.", None)
    max_level: Number | None = key("The rig's highest level.", None)

    @property
    def levels(self) -> list[float]:
        return [getattr(self, name) for name in self.LEVELS]

    def validate_keys(self) -> Iterator[Problem]:
        if not FEWEST_SHOTS <= self.trials <= MOST_SHOTS:
            message = f"a sensitivity test has {FEWEST_SHOTS} to {MOST_SHOTS} shots, not {self.trials:,}."
            yield Problem("plan", message, self.at("trials"), "50 is usual.")
        for name, value in self:
            if isinstance(value, float) and value and not 1 / _LARGEST <= abs(value) <= _LARGEST:
                yield Problem("plan", f"{name} ({value:g}) is out of range.", self.at(name), "Use another unit.")
        if self.levels[1:] and self.levels[0] >= self.levels[1]:
            message = f"{self.LEVELS[0]} ({exact(self.levels[0])}) must be below {self.LEVELS[1]}."
            yield Problem("limits_swapped", message, self.at(self.LEVELS[0]), "Are they swapped?")
        for name, level in zip(self.LEVELS, self.levels, strict=True):
            below, above = self.min_level is not None and level < self.min_level, self.max_level
            if below or (above is not None and level > above):
                message = f"{name} ({exact(level)}) is outside the rig's range."
                yield Problem("plan", message, self.at(name), f"Correct it, or {'min' if below else 'max'}_level.")


class NeyerPlan(ShotsPlan):
    """Each shot at the level where it tells most, which `status` prints. It needs the least margin."""

    LEVELS = ("mean_min", "mean_max")

    type: Literal["neyer"] = key("The type of plan.", "neyer")
    mean_min: Number = key("The lowest that you expect the mean threshold to be.")
    mean_max: Number = key("The highest that you expect the mean threshold to be.")
    sigma: Positive = key(f"Your guess of the thresholds' σ.{_LOGARITHMS}")


class BrucetonPlan(ShotsPlan):
    """A step down after a fire and a step up after a non-fire, which needs no computer at the rig."""

    LEVELS = ("start",)

    type: Literal["bruceton"] = key("The type of plan.")
    start: Number = key("The first level: your guess of the mean threshold.")
    step: Positive = key(f"The step: your guess of the thresholds' σ.{_LOGARITHMS}")


class LangliePlan(ShotsPlan):
    """Each level is midway between the last and an earlier one, or a limit."""

    LEVELS = ("lower", "upper")

    type: Literal["langlie"] = key("The type of plan.")
    lower: Number = key("A level at which nothing should fire: about 4σ below the mean.")
    upper: Number = key("A level at which everything should fire: about 4σ above the mean.")


def _neyer_by_default(plan: Any) -> Any:
    if isinstance(plan, dict) and not plan.keys() & {"type", "start", "step", "lower", "upper"}:
        plan["type"] = "neyer"
        if isinstance(plan, YamlMap):
            plan.places["type"] = plan.place
    return plan


if TYPE_CHECKING:
    SensitivityPlan = NeyerPlan | BrucetonPlan | LangliePlan
else:
    SensitivityPlan = Annotated[by_type(NeyerPlan, BrucetonPlan, LangliePlan), BeforeValidator(_neyer_by_default)]


class SensitivitySpec(TestSpec):
    """A test of the levels of a stimulus at which nearly every unit fires, and nearly none."""

    kind: Literal["sensitivity"] = key("The kind of test.", "sensitivity")
    reliability: Probability = key("The share that must fire at all_fire, and must not at no_fire, such as 99.9%.")
    all_fire: Number | None = key("The rated all-fire level.", None)
    no_fire: Number | None = key("The rated no-fire level.", None)
    unit: Text | None = key("The unit of the levels, such as A.", None)
    model: Literal["probit", "logit"] = key("The thresholds are normal (probit) or logistic (logit).", "probit")
    scale: Literal["linear", "log"] = key("Whether that holds of the level, or of its logarithm.", "linear")
    plan: SensitivityPlan = key("The rule: {type: neyer, trials: 50, mean_min: 1.4, mean_max: 2.6, sigma: 0.15}.")
    stopped_after: PositiveCount | None = key("The shots fired, if the test was cut short. It needs a waiver.", None)

    @property
    def ratings(self) -> dict[Side, float]:
        both: dict[Side, float | None] = {"all_fire": self.all_fire, "no_fire": self.no_fire}
        return {side: level for side, level in both.items() if level is not None}

    @property
    def shots(self) -> int:
        return self.stopped_after or self.plan.trials

    def validate_keys(self) -> Iterator[Problem]:
        yield from super().validate_keys()
        yield from self._requirement_problems()
        yield from self._level_problems()
        if self.stopped_after and not FEWEST_SHOTS <= self.stopped_after < self.plan.trials:
            message = f"stopped_after must be at least {FEWEST_SHOTS}, and below the plan's {self.plan.trials} trials."
            yield Problem("plan", message, self.at("stopped_after"), "Correct it, or remove it.")
        if self.stopped_after and not self.waiver:
            message = "a test that is cut short has no calibrated bounds, so stopped_after needs a waiver."
            hint = "Fire the remaining shots, or give the agreed reason in 'waiver'."
            yield Problem("needs_waiver", message, self.at("stopped_after"), hint)
        for each in self.conditions:
            if each.column and each.column.casefold() in OWN_COLUMNS:
                message = f"the column '{each.column}' already has a use."
                yield Problem("column_reused", message, each.at("column"), f"Use none of {', '.join(OWN_COLUMNS)}.")

    def _requirement_problems(self) -> Iterator[Problem]:
        if not self.ratings:
            hint = "Add all_fire, no_fire or both."
            yield Problem("missing_key", "there is no rated level to judge.", self.at(), hint)
        if self.all_fire is not None and self.no_fire is not None and self.no_fire >= self.all_fire:
            message = f"no_fire ({exact(self.no_fire)}) must be below all_fire ({exact(self.all_fire)})."
            yield Problem("limits_swapped", message, self.at("no_fire"), "Are they swapped?")
        if not 0.5 < self.reliability <= 1 - 1e-9:
            hint = "It is the share that behaves as rated, at the no-fire level too: 99.9%, not 0.1%."
            message = f"reliability ({stated(self.reliability)}) must be above 50%, and at most 99.9999999%."
            yield Problem("invalid_value", message, self.at("reliability"), hint)
        given = self.at("confidence" if self.states_confidence else "beta")
        if not 0.5 < round(1 - self.beta, 12) <= HIGHEST_CONFIDENCE:
            message = f"bounds can be calibrated for a confidence above 50% and up to {stated(HIGHEST_CONFIDENCE)}."
            yield Problem("invalid_value", message, given, "95% is usual.")
        if "confidence" in self.model_fields_set and not math.isclose(1 - self.confidence, self.beta):
            message = "confidence and beta disagree: in a sensitivity test the bounds give the verdict."
            yield Problem("invalid_value", message, given, "Give only one of them.")
        if self.alpha is not None:
            hint = "Remove it. The plan says what margin the item needs to pass."
            yield Problem(
                "invalid_value", "a sensitivity test has no producer's risk to state.", self.at("alpha"), hint
            )

    def _level_problems(self) -> Iterator[Problem]:
        plan = self.plan
        levels = [(plan, name) for name in (*plan.LEVELS, "max_level")] + [(self, side) for side in self.ratings]
        for part, name in levels if self.scale == "log" else ():
            if (level := getattr(part, name)) is not None and level <= 0:
                message = f"with scale: log, {name} must be above 0."
                yield Problem("invalid_value", message, part.at(name), "Give the level itself, not its logarithm.")
        for name in ("sigma", "step") if self.scale == "log" else ():
            if getattr(plan, name, 0) > 2:
                message = f"with scale: log, a {name} of {exact(getattr(plan, name))} is a factor of more than 7."
                yield Problem("plan", message, plan.at(name), "Give it in natural logarithms: 0.1 is about 10%.")
        if isinstance(plan, BrucetonPlan):
            room = plan.step * (abs(plan.start) if self.scale == "log" else 1)
        else:
            room = abs(plan.levels[1] - plan.levels[0])
        if plan.resolution and plan.resolution > room * (1 + 1e-9) > 0:
            what = "a step" if isinstance(plan, BrucetonPlan) else f"{plan.LEVELS[0]} to {plan.LEVELS[1]}"
            message = f"the resolution ({exact(plan.resolution)}) is more than {what}."
            yield Problem("plan", message, plan.at("resolution"), "Give it in the unit of the levels.")
