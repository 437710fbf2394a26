"""Opening a workbook of any kind, within the limits."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from reportgen.logs import limits
from reportgen.logs.guide import is_guide
from reportgen.logs.log import Source
from reportgen.logs.table import Row, Sheet
from reportgen.problems import InputError, Place, Problem

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_MAX_PARTS = 10_000


def is_workbook(source: Source) -> bool:
    return source.data.startswith((_ZIP, _COMPOUND_FILE))


def open_workbook(source: Source, first_release: bool = False) -> list[Sheet]:
    place = Place(source.name)
    with _as_damage(place):
        sheets = _zipped(source, first_release) if source.data.startswith(_ZIP) else _binary(source)
        limits.check_sheets(len(sheets), place)
        sheets = [sheet for sheet in sheets if not is_guide(sheet)]
    if not sheets:
        raise InputError(Problem("empty_log", "the workbook has no sheet of cells.", place, "Is it the right file?"))
    return [replace(sheet, rows=partial(_guarded, sheet.rows, sheet.place)) for sheet in sheets]


def _binary(source: Source) -> list[Sheet]:
    from reportgen.logs.xls import xls_sheets

    if "EncryptedPackage".encode("utf-16-le") in source.data:
        message, hint = "the workbook is protected by a password.", "Save a copy without one."
        raise InputError(Problem("workbook_encrypted", message, Place(source.name), hint))
    return xls_sheets(source.data, source.name)


def _zipped(source: Source, first_release: bool) -> list[Sheet]:
    from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

    from reportgen.logs.ods import ods_sheets
    from reportgen.logs.xlsx import xlsx_sheets

    place = Place(source.name)
    if source.data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise limits.too_large(f"the workbook has over {_MAX_PARTS:,} parts", place)
    archive = ZipFile(io.BytesIO(source.data))
    # With these two methods, zipfile never unpacks more than the size that an entry declares.
    if any(entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for entry in archive.infolist()):
        raise ValueError("a compression that no spreadsheet uses")
    if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        size = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
        raise limits.too_large(f"the workbook unpacks to over {size} MB", place, "Save the log's sheet as CSV.")
    names = [name.lower() for name in archive.namelist()]
    if "content.xml" in names:
        return ods_sheets(archive, source.name)
    if any(name.endswith("workbook.xml") for name in names):
        return xlsx_sheets(archive, source.name, first_release)
    if any(name.endswith("workbook.bin") for name in names):
        message = "this is a binary Excel workbook (xlsb), which reportgen does not read."
        raise InputError(Problem("unknown_format", message, place, "Open it in Excel, and save it as xlsx or CSV."))
    message = "the file is a zip archive, but not an xlsx or ods workbook."
    raise InputError(Problem("unknown_format", message, place, "Unpack it, or save the log as xlsx or CSV."))


def _guarded(rows: Callable[[], Iterator[Row]], place: Place) -> Iterator[Row]:
    with _as_damage(place):
        yield from rows()


@contextmanager
def _as_damage(place: Place) -> Iterator[None]:
    """A damaged file makes zipfile, zlib, expat and xlrd raise nearly any exception."""
    try:
        yield
    except (InputError, ImportError):
        raise
    except Exception as error:
        message = "the workbook cannot be read: it is damaged, cut short or protected by a password."
        hint = "Open it in Excel or LibreOffice, and save it again as xlsx or CSV."
        raise InputError(Problem("workbook_damaged", message, place, hint)) from error
