"""Signatures and time stamps as `verify` shows them, to people and to programs."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from reportgen.exhibits import Facts
from reportgen.signing.signatures import DocumentStamp, Signature
from reportgen.signing.trust import TimeStamp


def describe_signatures(
    signatures: Sequence[Signature], stamps: Sequence[DocumentStamp]
) -> Iterator[tuple[str, Facts]]:
    """Headings, each with its facts."""
    for each in signatures:
        if each.unjudged:
            yield f"{each.field.role}: a signature that cannot be judged", [("Because", each.unjudged)]
        else:
            yield f"{each.field.role}: signed by {each.signer}", _facts(each)
    for whole in stamps:
        yield "Time stamp on the document", [("Time stamp", _stamp(whole.stamp)), ("Intact", _intact(whole.changes))]


def signature_json(signature: Signature) -> dict[str, Any]:
    word = signature.standing
    return {
        "role": signature.field.role,
        "meaning": signature.field.meaning,
        "signer": signature.signer,
        "certificate_sha256": signature.certificate_sha256,
        "trial_key": signature.trial_key,
        "time": signature.time and signature.time.isoformat(),
        "time_stamp": signature.time_stamp and _stamp_json(signature.time_stamp),
        "intact": signature.intact,
        "changes": list(signature.changes),
        "trusted": signature.trusted,
        "distrust": signature.distrust,
        "cannot_judge": signature.unjudged,
        "existed_by": signature.proved_by and signature.proved_by.isoformat(),
        "revocation": word and {"as_of": word.as_of.isoformat(), "revoked": word.revoked and word.revoked.isoformat()},
    }


def document_stamp_json(whole: DocumentStamp) -> dict[str, Any]:
    return {**_stamp_json(whole.stamp), "intact": not whole.changes, "changes": list(whole.changes)}


def _stamp_json(stamp: TimeStamp) -> dict[str, Any]:
    own = {"time": stamp.time.isoformat(), "authority": stamp.authority}
    return {**own, "trusted": stamp.trusted, "distrust": stamp.distrust}


def _facts(signature: Signature) -> Facts:
    return [
        ("Meaning", signature.field.meaning),
        ("Time", f"{_moment(signature.time)}, by the signer's clock" if signature.time else None),
        ("Time stamp", _stamp(signature.time_stamp) if signature.time_stamp else None),
        ("Certificate", signature.certificate_sha256 and f"SHA-256 {signature.certificate_sha256}"),
        ("Revocation", _revocation(signature)),
        ("Trusted", f"NO: {signature.distrust}" if signature.distrust else "yes"),
        ("Intact", _intact(signature.changes)),
    ]


def _revocation(signature: Signature) -> str:
    word = signature.standing
    if word is None:
        return "not checked: no list or response speaks of this certificate"
    if word.revoked:
        return f"{'suspended' if word.on_hold else 'revoked'} on {word.revoked:%Y-%m-%d}"
    return f"none as of {word.as_of:%Y-%m-%d}"


def _stamp(stamp: TimeStamp) -> str:
    return f"{_moment(stamp.time)}, by {stamp.authority} ({'trusted' if stamp.trusted else 'not trusted'})"


def _intact(changes: Sequence[str]) -> str:
    return f"NO: {'; '.join(changes)}" if changes else "yes"


def _moment(time: datetime) -> str:
    return f"{time.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"
