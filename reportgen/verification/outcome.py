"""What `verify` found, for people and for programs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import warnings_json
from reportgen.exhibits import Facts
from reportgen.formats import listing
from reportgen.problems import Problem
from reportgen.signing.shown import describe_signatures, document_stamp_json, signature_json
from reportgen.signing.signatures import DocumentStamp, Signature
from reportgen.verification.content import Content
from reportgen.verification.revision import Revision

MAX_HOUSE_TEXTS = 100
_DOCUMENTS = {"plan": "plan", "report": "report", "selftest": "validation record"}


@dataclass(frozen=True)
class Verification:
    failures: tuple[Problem, ...]
    warnings: tuple[Problem, ...] = ()
    signatures: tuple[Signature, ...] = ()
    unsigned_roles: tuple[str, ...] = ()
    content: Content = field(default_factory=Content)
    files: Mapping[str, bytes] = field(default_factory=dict)
    stamps: tuple[DocumentStamp, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.failures

    @property
    def revision(self) -> Revision | None:
        return self.content.recomputed.revision if self.content.recomputed else None

    @property
    def summary(self) -> str:
        if self.failures or not self.content.head:
            return "NOT VERIFIED:"
        recomputes = f"the {_DOCUMENTS[self.content.head.document]} recomputes from its attachments"
        pages = self.content.pages.summary if self.content.pages else ""
        if self.revision:
            pages = f"{self.revision.summary} {pages}"
        if not self.signatures:
            return f"UNSIGNED: {recomputes}, but nobody has signed it. {pages}"
        waiting = f" Not signed by {listing(self.unsigned_roles)}." if self.unsigned_roles else ""
        return f"VERIFIED: every signature is intact and trusted, and {recomputes}.{waiting} {pages}"

    def to_json(self) -> Json:
        head, recomputed = self.content.head, self.content.recomputed
        pages = self.content.pages
        findings = recomputed.findings if recomputed else {}
        return {
            "ok": self.ok,
            "document": head and head.document,
            "written_by": head and head.reportgen,
            "recomputes": bool(recomputed) and not self.content.failures,
            **{key: findings.get(key) for key in ("verdict", "interim", "fingerprint", "locked")},
            "this_release": self.revision.to_json() if self.revision else None,
            "pages": "full" if pages and pages.full else "partial",
            "pages_in_part_because": pages.why or None if pages else "the attachments give nothing to hold them to",
            "house_text": list(pages.house_text if pages else ()),
            "unconfirmed_tables": list(pages.unconfirmed if pages else ()),
            "signed": bool(self.signatures),
            "signatures": [signature_json(each) for each in self.signatures],
            "time_stamps": [document_stamp_json(each) for each in self.stamps],
            "unsigned_roles": list(self.unsigned_roles),
            "attachments": list(self.files),
            "failures": warnings_json(self.failures),
            "warnings": warnings_json(self.warnings),
        }


def describe(found: Verification) -> Iterator[tuple[str, Facts]]:
    """Headings, each with its facts."""
    yield from describe_signatures(found.signatures, found.stamps)
    for role in found.unsigned_roles:
        yield f"{role}: not signed", ()
    if (head := found.content.head) and found.content.recomputed:
        heading = f"Recomputed from the attachments ({_DOCUMENTS[head.document]} by reportgen {head.reportgen})"
        yield heading, found.content.recomputed.shown
    if (pages := found.content.pages) and pages.house_text:
        listed = [("", text) for text in pages.house_text[:MAX_HOUSE_TEXTS]]
        more = len(pages.house_text) - len(listed)
        listed += [("", f"and {more:,} more, which --json lists")] if more else []
        yield "House text, which was not recomputed", listed
    if pages and pages.unconfirmed:
        yield "Tables that the pages leave out, or print otherwise", [("", caption) for caption in pages.unconfirmed]
