"""Two PDFs, page against page: what is drawn, and the text behind it."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np

from reportgen.render.printed.viewer import Pixels, Viewer, draw, text_of

_SCALE = 2
_FINE_SCALE = 6
_REACH = 2
"""In fine pixels: a mark may lie a third of a point from its place."""
_STRIP = 120
_NOISE = 2
"""Of 255 levels of a colour."""
_EDGE_PARTS = 3
"""At an edge, one part in so many of its contrast may differ: a thin line is paler where it falls between pixels."""


def page_differences(found: Viewer, due: Viewer) -> Iterator[tuple[int, str]]:
    """The number of each page that differs, with the end of a sentence that begins "Page N"."""
    for index in range(min(found.count, due.count)):
        with found.page(index) as one, due.page(index) as other:
            fault = _difference(one, other)
        if fault:
            yield index + 1, fault
    if found.count > due.count:
        yield due.count + 1, f"is extra: the document has {due.count:,} pages"
    elif found.count < due.count:
        yield found.count + 1, f"is missing: the document has {due.count:,} pages"


def _difference(found: Any, due: Any) -> str | None:
    if not np.allclose(found.get_size(), due.get_size(), atol=0.01):
        return "has another size than it should"
    written, expected = text_of(found), text_of(due)
    if "".join(written.split()) != "".join(expected.split()):
        return _other_text(written.split(), expected.split())
    one, other = draw(found, _SCALE), draw(due, _SCALE)
    if one.shape != other.shape:
        return "has another size than it should"
    if np.array_equal(one, other):
        return None
    one, other = draw(found, _FINE_SCALE), draw(due, _FINE_SCALE)
    for top in range(0, len(one), _STRIP):
        start = max(top - _REACH, 0)
        strips = one[start : top + _STRIP + _REACH], other[start : top + _STRIP + _REACH]
        if not np.array_equal(*strips):
            rows = np.flatnonzero((_strays(*strips) | _strays(*strips[::-1]))[top - start :][:_STRIP])
            if rows.size:
                return f"does not look as it should, {(top + rows[0]) / _FINE_SCALE * 25.4 / 72:.0f} mm from its top"
    return None


def _strays(one: Pixels, other: Pixels) -> Any:
    """For each row, whether it has a pixel whose colour is nowhere near that place in the other picture."""
    low, high = _around(other, np.minimum), _around(other, np.maximum)
    beyond = np.maximum(one, high) - high + (low - np.minimum(one, low))
    return (beyond > (high - low) // _EDGE_PARTS + _NOISE).any(axis=(1, 2))


def _around(pixels: Pixels, pick: Any) -> Any:
    for _ in range(_REACH):
        padded = np.pad(pixels, ((1, 1), (1, 1), (0, 0)), mode="edge")
        down = pick(pick(padded[:-2], padded[1:-1]), padded[2:])
        pixels = pick(pick(down[:, :-2], down[:, 1:-1]), down[:, 2:])
    return pixels


def _other_text(written: list[str], expected: list[str]) -> str:
    first = next(index for index, (one, other) in enumerate(zip_longest(written, expected)) if one != other)
    says, due = (" ".join(words[max(first - 4, 0) : first + 5])[:200] for words in (written, expected))
    return f"says “{says}”, where the attachments give “{due}”"
