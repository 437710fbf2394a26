"""Keys in PKCS#12 files: opening one, and making one for a trial."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from asn1crypto.algos import SignedDigestAlgorithm
from asn1crypto.pkcs12 import Pfx
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1, translate_pyca_cryptography_key_to_asn1
from pyhanko.sign.signers import SimpleSigner
from pyhanko_certvalidator.registry import SimpleCertificateStore

from reportgen.problems import InputError, Place, Problem
from reportgen.signing.certificates import TRIAL_ORGANISATION, TRIAL_SUFFIX
from reportgen.signing.pdf import MIB, read_file

TRIAL_DAYS = 90
LONGEST_COMMON_NAME = 64


class WrongPassphrase(InputError):
    """The key file is whole, but the passphrase does not open it."""


def open_key_file(path: Path, passphrase: str | None) -> SimpleSigner:
    data, place = read_file(path, MIB), Place(str(path))
    try:
        Pfx.load(data)["auth_safe"]["content_type"]
    except (ValueError, TypeError, KeyError) as error:
        hint = "Give a .p12 or .pfx file; `reportgen trial-key` makes one to try."
        raise InputError(Problem("not_a_key", "This is not a PKCS#12 key file.", place, hint)) from error
    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(data, _encoded(passphrase))
    except ValueError as error:
        message = "The passphrase does not open this key file."
        raise WrongPassphrase(Problem("wrong_passphrase", message, place, "Check it, and try again.")) from error
    except UnsupportedAlgorithm as error:
        message = "This key file uses an algorithm that reportgen does not have."
        raise InputError(Problem("not_a_key", message, place, "Use an RSA or an elliptic-curve key.")) from error
    if key is None or certificate is None:
        message = f"This key file has no {'private key' if key is None else 'certificate for its key'}."
        raise InputError(Problem("key_incomplete", message, place, "Export the certificate and its key together."))
    issuers = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    issuers.register_multiple(map(translate_pyca_cryptography_cert_to_asn1, chain))
    own = translate_pyca_cryptography_cert_to_asn1(certificate)
    return SimpleSigner(
        signing_cert=own,
        signing_key=translate_pyca_cryptography_key_to_asn1(key),
        cert_registry=issuers,
        signature_mechanism=required_mechanism(own),
    )


def required_mechanism(certificate: Certificate) -> SignedDigestAlgorithm | None:
    """How an RSA-PSS key must sign, which its certificate may lay down. For other keys pyHanko chooses."""
    if certificate.public_key.algorithm != "rsassa_pss":
        return None
    laid_down = certificate.public_key["algorithm"]["parameters"]
    digest = {"algorithm": "sha256"}
    usual = {
        "hash_algorithm": digest,
        "mask_gen_algorithm": {"algorithm": "mgf1", "parameters": digest},
        "salt_length": 32,
    }
    return SignedDigestAlgorithm({"algorithm": "rsassa_pss", "parameters": laid_down if laid_down.native else usual})


@dataclass(frozen=True)
class TrialKey:
    key_file: bytes
    certificate: bytes
    expires: datetime


def make_trial_key(name: str, passphrase: str | None, now: datetime) -> TrialKey:
    """A self-signed key whose certificate says, wherever it is shown, that it is for trials."""
    room = LONGEST_COMMON_NAME - len(TRIAL_SUFFIX)
    if not (name.strip() and name.isprintable() and len(name.encode()) <= room):
        message = f"A trial key's name must be one line of 1 to {room} bytes."
        raise InputError(Problem("bad_key_name", message, hint="Give a person's name or a role."))
    key = ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, TRIAL_ORGANISATION),
            x509.NameAttribute(NameOID.COMMON_NAME, name.strip() + TRIAL_SUFFIX),
        ]
    )
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    expires = now + timedelta(days=TRIAL_DAYS)
    # It starts a little early, for a verifier whose clock is slow.
    certificate = (
        x509.CertificateBuilder(
            subject, subject, key.public_key(), x509.random_serial_number(), now - timedelta(hours=1), expires
        )
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    secret = _encoded(passphrase)
    protection = serialization.BestAvailableEncryption(secret) if secret else serialization.NoEncryption()
    key_file = pkcs12.serialize_key_and_certificates(b"reportgen trial key", key, certificate, None, protection)
    return TrialKey(key_file, certificate.public_bytes(serialization.Encoding.PEM), expires)


def _encoded(passphrase: str | None) -> bytes | None:
    return passphrase.encode(errors="surrogateescape") if passphrase else None
