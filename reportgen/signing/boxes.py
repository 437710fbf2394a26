"""What is drawn in the signature boxes. The check of the pages leaves that out, since each signer draws their own."""

import re
from collections.abc import Iterator
from typing import Any

from pyhanko.pdf_utils.generic import StreamObject

from reportgen.problems import Problem
from reportgen.signing.pdf import Pdf, lookup

_NO_ZOOM_OR_ROTATE = 8 | 16


def box_failures(pdf: Pdf) -> Iterator[Problem]:
    for field, entry in pdf.field_objects(pdf.reader):
        with pdf.reading():
            widgets = [kid.get_object() for kid in lookup(entry, "/Kids", [entry])] if all(field.size) else []
            drawn, loose = any(map(_draws, widgets)), any(map(leaves_its_box, widgets))
        if drawn and not field.signed:
            yield Problem("signature_box", f"Something is drawn in the box for {field.role}, but nobody has signed it.")
        elif loose:
            yield Problem("signature_box", f"The signature for {field.role} is set to be drawn outside its box.")


def leaves_its_box(widget: Any) -> bool:
    """Whether a viewer keeps it at one size or upright, whatever becomes of the page."""
    return bool(lookup(widget, "/F", 0) & _NO_ZOOM_OR_ROTATE)


def _draws(widget: Any) -> bool:
    """Some programs put a comment in an empty box, and qpdf calls an empty stream compressed."""
    looks = [look.get_object() for look in lookup(widget, "/AP", {}).values()]
    if not all(isinstance(look, StreamObject) for look in looks):
        return True
    return any(re.sub(rb"%[^\r\n]*", b"", look.data).strip() for look in looks if look.encoded_data)
