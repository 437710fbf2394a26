"""What an auditor asks of a report besides the results: the conditions as measured, and the uncertainty of readings."""

from collections.abc import Iterator, Sequence

from reportgen.evaluation.conditions import condition_text, not_within
from reportgen.evaluation.rows import folded, line_of
from reportgen.exhibits import Table
from reportgen.formats import count, exact, listing, with_unit
from reportgen.logs import Log
from reportgen.problems import Problem, suggest
from reportgen.spec.entries import Condition, EntrySpec, Limits, Spec
from reportgen.spec.parts import Record, Uncertainty


def _own(entry: EntrySpec, key: str) -> list[Limits]:
    """Its criteria or its conditions, with those of its groups."""
    return [each for part in (entry, *getattr(entry, "groups", ())) for each in getattr(part, key, ())]


def _is_named(limits: Limits, name: str) -> bool:
    return folded(name) in map(folded, filter(None, (limits.column, limits.name)))


def _measured(entries: Sequence[EntrySpec]) -> list[Limits]:
    return [
        each for entry in entries for key in ("criteria", "conditions") for each in _own(entry, key) if each.measured
    ]


def record_problems(spec: Spec, record: Record) -> Iterator[Problem]:
    """What the record names must be in the spec, or it would be printed nowhere."""
    unlogged = [each for test in spec.tests for each in test.conditions if not each.column]
    for found in record.conditions:
        if not any(_is_named(each, found.condition) for each in unlogged):
            message = f"the spec has no condition '{found.condition[:80]}' that is given as text alone."
            near = suggest(found.condition, [each.text or "" for each in unlogged]) if unlogged else ""
            hint = f"{near} A condition with a column is measured from the log.".strip()
            yield Problem("unknown_condition", message, found.at("condition"), hint)
    measured = _measured(spec.entries)
    for given in record.uncertainty:
        named = [each for each in measured if _is_named(each, given.quantity)]
        if not named and not given.unit:
            message = f"the spec has no measured criterion or condition '{given.quantity[:80]}'."
            near = suggest(given.quantity, [each.column or "" for each in measured]) if measured else ""
            hint = f"{near} For another quantity, give its unit.".strip()
            yield Problem("unknown_quantity", message, given.at("quantity"), hint)
        elif others := [each.unit for each in named if given.unit and each.unit != given.unit]:
            message = f"the uncertainty of {given.quantity} is in {given.unit}, and its limits are not."
            hint = f"Give it in {others[0] or 'the unit of the limits'}, and leave unit out."
            yield Problem("uncertainty_unit", message, given.at("unit"), hint)


def narrow_guard_bands(entry: EntrySpec, record: Record) -> Iterator[Problem]:
    for given in record.uncertainty:
        bands = [
            (getattr(each, "guard_band", 0), each) for each in _measured([entry]) if _is_named(each, given.quantity)
        ]
        for band, limits in [pair for pair in bands if 0 < pair[0] < given.value][:1]:
            message = (
                f"the guard band on {limits.name} ({with_unit(exact(band), limits.unit)}) is narrower than "
                f"the measurement uncertainty ({with_unit(exact(given.value), limits.unit)})."
            )
            hint = "A reading that passes may then be outside the specified limits. Make sure that the customer agrees."
            yield Problem("narrow_guard_band", message, given.at("value"), hint)


def uncertainty_table(entries: Sequence[EntrySpec], record: Record) -> Table | None:
    """With a row, too, for each guard band whose uncertainty the record leaves out."""
    if not record.uncertainty:
        return None

    def row(limits: Limits | None, given: Uncertainty | None) -> tuple[str, ...]:
        name, unit = (limits.name, limits.unit) if limits else (given.quantity, given.unit) if given else ("", None)
        band = getattr(limits, "guard_band", 0)
        return (
            name,
            f"±{with_unit(exact(given.value), unit)}" if given else "not recorded",
            exact(given.k) if given and given.k else "",
            with_unit(exact(band), unit) if band else "none",
            (given and given.basis) or "",
        )

    measured, rows = _measured(entries), []
    for given in record.uncertainty:
        named = [each for each in measured if _is_named(each, given.quantity)]
        rows += [row(each, given) for each in named] if named else [row(None, given)] if given.unit else []
    guarded = (each for each in measured if getattr(each, "guard_band", 0))
    rows += [
        row(each, None) for each in guarded if not any(_is_named(each, one.quantity) for one in record.uncertainty)
    ]
    headings = ("Quantity", "Uncertainty", "Coverage factor", "Guard band", "Basis")
    kept = [index for index in range(len(headings)) if any(each[index] for each in rows)]
    cells = [[each[index] for index in kept] for each in dict.fromkeys(rows)]
    align = "".join("lrrrl"[index] for index in kept)
    return Table("Measurement uncertainty", [headings[index] for index in kept], cells, align) if rows else None


def measured_conditions(entry: EntrySpec, log: Log, record: Record) -> Table | None:
    """Each condition as agreed, beside what the log or the record shows."""

    def row(condition: Condition, rows: Sequence[int], of: str = "") -> tuple[str, str, str, str]:
        found = (each.measured for each in record.conditions if _is_named(condition, each.condition))
        shown = _as_logged(condition, log, rows) if condition.column else "; ".join(found)
        agreed = condition_text(condition) or "as stated"
        return condition.name + of, condition.column or "not logged", agreed, shown or "not recorded"

    rows = [row(each, range(len(log))) for each in getattr(entry, "conditions", ())]
    for group in getattr(entry, "groups", ()):
        cells = log.words(getattr(entry, "group_column", "")) if group.conditions else ()
        own = [index for index, cell in enumerate(cells) if folded(cell) == folded(group.name)]
        rows += [row(each, own, f" ({group.name})") for each in group.conditions if each.column]
    headings = ("Condition", "Log column", "Agreed limits, inclusive", "As measured")
    return Table("Test conditions", headings, rows) if rows else None


def _as_logged(condition: Condition, log: Log, rows: Sequence[int]) -> str:
    column = condition.column or ""
    if column not in log.text:
        return ""
    astray = dict(not_within(condition, log, rows))
    within = [row for row in rows if row not in astray]
    if condition.one_of:
        seen = {folded(cell) for cell in {log.text[column][row] for row in within}}
        text = listing(f"“{word}”" for word in condition.one_of if folded(word) in seen)
    else:
        readings = [reading for row in within if (reading := log.numbers[column][row]) is not None]
        ends = dict.fromkeys(exact(end(readings)) for end in (min, max) if readings)
        text = with_unit(" to ".join(ends), condition.unit) if ends else ""
    outside = [f"{reading} on line {line_of(log, row)}" for row, reading in astray.items() if reading]
    parts = [
        text and f"{text} in {count(len(within), 'row')}",
        f"outside the limits: {listing(outside, most=4)}" if outside else "",
    ]
    return "; ".join(filter(None, parts))
