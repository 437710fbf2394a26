"""Keys, certificates, revocation data and a time stamp server, made for the tests."""

import threading
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer

from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509 import ocsp
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1, translate_pyca_cryptography_key_to_asn1
from pyhanko.sign.signers import SimpleSigner
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko_certvalidator.registry import SimpleCertificateStore

LONG_AGO = datetime(2020, 1, 1, tzinfo=UTC)
NEVER = datetime(9999, 12, 31, tzinfo=UTC)
USAGES = (
    "digital_signature",
    "content_commitment",
    "key_encipherment",
    "data_encipherment",
    "key_agreement",
    "key_cert_sign",
    "crl_sign",
    "encipher_only",
    "decipher_only",
)


@dataclass(frozen=True)
class Identity:
    key: object
    x509: object
    issuers: tuple = ()

    @property
    def certificate(self):
        return translate_pyca_cryptography_cert_to_asn1(self.x509)

    @property
    def signer(self):
        chain = SimpleCertificateStore.from_certs(issuer.certificate for issuer in self.issuers)
        return SimpleSigner(self.certificate, translate_pyca_cryptography_key_to_asn1(self.key), chain)

    def write_certificate(self, path):
        path.write_bytes(self.x509.public_bytes(serialization.Encoding.PEM))
        return path

    def write_key(self, path, passphrase=None):
        protection = (
            serialization.BestAvailableEncryption(passphrase.encode()) if passphrase else serialization.NoEncryption()
        )
        chain = [issuer.x509 for issuer in self.issuers]
        path.write_bytes(pkcs12.serialize_key_and_certificates(None, self.key, self.x509, chain, protection))
        return path


def identity(name, issuer=None, *, usage="digital_signature", until=NEVER, rsa_key=False, purpose=None, key=None):
    key = key or (rsa.generate_private_key(65537, 2048) if rsa_key else ec.generate_private_key(ec.SECP256R1()))
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    issuer_name = issuer.x509.subject if issuer else subject
    builder = (
        x509.CertificateBuilder(issuer_name, subject, key.public_key(), x509.random_serial_number(), LONG_AGO, until)
        .add_extension(x509.BasicConstraints(ca=usage == "key_cert_sign", path_length=None), critical=True)
        .add_extension(x509.KeyUsage(**{each: each == usage for each in USAGES}), critical=True)
    )
    if purpose:
        builder = builder.add_extension(x509.ExtendedKeyUsage([getattr(ExtendedKeyUsageOID, purpose)]), critical=True)
    certificate = builder.sign(issuer.key if issuer else key, hashes.SHA256())
    return Identity(key, certificate, (issuer, *issuer.issuers) if issuer else ())


def authority(name="Example authority", issuer=None, **options):
    return identity(name, issuer, usage="key_cert_sign", **options)


def revocation_list(issuer, *revoked, on=LONG_AGO, issued=None, reason=None):
    issued = issued or on
    builder = x509.CertificateRevocationListBuilder(issuer.x509.subject, issued, issued + timedelta(days=7))
    for each in revoked:
        entry = x509.RevokedCertificateBuilder(each.x509.serial_number, on)
        entry = entry.add_extension(x509.CRLReason(reason), critical=False) if reason else entry
        builder = builder.add_revoked_certificate(entry.build())
    return builder.sign(issuer.key, hashes.SHA256()).public_bytes(serialization.Encoding.DER)


def ocsp_response(responder, subject, revoked=None):
    status = ocsp.OCSPCertStatus.REVOKED if revoked else ocsp.OCSPCertStatus.GOOD
    about = (subject.x509, subject.issuers[0].x509, hashes.SHA1())
    builder = (
        ocsp.OCSPResponseBuilder()
        .add_response(*about, status, revoked or LONG_AGO, None, revoked, None)
        .responder_id(ocsp.OCSPResponderEncoding.HASH, responder.x509)
        .certificates([responder.x509])
    )
    return builder.sign(responder.key, hashes.SHA256()).public_bytes(serialization.Encoding.DER)


@cache
def _server_key():
    return rsa.generate_private_key(65537, 2048)


def clock(issuer, name="Example time stamps", purpose="TIME_STAMPING", **options):
    return identity(name, issuer, key=_server_key(), purpose=purpose, **options)


def stamper_of(server, time=None):
    return DummyTimeStamper(server.certificate, server.signer.signing_key, fixed_dt=time)


def time_stamps(issuer, time=None, **options):
    """Answers an RFC 3161 request with a status, a content type and a body."""
    stamper = stamper_of(clock(issuer, **options), time)

    def answer(request):
        return 200, "application/timestamp-reply", stamper.request_tsa_response(tsp.TimeStampReq.load(request)).dump()

    return answer


@contextmanager
def serving(answer, tls=None, heard=None):
    """The address of a server on loopback, for as long as the block runs. `heard` gets each request."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            if heard is not None:
                heard.append((self.path, self.headers))
            status, content_type, body = answer(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(status)
            self.send_header("Content-Type", content_type)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01})
        thread.start()
        try:
            yield f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
            thread.join()
