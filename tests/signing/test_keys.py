from datetime import UTC, datetime

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7

from reportgen.problems import InputError
from reportgen.signing.certificates import holder, read_certificates
from reportgen.signing.keys import WrongPassphrase, make_trial_key, open_key_file


def test_a_key_file_opens_with_its_passphrase_alone(customer, tmp_path):
    path = customer.write_key(tmp_path / "key.p12", "pässword")
    signer = open_key_file(path, "pässword")
    assert {holder(each) for each in signer.cert_registry} == {"Customer's authority", "Example authority"}
    for passphrase in ("password", None):
        with pytest.raises(WrongPassphrase):
            open_key_file(path, passphrase)


def test_a_key_and_a_certificate_are_not_taken_for_each_other(engineer, tmp_path):
    with pytest.raises(InputError, match="not a PKCS#12 key file"):
        open_key_file(engineer.write_certificate(tmp_path / "a.pem"), None)
    with pytest.raises(InputError, match="holds no certificate"):
        read_certificates([engineer.write_key(tmp_path / "a.p12")])


def test_certificates_are_read_from_bundles_and_der(root, engineer, tmp_path):
    both = [each.write_certificate(tmp_path / "one.pem").read_bytes() for each in (root, engineer)]
    (bundle := tmp_path / "bundle.pem").write_bytes(b"".join(both).replace(b"\n", b"\r\n"))
    (der := tmp_path / "root.cer").write_bytes(root.certificate.dump())
    names = [holder(each) for each in read_certificates([bundle, der])]
    assert names == ["Example authority", "Test Engineer", "Example authority"]


def test_certificates_are_read_from_a_p7b_however_it_was_saved(root, engineer, tmp_path):
    der, text = (
        pkcs7.serialize_certificates([root.x509, engineer.x509], form) for form in (Encoding.DER, Encoding.PEM)
    )
    for data in (der, text, text.replace(b"PKCS7", b"CERTIFICATE"), text.decode().encode("utf-16")):
        (path := tmp_path / "chain.p7b").write_bytes(data)
        assert {holder(each) for each in read_certificates([path])} == {"Example authority", "Test Engineer"}


@pytest.mark.parametrize("name", ["", "a\nb", "x" * 53])
def test_a_trial_key_needs_a_name_that_fits_a_certificate(name):
    with pytest.raises(InputError, match="one line"):
        make_trial_key(name, None, datetime.now(UTC))
