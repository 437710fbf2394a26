"""A chart whose size is known at once, so that the pages are laid out while it is being drawn."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.exhibits import Chart, Drawn, Note
from reportgen.render.second_process import begun
from reportgen.render.strokes import Strokes

WIDTH_MM = 170
_PIXELS_PER_MM = 96 / 25.4
_POINTS_PER_MM = 72 / 25.4
IN_OUR_FONTS = re.compile("[\0-\u017fΑ-ΡΣ-Ωα-ωА-я–—‘’“”•…‰⁰⁴-⁻₀-₉€→−√∞≈≠≤≥]*")


def chart_texts(chart: Chart) -> Iterator[str]:
    for axis in (chart.x, chart.y):
        yield from (axis.label, *(label for _, label in axis.ticks or ()))
    yield from (layer.text if isinstance(layer, Note) else layer.label for layer in chart.layers)


def is_outlined(chart: Chart) -> bool:
    """Whether its text is sure to be drawn as outlines. Any other chart goes into the PDF as SVG."""
    return all(map(IN_OUR_FONTS.fullmatch, chart_texts(chart)))


def drawn(chart: Chart, colour: str) -> Drawn:
    return begun("charts", _draw, chart, colour)(None)


def _draw(_: Any, chart: Chart, colour: str) -> Drawn:
    from reportgen.render.charts import draw

    return draw(chart, colour)


@dataclass(frozen=True, eq=False)
class ChartImage:
    """Its two methods are what WeasyPrint asks of an image."""

    height_mm: float
    strokes: Callable[[], Strokes]

    def get_intrinsic_size(self, resolution: Any, font_size: Any) -> tuple[float, float, float]:
        return WIDTH_MM * _PIXELS_PER_MM, self.height_mm * _PIXELS_PER_MM, WIDTH_MM / self.height_mm

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        scale = min(width / WIDTH_MM, height / self.height_mm)
        wide, high = scale * WIDTH_MM, scale * self.height_mm
        stream.transform(e=(width - wide) / 2, f=(height - high) / 2)
        stream.rectangle(0, 0, wide, high)
        stream.clip()
        stream.end()
        stream.transform(a=scale / _POINTS_PER_MM, d=scale / _POINTS_PER_MM)
        for (fill, line), operators in self.strokes():
            with stream.stacked():
                stream.set_alpha(fill)
                stream.set_alpha(line, stroke=True)
                stream.stream.append(operators)
