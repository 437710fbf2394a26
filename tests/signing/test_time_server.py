import base64
import ipaddress
import os
import ssl

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization

from reportgen.problems import InputError
from reportgen.signing.pdf import Pdf
from reportgen.signing.signatures import check_signatures
from tests.signing.authority import LONG_AGO, NEVER, identity, serving, time_stamps
from tests.signing.pdfs import signed, small_pdf


@pytest.fixture
def stamped(root, engineer, monkeypatch):
    """Signs with a time stamp from that address, and says whether the stamp is trusted."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)

    def sign(url):
        data = signed(small_pdf(), "Customer", engineer, time_stamp_url=url)
        return check_signatures(Pdf("a.pdf", data), [root.certificate])[0].time_stamp.trusted

    return sign


@pytest.mark.slow
def test_the_proxy_is_used_unless_the_server_is_exempt(stamped, root, monkeypatch):
    at_proxy, at_server = [], []
    with serving(time_stamps(root), heard=at_proxy) as proxy, serving(time_stamps(root), heard=at_server) as url:
        monkeypatch.setenv("http_proxy", proxy)
        assert stamped(url)
        assert ({path for path, _ in at_proxy}, at_server) == ({url}, [])
        at_proxy.clear()
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        assert stamped(url)
        assert (at_proxy, {path for path, _ in at_server}) == ([], {"/"})


@pytest.mark.slow
def test_the_systems_authorities_vouch_for_an_https_server(stamped, root, tmp_path, monkeypatch):
    own = identity("Server")
    name, key = own.x509.subject, own.key
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, LONG_AGO, NEVER)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (path := tmp_path / "server.pem").write_bytes(certificate.public_bytes(pem) + private)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(path)
    with serving(time_stamps(root), tls) as url:
        with pytest.raises(InputError, match="its certificate is not trusted"):
            stamped(url)
        monkeypatch.setenv("SSL_CERT_FILE", str(path))
        assert stamped(url)


@pytest.mark.slow
def test_an_account_in_the_address_is_sent(stamped, root):
    heard = []
    with serving(time_stamps(root), heard=heard) as url:
        assert stamped(url.replace("//", "//lab:p%40ss@"))
    assert heard[0][1]["Authorization"] == f"Basic {base64.b64encode(b'lab:p@ss').decode()}"


@pytest.mark.slow
@pytest.mark.parametrize(
    "answer", [(503, "text/plain", b""), (200, "text/html", b"<p>"), (200, "application/timestamp-reply", b"junk")]
)
def test_a_failing_server_signs_nothing(stamped, answer):
    with serving(lambda _: answer) as url, pytest.raises(InputError, match="No time stamp came from"):
        stamped(url)


@pytest.mark.slow
def test_a_server_whose_key_is_not_for_time_stamps_signs_nothing(stamped, root):
    with serving(time_stamps(root, purpose=None)) as url, pytest.raises(InputError, match="time-stamping usage"):
        stamped(url)


@pytest.mark.slow
def test_an_address_must_be_one(stamped):
    with pytest.raises(InputError, match="not a time stamp server's address"):
        stamped("yes")
