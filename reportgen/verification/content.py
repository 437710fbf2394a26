"""Whether a document follows from its data, whoever has signed it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

from reportgen.formats import listing
from reportgen.problems import Problem
from reportgen.signing.pages import Pages
from reportgen.signing.pdf import Pdf
from reportgen.verification.attachments import Attachments, Head, Unverifiable, read_attachments
from reportgen.verification.figures import Figures
from reportgen.verification.printed import first_page_faults, unprinted_checksums
from reportgen.verification.recompute import Recomputed, recompute
from reportgen.verification.wording import Wording
from reportgen.version import __version__

MAX_OF_A_KIND = 5


@dataclass
class Content:
    head: Head | None = None
    recomputed: Recomputed | None = None
    failures: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def check_content(pdf: Pdf, files: Mapping[str, bytes]) -> Content:
    content = Content()
    try:
        attachments = read_attachments(pdf, files)
        content.head = attachments.head
        content.failures += islice(attachments.differences(), MAX_OF_A_KIND)
        if content.failures:
            return content
        content.recomputed = recompute(attachments)
    except Unverifiable as error:
        content.failures.append(error.problem)
        return content
    pages = Pages(pdf)
    _compare(attachments, content.recomputed, pages, content)
    _check_checksums(attachments, pages, content)
    return content


def _compare(attachments: Attachments, due: Recomputed, pages: Pages, content: Content) -> None:
    """The page must hold the sentences that the JSON records, and those must say what the data give."""
    wording = Wording(attachments.same_release, due.stated, due.findings)
    figures, recorded = Figures(attachments.same_release, wording), attachments.head.first_page
    misworded = list(islice(wording.differences(recorded, due.first_page), MAX_OF_A_KIND + 1))
    misprinted = first_page_faults(pages, due.findings, [*recorded, *due.quoted])
    content.failures += _some("first_page_differs", "The first page", [*misprinted, *misworded])
    content.failures += _some("json_differs", "The JSON", figures.differences(attachments.findings, due.findings))
    releases = f"reportgen {attachments.head.reportgen} wrote this document, and this is {__version__}"
    if wording.reworded:
        message = f"{releases}, which words it differently. Its verdict and figures were compared, but not its words."
        content.warnings.append(Problem("other_wording", message, hint="Read the first page against this output."))
    if figures.unchecked:
        message = f"{releases}, which does not compute the JSON's {listing(figures.unchecked)}."
        content.warnings.append(Problem("not_recomputed", message))


def _check_checksums(attachments: Attachments, pages: Pages, content: Content) -> None:
    unprinted, has_table = unprinted_checksums(pages, attachments.checksums)
    if unprinted and has_table:
        message = f"The pages do not print the SHA-256 of {listing(unprinted)} as attached."
        content.failures.append(Problem("checksum_differs", message))
    elif unprinted:
        content.warnings.append(Problem("no_checksums", "the pages do not print the attachments' checksums."))
    if others := [name for name in attachments.files if name not in attachments.checksums]:
        message = f"the PDF also carries {listing(others)}, which had no part in its result."
        content.warnings.append(Problem("other_attachment", message))


def _some(code: str, subject: str, differences: Iterable[str]) -> Iterator[Problem]:
    for number, fault in enumerate(islice(differences, MAX_OF_A_KIND + 1)):
        yield Problem(code, f"{subject} {fault if number < MAX_OF_A_KIND else 'differs in more places'}.")
