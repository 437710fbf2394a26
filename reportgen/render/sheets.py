"""A record sheet whose last rows would stand almost alone on a page gets lower rows, or else higher ones."""

from collections.abc import Callable
from typing import Any

_LEAST_FILLED = 0.36
"""How far down its page a sheet's rows must reach, as a share of the page's height."""
# What stands between a sheet's two marks. With an element around it, WeasyPrint fails on some house styles.
_PARTS = "#{0} ~ :not(#{0}-end ~ *)"
_LOWER = "{0}.sheet td {{ height: 4.2mm; padding-top: 0.1em; padding-bottom: 0.1em }} {0} .remarks {{ height: 7mm }}"
_HIGHER = "{0}.sheet td {{ height: {1:.1f}mm }}"
# As style.css sets them.
_CELL_MM, _ROW_MM = 4.6, 6.1
_ADDED_PAGES = 0.33


def with_full_sheets(render: Callable[[str], Any]) -> Any:
    """`render` lays out the document with more CSS. Most documents are laid out only once."""
    document = render("")
    if not (short := _ending_short(document)):
        return document
    styles = {name: _LOWER.format(_PARTS.format(name)) for name in short}
    document = render("\n".join(styles.values()))
    spans = _spans(document)
    if not (still := [name for name in short if spans[name][0] >= short[name]]):
        return document
    for name in still:
        styles[name] = _HIGHER.format(_PARTS.format(name), _CELL_MM + _ROW_MM * _ADDED_PAGES / short[name])
    return render("\n".join(styles.values()))


def _ending_short(document: Any) -> dict[str, int]:
    return {name: turns for name, (turns, filled) in _spans(document).items() if turns and filled < _LEAST_FILLED}


def _spans(document: Any) -> dict[str, tuple[int, float]]:
    """By each sheet's id: how often it turns the page, and how far down its last page it ends."""
    places: dict[str, tuple[int, float]] = {}
    for number, page in enumerate(document.pages):
        for name, (_, top, *_) in page.anchors.items():
            places.setdefault(name, (number, top / page.height))
    ends = {name: places[f"{name}-end"] for name in places if name.startswith("sheet-") and f"{name}-end" in places}
    return {name: (number - places[name][0], filled) for name, (number, filled) in ends.items()}
