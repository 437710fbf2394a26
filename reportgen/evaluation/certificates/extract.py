"""One lot's rows as a plain CSV file, and back. They are written as they were understood, so no setting is needed."""

import csv
import io
import math
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from reportgen.evaluation.lots import LotsLog
from reportgen.evaluation.rows import line_of
from reportgen.formats import day
from reportgen.logs import BlankLog, Column, Log, LogSettings, Source, blank_csv
from reportgen.logs.doubts import SpareColumn
from reportgen.logs.log import FileReading, Stand, StandMark
from reportgen.problems import InputError, Place, Problem
from reportgen.spec.lots import Extract, LotRecord

SOURCE_LINE, STAND = "line in the whole log", "the test stand's marks"
_NUMERIC = ("number", "integer")


def write_extract(log: Log, rows: Sequence[int]) -> bytes:
    def cell(name: str, row: int) -> str:
        typed = log.text[name][row]
        if name in log.dates and (moment := log.dates[name][row]):
            return day(moment)
        if name in log.numbers and (number := log.numbers[name][row]) is not None:
            bound = log.bounds.get(name, {}).get(row, "")
            return typed if _number(typed) == number and not bound else f"{bound}{number!r}".removesuffix(".0")
        return typed

    lines = [{SOURCE_LINE: line_of(log, row), **{name: cell(name, row) for name in log.text}} for row in rows]
    for line, row in zip(lines, rows, strict=True) if log.stand else ():
        mark = log.stand.marks.get(row) if log.stand else None
        line[STAND] = " ".join(name for name, said in (mark._asdict() if mark else {}).items() if said)
    # A column that only other lots fill may say something of them by its heading.
    names = [name for name in lines[0] if name not in log.unasked or any(line[name] for line in lines)]
    return blank_csv(BlankLog(tuple(map(Column, names)), lines))


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return float(text) if math.isfinite(float(text)) else None
    return None


def _moment(text: str) -> datetime | None:
    with suppress(ValueError):
        return datetime.fromisoformat(text).replace(tzinfo=None)
    return None


def read_extract(source: Source, columns: Sequence[Column], extract: Extract, record: LotRecord) -> LotsLog:
    try:
        reader = csv.reader(io.StringIO(source.data.decode("utf-8-sig"), newline=""), strict=True)
        names, rows, places = [name.strip() for name in next(reader)], [], []
        for row in reader:
            rows.append([cell.strip() for cell in row])
            places.append(Place(source.name, reader.line_num))
        text = dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
        asked = {each.name: each for each in columns if each.name in text and each.name not in extract.unasked}
        lacking = [c for c in columns if c.required and c.name not in asked and not asked.keys() & set(c.unless)]
        if len(text) < len(names) or lacking:
            raise ValueError
    except (ValueError, csv.Error, StopIteration) as error:
        raise InputError(Problem("bad_extract", "this is not an extract of a log.", Place(source.name))) from error
    numeric = {name: text[name] for name, each in asked.items() if each.type in _NUMERIC}
    bounded = [name for name in numeric if asked[name].bounds]
    unasked = tuple(name for name in text if name not in asked)
    facts = (("Extract", f"the rows of lot {record.lot}, as they were read from {'; '.join(extract.sources)}"),)
    spare = (name for name in unasked if name in extract.spare)
    marks = {
        row: StandMark(*(n in said.split() for n in StandMark._fields)) for row, said in enumerate(text.get(STAND, ()))
    }
    named = {"failure_lines": set(extract.failure_rows), "no_failure_lines": set(extract.no_failure_rows)}
    lines = {name: [at.line for row, at in enumerate(places) if row in own] for name, own in named.items()}
    return LotsLog(
        places,
        text,
        {n: [_number(cell.lstrip("<>") if n in bounded else cell) for cell in cells] for n, cells in numeric.items()},
        {name: list(map(_moment, text[name])) for name, each in asked.items() if each.type == "date"},
        (FileReading(source.name, None, len(rows), facts, tuple(extract.headings.items())),),
        stand=Stand(marks, Log((), {}, {}, {}), (), extract.stand_failures) if STAND in text else None,
        unasked=unasked,
        spare=tuple(SpareColumn(name, name, Place(source.name, 1), text[name]) for name in spare),
        bounds={n: {row: cell[0] for row, cell in enumerate(text[n]) if cell.startswith(("<", ">"))} for n in bounded},
        settings=LogSettings.model_validate({"ignore": list(extract.ignore), **lines}),
        headings={name: extract.headings.get(name, name) for name in extract.named},
        record=record,
        only=record.lot,
        earlier=extract.earlier,
    )
