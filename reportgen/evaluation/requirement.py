"""How a kind declares the keys of its requirement, for `diff`, and its options for `design`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal


@dataclass(frozen=True)
class RequirementKey:
    """A key that bears on what the product must show. A change to any other key is left to a person to judge."""

    path: str
    """Such as "p1" or "h1.scale"."""
    stricter: Literal["higher", "lower"] | None = None
    """Which way asks more of the product, where that is certain."""
    role: Literal["level", "model", "premise", "demand"] = "level"
    """level: a quality at which a test's risks are stated. model: an assumption under which they are computed.
    premise: what a criterion takes on trust, in a group too. To add one that has a direction weakens the test.
    demand: anything else that the product must meet."""
    unit: str | None = None
    """The path of the key that gives its unit. Values in different units are not compared."""
    applies: Callable[[Any], bool] = lambda _: True
    """From the entry's spec: whether `stricter` holds for it."""
    eases: bool = False
    """For a model: another value can ease a test at the same stated risk, so a new rule is held to the old value."""


BETA = RequirementKey("beta", "lower", "demand")
"""Every test has it, so no kind declares it."""


def value_at(spec: Any, path: str) -> Any:
    """None where the spec lacks any step of the path."""
    return reduce(lambda part, name: getattr(part, name, None), path.split("."), spec)


@dataclass(frozen=True)
class DesignOption:
    """An option of `reportgen design`, besides --alpha and --beta. Kinds that share a name share the flag."""

    name: str
    """With underscores, as in the spec."""
    metavar: str
    help: str
    selects: bool = False
    """Whether it states this kind's requirement, and so tells `design` which kind is meant."""
