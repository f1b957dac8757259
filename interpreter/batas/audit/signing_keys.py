"""Signing keys: an official's PKCS#12 certificate, or one that batas makes in the same form."""

import base64
import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs7, pkcs12
from cryptography.x509.oid import NameOID

from batas.diagnostics import DataError, Place, UsageError
from batas.rulebook.approval.certificates import LEAST_RSA_BITS, Signer, scheme_for, signer_of

MOST_KEY_BYTES = 1 << 20
LEAST_PASSWORD = 8
_LIFETIME = timedelta(days=5 * 365)
_LOADERS: Sequence[Callable[[bytes], list[x509.Certificate]]] = (
    x509.load_pem_x509_certificates,
    lambda content: [x509.load_der_x509_certificate(content)],
    pkcs7.load_pem_pkcs7_certificates,
    pkcs7.load_der_pkcs7_certificates,
)


@dataclass(frozen=True)
class SigningKey:
    signer: Signer
    # In base64.
    certificate: str
    _private: Any = field(repr=False)

    def signature(self, message: bytes) -> str:
        scheme = scheme_for(self._private.public_key()) or ()
        return base64.b64encode(self._private.sign(message, *scheme)).decode()


def _refusal(path: Path, message: str, remedy: str) -> DataError:
    return DataError.of("signing-key", message, Place(str(path)), remedy=remedy)


def _content(path: Path) -> bytes:
    try:
        if path.is_file() and path.stat().st_size > MOST_KEY_BYTES:
            message = f"The file is past the limit of {MOST_KEY_BYTES >> 20} MiB for a key or certificate."
            raise _refusal(path, message, "Name the right file.")
        return path.read_bytes()
    except OSError as error:
        raise _refusal(path, f"The file cannot be read: {error.strerror}.", "Check its name.") from None


def _opened(path: Path, password: str | None) -> tuple[Any, x509.Certificate]:
    try:
        with warnings.catch_warnings():
            # Older programs export a looser encoding, which is read all the same.
            warnings.simplefilter("ignore")
            private, certificate, _ = pkcs12.load_key_and_certificates(
                _content(path), password.encode() if password else None
            )
    except (ValueError, UnsupportedAlgorithm):
        remedy = "Give the password when asked, or in BATAS_PASSWORD. The file ends in .p12 or .pfx."
        raise _refusal(path, "The password is wrong, or this is no PKCS#12 file.", remedy) from None
    if not private or not certificate:
        message = "The file does not hold both a private key and its certificate."
        raise _refusal(path, message, "Export it again, with the private key.")
    return private, certificate


def load_key(path: Path, password: str | None) -> SigningKey:
    """Refuses one that is not fit to sign today."""
    private, certificate = _opened(path, password)
    if scheme_for(private.public_key()) is None:
        remedy = f"Use RSA of {LEAST_RSA_BITS} bits or more, ECDSA of 256 or more, or Ed25519."
        raise _refusal(path, "This kind of key is not accepted.", remedy)
    first, last = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not first <= datetime.now(UTC) <= last:
        message = f"The certificate is valid only from {first.date()} to {last.date()}."
        raise _refusal(path, message, "Use a current one, or correct this computer's clock.")
    usages = [each.value for each in certificate.extensions if isinstance(each.value, x509.KeyUsage)]
    if any(not (usage.digital_signature or usage.content_commitment) for usage in usages):
        raise _refusal(path, "The certificate was not issued for signing.", "Use your signing certificate.")
    encoded = base64.b64encode(certificate.public_bytes(serialization.Encoding.DER)).decode()
    return SigningKey(signer_of(certificate), encoded, private)


def public_signer(path: Path) -> Signer | None:
    """From a certificate, or the end of a chain, in PEM, DER or PKCS#7. None for any other file."""
    content = _content(path)
    for load in _LOADERS:
        try:
            with warnings.catch_warnings(action="ignore"):
                chain = load(content)
        except (ValueError, UnsupportedAlgorithm):
            continue
        issuers = [each.issuer for each in chain if each.issuer != each.subject]
        if len(ends := [each for each in chain if each.subject not in issuers]) != 1:
            message = "This file holds the certificates of several signers."
            raise UsageError.of("usage", message, Place(str(path)), remedy="Give a file with only one.")
        return signer_of(ends[0])
    return None


def signer_in(path: Path, password: str | None) -> Signer:
    return public_signer(path) or signer_of(_opened(path, password)[1])


def make_key(path: Path, name: str, password: str) -> Signer:
    """Writes the key, and beside it its certificate, which is public. It never overwrites."""
    if not 0 < len(name.encode()) <= 64:
        raise UsageError.of("usage", "A signer's name has 1 to 64 letters.", remedy="Give it with --name.")
    if len(password) < LEAST_PASSWORD:
        message = f"A key's password has at least {LEAST_PASSWORD} characters."
        raise UsageError.of("usage", message, remedy="Choose a longer one.")
    if path.suffix.lower() not in (".p12", ".pfx"):
        raise UsageError.of("usage", f"`{path}` is no name for a key.", remedy="End it in .p12.")
    private, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    certificate = x509.CertificateBuilder(
        subject,
        subject,
        private.public_key(),
        x509.random_serial_number(),
        now - timedelta(days=1),
        now + _LIFETIME,
    ).sign(private, hashes.SHA256())
    protection = serialization.BestAvailableEncryption(password.encode())
    _write_new(
        {
            path: (
                pkcs12.serialize_key_and_certificates(name.encode(), private, certificate, None, protection),
                0o600,
            ),
            path.with_suffix(".cer"): (certificate.public_bytes(serialization.Encoding.PEM), 0o666),
        }
    )
    return signer_of(certificate)


def _write_new(files: dict[Path, tuple[bytes, int]]) -> None:
    made: list[Path] = []
    try:
        for path, (content, mode) in files.items():
            flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
            with open(os.open(path, flags, mode), "wb") as file:  # noqa: PTH123
                made.append(path)
                file.write(content)
    except OSError as error:
        for each in made:
            each.unlink()
        raise _refusal(path, f"The key cannot be written: {error.strerror}.", "Name another file.") from None
