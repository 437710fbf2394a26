"""JSON with an object for each row: one to a line, one after another, or in a list."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from reportgen.logs import limits
from reportgen.logs.encoding import Decoded
from reportgen.logs.openhtf import is_record, run_of
from reportgen.logs.runs import Runs
from reportgen.logs.table import KeyedRows, Number, Table, flat, quoted
from reportgen.problems import InputError, Place, Problem

_SPACE = re.compile(r"\s*")
_COMMENTS = re.compile(r"(?:\s*+(?:#|//).*+)*+")
_WINDOW = 2**16
_HINT = "Each row must be one whole object, {...}. Was the file cut short, or is it still being written?"


class _RepeatedKeyError(Exception):
    pass


def read_json(file: str, decoded: Decoded) -> Table | Runs:
    objects = _objects(file, decoded.text)
    first = next(objects, None)
    if first is None:
        raise InputError(Problem("empty_log", "the log is an empty list.", Place(file), "Is it the right file?"))
    objects = chain([first], objects)
    if is_record(first[1]):
        facts = [("Format", "OpenHTF JSON"), ("Encoding", decoded.encoding)]
        return Runs(file, "OpenHTF", facts, [run_of(record, Place(file, line)) for line, record in objects])
    limits.check_size(decoded.text.count("\n{"), 1, Place(file))
    rows = KeyedRows(file, [("Format", "JSON, an object for each row"), ("Encoding", decoded.encoding)])
    for line, values in objects:
        if "phases" in values and is_record(values):
            message = "this is an OpenHTF record, but the rows above it are not."
            raise InputError(Problem("mixed_formats", message, Place(file, line), "Keep each kind in its own file."))
        cells = flat(values, Place(file, line))
        if any(cells.values()):
            rows.add(line, cells)
    return rows.table


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        raise _RepeatedKeyError(Counter(name for name, _ in pairs).most_common(1)[0][0])
    return values


# Numbers keep their digits, so that a lot 1.10 stays what it is.
_DECODER = json.JSONDecoder(object_pairs_hook=_unique, parse_float=Number, parse_int=Number, parse_constant=str)


def _objects(file: str, text: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object with its first line. Only a window of the text is parsed at once, which bounds the memory."""

    def past_space(position: int) -> int:
        match = _SPACE.match(text, position)
        return match.end() if match else position

    def fault(message: str, position: int) -> InputError:
        place = Place(file, text.count("\n", 0, min(position, len(text.rstrip()))) + 1)
        return InputError(Problem("json_syntax", message, place, _HINT))

    comments = _COMMENTS.match(text)
    at = past_space(comments.end() if comments else 0)
    if listed := text.startswith("[", at):
        at = past_space(at + 1)
    line, counted, start, window = 1, 0, 0, ""
    while at < len(text) and not (listed and text[at] == "]"):
        line, counted = line + text.count("\n", counted, at), at
        if text[at] != "{":
            raise fault(f"{quoted(text[at : at + 30].splitlines()[0])} is not a JSON object.", at)
        try:
            values, end = _DECODER.raw_decode(window, at - start)
        except json.JSONDecodeError as error:
            near_end = error.pos > len(window) - 20 or error.msg.startswith("Unterminated")
            if not near_end or start + len(window) >= len(text):
                raise fault(f"this is not valid JSON: {error.msg.lower()}.", start + error.pos) from None
            size = min(4 * len(window), limits.MAX_RECORD_BYTES) if start == at else _WINDOW
            if start == at and len(window) >= limits.MAX_RECORD_BYTES:
                what = f"this record is over {limits.MAX_RECORD_BYTES // limits.MEGABYTE} MB"
                raise limits.too_large(what, Place(file, line), "Save it without its attachments.") from None
            start, window = at, text[at : at + max(size, _WINDOW)]
            continue
        except _RepeatedKeyError as error:
            message = f"the key {quoted(error.args[0])} is given twice in this record."
            raise InputError(Problem("duplicate_column", message, Place(file, line), "Keep one.")) from None
        except RecursionError:
            raise limits.too_deep(Place(file, line)) from None
        yield line, values
        at = past_space(start + end)
        if text.startswith(",", at):
            at = past_space(at + 1)
    if listed and text[at:].strip() != "]":
        raise fault("there is more after the list." if at < len(text) else "the list is never closed.", at)
