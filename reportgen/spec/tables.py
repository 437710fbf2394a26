"""A table of plans that a spec names as a file. Its rows take the name's place, and so are fingerprinted and locked."""

import re
from collections.abc import Callable
from typing import Any

from reportgen.logs import Column, Source, read_log
from reportgen.problems import InputError, Place, Problem, Problems, suggest
from reportgen.spec.yaml import YamlList, YamlMap

MAX_ROWS = 1000
_COLUMNS = (
    Column("up_to", aliases=("up to", "to", "lot max", "lot_max")),
    Column("trials", "integer", required=True, aliases=("n", "sample size")),
    Column("accept", aliases=("ac",)),
    Column("reject", aliases=("re",)),
    Column("severity"),
    Column("stage"),
    Column("k", "number"),
)
_ONLY_SHOWN = ("from", "lot min", "letter", "code", "code letter", "note", "notes", "comment", "source")
_NO_NUMBER = {"up_to": r"(and |or )?(over|more|above|up)|inf|∞", "accept": "#"}


def read_tables(
    tests: Any, read_named: Callable[[str, Place | None], Source] | None, problems: Problems
) -> dict[str, Source]:
    """The files, by the names that the spec gives them."""
    files: dict[str, Source] = {}
    plans = (test.get("plan") for test in (tests if isinstance(tests, list) else ()) if isinstance(test, YamlMap))
    for plan in plans:
        if isinstance(plan, YamlMap) and isinstance(name := plan.get("table"), str):
            with problems.gathering():
                place = plan.places["table"]
                if read_named is None:
                    hint = "Write its rows into the spec."
                    raise InputError(Problem("missing_file", f"'{name}' is not at hand.", place, hint))
                files[name] = read_named(name, place)
                plan["table"] = _rows(files[name])
    return files


def _rows(source: Source) -> YamlList:
    """A row or a column that is not understood might change a plan, so none is passed over."""
    log, problems, rows = read_log([source], _COLUMNS), Problems(), YamlList(Place(source.name))
    names = [column.name for column in _COLUMNS]
    for name in log.unasked:
        if name.casefold().replace("_", " ") not in _ONLY_SHOWN and any(log.text[name]):
            message = f"a table of plans has no column '{name[:60]}'."
            problems.add("bad_table", message, Place(source.name, 1), suggest(name, [*names, "note"]))
    for line, reason in (each for reading in log.readings for each in reading.left_out):
        hint = "Correct it, or put it in a column 'note'."
        problems.add("bad_table", f"this line is no row of the table ({reason}).", Place(source.name, line), hint)
    # Every row counts and every cell is validated, so only a doubt about a number is left.
    for doubt in (each for each in log.notes.doubts if re.search("decimal|thousand|number", each.code)):
        problems.add("bad_table", doubt.message, doubt.place, "Save the table as plain rows under one row of headings.")
    if not 0 < len(log) <= MAX_ROWS:
        problems.add("bad_table", f"a table needs 1 to {MAX_ROWS:,} rows.", rows.place, "Is it the right file?")
    problems.raise_if_any()
    for index, place in enumerate(log.places):
        row = YamlMap(place)
        for name in (name for name in names if name not in log.unasked):
            cell = log.words(name)[index]
            if name in log.numbers and (number := log.numbers[name][index]) is not None:
                row.put(name, repr(number), place)
            elif re.fullmatch(r"\d{1,3}([,. \u00a0\u202f']\d{3})+", cell) and name == "up_to":
                row.put(name, re.sub(r"\D", "", cell), place)
            elif not re.fullmatch(f"[-–—]?|{_NO_NUMBER.get(name, '')}", cell.casefold()):
                row.put(name, cell, place)
        rows.append(row)
        rows.places.append(place)
    return rows
