"""The text that a PDF's pages show."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import pypdf
from pypdf.errors import LimitReachedError
from pypdf.generic import NameObject, StreamObject

from reportgen.signing.pdf import MIB, Pdf

MAX_PAGE_BYTES = 16 * MIB
MAX_OPERATIONS = 2_000_000


@dataclass(frozen=True)
class Run:
    """A stretch of text in one size."""

    text: str
    points: float


@dataclass(frozen=True)
class Page:
    text: str
    runs: tuple[Run, ...]
    marked: bool
    """An annotation, such as a stamp or a text box, is drawn over the page."""


class Pages:
    """Reads a page only when it is asked for, within one budget of work for the file."""

    def __init__(self, pdf: Pdf) -> None:
        self._pdf, self._operations = pdf, 0
        with pdf.reading():
            self._pages = list(pypdf.PdfReader(BytesIO(pdf.data)).pages)
        self._kept = [self._read(0)]

    @property
    def first(self) -> Page:
        return self._kept[0]

    def __iter__(self) -> Iterator[Page]:
        for index in range(len(self._pages)):
            if index == len(self._kept):
                self._kept.append(self._read(index))
            yield self._kept[index]

    def _read(self, index: int) -> Page:
        runs = []

        def keep(text: str, page: list[float], line: list[float], _font: Any, size: float) -> None:
            if text.strip():
                runs.append(Run(text.strip(), size * math.hypot(*page[2:4]) * math.hypot(*line[2:4])))

        with self._pdf.reading():
            try:
                with pypdf.apply_configuration(
                    zlib_maximum_output_length=MAX_PAGE_BYTES, array_based_stream_maximum_output_length=MAX_PAGE_BYTES
                ):
                    page = self._pages[index]
                    _use_two_byte_codes(page)
                    text = page.extract_text(visitor_text=keep, visitor_operand_before=self._count)
            except LimitReachedError as error:
                raise self._pdf.past_limit(
                    f"has a page that unpacks to more than {MAX_PAGE_BYTES // MIB} MiB"
                ) from error
            kinds = {annotation.get_object().get("/Subtype") for annotation in page.annotations or ()}
        return Page(text, tuple(runs), marked=bool(kinds - {"/Link", "/Widget"}))

    def _count(self, *_: Any) -> None:
        self._operations += 1
        if self._operations > MAX_OPERATIONS:
            raise self._pdf.past_limit(f"takes more than {MAX_OPERATIONS:,} drawing operations to read")


def _use_two_byte_codes(page: Any) -> None:
    """A font that lacks a glyph is given an encoding of its own, which pypdf would read as one byte to a character."""
    resources = page["/Resources"]
    for reference in resources["/Font"].values() if "/Font" in resources else ():
        font = reference.get_object()
        if font.get("/Subtype") == "/Type0" and isinstance(font["/Encoding"], StreamObject):
            font[NameObject("/Encoding")] = NameObject("/Identity-H")
