"""The logo and the figures, taken from a PDF's attachments instead of the spec's folder."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from PIL import Image

from reportgen import resources
from reportgen.logs import Source
from reportgen.problems import InputError, Place
from reportgen.spec.folder import Folder
from reportgen.spec.pictures import Pictures, read_pictures
from reportgen.verification.attachments import Attachments, Unverifiable
from reportgen.verification.recompute import Recomputed


@dataclass(frozen=True)
class _Attached(Folder):
    """The names come from the PDF, so none of them is looked for on the disk."""

    files: Mapping[str, bytes]
    missing: list[str] = field(default_factory=list)

    def find(self, name: str, named_at: Place | None) -> Path:
        return self.path

    def read(self, name: str, named_at: Place | None) -> Source:
        if name not in self.files:
            self.missing.append(name)
        return Source(name, self.files.get(name) or _blank(name))


def attached_pictures(attachments: Attachments, due: Recomputed) -> tuple[Pictures, list[str]]:
    """With no house templates; and the names of those that the PDF lacks, which are blank."""
    if due.spec is None:
        return Pictures({}, None), []
    files = {each.given_as: attachments.files[each.name] for each in attachments.head.pictures}
    folder = _Attached(resources.folder("templates"), files)
    try:
        pictures = read_pictures(due.spec, [due.result.record] if due.result else [], folder)
    except InputError as error:
        raise Unverifiable("does_not_recompute", f"The attachments give no document: {error.problems[0]}") from error
    return replace(pictures, templates=None), list(dict.fromkeys(folder.missing))


def _blank(name: str) -> bytes:
    if name.lower().endswith(".svg"):
        return b'<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'
    picture = io.BytesIO()
    Image.new("RGB", (1, 1), "white").save(picture, "PNG")
    return picture.getvalue()
