"""Certificates: whose they are, when they hold, and reading the ones that a user trusts."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from asn1crypto import pem
from asn1crypto.cms import ContentInfo
from asn1crypto.x509 import Certificate, NameTypeAndValue

from reportgen.problems import InputError, Place, Problem, Problems
from reportgen.signing.pdf import MIB, read_file

TRIAL_ORGANISATION = "reportgen trial key: proves no identity"
TRIAL_SUFFIX = " (TRIAL KEY)"
FEWEST_RSA_BITS = 2048
SIGNING_USAGES = frozenset({"digital_signature", "non_repudiation"})
_strictly_prepared = NameTypeAndValue._ldap_string_prep


def _prepared(part: NameTypeAndValue, text: str) -> str:
    """A part of a name as it is compared. asn1crypto refuses letters newer than 2002, and Hebrew or Arabic beside
    Latin, so that such a person's signature could not be checked.
    """
    try:
        return str(_strictly_prepared(part, text))
    except ValueError:
        return unicodedata.normalize("NFKC", text)


NameTypeAndValue._ldap_string_prep = _prepared


def holder(certificate: Certificate) -> str:
    name = certificate.subject.native.get("common_name") or certificate.subject.human_friendly
    return ", ".join(name) if isinstance(name, list) else str(name)


def is_trial(certificate: Certificate) -> bool:
    return bool(certificate.subject.native.get("organization_name") == TRIAL_ORGANISATION)


def is_held_by(certificate: Certificate, name: str) -> bool:
    """Whether the holder has that name, in any order or case: cards often hold `SURNAME Forename 1234`."""
    return set(re.findall(r"\w+", name.casefold())) <= set(re.findall(r"\w+", holder(certificate).casefold()))


def purposes(certificate: Certificate) -> set[str]:
    """Its extended key usages."""
    usage = certificate.extended_key_usage_value
    return set(usage.native) if usage else set()


def may_sign(certificate: Certificate) -> bool:
    """Whether it can be a person's, for signing. A server of time stamps signs whatever it is sent."""
    usage, own = certificate.key_usage_value, purposes(certificate)
    of_a_server = bool(own) and own <= {"time_stamping", "ocsp_signing"}
    return not of_a_server and (usage is None or bool(SIGNING_USAGES & usage.native))


def too_weak(certificate: Certificate) -> str | None:
    """Why `verify` would refuse its key, as the end of a sentence."""
    key = certificate.public_key
    if key.algorithm in ("rsa", "rsassa_pss") and key.bit_size < FEWEST_RSA_BITS:
        return f"has an RSA key of {key.bit_size} bits, and {FEWEST_RSA_BITS} are needed"
    return "has a DSA key, which is too weak" if key.algorithm == "dsa" else None


def out_of_date(certificate: Certificate, moment: datetime) -> str | None:
    """Why the certificate does not hold at that moment, as the end of a sentence."""
    if moment > certificate.not_valid_after:
        return f"expired on {certificate.not_valid_after:%Y-%m-%d}"
    if moment < certificate.not_valid_before:
        return f"is not valid before {certificate.not_valid_before:%Y-%m-%d %H:%M} UTC"
    return None


def read_certificates(paths: Iterable[Path]) -> list[Certificate]:
    """Every certificate in some PEM, DER or PKCS#7 files."""
    problems, certificates = Problems(), []
    for path in paths:
        with problems.gathering():
            certificates += _certificates_in(path)
    problems.raise_if_any()
    return certificates


def _certificates_in(path: Path) -> list[Certificate]:
    data = text_without_mark(read_file(path, 16 * MIB))
    try:
        blocks = pem.unarmor(data, multiple=True) if pem.detect(data) else [("CERTIFICATE", {}, data)]
        encoded = [der for kind, _, der in blocks if kind in ("CERTIFICATE", "PKCS7", "CMS", "PKCS #7 SIGNED DATA")]
        # Parsing is lazy, so the subject is read to find a fault here and not later.
        certificates = [found for der in encoded for found in _unpacked(der) if found.subject.native]
    except (ValueError, TypeError, KeyError):
        certificates = []
    if not certificates:
        hint = "Give the signer's or their authority's certificate (.pem, .crt, .cer or .p7b), not a key file."
        raise InputError(Problem("not_a_certificate", "This file holds no certificate.", Place(str(path)), hint))
    return certificates


def _unpacked(encoded: bytes) -> list[Certificate]:
    """A certificate, or those of a PKCS#7 bundle. Windows gives both the same heading."""
    try:
        bundle = ContentInfo.load(encoded)["content"]["certificates"]
    except ValueError:
        return [Certificate.load(encoded)]
    return [entry.chosen for entry in bundle or () if entry.name == "certificate"]


def text_without_mark(data: bytes) -> bytes:
    """PEM as Notepad and PowerShell save it, made plain. DER never begins with a byte order mark."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)
