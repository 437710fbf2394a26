"""Drawing a declared chart as SVG, in the one style that all charts share."""

import io
import textwrap
import warnings
from dataclasses import replace
from typing import Any

import matplotlib
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager, get_font

from reportgen.exhibits import Axis, Band, Bars, Chart, Drawn, Layer, Line, Note, Points, Rule
from reportgen.formats import exact, printable
from reportgen.render import colours, fonts
from reportgen.render.chart_image import WIDTH_MM, chart_texts

_INCH = 25.4
_CHARACTER_MM = 1.5
_LINE_MM = 3.9
_MARKERS = {"dot": "o", "ring": "o", "cross": "X", "square": "s", "triangle": "^", "diamond": "D", "tick": "|"}
_STYLE = {
    "font.family": ["Source Sans Pro", "DejaVu Sans"],
    "font.size": 9,
    "text.parse_math": False,
    "text.color": "#1c2128",
    "svg.hashsalt": "reportgen",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": colours.NEUTRAL,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.xmargin": 0.02,
    "axes.grid": True,
    "grid.color": "#dfe2e6",
    "grid.linewidth": 0.5,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.minor.size": 0,
    "ytick.minor.size": 0,
    "xtick.major.pad": 4,
}

fontManager.addfont(fonts.TEXT.path)
# Of two fonts with one name matplotlib takes the first, which must be ours and not the system's.
fontManager.ttflist.sort(key=lambda font: font.fname != str(fonts.TEXT.path))


def draw(chart: Chart, colour: str) -> Drawn:
    # Outlines need no font, but text beyond our fonts must stay text, for the viewer to find a font for.
    style = {**_STYLE, "svg.fonttype": "path" if _covered(chart) else "none"}
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(style)  # type: ignore[arg-type]
        figure = Figure(figsize=(WIDTH_MM / _INCH, chart.height_mm / _INCH))
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set(xscale=chart.x.scale, yscale=chart.y.scale)
        handles = [(_add(axes, layer, colour), getattr(layer, "label", "")) for layer in chart.layers]
        _scale(axes.xaxis, axes.set_xlim, chart.x)
        _scale(axes.yaxis, axes.set_ylim, replace(chart.y, label="\n".join(_upright_lines(chart))))
        rows = _legend(figure, [(handle, printable(label)) for handle, label in handles if label])
        _place(axes, chart, rows)
        svg = io.StringIO()
        FigureCanvasSVG(figure).print_svg(svg, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))  # type: ignore[no-untyped-call]
        y = axes.get_ylim()[0]
        across = [float(axes.transData.transform((x, y))[0] / figure.bbox.width) for x, _ in chart.readout]
    readout = tuple((round(x, 4), text) for x, (_, text) in zip(across, chart.readout, strict=True))
    return Drawn(svg.getvalue()[svg.getvalue().index("<svg") :], readout)


def _add(axes: Axes, layer: Layer, house: str) -> Any:
    if isinstance(layer, Note):
        across, up = layer.offset
        return axes.annotate(
            printable(layer.text),
            (layer.x, layer.y),
            xytext=layer.offset,
            textcoords="offset points",
            ha="left" if across > 0 else "right" if across < 0 else "center",
            va="bottom" if up > 0 else "top" if up < 0 else "center",
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1},
            zorder=6,
        )
    tones = {"second": "#c96a12", "third": "#3f8fb5", "accept": colours.ACCEPT, "reject": colours.REJECT}
    colour = {**tones, "main": house, "neutral": colours.NEUTRAL}[layer.tone]
    match layer:
        case Line():
            steps = "steps-post" if layer.step else "default"
            return axes.plot(layer.x, layer.y, color=colour, ls=layer.dash, lw=layer.width, ds=steps, zorder=3)[0]
        case Points():
            face, edge = ("white", 1) if layer.marker == "ring" else (colour, 1 if layer.marker == "tick" else 0)
            look = {"marker": _MARKERS[layer.marker], "ms": layer.size, "mfc": face, "mec": colour, "mew": edge}
            return axes.plot(layer.x, layer.y, ls="none", zorder=5, **look)[0]  # type: ignore[arg-type]
        case Band():
            # An SVG's opacity would fade the hatching with its ground, so that band is opaque and under the grid.
            hatched = {"fc": colours.tint(colour, 0.05), "ec": colours.tint(colour, 0.25), "hatch": "///", "zorder": 0}
            shade = hatched if layer.tone == "reject" else {"facecolor": (colour, 0.18)}
            step: Any = "post" if layer.step else None
            return axes.fill_between(layer.x, layer.low, layer.high, step=step, lw=0, **shade)
        case Bars():
            return axes.barh(np.asarray(layer.y), layer.lengths, height=0.6, color=colour)
        case Rule():
            across_chart = axes.axvline if layer.axis == "x" else axes.axhline
            return across_chart(layer.value, color=colour, ls=layer.dash, lw=1, zorder=2)


