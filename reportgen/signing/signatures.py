"""Checking the signatures and time stamps in a PDF: who made each, whether to trust it, and what changed since."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from asn1crypto.x509 import Certificate
from pyhanko.sign.validation import EmbeddedPdfSignature
from pyhanko.sign.validation.generic_cms import extract_tst_data_iter, message_imprint_checker

from reportgen.problems import Problem
from reportgen.signing.certificates import holder, is_held_by, is_trial
from reportgen.signing.changes import (
    BYTES_CHANGED,
    changes_since,
    covers_its_revision,
    forbids_signing,
    is_time_stamp,
)
from reportgen.signing.evidence import Evidence, gather_evidence
from reportgen.signing.pdf import Field, Pdf, UnreadablePdf
from reportgen.signing.revocation import GivenList, Standing
from reportgen.signing.trust import UNKNOWN, TimeStamp, Trust

_FORMATS = ("/adbe.pkcs7.detached", "/ETSI.CAdES.detached", "/PBAD.PAdES", "/ETSI.RFC3161")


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
    unjudged: str | None = None
    """Why it could not be checked at all, as a clause."""
    proved_by: datetime | None = None
    """The earliest time at which a trusted time stamp shows that it existed."""
    standing: Standing | None = None

    @property
    def intact(self) -> bool:
        return not self.changes and not self.unjudged

    @property
    def trusted(self) -> bool:
        return self.distrust is None

    @property
    def unknown(self) -> bool:
        """Nothing is wrong with the certificate, but nobody has vouched for it."""
        return self.distrust == UNKNOWN


@dataclass(frozen=True)
class DocumentStamp:
    """A time stamp on the whole file. It shows when the file existed, and approves nothing."""

    field: Field
    stamp: TimeStamp
    changes: tuple[str, ...]


@dataclass(frozen=True)
class Checked:
    """Each in the order made."""

    signatures: tuple[Signature, ...]
    stamps: tuple[DocumentStamp, ...]
    warnings: tuple[Problem, ...]


def check_signatures(
    pdf: Pdf, trusted: Sequence[Certificate], now: datetime | None = None, lists: Sequence[GivenList] = ()
) -> tuple[Signature, ...]:
    return check_all(pdf, trusted, now, lists).signatures


def check_all(
    pdf: Pdf, trusted: Sequence[Certificate], now: datetime | None = None, lists: Sequence[GivenList] = ()
) -> Checked:
    """Works back from the newest. A trusted time stamp proves the age of all before it, which is then judged as of
    that time; so a signature outlives its certificate, and a time stamp that was renewed outlives its own.
    """
    now = now or datetime.now(UTC)
    readable, found = _read(pdf)
    trust = Trust(trusted, lists, gather_evidence(pdf, (each.signed_data for _, each in readable)), now)
    stamps: list[DocumentStamp] = []
    proved: datetime | None = None
    for field, embedded in reversed(readable):
        with _judging(pdf, field, found):
            if is_time_stamp(embedded.sig_object):
                stamp = trust.time_stamp(embedded.signed_data, embedded.compute_digest, proved or now)
                changes = changes_since(pdf, embedded) if stamp.intact else (BYTES_CHANGED,)
                stamps.append(DocumentStamp(field, stamp, changes))
                if stamp.trusted and covers_its_revision(embedded):
                    proved = min(stamp.time, proved or now)
            else:
                found.append(signature := _check(pdf, field, embedded, trust, proved, now))
                if BYTES_CHANGED not in signature.changes and covers_its_revision(embedded):
                    proved = signature.proved_by
    return Checked(tuple(reversed(found)), tuple(reversed(stamps)), tuple(trust.unused_lists()))


def check_newest(pdf: Pdf, certificate: Certificate, now: datetime) -> Signature:
    """A signature just made, as one who trusts its certificate would find it."""
    field, embedded = _read(pdf)[0][-1]
    return _check(pdf, field, embedded, Trust([certificate], (), Evidence(), now), None, now)


def forbidding(pdf: Pdf, field: Field) -> str | None:
    """The role whose signature forbids that field to be signed."""
    with pdf.reading():
        return next((own.role for own, embedded in _read(pdf)[0] if forbids_signing(embedded, field)), None)


def _read(pdf: Pdf) -> tuple[list[tuple[Field, EmbeddedPdfSignature]], list[Signature]]:
    """Those that can be read, in the order made, and those that cannot. pyHanko's own list leaves the latter out."""
    readable: list[tuple[Field, EmbeddedPdfSignature]] = []
    unread: list[Signature] = []
    for field, entry in pdf.field_objects(pdf.reader):
        if field.signed:
            with _judging(pdf, field, unread):
                if (form := entry["/V"].get("/SubFilter")) not in _FORMATS:
                    unread.append(_unjudged(field, f"reportgen does not know its format, {str(form).lstrip('/')}"))
                elif pdf.reader.xrefs.hybrid_xrefs_present:
                    unread.append(_unjudged(field, "the file has two tables of its objects, which may disagree"))
                else:
                    readable.append((field, EmbeddedPdfSignature(pdf.reader, entry, field.id)))
    return sorted(readable, key=lambda pair: pair[1].signed_revision), unread


@contextmanager
def _judging(pdf: Pdf, field: Field, found: list[Signature]) -> Iterator[None]:
    try:
        with pdf.reading():
            yield
    except UnreadablePdf:
        found.append(_unjudged(field, "it, or a later revision, is in a form that reportgen cannot read"))


def _unjudged(field: Field, reason: str) -> Signature:
    return Signature(field, (), "it could not be checked", unjudged=reason)


def _check(
    pdf: Pdf, field: Field, embedded: EmbeddedPdfSignature, trust: Trust, proved: datetime | None, now: datetime
) -> Signature:
    stamp = _own_time_stamp(embedded.signer_info, trust, proved or now)
    if stamp and stamp.trusted:
        proved = min(stamp.time, proved or now)
    judged = trust.signer(embedded.signed_data, embedded.compute_digest(), proved or now)
    changes = changes_since(pdf, embedded) if judged.intact else (BYTES_CHANGED,)
    if stamp and not stamp.intact:
        changes += ("its time stamp was altered",)
    return Signature(
        field=field,
        changes=changes,
        distrust=judged.distrust,
        signer=holder(judged.certificate),
        certificate_sha256=judged.certificate.sha256.hex(),
        time=embedded.self_reported_timestamp,
        time_stamp=stamp,
        trial_key=is_trial(judged.certificate),
        as_named=not field.name or is_held_by(judged.certificate, field.name),
        proved_by=proved,
        standing=judged.standing,
    )


def _own_time_stamp(signer: Any, trust: Trust, moment: datetime) -> TimeStamp | None:
    """Of several, the earliest that is trusted."""
    tokens = extract_tst_data_iter(signer, signed=False)
    stamps = [trust.time_stamp(token, message_imprint_checker(signer), moment) for token in tokens]
    return min(stamps, key=lambda stamp: (not stamp.trusted, stamp.time), default=None)
