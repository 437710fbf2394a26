"""Whether a document follows from its data, whoever has signed it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from reportgen.formats import listing
from reportgen.problems import Problem
from reportgen.render.printed.visible import unprinted_checksums
from reportgen.signing.pdf import Pdf
from reportgen.verification.attachments import Attachments, Head, Unverifiable, read_attachments
from reportgen.verification.figures import Figures
from reportgen.verification.pages import CheckedPages, check_pages
from reportgen.verification.recompute import Recomputed, recompute
from reportgen.verification.wording import Wording
from reportgen.version import __version__

MAX_OF_A_KIND = 5


@dataclass
class Content:
    attachments: Attachments | None = None
    recomputed: Recomputed | None = None
    pages: CheckedPages | None = None
    failures: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    @property
    def head(self) -> Head | None:
        return self.attachments.head if self.attachments else None


def check_content(pdf: Pdf, files: Mapping[str, bytes], templates: Path | None = None) -> Content:
    """`templates` are house templates that the verifier trusts."""
    content = Content()
    try:
        attachments = content.attachments = read_attachments(pdf, files)
        content.failures += islice(attachments.differences(), MAX_OF_A_KIND)
        if content.failures:
            return content
        content.recomputed = recompute(attachments)
        _compare(attachments, content.recomputed, content)
        content.pages = check_pages(pdf, attachments, content.recomputed, templates)
    except Unverifiable as error:
        content.failures.append(error.problem)
        return content
    content.failures[:0] = content.pages.failures
    unprinted, has_table = unprinted_checksums(content.pages.text, attachments.as_bundle())
    if unprinted and has_table:
        message = f"The pages do not print the SHA-256 of {listing(unprinted)} as attached."
        content.failures.append(Problem("checksum_differs", message))
    elif unprinted:
        content.warnings.append(Problem("no_checksums", "the pages do not print the attachments' checksums."))
    if others := [name for name in attachments.files if name not in attachments.checksums]:
        message = f"the PDF also carries {listing(others)}, which had no part in its result."
        content.warnings.append(Problem("other_attachment", message))
    return content


def _compare(attachments: Attachments, due: Recomputed, content: Content) -> None:
    """The JSON, and the sentences that it records for the first page, must say what the data give."""
    wording = Wording(attachments.same_release, due.stated, due.findings)
    figures = Figures(attachments.same_release, wording)
    misworded = wording.differences(attachments.head.first_page, due.first_page)
    content.failures += _some("first_page_differs", "The first page", misworded)
    content.failures += _some("json_differs", "The JSON", figures.differences(attachments.findings, due.findings))
    if due.revision:
        content.warnings.append(due.revision.warning)
    releases = f"reportgen {attachments.head.reportgen} wrote this document, and this is {__version__}"
    if wording.reworded:
        message = f"{releases}, which words it differently. Its verdict and figures were compared, but not its words."
        content.warnings.append(Problem("other_wording", message, hint="Read the first page against this output."))
    if figures.unchecked:
        message = f"{releases}, which does not compute the JSON's {listing(figures.unchecked)}."
        content.warnings.append(Problem("not_recomputed", message))


def _some(code: str, subject: str, differences: Iterable[str]) -> Iterator[Problem]:
    for number, fault in enumerate(islice(differences, MAX_OF_A_KIND + 1)):
        yield Problem(code, f"{subject} {fault if number < MAX_OF_A_KIND else 'differs in more places'}.")
