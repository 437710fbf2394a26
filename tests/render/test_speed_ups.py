"""Each short cut gives what the long way does."""

import base64
import subprocess
import sys

import numpy as np
import pypdfium2
import pytest

import reportgen
from reportgen.exhibits import Axis, Band, Bars, Chart, Line, Note, Points, Rule, Table
from reportgen.render import charts
from reportgen.render.chart_image import IN_OUR_FONTS, is_outlined
from reportgen.render.columns import column_widths
from reportgen.render.pdf import write_pdf, write_with_charts
from reportgen.render.strokes import strokes
from tests.support import SMALLEST

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("form", ["pdf", "html"])
def test_the_second_process_writes_what_the_first_would(write, tmp_path, form):
    spec = write("s.yaml", SMALLEST)
    library = {"pdf": "weasyprint", "html": "matplotlib"}[form]
    script = f"import sys, reportgen.cli as cli; sys.exit(cli.run() or {library!r} in sys.modules)"
    subprocess.run([sys.executable, "-c", script, "plan", spec, "--format", form, "-o", tmp_path / "two"], check=True)
    reportgen.load(spec).write_plan(tmp_path / "one", [form])
    assert (tmp_path / f"one/s-plan.{form}").read_bytes() == (tmp_path / f"two/s-plan.{form}").read_bytes()


def test_a_chart_as_pdf_operators_looks_as_its_svg_does():
    x = np.linspace(0, 10, 30)
    layers = [
        Band(x, x + 5, x * 0 + 30, "Reject", "reject"),
        Band(x, x * 0, x / 2, "Accept", "accept", step=True),
        *(Line(x, np.sin(x) + n, dash, dash=dash) for n, dash in enumerate(("solid", "dashed", "dotted", "dashdot"))),
        *(Points([n], [9], marker=each) for n, each in enumerate(("dot", "ring", "cross", "square", "tick"), 1)),
        Bars([12], [3], tone="second"),
        Rule("x", 7, "p₁ ≤ 95%"),
        Note(5, 11, "β − 1"),
    ]
    chart = Chart("", "", Axis("Across"), Axis("Up (°C)", (0, 14)), layers)
    svg = charts.draw(chart, "#1d3557").svg
    page = '<style>@page {{ size: 180mm 80mm; margin: 0 }}</style><img alt="A chart" src="{}">'
    long_way = write_pdf(
        page.format("data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()), [], [], None
    )
    short_way = write_with_charts(
        lambda: {"chart:1": strokes(svg)}, {"chart:1": 68}, page.format("chart:1"), [], [], None
    )
    one, other = (pypdfium2.PdfDocument(pdf)[0].render(scale=3).to_numpy() / 255 for pdf, _ in (long_way, short_way))
    assert (one < 0.5).mean() > 0.01
    assert (abs(one - other) > 0.25).mean() < 0.0002


def test_text_that_is_taken_for_outlines_is_in_our_fonts():
    def labelled(text):
        return Chart("", "", Axis(text), Axis(""), [])

    every = "".join(filter(IN_OUR_FONTS.fullmatch, map(chr, range(0x3000))))
    assert is_outlined(labelled(every)) and charts._covered(labelled(every))
    assert not is_outlined(labelled("温度"))


def test_columns_are_measured_only_where_every_cell_fits_on_a_line():
    def widths(cell):
        return column_widths(Table("", ("Line", "note"), [("1", cell)] * 30, style="log"))

    assert sum(widths("fired")) == pytest.approx(100, abs=0.01)
    assert widths("WWWW")[1] > widths("iiiiiiii")[1]
    assert widths("word " * 40) == widths("温度") == []


def test_the_parts_of_numpy_that_are_put_off_stay_unloaded_and_usable():
    script = (
        "import sys; from reportgen.cli.startup import defer_unused_numpy; defer_unused_numpy();"
        "import numpy, scipy.special; assert 'numpy.f2py.crackfortran' not in sys.modules;"
        "from numpy.polynomial.legendre import leggauss; numpy.testing.assert_allclose(leggauss(1)[1], numpy.ma.sum(2))"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
