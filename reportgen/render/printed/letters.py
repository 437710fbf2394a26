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

from reportgen.render.printed.viewer import Box, Undrawable, distance, draw

SMALLEST_POINTS = 4
"""Smaller text cannot be read, so it does not count as shown."""
_SCALE = 2
_LEAST_CONTRAST = 0.2
"""Between a letter and its ground, in the colour that differs most, as a share of that between black and white."""
_LEAST_SHOWN = 0.7
"""Of a letter's ink."""
_WATERMARK = 2
"""Letters so many times the size of those that they cross, or at another angle, are ground to them."""
_MAX_DEPTH = 64
_MAX_CROSSINGS = 2_000_000

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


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
    ink, room, points, turned = rows[:, :4], rows[:, 4:8], rows[:, 8], rows[:, 9] > 0.1
    blank = np.array([character.isspace() for character in text], dtype=bool)
    plain = np.array([character.isalnum() for character in text], dtype=bool)
    left, bottom, right, top = page.get_bbox()
    visible = points >= SMALLEST_POINTS
    visible &= (ink[:, 0] >= left) & (ink[:, 1] >= bottom) & (ink[:, 2] <= right) & (ink[:, 3] <= top)
    for x0, y0, x1, y1 in covered:
        visible &= (ink[:, 2] <= x0) | (ink[:, 0] >= x1) | (ink[:, 3] <= y0) | (ink[:, 1] >= y1)
    if text:
        under, over = _crossings(ink, objects, np.flatnonzero(~blank))
        marks = (points[over] >= _WATERMARK * points[under]) | (turned[over] & ~turned[under])
        watermark = np.isin(objects, objects[over[marks]])
        visible &= _shows(page, ink, objects, watermark)
        alike = visible[over] & (watermark[over] == watermark[under])
        visible[under[alike & plain[under]]] = False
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
        owner = _address(pdfium.FPDFText_GetTextObject(raw, index))
        if owner not in sizes:
            pdfium.FPDFText_GetMatrix(raw, index, matrix)
            across, up = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
            size = abs(pdfium.FPDFText_GetFontSize(raw, index)) * min(up, 2 * across)
            sizes[owner] = size, abs(math.atan2(matrix.b, matrix.a))
        pdfium.FPDFText_GetCharBox(raw, index, left, right, bottom, top)
        pdfium.FPDFText_GetLooseCharBox(raw, index, room)
        ink = (left.value, bottom.value, right.value, top.value)
        rows.append((*ink, room.left, room.bottom, room.right, room.top, *sizes[owner]))
        objects.append(owner)
    layer.close()
    return "".join(characters), np.nan_to_num(np.array(rows).reshape(-1, 10)), np.array(objects, dtype=np.uint64)


def _address(part: Any) -> int:
    return ctypes.cast(part, ctypes.c_void_p).value or 0


def _shows(page: Any, ink: NDArray[np.float64], objects: NDArray[np.uint64], watermark: Flags) -> Flags:
    """The page is drawn whole, without some text, and with nothing else. A letter shows where its ink tells."""
    parts = [(part.raw, part.type) for part in page.get_objects(max_depth=_MAX_DEPTH)]
    whole, marks = draw(page, _SCALE), set(objects[watermark].tolist())
    darkest, found = np.zeros(len(ink)), np.zeros(len(ink), dtype=bool)
    for layer in set(watermark.tolist()):
        own = [kind == pdfium.FPDF_PAGEOBJ_TEXT and (_address(part) in marks) == layer for part, kind in parts]
        for (part, _), is_own in zip(parts, own, strict=True):
            pdfium.FPDFPageObj_SetIsActive(part, not is_own)
        contrast = distance(whole, draw(page, _SCALE))
        for (part, kind), is_own in zip(parts, own, strict=True):
            pdfium.FPDFPageObj_SetIsActive(part, is_own or kind == pdfium.FPDF_PAGEOBJ_FORM)
        alone = draw(page, _SCALE, paper=False)[..., 3]
        shown = np.where(contrast >= _LEAST_CONTRAST * alone, alone, 0)
        letters = np.flatnonzero(watermark == layer)
        for letter, (top, bottom, left, right) in zip(letters, _windows(page, ink[letters], alone.shape), strict=True):
            window = np.s_[top:bottom, left:right]
            darkest[letter] = contrast[window].max(initial=0)
            found[letter] = shown[window].sum() >= _LEAST_SHOWN * alone[window].sum()
    # Small type covers few pixels wholly, and a thin sign none. Letters of one stretch have one colour, so the darkest
    # of them speaks for it.
    least = 0.75 * 255 * _LEAST_CONTRAST
    return found & (darkest >= least / 2) & np.isin(objects, objects[darkest >= least])


def _windows(page: Any, ink: NDArray[np.float64], shape: tuple[int, ...]) -> Any:
    """Each box's first and last row and column of pixels, however the page is turned or cropped."""
    left, bottom, right, top = page.get_bbox()
    x, y = (ink[:, [0, 2]] - left) / (right - left), (top - ink[:, [3, 1]]) / (top - bottom)
    for _ in range(page.get_rotation() // 90):
        x, y = 1 - y[:, ::-1], x
    rows, columns = np.clip(y, 0, 1) * shape[0], np.clip(x, 0, 1) * shape[1]
    edges = (np.floor(rows[:, 0]), np.ceil(rows[:, 1]), np.floor(columns[:, 0]), np.ceil(columns[:, 1]))
    return np.column_stack(edges).astype(int).tolist()


def _crossings(ink: NDArray[np.float64], objects: NDArray[np.uint64], letters: Indices) -> tuple[Indices, Indices]:
    """Pairs of these letters from different stretches of text, where the middle of the first lies within the second."""
    x, y = ink[:, [0, 2]].mean(axis=1), ink[:, [1, 3]].mean(axis=1)
    order = letters[np.argsort(y[letters])]
    starts, ends = np.searchsorted(y[order], ink[letters, 1]), np.searchsorted(y[order], ink[letters, 3])
    pairs: list[tuple[int, int]] = []
    for over, start, end in zip(letters.tolist(), starts, ends, strict=True):
        near = order[start:end]
        near = near[(x[near] > ink[over, 0]) & (x[near] < ink[over, 2]) & (objects[near] != objects[over])]
        pairs += [(under, over) for under in near.tolist()]
        if len(pairs) > _MAX_CROSSINGS:
            raise Undrawable
    found = np.array(pairs, dtype=np.intp).reshape(-1, 2)
    return found[:, 0], found[:, 1]
