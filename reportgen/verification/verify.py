"""Every check of a PDF, and which of them fail it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.formats import listing
from reportgen.problems import Place, Problem, Problems
from reportgen.signing.certificates import read_certificates
from reportgen.signing.changes import signatures_made, signed_bytes_changed
from reportgen.signing.pdf import MAX_FILE_BYTES, Field, Pdf, UnreadablePdf, read_file
from reportgen.signing.signatures import Signature, check_signatures
from reportgen.verification.content import Content, check_content
from reportgen.verification.outcome import Verification

_BYTES_CHANGED = Problem("changed_since_signing", "Bytes of this file were changed after it was signed.")


def verify(
    path: Path,
    trust: Sequence[Path] = (),
    require_signatures: bool = False,
    fingerprint: str | None = None,
    *,
    strict: bool = False,
    templates: Path | None = None,
) -> Verification:
    """What is wrong with the PDF is a failure. InputError is for a file that cannot be opened, or is past a limit."""
    problems = Problems()
    with problems.gathering():
        data = read_file(path, MAX_FILE_BYTES)
    with problems.gathering():
        trusted = read_certificates(trust)
    if templates and not templates.is_dir():
        problems.add("missing_file", "is not a folder.", Place(str(templates)), "Name the folder of house templates.")
    problems.raise_if_any()
    try:
        pdf = Pdf(str(path), data)
        fields, signatures = pdf.fields(), check_signatures(pdf, trusted)
    except UnreadablePdf as error:
        changed = [_BYTES_CHANGED] if signed_bytes_changed(data) else []
        return Verification(failures=(*changed, *error.problems))
    files, content = _read(pdf, templates)
    waiting = _unsigned_roles(fields, content)
    failures = [*_signature_failures(pdf, fields, signatures), *content.failures]
    if (require_signatures or strict) and (waiting or not signatures):
        message = f"Not signed by {listing(waiting)}." if signatures else "The document is unsigned."
        failures.append(Problem("unsigned", message))
    if strict and content.pages and not content.pages.full and not content.failures:
        failures.append(Problem("pages_in_part", f"The pages were checked only in part: {content.pages.why}."))
    if fingerprint and content.recomputed:
        found = content.recomputed.findings.get("fingerprint", "")
        if not found.startswith(fingerprint):
            message = f"The plan's fingerprint is {found[: len(fingerprint)] or 'absent'}, not {fingerprint}."
            failures.append(Problem("other_plan", message, hint="It is not the plan that was agreed."))
    warnings = [replace(each, place=Place(pdf.name)) for each in (*_signer_warnings(signatures), *content.warnings)]
    return Verification(tuple(failures), tuple(warnings), signatures, waiting, content, files)


def reasons_not_to_sign(pdf: Pdf) -> list[Problem]:
    """What somebody about to sign should know: the document would not verify."""
    hint = "Signed as it is, it will fail 'reportgen verify'."
    return [Problem(each.code, each.message, Place(pdf.name), hint) for each in _read(pdf)[1].failures]


def _read(pdf: Pdf, templates: Path | None = None) -> tuple[dict[str, bytes], Content]:
    files: dict[str, bytes] = {}
    try:
        files = pdf.attachments()
        return files, check_content(pdf, files, templates)
    except UnreadablePdf as error:
        return files, Content(failures=list(error.problems))


def _unsigned_roles(fields: Sequence[Field], content: Content) -> tuple[str, ...]:
    """The attachments say who must sign too, so that to remove a field does not remove its role."""
    present = {field.role for field in fields}
    absent = [role for role in (content.recomputed.roles if content.recomputed else ()) if role not in present]
    return (*(field.role for field in fields if not field.signed), *absent)


def _signature_failures(pdf: Pdf, fields: Sequence[Field], signatures: Sequence[Signature]) -> Iterator[Problem]:
    for each in signatures:
        whose = f"{each.signer}, as {each.field.role},"
        if each.changes:
            yield Problem("changed_since_signing", f"Since {whose} signed, {'; '.join(each.changes)}.")
        if each.distrust:
            hint = "If you know the certificate to be theirs, give it with --trust." if each.unknown else ""
            yield Problem("untrusted", f"{whose} is not trusted: {each.distrust}.", hint=hint)
    if signatures_made(pdf.data) > sum(field.signed for field in fields):
        removed = Problem("signature_removed", "A signature has been removed from this PDF.")
        yield _BYTES_CHANGED if signed_bytes_changed(pdf.data) else removed


def _signer_warnings(signatures: Sequence[Signature]) -> Iterator[Problem]:
    roles: dict[str | None, list[str]] = {}
    for each in signatures:
        roles.setdefault(each.certificate_sha256, []).append(each.field.role)
        if not each.as_named:
            message = f"the block for {each.field.role} names {each.field.name}, but {each.signer} signed it."
            yield Problem("other_signer", message)
    if trial := [each.field.role for each in signatures if each.trial_key]:
        yield Problem("trial_key", f"{listing(trial)} signed with a trial key, which proves nobody's identity.")
    for certificate, own in roles.items():
        if certificate and own[1:]:
            yield Problem("one_signer", f"one key signed as {listing(own)}.")
