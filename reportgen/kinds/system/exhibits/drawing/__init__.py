"""A system's block diagram or fault tree as SVG. It is never scaled down: what does not fit is drawn as a detail."""

from collections.abc import Iterator

from reportgen.exhibits import Drawing
from reportgen.kinds.system import words
from reportgen.kinds.system.exhibits.drawing.diagram import Diagram, with_ends
from reportgen.kinds.system.exhibits.drawing.shapes import FONT, GREY, HEIGHT, LEADING, WIDTH, Shape, box, text_width
from reportgen.kinds.system.exhibits.drawing.tree import Tree
from reportgen.kinds.system.spec import SystemSpec

_MARGIN, _HEADING, _BETWEEN = 3.0, 16.0, 12.0
_NARROWEST, _WIDEST = 36.0, 84.0


def drawings(spec: SystemSpec) -> list[Drawing]:
    sheets = list(_sheets(_panels(spec)))
    name = "The fault tree" if spec.fault_tree else "The reliability block diagram"
    alt = f"A drawing of {words.structure(spec)}."
    return [
        Drawing(name + (f", sheet {number} of {len(sheets)}" if sheets[1:] else ""), alt, _svg(sheet))
        for number, sheet in enumerate(sheets, 1)
    ]


def _panels(spec: SystemSpec) -> list[Shape]:
    """The whole, and then each detail in the order in which it is referred to."""
    appearances = spec.appearances
    labels = {name: name + (" *" if times > 1 else "") for name, times in appearances.items()}
    titles = {name: spec.parts[name].title for name in labels}
    widest = max(text_width(text) for text in (*labels.values(), *filter(None, titles.values())))
    width = min(_WIDEST, max(_NARROWEST, widest + 8))
    style = Tree if spec.fault_tree else Diagram
    panels = [style(lambda name: box(width, labels[name], titles[name])).draw(spec.top)]
    for panel in panels:
        for reference in panel.references():
            assert reference.detail is not None
            reference.write(reference.width / 2, reference.height - 3.5 - LEADING / 2, f"see detail {len(panels)}")
            panels.append(reference.detail)
    return panels if spec.fault_tree else [with_ends(panel) for panel in panels]


def _sheets(panels: list[Shape]) -> Iterator[Shape]:
    if len(panels) == 1:
        yield panels[0]
        return
    sheet = Shape(WIDTH, -_BETWEEN, 0)
    for number, panel in enumerate(panels):
        if sheet.inner and sheet.height + _BETWEEN + panel.height > HEIGHT:
            yield sheet
            sheet = Shape(WIDTH, -_BETWEEN, 0)
        top = sheet.height + _BETWEEN
        sheet.outline(f"M0 {top + LEADING + 1:.1f}H{WIDTH}", colour="#cfd4da")
        sheet.write(0, top + LEADING / 2, f"Detail {number}" if number else "The whole", "start", GREY)
        sheet.put((WIDTH - panel.width) / 2, top + _HEADING, panel)
        sheet.height = top + _HEADING + panel.height
    yield sheet


def _svg(sheet: Shape) -> str:
    width, height = sheet.width + 2 * _MARGIN, sheet.height + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.1f}pt" height="{height:.1f}pt" '
        f'viewBox="{-_MARGIN:g} {-_MARGIN:g} {width:.1f} {height:.1f}" '
        f'font-family="Reportgen Text, Reportgen Symbols, sans-serif" font-size="{FONT:g}">'
        f"{''.join(sheet.svg())}</svg>"
    )
