"""The factor by which time on test stands for time in use. It is an assumption: no test here can check it."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator

from reportgen.evaluation.requirement import DesignOption, RequirementKey
from reportgen.formats import exact, number
from reportgen.problems import InputError, Problem
from reportgen.spec.model import Model, key
from reportgen.spec.values import Number, Positive

ACCELERATION_KEY = RequirementKey("acceleration", role="model", eases=True)
ACCELERATION_OPTION = DesignOption(
    "acceleration", "FACTOR|EV,USE,TEST", "Time in use for each unit of time on test; or Arrhenius, in eV, °C and °C."
)
_BOLTZMANN_EV = 8.617333262e-5
_ZERO_CELSIUS = 273.15
_LARGEST = 1e9


class Arrhenius(Model):
    """Acceleration by heat: exp(energy/k · (1/use − 1/test)), with the temperatures in kelvin."""

    energy_ev: Positive = key("The activation energy in eV, such as 0.7.")
    use_c: Number = key("The temperature in use, in °C.")
    test_c: Number = key("The temperature on test, in °C.")

    @property
    def exponent(self) -> float:
        use, test = self.use_c + _ZERO_CELSIUS, self.test_c + _ZERO_CELSIUS
        return self.energy_ev / _BOLTZMANN_EV * (1 / use - 1 / test)

    def validate_keys(self) -> Iterator[Problem]:
        if self.test_c < self.use_c:
            message = f"test_c ({exact(self.test_c)}) is below use_c ({exact(self.use_c)})."
            yield Problem("acceleration", message, self.at("test_c"), "Are they swapped?")
        elif self.use_c <= -_ZERO_CELSIUS:
            yield Problem("acceleration", "use_c must be above absolute zero.", self.at("use_c"), "Give it in °C.")
        elif self.exponent > math.log(_LARGEST):
            message = f"these figures give an acceleration factor above {_LARGEST:,.0f}."
            yield Problem("acceleration", message, self.at("energy_ev"), "Give the energy in eV, and both in °C.")


class AccelerationModel(Model):
    """How much time in use one unit of time on test stands for. A bare number is the factor."""

    factor: Positive | None = key("The acceleration factor, if it is given.", None)
    arrhenius: Arrhenius | None = key("Or the figures of the Arrhenius law, from which it follows.", None)

    @property
    def value(self) -> float:
        return math.exp(self.arrhenius.exponent) if self.arrhenius else self.factor or 1.0

    def validate_keys(self) -> Iterator[Problem]:
        if (self.factor is None) == (self.arrhenius is None):
            hint = "Write a number, or {arrhenius: {energy_ev: 0.7, use_c: 55, test_c: 125}}."
            yield Problem("acceleration", "acceleration needs either a factor or arrhenius.", self.at(), hint)


class _OrNumber:
    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [{"type": "number", "exclusiveMinimum": 0}, handler(core)]}


def _spelled_out(value: Any) -> Any:
    return {"factor": value} if isinstance(value, str | int | float) else value


Acceleration = Annotated[AccelerationModel, BeforeValidator(_spelled_out), _OrNumber()]


def factor_of(acceleration: AccelerationModel | None) -> float:
    return acceleration.value if acceleration else 1.0


def factor_text(acceleration: AccelerationModel) -> str:
    return exact(acceleration.factor) if acceleration.factor else number(acceleration.value, digits=5)


def assumption(acceleration: AccelerationModel) -> str:
    """For the sentence that claims the confidence, after "assuming"."""
    return f"an acceleration factor of {factor_text(acceleration)}"


def factor_problems(test: Model, acceleration: AccelerationModel | None) -> Iterator[Problem]:
    """For the `validate_keys` of the part that has the key, since a bare number has no line of its own."""
    if acceleration and acceleration.factor and not 1 / _LARGEST <= acceleration.factor <= _LARGEST:
        message = f"acceleration ({acceleration.factor:g}) must lie between {1 / _LARGEST:g} and {_LARGEST:g}."
        yield Problem("acceleration", message, test.at("acceleration"), "Correct it.")


def from_option(text: str) -> Any:
    """The key's value from --acceleration."""
    values = text.split(",")
    if len(values) == 3:
        return {"arrhenius": dict(zip(Arrhenius.model_fields, values, strict=True))}
    if values[1:]:
        hint = "Write --acceleration 20, or for the Arrhenius law --acceleration 0.7,55,125."
        raise InputError(Problem("usage", "--acceleration needs 1 number or 3.", hint=hint))
    return text
