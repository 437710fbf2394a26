"""What is fixed before any data: which tests and analyses may supply a part, and how the system is judged."""

from collections.abc import Iterator, Mapping

from reportgen.formats import listing
from reportgen.kinds.system.spec import SystemSpec
from reportgen.logs.units import same_unit
from reportgen.problems import Place, Problem, suggest
from reportgen.spec.entries import EntrySpec
from reportgen.stats.systems.bounds import SystemEstimate


def validate_sources(spec: SystemSpec, entries: Mapping[str, EntrySpec]) -> Iterator[Problem]:
    able = [name for name, entry in entries.items() if entry.GIVES_RELIABILITY]
    ages = any(part.ages for part in spec.used.values())
    for name, parts in spec.sources.items():
        place = spec.parts[parts[0]].at("from")
        if name in able:
            ages |= entries[name].GIVES_RELIABILITY == "over_time" or bool(getattr(entries[name], "life", None))
            yield from _misfits(spec, entries[name], place)
        elif name in entries:
            message = f"'{name}' is of the kind {entries[name].kind}, which gives no reliability for a part."
            hint = f"Use {listing(able, 'or')}, or give the part a figure." if able else "Give the part a figure."
            yield Problem("source_kind", message, place, hint)
        else:
            hint = suggest(name, able) if able else "Add that test or analysis, or give the part a figure."
            yield Problem("unknown_id", f"the spec has no test or analysis '{name}'.", place, hint)
    if ages and not spec.times:
        message = "a part's reliability depends on the time, and no time is given."
        yield Problem("missing_key", message, spec.at(), "Add the length of the mission: at: [1000].")


def _misfits(spec: SystemSpec, source: EntrySpec, place: Place | None) -> Iterator[Problem]:
    """A figure holds only in its own unit of time, and for units like those tested."""
    unit = getattr(getattr(source, "life", None) or source, "unit", None)
    if unit and not same_unit(unit, spec.unit):
        message = f"'{source.id}' counts in {unit}, and this system in {spec.unit}."
        yield Problem("unit_mismatch", message, place, "Give both the same 'unit'; nothing is converted.")
    if getattr(source, "lot_size", None):
        message = f"'{source.id}' bounds the good share of a whole lot, and its untested units can be worse than that."
        yield Problem("source_lot", message, place, "Remove lot_size from the test, or give the part a figure.")


def meets(spec: SystemSpec, found: SystemEstimate) -> bool:
    """By the one-sided lower bound; where every figure is given, by the calculated value."""
    assert spec.require is not None
    judged = found.value if found.method == "given" else found.lower_one_sided
    # 0.9 × 0.9 must meet 0.81, whatever its last bit.
    return (judged or 0) >= spec.require.reliability - 1e-14
