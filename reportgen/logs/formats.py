"""Telling a file's format from its contents, since its name often misleads."""

import re
from contextlib import suppress
from itertools import islice

from reportgen.logs.delimited import delimited_sheets, spaced_sheets
from reportgen.logs.encoding import Decoded, detect
from reportgen.logs.heading_row import Header
from reportgen.logs.headings import candidates
from reportgen.logs.log import Source
from reportgen.logs.runs import Runs
from reportgen.logs.settings import DELIMITERS, LogSettings, setting
from reportgen.logs.sheets import fit, read_workbook, with_headers
from reportgen.logs.structure import read_tables
from reportgen.logs.table import Request, Sheet, Table, quoted
from reportgen.logs.workbook import is_workbook
from reportgen.problems import InputError, Place, Problem, Problems

_JSON = re.compile(r'(?:\s*+(?:#|//|```).*+)*+\s*(\{\s*["}]|\[\s*(\{|\]\s*$))')
_XML = re.compile(r"\s*<(\?xml|!--|!doctype|html|testsuite|testrun)", re.I)
_FORMATS = "A log is CSV or other delimited text, a workbook (xlsx, xls, ods), JSON Lines, OpenHTF JSON or JUnit XML."


def read_file(source: Source, request: Request, problems: Problems) -> list[Table] | Runs:
    if is_workbook(source):
        return read_workbook(source, request, problems)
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
        if isinstance(read, Runs):
            return read
        tables = [read]
    else:
        tables = _read_delimited(source.name, decoded, request, problems)
    for table in tables if request.settings.encoding and not decoded.encoding.startswith("UTF") else ():
        _settle_encoding(table, decoded.encoding, request)
    if decoded.doubt:
        line, word = decoded.doubt
        message = f"the log is not UTF-8, and is taken for {decoded.encoding}, which spells {quoted(word)}."
        hint = f"If that is right, {setting(f'encoding: {decoded.encoding}')}; if not, name its code page there."
        tables[0].warnings.append(Problem("encoding_assumed", message, Place(source.name, line), hint))
    return tables


def _read_delimited(file: str, decoded: Decoded, request: Request, problems: Problems) -> list[Table]:
    def best(settings: LogSettings) -> tuple[Sheet, Header]:
        found = max(with_headers(delimited_sheets(file, decoded.text, decoded.encoding, settings), request), key=_rank)
        if request.first_release or settings.delimiter or len(found[1].cells) > 1 or _is_known(found[1]):
            return found
        spaced = with_headers(spaced_sheets(file, decoded.text, decoded.encoding), request)
        return max([found, *filter(_splits_evenly, spaced)], key=_rank)

    tables = read_tables(*best(request.settings), request, problems)
    if given := request.settings.delimiter:
        own = None
        with suppress(InputError):
            own = best(request.settings.model_copy(update={"delimiter": None}))[0].delimiter
        if own != tables[0].delimiter and any(mark in decoded.text for mark in (own or "", DELIMITERS[given])):
            tables[0].settle("delimiter", f"splits the rows at each {given}", tables[0].place.line)
    return tables


def _is_known(header: Header) -> bool:
    return header.complete and bool(header.matched)


def _rank(found: tuple[Sheet, Header]) -> tuple[bool, int, int, int]:
    """Headings that the file has come before a list without any."""
    return bool(found[1].line and found[1].matched), *fit(found)


def _splits_evenly(found: tuple[Sheet, Header]) -> bool:
    sheet, header = found
    lengths = [len(cells) for line, cells in islice(sheet.rows(), 100) if line > header.line]
    return (
        len(header.cells) > 1
        and sum(len(header.cells) - length in (0, 1) and length > 1 for length in lengths) > len(lengths) / 2
    )


def _settle_encoding(table: Table, encoding: str, request: Request) -> None:
    """Another code page would make other words of the outcomes."""
    found = candidates(table.headings, table.units, request)
    for column in (column for column in request.columns if column.choices and column.name in found):
        cells = table.cells[found[column.name][0]]
        words = {cell for cell in set(cells) if not cell.isascii()}
        table.settle_cells("encoding", f"reads the words in {column.name} as {encoding}", cells, words)
