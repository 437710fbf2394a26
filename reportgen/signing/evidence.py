"""The certificates and revocation data that a PDF carries: in its security store, and inside its signatures."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from asn1crypto.crl import CertificateList
from asn1crypto.ocsp import BasicOCSPResponse, OCSPResponse
from asn1crypto.x509 import Certificate
from pyhanko.pdf_utils.generic import StreamObject
from pyhanko.pdf_utils.misc import PdfReadError
from pyhanko.sign.validation.generic_cms import extract_tst_data_iter

from reportgen.signing.pdf import Pdf, lookup
from reportgen.signing.revocation import whole

MAX_EVIDENCE = 2_000


@dataclass
class Evidence:
    """Nobody vouches for any of it: a piece counts only if it can be read, and by its own signature."""

    certificates: list[Certificate] = field(default_factory=list)
    lists: list[CertificateList] = field(default_factory=list)
    responses: list[BasicOCSPResponse] = field(default_factory=list)


def gather_evidence(pdf: Pdf, signatures: Iterable[Any]) -> Evidence:
    """`signatures` are the CMS SignedData of the PDF's signatures and time stamps."""
    with pdf.reading():
        pieces = dict.fromkeys(_stored(pdf))
    for signed_data in signatures:
        try:
            for piece in _inside(signed_data):
                pieces[piece] = None
        except (ValueError, TypeError, KeyError, IndexError):
            continue  # The check of that signature says that it cannot be read.
    if len(pieces) > MAX_EVIDENCE:
        raise pdf.past_limit(f"has more than {MAX_EVIDENCE:,} certificates and revocation records")
    evidence = Evidence()
    for structure, encoded in pieces:
        found = whole(structure, encoded)
        if isinstance(found, Certificate):
            evidence.certificates.append(found)
        elif isinstance(found, CertificateList):
            evidence.lists.append(found)
        elif found is not None and found["response_bytes"].native:
            response = found["response_bytes"]["response"].parsed
            evidence.responses += [response] if isinstance(response, BasicOCSPResponse) else []
    return evidence


def _stored(pdf: Pdf) -> Iterator[tuple[Any, bytes]]:
    """From every revision, so that a later one cannot withdraw a revocation."""
    for revision in range(pdf.reader.xrefs.total_revisions):
        try:
            store = lookup(pdf.reader.get_historical_resolver(revision).root, "/DSS", {})
        except (KeyError, PdfReadError):
            continue  # A file saved for the web begins with a table of only some of its objects.
        for_each_signature = [entry.get_object() for entry in lookup(store, "/VRI", {}).values()]
        for key, structure in (("/Cert", Certificate), ("/CRL", CertificateList), ("/OCSP", OCSPResponse)):
            listed = [lookup(store, key + "s", ()), *(lookup(entry, key, ()) for entry in for_each_signature)]
            streams = (entry.get_object() for entries in listed for entry in entries)
            yield from ((structure, stream.data) for stream in streams if isinstance(stream, StreamObject))


def _inside(signed_data: Any) -> Iterator[tuple[Any, bytes]]:
    signer = signed_data["signer_infos"][0]
    for each in (signed_data, *extract_tst_data_iter(signer, signed=False)):
        yield from ((Certificate, entry.chosen.dump()) for entry in each["certificates"] or ())
        for entry in each["crls"] or ():
            is_list = entry.name == "crl"
            yield (CertificateList, entry.chosen.dump()) if is_list else (OCSPResponse, _other(entry.chosen))
    for attribute in signer["signed_attrs"] or ():
        if attribute["type"].native == "adobe_revocation_info_archival":
            archive = attribute["values"][0]
            yield from ((CertificateList, entry.dump()) for entry in archive["crl"] or ())
            yield from ((OCSPResponse, entry.dump()) for entry in archive["ocsp"] or ())


def _other(entry: Any) -> bytes:
    return bytes(entry["other_rev_info"].dump())
