"""What has happened to a PDF since one of its signatures was made.

A PDF is changed by adding a revision to its end, which leaves earlier signatures intact. So intact is not enough.
"""

import hashlib
import re
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import Any

from asn1crypto.cms import ContentInfo
from pyhanko.sign.diff_analysis import DEFAULT_DIFF_POLICY, DiffResult, ModificationLevel
from pyhanko.sign.validation import EmbeddedPdfSignature, SignatureCoverageLevel

from reportgen.signing.pdf import MAX_FIELDS, Pdf, lookup

BYTES_CHANGED = "bytes that it covers were changed"
MAX_NAMED = 5
MAX_PAGE_NODES = 100_000


def changes_since(pdf: Pdf, signature: EmbeddedPdfSignature) -> tuple[str, ...]:
    """Each change other than further signing, as a clause. pyHanko finds whether there is one; this names it."""
    if signature.coverage == SignatureCoverageLevel.ENTIRE_FILE:
        return ()
    if signature.coverage != SignatureCoverageLevel.ENTIRE_REVISION:
        return ("it does not cover the whole of what was signed",)
    before = pdf.reader.get_historical_resolver(signature.signed_revision)
    review = signature.evaluate_modifications(DEFAULT_DIFF_POLICY)
    permitted = signature.docmdp_level.value if signature.docmdp_level else ModificationLevel.FORM_FILLING.value
    if not isinstance(review, DiffResult) or review.modification_level.value > permitted:
        named = [*_changed_pages(before.root, pdf.reader.root), *_changed_attachments(pdf, before.root)]
        if len(named) > MAX_NAMED:
            named[MAX_NAMED:] = [f"{len(named) - MAX_NAMED:,} more changes were made"]
        return tuple(named) or ("the document was altered",)
    # pyHanko allows new signature fields, but a visible one could cover the verdict.
    known = {field.id for field, _ in pdf.field_objects(before)}
    changes = [
        f"the visible field '{field.id}' was added"
        for field in pdf.fields()
        if field.id not in known and all(field.size)
    ]
    if _has_tail(pdf):
        changes.append("bytes were added after the end of the PDF")
    return tuple(changes)


def signed_bytes_changed(data: bytes) -> bool:
    """Whether a signature's digest fails, in a file too damaged to be read as a PDF."""
    for gap, resume, length in _byte_ranges(data):
        try:
            signer = ContentInfo.load(bytes.fromhex(data[gap + 1 : resume - 1].decode()))["content"]["signer_infos"][0]
            attributes = {entry["type"]: entry["values"] for entry in signer["signed_attrs"].native}
            digest = hashlib.new(signer["digest_algorithm"]["algorithm"].native, data[:gap])
            digest.update(data[resume : resume + length])
            if digest.digest() != attributes["message_digest"][0]:
                return True
        except (ValueError, TypeError, KeyError, IndexError):
            return True
    return False


def signatures_made(data: bytes) -> int:
    """In any revision, even if the newest no longer refers to them."""
    return len(_byte_ranges(data))


def _byte_ranges(data: bytes) -> set[tuple[int, ...]]:
    found = re.finditer(rb"/ByteRange\s*\[\s*0\s+(\d{1,10})\s+(\d{1,10})\s+(\d{1,10})\s*\]", data)
    return {tuple(map(int, match.groups())) for match in islice(found, MAX_FIELDS)}


def _has_tail(pdf: Pdf) -> bool:
    end = re.compile(rb"startxref\s+%d\s+%%%%EOF" % (pdf.reader.last_startxref or 0)).search(pdf.data)
    return end is None or bool(pdf.data[end.end() :].strip())


def _changed_pages(before: Any, after: Any) -> Iterator[str]:
    for number, (old, new) in enumerate(zip_longest(_pages(before), _pages(after)), start=1):
        if old is None or new is None:
            yield f"page {number} was {'added' if old is None else 'removed'}"
        elif _drawing(old) != _drawing(new):
            yield f"page {number} was changed"
        elif _marks(old) != _marks(new):
            yield f"the annotations on page {number} were changed"


def _changed_attachments(pdf: Pdf, before: Any) -> Iterator[str]:
    old, new = pdf.attached_streams(before), pdf.attached_streams(pdf.reader.root)
    for name in old | new:
        if name not in old or name not in new:
            yield f"the attachment {name} was {'added' if name in new else 'removed'}"
        elif old[name].encoded_data != new[name].encoded_data:
            yield f"the attachment {name} was replaced"


def _pages(root: Any) -> Iterator[Any]:
    nodes = [root["/Pages"]]
    # A damaged tree may hold a loop.
    for _ in range(MAX_PAGE_NODES):
        if not nodes or len(nodes) > MAX_PAGE_NODES:
            return
        node = nodes.pop().get_object()
        if "/Kids" in node:
            nodes.extend(list(node["/Kids"])[::-1])
        else:
            yield node


def _drawing(page: Any) -> list[bytes]:
    contents = lookup(page, "/Contents", [])
    return [stream.get_object().encoded_data for stream in (contents if isinstance(contents, list) else [contents])]


def _marks(page: Any) -> list[str]:
    """The kinds of annotation on a page, other than form fields."""
    annotations = [entry.get_object() for entry in lookup(page, "/Annots", ())]
    return [kind for annotation in annotations if (kind := annotation.get("/Subtype")) != "/Widget"]
