"""Impossible input to a public name raises ValueError, by one rule for all of them.

A number may not be NaN, an `int` must be a count, a `Literal` one of its words, and a parameter that is listed in
`parameters` must lie in its range. Calls from within reportgen are not checked: the spec and the log have been, and a
search may rightly try a value that no user could mean.
"""

import inspect
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, wraps
from numbers import Number
from types import FrameType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin

import numpy as np

from reportgen.stats.parameters import COUNT, NUMBER, OWN_RANGES, PARAMETERS, Range


class Rule(NamedTuple):
    range: Range | None
    words: tuple[Any, ...]
    optional: bool

    def checked(self, name: str, value: Any) -> Any:
        """The value; for a count such as 10.0, as an int."""
        if value is None and self.optional:
            return value
        if self.words and not (isinstance(value, str | int) and value in self.words):
            raise ValueError(f"{name} must be one of {', '.join(map(str, self.words))}, not {value!r}")
        if self.range is None or isinstance(value, Iterator):
            return value
        try:
            has_gaps = self.optional and isinstance(value, tuple | list)
            listed = [each for each in value if each is not None] if has_gaps else value
            numbers = np.asarray(listed, dtype=float)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{name} must be {self.range.words}, not {value!r}") from None
        _, low, high, closed, whole = self.range
        inside = (numbers >= low if closed[0] else numbers > low) & (numbers <= high if closed[1] else numbers < high)
        if not np.all(inside := inside & (numbers == np.floor(numbers)) if whole else inside):
            raise ValueError(f"{name} must be {self.range.words}, not {numbers[~inside][0] if numbers.ndim else value}")
        is_count = whole and isinstance(value, Number) and not isinstance(value, int) and np.isfinite(numbers)
        return int(numbers) if is_count else value


def _members(annotation: Any) -> list[Any]:
    """What a value may be, or what its entries may."""
    if get_origin(annotation) in (Union, UnionType, tuple, list, Sequence):
        return [member for each in get_args(annotation) if each is not Ellipsis for member in _members(each)]
    return [annotation]


def _rule(owner: str, parameter: inspect.Parameter) -> Rule:
    members = _members(parameter.annotation)
    optional = type(None) in members or parameter.default is None
    members = [each for each in members if each is not type(None)]
    if members and all(get_origin(each) is Literal for each in members):
        return Rule(None, tuple(word for each in members for word in get_args(each)), optional)
    listed, meaning = PARAMETERS.get(parameter.name, (None, ""))
    # ArrayLike is a union that has `complex` in it, and may hold words.
    is_array = complex in members and (listed or not meaning)
    is_floats = float in members or any("float64" in str(each) and "Callable" not in str(each) for each in members)
    is_mapping = any(get_origin(each) is Mapping for each in members)
    found: Range | None
    if members == [int]:
        found = listed if listed and listed.whole else COUNT
    else:
        found = listed or NUMBER if is_array or (is_floats and not is_mapping) else None
    return Rule(OWN_RANGES.get(f"{owner}.{parameter.name}", found), (), optional)


@cache
def rules_of(owner: str, function: Callable[..., Any]) -> dict[str, Rule]:
    """For each named parameter, in order. `owner` is the public name, such as Boundary.fixed."""
    parameters = inspect.signature(function).parameters.values()
    return {
        each.name: _rule(owner, each) for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    }


def _is_own(frame: FrameType | None) -> bool:
    while frame and not frame.f_globals.get("__name__", "").startswith("reportgen."):
        frame = frame.f_back
    return frame is not None


def _checking(owner: str, function: Callable[..., Any]) -> Any:
    @wraps(function)
    def call(*values: Any, **named: Any) -> Any:
        if _is_own(sys._getframe(1)):
            return function(*values, **named)
        rules = rules_of(owner, function)
        first = [rule.checked(name, value) for (name, rule), value in zip(rules.items(), values, strict=False)]
        named = {name: rules[name].checked(name, value) if name in rules else value for name, value in named.items()}
        return function(*first, *values[len(first) :], **named)

    return call


def check_arguments(topic: dict[str, Any]) -> None:
    """Guard each public function of a topic, and each public class's constructor and methods. Give its `globals()`."""
    for name in topic["__all__"]:
        public = topic[name]
        if not inspect.isclass(public) and inspect.isfunction(inspect.unwrap(public)):
            topic[name] = _checking(name, public)
            topic[name].__module__ = topic["__name__"]  # Where pickle will look for it.
        elif inspect.isclass(public) and not issubclass(public, Exception):
            for base in (base for base in public.__mro__ if base.__module__.startswith("reportgen.")):
                _check_methods(base)


@cache
def _check_methods(owner: type) -> None:
    """Once only, though several public classes may inherit from it."""
    for key, member in list(vars(owner).items()):
        function = getattr(member, "__func__", member)
        is_public = key == "__init__" or not key.startswith("_")
        if is_public and inspect.isfunction(function) and function.__module__ == owner.__module__:
            guarded = _checking(f"{owner.__name__}.{key}".removesuffix(".__init__"), function)
            setattr(owner, key, guarded if function is member else type(member)(guarded))
