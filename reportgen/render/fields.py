"""What a PDF needs after WeasyPrint has laid it out: empty signature fields."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pydyf

from reportgen.render.tags import Tags

POINTS_PER_PIXEL = 0.75
PRINTED = 4
"""The annotation flag that PDF/A requires."""


@dataclass(frozen=True)
class SignatureField:
    """An approval's place to sign. `anchor` is the id of its box in the HTML."""

    anchor: str
    role: str
    name: str | None = None
    meaning: str | None = None


def add_signature_fields(document: Any, pdf: Any, fields: Sequence[SignatureField]) -> None:
    """Put an empty signature field over each box; for a WeasyPrint finisher.

    pyHanko could add them afterwards, but it gives the file a random identifier and the time of day.
    A field whose box a house template left out is invisible, so that the role can still sign.
    """
    if not fields:
        return
    widgets = pydyf.Array()
    for field in fields:
        index, (left, bottom, right, top) = _box(document, field.anchor)
        page = pdf.objects[pdf.pages["Kids"][3 * index]]
        blank = pydyf.Stream(
            [], {"Type": "/XObject", "Subtype": "/Form", "BBox": pydyf.Array([0, 0, right - left, top - bottom])}
        )
        pdf.add_object(blank)
        # reportgen.signing reads these three keys from stored PDFs, so their names are kept for good.
        approval = {"ReportgenRole": field.role, "ReportgenName": field.name, "ReportgenMeaning": field.meaning}
        widget = pydyf.Dictionary(
            {
                "Type": "/Annot",
                "Subtype": "/Widget",
                "FT": "/Sig",
                "F": PRINTED,
                "P": page.reference,
                "T": pydyf.String(field.anchor),
                "TU": pydyf.String(f"Signature: {field.role}"),
                "Rect": pydyf.Array([left, bottom, right, top]),
                "AP": pydyf.Dictionary({"N": blank.reference}),
                **{key: pydyf.String(text) for key, text in approval.items() if text},
            }
        )
        pdf.add_object(widget)
        page.setdefault("Annots", pydyf.Array()).append(widget.reference)
        widgets.append(widget.reference)
        if "StructTreeRoot" in pdf.catalog:
            Tags(pdf).add_field(page, widget)
    form = pydyf.Dictionary({"Fields": widgets, "SigFlags": 1})
    pdf.add_object(form)
    pdf.catalog["AcroForm"] = form.reference


def _box(document: Any, anchor: str) -> tuple[int, tuple[float, float, float, float]]:
    """The index of the anchor's page, and its rectangle in points from the bottom left."""
    for index, page in enumerate(document.pages):
        if anchor in page.anchors:
            left, top, right, bottom = (edge * POINTS_PER_PIXEL for edge in page.anchors[anchor])
            height = page.height * POINTS_PER_PIXEL
            return index, (left, height - bottom, right, height - top)
    return len(document.pages) - 1, (0, 0, 0, 0)
