"""Checking the signatures in a PDF: who made each, whether to trust them, and what has changed since."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from asn1crypto.x509 import Certificate
from pyhanko.sign.ades.report import AdESIndeterminate
from pyhanko.sign.validation import EmbeddedPdfSignature, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from reportgen.signing.certificates import holder, is_held_by, is_trial, may_sign, out_of_date
from reportgen.signing.changes import BYTES_CHANGED, changes_since
from reportgen.signing.pdf import MAX_REVISIONS, Field, Pdf, UnreadablePdf

_UNKNOWN = "neither the certificate nor its issuer is among those trusted"


@dataclass(frozen=True)
class TimeStamp:
    time: datetime
    authority: str
    trusted: bool


@dataclass(frozen=True)
class Signature:
    field: Field
    changes: tuple[str, ...]
    """What has happened since signing, other than further signing; each is a clause."""
    distrust: str | None
    """Why the signer is not trusted, as a clause."""
    signer: str = "an unknown signer"
    certificate_sha256: str | None = None
    time: datetime | None = None
    """By the signer's own clock."""
    time_stamp: TimeStamp | None = None
    trial_key: bool = False
    as_named: bool = True
    """False if the approval block names somebody else."""

    @property
    def intact(self) -> bool:
        return not self.changes

    @property
    def trusted(self) -> bool:
        return self.distrust is None

    @property
    def unknown(self) -> bool:
        """Nothing is wrong with the certificate, but nobody has vouched for it."""
        return self.distrust == _UNKNOWN


def check_signatures(pdf: Pdf, trusted: Sequence[Certificate], now: datetime | None = None) -> tuple[Signature, ...]:
    """Every signature, in the order made.

    Only `trusted` and what they issued are trusted: the system's authorities vouch for web sites, not for signers.
    Nothing is fetched, so revocation is not checked.
    """
    found = []
    for field, entry in pdf.field_objects(pdf.reader):
        if not field.signed:
            continue
        try:
            with pdf.reading():
                embedded = EmbeddedPdfSignature(pdf.reader, entry, field.id)
                if embedded.sig_object_type != "/DocTimeStamp":
                    signature = _check(pdf, field, embedded, trusted, now or datetime.now(UTC))
                    found.append((embedded.signed_revision, signature))
        except UnreadablePdf:
            # pyHanko's own list leaves out a signature that it cannot read, and so would pass the file.
            unreadable = Signature(field, ("the signature or what it covers is damaged",), "it cannot be read")
            found.append((MAX_REVISIONS, unreadable))
    return tuple(signature for _, signature in sorted(found, key=lambda pair: pair[0]))


def _check(
    pdf: Pdf, field: Field, embedded: EmbeddedPdfSignature, trusted: Sequence[Certificate], now: datetime
) -> Signature:
    certificate = embedded.signer_cert
    status = _validate(embedded, trusted, now, now)
    token, stamp = status.timestamp_validity, None
    changes = changes_since(pdf, embedded) if status.intact and status.valid else (BYTES_CHANGED,)
    moment = now
    if token is not None and not (token.intact and token.valid):
        changes += ("its time stamp was altered",)
    elif token is not None:
        stamp = TimeStamp(token.timestamp, holder(token.signing_cert), _distrust(token, now) is None)
        if stamp.trusted:
            # The signature is proved to be that old, so it outlives the signer's certificate.
            moment = stamp.time
            status = _validate(embedded, trusted, moment, now)
    return Signature(
        field=field,
        changes=changes,
        distrust=_distrust(status, moment) or (None if may_sign(certificate) else "the certificate is not for signing"),
        signer=holder(certificate),
        certificate_sha256=certificate.sha256.hex(),
        time=embedded.self_reported_timestamp,
        time_stamp=stamp,
        trial_key=is_trial(certificate),
        as_named=not field.name or is_held_by(certificate, field.name),
    )


def _validate(embedded: EmbeddedPdfSignature, trusted: Sequence[Certificate], moment: datetime, now: datetime) -> Any:
    signer, authority = (
        ValidationContext(trust_roots=list(trusted), allow_fetching=False, moment=time) for time in (moment, now)
    )
    # Key usage is judged by `may_sign`, since pyHanko's default refuses the many certificates without nonRepudiation.
    any_usage = KeyUsageConstraints(key_usage=())
    return validate_pdf_signature(embedded, signer, authority, key_usage_settings=any_usage, skip_diff=True)


def _distrust(status: Any, moment: datetime) -> str | None:
    certificate, path = status.signing_cert, status.validation_path
    # pyHanko takes a trusted certificate on trust altogether: its dates, and its right to issue others.
    if fault := out_of_date(certificate, moment):
        return f"the certificate {fault}"
    issuers = [
        issuer for issuer in (path.iter_certs(include_root=True) if path else ()) if issuer.sha256 != certificate.sha256
    ]
    for issuer in issuers:
        if fault := out_of_date(issuer, moment):
            return f"the certificate of its issuer, {holder(issuer)}, {fault}"
        if not issuer.ca and issuer["tbs_certificate"]["version"].native != "v1":
            return f"the certificate was issued by {holder(issuer)}, who is not a certificate authority"
    if status.trust_problem_indic is None and path is not None:
        return None
    if status.trust_problem_indic in (
        AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE,
        AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE_NO_POE,
    ):
        return "the key or its algorithm is too weak"
    if not status.valid:
        return "the signature was not made with the certificate's key"
    if issuers:
        return "the certificate's chain to the trusted authority does not hold"
    return _UNKNOWN
