"""What a signature looks like on the page.

pyHanko's own stamp uses a font that it does not embed, which PDF/A forbids. This one is drawn by matplotlib and not by
WeasyPrint, so that a person who only signs needs no Pango.
"""

import textwrap
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from itertools import product
from pathlib import Path

import matplotlib
import matplotlib.style
from fontTools.ttLib import TTFont, TTLibError
from matplotlib import font_manager
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path

FAMILY = "DejaVu Sans"
MARGIN_POINTS = 4.0
LEADING = 1.3


@dataclass(frozen=True)
class Line:
    text: str
    points: float = 7.0
    bold: bool = False
    colour: str = "#1a1a1a"


@dataclass(frozen=True)
class Stamp:
    pdf: bytes
    missing: str
    """The characters that no font has; each is drawn as a question mark."""


def draw_stamp(lines: Sequence[Line], width: float, height: float) -> Stamp:
    """A PDF whose last page is of that size in points, with the lines wrapped and shrunk until they fit."""
    families, missing = _families({character for line in lines for character in " ".join(line.text.split())})
    replacements = dict.fromkeys(map(ord, missing), "?")
    with (
        matplotlib.style.context(["default", {"pdf.fonttype": 42, "font.family": families}]),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")
        rows = [
            (text.translate(replacements), line)
            for line in lines
            # Smaller type holds more in a row, so a long text wraps to three rows at most.
            for text in textwrap.wrap(" ".join(line.text.split()), max(int(330 / line.points), len(line.text) // 2))
        ]
        tall = sum(line.points * LEADING for _, line in rows)
        wide = max(_width(text, line) for text, line in rows)
        margin = min(MARGIN_POINTS, width / 10, height / 10)
        scale = min(1.0, (width - 2 * margin) / wide, (height - 2 * margin) / tall)
        figure = Figure(figsize=(width / 72, height / 72))
        top = (height + tall * scale) / 2
        for text, line in rows:
            points = line.points * scale
            font = _font(line, points)
            figure.text(margin / width, (top - points) / height, text, font=font, color=line.colour, parse_math=False)
            top -= points * LEADING
        out = BytesIO()
        with PdfPages(out) as pages:
            pages.savefig(_spare_letters(families, "".join(text for text, _ in rows)))
            pages.savefig(figure, transparent=True)
    return Stamp(out.getvalue(), missing)


def _spare_letters(families: Sequence[str], text: str) -> Figure:
    """A page to throw away, with a letter from each font that the text does not use.

    matplotlib gives code 0 to a font's first ligature or letter beyond Latin-1, and PDF/A forbids drawing that code.
    """
    figure = Figure(figsize=(1, 1))
    for family, weight in product(families, ("normal", "bold")):
        font = font_manager.FontProperties(family=[family], weight=weight)
        letters = (each for each in _characters(font_manager.findfont(font)) if each > "\xff" and each not in text)
        figure.text(0, 0, min(letters, key=lambda each: (not each.isalpha(), each), default=""), font=font)
    return figure


def _font(line: Line, points: float) -> font_manager.FontProperties:
    return font_manager.FontProperties(size=points, weight="bold" if line.bold else "normal")


def _width(text: str, line: Line) -> float:
    return float(text_to_path.get_text_width_height_descent(text, _font(line, line.points), ismath=False)[0])


def _families(characters: set[str]) -> tuple[list[str], str]:
    """DejaVu, then such installed families as have what it lacks; and what none of them has."""
    own = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    families, wanted = [FAMILY], characters - _characters(str(own / "DejaVuSans.ttf"))
    for entry in sorted(font_manager.fontManager.ttflist, key=lambda entry: (entry.name, entry.fname)):
        if wanted and Path(entry.fname).parent != own and (found := wanted & _characters(entry.fname)):
            families.append(entry.name)
            wanted -= found
    return families, "".join(sorted(wanted))


@cache
def _characters(file: str) -> set[str]:
    try:
        with TTFont(file, fontNumber=0, lazy=True) as font:
            # matplotlib embeds every font as TrueType, which is wrong for other outlines.
            return set(map(chr, font.getBestCmap() or ())) if "glyf" in font else set()
    except (TTLibError, OSError):
        return set()
