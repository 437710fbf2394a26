"""The media type of an attached file. Its bytes decide where they can, since a log's name is often not its form."""

import codecs
import io
import re
import zipfile
from pathlib import PurePosixPath

_SIGNATURES = {
    b"\x89PNG": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
    b"%PDF-": "application/pdf",
    b"\xd0\xcf\x11\xe0": "application/vnd.ms-excel",
    b"\x1f\x8b": "application/gzip",
}
_TEXT = {
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
    ".lock": "application/yaml",
    ".csv": "text/csv",
    ".tsv": "text/tab-separated-values",
    ".json": "application/json",
    ".jsonl": "application/x-ndjson",
    ".ndjson": "application/x-ndjson",
    ".css": "text/css",
    ".html": "text/html",
    ".md": "text/markdown",
}


def media_type(name: str, data: bytes) -> str:
    if data.startswith(b"PK\x03\x04"):
        return _of_archive(data)
    for start, kind in _SIGNATURES.items():
        if data.startswith(start):
            return kind
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    head = data[:4096].decode("utf-16" if is_wide else "utf-8-sig", errors="replace").lstrip()
    suffix = PurePosixPath(name).suffix.lower()
    if re.match(r"<(\?xml|!--|!doctype|svg\b|html\b|testsuite)", head, re.IGNORECASE) and suffix != ".html":
        root = re.search(r"<([A-Za-z][\w:.-]*)", head)
        return {"svg": "image/svg+xml", "html": "text/html"}.get(root[1].lower() if root else "", "application/xml")
    return _TEXT.get(suffix, "application/octet-stream" if "\0" in head else "text/plain")


def _of_archive(data: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if "mimetype" in names:
                with archive.open("mimetype") as file:
                    own = file.read(200).decode("ascii", errors="replace")
                if re.fullmatch(r"application/vnd\.oasis\.opendocument\.[a-z-]+", own):
                    return own
    except (zipfile.BadZipFile, NotImplementedError, RuntimeError):
        return "application/octet-stream"
    if "xl/vbaProject.bin" in names:
        return "application/vnd.ms-excel.sheet.macroEnabled.12"
    if any(name.startswith("xl/") for name in names):
        return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    return "application/zip"
