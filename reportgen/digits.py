"""The one rule by which the figures in a table's column get the same number of decimals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

_MOST_DIGITS = 5


@dataclass(frozen=True)
class Rounded:
    """A number as it is printed alone, with what it takes to print it to other decimals."""

    value: Decimal
    decimals: int
    rounding: str
    unit: str = ""
    least: int | None = None
    """The fewest decimals that it can do with, if those are fewer."""


class Figure(str):
    """Text that remembers the numbers in it. Adding text with + keeps them; formatting gives plain text."""

    parts: tuple[str | Rounded, ...]

    def __add__(self, other: str) -> str:
        return _joined(self, other) if type(other) in (str, Figure) else NotImplemented

    def __radd__(self, other: str) -> str:
        return _joined(other, self) if type(other) is str else NotImplemented


def figure(text: str, *parts: str | Rounded) -> str:
    made = Figure(text)
    made.parts = parts
    return made


def without_end_zeros(text: str) -> str:
    """A number with no zeros at the end of its decimals, unless its column puts them back."""
    if "." not in text or "e" in text:
        return text
    short = text.rstrip("0").rstrip(".")
    decimals = len(short.partition(".")[2])
    parts = (replace(each, decimals=decimals) if isinstance(each, Rounded) else short for each in _parts(text))
    return figure(short, *parts)


def _parts(text: str) -> tuple[str | Rounded, ...]:
    return text.parts if isinstance(text, Figure) else (text,)


def _joined(left: str, right: str) -> str:
    return figure(f"{left}{right}", *_parts(left), *_parts(right))


def _numbers(cell: str) -> list[tuple[int, str, Rounded]]:
    """Each with its place and its unit, which is its own or else follows it after a no-break space."""
    parts = _parts(cell)
    return [
        (index, part.unit or (after if isinstance(after, str) and after.startswith("\u00a0") else ""), part)
        for index, (part, after) in enumerate(zip(parts, (*parts[1:], ""), strict=True))
        if isinstance(part, Rounded)
    ]


def matched(column: Sequence[str]) -> list[str]:
    """The figures of one unit, each rounded afresh in its own direction, to the decimals that the finest needs.

    Figures of very different sizes keep their own decimals, since the large ones would claim too much.
    """
    by_unit: dict[str, list[Rounded]] = {}
    for cell in column:
        for _, unit, number in _numbers(cell):
            by_unit.setdefault(unit, []).append(number)
    common = {unit: _common_decimals(numbers) for unit, numbers in by_unit.items()}

    def written(cell: str) -> str:
        parts = list(_parts(cell))
        for index, unit, number in _numbers(cell):
            decimals = number.decimals if (shared := common[unit]) is None else shared
            value = number.value.quantize(Decimal(1).scaleb(-decimals), number.rounding)
            parts[index] = f"{value:,f}{number.unit}".replace("-", "−")
        return "".join(map(str, parts))

    return [written(cell) if isinstance(cell, Figure) else cell for cell in column]


def _common_decimals(numbers: Sequence[Rounded]) -> int | None:
    needed = max(each.decimals if each.least is None else each.least for each in numbers)
    decimals = max(needed, min(each.decimals for each in numbers))
    lengthened = (each for each in numbers if each.decimals < decimals and not each.unit)
    most = max(_MOST_DIGITS, *(each.value.adjusted() + 1 + each.decimals for each in numbers))
    return None if any(each.value.adjusted() + 1 + decimals > most for each in lengthened) else decimals
