"""Checking a signature against the certificate that comes with it. Whose that is, only an office can say."""

import base64
import hashlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

LEAST_RSA_BITS = 2048


@dataclass(frozen=True)
class Signer:
    """`name` is what the certificate says, which anyone can write. `fingerprint` is its SHA-256."""

    name: str
    fingerprint: str


def signer_of(certificate: Any) -> Signer:
    from cryptography.hazmat.primitives.serialization import Encoding
    from cryptography.x509.oid import NameOID

    names = [str(each.value) for each in certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)]
    name = " ".join(" ".join(names or [certificate.subject.rfc4514_string()]).split())
    return Signer(name, hashlib.sha256(certificate.public_bytes(Encoding.DER)).hexdigest())


def scheme_for(public_key: Any) -> tuple[Any, ...] | None:
    """What `sign` and `verify` take after the message, or None for a key that is not accepted."""
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.asymmetric import ec, ed25519, padding, rsa

    if isinstance(public_key, rsa.RSAPublicKey) and public_key.key_size >= LEAST_RSA_BITS:
        return padding.PKCS1v15(), hashes.SHA256()
    if isinstance(public_key, ec.EllipticCurvePublicKey) and public_key.key_size >= 256:
        return (ec.ECDSA(hashes.SHA256()),)
    return () if isinstance(public_key, ed25519.Ed25519PublicKey) else None


@lru_cache(maxsize=1024)
def verified(message: bytes, certificate: str, signature: str) -> Signer | None:
    """None unless the certificate's key signed this very message. The last two are in base64."""
    from cryptography import x509
    from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm

    try:
        loaded = x509.load_der_x509_certificate(base64.b64decode(certificate, validate=True))
        key: Any = loaded.public_key()
        if (scheme := scheme_for(key)) is None:
            return None
        key.verify(base64.b64decode(signature, validate=True), message, *scheme)
        return signer_of(loaded)
    except (ValueError, TypeError, InvalidSignature, UnsupportedAlgorithm, x509.InvalidVersion):
        return None
