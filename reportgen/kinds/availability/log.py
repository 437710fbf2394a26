"""From the rows of a log to whole cycles of up and down time. No row is dropped or guessed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from reportgen.evaluation.conditions import check_conditions, condition_columns
from reportgen.evaluation.no_tests import void_column, void_reasons
from reportgen.evaluation.parts import doubt_more_time
from reportgen.evaluation.rows import check_repeats, pointer_to
from reportgen.evaluation.timed.clock import bare_dates, unit_length
from reportgen.evaluation.timed.keys import LONGEST
from reportgen.evaluation.timed.up_times import up_lengths
from reportgen.kinds.availability.design import AvailabilityDesign
from reportgen.kinds.availability.spec import AvailabilitySpec
from reportgen.logs import BlankLog, Column, Log
from reportgen.problems import InputError, Problem, Problems

Times = list[tuple[Fraction | None, Fraction | None]]


@dataclass(frozen=True)
class Cycle:
    """Times are exact, so that a ratio on the limit is not pushed over it by rounding."""

    row: int
    up: Fraction
    down: Fraction


@dataclass(frozen=True)
class Cycles:
    log: Log
    whole: Sequence[Cycle]
    """In the order run, with those no-tests that have both times."""
    reasons: Mapping[int, str]
    unfinished: int | None
    """The last row, if its cycle has begun and the item is not yet restored."""
    warnings: tuple[Problem, ...] = ()


def columns(design: AvailabilityDesign) -> Sequence[Column]:
    test = design.spec
    return [
        Column("cycle"),
        Column("up", "moment", True, test.unit, aliases=("uptime", "time up", "betriebszeit", "temps de marche")),
        Column("down", "moment", True, test.unit, aliases=("downtime", "time down", "ausfallzeit", "temps d'arrêt")),
        Column("date", "date", new=True),
        *condition_columns(test),
        Column("operator"),
        void_column(test),
        Column("note"),
    ]


def blank_log(design: AvailabilityDesign) -> BlankLog:
    return BlankLog(
        tuple(each for each in columns(design) if not each.new),
        [{"cycle": str(n)} for n in range(1, design.rule.cycles + 1)],
    )


def has_stamps(log: Log) -> bool:
    return "up" in log.dates or "down" in log.dates


def read_cycles(test: AvailabilitySpec, log: Log) -> Cycles:
    problems = Problems()
    reasons = void_reasons(test, log, problems)
    filled = [row for row in range(len(log)) if log.words("up")[row] or log.words("down")[row]]
    rows = range(filled[-1] + 1 if filled else 0)
    times = _from_stamps(test, log, rows, problems) if has_stamps(log) else _from_numbers(log, rows, problems)
    whole, unfinished = [], None
    for row, (up, down) in enumerate(times):
        if up is not None and down is not None:
            whole.append(Cycle(row, up, down))
            if up == down == 0 and row not in reasons:
                hint = "Enter its times, or give the reason for a no-test in the column 'void'."
                problems.add("empty_cycle", "this cycle has no time up and none down.", log.places[row], hint)
        elif row == rows[-1] and log.words("up")[row]:
            unfinished = None if row in reasons else row
        elif empty := [name for name in ("up", "down") if not log.words(name)[row] and row not in reasons]:
            message = f"{' and '.join(empty)} {'are' if empty[1:] else 'is'} empty."
            hint = "Enter both times of the cycle, or give the reason for a no-test in the column 'void'."
            problems.add("empty_time", message, log.places[row], hint)
    counting = [each.row for each in whole if each.row not in reasons]
    check_conditions(test, log, counting, problems)
    check_repeats(
        log, "cycle", counting, problems, "If these are two cycles, renumber one. If not, make the copy a no-test."
    )
    problems.raise_if_any()
    doubt_more_time(log, "down")
    return Cycles(log, whole, reasons, unfinished)


def moved(test: AvailabilitySpec, cycles: Cycles, late: str) -> Cycles:
    """With each date in the column `late` that has no time of day taken at the end of its day."""
    bare, day = bare_dates(cycles.log, late), Fraction(86_400) / Fraction(repr(test.unit_seconds))

    def shifted(cycle: Cycle) -> Cycle:
        own = day * (cycle.row in bare)
        up, down = (-own, day * (cycle.row + 1 in bare)) if late == "up" else (own, -own)
        return Cycle(cycle.row, max(cycle.up + up, Fraction()), max(cycle.down + down, Fraction()))

    return replace(cycles, whole=[shifted(each) for each in cycles.whole])


def _from_numbers(log: Log, rows: range, problems: Problems) -> Times:
    given = [row for row in rows if log.numbers["up"][row] is not None]
    up = up_lengths(log, [each or 0.0 for each in log.numbers["up"]], given)

    def length(name: str, row: int) -> Fraction | None:
        value = log.numbers[name][row]
        value = up[row] if name == "up" and value is not None else value
        if value is not None and not 0 <= value <= LONGEST:
            message = f"{name} ({log.words(name)[row]}) is {'negative' if value < 0 else 'absurdly large'}."
            problems.add("bad_time", message, log.places[row], f"Give how long the item was {name} in this cycle.")
        return None if value is None else Fraction(repr(value))

    return [(length("up", row), length("down", row)) for row in rows]


def _from_stamps(test: AvailabilitySpec, log: Log, rows: range, problems: Problems) -> Times:
    """`up` is when the item came up and `down` when it failed, so the next row's `up` ends the time down."""
    if any(value is not None for column in ("up", "down") for value in log.numbers.get(column, ())):
        hint = "Give both as lengths of time, or both as the date and time at which the item came up and went down."
        raise InputError(Problem("mixed_times", "one of up and down has dates, and one numbers.", log.places[0], hint))
    unit = unit_length(test, log)
    moments = [
        (name, row, log.dates[name][row] if name in log.dates else None) for row in rows for name in ("up", "down")
    ]
    lengths: list[Fraction | None] = []
    for (name, row, start), (next_name, next_row, end) in zip(moments, [*moments[1:], ("", 0, None)], strict=False):
        lengths.append(
            None
            if start is None or end is None
            else Fraction((end - start) // unit.resolution, unit // unit.resolution)
        )
        if start and end and end < start:
            message = (
                f"time runs backwards: {log.words(next_name)[next_row]} comes after {log.words(name)[row]} "
                f"({pointer_to(log, row)})."
            )
            problems.add("time_backwards", message, log.places[next_row], "Correct it, or sort the rows.")
        elif start and not end and name == "down" and next_name:
            hint = "It ends the time down of the cycle before, so even a no-test needs it."
            problems.add("empty_time", "up is empty.", log.places[next_row], hint)
    return list(zip(lengths[::2], lengths[1::2], strict=True))
