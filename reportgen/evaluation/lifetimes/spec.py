"""Times and shares, as a spec lists them."""

from typing import Annotated

from pydantic import AfterValidator

from reportgen.spec.values import Invalid, Many, Positive, Probability

SHORTEST_TIME, LONGEST_TIME = 1e-30, 1e30
_MAX_LISTED = 50


def _usable_time(value: float) -> float:
    if not SHORTEST_TIME <= value <= LONGEST_TIME:
        raise Invalid(f"{{key}} ({value:g}) is not between 1e-30 and 1e30.", "Use another unit.")
    return value


def _few(values: tuple[float, ...]) -> tuple[float, ...]:
    if len(values) > _MAX_LISTED:
        raise Invalid(f"{{key}} has {len(values)} entries.", f"Give at most {_MAX_LISTED}.")
    return values


Time = Annotated[Positive, AfterValidator(_usable_time)]
Times = Annotated[Many[Time], AfterValidator(_few)]
Shares = Annotated[Many[Probability], AfterValidator(_few)]
