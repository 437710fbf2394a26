"""HTML to PDF/A-3u and PDF/UA-1, with attachments and empty signature fields. Only our own fonts are fetched."""

import io
import logging
import os
import re
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, redirect_stdout
from datetime import UTC, date, datetime
from functools import partial
from typing import Any, NamedTuple

import pydyf

from reportgen.problems import InputError, Problem
from reportgen.render import installation
from reportgen.render.archive import tidy, without_cmyk
from reportgen.render.chart_image import ChartImage
from reportgen.render.fields import SignatureField, add_signature_fields
from reportgen.render.fonts import FACES
from reportgen.render.sheets import with_full_sheets
from reportgen.render.strokes import Strokes

INSTALL_PANGO = (
    "Install it, or write the HTML alone with --format html.\n"
    "  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "  macOS: brew install pango\n"
    "  Windows, in MSYS2: pacman -S mingw-w64-x86_64-pango"
)
_UNDATED = date(2000, 1, 1)


class Enclosure(NamedTuple):
    name: str
    description: str
    is_result: bool
    data: bytes


def load_weasyprint() -> Any:
    try:
        # Without Pango it prints a banner on stdout, and raises OSError rather than ImportError.
        with redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import weasyprint
    except OSError as error:
        raise InputError(Problem("no_pango", "PDF output needs the Pango library.", hint=INSTALL_PANGO)) from error
    return weasyprint


def require_pango(_: Any) -> None:
    load_weasyprint()


def write_with_charts(
    drawn: Callable[[], Mapping[str, Strokes]], heights_mm: Mapping[str, float], *arguments: Any
) -> tuple[bytes, list[Problem]]:
    """As `write_pdf`. The charts, by their addresses in the HTML, need not be drawn until the pages are laid out."""

    def strokes(address: str) -> Strokes:
        return drawn()[address]

    images = {address: ChartImage(height, partial(strokes, address)) for address, height in heights_mm.items()}
    return write_pdf(*arguments, images=images)


def write_pdf(
    html: str,
    files: Sequence[Enclosure],
    fields: Sequence[SignatureField],
    issued: date | None,
    *,
    images: Mapping[str, ChartImage] | None = None,
) -> tuple[bytes, list[Problem]]:
    weasyprint = load_weasyprint()
    moment = datetime.combine(issued or _UNDATED, datetime.min.time(), UTC)
    fetcher = _fetcher(weasyprint)
    attachments = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(file.data),
            name=file.name,
            description=file.description,
            relationship="Data" if file.is_result else "Source",
            created=moment,
            modified=moment,
        )
        for file in files
    ]

    def finish(document: Any, pdf: Any) -> None:
        add_signature_fields(document, pdf, fields)
        tidy(pdf)
        pdf.catalog[installation.KEY] = pydyf.String(installation.made_with(document.fonts.values()))
        _compress_pages(pdf)

    options = {"pdf_variant": "pdf/a-3u", "pdf_tags": True, "attachments": attachments}

    def render(more_css: str) -> Any:
        text = html.replace("</style>", f"{more_css}</style>", 1)
        return weasyprint.HTML(string=text, url_fetcher=fetcher).render(cache=dict(images or {}), **options)

    with _messages() as messages, _frozen_clock():
        data = with_full_sheets(render).write_pdf(finisher=finish, **options)
    if fetcher.refused:
        message = f"a template or a picture refers to '{fetcher.refused[0][:100]}', and documents fetch nothing."
        raise InputError(Problem("outside_reference", message, hint="Embed it as a data: URI, or use style.logo."))
    return data, _as_warnings(messages)


def _compress_pages(pdf: Any) -> None:
    """pydyf would put each page together and compress it twice, the second time for the file's identifier."""
    for number in pdf.pages["Kids"][::3]:
        page = pdf.objects[int(pdf.objects[number]["Contents"].split()[0])]
        page.compress = False
        operators = page.data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
        page.stream, page.extra["Filter"] = [zlib.compress(operators)], "/FlateDecode"


def _fetcher(weasyprint: Any) -> Any:
    fonts = {face.url: face for face in FACES}

    class OnlyOurs(weasyprint.urls.URLFetcher):  # type: ignore[misc]
        def __init__(self) -> None:
            super().__init__(allowed_protocols={"data"})
            # Inside an SVG the library swallows a refusal, so they are kept and looked at afterwards.
            self.refused: list[str] = []

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in fonts:
                return weasyprint.urls.URLFetcherResponse(
                    url, fonts[url].path.read_bytes(), {"Content-Type": "font/ttf"}
                )
            if not url.startswith("data:"):
                self.refused.append(url)
                raise ValueError("documents fetch nothing")
            found = super().fetch(url, headers)
            with closing(found):
                return weasyprint.urls.URLFetcherResponse(url, without_cmyk(found.read()), found.headers)

    return OnlyOurs()


@contextmanager
def _frozen_clock() -> Iterator[None]:
    """Where fontTools does the subsetting, it stamps each font with the time unless this is set."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "946684800"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before


@contextmanager
def _messages() -> Iterator[list[str]]:
    """The library logs what it could not do, and carries on; the user must hear of it."""
    found: list[str] = []

    class Keep(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            found.append(record.getMessage())

    logger, handler = logging.getLogger("weasyprint"), Keep(logging.WARNING)
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    logger.addHandler(handler)
    try:
        yield found
    finally:
        logger.removeHandler(handler)


def _as_warnings(messages: list[str]) -> list[Problem]:
    distinct = [message for message in dict.fromkeys(messages) if "HarfBuzz-Subset" not in message]
    glyphs = [message for message in distinct if ".notdef" in message]
    problems = [Problem("pdf_layout", f"in the PDF: {message[:300]}") for message in distinct if message not in glyphs]
    if glyphs:
        texts = "".join(dict.fromkeys("".join(text for each in glyphs for text in re.findall('"(.+)"', each))))
        hint = "They are boxes in the PDF. Install a font that has them, such as Noto, and run this again."
        problems.append(Problem("missing_glyph", f"no font has the characters '{texts[:40]}'.", hint=hint))
    return problems
