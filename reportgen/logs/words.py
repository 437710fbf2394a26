"""Columns of text, and words that stand for an empty cell."""

from collections.abc import Mapping

from reportgen.logs.doubts import log_answer
from reportgen.logs.log import Column
from reportgen.logs.settings import LogSettings
from reportgen.logs.table import Request, Table, quoted, some
from reportgen.problems import Problems

# Any text in `void` takes a trial out of the count, so a word that denies it must not pass for a reason.
SAYS_NOT_VOID = {"no", "n", "false", "0", "none", "valid", "-", "--", "–", "—", "nein", "non", "falsch", "faux"}
PERHAPS_VOID = {"n/a", "na", "n.a.", "#n/a", "nan", "null", "nil", "ok", "?", "/", ".", "\\n"}
_REMARKS = ("note", "operator")


def clear_empty_words(table: Table, index: int, column: Column, settings: LogSettings, problems: Problems) -> None:
    is_void = column.name == "void"
    if column.name in _REMARKS or not (is_void or settings.no_reading):
        return
    cells = table.cells[index]
    meant = set(map(str.casefold, column.choices))
    denials = SAYS_NOT_VOID - meant if is_void else set()
    empty = set(map(str.casefold, settings.no_reading)) - meant
    cleared = set()
    for word in filter(None, dict.fromkeys(cells)):
        if word.casefold() in denials:
            cleared.add(word)
            table.facts.append((f"{quoted(word)} in void", "the row counts"))
        elif word.casefold() in empty:
            cleared.add(word)
            table.settle_cells("no_reading", f"reads {quoted(word)} in {column.name} as empty", cells, {word})
        elif is_void and word.casefold() in PERHAPS_VOID - meant:
            problems.add(
                "ambiguous_void",
                f"{quoted(word)} in void would make this row a no-test, but gives no reason.",
                table.place_of(cells.index(word)),
                "If it is a no-test, write the reason.",
                [log_answer("the row counts", no_reading=[str(word)])],
            )
    if cleared:
        table.cells[index] = ["" if cell in cleared else cell for cell in cells]


def translate(table: Table, index: int, column: Column, settings: LogSettings) -> None:
    """Put what `words` says in place of the log's own words."""
    if given := settings.words.get(column.name):
        meant = {word.strip().casefold(): meaning for word, meaning in given.items()}
        new = {cell: meant[cell.casefold()] for cell in dict.fromkeys(table.cells[index]) if cell.casefold() in meant}
        table.cells[index] = [new.get(cell, cell) for cell in table.cells[index]]
        if new:
            pairs = (f"{quoted(old)} as {quoted(word) if word else 'empty'}" for old, word in new.items())
            table.facts.append(("Setting words", f"reads {some(pairs)} in {column.name}"))


def named_text(table: Table, at: Mapping[str, int], request: Request) -> tuple[dict[str, list[str]], dict[str, int]]:
    """Every column under a name of its own, and the positions of those that nobody asked for.

    These never take the name of one that was asked for.
    """
    taken = {column.name for column in request.columns}
    text, unasked = {}, {}
    for index, (heading, cells) in enumerate(zip(table.headings, table.cells, strict=True)):
        names = [name for name, position in at.items() if position == index]
        if not names and (heading or any(cells)):
            unit = table.units.get(index)
            name = (f"{heading} ({unit})" if unit and not table.keyed else str(heading)) or f"column {index + 1}"
            while name in taken:
                name += f" (column {index + 1})"
            taken.add(name)
            names, unasked[name] = [name], index
        for name in names:
            text[name] = cells if table.delimiter else list(map(str, cells))
    return text, unasked
