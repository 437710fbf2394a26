"""Telling a file's format from its contents, since its name often misleads."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from reportgen.logs.delimited import delimited_sheets
from reportgen.logs.encoding import Decoded, detect
from reportgen.logs.headings import candidates
from reportgen.logs.layout import Header, find_header, read_table
from reportgen.logs.log import Source
from reportgen.logs.runs import Runs
from reportgen.logs.settings import DELIMITERS, LogSettings, setting
from reportgen.logs.table import Request, Sheet, Table, quoted, some
from reportgen.logs.workbook import is_workbook, open_workbook
from reportgen.problems import InputError, Place, Problem, Problems, suggest

_JSON = re.compile(r'(?:\s*+(?:#|//|```).*+)*+\s*(\{\s*["}]|\[\s*(\{|\]\s*$))')
_XML = re.compile(r"\s*<(\?xml|!--|!doctype|html|testsuite|testrun)", re.I)
_FORMATS = "A log is CSV or other delimited text, a workbook (xlsx, xls, ods), JSON Lines, OpenHTF JSON or JUnit XML."


def read_file(source: Source, request: Request, problems: Problems) -> Table | Runs:
    if is_workbook(source):
        return _read_workbook(source, request, problems)
    if source.sheet is not None:
        message = f"this is not a workbook, so it has no sheet {quoted(source.sheet)}."
        raise InputError(Problem("unknown_sheet", message, Place(source.name), "Leave out the '#' and the name."))
    if source.data.startswith(b"%PDF-"):
        raise InputError(Problem("unknown_format", "this is a PDF, not a log.", Place(source.name), _FORMATS))
    expected = [*request.headings.values()]
    for column in request.columns:
        expected += [column.name, *column.choices, column.unit or ""]
    decoded = detect(source, request.settings.encoding, expected)
    if _XML.match(decoded.text):
        from reportgen.logs.junit import read_junit

        return read_junit(source, decoded, _FORMATS)
    if _JSON.match(decoded.text):
        from reportgen.logs.jsonlines import read_json

        read = read_json(source.name, decoded)
    else:
        read = _read_delimited(source.name, decoded, request, problems)
    if isinstance(read, Table) and request.settings.encoding and not decoded.encoding.startswith("UTF"):
        _settle_encoding(read, decoded.encoding, request)
    if decoded.doubt and isinstance(read, Table):
        line, word = decoded.doubt
        message = f"the log is not UTF-8, and is taken for {decoded.encoding}, which spells {quoted(word)}."
        hint = f"If that is right, {setting(f'encoding: {decoded.encoding}')}; if not, name its code page there."
        read.warnings.append(Problem("encoding_assumed", message, Place(source.name, line), hint))
    return read


def _read_delimited(file: str, decoded: Decoded, request: Request, problems: Problems) -> Table:
    def best(settings: LogSettings) -> tuple[Sheet, Header]:
        return max(_with_headers(delimited_sheets(file, decoded.text, decoded.encoding, settings), request), key=_fit)

    table = read_table(*best(request.settings), request, problems)
    if given := request.settings.delimiter:
        own = None
        with suppress(InputError):
            own = best(request.settings.model_copy(update={"delimiter": None}))[0].delimiter
        if own != table.delimiter and any(mark in decoded.text for mark in (own or "", DELIMITERS[given])):
            table.settle("delimiter", f"splits the rows at each {given}", table.place.line)
    return table


def _settle_encoding(table: Table, encoding: str, request: Request) -> None:
    """Another code page would make other words of the outcomes."""
    found = candidates(table.headings, table.units, request)
    for column in (column for column in request.columns if column.choices and column.name in found):
        cells = table.cells[found[column.name][0]]
        words = {cell for cell in set(cells) if not cell.isascii()}
        table.settle_cells("encoding", f"reads the words in {column.name} as {encoding}", cells, words)


def _fit(found: tuple[Sheet, Header]) -> tuple[int, int, int]:
    header = found[1]
    return header.required, header.matched, len(header.cells)


def _with_headers(sheets: Sequence[Sheet], request: Request) -> list[tuple[Sheet, Header]]:
    found, faults = [], []
    for sheet in sheets:
        try:
            if header := find_header(sheet, request):
                found.append((sheet, header))
        except InputError as error:
            # A wrong delimiter may well trip over a quotation mark, but a sheet that cannot be read may be the log.
            if not sheet.delimiter:
                raise
            faults.append(error)
    if faults and not any(header.complete for _, header in found):
        raise faults[0]
    if not found and (line := request.settings.header_row):
        message = f"header_row is {line}, but that line is empty."
        raise InputError(Problem("empty_log", message, sheets[0].place, "Give the line of the headings."))
    if not found:
        hint = "Is it the right file? A log begins with a row of headings."
        raise InputError(Problem("empty_log", "the log is empty.", sheets[0].place, hint))
    return found


def _read_workbook(source: Source, request: Request, problems: Problems) -> Table:
    sheets = open_workbook(source)
    found = _with_headers(sheets if source.sheet is None else [_named(source, sheets)], request)
    fitting = [(sheet, header) for sheet, header in found if header.complete and header.matched]
    filled = [(sheet, header) for sheet, header in fitting if len(fitting) == 1 or _has_rows(sheet, header)]
    if len(filled) > 1:
        names = [f"{sheet.place.sheet}" for sheet, _ in filled]
        shown = some(quoted(name) + " (hidden)" * sheet.hidden for name, (sheet, _) in zip(names, filled, strict=True))
        hint = f"Name one, as '{source.name}#{names[0]}'. If the log runs over several, name each in the order run."
        message = f"several sheets have the log's columns: {shown}."
        raise InputError(Problem("several_sheets", message, Place(source.name), hint))
    sheet, header = max(filled or fitting or found, key=lambda both: (*_fit(both)[:2], not both[0].hidden))
    table = read_table(sheet, header, request, problems)
    if others := [quoted(f"{other.place.sheet}") for other in sheets if other is not sheet and not other.hidden]:
        table.facts.append(("Other sheets", some(others)))
    for other, near in found:
        # One slip in a heading must not make the second half of a log vanish.
        if other is not sheet and not near.complete and near.matched >= max(2, header.matched - 1):
            message = f"the sheet {quoted(f'{other.place.sheet}')} has most of the log's columns, but is not read."
            hint = f"If it is no part of the log, name the one that is: '{source.name}#{sheet.place.sheet}'."
            table.warnings.append(Problem("sheet_not_read", message, other.place, hint))
    return table


def _named(source: Source, sheets: Sequence[Sheet]) -> Sheet:
    wanted, names = source.sheet or "", {f"{sheet.place.sheet}": sheet for sheet in sheets}
    alike = [sheet for name, sheet in names.items() if name.strip().casefold() == wanted.strip().casefold()]
    if not alike:
        message = f"the workbook has no sheet {quoted(wanted)}."
        raise InputError(Problem("unknown_sheet", message, Place(source.name), suggest(wanted, names)))
    return names.get(wanted, alike[0])


def _has_rows(sheet: Sheet, header: Header) -> bool:
    return any(islice((True for line, _ in sheet.rows() if line > header.line), 1))
