"""What a PDF's signatures come to: which roles have signed, what fails the PDF, and what its reader should know."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from asn1crypto.x509 import Certificate

from reportgen.formats import listing
from reportgen.problems import Problem
from reportgen.signing.boxes import box_failures
from reportgen.signing.changes import signatures_made, signed_bytes_changed
from reportgen.signing.pdf import Field, Pdf
from reportgen.signing.revocation import GivenList
from reportgen.signing.signatures import Checked, DocumentStamp, Signature, check_all
from reportgen.signing.trust import UNKNOWN

BYTES_CHANGED = Problem("changed_since_signing", "Bytes of this file were changed after it was signed.")


@dataclass(frozen=True)
class Review:
    fields: tuple[Field, ...]
    signatures: tuple[Signature, ...]
    stamps: tuple[DocumentStamp, ...]
    failures: tuple[Problem, ...]
    warnings: tuple[Problem, ...]

    def unsigned_roles(self, required: Sequence[str] = ()) -> tuple[str, ...]:
        """`required` are the roles that the attachments name, so that to remove a field does not remove its role."""
        signed = {each.field.id for each in self.signatures if not each.unjudged}
        stamped = {each.field.id for each in self.stamps if not each.field.approval}
        own = [field for field in self.fields if field.id not in stamped]
        absent = list(required)
        for field in own:
            if field.role in absent:
                absent.remove(field.role)
        return (*(field.role for field in own if field.id not in signed), *absent)


def review_signatures(
    pdf: Pdf, trusted: Sequence[Certificate], lists: Sequence[GivenList] = (), now: datetime | None = None
) -> Review:
    fields, checked = pdf.fields(), check_all(pdf, trusted, now, lists)
    failures = [*_signature_failures(checked.signatures), *_stamp_failures(checked.stamps), *box_failures(pdf)]
    removed = signatures_made(pdf.data) > sum(field.signed for field in fields)
    if (removed or any(each.unjudged for each in checked.signatures)) and signed_bytes_changed(pdf.data):
        failures.append(BYTES_CHANGED)
    elif removed:
        failures.append(Problem("signature_removed", "A signature has been removed from this PDF."))
    warnings = (*_signer_warnings(checked.signatures), *_stamp_warnings(checked), *checked.warnings)
    return Review(fields, checked.signatures, checked.stamps, tuple(failures), warnings)


def _signature_failures(signatures: Sequence[Signature]) -> Iterator[Problem]:
    for each in signatures:
        whose = f"{each.signer}, as {each.field.role},"
        if each.unjudged:
            message = f"The signature for {each.field.role} cannot be judged: {each.unjudged}."
            yield Problem("cannot_judge", message, hint="It may be sound. Check it with the program that made it.")
            continue
        if each.changes:
            yield Problem("changed_since_signing", f"Since {whose} signed, {'; '.join(each.changes)}.")
        if each.distrust:
            hint = "If you know the certificate to be theirs, give it with --trust." if each.unknown else ""
            yield Problem("untrusted", f"{whose} is not trusted: {each.distrust}.", hint=hint)


def _stamp_failures(stamps: Sequence[DocumentStamp]) -> Iterator[Problem]:
    for each in stamps:
        if each.changes:
            message = f"Since {each.stamp.authority} stamped the time, {'; '.join(each.changes)}."
            yield Problem("changed_since_signing", message)
        if each.field.approval:
            message = f"The field for {each.field.role} holds a time stamp, and nobody's signature."
            yield Problem("time_stamp_in_role", message, hint="Have that role sign a copy from before the time stamp.")


def _signer_warnings(signatures: Sequence[Signature]) -> Iterator[Problem]:
    roles: dict[str | None, list[str]] = {}
    for each in signatures:
        roles.setdefault(each.certificate_sha256, []).append(each.field.role)
        if not each.as_named:
            message = f"the block for {each.field.role} names {each.field.name}, but {each.signer} signed it."
            yield Problem("other_signer", message)
        if each.trusted and each.standing and each.standing.revoked:
            message = (
                f"the certificate of {each.signer} was revoked on {each.standing.revoked:%Y-%m-%d}. "
                "A trusted time stamp shows that the signature is older."
            )
            yield Problem("revoked_later", message)
    if trial := [each.field.role for each in signatures if each.trial_key]:
        yield Problem("trial_key", f"{listing(trial)} signed with a trial key, which proves nobody's identity.")
    for certificate, own in roles.items():
        if certificate and own[1:]:
            yield Problem("one_signer", f"one key signed as {listing(own)}.")


def _stamp_warnings(checked: Checked) -> Iterator[Problem]:
    """An authority that is merely unknown is shown beside its time stamp, and is no cause for a warning."""
    for stamp in (*(each.time_stamp for each in checked.signatures), *(each.stamp for each in checked.stamps)):
        if stamp and stamp.distrust not in (None, UNKNOWN):
            yield Problem(
                "time_stamp_untrusted", f"the time stamp by {stamp.authority} proves nothing: {stamp.distrust}."
            )
