"""A chart's SVG as PDF operators, which costs a tenth of what WeasyPrint's reader of any SVG does.

It knows only what matplotlib writes for our charts: paths, reused paths, a clipping rectangle and a hatching.
"""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import groupby, product
from typing import TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

Opacity: TypeAlias = tuple[float, float]
"""Of the fill and of the line."""
Strokes: TypeAlias = list[tuple[Opacity, bytes]]
"""In points, from the top left corner downwards. Each part leaves the graphics state as it found it."""

_HREF = "{http://www.w3.org/1999/xlink}href"
_CAPS = {"butt": 0, "round": 1, "square": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}
_INITIAL = {"fill": "#000000", "stroke": "none", "stroke-width": "1", "stroke-linecap": "butt"}


def strokes(svg: str) -> Strokes:
    root = ElementTree.fromstring(svg)
    parts = _Picture(root).parts(root, _INITIAL, "")
    return [
        (opacity, "\n".join(operators for _, operators in run).encode())
        for opacity, run in groupby(parts, key=lambda part: part[0])
    ]


class _Picture:
    def __init__(self, root: Element) -> None:
        self._named = {f"#{each.get('id')}": each for each in root.iter() if each.get("id")}
        self._root = root
        self._outlines: dict[Element, str] = {}

    def parts(self, element: Element, inherited: Mapping[str, str], placing: str) -> Iterator[tuple[Opacity, str]]:
        """`placing` holds the transformations and the clipping of the enclosing elements."""
        tag = element.tag.rpartition("}")[2]
        if tag == "defs":
            return
        style = {**inherited, **dict(re.findall(r"([\w-]+): ([^;]+)", element.get("style", "")))}
        placing += _transformations(element.get("transform", ""))
        if clip := element.get("clip-path"):
            placing += f"{_rectangle(self._named[clip[4:-1]][0])} W n "
        if tag in ("svg", "g"):
            for child in element:
                yield from self.parts(child, style, placing)
        elif tag == "use":
            moved = f"1 0 0 1 {element.get('x')} {element.get('y')} cm " if element.get("x") else ""
            yield from self.parts(self._named[element.attrib[_HREF]], style, placing + moved)
        elif tag != "path":
            raise ValueError(f"a chart holds the SVG element '{tag}'")
        elif outline := self._outline(element):
            if style["fill"].startswith("url"):
                yield from self._hatched(self._named[style["fill"][4:-1]], f"{placing}{outline} W n ")
                style["fill"] = "none"
            yield _painted(outline, style, placing)

    def _outline(self, path: Element) -> str:
        if path not in self._outlines:
            self._outlines[path] = " ".join(_segments(path.get("d", "")))
        return self._outlines[path]

    def _hatched(self, pattern: Element, placing: str) -> Iterator[tuple[Opacity, str]]:
        ground, lines = pattern
        side = float(pattern.attrib["width"])
        width, height = map(float, self._root.attrib["viewBox"].split()[2:])
        whole = _painted(f"0 0 {width} {height} re", {**_INITIAL, "fill": ground.attrib["fill"]}, "")[1]
        tile = " ".join(operators for _, operators in self.parts(lines, _INITIAL, f"{_rectangle(ground)} W n "))
        places = product(range(math.ceil(width / side)), range(math.ceil(height / side)))
        tiles = " ".join(f"q 1 0 0 1 {across * side} {down * side} cm {tile} Q" for across, down in places)
        yield (1, 1), f"q {placing}{whole} {tiles} Q"


def _painted(outline: str, style: Mapping[str, str], placing: str) -> tuple[Opacity, str]:
    filled, lined = style["fill"] != "none", style["stroke"] != "none"
    paint = f"{_colour(style['fill'])} rg " if filled else ""
    if lined:
        dashes = style.get("stroke-dasharray", "").replace(",", " ")
        paint += (
            f"{_colour(style['stroke'])} RG {style['stroke-width']} w {_CAPS[style['stroke-linecap']]} J "
            f"{_JOINS[style.get('stroke-linejoin', 'round')]} j [{dashes}] {style.get('stroke-dashoffset', 0)} d "
        )
    fill, line = (float(style.get("opacity", 1)) * float(style.get(f"{of}-opacity", 1)) for of in ("fill", "stroke"))
    return (fill, line), f"q {placing}{paint}{outline} {'nfSB'[filled + 2 * lined]} Q"


def _segments(data: str) -> Iterator[str]:
    at = start = [0.0, 0.0]
    for command, text in re.findall(r"([A-Za-z])([^A-Za-z]*)", data):
        points = [float(each) for each in text.split()]
        if command == "Q":
            # PDF has only cubic curves.
            control, end = points[:2], points[2:]
            points = [(a + 2 * b) / 3 for near in (at, end) for a, b in zip(near, control, strict=True)] + end
        start = points if command == "M" else start
        at = points[-2:] or start
        operator = {"M": "m", "L": "l", "Q": "c", "C": "c", "z": "h"}[command]
        yield " ".join([*(f"{each:.3f}".rstrip("0").rstrip(".") for each in points), operator])


def _transformations(text: str) -> str:
    found = ""
    for name, arguments in re.findall(r"(\w+)\(([^)]*)\)", text):
        values = [float(each) for each in arguments.split()]
        turn = math.radians(values[0])
        matrix = {
            "translate": (1, 0, 0, 1, *values, 0)[:6],
            "scale": (values[0], 0, 0, values[-1], 0, 0),
            "rotate": (math.cos(turn), math.sin(turn), -math.sin(turn), math.cos(turn), 0, 0),
        }[name]
        found += " ".join(f"{each:.6f}".rstrip("0").rstrip(".") for each in matrix) + " cm "
    return found


def _rectangle(element: Element) -> str:
    return " ".join(f"{float(element.attrib[key]):.3f}" for key in ("x", "y", "width", "height")) + " re"


def _colour(code: str) -> str:
    return " ".join(f"{channel / 255:.4f}" for channel in bytes.fromhex(code[1:]))
