"""What the spec alone says of a system, for both documents."""

from reportgen.evaluation.kind import View
from reportgen.exhibits import Table
from reportgen.formats import listing, stated
from reportgen.kinds.system import words
from reportgen.kinds.system.drawing import drawings
from reportgen.kinds.system.groups import BlockGroup, walk
from reportgen.kinds.system.spec import SystemSpec


def plan_view(spec: SystemSpec) -> View:
    repeated = [name for name, times in spec.appearances.items() if times > 1]
    return {
        "drawings": drawings(spec),
        "parts": _parts(spec),
        "rule": words.rule(spec),
        "confidence": stated(spec.confidence),
        "repeated": listing(repeated, most=8),
        "sources": len(spec.sources),
        "shared": any(parts[1:] for parts in spec.sources.values()),
        "given": spec.takes_given,
        "standby": any(isinstance(each, BlockGroup) and each.standby for each, _ in walk(spec.top, None)),
    }


def _parts(spec: SystemSpec) -> Table:
    """Parts that differ only in name share a row."""
    alike: dict[tuple[str, str], list[str]] = {}
    for name, part in spec.used.items():
        alike.setdefault((part.title or "", part.figure(spec.unit)), []).append(name)
    titled = any(title for title, _ in alike)
    rows = [(", ".join(names), *[title] * titled, figure) for (title, figure), names in alike.items()]
    noun = "Basic event" if spec.fault_tree else "Part"
    return Table(f"{noun}s and their figures", (noun, *["Description"] * titled, "Figure"), rows)