def _scale(drawn: Any, set_limits: Any, axis: Axis) -> None:
    drawn.set_label_text(printable(axis.label))
    drawn.set_minor_locator(ticker.NullLocator())
    if axis.ticks is not None:
        drawn.set_major_locator(ticker.FixedLocator([position for position, _ in axis.ticks]))
        drawn.set_major_formatter(ticker.FixedFormatter([printable(label) for _, label in axis.ticks]))
    else:
        factor, sign = (100, "%") if axis.format == "percent" else (1, "")
        drawn.set_major_formatter(lambda value, _: exact(float(f"{value * factor:.11g}") + 0.0) + sign)
    if axis.limits:
        set_limits(*axis.limits)
    low, high = sorted(drawn.get_view_interval())
    if axis.ticks is None and axis.scale == "log":
        subs = (1.0,) if high / low > 1000 else (1.0, 2.0, 5.0)
        narrow = ticker.MaxNLocator(6, steps=[1, 2, 5, 10])
        drawn.set_major_locator(ticker.LogLocator(subs=subs, numticks=12) if high / low > 8 else narrow)
    elif axis.ticks is None:
        bins = 8 if drawn.axis_name == "x" else 6
        drawn.set_major_locator(ticker.MaxNLocator(bins, steps=[1, 2, 5, 10], integer=axis.format == "integer"))


def _legend(figure: Figure, entries: list[tuple[Any, str]]) -> int:
    """Above the axes, in as few rows as fit; returns their number."""
    if not entries:
        return 0
    widths = [12 + _CHARACTER_MM * len(label) for _, label in entries]
    rows = next((rows for rows in range(1, len(entries)) if _legend_width(widths, rows) < WIDTH_MM), len(entries))
    handles, labels = zip(*entries, strict=True)
    # Labels are set afterwards, since matplotlib leaves out one that starts with an underscore.
    legend = figure.legend(
        handles,
        ["-"] * len(labels),
        loc="upper center",
        ncols=-(-len(entries) // rows),
        frameon=False,
        borderaxespad=0,
        columnspacing=1.4,
        handletextpad=0.5,
        labelspacing=0.25,
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    return rows


def _legend_width(widths: list[float], rows: int) -> float:
    return sum(max(widths[start : start + rows]) for start in range(0, len(widths), rows))


def _place(axes: Axes, chart: Chart, legend_rows: int) -> None:
    """Margins come from the lengths of the labels, which costs far less than letting matplotlib measure them."""
    low, high = sorted(axes.get_ylim())
    ticks = list(axes.yaxis.get_majorticklocs())
    labels = axes.yaxis.get_major_formatter().format_ticks(ticks)
    longest = max((len(label) for label, at in zip(labels, ticks, strict=True) if low <= at <= high), default=0)
    more = _LINE_MM * len(_upright_lines(chart)[1:])
    left = min(70, max(6, (6.5 + more if chart.y.label else 1) + 2.5 + 1.65 * longest))
    bottom, top, right = (10.5 if chart.x.label else 6), 2.5 + 4.2 * legend_rows, 6
    width, height = WIDTH_MM - left - right, chart.height_mm - bottom - top
    axes.set_position((left / WIDTH_MM, bottom / chart.height_mm, width / WIDTH_MM, height / chart.height_mm))
    axes.yaxis.set_label_coords((4.2 + more - left) / width, 0.5)
    axes.xaxis.set_label_coords(0.5, -6.2 / height)
    axes.set_title("", y=1)


def _upright_lines(chart: Chart) -> list[str]:
    """The y axis's label in lines that fit beside it. It is centred on the axes, which stand above the x labels."""
    return textwrap.wrap(
        chart.y.label, max(12, int((chart.height_mm - 8) / _CHARACTER_MM)), max_lines=3, placeholder="…"
    )


def _covered(chart: Chart) -> bool:
    beyond_latin = {character for text in chart_texts(chart) for character in text if ord(character) > 0x17F}
    faces = (fonts.TEXT, fonts.SYMBOLS)
    return all(any(get_font(str(face.path)).get_char_index(ord(each)) for face in faces) for each in beyond_latin)
