"""Signing one role's field, as PAdES, in a revision added to the end of the file."""

from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

from asn1crypto.x509 import Certificate
from pyhanko.pdf_utils.content import PdfContent
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import AxisAlignment, BoxConstraints, SimpleBoxLayoutRule
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.general import SigningError
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner, Signer
from pyhanko.stamp import StaticStampStyle

from reportgen.problems import InputError, Place, Problem, suggest
from reportgen.signing.boxes import box_failures
from reportgen.signing.certificates import holder, is_held_by, is_trial, may_sign, out_of_date, too_weak
from reportgen.signing.changes import is_time_stamp
from reportgen.signing.pdf import Field, Pdf
from reportgen.signing.reader import IndexedReader
from reportgen.signing.signatures import check_all, check_newest, forbidding
from reportgen.signing.stamp import Line, draw_stamp
from reportgen.signing.time_server import TimeServer
from reportgen.signing.trust import NOT_FOR_TIME_STAMPS


@dataclass(frozen=True)
class Signed:
    data: bytes
    field: Field
    signer: str
    time: datetime
    warnings: tuple[Problem, ...]


def open_fields(pdf: Pdf, role: str) -> list[Field]:
    """The role's empty fields. Called before a key is opened, so that nobody types a PIN in vain."""
    fields, place = pdf.fields(), Place(pdf.name)
    if not fields:
        hint = "List the roles under `approvals` in the spec or the record, and write the PDF again."
        raise InputError(Problem("no_signature_fields", "This PDF has no signature fields.", place, hint))
    _refuse_stamps_in_roles(pdf)
    own = [field for field in fields if field.role.casefold().split() == role.casefold().split()]
    if not own:
        hint = suggest(role, dict.fromkeys(field.role for field in fields))
        raise InputError(Problem("unknown_role", f"This PDF has no approval for the role '{role}'.", place, hint))
    if all(field.signed for field in own):
        waiting = ", ".join(field.role for field in fields if not field.signed)
        hint = f"Still to sign: {waiting}." if waiting else "Every role has signed."
        raise InputError(Problem("already_signed", f"{own[0].role} has already signed this PDF.", place, hint))
    empty = [field for field in own if not field.signed]
    allowed = [field for field in empty if not forbidding(pdf, field)]
    if not allowed:
        message = f"The signature for {forbidding(pdf, empty[0])} locks this PDF against further signing."
        hint = "Start again from the unsigned PDF, and have that role sign last, or without locking or certifying it."
        raise InputError(Problem("pdf_locked", message, place, hint))
    return allowed


def sign_pdf(
    pdf: Pdf, role: str, signer: Signer, time_stamp_url: str | None = None, now: datetime | None = None
) -> Signed:
    """The PDF with the role's field signed. Its earlier bytes, and so its earlier signatures, are untouched."""
    now = now or datetime.now(UTC)
    certificate, place = signer.signing_cert, Place(pdf.name)
    fields = open_fields(pdf, role)
    _refuse_unfit(certificate, now)
    warnings = _review_earlier(pdf)
    # Where one role is listed twice, each person takes the block that bears their name.
    field = min(fields, key=lambda field: 1 if not field.name else 0 if is_held_by(certificate, field.name) else 2)
    name = holder(certificate)
    if field.name and not is_held_by(certificate, field.name):
        message = f"The block for {field.role} names {field.name}, but the key belongs to {name}."
        warnings.append(Problem("other_signer", message, place))
    style = None
    if all(field.size):
        stamp = draw_stamp(_lines(field, certificate, now), *field.size)
        layout = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MID, AxisAlignment.ALIGN_MID)
        style = StaticStampStyle(border_width=0, background=_Drawn(stamp.pdf, *field.size), background_layout=layout)
        if stamp.missing:
            message = f"No installed TrueType font has '{stamp.missing}', so the visible signature shows '?' there."
            warnings.append(Problem("missing_glyph", message, place, "The signature itself holds the whole text."))
    digest = signer.signature_mechanism.hash_algo if signer.signature_mechanism else None
    metadata = PdfSignatureMetadata(
        field_name=field.id, subfilter=SigSeedSubFilter.PADES, md_algorithm=digest, name=name, reason=_reason(field)
    )
    stamper = TimeServer(time_stamp_url) if time_stamp_url is not None else None
    source = BytesIO(pdf.data)
    writer = _Writer(source, prev=IndexedReader(source))
    pdf_signer = _PdfSignerAt(now, metadata, signer, timestamper=stamper, stamp_style=style)
    try:
        signed = pdf_signer.sign_pdf(writer, existing_fields_only=True).getvalue()
    except SigningError as error:
        raise InputError(
            Problem("cannot_sign", f"This PDF cannot be signed with this key: {error.msg}", place)
        ) from error
    _refuse_failing(Pdf(pdf.name, signed), certificate, now)
    return Signed(signed, field, name, now, tuple(warnings))


