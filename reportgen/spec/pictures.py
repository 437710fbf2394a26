"""The files that documents draw on: the logo, the figures in prose, and the folder of house templates."""

import base64
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from reportgen.problems import InputError, Place, Problem, Problems
from reportgen.spec.entries import Spec
from reportgen.spec.folder import Folder
from reportgen.spec.model import Model, walk
from reportgen.spec.values import is_prose

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

MAX_PIXELS = 50_000_000
_OUTSIDE_CSS = re.compile(r"""@import|url\((?![\s"']*(#|data:))""", re.I)


@dataclass(frozen=True)
class Pictures:
    uris: Mapping[str, str]
    """Each picture as a data URI, by the name that the spec gives it."""
    templates: Path | None


def markdown() -> "MarkdownIt":
    """The Markdown of prose fields. Raw HTML and entities stay as typed."""
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table").disable(["entity", "autolink", "lheading"])


def read_pictures(spec: Spec, records: Sequence[Model], folder: Folder | None) -> Pictures:
    """Read them all now: the PDF library would only log a missing one, and carry on."""
    style, problems = spec.style, Problems()
    uris, templates = {}, None
    for name, place in named_pictures(spec, records):
        with problems.gathering():
            source = _at_hand(folder, name, place).read(name, place)
            kind = _media_type(name, source.data, place)
            uris[name] = f"data:{kind};base64,{base64.b64encode(source.data).decode()}"
    if style.templates:
        place = style.at("templates")
        with problems.gathering():
            templates = _at_hand(folder, style.templates, place).find(style.templates, place)
            if not templates.is_dir():
                problems.add("missing_file", f"'{style.templates}' is not a folder.", place, "Name the folder.")
    problems.raise_if_any()
    return Pictures(uris, templates)


def named_pictures(spec: Spec, records: Sequence[Model]) -> list[tuple[str, Place | None]]:
    logo = [(spec.style.logo, spec.style.at("logo"))] if spec.style.logo else []
    return [*logo, *_figures([spec, *records])]


def _at_hand(folder: Folder | None, name: str, place: Place | None) -> Folder:
    if folder is None:
        raise InputError(Problem("missing_file", f"'{name}' is not at hand.", place, "Load the spec from its file."))
    return folder


def _figures(models: Sequence[Model]) -> Iterator[tuple[str, Place | None]]:
    for text, place in walk(models):
        if is_prose(text) and "![" in text:
            for block in markdown().parse(text):
                images = [token for token in block.children or () if token.type == "image"]
                yield from ((unquote(str(image.attrs["src"])), place) for image in images)


def _media_type(name: str, data: bytes, place: Place | None) -> str:
    try:
        return _svg(data) if name.lower().endswith(".svg") else _raster(data)
    except Exception as error:  # Each decoder has its own exceptions for a damaged file.
        reason = f": {error}" if isinstance(error, _Unfit) else ""
        message, hint = f"'{name}' cannot be used as a picture{reason}.", "Use a self-contained SVG, a PNG or a JPEG."
        raise InputError(Problem("bad_picture", message, place, hint)) from error


class _Unfit(Exception):
    pass


def _svg(data: bytes) -> str:
    from defusedxml.ElementTree import fromstring

    root = fromstring(data)
    if root.tag != "{http://www.w3.org/2000/svg}svg":
        raise _Unfit("it is not SVG")
    for element in root.iter():
        targets = [value for key, value in element.attrib.items() if key.endswith("href")]
        if not element.tag.endswith("}a") and any(not target.startswith(("#", "data:")) for target in targets):
            raise _Unfit("it refers to another file")
        styles = (
            [*element.attrib.values(), element.text or ""]
            if element.tag.endswith("}style")
            else element.attrib.values()
        )
        if any(_OUTSIDE_CSS.search(style) for style in styles):
            raise _Unfit("its style refers to another file")
    return "image/svg+xml"


def _raster(data: bytes) -> str:
    from PIL import Image

    with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image:
        if image.width * image.height > MAX_PIXELS:
            raise _Unfit(f"it has more than {MAX_PIXELS:,} pixels")
        image.load()
        return "image/png" if image.format == "PNG" else "image/jpeg"
