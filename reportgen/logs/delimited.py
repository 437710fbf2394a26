"""Text in which commas, semicolons, tabs or pipes separate the cells."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial

from reportgen.logs import limits
from reportgen.logs.doubts import log_answer
from reportgen.logs.settings import DELIMITERS, LogSettings
from reportgen.logs.table import Row, Sheet
from reportgen.problems import InputError, Place, Problem

_NAMES = {mark: name for name, mark in DELIMITERS.items()}
_BLOCK = 2**16
# Decoded text never holds this character, so a cell that does has swallowed the end of the file.
_END = "\0"
_QUOTE_HINT = "Otherwise close the quotation mark."
_AS_TEXT = log_answer("quotation marks are plain text, such as ditto marks", quoting="none")
# A unit in brackets stays with its heading, and a time of day with its date.
_SPACED_CELLS = (re.compile(r"\S+(?: \S+)*"), re.compile(r'"[^"]*"|\d+[-/.]\d+[-/.]\d+ \d+:\S+|\S+(?: [(\[]\S*[)\]])?'))


def delimited_sheets(file: str, text: str, encoding: str, settings: LogSettings) -> list[Sheet]:
    """The file as each possible delimiter would split it. The headings decide between them."""
    limits.check_size(text.count("\n") - limits.ROWS_SEARCHED_FOR_HEADINGS, 1, Place(file))
    declared = re.match(r'"?sep=([^\w\n"])"?[,;\t ]*\n', text, re.I)
    if declared:
        text = text[declared.end() - 1 :]
    if settings.delimiter or declared:
        marks = [declared[1] if declared and not settings.delimiter else DELIMITERS[settings.delimiter or "comma"]]
    else:
        # One that the file lacks comes first: it reads a single column whole, decimal commas and all.
        marks = [mark for mark in "|\t;," if mark not in text][:1] + [mark for mark in ",;\t|" if mark in text]
    sheets = []
    for mark in marks:
        name = _NAMES.get(mark, repr(mark)) if mark in text else "none (one column)"
        facts = (("Format", "delimited text"), ("Encoding", encoding), ("Delimiter", name))
        joined: set[int] = set()
        sheets.append(
            Sheet(Place(file), partial(_rows, file, text, mark, settings, joined), facts, mark, joined=joined)
        )
    return sheets


def spaced_sheets(file: str, text: str, encoding: str) -> list[Sheet]:
    """The file split at each run of two or more spaces, and at every space."""
    facts = (("Format", "delimited text"), ("Encoding", encoding), ("Delimiter", "spaces"))
    return [Sheet(Place(file), partial(_spaced_rows, file, text, cell), facts, " ") for cell in _SPACED_CELLS]


def _spaced_rows(file: str, text: str, cell: re.Pattern[str]) -> Iterator[Row]:
    for line, row in enumerate(_lines(file, text), 1):
        if row != _END and (cells := [each.strip('"') for each in cell.findall(row)]) and any(cells):
            limits.check_size(1, len(cells), Place(file, line))
            yield line, cells


def _lines(file: str, text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        last = text.rfind("\n", start, end - 1) + 1 or start
        if end - last > limits.MAX_LINE_CHARACTERS:
            place = Place(file, text.count("\n", 0, last) + 1)
            raise limits.too_large(f"this line has over {limits.MAX_LINE_CHARACTERS:,} characters", place)
        yield from io.StringIO(text[start:end], newline="\n")
        start = end
    yield _END


def _rows(file: str, text: str, delimiter: str, settings: LogSettings, joined: set[int]) -> Iterator[Row]:
    reader = csv.reader(
        _lines(file, text),
        delimiter=delimiter,
        skipinitialspace=delimiter != " ",
        quoting=csv.QUOTE_NONE if settings.quoting == "none" else csv.QUOTE_MINIMAL,
    )
    line = 1
    try:
        for raw in reader:
            cells = list(map(str.strip, raw))
            if cells and cells[-1][-1:] == _END:
                if raw == [_END] and reader.line_num == line:
                    return
                message = "a quotation mark opens a cell in this row, and nothing closes it."
                raise InputError(Problem("open_quote", message, Place(file, line), _QUOTE_HINT, [_AS_TEXT]))
            if reader.line_num > line and _swallows_rows(raw, delimiter):
                joined.add(line)
            if line in joined and not settings.quoting:
                message = (
                    f"quotation marks join lines {line} to {reader.line_num} into one row, but each looks like a row."
                )
                answers = [_AS_TEXT, log_answer("it is one cell of several lines", quoting="standard")]
                raise InputError(Problem("open_quote", message, Place(file, line), answers=answers))
            if any(cells):
                if len(cells) > limits.MAX_COLUMNS:
                    cells = cells[: max(index for index, cell in enumerate(cells) if cell) + 1]
                    limits.check_size(1, len(cells), Place(file, line))
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        message = f"a cell in this row has over {csv.field_size_limit():,} characters; a quotation mark may be open."
        raise InputError(Problem("open_quote", message, Place(file, line), _QUOTE_HINT, [_AS_TEXT])) from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Two stray quotation marks, such as ditto marks, make one cell of all that lies between them."""
    for index, cell in enumerate(cells):
        first, *later = cell.split("\n")
        if not later:
            continue
        # The marks stand in one column, so the lines split where the cells before and after them would.
        if index == 0:
            if len(cells) > 1 and first.count(delimiter) >= len(cells) - 1 and not later[-1].strip():
                return True
            continue
        for part in later:
            pieces = part.split(delimiter)
            alike = pieces[0].strip()[:1].isdigit() == cells[0].strip()[:1].isdigit()
            if len(pieces) > index and alike and (not pieces[-1].strip() or re.search(r"\d", part)):
                return True
    return False
