"""Revocation lists and OCSP responses: those that a PDF carries, and those that the user gives. None is fetched.

Their age does not matter here: a certificate that was once revoked stays so, and a report is checked decades later.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from asn1crypto import pem
from asn1crypto.crl import CertificateList
from asn1crypto.ocsp import BasicOCSPResponse
from asn1crypto.x509 import Certificate
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

from reportgen.problems import InputError, Place, Problem, Problems
from reportgen.signing.certificates import purposes, text_without_mark
from reportgen.signing.pdf import MIB, read_file


@dataclass(frozen=True)
class GivenList:
    """A revocation list from the user."""

    name: str
    content: CertificateList


@dataclass(frozen=True)
class Standing:
    """What an authority said of a certificate, and when."""

    as_of: datetime
    revoked: datetime | None = None
    on_hold: bool = False


def read_revocation_lists(paths: Iterable[Path]) -> list[GivenList]:
    """Every list in some PEM or DER files."""
    problems, lists = Problems(), []
    for path in paths:
        with problems.gathering():
            lists += [GivenList(str(path), content) for content in _lists_in(path)]
    problems.raise_if_any()
    return lists


def _lists_in(path: Path) -> list[CertificateList]:
    data = text_without_mark(read_file(path, 64 * MIB))
    try:
        blocks = pem.unarmor(data, multiple=True) if pem.detect(data) else [("X509 CRL", {}, data)]
        lists = [whole(CertificateList, der) for kind, _, der in blocks if kind == "X509 CRL"]
    except ValueError:
        lists = []
    if not lists or any(each is None for each in lists):
        hint = "Give the .crl file that the signer's authority publishes."
        raise InputError(Problem("not_a_crl", "This file holds no revocation list.", Place(str(path)), hint))
    return lists


def whole(structure: Any, encoded: bytes) -> Any:
    """The structure, or None. Parsing is lazy, so all of it is read to find a fault here and not later."""
    try:
        found = structure.load(encoded)
        return found if found.native else None
    except (ValueError, TypeError, KeyError, OverflowError):
        return None


def has_signed(signer: Certificate, signed: Any, part: str) -> bool:
    """Whether that key signed a certificate, a list or a response. `part` names the part of it that is signed."""
    signature = signed["signature_value" if isinstance(signed, Certificate) else "signature"].native
    try:
        DefaultSignatureValidator().validate_signature(
            signature, signed[part].dump(), signer.public_key, signed["signature_algorithm"]
        )
    except (InvalidSignature, UnsupportedAlgorithm, NotImplementedError, ValueError):
        return False
    return True


def issuers_of(certificate: Certificate, known: Iterable[Certificate]) -> list[Certificate]:
    named = (each for each in known if each.subject == certificate.issuer)
    return [each for each in named if has_signed(each, certificate, "tbs_certificate")]


def standing(
    certificate: Certificate,
    issuers: Sequence[Certificate],
    given: Sequence[GivenList],
    carried: Sequence[CertificateList],
    responses: Sequence[BasicOCSPResponse],
) -> Standing | None:
    """The earliest revocation, or else the latest word; None if nothing speaks of the certificate.

    Only its issuer's word counts. Without the issuer's certificate, the user's own lists are taken as given.
    """
    own = [each.content for each in given]
    lists = [
        content
        for content in ([*own, *carried] if issuers else own)
        if content.issuer == certificate.issuer
        and (not issuers or any(has_signed(issuer, content, "tbs_cert_list") for issuer in issuers))
    ]
    said = [
        *(word for content in lists for word in _from_list(certificate, content)),
        *(word for issuer in issuers for each in responses for word in _from_response(certificate, issuer, each)),
    ]
    if final := [word for word in said if word.revoked and not word.on_hold]:
        return min(final, key=lambda word: word.revoked or word.as_of)
    return max(said, key=lambda word: (word.as_of, word.on_hold), default=None)


def _from_list(certificate: Certificate, content: CertificateList) -> Iterator[Standing]:
    body = content["tbs_cert_list"]
    as_of = body["this_update"].native
    for entry in body["revoked_certificates"] or ():
        if entry["user_certificate"].native == certificate.serial_number:
            reason = entry.crl_reason_value.native if entry.crl_reason_value else None
            times = [time.native for time in (entry["revocation_date"], entry.invalidity_date_value) if time]
            yield Standing(as_of, None if reason == "remove_from_crl" else min(times), reason == "certificate_hold")
            return
    # A list of changes says nothing by leaving a certificate out, nor does one from outside the certificate's term.
    in_term = certificate.not_valid_before <= as_of <= certificate.not_valid_after
    if in_term and content.delta_crl_indicator_value is None:
        yield Standing(as_of)


def _from_response(certificate: Certificate, issuer: Certificate, response: BasicOCSPResponse) -> Iterator[Standing]:
    for answer in response["tbs_response_data"]["responses"]:
        subject, status = answer["cert_id"], answer["cert_status"]
        key_hash = getattr(issuer.public_key, subject["hash_algorithm"]["algorithm"].native, None)
        if (subject["serial_number"].native, subject["issuer_key_hash"].native) != (
            certificate.serial_number,
            key_hash,
        ):
            continue
        deputies = [each for each in response["certs"] or () if "ocsp_signing" in purposes(each)]
        responders = [issuer, *(each for each in deputies if issuers_of(each, [issuer]))]
        if not any(has_signed(responder, response, "tbs_response_data") for responder in responders):
            continue
        if status.name == "revoked":
            on_hold = status.chosen["revocation_reason"].native == "certificate_hold"
            yield Standing(answer["this_update"].native, status.chosen["revocation_time"].native, on_hold)
        elif status.name == "good":
            yield Standing(answer["this_update"].native)
