"""The size of each lot: from the log, else from the record, else from the spec."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from reportgen.evaluation.lots import lot_key, record_of
from reportgen.evaluation.rows import folded, pointer_to
from reportgen.evaluation.sampling.scheme import Scheme
from reportgen.evaluation.trials.reading import Trials
from reportgen.formats import count, listing
from reportgen.problems import Place, Problem, Problems, closest
from reportgen.spec.parts import Record

_SIZE_WORDS = re.compile(
    r"size|qty|quantity|units|pcs|pieces|menge|grösse|groesse|umfang|stück|taille|quantité|^n$|population|total"
    r"|received|produced|delivered|shipped|submitted|offered|built|made|geliefert|gefertigt|anzahl"
)
_SIZE_HEADING = re.compile(r"(lot|batch|los)[\W_]*(size|qty|quantity|grösse|groesse)|taille du lot")


@dataclass(frozen=True)
class LotSize:
    units: int
    place: Place | None


def lot_sizes(scheme: Scheme, trials: Trials, problems: Problems, warnings: list[Problem]) -> dict[str | None, LotSize]:
    """A lot that has no rows yet may lack one."""
    log, record = trials.log, record_of(trials.log)
    recorded = _recorded(record, problems)
    sizes, assumed = {}, []
    for lot, rows in trials.lots.items():
        names = {lot} if lot else {log.words("lot")[row] for row in rows.tolist()} - {""}
        name = next(iter(names), "")
        logged, known = _logged(trials, lot, problems), recorded.get(lot_key(name))
        whose = f"lot {name}" if name else "the lot"
        if names - {name}:
            message = "the sample goes by the size of one lot, but the log pools several."
            problems.add("mixed_lots", message, log.places[rows[0]], "Give each a test, or use 'phase: acceptance'.")
        if not name and not logged and len(rows) and len(recorded) == 1:
            # The log names no lot, and the record only one.
            known = next(each if each.units >= (scheme.lot_size or 0) else None for each in recorded.values())
        if logged and known and logged.units != known.units:
            message = f"{whose} has {count(logged.units, 'unit')} here, but {known.units:,} in the record's lot_sizes."
            problems.add("lot_size", message, logged.place, "Correct the one or the other.")
        if (
            size := logged
            or known
            or (scheme.lot_size and LotSize(scheme.lot_size, log.places[rows[0]] if len(rows) else None))
        ):
            sizes[lot] = size
            assumed += [] if logged or known else [name]
            if (tested := int(trials.weights[trials.counting(lot)].sum())) > size.units:
                message = f"the log has {count(tested, 'trial')} from {whose}, which has only {size.units:,} units."
                problems.add("sample_exceeds_lot", message, size.place, "Correct its size, or the log's lots.")
        elif len(rows):
            hint = "Give it in the log's column 'lot_size', or as the spec's lot_size"
            hint += f", or in the record: lot_sizes: {{{name}: 500}}." if name else "."
            problems.add("no_lot_size", f"the size of {whose} is not given.", log.places[rows[0]], hint)
    if assumed or len(sizes) < len(trials.lots):
        _doubt_unread_sizes(trials)
    warnings += _perhaps_misspelt(record.lot_sizes, trials, assumed, record.at("lot_sizes"))
    return sizes


def _recorded(record: Record, problems: Problems) -> dict[str, LotSize]:
    sizes: dict[str, LotSize] = {}
    for name, units in record.lot_sizes.items():
        if (first := sizes.setdefault(lot_key(name), LotSize(units, record.at("lot_sizes")))).units != units:
            message = f"lot_sizes gives lot {name} twice, with {first.units:,} and with {count(units, 'unit')}."
            problems.add("lot_size", message, first.place, "Keep one.")
    return sizes


def check_finite_lot(size: int, trials: Trials, accepted: Collection[str | None], problems: Problems) -> list[Problem]:
    """A plan that takes credit for the spec's lot size does not hold its risks in a larger lot. Returns warnings."""
    log, warnings = trials.log, []
    recorded = _recorded(record_of(log), problems)
    columns = [each.numbers for each in log.spare if _SIZE_HEADING.fullmatch(folded(each.heading)) and each.numbers]
    for lot, rows in () if log.first_release else trials.lots.items():
        said = [LotSize(int(n), log.places[row]) for cells in columns for row in rows.tolist() if (n := cells[row])]
        said += [recorded[key] for key in {lot_key(log.words("lot")[row]) for row in rows.tolist()} & recorded.keys()]
        if said and (largest := max(said, key=lambda each: each.units)).units != size:
            whose = f"lot {lot}" if lot else "the lot"
            message = (
                f"{whose} has {count(largest.units, 'unit')}, but the plan and its risks are for a lot of {size:,}."
            )
            hint = "Correct the one or the other. For lots of any size, remove lot_size from the spec."
            if largest.units > size and lot in accepted:
                problems.add("lot_size", message, largest.place, hint)
            warnings.append(Problem("lot_size", message, largest.place, hint))
    return warnings


def _logged(trials: Trials, lot: str | None, problems: Problems) -> LotSize | None:
    """It need stand on only one of the lot's rows."""
    log, first = trials.log, None
    cells = log.numbers.get("lot_size")
    for row in trials.lots[lot].tolist() if cells else ():
        if cells is None or (size := cells[row]) is None:
            continue
        if not 1 <= size <= 10**12:
            problems.add("lot_size", f"a lot cannot have {size:g} units.", log.places[row], "Correct lot_size.")
        elif first is None:
            first = row
        elif size != cells[first]:
            message = (
                f"lot_size is {size:,.0f} here, but {cells[first]:,.0f} for the same lot on {pointer_to(log, first)}."
            )
            problems.add("lot_size", message, log.places[row], "Correct it; or, for two lots, name them in 'lot'.")
            break
    return None if cells is None or first is None else LotSize(int(cells[first] or 0), log.places[first])


def _doubt_unread_sizes(trials: Trials) -> None:
    """The spec's size must not stand in for a larger one that the log gives under another heading."""
    log = trials.log
    for column in (each for each in log.spare if "lot_size" not in log.text and each.numbers):
        of_lots = ({column.cells[row] for row in rows.tolist()} - {""} for rows in trials.lots.values())
        if _SIZE_WORDS.search(folded(column.heading)) and all(len(cells) <= 1 for cells in of_lots):
            other = column.read_as("lot_size", "it is the size of the lot")
            message = f"is '{column.heading}' the number of units in each lot?"
            log.doubt("lot_size_not_read", message, column.place, column.ignored(), [other])


def _perhaps_misspelt(
    recorded: Mapping[str, int], trials: Trials, assumed: list[str], place: Place | None
) -> Iterator[Problem]:
    logged = {lot_key(name) for name in (*trials.log.words("lot"), *filter(None, trials.lots))}
    unused = [name for name in recorded if lot_key(name) not in logged]
    if unused and assumed:
        near = closest(unused[0], assumed)
        message = (
            f"the record gives the size of {listing(unused)}, which the log lacks, while the spec's lot_size is used "
            f"for {listing(name or 'the lot' for name in assumed)}."
        )
        yield Problem("lot_size_unused", message, place, f"Did you mean '{near}'?" if near else "Check the names.")
