"""Boxes, wires and text that can be nested and measured, in points."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise

from reportgen.formats import printable

WIDTH, HEIGHT = 476.0, 530.0
"""The most that a drawing may take of a page, on A4 and on Letter."""
FONT, LEADING = 8.0, 9.5
INK, GREY, TINT = "#1c2128", "#555b63", "#eef1f5"
Point = tuple[float, float]


@dataclass(eq=False)
class Shape:
    """`port` is where a wire meets it: the height in a block diagram, and the distance from the left in a tree."""

    width: float
    height: float
    port: float
    marks: list[str] = field(default_factory=list)
    inner: list[tuple[float, float, "Shape"]] = field(default_factory=list)
    detail: "Shape | None" = None
    """What it stands for, which is drawn apart."""

    @property
    def fits(self) -> bool:
        return self.width <= WIDTH and self.height <= HEIGHT

    def put(self, x: float, y: float, shape: "Shape") -> None:
        self.inner.append((x, y, shape))

    def wire(self, *points: Point) -> None:
        if any(a != b for a, b in pairwise(points)):
            self.outline("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points))

    def outline(self, path: str, fill: str = "none", colour: str = INK, dashed: bool = False) -> None:
        dashes = ' stroke-dasharray="3 2"' if dashed else ""
        self.marks.append(f'<path d="{path}" fill="{fill}" stroke="{colour}" stroke-width="0.7"{dashes}/>')

    def rectangle(self, height: float, fill: str = "none", colour: str = INK, dashed: bool = False) -> None:
        self.outline(f"M0 0H{self.width:.1f}V{height:.1f}H0Z", fill, colour, dashed)

    def circle(self, x: float, y: float, radius: float, fill: str = INK) -> None:
        look = f'fill="{fill}" stroke="{INK}" stroke-width="0.7"'
        self.marks.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}" {look}/>')

    def write(self, x: float, y: float, words: str, anchor: str = "middle", colour: str = INK) -> None:
        """`y` is the middle of the line."""
        look = f'text-anchor="{anchor}" fill="{colour}"'
        self.marks.append(f'<text x="{x:.1f}" y="{y + 0.33 * FONT:.1f}" {look}>{escape(words)}</text>')

    def svg(self) -> Iterator[str]:
        yield from self.marks
        for x, y, shape in self.inner:
            yield f'<g transform="translate({x:.1f} {y:.1f})">'
            yield from shape.svg()
            yield "</g>"

    def references(self) -> Iterator["Shape"]:
        if self.detail:
            yield self
        for _, _, shape in self.inner:
            yield from shape.references()


def text_width(words: str) -> float:
    """An estimate that errs on the wide side, since the fonts belong to rendering."""

    def em(character: str) -> float:
        if character in " .,:;'|!()-ijlftrI":
            return 0.33
        if character in "mwMW@%" or unicodedata.east_asian_width(character) in "WF":
            return 0.85 if character.isascii() else 1.0
        return 0.53 if character.isascii() and not character.isupper() else 0.65

    return FONT * sum(map(em, words))


def wrapped(words: str, width: float, most: int = 8) -> list[str]:
    """Lines that break after a space or a joining mark where they can. Past `most`, the last ends in an ellipsis."""
    # XML has no way to write the last two code points of the first plane.
    rest = " ".join(printable(words[:400]).replace("\ufffe", "?").replace("\uffff", "?").split())
    lines: list[str] = []
    while rest and len(lines) < most:
        end = 1
        while end < len(rest) and text_width(rest[: end + 1]) <= width:
            end += 1
        if end < len(rest) and rest[end] != " ":
            end = max(rest.rfind(mark, 1, end) for mark in " _-./") + 1 or end
        lines.append(rest[:end].strip())
        rest = rest[end:].strip()
    return [*lines[:-1], lines[-1][:-1] + "…"] if rest else lines


def box(width: float, name: str, remark: str | None = None, fill: str = "#fff", spare_lines: int = 0) -> Shape:
    """A name above a remark in grey, with its port half way down."""
    lines = [(line, INK) for line in wrapped(name, width - 6)]
    lines += [(line, GREY) for line in wrapped(remark or "", width - 6, 3)]
    height = 7 + LEADING * (len(lines) + spare_lines)
    shape = Shape(width, height, height / 2)
    shape.rectangle(height, fill)
    for number, (line, colour) in enumerate(lines):
        shape.write(width / 2, 3.5 + LEADING * (number + 0.5), line, colour=colour)
    return shape


def in_rows(shapes: Sequence[Shape], width: float, gap: float) -> list[list[Shape]]:
    rows: list[list[Shape]] = []
    used = width
    for shape in shapes:
        if used + gap + shape.width > width:
            rows.append([])
            used = -gap
        rows[-1].append(shape)
        used += gap + shape.width
    return rows


def row_width(row: Sequence[Shape], gap: float) -> float:
    return sum(shape.width + gap for shape in row) - gap
