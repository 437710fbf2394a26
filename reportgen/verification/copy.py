"""A clean copy of a document: what its attachments give, in the built-in templates, whatever its own pages show."""

from reportgen.formats import listing
from reportgen.problems import Problem
from reportgen.render.bundle import bundle
from reportgen.render.publish import lay_out, picture_files
from reportgen.verification.attachments import Unverifiable
from reportgen.verification.content import Content
from reportgen.verification.pages import has_pango
from reportgen.verification.pictures import attached_pictures

_NO_COPY = Problem("no_copy", "no clean copy was written, since the attachments give no document.")


def clean_copy(content: Content) -> tuple[dict[str, bytes], list[Problem]]:
    """The unsigned PDF and HTML by name, and the warnings on the way."""
    attachments, due = content.attachments, content.recomputed
    if due and due.result and attachments and attachments.first_release:
        # The copy says that this release wrote it.
        due = due.revised
    if attachments is None or due is None:
        return {}, [_NO_COPY]
    try:
        (pictures, missing), issued = attached_pictures(attachments, due), attachments.issued
    except Unverifiable:
        return {}, [_NO_COPY]
    formats, warnings = ["pdf", "html"] if has_pango() else ["html"], []
    if "pdf" not in formats:
        warnings.append(Problem("no_pango", "the clean copy is HTML only, since a PDF needs the Pango library."))
    if missing:
        warnings.append(
            Problem("no_picture", f"the clean copy lacks {listing(missing)}, which the PDF does not carry.")
        )
    name, document, inputs = attachments.name, attachments.head.document, attachments.inputs()
    attached = bundle(name, document, issued, inputs, due.findings, due.first_page, picture_files(pictures))
    documents, of_layout = lay_out(due.values(attached, pictures, issued), attached, pictures, formats)
    return {f"{name.removesuffix('.json')}.{form}": data for form, data in documents.items()}, warnings + of_layout
