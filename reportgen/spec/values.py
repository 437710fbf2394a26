"""The types of a spec's scalars. Each converts the source text itself, and says what to write when it cannot."""

import math
import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, WithJsonSchema

T = TypeVar("T")
_NUMBER = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?"
_ID = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,59}"


class Invalid(ValueError):
    """Raised by a validator. `{key}` in the message stands for the key that is being read."""

    def __init__(self, message: str, hint: str = "", code: str = "invalid_value") -> None:
        super().__init__(message)
        self.message, self.hint, self.code = message, hint, code


def _scalar(value: Any, wanted: str) -> str:
    if value is None:
        raise Invalid("{key} has no value.", f"Give it {wanted}, or remove it.")
    if isinstance(value, list | dict):
        hint = "Put text in quotes if it has ': ' or starts with a bracket." if wanted == "text" else "Give one value."
        raise Invalid(f"{{key}} must be {wanted}, not a {'list' if isinstance(value, list) else 'mapping'}.", hint)
    return str(value).strip()


def _decimal(text: str) -> Decimal:
    digits = re.sub(r"(?<=\d)_(?=\d)", "", text.replace("−", "-"))
    if re.fullmatch(_NUMBER, digits, re.ASCII) and math.isfinite(float(digits)):
        return Decimal(digits)
    if re.fullmatch(r"[-+]?[\d.]+(,[\d.]+)+", digits):
        hint = "Write numbers with a decimal point and without thousands separators: 0.99, 2000."
        raise Invalid(f"{{key}} has a comma in '{text}'.", hint, "comma")
    raise Invalid(f"{{key}} must be a number, not '{text[:60]}'.", "Write the number alone, such as 5, 0.25 or 1e-3.")


def _number(value: Any) -> float:
    return float(_decimal(_scalar(value, "a number")))


def _integer(value: Any) -> int:
    exact = _decimal(_scalar(value, "a whole number"))
    if exact != exact.to_integral_value():
        raise Invalid(f"{{key}} must be a whole number, not {exact}.", "Round it.")
    return int(exact)


def _proportion(value: Any) -> float:
    text = _scalar(value, "a proportion")
    share = float(_decimal(text[:-1].strip()) / 100 if text.endswith("%") else _decimal(text))
    if not 0 <= share <= 1:
        hint = f"For a percentage, write {text}%." if 1 < share <= 100 else "Write it as 0.95 or as 95%."
        raise Invalid(f"{{key}} ({text}) must be between 0 and 1.", hint)
    return share


def complement(share: float) -> float:
    """In decimals, since in floats 1 − 0.95 is not 0.05."""
    return float(1 - Decimal(repr(share)))


def _percentage(value: Any) -> float:
    text = _scalar(value, "a percentage")
    if not text.endswith("%"):
        hint = "Write it as a percentage, such as 1.0%: both 1.0 and 0.01 are written for that."
        raise Invalid(f"{{key}} ({text[:60]}) needs its percent sign.", hint, "percent_sign")
    return _proportion(text)


def _uncertain(share: float) -> float:
    if share in (0, 1):
        raise Invalid(f"{{key}} cannot be exactly {share:.0%}.", "No test gives certainty: use a value in between.")
    return share


def _positive(value: float) -> float:
    if value <= 0:
        raise Invalid(f"{{key}} ({value:g}) must be above 0.", "Give a positive number.")
    return value


def _not_negative(value: float) -> float:
    if value < 0:
        raise Invalid(f"{{key}} ({value:g}) cannot be negative.", "Give 0 or more.")
    return value


def _text(value: Any) -> str:
    text = _scalar(value, "text")
    if not text:
        raise Invalid("{key} is empty.", "Give it text, or remove it.")
    return text


def _flag(value: Any) -> bool:
    word = _scalar(value, "true or false").lower()
    if word not in ("true", "yes", "on", "false", "no", "off"):
        raise Invalid(f"{{key}} must be true or false, not '{word[:60]}'.", "Write true or false.")
    return word in ("true", "yes", "on")


def _date(value: Any) -> date:
    text = _scalar(value, "a date")
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Invalid(f"{{key}} must be a date, not '{text[:60]}'.", "Write it year first: 2026-03-02.") from None


def _identifier(value: Any) -> str:
    text = _text(value)
    if not re.fullmatch(_ID, text) or ".." in text:
        hint = "It becomes part of file names: use up to 60 letters, digits, '-', '_' and '.'; put the rest in 'title'."
        raise Invalid(f"{{key}} cannot be '{text[:80]}'.", hint, "invalid_id")
    return text


def _one_or_many(value: Any) -> Any:
    return [value] if isinstance(value, str | dict) else value


def _schema(kind: str, suffix: str = "", **limits: float) -> WithJsonSchema:
    """Editors type scalars by YAML's rules, under which `99%` and some spellings of numbers are strings."""
    return WithJsonSchema({"type": [kind, "string"], "pattern": f"^{_NUMBER}{suffix}$", **limits})


_ANY_SCALAR = WithJsonSchema({"type": ["string", "number", "boolean"]})

Text = Annotated[str, BeforeValidator(_text), _ANY_SCALAR]
Identifier = Annotated[str, BeforeValidator(_identifier), _ANY_SCALAR]
Flag = Annotated[bool, BeforeValidator(_flag)]
Date = Annotated[date, BeforeValidator(_date)]
Number = Annotated[float, BeforeValidator(_number), _schema("number")]
Positive = Annotated[float, BeforeValidator(_number), AfterValidator(_positive), _schema("number", exclusiveMinimum=0)]
NotNegative = Annotated[float, BeforeValidator(_number), AfterValidator(_not_negative), _schema("number", minimum=0)]
Count = Annotated[int, BeforeValidator(_integer), AfterValidator(_not_negative), _schema("integer", minimum=0)]
PositiveCount = Annotated[int, BeforeValidator(_integer), AfterValidator(_positive), _schema("integer", minimum=1)]
Proportion = Annotated[float, BeforeValidator(_proportion), _schema("number", " ?%?", minimum=0, maximum=1)]
"""From 0 to 1, both included; 99% is read too."""
Probability = Annotated[
    float,
    BeforeValidator(_proportion),
    AfterValidator(_uncertain),
    _schema("number", " ?%?", exclusiveMinimum=0, exclusiveMaximum=1),
]
"""Between 0 and 1, both excluded."""
Percentage = Annotated[
    float,
    BeforeValidator(_percentage),
    AfterValidator(_uncertain),
    WithJsonSchema({"type": "string", "pattern": f"^{_NUMBER} ?%$"}),
]
"""A `Probability` that has to be written with its percent sign."""


class _Prose(str):
    """Marks text that takes Markdown, so that the figures it names can be found."""


Prose = Annotated[str, BeforeValidator(_text), AfterValidator(_Prose), _ANY_SCALAR]


def is_prose(value: object) -> bool:
    return isinstance(value, _Prose)


class _OneOrManySchema:
    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        array = handler(core)
        return {"anyOf": [array, array["items"]]}


Many = Annotated[tuple[T, ...], BeforeValidator(_one_or_many), _OneOrManySchema()]
"""A list; a single entry may stand without the brackets."""
