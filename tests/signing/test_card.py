from pathlib import Path

import pkcs11
import pytest
from cryptography.hazmat.primitives import serialization
from pkcs11.util.ec import decode_ec_private_key
from pkcs11.util.rsa import decode_rsa_private_key
from pkcs11.util.x509 import decode_x509_certificate

from reportgen.problems import InputError
from reportgen.signing.card import Card, open_card
from reportgen.signing.pdf import Pdf
from reportgen.signing.sign import sign_pdf
from reportgen.signing.signatures import check_signatures
from tests.signing.authority import identity
from tests.signing.pdfs import small_pdf, tool

PIN = "123456"
PLACES = ("/usr/lib", "/usr/local/lib", "/opt/homebrew/lib")


@pytest.fixture(scope="module")
def module(root, engineer, tmp_path_factory):
    """SoftHSM's library, with a token of the tests' own that holds an RSA key and an elliptic one.

    A second token, `piv`, has the same keys, but they want the PIN at each signature.
    """
    found = [path for place in PLACES if (path := Path(place, "softhsm", "libsofthsm2.so")).exists()]
    if not found:
        pytest.skip("softhsm2 is not installed")
    folder = tmp_path_factory.mktemp("card")
    (folder / "tokens").mkdir()
    (folder / "softhsm2.conf").write_text(f"directories.tokendir = {folder / 'tokens'}\n")
    people = {"rsa": engineer, "ec": identity("Card Holder", root)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOFTHSM2_CONF", str(folder / "softhsm2.conf"))
        tool("softhsm2-util", "--init-token", "--free", "--label", "card", "--pin", PIN, "--so-pin", PIN)
        for label, person in people.items():
            form = (serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
            (key := folder / "key.pem").write_bytes(person.key.private_bytes(*form))
            names = ("--token", "card", "--label", label, "--id", label.encode().hex())
            tool("softhsm2-util", "--import", key, *names, "--pin", PIN)
        tool("softhsm2-util", "--init-token", "--free", "--label", "piv", "--pin", PIN, "--so-pin", PIN)
        with pkcs11.lib(str(found[0])).get_token(token_label="piv").open(rw=True, user_pin=PIN) as session:
            for label, person in people.items():
                own = {pkcs11.Attribute.ID: label.encode(), pkcs11.Attribute.TOKEN: True}
                form = (serialization.Encoding.DER, serialization.PrivateFormat.TraditionalOpenSSL)
                decode = decode_rsa_private_key if label == "rsa" else decode_ec_private_key
                key = decode(person.key.private_bytes(*form, serialization.NoEncryption()))
                always = {pkcs11.Attribute.ALWAYS_AUTHENTICATE: True, pkcs11.Attribute.PRIVATE: True}
                session.create_object(key | own | always | {pkcs11.Attribute.LABEL: label, pkcs11.Attribute.SIGN: True})
                session.create_object(decode_x509_certificate(person.certificate.dump()) | own)
        with pkcs11.lib(str(found[0])).get_token(token_label="card").open(rw=True, user_pin=PIN) as session:
            for label, person in people.items():
                own = {pkcs11.Attribute.ID: label.encode(), pkcs11.Attribute.TOKEN: True}
                session.create_object(decode_x509_certificate(person.certificate.dump()) | own)
        yield str(found[0])


@pytest.mark.slow
@pytest.mark.parametrize(("label", "name"), [("rsa", "Test Engineer"), ("ec", "Card Holder")])
@pytest.mark.parametrize("token", ["card", "piv"])
def test_a_softhsm_key_signs_and_the_pin_is_asked_for_once(module, root, token, label, name):
    with open_card(Card(module, token, label), [PIN].pop) as signer:
        data = sign_pdf(Pdf("a.pdf", small_pdf()), "Test engineer", signer).data
    (signature,) = check_signatures(Pdf("a.pdf", data), [root.certificate])
    assert (signature.signer, signature.intact, signature.trusted) == (name, True, True)


@pytest.mark.parametrize(
    ("labels", "pin", "message"),
    [
        ({"token_label": "card", "key_label": "rsa"}, "654321", "refused the PIN"),
        ({"token_label": "card"}, PIN, "Choose with --key-label: 'ec', 'rsa'"),
        ({"token_label": "other"}, PIN, "no token labelled 'other'"),
    ],
)
def test_a_card_that_cannot_sign_says_why(module, labels, pin, message):
    with pytest.raises(InputError, match=message), open_card(Card(module, **labels), lambda: pin):
        pass


def test_the_piv_token_does_not_sign_without_its_pin_again(module):
    with pkcs11.lib(module).get_token(token_label="piv").open(user_pin=PIN) as session:
        key = session.get_key(pkcs11.ObjectClass.PRIVATE_KEY, label="rsa")
        with pytest.raises(pkcs11.exceptions.UserNotLoggedIn):
            key.sign(b"anything")


def test_a_missing_library_is_named(tmp_path):
    with pytest.raises(InputError, match="cannot be loaded"), open_card(Card(str(tmp_path / "none.so")), lambda: PIN):
        pass


@pytest.mark.slow
def test_the_command_signs_with_a_card(run, write, module, root, monkeypatch):
    monkeypatch.setenv("CARD_PIN", PIN)
    card = ("--pkcs11", module, "--token", "card", "--key-label", "ec", "--passphrase-env", "CARD_PIN")
    path = write("a.pdf", small_pdf())
    assert run("sign", path, "--role", "Test engineer", *card).code == 0
    assert "Signature is Valid." in tool("pdfsig", "-nocert", path)
