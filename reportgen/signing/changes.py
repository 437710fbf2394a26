"""What has happened to a PDF since one of its signatures was made.

A PDF is changed by adding a revision to its end, which leaves earlier signatures intact. So intact is not enough.
"""

import hashlib
import re
from itertools import islice
from typing import Any

from asn1crypto.cms import ContentInfo
from pyhanko.sign.fields import MDPPerm
from pyhanko.sign.validation import EmbeddedPdfSignature, SignatureCoverageLevel

from reportgen.signing.pdf import MAX_FIELDS, Field, Pdf, lookup
from reportgen.signing.reader import MissingObject
from reportgen.signing.revisions import Comparison

BYTES_CHANGED = "bytes that it covers were changed"
MAX_NAMED = 5


def changes_since(pdf: Pdf, signature: EmbeddedPdfSignature) -> tuple[str, ...]:
    """Each change other than further signing, as a clause."""
    if not covers_its_revision(signature):
        return ("it does not cover the whole of what was signed",)
    if signature.byte_range[2] + signature.byte_range[3] == len(pdf.data):
        return ()
    try:
        comparison = Comparison(pdf, signature.signed_revision)
        changes = comparison.changes()
    except MissingObject:
        return ("a part of the document was removed",)
    changes += [
        f"{field.role} signed, though this signature forbids it"
        for field, later in comparison.newly_signed()
        if not is_time_stamp(later) and forbids_signing(signature, field)
    ]
    if _has_tail(pdf):
        changes.append("bytes were added after the end of the PDF")
    if len(changes) > MAX_NAMED:
        changes[MAX_NAMED:] = [f"{len(changes) - MAX_NAMED:,} more changes were made"]
    return tuple(changes)


def covers_its_revision(signature: EmbeddedPdfSignature) -> bool:
    """Whether it signs every byte up to the end of its own revision, but for itself."""
    if signature.evaluate_signature_coverage() < SignatureCoverageLevel.ENTIRE_REVISION:
        return False
    _, gap, resume, _ = signature.byte_range
    return bool(resume - gap == 2 * len(signature.pkcs7_content) + 2)


def forbids_signing(signature: EmbeddedPdfSignature, field: Field) -> bool:
    """Whether it certifies the document against all changes, or locks that field."""
    locks = signature.fieldmdp
    return signature.docmdp_level == MDPPerm.NO_CHANGES or bool(locks and locks.is_locked(field.id))


def is_time_stamp(value: Any) -> bool:
    """Whether a signature field's value is a document time stamp."""
    return bool(lookup(value, "/Type", None) == "/DocTimeStamp" or lookup(value, "/SubFilter", None) == "/ETSI.RFC3161")


def signed_bytes_changed(data: bytes) -> bool:
    """Whether a signature's digest is seen to fail, in a file that cannot be read as a PDF."""
    for gap, resume, length in _byte_ranges(data):
        try:
            algorithm, signed = _signed_digest(bytes.fromhex(data[gap + 1 : resume - 1].decode()))
            digest = hashlib.new(algorithm, data[:gap])
        except (ValueError, TypeError, KeyError, IndexError):
            # A signature that is not where it says has been moved. One in an unknown form shows nothing.
            if not re.fullmatch(rb"<[0-9A-Fa-f\s]*>", data[gap:resume]):
                return True
            continue
        digest.update(data[resume : resume + length])
        if digest.digest() != signed:
            return True
    return False


def _signed_digest(signature: bytes) -> tuple[str, bytes]:
    content = ContentInfo.load(signature)["content"]
    enclosed = content["encap_content_info"]["content"].native
    if enclosed is not None:
        imprint = enclosed["message_imprint"]
        return imprint["hash_algorithm"]["algorithm"], imprint["hashed_message"]
    signer = content["signer_infos"][0]
    attributes = {entry["type"]: entry["values"] for entry in signer["signed_attrs"].native}
    return signer["digest_algorithm"]["algorithm"].native, attributes["message_digest"][0]


def signatures_made(data: bytes) -> int:
    """In any revision, even if the newest no longer refers to them."""
    return len(_byte_ranges(data))


def _byte_ranges(data: bytes) -> set[tuple[int, ...]]:
    found = re.finditer(rb"/ByteRange\s*\[\s*0\s+(\d{1,10})\s+(\d{1,10})\s+(\d{1,10})\s*\]", data)
    return {tuple(map(int, match.groups())) for match in islice(found, MAX_FIELDS)}


def _has_tail(pdf: Pdf) -> bool:
    end = re.compile(rb"startxref\s+%d\s+%%%%EOF" % (pdf.reader.last_startxref or 0)).search(pdf.data)
    return end is None or bool(pdf.data[end.end() :].strip())
