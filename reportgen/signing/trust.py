"""Whether the key behind a signature or a time stamp could be trusted at a given moment."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from asn1crypto.x509 import Certificate
from pyhanko.sign.ades.report import AdESIndeterminate
from pyhanko.sign.validation.generic_cms import cms_basic_validation
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from reportgen.problems import InputError, Place, Problem
from reportgen.signing.certificates import holder, may_sign, out_of_date, purposes, too_weak
from reportgen.signing.evidence import Evidence
from reportgen.signing.revocation import GivenList, Standing, has_signed, issuers_of, standing

UNKNOWN = "neither the certificate nor its issuer is among those trusted"
NOT_FOR_TIME_STAMPS = "the certificate lacks the time-stamping usage"
_TOO_WEAK = "the key or its algorithm is too weak"
_WEAK = (AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE, AdESIndeterminate.CRYPTO_CONSTRAINTS_FAILURE_NO_POE)


@dataclass(frozen=True)
class Judged:
    certificate: Certificate
    intact: bool
    """The certificate's key signed these very bytes."""
    distrust: str | None
    """Why the key is not trusted, as a clause."""
    standing: Standing | None = None


@dataclass(frozen=True)
class TimeStamp:
    time: datetime
    authority: str
    distrust: str | None
    intact: bool = True

    @property
    def trusted(self) -> bool:
        return self.intact and self.distrust is None


class Trust:
    """Only `trusted` and what they issued are trusted. The system's authorities vouch for web sites, not signers."""

    def __init__(
        self, trusted: Sequence[Certificate], given: Sequence[GivenList], evidence: Evidence, now: datetime
    ) -> None:
        self._trusted, self._given, self._evidence, self._now = trusted, given, evidence, now
        self._known = [*trusted, *evidence.certificates]

    def signer(self, signed_data: Any, digest: bytes, moment: datetime) -> Judged:
        return self._judge(
            signed_data, digest, moment, lambda own: None if may_sign(own) else "the certificate is not for signing"
        )

    def time_stamp(self, signed_data: Any, digest: Callable[[str], bytes], moment: datetime) -> TimeStamp:
        """`digest` gives, for an algorithm, the digest of what should have been stamped."""
        content = signed_data["encap_content_info"]["content"].parsed
        time, imprint = content["gen_time"].native, content["message_imprint"]
        algorithm = imprint["hash_algorithm"]["algorithm"].native

        def unfit(own: Certificate) -> str | None:
            if "time_stamping" not in purposes(own):
                return NOT_FOR_TIME_STAMPS
            if algorithm in ("md2", "md5", "sha1"):
                return _TOO_WEAK
            return "it is dated outside its certificate's term" if out_of_date(own, time) else None

        judged = self._judge(signed_data, None, moment, unfit)
        intact = judged.intact and imprint["hashed_message"].native == digest(algorithm)
        return TimeStamp(time, holder(judged.certificate), judged.distrust, intact)

    def unused_lists(self) -> Iterator[Problem]:
        """A warning for each given list that speaks of nobody here. One that is forged or damaged is refused."""
        for each in self._given:
            content, place = each.content, Place(each.name)
            key = content.authority_key_identifier
            named = [own for own in self._known if own.subject == content.issuer]
            meant = [own for own in named if not (key and own.key_identifier) or key == own.key_identifier]
            if meant and not any(has_signed(own, content, "tbs_cert_list") for own in named):
                message = f"This revocation list was not signed by {holder(meant[0])}, whose name it bears."
                raise InputError(Problem("crl_not_genuine", message, place, "Get a new copy from that authority."))
            if (named and not meant) or not any(own.issuer == content.issuer for own in self._evidence.certificates):
                message = f"the revocation list {each.name} is from an authority that issued no certificate here."
                yield Problem("crl_unused", message)

    def _judge(
        self, signed_data: Any, digest: bytes | None, moment: datetime, unfit: Callable[[Certificate], str | None]
    ) -> Judged:
        context = ValidationContext(
            trust_roots=list(self._trusted),
            other_certs=self._evidence.certificates,
            allow_fetching=False,
            moment=moment,
        )
        # Usage is judged by `unfit`. pyHanko's default refuses the many certificates without nonRepudiation, and it
        # asks nothing of a certificate that is itself trusted.
        any_usage = KeyUsageConstraints(key_usage=())
        status = asyncio.run(cms_basic_validation(signed_data, digest, context, key_usage_settings=any_usage))
        certificate, path = status["signing_cert"], status["validation_path"]
        chain = list(path.iter_certs(include_root=True)) if path else []
        issuers = [issuer for issuer in chain if issuer.sha256 != certificate.sha256]
        distrust = (
            unfit(certificate)
            or self._revoked(certificate, issuers, moment)
            or _broken_chain(certificate, issuers, moment)
            or (_TOO_WEAK if too_weak(certificate) else None)
            or _not_vouched_for(status, issuers)
        )
        return Judged(certificate, status["intact"] and status["valid"], distrust, self._standing(certificate))

    def _standing(self, certificate: Certificate) -> Standing | None:
        issuers = issuers_of(certificate, self._known)
        return standing(certificate, issuers, self._given, self._evidence.lists, self._evidence.responses)

    def _revoked(self, certificate: Certificate, issuers: Sequence[Certificate], moment: datetime) -> str | None:
        for each in (certificate, *issuers):
            word = self._standing(each)
            # A revocation dated by a clock that is ahead of ours has happened all the same.
            if word and word.revoked and min(word.revoked, self._now) <= moment:
                whose = "the certificate" if each is certificate else f"the certificate of its issuer, {holder(each)},"
                return f"{whose} was {'suspended' if word.on_hold else 'revoked'} on {word.revoked:%Y-%m-%d}"
        return None


def _broken_chain(certificate: Certificate, issuers: Sequence[Certificate], moment: datetime) -> str | None:
    """pyHanko takes a trusted certificate on trust altogether: its dates, and its right to issue others."""
    if fault := out_of_date(certificate, moment):
        return f"the certificate {fault}"
    for issuer in issuers:
        if fault := out_of_date(issuer, moment):
            return f"the certificate of its issuer, {holder(issuer)}, {fault}"
        if not issuer.ca and issuer["tbs_certificate"]["version"].native != "v1":
            return f"the certificate was issued by {holder(issuer)}, who is not a certificate authority"
    return None


def _not_vouched_for(status: dict[str, Any], issuers: Sequence[Certificate]) -> str | None:
    if status["trust_problem_indic"] is None and status["validation_path"] is not None:
        return None
    if status["trust_problem_indic"] in _WEAK:
        return _TOO_WEAK
    if not status["valid"]:
        return "the signature was not made with the certificate's key"
    return "the certificate's chain to the trusted authority does not hold" if issuers else UNKNOWN
