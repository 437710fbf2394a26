"""What `verify` found, for people and for programs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime

from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import warnings_json
from reportgen.exhibits import Facts
from reportgen.formats import listing
from reportgen.problems import Problem
from reportgen.signing.signatures import Signature
from reportgen.verification.content import Content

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

    @property
    def ok(self) -> bool:
        return not self.failures

    @property
    def summary(self) -> str:
        if self.failures or not self.content.head:
            return "NOT VERIFIED:"
        recomputes = f"the {_DOCUMENTS[self.content.head.document]} recomputes from its attachments"
        pages = self.content.pages.summary if self.content.pages else ""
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
            "pages": "full" if pages and pages.full else "partial",
            "pages_in_part_because": pages.why or None if pages else "the attachments give nothing to hold them to",
            "house_text": list(pages.house_text if pages else ()),
            "unconfirmed_tables": list(pages.unconfirmed if pages else ()),
            "signed": bool(self.signatures),
            "signatures": [_signature_json(each) for each in self.signatures],
            "unsigned_roles": list(self.unsigned_roles),
            "attachments": list(self.files),
            "failures": warnings_json(self.failures),
            "warnings": warnings_json(self.warnings),
        }


def describe(found: Verification) -> Iterator[tuple[str, Facts]]:
    """Headings, each with its facts."""
    for each in found.signatures:
        stamp = each.time_stamp
        trust = "trusted" if stamp and stamp.trusted else "not trusted"
        facts = [
            ("Meaning", each.field.meaning),
            ("Time", f"{_moment(each.time)}, by the signer's clock" if each.time else None),
            ("Time stamp", f"{_moment(stamp.time)}, by {stamp.authority} ({trust})" if stamp else None),
            ("Certificate", each.certificate_sha256 and f"SHA-256 {each.certificate_sha256}"),
            ("Trusted", f"NO: {each.distrust}" if each.distrust else "yes"),
            ("Intact", f"NO: {'; '.join(each.changes)}" if each.changes else "yes"),
        ]
        yield f"{each.field.role}: signed by {each.signer}", facts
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


def _moment(time: datetime) -> str:
    return f"{time.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"


def _signature_json(signature: Signature) -> Json:
    stamp = signature.time_stamp
    return {
        "role": signature.field.role,
        "meaning": signature.field.meaning,
        "signer": signature.signer,
        "certificate_sha256": signature.certificate_sha256,
        "trial_key": signature.trial_key,
        "time": signature.time and signature.time.isoformat(),
        "time_stamp": stamp
        and {"time": stamp.time.isoformat(), "authority": stamp.authority, "trusted": stamp.trusted},
        "intact": signature.intact,
        "changes": list(signature.changes),
        "trusted": signature.trusted,
        "distrust": signature.distrust,
    }