def _refuse_stamps_in_roles(pdf: Pdf) -> None:
    for field, entry in pdf.field_objects(pdf.reader):
        with pdf.reading():
            if field.approval and field.signed and is_time_stamp(entry["/V"]):
                message = f"The field for {field.role} holds a time stamp, so this PDF can never verify."
                raise InputError(Problem("time_stamp_in_role", message, Place(pdf.name), "Sign an earlier copy."))


def _refuse_unfit(certificate: Certificate, now: datetime) -> None:
    fault = (
        out_of_date(certificate, now)
        or too_weak(certificate)
        or (None if may_sign(certificate) else "is not meant for signing")
    )
    if fault:
        message = f"The certificate of {holder(certificate)} {fault}."
        raise InputError(Problem("certificate_unfit", message, hint="Its signature would not verify: use another key."))


def _refuse_failing(signed: Pdf, certificate: Certificate, now: datetime) -> None:
    """The new signature is checked as `verify` will check it, since it cannot be taken out again."""
    signature = check_newest(signed, certificate, now)
    stamp = signature.time_stamp
    if stamp and (not stamp.intact or stamp.distrust == NOT_FOR_TIME_STAMPS):
        cause = stamp.distrust if stamp.intact else "it does not hold"
        message = f"The answer of {stamp.authority} is no time stamp: {cause}."
        hint = "Nothing was signed. Use another server, or sign without --timestamp."
        raise InputError(Problem("time_stamp_failed", message, hint=hint))
    if fault := signature.distrust or "; ".join(signature.changes):
        message = f"The signature of {holder(certificate)} would not verify: {fault}."
        raise InputError(Problem("certificate_unfit", message, hint="Nothing was signed. Use another key."))


def _review_earlier(pdf: Pdf) -> list[Problem]:
    """Refuses a PDF that has changed, since a later signature would lend its weight to the change."""
    hint, checked = "The PDF will fail 'reportgen verify'.", check_all(pdf, trusted=())
    warnings = [Problem(each.code, each.message, Place(pdf.name), hint) for each in box_failures(pdf)]
    for signature in checked.signatures:
        if signature.unjudged:
            message = f"the signature for {signature.field.role} cannot be judged: {signature.unjudged}."
            warnings.append(Problem("cannot_judge", message, Place(pdf.name), hint))
        if signature.changes:
            message = f"This PDF has changed since {signature.field.role} signed it: {'; '.join(signature.changes)}."
            raise InputError(Problem("changed_since_signing", message, Place(pdf.name), "Sign an unchanged copy."))
    for whole in checked.stamps:
        if whole.changes:
            message = f"This PDF has changed since its time stamp: {'; '.join(whole.changes)}."
            raise InputError(Problem("changed_since_signing", message, Place(pdf.name), "Sign an unchanged copy."))
    return warnings


def _reason(field: Field) -> str:
    return f"{field.meaning} ({field.role})" if field.meaning else f"Signed as {field.role}"


def _lines(field: Field, certificate: Certificate, now: datetime) -> list[Line]:
    lines = [
        Line(holder(certificate), points=9, bold=True),
        Line(f"{field.role}: {field.meaning}" if field.meaning else field.role),
        Line(f"Digitally signed {now.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"),
    ]
    if is_trial(certificate):
        lines.append(Line("A trial key proves nobody's identity", bold=True, colour="#b00020"))
    return lines


class _Writer(IncrementalPdfFileWriter):
    def _update_meta(self) -> None:
        """Leave the metadata alone. pyHanko would give its two copies different producers, which PDF/A forbids."""


class _Drawn(PdfContent):
    """The last page of a PDF in memory."""

    def __init__(self, data: bytes, width: float, height: float) -> None:
        super().__init__(box=BoxConstraints(width=width, height=height))
        self.data = data

    def render(self) -> bytes:
        source = PdfFileReader(BytesIO(self.data))
        last = source.root["/Pages"]["/Count"] - 1
        self.resources.xobject["/Stamp"] = self._ensure_writer.import_page_as_xobject(source, last)
        return b"/Stamp Do"


class _PdfSignerAt(PdfSigner):
    """Records the very time that the stamp shows."""

    def __init__(self, now: datetime, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.now = now

    def init_signing_session(self, *arguments: Any, **options: Any) -> Any:
        session = super().init_signing_session(*arguments, **options)
        session.system_time = self.now
        return session
