"""What a spec says about an analysis of life data."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import AfterValidator

from reportgen.evaluation.lifetimes.spec import Shares, Time, Times
from reportgen.evaluation.requirement import RequirementKey
from reportgen.problems import Problem
from reportgen.spec.entries import AnalysisSpec
from reportgen.spec.model import Model, key
from reportgen.spec.values import Invalid, Many, Positive, Probability, Text

SingleModel = Literal["weibull", "lognormal", "exponential"]
AnyModel = Literal["weibull", "lognormal", "exponential", "weibull_mixture"]
State = Literal["failed", "suspended", "left", "interval"]
SINGLE_MODELS: tuple[SingleModel, ...] = ("weibull", "lognormal", "exponential")


def _usable_shape(value: float) -> float:
    if not 0.05 <= value <= 10_000:
        raise Invalid(f"{{key}} ({value:g}) is not between 0.05 and 10000.", "It is the shape, not the scale.")
    return value


class LifeRequirement(Model):
    """A reliability that the one-sided lower confidence bound must reach."""

    reliability: Probability = key("The least share of units that must survive, such as 0.9.")
    time: Time = key("The time that they must survive.", alias="at")


class LifeDataSpec(AnalysisSpec):
    """Distributions fitted to the lives of units, some of which may not have failed."""

    GIVES_RELIABILITY = "over_time"

    kind: Literal["life_data"] = key("life_data: life distributions from failure and suspension times.")
    unit: Text | None = key("The unit of the times, such as h, km or cycles.", None)
    models: Many[AnyModel] = key("The models to fit and rank; weibull_mixture has two populations.", SINGLE_MODELS)
    model: SingleModel | None = key(
        "The model that the verdict, the tables and any system rest on. By default the first of weibull, lognormal "
        "and exponential that `models` has.",
        None,
    )
    shape: Annotated[Positive, AfterValidator(_usable_shape)] | None = key(
        "The Weibull shape, where it is known beforehand; it gives bounds from few failures or none.", None
    )
    times: Times = key("The times at which to tabulate the measures. By default a few within the data.", (), "at")
    b_lives: Shares = key("The shares failed whose lives are wanted: 10% gives B10.", (0.01, 0.05, 0.1, 0.5))
    require: LifeRequirement | None = key("A requirement to judge, such as {reliability: 0.9, at: 1000}.", None)
    states: dict[str, State] = key("The log's own words for the states, such as {1: failed, 0: suspended}.", {})

    @property
    def judges(self) -> bool:
        return self.require is not None

    @property
    def basis(self) -> SingleModel:
        """Settled by the spec, since a bound would lose its confidence if the data chose the model."""
        return self.model or next((name for name in SINGLE_MODELS if name in self.models), "weibull")

    @property
    def wanted_models(self) -> tuple[AnyModel, ...]:
        return tuple(dict.fromkeys((*self.models, self.basis)))

    def shape_of(self, model: str) -> float | None:
        return self.shape if model == "weibull" else None

    def validate_keys(self) -> Iterator[Problem]:
        if not self.models:
            yield Problem("no_models", "models is empty.", self.at("models"), "List at least one, or remove the key.")
        if self.model and self.model not in self.models:
            hint = "Add it to models, or choose one of them."
            yield Problem("model_not_listed", f"the model {self.model} is not among models.", self.at("model"), hint)
        if self.shape and "weibull" not in self.wanted_models:
            message = "shape belongs to the Weibull model, which is not among models."
            yield Problem("shape_unused", message, self.at("shape"), "Add weibull to models, or remove shape.")


REQUIREMENT = (
    RequirementKey("confidence", "higher", "demand", applies=lambda spec: spec.judges),
    RequirementKey("require.reliability", "higher", "demand", unit="unit"),
    RequirementKey("require.at", "higher", "demand", unit="unit"),
)
