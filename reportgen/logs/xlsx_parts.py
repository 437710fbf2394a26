"""The parts of an xlsx workbook besides its cells: how they are found, and its styles."""

import posixpath
from typing import IO
from zipfile import ZipFile

from reportgen.logs import limits
from reportgen.logs.xml import Handler
from reportgen.problems import Place

_BUILT_IN_FORMATS = {
    **{"1": "0", "2": "0.00", "9": "0%", "10": "0%"},
    **{str(number): "yyyy-mm-dd" for number in (14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, *range(50, 59))},
    **{str(number): "h:mm:ss" for number in (18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47)},
}
_MAX_ENTRIES = 200_000


class Package:
    """Part names ignore letter case, and some programs write them with backslashes."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {self._plain(name): name for name in archive.namelist()}

    @staticmethod
    def _plain(name: str) -> str:
        return name.replace("\\", "/").lstrip("/").lower()

    def has(self, path: str) -> bool:
        return self._plain(path) in self._names

    def open(self, path: str) -> IO[bytes]:
        return self._archive.open(path if path in self._archive.NameToInfo else self._names[self._plain(path)])


def relations_of(archive: Package, part: str, place: Place) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to."""
    folder, name = posixpath.split(part)
    listing = Elements.of(archive, posixpath.join(folder, "_rels", f"{name}.rels"), place)
    return {
        entry["Id"]: (
            entry["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, entry["Target"].replace("\\", "/"))).lstrip("/"),
        )
        for entry in listing.named("Relationship")
    }


def number_formats(styles: "Elements") -> list[str]:
    codes = _BUILT_IN_FORMATS | {entry["numFmtId"]: entry["formatCode"] for entry in styles.named("numFmt", "numFmts")}
    return [codes.get(entry.get("numFmtId", ""), "") for entry in styles.named("xf", "cellXfs")]


class Elements(Handler):
    """The attributes of the few elements that matter in a small part."""

    _WANTED = frozenset({"Relationship", "sheet", "workbookPr", "calcPr", "numFmt", "xf", "font", "strike"}) | {
        "fill",
        "color",
        "fgColor",
    }

    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.found: list[tuple[str, str, dict[str, str]]] = []
        self._open = [""]

    @classmethod
    def of(cls, archive: Package, path: str, place: Place) -> "Elements":
        elements = cls(place)
        elements.read(archive.open(path))
        return elements

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in self._WANTED:
            self.found.append((tag, self._open[-1], attributes))
            if len(self.found) > _MAX_ENTRIES:
                raise limits.too_large(f"the workbook has over {_MAX_ENTRIES:,} styles or sheets", self.place)
        self._open.append(tag)

    def end(self, tag: str) -> None:
        self._open.pop()

    def struck_styles(self) -> set[str]:
        """Of a part of styles: the numbers of those whose font is struck through."""
        fonts: list[bool] = []
        in_fonts = False
        for tag, parent, attributes in self.found:
            if tag == "font" and (in_fonts := parent == "fonts"):
                fonts.append(False)
            elif tag == "strike" and in_fonts:
                fonts[-1] = attributes.get("val", "1") not in ("0", "false")
        struck = {str(number) for number, font in enumerate(fonts) if font}
        return {str(number) for number, xf in enumerate(self.named("xf", "cellXfs")) if xf.get("fontId") in struck}

    def named(self, tag: str, parent: str | None = None) -> list[dict[str, str]]:
        return [attributes for name, above, attributes in self.found if name == tag and parent in (None, above)]
