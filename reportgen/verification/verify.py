"""Every check of a PDF, and which of them fail it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.formats import listing
from reportgen.problems import Place, Problem, Problems
from reportgen.signing.certificates import read_certificates
from reportgen.signing.changes import signed_bytes_changed
from reportgen.signing.pdf import MAX_FILE_BYTES, Pdf, UnreadablePdf, read_file
from reportgen.signing.review import BYTES_CHANGED, review_signatures
from reportgen.signing.revocation import read_revocation_lists
from reportgen.verification.content import Content, check_content
from reportgen.verification.outcome import Verification


def verify(
    path: Path,
    trust: Sequence[Path] = (),
    require_signatures: bool = False,
    fingerprint: str | None = None,
    *,
    strict: bool = False,
    templates: Path | None = None,
    crl: Sequence[Path] = (),
) -> Verification:
    """What is wrong with the PDF is a failure. InputError is for a file that cannot be opened, or is past a limit."""
    problems = Problems()
    with problems.gathering():
        data = read_file(path, MAX_FILE_BYTES)
    with problems.gathering():
        trusted = read_certificates(trust)
    with problems.gathering():
        revocations = read_revocation_lists(crl)
    if templates and not templates.is_dir():
        problems.add("missing_file", "is not a folder.", Place(str(templates)), "Name the folder of house templates.")
    problems.raise_if_any()
    try:
        pdf = Pdf(str(path), data)
        review = review_signatures(pdf, trusted, revocations)
    except UnreadablePdf as error:
        changed = [BYTES_CHANGED] if signed_bytes_changed(data) else []
        return Verification(failures=(*changed, *error.problems))
    files, content = _read(pdf, templates)
    signatures, waiting = (
        review.signatures,
        review.unsigned_roles(content.recomputed.roles if content.recomputed else ()),
    )
    failures = [*review.failures, *content.failures]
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
    warnings = [replace(each, place=Place(pdf.name)) for each in (*review.warnings, *content.warnings)]
    return Verification(tuple(failures), tuple(warnings), signatures, waiting, content, files, review.stamps)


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
