import random
from datetime import UTC, datetime
from io import BytesIO

import pytest
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import HTTPTimeStamper

from reportgen.problems import InputError
from reportgen.signing import reader
from reportgen.signing.changes import signed_bytes_changed
from reportgen.signing.pdf import Pdf, UnreadablePdf
from reportgen.signing.signatures import check_signatures
from tests.signing.authority import authority, identity, serving, time_stamps
from tests.signing.pdfs import (
    revised,
    signed,
    small_pdf,
    with_attachments,
    with_byte_changed,
    with_note,
    with_page_painted,
)

IN_2020, END_OF_2020 = datetime(2020, 6, 1, tzinfo=UTC), datetime(2020, 12, 31, tzinfo=UTC)


def checked(data, *trusted):
    return check_signatures(Pdf("report.pdf", data), [each.certificate for each in trusted])


def test_an_earlier_signature_stays_valid(signed_twice, root):
    assert [(each.field.role, each.signer, each.intact, each.trusted) for each in checked(signed_twice, root)] == [
        ("Test engineer", "Test Engineer", True, True),
        ("Customer", "MANAGER Quality 0042", True, True),
    ]


def test_only_the_given_certificates_are_trusted(signed_twice, engineer):
    assert [each.trusted for each in checked(signed_twice)] == [False, False]
    assert [each.trusted for each in checked(signed_twice, engineer)] == [True, False]
    assert [each.trusted for each in checked(signed_twice, authority())] == [False, False]


@pytest.mark.slow
def test_a_trusted_person_cannot_vouch_for_another(engineer):
    (signature,) = checked(signed(small_pdf(), "Customer", identity("Quality Manager", engineer)), engineer)
    assert "not a certificate authority" in signature.distrust


@pytest.mark.slow
@pytest.mark.parametrize("self_signed", [True, False])
def test_an_expired_certificate_is_not_trusted(root, self_signed):
    former = identity("Former Engineer", None if self_signed else root, until=END_OF_2020)
    (signature,) = checked(signed(small_pdf(), "Customer", former, now=IN_2020), former if self_signed else root)
    assert (signature.intact, signature.distrust) == (True, "the certificate expired on 2020-12-31")


@pytest.mark.slow
def test_a_trusted_time_stamp_lets_a_signature_outlive_its_certificate(root):
    former, clock = identity("Former Engineer", root, until=END_OF_2020), authority("Time authority")
    with serving(time_stamps(clock, IN_2020)) as url:
        data = signed(small_pdf(), "Customer", former, now=IN_2020, time_stamp_url=url)
    (proved,), (claimed,) = checked(data, root, clock), checked(data, root)
    assert (proved.trusted, proved.time_stamp.trusted, proved.time_stamp.time) == (True, True, IN_2020)
    assert (claimed.trusted, claimed.time_stamp.trusted) == (False, False)


@pytest.mark.slow
def test_a_time_stamp_after_expiry_exposes_a_clock_set_back(root):
    former = identity("Former Engineer", root, until=END_OF_2020)
    with serving(time_stamps(root)) as url:
        (signature,) = checked(signed(small_pdf(), "Customer", former, now=IN_2020, time_stamp_url=url), root)
    assert "expired" in signature.distrust


def test_a_time_stamp_on_the_whole_document_is_no_change(signed_once, root):
    with serving(time_stamps(root)) as url:
        writer = IncrementalPdfFileWriter(BytesIO(signed_once))
        data = signers.PdfTimeStamper(HTTPTimeStamper(url)).timestamp_pdf(writer, "sha256").getvalue()
    assert [(each.intact, each.trusted) for each in checked(data, root)] == [(True, True)]


def with_visible_field(data):
    return revised(data, lambda pdf: fields.append_signature_field(pdf, fields.SigFieldSpec("x", box=(0, 0, 500, 800))))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: with_byte_changed(data, 100), "bytes that it covers were changed"),
        (lambda data: with_page_painted(data, 1), "page 2 was changed"),
        (with_note, "the annotations on page 1 were changed"),
        (lambda data: with_attachments(data, {"log.csv": b""}), "the attachment log.csv was replaced"),
        (lambda data: data + b"% more\n", "bytes were added after the end of the PDF"),
        (with_visible_field, "the visible field 'x' was added"),
    ],
)
def test_a_change_after_signing_is_named(signed_twice, root, change, cause):
    assert [each.changes for each in checked(change(signed_twice), root)] == [(cause,), (cause,)]


def test_a_change_between_two_signatures_spoils_the_first(signed_once, root, customer):
    writer = IncrementalPdfFileWriter(BytesIO(with_page_painted(signed_once)))
    data = signers.sign_pdf(writer, signers.PdfSignatureMetadata(field_name="sig-2"), customer.signer).getvalue()
    assert [each.changes for each in checked(data, root)] == [("page 1 was changed",), ()]


@pytest.mark.slow
def test_no_signed_byte_changes_unnoticed(signed_once, root):
    _, gap, resume, _ = Pdf("a.pdf", signed_once).reader.embedded_signatures[0].byte_range
    assert not signed_bytes_changed(signed_once)
    for offset in random.Random(4).sample([*range(gap), *range(resume, len(signed_once))], 60):
        data = with_byte_changed(signed_once, offset)
        try:
            noticed = any(not each.intact for each in checked(data, root))
        except UnreadablePdf:
            noticed = signed_bytes_changed(data)
        assert noticed, offset


def test_the_search_for_changes_has_a_limit(signed_twice, monkeypatch):
    monkeypatch.setattr(reader, "MAX_REFERENCES", 50)
    with pytest.raises(InputError, match="paths to its objects"):
        checked(signed_twice)
