"""Rows as the files that spreadsheets and test stands save."""

import csv
import io
import json
import zipfile
from datetime import date
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt

from reportgen.logs import Column, LogSettings, Source, read_log
from reportgen.problems import InputError

COLUMNS = (
    Column("serial"),
    Column("date", "date"),
    Column("delay_ms", "number", True, "ms"),
    Column("outcome", choices=("pass", "fail")),
    Column("void"),
    Column("note"),
)


def read(data, columns=COLUMNS, sheet=None, **settings):
    source = Source("log", data.encode() if isinstance(data, str) else data, sheet)
    return read_log([source], columns, LogSettings(**settings))


def refusals(data, columns=COLUMNS, sheet=None, **settings):
    try:
        read(data, columns, sheet, **settings)
    except InputError as error:
        return error.problems
    raise AssertionError("the log was read")


def delimited(rows, delimiter=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, lineterminator=line_end, quoting=quoting).writerows(rows)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(sheets, change=lambda book: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    change(book)
    book.save(file)
    return file.getvalue()


def xls(sheets):
    book, file, as_date = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="DD/MM/YY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(line, column, cell, *[as_date] * isinstance(cell, date))
    book.save(file)
    return file.getvalue()


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped({"content.xml": f"<office:document-content {spaces}>{body}</office:document-content>"})


def ods_row(row):
    def cell(value):
        if isinstance(value, bytes):
            return value.decode()
        if isinstance(value, date):
            typed = f'office:value-type="date" office:date-value="{value}"'
        elif isinstance(value, str):
            typed = 'office:value-type="string"'
        else:
            typed = f'office:value-type="float" office:value="{value!r}"'
        return f"<table:table-cell {typed}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    return f"<table:table-row>{''.join(map(cell, row))}</table:table-row>"


def ods(sheets):
    """A cell given as bytes is its own XML."""
    return ods_of(
        "".join(
            f"<table:table table:name={quoteattr(name)}>{''.join(map(ods_row, rows))}</table:table>"
            for name, rows in sheets.items()
        )
    )


def phase(value=None, outcome="PASS", measured="PASS"):
    """With the keys that OpenHTF 1.6 writes, and that matter."""
    measurement = {"name": "delay_ms", "outcome": measured, "units": {"name": "millisecond", "suffix": "ms"}}
    reading = {} if value is None else {"measured_value": value}
    return {"name": "fire", "outcome": outcome, "measurements": {"delay_ms": measurement | reading}}


def openhtf(serial, *phases, outcome="PASS", minute=0):
    starter = {"name": "trigger_phase", "outcome": "PASS", "measurements": {}}
    return json.dumps(
        {
            "dut_id": serial,
            "start_time_millis": 1775462400000 + 60_000 * minute,
            "outcome": outcome,
            "outcome_details": [],
            "metadata": {"test_name": "firing", "config": {"station_id": "stand-1"}},
            "phases": [starter, *phases],
            "station_id": "stand-1",
        },
        indent=1,
    )


def case(name, inside="", **properties):
    listed = "".join(f"<property name={quoteattr(key)} value={quoteattr(str(v))}/>" for key, v in properties.items())
    opening = f'<testcase classname="rig" name={quoteattr(name)} time="0.1">'
    return f"{opening}<properties>{listed}</properties>{inside}</testcase>"


def junit(*cases, attributes=""):
    lines = ['<?xml version="1.0" encoding="utf-8"?>', f'<testsuite name="firing" {attributes}>', *cases]
    return "\n".join([*lines, "</testsuite>"])
