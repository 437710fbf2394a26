"""Time stamps, their renewal, and revocation."""

import socket
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from asn1crypto import pem
from cryptography.x509 import ReasonFlags

from reportgen.problems import InputError
from reportgen.signing.pdf import Pdf
from reportgen.signing.review import review_signatures
from reportgen.signing.revocation import read_revocation_lists
from tests.signing.authority import authority, clock, identity, ocsp_response, revocation_list, stamper_of
from tests.signing.pdfs import signed_by_pyhanko, small_pdf, time_stamped, with_page_painted, with_store


def year(number):
    return datetime(number, 6, 1, tzinfo=UTC)


@pytest.fixture
def review(root, tmp_path, monkeypatch):
    """Reviews a PDF in 2040, with revocation lists given as files. Any attempt to connect fails the test."""
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("something was fetched"))

    def reviewed(data, *lists, trusted=root):
        paths = [tmp_path / f"{number}.crl" for number in range(len(lists))]
        for path, encoded in zip(paths, lists, strict=True):
            path.write_bytes(encoded)
        return review_signatures(Pdf("a.pdf", data), [trusted.certificate], read_revocation_lists(paths), year(2040))

    return reviewed


def said(problems):
    return " ".join(each.message for each in problems)


def signed_by(person, stamper=None):
    return signed_by_pyhanko(small_pdf(), "sig-1", person, stamper)


@pytest.mark.slow
def test_a_time_stamp_in_a_roles_field_does_not_sign_for_it(review, root, signed_once):
    found = review(time_stamped(signed_once, stamper_of(clock(root)), "sig-2"))
    assert (found.unsigned_roles(), [each.code for each in found.failures]) == (("Customer",), ["time_stamp_in_role"])


def test_a_time_stamp_in_its_own_field_is_no_role_and_is_checked(review, root):
    data = time_stamped(small_pdf(), stamper_of(clock(root), year(2021)))
    found = review(data)
    assert (found.unsigned_roles(), found.failures) == (("Test engineer", "Customer"), ())
    assert [(each.stamp.time, each.stamp.trusted) for each in found.stamps] == [(year(2021), True)]
    assert "stamped the time, page 1 was changed" in said(review(with_page_painted(data)).failures)


def test_a_time_stamp_servers_key_signs_for_no_role(review, root):
    assert "not for signing" in said(review(signed_by(clock(root))).failures)


@pytest.mark.parametrize("whole_document", [False, True])
def test_a_signer_cannot_stamp_their_own_time(review, whole_document):
    person = clock(None, "Former", purpose=None, until=year(2022))
    stamper = stamper_of(person, year(2021))
    data = time_stamped(signed_by(person), stamper) if whole_document else signed_by(person, stamper)
    found = review(data, trusted=person)
    assert "expired" in said(found.failures)
    assert "lacks the time-stamping usage" in said(found.warnings)


@pytest.mark.parametrize(
    ("renewals", "holds"), [((), False), ((2024,), False), ((2024, 2029), True), ((2026, 2029), False)]
)
def test_a_signature_lasts_while_each_time_stamp_is_renewed_in_time(review, root, renewals, holds):
    first, *later = (clock(root, f"Clock {end}", until=year(end)) for end in (2025, 2030, 2050))
    data = signed_by(identity("Former", root, until=year(2022)), stamper_of(first, year(2021)))
    for server, number in zip(later, renewals, strict=False):
        data = time_stamped(data, stamper_of(server, year(number)))
    found = review(data)
    assert (not found.failures, found.signatures[0].intact) == (holds, True)
    assert found.signatures[0].proved_by == year(2021) if holds else "expired" in said(found.failures)


def test_a_time_stamp_proves_nothing_of_a_later_signature(review, root):
    data = time_stamped(small_pdf(), stamper_of(clock(root), year(2021)))
    assert "expired" in said(review(signed_by_pyhanko(data, "sig-1", identity("F", root, until=year(2022)))).failures)


def test_a_chain_may_be_in_the_security_store(review, customer):
    data = signed_by(replace(customer, issuers=()))
    assert "neither the certificate" in said(review(data).failures)
    assert not review(with_store(data, Certs=[customer.issuers[0].certificate.dump(), b"junk"])).failures


def test_a_revoked_signer_fails_wherever_the_word_comes_from(review, root, engineer, signed_once):
    listed, deputy = revocation_list(root, engineer, on=year(2021)), identity("Responder", root, purpose="OCSP_SIGNING")
    for found in (
        review(signed_once, listed),
        review(signed_once, revocation_list(root), pem.armor("X509 CRL", listed)),
        review(signed_by(replace(engineer, issuers=())), listed, trusted=engineer),
        review(with_store(signed_once, CRLs=[listed])),
        review(with_store(with_store(signed_once, CRLs=[listed]), CRLs=[revocation_list(root, issued=year(2022))])),
        review(with_store(signed_once, OCSPs=[ocsp_response(root, engineer, year(2021))])),
        review(with_store(signed_once, OCSPs=[ocsp_response(deputy, engineer, year(2021))])),
    ):
        assert said(found.failures).endswith("is not trusted: the certificate was revoked on 2021-06-01.")


def test_only_the_issuer_can_revoke(review, root, engineer, signed_once):
    stranger, colleague = authority(), identity("Colleague", root)
    responses = [ocsp_response(each, engineer, year(2021)) for each in (stranger, colleague)]
    found = review(with_store(signed_once, CRLs=[revocation_list(stranger, engineer)], OCSPs=responses))
    assert (found.failures, found.signatures[0].standing) == ((), None)
    with pytest.raises(InputError, match="was not signed by Example authority"):
        review(signed_once, revocation_list(stranger))
    found = review(signed_once, revocation_list(authority("Other"), engineer))
    assert (found.failures, [each.code for each in found.warnings]) == ((), ["crl_unused"])


def test_a_signer_in_good_standing_has_the_date_of_that_word(review, root, engineer, customer, signed_once):
    data = with_store(signed_once, OCSPs=[ocsp_response(root, engineer)])
    found = review(data, revocation_list(root, customer, on=year(2023)))
    assert (found.failures, found.signatures[0].standing.as_of) == ((), year(2023))


def test_a_revoked_issuer_takes_its_signers_with_it(review, root, customer):
    found = review(signed_by(customer), revocation_list(root, customer.issuers[0]))
    assert "its issuer, Customer's authority, was revoked" in said(found.failures)


def test_only_a_sound_time_stamp_shows_that_a_signature_came_before_revocation(review, root, engineer):
    server = clock(root)
    data = signed_by(engineer, stamper_of(server, year(2022)))
    later = review(data, revocation_list(root, engineer, on=year(2023)))
    assert (later.failures, [each.code for each in later.warnings]) == ((), ["revoked_later"])
    assert review(data, revocation_list(root, engineer, on=year(2021))).failures
    assert review(data, revocation_list(root, engineer, server, on=year(2023))).failures


def test_a_suspension_lasts_until_a_later_list_lifts_it(review, root, engineer, signed_once):
    held = revocation_list(root, engineer, on=year(2021), reason=ReasonFlags.certificate_hold)
    assert "suspended" in said(review(signed_once, held).failures)
    assert not review(signed_once, held, revocation_list(root, issued=year(2022))).failures


@pytest.mark.parametrize("cut", [0, 1, 60])
def test_what_is_no_revocation_list_is_refused(review, root, signed_once, cut):
    for data in (revocation_list(root)[:cut], root.certificate.dump()):
        with pytest.raises(InputError, match="holds no revocation list"):
            review(signed_once, data)
