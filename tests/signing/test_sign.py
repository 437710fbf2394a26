from dataclasses import replace
from datetime import UTC, datetime

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from reportgen.problems import InputError
from reportgen.render.fields import SignatureField
from reportgen.signing.keys import make_trial_key, open_key_file
from reportgen.signing.pdf import Pdf
from reportgen.signing.sign import sign_pdf
from reportgen.signing.signatures import check_signatures
from tests.signing.authority import clock, identity, stamper_of
from tests.signing.pdfa import pdfa_faults
from tests.signing.pdfs import signed, signed_by_pyhanko, small_pdf, time_stamped, tool, with_page_painted

PIXEL = "data:image/gif;base64,R0lGODlhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs="


@pytest.mark.slow
def test_pdfsig_agrees_that_two_roles_signed_in_turn(signed_twice, tmp_path):
    (path := tmp_path / "signed.pdf").write_bytes(signed_twice)
    said = tool("pdfsig", "-nocert", path)
    assert said.count("Signature is Valid.") == 2
    assert said.count("ETSI.CAdES.detached") == 2
    assert "No syntax or stream encoding errors" in tool("qpdf", "--check", path)


@pytest.mark.slow
def test_the_page_shows_name_role_meaning_and_the_recorded_time(engineer, tmp_path):
    now = datetime(2026, 4, 20, 9, 30, 5, tzinfo=UTC)
    (path := tmp_path / "signed.pdf").write_bytes(signed(small_pdf(), " test ENGINEER", engineer, now=now))
    text = tool("pdftotext", "-f", 2, path, "-")
    assert "Test Engineer\nTest engineer: Prepared\nDigitally signed 2026-04-20 09:30:05 UTC" in text
    assert check_signatures(Pdf.read(path), [])[0].time == now


@pytest.mark.slow
def test_a_trial_key_says_so_on_the_page(tmp_path):
    (key := tmp_path / "trial.p12").write_bytes(make_trial_key("Tester", None, datetime.now(UTC)).key_file)
    data = sign_pdf(Pdf("a.pdf", small_pdf()), "Customer", open_key_file(key, None)).data
    (path := tmp_path / "signed.pdf").write_bytes(data)
    assert "Tester (TRIAL KEY)" in tool("pdftotext", path, "-")
    assert check_signatures(Pdf.read(path), [])[0].trial_key


@pytest.mark.slow
def test_a_name_stays_text_and_a_missing_glyph_is_a_warning(tmp_path):
    result = sign_pdf(Pdf("a.pdf", small_pdf()), "Test engineer", identity("Łódź $x^2$ <b> \U0010fffd").signer)
    (path := tmp_path / "signed.pdf").write_bytes(result.data)
    assert "Łódź $x^2$ <b> ?" in tool("pdftotext", path, "-")
    assert [warning.code for warning in result.warnings] == ["missing_glyph"]


def test_signing_keeps_to_pdfa(signed_twice):
    assert pdfa_faults(small_pdf(extra=f'<img alt="logo" src="{PIXEL}">')) == []
    assert pdfa_faults(signed_twice) == []


def test_the_pdfa_checks_catch_pyhankos_own_stamp(engineer):
    assert pdfa_faults(signed_by_pyhanko(small_pdf(), "sig-1", engineer)) == ["fonts embedded", "one producer"]


@pytest.mark.slow
def test_a_role_listed_twice_is_signed_in_the_block_with_the_signers_name():
    data = small_pdf(
        (SignatureField("sig-1", "Witness", "First Witness"), SignatureField("sig-2", "Witness", "Second"))
    )
    second = sign_pdf(Pdf("a.pdf", data), "Witness", identity("Second").signer)
    other = sign_pdf(Pdf("a.pdf", second.data), "Witness", identity("Deputy").signer)
    assert (second.field.id, second.warnings) == ("sig-2", ())
    assert (other.field.id, [warning.code for warning in other.warnings]) == ("sig-1", ["other_signer"])


def test_a_role_whose_box_was_left_out_can_still_sign(root, engineer):
    data = signed(small_pdf((SignatureField("absent", "Prüfer"),)), "prüfer", engineer)
    (signature,) = check_signatures(Pdf("a.pdf", data), [root.certificate])
    assert (signature.field.role, signature.intact, signature.trusted) == ("Prüfer", True, True)


@pytest.mark.slow
def test_refusals_say_what_to_change(signed_once, engineer):
    stamper = stamper_of(clock(None))
    expired = identity("Former Engineer", until=datetime(2021, 1, 1, tzinfo=UTC))
    for data, role, who, message in [
        (small_pdf(), "Custmer", engineer, "Did you mean 'Customer'"),
        (signed_once, "Test engineer", engineer, "already signed.*\n.*Still to sign: Customer"),
        (small_pdf(()), "Customer", engineer, "no signature fields"),
        (small_pdf(), "Customer", expired, "expired on 2021-01-01"),
        (small_pdf(), "Customer", identity("Mail", usage="key_agreement"), "not meant for signing"),
        (small_pdf(), "Customer", identity("Clock", purpose="TIME_STAMPING"), "not meant for signing"),
        (small_pdf(), "Customer", identity("Old", key=rsa.generate_private_key(65537, 1024)), "1024 bits, and 2048"),
        (small_pdf(), "Customer", replace(identity("Mixed"), key=identity("Other").key), "would not verify"),
        (time_stamped(small_pdf(), stamper, "sig-1"), "Customer", engineer, "Test engineer holds a time stamp"),
        (with_page_painted(time_stamped(small_pdf(), stamper)), "Customer", engineer, "since its time stamp: page 1"),
        (with_page_painted(signed_once), "Customer", engineer, "since Test engineer signed it: page 1 was changed"),
    ]:
        with pytest.raises(InputError, match=message):
            signed(data, role, who)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["דוד Cohen 12", "\U0002a700 Chen"])
def test_any_name_can_be_checked(root, name):
    (signature,) = check_signatures(
        Pdf("a.pdf", signed(small_pdf(), "Customer", identity(name, root))), [root.certificate]
    )
    assert (signature.signer, signature.intact, signature.trusted) == (name, True, True)


@pytest.mark.slow
@pytest.mark.parametrize("laid_down", [(), ("md:sha384", "mgf1_md:sha384", "saltlen:48")])
def test_an_rsa_pss_key_signs(tmp_path, monkeypatch, laid_down):
    monkeypatch.chdir(tmp_path)
    options = [word for each in laid_down for word in ("-pkeyopt", f"rsa_pss_keygen_{each}")]
    tool("openssl", "genpkey", "-algorithm", "RSA-PSS", *options, "-out", "k.pem")
    tool("openssl", "req", "-x509", "-key", "k.pem", "-subj", "/CN=Signer", "-out", "c.pem")
    tool("openssl", "pkcs12", "-export", "-inkey", "k.pem", "-in", "c.pem", "-passout", "pass:", "-out", "k.p12")
    signer = open_key_file(tmp_path / "k.p12", None)
    data = sign_pdf(Pdf("a.pdf", small_pdf()), "Customer", signer).data
    (signature,) = check_signatures(Pdf("a.pdf", data), [signer.signing_cert])
    assert (signer.signing_cert.public_key.algorithm, signature.intact, signature.trusted) == ("rsassa_pss", True, True)
