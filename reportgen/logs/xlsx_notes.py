"""The comments on a sheet's cells, and the styles that are red."""

import posixpath
import re

from reportgen.logs.xlsx_parts import Elements, Package, relations_of
from reportgen.logs.xml import Handler
from reportgen.problems import Place

_LONGEST_COMMENT = 1000
_MOST_COMMENTS = 20_000
_RED_IN_THE_OLD_PALETTE = ("2", "10")


class _Comments(Handler):
    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.by_line: dict[int, str] = {}
        self._line, self._listening = 0, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._listening = tag == "t" and self._line in self.by_line
        if tag == "comment" and len(self.by_line) < _MOST_COMMENTS:
            self._line = int(re.sub(r"\D", "", attributes.get("ref", "").partition(":")[0]) or 0)
            self.by_line[self._line] = f"{self.by_line.get(self._line, '')} "

    def end(self, tag: str) -> None:
        self._listening = False

    def text(self, data: str) -> None:
        if self._listening:
            self.by_line[self._line] = (self.by_line[self._line] + data)[:_LONGEST_COMMENT]


def comments_of(archive: Package, sheet: str, place: Place) -> dict[int, str]:
    """By line."""
    folder, name = posixpath.split(sheet)
    comments = _Comments(place)
    if archive.has(posixpath.join(folder, "_rels", f"{name}.rels")):
        for kind, path in relations_of(archive, sheet, place).values():
            if kind == "comments" and archive.has(path):
                comments.read(archive.open(path))
    return {line: " ".join(text.split()) for line, text in comments.by_line.items()}


def red_styles(styles: Elements) -> set[str]:
    """The numbers of those with a red font or fill. Colours that a theme or a condition gives are not seen."""
    red: dict[str, list[bool]] = {"fonts": [], "fills": []}
    within = None
    for tag, parent, attributes in styles.found:
        if tag in ("font", "fill"):
            within = red.get(parent)
            if within is not None:
                within.append(False)
        elif within and (tag, parent) in (("color", "font"), ("fgColor", "patternFill")):
            within[-1] = _is_red(attributes)
    fonts, fills = ({str(number) for number, is_red in enumerate(each) if is_red} for each in red.values())
    formats = enumerate(styles.named("xf", "cellXfs"))
    return {str(number) for number, xf in formats if xf.get("fontId") in fonts or xf.get("fillId") in fills}


def _is_red(colour: dict[str, str]) -> bool:
    if not re.fullmatch(r"[0-9A-Fa-f]{6,8}", rgb := colour.get("rgb", "")):
        return colour.get("indexed") in _RED_IN_THE_OLD_PALETTE
    red, green, blue = bytes.fromhex(rgb[-6:])
    return red - max(green, blue) >= 40 and abs(green - blue) <= (red - max(green, blue)) / 3
