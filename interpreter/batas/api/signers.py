"""Keys, and the signers that an office trusts."""

from pathlib import Path

from batas.api.rulebook import Location
from batas.audit import signing_keys
from batas.diagnostics import UsageError
from batas.isolation import isolated
from batas.rulebook.approval.certificates import Signer
from batas.rulebook.approval.office import as_fingerprint, find_office
from batas.rulebook.drafting.new_files import one_line
from batas.rulebook.drafting.new_offices import add_signer


@isolated
def make_key(path: Location, *, name: str, password: str) -> Signer:
    """Write a signing key as PKCS#12, and beside it its public certificate. It never overwrites."""
    return signing_keys.make_key(Path(path), one_line(name), password)


@isolated
def signer(path: Location, *, password: str | None = None) -> Signer:
    """The name and fingerprint of a certificate, or of the one in a key's file."""
    return signing_keys.signer_in(Path(path), password)


@isolated
def trust(
    certificate: Location,
    *,
    name: str | None = None,
    password: str | None = None,
    office: Location | None = None,
) -> Signer:
    """List a signer in the office's settings: by their certificate, or by its fingerprint and a `name`."""
    if not (found := find_office(named=None if office is None else Path(office))):
        raise UsageError.of("office", "This is not an office's folder.", remedy="Make one with `batas init`.")
    fingerprint = as_fingerprint(str(certificate))
    own = Signer("", fingerprint) if fingerprint else signer(certificate, password=password)
    if not (listed := found.trust.signers.get(own.fingerprint) or one_line(name) or own.name):
        raise UsageError.of("usage", "A fingerprint does not say whose it is.", remedy="Give --name too.")
    add_signer(found, own := Signer(listed, own.fingerprint))
    return own
