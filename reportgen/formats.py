"""Numbers and words as they are printed, in documents and in the terminal alike.

Bounds and risks are rounded towards caution, and nothing is printed as 0 or 100% that is not.
"""

import re
from collections.abc import Iterable
from datetime import date, datetime, time
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import Literal

from reportgen.digits import Rounded, figure

Towards = Literal["nearest", "up", "down"]
_ROUNDING = {"nearest": ROUND_HALF_EVEN, "up": ROUND_CEILING, "down": ROUND_FLOOR}
_MAX_DECIMALS = 7
# Control characters, and the two that can turn the digits after them around.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202d\u202e\ud800-\udfff]")


def _decimal(value: float) -> Decimal:
    """The value without the noise in its last bits, which would otherwise round 5% up to 5.01%."""
    return Decimal(f"{value:.13g}")


def _plain(value: Decimal) -> str:
    if value and not Decimal("1e-6") <= abs(value) < Decimal("1e15"):
        return f"{value.normalize():e}".replace("e+", "e")
    return f"{value:,f}"


def percent(value: float, towards: Towards = "nearest", digits: int = 3) -> str:
    """A proportion, with `digits` significant digits in its distance from 0 or from 1: 4.43%, 96.01%.

    Exactly 0 and 1 are printed as such. Use `probability` for a computed value that can only have underflowed to them.
    """
    if value in (0, 1):
        return f"{value:.0%}"
    return probability(value, towards, digits, _MAX_DECIMALS)


def probability(value: float, towards: Towards = "nearest", digits: int = 3, decimals: int = 4) -> str:
    """Like `percent`, for a value that is never truly 0 or 1: past `decimals` it reads "< 0.0001%"."""
    share, least = _decimal(value) * 100, Decimal(1).scaleb(-decimals)
    if share < least:
        return f"<\u00a0{least:f}%"
    if share > 100 - least:
        return f">\u00a0{100 - least:f}%"
    zeros = -1 - min(share, 100 - share).adjusted()
    places = max(0, min(decimals, digits + zeros))
    text = f"{share.quantize(Decimal(1).scaleb(-places), _ROUNDING[towards]):f}%"
    # Fewer digits are asked for where no more are known. A risk or a bound keeps all of its own.
    fewest = min(places, max(2, 2 + zeros)) if towards == "nearest" else None
    return text if digits < 3 else figure(text, Rounded(share, places, _ROUNDING[towards], "%", fewest))


def risk(value: float) -> str:
    """A true risk, rounded up."""
    return probability(value, "up")


def stated(value: float) -> str:
    """A proportion that the user gave, with all its digits and no more: 99%, 99.95%."""
    return f"{(_decimal(value) * 100).normalize():f}%"


def number(value: float, towards: Towards = "nearest", digits: int = 4) -> str:
    """A computed quantity to `digits` significant digits, keeping every digit before the point: 1,588 or 0.01773."""
    if value == 0 or abs(value) == float("inf"):
        return {0: "0", float("inf"): "∞"}.get(value, "−∞")
    exact_value = _decimal(value)
    exponent = exact_value.adjusted() - digits + 1
    if abs(value) < 1e15:
        exponent = min(exponent, 0)
    text = _plain(exact_value.quantize(Decimal(1).scaleb(exponent), _ROUNDING[towards])).replace("-", "−")
    return text if digits < 3 or "e" in text else figure(text, Rounded(exact_value, -exponent, _ROUNDING[towards]))


def exact(value: float) -> str:
    """A quantity that the user gave, with all its digits and no more: 5, 74.03, 2,000."""
    return _plain(Decimal(f"{value:.15g}").normalize()).replace("-", "−")


def in_full(value: float) -> str:
    """As `exact`, for a value that has not been rounded, so that a column may add zeros to it."""
    text, whole = exact(value), Decimal(f"{value:.15g}")
    return text if "e" in text else figure(text, Rounded(whole, len(text.partition(".")[2]), ROUND_HALF_EVEN))


def with_unit(text: str, unit: str | None) -> str:
    return text + f"\u00a0{unit}" if unit else text


def count(n: int, noun: str, plural: str | None = None) -> str:
    """1 trial, 1,567 trials."""
    return f"{n:,} {noun if n == 1 else plural or noun + 's'}"


def listing(words: Iterable[str], conjunction: str = "and", most: int = 12) -> str:
    """a, b and c; past `most` words, the rest are counted."""
    items = list(words)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


def day(moment: date | datetime) -> str:
    """An ISO date, with the time of day where there is one."""
    if isinstance(moment, datetime) and moment.time() != time():
        return moment.isoformat(" ", "seconds" if moment.second else "minutes")
    return moment.isoformat()[:10]


def sentence(text: str) -> str:
    """The user's text, closed with a full stop unless it has its own."""
    text = text.strip()
    return text if text.endswith((".", "!", "?", "。")) else f"{text}."


def printable(text: str) -> str:
    """Text in which control characters are spelled out, so that they are seen and not obeyed."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
