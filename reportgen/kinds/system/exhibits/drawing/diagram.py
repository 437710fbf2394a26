"""A reliability block diagram, read from left to right."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from reportgen.formats import stated
from reportgen.kinds.system.exhibits.drawing.fitting import fitted, reference
from reportgen.kinds.system.exhibits.drawing.network import as_link, as_network
from reportgen.kinds.system.exhibits.drawing.shapes import (
    GREY,
    LEADING,
    WIDTH,
    Shape,
    in_rows,
    row_width,
    text_width,
    wrapped,
)
from reportgen.kinds.system.spec.groups import BlockGroup, Member

_GAP, _STUB, _MAX_STACKED = 12.0, 9.0, 8


@dataclass(frozen=True)
class Diagram:
    part: Callable[[str], Shape]

    def draw(self, member: Member) -> Shape:
        if isinstance(member, str):
            return self.part(member)
        assert isinstance(member, BlockGroup)
        shapes = [self.draw(each) for each in member.members]
        names = ["" if isinstance(each, str) else each.title or "" for each in member.members]
        if member.network:
            small = [
                shape if isinstance(each, str) else reference(shape, name)
                for each, shape, name in zip(member.members, shapes, names, strict=True)
            ]
            if (drawn := as_network(member.network, small)) and (drawn := _titled(member.title, drawn)).fits:
                return drawn
            shapes = [as_link(link, shape) for link, shape in zip(member.network, small, strict=True)]
        elif not member.series and len(shapes) > _MAX_STACKED:
            # Without wires between them, only a frame shows where one member ends.
            shapes = [_framed("", shape) if shape.inner else shape for shape in shapes]
        join = _chain if member.series else partial(_redundant, member)
        run = _chain if member.series else partial(_listed, "Some members of the group")
        return fitted(shapes, names, lambda shapes: _titled(member.title, join(shapes)), run, reference)


def with_ends(shape: Shape) -> Shape:
    """The input and the output, which take the margin that every drawing has."""
    shape.circle(-1, shape.port, 1.6)
    shape.circle(shape.width + 1, shape.port, 1.6)
    return shape


def _chain(members: Sequence[Shape]) -> Shape:
    """A long series goes on in further rows, and its end comes back up to the height of its start."""
    single = row_width(members, _GAP) + 2 * _STUB <= WIDTH or len(members) == 1
    rows = [list(members)] if single else in_rows(members, WIDTH - 3 * _STUB, _GAP)
    width = max(row_width(row, _GAP) for row in rows) + (2 if single else 3) * _STUB
    shape, top = Shape(width, 0, max(each.port for each in rows[0])), 0.0
    back: list[tuple[float, float]] = []
    for row in rows:
        y = top + max(each.port for each in row)
        x = _STUB
        shape.wire(*back, (_STUB / 3 if back else 0, y), (x, y))
        for each in row:
            shape.put(x, y - each.port, each)
            x += each.width
            if each is not row[-1]:
                shape.wire((x, y), (x + _GAP, y))
                x += _GAP
        shape.height = y + max(each.height - each.port for each in row)
        turn = shape.height + _GAP / 2
        back = [(x, y), (x + _STUB * 2 / 3, y), (x + _STUB * 2 / 3, turn), (_STUB / 3, turn)]
        top = shape.height + _GAP
    edge = width - _STUB * 2 / 3
    shape.wire((x, y), (edge, y), (edge, shape.port), (width, shape.port))
    return shape


def _redundant(group: BlockGroup, members: Sequence[Shape]) -> Shape:
    size = len(group.members)
    if group.network:
        return _listed("Network from 'in' to 'out'; junctions of one name are joined", members)
    if group.standby:
        label = "Cold standby, in order" + (f"; switch {stated(group.switch)}" if group.switch < 1 else "")
    else:
        label = f"At least {group.k or 1} of {size}"
    if size > _MAX_STACKED:
        return _listed(label, members)
    return _stacked(members) if group.parallel else _framed(label, _stacked(members, bool(group.standby)))


def _stacked(members: Sequence[Shape], switched: bool = False) -> Shape:
    """Side by side between two rails. Behind a switch, only the first is joined."""
    lead = _STUB * (2.6 if switched else 1)
    width = max(each.width for each in members) + lead + _STUB + _STUB
    left, right = _STUB / 2, width - _STUB / 2
    shape = Shape(width, -_GAP / 2, 0)
    ports: list[float] = []
    for each in members:
        top, x = shape.height + _GAP / 2, left + lead + (right - left - lead - _STUB - each.width) / 2
        y = top + each.port
        shape.put(x, top, each)
        if switched and ports:
            shape.wire((left, y), (left + 5, y), (left + 15, y - 5))
            shape.wire((left + 16, y), (x, y))
        else:
            shape.wire((left, y), (x, y))
        shape.wire((x + each.width, y), (right, y))
        ports.append(y)
        shape.height = top + each.height
    shape.port = (ports[0] + ports[-1]) / 2
    for rail, end in ((left, 0.0), (right, width)):
        shape.wire((rail, ports[0]), (rail, ports[-1]))
        shape.wire((rail, shape.port), (end, shape.port))
    return shape


def _listed(label: str, members: Sequence[Shape]) -> Shape:
    """Too many to wire: they stand in a box that says how they are joined."""
    gap = _GAP * 2 / 3
    rows = in_rows(members, WIDTH - 8 * _STUB, gap)
    width = max(text_width(label), *(row_width(row, gap) for row in rows)) + 2 * gap
    shape = Shape(width, LEADING + gap, 0)
    for row in rows:
        x, above = gap, max(each.port for each in row)
        for each in row:
            shape.put(x, shape.height + above - each.port, each)
            x += each.width + gap
        shape.height += above + max(each.height - each.port for each in row) + gap
    shape.port = shape.height / 2
    shape.rectangle(shape.height)
    shape.write(gap, 4 + LEADING / 2, label, "start")
    return shape


def _titled(title: str | None, shape: Shape) -> Shape:
    return _framed(title, shape) if title else shape


def _framed(label: str, inner: Shape) -> Shape:
    margin = min(3.0, max(0.0, (WIDTH - inner.width) / 2))
    width = max(inner.width + 2 * margin, min(text_width(label), 90) + 8)
    lines = wrapped(label, width - 8, 3)
    top, x = 6 + LEADING * len(lines), (width - inner.width) / 2
    shape = Shape(width, top + inner.height + 5, top + inner.port)
    shape.rectangle(shape.height, colour=GREY, dashed=True)
    for number, line in enumerate(lines):
        shape.write(4, 2.5 + LEADING * (number + 0.5), line, "start")
    shape.put(x, top, inner)
    shape.wire((0, shape.port), (x, shape.port))
    shape.wire((x + inner.width, shape.port), (width, shape.port))
    return shape
