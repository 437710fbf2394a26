"""Filling the templates: once for the HTML file, and once for the PDF, from the same values."""

import base64
import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from markupsafe import Markup

from reportgen import resources
from reportgen.digits import matched
from reportgen.exhibits import Chart, Drawing, Table
from reportgen.formats import count, day, listing, sentence
from reportgen.render.breaks import is_short, kept_rows
from reportgen.render.chart_image import drawn, is_outlined
from reportgen.render.columns import column_widths
from reportgen.render.fonts import font_rules
from reportgen.render.longtables import is_long, text_blocks
from reportgen.render.outline import with_outline
from reportgen.render.prose import prose_html
from reportgen.render.templating import environment, house_errors, macros, require_sentences
from reportgen.spec.pictures import Pictures


@dataclass(frozen=True)
class Image:
    uri: str
    readout: str = ""
    """JSON for the script that reads values off the chart."""


class Pages:
    """One document, which must hold the `required` sentences. Its charts are drawn once, for both forms."""

    def __init__(self, template: str, values: Mapping[str, Any], pictures: Pictures, required: Sequence[str]) -> None:
        self.template, self.values, self.house, self.required = template, values, pictures.templates, required
        self.awaited: dict[Chart, str] = {}
        """The charts that the HTML for the PDF only names, with their addresses."""
        self.drawn = cache(lambda chart: drawn(chart, values["doc"].colour))
        self._for_pdf = False
        filters = {
            "image": self._image,
            "prose": lambda text: prose_html(text, pictures.uris),
            # A house style may set a log in any type.
            "column_widths": (lambda table: []) if self.house else column_widths,
            "matched": _matched,
            "is_long": is_long,
            "is_short": is_short,
            "kept_rows": kept_rows,
            "text_blocks": text_blocks,
            "counted": count,
            "day": day,
            "listing": listing,
            "sentence": sentence,
        }
        self._env = environment(self.house, filters)  # type: ignore[arg-type]

    def html(self, pdf: bool) -> str:
        self._for_pdf = pdf
        script = "" if pdf else (resources.folder("templates") / "reader.js").read_text(encoding="utf-8")
        values = {**self.values, "pdf": pdf, "fonts": Markup(font_rules(pdf))}
        with house_errors(self.house):
            show = macros(self._env, self.house, pdf)
            html = with_outline(self._env.get_template(self.template).render(values, show=show))
        # Where only a paragraph's last space would not fit on its line, WeasyPrint breaks it after the first word.
        html = re.sub(r"(?<![ \n])[ \n]+(</(?:p|dd|li)>)", r"\1", html)
        if self.house:
            require_sentences(html, self.required, self.house)
        return html if pdf else _sealed(html, script)

    def _image(self, exhibit: Chart | Drawing) -> Image:
        if isinstance(exhibit, Drawing):
            return Image(_svg_uri(exhibit.svg))
        if self._for_pdf and is_outlined(exhibit):
            return Image(self.awaited.setdefault(exhibit, f"chart:{len(self.awaited)}"))
        chart = self.drawn(exhibit)
        return Image(_svg_uri(chart.svg), json.dumps(chart.readout) if chart.readout else "")


def _matched(table: Table) -> Table:
    """With the decimals of each column alike. A log stays as it was typed."""
    if table.style != "plain" or len(set(map(len, table.rows))) != 1:
        return table
    return replace(table, rows=list(zip(*map(matched, zip(*table.rows, strict=True)), strict=True)))


def _svg_uri(svg: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def _sealed(html: str, script: str) -> str:
    """Add our one script, and a policy under which a browser runs no other and fetches nothing.

    The policy goes before all that the templates wrote, so that a house template cannot leave it out.
    """
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"
    )
    opening = re.match(r'\s*(<!doctype html>\s*)?(<html lang="[\w-]+">\s*)?(<head>\s*)?', html, re.IGNORECASE)
    start = opening.end() if opening else 0
    head = f'<meta charset="utf-8">\n<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
    body, closing, tail = html[start:].rpartition("</body>")
    return f"{html[:start]}{head}{body}<script>{script}</script>\n{closing}{tail}"
