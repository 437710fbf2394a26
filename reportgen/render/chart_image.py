"""A chart whose size is known at once, so that the pages are laid out while it is being drawn."""

import re
from collections.abc import Iterator
from typing import Any

from reportgen.exhibits import Chart, Drawn, Note
from reportgen.render.chart_process import begun
from reportgen.render.strokes import Strokes, strokes

WIDTH_MM = 170
_PIXELS_PER_MM = 96 / 25.4
_POINTS_PER_MM = 72 / 25.4
IN_OUR_FONTS = re.compile("[\0-\u017fΑ-ΡΣ-Ωα-ωА-я–—‘’“”•…‰⁰⁴-⁻₀-₉€Ω→−√∞≈≠≤≥]*")
"""Text that is sure to be drawn as outlines. A chart with any other goes into the PDF as SVG."""


def chart_texts(chart: Chart) -> Iterator[str]:
    for axis in (chart.x, chart.y):
        yield from (axis.label, *(label for _, label in axis.ticks or ()))
    yield from (layer.text if isinstance(layer, Note) else layer.label for layer in chart.layers)


class ChartImage:
    """`get_intrinsic_size` and `draw` are what WeasyPrint asks of an image."""

    def __init__(self, chart: Chart, colour: str) -> None:
        self.outlined = all(map(IN_OUR_FONTS.fullmatch, chart_texts(chart)))
        self._height_mm = chart.height_mm
        self._result = begun(_draw, chart, colour, self.outlined)

    @property
    def drawn(self) -> Drawn:
        return self._result()[0]

    def get_intrinsic_size(self, resolution: Any, font_size: Any) -> tuple[float, float, float]:
        return WIDTH_MM * _PIXELS_PER_MM, self._height_mm * _PIXELS_PER_MM, WIDTH_MM / self._height_mm

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        scale = min(width / WIDTH_MM, height / self._height_mm)
        wide, high = scale * WIDTH_MM, scale * self._height_mm
        stream.transform(e=(width - wide) / 2, f=(height - high) / 2)
        stream.rectangle(0, 0, wide, high)
        stream.clip()
        stream.end()
        stream.transform(a=scale / _POINTS_PER_MM, d=scale / _POINTS_PER_MM)
        for (fill, line), operators in self._result()[1]:
            with stream.stacked():
                stream.set_alpha(fill)
                stream.set_alpha(line, stroke=True)
                stream.stream.append(operators)


def _draw(chart: Chart, colour: str, outlined: bool) -> tuple[Drawn, Strokes]:
    from reportgen.render.charts import draw

    drawn = draw(chart, colour)
    return drawn, strokes(drawn.svg) if outlined else []
