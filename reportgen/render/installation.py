"""What, besides reportgen and its inputs, decides how a page looks. A PDF records it."""

import hashlib
import json
import platform
from collections.abc import Iterable
from importlib import metadata
from itertools import count
from typing import Any

from reportgen.render.fonts import FACES

KEY = "ReportgenMadeWith"
"""In the PDF's catalogue. Stored PDFs have it, so its name is kept for good."""
SYSTEM_FONTS = "set of system fonts"
_FOR_LAYOUT = ("WeasyPrint", "matplotlib", "Pillow", "markdown-it-py")


def made_with(fonts: Iterable[Any]) -> str:
    """As JSON. `fonts` are those of a WeasyPrint document."""
    from weasyprint.text.ffi import harfbuzz, pango

    major = next(number for number in count() if not harfbuzz.hb_version_atleast(number + 1, 0, 0))
    minor = next(number for number in count() if not harfbuzz.hb_version_atleast(major, number + 1, 0))
    own = {face.family for face in FACES}
    others = {hashlib.sha256(font.file_content).hexdigest()[:8] for font in fonts if font.family not in own}
    return json.dumps(
        {
            "Pango": str(pango.pango_version()),
            "HarfBuzz": f"{major}.{minor}",
            **{name: _version(name) for name in _FOR_LAYOUT},
            **_for_numbers(),
            SYSTEM_FONTS: " ".join(sorted(others)),
        }
    )


def differences(theirs: str, ours: str) -> list[str]:
    """The names of what differs between two records. One that cannot be read excuses nothing."""
    try:
        recorded, here = json.loads(theirs), json.loads(ours)
        return [name for name in here if recorded[name] != here[name]]
    except (ValueError, KeyError, TypeError, RecursionError):
        return []


def computes_alike(theirs: str) -> bool:
    """Whether that installation's figures are this one's, to the last decimal."""
    return not differences(theirs, json.dumps(_for_numbers()))


def used_system_fonts(ours: str) -> bool:
    return bool(json.loads(ours)[SYSTEM_FONTS])


def _for_numbers() -> dict[str, str]:
    system = f"{platform.system()} {platform.machine()}"
    return {"kind of computer": system, "NumPy": _version("NumPy"), "SciPy": _version("SciPy")}


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""
