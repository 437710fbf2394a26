"""Lots that are named above their rows: in the header block, on a banner, or by the sheet."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from reportgen.logs.cells import MERGED
from reportgen.logs.doubts import log_answer
from reportgen.logs.shapes import DATE, has_digit, skeleton, value_of
from reportgen.logs.table import Request, Row, Table, quoted, some

_NUMBER_SIGN = r"(?:[- ]?(?:no|nr|n°|number|nummer|id|code)\b\.?|[- ]?n°| ?#)?"
_LOT_WORD = rf"(?:(?:n°|no\.?|numéro) (?:de |du )?)?(?:lot|los|batch|chargen?|lote|lotto|partie|партия){_NUMBER_SIGN}"
_LOT = re.compile(rf"(?:^|[-–,;|] ){_LOT_WORD}(?: ?[:=] ?| )([\w][\w./-]{{0,30}})(?:$| ?[(–]| - |[,;] (?!\d))", re.I)
_LOT_LABEL = re.compile(rf"{_LOT_WORD} ?:?", re.I)
_SIZE = re.compile(
    r"\b(?:(?:lot|batch)[ _-]?(?:size|qty|quantity)|(?:los|chargen)(?:größe|grösse|groesse|umfang)|taille du lot)\.?"
    r"(?: ?\([^\d)]{1,12}\))?[ :=]+(?:N ?= ?)?(\d{1,3}(?:[ ,.']\d{3})+|\d{1,12})(?:\.0)?"
    r"(?![.,]?\d| ?(?:[-–]|to) ?\d| ?k\b)",
    re.I,
)


def lot_named_in(cells: Sequence[str]) -> str | None:
    """The lot of "Lot 2611", or of "Lot:" with 2611 in the next cell."""
    filled = [" ".join(cell[:200].split()) for cell in cells if cell and cell is not MERGED]
    for cell, after in zip(filled, [*filled[1:], ""], strict=True):
        if _LOT_LABEL.fullmatch(cell):
            cell = f"{cell.rstrip(': ')}: {after}"
        match = _LOT.search(cell)
        if not match or not (has_digit(match[1]) or (len(match[1]) <= 2 and match[1].isupper())):
            continue
        # A charge is also a load, or a mass of powder.
        if not re.match("charge ?[: ]", cell, re.I) or value_of(match[1]) is None or re.fullmatch(r"\d{4,}", match[1]):
            return match[1]
    return None


def lots_from_banners(table: Table, remarks: Sequence[Row], request: Request) -> None:
    """Give the table a column of lots, if the block above it or the banners within it name them."""
    within = [row for row in remarks if table.lines and row[0] < table.lines[-1]]
    banners = [(line, lot) for line, cells in (*table.above, *within) if (lot := lot_named_in(cells))]
    if request.settings.sections == "together" and not banners:
        return
    if (
        not banners
        and (banners := _alike_banners([*table.above[-1:], *within], table))
        and not request.settings.sections
    ):
        names = some((quoted(name, 30) for _, name in banners), 4)
        taken, other = (
            log_answer("the banners do not name lots", sections="together"),
            log_answer("each banner names a lot", sections="lots"),
        )
        message = f"the log has parts under the banners {names}. Is each a lot?"
        request.notes.doubt("sections", message, replace(table.place, line=banners[0][0]), taken, [other])
        return
    if banners:
        starts = [bisect_left(table.lines, line) for line, _ in banners]
        lots = [""] * starts[0]
        for (_, lot), end in zip(banners, [*starts[1:], len(table.lines)], strict=True):
            lots += [lot] * (end - len(lots))
        set_lots(table, lots, some(f"{quoted(lot)} from line {line}" for line, lot in banners), request)


def sizes_from_banners(table: Table, remarks: Sequence[Row], request: Request) -> None:
    """Give the table a column of lot sizes, if the block above it or the banners within it state them."""
    rows = (*table.above, *remarks)
    texts = ((line, " | ".join(c[:200] for c in cells if c and c is not MERGED)) for line, cells in rows)
    # A label and its number may stand in two cells, but a number never does.
    found = [(line, _SIZE.search(re.sub(r"(?<!\d) \| ", " ", text))) for line, text in texts]
    sizes = sorted((line, re.sub(r"\D", "", match[1])) for line, match in found if match)
    if not sizes or not table.lines:
        return
    banners = {bisect_left(table.lines, line) for line, cells in rows if lot_named_in(cells)}
    cells = [""] * len(table.lines)
    for line, size in sizes:
        # One under the last row is of the last lot.
        start = min(bisect_left(table.lines, line), len(cells) - 1)
        end = min((row for row in banners if row > start), default=len(cells))
        cells[start:end] = [size] * (end - start)
    table.add_column(request.headings.get("lot_size", "lot_size"), cells)
    table.facts.append(("Lot size", some(f"{size} from line {line}" for line, size in sizes)))


def set_lots(table: Table, lots: list[str], whence: str, request: Request) -> None:
    table.add_column(request.headings.get("lot", "lot"), lots)
    table.facts.append(("Lots", whence))


def _alike_banners(rows: Sequence[Row], table: Table) -> list[tuple[int, str]]:
    """Two or more that differ only in their figures, the first of them above every row."""
    texts = [(line, " ".join(filter(None, cells))) for line, cells in rows if sum(map(bool, cells)) <= 2]
    for line, first in texts:
        if table.lines and line < table.lines[0] and not DATE.search(first):
            alike = [(at, text) for at, text in texts if at >= line and skeleton(text) == skeleton(first)]
            if len({text for _, text in alike}) > 1:
                return alike
    return []
