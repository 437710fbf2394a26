"""The letters on a page, and which of them a reader can see."""

import ctypes
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from reportgen.render.printed.viewer import Box, distance, draw

SMALLEST_POINTS = 4
"""Smaller text cannot be read, so it does not count as shown."""
_SCALE = 2
_LEAST_CONTRAST = 0.2
"""Between a letter and its ground, in the colour that differs most, as a share of that between black and white."""
_LEAST_SHOWN = 0.7
"""Of a letter's ink."""
_LARGEST_OVERPRINT_POINTS = 36
"""Larger letters over the text are a watermark, between whose strokes it can be read."""
_MAX_DEPTH = 64

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Letters:
    """In the order in which they are drawn. Each array has an entry for each character of `text`."""

    text: str
    boxes: NDArray[np.float64]
    """The room that each takes in its line."""
    points: NDArray[np.float64]
    objects: NDArray[np.uint64]
    """Equal for letters that were set in one stretch."""
    visible: Flags
    past_edge: Flags
    """Cut off at the right, as the end of too wide a table is."""


def read_letters(page: Any, covered: Sequence[Box]) -> Letters:
    """`covered` are the places over which something may be drawn later."""
    text, rows, objects = _characters(page)
    ink, room, points = rows[:, :4], rows[:, 4:8], rows[:, 8]
    blank = np.array([character.isspace() for character in text], dtype=bool)
    plain = np.array([character.isalnum() for character in text], dtype=bool)
    left, bottom, right, top = page.get_bbox()
    visible = points >= SMALLEST_POINTS
    visible &= (ink[:, 0] >= left) & (ink[:, 1] >= bottom) & (ink[:, 2] <= right) & (ink[:, 3] <= top)
    for x0, y0, x1, y1 in covered:
        visible &= (ink[:, 2] <= x0) | (ink[:, 0] >= x1) | (ink[:, 3] <= y0) | (ink[:, 1] >= y1)
    if text:
        visible &= _shows(page, ink)
        rivals = np.flatnonzero(visible & ~blank & (points <= _LARGEST_OVERPRINT_POINTS))
        visible[rivals] &= ~(_overprinted(ink[rivals], objects[rivals]) & plain[rivals])
    return Letters(text, room, points, objects, visible | blank, ink[:, 2] > right)


def _characters(page: Any) -> tuple[str, NDArray[np.float64], NDArray[np.uint64]]:
    layer = page.get_textpage()
    raw, characters, rows, objects = layer.raw, [], [], []
    left, right, bottom, top = (ctypes.c_double() for _ in range(4))
    room, matrix, sizes = pdfium.FS_RECTF(), pdfium.FS_MATRIX(), {}
    for index in range(layer.count_chars()):
        if pdfium.FPDFText_IsGenerated(raw, index):
            continue
        code = pdfium.FPDFText_GetUnicode(raw, index)
        # PDFium gives a hyphen at the end of a line a code of its own.
        characters.append("-" if code == 2 else chr(code) if 0 < code <= sys.maxunicode else "\ufffd")
        owner = ctypes.cast(pdfium.FPDFText_GetTextObject(raw, index), ctypes.c_void_p).value or 0
        if owner not in sizes:
            pdfium.FPDFText_GetMatrix(raw, index, matrix)
            across, up = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
            sizes[owner] = abs(pdfium.FPDFText_GetFontSize(raw, index)) * min(up, 2 * across)
        pdfium.FPDFText_GetCharBox(raw, index, left, right, bottom, top)
        pdfium.FPDFText_GetLooseCharBox(raw, index, room)
        ink = (left.value, bottom.value, right.value, top.value)
        rows.append((*ink, room.left, room.bottom, room.right, room.top, sizes[owner]))
        objects.append(owner)
    layer.close()
    return "".join(characters), np.nan_to_num(np.array(rows).reshape(-1, 9)), np.array(objects, dtype=np.uint64)


def _shows(page: Any, ink: NDArray[np.float64]) -> Flags:
    """The page is drawn whole, without its text, and with nothing else. A letter shows where its ink tells."""
    parts = [(part.raw, part.type) for part in page.get_objects(max_depth=_MAX_DEPTH)]
    whole = draw(page, _SCALE)
    for part, kind in parts:
        pdfium.FPDFPageObj_SetIsActive(part, kind != pdfium.FPDF_PAGEOBJ_TEXT)
    ground = draw(page, _SCALE)
    for part, kind in parts:
        pdfium.FPDFPageObj_SetIsActive(part, kind in (pdfium.FPDF_PAGEOBJ_TEXT, pdfium.FPDF_PAGEOBJ_FORM))
    alone = draw(page, _SCALE, paper=False)[..., 3]
    contrast = distance(whole, ground)
    shown = np.where(contrast >= _LEAST_CONTRAST * alone, alone, 0)
    windows = _windows(page, ink, alone.shape)
    found = []
    for top, bottom, left, right in windows:
        window = np.s_[top:bottom, left:right]
        # A full stop in small type covers no pixel wholly, so a lower contrast must do for its darkest one.
        found.append(
            contrast[window].max(initial=0) >= 0.75 * 255 * _LEAST_CONTRAST
            and shown[window].sum() >= _LEAST_SHOWN * alone[window].sum()
        )
    return np.array(found, dtype=bool)


def _windows(page: Any, ink: NDArray[np.float64], shape: tuple[int, ...]) -> Any:
    """Each box's first and last row and column of pixels, however the page is turned or cropped."""
    left, bottom, right, top = page.get_bbox()
    x, y = (ink[:, [0, 2]] - left) / (right - left), (top - ink[:, [3, 1]]) / (top - bottom)
    for _ in range(page.get_rotation() // 90):
        x, y = 1 - y[:, ::-1], x
    rows, columns = np.clip(y, 0, 1) * shape[0], np.clip(x, 0, 1) * shape[1]
    edges = (np.floor(rows[:, 0]), np.ceil(rows[:, 1]), np.floor(columns[:, 0]), np.ceil(columns[:, 1]))
    return np.column_stack(edges).astype(int).tolist()


def _overprinted(ink: NDArray[np.float64], objects: NDArray[np.uint64]) -> Flags:
    """Whether the middle of each letter lies within a letter of another stretch of text."""
    x, y = ink[:, [0, 2]].mean(axis=1), ink[:, [1, 3]].mean(axis=1)
    order = np.argsort(y)
    heights, found = y[order], np.zeros(len(ink), dtype=bool)
    starts, ends = np.searchsorted(heights, ink[:, 1]), np.searchsorted(heights, ink[:, 3])
    for index, (start, end) in enumerate(zip(starts, ends, strict=True)):
        near = order[start:end]
        found[near] |= (x[near] > ink[index, 0]) & (x[near] < ink[index, 2]) & (objects[near] != objects[index])
    return found
