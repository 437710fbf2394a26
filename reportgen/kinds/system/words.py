"""A system's figures and methods in words."""

import math

from reportgen.formats import Towards, count, listing, number, probability, stated
from reportgen.kinds.system.spec import SystemSpec

_MAX_DECIMALS = 9
GLOSSARY = {
    "System reliability": "The probability that the system works, from new and without repair, until the stated time.",
    "Minimal cut set": "Parts whose failure together fails the system, with none to spare.",
}


def decimals_for(*values: float | None) -> int:
    """Three digits in the chance of failure of the best of these reliabilities, as a percentage."""
    gaps = [1 - value for value in values if value is not None and value < 1]
    return min(_MAX_DECIMALS, max((-math.floor(math.log10(gap * 1.000001)) for gap in gaps), default=4))


def share(value: float, towards: Towards = "nearest", decimals: int | None = None) -> str:
    """A reliability. One that is computed as 0 or 1 may only have been rounded to it, so neither is printed."""
    return probability(value, towards, _MAX_DECIMALS + 2, max(1, decimals or decimals_for(value)))


def against(value: float, required: float | None) -> str:
    """Rounded down, but to no fewer decimals than the requirement has, so that it reads on the side where it is."""
    own = len(stated(required).rstrip("%").partition(".")[2]) if required else 0
    return share(value, "down", max(own, decimals_for(value)))


def chance(value: float) -> str:
    """A probability of failure, which is often too small for a percentage."""
    if 0 < value < 1e-3:
        return f"{value:.2e}".replace("e-0", "e-").replace("-", "−")
    return ">\u00a00.999" if value > 0.999 else number(value, digits=3)


def structure(spec: SystemSpec) -> str:
    parts = len(spec.appearances)
    if spec.fault_tree:
        return f"a fault tree of {count(parts, 'basic event')}"
    return f"a block diagram of {count(parts, 'part')}"


def requirement(spec: SystemSpec) -> str:
    assert spec.require is not None
    return f"{stated(spec.require.reliability)}{spec.when(spec.main_time)}"


def rule(spec: SystemSpec) -> str:
    if not spec.require:
        return ""
    judged = (
        f"one-sided {stated(spec.confidence)} lower bound of the system's" if spec.sources else "system's calculated"
    )
    return f"Accept if the {judged} reliability is at least {requirement(spec)}."


def describe(spec: SystemSpec) -> str:
    times = listing(spec.when(time).removeprefix(" at ") for time in spec.times)
    sources = listing(f"'{name}'" for name in spec.sources)
    sentences = (
        f"The reliability of the system{times and f' at {times}'}, from {structure(spec)}, "
        "with its minimal cut sets and the importance of each part.",
        sources and f"The uncertainty of the data of {sources} is carried into its confidence limits.",
        rule(spec) or "It gives no verdict.",
    )
    return " ".join(filter(None, sentences))
