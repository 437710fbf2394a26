"""The comments on a sheet's cells, and the colours of its styles."""

import posixpath
import re

from reportgen.logs.cell_notes import LONGEST_COMMENT, colour_of
from reportgen.logs.marks import CellNotes, column_index
from reportgen.logs.xlsx_parts import Elements, Package, relations_of
from reportgen.logs.xml import Handler
from reportgen.problems import Place

_MOST_COMMENTS = 20_000
_FIRST_COLOURS = ("000000", "FFFFFF", "FF0000", "00FF00", "0000FF", "FFFF00", "FF00FF", "00FFFF")
_OLD_PALETTE = {str(number): rgb for number, rgb in enumerate(_FIRST_COLOURS * 2)}


class _Comments(Handler):
    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.by_cell: dict[tuple[int, int], str] = {}
        self._cell, self._listening = (0, 0), False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._listening = tag == "t" and self._cell in self.by_cell
        if tag == "comment" and (cell := re.match(r"([A-Z]{1,3})(\d{1,7})", attributes.get("ref", ""))):
            self._cell = int(cell[2]), column_index(cell[1])
            if len(self.by_cell) < _MOST_COMMENTS:
                self.by_cell[self._cell] = ""

    def end(self, tag: str) -> None:
        self._listening = False

    def text(self, data: str) -> None:
        if self._listening:
            self.by_cell[self._cell] = (self.by_cell[self._cell] + data)[:LONGEST_COMMENT]


def comments_of(archive: Package, sheet: str, place: Place) -> CellNotes:
    folder, name = posixpath.split(sheet)
    comments = _Comments(place)
    if archive.has(posixpath.join(folder, "_rels", f"{name}.rels")):
        for kind, path in relations_of(archive, sheet, place).values():
            if kind == "comments" and archive.has(path):
                comments.read(archive.open(path))
    notes: CellNotes = {}
    for (line, column), text in comments.by_cell.items():
        notes.setdefault(line, {})[column] = " ".join(text.split())
    return notes


def coloured_styles(styles: Elements) -> dict[str, str]:
    """By their numbers. Colours that a condition gives follow the values, and are not seen."""
    colours: dict[str, list[str]] = {"fills": [], "fonts": []}
    within = None
    for tag, parent, attributes in styles.found:
        if tag in ("font", "fill"):
            within = colours.get(parent)
            if within is not None:
                within.append("")
        elif within and (tag, parent) in (("color", "font"), ("fgColor", "patternFill")):
            within[-1] = _colour(attributes, is_fill=tag == "fgColor")
    fills, fonts = ({str(number): colour for number, colour in enumerate(each)} for each in colours.values())
    # The first two fills are Excel's own: none, and a pattern that no cell uses.
    fills |= {"0": "", "1": ""}
    formats = styles.named("xf", "cellXfs")
    both = (fills.get(xf.get("fillId", ""), "") + fonts.get(xf.get("fontId", ""), "") for xf in formats)
    return {str(number): colour for number, colour in enumerate(both) if colour}


def _colour(given: dict[str, str], is_fill: bool) -> str:
    """One of a theme or a palette is told from the others by its number."""
    if "theme" in given:
        plain = given["theme"] == ("0" if is_fill else "1") and not float(given.get("tint", 0))
        name = f"{given['theme']}/{given.get('tint', '')[:5]}"
    elif re.fullmatch(r"[0-9A-Fa-f]{6,8}", rgb := given.get("rgb") or _OLD_PALETTE.get(given.get("indexed", ""), "")):
        return colour_of(bytes.fromhex(rgb[-6:]), is_fill)
    else:
        name = given.get("indexed", "64")
        plain = name in ("64", "65", "81")
    return "" if plain else f"colour {name} {'fill' if is_fill else 'type'} "
