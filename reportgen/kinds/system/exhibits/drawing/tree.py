"""A fault tree, read from the top event down."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from reportgen.kinds.system.exhibits.drawing.fitting import fitted, reference
from reportgen.kinds.system.exhibits.drawing.shapes import TINT, WIDTH, Shape, box, in_rows, row_width, text_width
from reportgen.kinds.system.spec.groups import Gate, Member

_GAP, _INDENT, _STEM, _GATE = 6.0, 12.0, 6.0, 22.0


@dataclass(frozen=True)
class Tree:
    part: Callable[[str], Shape]

    def draw(self, member: Member) -> Shape:
        if isinstance(member, str):
            shape = _above(self.part(member), 12)
            shape.circle(shape.port, shape.height - 4.5, 4.5, "#fff")
            return shape
        assert isinstance(member, Gate)
        shapes = [self.draw(each) for each in member.members]
        names = ["" if isinstance(each, str) else each.title or "" for each in member.members]
        head = self._head(member)
        return fitted(shapes, names, partial(_over, head), partial(_over, _transfer()), self.refer)

    def refer(self, detail: Shape, name: str) -> Shape:
        shape = _above(reference(detail, name), 12)
        shape.put(shape.port - 6, shape.height - 9, _transfer())
        return shape

    def _head(self, gate: Gate) -> Shape:
        """The gate's symbol, under its event if that has a title."""
        label = f"{gate.at_least}/{len(gate.members)}" if gate.at_least else gate.form.upper()
        width = max(26.0, text_width(label) + 12)
        half, symbol = width / 2, Shape(width, _GATE, width / 2)
        if gate.every:
            symbol.outline(f"M0 {_GATE}V12A{half} 12 0 0 1 {width} 12V{_GATE}Z", "#fff")
        else:
            symbol.wire((half, _GATE - 4), (half, _GATE))
            symbol.outline(f"M0 {_GATE}Q0 5 {half} 0Q{width} 5 {width} {_GATE}Q{half} 15 0 {_GATE}Z", "#fff")
        symbol.write(half, 13.5 if gate.every else 12.5, label)
        if not gate.title:
            return symbol
        shape = _above(box(76, gate.title, fill=TINT), 4 + _GATE)
        shape.put(shape.port - half, shape.height - _GATE, symbol)
        return shape


def _transfer() -> Shape:
    shape = Shape(12, 9, 6)
    shape.outline("M6 0L12 9H0Z", "#fff")
    return shape


def _above(event: Shape, room: float) -> Shape:
    """An event's box, with room beneath for its symbol."""
    shape = Shape(event.width, event.height + room, event.width / 2)
    shape.put(0, 0, event)
    shape.wire((shape.port, event.height), (shape.port, event.height + 4))
    return shape


def _over(head: Shape, inputs: Sequence[Shape]) -> Shape:
    """Inputs that are too many for one row go on in further rows, which a line down the left joins."""
    single = row_width(inputs, _GAP) <= WIDTH or len(inputs) == 1
    rows = [list(inputs)] if single else in_rows(inputs, WIDTH - _INDENT, _GAP)
    below, top = Shape(0, 0, 0), head.height + _STEM
    for row in rows:
        x, ports = 0.0 if single else _INDENT, []
        for each in row:
            below.put(x, top + _STEM, each)
            below.wire((x + each.port, top), (x + each.port, top + _STEM))
            ports.append(x + each.port)
            x += each.width + _GAP
        below.wire((ports[0] if single else 0, top), (ports[-1], top))
        if row is rows[0]:
            below.port = (ports[0] + ports[-1]) / 2
        elif row is rows[-1]:
            below.wire((0, head.height + _STEM), (0, top))
        below.width, below.height = max(below.width, x - _GAP), top + _STEM + max(each.height for each in row)
        top = below.height + _INDENT
    below.wire((below.port, head.height), (below.port, head.height + _STEM))
    shift = max(0, head.port - below.port)
    port = shift + below.port
    shape = Shape(max(shift + below.width, port + head.width - head.port), below.height, port)
    shape.put(shift, 0, below)
    shape.put(port - head.port, 0, head)
    return shape
