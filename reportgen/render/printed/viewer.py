"""A PDF opened for looking at. PDFium draws it, and is built without scripts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

MAX_PAGE_POINTS = 2400
"""The long side of A1."""

Box = tuple[float, float, float, float]
"""Left, bottom, right and top, in points."""
Pixels = NDArray[np.uint8]


class PageTooLarge(Exception):
    pass


class Undrawable(Exception):
    """The file is too damaged for its pages to be drawn."""


class Viewer:
    def __init__(self, data: bytes) -> None:
        try:
            self._document = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            raise Undrawable from error
        self.count = len(self._document)

    def __enter__(self) -> "Viewer":
        return self

    def __exit__(self, *_: object) -> None:
        self._document.close()

    @contextmanager
    def page(self, index: int) -> Iterator[Any]:
        try:
            page = self._document[index]
        except pdfium.PdfiumError as error:
            raise Undrawable from error
        try:
            if max(page.get_size()) > MAX_PAGE_POINTS:
                raise PageTooLarge
            yield page
        finally:
            page.close()

    def text(self) -> str:
        texts = []
        for index in range(self.count):
            with self.page(index) as page:
                texts.append(text_of(page))
        return "\n".join(texts)


def text_of(page: Any) -> str:
    """Its text layer, seen or not. PDFium has marks of its own for a hyphen at the end of a line."""
    layer = page.get_textpage()
    try:
        return str(layer.get_text_range()).replace("\ufffe", "-").replace("\x02", "-")
    finally:
        layer.close()


def annotations(page: Any) -> list[tuple[Box, bool]]:
    """The box of each annotation but a link, and whether it is the signature field of a role."""
    found, box = [], pdfium.raw.FS_RECTF()
    for index in range(pdfium.raw.FPDFPage_GetAnnotCount(page)):
        entry = pdfium.raw.FPDFPage_GetAnnot(page, index)
        if pdfium.raw.FPDFAnnot_GetSubtype(entry) != pdfium.raw.FPDF_ANNOT_LINK and pdfium.raw.FPDFAnnot_GetRect(
            entry, box
        ):
            (left, right), (bottom, top) = sorted((box.left, box.right)), sorted((box.bottom, box.top))
            found.append(((left, bottom, right, top), bool(pdfium.raw.FPDFAnnot_HasKey(entry, b"ReportgenRole"))))
        pdfium.raw.FPDFPage_CloseAnnot(entry)
    return found


def draw(page: Any, scale: float, paper: bool = True) -> Pixels:
    """Rows of pixels, without the annotations. Without `paper`, a fourth channel says how much ink each has."""
    bitmap = page.render(
        scale=scale, draw_annots=False, may_draw_forms=False, fill_color=(255, 255, 255, 255 if paper else 0)
    )
    pixels = np.array(bitmap.to_numpy())
    bitmap.close()
    return pixels


def distance(one: Pixels, other: Pixels) -> Pixels:
    """For each pixel, the largest difference in a colour."""
    apart = np.maximum(one, other) - np.minimum(one, other)
    largest: Pixels = np.maximum(np.maximum(apart[..., 0], apart[..., 1]), apart[..., 2])
    return largest
