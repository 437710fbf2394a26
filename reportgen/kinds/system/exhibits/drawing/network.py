"""A network as junctions and wires where none would cross, and otherwise link by link."""

from collections.abc import Sequence
from itertools import pairwise

from reportgen.kinds.system.exhibits.drawing.shapes import GREY, INK, LEADING, Point, Shape, text_width, wrapped
from reportgen.kinds.system.spec.groups import NetworkLink
from reportgen.stats.systems.blocks import INPUT, OUTPUT, distances

_SLANT, _ARROW, _MAX_LINKS = 20.0, 4.0, 40


def as_network(links: Sequence[NetworkLink], boxes: Sequence[Shape]) -> Shape | None:
    """Junctions stand in columns by their distance from the input. None unless every link joins two neighbours."""
    found = _columns(links) if len(links) <= _MAX_LINKS else None
    if not found:
        return None
    box_width, box_height = max(each.width for each in boxes), max(each.height for each in boxes)
    pitch = 2 * box_height + 36
    column = {name: number for number, names in enumerate(found) for name in names}
    y = {name: pitch * (row - (len(names) - 1) / 2) for names in found for row, name in enumerate(names)}
    across = [column[each.start] != column[each.end] for each in links]
    rungs = {column[each.start] for each, over in zip(links, across, strict=True) if not over}
    x = [_SLANT / 2 + number * (box_width + 2 * _SLANT) for number in range(len(found))]
    at = {name: (x[column[name]], y[name]) for name in column}
    ends = [sorted((at[each.start], at[each.end])) for each in links]
    # A link lies at the height of its end in the fuller column, so that the rungs have room.
    heights = [
        max(a[1], b[1], key=abs) if over else (a[1] + b[1]) / 2 for (a, b), over in zip(ends, across, strict=True)
    ]
    lanes = sorted(
        (a[0], height, a[1], b[1]) for (a, b), height, over in zip(ends, heights, across, strict=True) if over
    )
    for upper, lower in pairwise(lanes):
        if upper[0] == lower[0] and (
            lower[1] - upper[1] < box_height + 4 or upper[2] > lower[2] or upper[3] > lower[3]
        ):
            return None
    for (a, b), height, over in zip(ends, heights, across, strict=True):
        slanting = {x.index(end[0]) for end in (a, b) if end[1] != height}
        if (over and slanting & rungs) or (not over and b[1] - a[1] > pitch):
            return None
    top = max(y.values()) + max(box_height / 2, LEADING + 3)
    shape = Shape(x[-1] + _SLANT / 2, 2 * top, top)
    inside = Shape(0, 0, 0)
    shape.put(0, top, inside)
    inside.wire((0, 0), at[INPUT])
    inside.wire(at[OUTPUT], (shape.width, 0))
    for link, box, (a, b), height in zip(links, boxes, ends, heights, strict=True):
        _join(inside, box, (a, b), height, link.one_way and (1 if at[link.start] == a else -1))
    for name, (across_at, down_at) in at.items():
        inside.circle(across_at, down_at, 1.8)
        if name not in (INPUT, OUTPUT):
            inside.write(across_at, down_at + (8 if down_at > 0 else -8), wrapped(name, 2 * _SLANT, 1)[0], colour=GREY)
    return shape


def _columns(links: Sequence[NetworkLink]) -> list[list[str]] | None:
    steps = [step for each in links for step in ((each.start, each.end), (each.end, each.start))]
    far = distances([step for step in steps if OUTPUT not in step], INPUT)
    far[OUTPUT] = max(far.values()) + 1
    if any(a not in far or b not in far or far[b] - far[a] > 1 for a, b in steps):
        return None
    return [[name for name in far if far[name] == number] for number in range(far[OUTPUT] + 1)]


def _join(shape: Shape, box: Shape, ends: tuple[Point, Point], height: float, way: int) -> None:
    """`way` is 1 for a link that leads only from the first end, -1 only from the second, and 0 from both."""
    a, b = ends
    middle = (a[0] + b[0]) / 2
    if a[0] == b[0]:
        shape.wire(a, b)
        _arrow(shape, (middle, height + way * (box.height / 2 + 9)), (0, way))
    else:
        shape.wire(a, (a[0] + _SLANT / 2, height), (b[0] - _SLANT / 2, height), b)
        _arrow(shape, (middle + way * (box.width / 2 + 7), height), (way, 0))
    shape.put(middle - box.width / 2, height - box.height / 2, box)


def _arrow(shape: Shape, tip: Point, towards: Point) -> None:
    (x, y), (dx, dy) = tip, (_ARROW * towards[0], _ARROW * towards[1])
    if dx or dy:
        corners = (tip, (x - dx - dy / 2, y - dy - dx / 2), (x - dx + dy / 2, y - dy + dx / 2))
        shape.outline("M" + "L".join(f"{a:.1f} {b:.1f}" for a, b in corners) + "Z", INK)


def as_link(link: NetworkLink, box: Shape) -> Shape:
    """One link, between the names of its junctions."""
    names = [wrapped(name, 60) for name in (link.start, link.end)]
    side = max(18, *(text_width(line) for lines in names for line in lines)) + 4
    height = max(box.height, LEADING * max(map(len, names)))
    shape = Shape(box.width + 2 * side + 22, height, height / 2)
    shape.wire((side, shape.port), (shape.width - side, shape.port))
    shape.put(side + 11, shape.port - box.height / 2, box)
    _arrow(shape, (side + box.width + 18, shape.port), (link.one_way, 0))
    for lines, x, anchor, step in zip(names, (side, shape.width - side), ("end", "start"), (-4, 4), strict=True):
        shape.circle(x, shape.port, 1.8)
        for number, line in enumerate(lines):
            shape.write(x + step, shape.port + LEADING * (number - (len(lines) - 1) / 2), line, anchor, GREY)
    return shape
